"""The variables that stand for oscillation among the constants."""

from __future__ import annotations

from collections.abc import Callable

from flint import arb

from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr

from ..constants.generators import Generator
from ..constants.ring import Constants
from ..constants.scalars import OSCILLATING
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
        """The germ that it follows, if that does not oscillate itself."""
        self.flags = OSCILLATING

    def spell(self) -> Expr:
        return ex.symbol(f"#{self.serial}")

    def derivative(self, derive: Callable[[Value], Value]) -> Value:
        return (
            derive(self.phase) if self.phase and self.bounds is None else super().derivative(derive)
        )
