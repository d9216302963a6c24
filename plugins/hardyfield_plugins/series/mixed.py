"""Long series for `auto`: each part of a recipe is dense if that pays, and sparse otherwise.

Dense pays where merging takes quadratic time, and the first terms fill a fair share of the grid.
If the dense form then refuses or stalls, the sparse one goes on from the same exponent.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from hardyfield import TooLargeError, UndecidedError, UnsupportedError
from hardyfield.plugin import Field, Scalar, Series, Stream, Term, after

from .dense import Dense
from .sparse import Sparse

# A series with more grid points than this for each of its first terms stays sparse.
_THINNEST = 16
# After so many zeros in a row, a gap may lie ahead that only the sparse form can skip.
_MOST_ZEROS = 16
_NEAR = 4_096


class Mixed(Sparse):
    """Takes the first `short` terms of every series from `sparse`, which has most of them."""

    def __init__(self, field: Field, sparse: Sparse, short: int) -> None:
        super().__init__(field)
        self._field = field
        self._sparse = sparse
        self._short = short
        self._dense = Dense(field)
        self._depth: Scalar | None = None
        """How far the series that is being read is wanted beyond its first exponent."""

    def later_terms(self, series: Series, order: Scalar | None) -> Iterator[Term]:
        """The terms after the first `short`."""
        self._depth = None if order is None else order - self._sparse.stream(series).known[0][0]
        return islice(self.stream(series), self._short, None)

    def stream(self, series: Series) -> Stream:
        if self._dense.forms[series].quadratic:
            return super().stream(series)
        return self._sparse.stream(series)

    def _start(self, series: Series) -> Iterator[Term]:
        stream = self._sparse.stream(series)
        yield from islice(stream, self._short)
        if len(stream.known) < self._short:
            return
        first, reached = stream.known[0][0], stream.known[self._short - 1][0]
        with suppress(TooLargeError, UndecidedError, UnsupportedError):
            if self._fills_its_grid(series, reached):
                order = None if self._depth is None else first + self._depth
                zeros = 0
                for term in after(self._dense.terms(series, order), reached):
                    reached, c = term
                    yield term
                    zeros = 0 if c else zeros + 1
                    if zeros >= _MOST_ZEROS and not self._ends_soon(series, reached, order):
                        break
                else:
                    return
        yield from after(super()._start(series), reached)

    def _ends_soon(self, series: Series, reached: Scalar, order: Scalar | None) -> bool:
        """Whether the order that is wanted lies so near that no gap is worth skipping."""
        if order is None:
            return False
        return 0 <= order - reached <= self._dense.grids[series].step * _NEAR

    def _fills_its_grid(self, series: Series, reached: Scalar) -> bool:
        # Laying out a grid compares exponents, and could split a region that needs no splitting.
        if self._dense.forms[series].given or (
            self._field.region.parametric and not series.rational
        ):
            return False
        grid = self._dense.grids[series]
        return reached - grid.start <= grid.step * (self._short * _THINNEST)
