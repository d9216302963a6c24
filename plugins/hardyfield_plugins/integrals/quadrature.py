"""Rigorous balls for definite integrals, by Arb's integration.

Arb needs a bounded path and a bounded integrand, and must be told where that is not analytic. So an
end that is singular or infinite is moved to u = +∞ by X = exp(u), and cut off where the rest has a
proved bound that is small enough.
"""

from __future__ import annotations

from contextlib import suppress
from functools import lru_cache
from typing import TYPE_CHECKING

from flint import acb, arb, ctx, fmpq

from hardyfield.base.config import Config
from hardyfield.core.registry import installed
from hardyfield.core.setup import Setup
from hardyfield.errors import UndecidedError, UndefinedError, UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.balls import Encloser, precision, unbounded
from hardyfield.syntax.expr import Expr
from hardyfield_germs.germs.field import Field, asking_field

from .remainders import Remainder

if TYPE_CHECKING:
    from hardyfield.syntax.functions import FunctionTable

# Past this, more precision narrows no ball: an integral may be a zero that nothing can prove.
_MOST_BITS = 700
_EVALUATIONS, _EVALUATIONS_PER_BIT = 40_000, 200
# In log X: the longest stretch, and where to stop at last, without and with waves.
_WIDEST, _LAST_STRETCH, _LAST_WAVE = 16, 1024, 6
_MEROMORPHIC = {"Add", "Mul", "exp", "sin", "cos", "tan", "cot", "sec", "csc", "sinc", "erf"}
_MEROMORPHIC |= {"sinh", "cosh", "tanh", "coth", "sech", "csch", "erfc", "erfi", "Si", "Shi"}
_MEROMORPHIC |= {"gamma", "factorial", "digamma", "trigamma", "fresnels", "fresnelc"}
_MEROMORPHIC |= {"airyai", "airybi", "airyaiprime", "airybiprime"}
# These are analytic where their last argument has a positive real part.
_RIGHT = {"log", "log2", "log10", "sqrt", "cbrt", "loggamma", "Ei", "Ci", "Chi", "LambertW"}
_RIGHT |= {"expint", "polygamma", "besselj", "bessely", "besseli", "besselk", "uppergamma"}


def scratch_field(functions: FunctionTable) -> Field:
    """For a ball. It has the deadline of the computation that asks, if any does."""
    asker = asking_field.get()
    setup = Setup(Config(timeout=asker.config.timeout) if asker else Config(), installed())
    setup.functions = functions
    return Field(setup, real=False, deadline=asker.deadline if asker else None)


class _Analytic(Encloser):
    """Its ball is finite only if the function is analytic on the whole ball of the symbol."""

    varying: frozenset[Expr] = frozenset()

    def _compute(self, node: Expr) -> acb:
        if node.head in _MEROMORPHIC or not node.args or node not in self.varying:
            return super()._compute(node)
        if node.head == "Pow":
            base, n = node.args
            whole = n.is_number and isinstance(n.value, int)
            return super()._compute(node) if whole or _off_cut(self(base)) else unbounded()
        if node.head in ("Integral", "Sum", "Product") or self.varying & set(node.args[:-1]):
            return unbounded()
        z = self(node.args[-1])
        if node.head == "Abs" and not ex.holds(node, "I") and not z.real.contains(0):
            return z if z.real > 0 else -z
        return super()._compute(node) if _is_analytic(node.head, z) else unbounded()


def _off_cut(z: acb) -> bool:
    return bool(z.real > 0 or not z.imag.contains(0))


def _is_analytic(head: str, z: acb) -> bool:
    if head in ("atan", "asinh"):
        return bool(abs(z.imag) < 1 or not z.real.contains(0))
    if head in ("asin", "acos", "atanh"):
        return bool(abs(z.real) < 1)
    if head in ("acosh", "li"):
        return bool(z.real > 1)
    return _off_cut(z) if head in ("log", "sqrt") else head in _RIGHT and bool(z.real > 0)


def ball(call: Expr, enclose: Encloser) -> acb:
    bits = min(ctx.prec, _MOST_BITS)
    if call.symbols():
        values = {name: enclose(ex.symbol(name)) for name in call.symbols()}
        return _Integrator(call, enclose.functions, values, bits).ball()
    record = _record(call, enclose.functions)
    if record.bits < bits:
        integrator = _Integrator(call, enclose.functions, {}, bits)
        found = integrator.ball()
        # More precision would only take more evaluations.
        record.bits = bits if integrator.budget > 0 else _MOST_BITS
        if not record.ball.is_finite() or found.rad() < record.ball.rad():
            record.ball = found
    return record.ball


class _Record:
    """The best ball of a constant so far, and the precision that has been tried."""

    def __init__(self) -> None:
        self.ball, self.bits = unbounded(), 0


