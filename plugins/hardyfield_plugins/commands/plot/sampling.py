"""A function, its truncations and their errors, as curves to draw."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

from hardyfield.core.engine import Engine
from hardyfield.errors import ParseError, UndecidedError, UnsupportedError
from hardyfield.results.expansion import Expansion
from hardyfield.syntax import expr as ex
from hardyfield_germs.solving.points import is_infinite

from .band import Band, band_of
from .probe import Probe, Sample
from .ranges import Span, default_span, grid, is_poor

_EXTRA_TERMS = 3
_MOST_TRUNCATIONS = 6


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
    notes: list[str]
    """What stands for the errors that have no line."""
    warnings: list[str]
    """Why the picture may mislead."""
    band: Band | None = None


def sample(
    engine: Engine, expr: Any, span: Span | None, start: Any = None, **options: Any
) -> Curves:
    if start is not None:
        bound = engine.bound(expr, start=start, **options)
        side = {} if is_infinite(bound._source.problem.at) else {"side": bound.side}
        curves = sample(engine, expr, span, **(options | side))
        return curves._replace(band=band_of(engine, bound, curves.distances))
    expansion = engine.expand(expr, **options)
    problem = expansion._source.problem
    if not isinstance(expansion, Expansion) or problem.parameters():
        raise ParseError(
            f"put in numbers for {', '.join(sorted(problem.parameters()))} to plot this"
        )
    terms, counts = expansion.terms, _counts(len(expansion.terms))
    try:
        probe = Probe(engine, problem, problem.exprs[0], terms, counts, expansion.exact)
        return _curves(probe, span, "the function")
    except UnsupportedError:
        # A formal germ, such as an inverse, has no values but those of its expansion.
        longer = expansion.more(_EXTRA_TERMS).terms
        probe = Probe(engine, problem, ex.add(*longer), terms, counts, expansion.exact)
        return _curves(probe, span, f"{len(longer)} terms, in place of the function")


def _counts(terms: int) -> list[int]:
    """The lengths of the truncations to draw: all, or a few from the first to the last."""
    steps = _MOST_TRUNCATIONS - 1
    return sorted({1 + (terms - 1) * k // steps for k in range(steps + 1)}) if terms else []


def _curves(probe: Probe, span: Span | None, reference: str) -> Curves:
    distances, resolved = grid(probe, span or default_span(probe))
    rows = [probe.row(distance) for distance in distances]
    values = [row.value for row in rows]
    if not probe.terms:
        # No ball shows a hidden zero to be zero, but the expansion has.
        zero = Sample(0, -math.inf, -math.inf)
        values = [zero if math.isnan(v.digits) and v.ceiling < 0 else v for v in values]
    elif all(math.isnan(value.digits) for value in values):
        raise UndecidedError(
            "the function has no value that Arb can bound there; try another --range"
        )
    warnings = [] if resolved else ["the oscillation is too fast to draw; try a narrower --range"]
    if is_poor(probe, distances[0 if probe.finite else -1]):
        warnings.append("the expansion is still far from the function here; try another --range")
    name, at, side = probe.problem.variable, probe.problem.at, probe.problem.side or "+"
    errors = [list(own) for own in zip(*[row.errors for row in rows], strict=True)]
    return Curves(
        title=f"{probe.problem.exprs[0]} as {name} → {at}{side if probe.finite else ''}",
        axis=f"|{ex.symbol(name) - at if probe.finite else name}|",
        distances=distances,
        reference=reference,
        values=values,
        labels=[f"through term {count}: {probe.terms[count - 1]}" for count in probe.counts],
        truncations=[list(own) for own in zip(*[row.truncations for row in rows], strict=True)],
        errors=errors,
        notes=_notes(probe, values, errors),
        warnings=warnings,
    )


def _notes(probe: Probe, values: list[Sample], errors: list[list[Sample]]) -> list[str]:
    notes = [] if probe.terms else ["the function is exactly 0 near the point"]
    for count, own in zip(probe.counts, errors, strict=True):
        drawn = any(math.isfinite(error.digits) for error in own)
        if probe.exact and count == len(probe.terms):
            notes.append(f"through term {count}: exact{' near the point' if drawn else ''}")
        elif not drawn:
            pairs = zip(own, values, strict=True)
            top = max((e.ceiling for e, v in pairs if math.isfinite(v.digits)), default=math.inf)
            size = f"below 10^{math.ceil(max(top, -1e9))}" if top < 0 else "not known"
            notes.append(f"through term {count}: the error is {size}")
    return notes
