"""Takes a problem to its result: one run, or one for each region of the parameters."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from importlib import import_module
from time import monotonic
from typing import TYPE_CHECKING

from .expansion.field import Field
from .parameters.merging import merged
from .parameters.replay import replay
from .problem import Problem
from .results.base import Origin, Result
from .results.cases import Case, Cases, Failure
from .syntax import expr as ex

if TYPE_CHECKING:
    from .engine import Engine

# The module of each operation, imported on first use because start-up is most of a short run.
_MODULES = {
    **dict.fromkeys(("limit", "sign", "is_zero", "compare"), "limits"),
    **dict.fromkeys(("expand", "leading_term", "recursive", "series"), "expansions"),
    **{op: op for op in ("roots", "magnitude", "arithmetic")},
}
_COMPLEX = ("series", "arithmetic", "roots")


def solve(engine: Engine, problem: Problem, heuristic: bool = False) -> Result:
    """`heuristic` says that the problem itself rests on a heuristic answer."""
    module = import_module(f"{__package__}.operations.{_MODULES[problem.op]}")
    operation: Callable[[Field, Problem], Result] = getattr(module, problem.op)
    inputs = (*problem.exprs, problem.at)
    real = problem.op not in _COMPLEX and not any(ex.holds(e, "I") for e in inputs)
    deadline = monotonic() + engine.config.timeout

    def new_field() -> Field:
        field = Field(engine._setup, real, deadline)
        field.symbols = problem.symbols
        return field

    def origin(own: Problem, fields: list[Field]) -> Origin:
        shown = own.explain or own.op in ("expand", "series", "arithmetic")
        basis = [f.expr(e.power()) for f in fields if shown for e in f.basis.elements]
        return Origin(
            engine,
            own,
            heuristic or any(field.decider.heuristic for field in fields),
            tuple([question for field in fields for question in field.decider.questions]),
            tuple(dict.fromkeys(basis)),
        )

    if not problem.assume and not problem.parameters():
        field = new_field()
        result = operation(field, problem)
        return replace(result, _origin=origin(problem, [field]))

    leaves = replay(new_field, problem.assume, lambda field: operation(field, problem))
    cases = [(Case((), leaves[0].answer), leaves[0].field)]
    if len(leaves) > 1:
        cases = merged(leaves, problem.assume, new_field())
    whole = origin(problem, [leaf.field for leaf in leaves])
    if len(cases) == 1:
        if isinstance(answer := cases[0][0].answer, Failure):
            raise answer.error()
        return replace(answer, _origin=whole)
    placed = []
    for (when, answer, inhabited), field in cases:
        own = origin(problem._replace(assume=problem.assume + when), [field])
        own = own._replace(heuristic=whole.heuristic)
        placed.append(Case(when, replace(answer, _origin=own), inhabited))
    return Cases(tuple(placed), _origin=whole)
