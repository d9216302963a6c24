"""The bundled operations. Each is imported on first use: start-up is most of a short run."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from importlib import import_module
from typing import Any

from hardyfield import Result
from hardyfield.plugin import PLACE, Field, Operation, Option, Problem, hookimpl, in_field
from hardyfield.problems.options import GENERIC

_VAR, _AT, _SIDE, _ASSUME = PLACE
TERMS = Option("terms", "how many terms", 3, "count")
_ORDER = Option("order", "the last exponent to keep", 5)
_UNKNOWN = Option("unknown", "the polynomial's unknown", "y", "symbol", positional=True)


def _operation(module: str, name: str, summary: str = "", **declared: Any) -> Operation:
    def run(field: Field, problem: Problem) -> Result:
        result: Result = getattr(import_module(f"{__name__}.{module}"), name)(field, problem)
        return result

    if _ASSUME in (options := declared.get("options", PLACE)):
        declared["options"] = (*options, GENERIC)
    return Operation(name, in_field(run), summary, **declared)


def _bundled() -> Iterable[Operation]:
    return [
        _operation("limits", "limit", "the limit of a function"),
        _operation(
            "expansions",
            "expand",
            "the first terms of a function, at whatever scales they lie",
            options=(*PLACE, TERMS),
        ),
        _operation(
            "expansions",
            "series",
            "every power of x - at, or of 1/x at infinity, up to an order",
            options=(_VAR, _AT._replace(default=0), _SIDE, _ASSUME, _ORDER),
            complex=True,
        ),
        _operation("expansions", "leading_term", "the first term of a function"),
        _operation(
            "limits",
            "sign",
            "the sign of a constant, or the eventual sign of a function",
            constant=True,
        ),
        _operation(
            "limits",
            "is_zero",
            "whether a constant is zero, or a function vanishes near the point",
            constant=True,
        ),
        _operation("limits", "compare", "how two functions compare", inputs=("left", "right")),
        _operation(
            "roots",
            "roots",
            "the first terms of every root of a polynomial",
            options=(_UNKNOWN, *PLACE, TERMS),
            complex=True,
        ),
        _operation(
            "magnitude",
            "magnitude",
            "how large a constant is, even one beyond floating point",
            options=(TERMS,),
        ),
        _operation("expansions", "recursive", public=False),
        _operation("arithmetic", "arithmetic", public=False, complex=True),
    ]


@hookimpl
def hardyfield_operations() -> dict[str, Callable[[], Iterable[Operation]]]:
    return {"bundled": _bundled}
