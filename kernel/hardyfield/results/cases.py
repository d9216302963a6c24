"""Answers that depend on parameters."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, NamedTuple, Self

from ..errors import ERRORS, HardyfieldError, ParseError, UndecidedError, doubt
from ..syntax import expr as ex
from ..syntax.conditions import Condition
from ..syntax.expr import Expr
from ..syntax.latex import latex_text
from .base import Json, Origin, Result

_MAYBE_EMPTY = " (perhaps never)"


@dataclass(frozen=True, repr=False, eq=False)
class Failure(Result):
    """The error that stands in place of an answer in one region."""

    kind: str
    message: str

    def error(self) -> HardyfieldError:
        error = ERRORS[self.kind](self.message)
        if self.certainty != "proved":
            doubt(error)
        return error

    def _key(self) -> tuple[object, tuple[Expr, ...]]:
        return self.kind, ()

    def _expr(self) -> Expr:
        raise self.error()

    def explain(self) -> str:
        return f"{self.kind}: {self.error()}"

    def to_json(self) -> Json:
        return {"error": {"kind": self.kind, "message": str(self.error())}}

    def to_sympy(self, order: bool = False) -> Any:
        import sympy

        return sympy.nan

    def _text(self) -> str:
        return self.kind

    def _tex(self) -> str:
        return latex_text(self.kind)


class Case(NamedTuple):
    when: tuple[Condition, ...]
    """Conditions that all hold in the region."""
    answer: Result
    inhabited: bool = True
    """False if no solver could show that the region holds a point."""


def _narrowness(case: Case) -> tuple[int, int]:
    relations = [condition.relation for condition in case.when]
    return relations.count("=="), len(relations) - relations.count("!=")


def _is_undefined(case: Case) -> bool:
    return isinstance(case.answer, Failure) and case.answer.kind == "undefined"


@dataclass(frozen=True, repr=False, eq=False)
class Cases(Result):
    """Disjoint regions that cover the assumptions, each with its answer or its `Failure`."""

    cases: tuple[Case, ...]

    def __iter__(self) -> Iterator[Case]:
        return iter(self.cases)

    def __len__(self) -> int:
        return len(self.cases)

    def __getitem__(self, place: int) -> Case:
        return self.cases[place]

    if not TYPE_CHECKING:

        def __getattr__(self, name):
            hint = "the answer depends on the parameters; use assume or subs, or pick a case"
            raise AttributeError(f"Cases has no {name}: {hint}")

    def _credited(self, origin: Origin) -> Self:
        if self._origin and not origin.heuristic:
            return self
        if any(case.answer.certainty != "proved" for case in self.cases):
            origin = origin._replace(heuristic=True)

        def credited(case: Case) -> Case:
            problem = origin.problem._replace(assume=(*origin.problem.assume, *case.when))
            return case._replace(answer=case.answer._credited(origin._replace(problem=problem)))

        return replace(super()._credited(origin), cases=tuple(map(credited, self.cases)))

    def __bool__(self) -> bool:
        raise UndecidedError(f"the answer depends on the parameters:\n{self}")

    def _key(self) -> tuple[object, tuple[Expr, ...]]:
        return self.cases, ()

    def _expr(self) -> Expr:
        raise UndecidedError("the answer depends on the parameters; give their values")

    def _json(self) -> Json:
        return {
            "cases": [
                {"when": [condition.text(python=True) for condition in when]}
                | ({} if inhabited else {"maybe_empty": True})
                | answer.to_json()
                for when, answer, inhabited in self.cases
            ]
        }

    def _rows(self) -> list[tuple[Case, bool]]:
        """The widest region first, and the undefined ones last: True if one stands for several."""
        widest = sorted(self.cases, key=_narrowness)
        rows = [(case, False) for case in widest if not _is_undefined(case)]
        undefined = list(filter(_is_undefined, widest))
        # Generic regions may leave gaps, of which "otherwise" would say too much.
        if rows and undefined[1:] and not (self._origin and self._origin.problem.generic):
            return [*rows, (undefined[0], True)]
        return rows + [(case, False) for case in undefined]

    def _text(self) -> str:
        rows = []
        for (when, answer, inhabited), rest in self._rows():
            where = " and ".join(map(repr, when)) + ("" if inhabited else _MAYBE_EMPTY)
            rows.append(("otherwise" if rest else where, answer._text()))
        width = max(len(when) for when, _ in rows)
        below = "\n" + " " * width + " | "
        return "\n".join(
            f"{when:{width}} | " + answer.replace("\n", below) for when, answer in rows
        )

    def _proviso(self, latex: bool) -> str:
        return super()._proviso(latex) if latex else "\n" + super()._proviso(latex).strip()

    def _tex(self) -> str:
        rows = []
        for (when, answer, inhabited), rest in self._rows():
            where = r"\text{if } " + r" \text{ and } ".join(c.latex() for c in when)
            where += "" if inhabited else latex_text(_MAYBE_EMPTY)
            rows.append(f"{answer._tex()} & {latex_text('otherwise') if rest else where}")
        return r"\begin{cases} " + r" \\ ".join(rows) + r" \end{cases}"

    def to_sympy(self, order: bool = False) -> Any:
        """A `Piecewise`, with `nan` where there is no answer."""
        import sympy

        def claim(condition: Condition) -> Any:
            left, right = map(self._in_sympy, condition.sides())
            return sympy.Rel(left, right, condition.relation)

        pairs = [
            (answer.to_sympy(order), sympy.And(*map(claim, (*when, *self.valid_if))))
            for when, answer, _ in self.cases
        ]
        return sympy.Piecewise(*pairs)

    def case(self, *given: Any, **named: Any) -> Case:
        """The region that holds these values of the parameters."""
        origin, values = self._source, self._values(given, named)

        def holds(condition: Condition) -> bool:
            nonlocal origin
            found, heuristic = self._holds(condition, values)
            origin = origin._replace(heuristic=origin.heuristic or heuristic)
            return found

        if all(map(holds, (*origin.problem.assume, *self.valid_if))):
            for case in self.cases:
                if all(map(holds, case.when)):
                    return case._replace(answer=case.answer._credited(origin))
        raise ParseError("these values are outside the assumptions")

    def _evaluated(self, digits: int, values: dict[str, Expr]) -> Any:
        return self.case({ex.symbol(name): v for name, v in values.items()}).answer._evaluated(
            digits, values
        )
