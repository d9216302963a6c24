"""What an expansion leaves out, and the role of the back ends that show it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal, NamedTuple, Protocol

from ..syntax.expr import Expr


class Remainder(NamedTuple):
    """What a truncation leaves out: `kind` is the strongest bound that is known."""

    kind: Literal["Theta", "O", "o"]
    monomial: Expr
    negligible_beside: Expr
    """The remainder is also o of this: the order asked for, or the last term's monomial."""


class Renderer(Protocol):
    """Shows a sum of terms, most dominant first, and its remainder, which is None if exact."""

    def text(self, terms: Sequence[Expr], remainder: Remainder | None) -> str: ...

    def latex(self, terms: Sequence[Expr], remainder: Remainder | None) -> str: ...
