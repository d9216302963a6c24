"""Functions of real arguments in terms of exp, log, powers, sin, cos, atan and floor."""

from __future__ import annotations

from collections.abc import Callable
from math import factorial

from flint import fmpq

from hardyfield import UnsupportedError
from hardyfield.plugin import HALF, Expr, add, call, power

Between = Callable[[Expr], Expr]
"""Marks a constant that is known to lie between 0 and 1."""

_PI = Expr("pi")
# B(2k)/(2k·(2k - 1)), the coefficients of Stirling's series.
_STIRLING = [fmpq(1, 12), fmpq(-1, 360), fmpq(1, 1260), fmpq(-1, 1680)]
# (-1)^k·(2k - 1)!!/2^k, the coefficients of the series of erfc.
_LAPLACE = [fmpq(1), fmpq(-1, 2), fmpq(3, 4), fmpq(-15, 8), fmpq(105, 16)]


def _exp(z: Expr) -> Expr:
    return call("exp", z)


def _log(z: Expr) -> Expr:
    return call("log", z)


FORMULAS: dict[str, Callable[..., Expr]] = {
    "sqrt": lambda z: power(z, HALF),
    "cbrt": lambda z: power(z, fmpq(1, 3)),
    "log2": lambda z: call("log", z, 2),
    "log10": lambda z: call("log", z, 10),
    "re": lambda z: z,
    "im": lambda z: z * 0,
    "conjugate": lambda z: z,
    "sinh": lambda z: (_exp(z) - _exp(-z)) / 2,
    "cosh": lambda z: (_exp(z) + _exp(-z)) / 2,
    "tanh": lambda z: 1 - 2 / (_exp(2 * z) + 1),
    "coth": lambda z: 1 + 2 / (_exp(2 * z) - 1),
    "sech": lambda z: 1 / call("cosh", z),
    "csch": lambda z: 1 / call("sinh", z),
    "asinh": lambda z: call("sign", z) * _log(call("Abs", z) + (z**2 + 1) ** HALF),
    "acosh": lambda z: _log(z + (z + 1) ** HALF * (z - 1) ** HALF),
    "atanh": lambda z: (_log(1 + z) - _log(1 - z)) / 2,
    "acoth": lambda z: call("atanh", 1 / z),
    "asech": lambda z: call("acosh", 1 / z),
    "acsch": lambda z: call("asinh", 1 / z),
    "tan": lambda z: call("sin", z) / call("cos", z),
    "cot": lambda z: call("cos", z) / call("sin", z),
    "sec": lambda z: 1 / call("cos", z),
    "csc": lambda z: 1 / call("sin", z),
    "asin": lambda z: 2 * call("atan", z / (1 + (1 - z**2) ** HALF)),
    "acos": lambda z: _PI / 2 - call("asin", z),
    "acot": lambda z: call("atan", 1 / z),
    "asec": lambda z: call("acos", 1 / z),
    "acsc": lambda z: call("asin", 1 / z),
    "ceiling": lambda z: -call("floor", -z),
    "frac": lambda z: z - call("floor", z),
    "factorial": lambda z: z * call("gamma", z),
    "li": lambda z: call("Ei", _log(z)),
    "Shi": lambda z: (call("Ei", z) - call("Ei", -z)) / 2,
}


def _enveloped(exact: Expr, terms: list[Expr], between: Between) -> Expr:
    """`exact`, which differs from each partial sum of `terms` by a fraction of the next one."""
    *kept, last = terms
    return add(*kept) + between((exact - add(*kept)) / last) * last


def _require_positive(name: str, positive: bool) -> None:
    if not positive:
        raise UnsupportedError(f"{name} is not expanded at huge negative constants")


def _loggamma(z: Expr, positive: bool, between: Between) -> Expr:
    _require_positive("loggamma", positive)
    main = (z - HALF) * _log(z) - z + _log(2 * _PI) / 2
    terms = [z ** (-2 * k - 1) * c for k, c in enumerate(_STIRLING)]
    return main + _enveloped(_log(call("gamma", z)) - main, terms, between)


def _erfc(z: Expr, positive: bool, between: Between) -> Expr:
    if not positive:
        return 2 - call("erfc", -z)
    main = _exp(-(z**2)) / (z * _PI**HALF)
    terms = [z ** (-2 * k) * c for k, c in enumerate(_LAPLACE)]
    return main * _enveloped(call("erfc", z) / main, terms, between)


def _gamma(z: Expr, positive: bool, between: Between) -> Expr:
    if positive:
        return _exp(_loggamma(z, positive, between))
    return _PI / (call("sin", _PI * z) * call("gamma", 1 - z))


