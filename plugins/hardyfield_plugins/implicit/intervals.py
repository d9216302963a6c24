"""Intervals whose ends are germs, and truncated power series with such coefficients."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from hardyfield.errors import UndecidedError
from hardyfield_germs.germs.germ import Value
from hardyfield_germs.parameters.region import WouldSplit

from .margins import Margins, ceiling


class Interval(NamedTuple):
    low: Value
    high: Value


Jet = list[Interval]
"""Intervals around a function's Taylor coefficients, wherever in a box they are taken."""

ZERO = Interval(0, 0)


def point(value: Value) -> Interval:
    return Interval(value, value)


def add(*intervals: Interval) -> Interval:
    return Interval(sum(i.low for i in intervals), sum(i.high for i in intervals))


class Arithmetic:
    """It splits no region: ends that waves or parameters leave in no order are moved outwards."""

    def __init__(self, margins: Margins) -> None:
        self.margins, self.field = margins, margins.field

    def sign(self, value: Value) -> int | None:
        with suppress(WouldSplit, UndecidedError), self.field.region.unsplit():
            return self.field.sign(value)
        return None

    def bound(self, value: Value) -> Value:
        """A germ that is at least the absolute value."""
        return ceiling(self.field, value) * self.margins.large

    def hull(self, *values: Value) -> Interval:
        low = high = values[0]
        for value in values[1:]:
            below = self.sign(value - low)
            above = below if low is high else -1 if below == -1 else self.sign(value - high)
            low = low - self.bound(value - low) if below is None else value if below < 0 else low
            if above is None:
                high += self.bound(value - high)
            elif above > 0:
                high = value
        return Interval(low, high)

    def avoids_zero(self, interval: Interval) -> bool:
        low, high = map(self.field.leading, interval)
        if low is None or high is None:
            return False
        try:
            return self.field.sign(low[0] * high[0]) > 0
        except UndecidedError:
            return False

    def times(self, a: Interval, b: Interval) -> Interval:
        if ZERO in (a, b):
            return ZERO
        return self.hull(*[p * q for p in dict.fromkeys(a) for q in dict.fromkeys(b)])

    def product(self, f: Jet, g: Jet) -> Jet:
        return [add(*[self.times(f[j], g[k - j]) for j in range(k + 1)]) for k in range(len(f))]

    def composed(self, outer: Sequence[Interval], inner: Jet) -> Jet:
        """The chain rule, where `outer` holds on the whole range of the inner function."""
        result = [outer[0]] + [ZERO] * (len(inner) - 1)
        power = step = [ZERO, *inner[1:]]
        for c in outer[1:]:
            result = [add(old, self.times(c, new)) for old, new in zip(result, power, strict=True)]
            power = self.product(power, step)
        return result
