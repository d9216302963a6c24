"""The suite for notations: each example means what it says, and no text is a crash."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from random import Random
from typing import ClassVar

from ..errors import ParseError
from ..syntax.expr import Expr
from .suite import Suite, Trial, Wrong, compare


class NotationSuite(Suite):
    examples: ClassVar[Sequence[tuple[str, str]]] = ()
    """Text in the notation, and the same in the input language."""

    def _read(self, text: str) -> Expr | None:
        setup = self._engine._setup
        notation = setup.registry.find("notations", self.backend).factory()
        try:
            found = notation.read(text, setup.functions, setup.config, ())
        except ParseError:
            return None
        if found is not None and not isinstance(found, Expr):
            raise Wrong(f"it gives {found!r:.40}, which is not an Expr")
        return found

    def _means(self, text: str, meaning: str) -> bool:
        found = self._read(text)
        return found is not None and compare(
            self._engine.limit(found, at=2) == self._engine.limit(meaning, at=2), True
        )

    def _examples(self) -> Iterator[Trial]:
        return (Trial(text, partial(self._means, text, meaning)) for text, meaning in self.examples)

    def _fixed(self) -> Iterator[Trial]:
        for text in ("", "1/2x", "x + (", "1 000"):
            yield Trial(repr(text), partial(self._leaves, text))

    def _leaves(self, text: str) -> bool:
        if (found := self._read(text)) is not None:
            raise Wrong(f"it reads {found} in a mistake that the user should be told of")
        return False

    def _random(self, source: Random) -> Iterator[Trial]:
        for text, _ in self.examples:
            start = source.randrange(len(text))
            yield Trial(text, partial(self._survives, text[:start] + text[start + 2 :]))

    def _survives(self, text: str) -> bool:
        return self._read(text) is not None
