"""The values of `root`, `CRootOf` and `ComplexRoot`: as germs, and as balls."""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce
from itertools import pairwise
from operator import add, mul
from typing import TYPE_CHECKING, Any

from flint import acb, acb_poly, ctx, fmpq, fmpq_poly

from hardyfield.base.config import Config
from hardyfield.base.rationals import floor, height
from hardyfield.errors import TooLargeError, UndefinedError, UnsupportedError
from hardyfield.syntax.balls import unbounded
from hardyfield.syntax.expr import Expr

from ..germs.germ import Value
from ..polynomials.algebraic_numbers import constant_roots, require_small
from ..polynomials.isolation import isolated_roots, rational_roots
from ..polynomials.polygon import fastest
from ..polynomials.real_roots import real_roots
from ..polynomials.root_generators import matching
from .equations import read_equation, read_polynomial

if TYPE_CHECKING:
    from ..germs.evaluator import Evaluator

Enclose = Callable[[Expr], acb]

# Balls are asked for where no settings are at hand.
_DEFAULTS = Config()


def _index(call: Expr) -> int:
    return floor(call.args[-1].value)


def root(evaluate: Evaluator, call: Expr) -> Value:
    factors, real = read_equation(evaluate, call.args[0], call.args[1].name)
    if not real:
        raise UnsupportedError("root needs a polynomial with real coefficients")
    roots = real_roots(evaluate.field, factors)
    if _index(call) > len(roots):
        count = f"{len(roots)} distinct real root{'s' * (len(roots) != 1)}"
        raise UndefinedError(f"no real root number {_index(call)}: the polynomial has {count}")
    return roots[_index(call) - 1][0]


def numbered(evaluate: Evaluator, call: Expr) -> Value:
    """`ComplexRoot` or `CRootOf` in normal form: that root which the call's ball singles out."""
    field, polynomial = evaluate.field, call.args[0]
    unknown = call.args[1].name if call.head == "ComplexRoot" else min(polynomial.symbols())
    p = read_polynomial(evaluate, polynomial, unknown)
    if fastest(p) is not None:
        raise UnsupportedError(f"{call.head} needs constant coefficients; root takes functions")
    if _index(call) >= len(p) - 1:
        raise UndefinedError(f"no root number {_index(call)}: they are numbered from 0")
    roots = constant_roots(field, p)
    if call.head == "ComplexRoot" and len(roots) < len(p) - 1:
        raise UnsupportedError("ComplexRoot needs a polynomial without repeated roots")
    spelt = [field.constants.expr(root) for root, _ in roots]
    if call not in spelt and call.symbols():
        raise UnsupportedError(f"cannot tell which root {field.describe(call)} is")
    return roots[spelt.index(call) if call in spelt else matching(field, call, spelt)][0]


def _flint_polynomial(expr: Expr, unknown: str, kind: Any, constant: Callable[[Expr], Any]) -> Any:
    """The expression as FLINT's `kind` of polynomial."""
    if unknown not in expr.symbols():
        return kind([constant(expr)])
    if expr.head == "Symbol":
        return kind([0, 1])
    if expr.head in ("Add", "Mul"):
        parts = [_flint_polynomial(arg, unknown, kind, constant) for arg in expr.args]
        _require_degree(sum(p.degree() for p in parts) if expr.head == "Mul" else 0)
        return reduce(add if expr.head == "Add" else mul, parts)
    n = expr.args[1].value if expr.head == "Pow" and expr.args[1].is_number else -1
    if not isinstance(n, int) or n < 0:
        raise UnsupportedError(f"not a polynomial in {unknown}, because of {str(expr)[:200]}")
    base = _flint_polynomial(expr.args[0], unknown, kind, constant)
    _require_degree(max(base.degree(), 1) * n)
    return base**n


def _require_degree(degree: int) -> None:
    if degree > _DEFAULTS.max_degree:
        raise TooLargeError(f"roots are enclosed up to degree {_DEFAULTS.max_degree} only")


def _rational(expr: Expr) -> fmpq:
    if expr.is_number:
        return fmpq(expr.value)
    if expr.head in ("Add", "Mul"):
        return reduce(add if expr.head == "Add" else mul, map(_rational, expr.args))
    if expr.head == "Pow":
        base, n = map(_rational, expr.args)
        if n.q == 1 and (base or n > 0) and height(base) * abs(n) < _DEFAULTS.max_precision:
            return base ** int(n)
    shown = str(expr)[:200]
    raise UnsupportedError(f"CRootOf needs rational coefficients, not {shown}; use ComplexRoot")


def crootof_ball(call: Expr, enclose: Enclose) -> acb:
    polynomial = call.args[0]
    p = _flint_polynomial(polynomial, min(polynomial.symbols()), fmpq_poly, _rational)
    require_small(_DEFAULTS, p)
    factors = p.factor()[1]
    balls = [z for f, n in factors for z in rational_roots(f, ctx.prec) for _ in range(n)]
    if [n for _, n in factors] != [1]:
        balls = sorted([z for z in balls if z.imag.is_zero()], key=lambda z: z.real.mid())
        if len(balls) <= _index(call) < p.degree():
            raise UnsupportedError("a CRootOf that is not real needs an irreducible polynomial")
        if any(a is not b and a.overlaps(b) for a, b in pairwise(balls)):
            return unbounded()
    return balls[_index(call)] if _index(call) < len(balls) else unbounded()


def _balls(call: Expr, enclose: Enclose) -> list[acb]:
    p = _flint_polynomial(call.args[0], call.args[1].name, acb_poly, enclose)
    return (isolated_roots(p) or []) if p.degree() > 0 else []


def numbered_ball(call: Expr, enclose: Enclose) -> acb:
    balls = _balls(call, enclose)
    return balls[_index(call)] if _index(call) < len(balls) else unbounded()


def root_ball(call: Expr, enclose: Enclose) -> acb:
    balls = [z for z in _balls(call, enclose) if z.imag.is_zero()]
    return balls[_index(call) - 1] if _index(call) <= len(balls) else unbounded()
