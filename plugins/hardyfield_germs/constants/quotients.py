"""Polynomials in generators, handed to FLINT for gcds, factors and algebraic inverses."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import gcd, lcm
from typing import TYPE_CHECKING

from flint import fmpq, fmpq_mat, fmpq_mpoly, fmpq_mpoly_ctx

from hardyfield.base.rationals import Rational, narrow, parts, ratio

from .scalars import Constant, Polynomial, Word

if TYPE_CHECKING:
    from .generators import Generator
    from .ring import Constants

# FLINT's gcd aborts or errs on huge degrees, and cannot be interrupted on large ones.
_MOST_DEGREE = 2_000
_MOST_TERMS = 2_000
_MOST_DIMENSION = 64


def common_word(ring: Constants, polynomial: Polynomial) -> Word:
    """The word that leaves each generator's least exponent at zero."""
    exponents = [dict(word.factors) for word in polynomial]
    generators = {generator for powers in exponents for generator in powers}
    return ring.words.get({g: min(powers.get(g, 0) for powers in exponents) for g in generators})


def content(polynomial: Polynomial) -> Rational:
    """The positive rational that leaves whole coefficients without a common factor."""
    return gcd_of(polynomial.values())


def gcd_of(rationals: Iterable[Rational]) -> Rational:
    numerators, denominators = zip(*map(parts, rationals), strict=True)
    return ratio(gcd(*numerators), lcm(*denominators))


class _Embedding:
    """Takes polynomials, each divided by its common word, into one ring of FLINT's."""

    def __init__(self, ring: Constants, polynomials: Sequence[Polynomial]) -> None:
        self.ring = ring
        self.shifts = [common_word(ring, p) for p in polynomials]
        self.rows = [
            [(dict((word * shift**-1).factors), c) for word, c in p.items()]
            for p, shift in zip(polynomials, self.shifts, strict=True)
        ]
        used: dict[Generator, dict[Word, Rational]] = {}
        for p, rows in zip(polynomials, self.rows, strict=True):
            for word, (powers, _) in zip(p, rows, strict=True):
                for generator, exponent in powers.items():
                    used.setdefault(generator, {})[word] = exponent
        self.steps = {g: _step(used[g]) for g in sorted(used, key=lambda g: g.index)}
        self.fits = bool(used) and sum(map(len, polynomials)) <= _MOST_TERMS
        self.fits &= all(max(used[g].values()) <= _MOST_DEGREE * s for g, s in self.steps.items())

    def images(self) -> list[fmpq_mpoly]:
        context = fmpq_mpoly_ctx.get(("v", len(self.steps)))
        return [
            context.from_dict({self._degrees(powers): fmpq(c) for powers, c in rows})
            for rows in self.rows
        ]

    def _degrees(self, powers: dict[Generator, Rational]) -> tuple[int, ...]:
        return tuple([int(ratio(powers.get(g, 0), step)) for g, step in self.steps.items()])

    def preimage(self, image: fmpq_mpoly, shift: Word) -> Polynomial:
        steps = self.steps.items()
        return {
            self.ring.words.get({g: int(d) * s for (g, s), d in zip(steps, degrees, strict=True)})
            * shift: narrow(c)
            for degrees, c in image.terms()
        }


def _step(exponents: Polynomial) -> Rational:
    step = content(exponents)
    return step if max(exponents.values()) > 64 else ratio(1, parts(step)[1])


def cancel(ring: Constants, top: Polynomial, bottom: Polynomial) -> tuple[Polynomial, Polynomial]:
    """The quotient without its common factor, where that can be found quickly."""
    if len(top) < 2:
        return top, bottom
    embedding = _Embedding(ring, [top, bottom])
    if not embedding.fits:
        return top, bottom
    p, q = embedding.images()
    common = p.gcd(q)
    if common.is_constant():
        return top, bottom
    above, below = embedding.shifts
    return embedding.preimage(p / common, above), embedding.preimage(q / common, below)


def factor(ring: Constants, p: Polynomial) -> tuple[Rational, Word, list[tuple[Polynomial, int]]]:
    """A rational, a word, and powers of simpler polynomials, whose product is `p`."""
    embedding = _Embedding(ring, [p])
    (shift,) = embedding.shifts
    if len(p) == 1:
        return p[shift], shift, []
    if not embedding.fits or len(p) > 200:
        return 1, shift, [({word * shift**-1: c for word, c in p.items()}, 1)]
    (image,) = embedding.images()
    # t^1001 + 1 has factors, but they are long and help nobody.
    scale, factors = image.factor() if image.total_degree() <= 64 else image.factor_squarefree()
    if sum(len(f) for f, _ in factors) > 2 * len(p) + 8:
        scale, factors = image.factor_squarefree()
    one = ring.words.one
    return narrow(scale), shift, [(embedding.preimage(f, one), int(n)) for f, n in factors]


def algebraic_inverse(ring: Constants, p: Polynomial) -> Polynomial | None:
    """1/p as a polynomial, by linear algebra in the span of the words that p generates."""
    element = Constant(ring, p)
    words, columns = [ring.words.one], []
    for word in words:
        product = element * ring.word_value(word)
        if isinstance(product, Constant) and product.denominator:
            return None
        columns.append(ring.numerator(product))
        words += [new for new in columns[-1] if new not in words]
        if len(words) > _MOST_DIMENSION:
            return None
    matrix = fmpq_mat([[column.get(word, 0) for column in columns] for word in words])
    try:
        solution = matrix.solve(fmpq_mat([[int(not word.factors)] for word in words]))
    except ZeroDivisionError:
        return None
    return {word: narrow(c) for word, c in zip(words, solution.entries(), strict=True) if c}
