"""Function packs."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from hardyfield.plugin import Function, hookimpl

from . import (
    builtin,
    derived,
    hyperbolic,
    inverse_error,
    piecewise,
    polylog,
    rounding,
    special,
    trigonometric,
)


def _at_waves(functions: Iterable[Function]) -> list[Function]:
    """These packs make the oscillating constants, and look after their ranges themselves."""
    return [function._replace(waves=True) for function in functions]


@hookimpl
def hardyfield_function_packs() -> dict[str, Callable[[], Iterable[Function]]]:
    return {
        "built-in": lambda: _at_waves(builtin.BUILTINS),
        "hyperbolic": lambda: _at_waves(hyperbolic.FUNCTIONS),
        "trigonometric": lambda: _at_waves(trigonometric.FUNCTIONS),
        "rounding": lambda: _at_waves(rounding.FUNCTIONS),
        "special": lambda: special.FUNCTIONS,
        "bundled-derived": lambda: derived.FUNCTIONS,
        "bundled-erfinv": lambda: inverse_error.FUNCTIONS,
        "bundled-polylog": lambda: polylog.FUNCTIONS,
        "bundled-piecewise": lambda: [piecewise.PIECEWISE],
    }
