"""Sparse polynomials whose exponents are rational, and may be huge.

FLINT takes over products, gcds and factors whenever the exponents map to small degrees.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from math import gcd, lcm
from typing import TYPE_CHECKING, TypeAlias

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

if TYPE_CHECKING:
    from .generators import Generator

_ZERO = fmpq(0)


class Monomial:
    """A product of rational powers of generators."""

    __slots__ = ("_hash", "key", "powers")

    def __init__(self, powers: Mapping[Generator, fmpq]) -> None:
        self.powers = {g: q for g, q in powers.items() if q}
        # Hashing an fmpq is slow.
        self.key = tuple(sorted([(g.index, int(q.p), int(q.q)) for g, q in self.powers.items()]))
        self._hash = hash(self.key)

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Monomial) and self.key == other.key

    def __getitem__(self, generator: Generator) -> fmpq:
        return self.powers.get(generator, _ZERO)

    def __mul__(self, other: Monomial) -> Monomial:
        if not self.key or not other.key:
            return self if self.key else other
        powers = dict(self.powers)
        for g, q in other.powers.items():
            powers[g] = powers[g] + q if g in powers else q
        return Monomial(powers)

    def __pow__(self, exponent: int | fmpq) -> Monomial:
        return Monomial({g: q * exponent for g, q in self.powers.items()})

    def __truediv__(self, other: Monomial) -> Monomial:
        return self * other**-1 if other.key else self

    def part(self, wanted: Callable[[Generator], object]) -> Monomial:
        return Monomial({g: q for g, q in self.powers.items() if wanted(g)})


Polynomial: TypeAlias = dict[Monomial, fmpq]

ONE = Monomial({})


def monomial(generator: Generator, exponent: int | fmpq = 1) -> Monomial:
    return Monomial({generator: fmpq(exponent)})


def constant(c: int | fmpq) -> Polynomial:
    return {ONE: fmpq(c)} if c else {}


def collect(terms: Iterable[tuple[Monomial, fmpq]]) -> Polynomial:
    total: Polynomial = {}
    for m, c in terms:
        known = total.get(m)
        total[m] = c if known is None else known + c
    return {m: c for m, c in total.items() if c}


def added(*summands: Polynomial) -> Polynomial:
    return collect(term for p in summands for term in p.items())


def scaled(p: Polynomial, c: int | fmpq) -> Polynomial:
    return {m: a * c for m, a in p.items()} if c else {}


def shifted(p: Polynomial, shift: Monomial) -> Polynomial:
    return {m * shift: c for m, c in p.items()} if shift.key else p


def generators_of(monomials: Iterable[Monomial]) -> list[Generator]:
    """Oldest first."""
    return sorted({g for m in monomials for g in m.powers}, key=lambda g: g.index)


def common_monomial(p: Polynomial) -> Monomial:
    """The divisor that leaves each generator's least exponent at zero."""
    return Monomial({g: min([m[g] for m in p]) for g in generators_of(p)})


def content(p: Polynomial) -> fmpq:
    """The divisor that leaves coprime whole coefficients, with a canonical sign."""
    if len(p) == 1:
        return next(iter(p.values()))
    size = fmpq(gcd(*[int(c.p) for c in p.values()]), lcm(*[int(c.q) for c in p.values()]))
    return size if p[max(p, key=lambda m: m.key)] > 0 else -size


def height(p: Polynomial) -> int:
    return max([int(c.height_bits()) for c in p.values()], default=0)


def key_of(p: Polynomial) -> Hashable:
    return frozenset([(m, int(c.p), int(c.q)) for m, c in p.items()])


def ramification(generator: Generator, monomials: Iterable[Monomial]) -> int:
    """The least n such that these monomials hold only whole powers of generator^(1/n)."""
    return lcm(*[int(m[generator].q) for m in monomials])


class Embedding:
    """Takes polynomials, each divided by its common monomial, into one ring of FLINT's."""

    def __init__(self, polynomials: Sequence[Polynomial]) -> None:
        self.shifts = [common_monomial(p) for p in polynomials]
        self._parts = [shifted(p, s**-1) for p, s in zip(polynomials, self.shifts, strict=True)]
        monomials = [m for p in self._parts for m in p]
        self._steps = {g: ramification(g, monomials) for g in generators_of(monomials)}
        self.variables = len(self._steps)
        self._degree = max(
            [int(q * self._steps[g]) for m in monomials for g, q in m.powers.items()], default=0
        )

    def fits(self, degree: int) -> bool:
        """FLINT's gcd aborts or errs on huge degrees, and cannot be interrupted on large ones."""
        return self._degree <= degree and self.variables <= 24

    def images(self) -> list[fmpq_mpoly]:
        context = fmpq_mpoly_ctx.get(("v", max(self.variables, 1)))
        return [context.from_dict({self._degrees(m): c for m, c in p.items()}) for p in self._parts]

    def _degrees(self, m: Monomial) -> tuple[int, ...]:
        return tuple([int(m[g] * n) for g, n in self._steps.items()]) or (0,)

    def preimage(self, image: fmpq_mpoly, shift: Monomial = ONE) -> Polynomial:
        steps = self._steps.items()
        terms = {}
        for degrees, c in image.terms():
            powers = {g: fmpq(d, n) for (g, n), d in zip(steps, degrees, strict=False) if d}
            terms[Monomial(powers) * shift] = c
        return terms


def cancelled(top: Polynomial, bottom: Polynomial) -> tuple[Polynomial, Polynomial]:
    """A quotient without its common factor, where that is quick to find."""
    if len(top) < 2 or len(bottom) < 2 or len(top) + len(bottom) > 2_000:
        return top, bottom
    embedding = Embedding([top, bottom])
    if not embedding.fits(500) or max(height(top), height(bottom)) > 20_000:
        return top, bottom
    p, q = embedding.images()
    common = p.gcd(q)
    if common.is_constant():
        return top, bottom
    above, below = embedding.shifts
    return embedding.preimage(p / common, above), embedding.preimage(q / common, below)


def factors(p: Polynomial) -> tuple[fmpq, list[tuple[Polynomial, int]]]:
    """A rational and powers of polynomials, irreducible where that is quick, with product `p`.

    `p` has several terms and no common monomial.
    """
    if len(p) <= 200 and height(p) <= 4_000 and (embedding := Embedding([p])).fits(64):
        scale, found = embedding.images()[0].factor()
        return scale, [(embedding.preimage(f), int(n)) for f, n in found]
    return fmpq(1), [(p, 1)]
