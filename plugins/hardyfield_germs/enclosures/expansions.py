"""Germs as truncated series with a bound on the rest, which holds from an explicit place on.

A germ is expanded in its fastest element g. The coefficients are exact slower germs, so whatever
cancels does so exactly, and they are enclosed in their turn. An atom φ(a + δ), with a free of g
and δ small, has Taylor's series with Lagrange's remainder. Where φ is singular at 0, as Stirling's
series is, the `tail` of the pack's function stands in. Depths are floats that only choose where to
cut: all that is cut off goes into the rest.

The field's identities hold only near infinity. But if a factor is finite on [t, ∞), every step
was analytic there: so the germ continues analytically to [t, ∞), within its enclosure. An
expression that is analytic there too is that continuation, by the identity theorem.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from itertools import count
from math import factorial, inf, prod
from typing import NamedTuple

from flint import arb, fmpq

from hardyfield.errors import UnsupportedError
from hardyfield.syntax import expr as ex

from ..constants.scalars import Constant, Scalar
from ..germs.analytic import AnalyticAtom
from ..germs.atoms import Atom, Multiplicative, OfSmall
from ..germs.basis import Element
from ..germs.elementary import ExpAtom, LogAtom, UnitAtom
from ..germs.field import Field
from ..germs.germ import Germ, Monomial, Value, from_terms, terms_of, value_flags
from .cells import Formula
from .closed_forms import sharpened
from .intervals import ZERO, Irregular
from .sizes import Factor, Size, Sizes, Window
from .tails import AsymptoticForm, asymptotic_form

_SLACK = 1e-9
_MOST_TERMS = 200
_FEW = 2
"""With more extra terms than this, no pains are spared: closed forms are tried too."""


class Shallow(Exception):
    """A rest is as large as what it should be small beside: more terms are needed."""


class Series(NamedTuple):
    terms: list[tuple[float, Monomial, Value]]
    """Depths, which increase, with the powers of g and their coefficients."""
    rest: Size | None


class Expansions:
    """Encloses germs. At each scale it keeps about `extra` terms beyond the first."""

    def __init__(self, field: Field, extra: int) -> None:
        self.field, self.extra = field, extra
        self.sizes = Sizes(field, self.size)
        self.nonzero: list[Value] = []
        """Germs that must keep their signs for the enclosures to hold."""
        self._sizes: dict[Value, Size | None] = {}
        self._products: dict[Monomial, tuple[float, Series]] = {}

    def size(self, value: Value) -> Size | None:
        """An enclosure whose monomial is the leading one; None for zero."""
        if not isinstance(value, Germ):
            return None if self.field.is_zero(value) else self.sizes.constant(value)
        if value not in self._sizes:
            self._sizes[value] = self._size(value)
        return self._sizes[value]

    def _size(self, germ: Germ) -> Size | None:
        if all(monomial.pure for monomial in germ.terms):
            return self.sizes.total([self._term(m, c) for m, c in germ.terms.items()])
        first, level = self.field.leading(germ), germ.level
        if first is None:
            return None
        atoms = {a for m in germ.terms for a, _ in m.factors if a.level is level and a is not level}
        step = min(map(self._step, atoms), default=0.0)
        series = self._expand(germ, level, _depth(first[1], level) + self.extra * step)
        if series.rest and self.field.basis.compare(series.rest.monomial, first[1]) >= 0:
            raise Shallow
        size = self._whole(series)
        if size and self.extra > _FEW and not value_flags(germ):
            return sharpened(self.sizes, germ, size)
        return size

    def _term(self, monomial: Monomial, coefficient: Value) -> Size | None:
        size = self.size(coefficient)
        return size and size.shifted(monomial)

    def _step(self, atom: Atom) -> float:
        """About the distance between the depths of an atom's terms."""
        if not isinstance(atom, OfSmall):
            return self._first_depth(atom.power(), atom.level) / 4
        small = self._argument(atom)
        depths = [_depth(m, atom.level) for m in small.terms]
        inner = {a for m in small.terms for a, _ in m.factors if a.level is atom.level is not a}
        return min([*[d for d in depths if d > 0], *map(self._step, inner)], default=1.0)

    def _first_depth(self, value: Value, level: Element) -> float:
        first = self.field.leading(value)
        return _depth(first[1], level) if first else 0

    def _argument(self, atom: Atom) -> Germ:
        if not isinstance(atom, ExpAtom | UnitAtom | LogAtom | AnalyticAtom):
            raise UnsupportedError(f"there are no bounds for {self.field.describe(atom.power())}")
        return atom.small

    def _expand(self, value: Value, level: Element, cut: float) -> Series:
        field, grading = self.field, self.field.grading(level)
        groups: dict[tuple[Monomial, Monomial], dict[Monomial, Scalar]] = {}
        for monomial, c in terms_of(field, value).items():
            exponent, slow, fast = grading.grade(monomial)
            groups.setdefault((field.monomials.get({level: -exponent}), fast), {})[slow] = c
        total = _Sum(self, cut)
        for (power, fast), terms in groups.items():
            depth = _depth(power, level)
            series = self._product(fast, level, max(cut - depth, 0))
            total.add_multiples(series, [(depth, power, from_terms(field, terms))])
        return total.series()

    def _product(self, monomial: Monomial, level: Element, cut: float) -> Series:
        """The series of a product of atoms, which are bounded."""
        if not monomial.factors:
            return Series([(0.0, monomial, 1)], None)
        reached, series = self._products.get(monomial, (-inf, None))
        if series is None or reached < cut:
            atom, n = monomial.factors[0]
            n = n if isinstance(atom, Multiplicative) else 1
            first = self.field.monomials.get({atom: n})
            if first is monomial and not isinstance(atom, OfSmall):
                series = self._formal(atom, cut)
            elif first is monomial:
                self._argument(atom)
                assert isinstance(atom, OfSmall)
                series = self._atom(atom, n, cut)
            else:
                others = self._product(monomial * first**-1, level, cut)
                series = self._multiply(self._product(first, level, cut), others, cut)
            self._products[monomial] = cut, series
        return series

    def _multiply(self, a: Series, b: Series, cut: float) -> Series:
        total = _Sum(self, cut)
        whole = total.add_multiples(b, a.terms, bool(a.rest))
        if a.rest and whole:
            total.rests.append(a.rest.times(whole))
        return total.series()

    def _atom(self, atom: OfSmall, n: Scalar, cut: float) -> Series:
        field, level = self.field, atom.level
        derivative = self._derivative(atom, n)
        if derivative is None:
            assert isinstance(atom, AnalyticAtom)
            return self._singular(atom, cut)
        centre, offset = self._centred(self._expand(atom.small, level, cut))
        total, power, order = _Sum(self, cut), self._product(field.one, level, cut), 0
        coefficients = _coefficients(atom, n, centre)
        while power.terms:
            field.tick()
            total.add_multiples(power, [(0.0, field.one, next(coefficients))])
            power, order = self._multiply(power, offset, cut), order + 1
            if order > _MOST_TERMS:
                raise UnsupportedError("a bound would need too many terms")
        start, step = self._value(self.size(centre)), self._value(self._whole(offset))

        def lagrange(w: Window) -> arb:
            return derivative(w(start) + w(step).union(ZERO), order)

        self.sizes.required.append(lagrange)
        if power.rest:
            total.rests.append(power.rest.times(Size(field.one, lagrange)))
        return total.series()

    def _derivative(self, atom: OfSmall, n: Scalar) -> Callable[[arb, int], arb] | None:
        """What encloses the Taylor coefficients of φ over a ball; None if φ is singular at 0."""
        if isinstance(atom, LogAtom):
            return lambda t, k: _binomial(arb(-1), t, k - 1) / k
        if not isinstance(atom, AnalyticAtom):
            c = Window(ZERO, None)(self.sizes.constant(n).factor)
            if isinstance(atom, UnitAtom):
                return partial(_binomial, c)
            return lambda t, k: prod([c] * k, start=(c * t).exp()) / factorial(k)
        if atom.function.all_flags:
            raise UnsupportedError(f"there are no bounds for {self.field.describe(atom.power())}")
        written = self.sizes.lower(atom.function.expression(ex.symbol("x"), atom.order))
        formula = Formula(written, self.field.functions)
        try:
            formula.coefficient(ZERO, 1)
        except Irregular:
            return None
        return formula.coefficient

    def _whole(self, series: Series) -> Size | None:
        return self.sizes.total([*[self._term(m, c) for _, m, c in series.terms], series.rest])

    def _value(self, size: Size | None) -> Factor:
        return self.sizes.value(size) if size else lambda _: ZERO

    def _centred(self, series: Series) -> tuple[Value, Series]:
        """An infinitesimal's coefficient of g^0, and its smaller part."""
        field, centre, small = self.field, None, []
        if series.rest and field.basis.compare(series.rest.monomial, field.one) >= 0:
            raise Shallow
        for depth, power, c in series.terms:
            if power is field.one:
                centre = c
            elif field.basis.compare(power, field.one) < 0:
                small.append((depth, power, c))
            elif not field.is_zero(c):
                raise Shallow
        return centre or 0, Series(small, series.rest)

    def _singular(self, atom: AnalyticAtom, cut: float) -> Series:
        depth = self._first_depth(atom.small, atom.level)
        if cut > depth * _MOST_TERMS > 0:
            raise UnsupportedError("a bound would need too many terms")
        order = int(cut / depth) + 2 if depth > 0 else 4 + 3 * self.extra
        self.nonzero.append(atom.small)
        return self._within(asymptotic_form(atom, order), atom.level, cut)

    def _formal(self, atom: Atom, cut: float) -> Series:
        """A series that is not one of powers, such as Dirichlet's for zeta."""
        for order in (2, 3, 4, 6, 8, 12, 16, 24, 32, 64):
            form = asymptotic_form(atom, order)
            if self._first_depth(form.bound, atom.level) > cut + _SLACK:
                break
        self.sizes.written.append(self.field.expr(atom.power()))
        return self._within(form, atom.level, cut)

    def _within(self, form: AsymptoticForm, level: Element, cut: float) -> Series:
        self.nonzero.append(form.argument)
        series, bound = self._expand(form.head, level, cut), self.size(form.bound)
        rest = bound and bound.times(Size(self.field.one, lambda _: arb(0, 1)))
        return Series(series.terms, self.sizes.total([series.rest, rest]))


