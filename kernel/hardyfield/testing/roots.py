"""The suite for the role `roots`: polynomials are multiplied out from roots that are known."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from random import Random
from typing import ClassVar

from hardyfield_germs.germs.field import Field
from hardyfield_germs.germs.germ import Value, term, total

from ..core.interfaces import Approximation
from .suite import Suite, Trial, Wrong

_ROOTS = [
    "x",
    "1; -2; 1/3",
    "sqrt(x); -sqrt(x)",
    "x + I; x - I",
    "sqrt(x^2 + 1); -sqrt(x^2 + 1); log(x)",
    "x^(1/3); x^(1/3)*(-1 + sqrt(-3))/2; x^(1/3)*(-1 - sqrt(-3))/2",
    "x; x; 1/x",
    "x + 1; x + 1 + 1/x; x + 1 + 1/x + exp(-x)",
    "x/(x - 1); x/(x - 1) + exp(-x)",
    "exp(x); exp(x) + x^sqrt(2); pi*exp(-x)",
    "exp(1/x); exp(1/x); I*log(x)",
]
_SCALE = ["exp(x)", "x^2", "x", "sqrt(x)", "log(x)", "1", "1/x", "1/(x^2 + x)", "exp(-x)"]
_COEFFICIENTS = ["1", "-1", "2", "-1/3", "sqrt(2)", "I"]


class RootFinderSuite(Suite):
    examples: ClassVar[Sequence[str]] = ()
    """Polynomials that the finder must solve, each by its non-zero roots: `"x; x; 1/x"`."""

    _role = "roots"

    def _fixed(self) -> Iterator[Trial]:
        return (self._trial(roots, terms) for roots in _ROOTS for terms in (1, 3))

    def _examples(self) -> Iterator[Trial]:
        return (self._trial(roots, 3) for roots in self.examples)

    def _random(self, source: Random) -> Iterator[Trial]:
        """Roots that often begin alike."""
        scale = [_SCALE[k] for k in sorted(source.sample(range(len(_SCALE)), 3))]
        roots: list[list[str]] = [[]]
        for _ in range(source.randint(2, 3)):
            shared = source.choice(roots)[: source.randint(0, 2)]
            rest = scale[len(shared) : source.randint(1, 3)]
            roots.append(shared + [f"({source.choice(_COEFFICIENTS)})*{m}" for m in rest])
        yield self._trial("; ".join(map(" + ".join, roots[1:])), source.randint(1, 3))

    def _trial(self, text: str, terms: int) -> Trial:
        def run() -> bool:
            field, finder = self._start(real=False)
            roots = [field.evaluate(self._engine.parse(root), "x") for root in text.split(";")]
            found = finder.roots(_coefficients(field, roots), terms)
            if found is not None:
                _check(field, found, roots, terms)
            return found is not None

        return Trial(f"{terms} terms of the roots {text}", run)


def _coefficients(field: Field, roots: Sequence[Value]) -> list[Value]:
    p: list[Value] = [1]
    for root in roots:
        p = [lower - root * own for lower, own in zip([0, *p], [*p, 0], strict=True)]
    return [0 if field.is_zero(c) else c for c in p]


def _check(field: Field, found: list[Approximation], roots: list[Value], terms: int) -> None:
    """Each approximation must account for as many roots as it says, and together for all."""
    left = [(r, [term(field, m, c) for c, m in islice(field.terms(r), terms)]) for r in roots]
    for own, multiplicity, exact in sorted(found, key=lambda each: not each.exact):
        matches = [
            (root, first)
            for root, first in left
            if len(first) == len(own)
            and all(field.is_zero(a - b) for a, b in zip(first, own, strict=True))
            and (field.is_zero(root - total(field, own)) if exact else len(own) == terms)
        ]
        if not 0 < multiplicity <= len(matches):
            claim = "are" if exact else "begin with"
            raise Wrong(f"{len(matches)} roots, not {multiplicity}, {claim} {own}")
        for match in matches[:multiplicity]:
            left.remove(match)
    if left:
        raise Wrong(f"the root {left[0][0]} is missing")
