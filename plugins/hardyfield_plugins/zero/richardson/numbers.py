"""Exact arithmetic on quotients of polynomials, reduced by the equations of bound generators."""

from __future__ import annotations

from collections.abc import Sequence
from math import comb, prod
from typing import TypeVar

from flint import fmpq, fmpq_mat

from hardyfield.plugin import Field

from . import polynomials as poly
from .generators import Bound, Generator, Radical, weight
from .polynomials import ONE, Embedding, Monomial, Polynomial

G = TypeVar("G", bound=Generator)

# From this many pairs of terms on, FLINT's product repays the conversion.
_FLINT_PAIRS = 400
_MOST_DIMENSION = 16


class Inconclusive(Exception):
    """A question could not be settled at this precision."""


class Exhausted(Exception):
    """The polynomials have outgrown the budget."""


class Ring:
    """The generators of one tower, and the budget for computing with them.

    A power with more than `most_terms` terms is not multiplied out.
    """

    def __init__(self, field: Field, most_terms: int) -> None:
        self.field = field
        self._most_terms = most_terms
        self._count = 0
        self._allowance = 2 * field.config.max_size
        self._values: dict[Monomial, Polynomial] = {}

    def adjoin(self, generator: G) -> G:
        generator.index = self._count = self._count + 1
        return generator

    def spend(self, terms: int) -> None:
        self.field.tick()
        self._allowance -= terms
        if self._allowance < 0:
            raise Exhausted

    def rational(self, c: int | fmpq) -> Number:
        return Number(self, poly.constant(c))

    def number(self, m: Monomial) -> Number:
        below = Monomial({g: -q for g, q in m.powers.items() if q < 0 and not g.invertible})
        top = self.reduced({m * below: fmpq(1)})
        return self.quotient(top, self.reduced({below: fmpq(1)}))

    def total(self, summands: list[Number]) -> Number:
        whole = Number(self, poly.added(*[x.top for x in summands if x.is_polynomial]))
        return sum([x for x in summands if not x.is_polynomial], whole)

    def product(self, factors: Sequence[tuple[Number, int]]) -> Number:
        """Of natural powers, each of which `expands`."""
        result = self.rational(1)
        for x, n in factors:
            result *= x if n == 1 else self.quotient(self.power(x.top, n), self.power(x.bottom, n))
        result.factors = factors
        return result

    def over_common_bottom(self, numbers: Sequence[Number]) -> list[Polynomial]:
        """The numbers, each times the product of the distinct denominators."""
        tops = [x.top for x in numbers]
        for bottom in {poly.key_of(x.bottom): x.bottom for x in numbers}.values():
            tops = [
                p if x.bottom == bottom else self.multiply(p, bottom)
                for p, x in zip(tops, numbers, strict=True)
            ]
        return tops

    def multiply(self, a: Polynomial, b: Polynomial) -> Polynomial:
        if len(a) < len(b):
            a, b = b, a
        if len(b) == 1 and ONE in b:
            return a if b[ONE] == 1 else poly.scaled(a, b[ONE])
        pairs = len(a) * len(b)
        if pairs < _FLINT_PAIRS or len(b) < 4:
            self.spend(pairs)
            terms = poly.collect((m * n, c * d) for m, c in a.items() for n, d in b.items())
            return self.reduced(terms)
        embedding = Embedding([a, b])
        width = 1 + embedding.variables // 8
        self.spend(pairs * (width + (poly.height(a) + poly.height(b)) // 2_000) // 20)
        left, right = embedding.images()
        product = left * right
        self.spend(len(product) * width)
        return self.reduced(embedding.preimage(product, embedding.shifts[0] * embedding.shifts[1]))

    def power(self, p: Polynomial, n: int) -> Polynomial:
        if n < 2:
            return p if n else poly.constant(1)
        half = self.power(p, n // 2)
        square = self.multiply(half, half)
        return self.multiply(square, p) if n % 2 else square

    def expands(self, p: Polynomial, n: int, slack: int = 1) -> bool:
        """Whether p^n is short enough to be multiplied out."""
        if n < 2 or not p or (len(p) == 1 and p.get(ONE) in (1, -1)):
            return True
        bits, most_bits = n * weight(p), slack * self.field.config.max_bits
        if bits > 2 * most_bits:
            return False
        used = poly.generators_of(p)
        terms = comb(n + len(p) - 1, min(n, len(p) - 1, 16))  # if capped, it is too large anyway
        if all(g.algebraic for g in used):
            terms = min(terms, prod(degrees(p).values()))
        return n == 2 or (terms <= slack * self._most_terms and terms * bits <= 30 * most_bits)

    def reduced(self, p: Polynomial, slack: int = 1) -> Polynomial:
        """The normal form: powers of bound generators are below their degree, or else huge."""
        terms: list[tuple[Monomial, fmpq]] = []
        for m, c in p.items():
            for g, q in m.powers.items():
                if isinstance(g, Bound) and not 0 < q < g.degree:
                    value = self._values.get(m) if slack == 1 else None
                    terms += poly.scaled(value or self._value(m, slack), c).items()
                    break
            else:
                terms.append((m, c))
        self.spend(len(terms) - len(p))
        return poly.collect(terms)

    def _value(self, m: Monomial, slack: int) -> Polynomial:
        value = {m: fmpq(1)}
        for g in reversed(poly.generators_of([m])):
            if not isinstance(g, Bound) or not (whole := int((m[g] / g.degree).floor())):
                continue
            if not isinstance(g, Radical):
                whole = 1
            if not self.expands(g.base, abs(whole), slack):
                continue
            rest = m / poly.monomial(g, whole * g.degree)
            if g.invertible:
                base = g.base[ONE]
                factor = base ** (whole % 2 if base == -1 else whole)
                value = poly.scaled(self.reduced({rest: fmpq(1)}, slack), factor)
            else:
                value = self.reduced(poly.shifted(self.power(g.base, whole), rest), slack)
            break
        if slack == 1:
            self._values[m] = value
        return value

    def quotient(self, top: Polynomial, bottom: Polynomial) -> Number:
        """top/bottom, for a `bottom` that is known not to be zero."""
        if not top or (len(bottom) == 1 and ONE in bottom):
            return Number(self, poly.scaled(top, 1 / bottom[ONE]) if top else top)
        top, bottom = poly.cancelled(top, bottom)
        above, below = poly.common_monomial(top), poly.common_monomial(bottom)
        shift = Monomial(
            {g: -q if g.invertible else -min(q, above[g]) for g, q in below.powers.items()}
        )
        top, bottom = (self.reduced(poly.shifted(p, shift)) for p in (top, bottom))
        top, bottom = self._rationalised(top, bottom)
        scale = 1 / poly.content(bottom)
        return Number(self, poly.scaled(top, scale), poly.scaled(bottom, scale))

    def _rationalised(self, top: Polynomial, bottom: Polynomial) -> tuple[Polynomial, Polynomial]:
        """Clears a denominator of a few roots of integers, by linear algebra in their span."""
        if not all(
            g.algebraic and g.invertible and 0 < q < 1 for m in bottom for g, q in m.powers.items()
        ):
            return top, bottom
        span = [ONE]
        for m in span:
            for n in bottom:
                product = Monomial({g: q - q.floor() for g, q in (m * n).powers.items()})
                if product not in span:
                    span.append(product)
                if len(span) > _MOST_DIMENSION or len(span) * poly.height(bottom) > 100_000:
                    return top, bottom
        columns = [self.multiply(bottom, {m: fmpq(1)}) for m in span]
        matrix = fmpq_mat([[column.get(m, 0) for column in columns] for m in span])
        try:
            inverse = matrix.solve(fmpq_mat([[int(m == ONE)] for m in span])).entries()
        except ZeroDivisionError:  # the roots are dependent, and a conjugate is zero
            return top, bottom
        return self.multiply(top, poly.collect(zip(span, inverse, strict=True))), poly.constant(1)


def degrees(p: Polynomial) -> dict[Bound, int]:
    """For each bound generator under `p`, a bound on the degree that it adds to their field."""
    used = {g for g in poly.generators_of(p) if isinstance(g, Bound)}
    used |= {h for g in used for h in g.support if isinstance(h, Bound)}
    monomials = [*p, *[m for g in used for m in g.base]]
    return {g: g.degree * poly.ramification(g, monomials) for g in used}


class Number:
    """A quotient in normal form, whose denominator is known not to be zero."""

    __slots__ = ("bottom", "factors", "is_polynomial", "ring", "top")

    def __init__(self, ring: Ring, top: Polynomial, bottom: Polynomial | None = None) -> None:
        self.ring = ring
        self.top = top
        self.bottom = bottom or poly.constant(1)
        self.is_polynomial = len(self.bottom) == 1 and ONE in self.bottom
        self.factors: Sequence[tuple[Number, int]] = ()
        """The powers whose product it is, if it arose so. Its logarithm is found from them."""

    @property
    def rational(self) -> fmpq | None:
        """Its value, if it is rational by its form."""
        if not self.is_polynomial or len(self.top) > 1:
            return None
        return self.top.get(ONE) if self.top else fmpq(0)

    def __neg__(self) -> Number:
        return self * -1

    def __add__(self, other: Number | int | fmpq) -> Number:
        ring = self.ring
        if not isinstance(other, Number):
            other = ring.rational(other)
        if not self.top or not other.top:
            return self if self.top else other
        if self.bottom == other.bottom:
            return ring.quotient(poly.added(self.top, other.top), self.bottom)
        own, others = poly.cancelled(self.bottom, other.bottom)
        top = poly.added(ring.multiply(self.top, others), ring.multiply(other.top, own))
        return ring.quotient(top, ring.multiply(self.bottom, others))

    def __sub__(self, other: Number | int | fmpq) -> Number:
        return self + -other

    def __mul__(self, other: Number | int | fmpq) -> Number:
        ring = self.ring
        if not isinstance(other, Number):
            return Number(ring, poly.scaled(self.top, other), self.bottom if other else None)
        if self.rational == 1:
            return Number(ring, other.top, other.bottom)
        top = ring.multiply(self.top, other.top)
        if self.is_polynomial and other.is_polynomial:
            return Number(ring, top)
        return ring.quotient(top, ring.multiply(self.bottom, other.bottom))

    def reciprocal(self) -> Number:
        """Only for a number that is known not to be zero."""
        inverse = self.ring.quotient(self.bottom, self.top)
        inverse.factors = [(self, -1)]
        return inverse
