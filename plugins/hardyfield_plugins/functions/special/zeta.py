"""Riemann's zeta function, its derivatives, and Hurwitz's function of its second argument.

At +oo, zeta(s) is its Dirichlet series, an expansion in exp(-s) with the exponents log(n). The
functional equation gives it at -oo. As in mpmath, the k-th derivative is `hurwitz(s, 1, k)`.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count
from math import factorial
from typing import NamedTuple, Protocol

from flint import fmpq

from hardyfield import UndefinedError, UnsupportedError
from hardyfield.plugin import (
    HALF,
    Derivation,
    Expr,
    Field,
    FormalAtom,
    Germ,
    Grading,
    LocalFunction,
    Monomial,
    Scalar,
    Substitution,
    Term,
    Value,
    Writer,
    call,
    value_flags,
)

from .hurwitz import hurwitz_zeta
from .increments import AtInfinity, at_infinity
from .values import MOST_ORDER, alternating, located, order_of, undisguised, whole
from .zeta_values import stieltjes_value, zeta_value


def _written(s: Expr, order: int) -> Expr:
    return call("hurwitz", s, 1, order) if order else call("zeta", s)


class _Regular(LocalFunction):
    """zeta(c + ε)."""

    def __init__(self, field: Field, c: Scalar) -> None:
        super().__init__(field)
        self.c = self.centre = c
        self.flags = value_flags(c)

    def coefficient(self, k: int) -> Scalar:
        return zeta_value(self.field, self.c, k) * fmpq(1, factorial(k))

    def expression(self, argument: Expr, order: int) -> Expr:
        return _written(argument + self.field.expr(self.c), order)

    def conjugate(self) -> LocalFunction:
        return self.field.local(_Regular, self.field.constants.conjugate(self.c))


class _Laurent(LocalFunction):
    """zeta(1 + ε) - 1/ε."""

    def coefficient(self, k: int) -> Scalar:
        return stieltjes_value(self.field, k) * fmpq((-1) ** k, factorial(k))

    def expression(self, argument: Expr, order: int) -> Expr:
        pole = argument ** (-order - 1) * (alternating(order) * factorial(order))
        return _written(argument + 1, order) - pole


class DirichletTail(AtInfinity, Protocol):
    def weight(self, field: Field, n: int) -> Scalar: ...


class _Tail(NamedTuple):
    """A derivative of zeta(s) - 1."""

    order: int

    def weight(self, field: Field, n: int) -> Scalar:
        return field.constants.power(-field.constants.log(n), self.order)

    def direct(self, field: Field, z: Germ) -> Value:
        return field.atom(Dirichlet, self, z).power()

    def derivative(self, field: Field, z: Value, order: int) -> Value:
        return at_infinity(field, _Tail(self.order + order), z)

    def expression(self, writer: Writer, z: Value) -> Expr:
        return _written(writer.write(z), self.order) - int(self.order == 0)

    def takes(self, field: Field, z: Value, value: Value) -> None:
        return None


class Dirichlet(FormalAtom):
    """The sum of tail.weight(n) · n^-s over n ≥ 2, for an s that is slower than exp(s)."""

    is_remainder = True

    def __init__(self, field: Field, tail: DirichletTail, s: Germ) -> None:
        first = field.leading(field.exp(s))
        assert first is not None and first[1].level is not None
        super().__init__(field, (s,), first[1].level)
        self.tail, self.s = tail, s
        self.slope = first[1].degree(self.level)

    def _summand(self, n: int) -> Value:
        ring = self.field.constants
        return self.field.exp(-self.s * ring.log(n)) * self.tail.weight(self.field, n)

    def terms(self, grading: Grading) -> Iterator[Term]:
        for n in count(2):
            exponent = self.slope * self.field.constants.log(n)
            yield exponent, self._summand(n) * self.level.power(exponent)

    def dominant(self) -> tuple[Scalar, Monomial] | None:
        return self.field.evident_leading(self._summand(2))

    def derivative(self, derivation: Derivation) -> Value:
        return self.tail.derivative(self.field, self.s, 1) * derivation(self.s)

    def substituted(self, substitution: Substitution) -> Value:
        return at_infinity(self.field, self.tail, substitution(self.s))

    def expression(self, writer: Writer) -> Expr:
        return self.tail.expression(writer, self.s)


def _riemann(field: Field, s: Value, order: int = 0) -> Value:
    s, c, scale = located(field, s)
    if scale.factors:
        return _far(field, s, c, order)
    if field.is_zero(c - 1):
        if field.is_zero(s - 1):
            raise UndefinedError("zeta has a pole at 1")
        pole = field.power(s - 1, -order - 1) * (alternating(order) * factorial(order))
        return field.local(_Laurent)(s - c, order) + pole
    field.require_nonzero(c - 1)
    return field.local(_Regular, c)(s - c, order)


def _far(field: Field, s: Value, direction: Scalar, order: int) -> Value:
    large, constant, small = (s, 0, 0) if field.endless_part(s) else field.split(s)
    if not field.is_real(large):
        raise UnsupportedError("zeta has no expansion at infinity off the real axis")
    if field.sign(direction) > 0:
        plain = large + constant if field.is_zero_everywhere(small) else s
        return at_infinity(field, _Tail(order), plain) + int(order == 0)
    if order:
        raise UnsupportedError("the derivatives of zeta have no expansion at -oo here")
    ring = field.constants
    growth = field.exp(s * ring.log(ring.pi * 2)) * field.apply("gamma", 1 - s)
    wave = field.divide(field.apply("sin", s * (ring.pi * HALF)), ring.pi)
    return growth * wave * _riemann(field, 1 - s)


def zeta(field: Field, s: Value, a: Value = 1) -> Value:
    a = undisguised(field, a)
    return _riemann(field, s) if whole(a) == 1 else hurwitz_zeta(field, s, a)


def power_sum(field: Field, s: Value, n: Value) -> Value:
    """The sum of k^-s for k from 1 to n, continued analytically in n."""
    last = whole(undisguised(field, n))
    if last is not None and 0 <= last <= MOST_ORDER:
        return sum([field.power(k, -s) for k in range(1, last + 1)])
    return _riemann(field, s) - hurwitz_zeta(field, s, n + 1)


def hurwitz(field: Field, s: Value, a: Value, order: Value) -> Value:
    times = order_of(field, order, "the order of a derivative of zeta")
    if times and whole(undisguised(field, a)) != 1:
        raise UnsupportedError("hurwitz(s, a, k) is known for a = 1 or k = 0 only")
    return _riemann(field, s, times) if times else zeta(field, s, a)


def stieltjes(field: Field, index: Value) -> Value:
    return stieltjes_value(field, order_of(field, index, "the index of stieltjes"))
