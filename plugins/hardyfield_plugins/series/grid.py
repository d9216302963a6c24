"""Where the terms of a recipe can lie: the exponents start + k·step of the frugal form.

The step is the gcd of all the distances between exponents that the recipe can produce, so
exp(t^1000000000) has no more coefficients than exp(t). A grid also tells where each operand's
coefficients fall on it, and from there on every exponent is a whole number k.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import gcd, lcm
from typing import NamedTuple

from flint import fmpq

from hardyfield import UnsupportedError
from hardyfield.plugin import (
    Binomial,
    Composite,
    Constant,
    Field,
    Product,
    Scalar,
    Series,
    Sum,
    Summand,
    Tail,
    Value,
    reciprocal,
)

from .recipes import operands


class Place(NamedTuple):
    """An operand, times `factor`, whose j-th coefficient falls on offset + j·spacing.

    No series means 1. What falls below 0 is dropped.
    """

    series: Series | None
    offset: int
    spacing: int
    factor: Value = 1

    def needed(self, length: int) -> int:
        """How many of the operand's coefficients fall below `length`."""
        return max(0, -((self.offset - length) // self.spacing))


class Beat(NamedTuple):
    """From `onset` on, the recipe can produce a term at least once in every `stride` steps."""

    onset: int
    stride: int


class Grid(NamedTuple):
    start: Scalar
    step: Scalar
    """0 if there is at most one coefficient."""
    length: int | None
    """The number of coefficients; None if there is no end to them."""
    places: Sequence[Place] = ()
    beats: Sequence[Beat] = ()
    """By increasing onset and decreasing stride; none if the series ends."""
    second: int = 1
    """No term lies between the start and this step."""

    def clipped(self, length: int) -> int:
        return length if self.length is None else min(length, self.length)


_EMPTY = Grid(0, 0, 0)
_CONSTANT = Grid(0, 0, 1)


class Grids:
    """The grids of one computation's recipes. None of them may hold a `Given` series."""

    def __init__(self, field: Field) -> None:
        self._field = field
        self._grids: dict[Series | None, Grid] = {None: _CONSTANT}

    def __getitem__(self, series: Series | None) -> Grid:
        grid = self._grids.get(series)
        if grid is None:
            self._field.tick()
            if isinstance(series, Sum):
                grid = self._sum([s for s in series.summands if self[s.series].length != 0])
            elif isinstance(series, Product):
                grid = self._product(operands(series))
            elif isinstance(series, Tail):
                grid = self._tail(series.series)
            else:
                assert isinstance(series, Composite)
                grid = self._composite(series)
            self._grids[series] = grid
        return grid

    def _sum(self, summands: Sequence[Summand]) -> Grid:
        if not summands:
            return _EMPTY
        starts = [s.shift + self[s.series].start for s in summands]
        start = min(starts)
        gaps = [other - start if other > start else 0 for other in starts]
        steps = [self[s.series].step for s in summands]
        step = self._gcd([*steps, *gaps])
        if isinstance(step, Constant) and not any(steps):
            # Any two exponents have a distance, but that of √2 and π is no step of theirs.
            self._ratio(start, step)
        places = [
            Place(s.series, self._steps_in(gap, step), self._spacing(s.series, step), s.factor)
            for s, gap in zip(summands, gaps, strict=True)
        ]
        ends = self._ends(places)
        length = None if ends is None else max(ends) + 1
        return Grid(start, step, length, places, self._beats(places), self._second(places))

    def _product(self, factors: Sequence[Series]) -> Grid:
        left, right = (self[factor] for factor in factors)
        if 0 in (left.length, right.length):
            return _EMPTY
        step = self._gcd([left.step, right.step])
        places = [Place(factor, 0, self._spacing(factor, step)) for factor in factors]
        ends = self._ends(places)
        length = None if ends is None else sum(ends) + 1
        start = left.start + right.start
        return Grid(start, step, length, places, self._beats(places), self._second(places))

    def _tail(self, series: Series) -> Grid:
        start, step, length, _, _, second = self[series]
        dropped = 0
        if start <= 0:
            dropped = max(second, int(self._ratio(-start, step).floor()) + 1) if step else 1
        if length is not None and length <= dropped:
            return _EMPTY
        places = [Place(series, -dropped, 1)]
        return Grid(
            start + step * dropped, step, length and length - dropped, places, self._beats(places)
        )

    def _composite(self, series: Composite) -> Grid:
        # The grid of a small series starts too early if its first terms cancel.
        small = series.small if self[series.small].start > 0 else Tail(series.small)
        inner = self[small]
        if inner.length == 0:
            return _CONSTANT
        step = self._gcd([inner.start, inner.step])
        places = [Place(small, self._steps_in(inner.start, step), self._spacing(small, step))]
        ends, degree = self._ends(places), _degree(series)
        second = places[0].offset
        if ends is not None and degree is not None:
            return Grid(0, step, ends[0] * degree + 1, places, (), second)
        return Grid(0, step, None, places, self._beats(places, [Beat(0, second)]), second)

    def _second(self, places: Sequence[Place]) -> int:
        later = [
            offset or self[series].second * spacing
            for series, offset, spacing, _ in places
            if offset or self[series].length != 1
        ]
        return min(later, default=1)

    def _ends(self, places: Sequence[Place]) -> list[int] | None:
        """Where the last coefficient of each operand falls, if they all have one."""
        ends = []
        for series, offset, spacing, _ in places:
            length = self[series].length
            if length is None:
                return None
            ends.append(offset + (length - 1) * spacing)
        return ends

    def _beats(self, places: Sequence[Place], own: Sequence[Beat] = ()) -> list[Beat]:
        inherited = [
            Beat(offset + onset * spacing, stride * spacing)
            for series, offset, spacing, _ in places
            for onset, stride in self[series].beats
        ]
        beats: list[Beat] = []
        for beat in sorted([*own, *inherited]):
            if not beats or beat.stride < beats[-1].stride:
                beats.append(beat)
        return beats

    def _gcd(self, distances: Iterable[Scalar]) -> Scalar:
        positive = [distance for distance in distances if distance]
        if not positive:
            return 0
        ratios = [self._ratio(distance, positive[0]) for distance in positive]
        top, bottom = gcd(*[int(q.p) for q in ratios]), lcm(*[int(q.q) for q in ratios])
        step = positive[0] * fmpq(top, bottom)
        return int(step.p) if isinstance(step, fmpq) and step.q == 1 else step

    def _spacing(self, series: Series | None, step: Scalar) -> int:
        return self._steps_in(self[series].step, step) or 1

    def _steps_in(self, distance: Scalar, step: Scalar) -> int:
        return int(self._ratio(distance, step).p) if distance else 0

    def _ratio(self, a: Scalar, b: Scalar) -> fmpq:
        ratio = 1 if a == b else a * reciprocal(b)
        if isinstance(ratio, Constant):
            describe = self._field.describe
            raise UnsupportedError(
                f"the dense series back end needs exponents with a common step, and {describe(a)} "
                f"and {describe(b)} have none; the back ends sparse and auto take any exponents"
            )
        return fmpq(ratio)


def _degree(series: Composite) -> int | None:
    """The degree of the function, if it is a polynomial."""
    if not isinstance(series, Binomial) or isinstance(series.exponent, Constant):
        return None
    exponent = fmpq(series.exponent)
    return int(exponent.p) if exponent.q == 1 and exponent >= 0 else None
