"""A binary float stands for the shortest decimal that reads back as it, at its own precision.

So `0.1` is 1/10 whether Python, NumPy, mpmath or SymPy holds it, and no two floats of one precision
are the same number.
"""

from __future__ import annotations

import sys
from bisect import bisect_left
from math import ldexp
from typing import Any

from flint import fmpq, fmpz

from ..errors import TooLargeError

_DOUBLE = sys.float_info.mant_dig


def decimal_text(thing: Any, max_bits: int) -> str:
    """A real number as the parser reads it. `str` would obey settings that drop digits."""
    if isinstance(thing, float):
        return float.__repr__(thing)
    numpy = sys.modules.get("numpy")
    if isinstance(thing, getattr(numpy, "floating", ())) and numpy:
        return str(numpy.format_float_scientific(thing, unique=True))
    # What `evalf` returns says itself how many of its digits count.
    if not hasattr(thing, "_mpf_") or hasattr(thing, "digits"):
        return str(thing)
    negative, mantissa, exponent, length = map(int, thing._mpf_)
    if not mantissa:
        return str(thing)
    bits = max(length, thing._prec if hasattr(thing, "_prec") else thing.context.prec)
    if abs(exponent) + bits > max_bits:
        raise TooLargeError("a float is too long to write out; write it with a power of 10")
    return "-" * negative + _shortest(mantissa << (bits - length), exponent - (bits - length))


def _shortest(mantissa: int, exponent: int) -> str:
    """For mantissa·2^exponent, where the mantissa has as many bits as the precision."""
    bits = mantissa.bit_length()
    unit = fmpq(2) ** exponent
    value = mantissa * unit
    if bits == _DOUBLE and -1200 < exponent <= sys.float_info.max_exp - bits:
        double = ldexp(mantissa, exponent)
        if fmpq(*double.as_integer_ratio()) == value:
            return repr(double)
    # Below a power of two the floats are twice as dense. A tie goes to the even mantissa.
    low, high = value - unit / (4 if mantissa.bit_count() == 1 else 2), value + unit / 2

    def multiples(place: int) -> list[fmpz]:
        """The multiples of 10^place that read back, nearest first."""
        step = fmpq(10) ** place
        below = (value / step).floor()
        near = sorted([below, below + 1], key=lambda n: (abs(n * step - value), n % 2))
        ends = () if mantissa % 2 else (low, high)
        return [n for n in near if low < n * step < high or n * step in ends]

    finest = exponent * 30103 // 100_000 - 2
    places = range(finest, finest + bits // 3 + 6)
    place = places[bisect_left(places, True, key=lambda place: not multiples(place)) - 1]
    return f"{multiples(place)[0]}e{place}"
