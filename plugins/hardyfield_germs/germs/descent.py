"""A proof that a germ is zero, by descent on its atoms.

Write the germ f as a sum of powers of its outermost atom A. Whole powers of 1 + ε are multiplied
out. If the coefficients vanish, so does f. Otherwise take a
non-zero coefficient a: the derivative of f/a has fewer powers of A, and if it vanishes, f/a is a
constant that one term of the expansion gives. No atoms are assumed independent, so the proof is
sound whatever relations hold between them. A relation that LLL suggests is proved, and then used,
because it spares many derivatives.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from hardyfield.base.rationals import floor, parts

from ..constants.scalars import OSCILLATING, Constant, Scalar
from .atoms import Atom, Multiplicative
from .coordinates import dependence
from .derivation import Derivation
from .elementary import UnitAtom
from .germ import Germ, Value, atoms_of, by_power, level_of, total, value_flags
from .normal_form import expanded_power
from .relations import Groups, defined_in, power_sum, remainder, undone

if TYPE_CHECKING:
    from .basis import Element
    from .field import Field

_MOST_NOVELTIES = 1
_QUICK_SIZE, _THOROUGH_SIZE = 3_000, 40_000
# Powers of 1 + ε that lie farther apart than this are left to the derivative.
_WIDEST_GAP = 40


def _outermost(germ: Germ) -> Atom | None:
    """The most deeply nested atom at the germ's level; None if there are basis elements only."""
    level = germ.level
    atoms = {a for m in germ.terms for a, _ in m.factors if a.level is level and a is not level}
    return max(
        atoms,
        key=lambda a: (a.depth, not a.closed, not isinstance(a, Multiplicative), a.index),
        default=None,
    )


