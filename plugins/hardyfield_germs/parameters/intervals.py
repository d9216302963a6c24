"""Conditions on one parameter as the interval that they describe, if that is no longer.

Asking for the sign of a product keeps the regions few, but leaves `a^2 == 4 and a != 2` where a
person writes `a == -2`. If the zeros of all factors are plain, they cut the axis into cells,
on each of which every condition is plainly true or false.
"""

from __future__ import annotations

from functools import cmp_to_key
from itertools import pairwise
from math import prod

from flint import fmpq

from hardyfield.base.rationals import HALF
from hardyfield.errors import UndecidedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.conditions import Condition
from hardyfield.syntax.expr import Expr

from ..constants.scalars import Constant, Scalar, flags_of, reciprocal
from .context import RegionContext
from .factors import isolations, simple_factors

# A sign, and zeros with their multiplicities.
_Product = tuple[int, list[tuple[Scalar, int]]]


def as_intervals(field: RegionContext, conditions: tuple[Condition, ...]) -> tuple[Condition, ...]:
    """Conditions that hold at the same points."""
    alone: dict[str, dict[Condition, _Product]] = {}
    try:
        for condition in conditions:
            names = condition.expr.symbols()
            if len(names) == 1 and (product := _linear_factors(field, condition.expr)):
                alone.setdefault(min(names), {})[condition] = product
        for name, group in alone.items():
            if any(len(zeros) > 1 for _, zeros in group.values()):
                plain = _Axis(field, name, group).conditions()
                conditions = (*[c for c in conditions if c not in group], *plain)
    except UndecidedError:
        field.tick()
    return conditions


def _linear_factors(field: RegionContext, expr: Expr) -> _Product | None:
    if not all(_is_polynomial(node) for node in expr.nodes() if node.symbols()):
        return None
    value = field.evaluate(expr)
    assert isinstance(value, int | fmpq | Constant)
    sign, factors = simple_factors(value, field.constants)
    zeros = []
    for factor, n in factors:
        match isolations(factor):
            case [(_, 1, lead, rest)] if not flags_of(lead) | flags_of(rest):
                zeros.append((-rest * reciprocal(lead), n))
                sign *= field.sign(lead) ** n
            case [(_, 2, lead, rest)] if not flags_of(lead) | flags_of(rest):
                square = -rest * reciprocal(lead)
                if field.sign(square) >= 0:
                    zeros += [(field.constants.power(square, HALF) * way, n) for way in (1, -1)]
                sign *= field.sign(lead) ** n
            case _:
                return None
    return sign, zeros


def _is_polynomial(node: Expr) -> bool:
    if node.head == "Pow":
        return node.args[1].is_number and isinstance(n := node.args[1].value, int) and n > 0
    return node.head in ("Add", "Mul", "Symbol")


class _Axis:
    """The cell 2k + 1 is the k-th zero, and the even cells lie between."""

    def __init__(self, field: RegionContext, name: str, group: dict[Condition, _Product]) -> None:
        self.field, self.name, self.group = field, name, group
        found = {point: None for _, zeros in group.values() for point, _ in zeros}
        self.points = sorted(found, key=cmp_to_key(self._order))

    def _order(self, p: Scalar, q: Scalar) -> int:
        return self.field.sign(p - q)

    def conditions(self) -> list[Condition]:
        kept = list(self.group)
        cells = self._cells(kept)
        if not cells or any(self.field.is_zero(p - q) for p, q in pairwise(self.points)):
            return kept
        bounds = self._interval(cells)
        # a^2 < 1 reads well as it is, and a^2 < 3*a - 2 does not.
        if bounds is not None and len(bounds) <= max(len(kept), 2 if sum(self.points) else 1):
            return bounds
        for condition in self.group:
            rest = [other for other in kept if other != condition]
            kept = rest if self._cells(rest) == cells else kept
        return kept

    def _cells(self, conditions: list[Condition]) -> list[int]:
        every = range(2 * len(self.points) + 1)
        return [cell for cell in every if all(self._holds(own, cell) for own in conditions)]

    def _holds(self, condition: Condition, cell: int) -> bool:
        sides = {p: (cell > 2 * k + 1) - (cell < 2 * k + 1) for k, p in enumerate(self.points)}
        sign, zeros = self.group[condition]
        return sign * prod(sides[point] ** n for point, n in zeros) in condition.signs

    def _interval(self, cells: list[int]) -> list[Condition] | None:
        """None unless the cells are one interval, less some points."""
        low, high = cells[0], cells[-1]
        if low == high and low % 2:
            return [self._compared(low, "==")]
        gaps = [cell for cell in range(low, high) if cell not in cells]
        if not all(cell % 2 for cell in gaps):
            return None
        bounds = [self._compared(low - 1 + low % 2, ">=" if low % 2 else ">")] if low else []
        if high < 2 * len(self.points):
            bounds.append(self._compared(high, "<=" if high % 2 else "<"))
        return bounds + [self._compared(cell, "!=") for cell in gaps]

    def _compared(self, cell: int, relation: str) -> Condition:
        parameter = self.field.evaluate(ex.symbol(self.name))
        assert isinstance(parameter, Constant)
        return Condition(self.field.constants.expr(parameter - self.points[cell // 2]), relation)
