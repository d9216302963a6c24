"""gamma, loggamma and polygamma.

The recurrence moves an argument by an integer to a base, so that gamma(z + 1) and gamma(z) share
their atoms and poles come out as plain factors. At a base, loggamma has Taylor's or Stirling's
series, and gamma is its exponential. Where no shift reaches a base, as at -oo or at a negative
parameter, the reflection formula applies, and its sine finds the poles.
"""

from __future__ import annotations

from flint import fmpq

from hardyfield import UndefinedError, UnsupportedError
from hardyfield.plugin import (
    COMPLEX,
    OSCILLATING,
    Constant,
    Field,
    Germ,
    Rational,
    Scalar,
    Value,
    value_flags,
)

from .gamma_series import SHORT_SHIFT, Taylor, from_tail, half_turns, reflected, short_shift, steps
from .gamma_values import earlier_arguments, gamma_value, polygamma_value
from .values import MOST_ORDER, integer, on_axis, order_of, swings_right, whole

# The most factors that a shift may bring, of a germ and of a rational number.
_LONGEST_PRODUCT = 100
_LONGEST_RATIONAL_PRODUCT = 10_000


def rising(field: Field, z: Value, count: int) -> Value:
    """gamma(z + count)/gamma(z)."""
    if count < 0:
        return field.divide(1, rising(field, z + count, -count))
    if count < 2:
        return z if count else 1
    field.tick()
    half = count // 2
    return field.multiply(rising(field, z, half), rising(field, z + half, count - half))


class _Place:
    """An argument as `base` + `shift`, with the limit `centre` of the base if that is finite.

    If it `reflects`, no shift leads to a base.
    """

    def __init__(self, field: Field, z: Value, m: int) -> None:
        self.field = field
        self.centre: Scalar | None = None
        c, scale = field.limit(z)
        if scale.factors:
            self.reflects = on_axis(field, c) and field.sign(c) < 0
            self.shift = 0 if self.reflects else short_shift(field, z)
        else:
            if _may_hide_an_integer(field, c) and (n := integer(field, c)) is not None:
                z, c = z - c + n, n
            shift = self._to_base(c, isinstance(z, Germ), m)
            self.reflects, self.shift = shift is None, shift or 0
            self.centre = c - self.shift
        self.base = z - self.shift

    def _to_base(self, c: Scalar, varies: bool, m: int) -> int | None:
        """The shift to a base that is positive or not real; None if c must be reflected."""
        field = self.field
        if not isinstance(c, Constant):
            shift = int(fmpq(c).ceil()) - 1
            if varies and not -_LONGEST_PRODUCT <= shift <= SHORT_SHIFT:
                return 0 if shift > 0 else None
            if _is_short(field, c, shift, m):
                return shift
            return (_shift_to_earlier(field, c) or 0) if c > 0 else None
        if c.flags == COMPLEX | OSCILLATING:
            # The factors of the shift then meet the poles and the cut, if c does.
            count = next((n for n in range(SHORT_SHIFT) if swings_right(field, c + n)), 0)
            if count:
                return -count
        real = on_axis(field, c)
        if real and c.flags & ~COMPLEX and field.sign(c) <= 0:
            return None
        if (gap := _shift_to_earlier(field, c)) is not None:
            return gap
        if not real or field.sign(c) > 0:
            return 0
        return next((-n for n in range(1, SHORT_SHIFT) if field.sign(c + n) > 0), None)


def _has_mirror(field: Field, c: Scalar) -> bool:
    """Whether c is a fraction, and the computation has met 1 - c first."""
    if isinstance(c, Constant) or not 0 < c < 1:
        return False
    return next((e for e in earlier_arguments(field) if e in (c, 1 - c)), c) != c


def _shift_to_earlier(field: Field, c: Scalar) -> int | None:
    gaps = (whole(c - earlier) for earlier in earlier_arguments(field))
    return next((gap for gap in gaps if gap is not None and abs(gap) <= SHORT_SHIFT), None)


def _may_hide_an_integer(field: Field, c: Scalar) -> bool:
    """A large positive constant is its own base, integer or not, and is costly to test."""
    return isinstance(c, Constant) and (bool(c.flags) or field.sign(c - MOST_ORDER) < 0)


