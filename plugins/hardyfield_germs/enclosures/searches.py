"""Subdivisions of a ray: for the maximum of |f|, and for how far back a sign holds.

Values at single points only say when to stop. What is claimed rests on enclosures of whole cells.
"""

from __future__ import annotations

from collections.abc import Callable, Collection
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from flint import arb

from hardyfield.syntax.balls import precision

from .intervals import ZERO, Interval, binary_size
from .rays import Ray, middle

_INFINITE = arb.pos_inf()
# Cells are cut no finer than 2 to the minus these, relative to their place.
_SUSPECT, _FINEST = 40, 400


class Maximum(NamedTuple):
    """The supremum of |f| lies between these. `upper` may be infinite."""

    lower: arb
    upper: arb


def fineness(low: arb, high: arb | None) -> int:
    """About -log2 of the width of a cell, relative to its place or, if it holds 0, to 2^-60."""
    if high is None:
        return 0
    with precision(32):
        place = arb((1, -60)) if low <= 0 <= high else max(abs(low).mid(), abs(high).mid())
        return binary_size(place) - binary_size((high - low).mid())


def maximum(
    ray: Ray,
    low: arb,
    high: arb | None,
    budget: int,
    slack: float,
    suspect: Callable[[arb, arb], None],
    lower: arb = ZERO,
) -> Maximum:
    """Branch and bound, to within the factor `slack`, from a known `lower` bound.

    `suspect` is shown small cells that have no enclosure, and may raise.
    """
    order, shown = count(), 0
    cells: list[tuple[arb, int, arb, arb | None]] = []

    def note(found: Interval | None) -> None:
        nonlocal lower
        lower = max(lower, found.absolute().low) if found else lower

    def add(a: arb, b: arb | None) -> None:
        upper = _INFINITE
        for found in ray.enclosures(a, b):
            note(found)
            upper = min(upper, found.absolute().high)
            if upper <= lower * slack:
                break
        heappush(cells, (upper.neg(exact=True), -next(order), a, b))

    note(ray.at(low))
    if high is not None:
        note(ray.at(high))
    elif ray.model:
        note(ray.at(ray.model.start * 2**40))
    add(low, high)
    for _ in range(budget):
        if -cells[0][0] <= lower * slack:
            break
        size, _, a, b = heappop(cells)
        if b is not None and (fine := fineness(a, b)) >= _SUSPECT:
            if not size.is_finite() and fine // _SUSPECT != shown:
                shown = fine // _SUSPECT
                suspect(a, b)
            if fine > _FINEST:
                return Maximum(lower, size.neg(exact=True))
        cut = middle(a, b)
        note(ray.at(cut))
        add(a, cut)
        add(cut, b)
    return Maximum(lower, cells[0][0].neg(exact=True))


class Reach(NamedTuple):
    """The sign is proved from `start` on; None if nowhere. The search ended for a `reason`."""

    start: arb | None
    reason: str
    """`done` at the low end; `crossed` just before `start`; `stuck` there; or `tired`."""
    cell: tuple[arb, arb] | None = None
    """Where it crossed or got stuck."""


def signs_in(found: Interval) -> set[int]:
    held = {-1: found.low < 0, 0: found.low <= 0 <= found.high, 1: found.high > 0}
    return {sign for sign, holds in held.items() if holds}


def reach(
    ray: Ray, low: arb, high: arb | None, signs: Collection[int], budget: int, fine: int = 9
) -> Reach:
    """Covers the cell from the right, until the sign fails within 2^-`fine` of what is covered.

    Until a cell has an enclosure, the function may be undefined on it, which is the sign None.
    """
    start, cells, allowed = None, [(low, high)], set(signs)
    for _ in range(budget):
        a, b = cells.pop()
        possible: set[int | None] = {-1, 0, 1, None}
        for found in ray.enclosures(a, b):
            possible &= signs_in(found)
            if possible <= allowed or not possible & allowed:
                break
        if possible <= allowed:
            start = a
            if not cells:
                return Reach(start, "done")
            continue
        if start is None and not possible & allowed:
            return Reach(None, "crossed", None if b is None else (a, b))
        if b is not None and (own := fineness(a, b)) >= fine:
            value = ray.at(a)
            if value and not signs_in(value) & allowed:
                return Reach(start, "crossed", (a, b))
            if value is None or own > 2 * _SUSPECT or not value.sign:
                return Reach(start, "stuck", (a, b))
        cut = middle(a, b)
        cells += [(a, cut), (cut, b)]
    return Reach(start, "tired")
