"""SymPy as a zero oracle, trusted only as far as its rewriting goes.

Its `equals` and `is_zero` rest on floating point, and call tiny numbers zero. So a constant is
non-zero only by a ball, and zero only if it is rewritten to 0. The rewriting itself asks numerical
questions about arguments, so it is not tried where an argument is near zero, and the most precise
ball must agree with the outcome.
"""

from __future__ import annotations

import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import suppress
from inspect import CO_GENERATOR
from time import monotonic
from types import FrameType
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
_SPARE_CALLS = 200
_MOST_FACTORED_BITS = 80
# SymPy saves and restores mpmath's global precision, which goes wrong if threads interleave.
_ONE_AT_A_TIME = threading.Lock()


class _OutOfCalls(BaseException):
    """Not an `Exception`, which SymPy would catch in places."""


class _Ration:
    """Stops SymPy, which has no limits of its own, after so many calls or at the deadline.

    A tracer counts the calls, and raises. Python then removes the tracer, and if the call was a
    finaliser, it drops the exception too. So a profile function puts the tracer back.
    """

    def __init__(self, calls: int, deadline: float) -> None:
        self.calls, self.deadline = calls, deadline
        self.overdue = 0

    def run(self, job: Callable[[], bool]) -> bool:
        # No context manager: the tracer could raise on the way into its exit.
        tracer, profiler = sys.gettrace(), sys.getprofile()
        try:
            sys.settrace(self._count)
            return job()
        finally:
            if profiler is None:
                sys.setprofile(None)
            sys.settrace(tracer)

    def _count(self, frame: FrameType, event: str, argument: object) -> None:
        self.calls -= 1
        if self.calls >= 0 and (self.overdue or monotonic() <= self.deadline):
            return
        self.calls, self.overdue = 0, self.overdue + 1
        # Python would print the exception that it drops, so the usual finalisers are let by.
        code = frame.f_code
        if self.overdue < _SPARE_CALLS and (
            code.co_flags & CO_GENERATOR or code.co_name == "__del__"
        ):
            return
        # Calls for the handlers that clean up. Their number varies, or a loop could keep step.
        self.calls = _SPARE_CALLS + self.overdue
        # Another's profiler could not be put back.
        if sys.getprofile() is None:
            sys.setprofile(self._resume)
        raise _OutOfCalls

    def _resume(self, frame: FrameType, event: str, argument: object) -> None:
        if event == "call":
            sys.settrace(self._count)
            sys.setprofile(None)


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
        ration = _Ration(_CALLS_PER_UNIT_OF_SIZE * field.config.max_size, field.deadline)
        while not _ONE_AT_A_TIME.acquire(timeout=0.05):
            field.tick()
        try:
            with suppress(_OutOfCalls, *refusals):
                if ration.run(lambda: any(form == 0 for form in _forms(constant.to_sympy()))):
                    return True
        finally:
            _ONE_AT_A_TIME.release()
        field.tick()
        return None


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
