"""The inverses of erf and erfc, on the real line. This is only the table: see `special`."""

from __future__ import annotations

from collections.abc import Callable
from importlib import import_module
from typing import Any

from hardyfield.plugin import Field, Function, Value, increasing


def _deferred(name: str) -> Callable[..., Any]:
    return lambda *arguments: getattr(import_module(f"{__name__}.places"), name)(*arguments)


def _entry(name: str, alias: str) -> Function:
    germ, ball = _deferred(name), _deferred(name + "_ball")
    return Function(name, germ, ball, aliases=(alias,), reserved=False)


def _falling(field: Field, low: Value, high: Value) -> tuple[Value, Value]:
    return field.apply("erfcinv", high), field.apply("erfcinv", low)


FUNCTIONS = [
    increasing(_entry("erfinv", "InverseErf")),
    _entry("erfcinv", "InverseErfc")._replace(bounds=_falling),
]
