"""Newton's iteration for a simple root, one term at a time.

Scale the unknown so that the root is w = ρ + o(1), and keep Horner's partial sums
S_j = a_j + w·S_j+1 as series in t. Their terms come by increasing exponent, each from terms that
are known. The next term of S_0, divided by -S_0'(ρ), is the next term of the root. So m terms cost
about degree·m² products.
"""

from __future__ import annotations

from collections.abc import Iterator
from heapq import heappop, heappush
from itertools import count
from typing import TYPE_CHECKING

from ..constants.scalars import Scalar
from ..germs.germ import Germ, Value, term, total
from ..germs.recipes import Term
from ..germs.stream import after
from .formal import Coefficients
from .polygon import Edge, edges
from .root_generators import repeated_divisor
from .univariate import shifted

if TYPE_CHECKING:
    from ..germs.field import Field

# After so many zeros more than there are terms, the residual is worked out exactly.
_PATIENCE = 6


def lifted(field: Field, p: Coefficients, edge: Edge, root: Value) -> Iterator[Term]:
    """The terms in t of the root of `p` that starts with a simple root of the edge's polynomial.

    Some coefficients are 0. The terms end if their sum is the root.
    """
    while True:
        yield edge.exponent, root
        found, zeros = [root * edge.scale], 0
        for gain, c in _Iteration(field, p, edge, root):
            yield edge.exponent + gain, c
            zeros = 0 if c else zeros + 1
            if c:
                found.append(c * edge.level.power(-edge.exponent - gain))
            elif zeros > _PATIENCE + len(found):
                break
        else:
            return
        # The residual is zero, or its first term shows how far off the root's next term is.
        p = shifted(field, p, total(field, found))
        remaining = edges(field, p[:2], edge.level)
        if not remaining:
            return
        (edge,) = remaining
        root = -edge.polynomial[0] * _reciprocal(field, edge.polynomial[1])


def _reciprocal(field: Field, value: Value) -> Value:
    first = field.leading(value)
    assert first is not None
    c, monomial = first
    inverse = term(field, monomial**-1, repeated_divisor(c))
    if inverse * term(field, monomial, c) == 1:
        return field.power(value, -1)
    return inverse * field.unit_power((value - term(field, monomial, c)) * inverse, -1)


class _Iteration:
    """The terms of w after ρ. All the exponents in it are positive."""

    def __init__(self, field: Field, p: Coefficients, edge: Edge, root: Value) -> None:
        self.field, self.root = field, root
        self._order = count()
        # An entry is a term of a_j, or a term of w times the term of S_j+1 at some place.
        self._heap: list[tuple[Scalar, int, int, Term, int | None]] = []
        self._sums: list[list[Term]] = [[] for _ in p]
        self._idle: list[list[Term]] = [[] for _ in p]
        self._rows = [self._row(c, edge, degree) for degree, c in enumerate(p)]
        # S_j at t = 0, and its derivative by w.
        self._values: list[Value] = [0] * (len(p) + 1)
        self._slopes: list[Value] = [0] * (len(p) + 1)
        for j in reversed(range(edge.start + len(edge.polynomial))):
            self._slopes[j] = self._slopes[j + 1] * root + self._values[j + 1]
            if j > edge.start:
                self._values[j] = self._values[j + 1] * root + edge.polynomial[j - edge.start]

    def _row(self, c: Value, edge: Edge, degree: int) -> Iterator[Term]:
        terms: Iterator[Term] = iter([(0, c)] if c else [])
        if isinstance(c, Germ) and c.level is edge.level:
            terms = self.field.expansion(c, lenient=True).steps()
        shift = edge.exponent * degree - edge.height
        return after(((exponent + shift, c) for exponent, c in terms), 0)

    def _read(self, j: int) -> None:
        own = next(self._rows[j], None)
        if own is not None:
            heappush(self._heap, (own[0], next(self._order), j, own, None))

    def _meet(self, j: int, own: Term, place: int) -> None:
        if place < len(self._sums[j + 1]):
            exponent = own[0] + self._sums[j + 1][place][0]
            heappush(self._heap, (exponent, next(self._order), j, own, place))
        else:
            self._idle[j + 1].append(own)

    def __iter__(self) -> Iterator[Term]:
        field, heap, degree = self.field, self._heap, len(self._rows) - 1
        step = -_reciprocal(field, self._slopes[0])
        read = list(range(degree + 1))
        while True:
            for j in read:
                self._read(j)
            if not heap:
                return
            exponent, read = heap[0][0], []
            pieces: list[list[Value]] = [[] for _ in self._rows]
            while heap and (heap[0][0] == exponent or not exponent < heap[0][0]):
                field.tick()
                _, _, j, own, place = heappop(heap)
                if place is None:
                    pieces[j].append(own[1])
                    read.append(j)
                else:
                    pieces[j].append(own[1] * self._sums[j + 1][place][1])
                    self._meet(j, own, place + 1)
            sums = [total(field, row) if row else 0 for row in pieces]
            for j in reversed(range(degree)):
                if sums[j + 1]:
                    sums[j] += sums[j + 1] * self.root
            c = 0 if field.is_zero_everywhere(sums[0]) else sums[0] * step
            yield exponent, c
            self._record(exponent, c, sums)

    def _record(self, exponent: Scalar, c: Value, sums: list[Value]) -> None:
        for j in range(1, len(sums)):
            self.field.tick()
            if value := sums[j] + c * self._slopes[j]:
                self._sums[j].append((exponent, value))
                waiting, self._idle[j] = self._idle[j], []
                for own in waiting:
                    self._meet(j - 1, own, len(self._sums[j]) - 1)
            if c:
                self._meet(j - 1, (exponent, c), 0)
