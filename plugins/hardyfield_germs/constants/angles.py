"""Sines and cosines of related angles, such as a, 2a and a + b, in those of independent ones.

Each angle keeps generators of its own, which is what a reader expects. The addition theorems are
applied only to see whether a constant is zero, or has a shorter form.
"""

from __future__ import annotations

from collections import Counter
from typing import TYPE_CHECKING

from hardyfield.base.rationals import ratio

from . import quotients
from .generators import Generator, Pi
from .packed import Packed, made
from .scalars import OSCILLATING, Constant, Polynomial, Scalar, Word, reciprocal

if TYPE_CHECKING:
    from flint import fmpq_mpoly

    from .ring import Constants

Turn = tuple[Scalar, Scalar]
"""A sine and a cosine."""

_MOST_MULTIPLE = 12
_MOST_DEGREE = 100
_MOST_TERMS = 2_000


def in_base_angles(c: Constant) -> Scalar:
    """The same number. `c` itself if its angles are unrelated, or the work would be long."""
    ring = c.ring
    own = ring.packer.pack(c) if ring.angles > 1 and not c.flags & OSCILLATING else None
    if own is None or own.size() > _MOST_TERMS:
        return c
    polynomials = [own.top, *[factor.power(own.space, 1) for factor in own.below]]
    sines = {g.circle()[0]: None for p in polynomials for g in own.space.used(p) if g.circle()}
    degree = max(int(p.total_degree()) for p in polynomials)
    images = _images(ring, list(sines), min(_MOST_MULTIPLE, _MOST_DEGREE // max(degree, 1)))
    values = _substituted(own, polynomials, images) if images else None
    if values is None:
        return c
    result = values[0]
    for value, n in zip(values[1:], own.below.values(), strict=True):
        result *= ring.integer_power(reciprocal(value), n)
    return result


def _images(ring: Constants, sines: list[Generator], most: int) -> dict[Generator, Scalar]:
    angles: dict[Generator, Polynomial] = {
        sine: ring.numerator(angle)
        for sine in sines
        if not isinstance(angle := sine.arguments[0], Constant) or not angle.denominator
    }
    counts = Counter(word for terms in angles.values() for word in terms if not _is_pi(word))
    related = {s: terms for s, terms in angles.items() if any(counts[w] > 1 for w in terms)}
    sizes = {word: [terms[word] for terms in related.values() if word in terms] for word in counts}
    steps = {word: quotients.gcd_of(own) for word, own in sizes.items() if own}
    images: dict[Generator, Scalar] = {}
    for sine, terms in related.items():
        multiples = {w: int(ratio(q, steps[w])) for w, q in terms.items() if w in steps}
        if sum(map(abs, multiples.values())) > most:
            return {}
        turn: Turn = 0, 1
        for word, q in terms.items():
            step = sine.turn(ring.word_value(word) * steps.get(word, q))
            turn = _turned(turn, step, multiples.get(word, 1))
        images.update(zip(sine.circle(), turn, strict=True))
    return images


def _is_pi(word: Word) -> bool:
    return [(type(g), n) for g, n in word.factors] == [(Pi, 1)]


def _turned(turn: Turn, step: Turn, times: int) -> Turn:
    (sine, cosine), (s, c) = turn, step
    s = s if times > 0 else -s
    for _ in range(abs(times)):
        sine, cosine = sine * c + cosine * s, cosine * c - sine * s
    return sine, cosine


def _substituted(
    c: Packed, polynomials: list[fmpq_mpoly], images: dict[Generator, Scalar]
) -> list[Scalar] | None:
    packer, home = c.ring.packer, c.space
    twins = {g: packer.pack(v) for g, v in images.items() if isinstance(v, Constant)}
    packed = {g: twin for g, twin in twins.items() if twin is not None and not twin.below}
    space = packer.common([home, *[twin.space for twin in packed.values()]])
    if space is None or len(packed) < len(images):
        return None
    arguments = [
        packed[g].within(space) if g in packed else space.moved(variable, home)
        for g, variable in zip(home.generators, home.variables, strict=True)
    ]
    c.ring.field.tick()
    composed = [p.compose(*arguments, ctx=space.context) for p in polynomials]
    return [made(space, space.reduced(p), {}) for p in composed]