class _Sum:
    """Adds up a series through the depth `cut`."""

    def __init__(self, owner: Expansions, cut: float) -> None:
        self.owner, self.reach = owner, cut + _SLACK
        self.terms: dict[Monomial, tuple[float, Value]] = {}
        self.rests: list[Size] = []

    def add_multiples(
        self, series: Series, multipliers: list[tuple[float, Monomial, Value]], whole: bool = False
    ) -> Size | None:
        """Adds the series times each multiplier. If asked, it gives the size of the `whole`."""
        owner, terms = self.owner, series.terms
        tails = [series.rest]

        def tail(start: int) -> Size | None:
            while len(tails) <= len(terms) - start:
                _, power, c = terms[-len(tails)]
                tails.append(owner.sizes.total([owner._term(power, c), tails[-1]]))
            return tails[len(terms) - start]

        for start, shift, factor in multipliers:
            kept = 0
            for depth, power, c in terms:
                if start + depth > self.reach:
                    break
                own, known = self.terms.get(power * shift, (start + depth, 0))
                self.terms[power * shift], kept = (own, known + c * factor), kept + 1
            if (rest := tail(kept)) and (size := owner._term(shift, factor)):
                self.rests.append(rest.times(size))
        return tail(0) if whole else None

    def series(self) -> Series:
        terms = [(depth, power, c) for power, (depth, c) in self.terms.items() if c]
        return Series(sorted(terms, key=lambda own: own[0]), self.owner.sizes.total(self.rests))


