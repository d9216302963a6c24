"""Expressions with decimals for their constants. Whole numbers and rational exponents stay."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ..syntax import expr as ex
from ..syntax.expr import Expr
from ..syntax.heads import BINDERS, DECIMAL, STRUCTURES, unknown_parts

# A rounded argument would move the jumps of these, and floor(0.333*n) is not 1 at n = 3.
_JUMPING = ("floor", "ceiling", "frac", "Mod", "sign", "Heaviside", "Piecewise")


def with_decimals(expr: Expr, digits: int, number: Callable[[Expr], Any]) -> Expr:
    """`number` gives the mpmath value of a constant."""
    constant: dict[int, bool] = {}
    for node in expr.nodes():
        if node.head in BINDERS or node.head == "CRootOf":
            constant[id(node)] = not node.symbols()
        else:
            named = node.head in ("Symbol", "oo") or unknown_parts(node.head)
            constant[id(node)] = not named and all(constant[id(arg)] for arg in node.args)

    def rounded(value: Expr) -> Expr:
        if value.is_number and isinstance(value.value, int) and abs(value.value) < 10**digits:
            return value
        z = number(value)
        return _decimal(z.real, digits) + _decimal(z.imag, digits) * ex.I

    def visit(node: Expr) -> Expr:
        exact = node.head in BINDERS or node.head in _JUMPING
        if node.head in STRUCTURES or (exact and not constant[id(node)]):
            return node
        if constant[id(node)]:
            return rounded(node)
        if node.head in ("Add", "Mul"):
            join = ex.add if node.head == "Add" else ex.mul
            fixed = [arg for arg in node.args if constant[id(arg)]]
            moving = [visit(arg) for arg in node.args if not constant[id(arg)]]
            known = [rounded(join(*fixed))] if fixed else []
            return join(*known, *moving) if node.head == "Mul" else join(*moving, *known)
        if node.head == "Pow" and node.args[1].is_number:
            return ex.power(visit(node.args[0]), node.args[1])
        return Expr(node.head, tuple(map(visit, node.args))) if node.args else node

    return visit(expr)


def _decimal(part: Any, digits: int) -> Expr:
    from mpmath.libmp import mpf_abs, to_str

    text = to_str(mpf_abs(part._mpf_), digits)
    if part in (-1, 0, 1):
        return ex.number(int(part))
    return ex.mul(-1 if part < 0 else 1, Expr(DECIMAL, name=text))
