"""Renderers, which differ in how much they say of the error term. What they show is true."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from hardyfield.plugin import Expr, Remainder, Renderer, hookimpl, join_terms, to_latex, to_text

_TEXT = {"Theta": "Θ({})", "O": "O({})", "o": "o({})"}
_LATEX = {"Theta": r"\Theta\left({}\right)", "O": r"O\left({}\right)", "o": r"o\left({}\right)"}


class Theta:
    """The strongest error term that is known."""

    def bound(self, remainder: Remainder) -> tuple[str, Expr]:
        return remainder.kind, remainder.monomial

    def text(self, terms: Sequence[Expr], remainder: Remainder | None) -> str:
        return self._joined(terms, remainder, to_text, _TEXT)

    def latex(self, terms: Sequence[Expr], remainder: Remainder | None) -> str:
        return self._joined(terms, remainder, to_latex, _LATEX)

    def _joined(
        self,
        terms: Sequence[Expr],
        remainder: Remainder | None,
        write: Callable[[Expr], str],
        forms: dict[str, str],
    ) -> str:
        pieces = [write(term) for term in terms]
        if remainder is not None:
            kind, monomial = self.bound(remainder)
            pieces.append(forms[kind].format(write(monomial)))
        return join_terms(pieces)


class BigO(Theta):
    def bound(self, remainder: Remainder) -> tuple[str, Expr]:
        return "O", remainder.monomial


class LittleO(Theta):
    def bound(self, remainder: Remainder) -> tuple[str, Expr]:
        return "o", remainder.negligible_beside


@hookimpl
def hardyfield_renderers() -> dict[str, Callable[[], Renderer]]:
    return {"theta": Theta, "big-o": BigO, "little-o": LittleO}
