"""`O(g)` and `o(g)` in the input of any operation. Each occurrence is another unknown function.

This is only the table. A problem that holds one is taken from its operation, and answered by
`answers` from a known part and an error term.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from importlib import import_module
from typing import Any, NoReturn

from hardyfield import Result, UnsupportedError
from hardyfield.plugin import Expr, Function, Problem, Reduction, hookimpl, in_field

HEADS = ("O", "o")


def holds_error_term(expr: Expr) -> bool:
    return any(node.head in HEADS for node in expr.nodes())


def _no_value(_: object, call: Expr) -> NoReturn:
    raise UnsupportedError(f"{call} is an unknown function, and has no value here")


def _applies(problem: Problem) -> bool:
    # The values of unknown functions become parameters first, and then the problem comes back.
    return not problem.unknowns and any(map(holds_error_term, problem.exprs))


def _run(problem: Problem, engine: Any) -> Result:
    return in_field(import_module(f"{__name__}.answers").answer)(problem, engine)


@hookimpl
def hardyfield_function_packs() -> dict[str, Callable[[], Iterable[Function]]]:
    functions = [Function(head, _no_value, lazy=True, reserved=False) for head in HEADS]
    return {"bundled-orders": lambda: functions}


@hookimpl
def hardyfield_operations() -> dict[str, Callable[[], Iterable[Reduction]]]:
    return {"bundled-orders": lambda: [Reduction(_applies, _run)]}
