"""Richardson's algorithm: whether an elementary constant is zero.

Every elementary function is exp, log and algebra (`elementary`). The constant is rebuilt from the
leaves up, as a quotient of polynomials (`numbers`) in a tower of generators. An exponential or
logarithm becomes a new generator only if no relation with the older ones is found (`relations`) and
proved (`tower`). What is left is tested modulo the algebraic equations (`algebraic`): if it does
not vanish, a ball should exclude zero (`balls`). If neither happens, a relation was missed or the
precision was too low, and the tower is built again with more bits.

Both answers are proved. Schanuel's conjecture only says that with enough bits one of them comes.
"""

from __future__ import annotations

from contextlib import suppress

from hardyfield import UndecidedError, UnsupportedError
from hardyfield.plugin import Expr, Field

from .balls import ROUGH, excludes_zero
from .branches import Plane
from .integers import CoprimeBase
from .numbers import Exhausted, Inconclusive
from .translation import Translator

# For each round, the bits with which LLL looks for relations, and how far below the setting
# max_precision the balls stop.
_ROUNDS = ((64, 32), (512, 8), (3_072, 1))


class Richardson:
    exact = True

    def __init__(self, field: Field) -> None:
        self.field = field
        self._unfolding: set[Expr] = set()

    def is_zero(self, constant: Expr) -> bool | None:
        field = self.field
        most = field.config.max_precision
        if constant.symbols():
            return None
        if self._ball_excludes_zero(constant, min(ROUGH, most)):
            return False
        integers = CoprimeBase()
        for bits, fraction in _ROUNDS:
            reach = max(most // fraction, min(2_048, most))
            tower, value = Plane(field, integers, bits, reach), None
            try:
                with suppress(Inconclusive):
                    value = Translator(tower, self._unfolding)(constant)
                    return tower.is_zero(value)
                if self._ball_excludes_zero(constant, reach):
                    return False
                if value and tower.is_out_of_reach(value):
                    break
            except Exhausted:
                if self._ball_excludes_zero(constant, most):
                    return False
                raise self._undecided(constant, "max_size") from None
        raise self._undecided(constant, "max_precision")

    def _undecided(self, constant: Expr, limit: str) -> UndecidedError:
        return UndecidedError(
            f"richardson cannot tell whether {self.field.describe(constant)} is zero; "
            f"the setting {limit} is {getattr(self.field.config, limit)}"
        )

    def _ball_excludes_zero(self, constant: Expr, bits: int) -> bool:
        with suppress(UnsupportedError):
            return excludes_zero(self.field.ball(constant, bits))
        return False
