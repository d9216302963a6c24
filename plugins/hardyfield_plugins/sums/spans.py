"""A long range of summation, and how to look at a place in it.

To expand f(k, n) for a fixed j = k - a, or a fixed t = k/n, an iterated logarithm ℓ that is slower
than everything in sight stands for j, or for 1/t. The coefficients of the expansion in 1/n are
exact germs in ℓ, and so formulas in j or t.
"""

from __future__ import annotations

from typing import NamedTuple

from flint import fmpq

from hardyfield.errors import UnsupportedError
from hardyfield_germs.calculus.composition import Composition, log_depth
from hardyfield_germs.germs.atoms import Atom
from hardyfield_germs.germs.germ import Germ, Monomial, Value, nested_atoms, term, terms_of, total

from .summand import Summand

# So many levels above ℓ are left to functions of ℓ, such as 2^ℓ and ℓ!.
_ROOM = 2


class End(NamedTuple):
    """The indices origin + inward·j, for j from `first` on."""

    origin: Value
    inward: int
    first: int

    def at(self, j: Value) -> Value:
        return self.origin + j * self.inward

    @property
    def bound(self) -> Value:
        return self.at(self.first)


class Cut(Exception):
    """Something changes its sign at `point`, inside the range, so each side is summed apart."""

    def __init__(self, point: Value) -> None:
        self.point = point


class Span:
    """The whole numbers from `low` to `high`, which is None for infinity."""

    def __init__(self, f: Summand, low: Value, high: Value | None) -> None:
        self.f, self.field, self.low, self.high = f, f.field, low, high
        self.shown = f
        """The summand that a refusal names."""
        field = f.field
        logs = sum([node.head in ("log", "harmonic", "digamma") for node in f.expr.nodes()])
        depth = log_depth(low, high or 0, *f.moving.values()) + min(logs, 3) + 2 + _ROOM
        self.slow = field.basis.iterated_log(depth).power()
        self._slowest_outer = field.basis.iterated_log(depth - _ROOM - 1)
        assert isinstance(field.x, Germ)
        self._to_x = Composition(depth, field.x)
        self.ends = [self._end(low, 1)] + ([] if high is None else [self._end(high, -1)])
        self.length = None if high is None else self.ends[1].origin - self.ends[0].origin
        if self.length is not None and not self.is_power(self.size(self.length)):
            raise self.refusal("the length of its range is not like a power of the variable")

    def _end(self, bound: Value, inward: int) -> End:
        """The origin is the bound less its constant, which keeps the formulas short."""
        field = self.field
        constant = field.constants.rational_multiple(field.split(bound).constant, 1)
        first = max(0, int(fmpq(constant * inward).floor()))
        return End(bound - first * inward, inward, first)

    def refusal(self, reason: str) -> UnsupportedError:
        return UnsupportedError(f"cannot expand the sum of {self.shown!r}: {reason}")

    def size(self, value: Value) -> Monomial:
        first = self.field.leading(value)
        if first is None:
            raise self.refusal("a part of it vanishes")
        return first[1]

    def is_power(self, monomial: Monomial) -> bool:
        """Whether it tends to infinity like a power of x."""
        x = self.field.basis.x
        return monomial.level is x and self.field.sign(monomial.degree(x)) > 0

    def _is_outer(self, atom: Atom) -> bool:
        return atom.level.rank >= self._slowest_outer.rank

    def parted(self, monomial: Monomial) -> tuple[Monomial, Monomial]:
        """A monomial as one in the variable alone times one in ℓ alone."""
        outer = {atom: n for atom, n in monomial.factors if self._is_outer(atom)}
        own: Monomial = self.field.monomials.get(outer)
        if not all(map(self._is_outer, nested_atoms(term(self.field, own)))):
            raise self.refusal("the index and the variable do not separate in its expansion")
        return own, monomial * own**-1

    def separated(self, c: Value) -> list[tuple[Value, Value]]:
        """A coefficient as a sum of products: of a germ in the variable, and one in ℓ, now x."""
        field = self.field
        groups: dict[Monomial, list[Value]] = {}
        for monomial, a in terms_of(field, c).items():
            outer, inner = self.parted(monomial)
            groups.setdefault(outer, []).append(term(field, inner, a))
        return [(term(field, m), self._to_x(total(field, own))) for m, own in groups.items()]

    def in_slow(self, monomial: Monomial) -> Value:
        """A monomial in ℓ, as a germ in x."""
        return self._to_x(term(self.field, monomial))

    def near(self, end: End, width: Value) -> Value:
        """The index at a fixed, small fraction 1/ℓ of `width` from an end."""
        return end.at(width * self.field.power(self.slow, -1))
