"""Enclosures of the special functions, by Arb.

Arb cannot be interrupted, so its precision is capped, and an argument that could keep it busy gets
the ball that holds every number. Either way the enclosure stays true.
"""

from __future__ import annotations

from collections.abc import Callable
from math import log2

from flint import acb, acb_series, arb, ctx

from hardyfield.base.rationals import only_integer
from hardyfield.plugin import precision, unbounded

from .values import MOST_ORDER

_MOST_BITS = 8_192
# zeta and polygamma go by Euler–Maclaurin summation, whose cost grows with their arguments.
_MOST_BITS_FOR_SUMS = 1_024
_LARGEST_FOR_SUMS = arb(2) ** 1_000
_LONGEST_SUM = 10_000
# Beyond this exponent, a few terms of a Dirichlet series give more bits than that summation.
_STEEP, _MOST_TERMS = 200, 64

Ball = Callable[..., acb]


def _capped(function: Ball, most_bits: int = _MOST_BITS) -> Ball:
    def ball(*arguments: acb) -> acb:
        with precision(min(ctx.prec, most_bits)):
            return function(*arguments)

    return ball


def _summed(function: Ball) -> Ball:
    def ball(*arguments: acb) -> acb:
        moderate = all(z.abs_upper() < _LARGEST_FOR_SUMS for z in arguments)
        return function(*arguments) if moderate else unbounded()

    return _capped(ball, _MOST_BITS_FOR_SUMS)


def _order(z: acb, least: int = 0) -> int | None:
    n = only_integer(z) if z.is_exact() and abs(z) <= MOST_ORDER else None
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
    return z.expint(order) if abs(order) < _LONGEST_SUM else unbounded()


def polylog(s: acb, z: acb) -> acb:
    if s.real > _STEEP and abs(z) <= 1:
        return _dirichlet(s, z)
    return _capped(_polylog, _MOST_BITS_FOR_SUMS)(s, z)


def _polylog(s: acb, z: acb) -> acb:
    if not abs(s) < MOST_ORDER or (z.contains(1) and not s.real > 1):
        return unbounded()
    ball = zeta(s) if z == 1 else z.polylog(s)
    return acb(ball.real) if s.imag.is_zero() and z.imag.is_zero() and z.real <= 1 else ball


def eulergamma() -> acb:
    return acb(arb.const_euler())


def catalan() -> acb:
    return acb(arb.const_catalan())


def _dirichlet(s: acb, z: acb) -> acb:
    """The sum of z^n/n^s over n ≥ 1, for |z| ≤ 1 and re(s) > _STEEP."""
    low = s.real.lower().min(arb(ctx.prec + _STEEP))
    last = next((n for n in range(2, _MOST_TERMS) if low * log2(n) > ctx.prec), _MOST_TERMS)
    # The terms from `last` on add up to less than twice the bound of the first of them.
    rest = arb(0, (2 * abs(z) * arb(last) ** -low).abs_upper())
    with precision(min(ctx.prec, int(float(low) * log2(last)) + 64)):
        head = sum([z**n * acb(n) ** -s for n in range(2, last)], z)
        return head + acb(rest, 0 if s.imag.is_zero() and z.imag.is_zero() else rest)


def zeta(s: acb, a: acb | None = None) -> acb:
    if a is None and s.real > _STEEP:
        return _dirichlet(s, acb(1))
    return hurwitz(s, acb(1) if a is None else a, acb(0))


def trigamma(z: acb) -> acb:
    return polygamma(acb(1), z)


gamma = _capped(acb.gamma)
loggamma = _capped(acb.lgamma)
digamma = _capped(acb.digamma)
polygamma = _summed(_polygamma)
factorial = _capped(lambda z: (z + 1).gamma())
binomial = _capped(_binomial)
beta = _capped(lambda a, b: a.gamma() * b.gamma() * (a + b).rgamma())
harmonic = _capped(_harmonic)
erf = _capped(acb.erf)
erfc = _capped(acb.erfc)
erfi = _capped(acb.erfi)
ei = _capped(acb.ei)
expint = _capped(_expint)
li = _capped(acb.li)
si = _capped(acb.si)
ci = _capped(acb.ci)
shi = _capped(acb.shi)
chi = _capped(acb.chi)
hurwitz = _summed(_hurwitz)
stieltjes = _summed(_stieltjes)
lambertw = _capped(_lambertw)
