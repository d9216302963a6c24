"""Roots of polynomials over a tower, each told from its conjugates by balls."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from math import lcm

from flint import acb, fmpq

from hardyfield import UndefinedError

from ..screening import excludes_zero
from . import euclid
from . import polynomials as poly
from .balls import ROUGH
from .generators import Enclosure, Root
from .numbers import Number
from .tower import Tower


class Roots:
    def __init__(self, tower: Tower) -> None:
        self.tower = tower
        self._known: dict[Hashable, list[Number]] = {}

    def adjoin(self, equation: Sequence[Number], enclosure: Enclosure) -> Number:
        """The root of `equation` that `enclosure` holds."""
        tower = self.tower
        equation = tower.test.trimmed(equation)
        if len(equation) < 2:
            raise UndefinedError("a constant polynomial has no root")
        equation = euclid.square_free(equation, tower.test.trimmed)
        key = tuple([(poly.key_of(c.top), poly.key_of(c.bottom)) for c in equation])
        siblings = self._known.setdefault(key, [])
        # Dividing out the other roots makes symmetric functions of them reduce by their form.
        others = [
            other
            for other in siblings
            if excludes_zero(tower.balls.number(other, ROUGH) - enclosure(ROUGH))
        ]
        for other in others:
            equation = euclid.divide(equation, [-other, tower.ring.rational(1)])[0]
        root = self._root(equation, enclosure)
        # Only roots that are proved distinct are kept: none may be divided out twice.
        if len(others) == len(siblings):
            siblings.append(root)
        return root

    def _root(self, equation: Sequence[Number], enclosure: Enclosure) -> Number:
        """The generator is the root times a scale that makes its equation monic and whole."""
        ring, balls = self.tower.ring, self.tower.balls
        inverse = equation[-1].reciprocal()
        monic = [c * inverse for c in equation[:-1]]
        if len(monic) == 1:
            return -monic[0]
        *tops, common = ring.over_common_bottom([*monic, ring.rational(1)])
        whole = lcm(*[int(c.q) for p in (*tops, common) for c in p.values()])
        scale = poly.scaled(common, whole)

        def scaled_enclosure(bits: int) -> acb:
            return enclosure(bits) * balls.polynomial(scale, bits)

        generator = ring.adjoin(Root(scaled_enclosure))
        terms = []
        for k, top in enumerate(tops):
            coefficient = ring.multiply(top, ring.power(scale, len(tops) - 1 - k))
            terms.append(
                poly.shifted(poly.scaled(coefficient, -whole), poly.monomial(generator, k))
            )
        generator.define(len(tops), poly.added(*terms))
        return ring.quotient({poly.monomial(generator): fmpq(1)}, scale)
