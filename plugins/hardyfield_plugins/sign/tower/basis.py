"""The basis of huge constants, and how the exponential of a large sum is written in it.

exp(v) is a power of the element exp(h) if v/h is between 1/N and N, where N is the frame's
`length`. Otherwise it founds a new element, so C^(10^100) is as independent of C as exp(C) is.
"""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING

from flint import fmpq

from hardyfield.plugin import Constant, reciprocal

from .atoms import Element
from .interference import InterferenceError
from .sums import Monomial, Sum

if TYPE_CHECKING:
    from .dominance import Dominant
    from .frame import Frame

# The largest denominator of a simple fraction, and the depth beyond which all are alike.
_SIMPLEST = 60
_FURTHEST = 2.0**60


class Basis:
    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        self.gap = 1 / (2 * frame.length)
        """Exponents closer than this interfere by their density, and are made one."""
        self._elements: list[Element] = []
        self._depths: dict[Monomial, float] = {frame.one: 0.0}
        self._standard: dict[Element, dict[int, Monomial]] = {}
        self._rewritten: dict[Monomial, tuple[Monomial, Sum | None]] = {
            frame.one: (frame.one, None)
        }

    def depth(self, power: Monomial) -> float:
        """About α, for the power g^-α of one element. It steers, and proves nothing."""
        depth = self._depths.get(power)
        if depth is None:
            (exponent,) = power.powers.values()
            depth = -float(self.frame.moderate.tight(exponent))
            depth = self._depths[power] = max(-_FURTHEST, min(depth, _FURTHEST))
        return depth

    def standard(self, power: Monomial) -> tuple[Monomial, Sum | None]:
        """g^α as g^β times exp((α - β)·h), of a lower level, for the β that stands for α.

        The second is None if α stands for itself.
        """
        found = self._rewritten.get(power)
        if found is None:
            (element,) = power.powers
            near, factor = self._representative(power), None
            if near is not power:
                excess = power.powers[element] - near.powers.get(element, 0)
                factor = self.frame.exp(element.logarithm() * excess)
                if factor.level and element.level and factor.level.rank >= element.level.rank:
                    raise InterferenceError("two exponents are too close to be told apart")
            found = self._rewritten[power] = near, factor
        return found

    def _representative(self, power: Monomial) -> Monomial:
        ((element, exponent),) = power.powers.items()
        assert isinstance(element, Element)
        known, depth = self._standard[element], self.depth(power)
        cell = round(depth / self.gap)
        for near in (known.get(cell), known.get(cell - 1), known.get(cell + 1)):
            if near is not None and abs(self.depth(near) - depth) <= self.gap:
                return near
        # A simple fraction stands for what is very near it, which keeps later exponents rational.
        if isinstance(exponent, Constant) or fmpq(exponent).q > _SIMPLEST:
            simple = Fraction(-depth).limit_denominator(_SIMPLEST)
            if abs(simple + depth) < self.gap * 2.0**-12:
                power = self.frame.monomials.of({element: fmpq(*simple.as_integer_ratio())})
        known[cell] = power
        return power

    def reduce(self, value: Sum, first: Dominant) -> tuple[Monomial, Sum]:
        """A power of one element, and the smaller sum w with exp(value) = power·exp(w)."""
        frame = self.frame
        place = known = len(self._elements)
        while place:
            element = self._elements[place - 1]
            own = frame.dominance.nonzero(element.h)
            ratio = first.size.times(own.size.inverse())
            tame = self.gap * 2 <= abs(float(frame.sizes.ball(ratio))) <= frame.length
            above, below = first.coefficient.scalar, own.coefficient.scalar
            if tame and first.monomial is own.monomial and above and below:
                power = frame.monomials.of({element: above * reciprocal(below)})
                power = self._representative(power)
                if power.powers:
                    return power, value - element.h * power.powers[element]
            if frame.sizes.exceeds(ratio, 1):
                break
            place -= 1
        part = self._large_part(value, first, place)
        if len(self._elements) > known:  # Comparing has itself added elements.
            return self.reduce(value, first)
        sign = 1 if first.size.ball > 0 else -1
        element = Element(frame, part * sign)
        self._elements.insert(place, element)
        self._standard[element] = {0: frame.one}
        for rank, each in enumerate(self._elements):
            each.rank = rank
        return frame.monomials.of({element: sign}), value - part

    def _large_part(self, value: Sum, first: Dominant, place: int) -> Sum:
        """A sum that is nearly `value`, and holds no element from `place` on."""
        frame = self.frame
        c = first.coefficient.scalar
        if c is not None and value.terms.get(first.monomial) == c:
            value = frame.term(c, first.monomial)
        while value.level and value.level.rank >= place:
            value = frame.series.constant_term(value)
        ratio = frame.sizes.ball(frame.dominance.size(value).times(first.size.inverse()))
        if not 0.25 < float(ratio) < 4:
            raise InterferenceError("the first term of an exponent does not dominate it")
        return value
