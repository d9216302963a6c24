"""How many distinct real roots begin with given terms (*Asymptotic solutions*, section 5).

Real terms do not make a real root: the imaginary part may lie beyond all their orders. Sturm's
theorem counts the roots between germs that separate the approximations, however close the roots
are to each other. Where the Sturm sequence is too long, the real roots are isolated instead.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations, zip_longest
from typing import TYPE_CHECKING

from hardyfield.base.rationals import HALF
from hardyfield.errors import TooLargeError

from ..germs.germ import Value, total
from . import univariate
from .formal import Coefficients
from .real_roots import nearly_repeated, real_roots
from .subresultants import LONG_STURM, SHORT_STURM, gcd, sturm_sequence

if TYPE_CHECKING:
    from ..germs.field import Field

Terms = tuple[Value, ...]
Factors = tuple[tuple[Value, ...], ...]
Owners = dict[tuple[Value, ...], bool]
"""The factors with roots that begin alike, each with whether it has only one such root."""


class RealCounter:
    """Counts for the approximations with real terms, which are `ascending` if that is known."""

    def __init__(self, field: Field, ascending: Sequence[Terms] | None) -> None:
        self.field = field
        self.ascending = ascending
        self._sequences: dict[Factors, list[Coefficients] | None] = {}
        self._roots: dict[Factors, list[Value]] = {}

    def count(self, owners: Owners, terms: Terms) -> int:
        """The distinct real roots that begin with `terms`."""
        if any(len(gcd(self.field, p, q)) > 1 for p, q in combinations(owners, 2)):
            return self._counted(tuple(owners), terms)
        # A lone root with real terms is its own conjugate.
        return sum(1 if lone else self._counted((p,), terms) for p, lone in owners.items())

    def _counted(self, factors: Factors, terms: Terms) -> int:
        if self.ascending is not None and (sequence := self._sequence(factors)):
            place = self.ascending.index(terms)
            before, after = self.ascending[:place][-1:], self.ascending[place + 1 :][:1]
            low, high = (self._between(terms, n[0]) if n else None for n in (before, after))
            return univariate.real_root_count(self.field, sequence, low, high)
        field = self.field
        if factors not in self._roots:
            self._roots[factors] = [
                root for root, _ in real_roots(field, [(p, 1) for p in factors])
            ]
        head, last = total(field, terms), field.leading(terms[-1])
        assert last is not None
        rests = [field.leading(root - head) for root in self._roots[factors]]
        return sum(rest is None or field.basis.compare(rest[1], last[1]) < 0 for rest in rests)

    def _sequence(self, factors: Factors) -> list[Coefficients] | None:
        if factors not in self._sequences:
            p: Coefficients = [1]
            for factor in factors:
                p = univariate.product(self.field, p, factor)
            most = SHORT_STURM if nearly_repeated(self.field, p) else LONG_STURM
            try:
                self._sequences[factors] = sturm_sequence(self.field, p, most)
            except TooLargeError:
                self._sequences[factors] = None
        return self._sequences[factors]

    def _between(self, own: Terms, other: Terms) -> Value:
        """The terms that both share, and the mean of the first in which they differ."""
        point: Value = 0
        for a, b in zip_longest(own, other, fillvalue=0):
            point += (a + b) * HALF
            if not self.field.is_zero(a - b):
                break
        return point
