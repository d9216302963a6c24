"""Series back ends."""

from __future__ import annotations

from collections.abc import Callable

from hardyfield.plugin import Field, SeriesBackend, hookimpl

from .sparse import Sparse


@hookimpl
def hardyfield_series_backends() -> dict[str, Callable[[Field], SeriesBackend]]:
    return {"sparse": Sparse, "auto": Sparse}
