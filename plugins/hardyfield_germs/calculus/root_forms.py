"""The forms `root(P, y, k)`, `CRootOf(P, k)` and `ComplexRoot(P, t, k)` of the input language."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from hardyfield.syntax.expr import Expr
from hardyfield.syntax.functions import Function


def _deferred(name: str) -> Callable[..., Any]:
    """A function of `root_values`, whose imports most runs never need."""

    def call(*arguments: Any) -> Any:
        from . import root_values

        return getattr(root_values, name)(*arguments)

    return call


def _shape(name: str, first: int) -> Callable[[Sequence[Expr]], str | None]:
    def check(args: Sequence[Expr]) -> str | None:
        if len(args) == 3 and args[1].head != "Symbol":
            return f"the second argument of {name} must be the unknown, as in {name}(y^3 - 2, y, 1)"
        if len(args) == 2 and len(args[0].symbols()) != 1:
            return f"{name} takes a polynomial in one symbol, as in {name}(t^5 - t - 1, 0)"
        k = args[-1]
        if not k.is_number or not isinstance(k.value, int) or k.value < first:
            return f"the last argument of {name} must be a whole number, from {first} on"
        return None

    return check


def _form(name: str, germ: str, ball: str, arity: int, first: int) -> Function:
    check = _shape(name, first)
    return Function(name, _deferred(germ), _deferred(ball), (arity, arity), lazy=True, check=check)


ROOT_FORMS = [
    _form("root", "root", "root_ball", arity=3, first=1),
    _form("ComplexRoot", "numbered", "numbered_ball", arity=3, first=0),
    _form("CRootOf", "numbered", "crootof_ball", arity=2, first=0),
]
