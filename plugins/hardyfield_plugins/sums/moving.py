"""Sums whose summand holds the variable, over a long range.

An exact form is used if there is one. Otherwise the summand is tame, and the sum is a Riemann sum,
or it has peaks. Either way the result is known to all powers of the variable and no further.
"""

from __future__ import annotations

from flint import fmpq

from hardyfield.base.rationals import HALF
from hardyfield.errors import UndefinedError
from hardyfield.syntax import expr as ex
from hardyfield_germs.calculus.composition import require_steady
from hardyfield_germs.constants.scalars import COMPLEX, Scalar
from hardyfield_germs.germs.germ import Germ, Value, value_flags
from hardyfield_germs.polynomials import univariate

from ..integrals.expansions import Formula, Part, expanded
from . import classical, uniformity, zones
from .peaks import Peaks
from .shapes import Shape, gammas, powers
from .spans import Cut, Span
from .summand import Summand, as_power, factors
from .waves import turned, wave


def closed_form(f: Summand, angle: Scalar, low: Value, high: Value | None) -> Value | None:
    """The sum of a polynomial times z^k, or of a power or logarithm of a linear function."""
    field = f.field
    free, own = f.apart()
    value = None if angle else _of_line(f.like(own), low, high)
    if value is None:
        value = _geometric(f.like(own), angle, low, high)
    return None if value is None else field.multiply(value, f.at(0, free))


def _of_line(f: Summand, low: Value, high: Value | None) -> Value | None:
    field = f.field
    (base, n), *others = factors(f.expr)
    logarithmic = base.head == "log" and n == 1
    base, exponent = (base.args[0], ex.ZERO) if logarithmic else as_power(base) or (base, ex.ONE)
    line = None if others or f.holds_index(exponent) or f.moves(exponent) else f.linear(base)
    if line is None or classical.is_complex(*line) or field.is_zero(line[1]):
        return None
    p, step = f.at(0, exponent) * n, field.absolute(line[1])
    if high is None and (field.sign(line[1]) < 0 or field.sign(p + 1) >= 0):
        return None
    # In units of the step, the terms run from `first` up to `last`.
    ends = [k if k is None else field.divide(f.at(k, base), step) for k in (low, high)]
    first, last = ends[:: field.sign(line[1])]
    if first is None or field.sign(first) <= 0 or isinstance(p, Germ):
        return None
    if logarithmic and last is not None:
        loggammas = field.apply("loggamma", last + 1) - field.apply("loggamma", first)
        return loggammas + field.log(step) * (last + 1 - first)
    top = 0 if last is None else classical.power_sum(field, -p, last)
    return (top - classical.power_sum(field, -p, first - 1)) * field.power(step, p)


def _geometric(f: Summand, angle: Scalar, low: Value, high: Value | None) -> Value | None:
    field = f.field
    fast = [(b, e) for b, e in powers(f, f.expr) if f.holds_index(e) or f.moves(e)]
    rest = ex.mul(*[b**e for b, e in powers(f, f.expr) if (b, e) not in fast])
    p = f.polynomial(rest)
    if p is None or not fast or any(f.holds_index(b) or not f.linear(e) for b, e in fast):
        return None
    core = ex.mul(*[b**e for b, e in fast])
    z = field.divide(f.at(1, core), f.at(0, core)) * turned(field, angle, 1)
    if field.is_zero(z - 1):
        return None
    if high is None and field.sign(z * field.conjugate(z) - 1) >= 0:
        raise UndefinedError("the series diverges")
    q = classical.geometric_antidifference(field, p, z)

    def at(k: Value) -> Value:
        with f.resumed():
            return univariate.value_at(q, k) * f.at(k, core) * turned(field, angle, k)

    return (0 if high is None else at(high)) - at(low - 1)


def asymptotic(f: Summand, angle: Scalar, low: Value, high: Value | None) -> Value:
    """Raises `Cut` if the range must be divided first."""
    field = f.field
    require_steady(field, low, high or 0, *[f.at(0, s) for s in f.moving if f.holds(s)])
    span = Span(f, low, high)
    if _vanishes(span):
        return 0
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
        level, parts = field.basis.x, _riemann(shape, angle)
    else:
        peaks = Peaks(shape, angle)
        parts, level = peaks.parts(), peaks.level
    top = ex.INFINITY if high is None else ex.symbol("#high")
    call = ex.call("Sum", f.expr * wave(field, angle, f.index), f.index, ex.symbol("#low"), top)
    values = {s.name: value for s, value in f.moving.items() if f.holds(s)}
    formula = Formula(call, (*values.items(), ("#low", low), ("#high", high or 0)))
    flags = value_flags(f.at(low)) | value_flags(turned(field, angle, 1)) & COMPLEX
    return expanded(field, formula, level, parts, flags=flags | COMPLEX * ex.holds(f.expr, "I"))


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
    middle = shape.log_at(span.ends[0].index(span.length * fmpq(1, 2)))
    return uniformity.is_bounded(span, lambda k: shape.log_at(k) - middle)


def _riemann(shape: Shape, angle: Scalar) -> list[Part]:
    """A smooth middle adds nothing to a sum that oscillates."""
    span = shape.span
    width = uniformity.far_scale(span) if span.length is None else span.length
    parts = []
    for end in span.ends:
        uniformity.require_one_scale(span, shape.amplitude * shape.parts, end, width)
        parts += zones.end_zone(span, end, angle)
    return parts if angle else [*parts, zones.middle_zone(span, width)]
