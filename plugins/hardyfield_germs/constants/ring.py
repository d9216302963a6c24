"""The field of constants, and the rational normal form of its sums, products and quotients."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from functools import cached_property
from typing import TYPE_CHECKING, Any

from flint import fmpq

from hardyfield.base.rationals import HALF, Rational, narrow, ratio
from hardyfield.syntax.expr import Expr, number

from . import quotients, transcendental
from .context import Context
from .generators import Applied, Generator, Pi, Radical
from .packed import Packed
from .packer import Packer
from .products import ProductTable, added, multiplied
from .scalars import COMPLEX, Constant, Polynomial, Scalar, Word, reciprocal
from .spelling import Spelling

if TYPE_CHECKING:
    from .phrasing import Phrasing

# From so many products of terms on, FLINT repays the packing.
_LONG_PRODUCT = 12


class Constants:
    """The constants of one computation.

    A quotient has no common factor, and a denominator with two terms or more, the first being 1.
    """

    def __init__(self, field: Context) -> None:
        self.field = field
        self.words = ProductTable(Word)
        self.unity: Polynomial = {self.words.one: 1}
        # No ball could resolve a longer number, whereas a power can be expanded numerically.
        self.written_bits = min(field.config.max_bits, field.config.max_precision)
        self.generators: dict[Hashable, Generator] = {}
        self.angles = 0
        """How many angles have a sine among the generators."""
        self.bases: dict[Scalar, tuple[Constant, int]] = {}
        """The base and exponent of each power of a sum whose factors a relation would hide."""
        self.divisors: dict[frozenset[Word], Polynomial] = {}
        """The first sum of these words that was divided by, whose sign an answer keeps."""

    @cached_property
    def packer(self) -> Packer:
        return Packer(self)

    @cached_property
    def spelling(self) -> Spelling:
        return Spelling()

    @cached_property
    def phrasing(self) -> Phrasing:
        from .phrasing import Phrasing

        return Phrasing(self)

    def interned(self, kind: Callable[..., Generator], *arguments: Any) -> Generator:
        key = (kind, *arguments)
        generator = self.generators.get(key)
        if generator is None:
            generator = kind(self, *arguments)
            generator.index = len(self.generators)
            self.generators[key] = generator
        return generator

    def generator(self, kind: Callable[..., Generator], *arguments: Any) -> Scalar:
        """The constant `kind(ring, *arguments)`; equal arguments give the same generator."""
        return self.interned(kind, *arguments).power(1)

    def numerator(self, c: Scalar) -> Polynomial:
        if isinstance(c, Constant):
            return c.numerator
        return {self.words.one: c} if c else {}

    def polynomial(self, terms: Polynomial) -> Scalar:
        """The constant with these terms, whose words are in normal form."""
        if len(terms) > 1 or (terms and self.words.one not in terms):
            return Constant(self, terms)
        return narrow(terms.get(self.words.one, 0))

    def word_value(self, word: Word) -> Scalar:
        if word.value is None:
            if word.normal:
                word.value = value = self.polynomial({word: 1})
                if isinstance(value, Constant) and any(
                    n < 0 and g.circle() for g, n in word.factors
                ):
                    # Words alone do not see that (1 - sin²)/cos² is 1.
                    word.value = self.packer.normalised(value)
            else:
                generator, exponent = next((g, e) for g, e in word.factors if g.reduces(e))
                word.value = generator.reduced(exponent) * self.word_value(word.without(generator))
        return word.value

    def evaluate(self, terms: Polynomial) -> Scalar:
        """The constant with these terms, whose words may still reduce."""
        reducible = [word for word in terms if not word.normal]
        if not reducible:
            return self.polynomial(terms)
        total = self.polynomial({word: c for word, c in terms.items() if word.normal})
        for word in reducible:
            total += self.word_value(word) * terms[word]
        return total

    def _times(self, left: Polynomial | None, right: Polynomial | None) -> Polynomial:
        if left is None or right is None:
            return left or right or self.unity
        if len(left) * len(right) > 20 * self.field.config.max_size:
            raise self.field.config.exceeded("max_size", "a constant has too many terms")
        return multiplied(left, right, self.field.tick)

    def multiply(self, a: Constant, b: Constant) -> Scalar:
        suits = _for_flint(a, b) or len(a.numerator) * len(b.numerator) >= _LONG_PRODUCT
        if suits and (product := self.packer.multiply(a, b)) is not None:
            return product
        top = self._times(a.numerator, b.numerator)
        if not a.denominator and not b.denominator:
            return self.evaluate(top)
        return self.quotient(top, self._times(a.denominator, b.denominator))

    def add(self, a: Constant, b: Constant) -> Scalar:
        if _for_flint(a, b) and (total := self.packer.add(a, b)) is not None:
            return total
        if not a.denominator and not b.denominator:
            return self.polynomial(added(a.numerator, b.numerator))
        if a.denominator and a.denominator == b.denominator:
            return self.quotient(added(a.numerator, b.numerator), a.denominator)
        left, right = a.denominator, b.denominator
        if left and right:
            left, right = quotients.cancel(self, left, right)
        top = added(self._times(a.numerator, right), self._times(b.numerator, left))
        return self.quotient(top, self._times(a.denominator, right))

    def reciprocal(self, c: Constant) -> Scalar:
        if self.bases and (known := self.bases.get(c)):
            return self.expanded_power(self.reciprocal(known[0]), known[1])
        if len(c.numerator) > 1:
            self.divisors.setdefault(frozenset(c.numerator), c.numerator)
        inverse = self.quotient(c.denominator or self.unity, c.numerator)
        if type(inverse) is Constant and any(g.circle() for g in inverse.generators()):
            return self.packer.normalised(inverse)
        return inverse

    def quotient(self, top: Polynomial, bottom: Polynomial) -> Scalar:
        self.field.tick()
        top, bottom = quotients.cancel(self, top, bottom)
        if not all(word.normal for word in (*top, *bottom)):
            return self.evaluate(top) * reciprocal(self.evaluate(bottom))
        if not top:
            return 0
        shift = quotients.common_word(self, bottom)
        if len(bottom) == 1 or shift.factors:
            inverse = shift**-1
            rest = {word * inverse: c for word, c in bottom.items()}
            return self._over(top, rest) * self.word_value(inverse)
        return self._over(top, bottom)

    def _over(self, top: Polynomial, bottom: Polynomial) -> Scalar:
        scale: Rational = ratio(1, bottom[min(bottom, key=lambda word: word.index)])
        if len(bottom) == 1:
            return self.polynomial(top) * scale
        algebraic = all(g.algebraic for word in bottom for g, _ in word.factors)
        if algebraic and (inverse := quotients.algebraic_inverse(self, bottom)):
            return self.polynomial(top) * self.polynomial(inverse)
        rationalised = algebraic or any(word.flags & COMPLEX for word in bottom)
        if rationalised and (twin := self._conjugate_by_a_root(bottom)) is not None:
            return self.polynomial(top) * twin * reciprocal(self.polynomial(bottom) * twin)
        top, bottom = ({w: c * scale for w, c in p.items()} for p in (top, bottom))
        return Constant(self, top, bottom)

    def _conjugate_by_a_root(self, p: Polynomial) -> Constant | None:
        """p with its newest square root negated, if that is plainly not zero.

        It takes square roots out of a denominator that is algebraic, and i out of any.
        """
        roots = {g for word in p for g, _ in word.factors if isinstance(g, Radical)}
        if any(g.reduces(-1) and g not in roots for word in p for g, _ in word.factors):
            # Another generator's relation could bring the square root back.
            return None
        if not 0 < len(roots) <= 3 or any(word.flags & ~COMPLEX for word in p):
            return None
        if any(word.degree(root) not in (0, HALF) for word in p for root in roots):
            return None
        newest = max(roots, key=lambda root: root.index)
        twin = Constant(self, {word: -c if word.degree(newest) else c for word, c in p.items()})
        return None if twin.ball.contains(0) else twin

    def expanded_power(self, c: Scalar, n: int) -> Scalar:
        """c^n for n ≥ 0, multiplied out."""
        if not isinstance(c, Constant):
            return narrow(fmpq(c) ** n)
        if n < 2:
            return c if n else 1
        half = self.expanded_power(c, n // 2)
        return half * half * c if n % 2 else half * half

    @property
    def pi(self) -> Scalar:
        return self.generator(Pi)

    @property
    def i(self) -> Scalar:
        return self.interned(Radical, -1, False).power(HALF)

    def applied(self, name: str, *arguments: Scalar, real: bool = True) -> Scalar:
        """The value of a pack's function, left as it is. The function's `ball` encloses it."""
        return self.generator(Applied, name, arguments, real)

    def collected(self, terms: Polynomial, flag: int) -> dict[Word, Scalar]:
        """A polynomial in the generators that have a flag, with coefficients in the others."""
        groups: dict[Word, Polynomial] = {}
        for word, q in terms.items():
            flagged = self.words.get({g: n for g, n in word.factors if g.flags & flag})
            groups.setdefault(flagged, {})[word * flagged**-1] = q
        return {word: self.evaluate(own) for word, own in groups.items()}

    def rational_multiple(self, c: Scalar, unit: Scalar) -> Rational:
        """The coefficient in c of `unit`, which is a product of generators such as π."""
        (word,) = self.numerator(unit)
        return 0 if isinstance(c, Constant) and c.denominator else self.numerator(c).get(word, 0)

    def leads_with_minus(self, c: Scalar) -> bool:
        """True for exactly one of c and -c, unless c is 0: a canonical sign that asks nothing."""
        terms = self.numerator(c)
        return bool(terms) and terms[max(terms, key=lambda word: word.index)] < 0

    def real_and_imaginary(self, c: Scalar) -> tuple[Scalar, Scalar]:
        mirror = self.conjugate(c)
        return (c + mirror) * HALF, (mirror - c) * self.i * HALF

    def expr(self, c: Scalar) -> Expr:
        return c.expr if isinstance(c, Constant) else number(c)

    exp = transcendental.exp
    log = transcendental.log
    power = transcendental.power
    integer_power = transcendental.integer_power
    conjugate = transcendental.conjugate


def _for_flint(a: Constant, b: Constant) -> bool:
    return type(a) is Packed or type(b) is Packed or bool(a.denominator or b.denominator)
