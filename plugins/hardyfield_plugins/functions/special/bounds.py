"""Germs below and above a special function's values between two real germs."""

from __future__ import annotations

from collections.abc import Callable

from flint import fmpq

from hardyfield import UnsupportedError
from hardyfield.plugin import HALF, Field, Rational, Value

Bounds = tuple[Value, Value]
Rule = Callable[[Field, Value, Value], Bounds]

# The minimum of gamma on the positive axis is at 1.4616...
_PAST_MINIMUM = fmpq(3, 2)


def _monotone(name: str, beyond: Rational | None = None, rising: bool = True) -> Rule:
    """The bounds of a function that is monotone everywhere, or to the right of `beyond`."""

    def bounds(field: Field, low: Value, high: Value) -> Bounds:
        if beyond is not None and field.sign(low - beyond) <= 0:
            raise UnsupportedError(f"{name} has bounds to the right of {beyond} only")
        ends = field.apply(name, low), field.apply(name, high)
        return ends if rising else (ends[1], ends[0])

    return bounds


def ei(field: Field, low: Value, high: Value) -> Bounds:
    rule = _monotone("Ei", rising=False) if field.sign(high) < 0 else _monotone("Ei", 0)
    return rule(field, low, high)


def _around(field: Field, centre: Value, distance: Value) -> Bounds:
    """Integration by parts bounds the tail of Si or Ci by 2/distance."""
    radius = field.divide(2, distance)
    return centre - radius, centre + radius


def si(field: Field, low: Value, high: Value) -> Bounds:
    quarter_turn = field.constants.pi * HALF
    if field.sign(low - 1) > 0:
        return _around(field, quarter_turn, low)
    if field.sign(high + 1) < 0:
        return _around(field, -quarter_turn, -high)
    return field.apply("Max", field.apply("Min", low, 0), -2), field.apply(
        "Min", field.apply("Max", high, 0), 2
    )


def ci(field: Field, low: Value, high: Value) -> Bounds:
    if field.sign(low) > 0 and field.sign(high - 1) > 0:
        return _around(field, 0, low)
    return _monotone("Ci", 0)(field, low, high)


gamma = _monotone("gamma", _PAST_MINIMUM)
loggamma = _monotone("loggamma", _PAST_MINIMUM)
factorial = _monotone("factorial", _PAST_MINIMUM - 1)
digamma = _monotone("digamma", 0)
trigamma = _monotone("trigamma", 0, rising=False)
harmonic = _monotone("harmonic", -1)
erf = _monotone("erf")
erfc = _monotone("erfc", rising=False)
erfi = _monotone("erfi")
li = _monotone("li", 1)
shi = _monotone("Shi")
chi = _monotone("Chi", 0)
zeta = _monotone("zeta", 1, rising=False)
lambertw = _monotone("LambertW")
