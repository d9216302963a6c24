"""Functions that are imported on first use: start-up is most of a short run."""

from __future__ import annotations

from collections.abc import Callable
from importlib import import_module
from typing import Any


def deferring(package: str) -> Callable[..., Callable[..., Any]]:
    """`deferred(module, name, *first)` stands for that function of a module of the package."""

    def deferred(module: str, name: str, *first: object) -> Callable[..., Any]:
        return lambda *rest: getattr(import_module(f"{package}.{module}"), name)(*first, *rest)

    return deferred
