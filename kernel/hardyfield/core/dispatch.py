"""Hands a problem along the chain of packs that offer its operation."""

from __future__ import annotations

from contextlib import nullcontext
from contextvars import ContextVar

from ..errors import UndecidedError, UnsupportedError, blaming
from ..problems.problem import Problem
from ..results.base import Answerer, Origin, Result
from .interfaces import Operation
from .setup import Setup

# The heuristic results that the running operation has had from an engine.
_doubts: ContextVar[list[Result] | None] = ContextVar("doubts", default=None)


def solve(engine: Answerer, setup: Setup, problem: Problem, heuristic: bool) -> Result:
    """`heuristic` says that the problem itself rests on a heuristic answer."""
    refusal: UndecidedError | UnsupportedError | None = None
    for pack, operation in setup.operations(problem.op):
        # A fault of our own is no fault of the configuration.
        ours = setup.registry.find("operations", pack).origin.startswith("hardyfield_plugins.")
        try:
            with nullcontext() if ours else blaming("operations", pack):
                result = _run(operation, engine, problem, heuristic)
        except (UndecidedError, UnsupportedError) as error:
            refusal = error
            continue
        if result is not None:
            if result.certainty != "proved" and (outer := _doubts.get()) is not None:
                outer.append(result)
            return result
    raise refusal or UndecidedError(
        f"operations={setup.config.operations} has no {problem.op} for this"
    )


def _run(
    operation: Operation, engine: Answerer, problem: Problem, heuristic: bool
) -> Result | None:
    if operation.complex and not problem.complex:
        problem = problem._replace(complex=True)
    doubts: list[Result] = []
    token = _doubts.set(doubts)
    try:
        result = operation.run(problem, engine)
    finally:
        _doubts.reset(token)
    if result is None:
        return None
    if not isinstance(result, Result):
        raise TypeError(f"it answered {result!r:.40}, which is not a Result")
    return result._credited(
        Origin(engine, problem, heuristic or bool(doubts) or not operation.exact)
    )
