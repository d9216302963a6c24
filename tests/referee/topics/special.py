"""Gamma, the error functions, the exponential integrals, zeta and Lambert's W."""

from functools import cache
from math import factorial

from flint import acb, acb_series, ctx

from ..evaluation import NAN, function, precision, unblurred
from ..questions import about
from .elementary import meetings


def _whole(z):
    return (
        int(z.real.unique_fmpz())
        if z.is_exact() and z.contains_integer() and abs(z) < 2**999
        else None
    )


def _capped(compute, bits):
    """A wider ball, where Arb would be slow."""

    def capped(*args):
        with precision(min(ctx.prec, bits)):
            return compute(*args)

    return capped


def _coefficient(series, k):
    return series.coeffs()[k] * factorial(k) if k < len(series.coeffs()) else NAN


def _polygamma(m, z):
    order = _whole(m)
    if order == 0:
        return z.digamma()
    if z.real > -50:
        return z.polygamma(m)
    if order is None or not 0 < order < 8:
        return NAN
    reflected = _coefficient(acb_series([z, 1], prec=order + 1).cot_pi(), order)
    return (-1) ** order * (1 - z).polygamma(m) - acb.pi() * reflected


def _zeta(s, a=None):
    if not abs(s.imag) < 1000:
        return NAN
    if a is None:
        return _capped(acb.zeta, 1600)(s)
    if not abs(s) < 100:
        return NAN
    if (n := _whole(s)) and n > 1:
        return (-1) ** n * _polygamma(s - 1, a) / factorial(n - 1)
    return s.zeta(a) if a.real > -50 else NAN


def _hurwitz(s, a, k):
    if not (abs(s) < 500 and s.real > -100 and a.real > -50):
        return NAN
    return _coefficient(acb_series([s, 1], prec=_whole(k) + 1).zeta(a), _whole(k))


def _harmonic(n, s=None):
    if s is None or s == 1:
        return (n + 1).digamma() - acb(1).digamma()
    return _zeta(s) - _zeta(s, n + 1)


def _binomial(n, k):
    if (count := _whole(k)) is not None and 0 <= count < 100:
        return (n - count + 1).rising(count) / factorial(count)
    return (n + 1).gamma() * (k + 1).rgamma() * (n - k + 1).rgamma()


@cache
def _stieltjes(k):
    with precision(1200):
        return acb_series([1, 1], prec=k + 1).zeta(1, deflate=True).coeffs()[k]


_UNARY = {
    "gamma": acb.gamma,
    "factorial": lambda z: (z + 1).gamma(),
    "loggamma": acb.lgamma,
    "digamma": acb.digamma,
    "trigamma": lambda z: _polygamma(acb(1), z),
    "harmonic": _harmonic,
    "zeta": _zeta,
    **{name: getattr(acb, name.lower()) for name in ("erf", "erfc", "erfi", "Ei", "li")},
    **{name: getattr(acb, name.lower()) for name in ("Si", "Ci", "Shi", "Chi")},
}
_OTHERS = {
    "beta": lambda a, b: a.gamma() * b.gamma() * (a + b).rgamma(),
    "binomial": _binomial,
    "polygamma": _polygamma,
    "hurwitz": _hurwitz,
    "expint": lambda n, z: z.expint(n),
    "stieltjes": lambda k: (
        (-1) ** _whole(k) * factorial(_whole(k)) * _stieltjes(_whole(k)) if abs(k) < 9 else NAN
    ),
}
FUNCTIONS = {
    **{name: function(_capped(compute, 6000)) for name, compute in (_UNARY | _OTHERS).items()},
    "LambertW": function(lambda z, k=None: z.lambertw(_whole(k) if k else 0), unblurred),
}

GRAMMAR = {
    "special": [*_UNARY, "LambertW", "gamma", "erf"],
    "function": ["{@special}"],
    "order": ["2", "3", "1/2", "-1/2", "-1", "{@centre}"],
    "special_call": [
        *meetings("special") * 4,
        "polygamma({@digit}, {@argument})*{scale}",
        "expint({@digit}, {@argument})*{scale}",
        "zeta({@order}, {@argument})*{scale}",
        "harmonic({@argument}, {@order})",
        "hurwitz({@argument}, 1, {@digit})",
        "binomial({@argument}, {@centre})",
        "beta({@argument}, {@centre})",
        "LambertW({@argument}, -1)",
    ],
    "digit": ["1", "2", "3"],
    "germ": ["{@special_call}"],
}
FAMILIES = {"special": about("{@special_call}")}
