"""Gamma and its logarithmic derivatives at constants that are not poles.

F(m, z) is polygamma(m, z), and loggamma(z) for m = -1. Arguments that differ by an integer are
brought to one `base`, so the recurrence holds by form. The functions here are called at bases.
"""

from __future__ import annotations

from math import factorial

from flint import fmpq

from hardyfield.plugin import HALF, Constant, Field, Scalar

from .values import calls_so_far, catalan, eulergamma, scalar, special, whole
from .zeta_values import zeta_value

_FAMILY = ("gamma", "loggamma", "digamma", "polygamma")
_QUARTER, _THIRD, _SIXTH = fmpq(1, 4), fmpq(1, 3), fmpq(1, 6)

# Beyond this, loggamma is not taken as the logarithm of gamma, whose ball would be too costly.
_LARGE = 2**64


def earlier_arguments(field: Field) -> list[Scalar]:
    return [call.arguments[-1] for call in calls_so_far(field, *_FAMILY)]


def gamma_value(field: Field, c: Scalar) -> Scalar:
    if c == 1:
        return 1
    if c == HALF:
        return field.constants.power(field.constants.pi, HALF)
    return special(field, "gamma", c, positive=True)


def polygamma_value(field: Field, m: int, c: Scalar) -> Scalar:
    if m < 0:
        plain = not isinstance(c, Constant) and c < _LARGE
        if plain or (isinstance(c, Constant) and not c.flags and c.ball.real < _LARGE):
            return field.constants.log(gamma_value(field, c))
        return special(field, "loggamma", c)
    if m == 0:
        return _digamma_value(field, c)
    sign = (-1) ** (m + 1)
    if whole(c) == 1 or c == HALF:
        halved = 2 ** (m + 1) - 1 if c == HALF else 1
        return zeta_value(field, m + 1) * (sign * factorial(m) * halved)
    if m == 1 and c in (_QUARTER, 1 - _QUARTER):
        pi = field.constants.pi
        return pi * pi + catalan(field) * (8 if c == _QUARTER else -8)
    return special(field, "polygamma", m, c, positive=sign > 0)


def _digamma_value(field: Field, c: Scalar) -> Scalar:
    """By Gauss's theorem, where it needs no more than square roots and the logarithms of 2 and 3."""
    ring = field.constants
    if c == 1:
        return -eulergamma(field)
    if isinstance(c, Constant) or not 0 < c < 1:
        return special(field, "digamma", c)
    logs = {HALF: (2, 0), _THIRD: (0, 3 * HALF), _QUARTER: (3, 0), _SIXTH: (2, 3 * HALF)}
    if min(c, 1 - c) not in logs:
        return special(field, "digamma", c)
    twos, threes = logs[min(c, 1 - c)]
    cotangent = scalar(field.apply("cot", ring.pi * c))
    tail = ring.log(2) * twos + ring.log(3) * threes
    return -eulergamma(field) - ring.pi * cotangent * HALF - tail
