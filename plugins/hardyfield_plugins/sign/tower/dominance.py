"""The first term of a sum, with an enclosure of the whole sum that excludes zero.

The sum is expanded in its largest element, ever deeper until a coefficient is not zero. That
coefficient holds only smaller elements, and is treated in the same way.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from flint import arb

from hardyfield import UndefinedError

from .atoms import Element
from .interference import InterferenceError
from .series import Series
from .sizes import Size
from .sums import Monomial, Sum
from .zeros import PROOFS

if TYPE_CHECKING:
    from .frame import Frame

# How often to look deeper when a first term is known but does not outweigh the rest.
_SECOND_LOOKS = 3
_MOST_ROUNDS = 24


class Dominant(NamedTuple):
    coefficient: Sum
    """It holds no element of the basis."""
    monomial: Monomial
    size: Size
    """Of the whole sum, not of the term alone."""


class Dominance:
    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        self._known: dict[Sum, Dominant | None] = {}

    def first(self, value: Sum) -> Dominant | None:
        """The first term, or None if the value is proved to be zero."""
        if value not in self._known:
            level = value.level
            self._known[value] = self._search(value, level) if level else self._moderate(value)
        return self._known[value]

    def nonzero(self, value: Sum) -> Dominant:
        first = self.first(value)
        if first is None:
            raise UndefinedError("division by zero, or the logarithm of zero")
        return first

    def size(self, value: Sum) -> Size:
        first = self.first(value)
        return first.size if first else self.frame.sizes.zero

    def sign(self, value: Sum) -> int:
        ball = self.size(value).ball
        return (ball > 0) - (ball < 0)

    def ball(self, value: Sum) -> arb:
        """A ball of small radius where that can be had. It is not finite for a huge value."""
        sizes = self.frame.sizes
        rough = sizes.ball(sizes.of(value))
        if rough.is_finite() and rough.rad() < 2.0**-30:
            return rough
        try:
            return sizes.ball(self.size(value))
        except InterferenceError:
            if rough.is_finite():
                return rough
            raise

    def _moderate(self, value: Sum) -> Dominant | None:
        frame, c = self.frame, value.scalar
        size = frame.sizes.of(value) if c is None else Size(frame.moderate.tight(c), frame.one)
        if not size.ball.contains(0):
            return Dominant(value, frame.one, size)
        if size.ball.is_zero() or any(proof.attempt(value) for proof in PROOFS):
            return None
        raise InterferenceError(f"only bounds are known for {frame.field.describe(value.expr)}")

    def _search(self, value: Sum, level: Element) -> Dominant | None:
        frame, looks = self.frame, 0
        proofs, budget = list(PROOFS), frame.budget
        start = cut = frame.series.start(value, level)
        for rounds in range(1, _MOST_ROUNDS):
            frame.spend(1)
            series = frame.series.expand(value, level, cut)
            found = self._first_of(series)
            if found and not found.size.ball.contains(0):
                return found
            exact = series.error.ball.is_zero()
            if found:
                looks += 1
                if exact or looks > _SECOND_LOOKS:
                    raise InterferenceError("terms of different orders cancel")
            elif exact:
                return None
            while proofs and not found and proofs[0].is_due(rounds, budget - frame.budget):
                if proofs.pop(0).attempt(value):
                    return None
            cut = max(cut, series.order)
            # One step at a time at first, as the last terms cost the most.
            cut += (cut - start) / 2 if rounds > 2 else 0
        raise InterferenceError("its terms keep cancelling, but it is not proved to be zero")

    def _first_of(self, series: Series) -> Dominant | None:
        sizes = self.frame.sizes
        for place, (power, coefficient) in enumerate(series.terms):
            if inner := self.first(coefficient):
                size = sizes.add(inner.size.shifted(power), series.tails[place + 1])
                if size.ball.contains(0):  # A rough ball may be far wider than its coefficient.
                    closely = [self.size(c).shifted(later) for later, c in series.terms[place:]]
                    size = sizes.total([*closely, series.error])
                return Dominant(inner.coefficient, inner.monomial * power, size)
        return None
