"""Germs that are zero by definition, such as f(inverse(f)) - x, kept for the zero test."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cache
from itertools import islice

from ..algebra.atoms import Atom
from ..algebra.basis import Element
from ..algebra.germ import Germ, Value, atoms_of
from ..errors import HardyfieldError, TimeLimitError
from .zero_test import outermost


class Relations:
    """Each is worked out only if the zero test meets an atom that it is about."""

    def __init__(self) -> None:
        self._known: list[tuple[set[Atom], Callable[[], Value]]] = []
        self._busy = False
        self.inverses: dict[Value, Value] = {}
        """The function that each inverse undoes."""

    def add(self, about: Value, zero: Callable[[], Value]) -> None:
        atoms = {atom for atom in atoms_of(about) if not atom.closed}
        if atoms:
            self._known.append((atoms, cache(zero)))

    def about(self, value: Value) -> list[Callable[[], Value]]:
        atoms = set(atoms_of(value)) if self._known else set()
        return [zero for concerned, zero in self._known if concerned & atoms]

    def of(self, atom: Atom) -> Germ | None:
        """A relation in which `atom` is the outermost atom."""
        if self._busy:
            return None
        self._busy = True
        try:
            for zero in self.about(atom.power()):
                for relation in _at_level(zero(), atom.level):
                    if outermost(relation) is atom:
                        return relation
        except HardyfieldError as error:
            if isinstance(error, TimeLimitError):
                raise
        finally:
            self._busy = False
        return None


def _at_level(zero: Value, level: Element) -> Iterator[Germ]:
    """The coefficients of a zero germ are zero too; these are the first that lie at `level`."""
    if isinstance(zero, Germ) and zero.level is level:
        yield zero
    elif isinstance(zero, Germ) and zero.level.rank > level.rank:
        for _, coefficient in islice(zero.field.grading(zero.level).stream(zero), 2):
            yield from _at_level(coefficient, level)
