"""Real values at a point: exact while they are rational, and balls from then on."""

from __future__ import annotations

from collections.abc import Mapping
from functools import reduce
from operator import add, mul
from typing import TypeAlias

from flint import acb, arb, fmpq

from hardyfield import UndecidedError, UndefinedError, UnsupportedError
from hardyfield.plugin import Expr, Field, Rational, ball_exp, number, precision

Real: TypeAlias = fmpq | arb

BITS = 128
PARTS = frozenset({"re", "im"})
"""Real whatever is inside, where no law of real numbers may be applied."""
_LONGEST_RATIONAL = 20_000


class _NotShownReal(Exception):
    pass


class Evaluation:
    """Values at one point, whose coordinates may be balls."""

    def __init__(self, field: Field, point: Mapping[str, Real] | None = None) -> None:
        self.field = field
        self.point = point or {}
        self._known: dict[Expr, Real] = {}

    def value(self, expr: Expr) -> Real | None:
        """None unless every part of the expression is shown to be defined and real."""
        self.field.tick()
        try:
            with precision(BITS):
                return self._visit(expr)
        except (_NotShownReal, UndecidedError, UndefinedError, UnsupportedError):
            return None

    def sign(self, expr: Expr) -> int | None:
        value = self.value(expr)
        return None if value is None else sign_of(value)

    def _visit(self, node: Expr) -> Real:
        if node.is_number:
            return fmpq(node.value)
        if node.head == "Symbol":
            if node.name not in self.point:
                raise _NotShownReal
            return self.point[node.name]
        if node not in self._known:
            self._known[node] = self._compute(node)
        return self._known[node]

    def _compute(self, node: Expr) -> Real:
        function = self.field.functions.get(node.head)
        if function and function.lazy:
            return _real(self.field.ball(node, BITS))
        if node.head in PARTS:
            return self._part(node)
        args = [self._visit(arg) for arg in node.args]
        if node.head in ("Add", "Mul"):
            value: Real = reduce(add if node.head == "Add" else mul, args)
            long = isinstance(value, fmpq) and value.height_bits() > _LONGEST_RATIONAL
            return arb(value) if long else value
        if node.head == "Pow":
            return _power(*args)
        if function is None or function.ball is None:
            raise _NotShownReal
        return _real(function.ball(*map(acb, args)))

    def _part(self, node: Expr) -> Real:
        exact = {name: number(q) for name, q in self.point.items() if isinstance(q, fmpq)}
        if not node.symbols() <= exact.keys():
            raise _NotShownReal
        return _real(self.field.ball(node.substitute(exact), BITS))


def sign_of(value: Real) -> int | None:
    return 1 if value > 0 else -1 if value < 0 else 0 if value == 0 else None


def rational_power(base: Rational, exponent: Rational) -> fmpq | None:
    """The power, if the exponent is whole and the result is defined and not too long."""
    base, exponent = fmpq(base), fmpq(exponent)
    if exponent.q != 1 or (not base and exponent < 0):
        return None
    n = int(exponent.p)
    return base**n if abs(n) * base.height_bits() <= _LONGEST_RATIONAL else None


def _power(base: Real, exponent: Real) -> Real:
    if isinstance(base, fmpq) and isinstance(exponent, fmpq):
        exact = rational_power(base, exponent)
        if exact is not None:
            return exact
    if isinstance(exponent, fmpq) and exponent.q == 1 and exponent.height_bits() <= 64:
        return _real(acb(base) ** int(exponent.p))
    if base == 0 and exponent > 0:
        return fmpq(0)
    if not base > 0:
        raise _NotShownReal
    return _real(ball_exp(acb(base).log() * exponent))


def _real(ball: acb) -> arb:
    if not (ball.is_finite() and ball.imag.is_zero()):
        raise _NotShownReal
    return ball.real
