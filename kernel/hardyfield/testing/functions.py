"""The suite for function packs: each function's expansions must agree with its own balls."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from random import Random
from typing import ClassVar

from flint import fmpq

from ..errors import NoLimitError, UndefinedError
from ..syntax.expr import call
from ..syntax.functions import Function
from .residuals import check_expansion, slopes_of, values_of
from .suite import Suite, Trial, Wrong

_ARGUMENTS = ["1/x", "-1/x", "1 - 1/x", "1/3 + 1/x", "x", "-x"]
_POINTS = ["0", "1", "-1", "1/2", "2", "-5/2", "sqrt(2)", "x", "-x", "x^2"]
_STEPS = ["1/x", "-2/x", "1/sqrt(x)", "1/(x + 1)", "-exp(1/x)/x^2"]
_TERMS = 4


class FunctionPackSuite(Suite):
    """`backend` names the pack. A function without a `ball` cannot be checked."""

    examples: ClassVar[Sequence[str]] = ()
    """Functions of x that must have an expansion at +∞."""

    @cached_property
    def _functions(self) -> list[Function]:
        pack = self._engine._setup.registry.find("functions", self.backend).factory()
        return [function for function in pack if function.ball and not function.lazy]

    def _fixed(self) -> Iterator[Trial]:
        for function in self._functions:
            for germ in dict.fromkeys(_applied(function, argument) for argument in _ARGUMENTS):
                yield self._trial(germ)
            # A second, faster scale brings in the derivatives.
            shifted = _applied(function, "1/x + exp(-x)")
            yield self._trial(f"{shifted} - {_applied(function, '1/x')}")

    def _random(self, source: Random) -> Iterator[Trial]:
        if self._functions:
            argument = f"{source.choice(_POINTS)} + {source.choice(_STEPS)}"
            germ = _applied(source.choice(self._functions), argument)
            yield self._trial(germ)
            yield self._trial(germ, derivative=True)

    def _examples(self) -> Iterator[Trial]:
        return map(self._trial, self.examples)

    def _trial(self, germ: str, derivative: bool = False) -> Trial:
        def run() -> bool:
            engine = self._engine
            expr = engine.parse(germ)
            values = values_of(expr, engine)
            try:
                expansion = engine.expand(call("diff", expr) if derivative else expr, terms=_TERMS)
            except NoLimitError:
                return False
            except UndefinedError as error:
                balls = [values(2**n + fmpq(3, 8), 512) for n in (9, 32)]
                if all(ball.is_finite() and ball.imag.is_zero() for ball in balls):
                    raise Wrong(f"it has real values, but is refused with: {error}") from None
                return False
            return check_expansion(expansion, slopes_of(values) if derivative else values, engine)

        return Trial(f"diff({germ})" if derivative else germ, run)


def _applied(function: Function, argument: str) -> str:
    """A call with the fewest arguments: the given one last, and 2 for any others."""
    count = function.arity[0]
    return f"{function.name}({'2, ' * (count - 1)}{argument})" if count else function.name
