"""Function packs."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from hardyfield.plugin import Function, hookimpl

from . import builtin, hyperbolic, rounding, special, trigonometric


@hookimpl
def hardyfield_function_packs() -> dict[str, Callable[[], Iterable[Function]]]:
    return {
        "built-in": lambda: builtin.BUILTINS,
        "hyperbolic": lambda: hyperbolic.FUNCTIONS,
        "trigonometric": lambda: trigonometric.FUNCTIONS,
        "rounding": lambda: rounding.FUNCTIONS,
        "special": lambda: special.FUNCTIONS,
    }
