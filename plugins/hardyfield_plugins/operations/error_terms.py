"""How error terms propagate, after Stoutemyer's *Series misdemeanors*, section 3.2."""

from __future__ import annotations

from collections.abc import Callable
from typing import Literal, NamedTuple, TypeAlias

from flint import fmpq

from hardyfield.errors import UndecidedError, UndefinedError, UnsupportedError
from hardyfield_germs.calculus.integral import linear_ode
from hardyfield_germs.constants.scalars import COMPLEX, OSCILLATING
from hardyfield_germs.germs.evaluator import Evaluator
from hardyfield_germs.germs.germ import Germ, Monomial, Value, term, value_flags

Kind: TypeAlias = Literal["Theta", "O", "o"]


class Bound(NamedTuple):
    kind: Kind
    monomial: Monomial


class Truncated(NamedTuple):
    """An exact germ plus an unknown error within `bound`."""

    value: Value
    bound: Bound | None


class Rules:
    def __init__(self, evaluate: Evaluator, real: bool, steady: bool) -> None:
        self.evaluate, self.field = evaluate, evaluate.field
        self.real, self.steady = real, steady

    def dominates(self, a: Bound, b: Bound) -> bool:
        order = self.field.basis.compare(a.monomial, b.monomial)
        return order > 0 or (order == 0 and b.kind == "o")

    def added(self, a: Bound | None, b: Bound | None) -> Bound | None:
        if a is None or b is None:
            return a or b
        if self.dominates(a, b):
            return a
        return b if self.dominates(b, a) else Bound("O", a.monomial)

    def size(self, value: Value) -> Bound | None:
        first = next(self.field.terms(value, lenient=True), None)
        return first and Bound("Theta" if self.field.known_nonzero(first[0]) else "O", first[1])

    def times(self, a: Bound | None, b: Bound | None) -> Bound | None:
        if a is None or b is None:
            return None
        kinds = (a.kind, b.kind)
        return Bound(
            "o" if "o" in kinds else "O" if "O" in kinds else "Theta", a.monomial * b.monomial
        )

    def apply(self, function: str, a: Truncated, b: Truncated | None = None) -> Truncated:
        field = self.field
        if b is None:
            if function in ("diff", "integral"):
                return self._derivative(a) if function == "diff" else self._integral(a)
            return self._image(lambda value: field.apply(function, value), a)
        if function in "+-":
            total = a.value + b.value if function == "+" else a.value - b.value
            return Truncated(total, self.added(a.bound, b.bound))
        if function == "/":
            return self.apply("*", a, self._image(lambda value: field.power(value, -1), b))
        if function == "^":
            if b.bound is None:
                return self._image(lambda value: field.power(value, b.value), a)
            return self.apply("exp", self.apply("*", self.apply("log", a), b))
        crossed = self.added(
            self.times(self.size(a.value), b.bound), self.times(self.size(b.value), a.bound)
        )
        return Truncated(a.value * b.value, self.added(crossed, self.times(a.bound, b.bound)))

    def _image(self, function: Callable[[Value], Value], a: Truncated) -> Truncated:
        """The error is how far the function moves when its argument moves by the error term."""
        field = self.field
        if a.bound is None:
            return Truncated(function(a.value), None)
        step = term(field, a.bound.monomial)
        small = field.basis.compare(a.bound.monomial, field.one) < (1 if a.bound.kind == "o" else 0)
        if a.bound.kind == "o" and not a.bound.monomial.factors:
            step = field.power(field.log(field.x), -1)
        refusal = UndecidedError(
            f"the error term {field.describe(step)} is too large for this; ask for more terms"
        )
        try:
            value = function(a.value)
            nudges = [1, -1, 2] if self.real else [1, -1, field.constants.i, -field.constants.i]
            moves = [function(a.value + step * nudge) - value for nudge in nudges]
        except UndefinedError:
            raise refusal from None
        sizes = [self.size(move) for move in moves]
        if not any(sizes) and small:
            return Truncated(value, None)
        monomials = {size and size.monomial for size in sizes}
        if len(monomials) > 1 or sizes[0] is None:
            raise refusal
        # Of a large argument that is all error, only the size is known, and only powers keep that.
        blind = not small and (not a.value or value_flags(value) & OSCILLATING)
        if blind and not (moves[0] and self._is_power(function, step * fmpq(3, 2))):
            raise refusal
        sharp = all(size and size.kind == "Theta" for size in sizes)
        if sharp and not self.real:
            # If moves in two directions lie on one line, as for Abs, a third direction has none.
            along, across = (next(field.terms(moves[k], lenient=True))[0] for k in (0, 2))
            twist = field.real_and_imaginary(along * field.conjugate(across))[1]
            sharp = not isinstance(twist, Germ) and field.known_nonzero(twist)
        self.real &= not any(value_flags(move) & COMPLEX for move in moves)
        self.steady &= not any(value_flags(move) & OSCILLATING for move in moves)
        monomial = sizes[0].monomial
        if step != term(field, a.bound.monomial):
            return Truncated(
                value, Bound("o", monomial * field.basis.iterated_log(1).dominant()[1])
            )
        return Truncated(
            value, Bound(a.bound.kind if sharp or a.bound.kind == "o" else "O", monomial)
        )

    def _is_power(self, function: Callable[[Value], Value], probe: Value) -> bool:
        image = function(probe)
        return self.field.is_zero_everywhere(function(probe * probe) - image * image)

    def _derivative(self, a: Truncated) -> Truncated:
        field, speed = self.field, self.field.derivative(self.evaluate.variable)
        value = field.divide(field.derivative(a.value), speed)
        if a.bound is None:
            return Truncated(value, None)
        if not self.steady:
            raise UnsupportedError("an oscillating error term says nothing of its derivative")
        # What tends to a constant has an integrable derivative.
        rate = field.derivative(term(field, a.bound.monomial))
        size = self.size(field.divide(rate or field.power(field.x, -1), speed))
        return Truncated(value, self.times(size, Bound(a.bound.kind if rate else "o", field.one)))

    def _integral(self, a: Truncated) -> Truncated:
        field, speed = self.field, self.field.derivative(self.evaluate.variable)
        value = linear_ode(field, 0, a.value * speed)
        if a.bound is None:
            return Truncated(value, None)
        size = self.size(linear_ode(field, 0, term(field, a.bound.monomial) * speed))
        # An error that oscillates may cancel in the integral.
        kind = "O" if a.bound.kind == "Theta" and not self.steady else a.bound.kind
        return Truncated(value, self.times(size, Bound(kind, field.one)))