def _depth(monomial: Monomial, level: Element) -> float:
    n = monomial.degree(level)
    if isinstance(n, Constant) and n.flags:
        raise UnsupportedError("there are no bounds where an exponent oscillates")
    size = n.ball.real if isinstance(n, Constant) else arb(n)
    if not abs(size) < 1e200:
        raise UnsupportedError("an exponent is too large for a bound")
    return -float(size)


def _binomial(n: arb, where: arb, k: int) -> arb:
    """The k-th Taylor coefficient of (1 + t)^n."""
    if not where > -1:
        raise Irregular
    return (n - k + 1).rising(k) / factorial(k) * (where.log1p() * (n - k)).exp()


def _coefficients(atom: OfSmall, n: Scalar, centre: Value) -> Iterator[Value]:
    """The Taylor coefficients of φ at a slower infinitesimal."""
    field = atom.field.plain
    c: Scalar = 1
    for k in count():
        if isinstance(atom, AnalyticAtom):
            yield atom.function(centre, atom.order + k) * fmpq(1, factorial(k))
        elif isinstance(atom, ExpAtom):
            yield field.exp_small(centre * n) * c
            c = c * n * fmpq(1, k + 1)
        elif isinstance(atom, UnitAtom):
            yield field.unit_power(centre, n - k) * c
            c = c * (n - k) * fmpq(1, k + 1)
        elif k:
            yield field.unit_power(centre, -k) * fmpq((-1) ** (k + 1), k)
        else:
            yield field.log_unit(centre)
