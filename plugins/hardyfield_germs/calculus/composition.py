"""Composition with a germ that tends to +∞ (*Common operations*, section 4)."""

from __future__ import annotations

from collections.abc import Iterator
from math import factorial
from typing import TYPE_CHECKING

from flint import fmpq

from hardyfield.errors import UndefinedError, UnsupportedError
from hardyfield.syntax import expr as ex

from ..constants.scalars import OSCILLATING, Scalar
from ..germs.atoms import Atom
from ..germs.basis import Element
from ..germs.centres import require_bounded
from ..germs.germ import Germ, Monomial, Value, level_of, nested_atoms, term, value_flags
from ..germs.recipes import Given, Series, Tail, Taylor, Term
from ..germs.stream import Stream, after, infinite_sum
from ..germs.substitution import Substitution

if TYPE_CHECKING:
    from ..germs.derivation import Derivation
    from ..germs.field import Field
    from ..germs.grading import Grading
    from ..germs.writer import Writer


def require_infinite(field: Field, value: Value, role: str) -> Germ:
    if isinstance(value, Germ) and field.is_real(value):
        c, monomial = field.limit(value)
        if monomial.factors and field.sign(c) > 0:
            return value
    raise UndefinedError(f"{role} {field.describe(value)} does not tend to +oo")


def require_steady(field: Field, *values: Value) -> None:
    for value in values:
        if value_flags(value) & OSCILLATING:
            raise UnsupportedError(
                f"{field.describe(value)} oscillates, so it has no formal calculus"
            )


def compose(field: Field, outer: Value, inner: Value) -> Value:
    """outer(inner(x))."""
    if inner == field.x:
        return outer
    require_steady(field, outer)
    image = Composition(0, require_infinite(field, inner, "the inner function"))
    if outer not in field.inverted:
        return image(outer)
    f, g = field.inverted[outer]
    argument = image(g)
    if field.is_zero_everywhere(f - argument):
        return field.x
    result = image(outer)
    field.inverted.setdefault(result, (f, argument))
    return result


def log_depth(*values: Value) -> int:
    """The most logarithms of x that the values are written with, under exponentials too."""
    atoms = set().union(*map(nested_atoms, values))
    return max([atom.logs or 0 for atom in atoms if isinstance(atom, Element)], default=0)


def stretch(field: Field, depth: int) -> Value:
    """dx/dℓ, for ℓ the iterated logarithm of this depth."""
    logs = map(field.basis.iterated_log, range(depth))
    return term(field, field.monomials.get(dict.fromkeys(logs, 1)))


def valuation(field: Field, value: Value, level: Element) -> Scalar:
    """The exponent of 1/level in the leading term; 0 for zero."""
    first = field.leading(value)
    return -first[1].degree(level) if first else 0


class Composition(Substitution):
    """Sends the iterated logarithm of the given depth to `image`."""

    def __init__(self, depth: int, image: Germ) -> None:
        super().__init__(image.field)
        self.depth = depth
        self._logs: dict[int, Value] = {depth: image}

    def iterated_log(self, depth: int) -> Value:
        if depth not in self._logs:
            if depth > self.depth:
                self._logs[depth] = self.field.log(self.iterated_log(depth - 1))
            else:
                self._logs[depth] = self.field.exp(self.iterated_log(depth + 1))
        return self._logs[depth]

    def element(self, element: Element, exponent: Scalar) -> Value:
        if element.logs is None:
            return self.field.exp(self(element.logarithm()) * exponent)
        return self.field.power(self.iterated_log(element.logs), exponent)


