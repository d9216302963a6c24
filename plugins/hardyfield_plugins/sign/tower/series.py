"""Truncated series in one element g of the basis, with exact coefficients and a bound on the rest.

The term in g^-α lies at depth α. A function of a + δ, where a is free of g and δ is small, is
expanded by Taylor's formula with Lagrange's remainder. Depths are floats that only choose where
to cut: whatever is cut off goes into the error.
"""

from __future__ import annotations

from collections import defaultdict
from functools import cached_property
from math import inf
from typing import TYPE_CHECKING

from flint import arb

from hardyfield.plugin import Scalar

from .atoms import Analytic, Atom, Element
from .interference import InterferenceError
from .sizes import Size
from .sums import Monomial, Sum, Terms, collected

if TYPE_CHECKING:
    from .frame import Frame


class Series:
    """The number Σ coefficient·power + error. Nothing is missing from the terms above `order`."""

    def __init__(
        self, frame: Frame, terms: list[tuple[Monomial, Sum]], error: Size, order: float
    ) -> None:
        self.frame = frame
        self.terms = terms
        self.error = error
        self.order = order

    @property
    def valuation(self) -> float:
        return self.frame.basis.depth(self.terms[0][0]) if self.terms else self.order

    @cached_property
    def sizes(self) -> list[Size]:
        return [self.frame.sizes.of(c).shifted(power) for power, c in self.terms]

    @cached_property
    def tails(self) -> list[Size]:
        """For each place, an enclosure of the terms from there on, with the error."""
        tails = [self.error]
        for size in reversed(self.sizes):
            tails.append(self.frame.sizes.add(tails[-1], size))
        return tails[::-1]


class _Collector:
    """Adds up a series through the depth `cut`."""

    def __init__(self, frame: Frame, cut: float) -> None:
        self.frame = frame
        self.reach = cut + frame.basis.gap
        self.parts: defaultdict[Monomial, Terms] = defaultdict(dict)
        self.error = frame.sizes.zero
        self.order = inf

    def neglect(self, size: Size, depth: float) -> None:
        if not size.ball.is_zero():
            self.error = self.frame.sizes.add(self.error, size)
            self.order = min(self.order, depth)

    def add_multiple(self, series: Series, coefficient: Sum, shift: Monomial) -> None:
        """Adds series·coefficient·shift, where `shift` is a power of g."""
        basis = self.frame.basis
        start, kept, order = basis.depth(shift), 0, series.order
        for power, c in series.terms:
            if start + basis.depth(power) > self.reach:
                order = min(order, basis.depth(power))
                break
            standard, factor = basis.standard(power * shift)
            coefficient.add_product(c * factor if factor else c, self.parts[standard])
            kept += 1
        rest = series.error if kept == len(series.terms) else series.tails[kept]
        if not rest.ball.is_zero():
            self.neglect(rest.times(self.frame.sizes.of(coefficient)).shifted(shift), start + order)

    def series(self) -> Series:
        frame = self.frame
        powers = sorted(self.parts, key=frame.basis.depth)
        terms = [(power, c) for power in powers if (c := collected(frame, self.parts[power]))]
        return Series(frame, terms, self.error, self.order)


