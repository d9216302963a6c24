"""Linear relations over the rationals: exact ones between forms, and likely ones between values."""

from __future__ import annotations

from collections.abc import Sequence

from flint import acb, arb, fmpq, fmpq_mat, fmpz, fmpz_mat

from hardyfield.plugin import precision

from ..screening import excludes_zero
from .balls import Balls
from .generators import Enclosure
from .numbers import Number, Ring

MOST_VALUES = 64
# LLL cannot be interrupted, and its time grows with the square of this product.
_MOST_BITS_TIMES_VALUES = 48_000
_BITS_PER_VALUE = 10


def combination(ring: Ring, target: Number, basis: Sequence[Number]) -> list[fmpq] | None:
    """Coefficients with which the forms of `basis` add up to that of `target`."""
    columns = ring.over_common_bottom([*basis, target])
    rows = dict.fromkeys(m for p in columns for m in p)
    if not columns[-1].keys() <= {m for p in columns[:-1] for m in p}:
        return None
    ring.spend(len(rows) * len(columns) // 10)
    echelon, rank = fmpq_mat([[p.get(m, 0) for p in columns] for m in rows]).rref()
    solution = [fmpq(0)] * len(basis)
    for row in echelon.tolist()[:rank]:
        pivot = next(place for place, entry in enumerate(row) if entry)
        if pivot == len(basis):
            return None
        solution[pivot] = row[-1]
    return solution


def likely_relations(values: Sequence[Enclosure], balls: Balls, bits: int) -> list[list[int]]:
    """Short integer vectors that annihilate the values to far more digits than LLL was shown.

    Values of another order of magnitude than the first take no part. `bits` bounds the search:
    the sizes of a relation's coefficients must add up to less.
    """
    bits = min(bits + _BITS_PER_VALUE * len(values), _MOST_BITS_TIMES_VALUES // len(values))
    unit = _accurate(values[0], balls, 2 * bits)
    if unit is None:
        return []
    ratios: dict[int, acb] = {}
    with precision(2 * bits):
        span = arb(2) ** (bits // 2)
        for place, value in enumerate(values):
            ball = _accurate(value, balls, 2 * bits)
            if ball is not None and 1 / span < abs(ball / unit) < span:
                ratios[place] = ball / unit
        if len(ratios) < 2:
            return []
        rows = [
            [int(place == other) for other in ratios] + _rounded(ratio * arb(2) ** bits)
            for place, ratio in ratios.items()
        ]
        balls.ring.field.tick()
        found = []
        for row in fmpz_mat(rows).lll().tolist():
            vector = dict(zip(ratios, map(int, row), strict=False))
            if not excludes_zero(sum([ratios[k] * n for k, n in vector.items()], acb(0))):
                found.append([vector.get(place, 0) for place in range(len(values))])
    return found


def _accurate(value: Enclosure, balls: Balls, bits: int) -> acb | None:
    for working in balls.ladder(bits + 32):
        ball = value(working)
        if ball.is_finite() and ball.rel_accuracy_bits() >= bits:
            return ball
    return None


def _rounded(z: acb) -> list[int]:
    return [int(part.mid().floor().unique_fmpz() or fmpz(0)) for part in (z.real, z.imag)]
