"""Zero oracles. Each is imported when it is first needed."""

from __future__ import annotations

from collections.abc import Callable

from hardyfield.plugin import Field, ZeroOracle, hookimpl


def _richardson(field: Field) -> ZeroOracle:
    from .richardson.oracle import Richardson

    return Richardson(field)


@hookimpl
def hardyfield_zero_oracles() -> dict[str, Callable[[Field], ZeroOracle]]:
    return {"richardson": _richardson}
