"""Poles at roots of unity, whose coefficients are a polynomial on each residue class.

Over the rationals they are split off by partial fractions, and the polynomials are read
from the numerators. So no root of unity is ever computed with.
"""

from __future__ import annotations

from functools import lru_cache
from math import lcm

from flint import fmpq, fmpq_poly

from hardyfield.base.rationals import narrow
from hardyfield.plugin import Field, Rational, Value, total
from hardyfield_germs.germs.wholes import MOST_CLASSES

Coefficients = tuple[Rational, ...]
Table = list[fmpq_poly]
"""One polynomial in the index for each of its residues."""


@lru_cache(maxsize=16)
def split_off(top: Coefficients, bottom: Coefficients) -> tuple[list[Table], fmpq_poly, fmpq_poly]:
    """A table for each cyclotomic factor, and the fraction that is left, up to a polynomial."""
    above, below = fmpq_poly(list(top)), fmpq_poly(list(bottom))
    tables = []
    for factor, multiplicity in below.factor()[1]:
        if order := int((factor / factor.leading_coefficient()).numer().is_cyclotomic()):
            own = factor**multiplicity
            below = below // own
            one, a, b = below.xgcd(own)
            tables.append(_table(above * a / one[0] % own, own, order, multiplicity))
            above = above * b / one[0] % below
    return tables, above, below


def _table(top: fmpq_poly, bottom: fmpq_poly, period: int, multiplicity: int) -> Table:
    """Over (1 - z^period)^multiplicity, each term of the numerator gives a binomial coefficient."""
    numerator = top * ((1 - fmpq_poly([0, 1]) ** period) ** multiplicity // bottom)
    table = [fmpq_poly() for _ in range(period)]
    for k, c in enumerate(numerator.coeffs()):
        laps, binomial = fmpq_poly([-k, 1]) / period, fmpq_poly([c])
        for i in range(1, multiplicity):
            binomial *= (laps + i) / i
        table[k % period] += binomial
    return table


def quasi_polynomial(field: Field, tables: list[Table], n: Value) -> Value:
    """The sum of the tables. With too many classes, the residues of n stay in it as waves."""
    period = lcm(*map(len, tables))
    residue = field.oscillation.wholes.residue(n, period) if period <= MOST_CLASSES else None
    if residue is not None:
        return _at(sum([table[residue % len(table)] for table in tables], fmpq_poly()), n)
    if period <= sum(map(len, tables)):
        # Joined, they cannot need more teeth, and often need far fewer.
        tables = [[sum([own[r % len(own)] for own in tables], fmpq_poly()) for r in range(period)]]
    pieces = []
    for table in tables:
        # Mod(n - r, p) climbs by 1 but for a drop at r.
        p, mean = len(table), sum(table, fmpq_poly()) / len(table)
        pieces.append(_at(mean, n))
        for r in range(p):
            if step := table[r - 1] - table[r]:
                tooth = field.oscillation.residue(n - r, p) - fmpq(p - 1, 2)
                pieces.append(_at(step / p, n) * tooth)
    return total(field, pieces)


def _at(polynomial: fmpq_poly, n: Value) -> Value:
    value: Value = 0
    for c in reversed(polynomial.coeffs()):
        value = value * n + narrow(c)
    return value
