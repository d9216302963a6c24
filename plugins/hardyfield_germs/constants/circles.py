"""The forms of a polynomial in the sine and cosine of one angle.

The normal form writes cos² as 1 - sin², which hides the factors of (2 - cos)² and (sin + cos)².
They show when sin² is written as 1 - cos² instead, or when the polynomial is made homogeneous.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import TypeAlias

from flint import fmpq, fmpq_mpoly

from .spaces import Space

Circle: TypeAlias = tuple[int, int]
"""The places of a sine and its cosine."""
Factors: TypeAlias = tuple[fmpq, list[tuple[fmpq_mpoly, int]]]


def circles(space: Space) -> list[Circle]:
    pairs = dict.fromkeys(g.circle() for g in space.generators)
    return [(space.places[pair[0]], space.places[pair[1]]) for pair in pairs if pair]


def in_cosines(p: fmpq_mpoly, circle: Circle) -> fmpq_mpoly:
    """Without the square of the sine."""
    context, (s, c) = p.context(), circle
    swapped = list(context.gens())
    swapped[s], swapped[c] = swapped[c], swapped[s]
    return (p.compose(*swapped) % (swapped[s] ** 2 + swapped[c] ** 2 - 1)).compose(*swapped)


def homogeneous(p: fmpq_mpoly, circle: Circle) -> tuple[fmpq_mpoly, int] | None:
    """With all terms of one degree in the sine and cosine, and that degree."""
    context, (s, c) = p.context(), circle
    layers: dict[int, dict[tuple[int, ...], fmpq]] = {}
    for degrees, q in p.terms():
        layers.setdefault(int(degrees[s] + degrees[c]), {})[degrees] = q
    if len({degree % 2 for degree in layers}) != 1:
        return None
    one, total = context.gen(s) ** 2 + context.gen(c) ** 2, context.constant(0)
    for degree in range(min(layers), max(layers) + 1, 2):
        total = total * one + context.from_dict(layers.get(degree, {}))
    return total, max(layers)


def forms(p: fmpq_mpoly, circle: Circle) -> Iterator[fmpq_mpoly]:
    yield p
    degrees = p.degrees()
    if degrees[circle[0]] > 1:
        yield in_cosines(p, circle)
    if degrees[circle[0]] + degrees[circle[1]] > 1 and (even := homogeneous(p, circle)):
        yield even[0]


def factored(p: fmpq_mpoly, among: list[Circle]) -> Factors:
    """The factors of the form that has the simplest ones."""
    best = p.factor()
    for circle in among:
        for form in list(forms(p, circle))[1:]:
            if _weight(found := form.factor()) < _weight(best):
                p, best = form, found
    return best[0], [(f, int(n)) for f, n in best[1]]


def _weight(factors: Factors) -> tuple[int, int, int]:
    distinct = [f for f, _ in factors[1]]
    return sum(int(f.total_degree()) for f in distinct), -len(distinct), sum(map(len, distinct))
