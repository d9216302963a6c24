"""The classical orthogonal polynomials of fixed degree, for germs and for balls alike.

Each is a finite hypergeometric sum that divides by whole numbers only, so no value of a parameter
is special.
"""

from __future__ import annotations

from collections.abc import Callable
from math import comb, factorial
from typing import Any

from flint import acb, fmpq

from hardyfield import TooLargeError, UnsupportedError
from hardyfield.base.rationals import only_integer
from hardyfield.plugin import HALF, Field, Germ, Value, unbounded

_MOST_DEGREE = 2000


class _Polynomials:
    """`tick` is called at each step, and `root` is the square root."""

    def __init__(self, tick: Callable[[], None], root: Callable[[Any], Any]) -> None:
        self.tick, self.root = tick, root

    def _rising(self, start: Any, count: int, step: int = 1) -> list[Any]:
        """The products of 0 to `count` factors."""
        products = [1]
        for k in range(count):
            self.tick()
            products.append(products[-1] * (start + k * step))
        return products

    def _horner(self, coefficients: list[Any], x: Any) -> Any:
        value = 0
        for c in reversed(coefficients):
            self.tick()
            value = value * x + c
        return value

    def _by_parity(self, n: int, x: Any, coefficient: Callable[[int], Any]) -> Any:
        """The sum of coefficient(k)·(-1)^k·x^(n - 2k) / (k!·(n - 2k)!)."""
        scales = [fmpq((-1) ** k, factorial(k) * factorial(n - 2 * k)) for k in range(n // 2 + 1)]
        even = self._horner([coefficient(k) * c for k, c in enumerate(scales)][::-1], x * x)
        return even * x if n % 2 else even

    def jacobi(self, n: int, a: Any, b: Any, x: Any) -> Any:
        up, down = self._rising(a + b + n + 1, n), self._rising(a + n, n, -1)
        terms = [up[k] * down[n - k] * fmpq(comb(n, k), factorial(n)) for k in range(n + 1)]
        return self._horner(terms, (x - 1) * HALF)

    def assoc_laguerre(self, n: int, a: Any, x: Any) -> Any:
        down = self._rising(a + n, n, -1)
        return self._horner(
            [down[n - k] * fmpq(comb(n, k), factorial(n)) for k in range(n + 1)], -x
        )

    def laguerre(self, n: int, x: Any) -> Any:
        return self.assoc_laguerre(n, 0, x)

    def gegenbauer(self, n: int, a: Any, x: Any) -> Any:
        up = self._rising(a, n)
        return self._by_parity(n, x * 2, lambda k: up[n - k])

    def legendre(self, n: int, x: Any) -> Any:
        return self.gegenbauer(n, HALF, x)

    def assoc_legendre(self, n: int, m: int, x: Any) -> Any:
        if m > n:
            return 0
        value = self.gegenbauer(n - m, m + HALF, x) * self._rising(-1, m, -2)[-1]
        value = value * self._horner([0] * (m // 2) + [1], 1 - x * x)
        return value * self.root(1 - x * x) if m % 2 else value

    def chebyshevu(self, n: int, x: Any) -> Any:
        return self.gegenbauer(n, 1, x)

    def chebyshevt(self, n: int, x: Any) -> Any:
        return self._by_parity(n, x * 2, lambda k: fmpq(n * factorial(n - k - 1), 2)) if n else 1

    def hermite(self, n: int, x: Any) -> Any:
        return self._by_parity(n, x * 2, lambda k: factorial(n))

    def hermite_prob(self, n: int, x: Any) -> Any:
        return self._by_parity(n, x, lambda k: fmpq(factorial(n), 2**k))


def germ(name: str, field: Field, *arguments: Value) -> Value:
    count = 1 + (name == "assoc_legendre")
    degrees = [_degree(field, name, value) for value in arguments[:count]]
    family = _Polynomials(field.tick, lambda value: field.power(value, HALF))
    value: Value = getattr(family, name)(*degrees, *arguments[count:])
    return int(value.p) if isinstance(value, fmpq) and value.q == 1 else value


def _degree(field: Field, name: str, value: Value) -> int:
    if isinstance(value, fmpq) and value.q == 1:
        value = int(value.p)
    if not isinstance(value, int) or value < 0:
        kind = "fixed" if isinstance(value, Germ) else "whole number, 0 or more, for its"
        raise UnsupportedError(f"{name} needs a {kind} degree, not {field.describe(value)}")
    if value > _MOST_DEGREE:
        raise TooLargeError(f"the degree of {name} may be {_MOST_DEGREE} at most")
    return value


def ball(name: str, *balls: acb) -> acb:
    count = 1 + (name == "assoc_legendre")
    if not all(
        n.is_exact() and n.contains_integer() and 0 <= n.real <= _MOST_DEGREE for n in balls[:count]
    ):
        return unbounded()
    degrees = [int(only_integer(n.real) or 0) for n in balls[:count]]
    return acb(getattr(_Polynomials(lambda: None, acb.sqrt), name)(*degrees, *balls[count:]))
