"""Germs whose values are whole numbers, and arithmetic modulo a period.

Each declared whole germ is a *marker* plus a germ that holds only older markers: frac(x) - x has
the marker frac(x), and an integer variable or parameter is its own. So dividing by these germs,
newest marker first, writes any value as a rational polynomial in whole germs plus a rest. Modulo 1,
a term p/d·W·W'··· depends only on the residues of W, W', ... modulo d, which are bounded.

The residue of an integer variable is a number, as x runs through one `Progression` at a time. That
of an integer parameter splits the region. Any other oscillates.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from math import lcm, prod
from typing import TYPE_CHECKING

from flint import fmpz

from hardyfield.base.rationals import Rational, parts
from hardyfield.errors import UndefinedError, UnsupportedError

from ..constants.generators import Generator
from ..constants.scalars import OSCILLATING, PARAMETRIC, Constant, Scalar, narrowed, reciprocal
from .atoms import Atom
from .germ import Germ, Value, terms_of, value_flags

if TYPE_CHECKING:
    from .field import Field

Degrees = tuple[int, ...]

_HIGHEST_DEGREE = 32
MOST_CLASSES = 120
_MOST_CASES = 12


class Progression:
    """The integers that are congruent to `residue`."""

    def __init__(self, residue: int, modulus: int) -> None:
        self.residue, self.modulus = residue, modulus


class TooCoarse(Exception):
    """The computation differs within a progression, and must start again with this modulus."""

    def __init__(self, progression: Progression, modulus: int) -> None:
        self.progression, self.modulus = progression, modulus


class WholeNumbers:
    def __init__(self, field: Field) -> None:
        self.field = field
        self.germs: dict[Generator | Atom, Value] = {}
        self.progression: Progression | None = None
        """Where x is, if values need only be right there. Otherwise x is real."""
        self.sampled: Progression | None = None
        """Where x must be for an example to count, even while a form takes it to be real."""
        self.parameters: dict[Scalar, Progression] = {}
        self.rules: list[Callable[[Field, Value], Value]] = []
        """Each takes whole numbers that are not polynomials from a value, on the progression."""

    @contextmanager
    def along(self, progression: Progression | None) -> Iterator[None]:
        """Within this, x runs through the progression; None makes it real again."""
        saved = self.progression, self.sampled
        self.progression, self.sampled = progression, progression or self.sampled
        try:
            yield
        finally:
            self.progression, self.sampled = saved

    @property
    def exist(self) -> bool:
        return bool(self.germs or self.progression)

    def _markers(self) -> dict[Generator | Atom, Value]:
        return {self.field.basis.x: self.field.x, **self.germs} if self.progression else self.germs

    def declare(self, marker: Generator | Atom, germ: Value) -> None:
        """Record that `germ`, which is the marker plus older things, takes only whole values."""
        self.germs.setdefault(marker, germ)

    def reduced(self, value: Value, period: Scalar) -> Value:
        """A value that differs from this one by a whole number of periods, at every x."""
        if not self.exist:
            return value
        rest = value * reciprocal(period)
        for rule in self.rules if self.progression else ():
            rest = rule(self.field, rest)
        residues: Value = 0
        # A bounded value would only trade a residue for an unbounded rest.
        fractions = isinstance(value, Germ)
        while found := self._highest(rest, fractions):
            self.field.tick()
            degrees, q = found
            factors = self._factors(degrees)
            rest -= _product(factors) * q
            if (d := parts(q)[1]) > 1:
                residues += _product([self._residue(w, d) for w in factors]) * q
        return (rest + residues) * period

    def is_whole(self, value: Value) -> bool:
        """Whether a value is shown to be a whole number, at every large x."""
        return self.residue(value, 1) is not None

    def residue(self, value: Value, modulus: int) -> int | None:
        """A value's residue, if it is shown to be whole and to have just one."""
        rest = self.reduced(value, modulus)
        if isinstance(rest, Germ):
            constant = self.field.split(rest).constant
            if value_flags(rest) & OSCILLATING or not self.field.is_zero(rest - constant):
                return None
            rest = constant
        rest = narrowed(rest)
        return rest % modulus if isinstance(rest, int) else None

    def _residue(self, whole: Value, modulus: int) -> Scalar:
        if (own := self.progression) and whole == self.field.x:
            if own.modulus % modulus == 0:
                return own.residue % modulus
            if (finer := lcm(own.modulus, modulus)) <= MOST_CLASSES:
                raise TooCoarse(own, finer)
        elif isinstance(whole, Constant) and whole.flags == PARAMETRIC:
            return self._of_parameter(whole, modulus)
        return self.field.oscillation.residue(whole, modulus)

    def _of_parameter(self, whole: Constant, modulus: int) -> Scalar:
        """It is asked one prime at a time, so that regions with one answer can be joined again."""
        ring = self.field.constants
        if modulus > _MOST_CASES:
            return ring.applied("Mod", whole, modulus)
        own = self.parameters.get(whole, Progression(0, 1))
        members = list(range(own.residue, modulus * own.modulus, own.modulus))
        for prime, count in fmpz(modulus).factor():
            for d in [int(prime) ** (k + 1) for k in range(count)]:
                *others, last = sorted({k % d for k in members})
                residue = ring.applied("Mod", whole, d)
                found = next((k for k in others if self.field.is_zero(residue - k)), last)
                members = [k for k in members if k % d == found]
        return members[0] % modulus

    def power(self, base: Value, exponent: Value) -> Value:
        """base^exponent, where a negative base may have a whole exponent."""
        field = self.field
        if not (self.sampled or self.parameters) or not isinstance(exponent, Germ | Constant):
            return field.power(base, exponent)
        if value_flags(exponent) & OSCILLATING or not self._is_negative(base):
            return field.power(base, exponent)
        if (parity := self.residue(exponent, 2)) is not None:
            return field.power(-base, exponent) * (-1 if parity else 1)
        if field.real and self.sampled and isinstance(exponent, Germ):
            # What is not whole for real x may yet be so on the integers.
            if not self.progression:
                raise UnsupportedError(
                    f"this form takes its variable to be real, and then a negative base "
                    f"has no power {field.describe(exponent)}"
                )
            angle = exponent * field.constants.pi
            if not field.is_zero(field.apply("sin", angle)):
                raise UndefinedError("non-integer power of a negative number")
            return field.power(-base, exponent) * field.apply("cos", angle)
        return field.power(base, exponent)

    def _is_negative(self, value: Value) -> bool:
        return self.field.is_real(value) and self.field.sign(value) < 0

    def _factors(self, degrees: Degrees) -> list[Value]:
        pairs = zip(reversed(self._markers().values()), degrees, strict=True)
        return [germ for germ, n in pairs for _ in range(n)]

    def _is_bounded(self, degrees: Degrees) -> bool:
        return not any(isinstance(factor, Germ) for factor in self._factors(degrees))

    def _highest(self, value: Value, fractions: bool) -> tuple[Degrees, Rational] | None:
        """The highest term that is a rational multiple of a product of markers."""
        found: dict[Degrees, Rational] = {}
        markers = self._markers()
        for monomial, c in terms_of(self.field, value).items():
            if isinstance(c, Constant) and c.denominator:
                continue
            for word, q in self.field.constants.numerator(c).items():
                powers: dict[Generator | Atom, Scalar] = dict((*monomial.factors, *word.factors))
                degrees = [powers.pop(marker, 0) for marker in reversed(markers)]
                whole = tuple([n for n in degrees if isinstance(n, int) and n >= 0])
                if powers or len(whole) < len(degrees) or not 0 < sum(whole) <= _HIGHEST_DEGREE:
                    continue
                if fractions or parts(q)[1] == 1 or self._is_bounded(whole):
                    found[whole] = q
        return max(found.items(), key=lambda item: item[0], default=None)


def _product(factors: list[Value]) -> Value:
    return prod(factors[1:], start=factors[0])
