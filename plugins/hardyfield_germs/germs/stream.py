"""Memoised lazy sequences of terms, and their sums."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from heapq import heappop, heappush
from itertools import count, dropwhile
from typing import TYPE_CHECKING

from ..constants.scalars import Scalar
from .recipes import Term

if TYPE_CHECKING:
    from .germ import Value


class Stream:
    """The terms of `start()`, by increasing exponent. Coefficients may be zero."""

    __slots__ = ("_source", "_start", "known")

    def __init__(self, start: Callable[[], Iterator[Term]]) -> None:
        self._start = start
        self._source: Iterator[Term] | None = None
        self.known: list[Term] = []

    def get(self, index: int) -> Term | None:
        known = self.known
        while index >= len(known):
            # An error kills a generator, which would then look like the end of the series.
            source, self._source = self._source or self._restarted(), None
            term = next(source, None)
            self._source = source
            if term is None:
                return None
            known.append(term)
        return known[index]

    def _restarted(self) -> Iterator[Term]:
        return after(self._start(), self.known[-1][0]) if self.known else self._start()

    def __iter__(self) -> Iterator[Term]:
        index = 0
        while (term := self.get(index)) is not None:
            yield term
            index += 1


def after(terms: Iterator[Term], exponent: Scalar) -> Iterator[Term]:
    return dropwhile(lambda term: term[0] <= exponent, terms)


class Merger:
    """A sum of multiples of streams, to which more may be added while it is read."""

    def __init__(self, tick: Callable[[], None]) -> None:
        self._tick = tick
        self._order = count()
        self._heap: list[tuple[Scalar, int, Value, Stream | None, int, Scalar, Value]] = []
        self._waiting: list[tuple[Stream, int, Scalar, Value]] = []

    def add(self, stream: Stream | None, shift: Scalar = 0, factor: Value = 1) -> None:
        """Add factor · t^shift · stream, where no stream means 1."""
        if stream is None:
            heappush(self._heap, (shift, next(self._order), 1, None, 0, shift, factor))
        else:
            self._waiting.append((stream, 0, shift, factor))

    def peek(self) -> Scalar | None:
        """The next exponent, or None at the end."""
        while self._waiting:
            stream, index, shift, factor = self._waiting.pop()
            term = stream.get(index)
            if term is not None:
                entry = (term[0] + shift, next(self._order), term[1], stream, index, shift, factor)
                heappush(self._heap, entry)
        return self._heap[0][0] if self._heap else None

    def pop(self) -> Term | None:
        exponent = self.peek()
        if exponent is None:
            return None
        self._tick()
        heap = self._heap
        total: Value = 0
        while heap and (heap[0][0] == exponent or not exponent < heap[0][0]):
            _, _, coefficient, stream, index, shift, factor = heappop(heap)
            if coefficient:
                total += coefficient * factor
            if stream is not None:
                self._waiting.append((stream, index + 1, shift, factor))
        return exponent, total

    def __iter__(self) -> Iterator[Term]:
        return iter(self.pop, None)


def infinite_sum(
    summands: Iterator[tuple[Scalar, Stream | None, Scalar, Value]], tick: Callable[[], None]
) -> Iterator[Term]:
    """The sum of factor · t^shift · stream over (bound, stream, shift, factor).

    No exponent of a summand is below its bound, and the bounds increase to infinity.
    """
    merger = Merger(tick)
    for bound, stream, shift, factor in summands:
        while (exponent := merger.peek()) is not None and exponent < bound:
            if (term := merger.pop()) is not None:
                yield term
        # A zero at the bound shows progress, even if every summand is empty.
        merger.add(None, bound, 0)
        if factor:
            merger.add(stream and _from(stream, bound - shift), shift, factor)
    yield from merger


def _from(stream: Stream, exponent: Scalar) -> Stream:
    """The stream without the zeros that it may start with, below the exponent."""
    return Stream(lambda: dropwhile(lambda term: term[0] < exponent, stream))
