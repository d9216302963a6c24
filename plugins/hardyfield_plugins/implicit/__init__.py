"""`implicit(F, y, y0)`: the real solution of F = 0 that tends to y0, or is asymptotic to it.

`counting` proves that there is exactly one, by the interval arithmetic of `ranges`. `starts` comes
near enough for Newton's iteration, and `solutions` makes a germ of it. This is only the table.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from hardyfield import UnsupportedError
from hardyfield.plugin import Expr, Function, hookimpl


def _implicit(*arguments: Any) -> Any:
    from .counting import implicit

    return implicit(*arguments)


def _check(args: Sequence[Expr]) -> str | None:
    if args[1].head != "Symbol":
        return "the second argument of implicit is the unknown, as in implicit(y*exp(y) - x, y, 0)"
    if args[1].name in args[2].symbols():
        return f"the last argument of implicit says where {args[1]} is, and cannot hold {args[1]}"
    return None


def _ball(*_: Any) -> Any:
    raise UnsupportedError("implicit names a solution near the limit point, and has no value")


# With a `ball`, it is handed the equation on the integers, if the variable is one.
_FORM = Function(
    "implicit", _implicit, _ball, (3, 3), lazy=True, check=_check, waves=True, reserved=False
)


@hookimpl
def hardyfield_function_packs() -> dict[str, Callable[[], Iterable[Function]]]:
    return {"bundled-implicit": lambda: [_FORM]}
