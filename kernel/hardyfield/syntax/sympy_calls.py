"""SymPy functions for the calls that SymPy lacks, which `evalf` hands back to an engine.

A form binds its symbol in a `Lambda`, so that `subs` leaves it alone: `inverse(f)` becomes
`inverse(Lambda(t, f(t)), x)`, and `root(P, y, k)` becomes `root(Lambda(t, P(t)), k)`.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, ClassVar
from weakref import WeakValueDictionary

import sympy

if TYPE_CHECKING:
    from .to_sympy import Definer

_classes: WeakValueDictionary[object, type[Call]] = WeakValueDictionary()


class Call(sympy.Function):  # type: ignore[misc]
    """Each subclass has the name of one of our functions."""

    definer: ClassVar[Definer]

    @property
    def is_number(self) -> bool:
        return not self.free_symbols

    def _eval_is_commutative(self) -> bool:
        return True

    def _eval_evalf(self, prec: int) -> Any:
        return None if self.free_symbols else self.definer.value(self, prec)

    def __reduce_ex__(self, protocol: object) -> tuple[Any, ...]:
        return call, (self.definer, type(self).__name__, *self.args)


def call(definer: Definer, head: str, *args: Any) -> Any:
    key = head, definer.function(head)
    kind = _classes.get(key)
    if kind is None:
        kind = _classes[key] = type(head, (Call,), {"definer": definer})
    return kind(*args)


def binding(symbol: Any, body: Any) -> Any:
    """`Lambda(symbol, body)` in a dummy that is new to the body, and the same for equal bodies."""
    taken = [inner.variables[0].dummy_index for inner in body.atoms(sympy.Lambda)]
    dummy = sympy.Dummy("t", dummy_index=max(taken, default=0) + 1)
    return sympy.Lambda(dummy, body.xreplace({symbol: dummy}))
