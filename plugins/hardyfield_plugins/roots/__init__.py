"""Root finders."""

from __future__ import annotations

from collections.abc import Callable

from hardyfield.plugin import Field, RootFinder, hookimpl


def _lifting(field: Field) -> RootFinder:
    from .lifting import Lifting

    return Lifting(field)


def _polygon(field: Field) -> RootFinder:
    from .polygon import Polygon

    return Polygon(field)


@hookimpl
def hardyfield_root_finders() -> dict[str, Callable[[Field], RootFinder]]:
    return {"lifting": _lifting, "polygon": _polygon}
