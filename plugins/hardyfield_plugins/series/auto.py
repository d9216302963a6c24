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


class Auto:
    def __init__(self, field: Field) -> None:
        self._field = field
        self._sparse = Sparse(field)
        self._mixed: Mixed | None = None

    def terms(self, series: Series, order: Scalar | None) -> Iterator[Term]:
        stream = self._sparse.stream(series)
        for index in range(_SHORT):
            term = stream.get(index)
            if term is None:
                return
            yield term
        if self._mixed is None:
            from .mixed import Mixed

            self._mixed = Mixed(self._field, self._sparse, _SHORT)
        yield from self._mixed.later_terms(series, order)
