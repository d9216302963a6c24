"""Zero oracles. Each is imported when it is first needed."""

from __future__ import annotations

from collections.abc import Callable

from hardyfield.plugin import Field, ZeroOracle, hookimpl


def _richardson(field: Field) -> ZeroOracle:
    from .richardson.oracle import Richardson

    return Richardson(field)


def _random(field: Field) -> ZeroOracle:
    from .random_point import RandomPoint

    return RandomPoint(field)


def _calcium(field: Field) -> ZeroOracle:
    from .calcium import Calcium

    return Calcium(field)


def _sympy(field: Field) -> ZeroOracle:
    from .sympy_rewriting import SymPyRewriting

    return SymPyRewriting(field)


@hookimpl
def hardyfield_zero_oracles() -> dict[str, Callable[[Field], ZeroOracle]]:
    return {"richardson": _richardson, "random": _random, "calcium": _calcium, "sympy": _sympy}
