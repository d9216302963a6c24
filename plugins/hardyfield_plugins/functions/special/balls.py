"""Enclosures of the special functions, by Arb.

Arb cannot be interrupted, so its precision is capped, and an argument that could keep it busy gets
the ball that holds every number. Either way the enclosure stays true.
"""

from __future__ import annotations

from collections.abc import Callable

from flint import acb, acb_series, arb, ctx

from hardyfield.plugin import precision, unbounded

from .values import MOST_ORDER

_MOST_BITS = 8_192
_MOST_BITS_FOR_SUMS = 2_048
_LARGEST = arb(2) ** 2_000
# Euler–Maclaurin summation takes about as many terms as some arguments are large.
_LONGEST_SUM = 10_000


def _guarded(function: Callable[..., acb], most_bits: int = _MOST_BITS) -> Callable[..., acb]:
    def ball(*arguments: acb) -> acb:
        if not all(z.abs_upper() < _LARGEST for z in arguments):
            return unbounded()
        with precision(min(ctx.prec, most_bits)):
            return function(*arguments)

    return ball


def _order(z: acb, least: int = 0) -> int | None:
    n = z.unique_fmpz() if z.is_exact() else None
    return int(n) if n is not None and least <= n <= MOST_ORDER else None


def _polygamma(order: acb, z: acb) -> acb:
    m = _order(order)
    if m == 0:
        return z.digamma()
    return z.polygamma(m) if m is not None and z.real > -_LONGEST_SUM else unbounded()


def _binomial(n: acb, k: acb) -> acb:
    count = _order(k)
    if count is not None:
        return (n - count + 1).rising(count) * (k + 1).rgamma()
    return (n + 1).gamma() * (k + 1).rgamma() * (n - k + 1).rgamma()


def _hurwitz(s: acb, a: acb, order: acb) -> acb:
    k, riemann = _order(order), a == 1
    if k is None or not abs(s.imag) < _LONGEST_SUM or not a.real > -_LONGEST_SUM:
        return unbounded()
    if riemann and k == 0:
        return s.zeta()
    if not abs(s.real) < _LONGEST_SUM:
        return unbounded()
    if k == 0:
        return s.zeta(a)
    ctx.cap = k + 1
    return _coefficient(acb_series([s, 1]).zeta(a), k) * acb(k + 1).gamma()


def _coefficient(series: acb_series, k: int) -> acb:
    coefficients = series.coeffs()
    return coefficients[k] if k < len(coefficients) else acb(0)


def _harmonic(z: acb, s: acb | None = None) -> acb:
    if s is None or s == 1:
        return (z + 1).digamma() + eulergamma()
    return zeta(s) - zeta(s, z + 1)


def _stieltjes(index: acb) -> acb:
    n = _order(index)
    return unbounded() if n is None else acb.stieltjes(n)


def _lambertw(z: acb, index: acb | None = None) -> acb:
    branch = 0 if index is None else _order(index, -MOST_ORDER)
    return unbounded() if branch is None else z.lambertw(branch)


def _expint(order: acb, z: acb) -> acb:
    return unbounded() if _order(order) is None else z.expint(order)


def eulergamma() -> acb:
    return acb(arb.const_euler())


def catalan() -> acb:
    return acb(arb.const_catalan())


def zeta(s: acb, a: acb | None = None) -> acb:
    return hurwitz(s, acb(1) if a is None else a, acb(0))


def trigamma(z: acb) -> acb:
    return polygamma(acb(1), z)


gamma = _guarded(acb.gamma)
loggamma = _guarded(acb.lgamma)
digamma = _guarded(acb.digamma)
polygamma = _guarded(_polygamma, _MOST_BITS_FOR_SUMS)
factorial = _guarded(lambda z: (z + 1).gamma())
binomial = _guarded(_binomial)
beta = _guarded(lambda a, b: a.gamma() * b.gamma() * (a + b).rgamma())
harmonic = _guarded(_harmonic)
erf = _guarded(acb.erf)
erfc = _guarded(acb.erfc)
erfi = _guarded(acb.erfi)
ei = _guarded(acb.ei)
expint = _guarded(_expint)
li = _guarded(acb.li)
si = _guarded(acb.si)
ci = _guarded(acb.ci)
shi = _guarded(acb.shi)
chi = _guarded(acb.chi)
hurwitz = _guarded(_hurwitz, _MOST_BITS_FOR_SUMS)
stieltjes = _guarded(_stieltjes, _MOST_BITS_FOR_SUMS)
lambertw = _guarded(_lambertw)
