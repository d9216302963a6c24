"""Polynomials whose coefficients are germs, handed to FLINT.

Every atom and generator is taken as an indeterminate. An identity found this way is true of the
germs, but a relation such as sqrt(2)² = 2 is not seen: a factor may split further, and what looks
non-zero may vanish.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import gcd, lcm
from typing import TYPE_CHECKING, TypeAlias

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from hardyfield.base.rationals import Rational, height, narrow, parts, ratio

from ..constants.generators import Generator
from ..constants.scalars import Constant, Scalar
from ..germs.atoms import Atom
from ..germs.germ import Value, term, terms_of, total

if TYPE_CHECKING:
    from ..germs.field import Field

Coefficients: TypeAlias = Sequence[Value]
"""A polynomial in one unknown, from degree 0 up."""

# A base, and the exponent that makes it an indeterminate: x and x^π are two.
_Variable: TypeAlias = tuple[Atom | Generator | Constant, Scalar]
_Powers: TypeAlias = dict[_Variable, Rational]

# FLINT cannot be interrupted.
_MOST_DEGREE = 200
_MOST_FACTORED = 4_000
_MOST_DENOMINATORS = 8


def formal_factors(field: Field, p: Coefficients) -> list[tuple[Coefficients, int]]:
    """Factors of positive degree and their exponents. `p` must not be zero."""
    if sum(len(terms_of(field, c)) for c in p) > _MOST_FACTORED:
        return [(p, 1)]
    embedding = Embedding(field, [p])
    (image,) = embedding.images
    heights = [height(q) for c in image for q in c.coeffs()]
    if len(heights) > _MOST_FACTORED or max(heights) * len(p) > field.config.max_precision:
        return [(p, 1)]
    factors = embedding.joined(image).factor()[1]
    if len(factors) == 1 and factors[0][1] == 1:
        return [(p, 1)]
    return [(embedding.preimage(f), int(n)) for f, n in factors if f.degrees()[0]]


class Embedding:
    """Takes polynomials, each up to a non-zero factor, into one ring. The unknown comes first."""

    def __init__(self, field: Field, polynomials: Sequence[Coefficients]) -> None:
        self.field = field
        tables = [[self._terms(c) for c in self._cleared(p)] for p in polynomials]
        everything = [powers for table in tables for row in table for powers, _ in row]
        for variable in list({v: None for powers in everything for v in powers}):
            _make_whole(variable, everything)
        self.variables = list({v: None for powers in everything for v in powers})
        self.context = fmpq_mpoly_ctx.get(("v", len(self.variables) + 1))
        self.images = [self._image(table) for table in tables]

    def _cleared(self, p: Coefficients) -> Coefficients:
        for _ in range(_MOST_DENOMINATORS):
            constants = (c for value in p for c in terms_of(self.field, value).values())
            below = next(
                (d for c in constants if isinstance(c, Constant) if (d := c.denominator)), None
            )
            if below is None:
                break
            p = [value * self.field.constants.polynomial(below) for value in p]
        return p

    def _terms(self, value: Value) -> list[tuple[_Powers, Rational]]:
        ring = self.field.constants
        found = []
        for monomial, c in terms_of(self.field, value).items():
            self.field.tick()
            powers: _Powers = {}
            for atom, n in monomial.factors:
                if isinstance(n, Constant) and n.denominator:
                    powers[atom, n] = 1
                else:
                    powers |= {(atom, ring.word_value(w)): q for w, q in ring.numerator(n).items()}
            if isinstance(c, Constant) and c.denominator:
                powers[Constant(ring, ring.unity, c.denominator), 1] = 1
            for word, q in ring.numerator(c).items():
                found.append((powers | {(g, 1): n for g, n in word.factors}, q))
        return found

    def _image(self, table: list[list[tuple[_Powers, Rational]]]) -> list[fmpq_mpoly]:
        lows = {v: min(p.get(v, 0) for row in table for p, _ in row) for v in self.variables}
        return [
            self.context.from_dict(
                {(0, *[int(p.get(v, 0) - low) for v, low in lows.items()]): fmpq(q) for p, q in row}
            )
            for row in table
        ]

    def joined(self, coefficients: list[fmpq_mpoly]) -> fmpq_mpoly:
        result = coefficients[-1]
        for c in reversed(coefficients[:-1]):
            result = result * self.context.gen(0) + c
        return result

    def vanishes(self, image: fmpq_mpoly) -> bool:
        """Whether the normal form of constants, which knows that sqrt(2)² is 2, leaves nothing."""
        if not any(isinstance(base, Generator) and base.reduces(-1) for base, _ in self.variables):
            return image.is_zero()
        return not any(self.preimage(image))

    def preimage(self, image: fmpq_mpoly) -> Coefficients:
        field = self.field
        rows: list[list[Value]] = [[] for _ in range(image.degrees()[0] + 1)]
        for degrees, q in image.terms():
            field.tick()
            c: Scalar = narrow(q)
            exponents: dict[Atom, Scalar] = {}
            for (base, unit), degree in zip(self.variables, map(int, degrees[1:]), strict=True):
                if isinstance(base, Atom):
                    exponents[base] = exponents.get(base, 0) + unit * degree
                elif isinstance(base, Constant):
                    c *= field.constants.expanded_power(base, degree)
                else:
                    assert not isinstance(unit, Constant)
                    c *= base.power(unit * degree)
            rows[degrees[0]].append(term(field, field.monomials.get(exponents), c))
        return [total(field, row) for row in rows]


def _make_whole(variable: _Variable, everything: list[_Powers]) -> None:
    """Replace a variable by one with small whole exponents, or else by one for each exponent."""
    base, unit = variable
    users = [powers for powers in everything if variable in powers]
    numerators, denominators = zip(*[parts(powers[variable]) for powers in users], strict=True)
    largest = max(max(powers[variable], -powers[variable]) for powers in users)
    steps = ratio(1, lcm(*denominators)), ratio(gcd(*numerators), lcm(*denominators))
    step = next((step for step in steps if largest <= step * _MOST_DEGREE), None)
    for powers in users:
        n = powers.pop(variable)
        powers[base, unit * (step or n)] = ratio(n, step or n)
