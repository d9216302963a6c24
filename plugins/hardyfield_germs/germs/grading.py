"""Germs as series in the reciprocal t of one basis element."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from hardyfield.errors import UndecidedError, UnsupportedError

from ..constants.scalars import Scalar
from .atoms import Atom, Multiplicative
from .elementary import UnitAtom
from .germ import Germ, Monomial, Value, from_terms
from .recipes import Given, Product, Series, Sum, Summand, Tail, Term
from .stream import Stream, after

if TYPE_CHECKING:
    from .basis import Element
    from .field import Field

# So many cancelling terms are walked through before the Cartesian step is tried.
_SHORT_WALK = 24


def _divides(factor: tuple[Atom, Scalar]) -> bool:
    return factor[1] == -1 and isinstance(factor[0], UnitAtom)


class Grading:
    """Builds the recipes of germs that are no faster than `level`."""

    def __init__(self, field: Field, level: Element) -> None:
        self.field = field
        self.level = level
        self._series: dict[Value, Series] = {}
        self._products: dict[Monomial, Series] = {}
        self._splits: dict[Germ, tuple[Value, Series]] = {}

    def grade(self, monomial: Monomial) -> tuple[Scalar, Monomial, Monomial]:
        """A monomial as t^exponent · slow · fast, where only `fast` needs expanding."""
        level, table = self.level, self.field.monomials
        if monomial.level is not level:
            return 0, monomial, table.one
        exponent: Scalar = 0
        slow: tuple[tuple[Atom, Scalar], ...] = ()
        fast = slow
        for factor in monomial.factors:
            if factor[0] is level:
                exponent = -factor[1]
            elif factor[0].level is level:
                fast += (factor,)
            else:
                slow += (factor,)
        return (
            exponent,
            table.of(slow) if slow else table.one,
            table.of(fast) if fast else table.one,
        )

    def series(self, value: Value) -> Series:
        series = self._series.get(value)
        if series is None:
            series = self._series[value] = self._sum(value)
        return series

    def _sum(self, value: Value) -> Series:
        if not isinstance(value, Germ):
            return Sum([Summand(0, value, None)] if value else [])
        if value.level.rank > self.level.rank:
            raise UnsupportedError(f"{self.field.describe(value)} varies too fast for its place")
        summands = self._summands(value)
        shift, factor, series = summands[0]
        return (
            series if len(summands) == 1 and series and not shift and factor == 1 else Sum(summands)
        )

    def _summands(self, value: Germ) -> list[Summand]:
        if len(value.terms) == 1:
            ((monomial, c),) = value.terms.items()
            shift, slow, fast = self.grade(monomial)
            series = self._product(fast) if fast.factors else None
            return [Summand(shift, Germ(self.field, {slow: c}) if slow.factors else c, series)]
        groups: dict[tuple[Monomial, object], tuple[Scalar, dict[Monomial, Scalar]]] = {}
        for monomial, c in value.terms.items():
            exponent, slow, fast = self.grade(monomial)
            key = (
                exponent
                if type(exponent) is int
                else self.field.monomials.get({self.level: exponent})
            )
            groups.setdefault((fast, key), (exponent, {}))[1][slow] = c
        return [
            Summand(
                shift, from_terms(self.field, terms), self._product(fast) if fast.factors else None
            )
            for (fast, _), (shift, terms) in groups.items()
        ]

    def _product(self, monomial: Monomial) -> Series:
        series = self._products.get(monomial)
        if series is None:
            table = self.field.monomials
            atom, n = monomial.factors[-1]
            if len(monomial.factors) > 1:
                if self.field.region.parametric:
                    # A divisor goes last, where a back end can divide by it.
                    atom, n = next(filter(_divides, monomial.factors), (atom, n))
                rest = monomial.without(atom)
                series = Product(self._product(rest), self._product(table.get({atom: n})))
            elif isinstance(atom, Multiplicative):
                series = atom.power_series(self, n)
            elif isinstance(n, int) and n > 1:
                halves = table.get({atom: n // 2}), table.get({atom: n - n // 2})
                series = Product(*map(self._product, halves))
            else:
                series = atom.series(self)
            self._products[monomial] = series
        return series

    def stream(self, value: Value, order: Scalar | None = None) -> Stream:
        return self.evaluate(self.series(value), order)

    def evaluate(self, series: Series, order: Scalar | None = None) -> Stream:
        backends = self.field.backends("series")
        if len(backends) == 1:
            return Stream(lambda: backends[0].terms(series, order))
        return Stream(lambda: self._chained(series, order))

    def _chained(self, series: Series, order: Scalar | None) -> Iterator[Term]:
        *first, last = self.field.backends("series")
        reached: Scalar | None = None

        def rest(terms: Iterator[Term]) -> Iterator[Term]:
            return terms if reached is None else after(terms, reached)

        for backend in first:
            try:
                for term in rest(backend.terms(series, order)):
                    reached = term[0]
                    yield term
            except (UndecidedError, UnsupportedError):
                continue
            return
        yield from rest(last.terms(series, order))

    def split(self, small: Germ) -> tuple[Value, Series]:
        """An infinitesimal germ as its coefficient of t^0, and the series of the rest."""
        found = self._splits.get(small)
        if found is None:
            series = self.series(small)
            if isinstance(series, Sum) and not any(s.series for s in series.summands):
                slow = sum([s.factor for s in series.summands if self.field.sign(s.shift) == 0])
                found = slow, Sum([s for s in series.summands if s.shift > 0])
            else:
                found = self._walked(small, series)
            self._splits[small] = found
        return found

    def _walked(self, small: Germ, series: Series) -> tuple[Value, Series]:
        # The germ is infinitesimal, so the coefficients of negative powers are zero.
        for walked, (exponent, coefficient) in enumerate(self.evaluate(series, 0)):
            sign = self.field.sign(exponent)
            if sign >= 0:
                return coefficient if sign == 0 else 0, Tail(
                    series
                ) if walked or not sign else series
            if walked == _SHORT_WALK and exponent < -_SHORT_WALK:
                expansion = self.field.expansion(small, lenient=True)
                return expansion.coefficient(0), Tail(Given(expansion.steps))
        return 0, Sum([])
