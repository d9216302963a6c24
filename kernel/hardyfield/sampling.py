"""A function and its truncations at many points, as logarithms that no float overflows on."""

from __future__ import annotations

import math
from itertools import accumulate
from typing import Any, NamedTuple

from flint import acb, arb

from .engine import Engine
from .errors import ParseError, UndecidedError, UnsupportedError
from .operations.points import direction_of, is_infinite
from .results.expansion import Expansion
from .syntax import expr as ex
from .syntax.balls import enclose, precision
from .syntax.expr import Expr

_POINTS = 120
_PRECISIONS = (128, 512, 2_048, 8_192)
_EXTRA_TERMS = 3


class Sample(NamedTuple):
    """A number by its sign and the decimal logarithm of its size, which is nan if unknown."""

    sign: int
    digits: float


class Curves(NamedTuple):
    title: str
    axis: str
    distances: list[float]
    """|x| at infinity, and |x - at| at a finite point."""
    reference: str
    values: list[Sample]
    labels: list[str]
    truncations: list[list[Sample]]
    errors: list[list[Sample]]
    """Relative to the function."""


def sample(engine: Engine, expr: Any, span: tuple[float, float] | None, **options: Any) -> Curves:
    expansion = engine.expand(expr, **options)
    problem = expansion._source.problem
    if not isinstance(expansion, Expansion) or problem.parameters():
        raise ParseError(
            f"put in numbers for {', '.join(sorted(problem.parameters()))} to plot this"
        )
    name, at, finite = problem.variable, problem.at, not is_infinite(problem.at)
    low, high = span or _span(expansion, name, finite)
    distances = [low * (high / low) ** (k / (_POINTS - 1)) for k in range(_POINTS)]
    sums = list(accumulate(expansion.terms))
    function, reference = problem.exprs[0], "the function"

    def row(function: Expr, distance: float) -> list[Sample]:
        step = engine.parse(distance) * (-1 if finite and problem.side == "-" else 1)
        direction = direction_of(at)
        x = at + step if finite else direction / ex.call("Abs", direction) * step
        return _row(engine, function, sums, name, x)

    try:
        rows = [row(function, distance) for distance in distances]
    except UnsupportedError:
        # A formal germ, such as an inverse, has no values but those of its expansion.
        longer = expansion.more(_EXTRA_TERMS)
        reference = f"{len(longer.terms)} terms, in place of the function"
        rows = [row(ex.add(*longer.terms), distance) for distance in distances]
    values, *columns = map(list, zip(*rows, strict=True))
    if all(math.isnan(value.digits) for value in values) and sums:
        raise UndecidedError(
            "the function has no value that Arb can bound there; try another --range"
        )
    axis = f"|{ex.symbol(name) - at if finite else name}|"
    title = f"{function} as {name} → {at}{problem.side or '+' if finite else ''}"
    labels = [str(term) for term in expansion.terms]
    return Curves(
        title,
        axis,
        distances,
        reference,
        values,
        labels,
        columns[: len(sums)],
        columns[len(sums) :],
    )


def _span(expansion: Expansion, name: str, finite: bool) -> tuple[float, float]:
    """Far enough for the slowest scale to separate the terms, and no farther."""
    depth = max((_log_depth(term, name) for term in expansion.terms), default=0)
    fast = any(
        n.head in ("exp", "Pow") and name in n.args[-1].symbols()
        for t in expansion.terms
        for n in t.nodes()
    )
    low, high = (1.5, 40.0) if fast else [(1.0, 1e3), (2.0, 1e6), (5.0, 1e30)][min(depth, 2)]
    return (1 / high, 1 / low) if finite else (low, high)


def _log_depth(expr: Expr, name: str) -> int:
    inner = max((_log_depth(arg, name) for arg in expr.args), default=0)
    return inner + (expr.head == "log" and name in expr.symbols())


def _row(engine: Engine, function: Expr, sums: list[Expr], name: str, x: Expr) -> list[Sample]:
    """The function, each truncation, and each relative error, at one point."""
    functions = engine._setup.functions
    for bits in _PRECISIONS:
        with precision(bits):
            point = {name: enclose(x, functions, bits)}
            value, *partial = (enclose(expr, functions, bits, point) for expr in (function, *sums))
            balls = [value, *partial, *[(value - own) / value for own in partial]]
            found = list(map(_sample, balls))
        if not any(math.isnan(sample.digits) for sample in found):
            break
    return found


def _sample(ball: acb) -> Sample:
    if not ball.is_finite() or ball.contains(0) or ball.rel_accuracy_bits() < 12:
        return Sample(0, math.nan)
    digits = float(abs(ball).log() / arb(10).log())
    sign = (1 if ball.real > 0 else -1) if ball.imag.contains(0) else 0
    return Sample(sign, digits if abs(digits) < 1e300 else math.nan)
