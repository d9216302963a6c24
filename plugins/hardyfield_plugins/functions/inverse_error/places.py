"""erfinv and erfcinv: their constants, their Taylor series, and the way to their `ends`.

y = erfinv(z) has y' = √π/2·exp(y²), so its n-th derivative is (y')ⁿ·Pₙ(y), where P₁ = 1 and
Pₙ₊₁ = Pₙ' + 2n·y·Pₙ. Each value is noted with its argument, so erf(erfinv(z)) is z by form.
"""

from __future__ import annotations

from collections.abc import Callable
from math import factorial

from flint import acb, arb, ctx, fmpq, fmpq_poly

from hardyfield import UndefinedError, UnsupportedError
from hardyfield.plugin import (
    COMPLEX,
    HALF,
    Expr,
    Field,
    Germ,
    LocalFunction,
    Scalar,
    Value,
    call,
    precision,
    unbounded,
    value_flags,
)

from ..special.increments import at_infinity
from ..special.values import Notes, calls_so_far, is_small, located, looks_negative, special
from .ends import OfLogarithm

# Closer to 1 than this, a value is written with erfcinv, whose argument does not cancel.
_NEAR_THE_END = fmpq(1, 1_000)
_MOST_BITS = 4_096


def _value(field: Field, c: Scalar) -> Scalar:
    if not c:
        return 0
    for earlier in calls_so_far(field, "erf", "erfc"):
        image = earlier.power(1) if earlier.name == "erf" else 1 - earlier.power(1)
        if c in (image, -image) and not value_flags(earlier.arguments[0]) & COMPLEX:
            return earlier.arguments[0] * (1 if c == image else -1)
    if field.known_sign(1 - c - _NEAR_THE_END) == -1:
        return special(field, "erfcinv", 1 - c, positive=True)
    return special(field, "erfinv", c, positive=field.known_sign(c) == 1)


class _Taylor(LocalFunction):
    """erfinv(c + ε) - erfinv(c)."""

    def __init__(self, field: Field, c: Scalar) -> None:
        super().__init__(field)
        ring = field.constants
        self.c = self.centre = c
        self.flags = value_flags(c)
        self.y = _value(field, c)
        self._slope = ring.power(ring.pi, HALF) * HALF * ring.exp(self.y * self.y)
        self._polynomials = [fmpq_poly([0]), fmpq_poly([1])]

    def coefficient(self, k: int) -> Scalar:
        known, ring = self._polynomials, self.field.constants
        for n in range(len(known) - 1, k):
            known.append(known[n].derivative() + known[n] * fmpq_poly([0, 2 * n]))
        factor: Scalar = 0
        for a in reversed(known[k].coeffs()):
            factor = factor * self.y + a
        return factor * ring.power(self._slope, k) * fmpq(1, factorial(k))

    def expression(self, argument: Expr, order: int) -> Expr:
        write = self.field.expr
        return call("erfinv", argument + write(self.c)) + write(-self.y)

    def derivative(self, small: Germ) -> Value:
        step = self(small)
        return self.field.exp_small(step * (step + self.y * 2)) * self._slope

    def equals(self, small: Germ, candidate: Value) -> bool | None:
        field = self.field
        if not is_small(field, candidate):
            return None
        return field.is_zero(field.apply("erf", candidate + self.y) - self.c - small)


def _inverse(field: Field, z: Value, name: str) -> Value:
    if not field.is_real(z):
        raise UnsupportedError(f"{name} is known for real arguments only")
    z = field.real_and_imaginary(z)[0]
    if field.sign(1 - z) <= 0 or field.sign(1 + z) <= 0:
        domain = "(-1, 1)" if name == "erfinv" else "(0, 2)"
        raise UndefinedError(f"{name} of a value outside {domain}")
    z, c, _ = located(field, z)
    end = next((end for end in (1, -1) if field.is_zero(c - end)), 0)
    sign = end or (-1 if looks_negative(field, c or z) else 1)
    y: Value
    if end:
        y = at_infinity(field, OfLogarithm(), -field.log(1 - z * end))
    else:
        local = field.local(_Taylor, c * sign)
        y = local((z - c) * sign) + local.y
        _note(field, local.y, c * sign)
    _note(field, y, z * sign)
    return y * sign


def _note(field: Field, y: Value, z: Value) -> None:
    field.local(Notes).erf.update({y: z, -y: -z})


def erfinv(field: Field, z: Value) -> Value:
    return _inverse(field, z, "erfinv")


def erfcinv(field: Field, z: Value) -> Value:
    return _inverse(field, 1 - z, "erfcinv")


def _real(function: Callable[[arb], arb], z: acb) -> acb:
    with precision(min(ctx.prec, _MOST_BITS)):
        y = function(z.real) if z.imag.is_zero() else None
    return acb(y) if y is not None and y.is_finite() else unbounded()


def erfinv_ball(z: acb) -> acb:
    return _real(arb.erfinv, z)


def erfcinv_ball(z: acb) -> acb:
    return _real(arb.erfcinv, z)
