"""The first coefficients of a recipe, all at once, in FLINT's polynomial arithmetic."""

from __future__ import annotations

from itertools import islice

from flint import fmpq

from hardyfield.plugin import (
    PARAMETRIC,
    Binomial,
    Composite,
    Constant,
    Exponential,
    Field,
    Logarithm,
    Product,
    Series,
    Taylor,
    value_flags,
)

from .combinations import (
    ONE,
    Combination,
    Combinations,
    TooWide,
    coefficient,
    inflated,
    shifted,
    total,
    truncated,
    valuation,
)
from .grid import Grids, Place
from .maclaurin import at_multiple, maclaurin
from .newton import Newton

_CIRCULAR = {"sin": Newton.sin, "cos": Newton.cos, "tan": Newton.tan, "atan": Newton.atan}


def demand(grids: Grids, series: Series, length: int, lengths: dict[Series, int]) -> None:
    """Raise `lengths` to what each part of a recipe must supply for `length` coefficients."""
    grid = grids[series]
    length = grid.clipped(length)
    if length > lengths.get(series, 0):
        lengths[series] = length
        for place in grid.places:
            if place.series is not None:
                demand(grids, place.series, place.needed(length), lengths)


class Blocks:
    """Keeps the longest block of each recipe. What lies beyond a block's length means nothing."""

    def __init__(self, field: Field, grids: Grids) -> None:
        self._grids = grids
        self._ring = Combinations(field)
        self._known: dict[Series, tuple[int, Combination]] = {}
        self._too_wide: set[Series] = set()

    def first(self, series: Series, length: int) -> Combination | None:
        """The first `length` coefficients, or None if they do not suit polynomial arithmetic."""
        # A shared part is computed once, to the greatest length that any of its users needs.
        lengths: dict[Series, int] = {}
        demand(self._grids, series, length, lengths)
        if not self._too_wide.isdisjoint(lengths):
            return None
        try:
            return self._block(series, lengths)
        except TooWide:
            return None

    def _block(self, series: Series, lengths: dict[Series, int]) -> Combination:
        length = lengths.get(series, 0)
        known, block = self._known.get(series, (0, {}))
        if known < length:
            places = self._grids[series].places
            operands = [self._placed(place, length, lengths) for place in places]
            try:
                block = self._combined(series, operands, length)
            except TooWide:
                self._too_wide.add(series)
                raise
            self._known[series] = length, block
        return block

    def _placed(self, place: Place, length: int, lengths: dict[Series, int]) -> Combination:
        needed = place.needed(length)
        if not needed:
            return {}
        block = ONE if place.series is None else self._block(place.series, lengths)
        return shifted(inflated(truncated(block, needed), place.spacing), place.offset)

    def _combined(self, series: Series, operands: list[Combination], length: int) -> Combination:
        ring = self._ring
        if isinstance(series, Product):
            return ring.product(operands[0], operands[1], length)
        if isinstance(series, Composite):
            return self._composite(series, operands[0] if operands else {}, length)
        factors = [place.factor for place in self._grids[series].places]
        summands = list(map(ring.multiple, factors, operands))
        denominators = [p.denom().bit_length() for u in summands for p in u.values()]
        ring.require_room(length * max(denominators, default=0))
        return total(*summands)

    def _composite(self, series: Composite, u: Combination, length: int) -> Combination:
        ring, newton = self._ring, Newton(self._ring, length)
        if not u:
            return ring.multiple(next(maclaurin(series)), ONE)
        exponent = series.exponent if isinstance(series, Binomial) else 0
        if any(value_flags(c) & PARAMETRIC for c in (exponent, *u)):
            # The recurrences keep such coefficients in FLINT's multivariate polynomials.
            raise TooWide
        closed = ring.is_closed(u)
        if isinstance(series, Binomial) and isinstance(series.exponent, Constant):
            if not closed:
                raise TooWide
            log = ring.multiple(series.exponent, newton.log(u))
            return self._composite(Exponential(series.small), log, length)
        least = valuation(u)
        powers = (length - 1) // least + 1
        if all(p.degree() == least for p in u.values()):
            coefficients = at_multiple(series, coefficient(u, least))
            return inflated(ring.from_coefficients(islice(coefficients, powers)), least)
        if closed and (block := _elementary(newton, series, u)) is not None:
            return block
        if not closed and len(u) > 1:
            raise TooWide
        outer = ring.from_coefficients(islice(maclaurin(series), powers))
        known = [coefficient(outer, k) for k in range(powers)]
        return newton.composed(known, u) if closed else newton.power_sum(known, u)


def _elementary(newton: Newton, series: Composite, u: Combination) -> Combination | None:
    if isinstance(series, Exponential):
        return newton.exp(u)
    if isinstance(series, Logarithm):
        return newton.log(u)
    if isinstance(series, Binomial):
        assert not isinstance(series.exponent, Constant)
        return newton.power(u, fmpq(series.exponent))
    assert isinstance(series, Taylor)
    return _CIRCULAR[series.name](newton, u) if series.name in _CIRCULAR else None
