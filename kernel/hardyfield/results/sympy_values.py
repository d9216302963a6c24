"""Numbers for SymPy's `evalf`, where it meets a call that only an engine knows.

A function has its ball. The inverse near +∞ is the last solution of f(t) = y, which balls close
in on from above. An integral that tends to 0 is minus the integral from x to ∞; any other is
formal, since every constant lies beyond all orders of its expansion, and so has no value.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce
from typing import Any

from flint import acb, arb, ctx

from ..base.recursion import with_deep_stack
from ..errors import HardyfieldError
from ..problems.problem import Problem
from ..problems.reader import Reader
from ..syntax.balls import enclose, unbounded
from ..syntax.expr import Expr, symbol
from ..syntax.functions import Function, FunctionTable

# The search for a solution t runs over asinh(t). It starts at _FAR.
_FAR = 64
_FINEST = 2.0**-16
_MOST_STEPS = 2_000


class EngineDefiner:
    def __init__(self, engine: Any) -> None:
        self.engine = engine

    def function(self, head: str) -> object:
        return self.engine._setup.functions.get(head)

    def value(self, call: Any, bits: int) -> Any:
        compute = self._tail if type(call).__name__ == "integral" else self._enclosed
        try:
            return with_deep_stack(lambda: compute(call, bits))
        except HardyfieldError:
            return None

    def _enclosed(self, call: Any, bits: int) -> Any:
        import sympy

        setup = self.engine._setup
        expr, working = Reader(setup).expression(call), bits + 32
        while working <= min(16 * bits + 512, setup.config.max_precision):
            ball = enclose(expr, _WithForms(setup.functions), working)
            if ball.is_finite() and ball.rel_accuracy_bits() >= bits:
                parts = [
                    (0, 0) if p.contains(0) else p.mid().man_exp() for p in (ball.real, ball.imag)
                ]
                real, imaginary = (sympy.Float(_raw(*part), precision=bits) for part in parts)
                return real + sympy.I * imaginary
            working *= 4
        return None

    def _tail(self, call: Any, bits: int) -> Any:
        import sympy

        (f, start), x = call.args, sympy.Symbol("x")
        whole = Reader(self.engine._setup).expression(call.func(f, x))
        if self.engine._solve(Problem("limit", (whole,))) != 0:
            return None
        return -sympy.Integral(f(x), (x, start, sympy.oo)).evalf(bits * 3 // 10 + 1)


def _raw(mantissa: Any, exponent: Any) -> tuple[Any, ...]:
    from mpmath.libmp import from_man_exp

    return tuple(from_man_exp(int(mantissa), int(exponent)))


class _WithForms(FunctionTable):
    """A table in which `compose` and `inverse`, as functions of x, have values."""

    def __init__(self, table: FunctionTable) -> None:
        self.table = table

    def get(self, name: str) -> Function | None:
        function = self.table.get(name)
        ball = {"compose": self._compose, "inverse": self._inverse}.get(name)
        return function._replace(ball=ball) if function and ball else function

    def _at(self, f: Expr, x: acb) -> acb:
        return enclose(f, self, ctx.prec, {"x": x})

    def _compose(self, call: Expr, visit: Callable[[Expr], acb]) -> acb:
        return self._at(call.args[0], visit(call.args[1]))

    def _inverse(self, call: Expr, visit: Callable[[Expr], acb]) -> acb:
        y = visit(symbol("x"))
        if not y.is_finite() or not y.imag.is_zero():
            return unbounded()
        ends = [y.real] if y.is_exact() else [y.real.lower(), y.real.upper()]
        return acb(reduce(arb.union, [self._solution(call.args[0], end) for end in ends]))

    def _solution(self, f: Expr, y: arb) -> arb:
        def side(u: arb) -> int:
            gap = self._at(f, acb(u.sinh())) - y
            return (gap.real > 0) - (gap.real < 0) if gap.imag.is_zero() else 0

        def is_vast(u: arb) -> bool:
            value = self._at(f, acb(u.sinh()))
            return not value.is_finite() or value.real > (abs(y) + 1) * 2**_FAR

        high = arb(_FAR)
        while side(high) < 0 and high < 2**_FAR:
            high *= 2
        # Balls are too coarse to cover the stretch where f is vastly greater than y.
        for step in (1, 1 / 16, 1 / 256):
            while high > 0 and is_vast(lower := (high - step * (1 + high / _FAR)).mid()):
                high = lower
        bracket = _last_crossing(side, high)
        return _bisected(side, *bracket).sinh() if bracket else arb("nan")


def _last_crossing(side: Callable[[arb], int], high: arb) -> tuple[arb, arb] | None:
    """Around where `side` last turns from -1 to 1. It is 0 on a ball where it cannot tell."""
    step = arb(1)
    for _ in range(_MOST_STEPS):
        if side(high.union(high - step)) > 0:
            high, step = (high - step).upper(), step * 2
        elif step > _FINEST:
            step /= 2
        else:
            lows = ((high - step * 2**k).mid() for k in range(8))
            return next(((low, high) for low in lows if side(low) < 0 < side(high)), None)
    return None


def _bisected(side: Callable[[arb], int], low: arb, high: arb) -> arb:
    for _ in range(ctx.prec):
        # Two trials, of which at most one can be the crossing itself.
        trials = (((low * k + high * (8 - k)) / 8).mid() for k in (4, 3))
        middle, sign = next(((u, s) for u in trials if (s := side(u))), (low, 0))
        if not low < middle < high:
            break
        low, high = (middle, high) if sign < 0 else (low, middle)
    return low.union(high)
