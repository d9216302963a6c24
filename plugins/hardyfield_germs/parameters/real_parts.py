"""The real and imaginary parts of a constant, written in real generators.

(c + conj c)/2 is real, but a condition on parameters must be real in its form too. So each complex
exponential, logarithm and root is put in Cartesian form, with cos, sin and atan. What stands under
a complex logarithm or root is not real anywhere on the region, so its angle has one formula.
Any other complex number z gives the generators re(z) and im(z).
"""

from __future__ import annotations

from typing import TYPE_CHECKING, cast

from flint import fmpq

from hardyfield.base.rationals import HALF, Rational

from ..constants.generators import Exp, Generator, Log, Radical
from ..constants.scalars import COMPLEX, Constant, Polynomial, Scalar, reciprocal
from .context import RegionContext

if TYPE_CHECKING:
    from ..constants.ring import Constants

_Parts = tuple[Scalar, Scalar]


def real_parts(c: Scalar) -> _Parts:
    if not isinstance(c, Constant) or not c.flags & COMPLEX:
        return c, 0
    above = _of_sum(c.numerator)
    return _times(above, _inverse(_of_sum(c.denominator))) if c.denominator else above


def _of_sum(terms: Polynomial) -> _Parts:
    total: _Parts = 0, 0
    for word, q in terms.items():
        term: _Parts = q, 0
        for generator, n in word.factors:
            term = _times(term, _of_power(generator, n))
        total = total[0] + term[0], total[1] + term[1]
    return total


def _of_power(generator: Generator, n: Rational) -> _Parts:
    ring = generator.ring
    if not generator.flags & COMPLEX:
        return generator.power(n), 0
    if isinstance(generator, Exp):
        real, imaginary = real_parts(generator.argument * n)
        return _polar(ring, ring.exp(real), imaginary)
    if isinstance(generator, Radical):
        return _of_root(ring, generator.base, n)
    if isinstance(generator, Log):
        z = real_parts(generator.argument)
        logarithm = ring.log(_norm(z)) * HALF, _angle(ring, z)
        return _raised(ring, logarithm if n > 0 else _inverse(logarithm), abs(int(n)))
    return _unevaluated(ring, generator.power(n))


def _unevaluated(ring: Constants, z: Scalar) -> _Parts:
    """re(z) and im(z), in the same generators for z and its conjugate on every run."""
    first = min(z, ring.conjugate(z), key=repr)
    return ring.applied("re", first), ring.applied("im", first) * (1 if first == z else -1)


def _of_root(ring: Constants, base: Scalar, n: Rational) -> _Parts:
    if base == -1:
        return (0, 1) if n == HALF else _polar(ring, 1, ring.pi * n)
    x, y = z = real_parts(base)
    if n != HALF:
        return _polar(ring, ring.power(_norm(z), n * HALF), _angle(ring, z) * n)
    # Square roots keep the conditions algebraic, and so decidable.
    size = ring.power(_norm(z), HALF)
    real, imaginary = (ring.power((size + x * way) * HALF, HALF) for way in (1, -1))
    return real, imaginary * ring.field.sign(y)


def _angle(ring: Constants, z: _Parts) -> Scalar:
    """The principal argument of a number that is not real."""
    x, y = z
    return ring.pi * HALF * ring.field.sign(y) - _applied(ring, "atan", x * reciprocal(y))


def _polar(ring: Constants, size: Scalar, angle: Scalar) -> _Parts:
    return size * _applied(ring, "cos", angle), size * _applied(ring, "sin", angle)


def _applied(ring: Constants, name: str, c: Scalar) -> Scalar:
    value = cast(RegionContext, ring.field).apply(name, c)
    assert isinstance(value, int | fmpq | Constant)
    return value


def _times(z: _Parts, w: _Parts) -> _Parts:
    return z[0] * w[0] - z[1] * w[1], z[0] * w[1] + z[1] * w[0]


def _raised(ring: Constants, z: _Parts, n: int) -> _Parts:
    result = z
    for _ in range(n - 1):
        ring.field.tick()
        result = _times(result, z)
    return result


def _norm(z: _Parts) -> Scalar:
    return z[0] * z[0] + z[1] * z[1]


def _inverse(z: _Parts) -> _Parts:
    scale = reciprocal(_norm(z))
    return z[0] * scale, -z[1] * scale
