"""Expressions in SymPy, which is imported on first use because that takes half a second."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from ..base.rationals import parts

if TYPE_CHECKING:
    from .expr import Expr

# SymPy has functions of these names, with other meanings.
_FORMS = frozenset({"diff", "compose", "inverse", "integral", "linear_ode", "root", "ComplexRoot"})

# SymPy evaluates these at rational points by a recurrence.
_RECURRENT = frozenset(
    {"factorial", "gamma", "loggamma", "digamma", "polygamma", "harmonic", "zeta", "binomial"}
)


def to_sympy(expr: Expr, symbols: Mapping[str, Any] | None = None) -> Any:
    """`expr` in SymPy, with the given symbols for their names."""
    import sympy

    built: dict[int, Any] = {}
    # Nodes that hold a number such as 10^(10^100), which SymPy would try to write out.
    huge: set[int] = set()
    for node in expr.nodes():
        args = [built[id(arg)] for arg in node.args]
        if _swells(node.head, args) or any(id(arg) in huge for arg in node.args):
            huge.add(id(node))
        if node.head == "Number":
            result = sympy.Rational(*parts(node.value))
        elif node.head == "Symbol":
            result = (symbols or {}).get(node.name, node.own or sympy.Symbol(node.name))
        elif node.head in _FORMS or not hasattr(sympy, node.head):
            result = sympy.Function(node.head)(*args)
        elif not args:
            result = getattr(sympy, node.head)
        elif id(node) in huge:
            result = getattr(sympy, node.head)(*args, evaluate=False)
        else:
            result = getattr(sympy, node.head)(*args)
        built[id(node)] = result
    return built[id(expr)]


def _swells(head: str, args: list[Any]) -> bool:
    if head == "Pow":
        return bool(args[0].is_number and args[1].is_Rational and abs(args[1]) > 10**5)
    return head in _RECURRENT and any(arg.is_Rational and abs(arg) > 10**4 for arg in args)
