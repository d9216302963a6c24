"""A constant as a product of powers of short polynomials, chosen to be read.

Denominators stay in the factors that they were built from. The numerator is factored where that
makes it no longer. Each angle takes the plainest of its forms in sin, cos and tan.
"""

from __future__ import annotations

from collections.abc import Mapping
from itertools import combinations
from typing import TYPE_CHECKING, NamedTuple

from flint import fmpq, fmpq_mpoly

from hardyfield.base.rationals import Rational, narrow, ratio

from . import circles
from .circles import Circle
from .generators import Generator, Radical
from .scalars import Constant, Polynomial

if TYPE_CHECKING:
    from .packed import Packed

Pieces = list[tuple[fmpq_mpoly, int]]

_FACTORED_TERMS = 300
_FACTORED_DEGREE = 40


class Shape(NamedTuple):
    """scale · Π generator^n · Π sum^n. Neither these powers nor the sums are in normal form."""

    scale: Rational
    powers: dict[Generator, Rational]
    sums: list[tuple[Polynomial, int]]


def shape(c: Packed, slopes: Mapping[Generator, Generator], factoring: bool) -> Shape:
    """`slopes` has the tangent for a cosine, or the cotangent for a sine, if it is wanted."""
    return _Shaper(c, slopes).shape(factoring)


class _Shaper:
    def __init__(self, c: Packed, slopes: Mapping[Generator, Generator]) -> None:
        self.space = space = c.space
        self.scale = fmpq(1)
        self.pieces = [(c.top, 1), *[(f.power(space, 1), -n) for f, n in c.below.items()]]
        self.names = list(space.generators)
        """What each variable stands for."""
        self.circles = [own for own in circles.circles(space) if not self._sloped(own, slopes)]

    def _sloped(self, circle: Circle, slopes: Mapping[Generator, Generator]) -> bool:
        """Puts in sin = tan·cos and 1/cos² = 1 + tan², if that leaves no cosine."""
        s, c = circle if self.names[circle[1]] in slopes else circle[::-1]
        if self.names[c] not in slopes:
            return False
        pieces, cosines = [], 0
        for p, n in self.pieces:
            if (found := circles.homogeneous(p, circle)) is None:
                return False
            pieces.append((found[0].subs({c: 1}), n))
            cosines += n * found[1]
        if cosines % 2 or cosines > 0:
            return False
        secant = self.space.variables[s] ** 2 + 1
        self.pieces = pieces + [(secant, -cosines // 2)] * bool(cosines)
        self.names[s] = slopes[self.names[c]]
        return True

    def shape(self, factoring: bool) -> Shape:
        top, *others = [(self._plainest(p), n) for p, n in self.pieces]
        above = self._factored(top[0]) if factoring else [top]
        powers: dict[Generator, Rational] = {}
        sums: Pieces = []
        for p, n in [*above, *others]:
            self._put(p, n, powers, sums)
        self._absorb(powers, sums)
        pieces, sums = self._paired(sums), []
        for p, n in pieces:
            self._put(p, n, powers, sums)
        return Shape(narrow(self.scale), powers, [(self._terms(p), n) for p, n in sums if n])

    def _put(self, p: fmpq_mpoly, n: int, powers: dict[Generator, Rational], sums: Pieces) -> None:
        """Takes the common word out of p^n, and adds the rest to any multiple of it in `sums`."""
        common = p.term_content()
        for generator, k in self._exponents(common.monoms()[0]).items():
            powers[generator] = powers.get(generator, 0) + k * n
        p = p / common
        lead = p.leading_coefficient()
        self.scale *= lead**n
        if not p.is_constant():
            _raise(sums, p / lead, n)

    def _exponents(self, degrees: tuple[int, ...]) -> dict[Generator, Rational]:
        rows = zip(self.names, degrees, self.space.roots.values(), strict=False)
        return {g: int(d) if root == 1 else ratio(int(d), root) for g, d, root in rows if d}

    def _terms(self, p: fmpq_mpoly) -> Polynomial:
        if self.names == self.space.generators:
            return self.space.terms(p)
        words = self.space.ring.words
        return {words.get(self._exponents(degrees)): narrow(q) for degrees, q in p.terms()}

    def _plainest(self, p: fmpq_mpoly) -> fmpq_mpoly:
        for circle in self.circles:
            p = min(circles.forms(p, circle), key=_clutter)
        return p

    def _factored(self, p: fmpq_mpoly) -> Pieces:
        if not 1 < len(p) <= _FACTORED_TERMS or p.total_degree() > _FACTORED_DEGREE:
            return [(p, 1)]
        scale, factors = circles.factored(p, self.circles)
        factors = [(self._plainest(f), n) for f, n in factors]
        sums = [f for f, _ in self._paired(factors) if len(f) > 1]
        if sum(map(len, sums)) > len(p) and any(f.total_degree() > 1 for f in sums):
            return [(p, 1)]
        self.scale *= scale
        return factors

    def _paired(self, pieces: Pieces) -> Pieces:
        """Conjugates multiplied out: (a - 1)(a + 1) and (a - i)(a + i)."""
        sums = [k for k, (p, n) in enumerate(pieces) if n and 1 < len(p) <= 16]
        for i, j in combinations(sums, 2):
            (p, m), (q, n) = pieces[i], pieces[j]
            if m * n < 0:
                continue
            product = p * q
            if self.names == self.space.generators:
                product = self._plainest(self.space.reduced(product))
            freed = _variables(product) < _variables(p) and len(p) == len(q)
            if product and (freed or (m == n and len(product) <= 2)):
                k = min(m, n, key=abs)
                rest = [piece for place, piece in enumerate(pieces) if place not in (i, j)]
                return self._paired([*rest, (p, m - k), (q, n - k), (product, k)])
        return [(p, n) for p, n in pieces if n]

    def _absorb(self, powers: dict[Generator, Rational], sums: Pieces) -> None:
        """sqrt(u)/u² is u^(-3/2)."""
        for radical in [g for g in powers if isinstance(g, Radical)]:
            if not isinstance(base := radical.base, Constant) or base.size() > _FACTORED_TERMS:
                continue
            p = self.space.image(base.numerator)
            if self.names != self.space.generators or p.total_degree() > _FACTORED_DEGREE:
                continue
            own_powers: dict[Generator, Rational] = {}
            own_sums: Pieces = []
            before = self.scale
            self.scale, factors = circles.factored(p, self.circles)
            for f, n in factors:
                self._put(self._plainest(f), n, own_powers, own_sums)
            counts = [ratio(powers.get(g, 0), n) for g, n in own_powers.items()]
            counts += [ratio(next((k for q, k in sums if q == f), 0), n) for f, n in own_sums]
            k = int(min(counts)) if min(counts) > 0 else min(0, -int(-max(counts)))
            self.scale = before / self.scale**k
            powers[radical] += k
            for generator, own in own_powers.items():
                powers[generator] = powers.get(generator, 0) - own * k
            for f, n in own_sums:
                _raise(sums, f, -n * k)


def _raise(sums: Pieces, p: fmpq_mpoly, n: int) -> None:
    place = next((k for k, (q, _) in enumerate(sums) if q == p), None)
    if place is None:
        sums.append((p, n))
    else:
        sums[place] = p, sums[place][1] + n


def _variables(p: fmpq_mpoly) -> int:
    return sum(degree > 0 for degree in p.degrees())


def _clutter(p: fmpq_mpoly) -> tuple[int, int, fmpq]:
    return len(p), _variables(p), sum(map(abs, p.coeffs()), fmpq(0))
