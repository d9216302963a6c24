"""Hurwitz's zeta(s, a), the sum of (a + k)^-s over k ≥ 0, as a function of a for a constant s.

At an integer s it is a polygamma function or a Bernoulli polynomial. Otherwise it has the
Euler–Maclaurin series at infinity, and Taylor's series at a positive a.
"""

from __future__ import annotations

from math import factorial

from flint import fmpq, fmpq_poly

from hardyfield import UndefinedError, UnsupportedError
from hardyfield.plugin import (
    HALF,
    OSCILLATING,
    Constant,
    Expr,
    Field,
    Germ,
    LocalFunction,
    Scalar,
    Value,
    call,
    reciprocal,
    total,
    value_flags,
)

from .gamma import is_pole, rising
from .gamma_series import SHORT_SHIFT, short_shift
from .values import MOST_ORDER, scalar, special, undisguised, whole


class _Hurwitz(LocalFunction):
    def __init__(self, field: Field, s: Scalar) -> None:
        super().__init__(field)
        self.s = s
        self.flags = value_flags(s)


class _EulerMaclaurin(_Hurwitz):
    """a^(s - 1) · zeta(s, a) - 1/(s - 1), at a = 1/ε."""

    def coefficient(self, k: int) -> Scalar:
        if k < 2:
            return HALF * k
        return scalar(rising(self.field, self.s, k - 1)) * (fmpq.bernoulli(k) / factorial(k))

    def expression(self, argument: Expr, order: int) -> Expr:
        write, a = self.field.expr, 1 / argument
        pole = write(reciprocal(1 - self.s))
        return a ** write(self.s - 1) * call("zeta", write(self.s), a) + pole

    def derivative(self, small: Germ) -> Value:
        field, s = self.field, self.s
        following = field.local(_EulerMaclaurin, s + 1)(small)
        return field.divide(following * s - self(small) * (s - 1), small)

    def conjugate(self) -> LocalFunction:
        return self.field.local(_EulerMaclaurin, self.field.constants.conjugate(self.s))


class _Taylor(_Hurwitz):
    """zeta(s, c + ε), for a positive c."""

    def __init__(self, field: Field, s: Scalar, c: Scalar) -> None:
        super().__init__(field, s)
        self.c = c
        self.centre = None if self.flags & OSCILLATING else c
        self.flags |= value_flags(c)

    def coefficient(self, k: int) -> Scalar:
        field, s = self.field, self.s + k
        if self.c == 1 or self.c == HALF:
            value = scalar(field.apply("zeta", s))
            value *= field.constants.power(2, s) - 1 if self.c == HALF else 1
        else:
            value = special(field, "zeta", s, self.c)
        return value * scalar(rising(field, self.s, k)) * fmpq((-1) ** k, factorial(k))

    def expression(self, argument: Expr, order: int) -> Expr:
        return call("zeta", self.field.expr(self.s), argument + self.field.expr(self.c))

    def derivative(self, small: Germ) -> Value:
        return self.field.local(_Taylor, self.s + 1, self.c)(small) * -self.s

    def conjugate(self) -> LocalFunction:
        return self.field.local(_Taylor, self.field.constants.conjugate(self.s), self.c)


def _at_integer(field: Field, s: int, a: Value) -> Value:
    if abs(s) > MOST_ORDER:
        raise UnsupportedError(f"zeta(s, a) is known for integers s up to {MOST_ORDER} in size")
    if s > 1:
        return field.apply("polygamma", s - 1, a) * fmpq((-1) ** s, factorial(s - 1))
    coefficients = (fmpq_poly.bernoulli_poly(1 - s) / (s - 1)).coeffs()
    return total(field, [field.power(a, k) * c for k, c in enumerate(coefficients) if c])


def hurwitz_zeta(field: Field, s: Value, a: Value) -> Value:
    last = whole(a) or 0
    if 0 < last <= MOST_ORDER and (isinstance(s, Germ) or (whole(s) or 0) > MOST_ORDER):
        return field.apply("zeta", s) - total(field, [field.power(k, -s) for k in range(1, last)])
    if isinstance(s, Germ):
        raise UnsupportedError("zeta(s, a) needs a constant s, or a small whole number a")
    if field.is_zero(s - 1):
        raise UndefinedError("zeta has a pole at 1")
    field.require_nonzero(s - 1)
    if (n := whole(undisguised(field, s))) is not None:
        return _at_integer(field, n, a)
    c, scale = field.limit(a)
    if not scale.factors and field.is_zero(c) and not field.is_zero(a):
        return field.power(a, -s) + hurwitz_zeta(field, s, a - c + 1)
    if not field.is_real(c) or field.sign(c) <= 0:
        raise UnsupportedError("unless s is an integer, zeta(s, a) is known for positive a only")
    if scale.factors:
        shift = short_shift(field, a)
    else:
        shift = 0 if isinstance(c, Constant) or c > SHORT_SHIFT else int(fmpq(c).ceil()) - 1
    base = a - shift
    skipped = [field.power(base + k, -s) for k in range(min(shift, 0), max(shift, 0))]
    steps = total(field, skipped) * (-1 if shift > 0 else 1)
    if scale.factors:
        tail = field.local(_EulerMaclaurin, s)(field.power(base, -1)) + reciprocal(s - 1)
        return field.power(base, 1 - s) * tail + steps
    # At an integer s < 1, a Taylor coefficient would be 0 times a pole.
    if isinstance(a, Germ) and is_pole(field, s):
        raise UnsupportedError(f"zeta(s, a) needs the integer {field.describe(s)} written out")
    return field.local(_Taylor, s, c - shift)(a - c) + steps