class Expansions:
    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        self._unit = Series(frame, [(frame.one, frame.term(1))], frame.sizes.zero, inf)
        self._products: dict[Monomial, tuple[float, Series]] = {}
        self._splits: dict[Monomial, tuple[Monomial, Monomial, Monomial]] = {}

    def start(self, value: Sum, level: Element) -> float:
        """The depth of the first term, if nothing cancels."""
        return min(self.frame.basis.depth(self._split(m, level)[0]) for m in value.terms)

    def expand(self, value: Sum, level: Element, cut: float) -> Series:
        """The series in `level`, which is the level of the value, through the depth `cut`."""
        frame, collector = self.frame, _Collector(self.frame, cut)
        groups: defaultdict[tuple[Monomial, Monomial], Terms] = defaultdict(dict)
        for monomial, c in value.terms.items():
            power, varying, lower = self._split(monomial, level)
            groups[power, varying][lower] = c
        for (power, varying), terms in groups.items():
            coefficient, depth = Sum(frame, terms), frame.basis.depth(power)
            if depth > collector.reach:
                factor = frame.sizes.of(frame.term(1, power * varying))
                collector.neglect(frame.sizes.of(coefficient).times(factor), depth)
            else:
                series = self._product(varying, level, max(cut - depth, 0))
                collector.add_multiple(series, coefficient, power)
        return collector.series()

    def constant_term(self, value: Sum) -> Sum:
        """The limit of a bounded value as its level grows."""
        assert value.level
        return self._centre_and_offset(self.expand(value, value.level, 0))[0]

    def _split(self, monomial: Monomial, level: Element) -> tuple[Monomial, Monomial, Monomial]:
        """The power of `level`, the atoms that depend on it, and the rest."""
        one = self.frame.one
        if monomial.level is not level:
            return one, one, monomial
        if monomial not in self._splits:
            parts: list[dict[Atom, Scalar]] = [{}, {}, {}]
            for atom, exponent in monomial.powers.items():
                parts[0 if atom is level else 1 if atom.level is level else 2][atom] = exponent
            power, varying, lower = map(self.frame.monomials.of, parts)
            self._splits[monomial] = power, varying, lower
        return self._splits[monomial]

    def _product(self, monomial: Monomial, level: Element, cut: float) -> Series:
        """The series of a product of analytic atoms."""
        if not monomial.powers:
            return self._unit
        reached, series = self._products.get(monomial, (-inf, self._unit))
        if reached < cut:
            atom, exponent = next(iter(monomial.powers.items()))
            assert isinstance(atom, Analytic)
            c = exponent if atom.positive else 1
            first = self.frame.monomials.of({atom: c})
            if first is monomial:
                series = self._taylor(atom, c, level, cut)
            else:
                rest = self._product(monomial * first.inverse, level, cut)
                series = self._multiply(self._product(first, level, cut), rest, cut)
            self._products[monomial] = max(cut, series.order - 2 * self.frame.basis.gap), series
        return series

    def _multiply(self, a: Series, b: Series, cut: float) -> Series:
        collector = _Collector(self.frame, cut)
        for power, c in a.terms:
            collector.add_multiple(b, c, power)
        if not a.error.ball.is_zero():
            collector.neglect(a.error.times(b.tails[0]), a.order + b.valuation)
        return collector.series()

    def _taylor(self, atom: Analytic, c: Scalar, level: Element, cut: float) -> Series:
        frame, point = self.frame, atom.point(c)
        centre, offset = self._centre_and_offset(self.expand(point, level, cut))
        span = frame.dominance.ball(point).union(frame.dominance.ball(centre))
        if not span.is_finite() or not atom.lagrange(span, 1, c).is_finite():
            raise InterferenceError("a function is taken too far from the centre of its series")
        collector, power, n = _Collector(frame, cut), self._unit, 0
        coefficients = atom.taylor(centre, c)
        while power.terms:
            frame.spend(1)
            collector.add_multiple(power, next(coefficients), frame.one)
            power, n = self._multiply(power, offset, cut), n + 1
        bound = arb(0, atom.lagrange(span, n, c).abs_upper())
        collector.neglect(power.error.scaled(bound), power.order)
        return collector.series()

    def _centre_and_offset(self, series: Series) -> tuple[Sum, Series]:
        """The constant term of a series that should have no large ones, and the small rest."""
        frame = self.frame
        centre, small = frame.term(0), []
        for power, c in series.terms:
            if power is frame.one:
                centre = c
            elif frame.basis.depth(power) > 0:
                small.append((power, c))
            elif frame.dominance.first(c):
                raise InterferenceError("a bounded constant has a term that should be large")
        return centre, Series(frame, small, series.error, series.order)
