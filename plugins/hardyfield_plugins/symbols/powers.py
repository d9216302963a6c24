"""Generic series in which a power such as x^a stays in front, and the order counts behind it.

Otherwise each term x^(a + k) would split the region once more, by whether it is within the order.
"""

from __future__ import annotations

from hardyfield.plugin import PARAMETRIC, Constant, Field, Germ, Problem, Scalar, Value, in_field
from hardyfield.results.base import Result
from hardyfield.syntax.expr import Expr
from hardyfield_germs.constants.scalars import flags_of, reciprocal
from hardyfield_germs.solving.points import approach

from ..operations.expansions import series


@in_field
def solve(field: Field, problem: Problem) -> Result:
    evaluate = approach(field, problem)
    whole = _valuation(field, evaluate(problem.exprs[0]))
    if flags_of(whole) & PARAMETRIC:
        written = sum([_valuation(field, evaluate(own)) for own in _powers(problem.exprs[0])])
        front = _moving_part(whole) if flags_of(whole - written) & PARAMETRIC else written
        problem = problem._replace(order=problem.order + field.expr(front))
    return series(field, problem)


def _valuation(field: Field, value: Value) -> Scalar:
    """The first exponent of x - at, or of 1/x."""
    if not isinstance(value, Germ) or value.level is not field.basis.x:
        return 0
    first = field.expansion(value, lenient=True).peek()
    return first[0] if first else 0


def _powers(expr: Expr) -> list[Expr]:
    """The factors whose exponents hold a symbol, as the user wrote them."""
    if expr.head == "Mul":
        return [power for factor in expr.args for power in _powers(factor)]
    if expr.head != "Pow":
        return []
    base, exponent = expr.args
    return [expr] if exponent.symbols() else [power**exponent for power in _powers(base)]


def _moving_part(c: Scalar) -> Scalar:
    """The terms that hold a parameter."""
    assert isinstance(c, Constant)
    ring = c.ring
    moving = ring.evaluate({w: q for w, q in c.numerator.items() if w.flags & PARAMETRIC})
    below = ring.polynomial(c.denominator) if c.denominator else 1
    return c if flags_of(below) & PARAMETRIC else moving * reciprocal(below)
