"""Exact rationals: Python's `int` where possible, because it is faster, and FLINT's `fmpq`."""

from __future__ import annotations

from typing import TypeAlias

from flint import acb, arb, fmpq, fmpz

Rational: TypeAlias = int | fmpq

_WRITABLE = arb(2) ** 2**24
HALF = fmpq(1, 2)


def narrow(q: Rational) -> Rational:
    """The same number, as an `int` if it is whole."""
    return q if isinstance(q, int) or q.q != 1 else int(q.p)


def ratio(p: Rational, q: Rational) -> Rational:
    return narrow(fmpq(p) / q)


def magnitude(q: Rational) -> Rational:
    return -q if q < 0 else q


def floor(q: Rational) -> int:
    return q if isinstance(q, int) else int(q.floor())


def parts(q: Rational) -> tuple[int, int]:
    """Numerator and denominator. Also the key for dictionaries: hashing an `fmpq` is slow."""
    return (q, 1) if isinstance(q, int) else (int(q.p), int(q.q))


def height(q: Rational) -> int:
    """The bits in the larger of numerator and denominator."""
    return q.bit_length() if isinstance(q, int) else int(q.height_bits())


def digits(n: int) -> str:
    """Decimal digits, also past Python's limit on `str(int)`."""
    return str(n) if n.bit_length() < 2000 else str(fmpz(n))


def only_integer(ball: arb | acb) -> fmpz | None:
    """The one integer in a ball, if there is one that can be written out: FLINT would abort."""
    found: fmpz | None = ball.unique_fmpz() if ball.abs_upper() < _WRITABLE else None
    return found
