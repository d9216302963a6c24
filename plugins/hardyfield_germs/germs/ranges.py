"""The values of an oscillating coefficient, by ball arithmetic on boxes of its variables."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from itertools import product
from math import prod
from typing import TYPE_CHECKING, TypeVar

from flint import acb, arb

from hardyfield.syntax.balls import enclose, precision
from hardyfield.syntax.expr import Expr

from .orbits import BITS, Box, Orbit, span
from .varying import Varying

if TYPE_CHECKING:
    from .field import Field

_HULL_BOXES = 256
_MOST_BOXES = 2_000

Ball = TypeVar("Ball", arb, acb)


class Range:
    """An expression in `variables`, which are given by name."""

    def __init__(self, field: Field, expr: Expr, variables: Mapping[str, Varying]) -> None:
        self.field, self.expr, self.variables = field, expr, variables

    def _boxes(self) -> list[Box]:
        """Boxes that cover the variables' values: a residue has one for each of its own."""
        counts = [v.window is None and v.modulus for v in self.variables.values()]
        apart = prod(filter(None, counts)) <= _HULL_BOXES
        sides = [
            [acb(k) for k in range(count)] if count and apart else [span(v)]
            for v, count in zip(self.variables.values(), counts, strict=True)
        ]
        return [dict(zip(self.variables, box, strict=True)) for box in product(*sides)]

    def _enclose(self, box: Box) -> acb:
        self.field.tick()
        return enclose(self.expr, self.field.functions, BITS, box)

    def hull(self) -> acb:
        """A ball that holds every value."""
        boxes = self._boxes()
        while len(boxes) < _HULL_BOXES and not _is_point(boxes[0]):
            boxes = [half for box in boxes for half in _halves(box)]
        first, *others = map(self._enclose, boxes)
        with precision(BITS):
            for ball in others:
                first = first.union(ball)
        return first

    def _cover(self, part: Callable[[acb], Ball]) -> Iterator[Ball | None]:
        """Balls without zero that together hold a part of every value; None if there are none."""
        boxes = self._boxes()
        for box in boxes:
            ball = part(self._enclose(box))
            if ball.is_finite() and not ball.contains(0):
                yield ball
            elif len(boxes) > _MOST_BOXES or _is_point(box):
                yield None
                return
            else:
                boxes += _halves(box)

    def avoids_zero(self, part: Callable[[acb], Ball]) -> bool:
        return all(ball is not None for ball in self._cover(part))

    def uniform_sign(self) -> int | None:
        signs = set()
        for ball in self._cover(lambda ball: ball.real):
            signs.add(None if ball is None else 1 if ball > 0 else -1)
            if len(signs) > 1:
                return None
        return signs.pop()

    def samples(self) -> Iterator[acb]:
        """Balls, each of which holds the value at arbitrarily large x."""
        if self.field.oscillation.on_sequence:
            # Where one variable stands still, any other may too.
            return iter([self._enclose({name: span(v) for name, v in self.variables.items()})])
        return map(self._enclose, Orbit(self.field, self.variables.values()).points())


def _is_point(box: Box) -> bool:
    return all(side.is_exact() for side in box.values())


def _halves(box: Box) -> list[Box]:
    name = max(box, key=lambda name: float(box[name].real.rad()))
    side = box[name].real
    with precision(BITS):
        return [box | {name: acb(side.mid().union(end))} for end in (side.lower(), side.upper())]
