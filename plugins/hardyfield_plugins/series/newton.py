"""Functions of a combination u without a constant term, to a given length, in a few products.

Newton's iteration doubles the number of right coefficients at each step. exp, powers and tan all
solve an equation y' = r·F(y): if y is right below t^m, then y + F(y)·∫(r·F(y) - y')/F(y) is right
below t^2m. log and atan are integrals, and sin and cos are rational in the tangent of u/2.

FLINT's own `fmpq_series` takes rational coefficients only, and cannot be stopped halfway.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import islice
from math import isqrt

from flint import fmpq

from hardyfield.plugin import HALF, Value

from .combinations import (
    ONE,
    Combination,
    Combinations,
    derivative,
    integral,
    scaled,
    shifted,
    total,
)

# Up to this exponent, repeated squaring beats the differential equation.
_SQUARED = 16


def _doublings(length: int) -> list[tuple[int, int]]:
    """Each step's precision before and after, from 1 up to `length`."""
    steps = []
    while length > 1:
        steps.append(((length + 1) // 2, length))
        length = steps[-1][0]
    return steps[::-1]


class Newton:
    def __init__(self, ring: Combinations, length: int) -> None:
        self._ring = ring
        self._length = length

    def _times(self, u: Combination, v: Combination) -> Combination:
        return self._ring.product(u, v, self._length)

    def _refined(self, inverse: Combination, unit: Combination, m: int, n: int) -> Combination:
        """1/unit below t^n, from `inverse`, which is that below t^m."""
        product = self._ring.product
        excess = shifted(product(unit, inverse, n), -m)
        return total(inverse, shifted(scaled(product(inverse, excess, n - m), -1), m))

    def _quotient(self, top: Combination, u: Combination) -> Combination:
        """top/(1 + u). The last step corrects the quotient, so it needs only half the inverse."""
        product, unit = self._ring.product, total(ONE, u)
        *steps, (m, n) = _doublings(self._length) or [(1, 1)]
        inverse = ONE
        for step in steps:
            inverse = self._refined(inverse, unit, *step)
        low = product(top, inverse, m)
        rest = total(shifted(top, -m), scaled(shifted(product(unit, low, n), -m), -1))
        return total(low, shifted(product(inverse, rest, n - m), m))

    def _solution(
        self, rate: Combination, y: Combination, slope: Callable[[Combination, int], Combination]
    ) -> Combination:
        """Solves y' = rate·slope(y) from the constant term y, at which the slope must be 1."""
        product = self._ring.product
        inverse, known = ONE, 1
        for m, n in _doublings(self._length):
            unit = slope(y, n - 1)
            if known < m:
                inverse, known = self._refined(inverse, unit, known, m), m
            # y' has no terms from t^(m-1) on, and cancels all the earlier ones.
            residual = shifted(product(rate, unit, n - 1), 1 - m)
            correction = shifted(integral(shifted(product(residual, inverse, n - m), m - 1)), -m)
            y = total(y, shifted(product(unit, correction, n - m), m))
        return y

    def exp(self, u: Combination) -> Combination:
        return self._solution(derivative(u), ONE, lambda y, _: y)

    def log(self, u: Combination) -> Combination:
        """log(1 + u)."""
        return integral(self._quotient(derivative(u), u))

    def power(self, u: Combination, exponent: fmpq) -> Combination:
        """(1 + u)^exponent."""
        if exponent.q != 1 or not 0 < abs(exponent.p) <= _SQUARED:
            return self.exp(scaled(self.log(u), exponent))
        result = unit = total(ONE, u)
        for bit in f"{abs(int(exponent.p)):b}"[1:]:
            result = self._times(result, result)
            result = self._times(result, unit) if bit == "1" else result
        return result if exponent > 0 else self._quotient(ONE, total(result, scaled(ONE, -1)))

    def tan(self, u: Combination) -> Combination:
        return self._solution(
            derivative(u), {}, lambda y, n: total(ONE, self._ring.product(y, y, n))
        )

    def atan(self, u: Combination) -> Combination:
        return integral(self._quotient(derivative(u), self._times(u, u)))

    def sin(self, u: Combination) -> Combination:
        half = self.tan(scaled(u, HALF))
        return self._quotient(scaled(half, 2), self._times(half, half))

    def cos(self, u: Combination) -> Combination:
        half = self.tan(scaled(u, HALF))
        square = self._times(half, half)
        return self._quotient(total(ONE, scaled(square, -1)), square)

    def composed(self, coefficients: list[Value], u: Combination) -> Combination:
        """Σ coefficient·u^k by Horner's rule in u^s: 2s products for s² coefficients."""
        powers = list(islice(self._powers(u), isqrt(len(coefficients)) + 2))
        giant, size = powers.pop(), len(powers)
        result: Combination = {}
        for first in reversed(range(0, len(coefficients), size)):
            # What is multiplied by u^first later on needs so many coefficients fewer.
            length = self._length - first
            summands = [
                self._ring.product(self._ring.constant(c), power, length)
                for c, power in zip(coefficients[first : first + size], powers, strict=False)
                if c
            ]
            result = total(self._ring.product(result, giant, length), *summands)
        return result

    def power_sum(self, coefficients: list[Value], u: Combination) -> Combination:
        """The same, for a u each of whose powers has a basis value of its own."""
        summands, bits = [], 0
        for c, power in zip(coefficients, self._powers(u), strict=False):
            summands.append(self._times(self._ring.constant(c), power))
            bits += sum(p.length() * p.numer().height_bits() for p in summands[-1].values())
            self._ring.require_room(bits)
        return total(*summands)

    def _powers(self, u: Combination) -> Iterator[Combination]:
        power = ONE
        while True:
            yield power
            power = self._times(power, u)
