"""Gamma and its logarithmic derivatives at constants that are not poles.

F(m, z) is polygamma(m, z), and loggamma(z) for m = -1. Arguments that differ by an integer are
brought to one `base`, so the recurrence holds by form. The functions here are called at bases.
"""

from __future__ import annotations

from math import factorial

from flint import fmpq

from hardyfield.plugin import COMPLEX, HALF, PARAMETRIC, Field, Scalar, value_flags

from .values import alternating, calls_so_far, catalan, eulergamma, scalar, special, whole
from .zeta_values import zeta_value

_FAMILY = ("gamma", "loggamma", "digamma", "polygamma")
_QUARTER = fmpq(1, 4)
# By denominator, the multiples of log(2) and of log(3)/2 in digamma.
_LOGARITHMS = {2: (2, 0), 3: (0, 3), 4: (3, 0), 6: (2, 3)}

# Beyond this, loggamma is not taken as the logarithm of gamma, whose ball would be too costly.
_LARGE = 2**64
_MOST_FACTORS = 6


def earlier_arguments(field: Field) -> list[Scalar]:
    return [call.arguments[-1] for call in calls_so_far(field, *_FAMILY)]


def gamma_value(field: Field, c: Scalar) -> Scalar:
    if c == 1:
        return 1
    if c == HALF:
        return field.constants.power(field.constants.pi, HALF)
    related = _from_others(field, c) if value_flags(c) == PARAMETRIC else None
    return special(field, "gamma", c, positive=True) if related is None else related


def _from_others(field: Field, c: Scalar) -> Scalar | None:
    """gamma(c), if the others in a multiplication formula have been met.

    Without parameters, the zero oracle knows the formula, and values keep their own names.
    Reflection is left out: its sine would split the region wherever a sign is asked for.
    """
    ring = field.constants
    met = {call.arguments[0]: call.power(1) for call in calls_so_far(field, "gamma")}
    if c in met:
        return None
    for n in range(2, min(len(met), _MOST_FACTORS) + 1):
        for z in (c * fmpq(1, n), *[c - fmpq(j, n) for j in range(n)]):
            powers = {z * n: -1, **{z + fmpq(j, n): 1 for j in range(n)}}
            own = powers.pop(c)
            if all(other in met for other in powers):
                value = ring.power(ring.pi * 2, fmpq(n - 1, 2)) * ring.power(n, HALF - z * n)
                for other, k in powers.items():
                    value *= ring.power(met[other], -k)
                return ring.power(value, own)
    return None


def polygamma_value(field: Field, m: int, c: Scalar) -> Scalar:
    if m < 0:
        if value_flags(c) & COMPLEX or field.known_sign(c - _LARGE) == 1:
            return special(field, "loggamma", c)
        return field.constants.log(gamma_value(field, c))
    if m == 0:
        return _digamma_value(field, c)
    sign = alternating(m + 1)
    if whole(c) == 1 or c == HALF:
        halved = (2 << m) - 1 if c == HALF else 1
        return zeta_value(field, m + 1) * (sign * factorial(m) * halved)
    if m == 1 and c in (_QUARTER, 1 - _QUARTER):
        pi = field.constants.pi
        return pi * pi + catalan(field) * (8 if c == _QUARTER else -8)
    return special(field, "polygamma", m, c, positive=sign > 0)


def _digamma_value(field: Field, c: Scalar) -> Scalar:
    """By Gauss's theorem, where that needs only square roots, log(2) and log(3)."""
    ring = field.constants
    if c == 1:
        return -eulergamma(field)
    if not isinstance(c, fmpq) or c > 1 or c.q not in _LOGARITHMS:
        return special(field, "digamma", c)
    twos, threes = _LOGARITHMS[int(c.q)]
    cotangent = scalar(field.apply("cot", ring.pi * c))
    tail = ring.log(2) * twos + ring.log(3) * threes * HALF
    return -eulergamma(field) - ring.pi * cotangent * HALF - tail
