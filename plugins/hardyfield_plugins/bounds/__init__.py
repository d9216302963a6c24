"""From "near enough" to a number: `bound` and `eventually`. They are imported on first use."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from importlib import import_module
from typing import Any

from hardyfield import Result
from hardyfield.plugin import PLACE, Operation, Option, Problem, hookimpl

_TERMS = Option("terms", "how many terms", 3, "count")
_START = Option("start", "where the bound begins to hold (default: a place is chosen)")


def _run(problem: Problem, engine: Any) -> Result:
    result: Result = import_module(f"{__name__}.operations").run(problem, engine)
    return result


def _bundled() -> Iterable[Operation]:
    return [
        Operation(
            "bound",
            _run,
            "the first terms of a function, with a proved bound on the error",
            (*PLACE, _TERMS, _START),
        ),
        Operation(
            "eventually",
            _run,
            "whether an inequality holds near the point, and from where",
            comparison=True,
        ),
    ]


@hookimpl
def hardyfield_operations() -> dict[str, Callable[[], Iterable[Operation]]]:
    return {"bundled-bounds": _bundled}