class Descent:
    """Gives up on long germs, later if `thorough`. `prepared` rewrites relations like the germ."""

    def __init__(self, field: Field, thorough: bool, prepared: Callable[[Value], Value]) -> None:
        self.field = field
        self.prepared = prepared
        self.thorough = thorough
        self.size = _THOROUGH_SIZE if thorough else _QUICK_SIZE
        self.steps = self.novelties = 0

    def vanishes(self, value: Value) -> bool:
        field = self.field
        while isinstance(value, Germ):
            field.tick()
            self.steps += 1
            if len(value.terms) > self.size or self.steps > 400:
                return False
            atom = _outermost(value)
            if atom is None:
                return field.is_zero(value)
            groups = self._grouped(value, atom)
            if len(groups) > 1:
                groups = [(n, c) for n, c in groups if not field.is_zero(c)]
                if len(groups) > 1:
                    return self._related(atom, groups)
                return bool(not groups or (groups[0][0] and self._is_zero_atom(atom)))
            if groups and groups[0][0] and not isinstance(atom, Multiplicative):
                return self.vanishes(groups[0][1]) or self._is_zero_atom(atom)
            value = groups[0][1] if groups else 0
        return field.is_zero(value)

    def _is_zero_atom(self, atom: Atom) -> bool:
        """Whether an atom such as log(1 + ε) vanishes, as it does if ε is a hidden zero."""
        if isinstance(atom, Multiplicative):
            return False
        return bool(atom.annihilates([(1, 1)])) or self._related(atom, [(1, 1)])

    def _grouped(self, germ: Germ, atom: Atom) -> Groups:
        groups = by_power(germ, atom)
        if not isinstance(atom, UnitAtom):
            return groups
        classes: list[tuple[Scalar, dict[int, Value]]] = []
        for n, c in groups:
            for base, members in classes:
                gap = n - base
                if not isinstance(gap, Constant) and gap == floor(gap):
                    members[floor(gap)] = c
                    break
            else:
                classes.append((n, {0: c}))
        folded: Groups = []
        for base, members in classes:
            low, high = min(members), max(members)
            if high - low > _WIDEST_GAP * len(members):
                folded += [(base + k, c) for k, c in members.items()]
                continue
            horner: Value = 0
            for k in range(high, low - 1, -1):
                horner = horner * (1 + atom.small) + members.get(k, 0)
            if horner:
                folded.append((base + low, horner))
        return folded

    def _related(self, atom: Atom, groups: Groups) -> bool:
        """The coefficients are not zero, so only a relation of `atom` can make the sum vanish."""
        field = self.field
        verdict = atom.annihilates(groups)
        if verdict is not None:
            return verdict
        if (rest := self._remainder(atom, groups)) is not None:
            return self.vanishes(rest)
        if isinstance(atom, UnitAtom) and len(groups) == 2:
            verdict = self._radical_vanishes(atom, groups)
            if verdict is not None:
                return verdict
        germ = power_sum(atom, groups)
        assert isinstance(germ, Germ)
        if len(groups) > 2 and (replaced := self._eliminated(atom, germ, groups)) is not None:
            return self.vanishes(replaced)
        # The derivatives of a solution swell, so they are a last resort.
        if not self.thorough and defined_in(germ):
            return False
        closed = all(a.closed or a.level is not atom.level for a in atoms_of(germ))
        derive = Derivation(field, atom.level if closed else None)
        growth: Value = 0
        homogeneous = field.one
        if isinstance(atom, Multiplicative):
            n, pivot = min(groups, key=lambda g: len(g[1].terms) if isinstance(g[1], Germ) else 0)
            germ = power_sum(atom, groups, -n)
        else:
            n, pivot = max(groups, key=_exponent)
            rate = derive(atom.power())
            linear = by_power(rate, atom) if isinstance(rate, Germ) else []
            if any(k not in (0, 1) or atom in atoms_of(c) for k, c in linear):
                return False
            growth = sum([c for k, c in linear if k == 1]) * n
            if growth:
                solution = atom.homogeneous()
                if solution is None:
                    return False
                homogeneous = solution**n
        first = field.leading(pivot)
        if first is None or (
            value_flags(first[0]) & OSCILLATING and not field.known_nonzero(first[0])
        ):
            return False
        derived = derive(germ) * pivot - germ * (derive(pivot) + growth * pivot)
        # Each derivative of gamma or zeta is a new atom, so such a chain would never end.
        self.novelties += bool(_remainders(derived) - _remainders(germ))
        if self.novelties > _MOST_NOVELTIES:
            return False
        verdict = undone(derived) if isinstance(derived, Germ) and not closed else None
        if not (self.vanishes(derived) if verdict is None else verdict):
            return False
        # Now germ = C·pivot·homogeneous, where C does not depend on the level.
        faster = [n for a, n in homogeneous.factors if a.level.rank > atom.level.rank]
        if not all(map(field.is_zero, faster)):
            return True
        return self._lacks_term(germ, atom.level, -(first[1] * homogeneous).degree(atom.level))

    def _remainder(self, atom: Atom, groups: Groups) -> Value | None:
        """The sum modulo an equation that has `atom` outermost, if that lowers its degree."""
        for defined in defined_in(atom.power()):
            for relation in defined.relations():
                divisor = self._powers_in(self.prepared(relation), atom)
                if divisor and (rest := remainder(atom, groups, divisor, self.size)) is not None:
                    return rest
        return None

    def _powers_in(self, relation: Value, atom: Atom) -> Groups:
        """A relation by powers of the atom, once the factors around it have been taken off."""
        while isinstance(relation, Germ):
            outer = _outermost(relation) or relation.level
            groups = self._grouped(relation, outer)
            if len(groups) != 1 or (groups[0][0] and not isinstance(outer, Multiplicative)):
                return groups if outer is atom else []
            relation = groups[0][1]
        return []

    def _radical_vanishes(self, atom: UnitAtom, groups: Groups) -> bool | None:
        """a·U^(p/q) = b if their q-th powers agree, and their first terms do."""
        (m, a), (n, b) = groups
        gap, field = m - n, self.field
        if (
            isinstance(gap, Constant)
            or parts(gap)[1] not in (2, 3)
            or (value_flags(a) | value_flags(b)) & OSCILLATING
        ):
            return None
        p, q = parts(gap)
        if not self.vanishes(expanded_power(a, q) * atom.power(p) - expanded_power(-b, q)):
            return False
        first, second = field.leading(a), field.leading(b)
        return bool(first and second and field.is_zero(first[0] + second[0]))

    def _lacks_term(self, value: Value, level: Element, exponent: Scalar) -> bool:
        if level_of(value) is not level:
            return self.field.is_zero(value)
        for walked, (n, c) in enumerate(self.field.grading(level).stream(value)):
            if not n < exponent:
                return exponent < n or self.field.is_zero(c)
            if walked > self.field.config.max_cancellations:
                return False
        return True

    def _eliminated(self, atom: Atom, germ: Germ, groups: Groups) -> Value | None:
        """The germ without `atom`, if its logarithm is a rational combination of others."""
        field = self.field
        found = dependence(atom, germ)
        if found is None:
            return None
        own, combination = found
        if not field.is_zero(own - combination):
            return None
        if isinstance(atom, Multiplicative):
            images = [field.exp_small(combination * n) for n, _ in groups]
        else:
            images = [field.power(combination, n) for n, _ in groups]
        replaced = total(field, [c * image for (_, c), image in zip(groups, images, strict=True)])
        return None if atom in atoms_of(replaced) else replaced


def _remainders(value: Value) -> set[Atom]:
    return {atom for atom in atoms_of(value) if atom.is_remainder}


def _exponent(group: tuple[Scalar, Value]) -> Scalar:
    return group[0]
