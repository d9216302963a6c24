"""A ball around one Taylor coefficient, by Arb's power series."""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce

from flint import acb, acb_series, ctx

from hardyfield.plugin import Expr, unbounded

from .anatomy import in_core_functions

_LARGEST_INDEX = 20_000
# A division by a power of z costs terms.
_SPARE_TERMS = 16


def coefficient_ball(call: Expr, enclose: Callable[[Expr], acb]) -> acb:
    f, z, index = call.args
    ball = enclose(index)
    n = ball.unique_fmpz() if ball.is_exact() else None
    if n is None or n > _LARGEST_INDEX:
        return unbounded()
    if n < 0:
        return acb(0)
    saved, ctx.cap = ctx.cap, int(n) + 1 + _SPARE_TERMS
    try:
        top, bottom = _quotient(in_core_functions(f, z.name), z.name, enclose)
        series = top / bottom
        return series[int(n)] if series.prec > n else unbounded()
    except (ValueError, ZeroDivisionError, AttributeError):
        return unbounded()
    finally:
        ctx.cap = saved


def _quotient(node: Expr, z: str, enclose: Callable[[Expr], acb]) -> tuple[acb_series, acb_series]:
    """Divisions wait, as a divisor may vanish at 0 where the whole does not."""
    one = acb_series([1])
    if z not in node.symbols():
        return acb_series([enclose(node)]), one
    if node.head == "Symbol":
        return acb_series([0, 1]), one
    if node.head in ("Add", "Mul"):
        pairs = [_quotient(arg, z, enclose) for arg in node.args]
        if node.head == "Mul":
            return reduce(lambda a, b: (a[0] * b[0], a[1] * b[1]), pairs)
        return reduce(lambda a, b: (a[0] * b[1] + b[0] * a[1], a[1] * b[1]), pairs)
    top, bottom = _quotient(node.args[0], z, enclose)
    if node.head != "Pow":
        if node.args[1:]:
            raise ValueError(node.head)
        return _applied(node.head, top / bottom), one
    exponent = enclose(node.args[1])
    if not exponent.is_exact() or (n := exponent.unique_fmpz()) is None:
        return (top / bottom) ** exponent, one
    top, bottom = (top, bottom) if n >= 0 else (bottom, top)
    return _power(top, abs(int(n))), _power(bottom, abs(int(n)))


def _power(series: acb_series, n: int) -> acb_series:
    if n < 2:
        return series if n else acb_series([1])
    half = _power(series, n // 2)
    return half * half * series if n % 2 else half * half


def _applied(name: str, u: acb_series) -> acb_series:
    if name in ("sinh", "cosh"):
        return (u.exp() + (-u).exp() * (1 if name == "cosh" else -1)) / 2
    if name in ("asinh", "asin", "acos"):
        unit = acb(1) if name == "asinh" else acb(0, 1)
        inverse = (u * unit + (1 + u * u * unit * unit).sqrt()).log() / unit
        return acb.pi() / 2 - inverse if name == "acos" else inverse
    if name == "atanh":
        return ((1 + u).log() - (1 - u).log()) / 2
    result: acb_series = getattr(u, name.lower())()
    return result
