"""Germs at +∞: sparse sums of monomials in atoms, with constant coefficients."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, TypeAlias

from hardyfield.base.rationals import parts

from ..constants.packed import Packed
from ..constants.products import PowerProduct, ProductTable, added, multiplied
from ..constants.scalars import Constant, Scalar, flags_of

if TYPE_CHECKING:
    from .atoms import Atom
    from .basis import Element
    from .field import Field


class Monomial(PowerProduct["Atom", Scalar]):
    """A product of powers of atoms. It is `pure` if they are all basis elements."""

    __slots__ = ("level", "pure")

    def __init__(
        self, table: ProductTable[Monomial], factors: tuple[tuple[Atom, Scalar], ...]
    ) -> None:
        super().__init__(table, factors)
        level: Element | None = None
        pure = True
        for atom, _ in factors:
            own = atom.level
            if own is not atom:
                pure = False
            if level is None or own.rank > level.rank:
                level = own
        self.level = level
        self.pure = pure

    def scale(self) -> Monomial:
        """The part in basis elements."""
        if self.pure:
            return self
        found: Monomial = self.table.of(tuple([f for f in self.factors if f[0].level is f[0]]))
        return found


class Germ:
    """A germ whose form is not constant; arithmetic that leaves a constant returns a `Scalar`.

    `==` compares forms only, and so does the truth of a value: `field.is_zero` decides.
    """

    __slots__ = ("_hash", "_level", "field", "terms")

    def __init__(self, field: Field, terms: dict[Monomial, Scalar]) -> None:
        self.field = field.plain
        self.terms = terms
        self._hash = 0
        self._level: Element | None = None

    @property
    def level(self) -> Element:
        """The fastest basis element on which the form depends."""
        if self._level is None:
            for monomial in self.terms:
                own = monomial.level
                if own is not None and (self._level is None or own.rank > self._level.rank):
                    self._level = own
            assert self._level is not None
        return self._level

    def first_coefficient(self) -> Scalar:
        """The coefficient of the oldest monomial: equal forms agree on it, whatever their order."""
        return self.terms[min(self.terms, key=lambda monomial: monomial.index)]

    def __repr__(self) -> str:
        return repr(self.field.expr(self))

    def __hash__(self) -> int:
        if not self._hash:
            for monomial, c in self.terms.items():
                self._hash ^= hash((monomial, c if type(c) is int else _key(c)))
        return self._hash

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Germ) and self.terms == other.terms

    def __neg__(self) -> Germ:
        return Germ(self.field, {m: -c for m, c in self.terms.items()})

    def __add__(self, other: Value) -> Value:
        if not other:
            return self
        terms = other.terms if isinstance(other, Germ) else {self.field.one: other}
        return from_terms(self.field, added(self.terms, terms))

    __radd__ = __add__

    def __sub__(self, other: Value) -> Value:
        if not other:
            return self
        if isinstance(other, Germ) and other.terms == self.terms:
            return 0
        return self + -other

    def __rsub__(self, other: Value) -> Value:
        return -self + other

    def __mul__(self, other: Value) -> Value:
        field = self.field
        if isinstance(other, Germ):
            if len(self.terms) == 1 == len(other.terms):
                ((m, a),), ((n, b),) = self.terms.items(), other.terms.items()
                return term(field, m * n, a * b)
            if len(self.terms) * len(other.terms) > 10 * field.config.max_size:
                raise field.config.exceeded("max_size", "a product has too many terms")
            product = _product(field, self.terms, other.terms)
            if len(product) > field.config.max_size:
                raise field.config.exceeded("max_size", "a product has too many terms")
            return from_terms(field, product)
        if other == 1:
            return self
        return from_terms(field, {m: p for m, c in self.terms.items() if (p := c * other)})

    __rmul__ = __mul__


Value: TypeAlias = Scalar | Germ
Terms: TypeAlias = dict[Monomial, Scalar]


def _product(field: Field, left: Terms, right: Terms) -> Terms:
    """Packed coefficients cancel once for each term of the product, not for each pair of terms."""
    long = len(left) > 2 < len(right)
    if not long or not any(type(c) is Packed for own in (left, right) for c in own.values()):
        return multiplied(left, right, field.tick)
    pairs: dict[Monomial, list[tuple[Scalar, Scalar]]] = {}
    for m, a in left.items():
        field.tick()
        for n, b in right.items():
            pairs.setdefault(m * n, []).append((a, b))
    product: Terms = {}
    for monomial, own in pairs.items():
        field.tick()
        c = field.constants.packer.dot(own, sum) if own[1:] else None
        if c := sum([a * b for a, b in own]) if c is None else c:
            product[monomial] = c
    return product


def _key(c: Scalar) -> object:
    """Equal for equal coefficients, and quick to hash, which an `fmpq` is not."""
    if isinstance(c, Constant):
        return c
    p, q = parts(c)
    return p if q == 1 else (p, q)


def from_terms(field: Field, terms: dict[Monomial, Scalar]) -> Value:
    if len(terms) > 1 or (terms and field.one not in terms):
        return Germ(field, terms)
    return terms.get(field.one, 0)


def term(field: Field, monomial: Monomial, coefficient: Scalar = 1) -> Value:
    return Germ(field, {monomial: coefficient}) if monomial.factors and coefficient else coefficient


def terms_of(field: Field, value: Value) -> dict[Monomial, Scalar]:
    return value.terms if isinstance(value, Germ) else {field.one: value} if value else {}


def total(field: Field, values: Iterable[Value]) -> Value:
    """The sum, in time linear in the number of terms."""
    terms: dict[Monomial, Scalar] = {}
    for value in values:
        for m, c in terms_of(field, value).items():
            terms[m] = terms[m] + c if m in terms else c
    return from_terms(field, {m: c for m, c in terms.items() if c})


def level_of(value: Value) -> Element | None:
    return value.level if isinstance(value, Germ) else None


def atoms_of(*values: Value) -> Iterator[Atom]:
    """Every atom once, those in the arguments of other atoms included."""
    seen: set[Atom] = set()
    pending = list(values)
    while pending:
        value = pending.pop()
        for monomial in value.terms if isinstance(value, Germ) else ():
            for atom, _ in monomial.factors:
                if atom not in seen:
                    seen.add(atom)
                    pending += atom.arguments
                    yield atom


def nested_atoms(value: Value) -> set[Atom]:
    """The same, and also the atoms under the exponentials of the basis."""
    found: set[Atom] = set()
    pending = [value]
    while pending:
        for atom in set(atoms_of(pending.pop())) - found:
            found.add(atom)
            if atom.level is atom and atom.level.logs is None:
                pending.append(atom.level.logarithm())
    return found


def value_flags(value: Value) -> int:
    """The flags of all the constants in a value."""
    if not isinstance(value, Germ):
        return flags_of(value)
    flags = 0
    for monomial, c in value.terms.items():
        if type(c) is not int:
            flags |= flags_of(c)
        for atom, exponent in monomial.factors:
            flags |= atom.flags if type(exponent) is int else atom.flags | flags_of(exponent)
    return flags


def by_power(germ: Germ, atom: Atom) -> list[tuple[Scalar, Value]]:
    """The exponents of `atom` in a germ, each with its coefficient."""
    groups: dict[Monomial, dict[Monomial, Scalar]] = {}
    table = germ.field.monomials
    for monomial, c in germ.terms.items():
        power = table.get({atom: monomial.degree(atom)})
        groups.setdefault(power, {})[monomial.without(atom)] = c
    return [(power.degree(atom), from_terms(germ.field, t)) for power, t in groups.items()]
