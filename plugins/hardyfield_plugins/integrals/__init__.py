"""Definite integrals: `integral(f, t, a, b)`. This is only the table; `definite` is the way in."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from hardyfield.plugin import Function, hookimpl

from ..deferring import deferring

_deferred = deferring(__name__)


INTEGRAL = Function(
    "Integral",
    _deferred("definite", "integral"),
    _deferred("quadrature", "ball"),
    arity=(4, 4),
    aliases=("integrate",),
    lazy=True,
    waves=True,
    reserved=False,
)


@hookimpl
def hardyfield_function_packs() -> dict[str, Callable[[], Iterable[Function]]]:
    return {"bundled-integrals": lambda: [INTEGRAL]}
