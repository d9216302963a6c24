"""Generators for numbers without radicals, and for their quotients."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import count
from math import prod
from typing import TYPE_CHECKING, TypeVar, cast

from flint import acb

from hardyfield.base.rationals import HALF, Rational, floor, height
from hardyfield.errors import UndecidedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr

from ..constants import quotients
from ..constants.generators import Generator, Radical
from ..constants.scalars import COMPLEX, PARAMETRIC, Constant, Scalar, Word, reciprocal
from ..constants.spelling import spell_factor
from .subresultants import gcd, sturm_sequence
from .univariate import factors, real_root_count, trimmed, value_at

if TYPE_CHECKING:
    from ..constants.context import Context
    from ..constants.ring import Constants
    from ..germs.field import Field
    from ..germs.germ import Value
    from .formal import Coefficients

T = TypeVar("T")

# A divisor is inverted in a field up to this degree; a long one, which is dear to repeat, further.
_SMALL_FIELD, _LARGE_FIELD = 7, 24
_SHORT_DIVISOR = 3


def refined(field: Context, attempt: Callable[[int], T | None], aim: str) -> T:
    """What `attempt(bits)` gives at the first precision that is enough."""
    bits = 64
    while (found := attempt(bits)) is None:
        field.tick()
        if bits >= field.config.max_precision:
            raise UndecidedError(f"cannot {aim} with {bits} bits")
        bits = min(4 * bits, field.config.max_precision)
    return found


def matching(field: Context, number: Expr, candidates: Sequence[Expr]) -> int:
    """The place of a number among distinct candidates, one of which is known to equal it."""

    def attempt(bits: int) -> int | None:
        ball = field.ball(number, bits)
        near = [k for k, other in enumerate(candidates) if field.ball(other, bits).overlaps(ball)]
        return near[0] if len(near) == 1 else None

    return refined(field, attempt, f"isolate {field.describe(number)}")


def is_algebraic(c: Scalar) -> bool:
    return not isinstance(c, Constant) or (
        not c.denominator and all(g.algebraic for g in c.generators())
    )


def in_new_symbol(coefficients: Sequence[Expr], letter: str) -> tuple[Expr, Expr]:
    """A polynomial, and the symbol that it is written in, which no coefficient holds."""
    taken = set().union(*[c.symbols() for c in coefficients])
    t = next(ex.symbol(name) for k in count() if (name := f"{letter}{k or ''}") not in taken)
    return ex.add(*[c * t**k for k, c in reversed(list(enumerate(coefficients)))]), t


def spell_polynomial(p: Sequence[Scalar]) -> tuple[Expr, Expr]:
    return in_new_symbol(list(map(spell_factor, p)), "t")


class RootOf(Generator):
    """A non-zero root of the monic `relation`, which keeps its powers below the degree.

    `name` is a `CRootOf` or a `ComplexRoot`. With real coefficients, `reals` counts the real roots.
    """

    def __init__(
        self, ring: Constants, relation: tuple[Scalar, ...], name: Expr, reals: int | None
    ) -> None:
        super().__init__(ring, relation)
        self.name, self.reals = name, reals
        self.place = floor(name.args[-1].value)
        self.degree = len(relation) - 1
        self.algebraic = all(map(is_algebraic, relation))
        self.implicit = bool(self.flags & PARAMETRIC)
        if reals is None or self.place >= reals:
            self.flags |= COMPLEX

    def spell(self) -> Expr:
        return self.name

    @cached_property
    def ball(self) -> acb:
        field = self.ring.field

        def attempt(bits: int) -> acb | None:
            ball = field.ball(self.name, bits)
            return ball if ball.is_finite() else None

        return refined(field, attempt, f"isolate {field.describe(self.name)}")

    def reduces(self, exponent: Rational) -> bool:
        return not 0 <= exponent < self.degree

    def reduced(self, exponent: Rational) -> Scalar:
        n, relation = floor(exponent), self.arguments
        if n == self.degree:
            return -sum([c * self.power(k) for k, c in enumerate(relation[:-1])])
        if n == -1:
            rest = sum([c * self.power(k) for k, c in enumerate(relation[1:])])
            return -rest * reciprocal(relation[0])
        if self.degree < n < 2 * self.degree:
            return self.power(n - 1) * self.power(1)
        half = self.power(n // 2)
        if isinstance(half, Constant) and _bits(half) > self.ring.field.config.max_bits:
            raise self.ring.field.config.exceeded("max_bits", f"a power of {self.name} is too long")
        return half * half * self.power(n % 2)

    def annihilates(self, c: Constant) -> bool:
        """By a gcd with the relation, whose zero tests are about the parameters alone."""
        field, q = cast("Field", self.ring.field), self._coefficients(c)
        if self.flags & COMPLEX and not any(q[2:]) and q[0] == -q[1] * self.conjugate(1):
            return field.is_zero(q[1])
        rest = trimmed(field, q)
        if len(rest) > 1 and len(gcd(field, self.arguments, rest)) > 1:
            if not c.flags & COMPLEX:
                return self.sign(c) == 0
            raise UndecidedError(f"cannot decide whether {field.describe(c)} is zero")
        return not rest

    def sign(self, c: Constant) -> int:
        """Of a real polynomial in this root: by Sturm's theorem, from where its own roots lie."""
        ring, field = self.ring, cast("Field", self.ring.field)
        if self.flags & COMPLEX or c.flags & COMPLEX:
            raise UndecidedError(f"cannot decide the sign of {field.describe(c)}")
        q, below = trimmed(field, self._coefficients(c)), c.denominator or ring.unity
        if not q:
            return 0
        sign = field.sign(q[-1]) * field.sign(ring.polynomial(below))
        for point, n in self._real_roots(q, c):
            sign *= self._beside(point, c) ** n
        return sign

    def _real_roots(self, q: Coefficients, c: Constant) -> list[tuple[Value, int]]:
        field = cast("Field", self.ring.field)
        found: list[tuple[Value, int]] = []
        for factor, n in factors(field, q):
            if len(factor) == 2:
                found.append((field.divide(-factor[0], factor[1]), n))
            elif len(factor) > 3:
                raise UndecidedError(f"cannot decide the sign of {field.describe(c)}")
            elif field.sign(square := factor[1] * factor[1] - factor[0] * factor[2] * 4) >= 0:
                root = field.power(square, HALF)
                found += [(field.divide(r - factor[1], factor[2] * 2), n) for r in (root, -root)]
        return found

    def _beside(self, point: Value, c: Constant) -> int:
        """The sign of this root less a point."""
        field = cast("Field", self.ring.field)
        sequence = sturm_sequence(field, self.arguments)
        if sequence is None:
            raise UndecidedError(f"cannot decide the sign of {field.describe(c)}")
        # The count takes in a root at its upper end.
        up_to = real_root_count(field, sequence, None, point)
        if self.place == up_to - 1 and field.is_zero(value_at(self.arguments, point)):
            return 0
        return -1 if self.place < up_to else 1

    def _coefficients(self, c: Constant) -> list[Scalar]:
        q: list[Scalar] = [0] * self.degree
        for word, scale in c.numerator.items():
            q[floor(word.degree(self))] += self.ring.word_value(word.without(self)) * scale
        return q

    def conjugate(self, exponent: Rational) -> Scalar:
        return self._mirror.power(exponent)

    @cached_property
    def _mirror(self) -> Generator:
        ring, name = self.ring, self.name
        relation = tuple(map(ring.conjugate, self.arguments))
        if self.reals is not None:
            beyond = self.place - self.reals
            place = self.place if beyond < 0 else self.reals + (beyond ^ 1)
            name = ex.call(name.head, *name.args[:-1], place)
        else:
            written = spell_polynomial(unreal(ring, relation))
            names = [ex.call("ComplexRoot", *written, k) for k in range(self.degree)]
            name = names[matching(ring.field, ex.call("conjugate", name), names)]
        return ring.interned(RootOf, relation, name, self.reals)


