"""Functions whose expansion at infinity is not a power series in the reciprocal of the argument.

Such a series gives terms only if the argument z is large in its own fastest scale. Otherwise z is
a slower `base` plus a negligible `step`, as x + exp(-x) and log(x + 1) are, and Taylor's series
gives f(z) - f(base). Keeping that increment apart also lets f(base) cancel by form.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count
from math import factorial
from typing import Protocol

from flint import fmpq

from hardyfield.plugin import (
    Derivation,
    Element,
    Expr,
    Field,
    FormalAtom,
    Germ,
    Grading,
    Scalar,
    Stream,
    Substitution,
    Term,
    Value,
    Writer,
    infinite_sum,
    level_of,
    valuation,
)

from .values import is_small


class AtInfinity(Protocol):
    """A function f of a large argument. Equal functions must compare equal."""

    def direct(self, field: Field, z: Germ) -> Value:
        """f(z), for a z that is large in its fastest scale."""

    def derivative(self, field: Field, z: Value, order: int) -> Value:
        """The derivative of f at z, of order 1 or more."""

    def expression(self, writer: Writer, z: Value) -> Expr: ...

    def takes(self, field: Field, z: Value, value: Value) -> bool | None:
        """Whether f(z) is this value, which is close to it, if an equation can tell."""


class Remainder(FormalAtom):
    """An infinitesimal summand of f(z)."""

    is_remainder = True
    function: AtInfinity
    z: Value
    factor: Value = 1
    """What it is multiplied by in f(z)."""

    def annihilates(self, coefficients: Sequence[tuple[Scalar, Value]]) -> bool | None:
        field, root = self.field, self.solution(coefficients)
        if root is None or not is_small(field, root):
            return None
        value = at_infinity(field, self.function, self.z) + (root - self.power()) * self.factor
        return self.function.takes(field, self.z, value)


def at_infinity(field: Field, function: AtInfinity, z: Value) -> Value:
    assert isinstance(z, Germ)
    expansion = field.expansion(z)
    if expansion.get_below(0, 0) is not None:
        return function.direct(field, z)
    base = expansion.coefficient(0)
    start = at_infinity(field, function, base)
    if field.is_zero_everywhere(z - base):
        return start
    level = max(z.level, level_of(start) or z.level, key=lambda element: element.rank)
    if not field.sign(valuation(field.plain, z - base, level)):
        # The function varies so fast that the step is a mere coefficient in its series.
        return function.direct(field, z)
    # Named tuples of different classes may be equal, so the class is a part of the atom's key.
    kind = f"{type(function).__module__}.{type(function).__qualname__}"
    return start + field.atom(Increment, function, base, z - base, level, kind).power()


class Increment(Remainder):
    """f(base + step) - f(base). No derivative of f may grow at `level` faster than the first."""

    def __init__(
        self, field: Field, function: AtInfinity, base: Value, step: Value, level: Element, _: str
    ) -> None:
        super().__init__(field, (base, step), level)
        self.function, self.base, self.step, self.z = function, base, step, base + step

    def terms(self, grading: Grading) -> Iterator[Term]:
        field = self.field

        def summands() -> Iterator[tuple[Scalar, Stream | None, Scalar, Value]]:
            gain = valuation(field.plain, self.step, self.level)
            start = valuation(field, self.function.derivative(field, self.base, 1), self.level)
            for k in count(1):
                summand = self.function.derivative(field, self.base, k) * field.power(self.step, k)
                yield start + gain * k, grading.stream(summand), 0, fmpq(1, factorial(k))

        return infinite_sum(summands(), field.tick)

    def derivative(self, derivation: Derivation) -> Value:
        after, before = (
            self.function.derivative(self.field, z, 1) * derivation(z) for z in (self.z, self.base)
        )
        return after - before

    def substituted(self, substitution: Substitution) -> Value:
        after, before = (
            at_infinity(self.field, self.function, substitution(z)) for z in (self.z, self.base)
        )
        return after - before

    def expression(self, writer: Writer) -> Expr:
        written = self.function.expression
        return written(writer, self.z) - written(writer, self.base)
