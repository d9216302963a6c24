"""The parity of an integer too large to write out, such as 3^(3^30) or (7^(10^100) - 1)/2.

Its expression is evaluated modulo m. By Euler's theorem, a power whose exponent is at least
log2(m) depends on that exponent modulo φ(m) only, whatever the base.
"""

from __future__ import annotations

from math import lcm, prod
from typing import TYPE_CHECKING

from flint import fmpq, fmpz

from hardyfield.syntax.expr import Expr

from ..constants.scalars import Constant

if TYPE_CHECKING:
    from .field import Field

# A modulus is factored, so it must be short.
_MOST_MODULUS = 2**64


class _UnknownError(Exception):
    """The form does not show an integer."""


def parity(field: Field, n: Constant) -> int | None:
    """0 or 1, if the form of n shows that it is an integer."""
    try:
        return None if n.flags else _residue(field, n.expr, 2)
    except _UnknownError:
        return None


def _residue(field: Field, n: Expr, m: int) -> int:
    d = _denominator(n)
    whole, rest = divmod(_cleared(field, n, m * d), d)
    if rest:
        raise _UnknownError
    return whole


def _denominator(n: Expr) -> int:
    if n.is_number:
        return int(fmpq(n.value).q)
    if n.head == "Add":
        return lcm(*map(_denominator, n.args))
    return prod(map(_denominator, n.args)) if n.head == "Mul" else 1


def _cleared(field: Field, n: Expr, m: int) -> int:
    """n times its denominator, modulo m."""
    if m > _MOST_MODULUS:
        raise _UnknownError
    if n.is_number:
        return int(fmpq(n.value).p % m)
    if n.head == "Add":
        d = _denominator(n)
        return sum([_cleared(field, term, m) * (d // _denominator(term)) for term in n.args]) % m
    if n.head == "Mul":
        return prod([_cleared(field, factor, m) for factor in n.args]) % m
    if n.head == "Pow":
        return _power(field, n.args[0], n.args[1], m)
    if n.head == "gamma" and _exceeds(field, n.args[0], m):
        return _residue(field, n.args[0], 1)
    raise _UnknownError


def _power(field: Field, base: Expr, exponent: Expr, m: int) -> int:
    if exponent.is_number and isinstance(exponent.value, int) and exponent.value >= 0:
        return pow(_residue(field, base, m), exponent.value, m)
    period, start = int(fmpz(m).euler_phi()), m.bit_length()
    reduced = _residue(field, exponent, period) + period * start
    if not _exceeds(field, exponent, start):
        raise _UnknownError
    return pow(_residue(field, base, m), reduced, m)


def _exceeds(field: Field, n: Expr, bound: int) -> bool:
    return field.sign(field.evaluate(n) - bound) > 0
