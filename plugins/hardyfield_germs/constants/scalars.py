"""Constants that are not plainly rational: quotients of polynomials in generators."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, TypeAlias

from flint import acb, fmpq

from hardyfield.base.rationals import Rational, narrow, parts, ratio

from .products import PowerProduct, ProductTable, added

if TYPE_CHECKING:
    from hardyfield.syntax.expr import Expr

    from .generators import Generator
    from .packed import Packed
    from .ring import Constants

# What a constant may be, as bits of `flags`. Without any, it is a fixed real number.
COMPLEX, PARAMETRIC, OSCILLATING = 1, 2, 4


class Word(PowerProduct["Generator", Rational]):
    """A product of rational powers of generators."""

    __slots__ = ("flags", "normal", "value")

    def __init__(
        self, table: ProductTable[Word], factors: tuple[tuple[Generator, Rational], ...]
    ) -> None:
        super().__init__(table, factors)
        self.flags = 0
        self.normal = True
        self.value: Scalar | None = None
        for generator, exponent in factors:
            self.flags |= generator.flags
            self.normal &= not generator.reduces(exponent)


Polynomial: TypeAlias = dict[Word, Rational]


class Constant:
    """`==` compares forms only. `<` and the others compare real values, with proof.

    There is no `/`, because a divisor needs a zero test first: use `field.divide`.
    """

    __slots__ = ("_ball", "_expr", "_hash", "denominator", "flags", "numerator", "ring", "twin")

    def __init__(
        self, ring: Constants, numerator: Polynomial, denominator: Polynomial | None = None
    ) -> None:
        self.ring = ring
        self.numerator = numerator
        self.denominator = denominator
        self._hash = 0
        self._ball: acb | None = None
        self._expr: Expr | None = None
        self.twin: Packed | Literal[False] | None = None
        """The same in FLINT, once that has been tried."""
        flags = 0
        for word in (*numerator, *denominator) if denominator else numerator:
            flags |= word.flags
        self.flags = flags

    @property
    def expr(self) -> Expr:
        if self._expr is None:
            self._expr = self.ring.spelling.write(self)
        return self._expr

    @property
    def ball(self) -> acb:
        """A rough enclosure. Balls are rigorous at whatever precision FLINT happens to have."""
        if self._ball is None:
            ball = _enclose(self.numerator)
            self._ball = ball / _enclose(self.denominator) if self.denominator else ball
        return self._ball

    def sign_by_form(self) -> int:
        """The sign, if the positive generators show it, or else 0."""
        return _termwise(self.numerator) * _termwise(self.denominator)

    def generators(self) -> list[Generator]:
        words = (*self.numerator, *(self.denominator or ()))
        return list({generator: None for word in words for generator, _ in word.factors})

    def size(self) -> int:
        """The number of terms above the line."""
        return len(self.numerator)

    def __repr__(self) -> str:
        return repr(self.expr)

    def __hash__(self) -> int:
        if not self._hash:
            self._hash = hash(frozenset([(w, parts(c)) for w, c in self.numerator.items()]))
        return self._hash

    def __eq__(self, other: object) -> bool:
        return self is other or (
            isinstance(other, Constant)
            and self.numerator == other.numerator
            and self.denominator == other.denominator
        )

    def __neg__(self) -> Constant:
        return Constant(self.ring, {w: -c for w, c in self.numerator.items()}, self.denominator)

    def __add__(self, other: Scalar) -> Scalar:
        ring = self.ring
        if isinstance(other, Constant):
            return ring.add(self, other)
        if not isinstance(other, int | fmpq):
            return NotImplemented
        if not other:
            return self
        shift = {w: c * other for w, c in (self.denominator or ring.unity).items()}
        # A quotient too long to cancel may be a rational.
        terms = added(self.numerator, shift)
        return Constant(ring, terms, self.denominator) if terms else 0

    __radd__ = __add__

    def __sub__(self, other: Scalar) -> Scalar:
        return self + -other

    def __rsub__(self, other: Scalar) -> Scalar:
        return -self + other

    def __mul__(self, other: Scalar) -> Scalar:
        if isinstance(other, Constant):
            return self.ring.multiply(self, other)
        if not isinstance(other, int | fmpq):
            return NotImplemented
        if other == 1:
            return self
        if not other:
            return 0
        scaled = {w: c * other for w, c in self.numerator.items()}
        return Constant(self.ring, scaled, self.denominator)

    __rmul__ = __mul__

    def _order(self, other: Scalar) -> int:
        if not self.flags and not flags_of(other):
            gap = self.ball.real - (other.ball.real if isinstance(other, Constant) else other)
            if not gap.contains(0):
                return 1 if gap > 0 else -1
        return self.ring.field.sign(self - other)

    def __lt__(self, other: Scalar) -> bool:
        return self._order(other) < 0

    def __le__(self, other: Scalar) -> bool:
        return self._order(other) <= 0

    def __gt__(self, other: Scalar) -> bool:
        return self._order(other) > 0

    def __ge__(self, other: Scalar) -> bool:
        return self._order(other) >= 0


Scalar: TypeAlias = Rational | Constant


def flags_of(c: object) -> int:
    return c.flags if isinstance(c, Constant) else 0


def reciprocal(c: Scalar) -> Scalar:
    """1/c, for a `c` that is known not to be zero."""
    if isinstance(c, Constant):
        return c.ring.reciprocal(c)
    return c if type(c) is int and c * c == 1 else ratio(1, c)


def narrowed(c: Scalar) -> Scalar:
    return c if isinstance(c, Constant) else narrow(c)


def _enclose(polynomial: Polynomial) -> acb:
    total = acb(0)
    for word, coefficient in polynomial.items():
        term = acb(coefficient)
        for generator, exponent in word.factors:
            term *= generator.ball if exponent == 1 else generator.ball_power(exponent)
        total += term
    return total


def _termwise(terms: Polynomial | None) -> int:
    """The sign of a sum whose terms all have that sign by their form, or else 0."""
    if terms is None:
        return 1
    signs = {
        (1 if c > 0 else -1) if all(g.positive for g, _ in word.factors) else 0
        for word, c in terms.items()
    }
    return signs.pop() if len(signs) == 1 else 0
