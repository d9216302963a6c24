"""Powers of negative germs and constants, which are real only if the exponent is whole."""

from __future__ import annotations

from typing import TYPE_CHECKING

from hardyfield.base.rationals import only_integer
from hardyfield.errors import UndecidedError, UndefinedError, UnsupportedError

from ..constants.scalars import OSCILLATING, PARAMETRIC, Constant, Scalar, flags_of
from .germ import Germ, Value, value_flags
from .parity import parity

if TYPE_CHECKING:
    from .field import Field

# The integers between which assumptions are tried to confine an exponent.
_NEAR = range(-4, 4)


class WholeExponentsOnly(UnsupportedError):
    """A real power exists just for those values of parameters that make its exponent whole."""


def sign_of_whole_power(field: Field, c: Scalar, exponent: Value) -> int | None:
    """(-1)^exponent, if c is negative and the exponent is an integer by its form."""
    if not isinstance(exponent, Constant) or flags_of(c) & ~PARAMETRIC:
        return None
    if field.known_sign(c) != -1 or (odd := parity(field, exponent)) is None:
        return None
    return -1 if odd else 1


def power_of_negative(field: Field, base: Value, exponent: Value) -> Value:
    """In a real operation it exists only if the exponent is an integer, perhaps in disguise."""
    if value_flags(exponent) & OSCILLATING or field.oscillation.on_sequence:
        angle = exponent * field.constants.pi
        if not field.is_zero(field.apply("sin", angle)):
            raise _perhaps_whole(field, exponent)
        return field.power(-base, exponent) * field.apply("cos", angle)
    n = field.split(exponent).constant
    constant = field.is_zero(exponent - n)
    if constant and not flags_of(n):
        guess = field.ball(field.constants.expr(n), 256).real
        if not guess.is_finite() or guess.rad() > 0.1:
            raise _perhaps_whole(field, exponent)
        # FLINT aborts when it is asked for the integer in a ball as small as exp(-exp(100)).
        whole = 0 if abs(guess) < 0.5 else only_integer(guess)
        if whole is not None and field.is_zero(n - int(whole)):
            return field.power(base, int(whole))
    elif constant and not _between_integers(field, n):
        if field.whole_exponents:
            return field.power(-base, n) * field.constants.power(-1, n)
        raise WholeExponentsOnly(
            f"a negative base has the power {field.describe(n)} only if that is an integer, "
            "which makes a case for each; use assume, or choose a side"
        )
    kind = "germ" if isinstance(base, Germ) else "number"
    raise UndefinedError(f"non-integer power of a negative {kind}")


def _between_integers(field: Field, n: Scalar) -> bool:
    return any(field.known_sign(n - k) == 1 == field.known_sign(k + 1 - n) for k in _NEAR)


def _perhaps_whole(field: Field, exponent: Value) -> UndecidedError:
    return UndecidedError(f"cannot decide whether {field.describe(exponent)} is an integer")
