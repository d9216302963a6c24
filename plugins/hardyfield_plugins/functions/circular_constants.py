"""Sines, cosines and arctangents of real constants, exact at the well-known angles."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import Any, cast

from flint import fmpq

from hardyfield.base.rationals import only_integer
from hardyfield.plugin import (
    COMPLEX,
    HALF,
    OSCILLATING,
    Applied,
    Constant,
    Field,
    Germ,
    Rational,
    Scalar,
    Value,
    value_flags,
)


class _OnCircle(Applied):
    @cached_property
    def _pair(self) -> tuple[Applied, ...]:
        pair = (Sine, "sin"), (Cosine, "cos")
        return tuple(cast(Applied, self.ring.interned(*own, self.arguments, True)) for own in pair)

    def circle(self) -> tuple[Applied, ...]:
        return self._pair

    def turn(self, angle: Scalar) -> tuple[Scalar, Scalar]:
        ring, field = self.ring, cast(Field, self.ring.field)
        if angle == ring.pi * ring.rational_multiple(angle, ring.pi):
            return sine_and_cosine(field, angle)
        return _generators(field, angle)


class Sine(_OnCircle):
    def __init__(self, ring: Any, *arguments: Any) -> None:
        super().__init__(ring, *arguments)
        ring.angles += 1

    def derivative(self, derive: Callable[[Value], Value]) -> Value:
        return derive(self.arguments[0]) * self.ring.generator(Cosine, "cos", self.arguments, True)


class Cosine(_OnCircle):
    """Its square is written with the sine, so that sin² + cos² is 1 by its form."""

    def derivative(self, derive: Callable[[Value], Value]) -> Value:
        return -derive(self.arguments[0]) * self.ring.generator(Sine, "sin", self.arguments, True)

    def reduces(self, exponent: Rational) -> bool:
        return exponent >= 2

    def relation(self) -> tuple[int, Scalar]:
        return 2, 1 - self._pair[0].power(2)

    def reduced(self, exponent: Rational) -> Scalar:
        pairs, odd = divmod(int(exponent), 2)
        return self.ring.integer_power(self.relation()[1], pairs) * self.power(odd)


def scalar(value: Value) -> Scalar:
    assert not isinstance(value, Germ)
    return value


def sine_and_cosine(field: Field, c: Scalar) -> tuple[Scalar, Scalar]:
    ring = field.constants
    if not c:
        return 0, 1
    if value_flags(c) & COMPLEX:
        real, imaginary = map(scalar, field.real_and_imaginary(c))
        if value_flags(real) & COMPLEX or value_flags(imaginary) & COMPLEX:
            real, imaginary = 0, c * -ring.i
        sine, cosine = sine_and_cosine(field, real)
        grown, shrunk = ring.exp(imaginary), ring.exp(-imaginary)
        even, odd = (grown + shrunk) * HALF, (grown - shrunk) * ring.i * HALF
        return sine * even + cosine * odd, cosine * even - sine * odd
    turn = fmpq(ring.rational_multiple(c, ring.pi))
    rest = c - ring.pi * turn
    if not rest and (turn * 12).q == 1:
        cosine, sine = map(scalar, field.real_and_imaginary(ring.exp(ring.i * c)))
        return sine, cosine
    # Quarter turns only swap and negate, so the angle that is left is at most π/4 from `rest`.
    quarters = int((turn * 2 + HALF).floor())
    sine, cosine = _reduced(field, c - ring.pi * fmpq(quarters, 2))
    for _ in range(quarters % 4):
        sine, cosine = cosine, -sine
    return sine, cosine


def _reduced(field: Field, c: Scalar) -> tuple[Scalar, Scalar]:
    ring = field.constants
    if ring.leads_with_minus(c):
        sine, cosine = _reduced(field, -c)
        return -sine, cosine
    if isinstance(c, Constant) and len(found := c.generators()) == 1:
        (inner,) = found
        if isinstance(inner, Applied) and inner.name == "atan" and c == inner.power(1):
            (slope,) = inner.arguments
            cosine = ring.power(1 + slope * slope, -HALF)
            return slope * cosine, cosine
        if isinstance(inner, Applied) and inner.name == "asin" and c == inner.power(1):
            (height,) = inner.arguments
            return height, scalar(field.power(1 - height * height, HALF))
    return _generators(field, c)


def _generators(field: Field, c: Scalar) -> tuple[Scalar, Scalar]:
    ring = field.constants
    return ring.generator(Sine, "sin", (c,), True), ring.generator(Cosine, "cos", (c,), True)


def note_tangent(field: Field, cosine: Value) -> None:
    """Has answers keep the tangent of this angle, if it has one."""
    if isinstance(cosine, Constant) and not cosine.flags & OSCILLATING:
        divisor, *others = cosine.generators()
        lone = not others and divisor.circle() and divisor.power(1) in (cosine, -cosine)
        if lone and not field.is_zero(cosine):
            field.constants.phrasing.note_slope(divisor)


def angle(field: Field, name: str, c: Scalar) -> Scalar:
    """`asin` or `atan` of a real constant in its domain."""
    ring = field.constants
    if not c:
        return 0
    if ring.leads_with_minus(c):
        return -angle(field, name, -c)
    value = ring.applied(name, c)
    if isinstance(value, Constant) and not value.flags:
        twelfths = only_integer(value.ball.real * 12 / field.ball(ring.expr(ring.pi), 64).real)
        if twelfths is not None and 0 < abs(twelfths) < 6:
            sine, cosine = sine_and_cosine(field, ring.pi * fmpq(twelfths, 12))
            if field.is_zero(sine - (c * cosine if name == "atan" else c)):
                return ring.pi * fmpq(twelfths, 12)
    return value
