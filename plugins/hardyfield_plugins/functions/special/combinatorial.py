"""factorial, binomial, beta and harmonic, through gamma and polygamma."""

from __future__ import annotations

from hardyfield import UndefinedError
from hardyfield.plugin import Field, Value, reciprocal

from .gamma import digamma, gamma, is_pole, reciprocal_gamma, rising
from .values import MOST_ORDER, eulergamma, scalar, whole
from .zeta import power_sum


def factorial(field: Field, z: Value) -> Value:
    return gamma(field, z + 1)


def binomial(field: Field, n: Value, k: Value) -> Value:
    for lower in (k, n - k):
        count = whole(lower)
        # The symmetry in k and n - k fails where n is a negative integer.
        if count is not None and count <= MOST_ORDER and (lower is k or not is_pole(field, n + 1)):
            if count < 0:
                return 0
            return rising(field, n - count + 1, count) * reciprocal(scalar(factorial(field, count)))
    if not is_pole(field, n + 1):
        below = reciprocal_gamma(field, k + 1), reciprocal_gamma(field, n - k + 1)
        return field.multiply(field.multiply(factorial(field, n), below[0]), below[1])
    if is_pole(field, k + 1):
        return 0
    if not is_pole(field, -k):
        raise UndefinedError("binomial has a pole at a negative integer over a non-integer")
    sign = field.apply("cos", k * field.constants.pi)
    return binomial(field, k - n - 1, k) * sign


def beta(field: Field, a: Value, b: Value) -> Value:
    return field.multiply(gamma(field, a), gamma(field, b)) * reciprocal_gamma(field, a + b)


def harmonic(field: Field, z: Value, exponent: Value = 1) -> Value:
    # Only a shortcut is at stake for a wave: zeta itself asks whether it meets the pole.
    if field.plain.is_zero(exponent - 1):
        return digamma(field, z + 1) + eulergamma(field)
    return power_sum(field, exponent, z)
