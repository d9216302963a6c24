"""Greatest common divisors and Sturm sequences of polynomials whose coefficients are germs.

Subresultants are computed with atoms and generators as indeterminates, where every division is
exact. They commute with putting the values back, so the true zero test is only asked at the end.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from flint import fmpq_mpoly

from .formal import Coefficients, Embedding

if TYPE_CHECKING:
    from ..germs.field import Field

_Formal = list[fmpq_mpoly]

# Beyond so many terms, a Sturm sequence costs more than isolating the roots is likely to: where
# the close roots are known to flank something, and where they are not.
SHORT_STURM, LONG_STURM = 1_500, 40_000


def gcd(field: Field, p: Coefficients, q: Coefficients) -> Coefficients:
    """The lowest subresultant whose leading coefficient is not zero. Those of p and q are not."""
    if len(p) < len(q):
        p, q = q, p
    embedding = Embedding(field, [p, q])
    for _, regular in reversed(list(_subresultants(embedding, *embedding.images))):
        if not field.is_zero(embedding.preimage(regular[-1])[0]):
            content = regular[-1]
            for c in regular[:-1]:
                content = content.gcd(c)
            return embedding.preimage(embedding.joined([c / content for c in regular]))
    return q


def sturm_sequence(
    field: Field, p: Coefficients, most: int = SHORT_STURM
) -> list[Coefficients] | None:
    """That of a real polynomial; None if it is too long, or hides a zero leading coefficient."""
    embedding = Embedding(field, [p])
    (first,) = embedding.images
    second = [c * k for k, c in enumerate(first) if k]
    members = [first, second]
    for remainder, _ in _subresultants(embedding, first, second):
        members.append(remainder)
        if sum(len(c) for member in members for c in member) > most:
            return None
    sequence = [embedding.preimage(embedding.joined(member)) for member in members]
    if not all(field.is_real(c) for member in sequence for c in member):
        return None
    signs = [field.sign(member[-1]) for member in sequence]
    if not all(signs):
        return None
    # Undo the signs of the multipliers and divisors that `_subresultants` brought in.
    turns, lead = [1, 1, -1], signs[1]
    for k in range(2, len(sequence) - 1):
        gap = len(sequence[k - 1]) - len(sequence[k])
        turns.append(-turns[k - 1] * signs[k - 1] * lead**gap * signs[k] ** (gap + 1))
        lead = signs[k] ** gap * lead ** (gap - 1)
    return [[c * turn for c in member] for member, turn in zip(sequence, turns, strict=False)]


class _Subresultant(NamedTuple):
    """Two multiples of one remainder of Euclid's algorithm."""

    remainder: _Formal
    regular: _Formal
    """The subresultant whose index is this degree, up to sign."""


def _subresultants(embedding: Embedding, a: _Formal, b: _Formal) -> Iterator[_Subresultant]:
    """By falling degree, with Lazard's exact divisions, until the rest are plainly zero."""
    field = embedding.field

    def times(left: fmpq_mpoly, right: fmpq_mpoly, n: int = 1) -> fmpq_mpoly:
        for _ in range(n):
            field.tick()
            if len(left) * len(right) > 100 * field.config.max_size:
                raise field.config.exceeded("max_size", "a subresultant has too many terms")
            left = left * right
        return left

    def pseudo_remainder(rest: _Formal, by: _Formal) -> _Formal:
        while len(rest) >= len(by):
            top, rest = rest[-1], [times(c, by[-1]) for c in rest[:-1]]
            for k, c in enumerate(by[:-1], len(rest) + 1 - len(by)):
                rest[k] -= times(c, top)
        while rest and rest[-1].is_zero():
            rest.pop()
        return rest

    lead = times(a[-1] ** 0, b[-1], len(a) - len(b))
    a, b = b, pseudo_remainder(a, b)
    while b:
        if all(map(embedding.vanishes, b)) and not field.is_zero(embedding.preimage(lead)[0]):
            return
        gap = len(a) - len(b)
        regular = b
        for _ in range(gap - 1):
            regular = [times(c, b[-1]) / lead for c in regular]
        yield _Subresultant(b, regular)
        if len(b) == 1:
            return
        divisor = times(a[-1], lead, gap)
        a, b, lead = regular, [c / divisor for c in pseudo_remainder(a, b)], regular[-1]
