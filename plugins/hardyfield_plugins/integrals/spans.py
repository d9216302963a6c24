"""Open intervals and their ends, which may be infinite, or germs."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple, Self

from hardyfield.base.rationals import HALF
from hardyfield.errors import UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr
from hardyfield_germs.constants.scalars import OSCILLATING, flags_of
from hardyfield_germs.germs.germ import Germ, Value

if TYPE_CHECKING:
    from hardyfield_germs.germs.field import Field

    from .formulas import Scope

Powers = tuple[tuple[Expr, Value], ...]


class Product(NamedTuple):
    c: Value
    powers: Powers = ()

    def degree(self, base: Expr) -> Value:
        return dict(self.powers).get(base, 0)

    def without(self, *bases: Expr) -> Product:
        return Product(self.c, tuple([own for own in self.powers if own[0] not in bases]))

    def scaled(self, c: Value) -> Product:
        return Product(self.c * c, self.powers)


class End(NamedTuple):
    """t = point + side/X as X → +∞, or t = side·X if there is no point."""

    point: Value | None
    side: int

    def at(self, field: Field, large: Value) -> Value:
        if self.point is None:
            return large * self.side
        return field.power(large, -1) * self.side + self.point

    def speed(self, field: Field, large: Value) -> Value:
        """dt/dX."""
        return self.side if self.point is None else field.power(large, -2) * -self.side

    def coordinate(self, field: Field, t: Value) -> Value:
        """X."""
        return (t if self.point is None else field.power(t - self.point, -1)) * self.side

    @property
    def outward(self) -> int:
        """1 for an upper end, and -1 for a lower one."""
        return self.side if self.point is None else -self.side

    def write(self, scope: Scope) -> Expr:
        return ex.mul(self.side, ex.INFINITY) if self.point is None else scope.write(self.point)


class Span:
    """Normal forms, zeros and signs recurse into each other: `Path` ties them together."""

    def __init__(self, scope: Scope, low: Value | None, high: Value | None) -> None:
        """None is infinity."""
        self.scope, self.field = scope, scope.field
        self.low, self.high = (
            End(low, -1 if low is None else 1),
            End(high, 1 if high is None else -1),
        )
        self.ends = self.low, self.high
        self.optional = False
        """Whether it belongs to a search for a closed form, and is worth no long proof."""

    @cached_property
    def sample(self) -> Value:
        low, high = self.low.point, self.high.point
        if low is None:
            return 0 if high is None else high - 1
        return low + 1 if high is None else (low + high) * HALF

    @property
    def moves(self) -> bool:
        return any(isinstance(end.point, Germ) for end in self.ends)

    def approached(self, end: End) -> End:
        """The point that an end tends to, with the side that it comes from."""
        if not isinstance(end.point, Germ):
            return end
        c, monomial = self.field.limit(end.point)
        if flags_of(c) & OSCILLATING:
            raise UnsupportedError(f"the limit {self.field.describe(end.point)} oscillates")
        if monomial.factors:
            return End(None, self.field.sign(c))
        return End(c, self.field.sign(end.point - c))

    @cached_property
    def hull(self) -> Self | None:
        """The path that this one tends to; None if that is a point, or infinity."""
        if not self.moves:
            return self
        low, high = map(self.approached, self.ends)
        if low.point is None or high.point is None:
            if low == high:
                return None
        elif self.field.is_zero(high.point - low.point):
            return None
        return type(self)(self.scope, low.point, high.point)

    def holds(self, t: Value) -> bool:
        sign = self.field.sign
        return all(end.point is None or sign(t - end.point) == end.side for end in self.ends)

    def describe(self) -> str:
        low, high = (self.scope.describe(end.write(self.scope)) for end in self.ends)
        return f"for {self.scope.name} between {low} and {high}"

    def product(self, f: Expr) -> Product:
        raise NotImplementedError

    def terms(self, f: Expr) -> list[Product]:
        raise NotImplementedError

    def sign(self, f: Expr) -> int:
        raise NotImplementedError
