"""Germs that are known by a formula and by their expansion to all powers of one scale.

What is smaller than all those powers has been dropped. So the series of such a germ never ends,
though it may go on with zeros, and no relation of the germ is ever proved. A question that only the
dropped part could answer is then undecided, and never answered wrongly.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from heapq import heappop, heappush, merge
from itertools import count
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from hardyfield.errors import UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr
from hardyfield_germs.calculus.composition import FormalAtom
from hardyfield_germs.constants.scalars import COMPLEX, Scalar
from hardyfield_germs.germs.germ import Germ, Monomial, Value, term, value_flags
from hardyfield_germs.germs.recipes import Term
from hardyfield_germs.germs.stream import Merger, Stream

if TYPE_CHECKING:
    from hardyfield_germs.germs.basis import Element
    from hardyfield_germs.germs.derivation import Derivation
    from hardyfield_germs.germs.field import Field
    from hardyfield_germs.germs.grading import Grading
    from hardyfield_germs.germs.substitution import Substitution
    from hardyfield_germs.germs.writer import Writer

Summand: TypeAlias = tuple[Scalar, Callable[[], Value]]
"""An exponent e, and what computes a germ that is O(level^-e) but for slower factors."""


class Part(NamedTuple):
    """`scale` times an asymptotic sum. Its exponents never fall, and end or tend to infinity."""

    scale: Value
    summands: Callable[[], Iterator[Summand]]


class Formula(NamedTuple):
    """The exact value: an expression, and the germs that its symbols stand for."""

    expr: Expr
    values: tuple[tuple[str, Value], ...]


def growth(field: Field, large: Value) -> tuple[Element, Scalar]:
    """The basis element, and its power, that a germ which tends to infinity grows like."""
    monomial = field.limit(large)[1]
    assert monomial.level is not None
    return monomial.level, monomial.degree(monomial.level)


def merged(*sums: Iterable[Summand]) -> Iterator[Summand]:
    return iter(merge(*sums, key=lambda summand: summand[0]))


def flattened(sums: Iterable[tuple[Scalar, Iterator[Summand]]]) -> Iterator[Summand]:
    """Endlessly many sums, each given with a rising bound below which its summands are zero."""
    heap: list[tuple[Scalar, int, Callable[[], Value], Iterator[Summand]]] = []
    order = count()

    def push(rest: Iterator[Summand], bound: Scalar) -> None:
        if (first := next((own for own in rest if not own[0] < bound), None)) is not None:
            heappush(heap, (first[0], next(order), first[1], rest))

    def below(bound: Scalar | None) -> Iterator[Summand]:
        while heap and (bound is None or heap[0][0] < bound):
            exponent, _, compute, rest = heappop(heap)
            yield exponent, compute
            push(rest, exponent)

    for bound, summands in sums:
        yield from below(bound)
        yield bound, int
        push(summands, bound)
    yield from below(None)


def slow_part(field: Field, value: Value, level: Element) -> Value:
    """A germ without what is smaller than all powers of `level`. It must not be larger than all."""
    while isinstance(value, Germ) and value.level.rank > level.rank:
        expansion = field.expansion(value, lenient=True)
        if expansion.get_below(0, 0) is not None:
            raise UnsupportedError(f"{field.describe(value)} grows faster than any power")
        value = expansion.coefficient(0)
    return value


def expanded(
    field: Field,
    formula: Formula,
    level: Element,
    parts: Sequence[Part],
    exact: Value = 0,
    flags: int = 0,
    derivative: Callable[[], Value] | None = None,
) -> Value:
    """The germ of a formula that is `exact` plus the parts, to all powers of `level`.

    Parts that are smaller than others by all those powers are never expanded. `flags` are those
    of the summands' constants; without COMPLEX, the germ is real and real parts are taken.
    """
    sized = [(first[1], part) for part in parts if (first := field.leading(part.scale))]
    unit = field.one
    for place, (monomial, _) in enumerate(sized):
        if not place or field.basis.compare(_faster(field, monomial, level), unit) > 0:
            unit = _faster(field, monomial, level)
    inverse = term(field, unit**-1)
    kept = [
        (-m.degree(level), Part(slow_part(field, part.scale * inverse, level), part.summands))
        for m, part in sized
        if not field.basis.compare(_faster(field, m, level), unit)
    ]
    scales = tuple([part.scale for _, part in kept])
    atom = field.plain.atom(Expanded, formula, level, unit, exact, scales, False)
    if atom.parts is None:
        atom.parts, atom.slope = kept, derivative
        for value in (*scales, *[value for _, value in formula.values]):
            flags |= value_flags(value) & ~COMPLEX
        atom.flags = flags
    return exact + atom.power() * term(field, unit)


def _faster(field: Field, monomial: Monomial, level: Element) -> Monomial:
    own = {atom: n for atom, n in monomial.factors if atom.level.rank > level.rank}
    found: Monomial = field.monomials.get(own)
    return found


class Expanded(FormalAtom):
    """(formula - exact)/unit, or its conjugate. Along a sequence the `scales` differ."""

    def __init__(
        self,
        field: Field,
        formula: Formula,
        level: Element,
        unit: Monomial,
        exact: Value,
        scales: tuple[Value, ...],
        mirrored: bool,
    ) -> None:
        super().__init__(field, (level.power(), level.logarithm()), level)
        self.formula, self.unit, self.exact = formula, unit, exact
        self.scales, self.mirrored = scales, mirrored
        self.parts: list[tuple[Scalar, Part]] | None = None
        self.slope: Callable[[], Value] | None = None
        self._stream = Stream(self._terms)

    def terms(self, grading: Grading) -> Iterator[Term]:
        return iter(self._stream)

    def _summands(self) -> Iterator[tuple[Scalar, Callable[[], Value], Value]]:
        def shifted(
            shift: Scalar, part: Part
        ) -> Iterator[tuple[Scalar, Callable[[], Value], Value]]:
            return ((e + shift, compute, part.scale) for e, compute in part.summands())

        return iter(merge(*[shifted(*own) for own in self.parts or ()], key=lambda own: own[0]))

    def _terms(self) -> Iterator[Term]:
        field, merger = self.field, Merger(self.field.tick)
        bound: Scalar = 0
        for bound, compute, scale in self._summands():
            while (exponent := merger.peek()) is not None and exponent < bound:
                yield self._next(merger)
            merger.add(None, bound, 0)
            if value := slow_part(field, compute(), self.level) * scale:
                own = field.grading(self.level).stream(value)
                merger.add(Stream(lambda s=own, e=bound: (t for t in s if not t[0] < e)))  # type: ignore[misc]
        # Zeros without end, for the dropped part may not be zero.
        merger.add(Stream(lambda: ((bound + k, 0) for k in count(1))))
        while True:
            yield self._next(merger)

    def _next(self, merger: Merger) -> Term:
        found = merger.pop()
        assert found is not None
        exponent, c = found
        if not self.flags & COMPLEX:
            return exponent, self.field.real_and_imaginary(c)[0]
        return exponent, self.field.conjugate(c) if self.mirrored else c

    def annihilates(self, coefficients: Sequence[tuple[Scalar, Value]]) -> bool | None:
        return False

    def derivative(self, derivation: Derivation) -> Value:
        if self.slope is None or self.mirrored:
            raise UnsupportedError(f"cannot differentiate {self.field.describe(self.power())}")
        unit = term(self.field, self.unit)
        rest = self.slope() - derivation(self.exact) - self.power() * derivation(unit)
        return rest * term(self.field, self.unit**-1)

    def substituted(self, substitution: Substitution) -> Value:
        if substitution is not self.field.conjugate:
            return super().substituted(substitution)
        own = self.formula, self.level, self.unit, self.exact, self.scales
        twin = self.field.atom(Expanded, *own, not self.mirrored)
        twin.parts, twin.slope, twin.flags = self.parts, self.slope, self.flags
        return twin.power()

    def written_scale(self) -> Monomial:
        return self.unit**-1

    def expression(self, writer: Writer) -> Expr:
        values = {name: writer.write(value) for name, value in self.formula.values}
        written = ex.add(self.formula.expr.substitute(values), writer.write(-self.exact))
        return ex.call("conjugate", written) if self.mirrored else written
