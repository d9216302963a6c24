"""Repeated factors of a sum: a double zero shows no change of sign, but its factor does."""

from __future__ import annotations

from math import prod

from flint import fmpq_mpoly, fmpq_mpoly_ctx

from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr

_MOST_DEGREE, _MOST_UNKNOWNS = 40, 4


def repeated_factors(expr: Expr) -> list[Expr]:
    """Those of the expression as a rational polynomial in its other parts, if it is small."""
    unknowns: dict[Expr, int] = {}

    def degree(node: Expr) -> int:
        if node.head in ("Add", "Mul"):
            degrees = [degree(arg) for arg in node.args]
            return max(degrees) if node.head == "Add" else sum(degrees)
        if n := _natural_exponent(node):
            return n * max(degree(node.args[0]), 1)
        if not node.is_number:
            unknowns.setdefault(node, len(unknowns))
        return int(not node.is_number)

    if not 1 < degree(expr) <= _MOST_DEGREE or not 0 < len(unknowns) <= _MOST_UNKNOWNS:
        return []
    ring = fmpq_mpoly_ctx.get(("u", len(unknowns)))

    def polynomial(node: Expr) -> fmpq_mpoly:
        if node in unknowns:
            return ring.gen(unknowns[node])
        if node.is_number:
            return ring.constant(node.value)
        if n := _natural_exponent(node):
            return polynomial(node.args[0]) ** n
        parts = [polynomial(arg) for arg in node.args]
        return (sum if node.head == "Add" else prod)(parts[1:], start=parts[0])

    def written(p: fmpq_mpoly) -> Expr:
        terms = [
            ex.mul(c, *[u ** int(n) for u, n in zip(unknowns, powers, strict=True) if n])
            for powers, c in p.terms()
        ]
        return ex.add(*terms)

    return [written(p) for p, times in polynomial(expr).factor_squarefree()[1] if times > 1]


def _natural_exponent(node: Expr) -> int:
    n = node.args[1].value if node.head == "Pow" and node.args[1].is_number else 0
    return n if isinstance(n, int) and n > 0 else 0
