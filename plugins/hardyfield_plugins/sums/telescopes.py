"""Gosper's algorithm: the antidifference of a hypergeometric term, if it is one too.

Write t(k + 1)/t(k) = a(k)/b(k) · c(k + 1)/c(k), where no root of a lies a whole number below or at
one of b. Then t has a hypergeometric antidifference just if a(k)·y(k + 1) - b(k - 1)·y(k) = c(k)
has a polynomial solution, and it is a(k)·y(k + 1)/c(k) · t(k).
"""

from __future__ import annotations

from flint import fmpq, fmpq_mat, fmpq_poly

from hardyfield_germs.constants.scalars import Constant, Scalar
from hardyfield_germs.germs.field import Field
from hardyfield_germs.germs.germ import Germ, Value
from hardyfield_germs.polynomials import univariate

from .classical import rational_factors
from .domain import rational_polynomial
from .summand import Summand, whole

_HIGHEST_DEGREE = 30


def telescoped(f: Summand, turn: Scalar, t: Value) -> Value | None:
    """An antidifference of turn^x·t, divided by turn^x."""
    field = f.field
    if isinstance(turn, Constant) or (ratio := term_ratio(f, t)) is None:
        return None
    a, b, c = _normal_form(ratio[0] * turn, ratio[1])
    y = _solution(a, _moved(b, -1), c)
    if y is None:
        return None
    top = a * _moved(y, 1)
    common = top.gcd(c)
    above, below = (univariate.value_at((p // common).coeffs(), field.x) for p in (top, c))
    return field.divide(above * t, below)


def term_ratio(f: Summand, t: Value) -> tuple[fmpq_poly, fmpq_poly] | None:
    """t(x + 1)/t(x), if it is a rational function over the rationals by its form."""
    field = f.field
    if not isinstance(t, Germ):
        return None
    # The factors that all terms share are the transcendental ones, if t is hypergeometric.
    core = Germ(field, dict([next(iter(t.terms.items()))]))
    inverse = field.power(core, -1)
    rest, step = (
        _fraction(field, t * inverse),
        _fraction(field, f.of_germ(core).at(field.x + 1) * inverse),
    )
    if rest is None or step is None:
        return None
    top, bottom = step[0] * _moved(rest[0], 1) * rest[1], step[1] * _moved(rest[1], 1) * rest[0]
    common = top.gcd(bottom)
    return (top // common, bottom // common) if top and bottom else None


def _fraction(field: Field, value: Value) -> tuple[fmpq_poly, fmpq_poly] | None:
    top, bottom = fmpq_poly(0), fmpq_poly(1)
    for monomial, c in value.terms.items() if isinstance(value, Germ) else [(field.one, value)]:
        parts = rational_factors(field, monomial)
        if parts is None or isinstance(c, Constant):
            return None
        own = [fmpq_poly(c), fmpq_poly(1)]
        for p, n in parts:
            if (exact := rational_polynomial(p)) is None:
                return None
            own[n < 0] *= exact ** abs(n)
        top, bottom = top * own[1] + own[0] * bottom, bottom * own[1]
        common = top.gcd(bottom)
        top, bottom = top // common, bottom // common
    return top, bottom


def _moved(p: fmpq_poly, by: int) -> fmpq_poly:
    return p(fmpq_poly([by, 1]))


def _normal_form(a: fmpq_poly, b: fmpq_poly) -> tuple[fmpq_poly, fmpq_poly, fmpq_poly]:
    c = fmpq_poly(1)
    for h in range(1, _HIGHEST_DEGREE):
        if (common := a.gcd(_moved(b, h))).degree() > 0:
            a, b = a // common, b // _moved(common, -h)
            for j in range(1, h + 1):
                c *= _moved(common, -j)
    return a, b, c


def _solution(a: fmpq_poly, b: fmpq_poly, c: fmpq_poly) -> fmpq_poly | None:
    """A polynomial with a(k)·y(k + 1) - b(k)·y(k) = c(k), by linear algebra."""
    d = max(a.degree(), b.degree())
    degree = c.degree() - d + 1
    if d > 0 and a[d] == b[d]:
        degree = max(degree, whole((b[d - 1] - a[d - 1]) / a[d]) or 0)
    if not 0 <= degree <= _HIGHEST_DEGREE:
        return None
    powers = [fmpq_poly([0, 1]) ** j for j in range(degree + 1)]
    columns = [*[a * _moved(p, 1) - b * p for p in powers], c]
    rows, rank = fmpq_mat([[p[i] for p in columns] for i in range(degree + d + 1)]).rref()
    y = [fmpq(0)] * len(columns)
    for row in rows.tolist()[:rank]:
        y[next(j for j, entry in enumerate(row) if entry)] = row[-1]
    return None if y[-1] else fmpq_poly(y)
