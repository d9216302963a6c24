"""Germs whose values are whole numbers, and arithmetic modulo a period.

Each declared whole germ is a *marker* plus a germ that holds only older markers: frac(x) - x has
the marker frac(x), and an integer variable would be its own. So dividing by these germs, newest
marker first, writes any value as a rational polynomial in whole germs plus a rest. Modulo 1, a
term p/d·W·W'··· depends only on the residues of W, W', ... modulo d, which are bounded.
"""

from __future__ import annotations

from math import prod
from typing import TYPE_CHECKING

from hardyfield.base.rationals import Rational, parts

from ..constants.generators import Generator
from ..constants.scalars import Constant, Scalar, reciprocal
from .atoms import Atom
from .germ import Germ, Value, terms_of

if TYPE_CHECKING:
    from .field import Field

Degrees = tuple[int, ...]

_HIGHEST_DEGREE = 32


class WholeNumbers:
    def __init__(self, field: Field) -> None:
        self.field = field
        self.germs: dict[Generator | Atom, Value] = {}

    def declare(self, marker: Generator | Atom, germ: Value) -> None:
        """Record that `germ`, which is the marker plus older things, takes only whole values."""
        self.germs.setdefault(marker, germ)

    def reduced(self, value: Value, period: Scalar) -> Value:
        """A value that differs from this one by a whole number of periods, at every x."""
        if not self.germs:
            return value
        rest = value * reciprocal(period)
        residues: Value = 0
        # A bounded value would only trade a residue for an unbounded rest.
        fractions = isinstance(value, Germ)
        while found := self._highest(rest, fractions):
            self.field.tick()
            degrees, q = found
            factors = self._factors(degrees)
            rest -= _product(factors) * q
            if (d := parts(q)[1]) > 1:
                residues += _product([self.field.oscillation.residue(w, d) for w in factors]) * q
        return (rest + residues) * period

    def _factors(self, degrees: Degrees) -> list[Value]:
        pairs = zip(reversed(self.germs.values()), degrees, strict=True)
        return [germ for germ, n in pairs for _ in range(n)]

    def _is_bounded(self, degrees: Degrees) -> bool:
        return not any(isinstance(factor, Germ) for factor in self._factors(degrees))

    def _highest(self, value: Value, fractions: bool) -> tuple[Degrees, Rational] | None:
        """The highest term that is a rational multiple of a product of markers."""
        found: dict[Degrees, Rational] = {}
        for monomial, c in terms_of(self.field, value).items():
            if isinstance(c, Constant) and c.denominator:
                continue
            for word, q in self.field.constants.numerator(c).items():
                powers: dict[Generator | Atom, Scalar] = dict((*monomial.factors, *word.factors))
                degrees = [powers.pop(marker, 0) for marker in reversed(self.germs)]
                whole = tuple([n for n in degrees if isinstance(n, int) and n >= 0])
                if powers or len(whole) < len(degrees) or not 0 < sum(whole) <= _HIGHEST_DEGREE:
                    continue
                if fractions or parts(q)[1] == 1 or self._is_bounded(whole):
                    found[whole] = q
        return max(found.items(), key=lambda item: item[0], default=None)


def _product(factors: list[Value]) -> Value:
    return prod(factors[1:], start=factors[0])
