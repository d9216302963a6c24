"""Bessel's functions of an order ν that tends to +∞ (DLMF 10.19, 10.41; Watson, section 8.42).

For z² = o(ν), the series at 0 is an expansion in ν too. A larger positive z has Debye's expansion,
which for J and Y holds below the turning point z = ν. Within o(ν^(1/3)) of that point, Schläfli's
integral has a cubic saddle, and the series is in ν^(-1/3).

An order with a finite limit has a Taylor series, whose slope is known at whole orders (DLMF 10.15,
10.38).
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import count
from math import factorial, perm

from flint import fmpq, fmpq_poly

from hardyfield import UndefinedError, UnsupportedError
from hardyfield.plugin import HALF, Field, Germ, Value, call, total

from .large import asymptotic_sum, hypergeometric_sum, tends_to_infinity
from .moving import in_parameter, is_bounded, unmasked

_THIRD = fmpq(1, 3)
_MOST_WHOLE_ORDER = 40
_MODIFIED, _SINGULAR = ("besseli", "besselk"), ("bessely", "besselk")


def _is_small(field: Field, value: Value) -> bool:
    c, scale = field.limit(value)
    return not scale.factors and field.is_zero(c)


def _weight(field: Field, name: str) -> Value:
    """What the singular functions have before gamma(ν)·(z/2)^-ν."""
    return HALF if name == "besselk" else field.divide(-1, field.constants.pi)


def _near_zero(field: Field, name: str, nu: Value, z: Value) -> Value:
    power, gamma = field.power(z * HALF, nu), field.apply("gamma", nu)
    if name in _SINGULAR:
        first, lower = field.divide(gamma, power) * _weight(field, name), 1 - nu
    else:
        first, lower = field.divide(power, gamma * nu), 1 + nu
    w = z * z * fmpq(1 if name in _MODIFIED else -1, 4)
    return hypergeometric_sum(field, (), (lower,), w, first, partial(call, name), (nu, z))


def _debye_terms(field: Field, p: Value, step: Value) -> Iterator[Value]:
    u, square = fmpq_poly([1]), fmpq_poly([0, 0, 1])
    for k in count():
        powers = [field.power(p, j) * c for j, c in enumerate(u.coeffs()) if c]
        yield total(field, powers) * field.power(step, k)
        u = square * (1 - square) * u.derivative() / 2 + ((1 - 5 * square) * u).integral() / 8


def _debye(field: Field, name: str, nu: Value, z: Value) -> Value:
    sign, pi = -1 if name in _SINGULAR else 1, field.constants.pi
    root = field.power(nu * nu + z * z * (1 if name in _MODIFIED else -1), HALF)
    exponent = root + nu * (field.log(z) - field.log(nu + root))
    factor = field.exp(exponent * sign) * field.power(root * pi * 2, -HALF)
    if sign < 0:
        factor *= _weight(field, name) * pi * 2
    p = field.divide(nu, root)
    ratio = field.divide(p * p if tends_to_infinity(field, p) else 1, root)
    data = p, field.divide(sign, nu)
    return asymptotic_sum(field, partial(call, name), (nu, z), factor, ratio, _debye_terms, *data)


def _saddle_weights(m: int) -> list[fmpq]:
    """The series in w² of (6·(sinh(w) - w)/w³)^(-(m + 1)/3), up to w^m."""
    power, series = fmpq(-m - 1, 3), [fmpq(1)]
    for n in range(1, m // 2 + 1):
        terms = [
            series[n - j] * (power * j - n + j) / factorial(2 * j + 3) for j in range(1, n + 1)
        ]
        series.append(sum(terms, fmpq()) * 6 / n)
    return series


def _turning_terms(field: Field, singular: int, gap: Value, step: Value) -> Iterator[Value]:
    for m in count():
        sine = field.apply("sin", field.constants.pi * fmpq(m + 1, 3))
        angular = sine * sine * (2 if m % 2 else -2) if singular else sine
        weights = enumerate(_saddle_weights(m))
        terms = [field.power(gap, m - 2 * j) * (c / factorial(m - 2 * j)) for j, c in weights]
        size = field.apply("gamma", fmpq(m + 1, 3)) * field.power(step, m)
        yield total(field, terms) * angular * size


def _turning(field: Field, name: str, nu: Value, z: Value, step: Value) -> Value:
    factor = field.divide(step, field.constants.pi * 3)
    ratio = step * (z - nu) if field.limit(z - nu)[1].factors else step
    data = int(name in _SINGULAR), z - nu, step
    return asymptotic_sum(field, partial(call, name), (nu, z), factor, ratio, _turning_terms, *data)


def _by_order(name: str, field: Field, k: int, n: Value, z: Value) -> Value | None:
    if not k:
        return field.apply(name, n, z)
    if k > 1 or not isinstance(n, int) or not 0 <= n <= _MOST_WHOLE_ORDER:
        return None
    half, quarter_turn = z * (-HALF if name == "besseli" else HALF), field.constants.pi * HALF
    terms = [
        field.apply(name, j, z) * field.power(half, j - n) * fmpq(perm(n, n - j), 2 * (n - j))
        for j in range(n)
    ]
    other, weight = {
        "besselj": ("bessely", quarter_turn),
        "bessely": ("besselj", -quarter_turn),
        "besseli": ("besselk", 1 if n % 2 else -1),
        "besselk": ("besselk", 0),
    }[name]
    return total(field, terms) + field.apply(other, n, z) * weight


_TAYLOR = {name: partial(_by_order, name) for name in ("besselj", "bessely", *_MODIFIED)}


def _of_bounded_order(name: str, field: Field, nu: Value, z: Value) -> Value:
    if not isinstance(nu := unmasked(field, nu), Germ):
        return field.apply(name, nu, z)
    if not field.is_real(z) or field.sign(z) <= 0:
        raise UnsupportedError(f"{name} of an order that varies needs a positive argument")
    if name not in _SINGULAR and _is_small(field, z) and field.sign(field.limit(nu)[0] + 1) > 0:
        return _near_zero(field, name, nu, z)
    return in_parameter(field, partial(call, name), _TAYLOR[name], nu, z)


def of_large_order(name: str, field: Field, nu: Value, z: Value) -> Value:
    if field.is_real(nu) and is_bounded(field, nu):
        return _of_bounded_order(name, field, nu, z)
    if not tends_to_infinity(field, nu):
        raise UnsupportedError(
            f"the order of {name} must be constant, or tend to a real limit or +oo"
        )
    if field.is_zero(z):
        if name in _SINGULAR:
            raise UndefinedError(f"{name} is singular at 0")
        return 0
    near = _is_small(field, field.divide(z * z, nu))
    if (name in _SINGULAR or not near) and not (field.is_real(z) and field.sign(z) > 0):
        raise UnsupportedError(f"here {name} of a large order needs a positive argument")
    if near:
        return _near_zero(field, name, nu, z)
    if name in _MODIFIED:
        return _debye(field, name, nu, z)
    step = field.power(field.divide(6, z), _THIRD)
    if _is_small(field, step * (nu - z)):
        return _turning(field, name, nu, z, step)
    if tends_to_infinity(field, step * (nu - z)):
        return _debye(field, name, nu, z)
    raise UnsupportedError(f"{name} of a large order is known up to its turning point only")
