"""The Newton polygon of a polynomial, in the reciprocal t of one basis element.

Each coefficient starts as b·t^e, with b a slower germ, and gives the point (degree, e). A root
starts as ρ·t^γ only if -γ is the slope of an edge of the lower hull, and ρ is a root of the
polynomial that the b's on that edge make.
"""

from __future__ import annotations

from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

from flint import fmpq

from ..constants.scalars import Scalar, narrowed
from ..germs.germ import Germ, Value
from .formal import Coefficients

if TYPE_CHECKING:
    from ..germs.basis import Element
    from ..germs.field import Field


class Edge(NamedTuple):
    """p(z·t^exponent) starts as t^height · z^start · polynomial(z)."""

    level: Element
    exponent: Scalar
    height: Scalar
    start: int
    polynomial: Coefficients

    @property
    def scale(self) -> Value:
        """t^exponent."""
        return self.level.power(-self.exponent)


class _Point(NamedTuple):
    degree: int
    exponent: Scalar
    coefficient: Value


def fastest(p: Coefficients) -> Element | None:
    """The fastest basis element in the coefficients; None if they are constants."""
    levels = [c.level for c in p if isinstance(c, Germ)]
    return max(levels, key=lambda level: level.rank, default=None)


def edges(field: Field, p: Coefficients, level: Element) -> list[Edge]:
    """The edges, from that of the smallest non-zero roots. No coefficient is faster than `level`.

    If the k smallest roots are smaller than the rest by a power of t, `p[: k + 1]` has their edges.
    """
    hull: list[_Point] = []
    corners: list[bool] = []
    for degree, c in enumerate(p):
        if isinstance(c, Germ) and c.level is level:
            first = field.expansion(c).get(0)
        else:
            first = None if field.is_zero(c) else (0, c)
        if first is not None:
            point, turn = _Point(degree, *first), 1
            while len(hull) > 1 and (turn := _turn(field, hull[-2], hull[-1], point)) < 0:
                del hull[-1], corners[-1]
            if len(hull) > 1:
                corners[-1] = turn > 0
            hull.append(point)
            corners.append(True)
    ends = [place for place, corner in enumerate(corners) if corner]
    return [_edge(level, hull[left : right + 1]) for left, right in pairwise(ends)]


def _turn(field: Field, a: _Point, b: _Point, c: _Point) -> int:
    """1 if b is below the line from a to c, and 0 if it is on it."""
    rise = (c.exponent - b.exponent) * (b.degree - a.degree)
    return field.sign(rise - (b.exponent - a.exponent) * (c.degree - b.degree))


def _edge(level: Element, points: list[_Point]) -> Edge:
    first, last = points[0], points[-1]
    exponent = narrowed((first.exponent - last.exponent) * fmpq(1, last.degree - first.degree))
    on_edge = {point.degree: point.coefficient for point in points}
    polynomial = tuple([on_edge.get(k, 0) for k in range(first.degree, last.degree + 1)])
    return Edge(level, exponent, first.exponent + exponent * first.degree, first.degree, polynomial)
