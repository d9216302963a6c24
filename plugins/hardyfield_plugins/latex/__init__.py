"""LaTeX as input, as it is pasted from a paper or a forum."""

from __future__ import annotations

from collections.abc import Callable, Collection
from typing import TYPE_CHECKING

from hardyfield.plugin import Expr, Notation, hookimpl

if TYPE_CHECKING:
    from hardyfield.base.config import Config
    from hardyfield.syntax.functions import FunctionTable


class Latex:
    def read(
        self, text: str, functions: FunctionTable, config: Config, unknowns: Collection[str]
    ) -> Expr | None:
        if "\\" not in text and "{" not in text and not text.lstrip().startswith("$"):
            return None
        from .operators import Reader

        return Reader(text, functions, config, unknowns).whole()


@hookimpl
def hardyfield_notations() -> dict[str, Callable[[], Notation]]:
    return {"latex": Latex}
