"""Functions of real arguments in terms of exp, log, powers, sin, cos, atan and floor."""

from __future__ import annotations

from collections.abc import Callable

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
}


def _enveloped(exact: Expr, terms: list[Expr], between: Between) -> Expr:
    """`exact`, which differs from each partial sum of `terms` by a fraction of the next one."""
    *kept, last = terms
    return add(*kept) + between((exact - add(*kept)) / last) * last


def _loggamma(z: Expr, positive: bool, between: Between) -> Expr:
    if not positive:
        raise UnsupportedError("gamma is not expanded at huge negative constants")
    main = (z - HALF) * _log(z) - z + _log(2 * _PI) / 2
    terms = [z ** (-2 * k - 1) * c for k, c in enumerate(_STIRLING)]
    return main + _enveloped(_log(call("gamma", z)) - main, terms, between)


def _erfc(z: Expr, positive: bool, between: Between) -> Expr:
    if not positive:
        return 2 - call("erfc", -z)
    main = _exp(-(z**2)) / (z * _PI**HALF)
    terms = [z ** (-2 * k) * c for k, c in enumerate(_LAPLACE)]
    return main * _enveloped(call("erfc", z) / main, terms, between)


TAILS: dict[str, Callable[[Expr, bool, Between], Expr]] = {
    "loggamma": _loggamma,
    "gamma": lambda *arguments: _exp(_loggamma(*arguments)),
    "erfc": _erfc,
    "erf": lambda *arguments: 1 - _erfc(*arguments),
}
"""Special functions of a large argument, given whether it is positive."""

EXPONENTIAL = {"sinh", "cosh", "tanh", "coth", "sech", "csch", "factorial", *TAILS}
"""The functions whose value at a moderate constant may be huge, or may hide a tiny term."""
