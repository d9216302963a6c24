"""Unknown functions, several variables, and generic powers. Each is imported on first use."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from hardyfield.plugin import Function, Problem, Reduction, hookimpl
from hardyfield.syntax.heads import UNKNOWN

from ..deferring import deferring

_deferred = deferring(__name__)


def _is_generic_series(problem: Problem) -> bool:
    return problem.op == "series" and problem.generic


@hookimpl
def hardyfield_function_packs() -> dict[str, Callable[[], Iterable[Function]]]:
    return {"bundled-symbols": lambda: [Function(UNKNOWN, _deferred("unknowns", "germ"))]}


@hookimpl
def hardyfield_operations() -> dict[str, Callable[[], Iterable[Reduction]]]:
    return {
        "bundled-symbols": lambda: [
            Reduction(lambda problem: bool(problem.unknowns), _deferred("unknowns", "solve")),
            Reduction(lambda problem: bool(problem.others), _deferred("taylor", "solve")),
            Reduction(_is_generic_series, _deferred("powers", "solve")),
        ]
    }
