"""The user's own words for germs.

The normal form of atan(log(x) - 2) is longer, and equal to it only once log(x) > 2.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..algebra.constant import COMPLEX, Constant, Scalar, flags_of, reciprocal
from ..algebra.germ import Germ, Monomial, Value
from ..syntax import expr as ex
from ..syntax.expr import Expr

if TYPE_CHECKING:
    from .evaluator import Evaluator

# SymPy cannot read these back.
_FOREIGN = frozenset({"log2", "log10"})


class Spellings:
    """Writes the coefficients of a series as multiples of parts of the input, where shorter."""

    def __init__(self, evaluate: Evaluator) -> None:
        self.evaluate, self.field = evaluate, evaluate.field
        self._parts: dict[Value, tuple[Expr, Scalar]] | None = None

    def _part(self, germ: Germ) -> tuple[Scalar, Expr] | None:
        if self._parts is None:
            self._parts = {}
            for expr, value in self.evaluate.known.items():
                if isinstance(value, Germ) and not all(monomial.pure for monomial in value.terms):
                    self._offer(expr, value)
        scale = germ.first_coefficient()
        if not _divides(scale) or not (found := self._parts.get(germ * reciprocal(scale))):
            return None
        return (scale * reciprocal(found[1]), found[0]) if self._is_plain(found[0]) else None

    def _offer(self, expr: Expr, value: Germ) -> None:
        assert self._parts is not None
        if _divides(scale := value.first_coefficient()):
            self._parts.setdefault(value * reciprocal(scale), (expr, scale))

    def _is_plain(self, expr: Expr) -> bool:
        """It is an answer, not a question, and holds no parameter that an equality removed."""
        functions = [self.field.functions.get(node.head) for node in expr.nodes()]
        return expr.symbols() == {self.evaluate.name} and not any(
            function and (function.lazy or function.name in _FOREIGN) for function in functions
        )

    def multiple(self, coefficient: Value, monomial: Monomial) -> Expr:
        writer = self.field.writer
        written = (
            writer.multiple(coefficient, monomial)
            if monomial.factors
            else writer.write(coefficient)
        )
        if not isinstance(coefficient, Germ) or all(own.pure for own in coefficient.terms):
            return written
        if (part := self._part(coefficient)) is None:
            return written
        return min(ex.mul(writer.term(part[0], monomial), part[1]), written, key=_size)


def _divides(c: Scalar) -> bool:
    return not flags_of(c) & ~COMPLEX and (not isinstance(c, Constant) or not c.ball.contains(0))


def _size(expr: Expr) -> int:
    return sum(1 for _ in expr.nodes())
