"""From a problem's `at` and `side` to the substitution that makes it a problem at +∞."""

from __future__ import annotations

from hardyfield.errors import ParseError
from hardyfield.problems.problem import Problem
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr

from ..constants.scalars import Scalar
from ..germs.evaluator import Evaluator
from ..germs.field import Field
from ..germs.germ import Germ, Value
from ..germs.point import Point


def constant(field: Field, expr: Expr) -> Scalar:
    value = field.evaluate(expr)
    assert not isinstance(value, Germ)
    return value


def is_infinite(at: Expr) -> bool:
    return at.head == "oo" or (at.head == "Mul" and any(map(is_infinite, at.args)))


def approach(field: Field, problem: Problem, side: str | None = None) -> Evaluator:
    """Turn the field to the problem's point, and return what evaluates expressions there."""
    at = problem.at
    if at.head == "oo":
        point = Point(field, problem.variable)
    elif is_infinite(at):
        direction = constant(field, direction_of(at))
        if field.is_zero(direction):
            raise ParseError(f"{at} is not a direction")
        unit = field.apply("sign", direction)
        assert not isinstance(unit, Germ)
        point = Point(field, problem.variable, None, unit)
    else:
        below = (side or problem.side) == "-"
        point = Point(field, problem.variable, constant(field, at), -1 if below else 1)
    field.look_from(point)
    return Evaluator(field, problem.variable, point.variable())


def germ_of(field: Field, problem: Problem) -> Value:
    return approach(field, problem)(problem.exprs[0])


def direction_of(at: Expr) -> Expr:
    if at.head == "Mul":
        return ex.mul(*map(direction_of, at.args))
    return ex.ONE if at.head == "oo" else at
