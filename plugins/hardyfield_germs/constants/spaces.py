"""FLINT's polynomial rings for a few generators, modulo their relations.

A variable is a generator, or a root of it if it occurs with fractional exponents. A relation says
what a power of one variable is in older ones, as cos² is 1 - sin². The order is lexicographic with
the newest first, so the leading terms of the relations are coprime: they are a Gröbner basis, and
the remainder by them is the normal form that words have.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from math import lcm
from typing import TYPE_CHECKING, TypeAlias

from flint import acb, fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from hardyfield.base.rationals import Rational, narrow, parts, ratio
from hardyfield.syntax.balls import precision

from .scalars import Constant, Polynomial, Word

if TYPE_CHECKING:
    from .generators import Generator
    from .ring import Constants

Roots: TypeAlias = Mapping["Generator", int]
"""For each generator, the common denominator of its exponents."""

# FLINT's division cannot be interrupted, and takes as many steps as the degree.
MOST_DEGREE = 2_000
_MOST_VARIABLES = 64


class Unsuited(Exception):
    """FLINT cannot hold this, so it stays in words."""


def roots_of(words: Iterable[Word]) -> dict[Generator, int]:
    roots: dict[Generator, int] = {}
    for word in words:
        for generator, n in word.factors:
            known = roots.get(generator, 1)
            roots[generator] = known if type(n) is int else lcm(known, parts(n)[1])
    return roots


def joined(left: Roots, right: Roots) -> dict[Generator, int]:
    return {**left, **{g: lcm(root, left.get(g, 1)) for g, root in right.items()}}


def closure(roots: Roots) -> dict[Generator, int]:
    """With the generators that their relations bring."""
    found, pending = dict(roots), list(roots)
    while pending:
        generator = pending.pop()
        more = dict.fromkeys(generator.circle(), 1)
        if not generator.free:
            more = joined(more, roots_of(_relation(generator)[1]))
        pending += [g for g in more if g not in found]
        found = joined(found, more)
    return found


def _relation(generator: Generator) -> tuple[int, Polynomial]:
    relation = generator.relation()
    if relation is None:
        raise Unsuited
    degree, value = relation
    terms = generator.ring.numerator(value)
    older = all(g.index < generator.index and n > 0 for word in terms for g, n in word.factors)
    if not older or (isinstance(value, Constant) and value.denominator):
        raise Unsuited
    return degree, terms


class Space:
    """The ring of some generators, which hold all those of their relations."""

    def __init__(self, ring: Constants, roots: Roots) -> None:
        if len(roots) > _MOST_VARIABLES or max(roots.values(), default=1) > MOST_DEGREE:
            raise Unsuited
        self.ring = ring
        self.generators = sorted(roots, key=lambda g: -g.index)
        self.roots = {g: roots[g] for g in self.generators}
        self.places = {g: place for place, g in enumerate(self.generators)}
        self.context = fmpq_mpoly_ctx.get(("v", max(1, len(roots))), "lex")
        self.variables = self.context.gens()
        self.joins: dict[Space, Space | None] = {}
        self._words: dict[tuple[int, ...], Word] = {}
        self._balls: dict[tuple[Generator, int], list[acb]] = {}
        self.relations = [self._relation(g) for g in self.generators if not g.free]
        """The place of a variable, a degree, and the polynomial of that degree which it solves."""
        flags = {g.flags for g in roots}
        self.flags = flags.pop() if len(flags) == 1 else None
        """The flags of all that is not rational here, if they are always the same."""

    def _relation(self, generator: Generator) -> tuple[int, int, fmpq_mpoly]:
        (degree, terms), root = _relation(generator), self.roots[generator]
        if any(generator.reduces(ratio(k, root)) for k in range(1, degree * root)):
            raise Unsuited
        place = self.places[generator]
        return place, degree * root, self.variables[place] ** (degree * root) - self.image(terms)

    def degrees(self, word: Word) -> tuple[int, ...]:
        row = [0] * len(self.variables)
        for generator, n in word.factors:
            row[self.places[generator]] = degree = int(n * self.roots[generator])
            if abs(degree) > MOST_DEGREE:
                raise Unsuited
        return tuple(row)

    def image(self, terms: Polynomial) -> fmpq_mpoly:
        """Of terms without a negative exponent."""
        return self.context.from_dict({self.degrees(word): c for word, c in terms.items()})

    def word(self, degrees: tuple[int, ...]) -> Word:
        word = self._words.get(degrees)
        if word is None:
            exponents: dict[Generator, Rational] = {
                g: int(d) if root == 1 else fmpq(d, root)
                for (g, root), d in zip(self.roots.items(), degrees, strict=False)
                if d
            }
            word = self._words[degrees] = self.ring.words.get(exponents)
        return word

    def terms(self, p: fmpq_mpoly) -> Polynomial:
        return dict(zip(map(self.word, p.monoms()), map(narrow, p.coeffs()), strict=True))

    def used(self, p: fmpq_mpoly) -> list[Generator]:
        return [g for g, _ in self._degrees_in(p)]

    def enclosure(self, p: fmpq_mpoly, bits: int) -> acb:
        """The value of a polynomial in generators that are fixed numbers."""
        with precision(bits):
            powers = [self._ball_powers(g, int(d), bits) for g, d in self._degrees_in(p)]
            places = [self.places[g] for g, _ in self._degrees_in(p)]
            total = acb(0)
            for degrees, q in p.terms():
                term = acb(q)
                for place, row in zip(places, powers, strict=True):
                    term *= row[degrees[place]]
                total += term
            return total

    def _degrees_in(self, p: fmpq_mpoly) -> list[tuple[Generator, int]]:
        return [(g, d) for g, d in zip(self.generators, p.degrees(), strict=False) if d > 0]

    def _ball_powers(self, generator: Generator, degree: int, bits: int) -> list[acb]:
        row = self._balls.get((generator, bits))
        if row is None:
            word = self.ring.words.get({generator: ratio(1, self.roots[generator])})
            ball = self.ring.field.ball(self.ring.spelling.word(word), bits)
            row = self._balls[generator, bits] = [acb(1), ball]
        while len(row) <= degree:
            row.append(row[-1] * row[1])
        return row

    def reduced(self, p: fmpq_mpoly) -> fmpq_mpoly:
        if self.relations:
            degrees = p.degrees()
            for place, degree, relation in self.relations:
                if degrees[place] >= degree:
                    p %= relation
                    degrees = p.degrees()
        return p

    def moved(self, p: fmpq_mpoly, home: Space) -> fmpq_mpoly:
        """A polynomial of a smaller space, in this one."""
        if home is self:
            return p
        strides = [self.roots[g] // root for g, root in home.roots.items()]
        if max(strides, default=1) > 1:
            p = p.inflate(strides)
        if home.generators == self.generators:
            return p
        mapping: dict[str | int, str | int]
        mapping = {place: self.places[g] for g, place in home.places.items()}
        return p.project_to_context(self.context, mapping=mapping)

    def norm(self, p: fmpq_mpoly) -> tuple[fmpq_mpoly, fmpq_mpoly] | None:
        """m and m·p, which is not zero, and is free of the variables that have a relation."""
        cofactor = self.context.constant(1)
        for place, degree, _ in self.relations:
            if p.degrees()[place] > 0:
                if degree != 2 or len(p) > 100:
                    return None
                twin = p.subs({place: 0}) * 2 - p
                cofactor, p = self.reduced(cofactor * twin), self.reduced(p * twin)
        return (cofactor, p) if p else None
