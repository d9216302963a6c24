"""Taylor's formula in several variables, by total degree.

Once the input is shown to have a Taylor series, one variable does for all. Through the degree N,
with B = N + 1, put

    x - x₀ = t,    y - y₀ = t^(1 + 1/B²),    z - z₀ = t^(1 + 1/B).

A monomial's degree is the whole part of its exponent of t, and its powers of z and y are the digits
of the rest, in base B.
"""

from __future__ import annotations

from flint import fmpq

from hardyfield.errors import UnsupportedError
from hardyfield.plugin import Field, Problem, Remainder, Scalar, in_field
from hardyfield.results.expansion import ErrorTerm, Expansion
from hardyfield.syntax import expr as ex
from hardyfield_germs.germs.evaluator import Evaluator
from hardyfield_germs.solving.points import constant, is_infinite

from .regularity import regular_degree, terms_below


@in_field
def solve(field: Field, problem: Problem) -> Expansion:
    if problem.op != "series":
        raise UnsupportedError(
            "only series takes several variables, and its result goes no further"
        )
    names, points = zip((problem.variable, problem.at), *problem.others, strict=True)
    order = constant(field, problem.order)
    if not isinstance(order, int) or order < 0 or any(map(is_infinite, points)):
        raise UnsupportedError("several variables need a finite point and a whole order")
    centres = [constant(field, point) for point in points]
    base, count, expr = order + 1, len(names), problem.exprs[0]
    rates: list[Scalar] = [1, *[1 + fmpq(1, base ** (count - k)) for k in range(1, count)]]
    steps = zip(names, centres, rates, strict=True)
    known = {ex.symbol(name): c + field.basis.x.power(-rate) for name, c, rate in steps}
    evaluate = Evaluator(field, None, 0, dict(known))
    degree = regular_degree(expr, evaluate, dict(zip(known, centres, strict=True)), base)

    offsets = [ex.add(field.symbol(n), field.expr(-c)) for n, c in zip(names, centres, strict=True)]
    terms = []
    for exponent, c in terms_below(field, evaluate(expr), base):
        powers = zip(offsets, _digits(exponent, base, count), strict=True)
        terms.append(ex.mul(field.expr(c), *[offset**n for offset, n in powers]))
    if degree is not None and degree <= order:
        return Expansion(tuple(terms), ErrorTerm(None))
    square = ex.add(*[offset**2 for offset in offsets])
    rest = Remainder("O", square ** fmpq(base, 2), square ** fmpq(order, 2))
    return Expansion(tuple(terms), ErrorTerm(rest))


def _digits(exponent: Scalar, base: int, count: int) -> list[int]:
    assert isinstance(exponent, int | fmpq)
    degree, rest = divmod(int(exponent * base ** (count - 1)), base ** (count - 1))
    powers = [rest // base**k % base for k in range(count - 1)]
    return [degree - sum(powers), *powers]
