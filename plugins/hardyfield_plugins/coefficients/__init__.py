"""`coefficient(f, z, n)`, by singularity analysis. Its modules are imported on first use.

anatomy        the parts of f that can be singular     transfer    local terms to terms in n
kernels        f as a rational function of them        rotations   powers of a complex point
equations      where those parts vanish                quasi       poles at roots of unity
singularities  those points by size, and f near each   elementary  what needs no analysis
analysis       puts the germ together                  taylor      balls at a given index
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from importlib import import_module
from typing import Any

from hardyfield.plugin import Expr, Function, hookimpl


def _deferred(module: str, name: str) -> Callable[..., Any]:
    return lambda *arguments: getattr(import_module(f"{__name__}.{module}"), name)(*arguments)


def _check(args: Sequence[Expr]) -> str | None:
    if args[1].head == "Symbol":
        return None
    return "the second argument of coefficient must be a symbol, as in coefficient(1/(1 - z), z, n)"


def _functions() -> Iterable[Function]:
    germ, ball = _deferred("analysis", "coefficient"), _deferred("taylor", "coefficient_ball")
    return [
        Function(
            "coefficient", germ, ball, (3, 3), lazy=True, check=_check, waves=True, reserved=False
        )
    ]


@hookimpl
def hardyfield_function_packs() -> dict[str, Callable[[], Iterable[Function]]]:
    return {"bundled-coefficients": _functions}
