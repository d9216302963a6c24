"""Limits of functions whose poles cancel, such as 1/cos(x)^2 - tan(x)^2.

A wave that meets zero has no bounded reciprocal, so no expansion may hold one. But sums, products
and derivatives of quotients are quotients, exactly. The limit is taken where the function exists.
"""

from __future__ import annotations

from hardyfield.errors import NoLimitError, UndecidedError, UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr
from hardyfield_germs.constants.scalars import OSCILLATING, flags_of, reciprocal
from hardyfield_germs.germs.evaluator import Evaluator
from hardyfield_germs.germs.field import Field
from hardyfield_germs.germs.germ import Value, term, terms_of

from .oscillating import REFUSALS
from .tendency import Tendency, tendency

Quotient = tuple[Value, Value]

_QUOTIENTS = {"tan": ("sin", "cos"), "cot": ("cos", "sin"), "sec": ("", "cos"), "csc": ("", "sin")}
_HIGHEST_POWER = 16


def as_quotient(expr: Expr) -> Expr:
    """A circular function with its divisor shown, and any other expression as it is."""
    if expr.head not in _QUOTIENTS:
        return expr
    top, bottom = (ex.call(name, *expr.args) if name else ex.ONE for name in _QUOTIENTS[expr.head])
    return Expr("Mul", (top, Expr("Pow", (bottom, ex.MINUS_ONE))))


def limit_between_poles(evaluate: Evaluator, expr: Expr) -> Tendency | None:
    field = evaluate.field
    try:
        top, bottom = _quotient(evaluate, expr)
        return None if bottom == 1 else tendency(field, _cancelled(evaluate, top, bottom))
    except (*REFUSALS, NoLimitError):
        # What is left may oscillate only where the divisor vanishes, as in floor(t)^2/floor(t).
        return None


def _cancelled(evaluate: Evaluator, top: Value, bottom: Value) -> Value:
    """The quotient, if the leading wave of the divisor cancels from both, or all of it does."""
    field = evaluate.field
    above, below = field.leading(top), field.leading(bottom)
    if below is None:
        raise UndecidedError("the divisor may vanish")
    if above is None:
        return 0
    inverse = reciprocal(below[0])
    ratio = term(field, above[1] * below[1] ** -1, above[0] * inverse)
    # Cross-multiplying by the leading wave would say nothing of the intervals where that vanishes.
    if _has_no_pole(field, ratio) and field.is_zero(top - bottom * ratio):
        return ratio
    top, bottom = top * inverse, bottom * inverse
    if not (_has_no_pole(field, top) and _has_no_pole(field, bottom)):
        raise UndecidedError("a pole is left")
    return field.divide(top, bottom)


def _has_no_pole(field: Field, value: Value) -> bool:
    waves = [c for c in terms_of(field, value).values() if flags_of(c) & OSCILLATING]
    return all(field.oscillation.range(c).is_finite() for c in waves)


def _quotient(evaluate: Evaluator, expr: Expr) -> Quotient:
    field = evaluate.field
    try:
        return evaluate(expr), 1
    except UndecidedError:
        expr = as_quotient(expr)
    if expr.head in ("Add", "Mul"):
        top, bottom = _quotient(evaluate, expr.args[0])
        for arg in expr.args[1:]:
            a, b = _quotient(evaluate, arg)
            top, bottom = top * a if expr.head == "Mul" else top * b + a * bottom, bottom * b
        return top, bottom
    if (
        expr.head == "Pow"
        and isinstance(n := evaluate(expr.args[1]), int)
        and 0 < abs(n) <= _HIGHEST_POWER
    ):
        top, bottom = _quotient(evaluate, expr.args[0])
        if n < 0:
            # The poles of the base stay outside the domain.
            top, bottom = bottom * bottom, top * bottom
        return field.power(top, abs(n)), field.power(bottom, abs(n))
    if expr.head == "diff" and all(by.name == evaluate.name for by in expr.args[1:]):
        top, bottom = _quotient(evaluate, expr.args[0])
        slope = field.derivative(top) * bottom - top * field.derivative(bottom)
        return slope, bottom * bottom * field.derivative(evaluate.variable)
    raise UnsupportedError(f"{expr.head} is not a quotient")
