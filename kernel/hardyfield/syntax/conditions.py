"""Conditions on parameters."""

from __future__ import annotations

from typing import NamedTuple

from . import expr as ex
from .expr import Expr, to_text
from .latex import LATEX_RELATIONS, to_latex

Signs = frozenset[int]

SIGNS: dict[str, Signs] = {
    "<": frozenset({-1}),
    "<=": frozenset({-1, 0}),
    "==": frozenset({0}),
    "!=": frozenset({-1, 1}),
    ">=": frozenset({0, 1}),
    ">": frozenset({1}),
}
ANY_SIGN: Signs = frozenset({-1, 0, 1})
RELATIONS = {signs: relation for relation, signs in SIGNS.items()}


class Condition(NamedTuple):
    """`expr` stands in `relation` to zero. The relation is one of < <= == != >= >."""

    expr: Expr
    relation: str

    @property
    def signs(self) -> Signs:
        return SIGNS[self.relation]

    def negated(self) -> Condition:
        return Condition(self.expr, RELATIONS[ANY_SIGN - self.signs])

    def sides(self) -> tuple[Expr, Expr]:
        """A left and a right side that read well: `a > log(2)`, not `a - log(2) > 0`."""
        terms = self.expr.args if self.expr.head == "Add" else (self.expr,)
        left = [t for t in terms if t.symbols() and not ex.is_negative(t)]
        if not left:
            return self.expr, ex.ZERO
        right = sorted([-t for t in terms if t not in left], key=ex.is_negative)
        return ex.add(*left), ex.add(*right)

    def text(self, python: bool = False) -> str:
        return f" {self.relation} ".join(to_text(side, python) for side in self.sides())

    def latex(self) -> str:
        return f" {LATEX_RELATIONS[self.relation]} ".join(map(to_latex, self.sides()))

    def __repr__(self) -> str:
        return self.text()
