"""The Maclaurin coefficients of the function that a composite recipe applies."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count

from flint import fmpq

from hardyfield.plugin import Binomial, Composite, Exponential, Logarithm, Taylor, Value


def maclaurin(series: Composite) -> Iterator[Value]:
    """The coefficient of small^k, for k = 0, 1, 2 and so on without end."""
    if isinstance(series, Taylor):
        yield from map(series.coefficient, count())
    elif isinstance(series, Logarithm):
        yield 0
        yield from (fmpq(1 if k % 2 else -1, k) for k in count(1))
    else:
        assert isinstance(series, Exponential | Binomial)
        c: Value = 1
        for k in count():
            yield c
            ratio = fmpq(1, k + 1)
            c *= (series.exponent - k) * ratio if isinstance(series, Binomial) else ratio


def at_multiple(series: Composite, factor: Value) -> Iterator[Value]:
    """The coefficients of the function at factor · t."""
    power: Value = 1
    for c in maclaurin(series):
        yield c and c * power
        power *= factor
