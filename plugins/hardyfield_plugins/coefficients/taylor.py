"""Balls around Taylor coefficients, by Arb's power series."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, reduce

from flint import acb, acb_series, ctx

from hardyfield.base.rationals import only_integer
from hardyfield.plugin import Expr, unbounded

from .anatomy import CALLS, RADICANDS, in_core_functions
from .discs import is_off_the_cut

Quotient = tuple[acb_series, acb_series]

_LARGEST_INDEX = 20_000
# A division by a power of z costs terms.
_SPARE_TERMS = 16


def coefficient_ball(call: Expr, enclose: Callable[[Expr], acb]) -> acb:
    f, z, index = call.args
    ball = enclose(index)
    n = only_integer(ball) if ball.is_exact() else None
    if n is None or n > _LARGEST_INDEX:
        return unbounded()
    if n < 0:
        return acb(0)
    length = int(n) + 1 + _SPARE_TERMS
    try:
        top, bottom = Jets(in_core_functions(f, z.name), z.name, enclose).at(acb(0), length)
        with _terms(length):
            series = top / bottom
    except (ValueError, ZeroDivisionError):
        return unbounded()
    return series[int(n)] if series.prec > n else unbounded()


@contextmanager
def _terms(length: int) -> Iterator[None]:
    saved, ctx.cap = ctx.cap, length
    try:
        yield
    finally:
        ctx.cap = saved


class Jets:
    """The Taylor series of an expression. Divisions wait, as a divisor may vanish at the centre."""

    def __init__(self, expr: Expr, z: str, enclose: Callable[[Expr], acb]) -> None:
        self.expr, self.z, self.enclose = expr, z, cache(enclose)

    def at(self, centre: acb, length: int) -> Quotient:
        """Unbounded, unless every function in it is shown to be analytic on the ball."""
        with _terms(length):
            try:
                return self._quotient(self.expr, acb_series([centre, 1]))
            except (ValueError, ZeroDivisionError):
                unknown = acb_series([unbounded()] * length)
                return unknown, unknown

    def numerator(self, centre: acb, k: int) -> acb:
        """The k-th coefficient above the line."""
        series = self.at(centre, k + 1)[0]
        return series[k] if series.prec > k else unbounded()

    def _quotient(self, node: Expr, z: acb_series) -> Quotient:
        one = acb_series([1])
        if self.z not in node.symbols():
            return acb_series([self.enclose(node)]), one
        if node.head == "Symbol":
            return z, one
        if node.head in ("Add", "Mul"):
            pairs = [self._quotient(arg, z) for arg in node.args]
            if node.head == "Mul":
                return reduce(lambda a, b: (a[0] * b[0], a[1] * b[1]), pairs)
            return reduce(lambda a, b: (a[0] * b[1] + b[0] * a[1], a[1] * b[1]), pairs)
        top, bottom = self._quotient(node.args[0], z)
        if node.head != "Pow":
            if node.args[1:] or node.head not in CALLS:
                raise ValueError(node.head)
            if node.head in RADICANDS:
                self._require_off_the_cut(RADICANDS[node.head](node.args[0]), z)
            return _applied(node.head, top / bottom), one
        exponent = self.enclose(node.args[1])
        if not exponent.is_exact() or (n := only_integer(exponent)) is None:
            self._require_off_the_cut(node.args[0], z)
            return (top / bottom) ** exponent, one
        top, bottom = (top, bottom) if n >= 0 else (bottom, top)
        return _power(top, abs(int(n))), _power(bottom, abs(int(n)))

    def _require_off_the_cut(self, radicand: Expr, z: acb_series) -> None:
        top, bottom = self._quotient(radicand, z)
        if not is_off_the_cut((top / bottom)[0]):
            raise ValueError(radicand)


def _power(series: acb_series, n: int) -> acb_series:
    if n < 2:
        return series if n else acb_series([1])
    half = _power(series, n // 2)
    return half * half * series if n % 2 else half * half


def _applied(name: str, u: acb_series) -> acb_series:
    if name in ("sinh", "cosh"):
        return (u.exp() + (-u).exp() * (1 if name == "cosh" else -1)) / 2
    if name in ("asinh", "asin"):
        unit = acb(1) if name == "asinh" else acb(0, 1)
        return (u * unit + (1 + u * u * unit * unit).sqrt()).log() / unit
    if name == "atanh":
        return ((1 + u).log() - (1 - u).log()) / 2
    result: acb_series = getattr(u, name.lower())()
    return result
