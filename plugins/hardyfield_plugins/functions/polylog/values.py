"""Li(s, z) where it is elementary, its functional equations, and its values at constants.

The cut runs from 1 to +oo, and the values on it are those from below. A constant that inversion,
duplication or Euler's reflection ties to a classical value, or to one that the computation has
met, is written with that; so these identities hold by form.
"""

from __future__ import annotations

from math import factorial
from typing import cast

from flint import fmpq, fmpz

from hardyfield.plugin import (
    COMPLEX,
    HALF,
    OSCILLATING,
    Applied,
    Field,
    Rational,
    Scalar,
    Value,
    reciprocal,
    total,
    value_flags,
)

from ..special.gamma import reciprocal_gamma
from ..special.values import MOST_ORDER, alternating, calls_so_far, catalan, scalar, whole
from ..special.zeta_values import zeta_value

# Beyond this, a negative argument is inverted, which shows the size of the value.
_HUGE = 2**64


def moderate(s: Scalar) -> int | None:
    """The order, if it is an integer for which closed forms are written out."""
    n = whole(s)
    return n if n is not None and abs(n) <= MOST_ORDER else None


def elementary(field: Field, n: int, z: Value) -> Value:
    """Li(n, z) for n ≤ 1."""
    if n == 1:
        return -field.log(1 - z)
    u = field.divide(z, 1 - z)
    weights = [factorial(k) * int(fmpz.stirling_s2(1 - n, k + 1)) for k in range(1 - n)]
    return total(field, [field.power(u, k + 1) * w for k, w in enumerate(weights)])


def jump(field: Field, s: Scalar, log: Value) -> Value:
    """The value above the cut less that below it, continued to z = exp(log)."""
    ring = field.constants
    return field.power(log, s - 1) * (ring.i * ring.pi * 2) * reciprocal_gamma(field, s)


def eta(field: Field, s: Scalar) -> Scalar:
    """-Li(s, -1)."""
    ring = field.constants
    if field.is_zero(s - 1):
        return ring.log(2)
    return (1 - ring.power(2, 1 - s)) * zeta_value(field, s)


def sommerfeld(field: Field, s: Scalar, k: int) -> Scalar:
    """The coefficient of L^(s - k) in Li(s, -exp(L)) + cos(πs)·Li(s, -exp(-L))."""
    return 0 if k % 2 else eta(field, k) * scalar(reciprocal_gamma(field, s + 1 - k)) * -2


def inversion(field: Field, n: int, log: Value) -> Value:
    """Li(n, z) + (-1)^n·Li(n, 1/z) from log(-z), for a z that is not between 0 and 1."""
    terms = [field.power(log, n - k) * sommerfeld(field, n, k) for k in range(0, n + 1, 2)]
    return total(field, terms)


def on_the_cut(field: Field, c: Scalar) -> bool:
    if value_flags(c) == COMPLEX | OSCILLATING and field.oscillation.range(c).real < 1:
        return False
    return field.is_real(c) and field.sign(c - 1) > 0


class _Polylog(Applied):
    def conjugate(self, exponent: Rational) -> Scalar:
        field, ring = cast(Field, self.ring.field), self.ring
        s, c = map(ring.conjugate, self.arguments)
        above = scalar(jump(field, s, ring.log(c))) if on_the_cut(field, c) else 0
        return ring.power(value(field, s, c) + above, exponent)


class _PositivePolylog(_Polylog):
    positive = divisible = True


def value(field: Field, s: Scalar, c: Scalar) -> Scalar:
    """For a c other than 1."""
    n = moderate(s)
    if n is not None and n <= 1:
        return scalar(elementary(field.plain, n, c))
    if (known := _known(field, s, c)) is not None:
        return known
    if not value_flags(c) & OSCILLATING and (related := _related(field, s, c)) is not None:
        return related
    cut = on_the_cut(field, c)
    huge = not value_flags(c) and field.sign(c + _HUGE) < 0
    if (cut or huge) and n is not None:
        return _inverted(field, n, c, value(field, s, reciprocal(c)))
    real = not cut and not (value_flags(s) | value_flags(c)) & COMPLEX
    positive = real and not value_flags(s) | value_flags(c) and field.sign(c) > 0
    kind = _PositivePolylog if positive else _Polylog
    return field.constants.generator(kind, "polylog", (s, c), real)


