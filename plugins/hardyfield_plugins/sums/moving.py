"""Sums whose summand holds the variable, over a long range.

Either the summand is tame, and the sum is a Riemann sum, or it has peaks. Both ways the result is
known to all powers of the variable and no further.
"""

from __future__ import annotations

from contextlib import suppress

from flint import fmpq

from hardyfield.base.rationals import HALF
from hardyfield.errors import UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield_germs.calculus.composition import require_steady
from hardyfield_germs.constants.scalars import COMPLEX, Scalar
from hardyfield_germs.germs.basis import Element
from hardyfield_germs.germs.germ import Value, value_flags

from ..integrals.expansions import Formula, Part, expanded
from . import uniformity, zones
from .peaks import Peaks
from .shapes import Shape, powers
from .spans import Cut, Span
from .summand import Summand, gammas
from .waves import turned, wave

_MARGIN = 1024


def asymptotic(f: Summand, angle: Scalar, low: Value, high: Value | None) -> Value:
    """Raises `Cut` if the range must be divided first."""
    field = f.field
    require_steady(field, low, high or 0, *[f.at(0, s) for s in f.moving if f.holds(s)])
    span = Span(f, low, high)
    if _vanishes(span):
        return 0
    level, parts = _parts(span, angle)
    top = ex.INFINITY if high is None else ex.symbol("#high")
    call = ex.call("Sum", f.expr * wave(field, angle, f.index), f.index, ex.symbol("#low"), top)
    values = {s.name: value for s, value in f.moving.items() if f.holds(s)}
    formula = Formula(call, (*values.items(), ("#low", low), ("#high", high or 0)))
    flags = value_flags(f.at(low)) | value_flags(turned(field, angle, 1)) & COMPLEX
    return expanded(field, formula, level, parts, flags=flags | COMPLEX * ex.holds(f.expr, "I"))


def _parts(span: Span, angle: Scalar) -> tuple[Element, list[Part]]:
    """The expansion, and the scale to all powers of which it holds."""
    f, field = span.f, span.field
    if not angle and (width := uniformity.harmonic_scale(span)) is not None:
        ends = zones.end_zone(span, span.ends[0], 0)
        return field.basis.x, [*ends, zones.middle_zone(span, width)]
    shape = Shape(span)
    uniformity.require_regular(span, shape.amplitude * shape.parts)
    for end in span.ends:
        f.at(end.bound)
        bases = [*shape.bases, *[z for z, _ in shape.gammas]]
        if any(field.is_zero(f.at(end.bound, base)) for base in bases):
            raise Cut(end.bound + end.inward * HALF)
    if any(uniformity.sign_inside(span, base) <= 0 for base in shape.bases):
        raise span.refusal("a negative base has a varying power")
    if _is_tame(shape):
        return field.basis.x, _riemann(shape, angle)
    try:
        return Peaks(shape, angle).expansion()
    except UnsupportedError as refusal:
        with suppress(UnsupportedError):
            if shape.gammas:
                return Peaks(Shape(span, _MARGIN), angle).expansion()
        raise refusal from None


def _vanishes(span: Span) -> bool:
    """Whether the whole range lies on the poles of a gamma function in the denominator."""
    f, field = span.f, span.field
    arguments = [
        (z, f.at(0, exponent) * n)
        for base, exponent in powers(f, f.expr)
        if not f.holds_index(exponent)
        for z, n in gammas(base) or ()
        if f.holds_index(z) and f.linear(z)
    ]
    negative = [(z, n) for z, n in arguments if uniformity.sign_inside(span, z) < 0]
    for z, n in negative:
        with f.resumed():
            whole = all(field.oscillation.wholes.is_whole(c) for c in f.linear(z) or ())
        if not whole or field.sign(n) > 0:
            raise span.refusal(f"gamma is taken of {field.describe(z)}, which is negative")
    if negative:
        shape = Shape(span)
        uniformity.require_regular(span, ex.mul(shape.amplitude, *[1 / b for b in shape.bases]))
        for end in span.ends:
            f.at(end.bound)
    return bool(negative)


def _is_tame(shape: Shape) -> bool:
    span = shape.span
    if shape.log == ex.ZERO or span.length is None:
        return shape.log == ex.ZERO
    middle = shape.log_at(span.ends[0].at(span.length * fmpq(1, 2)))
    return uniformity.is_bounded(span, lambda k: shape.log_at(k) - middle)


def _riemann(shape: Shape, angle: Scalar) -> list[Part]:
    """A smooth middle adds nothing to a sum that oscillates."""
    span = shape.span
    width = uniformity.far_scale(span, bool(angle)) if span.length is None else span.length
    parts = []
    for end in span.ends:
        uniformity.require_one_scale(span, shape.amplitude * shape.parts, end, width)
        parts += zones.end_zone(span, end, angle)
    return parts if angle else [*parts, zones.middle_zone(span, width)]
