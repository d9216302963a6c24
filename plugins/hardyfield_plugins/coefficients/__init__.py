"""`coefficient(f, z, n)`, by singularity analysis. Its modules are imported on first use.

anatomy        the parts of f that can be singular     transfer    local terms to terms in n
kernels        f as a rational function of them        rotations   powers of a complex point
equations      where those parts vanish                quasi       poles at roots of unity
singularities  those points by size, and f near each   elementary  what needs no analysis
analysis       puts the germ together                  taylor      balls of Taylor coefficients
isolation      zeros that have no closed form          entire      what exp(a·z) adds to poles
discs          bounds and branches, by balls
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from hardyfield.plugin import Expr, Function, hookimpl

from ..deferring import deferring

_deferred = deferring(__name__)


def _form(name: str, germ: Callable[..., Any], ball: Callable[..., Any], example: str) -> Function:
    def check(args: Sequence[Expr]) -> str | None:
        if args[1].head == "Symbol":
            return None
        return f"the second argument of {name} must be a symbol, as in {name}({example})"

    return Function(name, germ, ball, (3, 3), lazy=True, check=check, waves=True, reserved=False)


def _functions() -> Iterable[Function]:
    coefficient = _deferred("analysis", "coefficient"), _deferred("taylor", "coefficient_ball")
    zero = _deferred("isolation", "zero_of"), _deferred("isolation", "zero_ball")
    return [
        _form("coefficient", *coefficient, "1/(1 - z), z, n"),
        _form("ZeroOf", *zero, "cos(z) - z, z, 0.74"),
    ]


@hookimpl
def hardyfield_function_packs() -> dict[str, Callable[[], Iterable[Function]]]:
    return {"bundled-coefficients": _functions}
