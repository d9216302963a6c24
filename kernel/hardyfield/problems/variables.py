"""Which symbols are the variables."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

from ..errors import ParseError
from ..syntax.conditions import Condition
from ..syntax.expr import Expr
from ..syntax.tokens import GREEK
from .problem import Problem


def require_one_spelling(names: set[str]) -> None:
    for name in sorted(names):
        if GREEK.get(name) in names:
            raise ParseError(f"{name} and {GREEK[name]} would be two symbols; use one spelling")


def likely_variable(
    names: set[str], at: Expr, unknown: str, assume: list[Condition], constant: bool
) -> str:
    """x, or else the only symbol that is not plainly a parameter."""
    names = names - {unknown}
    if "x" in names:
        return "x"
    taken = at.symbols() | {unknown}
    names -= taken
    if len(names) > 1 or constant:
        names = names.difference(*[condition.expr.symbols() for condition in assume])
    if len(names) == 1:
        return names.pop()
    if names and not constant:
        raise ParseError(f"which of {', '.join(sorted(names))} is the variable? Name it with var")
    return "t" if "x" in taken else "x"


def first_variable(given: Mapping[str, Any]) -> tuple[Mapping[str, Any], list[tuple[Any, Any]]]:
    """The options for the first of several variables, and each other one with its point."""
    names, points = given.get("var"), given.get("at")
    if isinstance(names, str) and "," in names:
        names = names.split(",")
    if not isinstance(names, list | tuple) or not names:
        return given, []
    if isinstance(points, str) and names[1:]:
        points = re.split(r",(?![^()]*\))", points)
    points = points if isinstance(points, list | tuple) else [points] * len(names)
    points = [*points] * (len(names) if len(points) == 1 else 1)
    if len(points) != len(names):
        raise ParseError(f"at must give a point for each of the {len(names)} variables")
    rest = [(name, 0 if at is None else at) for name, at in zip(names, points, strict=True)][1:]
    return {**given, "var": names[0], "at": points[0]}, rest


def on_parameters(problem: Problem, assume: list[Condition]) -> list[Condition]:
    """Without the signs of several variables: their series holds on all sides."""
    names = {problem.variable, *[name for name, _ in problem.others]}
    kept = [c for c in assume if c.expr.head != "Symbol" or c.expr.name not in names]
    fixed = [problem.order, problem.at, *[at for _, at in problem.others], *[c.expr for c in kept]]
    if len(names) <= len(problem.others) or any(names & expr.symbols() for expr in fixed):
        raise ParseError("the variables must differ, and no point, order or condition may hold one")
    return kept
