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

from hardyfield import UndecidedError
from hardyfield.plugin import Expr, Field

from ..screening import shown_nonzero
from .balls import ROUGH
from .branches import Plane
from .integers import CoprimeBase
from .numbers import Exhausted, Inconclusive
from .translation import Translator

# For each round, the bits with which LLL looks for relations, and how far below the setting
# max_precision the balls stop.
_ROUNDS = ((64, 32), (512, 16), (3_072, 1))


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
        if shown_nonzero(field, constant, ROUGH):
            return False
        integers = CoprimeBase()
        for bits, fraction in _ROUNDS:
            reach = max(most // fraction, min(2_048, most))
            tower = Plane(field, integers, bits, reach)
            try:
                with suppress(Inconclusive):
                    return tower.is_zero(Translator(tower, self._unfolding)(constant))
                if shown_nonzero(field, constant, reach):
                    return False
                # What is left is then far more likely tiny than zero, and no ball will show it.
                if bits > _ROUNDS[0][0] and tower.has_huge_exponential():
                    break
            except Exhausted:
                if shown_nonzero(field, constant, most):
                    return False
                raise self._undecided(constant, "max_size") from None
        raise self._undecided(constant, "max_precision")

    def _undecided(self, constant: Expr, limit: str) -> UndecidedError:
        return UndecidedError(
            f"richardson cannot tell whether {self.field.describe(constant)} is zero; "
            f"the setting {limit} is {getattr(self.field.config, limit)}"
        )