def _erfi(z: Expr, positive: bool, between: Between) -> Expr:
    """Beyond 8, the error of the series is between one and two times its next term."""
    main = _exp(z**2) / (z * _PI**HALF)
    *kept, last = [z ** (-2 * k) * abs(c) for k, c in enumerate(_LAPLACE)]
    return main * _enveloped(call("erfi", z) / main, [*kept, last, last], between)


def _zeta(s: Expr, positive: bool, between: Between) -> Expr:
    if not positive:
        wave = call("sin", _PI * s / 2) / _PI
        return (2 * _PI) ** s * wave * call("gamma", 1 - s) * call("zeta", 1 - s)
    # By an integral, the terms after the eighth add up to less than it.
    terms = [power(n, -s) for n in range(1, 9)]
    return _enveloped(call("zeta", s), [*terms, terms[-1]], between)


def _amplitudes(z: Expr, between: Between) -> tuple[Expr, Expr]:
    """f and g in Ci(z) = f·sin(z) - g·cos(z), whose series envelop them for z > 0."""
    sine, cosine, ci, rest = call("sin", z), call("cos", z), call("Ci", z), _PI / 2 - call("Si", z)
    terms = [z ** (-k - 1) * (factorial(k) * (-1) ** (k // 2)) for k in range(8)]
    f = _enveloped(ci * sine + rest * cosine, terms[::2], between)
    return f, _enveloped(rest * sine - ci * cosine, terms[1::2], between)


def _si(z: Expr, positive: bool, between: Between) -> Expr:
    if not positive:
        return -call("Si", -z)
    f, g = _amplitudes(z, between)
    return _PI / 2 - f * call("cos", z) - g * call("sin", z)


def _ci(z: Expr, positive: bool, between: Between) -> Expr:
    _require_positive("Ci", positive)
    f, g = _amplitudes(z, between)
    return f * call("sin", z) - g * call("cos", z)


def _chi(z: Expr, positive: bool, between: Between) -> Expr:
    _require_positive("Chi", positive)
    return (call("Ei", z) + call("Ei", -z)) / 2


def _lambert(z: Expr, positive: bool, between: Between) -> Expr:
    """The bounds of Hoorfar and Hassani, which hold from e on."""
    _require_positive("LambertW", positive)
    step = _log(_log(z)) / _log(z)
    terms = [_log(z) - _log(_log(z)), step / 2, step * fmpq(11, 10)]
    return _enveloped(call("LambertW", z), terms, between)


def within(exact: Expr, head: Expr, bound: Expr, between: Between) -> Expr:
    """`exact`, which is no further from `head` than the size of `bound`."""
    return _enveloped(exact, [head - bound, bound * 2], between)


TAILS: dict[str, Callable[[Expr, bool, Between], Expr]] = {
    "loggamma": _loggamma,
    "gamma": _gamma,
    "erfi": _erfi,
    "zeta": _zeta,
    "Chi": _chi,
    "Si": _si,
    "Ci": _ci,
    "LambertW": _lambert,
    "erfc": _erfc,
    "erf": lambda *arguments: 1 - _erfc(*arguments),
}
"""Special functions of an argument beyond ±8, given whether it is positive."""


def near_zero(head: str, z: Expr, positive: bool, between: Between) -> Expr | None:
    """A special function of a z with 0 < |z| < 1/8, where a ball would lose it or meet its pole."""
    logarithm = call("EulerGamma") + _log(z if positive else -z)
    exact = {
        "gamma": call("gamma", z + 1) / z,
        "digamma": call("digamma", z + 1) - 1 / z,
        "erfc": 1 - call("erf", z),
    }
    series = {
        "Ei": (logarithm + z, z**2),
        "erf": ((z - z**3 / 3) * 2 / _PI**HALF, z**5),
        "erfi": ((z + z**3 / 3) * 2 / _PI**HALF, z**5),
        "erfinv": ((z + _PI * z**3 / 12) * _PI**HALF / 2, z**5),
        "Si": (z - z**3 / 18, z**5),
        "LambertW": (z - z**2, z**3 * 3),
    }
    if positive:
        series |= {"Ci": (logarithm - z**2 / 4, z**4), "Chi": (logarithm + z**2 / 4, z**4)}
        # By the series of erfc, the square of this value is between L - log(πL) and L = -log(z).
        root = (-_log(z)) ** HALF
        series["erfcinv"] = (root, _log(-_PI * _log(z)) / root)
    return within(call(head, z), *series[head], between) if head in series else exact.get(head)


EXPONENTIAL = {"sinh", "cosh", "tanh", "coth", "sech", "csch", "factorial", "Ei", "Shi"}
EXPONENTIAL |= TAILS.keys() - {"Si", "Ci", "LambertW"}
"""The functions whose value at a moderate constant may be huge, or may hide a tiny term."""
