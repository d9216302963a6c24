"""Calls that SymPy shapes differently, whether they come as its objects or as its text."""

from __future__ import annotations

from collections.abc import Sequence

from ..errors import ParseError, UnsupportedError
from .expr import ONE, Expr
from .heads import STRUCTURES, unknown_head, unknown_parts

# These are functions of the variable as a whole, so it cannot be given a value.
_CALCULUS = frozenset({"diff", "integral", "inverse", "linear_ode", "compose"})


def _items(node: Expr) -> tuple[Expr, ...]:
    return node.args if node.head == "Tuple" and node.args else (node,)


def ranged(head: str, body: Expr, ranges: Sequence[Expr]) -> Expr:
    """`Sum(f, (j, 1, k), (k, 1, n))`, whose innermost range comes first."""
    for limits in map(_items, ranges):
        if head == "Integral" and len(limits) == 1 and limits[0].head == "Symbol":
            body = Expr("integral", (body, *limits))
        elif len(limits) == 3 and limits[0].head == "Symbol":
            body = Expr(head, (body, *limits))
        else:
            raise ParseError(f"a range of {head} is written (k, a, b)")
    return body


def derivative(body: Expr, *steps: Expr) -> Expr:
    """`Derivative(f, x, (y, 2))`, and `Derivative(f, x, 2)`."""
    pairs: list[tuple[Expr, ...]] = []
    for step in steps:
        pairs.append((pairs.pop()[0], step) if pairs and step.is_number else _items(step))
    for by, *rest in pairs:
        (count,) = rest[:1] or [ONE]
        order = count.value if count.is_number and len(rest) < 2 else -1
        if by.head != "Symbol" or not isinstance(order, int) or not 0 <= order <= 10**4:
            raise UnsupportedError("a derivative is by a symbol, and of a small whole order")
        parts = unknown_parts(body.head)
        holders = [arg for arg in body.args if by.name in arg.symbols()]
        if parts and holders == [by]:
            orders = [n + order * (arg == by) for n, arg in zip(parts[1], body.args, strict=True)]
            body = Expr(unknown_head(parts[0], tuple(orders)), body.args)
        elif order:
            body = Expr("diff", (body, by) if order == 1 else (body, by, count))
    return body


def substituted(body: Expr, old: Expr, new: Expr) -> Expr:
    """`Subs(f, t, 0)`, and `Subs(f, (s, t), (0, 1))`."""
    symbols, values = _items(old), _items(new)
    if len(symbols) != len(values) or any(s.head != "Symbol" for s in symbols):
        raise ParseError("Subs takes an expression, symbols, and as many values")
    if any(node.head in _CALCULUS for node in body.nodes()):
        raise UnsupportedError("Subs takes the derivatives of unknown functions only")
    if any(node.head in STRUCTURES for node in (body, *values)):
        raise ParseError("Subs takes an expression, symbols, and as many values")
    return body.substitute({s.name: value for s, value in zip(symbols, values, strict=True)})
