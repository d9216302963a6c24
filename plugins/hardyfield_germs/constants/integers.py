"""Integers split into powers, as far as that is quick."""

from __future__ import annotations

from flint import fmpz

from hardyfield.base.rationals import Rational, parts

_FACTORED_BITS = 80
# Past this, even the test for a perfect power takes seconds, and cannot be interrupted.
_TESTED_BITS = 10_000
_SMALL_PRIMES = fmpz.primorial_ui(4_096)  # type: ignore[arg-type]


def prime_powers(q: Rational) -> list[tuple[int, int]]:
    """Bases and exponents of a positive rational. A base is prime, or too large to factor."""
    p, d = parts(q)
    return _factors(fmpz(p)) + [(base, -n) for base, n in _factors(fmpz(d))]


def is_base(n: int) -> bool:
    """Whether `prime_powers` leaves it as it is."""
    return n > 1 and _factors(fmpz(n)) == [(n, 1)]


def _factors(n: fmpz) -> list[tuple[int, int]]:
    if n.bit_length() <= _FACTORED_BITS:
        return [(int(p), int(k)) for p, k in n.factor()]
    whole, found = n, []
    for p, _ in n.gcd(_SMALL_PRIMES).factor():
        n, count = _remove(n, p)
        found.append((int(p), count))
    if n.bit_length() > _TESTED_BITS:
        return [(int(whole), 1)]
    exponent = 1
    while n.bit_length() > _FACTORED_BITS and n.is_perfect_power():
        degrees = range(2, min(n.bit_length(), 200))
        k = next((k for k in degrees if n.root(k) ** k == n), None)
        if k is None:
            break
        n, exponent = n.root(k), exponent * k
    rest = _factors(n) if n.bit_length() <= _FACTORED_BITS else [(int(n), 1)]
    return found + [(base, k * exponent) for base, k in rest]


def _remove(n: fmpz, p: fmpz) -> tuple[fmpz, int]:
    if n % p:
        return n, 0
    n, pairs = _remove(n // p, p * p)
    return (n, 2 * pairs + 1) if n % p else (n // p, 2 * pairs + 2)
