"""Integers as products of pairwise coprime ones, whose logarithms are then independent."""

from __future__ import annotations

from typing import TypeAlias

from flint import fmpz

Gaussian: TypeAlias = tuple[int, int]

_FACTORED_BITS = 64
_SMALL_PRIMES = fmpz.primorial_ui(1_000)  # type: ignore[arg-type]


class CoprimeBase:
    """Splits integers into primes where that is quick, and otherwise by gcds with earlier ones."""

    def __init__(self) -> None:
        self._members: list[fmpz] = []

    def powers(self, n: fmpz) -> list[tuple[fmpz, int]]:
        """Bases and exponents of a positive integer."""
        if n.bit_length() <= _FACTORED_BITS and not self._members:
            return n.factor()
        primes = [p for p, _ in n.gcd(_SMALL_PRIMES).factor()]
        found, n = _divided(n, primes)
        self._insert(n)
        return found + _divided(n, self._members)[0]

    def _insert(self, n: fmpz) -> None:
        pending = [n]
        while pending:
            n = _divided(pending.pop(), self._members)[1]
            member = next((m for m in self._members if m.gcd(n) != 1), None)
            if member is not None:
                self._members.remove(member)
                common = member.gcd(n)
                pending += [n // common, member // common, common]
            elif n.bit_length() <= _FACTORED_BITS:
                self._members += [p for p, _ in n.factor()]
            else:
                self._members.append(_least_root(n))


def gaussian_gcd(a: Gaussian, b: Gaussian) -> Gaussian:
    """The greatest common divisor in the first quadrant."""
    while b != (0, 0):
        norm = b[0] ** 2 + b[1] ** 2
        real, imaginary = (
            (2 * part + norm) // (2 * norm) for part in gaussian_product(a, (b[0], -b[1]))
        )
        multiple = gaussian_product(b, (real, imaginary))
        a, b = b, (a[0] - multiple[0], a[1] - multiple[1])
    while a[0] <= 0 or a[1] < 0:
        a = gaussian_product(a, (0, 1))
    return a


def gaussian_product(a: Gaussian, b: Gaussian) -> Gaussian:
    return a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]


def _divided(n: fmpz, divisors: list[fmpz]) -> tuple[list[tuple[fmpz, int]], fmpz]:
    found = []
    for divisor in divisors:
        n, count = _removed(n, divisor)
        if count:
            found.append((divisor, count))
    return found, n


def _removed(n: fmpz, divisor: fmpz) -> tuple[fmpz, int]:
    if n % divisor:
        return n, 0
    n, pairs = _removed(n // divisor, divisor * divisor)
    return (n, 2 * pairs + 1) if n % divisor else (n // divisor, 2 * pairs + 2)


def _least_root(n: fmpz) -> fmpz:
    for k in (2, 3, 5, 7):
        while (root := n.root(k)) ** k == n:
            n = root
    return n
