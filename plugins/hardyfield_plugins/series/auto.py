"""Sparse while a series is short, which is all that a limit needs; dense where it grows long."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from hardyfield.plugin import Field, Scalar, Series, Term

from .sparse import Sparse

if TYPE_CHECKING:
    from .mixed import Mixed

# Up to so many terms, merging them beats planning blocks.
_SHORT = 24
# So many are enough to judge a series that is known to be wanted beyond that.
_SAMPLE = 8


class Auto:
    def __init__(self, field: Field) -> None:
        self._field = field
        self._sparse = Sparse(field)
        self._mixed: dict[int, Mixed] = {}

    def terms(self, series: Series, order: Scalar | None) -> Iterator[Term]:
        stream = self._sparse.stream(series)
        short = _SAMPLE if isinstance(order, int) and order >= _SHORT else _SHORT
        for index in range(short):
            term = stream.get(index)
            if term is None:
                return
            yield term
        if short not in self._mixed:
            from .mixed import Mixed

            self._mixed[short] = Mixed(self._field, self._sparse, short)
        yield from self._mixed[short].later_terms(series, order)
