"""Mod and the classical integer sequences. Their modules are imported on first use."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from hardyfield.plugin import Function, hookimpl

from ..deferring import deferring

_deferred = deferring(__name__)


def _entry(name: str, module: str, count: int = 1, waves: bool = False) -> Function:
    germ, ball = _deferred(module, name.lower()), _deferred(module, f"{name.lower()}_ball")
    return Function(name, germ, ball, (count, count), waves=waves, reserved=False)


def _functions() -> Iterable[Function]:
    return [
        _entry("Mod", "residues", 2, waves=True),
        _entry("fibonacci", "classical", waves=True),
        _entry("lucas", "classical", waves=True),
        _entry("catalan", "classical", waves=True),
        _entry("factorial2", "classical", waves=True),
        _entry("subfactorial", "classical", waves=True),
    ]


@hookimpl
def hardyfield_function_packs() -> dict[str, Callable[[], Iterable[Function]]]:
    return {"bundled-sequences": _functions}
