"""Sums whose summand holds the variable, over a long range.

An exact form is used if there is one. Otherwise the summand is tame, and the sum is a Riemann sum,
or it has peaks. Either way the result is known to all powers of the variable and no further.
"""

from __future__ import annotations

from flint import fmpq

from hardyfield.base.rationals import HALF
from hardyfield.errors import UndefinedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr
from hardyfield_germs.calculus.composition import require_steady
from hardyfield_germs.constants.scalars import COMPLEX, Scalar
from hardyfield_germs.germs.basis import Element
from hardyfield_germs.germs.germ import Germ, Value, total, value_flags
from hardyfield_germs.polynomials import univariate

from ..integrals.expansions import Formula, Part, expanded
from . import classical, uniformity, zones
from .peaks import Peaks
from .shapes import Shape, powers
from .spans import Cut, Span
from .summand import Polynomial, Summand, as_power, factors, gammas, plus, whole
from .waves import turned, wave

_MOST_SKIPPED = 10


def closed_form(f: Summand, angle: Scalar, low: Value, high: Value | None) -> Value | None:
    """For a power or logarithm of a linear function, and for geometric and binomial sums."""
    field = f.field
    free, own = f.apart()
    value = None if angle else _of_line(f.like(own), low, high)
    if value is None:
        value = _geometric(f.like(own), angle, low, high)
    if value is None:
        value = _binomial(f.like(own), angle, low, high)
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


def _polynomial_and_power(f: Summand, angle: Scalar) -> tuple[Polynomial, Expr, Value] | None:
    """p, c·z^k and z·exp(i·angle), if the summand is p(k)·c·z^k."""
    own = list(powers(f, f.expr))
    fast = [(b, e) for b, e in own if f.holds_index(e) or f.moves(e)]
    p = f.polynomial(ex.mul(*[b**e for b, e in own if (b, e) not in fast]))
    if p is None or any(f.holds_index(b) or not f.linear(e) for b, e in fast):
        return None
    core = ex.mul(*[b**e for b, e in fast])
    if any(f.field.is_zero(f.at(0, b)) for b, _ in fast):
        return None
    return p, core, f.field.divide(f.at(1, core), f.at(0, core)) * turned(f.field, angle, 1)


def _geometric(f: Summand, angle: Scalar, low: Value, high: Value | None) -> Value | None:
    field = f.field
    if (own := _polynomial_and_power(f, angle)) is None or field.is_zero(own[2] - 1):
        return None
    p, core, z = own
    if high is None and field.sign(z * field.conjugate(z) - 1) >= 0:
        raise UndefinedError("the series diverges")
    q = classical.geometric_antidifference(field, p, z)

    def at(k: Value) -> Value:
        with f.resumed():
            return univariate.value_at(q, k) * f.at(k, core) * turned(field, angle, k)

    return (0 if high is None else at(high)) - at(low - 1)


def _binomial(f: Summand, angle: Scalar, low: Value, high: Value | None) -> Value | None:
    """The binomial theorem, with the polynomial written in Newton's basis."""
    field, own = f.field, list(factors(f.expr))
    place = next((j for j, (b, n) in enumerate(own) if b.head == "binomial" and n == 1), None)
    if place is None or (first := whole(low)) is None or not 0 <= first < _MOST_SKIPPED:
        return None
    top, k = own.pop(place)[0].args
    if k != f.index or f.holds_index(top) or not isinstance(high, Germ) or f.at(0, top) != high:
        return None
    if (found := _polynomial_and_power(f.like(ex.mul(*[b**n for b, n in own])), angle)) is None:
        return None
    p, core, z = found
    terms = []
    with f.resumed():
        for j in range(len(p)):
            rise = field.oscillation.wholes.power(1 + z, high - j) * field.power(z, j)
            terms.append(p[0] * field.apply("binomial", high, j) * rise * f.at(0, core))
            p = plus(list(univariate.shifted(field, p, 1)), [-c for c in p])
        return total(field, terms + [-f.at(j) * turned(field, angle, j) for j in range(first)])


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
    peaks = Peaks(shape, angle)
    parts = peaks.parts()
    return peaks.level, parts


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
