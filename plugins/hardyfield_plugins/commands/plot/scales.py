"""The vertical scale on which a function's values are easiest to read."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from .probe import Sample

# Within so many decades, the axis is linear.
_LINEAR_DECADES = 1.5
# Values of more digits than this are drawn by their logarithms.
_MOST_DIGITS = 100


class Scale(NamedTuple):
    kind: str
    """matplotlib's `linear`, `log` or `symlog` for true values, or else `digits`."""
    label: str
    signs: frozenset[int]
    """Those that the function takes; 0 if it is somewhere not real."""
    threshold: float = 1.0
    """Below this size, `symlog` is linear."""

    def height(self, sample: Sample) -> float:
        sign = 1 if 0 in self.signs else sample.sign
        if self.kind != "linear" and self.signs in ({1}, {-1}) and sign not in self.signs:
            return math.nan
        if self.kind == "digits":
            return sample.digits
        if not sign and math.isfinite(sample.digits):
            return math.nan
        return sign * 10 ** min(sample.digits, 1.5 * _MOST_DIGITS)


def scale_for(values: Sequence[Sample]) -> Scale:
    known = [value for value in values if math.isfinite(value.digits)]
    signs = frozenset(value.sign for value in known)
    sizes = sorted(value.digits for value in known) or [0.0]
    label = "|value| (not real)" if signs == {0} else "|value| (not always real)"
    label = label if 0 in signs else "value"
    if max(map(abs, sizes)) > _MOST_DIGITS:
        signed: dict[tuple[int, ...], str] = {
            (1,): "value",
            (-1,): "(−value): the value is negative",
        }
        size = label if 0 in signs else signed.get(tuple(signs), "|value| (the sign changes)")
        return Scale("digits", f"log₁₀ {size}", signs)
    # A function that changes sign is small near its zeros, which says nothing of its size.
    crosses = signs == {-1, 1}
    smallest = sizes[len(sizes) // 4 if crosses else 0]
    if sizes[-1] - smallest < _LINEAR_DECADES + crosses:
        return Scale("linear", label, signs)
    if 0 in signs or signs == {1}:
        return Scale("log", label, signs)
    return Scale("symlog", label, signs, 10.0 ** math.floor(smallest))
