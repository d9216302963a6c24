"""What each zone of a range adds to the expansion of a sum: the method of matched expansions.

Cut the range at a distance K from an end, where K is large but far below the width of the next
zone. Before the cut, expand the summand at a fixed distance j and add up each term. After it,
expand at a fixed fraction of the width and integrate each term. The powers and logarithms of K
cancel, so only the parts free of K count: a regularised sum, which gives zeta(-m) for j^m and so
holds the corrections of Euler and Maclaurin, and Hadamard's finite part of an integral.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from math import factorial

from flint import fmpq, fmpq_poly

from hardyfield.errors import UndecidedError, UndefinedError
from hardyfield.syntax.expr import Expr
from hardyfield_germs.constants.scalars import Scalar
from hardyfield_germs.germs.field import Field
from hardyfield_germs.germs.germ import Germ, Value, term, terms_of, total
from hardyfield_germs.germs.point import Point
from hardyfield_germs.germs.writer import Writer

from ..integrals.expansions import Part, slow_part
from . import classical
from .differences import by_growth, grows
from .partial import Primitive
from .spans import End, Span
from .summand import coefficient, whole
from .waves import turned, wave

Terms = Iterator[tuple[Scalar, Callable[[], Value]]]

# Each moment costs more than the last, so a run of zeros is not followed for long.
_MOST_VANISHING = 7


def lone_term(value: Value) -> Part:
    return Part(value, lambda: iter([(0, lambda: 1)]))


def _zone(
    span: Span, index: Value, weight: Value, functional: Callable[[Value], Value], zero: Scalar = 0
) -> Part:
    """A linear functional, applied to each coefficient of the summand's expansion at `index`."""
    field, x = span.field, span.field.basis.x
    value = span.f.at(index) * field.exp(-index * zero)
    first = field.leading(value) if isinstance(value, Germ) and value.level.rank > x.rank else None
    fast = {a: n for a, n in first[1].factors if a.level.rank > x.rank} if first else {}
    unit = span.parted(field.monomials.get(fast))[0]
    stream = field.grading(x).stream(slow_part(field, value * term(field, unit**-1), x))

    def one(exponent: Scalar, c: Value) -> Value:
        try:
            own = total(field, [factor * functional(g) for factor, g in span.separated(c)])
        except UndefinedError as error:
            raise span.refusal(f"a term of its expansion is singular ({error})") from None
        return own * x.power(-exponent)

    def summands() -> Terms:
        return ((exponent, partial(one, exponent, c)) for exponent, c in stream)

    return Part(weight * term(field, unit), summands)


def end_zone(span: Span, end: End, angle: Scalar) -> list[Part]:
    """The terms at a bounded distance from an end. The very last may be of another size."""
    field = span.field
    with span.f.resumed():
        phase = turned(field, angle, end.origin)
    step = angle if angle == field.constants.pi else angle * end.inward
    last = lone_term(span.f.at(end.bound) * phase * turned(field, step, end.first))
    regularised = partial(_regularised, span, step, end.first + 1)
    return [last, _zone(span, end.at(span.slow), phase, regularised)]


def _regularised(span: Span, angle: Scalar, first: int, h: Value) -> Value:
    """The sum of h from `first` to K, less all that an integral up to K would account for."""
    field = span.field
    if not angle and (own := classical.polynomial_of(field, h)) and not own[1]:
        zetas = [-fmpq_poly.bernoulli_poly(m + 1)(first) / (m + 1) for m in range(len(own[0]))]
        return total(field, [c * zeta for c, zeta in zip(own[0], zetas, strict=True)])
    f = span.f.of_germ(h)
    primitive = Primitive(f.like(f.expr * wave(field, angle, f.index)))
    if angle:
        return primitive.constant(first)
    ends, order = h * fmpq(1, 2), 1
    while field.limit(h)[1].factors:
        h = field.derivative(h)
        order += 1
        ends += h * (fmpq.bernoulli(order) / factorial(order))
    return primitive.constant(first) + field.split(primitive.at(field.x) - ends).constant


def in_fraction(span: Span, g: Value) -> Expr:
    """A germ as an expression in t = 1/x, for which the symbol of the index serves."""
    return Writer(span.field, Point(span.field, span.f.index.name, 0)).write(g)


