"""Limits and signs from a lower and an upper germ that do not oscillate.

This is interval arithmetic with germs for ends. Beside a pole an end is missing. A function's
bounds there are the limits of its bounds on ever longer intervals, so sin(tan(x)) has some. They
hold where the expression exists, which a sequence must then show it to do.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import reduce
from itertools import islice

from flint import arb, fmpq

from hardyfield.base.rationals import only_integer
from hardyfield.errors import UndecidedError, UnsupportedError
from hardyfield.syntax.expr import Expr
from hardyfield_germs.constants.scalars import COMPLEX, OSCILLATING, flags_of
from hardyfield_germs.germs.evaluator import Evaluator
from hardyfield_germs.germs.germ import Value, term, value_flags

from .oscillating import REFUSALS, exists_on_a_sequence
from .poles import as_quotient
from .tendency import Tendency, tendency

End = Value | None
Bounds = tuple[End, End]

_STEADY_TERMS = 4
_GRID = 2**16


def squeezed_limit(evaluate: Evaluator, expr: Expr, poles: bool) -> Tendency | None:
    field = evaluate.field
    try:
        low, high = (
            None if end is None else tendency(field, end) for end in _ends(evaluate, expr, poles)
        )
    except REFUSALS:
        return None
    if low == Tendency(1, True):
        return low
    if high == Tendency(-1, True):
        return high
    return low if low and high and low.equals(field, high) else None


def squeezed_sign(evaluate: Evaluator, expr: Expr, poles: bool) -> int | None:
    try:
        low, high = _Squeeze(evaluate).signs(_ends(evaluate, expr, poles))
    except REFUSALS:
        return None
    return low if low == high else None


def _ends(evaluate: Evaluator, expr: Expr, poles: bool) -> Bounds:
    squeeze = _Squeeze(evaluate)
    bounds = squeeze.bounds(expr)
    if squeeze.met_pole and not (poles and exists_on_a_sequence(evaluate, expr)):
        raise UndecidedError("a divisor may vanish")
    return bounds


class _Squeeze:
    def __init__(self, evaluate: Evaluator) -> None:
        self.evaluate = evaluate
        self.field = evaluate.field
        self.met_pole = False

    def signs(self, bounds: Bounds) -> tuple[int, int]:
        low, high = bounds
        sign = self.field.sign
        return -1 if low is None else sign(low), 1 if high is None else sign(high)

    def _value(self, expr: Expr) -> Value | None:
        try:
            return self.evaluate(expr)
        except UndecidedError:
            return None

    def bounds(self, expr: Expr) -> Bounds:
        value = self._value(expr)
        if value is None:
            return self._by_parts(as_quotient(expr))
        if not value_flags(value) & (OSCILLATING | COMPLEX):
            return value, value
        found: list[Bounds] = []
        with suppress(*REFUSALS):
            found.append(self._by_parts(expr))
        with suppress(*REFUSALS):
            found.append(self._by_terms(value))
        if not found:
            raise UndecidedError(f"{expr.head} has no bounds")
        return self._common(found)

    def _common(self, found: list[Bounds]) -> Bounds:
        lows, highs = zip(*found, strict=True)
        return self._best("Max", *lows), self._best("Min", *highs)

    def _best(self, name: str, *ends: End) -> End:
        known = [end for end in ends if end is not None]
        return self.field.apply(name, *known) if known else None

    def _worst(self, name: str, *ends: End) -> End:
        return None if any(end is None for end in ends) else self._best(name, *ends)

    def _by_terms(self, value: Value) -> Bounds:
        """The first terms that are steady, and a little more than the range of the next."""
        field = self.field
        if not field.is_real(value):
            raise UndecidedError("a complex value has no bounds")
        steady: Value = 0
        for count, (c, monomial) in enumerate(islice(field.terms(value), _STEADY_TERMS + 1)):
            scale = term(field, monomial)
            if value_flags(scale) & OSCILLATING:
                raise UndecidedError("the scale oscillates")
            if flags_of(c) & (OSCILLATING | COMPLEX) or count == _STEADY_TERMS:
                span = field.oscillation.range(c).real
                return steady - scale * _above(-span), steady + scale * _above(span)
            steady += scale * c
        return steady, steady

    def _by_parts(self, expr: Expr) -> Bounds:
        if expr.head == "Pow":
            return self._power(expr)
        if expr.head == "Add":
            return self._sum(expr.args)
        function = self.field.functions.get(expr.head)
        if function is not None and function.lazy:
            raise UnsupportedError(f"{expr.head} has no bounds")
        inner = [self.bounds(arg) for arg in expr.args]
        if expr.head == "Mul":
            return reduce(self._product, inner)
        if expr.head in ("Max", "Min"):
            lows, highs = zip(*inner, strict=True)
            if expr.head == "Max":
                return self._best("Max", *lows), self._worst("Max", *highs)
            return self._worst("Min", *lows), self._best("Min", *highs)
        if function is None or (rule := function.bounds) is None or len(inner) != 1:
            raise UnsupportedError(f"{expr.head} has no bounds")
        if expr.head == "log" and self.signs(inner[0]) == (0, 1):
            self.met_pole = True
            return None, None if inner[0][1] is None else self.field.log(inner[0][1])
        field = self.field if function.waves else self.field.guarded
        return self._image(lambda low, high: rule(field, low, high), inner[0])

    def _sum(self, args: tuple[Expr, ...]) -> Bounds:
        """The summands that have expansions may cancel, so they are also bounded together."""
        known = [arg for arg in args if self._value(arg) is not None]
        if 1 < len(known) < len(args):
            args = (Expr("Add", tuple(known)), *[arg for arg in args if arg not in known])
        lows, highs = zip(*map(self.bounds, args), strict=True)
        return _total(lows), _total(highs)

    def _image(self, rule: Callable[[Value, Value], Bounds], bounds: Bounds) -> Bounds:
        """What a rule for finite intervals says of one that may lack an end."""
        field, (low, high) = self.field, bounds
        if low is not None and high is not None:
            return rule(low, high)
        # The ends must stand still while the interval grows.
        below, above = self.signs(bounds)
        low, high = (0 if below >= 0 else -field.x), (0 if above <= 0 else field.x)
        least, most = (None if end is None else tendency(field, end) for end in rule(low, high))
        return (
            None if least is None or least.infinite else least.value,
            None if most is None or most.infinite else most.value,
        )

    def _hull(self, *values: Value) -> Bounds:
        return self._best("Min", *values), self._best("Max", *values)

    def _product(self, left: Bounds, right: Bounds) -> Bounds:
        corners: list[Value] = []
        open_sides = set()
        for a, s in zip(left, self.signs(left), strict=True):
            for b, t in zip(right, self.signs(right), strict=True):
                if a is not None and b is not None:
                    corners.append(a * b)
                elif s * t:
                    open_sides.add(s * t)
                else:
                    corners.append(0)
        low, high = self._hull(*corners)
        return None if -1 in open_sides else low, None if 1 in open_sides else high

    def _power(self, expr: Expr) -> Bounds:
        field, (base, exponent) = self.field, expr.args
        low, high = bounds = self.bounds(base)
        below, above = self.signs(bounds)
        if not exponent.is_number:
            if above < 0 and self._is_whole(exponent):
                _, most = self._power(Expr("Pow", (-base, exponent)))
                return None if most is None else -most, most
            if below < 0:
                raise UndecidedError(f"{base} may be negative")
            exponents = self.bounds(exponent)
            ends = [(b, n) for b in bounds for n in exponents if b is not None and n is not None]
            if len(ends) < 4:
                raise UndecidedError(f"{expr} may be unbounded")
            return self._hull(*[field.power(b, n) for b, n in ends])
        n = exponent.value
        size = -n if n < 0 else n
        if below < 0 and not isinstance(n, int):
            raise UndecidedError(f"{base} may be negative")
        even = isinstance(n, int) and n % 2 == 0
        if below < 0 < above and even:
            low, high, below = 0, self._worst("Max", None if low is None else -low, high), 0
        if n < 0:
            if below * above <= 0:
                self.met_pole = True
            if below < 0 < above:
                return None, None
            low, high = self._inverse(high), self._inverse(low)
        least, most = (None if end is None else field.power(end, size) for end in (low, high))
        return (most, least) if below < 0 and even else (least, most)

    def _inverse(self, end: End) -> End:
        if end is None:
            return 0
        return None if self.field.is_zero(end) else self.field.divide(1, end)

    def _is_whole(self, expr: Expr) -> bool:
        value = self.evaluate(expr)
        return self.field.is_zero(self.field.apply("sin", value * self.field.constants.pi))


def _total(ends: tuple[End, ...]) -> End:
    known = [end for end in ends if end is not None]
    return sum(known) if len(known) == len(ends) else None


def _above(span: arb) -> fmpq:
    """A rational strictly above a ball."""
    steps = only_integer((span.upper() * _GRID).upper().ceil()) if abs(span) < 2**30 else None
    if steps is None:
        raise UndecidedError("a coefficient has no bound")
    return fmpq(steps + 1, _GRID)
