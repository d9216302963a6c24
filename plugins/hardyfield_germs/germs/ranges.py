"""The values of an oscillating coefficient, by ball arithmetic on boxes of its variables."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from random import Random
from typing import TYPE_CHECKING, TypeVar

from flint import acb, arb

from hardyfield.syntax.balls import enclose, precision
from hardyfield.syntax.expr import Expr

from ..constants.generators import Generator, Pi, Radical
from ..constants.scalars import Constant, Scalar, Word
from .germ import Monomial
from .varying import Varying

if TYPE_CHECKING:
    from .field import Field

_BITS = 64
_HULL_BOXES = 256
_MOST_BOXES = 2_000
_SAMPLES = 24
_ABOVE_TWO_PI = 6.2832

Box = dict[str, acb]
Ball = TypeVar("Ball", arb, acb)


class Range:
    """An expression in `variables`, which are given by name."""

    def __init__(self, field: Field, expr: Expr, variables: Mapping[str, Varying]) -> None:
        self.field, self.expr, self.variables = field, expr, variables
        with precision(_BITS):
            self.whole = {
                name: acb(
                    arb(0).union(arb(v.turns) * _ABOVE_TWO_PI) if v.bounds is None else v.bounds
                )
                for name, v in variables.items()
            }

    def _enclose(self, box: Box) -> acb:
        self.field.tick()
        return enclose(self.expr, self.field.functions, _BITS, box)

    def hull(self) -> acb:
        """A ball that holds every value."""
        boxes = [self.whole]
        while len(boxes) < _HULL_BOXES and self.whole:
            boxes = [half for box in boxes for half in _halves(box)]
        first, *others = map(self._enclose, boxes)
        with precision(_BITS):
            for ball in others:
                first = first.union(ball)
        return first

    def _cover(self, part: Callable[[acb], Ball]) -> Iterator[Ball | None]:
        """Balls without zero that together hold a part of every value; None if there are none."""
        boxes = [self.whole]
        for box in boxes:
            ball = part(self._enclose(box))
            if ball.is_finite() and not ball.contains(0):
                yield ball
            elif len(boxes) > _MOST_BOXES:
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
        free, random = self._free(), Random(0)
        for _ in range(_SAMPLES if free else 1):
            point = dict(self.whole)
            with precision(_BITS):
                for name in free:
                    span = self.whole[name].real
                    centre = span.mid() + span.rad() * random.uniform(-0.95, 0.95)
                    point[name] = acb(centre + arb(0, 2.0**-30))
            yield self._enclose(point)

    def _free(self) -> list[str]:
        """Variables that together come near every point of their box, by Kronecker's theorem."""
        field = self.field
        # Along a sequence on which one variable stands still, any other may too.
        if field.oscillation.pin:
            return []
        chosen: dict[str, tuple[Scalar, Monomial]] = {}
        for name, variable in self.variables.items():
            first = field.leading(variable.phase)
            if first is None or field.basis.compare(first[1], field.one) <= 0:
                continue
            rate = first[0] if variable.bounds is None else first[0] * field.constants.pi
            rivals = [c for c, m in chosen.values() if field.basis.compare(m, first[1]) == 0]
            if not rivals or _independent([rate, *rivals]):
                chosen[name] = rate, first[1]
        return list(chosen)


def _independent(rates: list[Scalar]) -> bool:
    """Whether they are multiples of distinct products of powers of π and roots of small primes."""
    words: list[Word | None] = []
    for rate in rates:
        if not isinstance(rate, Constant):
            words.append(None)
        elif rate.denominator or len(rate.numerator) > 1 or not all(map(_plain, rate.generators())):
            return False
        else:
            words += rate.numerator
    return len(set(words)) == len(words)


def _plain(generator: Generator) -> bool:
    if isinstance(generator, Radical):
        return isinstance(generator.base, int) and 1 < generator.base < 2**64
    return isinstance(generator, Pi)


def _halves(box: Box) -> list[Box]:
    name = max(box, key=lambda name: float(box[name].real.rad()))
    span = box[name].real
    with precision(_BITS):
        return [box | {name: acb(span.mid().union(end))} for end in (span.lower(), span.upper())]
