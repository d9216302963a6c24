"""A function and its truncations at one point, as logarithms that no float overflows on."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import accumulate
from time import monotonic
from typing import NamedTuple

from flint import acb, arb

from hardyfield.core.engine import Engine
from hardyfield.errors import TimeLimitError
from hardyfield.problems.problem import Problem
from hardyfield.syntax import expr as ex
from hardyfield.syntax.balls import enclose, precision
from hardyfield.syntax.expr import Expr
from hardyfield_germs.germs.field import Field, asking_field
from hardyfield_germs.solving.points import direction_of, is_infinite

_PRECISIONS = (128, 512, 2_048, 8_192)
_QUADRATURE_PRECISIONS = (32, 96)
# The functions that oscillate with the real part of their argument, and with the imaginary part.
_CIRCULAR = ("sin", "cos", "tan", "cot", "sec", "csc")
_HYPERBOLIC = ("exp", "sinh", "cosh", "tanh")


class Sample(NamedTuple):
    sign: int
    """0 unless the number is real and not zero."""
    digits: float
    """The decimal logarithm of its size: nan if unknown, and -inf for zero."""
    ceiling: float
    """An upper bound on `digits`, which a number that is too small to resolve has too."""


class Row(NamedTuple):
    value: Sample
    truncations: list[Sample]
    errors: list[Sample]
    """Relative to the function."""


class Probe:
    """Evaluates at a distance: |x| at infinity, and |x - at| at a finite point."""

    def __init__(
        self,
        engine: Engine,
        problem: Problem,
        function: Expr,
        terms: Sequence[Expr],
        counts: Sequence[int],
        exact: bool,
    ) -> None:
        self.engine, self.problem, self.function = engine, problem, function
        self.terms, self.counts, self.exact = terms, counts, exact
        self.finite = not is_infinite(problem.at)
        self._deadline = monotonic() + engine.config.timeout
        self._clock = Field(engine._setup, deadline=self._deadline)
        self._waves = [
            node
            for node in dict.fromkeys(n for e in (function, *terms) for n in e.nodes())
            if node.head in _CIRCULAR + _HYPERBOLIC and node.symbols() == {problem.variable}
        ]
        self._by_quadrature = ex.holds(function, "Integral")

    def row(self, distance: float, precisions: Sequence[int] = _PRECISIONS) -> Row:
        for bits in _QUADRATURE_PRECISIONS if self._by_quadrature else precisions:
            with precision(bits):
                value, *terms = self._balls([self.function, *self.terms], distance, bits)
                sums = list(accumulate(terms))
                shown = [sums[count - 1] for count in self.counts]
                errors = [_sample((value - own) / value) for own in shown]
                row = Row(_sample(value), list(map(_sample, shown)), errors)
            # No precision would resolve the error of an exact sum.
            wanted = [row.value, *row.truncations, *(errors[:-1] if self.exact else errors)]
            if not any(math.isnan(sample.digits) for sample in wanted):
                break
        return row

    def phases(self, distance: float) -> list[float]:
        """The angle, in radians, of each part that may oscillate."""
        balls = self._balls([node.args[0] for node in self._waves], distance, _PRECISIONS[0])
        return [
            float(ball.real if node.head in _CIRCULAR else ball.imag)
            for node, ball in zip(self._waves, balls, strict=True)
        ]

    def _balls(self, exprs: Sequence[Expr], distance: float, bits: int) -> list[acb]:
        if monotonic() > self._deadline:
            seconds = self.engine.config.timeout
            raise TimeLimitError(f"no picture within the timeout of {seconds:g} s")
        at, step = self.problem.at, self.engine.parse(distance)
        if self.finite:
            x = at - step if self.problem.side == "-" else at + step
        else:
            x = direction_of(at) / ex.call("Abs", direction_of(at)) * step
        functions = self.engine._setup.functions
        if self._by_quadrature:
            # The tail of an integral is bounded at an exact point only.
            exprs = [expr.substitute({self.problem.variable: x}) for expr in exprs]
        point = {self.problem.variable: enclose(x, functions, bits)}
        token = asking_field.set(self._clock)
        try:
            return [enclose(expr, functions, bits, point) for expr in exprs]
        finally:
            asking_field.reset(token)


def _sample(ball: acb) -> Sample:
    if ball.is_zero():
        return Sample(0, -math.inf, -math.inf)
    if not ball.is_finite():
        return Sample(0, math.nan, math.inf)
    ceiling = float(ball.abs_upper().log() / arb(10).log())
    if ball.contains(0) or ball.rel_accuracy_bits() < 12 or not abs(ceiling) < 1e300:
        return Sample(0, math.nan, max(ceiling, -1e300))
    sign = (1 if ball.real > 0 else -1) if ball.imag.contains(0) else 0
    return Sample(sign, float(abs(ball).log() / arb(10).log()), ceiling)
