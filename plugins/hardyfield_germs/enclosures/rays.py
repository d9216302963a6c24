"""A function on the way to a point, in a coordinate t that tends to +∞ there."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from flint import arb

from hardyfield.errors import UndecidedError, UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.balls import precision
from hardyfield.syntax.expr import Expr

from ..germs.evaluator import Evaluator
from ..germs.field import Field
from ..germs.germ import Value
from .cells import Formula
from .expansions import Expansions
from .intervals import ONE, ZERO, Interval, Irregular, beyond, binary_size, bits_for, hull
from .lowering import Guard, Lowering, guards
from .sizes import FARTHEST, Factor, Window
from .waves import extremes

_MOST_BITS = 2048
_T = ex.symbol("x")


class End(NamedTuple):
    """x = direction·t, or x = centre + direction/t."""

    name: str
    centre: Expr | None
    direction: int

    def place(self, t: Expr) -> Expr:
        return self.direction * t if self.centre is None else self.centre + self.direction / t

    def coordinate(self, x: Expr) -> Expr:
        return self.direction * x if self.centre is None else self.direction / (x - self.centre)

    def pulled_back(self, expr: Expr) -> Expr:
        """As an expression in t, whose symbol is x."""
        return expr.substitute({self.name: self.place(_T)})


class Unbounded(UndecidedError):
    """The function tends to infinity, or at least its envelope does."""


class Model:
    """From `start` on, an expression is defined, and has an `enclosure` on each window.

    If `scaled`, that is of it divided by a positive function, and shows only its sign.
    """

    def __init__(self, field: Field, expr: Expr, extra: int, scaled: bool) -> None:
        self.field = field
        self._expansions = Expansions(field, extra)
        self._evaluate = Evaluator(field, "x", field.x)
        sizes = self._expansions.sizes
        forms = extremes(self._evaluate, expr, scaled)
        sizes.written += [*forms.values, *forms.angles]
        self._signed: list[Factor] = []
        self._seen: set[object] = set()
        self._gather_conditions()
        try:
            self._factors = [self._factor(form, scaled) for form in forms.values]
        except Unbounded:
            if len(forms.values) == 1:
                raise
            # The expression may never take this one of its forms.
            raise UndecidedError(f"cannot enclose the kinks of {field.describe(expr)}") from None
        self._gather_conditions()
        self.start = self._start()

    def enclosure(self, window: Window) -> Interval:
        return hull(*map(window, self._factors))

    def _factor(self, expr: Expr, scaled: bool) -> Factor:
        size = self._expansions.size(self._evaluate(expr))
        if size is None:
            return lambda _: ZERO
        if not scaled and self.field.basis.compare(size.monomial, self.field.one) > 0:
            raise Unbounded(f"{self.field.describe(expr)} is not bounded")
        return size.factor if scaled else self._expansions.sizes.value(size)

    def _gather_conditions(self) -> None:
        """Enclosing one condition may bring up others."""
        sizes, nonzero = self._expansions.sizes, self._expansions.nonzero
        while True:
            for element in list(self.field.basis.elements):
                if element.logs is None and element not in self._seen:
                    self._seen.add(element)
                    sizes.written.append(sizes.logarithm(element))
            if sizes.written:
                nonzero += map(self._subject, guards(sizes.lower(sizes.written.pop())))
            elif not nonzero:
                return
            elif (value := nonzero.pop()) not in self._seen:
                self._seen.add(value)
                size = self._expansions.size(value)
                if size is None:
                    raise UndecidedError("a function is taken at its branch point throughout")
                self._signed.append(size.factor)

    def _subject(self, guard: Guard) -> Value:
        field, head = self.field, guard.part.head
        function = field.functions.get(head)
        value = self._evaluate(guard.subject)
        # A tail vouches for the last argument only.
        tailed = function and function.tail and not any(a.symbols() for a in guard.part.args[:-1])
        if guard.kind == "unknown" and not (tailed and field.sign(value) > 0):
            raise UnsupportedError(f"the pack of {head} does not bound its tail")
        if guard.kind == "gamma" and field.sign(value) < 0:
            return field.apply("sin", value * field.constants.pi)
        return value

    def _start(self) -> arb:
        """A power of 2, by doubling its exponent and then by bisection."""
        failed, exponent = -1, 0
        while not self._holds_from(exponent):
            failed, exponent = exponent, max(1, 2 * exponent)
            if exponent > FARTHEST:
                raise UndecidedError("found no place from which the function is analytic")
        while exponent - failed > 1:
            middle = (failed + exponent) // 2
            failed, exponent = (failed, middle) if self._holds_from(middle) else (middle, exponent)
        return arb((1, exponent))

    def _holds_from(self, exponent: int) -> bool:
        self.field.tick()
        start = arb((1, exponent))
        with suppress(Irregular), precision(bits_for(start, None)):
            return self._holds_on(start)
        return False

    def _holds_on(self, start: arb) -> bool:
        log, window = start, Window(start, None)
        for _ in range(max(element.logs or 0 for element in self.field.basis.elements)):
            log = log.log()
        if not log > 0 or any(window(factor).contains(0) for factor in self._signed):
            return False
        for factor in (*self._expansions.sizes.required, *self._factors):
            window(factor)
        return True


class Ray:
    """An expression in t, enclosed on cells by each means in turn. A cell without end has None."""

    def __init__(
        self, field: Field, expr: Expr, model: Model | None = None, order: int = 12
    ) -> None:
        self.field, self.model, self.order = field, model, order
        self.formula = Formula(Lowering(field, "x")(expr), field.functions)
        self._bits = 0
        """The precision that cancellation has called for so far."""

    def enclosures(self, low: arb, high: arb | None) -> Iterator[Interval]:
        self.field.tick()
        bits = bits_for(low, high)
        methods = [self._modelled] if self.model and low >= self.model.start else []
        if high is not None:
            methods.append(self._interval)
            if high <= 2 * low or low >= 2 * high or high - low <= 1:
                methods.append(self._taylor)
        for method in methods:
            try:
                with precision(max(bits, self._bits)):
                    found = method(low, high)
            except Irregular:
                continue
            yield found

    def _modelled(self, low: arb, high: arb | None) -> Interval:
        assert self.model
        return self.model.enclosure(Window(low, high))

    def _interval(self, low: arb, high: arb | None) -> Interval:
        return self.formula.interval(Interval(low, low if high is None else high))

    def _taylor(self, low: arb, high: arb | None) -> Interval:
        return self.formula.taylor(Interval(low, low if high is None else high), self.order)

    def at(self, point: arb) -> Interval | None:
        """The value to a few digits, if Arb can tell it."""
        found, bits = None, max(bits_for(point, None), self._bits, point.bits() + 64)
        if self.model and point >= self.model.start:
            with suppress(Irregular), precision(bits):
                found = self._modelled(point, point)
                if found.ball.rel_accuracy_bits() > 5:
                    return found
        for own in (bits, 2 * bits, 4 * bits):
            with suppress(Irregular), precision(own):
                found = self._interval(point, point)
                if found.ball.rel_accuracy_bits() > 16:
                    self._bits = min(own, _MOST_BITS) if own > bits else self._bits
                    break
        return found


def middle(low: arb, high: arb | None) -> arb:
    """Where to cut a cell: by its length, its ratio or its exponents, as it is wider."""
    if high is None:
        if binary_size(low) > FARTHEST:
            raise UndecidedError("the expansion takes over too far out, if it ever does")
        return beyond(low)
    if low < 0 < high:
        return ZERO
    with precision(bits_for(low, high)):
        if high <= 0:
            return middle(high.neg(exact=True), low.neg(exact=True)).neg(exact=True)
        if low.is_zero():
            return ONE if high > 1 else arb((1, 2 * binary_size(high) - 4))
        if high > 8 * low:
            return arb((1, (binary_size(low) + binary_size(high)) // 2 - 1))
        return ((low + high) / 2).mid()
