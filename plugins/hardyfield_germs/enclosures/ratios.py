"""The supremum of a quotient on a range, whose divisor may vanish where its dividend does."""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

from flint import arb

from hardyfield.errors import UndecidedError, UndefinedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.balls import precision
from hardyfield.syntax.expr import Expr

from ..germs.field import Field
from .intervals import ZERO, hull
from .pieces import (
    Piece,
    Range,
    around,
    closed_ends,
    pieces_of,
    rays,
    undefined,
    value_at,
)
from .places import near
from .rays import End, Ray, Unbounded
from .searches import Maximum, maximum


class _ScaleVanishes(Exception):
    def __init__(self, point: Expr) -> None:
        self.point = point


class Ratio(NamedTuple):
    """|expr/scale|, whose maximum is sought to within the factor `slack`. 0/0 counts as 0."""

    field: Field
    expr: Expr
    scale: Expr
    parts: tuple[Expr, ...]
    slack: float

    def on(self, span: Range) -> Maximum:
        found = []
        for point in closed_ends(span):
            if not self._is_enclosed(span.name, point) and not self._is_expanded(span):
                found.append(self._at(span.name, point))
                low = point is span.low
                span = span._replace(open_low=True) if low else span._replace(open_high=True)
        try:
            found += [self._on_piece(piece) for piece in pieces_of(self.field, span)]
        except _ScaleVanishes as zero:
            found.append(self.on(span._replace(high=zero.point, open_high=False)))
            found.append(self.on(span._replace(low=zero.point, open_low=False)))
        return Maximum(max(own.lower for own in found), max(own.upper for own in found))

    def _is_enclosed(self, name: str, point: Expr) -> bool:
        """Whether there is an enclosure on a neighbourhood of the point."""
        tiny, ratio = arb((1, -100)), End(name, None, 1).pulled_back(self.expr / self.scale)
        with precision(256):
            centre = around(self.field, point).ball
            cell = hull(centre + arb(0, tiny if centre.is_zero() else (abs(centre) * tiny).upper()))
        try:
            return any(Ray(self.field, ratio).enclosures(*cell))
        except UndefinedError:
            return False

    def _is_expanded(self, span: Range) -> bool:
        """Whether the expansions at the open ends hold on all the range."""
        with suppress(UndecidedError, UndefinedError):
            for piece in pieces_of(self.field, span):
                model = next(rays(self.field, self.expr / self.scale, piece, scaled=False))[0].model
                if model is None or model.start > piece.low:
                    return False
            return True
        return False

    def _at(self, name: str, point: Expr) -> Maximum:
        field = self.field
        *_, top, bottom = (value_at(field, part, name, point) for part in self.parts)
        if field.is_zero(top):
            return Maximum(ZERO, ZERO)
        if field.is_zero(bottom):
            raise self._no_constant(f"at {name} = {point}")
        return Maximum(*around(field, field.expr(field.divide(top, bottom))).absolute())

    def _no_constant(self, where: str) -> UndefinedError:
        scale = self.field.describe(self.scale)
        return UndefinedError(f"no multiple of {scale} bounds the error {where}: start further on")

    def _on_piece(self, piece: Piece) -> Maximum:
        field, ratio, where = self.field, self.expr / self.scale, "on all the range"

        def suspect(low: arb, high: arb) -> None:
            nonlocal where
            where = near(field, piece.end, low)
            for part in self.parts:
                if place := piece.locate(field, part, low, high):
                    raise undefined(field, part, place.where)
            if (place := piece.locate(field, ratio, low, high)) and place.point is not None:
                raise _ScaleVanishes(place.point)

        found = Maximum(ZERO, arb.pos_inf())
        try:
            for ray, budget in rays(field, ratio, piece, scaled=False):
                own = maximum(ray, piece.low, piece.high, budget, self.slack, suspect, found.lower)
                found = Maximum(max(found.lower, own.lower), min(found.upper, own.upper))
                if found.upper <= found.lower * self.slack:
                    break
        except Unbounded:
            point = piece.end.centre or piece.end.direction * ex.INFINITY
            raise self._no_constant(f"as {piece.end.name} tends to {point}") from None
        if not found.upper.is_finite():
            raise UndecidedError(f"found no bound for {field.describe(ratio)} {where}")
        return found
