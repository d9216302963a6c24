"""Germs that are rational in their fastest scale, over one denominator.

The first term of such a quotient is that of its numerator, however many terms cancel before it in
the sum that it came from.
"""

from __future__ import annotations

from math import gcd, lcm
from typing import TYPE_CHECKING

from flint import fmpq, fmpq_poly

from hardyfield.base.rationals import Rational, narrow, parts, ratio
from hardyfield.errors import TooLargeError

from ..constants.scalars import PARAMETRIC, Constant, flags_of
from .elementary import UnitAtom
from .germ import Germ, Value, atoms_of, term, terms_of, total

if TYPE_CHECKING:
    from .basis import Element

_Quotient = tuple[Value, Value]

_HIGHEST_POWER = 64
# Products of terms: in the scale alone, and with slower germs, which are much dearer.
_MOST_PLAIN, _MOST_MIXED = 100_000, 1_000
# FLINT cannot be interrupted.
_HIGHEST_DEGREE = 2**16


class _Unsuited(Exception):
    """The germ is not rational, or its quotient is too long."""


def over_one_denominator(germ: Germ, level: Element) -> Value | None:
    """The same germ with no cancellation before its first term, if it is rational in `level`."""
    field = germ.field
    try:
        _require_rational(germ, level)
        plain = all(atom.level in (level, atom) for atom in atoms_of(germ))
        top, bottom = _Quotients(level, _MOST_PLAIN if plain else _MOST_MIXED).of(germ)
        if isinstance(top, Germ) and top.level is level:
            expansion = field.expansion(top, lenient=True)
            top = expansion.value(list(expansion))
        return top and field.divide(top, bottom)
    except (_Unsuited, TooLargeError):
        return None


def _require_rational(germ: Germ, level: Element) -> None:
    for atom, n in [factor for monomial in germ.terms for factor in monomial.factors]:
        if atom is level and flags_of(n) & PARAMETRIC:
            raise _Unsuited
        if atom is not level and atom.level is level:
            if not isinstance(atom, UnitAtom) or not isinstance(n, int) or abs(n) > _HIGHEST_POWER:
                raise _Unsuited
            _require_rational(atom.small, level)


class _Quotients:
    def __init__(self, level: Element, most: int) -> None:
        self.level, self.field, self.most = level, level.field, most

    def of(self, germ: Germ) -> _Quotient:
        field = self.field
        summands: dict[tuple[tuple[UnitAtom, int], ...], list[Value]] = {}
        for monomial, c in germ.terms.items():
            units = []
            for atom, n in monomial.factors:
                if isinstance(atom, UnitAtom) and atom.level is self.level and isinstance(n, int):
                    units.append((atom, n))
                    monomial = monomial.without(atom)
            summands.setdefault(tuple(units), []).append(term(field, monomial, c))
        result: _Quotient = 0, 1
        for own, factors in summands.items():
            top: Value = total(field, factors)
            bottom: Value = 1
            for unit, n in own:
                above, below = self.of(unit.small)
                above, below = (above + below, below) if n > 0 else (below, above + below)
                for _ in range(abs(n)):
                    top, bottom = self._times(top, above), self._times(bottom, below)
            result = self._sum(result, (top, bottom))
        return result

    def _times(self, a: Value, b: Value) -> Value:
        if len(terms_of(self.field, a)) * len(terms_of(self.field, b)) > self.most:
            raise _Unsuited
        return a * b

    def _sum(self, a: _Quotient, b: _Quotient) -> _Quotient:
        left, right = self._reduced(a[1], b[1])
        top = self._times(a[0], right) + self._times(b[0], left)
        return self._reduced(top, self._times(a[1], right)) if top else (0, 1)

    def _reduced(self, a: Value, b: Value) -> _Quotient:
        """The same quotient, in lowest terms if its coefficients and exponents are rational."""
        if a == b:
            return 1, 1
        tables = self._table(a), self._table(b)
        if not all(len(table) > 1 for table in tables):
            return a, b
        starts = [min(table) for table in tables]
        gaps = [parts(n - start) for t, start in zip(tables, starts, strict=True) for n in t]
        step = ratio(gcd(*[p for p, _ in gaps]), lcm(*[q for _, q in gaps]))
        if any(max(t) - s > step * _HIGHEST_DEGREE for t, s in zip(tables, starts, strict=True)):
            return a, b
        p, q = (_dense(table, start, step) for table, start in zip(tables, starts, strict=True))
        common = p.gcd(q)
        if common.degree() == 0:
            return a, b
        reduced = (
            self._sparse(p // common, starts[0], step),
            self._sparse(q // common, starts[1], step),
        )
        shorter = sum(len(terms_of(self.field, value)) for value in reduced)
        return reduced if shorter <= 2 * sum(map(len, tables)) else (a, b)

    def _table(self, value: Value) -> dict[Rational, Rational]:
        table: dict[Rational, Rational] = {}
        for monomial, c in terms_of(self.field, value).items():
            n = monomial.degree(self.level)
            if isinstance(c, Constant) or isinstance(n, Constant):
                return {}
            if monomial.without(self.level).factors:
                return {}
            table[n] = c
        return table

    def _sparse(self, p: fmpq_poly, start: Rational, step: Rational) -> Value:
        found = [(narrow(start + step * k), narrow(c)) for k, c in enumerate(p.coeffs()) if c]
        return total(self.field, [self.level.power(n) * c for n, c in found])


def _dense(table: dict[Rational, Rational], start: Rational, step: Rational) -> fmpq_poly:
    places = {int(fmpq(n - start) / step): c for n, c in table.items()}
    return fmpq_poly([places.get(k, 0) for k in range(max(places) + 1)])
