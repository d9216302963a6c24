"""Intervals by their two ends. Unlike a ball, [10^-30, 10^30] keeps its sign."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from flint import arb

from hardyfield.syntax.balls import precision

ZERO, ONE = arb(0), arb(1)
_LARGEST_EXPONENT = arb(2) ** 120


class Irregular(Exception):
    """No enclosure was found: the cell is too wide, or the function is singular on it."""


class Interval(NamedTuple):
    """Its ends are exact and finite."""

    low: arb
    high: arb

    @property
    def ball(self) -> arb:
        return self.low.union(self.high)

    @property
    def sign(self) -> int:
        """The sign of all its points, or 0."""
        return 1 if self.low > 0 else -1 if self.high < 0 else 0

    def plus(self, other: Interval) -> Interval:
        return Interval((self.low + other.low).lower(), (self.high + other.high).upper())

    def times(self, other: Interval) -> Interval:
        if self.low >= 0 and other.low >= 0:
            return Interval((self.low * other.low).lower(), (self.high * other.high).upper())
        return hull(*[a * b for a in self for b in other])

    def absolute(self) -> Interval:
        if self.low >= 0:
            return self
        far = max(-self.low, self.high, key=arb.upper).upper()
        return Interval((-self.high).lower() if self.high < 0 else ZERO, far)

    def through(self, monotonic: Callable[[arb], arb]) -> Interval:
        if self.low is self.high:
            return hull(monotonic(self.low))
        return hull(monotonic(self.low), monotonic(self.high))

    def exp(self) -> Interval:
        if self.low < -_LARGEST_EXPONENT:
            return Interval(ZERO, hull(max(self.high, -_LARGEST_EXPONENT).exp()).high)
        return self.through(arb.exp)


def finite(ball: arb) -> arb:
    if not ball.is_finite():
        raise Irregular
    return ball


def hull(*balls: arb) -> Interval:
    return Interval(min([finite(b).lower() for b in balls]), max([b.upper() for b in balls]))


def binary_size(number: arb) -> int:
    """About log2 of the absolute value of an exact number, and 0 for 0."""
    mantissa, exponent = number.man_exp()
    return int(mantissa.bit_length() + exponent)


def bits_for(low: arb, high: arb | None) -> int:
    """A precision that resolves the cell, and the exponentials of its points."""
    far = low if high is None else high
    bits = 96 + min(2 * max(abs(binary_size(low)), abs(binary_size(far))), 640)
    with precision(32):
        width = (far - low).mid()
    return bits if width.is_zero() else bits + 2 * max(binary_size(far) - binary_size(width), 0)


def beyond(point: arb) -> arb:
    """Where to cut [point, ∞). The steps grow, so that 10^(10^9) is a few dozen away."""
    size = binary_size(point) if point >= 1 else 0
    return arb((1, size + 1 if size < 9 else 2 * size))
