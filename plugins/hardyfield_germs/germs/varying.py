"""The generators that stand for oscillation among the constants."""

from __future__ import annotations

from collections.abc import Callable

from flint import arb

from hardyfield.base.rationals import Rational
from hardyfield.errors import UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr

from ..constants.generators import Applied, Generator
from ..constants.ring import Constants
from ..constants.scalars import OSCILLATING, Scalar
from .germ import Value


class Varying(Generator):
    """A real function of x that stays within `bounds`, or is an angle if there are none.

    Expansions carry it as a coefficient. It is spelt as a symbol of its own, which stands for
    `meaning` in results.
    """

    def __init__(self, ring: Constants, serial: int) -> None:
        super().__init__(ring)
        self.serial = serial
        self.meaning = ex.ZERO
        self.bounds: arb | None = None
        self.turns = 1
        """The period of an angle's coefficients, in whole turns."""
        self.phase: Value = 0
        """The germ of which it is the angle, the fractional part or the residue, if any."""
        self.modulus = 0
        """If positive, the phase is a whole number, and this variable its residue."""
        self.window: arb | None = None
        """Where it stays, if it was made for a sequence that keeps it there."""
        self.flags = OSCILLATING

    def spell(self) -> Expr:
        return ex.symbol(f"#{self.serial}")

    def derivative(self, derive: Callable[[Value], Value]) -> Value:
        return derive(self.phase) if self.bounds is None else super().derivative(derive)


class Broken(Applied):
    """A function of a wave that passes its corners or jumps, so that it has no derivative."""

    def derivative(self, derive: Callable[[Value], Value]) -> Value:
        raise UnsupportedError(f"cannot differentiate {self.ring.field.describe(self.power(1))}")


class Root(Broken):
    """The square root of a wave that is never negative, but may meet zero."""

    def square(self) -> Scalar:
        return self.arguments[0]

    def reduces(self, exponent: Rational) -> bool:
        return exponent >= 2

    def reduced(self, exponent: Rational) -> Scalar:
        pairs, odd = divmod(int(exponent), 2)
        return self.ring.integer_power(self.square(), pairs) * self.power(odd)


class Magnitude(Root):
    """The absolute value of a wave that may meet zero."""

    def square(self) -> Scalar:
        return self.arguments[0] * self.ring.conjugate(self.arguments[0])
