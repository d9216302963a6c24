"""Enclosures of a lowered expression on a bounded cell.

Interval arithmetic is quick, and copes with wide cells. Where terms cancel, Taylor's formula takes
over: the coefficients at the centre cancel as the terms do, and only Lagrange's remainder, which
is small, is computed over the whole cell.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce
from math import factorial
from operator import add, mul

from flint import acb, arb, arb_series, ctx

from hardyfield.errors import UnsupportedError
from hardyfield.syntax.balls import enclose
from hardyfield.syntax.expr import Expr
from hardyfield.syntax.functions import FunctionTable

from .intervals import ONE, ZERO, Interval, Irregular, finite, hull
from .lowering import varying_parts

_MONOTONIC: dict[str, Callable[[arb], arb]] = {
    "log": arb.log,
    "atan": arb.atan,
    "asinh": arb.asinh,
    "sign": arb.sgn,
    "erf": arb.erf,
    "erfc": arb.erfc,
    "erfi": arb.erfi,
}
# Arb's names for the functions whose series it has.
_SERIES = {name: name.lower() for name in ("exp", "log", "sin", "cos", "atan", "gamma", "Ei")}
_SERIES |= {name: name.lower() for name in ("erf", "erfc", "erfi", "Si", "Ci", "Shi", "Chi")}
_SERIES |= {"loggamma": "lgamma", "zeta": "zeta", "LambertW": "lambertw"}


class Formula:
    """A lowered expression in one symbol. It is evaluated at FLINT's current precision."""

    def __init__(self, expr: Expr, functions: FunctionTable) -> None:
        self.expr, self.functions = expr, functions
        self._steps = varying_parts(expr)
        varying = set(self._steps)
        used = [expr, *[arg for node in varying for arg in node.args]]
        self._fixed = {node for node in used if node not in varying}
        self._constants: dict[int, dict[Expr, arb]] = {}

    def _constant_balls(self) -> dict[Expr, arb]:
        bits = (ctx.prec // 64 + 1) * 64
        if bits not in self._constants:
            balls = {c: enclose(c, self.functions, bits).real for c in self._fixed}
            self._constants[bits] = balls
        return self._constants[bits]

    def interval(self, cell: Interval) -> Interval:
        known = {c: hull(ball) for c, ball in self._constant_balls().items()}
        for node in self._steps:
            args = [known[arg] for arg in node.args]
            known[node] = self._interval(node, args) if args else cell
        return known[self.expr]

    def _interval(self, node: Expr, args: list[Interval]) -> Interval:
        head, z = node.head, args[-1]
        if head in ("Add", "Mul"):
            return reduce(Interval.plus if head == "Add" else Interval.times, args)
        if head == "Pow":
            return _power(args[0], _whole(node.args[1]), z)
        if head == "exp":
            return z.exp()
        if head == "Abs":
            return z.absolute()
        if head in ("sin", "cos"):
            wave = hull(z.ball.sin() if head == "sin" else z.ball.cos())
            return Interval(max(wave.low, -ONE), min(wave.high, ONE))
        if head in _MONOTONIC:
            return z.through(_MONOTONIC[head])
        if _is_monotonic(node, z):
            return z.through(lambda t: self._ball(node, [*[a.ball for a in args[:-1]], t]))
        return hull(self._ball(node, [arg.ball for arg in args]))

    def _ball(self, node: Expr, args: list[arb]) -> arb:
        function = self.functions.get(node.head)
        if function is None or function.ball is None:
            raise UnsupportedError(f"{node.head} has no numerical value")
        value = function.ball(*map(acb, args))
        if not value.imag.is_zero():
            raise Irregular
        return value.real

    def taylor(self, cell: Interval, order: int) -> Interval:
        """It raises where the function is not seen to be analytic."""
        whole = cell.ball
        centre, radius = whole.mid(), whole.rad()
        ctx.cap = order + 1
        near = self._jets(arb_series([centre, radius]), {})
        wide = self._jets(arb_series([whole, radius]), near)
        return hull(_taylor_form(near[self.expr], wide[self.expr]))

    def coefficient(self, where: arb, k: int) -> arb:
        """Encloses the k-th Taylor coefficient at every point of a ball."""
        ctx.cap = k + 2
        return finite(self._jets(arb_series([where, 1]), {})[self.expr][k])

    def _jets(self, variable: arb_series, near: dict[Expr, arb_series]) -> dict[Expr, arb_series]:
        """The series of every part. Those at the centre, if given, narrow the arguments."""
        known = {c: arb_series([ball]) for c, ball in self._constant_balls().items()}
        for node in self._steps:
            args = [known[arg] for arg in node.args]
            if not args:
                known[node] = variable
            elif node.head in ("Add", "Mul"):
                known[node] = reduce(add if node.head == "Add" else mul, args)
            else:
                place = 0 if node.head == "Pow" else -1
                z = _narrowed(near[node.args[place]], args[place]) if near else args[place]
                known[node] = _series(node, z, args[-1][0])
                finite(known[node][0])
        return known


def _whole(expr: Expr) -> int | None:
    return expr.value if expr.is_number and isinstance(expr.value, int) else None


def _is_monotonic(node: Expr, z: Interval) -> bool:
    if node.head == "polygamma":
        m = _whole(node.args[0])
        return m is not None and m >= 0 and z.sign > 0
    if node.head in ("gamma", "loggamma"):
        # Their minimum is at 1.4616...
        return z.low > 1.47 or (z.sign > 0 and z.high < 1.46)
    if node.head in ("zeta", "LambertW"):
        return len(node.args) == 1 and (node.head == "LambertW" or z.low > 1)
    return node.head == "Ei" and z.sign != 0


def _power(base: Interval, n: int | None, exponent: Interval) -> Interval:
    if n is not None:
        if n < 0 and not base.sign:
            raise Irregular
        return (base if n % 2 else base.absolute()).through(lambda t: t**n)
    if base.low.is_zero() and exponent.sign > 0:
        top = Interval(base.high, base.high)
        return Interval(ZERO, _power(top, None, exponent).high if top.sign else ZERO)
    if base.sign <= 0:
        raise Irregular
    return base.through(lambda t: t**exponent.ball)


def _taylor_form(near: arb_series, wide: arb_series) -> arb:
    order = ctx.cap - 1
    assert min(near.prec, wide.prec) > order
    spread = sum(map(abs, near.coeffs()[1:order]), abs(wide[order]))
    return finite(near[0] + arb(0, finite(spread).upper()))


def _narrowed(near: arb_series, wide: arb_series) -> arb_series:
    value = _taylor_form(near, wide)
    return arb_series([value, *wide.coeffs()[1:]]) if value.rad() < wide[0].rad() else wide


def _series(node: Expr, z: arb_series, exponent: arb) -> arb_series:
    head, value = node.head, finite(z[0])
    n = _whole(node.args[1]) if head == "Pow" else None
    if n is not None and n >= 0:
        return _raised(z, n)
    if head in ("Pow", "Abs", "sign", "Ei") and value.contains(0):
        raise Irregular
    if n is not None:
        return _raised(z.inv(), -n)
    if head in ("Pow", "log", "loggamma", "polygamma", "Ci", "Chi") and not value > 0:
        raise Irregular
    if head == "Pow":
        return (z.log() * exponent).exp()
    if head in ("Abs", "sign"):
        return (z if head == "Abs" else arb_series([1])) * value.sgn()
    if head == "asinh":
        return (z.derivative() * (z * z + 1).rsqrt()).integral() + value.asinh()
    if head == "polygamma" and (m := _whole(node.args[0])) is not None and m >= 0:
        return _polygamma(m, z)
    if head not in _SERIES or len(node.args) > 1:
        raise Irregular
    series: arb_series = getattr(z, _SERIES[head])()
    return series


def _raised(z: arb_series, n: int) -> arb_series:
    if n < 2:
        return z if n else arb_series([1])
    half = _raised(z, n // 2)
    return half * half * z if n % 2 else half * half


def _polygamma(m: int, z: arb_series) -> arb_series:
    length = ctx.cap
    ctx.cap = length + m + 1
    loggamma = arb_series([z[0], 1]).lgamma()
    ctx.cap = length
    offset, total = arb_series([0, *z.coeffs()[1:]]), arb_series([0])
    for k in reversed(range(length)):
        total = total * offset + loggamma[k + m + 1] * (factorial(k + m + 1) // factorial(k))
    return total
