"""Lazy sparse series, with any real exponents.

Exponents are merged through a heap. exp, log and powers follow their first-order recurrences.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from heapq import heappop, heappush
from itertools import count

from hardyfield.plugin import (
    Binomial,
    Composite,
    Exponential,
    Field,
    Given,
    Logarithm,
    Merger,
    Product,
    Scalar,
    Series,
    Stream,
    Sum,
    Tail,
    Taylor,
    Term,
    Value,
    after,
    reciprocal,
)

from .maclaurin import maclaurin

Weight = Callable[[Scalar, Scalar], Scalar]


class Sparse:
    def __init__(self, field: Field) -> None:
        self.tick = field.tick
        self._streams: dict[Series, Stream] = {}

    def terms(self, series: Series, order: Scalar | None) -> Iterator[Term]:
        return iter(self.stream(series))

    def stream(self, series: Series) -> Stream:
        stream = self._streams.get(series)
        if stream is None:
            stream = self._streams[series] = Stream(lambda: self._start(series))
        return stream

    def _start(self, series: Series) -> Iterator[Term]:
        if isinstance(series, Sum):
            return self._sum(series)
        if isinstance(series, Product):
            return self._product(self.stream(series.left), self.stream(series.right))
        if isinstance(series, Tail):
            return after(iter(self.stream(series.series)), 0)
        if isinstance(series, Given):
            return series.terms()
        if isinstance(series, Taylor):
            return self._powers(series)
        if isinstance(series, Logarithm):
            return after(self._composite(series, lambda own, old: -old if old else own), 0)
        if isinstance(series, Exponential):
            return self._composite(series, lambda own, _: own)
        assert isinstance(series, Binomial)
        c = series.exponent
        if c == -1:
            return self._recurrence(series, None)
        return self._composite(series, lambda own, old: c * own - old)

    def _composite(self, series: Composite, weight: Weight) -> Iterator[Term]:
        # A recurrence divides by exponents, and irrational ones would clutter the coefficients.
        return self._recurrence(series, weight) if series.rational else self._powers(series)

    def _small(self, series: Composite) -> Stream:
        """The argument, without the zeros before it that another back end did not show."""
        small = self.stream(series.small)
        first = small.get(0)
        return small if first is None or first[0] > 0 else self.stream(Tail(series.small))

    def _sum(self, series: Sum) -> Iterator[Term]:
        if len(series.summands) == 1:
            ((shift, factor, inner),) = series.summands
            if inner is None:
                return iter([(shift, factor)])
            return ((n + shift, c * factor) for n, c in self.stream(inner))
        merger = Merger(self.tick)
        for shift, factor, inner in series.summands:
            merger.add(self.stream(inner) if inner else None, shift, factor)
        return iter(merger)

    def _product(self, left: Stream, right: Stream) -> Iterator[Term]:
        first = right.get(0)
        if first is None:
            return
        merger = Merger(self.tick)
        for exponent, c in left:
            start = exponent + first[0]
            while (next_exponent := merger.peek()) is not None and next_exponent < start:
                yield _popped(merger)
            merger.add(right if c else None, exponent if c else start, c)
            yield _popped(merger)
        yield from merger

    def _recurrence(self, series: Composite, weight: Weight | None) -> Iterator[Term]:
        """y with y₀ = 1 and n·yₙ = Σ weight(a, b)·δₐ·y_b over a + b = n; 1/(1 + δ) if no weight."""
        yield 0, 1
        small = self._small(series)
        order = count()
        heap: list[tuple[Scalar, int, Term, int, Term]] = []
        waiting: list[tuple[Term, int]] = [((0, 1), 0)]
        while True:
            self.tick()
            for old, index in waiting:
                own = small.get(index)
                if own is not None:
                    heappush(heap, (old[0] + own[0], next(order), old, index, own))
            if not heap:
                return
            waiting = []
            exponent = heap[0][0]
            total: Value = 0
            while heap and (heap[0][0] == exponent or not exponent < heap[0][0]):
                _, _, old, index, own = heappop(heap)
                waiting.append((old, index + 1))
                if own[1]:
                    total += (own[1] * weight(own[0], old[0]) if weight else own[1]) * old[1]
            if total:
                total = total * reciprocal(exponent) if weight else -total
                waiting.append(((exponent, total), 0))
            yield exponent, total

    def _powers(self, series: Composite) -> Iterator[Term]:
        coefficients = maclaurin(series)
        yield 0, next(coefficients)
        small = self._small(series)
        first = small.get(0)
        if first is None:
            return
        merger = Merger(self.tick)
        power = small
        for k in count(1):
            start = first[0] * k
            if k > 1:
                power = self._times(power, small)
            while (exponent := merger.peek()) is not None and exponent < start:
                yield _popped(merger)
            c = next(coefficients)
            merger.add(power if c else None, 0 if c else start, c)
            yield _popped(merger)

    def _times(self, left: Stream, right: Stream) -> Stream:
        return Stream(lambda: self._product(left, right))


def _popped(merger: Merger) -> Term:
    term = merger.pop()
    assert term is not None
    return term
