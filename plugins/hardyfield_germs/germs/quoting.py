"""The user's own words for germs.

The normal form of atan(log(x) - 2) is longer, and equal to it only once log(x) > 2.
"""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, TypeGuard

from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr

from ..constants.scalars import COMPLEX, Constant, Scalar, flags_of, reciprocal
from .germ import Germ, Monomial, Value

if TYPE_CHECKING:
    from .evaluator import Evaluator

# SymPy cannot read these back.
_FOREIGN = frozenset({"log2", "log10"})


class Spellings:
    """Writes the coefficients of a series as multiples of parts of the input, where shorter."""

    def __init__(self, evaluate: Evaluator) -> None:
        self.evaluate, self.field = evaluate, evaluate.field

    @cached_property
    def _parts(self) -> dict[Value, tuple[Expr, Scalar]]:
        """For a germ over its first coefficient: a part of the input, and that coefficient."""
        parts: dict[Value, tuple[Expr, Scalar]] = {}
        for expr, value in self.evaluate.known.items():
            if _has_functions(value) and _divides(scale := value.first_coefficient()):
                parts.setdefault(value * reciprocal(scale), (expr, scale))
        return parts

    def _part(self, germ: Germ) -> tuple[Scalar, Expr] | None:
        scale = germ.first_coefficient()
        if not _divides(scale) or not (found := self._parts.get(germ * reciprocal(scale))):
            return None
        return (scale * reciprocal(found[1]), found[0]) if self._is_plain(found[0]) else None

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
        if not _has_functions(coefficient) or (part := self._part(coefficient)) is None:
            return written
        return ex.shortest(ex.mul(writer.term(part[0], monomial), part[1]), written)


def _has_functions(value: Value) -> TypeGuard[Germ]:
    return isinstance(value, Germ) and not all(monomial.pure for monomial in value.terms)


def _divides(c: Scalar) -> bool:
    return not flags_of(c) & ~COMPLEX and (not isinstance(c, Constant) or not c.ball.contains(0))
