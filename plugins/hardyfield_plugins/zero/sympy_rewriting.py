"""SymPy as a zero oracle, trusted only as far as its rewriting goes.

Its `equals` and `is_zero` rest on floating point, and call tiny numbers zero. So a constant is
non-zero only by a ball, and zero only if it is rewritten to 0. The rewriting itself asks numerical
questions about arguments, so it is not tried where an argument is near zero, and the most precise
ball must agree with the outcome.
"""

from __future__ import annotations

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from hardyfield.plugin import Expr, Field

from .screening import screen, shown_nonzero

_CIRCULAR = ("sin", "cos", "tan", "cot", "sec", "csc")
_HEADS = {
    *("Number", "Add", "Mul", "Pow", "pi", "E", "I", "exp", "log", "sqrt", "cbrt", "Abs"),
    *("re", "im", "conjugate", "asin", "acos", "atan", "asinh", "acosh", "atanh"),
    *_CIRCULAR,
    *[f"{name}h" for name in _CIRCULAR],
}
_CALLS_PER_UNIT_OF_SIZE = 10
_MOST_FACTORED_BITS = 80
# SymPy saves and restores mpmath's global precision, which goes wrong if threads interleave.
_ONE_AT_A_TIME = threading.Lock()


class _OutOfCalls(BaseException):
    """Not an `Exception`, which SymPy would catch in places."""


class SymPyRewriting:
    exact = True

    def __init__(self, field: Field) -> None:
        self.field = field

    def is_zero(self, constant: Expr) -> bool | None:
        field = self.field
        if shown_nonzero(field, constant, 4_096):
            return False
        screen(field, constant, _HEADS, "sympy")
        if not all(shown_nonzero(field, part, 128) for part in _arguments(constant)):
            return None
        if shown_nonzero(field, constant, field.config.max_precision):
            return False
        from sympy.polys.polyerrors import BasePolynomialError

        refusals = (ArithmeticError, BasePolynomialError, NotImplementedError, ValueError)
        with suppress(_OutOfCalls, *refusals), self._rationed():
            if any(form == 0 for form in _forms(constant.to_sympy())):
                return True
        return None

    @contextmanager
    def _rationed(self) -> Iterator[None]:
        """Stops SymPy, which has no limits of its own, after so many calls or at the timeout."""
        calls = _CALLS_PER_UNIT_OF_SIZE * self.field.config.max_size

        def count(*event: object) -> None:
            nonlocal calls
            calls -= 1
            if calls < 0:
                raise _OutOfCalls
            self.field.tick()

        while not _ONE_AT_A_TIME.acquire(timeout=0.05):
            self.field.tick()
        tracer = sys.gettrace()
        sys.settrace(count)
        try:
            yield
        finally:
            sys.settrace(tracer)
            _ONE_AT_A_TIME.release()


def _arguments(constant: Expr) -> set[Expr]:
    """What functions are applied to, and what is raised to a power other than a natural one."""
    found = set()
    for node in constant.nodes():
        if node.head == "Pow":
            exponent = node.args[1].value
            if not (isinstance(exponent, int) and exponent > 0):
                found.add(node.args[0])
        elif node.head not in ("Add", "Mul"):
            found.update(node.args)
    return {part for part in found if not part.is_number}


def _forms(value: Any) -> Iterator[Any]:
    """Ever costlier rewritings; each is zero just if the value is."""
    import sympy

    yield value
    # The others factor integers, in loops that make no calls and so cannot be stopped.
    if any((q.p * q.q).bit_length() > _MOST_FACTORED_BITS for q in value.atoms(sympy.Rational)):
        return
    yield (expanded := sympy.expand(sympy.expand_log(value, factor=True)))
    yield sympy.expand(sympy.numer(sympy.together(expanded.rewrite(sympy.exp))))
    yield sympy.expand(sympy.sqrtdenest(value))
    yield sympy.simplify(value)
    if value.is_algebraic:
        t = sympy.Dummy()
        yield sympy.minimal_polynomial(value, t).subs(t, 0)