def _is_short(field: Field, c: Rational, shift: int, m: int) -> bool:
    """Whether the product or sum over the shift is worth writing out."""
    bits = abs(shift) * int(fmpq(c).height_bits()) * (m + 2 if m >= 0 else 1)
    return abs(shift) <= _LONGEST_RATIONAL_PRODUCT and bits <= field.config.max_bits // 4


def _at_base(field: Field, m: int, place: _Place) -> Value:
    z, c = place.base, place.centre
    if c is None:
        return from_tail(field, m, z)
    if isinstance(z, Germ):
        return field.local(Taylor, m, c)(z - c) + _logarithmic(field, m, c)
    return reflected(field, m, c) if _has_mirror(field, c) else polygamma_value(field, m, c)


def _gamma_at_base(field: Field, place: _Place) -> Value:
    z, c = place.base, place.centre
    if c is None:
        return field.exp(from_tail(field, -1, z))
    if isinstance(z, Germ):
        return field.exp_small(field.local(Taylor, -1, c)(z - c)) * gamma(field, c)
    if _has_mirror(field, c):
        return field.divide(1, _reflected_reciprocal(field, c))
    return gamma_value(field, c)


def _reflected_reciprocal(field: Field, z: Value) -> Value:
    pi = field.constants.pi
    turns, rest = half_turns(field, z)
    sine = field.apply("sin", rest) * field.apply("cos", turns)
    return sine and field.divide(sine * gamma(field, 1 - z), pi)


def is_pole(field: Field, z: Value) -> bool:
    """Whether z is, for all large x, one of 0, -1, -2, ..."""
    c, scale = field.limit(z)
    if not field.plain.is_real(c) or field.sign(c) > 0:
        return False
    if scale.factors:
        if field.oscillation.wholes.progression and field.oscillation.wholes.is_whole(z):
            return True
        # Otherwise only floors and the like make a large germ whole, and they oscillate.
        whole_values = value_flags(z) & OSCILLATING and field.plain.is_real(z)
        return bool(whole_values) and field.plain.is_zero(
            field.apply("sin", z * field.constants.pi)
        )
    if isinstance(c, Constant) and c.flags & ~COMPLEX:
        return field.is_zero(z - c) and field.is_zero(field.apply("sin", c * field.constants.pi))
    return integer(field, c) is not None and field.is_zero(z - c)


def _require_regular(field: Field, z: Value, name: str) -> None:
    if is_pole(field, z):
        raise UndefinedError(f"{name} has a pole at {field.describe(z)}")


def gamma(field: Field, z: Value) -> Value:
    _require_regular(field, z, "gamma")
    place = _Place(field, z, -1)
    if place.reflects:
        return field.divide(1, _reflected_reciprocal(field, z))
    return field.multiply(_gamma_at_base(field, place), rising(field, place.base, place.shift))


def reciprocal_gamma(field: Field, z: Value) -> Value:
    """1/gamma(z), which has no poles."""
    if is_pole(field, z):
        return 0
    place = _Place(field, z, -1)
    if place.reflects:
        return _reflected_reciprocal(field, z)
    if place.centre is None:
        at_base = field.exp(-from_tail(field, -1, place.base))
    else:
        at_base = field.divide(1, _gamma_at_base(field, place))
    return field.multiply(at_base, rising(field, z, -place.shift))


def _logarithmic(field: Field, m: int, z: Value) -> Value:
    _require_regular(field, z, "polygamma" if m >= 0 else "loggamma")
    place = _Place(field, z, m)
    if place.reflects:
        if m < 0:
            raise UnsupportedError(f"cannot follow the branch of loggamma to {field.describe(z)}")
        return reflected(field, m, z)
    return _at_base(field, m, place) + steps(field, m, place.base, place.shift)


def loggamma(field: Field, z: Value) -> Value:
    if field.real and field.sign(z) < 0:
        raise UndefinedError("loggamma of a negative value")
    return _logarithmic(field, -1, z)


def polygamma(field: Field, order: Value, z: Value) -> Value:
    return _logarithmic(field, order_of(field, order, "the order of polygamma"), z)


def digamma(field: Field, z: Value) -> Value:
    return _logarithmic(field, 0, z)


def trigamma(field: Field, z: Value) -> Value:
    return _logarithmic(field, 1, z)
