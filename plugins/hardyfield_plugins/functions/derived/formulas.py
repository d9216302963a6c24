"""sinc, atan2, Heaviside, Li, and the rising and falling factorials."""

from __future__ import annotations

from contextlib import suppress

from flint import acb, arb

from hardyfield import UndecidedError, UndefinedError, UnsupportedError
from hardyfield.plugin import HALF, Field, Value, unbounded

from ..special.gamma import gamma, is_pole, reciprocal_gamma, rising
from ..special.values import MOST_ORDER, whole


def sinc(field: Field, z: Value) -> Value:
    return 1 if field.is_zero(z) else field.divide(field.apply("sin", z), z)


def sinc_ball(z: acb) -> acb:
    return z.sinc()


def atan2(field: Field, y: Value, x: Value) -> Value:
    if not (field.is_real(y) and field.is_real(x)):
        raise UnsupportedError("atan2 takes real arguments")
    pi = field.constants.pi
    # Either argument may be a wave that changes sign, if the other keeps off the cut.
    with suppress(UndecidedError):
        if side := field.sign(x):
            turn = 0 if side > 0 else pi if field.sign(y) >= 0 else -pi
            return field.apply("atan", field.divide(y, x)) + turn
    if not (side := field.sign(y)):
        if field.is_zero(x):
            raise UndefinedError("atan2 has no value at the origin")
        raise UndecidedError(f"cannot decide the sign of {field.describe(x)}")
    return pi * HALF * side - field.apply("atan", field.divide(x, y))


def atan2_ball(y: acb, x: acb) -> acb:
    real = y.imag.is_zero() and x.imag.is_zero() and not (y.contains(0) and x.contains(0))
    return acb(arb.atan2(y.real, x.real)) if real else unbounded()


def heaviside(field: Field, x: Value, at_zero: Value = HALF) -> Value:
    if not field.is_real(x):
        raise UndefinedError("Heaviside takes a real argument")
    sign = field.apply("sign", x)
    return (1 + sign) * HALF + (at_zero - HALF) * (1 - sign * sign)


def heaviside_ball(x: acb, at_zero: acb | None = None) -> acb:
    if not x.imag.is_zero():
        return unbounded()
    sign = acb(x.real.sgn())
    return (1 + sign) / 2 + (0 if at_zero is None else (at_zero - HALF) * (1 - sign * sign))


def li(field: Field, z: Value) -> Value:
    """SymPy's `Li`, which starts at 2."""
    return field.apply("li", z) - field.apply("li", 2)


def li_ball(z: acb) -> acb:
    return z.li() - acb(2).li()


def risingfactorial(field: Field, x: Value, k: Value) -> Value:
    count = whole(k)
    if count is not None and abs(count) <= MOST_ORDER:
        return (
            rising(field, x, count) if count >= 0 else field.divide(1, rising(field, x + k, -count))
        )
    if not is_pole(field, x + k):
        return field.multiply(gamma(field, x + k), reciprocal_gamma(field, x))
    if not is_pole(field, x):
        raise UndefinedError("the rising factorial has a pole")
    # Between two poles of gamma, the reflection formula gives the quotient.
    sign = field.apply("cos", k * field.constants.pi)
    return field.multiply(gamma(field, 1 - x), reciprocal_gamma(field, 1 - x - k)) * sign


def risingfactorial_ball(x: acb, k: acb) -> acb:
    return x.rising(k)


def fallingfactorial(field: Field, x: Value, k: Value) -> Value:
    return risingfactorial(field, x - k + 1, k)


def fallingfactorial_ball(x: acb, k: acb) -> acb:
    return (x - k + 1).rising(k)
