"""The error functions erf, erfc and erfi.

At infinity, erfc(z) is exp(-z²) times a divergent series where that factor is small, and erfi(z)
is exp(z²) times one where it is large. Both tails are exact functions, so no small term is lost.
"""

from __future__ import annotations

from math import factorial

from flint import fmpq

from hardyfield.plugin import (
    HALF,
    Expr,
    Field,
    Germ,
    LocalFunction,
    Scalar,
    Value,
    call,
    value_flags,
)

from .values import Notes, faces_left, located, looks_negative, real_sign, scalar, special

# Both functions have the derivative 2/sqrt(pi) · exp(sign·z²).
_ERF, _ERFI = -1, 1
_NAMES = {_ERF: "erf", _ERFI: "erfi"}

# From here on, a value is written with erfc, because 1 - erf would cancel too many digits.
_NEARLY_ONE = 8


def _over_root_pi(field: Field) -> Scalar:
    return field.constants.power(field.constants.pi, -HALF)


def _value(field: Field, sign: int, c: Scalar) -> Scalar:
    ring = field.constants
    if not c:
        return 0
    real, imaginary = field.real_and_imaginary(c)
    if not real and not value_flags(imaginary):
        return scalar(_odd(field, -sign, imaginary)) * ring.i
    positive = not imaginary and field.known_sign(c) == 1
    if sign == _ERF and positive and field.known_sign(c - _NEARLY_ONE) == 1:
        return 1 - special(field, "erfc", c, positive=True)
    return special(field, _NAMES[sign], c, positive=positive)


class _Taylor(LocalFunction):
    """f(c + ε) - f(c)."""

    def __init__(self, field: Field, sign: int, c: Scalar) -> None:
        super().__init__(field)
        self.sign, self.c, self.centre = sign, c, c
        self.flags = value_flags(c)
        self._slope = field.constants.exp(c * c * sign) * _over_root_pi(field) * 2
        self._gaussian: list[Scalar] = [1, c * (2 * sign)]
        """The series of exp(sign·(2cε + ε²))."""

    def coefficient(self, k: int) -> Scalar:
        known = self._gaussian
        while len(known) < k:
            known.append((known[-1] * self.c + known[-2]) * fmpq(2 * self.sign, len(known)))
        return known[k - 1] * self._slope * fmpq(1, k) if k else 0

    def expression(self, argument: Expr, order: int) -> Expr:
        write = self.field.expr
        start = _value(self.field, self.sign, self.c)
        return call(_NAMES[self.sign], argument + write(self.c)) + write(-start)

    def derivative(self, small: Germ) -> Value:
        return self.field.exp_small(small * (small + self.c * 2) * self.sign) * self._slope

    def conjugate(self) -> LocalFunction:
        return self.field.local(_Taylor, self.sign, self.field.constants.conjugate(self.c))


class _Tail(LocalFunction):
    """sqrt(pi) · exp(z²) · erfc(z), or sqrt(pi) · exp(-z²) · erfi(z), at z = 1/ε."""

    is_borel_sum = True

    def __init__(self, field: Field, sign: int) -> None:
        super().__init__(field)
        self.sign = sign

    def coefficient(self, k: int) -> Scalar:
        n = k // 2
        return fmpq(self.sign**n * factorial(2 * n), 4**n * factorial(n)) if k % 2 else 0

    def expression(self, argument: Expr, order: int) -> Expr:
        whole = call("erfc" if self.sign == _ERF else "erfi", 1 / argument)
        return call("pi") ** HALF * call("exp", -self.sign * argument**-2) * whole

    def derivative(self, small: Germ) -> Value:
        return (self(small) - small) * self.field.power(small, -3) * (2 * self.sign)


def _far(field: Field, sign: int, z: Value, direction: Scalar) -> Value:
    i = field.constants.i
    if faces_left(field, direction):
        return -_far(field, sign, -z, -direction)
    # On the diagonals, only erfc's series holds: erfi's would miss a constant term.
    if (real_sign(field, direction * direction) or -sign) < 0:
        return _far(field, -sign, z * -i, direction * -i) * i
    growth = field.exp(field.power(z, 2) * sign) * _over_root_pi(field)
    tail = field.local(_Tail, sign)(field.power(z, -1)) * growth
    return 1 - tail if sign == _ERF else tail


def _odd(field: Field, sign: int, z: Value) -> Value:
    if sign == _ERF and (image := field.local(Notes).erf.get(z)) is not None:
        return image
    z, c, scale = located(field, z)
    if scale.factors:
        return _far(field, sign, z, c)
    small = z - c
    flips = looks_negative(field, c or small)
    if flips:
        c, small = -c, -small
    value = field.local(_Taylor, sign, c)(small) + _value(field, sign, c)
    return -value if flips else value


def erf(field: Field, z: Value) -> Value:
    return _odd(field, _ERF, z)


def erfc(field: Field, z: Value) -> Value:
    return 1 - _odd(field, _ERF, z)


def erfi(field: Field, z: Value) -> Value:
    return _odd(field, _ERFI, z)
