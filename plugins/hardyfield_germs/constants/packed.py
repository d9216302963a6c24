"""Long constants and quotients, kept in FLINT from one operation to the next.

A packed constant is a polynomial over a product of powers of irreducible factors. The factors of a
sum or product are those of its operands, so no gcd is needed: a trial division cancels each one.
Where a factor holds a cosine or a square root, the division is by its norm, and so finds the common
factors that the relations hide. Its words are made only if somebody reads them.
"""

from __future__ import annotations

from functools import reduce
from math import comb
from operator import or_
from typing import TYPE_CHECKING, TypeAlias

from flint import fmpq, fmpq_mpoly
from flint.utils.flint_exceptions import DomainError

from hardyfield.base.rationals import Rational, narrow, parts, ratio

from . import quotients
from .scalars import COMPLEX, Constant, Polynomial, Scalar, Word
from .spaces import MOST_DEGREE, Space

if TYPE_CHECKING:
    from .generators import Generator

# So short a constant may be zero by a law of exp and log, which the region knows.
_FEW_TERMS = 6
_SHORT_QUOTIENT = 5_000


class Factor:
    """A polynomial that is not zero, in denominators. `Packer.factor` interns it."""

    def __init__(self, space: Space, p: fmpq_mpoly) -> None:
        self.space, self.p = space, p
        self.word = space.word(p.monoms()[0]) if len(p) == 1 else None
        self._powers: dict[tuple[Space, int], fmpq_mpoly] = {}
        self._norms: dict[Space, tuple[fmpq_mpoly, fmpq_mpoly] | None] = {}

    def power(self, space: Space, n: int) -> fmpq_mpoly:
        if (space, n) not in self._powers:
            if n == 1:
                found = space.reduced(space.moved(self.p, self.space))
            else:
                found = times(space, self.power(space, n // 2), self.power(space, n - n // 2))
            self._powers[space, n] = found
        return self._powers[space, n]

    def dividing(self, space: Space, p: fmpq_mpoly) -> fmpq_mpoly | None:
        """p over this factor, if that is a polynomial."""
        own = self.power(space, 1)
        if space not in self._norms:
            self._norms[space] = space.norm(own)
        cofactor, norm = self._norms[space] or (None, own)
        if cofactor is not None and norm is not own:
            p = space.reduced(p * cofactor)
        try:
            return p / norm if len(norm) == 1 or _may_divide(norm, p) else None
        except DomainError:
            return None


def _may_divide(divisor: fmpq_mpoly, p: fmpq_mpoly) -> bool:
    """A division that fails can fill the memory first. If it might, it is tried along a line."""
    places = [place for place, degree in enumerate(divisor.degrees()) if degree > 0]
    degree = max(0, int(p.total_degree()))
    if comb(degree + len(places), degree) <= _SHORT_QUOTIENT + 20 * len(p):
        return True
    if not places or degree > 5 * MOST_DEGREE:
        return False
    others: dict[str | int, int]
    others = {place: place + 2 for place in range(p.context().nvars()) if place != places[0]}
    line = divisor.subs(others)
    return not line.is_constant() and not p.subs(others) % line


Below: TypeAlias = dict[Factor, int]


def allow(space: Space, work: int) -> None:
    """FLINT cannot be interrupted, so a product of so many pairs of terms is checked first."""
    if work > 64:
        field = space.ring.field
        field.tick()
        if work > 20 * field.config.max_size:
            raise field.config.exceeded("max_size", "a constant has too many terms")


def times(space: Space, p: fmpq_mpoly, q: fmpq_mpoly) -> fmpq_mpoly:
    allow(space, len(p) * len(q))
    return space.reduced(p * q) if space.relations else p * q


class Packed(Constant):
    """`top` over the product of `below`. What a `Constant` holds is worked out on first use."""

    __slots__ = ("_away", "below", "space", "top")

    _away: tuple[Space, fmpq_mpoly] | None

    def __init__(self, space: Space, top: fmpq_mpoly, below: Below) -> None:
        self.ring, self.space, self.top, self.below = space.ring, space, top, below
        self._away = None

    if not TYPE_CHECKING:

        def __getattr__(self, name):
            if name == "flags":
                self.flags = self._flags()
            elif name in ("numerator", "denominator"):
                self.numerator, self.denominator = self._in_words()
            elif name in ("_hash", "_ball", "_expr"):
                setattr(self, name, None)
            return object.__getattribute__(self, name)

    def _flags(self) -> int:
        if self.space.flags is not None:
            return self.space.flags
        flags = _flags_of(self.space.used(self.top))
        for factor in self.below:
            flags |= _flags_of(factor.space.used(factor.p))
        # Conjugate factors make a real denominator.
        return _flags_of(self.generators()) if flags & COMPLEX and self.below else flags

    def generators(self) -> list[Generator]:
        return super().generators() if self.below else self.space.used(self.top)

    def size(self) -> int:
        return len(self.top)

    def _in_words(self) -> tuple[Polynomial, Polynomial | None]:
        space, ring = self.space, self.ring
        top = space.terms(self.top)
        if not self.below:
            return top, None
        sums = {f: n for f, n in self.below.items() if f.word is None}
        bottom = space.terms(_product(space, sums))
        common = quotients.common_word(ring, bottom).factors
        shift = ring.words.get({g: -n for g, n in common if not g.reduces(-n)})
        scale = ratio(1, bottom[min(bottom, key=lambda word: (word * shift).index)])
        bottom = _scaled(bottom, shift, scale)
        if sums and not shift.factors:
            ring.packer.factorisations.setdefault(key_of(bottom), (scale, sums))
        for factor, n in self.below.items():
            shift *= factor.word**-n if factor.word else ring.words.one
        return _scaled(top, shift, scale), None if bottom == ring.unity else bottom

    def differs_from_zero(self, generically: bool = False) -> bool:
        """Whether balls show that, without any words being made.

        If `generically`, it is enough that some power of the parametric generators has a
        coefficient that is not zero.
        """
        space, top = self.space, self.top
        moving = [place for g, place in space.places.items() if g.flags & ~COMPLEX]
        if moving and (not generically or any(g.implicit for g in space.generators)):
            return False
        if len(moving) == len(space.generators):
            return len(top) > _FEW_TERMS
        if moving:
            if len(top) <= _FEW_TERMS:
                return False
            top = top.subs({place: 2 * place + 3 for place in moving})
        return any(not space.enclosure(top, bits).contains(0) for bits in (128, 1024))

    def within(self, space: Space) -> fmpq_mpoly:
        """`top`, in a space that holds its own."""
        if space is self.space:
            return self.top
        if self._away is None or self._away[0] is not space:
            self._away = space, space.moved(self.top, self.space)
        return self._away[1]

    def __neg__(self) -> Constant:
        return Packed(self.space, -self.top, self.below)

    def __add__(self, other: Scalar) -> Scalar:
        if isinstance(other, Constant):
            return self.ring.add(self, other)
        if not isinstance(other, int | fmpq):
            return NotImplemented
        if not other:
            return self
        shift = _product(self.space, self.below) * other if self.below else other
        return made(self.space, self.top + shift, self.below)

    __radd__ = __add__

    def __mul__(self, other: Scalar) -> Scalar:
        if isinstance(other, Constant):
            return self.ring.multiply(self, other)
        if not isinstance(other, int | fmpq):
            return NotImplemented
        if other == 1:
            return self
        return Packed(self.space, self.top * other, self.below) if other else 0

    __rmul__ = __mul__


def _flags_of(generators: list[Generator]) -> int:
    return reduce(or_, [generator.flags for generator in generators], 0)


def key_of(terms: Polynomial) -> frozenset[tuple[Word, tuple[int, int]]]:
    return frozenset([(word, parts(c)) for word, c in terms.items()])


def _scaled(terms: Polynomial, shift: Word, scale: Rational) -> Polynomial:
    return {word * shift: narrow(c * scale) for word, c in terms.items()}


def _product(space: Space, powers: Below) -> fmpq_mpoly:
    product = space.context.constant(1)
    for factor, n in powers.items():
        product = times(space, product, factor.power(space, n))
    return product


def made(space: Space, top: fmpq_mpoly, below: Below) -> Scalar:
    """The constant, once all that divides `top` is cancelled."""
    if below and top:
        space.ring.field.tick()
        left: Below = {}
        for factor, n in below.items():
            while n and (rest := factor.dividing(space, top)) is not None:
                top, n = rest, n - 1
            if n:
                left[factor] = n
        if left:
            return Packed(space, top, left)
    if top.is_constant():
        return narrow(top.leading_coefficient()) if top else 0
    return Packed(space, top, {})
