"""The band that `bound` proves the function to lie in."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from hardyfield.core.engine import Engine
from hardyfield.results.bounds import Bound
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr
from hardyfield_germs.solving.points import is_infinite

from .probe import Probe, Row, Sample

_NOWHERE = Sample(0, math.nan, math.inf)


class Band(NamedTuple):
    """Its samples are unknown at the distances that the bound does not cover."""

    label: str
    low: list[Sample]
    high: list[Sample]
    errors: list[Sample]
    """Half its width, relative to the function."""


def band_of(engine: Engine, bound: Bound, distances: Sequence[float]) -> Band:
    problem = bound._source.problem._replace(side=bound.side)
    f, total = problem.exprs[0], ex.add(*bound.terms)
    radius = bound.constant * ex.call("Abs", bound.monomial)
    edges = Probe(engine, problem, f, [total - radius, 2 * radius], [1, 2], False)
    # The probe measures errors against the function, so the width stands in as one.
    width = Probe(engine, problem, f, [f - radius], [1], bound.constant == 0)

    def distance(x: Expr) -> float:
        away = x if is_infinite(problem.at) else x - problem.at
        return float(engine.limit(away * (1 if (bound.side == "+") == edges.finite else -1)))

    start, outside = distance(bound.start), Row(_NOWHERE, [_NOWHERE] * 2, [_NOWHERE])
    covered = [d <= start if edges.finite else d >= start for d in distances]
    pairs = list(zip(distances, covered, strict=True))
    rows = [edges.row(d) if inside else outside for d, inside in pairs]
    errors = [(width.row(d) if inside else outside).errors[0] for d, inside in pairs]
    low, high = ([row.truncations[k] for row in rows] for k in (0, 1))
    return Band(f"proved: within {radius}", low, high, errors)
