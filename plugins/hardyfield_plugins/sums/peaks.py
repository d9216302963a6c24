"""Sums of exp(L) times a tame amplitude, where L is concave or convex on the whole range.

That is the proof that no peak is missed. A concave L has one, inside or at an end, and a convex one
has at most its two ends. Once the terms have fallen below all powers of the variable they never
rise again but towards such a peak, and the amplitude, which is bounded by powers, cannot help them.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from itertools import count, islice, takewhile
from math import lcm

from flint import fmpq

from hardyfield.base.rationals import HALF
from hardyfield.syntax import expr as ex
from hardyfield_germs.calculus.composition import valuation
from hardyfield_germs.constants.scalars import Constant, Scalar
from hardyfield_germs.germs.basis import Element
from hardyfield_germs.germs.germ import Germ, Monomial, Value, term, total
from hardyfield_germs.polynomials import univariate
from hardyfield_germs.polynomials.real_roots import real_roots

from ..integrals.expansions import Part
from . import zones
from .differences import grows, is_fast
from .lambert import lambert_peak, zone_about
from .shapes import Shape
from .spans import Cut, End
from .summand import Polynomial, plus, times
from .uniformity import require_one_scale, sign_inside
from .waves import turned

_MOST_RESCALINGS = 6
_MOST_CENTRE_TERMS = 12


class Peaks:
    def __init__(self, shape: Shape, angle: Scalar) -> None:
        self.shape, self.angle = shape, angle
        self.span, self.f, self.field = shape.span, shape.f, shape.f.field
        self.level: Element = self.field.basis.x
        """The scale to all powers of which the parts give the sum."""

    def expansion(self) -> tuple[Element, list[Part]]:
        parts = self._parts()
        return self.level, parts

    def _parts(self) -> list[Part]:
        span, field = self.span, self.field
        bend = sign_inside(span, self.shape.curvature)
        falling = [end for end in span.ends if field.sign(self._slope(end)) < 0]
        if bend < 0:
            return self._at_end(falling[0]) if falling else self._inside()
        if span.high is None:
            if bend or not falling:
                raise span.refusal("it is not shown to converge")
            return self._at_end(falling[0])
        sizes = {end: span.size(self.f.at(end.bound, self.shape.core)) for end in span.ends}
        gap = sizes[span.ends[0]] * sizes[span.ends[1]] ** -1
        if is_fast(field, term(field, gap)):
            higher = span.ends[field.basis.compare(gap, field.one) < 0]
            parts = self._at_end(higher)
            if gap.level is None or gap.level.rank <= self.level.rank:
                raise span.refusal("its two ends fall off on different scales")
            return parts
        left = self._at_end(span.ends[0])
        level, self.level = self.level, field.basis.x
        right = self._at_end(span.ends[1])
        if self.level is not level:
            raise span.refusal("its two ends fall off on different scales")
        return left + right

    def _slope(self, end: End) -> Value:
        """The slope of L, inwards, at a large fixed distance from an end."""
        return self.f.at(end.at(self.span.slow), self.shape.slope) * end.inward

    def _at_end(self, end: End) -> list[Part]:
        span, field = self.span, self.field
        slope = self._slope(end)
        if field.sign(slope) >= 0:
            raise span.refusal("it does not fall off from its highest end")
        steepness = field.basis.compare(span.parted(span.size(slope))[0], field.one)
        if steepness > 0:
            return self._steep(end)
        if steepness == 0:
            self._require_local(end)
            return zones.end_zone(span, end, self.angle)
        width = self._width(end)
        self._require_one_scale(end, width)
        slope_zone = [] if self.angle else [zones.slope_zone(span, end, width)]
        return [*zones.end_zone(span, end, self.angle), *slope_zone]

    def _require_one_scale(self, end: End, width: Value) -> None:
        require_one_scale(self.span, self.shape.amplitude * self.shape.parts, end, width)

    def _rise(self, end: End, distance: Value) -> Value:
        """How L changes from this distance to twice as far."""
        return self.shape.log_at(end.at(distance * 2)) - self.shape.log_at(end.at(distance))

    def _require_local(self, end: End) -> None:
        """The terms must fall faster than powers of the distance, while that is a small power."""
        span, field = self.span, self.field
        fall = span.in_slow(span.parted(span.size(self._rise(end, span.slow)))[1])
        if not span.is_power(span.size(fall)):
            raise span.refusal("it falls off from an end only like a power")
        self._require_one_scale(end, field.basis.x.power(fmpq(1, 1000)))

    def _width(self, end: End) -> Value:
        """The distance from an end over which L first changes by 1, from its Newton polygon."""
        span, field = self.span, self.field
        ((slow, _),) = span.size(span.slow).factors
        width = field.one
        for _ in range(_MOST_RESCALINGS):
            outer, inner = span.parted(span.size(self._rise(end, term(field, width) * span.slow)))
            if not outer.factors and self._is_well_inside(width, span.length):
                return term(field, width)
            if inner.level is not slow or field.sign(degree := inner.degree(slow)) <= 0:
                break
            width *= outer ** field.constants.power(-degree, -1)
        raise span.refusal("the width of its peak is not like a power of the variable")

    def _is_well_inside(self, width: Monomial, room: Value | None) -> bool:
        span = self.span
        return span.is_power(width) and (room is None or span.is_power(span.size(room) * width**-1))

    def _steep(self, end: End) -> list[Part]:
        """Each term is below the one before by a power, so they are the expansion."""
        span, field, f, core = self.span, self.field, self.f, self.shape.core

        def index(j: int) -> Value:
            return end.at(end.first + j)

        def relative(j: int) -> Value:
            return field.divide(f.at(index(j), core), f.at(index(1), core))

        self.level = level = span.size(relative(2)).level or self.level
        rises = [field.sign(valuation(field, relative(j), level)) for j in (0, 2)]
        # A convex L may level off, as for n^(1/k), and leave many terms above a fixed power.
        fall = span.parted(span.size(self._rise(end, span.slow)))[1]
        if level.rank < field.basis.x.rank or rises != [-1, 1] or grows(field, fall**-1):
            raise span.refusal("its terms do not fall by powers from the end")
        self._require_one_scale(end, field.basis.x.power(fmpq(1, 1000)))
        amplitude = self.shape.amplitude
        least = valuation(field, f.at(end.at(span.slow), amplitude), level)

        def one(j: int) -> Value:
            return (
                relative(j) * f.at(index(j), amplitude) * turned(field, self.angle, j * end.inward)
            )

        def summands() -> Iterator[tuple[Scalar, Callable[[], Value]]]:
            return (
                (valuation(field, relative(j), level) + least, partial(one, j)) for j in count(1)
            )

        with f.resumed():
            phase = turned(field, self.angle, end.bound)
        scale = f.at(index(1), core * f.apart()[0]) * phase
        return [zones.lone_term(f.at(end.bound) * phase), Part(scale, summands)]

    def _inside(self) -> list[Part]:
        span, field = self.span, self.field
        if self.angle:
            raise span.refusal("its terms cancel around a peak, beyond all orders")
        if (guess := lambert_peak(self.shape)) is not None and all(
            self._is_well_inside(span.size(guess.width), room) and field.sign(room) > 0
            for room in [(guess.centre - end.bound) * end.inward for end in span.ends]
        ):
            return [zone_about(self.shape, guess)]
        for root in self._stationary_points():
            rooms = [(root - end.bound) * end.inward for end in span.ends]
            if all(field.sign(room) > 0 for room in rooms):
                break
        else:
            raise span.refusal("no peak was found")
        width = span.size(self.f.at(root, self.shape.curvature)) ** -HALF
        if not span.is_power(width):
            if not all(span.is_power(span.size(room)) for room in rooms):
                raise span.refusal("its peak is narrow, and near an end")
            raise Cut(root)
        for end, room in zip(span.ends, rooms, strict=True):
            if not self._is_well_inside(width, room):
                return self._astride(end)
        head = takewhile(lambda own: field.basis.compare(own[1], width) >= 0, field.terms(root))
        kept = [term(field, m, c) for c, m in islice(head, _MOST_CENTRE_TERMS)]
        if len(kept) == _MOST_CENTRE_TERMS:
            raise span.refusal("the place of its peak has no short expansion")
        centre = total(field, kept)
        zero = field.split(self.f.at(centre, self.shape.slope)).constant
        if not field.is_zero(zero):
            raise span.refusal("the place of its peak has no short expansion")
        return [zones.peak_zone(span, centre, term(field, width), zero)]

    def _astride(self, end: End) -> list[Part]:
        """A peak that is within its own width of an end."""
        own = self._width(end)
        self._require_one_scale(end, own)
        return [*zones.end_zone(self.span, end, 0), zones.slope_zone(self.span, end, own)]

    def _stationary_points(self) -> list[Value]:
        field, span = self.field, self.span
        if span.length is not None:
            middle = span.ends[0].at(span.length * HALF)
            if field.is_zero_everywhere(self.f.at(middle, self.shape.slope)):
                return [middle]
        p = univariate.trimmed(field, self._stationary())
        return [root for root, _ in real_roots(field, univariate.factors(field, p))]

    def _stationary(self) -> Polynomial:
        """A polynomial whose only root in the range is that of L'."""
        f, field, shape = self.f, self.field, self.shape
        rational = f.fraction(shape.rational_slope)
        if rational is not None and not shape.logarithmic_slope:
            return rational[0]
        rate = f.at(self.span.slow, shape.rational_slope)
        values = [f.at(self.span.slow, c) for c, _ in shape.logarithmic_slope]
        weights = [c for c in values if not isinstance(c, Constant | Germ)]
        if len(weights) == len(values):
            n = lcm(*[int(fmpq(c).q) for c in weights])
            pairs = zip(weights, shape.logarithmic_slope, strict=True)
            product = f.fraction(ex.mul(*[base ** ex.number(c * n) for c, (_, base) in pairs]))
            if product and field.is_zero(rate - f.at(self.span.slow * 2, shape.rational_slope)):
                return plus(times(field, product[0], [-field.exp(rate * n)]), product[1])
        raise self.span.refusal("the place of its peak solves no algebraic equation")
