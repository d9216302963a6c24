"""Polynomials in one unknown over the numbers of a tower, as lists from degree 0 up."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TypeAlias

from .numbers import Number

Trim: TypeAlias = Callable[[Sequence[Number]], list[Number]]
"""Drops leading coefficients that are zero, and proves that the next one is not."""


def divide(a: Sequence[Number], b: Sequence[Number]) -> tuple[list[Number], list[Number]]:
    """Quotient and remainder. The leading coefficient of `b` is not zero."""
    inverse = b[-1].reciprocal()
    rest, quotient = list(a), []
    while len(rest) >= len(b):
        factor = rest.pop() * inverse
        quotient.append(factor)
        for place, c in enumerate(b[:-1], len(rest) - len(b) + 1):
            rest[place] -= factor * c
    return quotient[::-1], rest


def gcd(a: Sequence[Number], b: Sequence[Number], trim: Trim) -> list[Number]:
    """The leading coefficient of `a` is not zero."""
    a, b = list(a), trim(b)
    while len(b) > 1:
        a, b = b, trim(divide(a, b)[1])
    return b or a


def square_free(a: Sequence[Number], trim: Trim) -> list[Number]:
    derivative = [c * k for k, c in enumerate(a)][1:]
    common = gcd(a, derivative, trim)
    return divide(a, common)[0] if len(common) > 1 else list(a)
