"""The roots of a polynomial."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, overload

from ..errors import UnsupportedError
from ..syntax import expr as ex
from ..syntax.expr import Expr, to_text
from ..syntax.latex import latex_text
from .base import Json, Result
from .rendering import Remainder


@dataclass(frozen=True, repr=False, eq=False)
class Root(Result):
    """The first terms that `multiplicity` roots share. The root 0 has none."""

    terms: tuple[Expr, ...]
    multiplicity: int
    real: int | None
    """How many distinct real roots begin so; None if the coefficients are not real."""
    remainder: Remainder | None
    """None if the sum of the terms is a root of this multiplicity."""

    @property
    def exact(self) -> bool:
        return self.remainder is None

    def _key(self) -> tuple[object, tuple[Expr, ...]]:
        return (len(self.terms), self.multiplicity, self.real, self.exact), self.terms

    def _expr(self) -> Expr:
        return ex.add(*self.terms)

    def _json(self) -> Json:
        return {
            "terms": [to_text(term, python=True) for term in self.terms],
            "multiplicity": self.multiplicity,
            "real": self.real,
            "exact": self.exact,
        }

    def subs(self, *given: Any, **named: Any) -> Any:
        raise UnsupportedError("roots can change places; call subs on all of them, then pick one")

    def _note(self) -> str:
        notes = [f"multiplicity {self.multiplicity}"] if self.multiplicity > 1 else []
        if self.real is not None and (self.exact or self.multiplicity == 1):
            notes += ["real"] * self.real
        elif self.real is not None:
            notes.append(f"{self.real or 'none'} real")
        return f"  ({', '.join(notes)})" if notes else ""

    def _text(self) -> str:
        return self._source.engine._renderer(None).text(self.terms, self.remainder) + self._note()

    def _tex(self) -> str:
        shown = self._source.engine._renderer(None).latex(self.terms, self.remainder)
        note = self._note().strip()
        return shown + (r" \quad " + latex_text(note) if note else "")


@dataclass(frozen=True, repr=False, eq=False)
class Roots(Result, Sequence[Root]):
    """A sequence of `Root`s, whose multiplicities add up to the degree. Real ones come first."""

    _roots: tuple[Root, ...]

    def __iter__(self) -> Iterator[Root]:
        return (replace(root, _origin=self._origin) for root in self._roots)

    @overload
    def __getitem__(self, place: int) -> Root: ...
    @overload
    def __getitem__(self, place: slice) -> tuple[Root, ...]: ...
    def __getitem__(self, place: int | slice) -> Root | tuple[Root, ...]:
        return tuple(self)[place]

    def __len__(self) -> int:
        return len(self._roots)

    def _key(self) -> tuple[object, tuple[Expr, ...]]:
        keys = [root._key() for root in self._roots]
        return tuple([shape for shape, _ in keys]), tuple([t for _, terms in keys for t in terms])

    def _expr(self) -> Expr:
        raise UnsupportedError("the roots are not one expression; take one, as in roots[0]")

    def _json(self) -> Json:
        return {"roots": [root._json() for root in self._roots]}

    def _none(self) -> str:
        problem = self._source.problem
        if problem.unknown in problem.exprs[0].symbols():
            return "no roots"
        return f"no roots in {problem.unknown}, which does not occur; name the unknown"

    def _text(self) -> str:
        return "\n".join([root._text() for root in self]) or self._none()

    def _tex(self) -> str:
        rows = r" \\ ".join([root._tex() for root in self])
        return rf"\begin{{array}}{{l}} {rows} \end{{array}}" if rows else latex_text(self._none())

    def to_sympy(self, order: bool = False) -> Any:
        """A `Tuple` with the sum of each root's terms."""
        import sympy

        return sympy.Tuple(*[root.to_sympy(order) for root in self])

    def _evaluated(self, digits: int, values: dict[str, Expr]) -> Any:
        """A list with the sum of each root's terms."""
        return [root._evaluated(digits, values) for root in self]
