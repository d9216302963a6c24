"""What the zero test knows of atoms that solve equations.

An inverse function is undone by a change of variable. A germ that is linear in a solution is zero
if its own root solves the equation. Any other germ may be replaced by its remainder on division by
the equation, as polynomials in their outermost atom.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from hardyfield.base.rationals import Rational
from hardyfield.errors import UndecidedError, UndefinedError

from ..constants.scalars import Constant, Scalar, reciprocal
from .atoms import Atom, Multiplicative
from .germ import Germ, Value, by_power, nested_atoms, total

Groups = list[tuple[Scalar, Value]]


class Defined(Atom):
    """The solution of an equation."""

    def relations(self) -> list[Value]:
        """Forms in the atom that are zero."""
        raise NotImplementedError


def defined_in(value: Value) -> list[Defined]:
    """The newest first."""
    return sorted(
        [a for a in nested_atoms(value) if isinstance(a, Defined)], key=lambda a: -a.index
    )


def solves(germ: Germ) -> bool | None:
    """Whether the germ is zero, if it is linear in a solution."""
    for atom in defined_in(germ):
        groups = by_power(germ, atom)
        if len(groups) == 2 and not any(atom in nested_atoms(c) for _, c in groups):
            with suppress(UndecidedError, UndefinedError):
                if (verdict := atom.annihilates(groups)) is not None:
                    return verdict
    return None


def undone(germ: Germ, buried: bool = False) -> bool | None:
    """Whether the germ is zero, by a change of variable that removes the newest inverse function.

    One that is `buried` in another formal atom, such as an integral, is better differentiated out.
    """
    covered: set[Atom] = set()
    for atom in sorted([a for a in nested_atoms(germ) if not a.closed], key=lambda a: -a.index):
        change = atom.undoing()
        if change is None:
            covered |= set() if buried else nested_atoms(atom.power())
        elif atom not in covered:
            with suppress(UndecidedError):
                return germ.field.is_zero(change(germ))
            break
    return None


def remainder(atom: Atom, groups: Groups, divisor: Groups, size: int) -> Value | None:
    """The pseudo-remainder, or a stage of it that passes `size`; None if nothing divides."""
    field, laurent = atom.field, isinstance(atom, Multiplicative)
    # Exponents are compared in a unit, which is imaginary for sines and cosines.
    gap = divisor[0][0] - divisor[-1][0]
    unit = reciprocal(gap) if isinstance(gap, Constant) else 1
    origin = groups[0][0] if laurent else 0
    below = _ranked(divisor, divisor[0][0] if laurent else 0, unit)
    above = _ranked(groups, origin, unit)
    if below is None or above is None:
        return None
    (rank, top, lead), lower = below[-1], [(n, c) for _, n, c in below[:-1]]
    least = rank + (above[0][0] - below[0][0] if laurent else 0)
    if above[-1][0] < least or field.is_zero(lead):
        return None
    while True:
        field.tick()
        *kept, (_, n, c) = above
        value = power_sum(atom, [(k, own) for _, k, own in kept]) * lead
        value -= power_sum(atom, lower, n - top) * c
        if not isinstance(value, Germ) or len(value.terms) > size:
            return value
        above = _ranked(by_power(value, atom), origin, unit)
        if above is None or above[-1][0] < least:
            return value


def _ranked(
    groups: Groups, origin: Scalar, unit: Scalar
) -> list[tuple[Rational, Scalar, Value]] | None:
    ranked = []
    for n, c in groups:
        if isinstance(rank := (n - origin) * unit, Constant):
            return None
        ranked.append((rank, n, c))
    return sorted(ranked, key=lambda entry: entry[0])


def power_sum(atom: Atom, groups: Sequence[tuple[Scalar, Value]], shift: Scalar = 0) -> Value:
    return total(atom.field, [c * atom.power(n + shift) for n, c in groups])