def _known(field: Field, s: Scalar, c: Scalar) -> Scalar | None:
    """A classical value, or a call that has been made."""
    if not c or (c == -1 and (not value_flags(s) or field.known_nonzero(s - 1))):
        return c and -eta(field, s)
    for argument, classical in _classical(field, s):
        if _same(field, c, argument):
            return classical
    for call in calls_so_far(field, "polylog"):
        if call.arguments[0] == s and _same(field, c, call.arguments[1]):
            return call.power(1)
    return None


def _same(field: Field, a: Scalar, b: Scalar) -> bool:
    return not a - b or (not value_flags(a - b) & ~COMPLEX and field.is_zero(a - b))


def _classical(field: Field, s: Scalar) -> list[tuple[Scalar, Scalar]]:
    """The values of Euler and Landen. The functional equations give the rest of them."""
    if s not in (2, 3):
        return []
    ring = field.constants
    square, two = ring.pi * ring.pi, ring.log(2)
    phi = (ring.power(5, HALF) + 1) * HALF
    golden = ring.log(phi)
    if s == 2:
        circle = [(i, i * catalan(field) - square * fmpq(1, 48)) for i in (ring.i, -ring.i)]
        half = square * fmpq(1, 12) - two * two * HALF
        return [(HALF, half), (2 - phi, square * fmpq(1, 15) - golden * golden), *circle]
    apery = zeta_value(field, 3)
    circle = [(i, (i * square * ring.pi - apery * 3) * fmpq(1, 32)) for i in (ring.i, -ring.i)]
    half = apery * fmpq(7, 8) + two * (two * two * 2 - square) * fmpq(1, 12)
    landen = apery * fmpq(4, 5) + golden * (golden * golden * 5 - square) * fmpq(2, 15)
    return [(HALF, half), (2 - phi, landen), *circle]


def _inverted(field: Field, n: int, c: Scalar, mirror: Scalar) -> Scalar:
    """Li(n, c), where `mirror` is Li(n, 1/c)."""
    if field.is_real(c) and field.sign(c) > 0 and field.sign(c - 1) < 0:
        return (_inversion_at(field, n, reciprocal(c)) - mirror) * alternating(n)
    return _inversion_at(field, n, c) - mirror * alternating(n)


def _inversion_at(field: Field, n: int, c: Scalar) -> Scalar:
    return scalar(inversion(field, n, field.constants.log(-c)))


def _related(field: Field, s: Scalar, c: Scalar) -> Scalar | None:
    n = moderate(s)
    found = _by_duplication(field, s, c)
    if found is not None or n is None or not field.known_nonzero(c):
        return found
    steps = 3 if n == 2 and field.known_nonzero(c - 1) else 1
    found = _along_the_orbit(field, n, c, steps, True)
    return _along_the_orbit(field, n, c, 2, False) if found is None and steps > 1 else found


def _along_the_orbit(field: Field, n: int, c: Scalar, steps: int, inverts: bool) -> Scalar | None:
    """From a known value that 1/c and 1 - c, taken in turn, reach within so many steps."""
    ring, image = field.constants, reciprocal(c) if inverts else 1 - c
    other = _known(field, n, image)
    if other is None and steps > 1:
        other = _along_the_orbit(field, n, image, steps - 1, not inverts)
    if other is None:
        return None
    if inverts:
        return _inverted(field, n, c, other)
    return zeta_value(field, 2) - ring.log(c) * ring.log(image) - other


def _by_duplication(field: Field, s: Scalar, c: Scalar) -> Scalar | None:
    """By Li(c) + Li(-c) = 2^(1 - s)·Li(c²), if the computation has met the other two."""
    calls = [call for call in calls_so_far(field, "polylog") if call.arguments[0] == s]
    if not calls or value_flags(c) & COMPLEX:
        return None
    ring = field.constants
    opposite = _known(field, s, -c)
    if opposite is not None and (square := _known(field, s, c * c)) is not None:
        return square * ring.power(2, 1 - s) - opposite
    for call in calls:
        root = call.arguments[1]
        fits = _same(field, root * root, c) and not value_flags(root) & COMPLEX
        if fits and (opposite := _known(field, s, -root)) is not None:
            return (call.power(1) + opposite) * ring.power(2, s - 1)
    return None
