"""Lambert's W at constants: exact where W is a fraction or the logarithm of one."""

from __future__ import annotations

from fractions import Fraction
from typing import cast

from flint import arb, fmpq

from hardyfield.plugin import HALF, Applied, Constant, Field, Rational, Scalar, call, precision

from .values import on_axis

_LARGEST_DENOMINATOR = 1_000
_BITS = 128


class _Lambert(Applied):
    """W(c) on the branch 0, or on the branch given after c."""

    def exponential(self) -> Scalar | None:
        # Only on the principal branch is W the principal logarithm of c/W.
        if len(self.arguments) > 1 and not self.ring.field.is_real(self.power(1)):
            return None
        return self.arguments[0] * self.power(-1)

    def conjugate(self, exponent: Rational) -> Scalar:
        field, c = cast(Field, self.ring.field), self.arguments[0]
        if field.is_real(c):
            mirrored = unevaluated(field, c, 0 if len(self.arguments) > 1 else -1)
        else:
            mirrored = unevaluated(field, self.ring.conjugate(c), 0)
        return self.ring.power(mirrored, exponent)


class _PositiveLambert(_Lambert):
    positive = divisible = True

    def logarithm(self) -> Scalar:
        return self.ring.log(self.arguments[0]) - self.power(1)


def unevaluated(field: Field, c: Scalar, branch: int) -> Scalar:
    ring = field.constants
    real = on_axis(field, c) and field.sign(c + ring.exp(-1)) > 0
    kind = _PositiveLambert if real and field.known_sign(c) == 1 else _Lambert
    return ring.generator(kind, "LambertW", (c, branch) if branch else (c,), real)


def _simple_fraction(ball: arb) -> fmpq | None:
    if not ball.is_finite() or not abs(ball) < 10**9:
        return None
    guess = Fraction(float(ball.mid())).limit_denominator(_LARGEST_DENOMINATOR)
    fraction = fmpq(guess.numerator, guess.denominator)
    return fraction if ball.overlaps(arb(fraction)) else None


def lambert_value(field: Field, c: Scalar, branch: int) -> Scalar:
    """For a c that is neither 0 nor -1/e, and is negative if the branch is -1."""
    ring = field.constants
    if not isinstance(c, Constant) or c.flags:
        return unevaluated(field, c, branch)
    if c == ring.pi * -HALF:
        return ring.i * c * (1 if branch else -1)
    ball = field.ball(call("LambertW", c.expr, branch), _BITS)
    if ball.imag.is_zero():
        with precision(_BITS):
            plain, logarithmic = map(_simple_fraction, (ball.real, ball.real.exp()))
        w = plain or (logarithmic and ring.log(logarithmic))
        if w and (w < -1) == bool(branch) and field.is_zero(w * ring.exp(w) - c):
            return w
    return unevaluated(field, c, branch)
