"""All that a region asks of the computation in which it lives."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Protocol

from ..constants.context import Context

if TYPE_CHECKING:
    from hardyfield.syntax.expr import Expr

    from ..constants.ring import Constants
    from ..constants.scalars import Scalar


class RegionContext(Context, Protocol):
    """What constants ask, and besides a reader of conditions and the solvers for them."""

    @property
    def constants(self) -> Constants: ...

    def evaluate(self, expr: Expr, /) -> object:
        """The value of an expression, which is a constant if its symbols are parameters."""

    def apply(self, name: str, c: Scalar, /) -> object:
        """A function of the input language, whose value at a constant is a constant."""

    def backends(self, role: str, /) -> list[Any]: ...
