"""Takes constants into FLINT, and adds and multiplies them there.

Two operands meet in the space of all their generators. A denominator is factored once, on the way
in; from then on its factors are interned, and only their exponents change.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import partial
from operator import sub
from typing import TYPE_CHECKING, Any

from flint import fmpq_mpoly

from hardyfield.base.rationals import Rational

from . import circles
from .packed import Below, Factor, Packed, allow, key_of, made, times
from .scalars import Constant, Polynomial, Scalar
from .spaces import MOST_DEGREE, Roots, Space, Unsuited, closure, joined, roots_of

if TYPE_CHECKING:
    from .generators import Generator
    from .ring import Constants

# A denominator beyond these is not factored, and its quotient stays in words.
_FACTORED_TERMS = 200
_FACTORED_DEGREE = 64


class Packer:
    """The arithmetic of one ring's packed constants. It gives None for what FLINT cannot hold."""

    def __init__(self, ring: Constants) -> None:
        self.ring = ring
        self.enabled = True
        self.factorisations: dict[Any, tuple[Rational, Below]] = {}
        self._spaces: dict[frozenset[tuple[Generator, int]], Space | None] = {}
        self._factors: dict[Any, Factor] = {}

    def space(self, roots: Roots) -> Space | None:
        key = frozenset(roots.items())
        if key not in self._spaces:
            self._spaces[key] = None
            with suppress(Unsuited):
                closed = closure(roots)
                found = Space(self.ring, roots) if closed == roots else self.space(closed)
                self._spaces[key] = found
        return self._spaces[key]

    def _join(self, a: Space, b: Space) -> Space | None:
        if b not in a.joins:
            a.joins[b] = self.space(joined(a.roots, b.roots))
        return a.joins[b]

    def common(self, homes: Iterable[Space]) -> Space | None:
        space, *others = homes
        for home in others:
            if (wider := self._join(space, home)) is None:
                return None
            space = wider
        return space

    def factor(self, space: Space, p: fmpq_mpoly) -> Factor:
        # In a space of its own, which every space that it is met in will hold.
        terms = space.terms(p)
        key = key_of(terms)
        if key not in self._factors:
            home = self.space(roots_of(terms))
            if home is None:
                raise Unsuited
            self._factors[key] = Factor(home, home.image(terms))
        return self._factors[key]

    def pack(self, c: Constant) -> Packed | None:
        if not self.enabled:
            return None
        if type(c) is Packed:
            return c
        if c.twin is None:
            c.twin = False
            with suppress(Unsuited):
                c.twin = self._packed(c.numerator, c.denominator)
        return c.twin or None

    def _packed(self, top: Polynomial, bottom: Polynomial | None) -> Packed:
        home = self.space(roots_of((*top, *(bottom or ()))))
        if home is None:
            raise Unsuited
        scale, below = self._factorised(home, bottom) if bottom else (1, {})
        space = self.common([home, *[factor.space for factor in below]])
        if space is None:
            raise Unsuited
        rows = [space.degrees(word) for word in top]
        low = [min(0, *column) for column in zip(*rows, strict=True)]
        if any(low):
            rows, below = [tuple(map(sub, row, low)) for row in rows], dict(below)
            for variable, n in zip(space.variables, low, strict=True):
                if n:
                    factor = self.factor(space, variable)
                    below[factor] = below.get(factor, 0) - n
        image = space.context.from_dict(dict(zip(rows, top.values(), strict=True)))
        return Packed(space, space.reduced(image if scale == 1 else image / scale), below)

    def _factorised(self, space: Space, bottom: Polynomial) -> tuple[Rational, Below]:
        key = key_of(bottom)
        if key not in self.factorisations:
            if len(bottom) > _FACTORED_TERMS or any(n < 0 for w in bottom for _, n in w.factors):
                raise Unsuited
            p = space.image(bottom)
            if p.total_degree() > _FACTORED_DEGREE:
                raise Unsuited
            scale, factors = circles.factored(p, circles.circles(space))
            below = {self.factor(space, f): n for f, n in factors}
            if any(f.word and not (f.word**-1).normal for f in below):
                raise Unsuited
            self.factorisations[key] = scale, below
        return self.factorisations[key]

    def normalised(self, c: Constant) -> Scalar:
        """A quotient without the common factors that relations hide."""
        own = self.pack(c)
        return c if own is None else made(own.space, own.top, own.below)

    def _together(self, a: Constant, b: Constant) -> tuple[Space, Packed, Packed] | None:
        if (p := self.pack(a)) is None or (q := self.pack(b)) is None:
            return None
        space = p.space if p.space is q.space else self._join(p.space, q.space)
        return None if space is None else (space, p, q)

    def add(self, a: Constant, b: Constant) -> Scalar | None:
        if (found := self._together(a, b)) is None:
            return None
        space, a, b = found
        p, q, below = a.within(space), b.within(space), a.below
        if a.below != b.below:
            below = a.below | {f: max(n, a.below.get(f, 0)) for f, n in b.below.items()}
            p, q = _raised(space, p, a.below, below), _raised(space, q, b.below, below)
        return made(space, p + q, below)

    def multiply(self, a: Constant, b: Constant) -> Scalar | None:
        if (found := self._together(a, b)) is None:
            return None
        space, a, b = found
        below = _merged(a.below, b.below)
        if below and max(below.values()) > MOST_DEGREE:
            return None
        return made(space, times(space, a.within(space), b.within(space)), below)

    def dot(
        self, pairs: Sequence[tuple[Scalar, Scalar]], add_up: Callable[[list[Any]], Any]
    ) -> Scalar | None:
        """The sum of the products, which cancels once, at the end."""
        twins = [self.pack(c) if isinstance(c, Constant) else c for pair in pairs for c in pair]
        homes = dict.fromkeys([c.space for c in twins if type(c) is Packed])
        if not homes or any(c is None for c in twins) or (space := self.common(homes)) is None:
            return None
        tops: list[Any] = [c.within(space) if type(c) is Packed else c for c in twins]
        belows = [c.below if type(c) is Packed else {} for c in twins]
        products = list(map(partial(_times_either, space), tops[::2], tops[1::2]))
        common: Below = {}
        if any(belows):
            owns = list(map(_merged, belows[::2], belows[1::2]))
            for own in owns:
                common |= {f: n for f, n in own.items() if n > common.get(f, 0)}
            products = [
                _raised(space, p, own, common) for p, own in zip(products, owns, strict=True)
            ]
        return made(space, space.reduced(add_up(products)), common)


def _times_either(space: Space, p: Any, q: Any) -> fmpq_mpoly:
    """Of polynomials or rationals, without the relations."""
    if type(p) is not fmpq_mpoly:
        return q * p if type(q) is fmpq_mpoly else space.context.constant(p * q)
    if type(q) is fmpq_mpoly:
        allow(space, len(p) * len(q))
    product: fmpq_mpoly = p * q
    return product


def _merged(a: Below, b: Below) -> Below:
    return a | {f: n + a.get(f, 0) for f, n in b.items()} if a and b else a or b


def _raised(space: Space, top: fmpq_mpoly, own: Below, common: Below) -> fmpq_mpoly:
    """The numerator over a common denominator."""
    for factor, n in common.items():
        if missing := n - own.get(factor, 0):
            top = times(space, top, factor.power(space, missing))
    return top
