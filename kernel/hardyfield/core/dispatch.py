"""Hands a problem along the chain of packs that offer its operation.

An operation may ask questions of its own. If any answer is heuristic, so is the operation's,
whether it asked any engine in its own thread, or the engine that it was given in any thread.
"""

from __future__ import annotations

from contextlib import nullcontext
from contextvars import ContextVar
from typing import Protocol, Self

from ..errors import CLAIMS, UndecidedError, UnsupportedError, blaming, doubt, is_doubted
from ..problems.problem import Problem
from ..results.base import Answerer, Origin, Result
from .interfaces import Operation
from .setup import Setup


class Run:
    """One run of an operation, and whether it rests on anything heuristic."""

    def __init__(self, heuristic: bool) -> None:
        self.heuristic = heuristic


class Lendable(Answerer, Protocol):
    _borrower: Run | None

    def _lent(self, run: Run) -> Self: ...


_running: ContextVar[Run | None] = ContextVar("running", default=None)


def solve(engine: Lendable, setup: Setup, problem: Problem, heuristic: bool) -> Result:
    """`heuristic` says that the problem itself rests on a heuristic answer."""
    try:
        result = _first_answer(engine, setup, problem, heuristic)
    except CLAIMS as error:
        if is_doubted(error):
            _taint_askers(engine)
        raise
    if result.certainty != "proved":
        _taint_askers(engine)
    return result


def _taint_askers(engine: Lendable) -> None:
    for run in (_running.get(), engine._borrower):
        if run:
            run.heuristic = True


def _first_answer(engine: Lendable, setup: Setup, problem: Problem, heuristic: bool) -> Result:
    refusal: UndecidedError | UnsupportedError | None = None
    for pack, operation in setup.chain(problem):
        # A fault of our own is no fault of the configuration.
        ours = setup.registry.find("operations", pack).origin.startswith("hardyfield_plugins.")
        run = Run(heuristic or not operation.exact)
        try:
            with nullcontext() if ours else blaming("operations", pack):
                result = _run(operation, engine if ours else engine._lent(run), problem, run)
        except (UndecidedError, UnsupportedError) as error:
            refusal = error
            continue
        if result is not None:
            return result
    raise refusal or UndecidedError(
        f"operations={setup.config.operations} has no {problem.op} for this"
    )


def _run(operation: Operation, engine: Answerer, problem: Problem, run: Run) -> Result | None:
    if operation.complex and not problem.complex:
        problem = problem._replace(complex=True)
    token = _running.set(run)
    try:
        result = operation.run(problem, engine)
    except CLAIMS as error:
        if run.heuristic:
            doubt(error)
        raise
    finally:
        _running.reset(token)
    if result is None:
        return None
    if not isinstance(result, Result):
        raise TypeError(f"it answered {result!r:.40}, which is not a Result")
    return result._credited(Origin(engine, problem, run.heuristic))
