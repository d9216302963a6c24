"""Series back ends. The dense one is imported only when a series needs it."""

from __future__ import annotations

from collections.abc import Callable

from hardyfield.plugin import Field, SeriesBackend, hookimpl

from .auto import Auto
from .sparse import Sparse


def _dense(field: Field) -> SeriesBackend:
    from .dense import Dense

    return Dense(field)


@hookimpl
def hardyfield_series_backends() -> dict[str, Callable[[Field], SeriesBackend]]:
    return {"auto": Auto, "dense": _dense, "sparse": Sparse}
