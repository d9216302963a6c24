"""Sums and products over a range of integers, as germs.

This is only the table; `forms` is where to start reading. It is imported on first use.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable

from hardyfield.plugin import Function, hookimpl

from ..deferring import deferring

_deferred = deferring(__name__)


def _form(head: str) -> Function:
    own = head.lower()
    germ, ball = _deferred("forms", f"{own}_germ"), _deferred("balls", f"{own}_ball")
    return Function(head, germ, ball, (4, 4), lazy=True, waves=True, reserved=False)


@hookimpl
def hardyfield_function_packs() -> dict[str, Callable[[], Iterable[Function]]]:
    return {"bundled-sums": lambda: [_form("Sum"), _form("Product")]}