def _bits(c: Constant) -> int:
    return sum(height(q) for q in c.numerator.values())


def unreal(ring: Constants, p: Sequence[Scalar]) -> Sequence[Scalar]:
    """A multiple of a polynomial written in complex numbers, which balls can see is not real."""
    return [c * ring.i for c in p] if all(map(ring.field.is_real, p)) else p


class Divisor(Generator):
    """A non-zero sum, whose negative powers are left as they are."""

    def __init__(self, ring: Constants, base: Constant) -> None:
        super().__init__(ring, [base])
        self.base = base

    def spell(self) -> Expr:
        return self.base.expr

    def reduces(self, exponent: Rational) -> bool:
        return exponent > 0

    def reduced(self, exponent: Rational) -> Scalar:
        return self.ring.integer_power(self.base, floor(exponent))

    def conjugate(self, exponent: Rational) -> Scalar:
        return self.ring.integer_power(
            repeated_divisor(self.ring.conjugate(self.base)), -floor(exponent)
        )


def repeated_divisor(c: Scalar) -> Scalar:
    """1/c, in a form that stays short when its powers are added up.

    The powers of a denominator that reduces by a relation would look unrelated to each other, and
    an inverse in a large number field is long from the start.
    """
    if not isinstance(c, Constant) or c.flags & PARAMETRIC or len(c.numerator) == 1:
        return reciprocal(c)
    ring = c.ring
    shared = quotients.common_word(ring, c.numerator).factors
    if radicals := {g: n for g, n in shared if isinstance(g, Radical) and not g.algebraic}:
        return _with_radicals(c, ring.words.get(radicals))
    below = Constant(ring, c.numerator)
    degrees = [g.degree for g in below.generators() if isinstance(g, RootOf)]
    largest = _SMALL_FIELD if len(c.numerator) <= _SHORT_DIVISOR else _LARGE_FIELD
    if not degrees or (is_algebraic(below) and prod(degrees) <= largest):
        inverse = reciprocal(c)
        words = inverse.denominator if isinstance(inverse, Constant) and inverse.denominator else {}
        if not any(isinstance(g, RootOf | Radical) for word in words for g, _ in word.factors):
            return inverse
    return ring.polynomial(c.denominator or ring.unity) * ring.interned(Divisor, below).power(-1)


def _with_radicals(c: Constant, radicals: Word) -> Scalar:
    """1/c, where radicals divide c. What is left of it lies in a smaller field."""
    ring, inverse = c.ring, radicals**-1
    rest = ring.polynomial({word * inverse: q for word, q in c.numerator.items()})
    below = ring.polynomial(c.denominator or ring.unity)
    return below * repeated_divisor(rest) * ring.word_value(inverse)
