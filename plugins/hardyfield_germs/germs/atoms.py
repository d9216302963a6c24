"""Atoms: the germs that monomials are made of. New kinds of germ are new subclasses.

The expansions rely on these invariants.

- An atom has the flags of all its constants: `Atom` takes them from the arguments, `Element` from
  its logarithm, and for a pack's rule `centres.held_by` finds those that it did not declare.
- A series at 0 is taken of an infinitesimal. Callers prove that; `OfSmall` checks what is evident.
- Only a `Multiplicative` atom has a negative or fractional exponent: see `FormalAtom.power`.
- A basis element tends to infinity, and has its own rank: see `Basis.exponential`.
- Oscillating coefficients are bounded: see `centres.require_bounded`.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from hardyfield.errors import UnsupportedError

from ..constants.scalars import OSCILLATING, Scalar, flags_of
from .germ import Germ, Monomial, Value, value_flags

if TYPE_CHECKING:
    from hardyfield.syntax.expr import Expr

    from .basis import Element
    from .derivation import Derivation
    from .field import Field
    from .grading import Grading
    from .recipes import Series
    from .substitution import Substitution
    from .writer import Writer


def require_small(field: Field, value: Value) -> None:
    """Raises if a value that should tend to 0 evidently does not. It expands nothing."""
    if not isinstance(value, Germ):
        large = flags_of(value) & OSCILLATING or field.decider.evidently_nonzero(value)
        large = large and not field.is_zero_everywhere(value)
    else:
        first = None if field.region.parametric else field.evident_leading(value)
        large = first is not None and field.basis.compare(first[1], field.one) >= 0
    if large:
        raise UnsupportedError(f"a series at 0 was asked of {field.describe(value)}")


class Atom:
    """A germ with a rule for its series, its derivative and its expression.

    `Field.atom` interns it. Its series is in `level`, with coefficients slower than that.
    """

    index = 0
    bounded = True
    closed = True
    """A function of its arguments alone. Otherwise it is defined as a function of x."""
    is_remainder = False
    """Its `expression` is a call less some terms, which should cancel where it is written."""
    made_from: tuple[Any, ...] | None = None

    def __init__(self, field: Field, arguments: Sequence[Value], level: Element) -> None:
        self.field = field
        self.arguments = tuple(arguments)
        self.level = level
        self.flags = 0
        self.depth = 1
        for argument in arguments:
            self.flags |= value_flags(argument)
            for monomial in argument.terms if isinstance(argument, Germ) else ():
                for atom, _ in monomial.factors:
                    if atom.depth >= self.depth:
                        self.depth = atom.depth + 1

    def power(self, exponent: Scalar = 1) -> Value:
        if not exponent:
            return 1
        return Germ(self.field, {self.field.monomials.get({self: exponent}): 1})

    def series(self, grading: Grading) -> Series:
        raise NotImplementedError

    def derivative(self, derivation: Derivation) -> Value:
        raise NotImplementedError

    def expression(self, writer: Writer) -> Expr:
        raise NotImplementedError

    def written_scale(self) -> Monomial:
        """A pure monomial that the atom is a multiple of, and that `expression` leaves out."""
        return self.field.one

    def substituted(self, substitution: Substitution) -> Value:
        """The same rule, applied to the images of the arguments."""
        raise UnsupportedError(f"cannot substitute in {self.field.describe(self.power())}")

    def dominant(self) -> tuple[Scalar, Monomial] | None:
        """The first term, if it is known without expanding the atom."""
        return None

    @cached_property
    def first_term(self) -> tuple[Scalar, Monomial] | None:
        return self.dominant()

    def rewritten(self) -> Value | None:
        """The same germ in exp and log, for the zero test."""
        return None

    def undoing(self) -> Substitution | None:
        """A change of variable that gives the atom a closed form, as f does for its inverse."""
        return None

    def homogeneous(self) -> Monomial | None:
        """For a formal solution of y' = p·y + q, the dominant monomial of exp(∫p)."""
        return None

    def annihilates(self, coefficients: Sequence[tuple[Scalar, Value]]) -> bool | None:
        """Whether the atom is a root of these powers and coefficients, if it has a way to tell."""
        return None

    def solution(self, coefficients: Sequence[tuple[Scalar, Value]]) -> Value | None:
        """For `annihilates`: the root of such an equation, if it is linear."""
        if [n for n, _ in coefficients] not in ([0, 1], [1, 0]):
            return None
        (_, constant), (_, slope) = sorted(coefficients, key=lambda pair: pair[0])
        return self.field.divide(-constant, slope)


class OfSmall(Atom):
    """A function of one infinitesimal germ."""

    def __init__(self, field: Field, small: Germ) -> None:
        require_small(field, small)
        super().__init__(field, (small,), small.level)
        self.small = small


class Multiplicative(Atom):
    """An atom with a `logarithm`. It takes any exponent; other atoms take whole positive ones."""

    def logarithm(self) -> Value:
        raise NotImplementedError

    def power_series(self, grading: Grading, exponent: Scalar) -> Series:
        raise NotImplementedError

    def substituted_power(self, substitution: Substitution, exponent: Scalar) -> Value:
        raise NotImplementedError

    def dominant(self) -> tuple[Scalar, Monomial] | None:
        return 1, self.field.one
