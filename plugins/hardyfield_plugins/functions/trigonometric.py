"""The trigonometric functions and their inverses, on mpmath's branches; acot(x) is atan(1/x).

An argument is split into a large part, which oscillates, a constant and a small part.
"""

from __future__ import annotations

from math import factorial

from flint import acb, fmpq

from hardyfield import UndefinedError
from hardyfield.plugin import (
    HALF,
    OSCILLATING,
    Expr,
    Field,
    Function,
    Germ,
    LocalFunction,
    Scalar,
    Value,
    call,
    increasing,
    value_flags,
)

from .circular_constants import angle, note_tangent, sine_and_cosine
from .hyperbolic import at_reciprocal, inverse, reciprocal_of


class _Circular(LocalFunction):
    name: str

    def expression(self, argument: Expr, order: int) -> Expr:
        return call(self.name, argument)

    def turned(self, small: Germ, times: int) -> Value:
        return self.field.exp_small(small * (self.field.constants.i * times))


class Sine(_Circular):
    name = "sin"

    def coefficient(self, k: int) -> Scalar:
        return fmpq((-1) ** (k // 2), factorial(k)) if k % 2 else 0

    def derivative(self, small: Germ) -> Value:
        return self.field.local(Cosine)(small)

    def rewritten(self, small: Germ) -> Value:
        return (self.turned(small, -1) - self.turned(small, 1)) * (self.field.constants.i * HALF)


class Cosine(_Circular):
    name = "cos"

    def coefficient(self, k: int) -> Scalar:
        return 0 if k % 2 else fmpq((-1) ** (k // 2), factorial(k))

    def derivative(self, small: Germ) -> Value:
        return -self.field.local(Sine)(small)

    def rewritten(self, small: Germ) -> Value:
        return (self.turned(small, 1) + self.turned(small, -1)) * HALF


class Tangent(_Circular):
    name = "tan"

    def coefficient(self, k: int) -> Scalar:
        if k % 2 == 0:
            return 0
        return abs(fmpq.bernoulli(k + 1)) * fmpq(4 ** (k + 1) - 2 ** (k + 1), factorial(k + 1))

    def derivative(self, small: Germ) -> Value:
        return 1 + self(small) * self(small)

    def rewritten(self, small: Germ) -> Value:
        field = self.field
        return (field.unit_power((self.turned(small, 2) - 1) * HALF, -1) - 1) * field.constants.i


class Arctangent(_Circular):
    name = "atan"

    def coefficient(self, k: int) -> Scalar:
        return fmpq((-1) ** (k // 2), k) if k % 2 else 0

    def derivative(self, small: Germ) -> Value:
        return self.field.unit_power(small * small, -1)

    def rewritten(self, small: Germ) -> Value:
        field, i = self.field, self.field.constants.i
        return (field.log_unit(small * -i) - field.log_unit(small * i)) * (i * HALF)


def _local(field: Field, kind: type[_Circular], small: Value) -> Value:
    """An odd or even function, at the argument with a plus in front, so that more cancels."""
    if isinstance(small, Germ) and field.constants.leads_with_minus(small.first_coefficient()):
        return field.local(kind)(-small) * (1 if kind is Cosine else -1)
    return field.local(kind)(small)


def _parts(field: Field, z: Value) -> tuple[Value, Value, Value]:
    """The sine and cosine of all but the small part of z, and that part."""
    large, constant, small = field.oscillation.split_modulo(z, field.constants.pi * 2)
    sine: Value
    cosine: Value
    sine, cosine = sine_and_cosine(field, constant)
    if value_flags(constant) == OSCILLATING and field.oscillation.wholes.germs:
        # At a whole number of quarter turns, one of the two may vanish without looking it.
        sine, cosine = (0 if field.known_sign(c) == 0 else c for c in (sine, cosine))
    if large:
        real, imaginary = field.real_and_imaginary(large)
        _, turned, drift = field.split(field.oscillation.angle(real))
        sine, cosine = sine_and_cosine(field, constant + turned)
        small += drift
        if imaginary:
            odd, even = (
                field.apply("sinh", imaginary) * field.constants.i,
                field.apply("cosh", imaginary),
            )
            sine, cosine = sine * even + cosine * odd, cosine * even - sine * odd
    return sine, cosine, small


def sin(field: Field, z: Value) -> Value:
    sine, cosine, small = _parts(field, z)
    return (sine and sine * _local(field, Cosine, small)) + (
        cosine and cosine * _local(field, Sine, small)
    )


def cos(field: Field, z: Value) -> Value:
    return sin(field, z + field.constants.pi * HALF)


def tan(field: Field, z: Value) -> Value:
    sine, cosine, small = _parts(field, z)
    rest = _local(field, Tangent, small)
    value = field.divide(sine + cosine * rest, cosine - sine * rest)
    note_tangent(field, cosine)
    return value


def cot(field: Field, z: Value) -> Value:
    return -tan(field, z + field.constants.pi * HALF)


def atan(field: Field, z: Value) -> Value:
    ring = field.constants
    if not field.is_real(z):
        return (field.log(1 - z * ring.i) - field.log(1 + z * ring.i)) * (ring.i * HALF)
    c, monomial = field.limit(z)
    if monomial.factors:
        return ring.pi * HALF * field.sign(c) - _local(field, Arctangent, field.divide(1, z))
    small = field.divide(z - c, 1 + z * c) if isinstance(z, Germ) else 0
    return angle(field, "atan", c) + _local(field, Arctangent, small)


def asin(field: Field, z: Value) -> Value:
    ring = field.constants
    square = 1 - z * z
    if not field.is_real(z) or field.sign(square) < 0:
        if field.real:
            raise UndefinedError("asin or acos of a value outside [-1, 1]")
        return field.log(z * ring.i + field.power(square, HALF)) * -ring.i
    c, _ = field.limit(z)
    root = field.power(square, HALF)
    if field.is_zero(1 - c * c):
        # At a branch point, the distance from ±π/2 is the angle that is small.
        return ring.pi * HALF * field.sign(c) - _local(field, Arctangent, field.divide(root, z))
    cosine = field.power(1 - c * c, HALF)
    small = field.divide(z * cosine - root * c, root * cosine + z * c) if isinstance(z, Germ) else 0
    return angle(field, "asin", c) + _local(field, Arctangent, small)


def acos(field: Field, z: Value) -> Value:
    return field.constants.pi * HALF - asin(field, z)


def acot(field: Field, z: Value) -> Value:
    return field.constants.pi * HALF if field.is_zero(z) else atan(field, field.divide(1, z))


def _wave(field: Field, low: Value, high: Value) -> tuple[Value, Value]:
    return -1, 1


FUNCTIONS = [
    Function("sin", sin, acb.sin, bounds=_wave),
    Function("cos", cos, acb.cos, bounds=_wave),
    Function("tan", tan, acb.tan),
    Function("cot", cot, acb.cot),
    Function("sec", reciprocal_of(cos), acb.sec),
    Function("csc", reciprocal_of(sin), acb.csc, aliases=("cosec",)),
    increasing(inverse("sin", asin, acb.asin)),
    inverse("cos", acos, acb.acos)._replace(
        bounds=lambda f, low, high: (acos(f, high), acos(f, low))
    ),
    increasing(inverse("tan", atan, acb.atan)),
    inverse("cot", acot, lambda z: acb.pi() / 2 if z.is_zero() else (1 / z).atan()),
    inverse("sec", at_reciprocal(acos), lambda z: (1 / z).acos()),
    inverse("csc", at_reciprocal(asin), lambda z: (1 / z).asin()),
]
