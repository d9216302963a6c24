"""Derivatives of germs."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..errors import UnsupportedError
from .atoms import Atom, Multiplicative
from .basis import Element
from .constant import OSCILLATING
from .germ import Germ, Value, term, total, value_flags

if TYPE_CHECKING:
    from ..expansion.field import Field


class Derivation:
    """d/dx; or B·∂/∂B for a basis element B, which holds the other elements fixed."""

    def __init__(self, field: Field, along: Element | None = None) -> None:
        self.field = field
        self.along = along
        self._known: dict[Atom, Value] = {}

    def __call__(self, value: Value) -> Value:
        field = self.field
        if self.along is None and value_flags(value) & OSCILLATING:
            raise UnsupportedError(f"cannot differentiate {field.expr(value)}, which oscillates")
        if not isinstance(value, Germ):
            return 0
        pieces = []
        for monomial, c in value.terms.items():
            field.tick()
            for atom, n in monomial.factors:
                rate = self._rate(atom)
                if not rate:
                    continue
                lowered = monomial
                if not isinstance(atom, Multiplicative):
                    lowered = field.monomials.get({**dict(monomial.factors), atom: n - 1})
                pieces.append(term(field, lowered, c * n) * rate)
        return total(field, pieces)

    def _rate(self, atom: Atom) -> Value:
        """The derivative of an atom, or of its logarithm if it is multiplicative."""
        rate = self._known.get(atom)
        if rate is None:
            if self.along is not None and (atom.level is atom or atom.level.rank < self.along.rank):
                rate = int(atom is self.along)
            elif isinstance(atom, Element) and atom.logs is not None:
                logs = map(self.field.basis.iterated_log, range(atom.logs + 1))
                rate = term(self.field, self.field.monomials.get(dict.fromkeys(logs, -1)))
            elif isinstance(atom, Multiplicative):
                rate = self(atom.logarithm())
            else:
                rate = atom.derivative(self)
            self._known[atom] = rate
        return rate
