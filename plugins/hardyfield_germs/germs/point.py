"""The limit point. Every approach to it is a substitution in a variable X → +∞."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr

from ..constants.scalars import Scalar, reciprocal
from .germ import Value

if TYPE_CHECKING:
    from .field import Field


class Point:
    """x = direction·X, or x = centre + direction/X."""

    def __init__(
        self, field: Field, name: str = "x", centre: Scalar | None = None, direction: Scalar = 1
    ) -> None:
        self.field = field
        self.name = name
        self.centre = centre
        self.direction = direction

    @property
    def finite(self) -> bool:
        return self.centre is not None

    def variable(self) -> Value:
        """The user's variable, as a germ."""
        large = self.field.basis.x
        if self.centre is None:
            return large.power() * self.direction
        return large.power(-1) * self.direction + self.centre

    @cached_property
    def _offset(self) -> Expr:
        """x - centre, or x at infinity."""
        return ex.add(self.field.symbol(self.name), self.field.constants.expr(-(self.centre or 0)))

    def _positive(self) -> Expr:
        """X, or 1/X at a finite point."""
        constants = self.field.constants
        if self.centre and self.direction == -1:
            return constants.expr(self.centre) - self.field.symbol(self.name)
        return ex.mul(constants.expr(reciprocal(self.direction)), self._offset)

    def power(self, exponent: Scalar) -> tuple[Scalar, Expr]:
        """X^exponent, as a constant times a power of x - centre."""
        constants = self.field.constants
        n = -exponent if self.finite else exponent
        if isinstance(n, int):
            return constants.integer_power(self.direction, -n), ex.power(self._offset, n)
        return 1, ex.power(self._positive(), constants.expr(n))

    def raised(self, exponent: Expr) -> Expr:
        """X to a power that is not constant."""
        return ex.power(self._positive(), -exponent if self.finite else exponent)

    def logarithm(self) -> tuple[int, Expr]:
        """log(X), as a sign times a logarithm."""
        return -1 if self.finite else 1, ex.call("log", self._positive())
