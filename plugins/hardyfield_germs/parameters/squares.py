"""Takes the roots of squares out of a question, so that it is `v > 0` and not `v == sqrt(v^2)`.

A constant may hold sqrt(v²) without splitting the region. Once its sign is asked, the sign of v is
asked instead, and the root is v or -v. A complex square root is the one to the right of zero.
"""

from __future__ import annotations

from math import prod
from typing import TYPE_CHECKING

from hardyfield.base.rationals import HALF, Rational

from ..constants import quotients
from ..constants.generators import Exp, Generator, Radical
from ..constants.scalars import (
    COMPLEX,
    PARAMETRIC,
    Constant,
    Polynomial,
    Scalar,
    flags_of,
    reciprocal,
)

if TYPE_CHECKING:
    from ..constants.ring import Constants

_MOST_TERMS = 8


def without_roots_of_squares(c: Constant) -> Scalar:
    """The same number on this region, which may be split for it. `c` itself if it has none."""
    ring = c.ring
    sides = {g: side for g in c.generators() if (side := _side_of_square(g)) is not None}
    if not sides:
        return c

    def power(g: Generator, n: Rational) -> Scalar:
        if g not in sides or (_has_complex_base(g) and n != HALF):
            return g.power(n)
        side, rest = sides[g]
        if _has_complex_base(g):
            real, imaginary = ring.real_and_imaginary(side)
            return side * (ring.field.sign(real) or ring.field.sign(imaginary))
        return ring.power(side * ring.field.sign(side), 2 * n) * ring.power(rest, n)

    def image(terms: Polynomial) -> Scalar:
        return sum([prod([power(g, n) for g, n in w.factors]) * q for w, q in terms.items()])

    above = image(c.numerator)
    return above * reciprocal(image(c.denominator)) if c.denominator else above


def _side_of_square(g: Generator) -> tuple[Scalar, Scalar] | None:
    """For a root of s²·r with parameters in s, those two. r is 1 if the base is complex."""
    if not isinstance(g, Radical) or not g.flags & PARAMETRIC or not isinstance(g.base, Constant):
        return None
    ring, base = g.ring, g.base
    side = _largest_side(ring, base.numerator)
    side *= reciprocal(_largest_side(ring, base.denominator or ring.unity))
    if not isinstance(side, Constant) or not side.flags & PARAMETRIC:
        return None
    rest = base * reciprocal(side * side)
    if _has_complex_base(g):
        return None if isinstance(rest, Constant) else (side * ring.power(rest, HALF), 1)
    return None if side.flags & COMPLEX or side.sign_by_form() else (side, rest)


def _has_complex_base(g: Generator) -> bool:
    return bool((g.flags | flags_of(g.arguments[0])) & COMPLEX)


def _largest_side(ring: Constants, terms: Polynomial) -> Scalar:
    _, word, sums = quotients.factor(ring, terms)
    halves = [
        g.power(n * HALF if isinstance(g, Exp) else int(n * HALF))
        for g, n in word.factors
        if isinstance(g, Exp) or not g.divisible
    ]
    return prod([*halves, *[ring.integer_power(ring.evaluate(p), n // 2) for p, n in sums]])


def sign_by_squaring(c: Constant, zero_only: bool) -> int | None:
    """The sign of u + v·sqrt(r), if terms cancel in u² - v²·r, as they do for a - sqrt(a² + b²).

    If `zero_only`, 1 may stand for either sign.
    """
    ring = c.ring
    roots = [g for g in c.generators() if isinstance(g, Radical) and g.flags & PARAMETRIC]
    if len(roots) != 1 or c.flags != PARAMETRIC or c.denominator or len(c.numerator) > _MOST_TERMS:
        return None
    (root,) = roots
    if {word.degree(root) for word in c.numerator} != {0, HALF} or flags_of(root.base) & COMPLEX:
        return None
    u = ring.polynomial({w: q for w, q in c.numerator.items() if not w.degree(root)})
    v = ring.polynomial({w.without(root): q for w, q in c.numerator.items() if w.degree(root)})
    square = v * v * root.base
    norm = u * u - square
    if len(ring.numerator(norm)) >= len(ring.numerator(square)):
        return None
    if zero_only and not ring.field.is_zero(norm):
        return 1
    first, second = ring.field.sign(u), ring.field.sign(v)
    if first * second < 0:
        return first * ring.field.sign(norm)
    return first or second * ring.field.sign(root.base)
