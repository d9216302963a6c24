"""The heuristic zero test: evaluate in floating point, and see whether only rounding is left.

A value that is not zero stays put as the precision doubles; rounding error shrinks. The precision
grows with the largest and smallest numbers met on the way, so that a sum does not absorb a small
term: it starts at 128 bits plus twice the bits of the most extreme part, and is doubled twice.
A germ is evaluated at a large random point, with its basis elements as independent coordinates.

It errs on a constant that is far smaller than all its parts suggest, and proves nothing.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from random import Random
from typing import Any, TypeAlias

from flint import acb, arb, fmpq

from hardyfield.plugin import Expr, Field, precision

Float: TypeAlias = Any

_LEAST_BITS = 128
_CIRCULAR = ("sin", "cos", "tan", "cot", "sec", "csc")
_RENAMED = {"Abs": "fabs", "ceiling": "ceil", "conjugate": "conj"}
# These have the same names in mpmath. It is asked about no others: some would never return.
_ELEMENTARY = {
    *("exp", "log", "sqrt", "cbrt", "sign", "re", "im", "floor", "frac"),
    *[f"{arc}{name}{h}" for name in _CIRCULAR for arc in ("", "a") for h in ("", "h")],
}


class _OutOfRange(ArithmeticError):
    """A value is beyond floating point at the highest precision, or is not defined."""


class RandomPoint:
    exact = False

    def __init__(self, field: Field) -> None:
        self.field = field

    @cached_property
    def context(self) -> Any:
        from mpmath import MPContext

        return MPContext()

    def is_zero(self, constant: Expr) -> bool | None:
        return self._vanishes(constant, {})

    def is_zero_germ(self, germ: Expr, coordinates: Sequence[str]) -> bool | None:
        random = Random(self.field.config.seed)
        nodes = list(germ.nodes())
        # Each coordinate outgrows the germ's coefficients, and its powers of the one before.
        operands = [arg for node in nodes if node.head != "Pow" for arg in node.args]
        bits = 8 + max([fmpq(arg.value).height_bits() for arg in operands], default=0)
        point = {}
        for name in coordinates:
            if bits > self.field.config.max_precision:
                return None
            point[name] = fmpq(2**64 + random.getrandbits(64), 2**64) * 2**bits
            powers = [n.args[1].value for n in nodes if n.head == "Pow" and n.args[0].name == name]
            bits *= 1 + max([2, *[int(abs(fmpq(q)).ceil()) for q in powers]])
        return self._vanishes(germ, point)

    def _vanishes(self, expr: Expr, point: Mapping[str, fmpq]) -> bool | None:
        bits = _LEAST_BITS
        while True:
            trial = _Evaluation(self, point, bits)
            rough = trial.attempt(expr)
            needed = _LEAST_BITS + 2 * trial.span
            if 4 * needed > self.field.config.max_precision:
                return None
            if needed <= bits:
                break
            bits = needed
        fair, fine = (_Evaluation(self, point, k * bits).attempt(expr) for k in (2, 4))
        if rough is None or fair is None or fine is None:
            return None
        ldexp = self.context.ldexp
        if abs(fine - fair) < ldexp(abs(fine), -16):
            return False
        noise = max(abs(rough), abs(fair), ldexp(1, -3 * bits))
        return True if abs(fine) < ldexp(noise, -bits // 8) else None


class _Evaluation:
    """`span` is the most bits that a value had before or after the point, noise aside."""

    def __init__(self, oracle: RandomPoint, point: Mapping[str, fmpq], bits: int) -> None:
        self.field = oracle.field
        self.context = oracle.context
        self.context.prec = self.bits = bits
        self.point = point
        self.span = 0
        self._known: dict[Expr, Float] = {}

    def attempt(self, expr: Expr) -> Float | None:
        try:
            return self(expr)
        except (ArithmeticError, ValueError):
            return None

    def __call__(self, expr: Expr) -> Float:
        if expr not in self._known:
            self.field.tick()
            value = self._known[expr] = self._value(expr)
            if not self.context.isfinite(value):
                raise _OutOfRange
            if value:
                self.span = max(self.span, abs(self.context.mag(value)))
            if self.span > self.field.config.max_precision:
                raise _OutOfRange
        return self._known[expr]

    def _value(self, expr: Expr) -> Float:
        context, head = self.context, expr.head
        if head == "Symbol" and expr.name not in self.point:
            raise _OutOfRange
        if head in ("Number", "Symbol"):
            q = self.point[expr.name] if expr.name else fmpq(expr.value)
            self.span = max(self.span, q.height_bits())
            return context.mpf(int(q.p)) / int(q.q)
        if head not in ("Add", "Mul", "Pow", *_RENAMED) and head not in _ELEMENTARY:
            return self._by_ball(expr)
        args = [self(arg) for arg in expr.args]
        if head == "Add":
            return self._cleaned(context.fsum(args), max(map(abs, args)))
        if head == "Mul":
            return self._cleaned(context.fprod(args))
        if head == "Pow":
            if args[0]:
                self._require_moderate(args[1] * context.log(args[0]))
            return self._cleaned(context.power(*args))
        if head == "exp" or head.rstrip("h") in _CIRCULAR:
            self._require_moderate(args[0].imag if head in _CIRCULAR else args[0].real)
        value = getattr(context, _RENAMED.get(head, head))(*args)
        # Near a zero of these, the value is as inexact as the argument.
        crosses_zero = head == "log" or head.rstrip("h") in (*_CIRCULAR, "acos", "asec")
        return self._cleaned(value, min(abs(args[0]), 1) if crosses_zero else 0)

    def _require_moderate(self, exponent: Float) -> None:
        if abs(exponent.real) > self.field.config.max_precision:
            raise _OutOfRange

    def _cleaned(self, z: Float, scale: Float = 0) -> Float:
        """Without parts that are mere rounding, which would choose the side of a branch cut."""
        noise = self.context.ldexp(max(abs(z), scale), 16 - self.bits)
        real, imaginary = (part if abs(part) > noise else 0 for part in (z.real, z.imag))
        return self.context.mpc(real, imaginary) if imaginary else self.context.mpf(real)

    def _by_ball(self, expr: Expr) -> Float:
        """The midpoint of the ball that a function pack gives."""
        function = self.field.functions.get(expr.head)
        if function is None or function.ball is None:
            raise _OutOfRange
        if function.lazy:
            ball = self.field.ball(expr, self.bits)
        else:
            args = [self(arg) for arg in expr.args]
            with precision(self.bits):
                ball = function.ball(*[acb(_to_arb(z.real), _to_arb(z.imag)) for z in args])
        if not ball.is_finite():
            raise _OutOfRange
        real, imaginary = (
            self.context.mpf(tuple(map(int, part.mid().man_exp())) if part != 0 else 0)
            for part in (ball.real, ball.imag)
        )
        return self.context.mpc(real, imaginary) if imaginary else real


def _to_arb(x: Float) -> arb:
    mantissa, exponent = x.man_exp
    return arb(int(mantissa)) * arb(2) ** int(exponent) * (-1 if x < 0 else 1)
