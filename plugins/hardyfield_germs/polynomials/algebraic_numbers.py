"""The complex roots of a polynomial whose coefficients are constants.

The polynomial is factored first. Linear, quadratic and binomial factors are solved in radicals. A
root of any other is a new generator: a `CRootOf` if it is algebraic over the rationals, where its
polynomial is a factor of the norm, and otherwise a `ComplexRoot`.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import gcd
from typing import TYPE_CHECKING

from flint import fmpq, fmpq_mat, fmpq_poly

from hardyfield.base.rationals import HALF, narrow
from hardyfield.errors import UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr

from ..constants.scalars import COMPLEX, PARAMETRIC, Constant, Scalar, flags_of, reciprocal
from ..germs.germ import Germ
from . import univariate
from .formal import Coefficients
from .isolation import rational_roots
from .root_generators import (
    RootOf,
    is_algebraic,
    matching,
    refined,
    repeated_divisor,
    spell_polynomial,
    unreal,
)
from .subresultants import sturm_sequence

if TYPE_CHECKING:
    from hardyfield.base.config import Config

    from ..germs.field import Field

_MOST_NORM = 96


def constant_roots(field: Field, coefficients: Coefficients) -> list[tuple[Scalar, int]]:
    """The distinct roots and their multiplicities, from the coefficients of degree 0 up."""
    return _of_product(field, univariate.factors(field, univariate.trimmed(field, coefficients)))


def _of_product(field: Field, factors: univariate.Factors) -> list[tuple[Scalar, int]]:
    found: list[tuple[Scalar, int]] = []
    for p, exponent in factors:
        earlier = len(found)
        for root, n in _of_factor(field, p):
            field.tick()
            place = next((k for k in range(earlier) if field.is_zero(found[k][0] - root)), None)
            if place is None:
                found.append((root, n * exponent))
            else:
                found[place] = found[place][0], found[place][1] + n * exponent
    return found


def _of_factor(field: Field, factor: Coefficients) -> list[tuple[Scalar, int]]:
    constants = [c for c in factor if not isinstance(c, Germ)]
    assert len(constants) == len(factor)
    *lower, lead = constants
    scale = (
        repeated_divisor(lead) if len(lower) == 1 and not is_algebraic(lead) else reciprocal(lead)
    )
    p = (*[c * scale for c in lower], 1)
    degree, step = len(lower), gcd(*[k for k, c in enumerate(p) if c])
    if degree == 1:
        return [(-p[0], 1)]
    if step == degree:
        return [(root, 1) for root in _radicals(field, -p[0], degree)]
    if degree == 2:
        return _quadratic(field, p[1], p[0])
    rational = [c for c in p if not isinstance(c, Constant)]
    if len(rational) == len(p):
        whole = fmpq_poly(rational)
        require_small(field.config, whole)
        irreducible = whole.factor()[1]
        if [n for _, n in irreducible] != [1]:
            return _of_product(field, [(f.coeffs(), n) for f, n in irreducible])
        return [(root, 1) for root in _rational(field, whole)]
    if degree == 2 * step:
        outer = _quadratic(field, p[step], p[0])
        return [(root, n) for c, n in outer for root in _radicals(field, c, step)]
    if (smaller := univariate.split_repeated(field, p)) is not None:
        return _of_product(field, smaller)
    return [(root, 1) for root in _without_radicals(field, p)]


def _unity(field: Field, turns: fmpq) -> Scalar:
    return field.constants.power(-1, turns * 2)


def _radicals(field: Field, c: Scalar, n: int) -> list[Scalar]:
    """The n-th roots of c."""
    # A positive radicand keeps a real root real in form.
    negative = field.is_real(c) and field.sign(c) < 0
    first = field.constants.power(-c if negative else c, fmpq(1, n))
    return [first * _unity(field, fmpq(2 * k + negative, 2 * n)) for k in range(n)]


def _quadratic(field: Field, b: Scalar, c: Scalar) -> list[tuple[Scalar, int]]:
    centre = -b * HALF
    square = centre * centre - c
    if field.is_zero(square):
        return [(centre, 2)]
    return [(centre + root, 1) for root in _radicals(field, square, 2)]


def require_small(config: Config, p: fmpq_poly) -> None:
    """FLINT cannot be interrupted while it isolates roots."""
    if p.numer().height_bits() * p.degree() > config.max_precision:
        raise config.exceeded("max_precision", "a polynomial's coefficients are too long")


def _rational(field: Field, p: fmpq_poly) -> list[Scalar]:
    """The roots of an irreducible polynomial."""
    if order := p.numer().is_cyclotomic():
        return [_unity(field, fmpq(k, order)) for k in range(order) if gcd(k, order) == 1]
    relation = tuple([narrow(c / p.leading_coefficient()) for c in p.coeffs()])
    names, reals = _names(field, p)
    return [field.constants.generator(RootOf, relation, name, reals) for name in names]


def _names(field: Field, p: fmpq_poly) -> tuple[list[Expr], int]:
    """The `CRootOf` of each root of an irreducible polynomial, and how many are real."""
    require_small(field.config, p)
    whole = (p / p.leading_coefficient()).numer()
    written, _ = spell_polynomial([int(c) for c in whole.coeffs()])
    reals = sum(z.imag.is_zero() for z in rational_roots(p, 64))
    return [ex.call("CRootOf", written, k) for k in range(p.degree())], reals


def _without_radicals(field: Field, p: tuple[Scalar, ...]) -> list[Scalar]:
    """The roots of a monic polynomial, none of which is repeated."""
    ring = field.constants
    plain = not any(flags_of(c) & COMPLEX for c in p)
    written = spell_polynomial(p if plain else unreal(ring, p))
    names = [ex.call("ComplexRoot", *written, k) for k in range(len(p) - 1)]
    if any(flags_of(c) & PARAMETRIC for c in p):
        sequence = sturm_sequence(field, p) if plain else None
        if sequence is None:
            raise UnsupportedError(f"cannot number the roots of {field.describe(written[0])}")
        count = univariate.real_root_count(field, sequence, None, None)
        return [ring.generator(RootOf, p, name, count) for name in names]
    norm = _norm(field, p) if all(map(is_algebraic, p)) else None
    if norm is not None:
        return _over_the_rationals(field, p, names, norm)

    def count_reals(bits: int) -> int | None:
        balls = [field.ball(name, bits) for name in names]
        return sum(z.imag.is_zero() for z in balls) if all(z.is_finite() for z in balls) else None

    aim = f"isolate the roots of {field.describe(written[0])}"
    reals = refined(field, count_reals, aim) if plain else None
    return [ring.generator(RootOf, p, name, reals) for name in names]


def _over_the_rationals(
    field: Field, p: tuple[Scalar, ...], names: list[Expr], norm: fmpq_poly
) -> list[Scalar]:
    """The roots of p, picked from those of its norm. The lower degree serves as the relation."""
    ring = field.constants
    candidates: list[Scalar] = []
    for factor, _ in norm.factor()[1]:
        if factor.degree() < len(p):
            candidates += [root for root, _ in constant_roots(field, factor.coeffs())]
        else:
            own, reals = _names(field, factor)
            # Only those that are picked satisfy the relation; the others are never used.
            candidates += [ring.generator(RootOf, p, name, reals) for name in own]
    spelt = list(map(ring.expr, candidates))
    return [candidates[matching(field, name, spelt)] for name in names]


def _norm(field: Field, p: Sequence[Scalar]) -> fmpq_poly | None:
    """A rational multiple of p: the characteristic polynomial of t on the span of word·t^k."""
    ring, degree = field.constants, len(p) - 1
    words = [ring.words.one]
    products = []
    for word in words:
        row = [-c * ring.word_value(word) for c in p[:-1]]
        products.append(list(map(ring.numerator, row)))
        words += {new: None for terms in products[-1] for new in terms if new not in words}
        if len(words) * degree > _MOST_NORM or not all(map(is_algebraic, row)):
            return None
    matrix = fmpq_mat(len(words) * degree, len(words) * degree)
    for place, by_power in enumerate(products):
        start = place * degree
        for k, terms in enumerate(by_power):
            if k:
                matrix[start + k, start + k - 1] = 1
            for word, q in terms.items():
                matrix[words.index(word) * degree + k, start + degree - 1] = q
    return matrix.charpoly()
