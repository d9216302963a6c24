"""From an expression to its exact sum in a frame."""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce
from operator import mul

from flint import acb, arb, fmpq

from hardyfield import UnsupportedError
from hardyfield.plugin import HALF, Expr, Rational, Scalar, call, value_flags

from .atoms import Arctangent, Cosine, Sine
from .elementary import RESOLVED, wave
from .formulas import EXPONENTIAL, FORMULAS, TAILS, near_zero, within
from .frame import Frame
from .sums import Sum, total, whole

_FRACTION = arb(0.5, 0.5)
_TINY = 2.0**-64
_TAIL_TERMS, _INFINITY = 6, Expr("oo")


class Reader:
    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        self._known: dict[Expr, Sum] = {}
        self._rules: dict[str, Callable[..., Sum]] = {
            "log": self._log,
            "Abs": lambda v: v * frame.dominance.sign(v),
            "sign": lambda v: frame.term(frame.dominance.sign(v)),
            "Max": lambda *values: self._extreme(1, values),
            "Min": lambda *values: self._extreme(-1, values),
            "sin": lambda v: wave(frame, Sine, v),
            "cos": lambda v: wave(frame, Cosine, v),
            "atan": self._atan,
            "floor": self._floor,
        }

    def read(self, expr: Expr) -> Sum:
        value = self._known.get(expr)
        if value is None:
            self.frame.field.tick()
            value = self._known[expr] = self._value(expr)
        return value

    def _value(self, expr: Expr) -> Sum:
        frame, head = self.frame, expr.head
        if head == "Number":
            return self._rational(expr.value)
        function = frame.field.functions.get(head)
        if not expr.args or (function and function.lazy):
            return frame.constant(frame.field.evaluate(expr))
        values = [self.read(arg) for arg in expr.args]
        if head == "Add":
            return total(frame, values)
        if head == "Mul":
            return reduce(mul, values)
        if head == "Pow":
            return self._power(*values)
        if head == "exp":
            return frame.exp(*values)
        scalars = [c for value in values if (c := value.scalar) is not None]
        if len(scalars) == len(values) and not self._leaves_balls(head, scalars):
            return frame.apply(head, *scalars)
        if head in self._rules:
            return self._rules[head](*values)
        for value in values:
            frame.sizes.of(value)  # The formulas are for real arguments, and this refuses others.
        if head in FORMULAS:
            return self.read(FORMULAS[head](*expr.args))
        form = self._far(expr, values[-1]) or self._near(expr, values)
        return self._enclosed(expr, values) if form is None else self.read(form)

    def _near(self, expr: Expr, values: list[Sum]) -> Expr | None:
        dominance = self.frame.dominance
        if len(values) > 1 or not dominance.ball(values[0]).abs_upper() < _TINY:
            return None
        sign = dominance.sign(values[0])
        return near_zero(expr.head, expr.args[0], sign > 0, self._between) if sign else None

    def _far(self, expr: Expr, last: Sum) -> Expr | None:
        """A call whose last argument is large, by a formula of ours or by its pack's `tail`."""
        frame, function = self.frame, self.frame.field.functions.get(expr.head)
        own = TAILS.get(expr.head) if len(expr.args) == 1 else None
        tail = function.tail if function else None
        if not (own or tail) or not frame.sizes.exceeds(size := frame.dominance.size(last), 8):
            return None
        positive = bool(size.ball > 0)
        if own:
            return own(expr.args[0], positive, self._between)
        found = tail(expr, _INFINITY if positive else -_INFINITY, _TAIL_TERMS) if tail else None
        return None if found is None else within(expr, *found, self._between)

    def _leaves_balls(self, head: str, arguments: list[Scalar]) -> bool:
        frame, function = self.frame, self.frame.field.functions.get(head)
        exponential = head in EXPONENTIAL and len(arguments) == 1
        if not (exponential or (function and function.tail)) or any(map(value_flags, arguments)):
            return False
        bound = frame.reach if exponential else arb(2) ** frame.reach
        return bool(abs(frame.moderate.rough(arguments[-1])) > bound)

    def _rational(self, q: Rational) -> Sum:
        """A rational too long for balls is split at a tiny remainder, or taken as exp(log(q))."""
        frame, q = self.frame, fmpq(q)
        if q.height_bits() <= frame.longest:
            return frame.term(whole(q))
        if abs(q.p.bit_length() - q.q.bit_length()) > frame.longest:
            return frame.exp(frame.apply("log", abs(q))) * (1 if q > 0 else -1)
        near = _convergent(q, frame.longest)
        return frame.term(q) if near is None else self._rational(q - near) + near

    def _power(self, base: Sum, exponent: Sum) -> Sum:
        frame = self.frame
        if exponent.scalar is not None:
            return frame.power(base, exponent.scalar)
        if base.scalar == 1:
            return base
        if not (sign := frame.dominance.sign(base)):
            return frame.apply_power(0, frame.dominance.sign(exponent))
        if sign < 0:
            raise UnsupportedError("the parity of a huge exponent is not known")
        return frame.exp(frame.log(base) * exponent)

    def _log(self, value: Sum, base: Sum | None = None) -> Sum:
        frame = self.frame
        return frame.log(value) * (1 if base is None else frame.power(frame.log(base), -1))

    def _extreme(self, direction: int, values: tuple[Sum, ...]) -> Sum:
        sign = self.frame.dominance.sign
        return reduce(lambda a, b: b if sign(b - a) == direction else a, values)

    def _atan(self, value: Sum) -> Sum:
        frame = self.frame
        if frame.dominance.ball(value).abs_upper() < frame.reach:
            return frame.analytic(Arctangent, value)
        quarter_turn = frame.field.constants.pi * HALF * frame.dominance.sign(value)
        return -frame.analytic(Arctangent, frame.power(value, -1)) + quarter_turn

    def _floor(self, value: Sum) -> Sum:
        frame = self.frame
        ball = frame.dominance.ball(value)
        if ball.is_finite() and ball.rad() < 0.25 and ball.abs_upper() < RESOLVED:
            n = round(float(ball))
            return frame.term(n if frame.dominance.sign(value - n) >= 0 else n - 1)
        return value - frame.opaque(call("frac", value.expr), _FRACTION)

    def _between(self, fraction: Expr) -> Expr:
        """Takes note that a constant lies between 0 and 1."""
        # Abs changes nothing, but keeps it in one piece inside a product.
        marked = call("Abs", fraction)
        self._known[marked] = self.frame.opaque(fraction, _FRACTION)
        return marked

    def _enclosed(self, expr: Expr, values: list[Sum]) -> Sum:
        """Any other function, by its value on balls around its arguments."""
        function = self.frame.field.functions.get(expr.head)
        balls = [acb(self.frame.dominance.ball(value)) for value in values]
        if function and function.ball and all(ball.is_finite() for ball in balls):
            ball = function.ball(*balls)
            if ball.is_finite() and ball.imag.is_zero():
                return self.frame.opaque(expr, ball.real)
        raise UnsupportedError(f"no bound is known for {self.frame.field.describe(expr)}")


def _convergent(q: fmpq, bits: int) -> fmpq | None:
    """A short fraction within 2^-bits of q, from its continued fraction."""
    top, bottom = q.p, q.q
    p, r, last_p, last_r = 1, 0, 0, 1
    while bottom and max(abs(p), r).bit_length() < 512:
        if r and top.bit_length() - bottom.bit_length() > bits:
            return fmpq(p, r)
        digit = int(top // bottom)
        top, bottom = bottom, top - digit * bottom
        p, r, last_p, last_r = digit * p + last_p, digit * r + last_r, p, r
    return None
