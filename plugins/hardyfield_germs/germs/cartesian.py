"""Cartesian representations: jumping over cancellations that are too long to walk through.

In exp(1/x + x^-N) - exp(1/x), the first N terms cancel. So the distant monomials get a coordinate
z of their own, and the germ is expanded in z with exact coefficients: the restriction to z = 0 can
be proved zero at once, and the coefficient of z starts at x^-N. Where the coefficients of two
powers of z reach the same exponent, z is eliminated between them by adding them up.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator
from itertools import pairwise
from typing import TYPE_CHECKING

from flint import fmpq

from ..constants.scalars import OSCILLATING, PARAMETRIC, Scalar, flags_of
from .germ import Germ, Monomial, Value, atoms_of, from_terms, level_of, total
from .grading import Grading
from .recipes import Series, Sum, Summand, Term
from .stream import Stream

if TYPE_CHECKING:
    from .atoms import Atom
    from .basis import Element

# A gap is worth a jump if its far side is so many times its near side.
_GAP = 6


def _fast_atoms(monomial: Monomial, level: Element) -> list[Atom]:
    return [a for a, _ in monomial.factors if a.level is level and a is not level]


def is_finite(germ: Germ, level: Element) -> bool:
    """Whether the germ is a finite sum of powers of `level`, by its form."""
    return not any(_fast_atoms(monomial, level) for monomial in germ.terms)


def _steps(germ: Germ) -> list[Scalar]:
    """The positive exponents of t in the arguments of atoms, each once."""
    level, table = germ.level, germ.field.monomials
    powers = {
        table.get({level: monomial.degree(level)}): None
        for atom in atoms_of(germ)
        if atom.level is level and atom.closed
        for argument in atom.arguments
        if isinstance(argument, Germ)
        for monomial in argument.terms
    }
    exponents = [-power.degree(level) for power in powers]
    return [e for e in exponents if not flags_of(e) & OSCILLATING and e > 0]


def start_of(germ: Germ) -> Scalar:
    return min([-monomial.degree(germ.level) for monomial in germ.terms])


def distant_terms(germ: Germ, reached: Scalar, lenient: bool, any_gap: bool) -> Stream | None:
    """The terms of a germ by the Cartesian step, if some step lies far beyond the others."""
    # An atom that is defined by an equation has steps of its own, which are taken to be short.
    formal = any(atom.level is germ.level and not atom.closed for atom in atoms_of(germ))
    steps = sorted(_steps(germ) + [1] * formal)
    for near, far in reversed(list(pairwise(steps))):
        if far > near * (1 if any_gap else _GAP):
            if far < (reached - start_of(germ)) * 2:
                return None
            return _Cartesian(germ, [e for e in steps if e >= far]).terms(lenient)
    return None


def parametric_terms(germ: Germ, lenient: bool) -> Stream | None:
    """The same from the start, where walking would compare a parameter with every integer."""
    if not germ.field.region.parametric:
        return None
    steps = _steps(germ)
    if len(steps) < 2 or not any(flags_of(e) & PARAMETRIC for e in steps):
        return None
    largest = max(steps)
    far = [e for e in steps if not flags_of(largest - e) & PARAMETRIC or not e < largest]
    return _Cartesian(germ, far).terms(lenient) if len(far) < len(steps) else None


def far_part(germ: Germ, reached: Scalar) -> Value:
    """The summands of a germ that start well beyond the exponent that has been reached."""
    level = germ.level
    bound = reached + (reached - start_of(germ)) * 2
    far = {}
    for monomial, c in germ.terms.items():
        if all(atom.bounded for atom in _fast_atoms(monomial, level)):
            # A parametric summand is set apart unasked: any choice is sound.
            gap = -monomial.degree(level) - bound
            if germ.field.known_sign(gap) in (1, None):
                far[monomial] = c
    return from_terms(germ.field, far) if len(far) < len(germ.terms) else 0


class _Cartesian(Grading):
    """Expands in z, which marks the `far` powers of t in the arguments of atoms."""

    def __init__(self, germ: Germ, far: list[Scalar]) -> None:
        super().__init__(germ.field, germ.level)
        self.germ = germ
        self.far = far
        self.slopes: dict[Atom, Scalar | None] = {}

    def slope(self, atom: Atom) -> Scalar | None:
        """A positive s such that the atom's coefficient of z^k is O(t^(k·s)) for all k.

        None if the atom is left whole, as part of the coefficients.
        """
        if atom not in self.slopes:
            bounds: list[Scalar] = []
            arguments = atom.arguments if atom.closed and atom.bounded else ()
            for monomial in [m for a in arguments if isinstance(a, Germ) for m in a.terms]:
                exponent, inner = -monomial.degree(self.level), _fast_atoms(monomial, self.level)
                slopes = [s for s in map(self.slope, inner) if s is not None]
                if not all(a.bounded for a in inner):
                    bounds.append(0)
                elif exponent in self.far:
                    bounds += [exponent, *slopes]
                else:
                    bounds += [s + exponent if exponent < 0 else s for s in slopes]
            least = min(bounds, default=0)
            self.slopes[atom] = least if least > 0 else None
        return self.slopes[atom]

    def _parted(self, monomial: Monomial) -> tuple[Monomial, Monomial]:
        fast = [a for a in _fast_atoms(monomial, self.level) if self.slope(a) is not None]
        table = self.field.monomials
        return (
            table.get({a: n for a, n in monomial.factors if a not in fast}),
            table.get({a: n for a, n in monomial.factors if a in fast}),
        )

    def grade(self, monomial: Monomial) -> tuple[Scalar, Monomial, Monomial]:
        return int(-monomial.degree(self.level) in self.far), *self._parted(monomial)

    def terms(self, lenient: bool) -> Stream | None:
        atoms = [a for m in self.germ.terms for a in _fast_atoms(m, self.level)]
        slopes = [s for s in map(self.slope, atoms) if s is not None]
        if not slopes or not all(atom.bounded for atom in atoms):
            return None
        summands = []
        for monomial, c in self.germ.terms.items():
            slow, fast = self._parted(monomial)
            series = self.series(Germ(self.field, {fast: 1})) if fast.factors else None
            summands.append(Summand(0, from_terms(self.field, {slow: c}), series))
        return Stream(lambda: self._walk(Sum(summands), min(slopes), lenient))

    def _walk(self, series: Series, slope: Scalar, lenient: bool) -> Iterator[Term]:
        """`head` holds the coefficients of z so far, less the terms that have been yielded."""
        start = start_of(self.germ)
        head: Value = 0
        for degree, coefficient in self.evaluate(series):
            if degree:
                found: list[Value] = []
                bound = start + slope * degree
                ended = yield from self._below(head, bound, lenient, found)
                head = 0 if ended else head - total(self.field, found)
                if not head and not found and degree > 1:
                    # Progress without a term, which lets the zero test see the whole germ.
                    yield bound - slope * fmpq(1, 2), 0
            head += coefficient
        yield from self._below(head, None, lenient, [])

    def _below(
        self, head: Value, bound: Scalar | None, lenient: bool, found: list[Value]
    ) -> Generator[Term, None, bool]:
        """Yields the terms of `head` below `bound`, and returns whether they are all it has."""
        if not isinstance(head, Germ) or level_of(head) is not self.level:
            if not head:
                return True
            if bound is not None and not bound > 0:
                return False
            found.append(head)
            yield 0, head
            return True
        expansion = self.field.expansion(head, lenient)
        while True:
            index = len(found)
            term = expansion.get(index) if bound is None else expansion.get_below(index, bound)
            if term is None:
                return expansion.ended and index == len(expansion.terms)
            found.append(expansion.value([term]))
            yield term
