"""The Cartesian step for atoms that are defined by equations: integrals, inverses and roots.

Such an atom is the same kind of atom of the near terms of its arguments, plus a deviation that
solves an equation of its own and starts far out. Written so, the near atoms can cancel, and the
deviation shows its power of t to `cartesian`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import islice, pairwise
from typing import TYPE_CHECKING, Protocol, runtime_checkable

from ..constants.scalars import Scalar, flags_of
from .atoms import Atom
from .germ import Germ, Value, atoms_of, from_terms, terms_of
from .recipes import Given, Series, Term
from .stream import Stream, after
from .substitution import Substitution

if TYPE_CHECKING:
    from hardyfield.syntax.expr import Expr

    from .basis import Element
    from .derivation import Derivation
    from .field import Field
    from .grading import Grading
    from .writer import Writer

Parted = tuple[Value, Callable[[], Iterator[Term]]]

_GAP = 6
# So many zeros in a row are walked through; and so many may come before a deviation's first term.
_SHORT_WALK, _LONG_WALK = 8, 64


@runtime_checkable
class Partable(Protocol):
    def parted(self, near: Substitution) -> Parted | None:
        """The atom of the arguments' `near` images, and the terms of this one less that."""


def leaping(value: Value, level: Element) -> Iterator[Term]:
    """The terms of a germ, untested until so many cancel that there may be a gap to jump."""
    zeros = 0
    for exponent, c in level.field.grading(level).stream(value):
        yield exponent, c
        zeros = 0 if c else zeros + 1
        if zeros == _SHORT_WALK and isinstance(value, Germ) and value.level is level:
            yield from after(level.field.expansion(value, lenient=True).steps(), exponent)
            return


def with_deviations(germ: Germ, walked: Scalar) -> Value | None:
    """The germ with its atoms parted, if they hold a term far beyond the distance walked."""
    level = germ.level
    partable = [a for a in atoms_of(germ) if a.level is level and isinstance(a, Partable)]
    inside = [a for a in atoms_of(*[atom.power() for atom in partable]) if a.level is level]
    monomials = [m for a in inside for v in a.arguments for m in terms_of(germ.field, v)]
    steps = {n for m in monomials if not flags_of(n := -m.degree(level)) and n > 1}
    gaps = [far for near, far in pairwise([1, *sorted(steps)]) if far > near * _GAP]
    if not gaps or flags_of(walked) or gaps[-1] < walked * 2:
        return None
    parted = _Parting(level, gaps[-1])(germ)
    return None if parted == germ else parted


class _Truncation(Substitution):
    """Leaves out the terms from the exponent `cut` on, wherever they stand."""

    def __init__(self, level: Element, cut: Scalar) -> None:
        super().__init__(level.field)
        self.level, self.cut = level, cut

    def __call__(self, value: Value) -> Value:
        kept = {
            monomial: c
            for monomial, c in terms_of(self.field, value).items()
            if flags_of(n := -monomial.degree(self.level))
            or n < self.cut
            or not all(a.bounded or a.level is a for a, _ in monomial.factors)
        }
        return super().__call__(from_terms(self.field, kept))

    def atom(self, atom: Atom, exponent: Scalar) -> Value:
        if atom.level is self.level and atom.closed:
            return super().atom(atom, exponent)
        if atom.level is self.level and isinstance(atom, Partable) and (found := atom.parted(self)):
            return self.field.power(found[0], exponent)
        return atom.power(exponent)


class _Parting(Substitution):
    def __init__(self, level: Element, cut: Scalar) -> None:
        super().__init__(level.field)
        self.level, self.near = level, _Truncation(level, cut)

    def atom(self, atom: Atom, exponent: Scalar) -> Value:
        if atom.level is self.level and atom.closed:
            return super().atom(atom, exponent)
        found = atom.level is self.level and isinstance(atom, Partable) and atom.parted(self.near)
        if not found or found[0] == atom.power():
            return atom.power(exponent)
        stream = Stream(found[1])
        start = next((n for n, c in islice(stream, _LONG_WALK) if c), None)
        if start is None:
            return atom.power(exponent)
        deviation = self.field.atom(_Deviation, atom, found[0], stream, start)
        return self.field.power(found[0] + deviation.power() * self.level.power(-start), exponent)


class _Deviation(Atom):
    """An atom less a germ near it, over the power t^start with which that begins."""

    closed = False

    def __init__(
        self, field: Field, atom: Atom, near: Value, stream: Stream, start: Scalar
    ) -> None:
        self.value = (atom.power() - near) * atom.level.power(start)
        super().__init__(field, (atom.power(), near), atom.level)
        self.stream, self.start = stream, start

    def series(self, grading: Grading) -> Series:
        start = self.start
        return Given(lambda: ((n - start, c) for n, c in self.stream if not n < start))

    def rewritten(self) -> Value:
        return self.value

    def derivative(self, derivation: Derivation) -> Value:
        return derivation(self.value)

    def expression(self, writer: Writer) -> Expr:
        return writer.write(self.value)
