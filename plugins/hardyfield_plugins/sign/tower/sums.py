"""Exact values: sparse sums of monomials in atoms, with moderate constants as coefficients."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, TypeAlias

from flint import fmpq

from hardyfield.plugin import Expr, Scalar, add, mul

if TYPE_CHECKING:
    from .atoms import Atom, Element
    from .frame import Frame


def highest(levels: Iterable[Element | None]) -> Element | None:
    top = None
    for level in levels:
        if level and (top is None or level.rank > top.rank):
            top = level
    return top


def whole(c: Scalar) -> Scalar:
    """The same number, as an `int` if it is whole."""
    return int(c.p) if isinstance(c, fmpq) and c.q == 1 else c


def _token(c: Scalar) -> object:
    """What stands for a coefficient in a key: hashing an `fmpq` is slow."""
    if isinstance(c, fmpq):
        return int(c.p) if c.q == 1 else (int(c.p), int(c.q))
    return c


class Monomial:
    """A product of powers of atoms. `Monomials` makes equal products one object."""

    def __init__(self, table: Monomials, powers: dict[Atom, Scalar], index: int) -> None:
        self.table = table
        self.index = index
        self.powers = powers
        self.level = highest(atom.level for atom in powers)
        self._products: dict[Monomial, Monomial] = {}

    def __mul__(self, other: Monomial) -> Monomial:
        if not other.powers or not self.powers:
            return other if other.powers else self
        product = self._products.get(other)
        if product is None:
            powers = self.powers.copy()
            for atom, exponent in other.powers.items():
                powers[atom] = powers[atom] + exponent if atom in powers else exponent
            product = self._products[other] = self.table.of(powers)
        return product

    def __pow__(self, c: Scalar) -> Monomial:
        return self.table.of({atom: exponent * c for atom, exponent in self.powers.items()})

    @cached_property
    def inverse(self) -> Monomial:
        return self**-1

    @cached_property
    def expr(self) -> Expr:
        return mul(*[atom.spell(exponent) for atom, exponent in self.powers.items()])


Terms: TypeAlias = dict[Monomial, Scalar]


class Monomials:
    def __init__(self) -> None:
        self._known: dict[tuple[object, ...], Monomial] = {}
        self.one = self.of({})

    def of(self, powers: Mapping[Atom, Scalar]) -> Monomial:
        atoms = sorted(powers, key=lambda atom: atom.index)
        kept = {atom: whole(powers[atom]) for atom in atoms if powers[atom]}
        key = tuple([(atom, _token(exponent)) for atom, exponent in kept.items()])
        monomial = self._known.get(key)
        if monomial is None:
            monomial = self._known[key] = Monomial(self, kept, len(self._known))
        return monomial


class Sum:
    """`==` compares forms, and a sum is false if it has no terms."""

    def __init__(self, frame: Frame, terms: Terms) -> None:
        self.frame = frame
        self.terms = terms
        self._hash = 0

    @property
    def level(self) -> Element | None:
        """The largest element of the basis on which it depends."""
        return highest(monomial.level for monomial in self.terms)

    @property
    def scalar(self) -> Scalar | None:
        """Its value, if it is a moderate constant by its form."""
        if len(self.terms) > 1:
            return None
        return self.terms.get(self.frame.one) if self.terms else 0

    @cached_property
    def expr(self) -> Expr:
        spell = self.frame.field.constants.expr
        return add(*[mul(spell(c), monomial.expr) for monomial, c in self.terms.items()])

    def __hash__(self) -> int:
        if not self._hash:
            self._hash = hash(frozenset([(m, _token(c)) for m, c in self.terms.items()]))
        return self._hash

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sum) and self.terms == other.terms

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __add__(self, other: Sum | Scalar) -> Sum:
        return total(
            self.frame, (self, other if isinstance(other, Sum) else self.frame.term(other))
        )

    def __neg__(self) -> Sum:
        return Sum(self.frame, {monomial: -c for monomial, c in self.terms.items()})

    def __sub__(self, other: Sum | Scalar) -> Sum:
        return self + -other

    def __mul__(self, other: Sum | Scalar) -> Sum:
        if not isinstance(other, Sum):
            return Sum(self.frame, {m: c * other for m, c in self.terms.items()} if other else {})
        terms: Terms = {}
        self.add_product(other, terms)
        return collected(self.frame, terms)

    def add_product(self, other: Sum, terms: Terms) -> None:
        """Adds self·other to `terms`."""
        for m, a in self.terms.items():
            self.frame.spend(len(other.terms))
            for n, b in other.terms.items():
                product = m * n
                terms[product] = terms[product] + a * b if product in terms else a * b

    def __pow__(self, n: int) -> Sum:
        """The power n ≥ 0, multiplied out."""
        if n < 2:
            return self if n else self.frame.term(1)
        half = self ** (n // 2)
        return half * half * self if n % 2 else half * half


def total(frame: Frame, summands: Iterable[Sum]) -> Sum:
    terms: Terms = {}
    for summand in summands:
        for monomial, c in summand.terms.items():
            terms[monomial] = terms[monomial] + c if monomial in terms else c
    return collected(frame, terms)


def collected(frame: Frame, terms: Terms) -> Sum:
    """The sum of terms of which some may be zero."""
    return Sum(frame, {monomial: c for monomial, c in terms.items() if c})
