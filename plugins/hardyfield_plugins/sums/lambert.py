"""Peaks whose place is given by Lambert's W, such as that of k^n/k! in the Bell numbers.

The place is a guess, which ignores shifts of k by constants. It needs no proof: L is known to be
concave, and the zone about it refuses unless the summand is a Gaussian that is centred there.
"""

from __future__ import annotations

from typing import NamedTuple

from hardyfield.base.rationals import HALF
from hardyfield.syntax import expr as ex
from hardyfield_germs.germs.germ import Germ, Value

from ..integrals.expansions import Part
from . import zones
from .shapes import Shape
from .spans import Span


class Guess(NamedTuple):
    """`slope` and `bend` vanish, but not by their form, which is taken out of the summand's."""

    centre: Value
    width: Value
    slope: Value
    bend: Value


def lambert_peak(shape: Shape) -> Guess | None:
    """The zero of L', if that is like a/k + b + c·log(k) for a large a."""
    f, field = shape.f, shape.f.field
    rational = f.fraction(shape.rational_slope)
    if rational is None or len(rational[0]) > 2 or len(rational[1]) != 2:
        return None
    a, b = (field.divide(own, rational[1][1]) for own in [*rational[0], 0][:2])
    a = field.split(a).large
    c: Value = 0
    for weight, base in shape.logarithmic_slope:
        line = f.linear(base)
        if f.holds_index(weight) or not line or any(isinstance(own, Germ) for own in line):
            return None
        own = f.at(0, weight)
        b, c = b + own * field.log(field.absolute(line[1])), c + own
    if any(isinstance(own, Germ) for own in (b, c)) or field.sign(c) >= 0 or field.sign(a) <= 0:
        return None
    size = field.divide(-a, c)
    w = field.apply("LambertW", size * field.exp(field.divide(b, c)))
    centre = field.divide(size, w)
    inverse = field.power(centre, -1)
    width = field.power(field.divide(-size, c * (w + 1)), HALF) * field.power(w, -HALF)
    slope = a * inverse + b + field.log(centre) * c
    return Guess(centre, width, slope, (c - a * inverse) * inverse + field.power(width, -2))


def zone_about(shape: Shape, guess: Guess) -> Part:
    """One exponential of the whole logarithm lets the large parts of the factors cancel."""
    f, height = shape.f, shape.log_at(guess.centre)
    centre, top, slope, bend = (ex.symbol(f"#{j}") for j in range(4))
    u = f.index - centre
    exponent = shape.exact_log() - top - slope * u - bend * u**2 / 2
    relative = f.like(shape.amplitude * ex.call("exp", exponent))
    relative.moving = f.moving | {centre: guess.centre, top: height}
    relative.moving |= {slope: guess.slope, bend: guess.bend}
    span = Span(relative, shape.span.low, shape.span.high)
    span.shown = f
    part = zones.peak_zone(span, guess.centre, guess.width, 0)
    return part._replace(scale=part.scale * f.field.exp(height) * f.at(0, f.apart()[0]))
