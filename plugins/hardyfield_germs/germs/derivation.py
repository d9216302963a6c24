"""Derivatives of germs."""

from __future__ import annotations

from typing import TYPE_CHECKING

from hardyfield.errors import UnsupportedError

from ..constants.generators import Applied, Generator
from ..constants.scalars import OSCILLATING, Constant, Scalar, reciprocal
from .atoms import Atom, Multiplicative
from .basis import Element
from .centres import held_by, slope, waves_in
from .germ import Germ, Value, term, total
from .varying import Varying

if TYPE_CHECKING:
    from .field import Field


class Derivation:
    """d/dx; or B·∂/∂B for a basis element B, which holds the other elements fixed."""

    def __init__(self, field: Field, along: Element | None = None) -> None:
        self.field = field
        self.along = along
        self._known: dict[Atom, Value] = {}
        self._held: dict[Atom, Value] = {}

    def holding(self, atom: Atom, rate: Value) -> Derivation:
        """The same rules, but with `rate` for the derivative of one atom."""
        other = Derivation(self.field, self.along)
        other._held = {**self._held, atom: rate}
        other._known = dict(other._held)
        return other

    def __call__(self, value: Value) -> Value:
        field = self.field
        if not isinstance(value, Germ):
            return self._of_constant(value)
        pieces = []
        for monomial, c in value.terms.items():
            field.tick()
            if own := self._of_constant(c):
                pieces.append(term(field, monomial) * own)
            for atom, n in monomial.factors:
                if (own := self._of_constant(n)) and isinstance(atom, Multiplicative):
                    pieces.append(term(field, monomial, c) * atom.logarithm() * own)
                rate = self._rate(atom)
                if not rate:
                    continue
                lowered = monomial
                if not isinstance(atom, Multiplicative):
                    lowered = field.monomials.get({**dict(monomial.factors), atom: n - 1})
                pieces.append(term(field, lowered, c * n) * rate)
        return total(field, pieces)

    def _of_constant(self, c: Scalar) -> Value:
        """Only a coefficient that oscillates has a derivative."""
        if self.along is not None or not isinstance(c, Constant) or not c.flags & OSCILLATING:
            return 0
        ring = c.ring
        if c.denominator:
            top, bottom = ring.polynomial(c.numerator), ring.polynomial(c.denominator)
            return (self(top) - self(bottom) * c) * reciprocal(bottom)
        pieces = []
        for word, q in c.numerator.items():
            for generator, n in word.factors:
                if not generator.flags & OSCILLATING:
                    continue
                # The logarithm of a call is defined by the call, and would lead back here.
                if generator.divisible and not isinstance(generator, Applied):
                    pieces.append(self(generator.logarithm()) * ring.word_value(word) * (q * n))
                else:
                    lowered = ring.word_value(word.without(generator)) * generator.power(n - 1)
                    pieces.append(self._of_generator(generator) * lowered * (q * n))
        return total(self.field, pieces)

    def _of_generator(self, generator: Generator) -> Value:
        if isinstance(generator, Applied) and type(generator).derivative is Generator.derivative:
            speeds = enumerate(map(self, generator.arguments))
            return total(self.field, [v * slope(self.field, generator, k) for k, v in speeds if v])
        own: Value = generator.derivative(self)
        return own

    def _require_chain_rule(self, atom: Atom) -> None:
        """A pack's own kind of atom follows its germs, but takes its constants to stand still."""
        guarded = atom.field is not atom.field.plain
        if guarded and atom.flags & OSCILLATING and waves_in(*held_by(self.field, atom)):
            raise UnsupportedError(f"cannot differentiate {self.field.describe(atom.power())}")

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
                self._require_chain_rule(atom)
                rate = atom.derivative(self)
            self._known[atom] = rate
        return rate


class Partial(Derivation):
    """∂/∂θ of constants, for one of the variables that stand for oscillation."""

    def __init__(self, field: Field, variable: Varying) -> None:
        super().__init__(field)
        self.variable = variable

    def _of_generator(self, generator: Generator) -> Value:
        if isinstance(generator, Varying):
            return int(generator is self.variable)
        return super()._of_generator(generator)
