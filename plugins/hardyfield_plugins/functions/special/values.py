"""The values of special functions as constants, and the questions that all of them ask."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import cast

from flint import fmpq

from hardyfield import UndecidedError, UnsupportedError
from hardyfield.base.rationals import only_integer
from hardyfield.plugin import (
    COMPLEX,
    OSCILLATING,
    Applied,
    Constant,
    Field,
    Germ,
    LocalFunction,
    Monomial,
    Rational,
    Scalar,
    Value,
    value_flags,
)

# The highest order of a derivative, or index of a function, that may be asked for.
MOST_ORDER = 1_000


class Special(Applied):
    """A value away from the function's cuts, where f(conj z) = conj f(z)."""

    def conjugate(self, exponent: Rational) -> Scalar:
        mirrored = map(self.ring.conjugate, self.arguments)
        return self.ring.power(
            special(cast(Field, self.ring.field), self.name, *mirrored), exponent
        )


class Positive(Applied):
    positive = divisible = True


class Notes(LocalFunction):
    """What a computation has met, for the identities that it may need. It dies with the field."""

    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self.centres: dict[Value, set[Scalar]] = {}
        """For each ε, the c at which gamma or polygamma has been taken of c + ε."""
        self.directions: list[Scalar] = []
        """Of their large arguments z, one first coefficient of 1/z for each line but the real."""
        self.erf: dict[Value, Value] = {}
        """erf at each value that its inverse has given."""


def special(field: Field, name: str, *arguments: Scalar, positive: bool = False) -> Scalar:
    """The call, left as it is. At real arguments it must be real, and may be `positive`."""
    real = not any(value_flags(argument) & COMPLEX for argument in arguments)
    return field.constants.generator(
        Positive if positive and real else Special, name, arguments, real
    )


def calls_so_far(field: Field, *names: str) -> Iterator[Applied]:
    """The values of these functions that the computation has met, oldest first."""
    for generator in list(field.constants.generators.values()):
        if isinstance(generator, Applied) and generator.name in names:
            yield generator


def eulergamma(field: Field) -> Scalar:
    return special(field, "EulerGamma", positive=True)


def catalan(field: Field) -> Scalar:
    return special(field, "Catalan", positive=True)


def alternating(n: int) -> int:
    """(-1)^n."""
    return -1 if n % 2 else 1


def scalar(value: Value) -> Scalar:
    assert not isinstance(value, Germ)
    return value


def whole(value: Value) -> int | None:
    """The integer that a value is by its form."""
    if isinstance(value, fmpq) and value.q == 1:
        return int(value.p)
    return value if isinstance(value, int) else None


def integer(field: Field, c: Scalar) -> int | None:
    """The integer that a constant is, perhaps in disguise; None also if it is not fixed."""
    if not isinstance(c, Constant):
        return whole(c)
    bits = 64
    while not c.flags & ~COMPLEX:
        ball = field.ball(c.expr, bits)
        if not ball.contains_integer():
            break
        if ball.rad() < 0.25:
            nearest = 0 if ball.contains(0) else int(only_integer(ball.real) or 0)
            return nearest if field.is_zero(c - nearest) else None
        bits *= 4
        if bits > field.config.max_precision:
            raise UndecidedError(f"cannot decide whether {field.describe(c)} is an integer")
    return None


def undisguised(field: Field, value: Value) -> Value:
    """The value, written as an integer if it is shown to be a moderate one."""
    if isinstance(value, Constant) and not value.flags & ~COMPLEX:
        with suppress(UndecidedError):
            if value.ball.abs_upper() < MOST_ORDER and (n := integer(field, value)) is not None:
                return n
    return value


def located(field: Field, z: Value) -> tuple[Value, Scalar, Monomial]:
    """z and its `field.limit`, with a finite limit undisguised in both."""
    c, scale = field.limit(z)
    centre = c if scale.factors else scalar(undisguised(field, c))
    return z + (centre - c), centre, scale


def order_of(field: Field, value: Value, role: str, most: int = MOST_ORDER) -> int:
    """An argument that must be one of 0, 1, 2, ..."""
    order = None if isinstance(value, Germ) else integer(field, value)
    if order is None or not 0 <= order <= most:
        raise UnsupportedError(
            f"{role} must be a whole number from 0 to {most}, not {field.describe(value)}"
        )
    return order


def is_small(field: Field, value: Value) -> bool:
    c, scale = field.limit(value)
    return not scale.factors and field.is_zero(c)


def on_axis(field: Field, c: Scalar) -> bool:
    """Whether c is real. A wave may cross the positive axis, where no function here has a cut."""
    return field.plain.is_real(c) if swings_right(field, c) else field.is_real(c)


def is_fixed_complex(c: Scalar) -> bool:
    """Whether c is complex by its form, and holds no wave."""
    return value_flags(c) & (COMPLEX | OSCILLATING) == COMPLEX


def swings_right(field: Field, c: Scalar) -> bool:
    """Whether c is a complex wave that is shown to stay in the right half-plane."""
    if value_flags(c) != COMPLEX | OSCILLATING:
        return False
    return bool(field.oscillation.range(c).real > 0)


def real_sign(field: Field, value: Value) -> int:
    return field.sign(field.real_and_imaginary(value)[0])


def imaginary_sign(field: Field, value: Value) -> int:
    return field.sign(field.real_and_imaginary(value)[1])


def faces_left(field: Field, c: Scalar) -> bool:
    """Whether a direction lies in the left half-plane; of c and -c, exactly one does."""
    return (real_sign(field, c) or imaginary_sign(field, c)) < 0


def looks_negative(field: Field, value: Value) -> bool:
    """True for one of a value and its negative, without splitting the region.

    An odd function is taken at the other one, so that f(-z) + f(z) is zero by form.
    """
    c = value.first_coefficient() if isinstance(value, Germ) else value
    sign = None if value_flags(c) & COMPLEX else field.known_sign(c)
    return sign < 0 if sign else field.constants.leads_with_minus(c)
