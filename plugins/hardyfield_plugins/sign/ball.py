"""Signs by ball arithmetic at ever higher precision, with the zero oracles for what is zero."""

from __future__ import annotations

from hardyfield.plugin import Expr, Field

# Most constants that are not zero show it by this precision, which costs less than an oracle.
_BEFORE_THE_ORACLE = 256


class Ball:
    def __init__(self, field: Field) -> None:
        self.field = field

    def sign(self, constant: Expr) -> int | None:
        most = self.field.config.max_precision
        bits, asked = min(_BEFORE_THE_ORACLE, most), False
        while True:
            ball = self.field.ball(constant, bits).real
            if not ball.contains(0):
                return 1 if ball > 0 else -1
            if not asked and self.field.ask_zero(constant):
                return 0
            if bits >= most:
                return None
            bits, asked = min(4 * bits, most), True
