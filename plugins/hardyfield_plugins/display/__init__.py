"""Renderers, which differ in how much they say of the error term. What they show is true."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from hardyfield.plugin import Expr, Remainder, Renderer, hookimpl, join_terms, to_latex, to_text

_TEXT = {"Theta": "Θ({})", "O": "O({})", "o": "o({})", "factored": "{}*({})", "term": "({})"}
_LATEX = {
    "Theta": r"\Theta\left({}\right)",
    "O": r"O\left({}\right)",
    "o": r"o\left({}\right)",
    "factored": r"{} \left({}\right)",
    "term": r"\left({}\right)",
}


class Theta:
    """The strongest error term that is known."""

    def bound(self, remainder: Remainder) -> tuple[str, Expr]:
        return remainder.kind, remainder.monomial

    def text(self, terms: Sequence[Expr], remainder: Remainder | None) -> str:
        return self._shown(terms, remainder, to_text, _TEXT)

    def latex(self, terms: Sequence[Expr], remainder: Remainder | None) -> str:
        return self._shown(terms, remainder, to_latex, _LATEX)

    def _shown(
        self,
        terms: Sequence[Expr],
        remainder: Remainder | None,
        write: Callable[[Expr], str],
        forms: dict[str, str],
    ) -> str:
        from .factoring import common_factor

        error = remainder and self.bound(remainder)
        front, terms, size = common_factor(terms, error and error[1])
        pieces = [write(term) for term in terms]
        for place, term in enumerate(terms):
            if place and term.head == "Add" and any(arg.head == "Symbol" for arg in term.args):
                pieces[place] = forms["term"].format(pieces[place])
        if error and size is not None:
            pieces.append(forms[error[0]].format(write(size)))
        inside = join_terms(pieces)
        return inside if front is None else forms["factored"].format(write(front), inside)


class BigO(Theta):
    def bound(self, remainder: Remainder) -> tuple[str, Expr]:
        return "O", remainder.monomial


class LittleO(Theta):
    def bound(self, remainder: Remainder) -> tuple[str, Expr]:
        return "o", remainder.negligible_beside


@hookimpl
def hardyfield_renderers() -> dict[str, Callable[[], Renderer]]:
    return {"theta": Theta, "big-o": BigO, "little-o": LittleO}
