"""Expressions that are written when they are first read."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Self

from ..base.recursion import with_deep_stack
from ..syntax.expr import Expr

_FIELDS = ("head", "args", "value", "name", "own", "_hash")


class Deferred(Expr):
    """The expression that `write` returns. Reading any of its fields calls that, once."""

    __slots__ = ("_write",)

    _write: Callable[[], Expr] | None

    def __new__(cls, write: Callable[[], Expr]) -> Self:
        node = object.__new__(cls)
        object.__setattr__(node, "_write", write)
        return node

    if not TYPE_CHECKING:

        def __getattr__(self, name):
            if name in _FIELDS and (write := self._write) is not None:
                written = with_deep_stack(write)
                for own in _FIELDS:
                    object.__setattr__(self, own, getattr(written, own))
                # The computation behind it may now be freed.
                object.__setattr__(self, "_write", None)
            return object.__getattribute__(self, name)
