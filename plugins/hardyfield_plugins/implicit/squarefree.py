"""An equation without its repeated factors, which would make each of their zeros a tangency.

It is read as a polynomial in its largest parts that are no sums, products or small powers.
"""

from __future__ import annotations

from math import prod

from flint import fmpq_mpoly, fmpq_mpoly_ctx

from hardyfield.base.rationals import narrow
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr

# FLINT cannot be interrupted.
_MOST_DEGREE, _MOST_KERNELS = 12, 6


def squarefree(expr: Expr) -> Expr:
    if expr.head == "Mul":
        return Expr("Mul", tuple(map(squarefree, expr.args)))
    base, n = _whole_power(expr)
    if n > 1:
        return squarefree(base)
    kernels: dict[Expr, int] = {}
    if expr.head != "Add" or _degree(expr, kernels) > _MOST_DEGREE or len(kernels) > _MOST_KERNELS:
        return expr
    context = fmpq_mpoly_ctx.get(("v", max(len(kernels), 1)))
    p = _polynomial(expr, context, kernels)
    _, factors = p.factor_squarefree()
    # A part that cancels still limits the domain.
    if min(p.degrees()) < 1 or all(n == 1 or len(f) == 1 for f, n in factors):
        return expr
    return ex.mul(*[_written(f, list(kernels)) for f, _ in factors])


def _whole_power(expr: Expr) -> tuple[Expr, int]:
    """A base and a positive exponent; 1/x² is the square of 1/x."""
    n = expr.args[1].value if expr.head == "Pow" and expr.args[1].is_number else None
    if not isinstance(n, int) or not n:
        return expr, 1
    base, k = _whole_power(expr.args[0])
    return (base if n > 0 else ex.power(base, -1)), abs(n) * k


def _degree(expr: Expr, kernels: dict[Expr, int]) -> int:
    """A bound on it. The kernels are numbered on the way."""
    if expr.head in ("Add", "Mul"):
        degrees = [_degree(arg, kernels) for arg in expr.args]
        return max(degrees) if expr.head == "Add" else sum(degrees)
    base, n = _whole_power(expr)
    if n > 1:
        return max(_degree(base, kernels), 1) * n
    if not expr.is_number:
        kernels.setdefault(expr, len(kernels))
    return int(not expr.is_number)


def _polynomial(expr: Expr, context: fmpq_mpoly_ctx, kernels: dict[Expr, int]) -> fmpq_mpoly:
    if expr in kernels:
        return context.gen(kernels[expr])
    if expr.is_number:
        return context.constant(expr.value)
    if expr.head == "Pow":
        base, n = _whole_power(expr)
        return _polynomial(base, context, kernels) ** n
    first, *rest = [_polynomial(arg, context, kernels) for arg in expr.args]
    return sum(rest, first) if expr.head == "Add" else prod(rest, start=first)


def _written(p: fmpq_mpoly, kernels: list[Expr]) -> Expr:
    summands = []
    for exponents, c in p.terms():
        powers = [ex.power(k, int(n)) for k, n in zip(kernels, exponents, strict=True) if n]
        summands.append(ex.mul(ex.number(narrow(c)), *powers))
    return ex.add(*summands)
