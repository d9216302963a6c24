"""Frugal dense series: a dominant exponent, a step, and a coefficient for every step.

This is section 4 of Stoutemyer's *Series misdemeanors*, made lazy. Coefficients come from FLINT in
ever longer blocks, or one at a time from recurrences where they do not suit it. Either way the
operands are dense series in their own right, so each part of a recipe takes the best way it can.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count, islice, repeat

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
    Stream,
    Sum,
    Term,
    Value,
    reciprocal,
)

from . import recurrences
from .blocks import Blocks, demand
from .combinations import coefficient
from .grid import Grid, Grids, Place
from .maclaurin import at_multiple
from .recipes import Forms
from .sparse import Sparse
from .summation import added

_FIRST_BLOCK = 8
# On the way to a known order each block is so many times the last, whose cost is then negligible.
_LEAP = 8
# Coefficients past the order, among which the field will look for the remainder.
_MARGIN = 6
# Summands whose terms lie more steps apart than this are not padded with zeros to be added.
_GAP = 256


class Dense(Sparse):
    """Merges by exponent only sums with wide gaps, and what is built on a `Given` series."""

    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self.forms = Forms()
        self.grids = Grids(field)
        self._max_size = field.config.max_size
        self._blocks = Blocks(field, self.grids)
        self._expected: dict[Series, int] = {}
        self._rows: dict[Series, Stream] = {}

    def terms(self, series: Series, order: Scalar | None) -> Iterator[Term]:
        if order is not None and not self.forms[series].given:
            start, step, *_ = self.grids[series]
            steps = _roughly((order - start) * reciprocal(step)) if step else 0
            demand(self.grids, series, min(steps + 1 + _MARGIN, self._max_size), self._expected)
        return super().terms(series, order)

    def _start(self, series: Series) -> Iterator[Term]:
        if self.forms[series].given:
            return super()._start(series)
        grid = self.grids[series]
        if isinstance(series, Sum) and any(max(p.offset, p.spacing) > _GAP for p in grid.places):
            return super()._start(series)
        return self._terms(series, grid)

    def _terms(self, series: Series, grid: Grid) -> Iterator[Term]:
        """Zeros are shown only as often as the recipe could have produced a term."""
        shown = 0
        for k, c in enumerate(self._coefficients(series)):
            if c or any(k >= max(onset, shown + stride) for onset, stride in grid.beats):
                shown = k
                yield grid.start + grid.step * k, c

    def _coefficients(self, series: Series) -> Iterator[Value]:
        row = self._rows.get(series)
        if row is None:
            row = self._rows[series] = Stream(lambda: enumerate(self._computed(series)))
        for k, c in row:
            self.tick()
            if k == self._max_size:
                raise UnsupportedError(
                    f"the dense series back end needs more than {k} coefficients here, which is "
                    "the setting max_size; the back ends sparse and auto skip gaps"
                )
            yield c

    def _computed(self, series: Series) -> Iterator[Value]:
        grid, done = self.grids[series], 0
        while done != grid.length:
            length = grid.clipped(self._next_length(series, done))
            block = self._blocks.first(series, length)
            if block is None:
                yield from islice(
                    self._one_by_one(series, grid), done, grid.clipped(self._max_size + 1)
                )
                return
            yield from (coefficient(block, k) for k in range(done, length))
            done = length

    def _next_length(self, series: Series, done: int) -> int:
        length = self._expected.get(series, 0)
        if length <= done:
            return max(min(2 * done, self._max_size + 1), done + 1, _FIRST_BLOCK)
        while length // _LEAP >= max(2 * done, _FIRST_BLOCK):
            length //= _LEAP
        return length

    def _one_by_one(self, series: Series, grid: Grid) -> Iterator[Value]:
        rows = [self._placed(place) for place in grid.places]
        if isinstance(series, Product):
            if (divisor := self._divisor(grid.places[1])) is not None:
                return recurrences.quotient(rows[0], self._placed(divisor), self.tick)
            return recurrences.product(rows[0], rows[1], self.tick)
        if not isinstance(series, Composite):
            return (added([c for c in column if c]) for column in zip(*rows, strict=True))
        small = islice(rows[0], 1, None) if rows else repeat(0)
        if rows and not self.grids[grid.places[0].series].step:
            return at_multiple(series, next(small))
        return recurrences.composite(series, small, self.tick)

    def _divisor(self, place: Place) -> Place | None:
        """Where the coefficients of u fall, if the factor at this place is 1/(1 + u)."""
        if not isinstance(place.series, Binomial) or place.series.exponent != -1:
            return None
        for inner in self.grids[place.series].places:
            scale = place.spacing
            return Place(inner.series, inner.offset * scale, inner.spacing * scale)
        return None

    def _placed(self, place: Place) -> Iterator[Value]:
        """The operand's coefficients on its user's grid, with zeros between and after them."""
        series, offset, spacing, factor = place
        row = iter([1]) if series is None else self._coefficients(series)
        for k in count(min(0, offset)):
            c = next(row, 0) if k >= offset and (k - offset) % spacing == 0 else 0
            if k >= 0:
                yield c and c * factor


def _roughly(c: Scalar) -> int:
    """About the whole part of c, or 0 if that is not known: it only guides the block lengths."""
    if not isinstance(c, Constant):
        return int(fmpq(c).floor())
    whole = None if c.flags or not abs(c.ball) < 2**60 else c.ball.real.mid().floor().unique_fmpz()
    return int(whole or 0)
