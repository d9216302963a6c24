"""Error terms in an equation: the bound on every solution, whether there are several or none.

Let Y solve F = 0, and y solve F + O(h) = 0, both in the box in which `implicit` counts. By the mean
value theorem, min|F'|·|y - Y| ≤ C·(|h(Y)| + max|h'|·|y - Y|). So if h' is negligible beside F' in
the whole box, y - Y is O(h(Y)/min|F'|), and that gives a smaller box to take the minimum in.
"""

from __future__ import annotations

from functools import reduce

from hardyfield.errors import UndecidedError, UndefinedError, UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr
from hardyfield_germs.germs.germ import Monomial, term

from ..implicit.counting import posed
from ..implicit.equations import Formula
from ..implicit.intervals import Interval
from ..implicit.ranges import Ranges
from ..implicit.variants import parts
from ..operations.error_terms import Bound, Estimate, estimate
from . import HEADS, holds_error_term
from .unknowns import Unknowns

_Error = tuple[Bound, Expr]
"""O(1) or o(1), and the function h that it multiplies."""


def solved(unknowns: Unknowns, call: Expr) -> Estimate:
    expr, unknown, start = call.args
    summands = parts(expr, "Add")
    errors = [_error(unknowns, own) for own in summands if holds_error_term(own)]
    known = ex.add(*[own for own in summands if not holds_error_term(own)])
    if holds_error_term(start) or not unknowns.real:
        raise UnsupportedError("no rule carries an error term through this implicit")
    try:
        with unknowns.evaluate.resumed():
            return _moved(unknowns, ex.call("implicit", known, unknown, start), errors)
    except UndefinedError as error:
        # The error terms may make up for a missing solution, or a missing value.
        raise UndecidedError(f"without the error terms, {error}") from None


def _error(unknowns: Unknowns, summand: Expr) -> _Error:
    factors = parts(summand, "Mul")
    own, *others = filter(holds_error_term, factors)
    if others or own.head not in HEADS or holds_error_term(own.args[0]):
        raise UnsupportedError("in an equation, an error term must be a summand or a factor of one")
    h = ex.mul(*[factor.args[0] if factor is own else factor for factor in factors])
    return unknowns.bounded if own.head == "O" else unknowns.vanishing, h


def _moved(unknowns: Unknowns, call: Expr, errors: list[_Error]) -> Estimate:
    field, y = unknowns.field, unknowns.evaluate(call)
    formula, _, box = posed(unknowns.evaluate, *call.args)
    least = _least_slope(formula, box)
    for _, h in errors:
        if not all(
            unknowns.is_little(unknowns.size(c), least) for c in Ranges(formula, box, 1)(h)[1]
        ):
            raise UndecidedError(f"an error of size {field.describe(h)} may move the solution far")
    sizes = [unknowns.times(kind, unknowns.size(formula.at(y)(h))) for kind, h in errors]
    if (bound := reduce(unknowns.larger, sizes)) is None:
        return estimate(y)
    slope = field.leading(formula.jet(y, 1)[1])
    assert slope is not None
    if field.basis.compare(least, slope[1]) < 0:
        radius = term(field, bound.monomial * least**-1) * formula.margins.large
        least = _least_slope(formula, Interval(y - radius, y + radius))
    if field.basis.compare(least, slope[1]) < 0:
        raise UndecidedError("the error terms leave the solution without a bound")
    bound = Bound(bound.kind, bound.monomial * slope[1] ** -1)
    return estimate(y, bound, Estimate(0, bound, real=True, steady=False))


def _least_slope(formula: Formula, box: Interval) -> Monomial:
    field, ranges = formula.field, Ranges(formula, box, 1)
    slope = ranges(formula.expr)[1]
    if not ranges.arithmetic.avoids_zero(slope):
        raise UndecidedError(
            "an error term may move the solution far, since the equation is not shown to keep "
            "its slope; give the solution's first term"
        )
    low, high = (first[1] for first in map(field.leading, slope) if first)
    return low if field.basis.compare(low, high) < 0 else high
