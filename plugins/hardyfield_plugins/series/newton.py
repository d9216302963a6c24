"""Functions of a combination u without a constant term, to a given length, in a few products.

Newton's iteration doubles the number of right coefficients at each step. exp and tan both solve an
equation y' = u'·F(y): if y is right below t^m, then y + F(y)·∫(u'·F(y) - y')/F(y) is right below
t^2m. log and atan are integrals, and sin and cos are rational in the tangent of u/2.

FLINT's own `fmpq_series` takes rational coefficients only, and cannot be stopped halfway.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from math import isqrt

from flint import fmpq

from hardyfield.plugin import HALF, Value

from .combinations import (
    ONE,
    Combination,
    Combinations,
    derivative,
    piece,
    scaled,
    shifted,
    total,
    valuation,
)

# Up to this exponent, repeated squaring beats the differential equation.
_SQUARED = 16
# exp multiplies its precision by this at each step: fewer pieces make longer products.
_PIECES = 4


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
        correction = product(inverse, product(unit, inverse, n, m), n - m)
        return total(inverse, shifted(scaled(correction, -1), m))

    def _inverse(self, unit: Combination, length: int) -> Combination:
        inverse = ONE
        for m, n in _doublings(length):
            inverse = self._refined(inverse, unit, m, n)
        return inverse

    def _quotient(self, top: Combination, unit: Combination) -> Combination:
        """The last step corrects the quotient itself, so it needs only half of the inverse."""
        product, n = self._ring.product, self._length
        m = (n + 1) // 2
        inverse = self._inverse(unit, m)
        low = product(top, inverse, m)
        rest = total(shifted(top, -m), scaled(product(unit, low, n, m), -1))
        return total(low, shifted(product(inverse, rest, n - m), m))

    def _correction(
        self, residual: Combination, slope: Combination, inverse: Combination, m: int, n: int
    ) -> Combination:
        """The coefficients m to n - 1 of y, from those of t·(u'·F(y) - y'), F(y) and 1/F(y)."""
        product = self._ring.product
        integrand = shifted(product(residual, inverse, n - m), m - 1)
        return product(slope, shifted(self._ring.integral(integrand), -m), n - m)

    def exp(self, u: Combination) -> Combination:
        """In pieces, each over a denominator of its own, which is shorter than the common one."""
        if not u or valuation(u) >= self._length:
            return ONE
        product, size = self._ring.product, -(-self._length // _PIECES)
        first = Newton(self._ring, size).exp(u)
        inverse = self._inverse(first, size)
        rate = shifted(derivative(u), 1)
        starts = range(0, self._length, size)
        rates = [piece(rate, start, start + size) for start in starts]
        pieces = [first]
        carry: Combination = {}
        for j, m in enumerate(starts[1:], 1):
            # What the pieces so far give to t·u'·y, from t^m on.
            reach = min(2 * size, self._length - m)
            carry = total(
                shifted(carry, -size),
                product(pieces[-1], rates[0], 2 * size, size),
                *[product(known, rates[j - i], reach) for i, known in enumerate(pieces)],
            )
            pieces.append(self._correction(carry, first, inverse, m, m + min(size, reach)))
        return total(*map(shifted, pieces, starts))

    def log(self, u: Combination) -> Combination:
        """log(1 + u)."""
        return self._ring.integral(self._quotient(derivative(u), total(ONE, u)))

    def power(self, u: Combination, exponent: fmpq) -> Combination:
        """(1 + u)^exponent."""
        if exponent.q != 1 or not 0 < abs(exponent.p) <= _SQUARED:
            return self.exp(scaled(self.log(u), exponent))
        result = unit = total(ONE, u)
        for bit in f"{abs(int(exponent.p)):b}"[1:]:
            result = self._times(result, result)
            result = self._times(result, unit) if bit == "1" else result
        return result if exponent > 0 else self._inverse(result, self._length)

    def tan(self, u: Combination) -> Combination:
        product, rate = self._ring.product, derivative(u)
        y: Combination = {}
        inverse, known = ONE, 1
        for m, n in _doublings(self._length):
            slope = total(ONE, product(y, y, n - 1))
            inverse, known = self._refined(inverse, slope, known, m), m
            residual = product(rate, slope, n - 1, m - 1)
            y = total(y, shifted(self._correction(residual, slope, inverse, m, n), m))
        return y

    def atan(self, u: Combination) -> Combination:
        return self._ring.integral(self._quotient(derivative(u), total(ONE, self._times(u, u))))

    def sin(self, u: Combination) -> Combination:
        half = self.tan(scaled(u, HALF))
        return self._quotient(scaled(half, 2), total(ONE, self._times(half, half)))

    def cos(self, u: Combination) -> Combination:
        half = self.tan(scaled(u, HALF))
        square = self._times(half, half)
        return self._quotient(total(ONE, scaled(square, -1)), total(ONE, square))

    def composed(self, coefficients: list[Value], u: Combination) -> Combination:
        """Σ coefficient·u^k by Horner's rule in u^s: 2s products for s² coefficients."""
        powers = list(islice(self._powers(u), isqrt(len(coefficients)) + 2))
        giant, size = powers.pop(), len(powers)
        result: Combination = {}
        for first in reversed(range(0, len(coefficients), size)):
            summands = map(self._ring.multiple, coefficients[first : first + size], powers)
            # What is multiplied by u^first later on needs so many coefficients fewer.
            result = total(self._ring.product(result, giant, self._length - first), *summands)
        return result

    def power_sum(self, coefficients: list[Value], u: Combination) -> Combination:
        """The same, for a u each of whose powers has a basis value of its own."""
        summands, bits = [], 0
        for c, power in zip(coefficients, self._powers(u), strict=False):
            summands.append(self._ring.multiple(c, power))
            bits += sum(p.length() * p.numer().height_bits() for p in summands[-1].values())
            self._ring.require_room(bits)
        return total(*summands)

    def _powers(self, u: Combination) -> Iterator[Combination]:
        power = ONE
        while True:
            yield power
            power = self._times(power, u)
