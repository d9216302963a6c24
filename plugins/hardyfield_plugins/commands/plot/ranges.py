"""Where to sample: near enough for the expansion to hold, and densely enough for its waves."""

from __future__ import annotations

import math
from itertools import pairwise
from statistics import median

from hardyfield.syntax.expr import Expr

from .probe import Probe

Span = tuple[float, float]

FARTHEST = 1e150
_POINTS = (120, 600, 3_000)
# The decimal logarithm of a relative error that counts as small: 5%.
_SMALL = -1.3
# In radians: about ten waves in a picture, and two dozen points on each.
_MOST_TURN, _MOST_STEP = 60.0, 0.25


def default_span(probe: Probe) -> Span:
    """Far enough for the slowest scale to separate the terms, and no farther."""
    name = probe.problem.variable
    depth = max((_log_depth(term, name) for term in probe.terms), default=0)
    fast = any(
        node.head in ("exp", "Pow") and name in node.args[-1].symbols()
        for term in probe.terms
        for node in term.nodes()
    )
    # Here a number is a nearness: |x| at infinity, and 1/|x - at| at a finite point.
    low, high = (1.5, 40.0) if fast else [(1.0, 1e3), (2.0, 1e6), (5.0, 1e30)][min(depth, 2)]
    end = _before_too_many_waves(probe, low, high)
    if start := _start_of_agreement(probe, math.sqrt(low * end), end):
        low, end = start, _before_too_many_waves(probe, start, min(start * high / low, FARTHEST))
    return (1 / end, 1 / low) if probe.finite else (low, end)


def grid(probe: Probe, span: Span) -> tuple[list[float], bool]:
    """The distances to sample at, and whether they follow every oscillation."""
    for count in _POINTS:
        for distances in (_geometric(*span, count), _even(*span, count)):
            if all(step <= _MOST_STEP for step in _steps(probe, distances)):
                return distances, True
    return _geometric(*span, _POINTS[1]), False


def is_poor(probe: Probe, distance: float) -> bool:
    """Whether the last truncation is shown to be far from the function there."""
    return bool(probe.terms) and _error(probe, distance)[0] > _SMALL


def _error(probe: Probe, distance: float) -> tuple[float, float]:
    """Bounds on the logarithm of the last truncation's relative error."""
    # Of three points, since a relative error has a spike wherever the function is zero.
    errors = [probe.row(distance * k, (128, 1_024)).errors[-1] for k in (0.93, 1.0, 1.09)]
    lower = median(-math.inf if math.isnan(e.digits) else e.digits for e in errors)
    return lower, median(e.ceiling for e in errors)


def _start_of_agreement(probe: Probe, middle: float, end: float) -> float | None:
    """Where to begin instead, if the expansion is poor in the nearer half and good beyond."""
    if not any(is_poor(probe, _distance(probe, nearness)) for nearness in (middle, end)):
        return None
    nearness = end if is_poor(probe, _distance(probe, end)) else middle
    while nearness < FARTHEST / 10:
        lower, upper = _error(probe, _distance(probe, nearness))
        if upper < _SMALL:
            return nearness
        if lower <= _SMALL and upper == math.inf and nearness > 1e12:
            break
        nearness *= 2 if nearness < 1e12 else 100
    return None


def _before_too_many_waves(probe: Probe, low: float, high: float) -> float:
    while high > low * (1 + 1e-9):
        distances = [_distance(probe, nearness) for nearness in _geometric(low, high, 8)]
        if sum(_steps(probe, distances)) <= _MOST_TURN:
            break
        high = low * (high / low) ** 0.9
    return high


def _steps(probe: Probe, distances: list[float]) -> list[float]:
    """How far the fastest wave turns from each point to the next."""
    return [
        max((abs(b - a) for a, b in zip(*pair, strict=True) if not math.isnan(b - a)), default=0.0)
        for pair in pairwise(map(probe.phases, distances))
    ]


def _distance(probe: Probe, nearness: float) -> float:
    return 1 / nearness if probe.finite else nearness


def _geometric(low: float, high: float, count: int) -> list[float]:
    return [low * (high / low) ** (k / (count - 1)) for k in range(count)]


def _even(low: float, high: float, count: int) -> list[float]:
    return [low + (high - low) * k / (count - 1) for k in range(count)]


def _log_depth(expr: Expr, name: str) -> int:
    inner = max((_log_depth(arg, name) for arg in expr.args), default=0)
    return inner + (expr.head == "log" and name in expr.symbols())