def _logarithms(span: Span, singular: Value, width: Value) -> Value:
    """What an integral from K/width leaves beside its finite part, if it is `singular` at 1/x."""
    field, found = span.field, []
    for monomial, c in terms_of(field, coefficient(field, singular, -1)).items():
        if (shape := classical.power_and_log(field, monomial)) is None:
            raise span.refusal("its singularity is not of powers and logarithms")
        found.append(field.power(field.log(width), shape[1] + 1) * c * fmpq(1, shape[1] + 1))
    return total(field, found)


def _finite_part(span: Span, g: Expr, top: Scalar | None) -> Value:
    from ..integrals.definite import finite_part

    return finite_part(span.field, g, span.f.index.name, 0, top)


def middle_zone(span: Span, width: Value) -> Part:
    """The Riemann integrals, over all of a finite range or, on this scale, of an infinite one."""
    field, step = span.field, span.field.basis.x.power(-1)

    def integral(g: Value) -> Value:
        if span.high is not None and (own := _of_powers(field, g)) is not None:
            return own + _logarithms(span, g, width)
        expr = in_fraction(span, g)
        ends = [g] if span.high is None else [g, span.f.at(1 - step, expr)]
        logarithms = total(field, [_logarithms(span, own, width) for own in ends])
        return logarithms + _finite_part(span, expr, None if span.high is None else 1)

    return _zone(span, span.near(span.ends[0], width), width, integral)


def _of_powers(field: Field, g: Value) -> Value | None:
    """The finite part from 0 to 1 of a sum of powers of t = 1/x and of its logarithm."""
    found = []
    for monomial, c in terms_of(field, g).items():
        if (shape := classical.power_and_log(field, monomial)) is None:
            return None
        p, j = shape
        found.append(0 if field.is_zero(p - 1) else field.power(1 - p, -j - 1) * c * factorial(j))
    return total(field, found)


def slope_zone(span: Span, end: End, width: Value) -> Part:
    """The integrals over a peak at an end, which is wide but far narrower than the range."""
    field = span.field

    def integral(g: Value) -> Value:
        expr = span.f.of_germ(g).expr
        moments = _moments(span, g, both_sides=False)
        whole_part = _finite_part(span, expr, None) if moments is None else moments
        return whole_part + _logarithms(span, span.f.at(field.basis.x.power(-1), expr), width)

    return _zone(span, end.at(width * span.slow), width, integral)


def peak_zone(span: Span, centre: Value, width: Value, zero: Scalar) -> Part:
    """A smooth peak inside the range. Its sum is its integral, to all orders (Poisson).

    `zero` is the slope there. Its form need not be 0, and is taken out of the summand's.
    """
    vanished = 0

    def integral(g: Value) -> Value:
        nonlocal vanished
        if vanished > _MOST_VANISHING:
            raise UndecidedError(f"the sum of {span.f!r} may have no more terms in powers")
        if (moments := _moments(span, g, both_sides=True)) is None:
            raise span.refusal("its peak is not a Gaussian")
        vanished = vanished + 1 if span.field.is_zero_everywhere(moments) else 0
        return moments

    return _zone(span, centre + width * span.slow, width, integral, zero)


def _moments(span: Span, g: Value, both_sides: bool) -> Value | None:
    """The integral of a sum of terms u^s·log(u)^j·exp(-a·u^p), from 0 or from -∞."""
    field, found = span.field, []
    for scale, c in by_growth(field, g):
        if not scale.factors or grows(field, scale):
            raise span.refusal("its peak is not shown to fall off")
        (power, a), *others = terms_of(field, -field.log(term(field, scale))).items()
        p, logs = classical.power_and_log(field, power) or (0, 1)
        if others or logs or (both_sides and p != 2):
            return None
        for monomial, b in terms_of(field, c).items():
            if (shape := classical.power_and_log(field, monomial)) is None:
                return None
            s, j = shape
            if not both_sides:
                found.append(_moment(field, s, j, a, p) * b)
            elif j or (n := whole(s)) is None or n < 0:
                return None
            elif n % 2 == 0:
                found.append(_moment(field, s, 0, a, p) * b * 2)
    return total(field, found)


def _moment(field: Field, s: Scalar, j: int, a: Scalar, p: Scalar) -> Value:
    """Logarithms are derivatives by s, and at a pole the finite part is the regular one."""
    plain = not j and field.sign(s + 1) > 0
    z = field.divide(s + 1 if plain else field.basis.x.power(-1) + s + 1, p)
    value = field.divide(field.apply("gamma", z) * field.power(a, -z), p)
    return value if plain else coefficient(field, value, j) * factorial(j)
