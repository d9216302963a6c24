"""What a SymPy symbol says of its values. Every symbol stands for a real number.

Its signs are honoured as conditions. Any other fact, such as `odd` or `irrational`, restricts it to
a set that conditions cannot describe: what holds for all reals holds there, but no example does.
"""

from __future__ import annotations

from functools import lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple

from ..errors import UnsupportedError
from .conditions import Signs

if TYPE_CHECKING:
    from .expr import Expr

_SIGNS = {-1: "negative", 0: "zero", 1: "positive"}


class Values(NamedTuple):
    signs: Signs
    restricted: bool
    """Whether some real numbers of these signs are excluded."""


@lru_cache(maxsize=256)
def values_of(own: Any) -> Values:
    """Raises if the symbol is declared to be, or to range over, more than real numbers."""
    import sympy
    from sympy.core.facts import InconsistentAssumptions

    refusal = UnsupportedError(
        f"{own.name} is not declared real, and symbols stand for real numbers; "
        "write a complex one as a + I*b"
    )
    if (own.is_complex or own.is_polar or own.is_antihermitian) and not own.is_real:
        raise refusal
    try:
        real = sympy.Dummy(**{"real": True, **own.assumptions0})
    except InconsistentAssumptions:
        raise refusal from None
    if not real.is_real:
        raise refusal
    excluded = {name: False for name in _SIGNS.values() if getattr(real, f"is_{name}") is False}
    signs = frozenset([sign for sign, name in _SIGNS.items() if name not in excluded])
    return Values(signs, real.assumptions0 != sympy.Dummy(real=True, **excluded).assumptions0)


def admits(own: Any, value: Expr) -> bool | None:
    """Whether a constant has all that the symbol is declared to have; None if SymPy cannot tell."""
    constant = value.to_sympy()
    found = [(getattr(constant, f"is_{fact}", None), v) for fact, v in own.assumptions0.items()]
    if any(has is not None and has != wanted for has, wanted in found):
        return False
    return all(has is not None for has, _ in found) or None
