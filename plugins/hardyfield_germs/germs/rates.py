"""The rates of exponentials and waves: real in form, and without hidden rational relations."""

from __future__ import annotations

from contextlib import suppress
from typing import TYPE_CHECKING

from flint import arb, fmpq, fmpz_mat

from hardyfield.base.rationals import HALF, Rational, only_integer
from hardyfield.errors import UndecidedError
from hardyfield.syntax.balls import precision

from ..constants.generators import Exp, Generator, Log, Radical
from ..constants.scalars import (
    COMPLEX,
    PARAMETRIC,
    Constant,
    Polynomial,
    Scalar,
    flags_of,
    reciprocal,
)
from .germ import Germ, Value, from_terms, term, terms_of, value_flags

if TYPE_CHECKING:
    from .field import Field

Pair = tuple[Scalar, Scalar]

_BITS = 384
_LARGEST_COEFFICIENT = 2**16


def real_form(field: Field, real: Value) -> Value:
    """A real germ, with coefficients such as log(2 + i) + log(2 - i) written without i."""
    terms = terms_of(field, real)
    if not value_flags(real) & COMPLEX or any(value_flags(term(field, m)) & COMPLEX for m in terms):
        return real
    if any(map(_is_parametric_root, terms.values())):
        # Polar form would leave the region solver with sines that it cannot relate.
        return real
    return from_terms(field, {m: own for m, c in terms.items() if (own := _parts(field, c)[0])})


def _is_parametric_root(c: Scalar) -> bool:
    generators = c.generators() if isinstance(c, Constant) else []
    return any(isinstance(g, Radical) and g.flags == COMPLEX | PARAMETRIC for g in generators)


def _parts(field: Field, c: Scalar) -> Pair:
    """The real and imaginary parts, in real generators."""
    if not isinstance(c, Constant) or not c.flags & COMPLEX:
        return c, 0
    top = _sum_parts(field, c.numerator)
    if not c.denominator:
        return top
    a, b = _sum_parts(field, c.denominator)
    norm = reciprocal(a * a + b * b)
    return _times(top, (a * norm, -b * norm))


def _times(z: Pair, w: Pair) -> Pair:
    return z[0] * w[0] - z[1] * w[1], z[0] * w[1] + z[1] * w[0]


def _sum_parts(field: Field, terms: Polynomial) -> Pair:
    total: Pair = 0, 0
    for word, q in terms.items():
        z: Pair = q, 0
        for generator, n in word.factors:
            z = _times(z, _power_parts(field, generator, n))
        total = total[0] + z[0], total[1] + z[1]
    return total


def _power_parts(field: Field, generator: Generator, n: Rational) -> Pair:
    ring, value = field.constants, generator.power(n)
    if not generator.flags & COMPLEX:
        return value, 0
    if value == ring.i:
        return 0, 1
    if isinstance(generator, Exp | Radical):
        logarithm = generator.argument if isinstance(generator, Exp) else ring.log(generator.base)
        size, angle = _parts(field, logarithm * n)
        radius = ring.exp(size)
        return radius * _at(field, "cos", angle), radius * _at(field, "sin", angle)
    if not isinstance(generator, Log):
        return ring.applied("re", value), ring.applied("im", value)
    a, b = _parts(field, generator.argument)
    if field.known_sign(a) == 1:
        angle = _at(field, "atan", b * reciprocal(a))
    else:
        angle = ring.pi * HALF * field.sign(b) - _at(field, "atan", field.divide(a, b))
    size = ring.log(a * a + b * b) * HALF
    if n < 0:
        norm = reciprocal(size * size + angle * angle)
        size, angle = size * norm, -angle * norm
    result: Pair = 1, 0
    for _ in range(abs(int(n))):
        result = _times(result, (size, angle))
    return result


def _at(field: Field, name: str, c: Value) -> Scalar:
    value = field.apply(name, c)
    assert not isinstance(value, Germ)
    return value


def combination(field: Field, rate: Scalar, others: list[Scalar]) -> list[fmpq] | None:
    """Rationals q with rate = Σ q·other, if lattice reduction finds some and they are proved."""
    rates = [rate, *others]
    if not others or any(map(flags_of, rates)):
        return None
    rows = []
    with precision(_BITS):
        for place, c in enumerate(rates):
            ball = field.ball(field.constants.expr(c), _BITS).real
            if not abs(ball) < arb(2) ** 64:
                return None
            end = only_integer((ball * arb(2) ** (_BITS - 80)).mid().floor())
            rows.append([int(place == k) for k in range(len(rates))] + [int(end or 0)])
    for row in fmpz_mat(rows).lll().tolist():
        if row[0] and max(map(abs, row)) < _LARGEST_COEFFICIENT:
            found = [fmpq(-n, row[0]) for n in row[1:-1]]
            with suppress(UndecidedError):
                if field.is_zero(rate - sum([c * q for c, q in zip(others, found, strict=True)])):
                    return found
    return None
