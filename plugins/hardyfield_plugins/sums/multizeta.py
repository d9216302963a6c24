"""Multiple zeta values of small weight, as polynomials in the values of zeta.

ζ(s₁, ..., s_d) is the sum of k₁^-s₁···k_d^-s_d over k₁ > ... > k_d > 0. A product of two is a sum
of others in two ways: by merging the sums, and by shuffling the letters of their integrals.
Up to weight 7 these relations, with Hoffman's for a factor ζ(1), determine all of them.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from functools import cache

from flint import fmpq_mat

from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr

Word = tuple[int, ...]
HIGHEST_WEIGHT = 7


@cache
def merged(u: Word, v: Word, ties: bool = True) -> Counter[Word]:
    """The ways to interleave two words. With `ties`, two letters may also be added."""
    if not u or not v:
        return Counter([u + v])
    choices = [(u[0], u[1:], v), (v[0], u, v[1:])] + [(u[0] + v[0], u[1:], v[1:])] * ties
    found: Counter[Word] = Counter()
    for letter, left, right in choices:
        for word, count in merged(left, right, ties).items():
            found[(letter, *word)] += count
    return found


def _shuffled(u: Word, v: Word) -> Counter[Word]:
    def spelt(word: Word) -> Word:
        return tuple([bit for s in word for bit in [0] * (s - 1) + [1]])

    def read(bits: Word) -> Word:
        ends = [place + 1 for place, bit in enumerate(bits) if bit]
        return tuple([b - a for a, b in zip([0, *ends], ends, strict=False)])

    return Counter({read(bits): n for bits, n in merged(spelt(u), spelt(v), False).items()})


def _convergent(weight: int, least: int = 2) -> Iterator[Word]:
    if not weight:
        yield ()
    for s in range(least, weight + 1):
        yield from ((s, *rest) for rest in _convergent(weight - s, 1))


@cache
def _values(weight: int) -> dict[Word, Expr]:
    words = list(_convergent(weight))
    known = [ex.call("zeta", weight)]
    # Each relation says that a combination of words is one of the known values, or else 0.
    relations: list[tuple[Counter[Word], int | None]] = [(Counter([(weight,)]), 0)]
    for v in _convergent(weight - 1):
        relations.append((Counter(merged((1,), v)), None))
        relations[-1][0].subtract(_shuffled((1,), v))
    for part in range(2, weight // 2 + 1):
        for u in _convergent(part):
            for v in _convergent(weight - part):
                relations += [(merged(u, v), len(known)), (_shuffled(u, v), len(known))]
                known.append(multiple_zeta(u) * multiple_zeta(v))
    rows = [
        [own[w] for w in words] + [int(j == place) for j in range(len(known))]
        for own, place in relations
    ]
    solved = fmpq_mat(rows).rref()[0].tolist()
    assert solved[len(words) - 1][len(words) - 1] == 1
    return {
        word: ex.add(
            *[ex.number(c) * own for c, own in zip(row[len(words) :], known, strict=True) if c]
        )
        for word, row in zip(words, solved, strict=False)
    }


def multiple_zeta(word: Word) -> Expr:
    """If it diverges, the constant term of its sum to n as a polynomial in log(n)."""
    if not word:
        return ex.ONE
    if word[0] > 1:
        return _values(sum(word))[word]
    product = merged((1,), word[1:])
    others = [multiple_zeta(own) * n for own, n in product.items() if own != word]
    return (ex.call("EulerGamma") * multiple_zeta(word[1:]) - ex.add(*others)) / product[word]
