"""Checks an expansion at +∞ by balls: what it leaves out must not dwarf its last term.

The check is made at the largest probe where the balls can tell. There each term dwarfs the next,
so a fault in any term but the last leaves a residual that is far too large.
"""

from __future__ import annotations

from collections.abc import Callable

from flint import acb, fmpq

from ..core.engine import Engine
from ..results.expansion import Expansion
from ..syntax.balls import enclose, precision
from ..syntax.expr import Expr, add
from .suite import Wrong

Values = Callable[[fmpq, int], acb]
"""A function's ball at a point, computed with so many bits."""

_PROBES = [2**n + fmpq(3, 8) for n in (48, 9)]
_BITS = (512, 2048)
# Terms that differ by logarithms only are not far apart at any probe.
_SLACK = 4


def values_of(expr: Expr, engine: Engine) -> Values:
    def at(x: fmpq, bits: int) -> acb:
        with precision(bits):
            return enclose(expr, engine._setup.functions, bits, {"x": acb(x)})

    return at


def slopes_of(values: Values) -> Values:
    """Central differences, with a step so short that rounding errors cover their own."""

    def at(x: fmpq, bits: int) -> acb:
        step = fmpq(1, 2 ** (bits // 2))
        with precision(bits):
            return (values(x + step, bits) - values(x - step, bits)) / (2 * step)

    return at


def require_close(found: acb, truth: acb, fault: str) -> bool:
    """Whether both balls are finite. Raises `Wrong` if they are apart."""
    # The margin is for central differences of exact values, which have no rounding error.
    if abs(found - truth) > abs(truth) / 2**200:
        raise Wrong(fault)
    return bool(found.is_finite() and truth.is_finite())


def check_expansion(expansion: Expansion, values: Values, engine: Engine) -> bool:
    """Whether the balls confirm it. Raises `Wrong` if they refute it."""
    total = values_of(add(*expansion.terms), engine)
    for x in _PROBES[-1:] if expansion.exact else _PROBES:
        for bits in _BITS:
            with precision(bits):
                residual = abs(values(x, bits) - total(x, bits))
                if expansion.exact and residual > 0:
                    raise Wrong(f"it is not exactly {expansion}")
                if expansion.exact or not expansion.terms:
                    return bool(residual.is_finite())
                allowed = abs(values_of(expansion.terms[-1], engine)(x, bits)) * _SLACK
            if residual > allowed:
                raise Wrong(f"{expansion} is off by {residual.str(3)} at x = {float(x):g}")
            if residual < allowed:
                return True
    return False
