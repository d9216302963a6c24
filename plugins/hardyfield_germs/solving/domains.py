"""Holds a question to the values that its variable may take, and to the sides that it names."""

from __future__ import annotations

from collections.abc import Callable

from hardyfield.errors import UnsupportedError
from hardyfield.problems.problem import Problem
from hardyfield.results.base import Result
from hardyfield.results.expansion import Expansion
from hardyfield.syntax.conditions import ANY_SIGN

from ..germs.field import Field
from .points import constant, direction_of, is_infinite

Computation = Callable[[Field, Problem], Result]


def within_domain(operation: Computation) -> Computation:
    def checked(field: Field, problem: Problem) -> Result:
        sides = _sides(field, problem)
        if not sides:
            raise UnsupportedError(
                f"{problem.variable} is declared so that it cannot tend to "
                f"{field.describe(problem.at)}{problem.side or ''}"
            )
        if is_infinite(problem.at):
            return operation(field, problem)
        if len(sides) == 1:
            return operation(field, problem._replace(side=sides))
        if not problem.both_sides or problem.op == "limit":
            return operation(field, problem)
        below, above = (operation(field, problem._replace(side=side)) for side in "-+")
        if below._key() != above._key():
            raise UnsupportedError("the answers from above and from below differ; choose a side")
        return above._shared([below, above]) if isinstance(above, Expansion) else above

    return checked


def _sides(field: Field, problem: Problem) -> str:
    """Those of the sides asked for on which the variable has values that it may take."""
    sides = problem.side or "+-"
    own = problem.symbols.get(problem.variable)
    if problem.signs == ANY_SIGN and not (own is not None and own.is_extended_real):
        return sides
    point = constant(field, direction_of(problem.at))
    if not field.is_real(point):
        return ""
    if problem.signs >= {-1, 1}:
        return sides
    sign = field.sign(point)
    return "".join([s for s in sides if (sign or (1 if s == "+" else -1)) in problem.signs])
