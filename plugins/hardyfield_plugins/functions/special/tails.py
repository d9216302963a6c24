"""How far the series of gamma, erf, Ei and zeta can be from them, at any argument of one sign.

Stirling's series, and those of erfc and of Ei on the left, envelop their functions: the error is
less than the first term left out (DLMF 5.11(ii), 7.12(i), 6.12(i)).
"""

from __future__ import annotations

from math import factorial, perm
from typing import TypeAlias

from flint import fmpq

from hardyfield.plugin import HALF, Expr, call
from hardyfield.syntax.expr import INFINITY, PI, ZERO, add

Tail: TypeAlias = tuple[Expr, Expr] | None


def _stirling(m: int, z: Expr, n: int) -> tuple[Expr, Expr]:
    """For polygamma(m, z), and loggamma(z) if m is -1."""
    sign = 1 if m % 2 else -1
    if m < 0:
        head = (z - HALF) * call("log", z) - z + call("log", 2 * PI) * HALF
    else:
        first = z**-m * (sign * factorial(m - 1)) if m else call("log", z)
        head = first + z ** (-m - 1) * fmpq(sign * factorial(m), 2)
    terms = [
        z ** (-k - m) * (fmpq.bernoulli(k) * fmpq(sign * factorial(k + m - 1), factorial(k)))
        for k in range(2, n + 4, 2)
    ]
    return add(head, *terms[:-1]), terms[-1]


def loggamma(at: Expr, limit: Expr, n: int) -> Tail:
    return _stirling(-1, at.args[0], n) if limit == INFINITY else None


def gamma(at: Expr, limit: Expr, n: int) -> Tail:
    found = loggamma(at, limit, n)
    if found is None:
        return None
    head = call("exp", found[0])
    return head, head * (call("exp", call("Abs", found[1])) - 1)


def digamma(at: Expr, limit: Expr, n: int) -> Tail:
    return _stirling(0, at.args[0], n) if limit == INFINITY else None


def polygamma(at: Expr, limit: Expr, n: int) -> Tail:
    m, z = at.args
    whole = m.is_number and isinstance(m.value, int) and m.value >= 0
    return _stirling(int(m.value), z, n) if whole and limit == INFINITY else None


def erfc(at: Expr, limit: Expr, n: int) -> Tail:
    if limit == ZERO:
        return None
    z = at.args[0]
    front = call("exp", -(z**2)) * PI**-HALF
    terms = [z ** (-2 * k - 1) * fmpq(perm(2 * k, k), (-4) ** k) for k in range(n // 2 + 2)]
    return front * add(*terms[:-1]) + (0 if limit == INFINITY else 2), front * terms[-1]


def erf(at: Expr, limit: Expr, n: int) -> Tail:
    found = erfc(at, limit, n)
    return found and (1 - found[0], found[1])


def zeta(at: Expr, limit: Expr, n: int) -> Tail:
    """The sum of k^-s from m on exceeds its integral by less than m^-s (DLMF 25.2.8)."""
    if limit != INFINITY or len(at.args) > 1:
        return None
    s, m = at.args[0], n + 1
    terms = [call("exp", -s * call("log", k)) for k in range(1, m + 1)]
    return add(*terms[:-1], terms[-1] * m / (s - 1)), terms[-1]


def ei(at: Expr, limit: Expr, n: int) -> Tail:
    z = at.args[0]
    if limit == ZERO:
        size = call("Abs", z)
        terms = [z**k * fmpq(1, k * factorial(k)) for k in range(1, n + 1)]
        return add(call("EulerGamma"), call("log", size), *terms[:-1]), terms[-1] * call(
            "exp", size
        )
    terms = [z ** (-k - 1) * factorial(k) for k in range(n + 1)]
    # On the right the factor is 1 + χ(n + 1), where χ(m) = √π·Γ(m/2 + 1)/Γ(m/2 + 1/2) ≤ m + 1.
    factor = n + 3 if limit == INFINITY else 1
    return call("exp", z) * add(*terms[:-1]), call("exp", z) * terms[-1] * factor
