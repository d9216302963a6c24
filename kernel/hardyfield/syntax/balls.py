"""Expressions as balls: rigorous enclosures, by Arb."""

from __future__ import annotations

import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING

from flint import acb, arb, ctx

from ..base.rationals import HALF, Rational, height
from ..errors import UnsupportedError
from .expr import Expr
from .heads import DECIMAL

if TYPE_CHECKING:
    from .functions import FunctionTable

# FLINT's precision belongs to the whole process.
_flint_lock = threading.RLock()

# Arb exponentiates with as many extra bits as its argument has before the point.
_LARGEST_EXPONENT = arb(2) ** 4096
_LONGEST_POWER = 64


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """Hold FLINT's global settings for this thread, and put the caller's back afterwards."""
    with _flint_lock:
        saved = ctx.prec, ctx.cap
        ctx.prec = bits
        try:
            yield
        finally:
            ctx.prec, ctx.cap = saved


def unbounded() -> acb:
    """The ball that holds every number."""
    return acb(arb("nan"), arb("nan"))


def ball_exp(z: acb) -> acb:
    """exp(z), quickly also where it is beyond floating point."""
    if z.abs_upper() < _LARGEST_EXPONENT:
        return z.exp()
    if z.real < -4096:
        tiny = arb(0, 1 / _LARGEST_EXPONENT)
        return acb(tiny) if z.imag.is_zero() else acb(tiny, tiny)
    return unbounded()


def ball_power(z: acb, q: Rational) -> acb:
    if height(q) > _LONGEST_POWER:
        if z.real < 0 and z.imag.is_zero() and isinstance(q, int):
            return ball_power(-z, q) * (-1 if q % 2 else 1)
        return ball_exp(z.log() * arb(q))
    if isinstance(q, int):
        return z**q
    return z.sqrt() if q == HALF else z ** acb(q)


def enclose(
    expr: Expr, functions: FunctionTable, bits: int, values: Mapping[str, acb] | None = None
) -> acb:
    """A ball around `expr`, on principal branches. It is not finite where Arb cannot tell."""
    with precision(bits):
        return Encloser(functions, values or {})(expr)


class Encloser:
    """Encloses expressions at FLINT's current precision. The `ball` of a lazy function gets one."""

    def __init__(self, functions: FunctionTable, values: Mapping[str, acb]) -> None:
        self.functions, self.values = functions, values
        self._known: dict[Expr, acb] = {}

    def __call__(self, node: Expr) -> acb:
        ball = self._known.get(node)
        if ball is None:
            ball = self._known[node] = self._compute(node)
        return ball

    def _compute(self, node: Expr) -> acb:
        head = node.head
        if head == "Number":
            return acb(node.value)
        if head == DECIMAL:
            return acb(arb(node.name))
        if head == "Symbol":
            if node.name not in self.values:
                raise UnsupportedError(f"{node.name} needs a value")
            return self.values[node.name]
        if head == "Pow":
            base, exponent = node.args
            if exponent.is_number:
                return ball_power(self(base), exponent.value)
            return ball_exp(self(exponent) * self(base).log())
        if head in ("Add", "Mul"):
            total = self(node.args[0])
            for arg in node.args[1:]:
                total = total + self(arg) if head == "Add" else total * self(arg)
            return total
        function = self.functions.get(head)
        if function is None or function.ball is None:
            raise UnsupportedError(f"{head} has no numerical value")
        if function.lazy:
            return function.ball(node, self)
        args = [self(arg) for arg in node.args]
        return function.ball(*args) if all(arg.is_finite() for arg in args) else unbounded()
