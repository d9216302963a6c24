"""The normal basis: large positive germs, each varying much faster than the one before."""

from __future__ import annotations

from typing import TYPE_CHECKING

from hardyfield.errors import UnsupportedError

from ..constants.scalars import OSCILLATING, Scalar
from .atoms import Multiplicative
from .germ import Germ, Monomial, Value, value_flags

if TYPE_CHECKING:
    from .field import Field
    from .substitution import Substitution


class Element(Multiplicative):
    """x, an iterated logarithm of x, or exp of a large germ in slower elements."""

    bounded = False

    def __init__(self, field: Field, log: Germ | None = None, lead: Monomial | None = None) -> None:
        super().__init__(field, (), self)
        self.index = field.next_index()
        self.depth = 0
        # It is real whatever the form of its logarithm, and a coordinate whatever the parameters.
        self.flags = value_flags(log) & OSCILLATING if log else 0
        self.rank: int = 0
        self.log = log
        """None for the slowest iterated logarithm, until its own logarithm is asked for."""
        self.lead = lead
        """The first term of `log`, whose coefficient is 1."""
        self.purely_large = True
        """Whether every term of `log` is large. Only parameters bring one that has others."""
        self.logs: int | None = None
        """How many logarithms of x this is; None for an exponential."""

    def logarithm(self) -> Germ:
        return self.log or self.field.basis.deepen()

    def substituted_power(self, substitution: Substitution, exponent: Scalar) -> Value:
        return substitution.element(self, exponent)

    def dominant(self) -> tuple[Scalar, Monomial]:
        return 1, self.field.monomials.get({self: 1})


class Basis:
    """Grows as a computation meets new scales. Only the order of the ranks is stable."""

    def __init__(self, field: Field) -> None:
        self.field = field
        self.x = Element(field)
        self.x.logs = 0
        self.elements = [self.x]
        self._logs = [self.x]
        self._by_lead: dict[Monomial, Element] = {}

    def iterated_log(self, count: int) -> Element:
        while len(self._logs) <= count:
            self.deepen()
        return self._logs[count]

    def deepen(self) -> Germ:
        """Add the logarithm of the slowest element, and return it."""
        slowest, element = self._logs[-1], Element(self.field)
        element.logs = len(self._logs)
        self._logs.append(element)
        self._insert(0, element)
        slowest.lead = element.dominant()[1]
        slowest.log = Germ(self.field, {slowest.lead: 1})
        self._by_lead[slowest.lead] = slowest
        return slowest.log

    def exponential(self, lead: Monomial, log: Germ) -> Element:
        """The element whose logarithm starts with `lead`. If there is none, exp(log) becomes it."""
        element = self._by_lead.get(lead)
        if element is None:
            if not lead.pure or self.compare(lead, self.field.one) <= 0:
                raise UnsupportedError(f"exp({self.field.describe(log)}) is not a scale")
            # The slowest element has no logarithm yet, and every exponential is faster than it.
            place, end = 1, len(self.elements)
            while place < end:
                middle = (place + end) // 2
                other = self.elements[middle]
                order = self.compare(lead, other.lead or self.field.one)
                if order == 0:
                    return other
                place, end = (middle + 1, end) if order > 0 else (place, middle)
            element = self._by_lead[lead] = Element(self.field, log, lead)
            self._insert(place, element)
        return element

    def _insert(self, place: int, element: Element) -> None:
        self.elements.insert(place, element)
        for rank in range(place, len(self.elements)):
            self.elements[rank].rank = rank

    def compare(self, m: Monomial, n: Monomial) -> int:
        """1, 0 or -1 as the pure monomial `m` dominates, equals or is dominated by `n`."""
        if m is n:
            return 0
        if len(m.factors) == 1 and not n.factors and type(lone := m.factors[0][1]) is int:
            return 1 if lone > 0 else -1
        gaps = dict(m.factors)
        for atom, exponent in n.factors:
            gaps[atom] = gaps[atom] - exponent if atom in gaps else -exponent
        while gaps:
            fastest = max(gaps, key=lambda atom: atom.level.rank)
            gap = gaps.pop(fastest)
            sign = (gap > 0) - (gap < 0) if type(gap) is int else self.field.sign(gap)
            if sign:
                return sign
        return 0
