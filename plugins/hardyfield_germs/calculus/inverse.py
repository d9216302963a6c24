"""Functional inverses near +∞ (*Common operations*, section 4).

Logarithms and exponentials bring f to the form f₀ + δ, where the inverse g₀ of f₀ is known and δ is
negligible. Then f∘g₀ = x + h, and Lagrange's series gives g₀∘(x + h)⁻¹.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from itertools import count
from math import factorial
from typing import TYPE_CHECKING

from flint import fmpq

from hardyfield.base.rationals import HALF
from hardyfield.errors import UnsupportedError
from hardyfield.syntax import expr as ex

from ..constants.scalars import Scalar, reciprocal
from ..germs.deviations import Parted, leaping
from ..germs.germ import Germ, Value, level_of, nested_atoms
from ..germs.normal_form import expanded_power
from ..germs.recipes import Term
from ..germs.stream import Stream, infinite_sum
from .composition import (
    Composed,
    Composition,
    FormalAtom,
    compose,
    require_infinite,
    require_steady,
    valuation,
)

if TYPE_CHECKING:
    from ..germs.atoms import Atom
    from ..germs.basis import Element
    from ..germs.derivation import Derivation
    from ..germs.field import Field
    from ..germs.grading import Grading
    from ..germs.substitution import Substitution
    from ..germs.writer import Writer


def inverse(field: Field, f: Value) -> Value:
    """The germ g with f(g(x)) = x."""
    require_steady(field, f)
    require_infinite(field, f, "there is no inverse near infinity, because")
    g = _inverse(field, f)
    field.inverted.setdefault(g, (f, field.x))
    return g


def _inverse(field: Field, f: Value) -> Value:
    assert isinstance(f, Germ)
    field.tick()
    x, level = field.x, f.level
    if level.rank < field.basis.x.rank:
        return field.exp(_inverse(field, compose(field, f, field.exp(x))))
    first = field.expansion(f).get_below(0, 0)
    if first is None:
        head = field.expansion(f).coefficient(0)
        start = _inverse(field, head)
    elif level is not field.basis.x:
        return compose(field, _inverse(field, field.log(f)), field.log(x))
    else:
        exponent, c = first
        limit, unbounded = field.limit(c)
        if unbounded.factors or not field.is_zero(c - limit):
            conjugate = field.log(compose(field, f, field.exp(x)))
            return field.exp(compose(field, _inverse(field, conjugate), field.log(x)))
        head = level.power(-exponent) * limit
        start = field.power(x * reciprocal(limit), reciprocal(-exponent))
    if field.is_zero(f - head):
        return start
    return start + _correction(field, start, compose(field, f - head, start))


def _correction(field: Field, start: Value, h: Value) -> Value:
    if not isinstance(h, Germ):
        return compose(field, start, field.x - h) - start
    x = field.basis.x
    level = max(x, level_of(h) or x, level_of(start) or x, key=lambda element: element.rank)
    # Differentiating raises exponents of 1/x by one, and leaves those of faster elements alone.
    gain = valuation(field, h, level) + int(level is x)
    if not gain > 0:
        raise UnsupportedError(f"cannot invert x + {field.describe(h)}")
    return field.atom(Lagrange, start, h, level, gain).power()


class Lagrange(FormalAtom):
    """φ∘(x + h)⁻¹ - φ, which is the sum of (-1)ⁿ/n! · Dⁿ⁻¹(φ'·hⁿ) over n ≥ 1."""

    def __init__(self, field: Field, outer: Value, h: Value, level: Element, gain: Scalar) -> None:
        super().__init__(field, (outer, h), level)
        self.outer, self.h, self.gain = outer, h, gain
        self.start = gain + valuation(field, outer, level)
        self.bounded = field.known_sign(self.start) in (0, 1)

    def terms(self, grading: Grading) -> Iterator[Term]:
        field = self.field
        if level_of(self.outer) is not self.level:
            # The derivative may be dear, so a zero first shows how late the terms begin.
            yield self.start - self.gain * HALF, 0
        slope = field.derivative(self.outer)
        yield from self._sum(self.start, lambda n: slope * expanded_power(self.h, n))

    def parted(self, near: Substitution) -> Parted | None:
        """The deviation is the difference of the two series, summand by summand."""
        field, level, outer, h = self.field, self.level, near(self.outer), near(self.h)
        if (outer, h) == (self.outer, self.h) or not isinstance(outer, Germ):
            return None
        if h and valuation(field, h, level) < valuation(field, self.h, level):
            return None
        whole, slope = field.derivative(self.outer), field.derivative(outer)
        changes = [(whole - slope) * self.h, slope * (self.h - h)]
        start = min([valuation(field, change, level) for change in changes if change], default=0)

        def summand(n: int) -> Value:
            return whole * expanded_power(self.h, n) - slope * expanded_power(h, n)

        return _correction(field, outer, h), lambda: self._sum(start, summand)

    def _sum(self, start: Scalar, summand: Callable[[int], Value]) -> Iterator[Term]:
        """Σ (-1)ⁿ/n! · Dⁿ⁻¹ summand(n), where the first has no exponent below `start`."""
        field = self.field

        def derived(n: int) -> Iterator[Term]:
            value = summand(n)
            for _ in range(n - 1):
                value = field.derivative(value)
            return leaping(value, self.level)

        def summands() -> Iterator[tuple[Scalar, Stream | None, Scalar, Value]]:
            for n in count(1):
                weight = fmpq((-1) ** n, factorial(n))
                yield start + self.gain * (n - 1), Stream(partial(derived, n)), 0, weight

        return infinite_sum(summands(), field.tick)

    def derivative(self, derivation: Derivation) -> Value:
        field, slope = self.field, derivation(self.outer)
        undone = field.x + _correction(field, field.x, self.h)
        return compose(field, field.divide(slope, 1 + derivation(self.h)), undone) - slope

    def undoing_at(self, image: Value) -> Substitution | None:
        field = self.field
        if not all(atom.level is atom for atom in nested_atoms(image)):
            return None
        undone = _inverse(field, image)
        if not all(atom.closed for atom in nested_atoms(undone)):
            return None
        return _Undoing(field, self.h, image, undone)

    def expression(self, writer: Writer) -> ex.Expr:
        plain = writer.at_infinity()
        undone = ex.call("inverse", plain.write(self.field.x + self.h))
        outer = plain.write(self.outer)
        whole = undone if self.outer == self.field.x else ex.call("compose", outer, undone)
        return writer.of_x(whole - outer)


class _Undoing(Composition):
    """Substitutes for x so that `image` becomes x + h, which Lagrange's series inverts."""

    holds_waves = True

    def __init__(self, field: Field, h: Value, image: Value, inverse_image: Value) -> None:
        self.h, self.image, self.forward = h, image, field.x + h
        inner = compose(field, inverse_image, self.forward)
        assert isinstance(inner, Germ)
        super().__init__(0, inner)

    def atom(self, atom: Atom, exponent: Scalar) -> Value:
        own, image = (
            (atom.outer, atom.image) if isinstance(atom, Composed) else (atom, self.field.x)
        )
        if isinstance(own, Lagrange) and own.h == self.h and image == self.image:
            closed = own.outer - compose(self.field, own.outer, self.forward)
            return self.field.power(closed, exponent)
        return super().atom(atom, exponent)
