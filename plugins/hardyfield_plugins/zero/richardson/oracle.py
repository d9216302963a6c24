"""Richardson's algorithm: whether an elementary constant is zero.

Every elementary function is exp, log and algebra (`elementary`). The constant is rebuilt from the
leaves up, as a quotient of polynomials (`numbers`) in a tower of generators. An exponential or
logarithm becomes a new generator only if no relation with the older ones is found (`relations`) and
proved (`tower`). What is left is tested modulo the algebraic equations (`algebraic`): if it does
not vanish, a ball should exclude zero (`balls`). If neither happens, a relation was missed or the
precision was too low, and the tower is built again with more bits.

A new exponential or logarithm meets the older ones in three ways: by factoring integers, Gaussian
integers and polynomials, by exact linear algebra, and by LLL. Each of three rounds lets LLL find
longer relations: their coefficients may total 64, 512 and then 3,072 bits.

Both answers are proved. Schanuel's conjecture only says that with enough bits one of them comes.
"""

from __future__ import annotations

from typing import NamedTuple

from hardyfield import UndecidedError
from hardyfield.plugin import Expr, Field

from ..screening import capped_call, shown_nonzero
from .balls import ROUGH
from .branches import Plane
from .elementary import RULES
from .integers import CoprimeBase
from .numbers import Exhausted, Inconclusive, Ring
from .special import related
from .translation import Translator


class _Round(NamedTuple):
    search_bits: int
    """With which LLL looks for relations."""
    fraction: int
    """Balls stop at this fraction of the setting max_precision."""
    most_terms: int
    """Of a power that is multiplied out. Some zeros show only if powers are left whole."""


_FIRST, _SECOND, _LAST = _Round(64, 32, 3_000), _Round(512, 16, 30), _Round(3_072, 1, 3_000)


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
        if any(shown_nonzero(field, constant, bits) for bits in _first_balls(constant)):
            return False
        integers, reduced = CoprimeBase(), related(field, constant)
        limit = "max_precision"
        for step in (_FIRST, _SECOND, _LAST):
            reach = max(most // step.fraction, min(2_048, most))
            tower = Plane(Ring(field, step.most_terms), integers, step.search_bits, reach)
            try:
                return tower.is_zero(Translator(tower, self._unfolding)(reduced))
            except Inconclusive:
                pass
            except Exhausted:
                limit, reach = "max_size", most
            if shown_nonzero(field, constant, reach):
                return False
            # Beside a huge exponential, what is left is most likely tiny, and no ball will show it.
            if step is _SECOND and (limit == "max_size" or tower.has_huge_exponential()):
                break
        cap = capped_call(field, constant, RULES) if limit == "max_precision" else None
        budget = cap or f"the setting {limit} is {getattr(field.config, limit)}"
        raise UndecidedError(
            f"richardson cannot tell whether {field.describe(constant)} is zero; {budget}"
        )


def _first_balls(constant: Expr) -> tuple[int, ...]:
    """Algebra with many radicals is dear, and a far finer ball of them is not."""
    radicals = sum(node.head in ("Pow", "sqrt", "cbrt") for node in constant.nodes())
    return (ROUGH, 8_192) if radicals > 6 else (ROUGH,)
