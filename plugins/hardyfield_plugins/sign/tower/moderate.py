"""Balls for the moderate constants that serve as coefficients and exponents."""

from __future__ import annotations

from flint import arb

from hardyfield import UndecidedError, UnsupportedError
from hardyfield.plugin import COMPLEX, Constant, Field, Scalar

_ACCURACY = 40
# Balls up to this precision cost less than a question to the zero oracles.
_BEFORE_THE_ORACLE = 1024


class Moderate:
    def __init__(self, field: Field) -> None:
        self.field = field
        self._tight: dict[Constant, arb] = {}

    def rough(self, c: Scalar) -> arb:
        """A finite ball, which may hold zero though c is not zero."""
        if isinstance(c, Constant) and not c.flags and (ball := c.ball.real).is_finite():
            return ball
        return self.tight(c)

    def tight(self, c: Scalar) -> arb:
        """A ball whose leading digits are right. It is exactly zero if c is."""
        if not isinstance(c, Constant):
            return arb(c)
        if c not in self._tight:
            self._tight[c] = self._refined(c)
        return self._tight[c]

    def _refined(self, c: Constant) -> arb:
        field = self.field
        if c.flags & ~COMPLEX or not field.is_real(c):
            raise UnsupportedError(f"{field.describe(c)} is not a real number")
        most = field.config.max_precision
        ball, bits, stalled = c.ball.real, 64, False
        while not ball.is_finite() or ball.rel_accuracy_bits() < _ACCURACY:
            if (
                bits >= min(_BEFORE_THE_ORACLE, most)
                and ball.contains(0)
                and field.ask_zero(c.expr)
            ):
                return arb(0)
            if bits >= most:
                if not ball.contains(0):
                    break
                means = "its balls stop shrinking, and" if stalled else f"{most} bits"
                raise UndecidedError(f"{means} do not tell {field.describe(c)} from zero")
            bits, radius = min(4 * bits, most), ball.rad()
            ball = field.ball(c.expr, bits).real
            stalled = not ball.is_finite() or ball.rad() * 4 > radius
        return ball
