"""The local functions of Li(s, z), for a constant s. Each derivative lowers s by one."""

from __future__ import annotations

from math import factorial

from flint import fmpq, fmpz

from hardyfield import UnsupportedError
from hardyfield.plugin import (
    COMPLEX,
    OSCILLATING,
    Expr,
    Field,
    Germ,
    LocalFunction,
    Scalar,
    Value,
    Writer,
    call,
    value_flags,
)

from ..special.values import imaginary_sign, scalar
from ..special.zeta_values import zeta_value
from .values import jump, moderate, sommerfeld, value


class _OfOrder(LocalFunction):
    def __init__(self, field: Field, s: Scalar) -> None:
        super().__init__(field)
        self.s = s
        self.flags = value_flags(s)
        # The zero test must take it before the lower orders that its derivative holds.
        self.depth = moderate(s) or 1

    def conjugate(self) -> LocalFunction:
        return self.field.local(type(self), self.field.constants.conjugate(self.s))

    def _call(self, z: Expr) -> Expr:
        return call("polylog", self.field.expr(self.s), z)


def _exp(log: Expr) -> Expr:
    return log.args[0] if log.head == "log" and len(log.args) == 1 else call("exp", log)


class AtZero(_OfOrder):
    """Li(s, ε)."""

    def coefficient(self, k: int) -> Scalar:
        return self.field.constants.power(k, -self.s) if k else 0

    def expression(self, argument: Expr, order: int) -> Expr:
        return self._call(argument)

    def derivative(self, small: Germ) -> Value:
        field = self.field
        lower = -field.log_unit(-small) if self.s == 2 else field.local(AtZero, self.s - 1)(small)
        return field.divide(lower, small)

    def rewritten(self, small: Germ) -> Value | None:
        """The duplication formula, so that Li(-ε) needs no atom of its own."""
        ring = self.field.constants
        if not ring.leads_with_minus(small.first_coefficient()):
            return None
        return self(small * small) * ring.power(2, 1 - self.s) - self(-small)


class Taylor(_OfOrder):
    """Li(s, c + ε) - Li(s, c). On the cut, it is continued from a `side`, which is else 0."""

    def __init__(self, field: Field, s: Scalar, c: Scalar, side: int) -> None:
        super().__init__(field, s)
        self.c, self.side = c, side
        self.centre = None if self.flags & OSCILLATING else c
        self.flags |= value_flags(c) | (COMPLEX if side else 0)

    def start(self, lowered: int = 0) -> Scalar:
        """Li(s - lowered, c), from its side."""
        field, s = self.field, self.s - lowered
        above = scalar(jump(field, s, field.log(self.c))) if self.side > 0 else 0
        return value(field, s, self.c) + above

    def coefficient(self, k: int) -> Scalar:
        # zᵏ·Dᵏ is a falling factorial of z·D.
        terms = [self.start(j) * int(fmpz.stirling_s1(k, j)) for j in range(1, k + 1)]
        return sum(terms) * self.field.constants.power(self.c, -k) * fmpq(1, factorial(k))

    def written(self, writer: Writer, small: Germ, order: int) -> Expr:
        field, z = self.field, small + self.c
        rest: Value = -self.start()
        if self.side and (imaginary_sign(field, small) or -1) != self.side:
            rest += jump(field, self.s, field.log(z)) * self.side
        return self._call(writer.write(z)) + writer.write(rest)

    def derivative(self, small: Germ) -> Value:
        field = self.field
        if self.s == 2:
            step = -field.log_unit(field.divide(small, self.c - 1))
        else:
            step = field.local(Taylor, self.s - 1, self.c, self.side)(small)
        return field.divide(step + self.start(1), small + self.c)

    def rewritten(self, small: Germ) -> Value | None:
        """The duplication formula, from -1 to 0."""
        field, s, c = self.field, self.s, self.c
        z = small + c
        if self.flags or not c < 0 or not field.is_real(z) or field.sign(z + 1) <= 0:
            return None
        square = field.apply("polylog", s, z * z) * field.constants.power(2, 1 - s)
        return square - field.apply("polylog", s, -z) - self.start()

    def conjugate(self) -> LocalFunction:
        mirror = self.field.constants.conjugate
        return self.field.local(Taylor, mirror(self.s), mirror(self.c), -self.side)


def singular_part(field: Field, s: Scalar, log: Value) -> Value:
    """What Li(s, exp(log)) has beside a power series in a small `log`."""
    n = moderate(s)
    if n is None:
        # Only a whole order has real values above 1.
        if field.real and field.sign(log) > 0:
            power = field.power(log, s - 1) * -field.apply("cos", s * field.constants.pi)
        else:
            power = field.power(-log, s - 1)
        return power * field.apply("gamma", 1 - s)
    factor = (_harmonic(n - 1) - field.log(-log)) * fmpq(1, factorial(n - 1))
    return field.power(log, n - 1) * factor


def _harmonic(n: int) -> fmpq:
    return sum([fmpq(1, k + 1) for k in range(n)], fmpq(0))


class AtOne(_OfOrder):
    """Li(s, exp(ε)) less its `singular_part`: the sum of zeta(s - k)·εᵏ/k!, without the pole."""

    def coefficient(self, k: int) -> Scalar:
        if self.s - k == 1:
            return 0
        return zeta_value(self.field, self.s - k) * fmpq(1, factorial(k))

    def expression(self, argument: Expr, order: int) -> Expr:
        write, n = self.field.expr, moderate(self.s)
        if n is None:
            singular = (-argument) ** write(self.s - 1) * call("gamma", write(1 - self.s))
        else:
            singular = argument ** (n - 1) * (_harmonic(n - 1) - call("log", -argument))
            singular /= factorial(n - 1)
        return self._call(_exp(argument)) - singular

    def derivative(self, small: Germ) -> Value:
        field = self.field
        if self.s == 2:
            return -field.log(field.divide(field.exp_small(small) - 1, small))
        return field.local(AtOne, self.s - 1)(small)


def reflection(field: Field, s: Scalar, z: Value) -> Value:
    """cos(πs)·Li(s, 1/z), for a large z."""
    inner = field.local(AtZero, s)(field.power(z, -1))
    return inner * field.apply("cos", s * field.constants.pi)


class Sommerfeld(_OfOrder):
    """(Li(s, z) + `reflection`)/Lˢ, where z = -exp(L) and L = 1/ε. Its series diverges."""

    def coefficient(self, k: int) -> Scalar:
        return sommerfeld(self.field, self.s, k)

    def written(self, writer: Writer, small: Germ, order: int) -> Expr:
        field, ring = self.field, self.field.constants
        angle = field.real_and_imaginary(field.power(small, -1))[1]
        log, s = 1 / writer.write(small), field.expr(self.s)
        if field.sign(angle - ring.pi) > 0 or field.sign(angle + ring.pi) < 0:
            raise UnsupportedError("cannot write the continuation of polylog across its cut")
        z, cosine = -_exp(log), field.expr(field.apply("cos", self.s * ring.pi))
        whole = self._call(z) + self._call(1 / z) * cosine
        if field.is_zero(angle + ring.pi):
            whole += call("log", z) ** (s - 1) * field.expr(jump(field, self.s, 1))
        return whole * log**-s

    def derivative(self, small: Germ) -> Value:
        lower = self.field.local(Sommerfeld, self.s - 1)(small)
        return self.field.divide(self(small) * self.s - lower, small)
