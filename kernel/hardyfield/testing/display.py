"""The suite for the role `display`. Notation is free, but must lose nothing and claim no more."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import partial
from random import Random
from typing import Literal

from ..results.rendering import Remainder
from ..syntax.expr import Expr
from .suite import Suite, Trial, Wrong

_TERMS = ["exp(x)/3", "-x^2", "(1 + sqrt(2))*x", "log(x)", "-pi", "I/x", "-2/(3*x^(3/2))"]
_KINDS: tuple[Literal["Theta", "O", "o"], ...] = ("Theta", "O", "o")


class RendererSuite(Suite):
    _role = "display"

    def _fixed(self) -> Iterator[Trial]:
        for terms in ([], _TERMS[:1], _TERMS[1:2], _TERMS):
            yield from self._trials(terms)

    def _random(self, source: Random) -> Iterator[Trial]:
        return self._trials([term for term in _TERMS if source.random() < 0.5])

    def _trials(self, texts: Sequence[str]) -> Iterator[Trial]:
        terms = [self._engine.parse(text) for text in texts]
        for form in ("text", "latex"):
            yield Trial(f"the {form} of {list(texts)}", partial(self._check, form, terms))

    def _show(self, form: str, terms: Sequence[Expr], remainder: Remainder | None) -> str:
        shown = getattr(self._engine._renderer(None), form)(terms, remainder)
        if not isinstance(shown, str) or not shown.strip():
            raise Wrong(f"it shows {shown!r}")
        if form == "latex" and not _balanced(shown):
            raise Wrong(f"the brackets of {shown} do not match")
        return shown

    def _check(self, form: str, terms: list[Expr]) -> bool:
        small, smaller, smallest = map(self._engine.parse, ("exp(-x)", "exp(-2*x)", "exp(-3*x)"))
        exact = self._show(form, terms, None)
        for k, term in enumerate(terms):
            for changed in ([], [-term], [2 * term]):
                if self._show(form, [*terms[:k], *changed, *terms[k + 1 :]], None) == exact:
                    raise Wrong(f"{exact} stays the same when the term {term} changes")
        for kind in _KINDS:
            shown = self._show(form, terms, Remainder(kind, smaller, small))
            if shown in (exact, self._show(form, terms, Remainder(kind, smallest, smaller))):
                raise Wrong(f"{shown} does not show the remainder")
            if kind != "Theta" and re.search("Θ|Theta", shown):
                raise Wrong(f"{shown} claims Θ, but only {kind} is known")
            if kind != "o" and f"o({smaller})" in shown:
                raise Wrong(f"{shown} claims o, but only {kind} is known")
        return True


def _balanced(latex: str) -> bool:
    pairs = [(r"(?<!\\)\{", r"(?<!\\)\}"), (r"\\left\b", r"\\right\b")]
    return all(len(re.findall(a, latex)) == len(re.findall(b, latex)) for a, b in pairs)
