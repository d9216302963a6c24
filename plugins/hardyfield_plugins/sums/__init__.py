"""Sums and products over a range of integers, as germs.

This is only the table; `forms` is where to start reading. It is imported on first use.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from importlib import import_module
from typing import Any

from hardyfield.plugin import Function, hookimpl


def _deferred(module: str, name: str) -> Callable[..., Any]:
    return lambda *arguments: getattr(import_module(f"{__name__}.{module}"), name)(*arguments)


def _form(head: str) -> Function:
    own = head.lower()
    germ, ball = _deferred("forms", f"{own}_germ"), _deferred("balls", f"{own}_ball")
    return Function(head, germ, ball, (4, 4), lazy=True, waves=True, reserved=False)


@hookimpl
def hardyfield_function_packs() -> dict[str, Callable[[], Iterable[Function]]]:
    return {"bundled-sums": lambda: [_form("Sum"), _form("Product")]}