class FormalAtom(Atom):
    """An atom that is defined as a function of x, by its `terms` and its derivative."""

    closed = bounded = False

    def terms(self, grading: Grading) -> Iterator[Term]:
        raise NotImplementedError

    def power(self, exponent: Scalar = 1) -> Value:
        # A monomial may hold only whole positive powers of an atom that has no logarithm.
        if isinstance(exponent, int) and exponent >= 0:
            return super().power(exponent)
        return self.field.power(super().power(), exponent)

    def undoing(self) -> Substitution | None:
        return self.undoing_at(self.field.x)

    def undoing_at(self, image: Value) -> Substitution | None:
        """The same for the atom composed with `image`."""
        return None

    def series(self, grading: Grading) -> Series:
        terms = self._bounded_terms if self.flags & OSCILLATING else self.terms
        return Given(lambda: terms(grading))

    def _bounded_terms(self, grading: Grading) -> Iterator[Term]:
        for exponent, c in self.terms(grading):
            require_bounded(self.field, c)
            yield exponent, c

    def substituted(self, substitution: Substitution) -> Value:
        if not isinstance(substitution, Composition):
            return super().substituted(substitution)
        # The atom is a function of the fastest iterated logarithm that is no faster than it.
        slower = self.field.basis.elements[: self.level.rank + 1]
        depth = min(element.logs for element in slower if element.logs is not None)
        return composed(self, depth, substitution.iterated_log(depth))


def composed(atom: FormalAtom, depth: int, image: Value) -> Value:
    field = atom.field
    if image == field.basis.iterated_log(depth).power():
        return atom.power()
    require_steady(field, image)
    return field.atom(Composed, atom, depth, image).power()


class Composed(FormalAtom):
    """A formal atom, with `image` in place of the iterated logarithm of the given depth."""

    def __init__(self, field: Field, outer: FormalAtom, depth: int, image: Germ) -> None:
        self.outer, self.log_depth, self.image = outer, depth, image
        self.map = Composition(depth, image)
        self.scale = self.map.element(outer.level, 1)
        level = max(image.level, level_of(self.scale) or image.level, key=lambda e: e.rank)
        # The last argument shows which logarithms the terms may hold.
        slowest = self.map.iterated_log(max(depth, log_depth(outer.power())))
        super().__init__(field, (image, outer.power(), slowest), level)
        self.bounded = outer.bounded
        self._derivatives = [outer.power()]

    def series(self, grading: Grading) -> Series:
        if self.field.sign(valuation(self.field, self.scale, self.level)):
            return super().series(grading)
        # The image is a slower germ plus something negligible beside every scale of the atom.
        slow = self.field.expansion(self.image).coefficient(0)
        if self.image.level is not self.level or not isinstance(slow, Germ):
            raise UnsupportedError(f"cannot expand {self.field.describe(self.power())}")
        at_slow = Composition(self.log_depth, slow)
        return Taylor(
            Tail(grading.series(self.image)),
            lambda k: at_slow(self._derivative(k)) * fmpq(1, factorial(k)),
        )

    def terms(self, grading: Grading) -> Iterator[Term]:
        field, level = self.field, self.outer.level
        slope = -valuation(field, self.scale, self.level)

        def summands() -> Iterator[tuple[Scalar, Stream | None, Scalar, Value]]:
            for exponent, c in field.grading(level).stream(self.outer.power()):
                yield exponent * slope, grading.stream(self.map(c * level.power(-exponent))), 0, 1

        first = field.grading(level).stream(self.outer.power()).get(0)
        if first is not None and not first[1]:
            yield first[0] * slope, 0
            yield from after(infinite_sum(summands(), field.tick), first[0] * slope)
        else:
            yield from infinite_sum(summands(), field.tick)

    def _derivative(self, order: int) -> Value:
        field = self.field
        while len(self._derivatives) <= order:
            self._derivatives.append(
                field.derivative(self._derivatives[-1]) * stretch(field, self.log_depth)
            )
        return self._derivatives[order]

    def derivative(self, derivation: Derivation) -> Value:
        return self.map(self._derivative(1)) * derivation(self.image)

    def undoing(self) -> Substitution | None:
        return None if self.log_depth else self.outer.undoing_at(self.image)

    def homogeneous(self) -> Monomial | None:
        solution = self.outer.homogeneous()
        first = solution and self.field.leading(self.map(term(self.field, solution)))
        return first[1] if first else None

    def substituted(self, substitution: Substitution) -> Value:
        if substitution is self.field.conjugate:
            return self.map(substitution(self.outer.power()))
        if not isinstance(substitution, Composition):
            return super().substituted(substitution)
        return composed(self.outer, self.log_depth, substitution(self.image))

    def expression(self, writer: Writer) -> ex.Expr:
        inner = writer.write(self.image)
        for _ in range(self.log_depth):
            inner = ex.call("exp", inner)
        return ex.call("compose", writer.at_infinity().write(self.outer.power()), inner)