@lru_cache(maxsize=256)
def _record(call: Expr, functions: FunctionTable) -> _Record:
    return _Record()


class _Integrator:
    def __init__(
        self, call: Expr, functions: FunctionTable, values: dict[str, acb], bits: int
    ) -> None:
        self.f, self.t, *self.limits = call.args
        self.functions, self.values, self.bits = functions, values, bits
        self.budget = _EVALUATIONS + _EVALUATIONS_PER_BIT * bits
        self.clock = asking_field.get() or scratch_field(functions)

    def _at(self, f: Expr, t: acb | None = None) -> acb:
        return Encloser(self.functions, self.values | ({} if t is None else {self.t.name: t}))(f)

    def ball(self) -> acb:
        with precision(self.bits + 30), suppress(UndecidedError, UndefinedError, UnsupportedError):
            a, b = self.limits
            if not any(map(self._is_singular, self.limits)):
                return self._between(self.f, self._at(a), self._at(b))
            finite = [own for own in self.limits if not ex.holds(own, "oo")]
            middle = (a + b) / 2 if len(finite) == 2 else ex.add(*finite)
            if len(finite) == 1:
                middle += _side(b if finite == [a] else a)
            return self._outward(middle, b) - self._outward(middle, a)
        return unbounded()

    def _is_singular(self, limit: Expr) -> bool:
        if ex.holds(limit, "oo"):
            return True
        around = self._at(limit) + acb(arb(0, arb(2) ** -40))
        return not self._analytic(self.f, around, _varying(self.f, self.t)).is_finite()

    def _analytic(self, f: Expr, t: acb, varying: frozenset[Expr]) -> acb:
        enclose = _Analytic(self.functions, self.values | {self.t.name: t})
        enclose.varying = varying
        return enclose(f)

    def _between(self, f: Expr, a: acb, b: acb, beside: arb | None = None) -> acb:
        varying, goal = _varying(f, self.t), arb(2) ** -self.bits

        failures: list[BaseException] = []

        def integrand(t: acb, analytic: bool) -> acb:
            # No exception may pass through Arb. After one, zeros bring it to an end at once.
            try:
                if not failures:
                    self.budget -= 1
                    self.clock.tick()
                    return self._analytic(f, t, varying) if analytic else self._at(f, t)
            except BaseException as failure:
                failures.append(failure)
            return acb(0)

        if beside is None or not beside > 0:
            samples = [self._at(f, (a + (b - a) * fmpq(k, 16)).mid()) for k in range(17)]
            sizes = [own.abs_lower() for own in samples if own.is_finite()]
            beside = max(sizes, default=arb(0)) * abs(b - a) / 2**20
        limit = max(self.budget, 1)
        tolerance = (goal * beside).mid() if beside > 0 else goal
        found = acb.integral(
            integrand, a, b, goal, tolerance, eval_limit=limit, deg_limit=ctx.prec, use_heap=True
        )
        if failures:
            raise failures[0]
        return found

    def _outward(self, start: Expr, end: Expr) -> acb:
        """The integral from a point inside to an end."""
        t = self.t
        if ex.holds(end, "oo"):
            place, speed = start + _side(end) * (t - 1), _side(end)
        elif start == end:
            return acb(0)
        elif not self._is_singular(end):
            return self._between(self.f, self._at(start), self._at(end))
        else:
            place, speed = end + (start - end) / t, (end - start) / t**2
        density = self.f.substitute({t.name: place}) * speed
        if self.values:
            return unbounded()
        return self._to_infinity(Remainder(scratch_field(self.functions), density, t.name))

    def _to_infinity(self, remainder: Remainder) -> acb:
        """The integral of a density from 1 on, in stretches of log X that grow."""
        t, stretch = self.t, ex.call("exp", self.t)
        f = remainder.density.substitute({t.name: stretch}) * stretch
        found, low = acb(0), 0
        while True:
            high = (
                low + 1
                if remainder.is_fast or remainder.oscillates
                else low + min(low or 1, _WIDEST)
            )
            last = self.budget <= 0 or high >= (
                _LAST_WAVE if remainder.oscillates else _LAST_STRETCH
            )
            # The density may be a difference of large terms.
            with precision(self.bits + 30 + 6 * high):
                found += self._between(f, acb(low), acb(high), found.abs_lower())
                goal, low = found.abs_upper() / 2**self.bits, high
                if not found.is_finite():
                    return found
                rest = remainder.beyond(high, None if last else goal)
            if rest is not None:
                return found + rest


def _side(infinity: Expr) -> Expr:
    return ex.mul(*[own for own in infinity.args if own != ex.INFINITY])


def _varying(f: Expr, t: Expr) -> frozenset[Expr]:
    return frozenset([node for node in f.nodes() if t.name in node.symbols()])
