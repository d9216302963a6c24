"""The local functions of the integrals of g(z)/z, where g is exp, sin, cos, sinh or cosh.

All are used in the right half-plane only, away from the cuts.
"""

from __future__ import annotations

from math import factorial
from typing import NamedTuple

from flint import fmpq

from hardyfield.plugin import (
    COMPLEX,
    HALF,
    Expr,
    Field,
    Germ,
    LocalFunction,
    Scalar,
    Value,
    call,
    reciprocal,
    value_flags,
)

from .values import scalar


class Integral(NamedTuple):
    """An integral of g(rate·z)/z. If g(0) is 1, it is EulerGamma + log(z) + o(1) at 0."""

    name: str
    g: str
    rate: int = 1

    def written(self, z: Expr) -> Expr:
        return -call("expint", 1, z) if self.name == "expint" else call(self.name, z * self.rate)


EI = Integral("Ei", "exp")
SI = Integral("Si", "sin")
CI = Integral("Ci", "cos")
SHI = Integral("Shi", "sinh")
CHI = Integral("Chi", "cosh")
# These two are one analytic function. Ei(-z) is on its cut, so that name serves for real z only.
EI_MIRRORED = Integral("Ei", "exp", -1)
MINUS_E1 = Integral("expint", "exp", -1)

_DERIVATIVES = {
    "exp": ("exp", 1),
    "sin": ("cos", 1),
    "cos": ("sin", -1),
    "sinh": ("cosh", 1),
    "cosh": ("sinh", 1),
}


def _numerator(field: Field, kind: Integral, c: Scalar, k: int) -> Scalar:
    """The k-th Taylor coefficient of g(rate·z) at c."""
    name, sign = kind.g, kind.rate**k
    for _ in range(k % 4):
        name, factor = _DERIVATIVES[name]
        sign *= factor
    return scalar(field.apply(name, c * kind.rate)) * fmpq(sign, factorial(k))


class AtZero(LocalFunction):
    """The integral from 0 of (g(z) - g(0))/z."""

    def __init__(self, field: Field, kind: Integral) -> None:
        super().__init__(field)
        self.kind = kind
        self.residue = _numerator(field, kind, 0, 0)

    def coefficient(self, k: int) -> Scalar:
        return _numerator(self.field, self.kind, 0, k) * fmpq(1, k) if k else 0

    def expression(self, argument: Expr, order: int) -> Expr:
        whole = self.kind.written(argument)
        return whole - call("log", argument) - call("EulerGamma") if self.residue else whole

    def derivative(self, small: Germ) -> Value:
        field = self.field
        return field.divide(field.apply(self.kind.g, small * self.kind.rate) - self.residue, small)


class Taylor(LocalFunction):
    """The integral from c to c + ε; `start` is its value at c."""

    def __init__(self, field: Field, kind: Integral, c: Scalar, start: Scalar) -> None:
        super().__init__(field)
        self.kind, self.c, self.start = kind, c, start
        self.centre = c
        self.flags = value_flags(c)
        self._integrand: list[Scalar] = []

    def coefficient(self, k: int) -> Scalar:
        known = self._integrand
        while len(known) < k:
            numerator = _numerator(self.field, self.kind, self.c, len(known))
            known.append((numerator - known[-1] if known else numerator) * reciprocal(self.c))
        return known[k - 1] * fmpq(1, k) if k else 0

    def expression(self, argument: Expr, order: int) -> Expr:
        write = self.field.expr
        return self.kind.written(argument + write(self.c)) + write(-self.start)

    def derivative(self, small: Germ) -> Value:
        field, z = self.field, small + self.c
        if self.flags != COMPLEX or self.kind not in (SI, CI):
            return field.divide(field.apply(self.kind.g, z * self.kind.rate), z)
        # In exponentials, the zero test can compare these with Shi and Chi.
        i = field.constants.i
        up, down = field.exp(z * i), field.exp(z * -i)
        return field.divide((down - up) * i if self.kind is SI else up + down, z * 2)

    def conjugate(self) -> LocalFunction:
        mirror = self.field.constants.conjugate
        return self.field.local(Taylor, self.kind, mirror(self.c), mirror(self.start))


class ExponentialTail(LocalFunction):
    """exp(-rate·z) times the exponential integral, at z = 1/ε."""

    is_borel_sum = True

    def __init__(self, field: Field, kind: Integral) -> None:
        super().__init__(field)
        self.kind = kind

    def coefficient(self, k: int) -> Scalar:
        return int(self.kind.rate**k) * factorial(k - 1) if k else 0

    def expression(self, argument: Expr, order: int) -> Expr:
        return call("exp", -self.kind.rate / argument) * self.kind.written(1 / argument)

    def derivative(self, small: Germ) -> Value:
        return (self(small) * self.kind.rate - small) * self.field.power(small, -2)


class Auxiliary(LocalFunction):
    """The amplitudes f (`odd`) and g in Ci(z) = f·sin(z) - g·cos(z), at z = 1/ε."""

    is_borel_sum = True

    def __init__(self, field: Field, odd: bool) -> None:
        super().__init__(field)
        self.odd = odd

    def coefficient(self, k: int) -> Scalar:
        if k == 0 or k % 2 != self.odd:
            return 0
        return factorial(k - 1) * (-1 if (k - 1) // 2 % 2 else 1)

    def expression(self, argument: Expr, order: int) -> Expr:
        z = 1 / argument
        sine, cosine = call("sin", z), call("cos", z)
        rest = call("pi") * HALF - call("Si", z)
        if self.odd:
            return call("Ci", z) * sine + rest * cosine
        return rest * sine - call("Ci", z) * cosine

    def derivative(self, small: Germ) -> Value:
        other = self.field.local(Auxiliary, not self.odd)(small)
        return (other if self.odd else small - other) * self.field.power(small, -2)

    def rewritten(self, small: Germ) -> Value | None:
        """Off the real axis, g ± i·f is exp(∓iz)·E1(∓iz), which Shi and Chi are written with."""
        field, i = self.field, self.field.constants.i
        if field.is_real(small):
            return None
        turned = field.power(small, -1) * i
        down, up = (field.exp(w) * field.apply("expint", 1, w) for w in (-turned, turned))
        return (up - down) * i * HALF if self.odd else (up + down) * HALF
