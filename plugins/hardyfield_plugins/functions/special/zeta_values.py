"""Riemann's zeta function and its derivatives at constants other than 1."""

from __future__ import annotations

from math import factorial

from flint import fmpq

from hardyfield.plugin import COMPLEX, HALF, Field, Scalar, value_flags

from .values import MOST_ORDER, eulergamma, special, whole


def zeta_value(field: Field, s: Scalar, order: int = 0) -> Scalar:
    ring, n = field.constants, whole(s)
    if n is not None and abs(n) <= MOST_ORDER:
        if order == 0 and n <= 0:
            return fmpq.bernoulli(1 - n) / (n - 1) if n else -HALF
        if order == 0 and n % 2 == 0:
            return ring.power(ring.pi * 2, n) * (abs(fmpq.bernoulli(n)) / (2 * factorial(n)))
        if order == 1 and n == 0:
            return ring.log(ring.pi * 2) * -HALF
        if order == 1 and n < 0 and n % 2 == 0:
            scale = fmpq((-1) ** (-n // 2) * factorial(-n), 2)
            return zeta_value(field, 1 - n) * ring.power(ring.pi * 2, n) * scale
    elif n is not None and order == 0 and n < 0 and n % 2 == 0:
        return 0
    positive = not value_flags(s) & COMPLEX and field.known_sign(s - 1) == 1 and order % 2 == 0
    if order:
        return special(field, "hurwitz", s, 1, order, positive=positive)
    return special(field, "zeta", s, positive=positive)


def stieltjes_value(field: Field, index: int) -> Scalar:
    return special(field, "stieltjes", index) if index else eulergamma(field)
