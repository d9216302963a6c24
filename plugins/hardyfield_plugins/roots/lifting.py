"""Newton's polygon until a root is simple, and Newton's iteration from there on.

A simple root needs no more shifts of the whole polynomial and no more hulls: each term comes from
those before it, with only the terms of the coefficients that bear on it.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice

from hardyfield.plugin import Approximation, Value, term
from hardyfield.plugin import polynomials as poly

from .polygon import Polygon


class Lifting(Polygon):
    def beyond(
        self, p: Sequence[Value], edge: poly.Edge, root: Value, count: int, terms: int
    ) -> list[Approximation]:
        if count > 1:
            return super().beyond(p, edge, root, count, terms)
        field = self.field
        following = (
            term(field, monomial, c) * edge.level.power(-exponent)
            for exponent, coefficient in islice(poly.lifted(field, p, edge, root), 1, None)
            for c, monomial in field.terms(coefficient)
        )
        # One term more than is wanted tells whether the others are all.
        found = tuple(islice(following, terms + 1))
        return [Approximation(found[:terms], 1, len(found) <= terms)]
