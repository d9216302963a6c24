"""All that constants ask of the computation in which they live."""

from __future__ import annotations

from typing import TYPE_CHECKING, Protocol

if TYPE_CHECKING:
    from flint import acb

    from hardyfield.base.config import Config
    from hardyfield.syntax.expr import Expr

    from .scalars import Scalar


class Context(Protocol):
    """Budgets, balls, names and decisions. A decision is proved, or else it raises."""

    @property
    def config(self) -> Config: ...

    def tick(self) -> None:
        """Raises once the time is up."""

    def ball(self, constant: Expr, bits: int, /) -> acb: ...

    def symbol(self, name: str, /) -> Expr: ...

    def describe(self, subject: Scalar | Expr, /) -> str: ...

    def is_zero(self, c: Scalar, /) -> bool: ...

    def is_real(self, c: Scalar, /) -> bool: ...

    def sign(self, c: Scalar, /) -> int: ...

    def known_sign(self, c: Scalar, /) -> int | None:
        """The sign, if it is known without splitting the region or asking an oracle."""
