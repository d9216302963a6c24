"""floor, ceiling and frac. Of an unbounded argument, the fractional part oscillates."""

from __future__ import annotations

from contextlib import suppress

from flint import acb

from hardyfield import UndecidedError, UnsupportedError
from hardyfield.base.rationals import only_integer
from hardyfield.plugin import (
    OSCILLATING,
    PARAMETRIC,
    Constant,
    Field,
    Function,
    Scalar,
    Value,
)

# Where the assumptions may confine a parameter for its floor to be split into cases.
_CONFINED = range(-10, 11)


def _floor_of_constant(field: Field, c: Scalar) -> int:
    """The integer n with n ≤ c < n + 1. For a parameter, the assumptions must confine it."""
    if not isinstance(c, Constant):
        return int(c.floor() if not isinstance(c, int) else c)
    if c.flags & PARAMETRIC:
        above = [n for n in _CONFINED if field.known_sign(c - n) == -1]
        below = [n for n in _CONFINED if field.known_sign(c - n) == 1]
        if above and below:
            return next(n for n in range(above[0] - 1, below[-1] - 1, -1) if field.sign(c - n) >= 0)
        raise UnsupportedError(f"floor({c}) has a case for every integer; confine it with assume")
    bits = 64
    while bits <= field.config.max_precision:
        ball = field.ball(c.expr, bits).real
        if ball.is_finite() and ball.rad() < 0.25:
            mantissa, exponent = map(int, ball.mid().man_exp())
            nearest = (
                mantissa << exponent if exponent >= 0 else ((mantissa >> (-exponent - 1)) + 1) >> 1
            )
            return nearest if field.sign(c - nearest) >= 0 else nearest - 1
        bits *= 4
    raise UndecidedError(f"cannot find the floor of {field.describe(c)}")


def floor(field: Field, z: Value) -> Value:
    if not field.is_real(z):
        real, imaginary = field.real_and_imaginary(z)
        return floor(field, real) + floor(field, imaginary) * field.constants.i
    large, c, small = field.oscillation.split_modulo(z, 1)
    rest = large + c + small
    return z - rest + _real_floor(field, large, c, small)


def _real_floor(field: Field, large: Value, c: Scalar, small: Value) -> Value:
    z = large + c + small
    if not field.is_zero(large):
        whole = 0
        if not isinstance(c, Constant) or not c.flags:
            with suppress(UndecidedError):
                whole = _floor_of_constant(field, c)
        return z - field.oscillation.fractional_part(z - whole)
    if isinstance(c, Constant) and c.flags & OSCILLATING:
        span = field.oscillation.range(c).real
        if (
            span.is_finite()
            and not span.contains_integer()
            and (below := only_integer(span.floor())) is not None
        ):
            return int(below)
        if small:
            return z - field.oscillation.fractional_part(z)
        return field.oscillation.floor(c)
    try:
        n = _floor_of_constant(field, c)
    except UndecidedError:
        if small:
            raise
        # Too large to write out, but a sign evaluator can still bound it.
        return field.constants.applied("floor", c)
    return n - 1 if field.is_zero(c - n) and field.sign(small) < 0 else n


def _floor_ball(z: acb) -> acb:
    return acb(z.real.floor(), z.imag.floor())


FUNCTIONS = [
    Function("floor", floor, _floor_ball, bounds=lambda _, low, high: (low - 1, high)),
    Function(
        "ceiling",
        lambda field, z: -floor(field, -z),
        lambda z: -_floor_ball(-z),
        aliases=("ceil",),
        bounds=lambda _, low, high: (low, high + 1),
    ),
    Function(
        "frac",
        lambda field, z: z - floor(field, z),
        lambda z: z - _floor_ball(z),
        bounds=lambda *_: (0, 1),
    ),
]
