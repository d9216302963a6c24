"""Floating point whose exponents are symbolic: a ball times a monomial in the basis.

To add two sizes, the smaller monomial is written as a ball times the larger. That ball is the
exponential of a sum of the logarithms h of the basis, which is itself a size in smaller elements.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import reduce
from typing import TYPE_CHECKING, NamedTuple

from flint import arb

from .atoms import Element
from .sums import Monomial, Sum, total

if TYPE_CHECKING:
    from .frame import Frame

# A monomial below exp(-_BEYOND) is only known to be so.
_BEYOND = 2**40


class Size(NamedTuple):
    """A number that lies in `ball` times `monomial`, which holds only elements of the basis."""

    ball: arb
    monomial: Monomial

    def times(self, other: Size) -> Size:
        return Size(self.ball * other.ball, self.monomial * other.monomial)

    def scaled(self, factor: arb) -> Size:
        return Size(self.ball * factor, self.monomial)

    def shifted(self, factor: Monomial) -> Size:
        return Size(self.ball, self.monomial * factor)

    def inverse(self) -> Size:
        return Size(1 / self.ball, self.monomial.inverse)


class Sizes:
    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        self.zero = Size(arb(0), frame.one)
        self._sums: dict[Sum, Size] = {}
        self._monomials: dict[Monomial, Size] = {}
        self._folded = {frame.one: (False, arb(1))}

    def of(self, value: Sum) -> Size:
        """An enclosure term by term, which is wide where terms cancel."""
        size = self._sums.get(value)
        if size is None:
            rough = self.frame.moderate.rough
            size = self.total(
                [self._of_monomial(m).scaled(rough(c)) for m, c in value.terms.items()]
            )
            self._sums[value] = size
        return size

    def _of_monomial(self, monomial: Monomial) -> Size:
        size = self._monomials.get(monomial)
        if size is None:
            powers, table = monomial.powers, self.frame.monomials
            if len(powers) != 1:
                factors = [self._of_monomial(table.of({a: e})) for a, e in powers.items()]
                size = reduce(Size.times, factors, Size(arb(1), table.one))
            else:
                ((atom, exponent),) = powers.items()
                huge = isinstance(atom, Element)
                size = Size(arb(1), monomial) if huge else Size(atom.ball(exponent), table.one)
            self._monomials[monomial] = size
        return size

    def add(self, a: Size, b: Size) -> Size:
        if a.monomial is b.monomial or b.ball.is_zero():
            return Size(a.ball + b.ball, a.monomial)
        if a.ball.is_zero():
            return b
        large, ratio = self._fold(b.monomial * a.monomial.inverse)
        if large:
            a, b = b, a
        return Size(a.ball + b.ball * ratio, a.monomial)

    def total(self, sizes: Iterable[Size]) -> Size:
        return reduce(self.add, sizes, self.zero)

    def ball(self, size: Size) -> arb:
        """The size in plain floating point: not finite if it is too large."""
        if size.ball.is_zero():
            return size.ball
        large, ratio = self._fold(size.monomial)
        return size.ball / ratio if large else size.ball * ratio

    def exceeds(self, size: Size, bound: int) -> bool:
        """Whether the absolute value is surely above `bound`."""
        large, ratio = self._fold(size.monomial)
        if large:
            return bool(size.ball.abs_lower() > ratio.abs_upper() * bound)
        return bool((size.ball * ratio).abs_lower() > bound)

    def logarithm(self, monomial: Monomial) -> Size:
        """The logarithm of a monomial in the basis, closely."""
        frame, powers = self.frame, monomial.powers.items()
        enclose, tight = frame.dominance.size, frame.moderate.tight
        size = self.total([enclose(g.logarithm()).scaled(tight(e)) for g, e in powers])
        if size.ball.rel_accuracy_bits() < 20 and len(powers) > 1:
            return enclose(total(frame, [g.logarithm() * e for g, e in powers]))
        return size

    def _fold(self, monomial: Monomial) -> tuple[bool, arb]:
        """Whether m is taken to be large, and a ball for 1/m if so, or else for m."""
        folded = self._folded.get(monomial)
        if folded is None:
            logarithm = self.logarithm(monomial)
            large = bool(logarithm.ball > 0)
            if self.exceeds(logarithm, _BEYOND):
                folded = large, arb(0, arb(-_BEYOND).exp().upper())
            else:
                folded = large, (self.ball(logarithm) * (-1 if large else 1)).exp()
            self._folded[monomial] = folded
        return folded
