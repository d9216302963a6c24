"""Newton's polygon at every step: Algorithm 21 of Strzeboński's *Asymptotic solutions*.

The polygon in the fastest scale gives polynomials in the slower ones, whose roots are expanded in
the same way, down to constants. Where such a root ends before there are enough terms, the
polynomial is shifted by it, and the terms go on with the small roots of the result.
"""

from __future__ import annotations

from collections.abc import Sequence

from hardyfield.plugin import Approximation, Element, Field, Value, constant_roots, total
from hardyfield.plugin import polynomials as poly


class Polygon:
    def __init__(self, field: Field) -> None:
        self.field = field

    def roots(self, coefficients: Sequence[Value], terms: int) -> list[Approximation]:
        level = poly.fastest(coefficients)
        if level is None:
            found = constant_roots(self.field, coefficients)
            return [Approximation((root,), count, True) for root, count in found]
        return self._smallest(coefficients, len(coefficients) - 1, level, terms)

    def _smallest(
        self, p: Sequence[Value], count: int, level: Element, terms: int
    ) -> list[Approximation]:
        """The `count` smallest roots, which a power of `level` sets apart from the others."""
        zeros = poly.order(self.field, p[: count + 1])
        found = [Approximation((), zeros, True)] if zeros else []
        for edge in poly.edges(self.field, p[: count + 1], level):
            for start in self.roots(edge.polynomial, terms):
                head = tuple([term * edge.scale for term in start.terms])
                # Endless slower terms hide whatever the faster scale adds.
                rests = [start._replace(terms=())]
                if start.exact:
                    root = total(self.field, start.terms)
                    rests = self.beyond(p, edge, root, start.multiplicity, terms - len(head))
                found += [rest._replace(terms=head + rest.terms) for rest in rests]
        return found

    def beyond(
        self, p: Sequence[Value], edge: poly.Edge, root: Value, count: int, terms: int
    ) -> list[Approximation]:
        """The further terms of the `count` roots that begin with this root of an edge."""
        field, head = self.field, root * edge.scale
        if not terms and not field.is_zero(poly.value_at(p, head)):
            return [Approximation((), count, False)]
        shifted = poly.shifted(field, p, head)
        if not terms:
            return [Approximation((), count, poly.order(field, shifted[:count]) == count)]
        return self._smallest(shifted, count, edge.level, terms)
