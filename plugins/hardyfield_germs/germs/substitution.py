"""Maps of germs that respect sums, products and the rules of atoms."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from hardyfield.errors import UnsupportedError

from ..constants.scalars import COMPLEX, OSCILLATING, Scalar
from .atoms import Atom, Multiplicative
from .germ import Germ, Monomial, Value, nested_atoms, total, value_flags

if TYPE_CHECKING:
    from .analytic import LocalFunction
    from .basis import Element
    from .field import Field


class Substitution:
    """The identity. A subclass changes some images, and must keep small germs small."""

    holds_waves = False
    """Whether it is meant to change the basis elements while oscillating constants stand still."""

    def __init__(self, field: Field) -> None:
        self.field = field
        self._known: dict[Monomial, Value] = {}

    def constant(self, c: Scalar) -> Scalar:
        return c

    def element(self, element: Element, exponent: Scalar) -> Value:
        return element.power(exponent)

    def function(self, function: LocalFunction) -> LocalFunction:
        return function

    def atom(self, atom: Atom, exponent: Scalar) -> Value:
        if isinstance(atom, Multiplicative):
            return atom.substituted_power(self, exponent)
        if exponent == 1:
            return atom.substituted(self)
        return self.field.power(self(atom.power()), exponent)

    def _leaves_waves_behind(self) -> bool:
        kind = type(self)
        moves = kind.element is not Substitution.element
        return moves and kind.constant is Substitution.constant and not self.holds_waves

    def __call__(self, value: Value) -> Value:
        if self._leaves_waves_behind() and value_flags(value) & OSCILLATING:
            raise UnsupportedError(f"cannot substitute in {self.field.describe(value)}")
        if not isinstance(value, Germ):
            return self.constant(value)
        images = []
        for monomial, c in value.terms.items():
            self.field.tick()
            image: Value = self.constant(c)
            for atom, exponent in monomial.factors:
                power = self.field.monomials.get({atom: exponent})
                if power not in self._known:
                    self._known[power] = self.atom(atom, self.constant(exponent))
                image *= self._known[power]
            images.append(image)
        return total(self.field, images)


class Replacement(Substitution):
    """Puts germs in the place of some atoms, and leaves alone whatever does not hold them."""

    holds_waves = True

    def __init__(self, field: Field, images: Mapping[Atom, Value]) -> None:
        super().__init__(field)
        self.images = images

    def atom(self, atom: Atom, exponent: Scalar) -> Value:
        if atom in self.images:
            return self.field.power(self.images[atom], exponent)
        if nested_atoms(atom.power()).isdisjoint(self.images):
            return atom.power(exponent)
        return super().atom(atom, exponent)

    def element(self, element: Element, exponent: Scalar) -> Value:
        return self.field.exp(self(element.logarithm()) * exponent)


class Conjugation(Substitution):
    def constant(self, c: Scalar) -> Scalar:
        return self.field.constants.conjugate(c)

    def function(self, function: LocalFunction) -> LocalFunction:
        return function.conjugate() if function.all_flags & COMPLEX else function

    def atom(self, atom: Atom, exponent: Scalar) -> Value:
        return super().atom(atom, exponent) if atom.flags & COMPLEX else atom.power(exponent)
