"""Bounds on the integral of a density D from a large X to infinity.

If |D| ≤ C/X^(1+p) from X on, then the integral is at most C/(p·X^p). The expansion of D suggests p,
and an enclosure proves C. First, some terms of the primitive are taken out, which raises p. A wave
could not be bounded without that.
"""

from __future__ import annotations

from itertools import islice
from typing import TYPE_CHECKING

from flint import acb, arb, fmpq

from hardyfield.errors import UndecidedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.balls import Encloser
from hardyfield.syntax.expr import Expr
from hardyfield_germs.calculus.integral import linear_ode
from hardyfield_germs.constants.scalars import OSCILLATING, Constant
from hardyfield_germs.enclosures.statements import Range, bound_constant
from hardyfield_germs.germs.germ import Germ, Monomial, Value, atoms_of, total, value_flags
from hardyfield_germs.germs.point import Point

from .ends import turn, waves
from .formulas import in_parts

if TYPE_CHECKING:
    from hardyfield_germs.germs.field import Field

_TERMS, _TERMS_BY_PARTS = 6, 16


def _plain_parts(f: Expr) -> tuple[Expr, Expr] | None:
    return (ex.ZERO, ex.ONE) if f == ex.I else None if ex.holds(f, "I") else (f, ex.ZERO)


class Remainder:
    """Of a density on [1, ∞) that fades like a power at least."""

    def __init__(self, field: Field, density: Expr, name: str) -> None:
        self.field, self.name, self.t = field, name, ex.symbol(name)
        field.look_from(Point(field, name))
        self.density = self.rest = density
        self.primitive, self.is_fast, self.oscillates = ex.ZERO, False, False
        if not self._measure(field.evaluate(density, name)):
            raise UndecidedError("the integral converges too slowly")

    def _measure(self, germ: Value) -> bool:
        """Finds p and the size of the density; False if it is no smaller than 1/X by a power."""
        field, x = self.field, self.field.basis.x
        size = self._size(germ)
        self.is_fast = size.level is not None and size.level.rank > x.rank
        self.oscillates = bool(value_flags(germ) & OSCILLATING) and not self.is_fast
        if not self.is_fast:
            size = self._size(self._without_head(germ))
        self.size, gap = field.writer.monomial(size), -size.degree(x) - 1
        gap = gap.ball.real.lower().fmpq() if isinstance(gap, Constant) else fmpq(gap)
        plain = size.without(x) is field.one and gap.q < 100
        self.p = fmpq(1) if self.is_fast else gap if plain else fmpq((gap * 56).floor(), 64)
        return bool(self.p > 0)

    def _size(self, germ: Value) -> Monomial:
        first = self.field.leading(germ)
        return first[1] if first else self.field.monomials.get({self.field.basis.x: -1000})

    def _without_head(self, germ: Value) -> Value:
        field, i = self.field, self.field.constants.i
        found = []
        for phase, b in waves(field, germ).items():
            y = linear_ode(field, field.derivative(phase) * -i, b)
            if isinstance(y, Germ):
                series = field.expansion(y)
                y = series.value(list(islice(series, _TERMS_BY_PARTS if phase else _TERMS)))
            if all(atom.closed for atom in atoms_of(y)) and field.limit(y)[0] == 0:
                found.append(y * turn(field, phase * i))
        primitive = total(field, found)
        slope = field.derivative(primitive)
        self.primitive, self.rest = field.expr(primitive), self.density - field.expr(slope)
        return germ - slope

    def beyond(self, start: int, goal: arb | None) -> acb | None:
        """The integral from X = exp(start) on; None if that would be wider than the goal."""
        at = Encloser(self.field.functions, {self.name: acb(start).exp()})
        if goal is not None and not abs(at(self.size * self.t)) < goal:
            return None
        span = Range(self.name, ex.call("exp", start), ex.INFINITY)
        parts = in_parts(self.rest, _plain_parts) if ex.holds(self.rest, "I") else (self.rest,)
        scale = self.t ** (-1 - self.p)
        bounds = [bound_constant(self.field, own, scale, span, crude=True) for own in parts]
        radii = [abs(at(c * scale * self.t / self.p)).upper() for c in bounds]
        if goal is not None and not sum(radii) < goal * 2**10:
            return None
        return acb(*[arb(0, radius) for radius in radii]) - at(self.primitive)
