"""Bessel's functions, the modified ones and the spherical ones (DLMF 10.7, 10.17, 10.27, 10.40)."""

from __future__ import annotations

from functools import partial

from hardyfield import UndefinedError
from hardyfield.plugin import (
    HALF,
    OSCILLATING,
    Constant,
    Field,
    Germ,
    Holonomic,
    Value,
    value_flags,
)

from .bessel_order import of_large_order

_PLAIN = ("z^2 - nu^2", "z", "z^2")
_MODIFIED = ("-z^2 - nu^2", "z", "z^2")
_FORWARD = "(1 - I)*exp(-I*pi*nu/2)/(2*sqrt(pi))*exp(I*u)/sqrt(u)"
_BACKWARD = "(1 + I)*exp(I*pi*nu/2)/(2*sqrt(pi))*exp(-I*u)/sqrt(u)"
_REGULAR = "u^nu/(2^nu*gamma(nu + 1))"


_J = Holonomic(
    "besselj(nu, z)",
    _PLAIN,
    ["nu*besselj(nu, z)/z - besselj(nu + 1, z)"],
    {
        "0": _REGULAR,
        "arg 0": f"{_FORWARD} + {_BACKWARD}",
        "arg 0..1": "exp(I*pi*nu/2)*besseli(nu, -I*z)",
        "arg 1": "exp(I*pi*nu)*besselj(nu, -z)",
    },
    {"arg 1/2": "exp(I*pi*nu/2)*besseli(nu, -I*z)", "arg 1": "exp(I*pi*nu)*besselj(nu, -z)"},
    {"nu + 1": ("nu/z", "-1")},
    lambda: _Y,
    partial(of_large_order, "besselj"),
)

_Y_TURNED = "I*exp(I*pi*nu/2)*besseli(nu, -I*z) - 2/pi*exp(-I*pi*nu/2)*besselk(nu, -I*z)"
_Y_REFLECTED = "exp(-I*pi*nu)*bessely(nu, -z) + 2*I*cos(pi*nu)*besselj(nu, -z)"
_Y: Holonomic = Holonomic(
    "bessely(nu, z)",
    _PLAIN,
    ["nu*bessely(nu, z)/z - bessely(nu + 1, z)"],
    {
        "0": "-gamma(nu)*2^nu/pi*u^(-nu) - gamma(-nu)*cos(pi*nu)/(2^nu*pi)*u^nu",
        "arg 0": f"-I*{_FORWARD} + I*{_BACKWARD}",
        "arg 0..1": _Y_TURNED,
        "arg 1": _Y_REFLECTED,
    },
    {"arg 1/2": _Y_TURNED, "arg 1": _Y_REFLECTED},
    {"nu + 1": ("nu/z", "-1")},
    lambda: _J,
    partial(of_large_order, "bessely"),
)

_I = Holonomic(
    "besseli(nu, z)",
    _MODIFIED,
    ["nu*besseli(nu, z)/z + besseli(nu + 1, z)"],
    {
        "0": _REGULAR,
        "arg 0": "exp(u)/sqrt(2*pi)/sqrt(u) - sin(pi*nu)/sqrt(2*pi)*exp(-u)/sqrt(u)",
        "arg 0..1": "exp(u)/sqrt(2*pi)/sqrt(u) + I*exp(I*pi*nu)/sqrt(2*pi)*exp(-u)/sqrt(u)",
        "arg 1": "exp(I*pi*nu)*besseli(nu, -z)",
    },
    {"arg 1/2": "exp(I*pi*nu/2)*besselj(nu, -I*z)", "arg 1": "exp(I*pi*nu)*besseli(nu, -z)"},
    {"nu + 1": ("-nu/z", "1")},
    lambda: _K,
    partial(of_large_order, "besseli"),
)

_K_REFLECTED = "exp(-I*pi*nu)*besselk(nu, -z) - I*pi*besseli(nu, -z)"
_K: Holonomic = Holonomic(
    "besselk(nu, z)",
    _MODIFIED,
    ["nu*besselk(nu, z)/z - besselk(nu + 1, z)"],
    {
        "0": "gamma(nu)*2^(nu - 1)*u^(-nu) + gamma(-nu)*2^(-nu - 1)*u^nu",
        "arg 0": "sqrt(pi/2)*exp(-u)/sqrt(u)",
        "arg 0..1": "sqrt(pi/2)*exp(-u)/sqrt(u)",
        "arg 1": _K_REFLECTED,
    },
    {
        "arg 1/2": "-pi/2*exp(-I*pi*nu/2)*(I*besselj(nu, -I*z) + bessely(nu, -I*z))",
        "arg 1": _K_REFLECTED,
    },
    {"nu + 1": ("nu/z", "-1")},
    lambda: _I,
    partial(of_large_order, "besselk"),
)


def _runs_through_integers(field: Field, nu: Value) -> bool:
    wholes = field.oscillation.wholes
    return isinstance(nu, Germ) and bool(wholes.progression) and wholes.is_whole(nu)


def _is_negative_whole(field: Field, nu: Value, z: Value) -> bool:
    """A parameter is asked only where z tends to 0, whose series depends on the answer."""
    if not field.is_real(nu):
        return False
    if isinstance(nu, Germ):
        return _runs_through_integers(field, nu) and field.sign(nu) < 0
    if isinstance(nu, Constant):
        c, scale = field.plain.limit(z)
        if scale.factors or c or field.known_sign(nu + 1) == 1:
            return False
    return field.sign(nu) < 0 and field.is_zero(field.apply("sin", nu * field.constants.pi))


def _alternating(function: Holonomic, field: Field, nu: Value, z: Value) -> Value:
    if _is_negative_whole(field, nu, z):
        return function(field, -nu, z) * field.apply("cos", nu * field.constants.pi)
    return function(field, nu, z)


def _entire(function: Holonomic, field: Field, nu: Value, z: Value) -> Value:
    """J or I, which have no cut where an integer variable makes their order whole."""
    if _runs_through_integers(field, nu) and field.is_real(z) and field.sign(z) < 0:
        return _entire(function, field, nu, -z) * field.apply("cos", nu * field.constants.pi)
    if function is _J:
        return _alternating(_J, field, nu, z)
    return _I(field, -nu if _is_negative_whole(field, nu, z) else nu, z)


besselj, besseli = partial(_entire, _J), partial(_entire, _I)
bessely = partial(_alternating, _Y)


def besselk(field: Field, nu: Value, z: Value) -> Value:
    first = field.plain.leading(nu) if isinstance(nu, Germ) else (nu, None)
    negative = first and field.is_real(first[0]) and field.known_sign(first[0]) == -1
    return _K(field, -nu if negative and not isinstance(nu, Constant) else nu, z)


def _spherical(name: str, field: Field, n: Value, z: Value) -> Value:
    """sqrt(pi/2)/sqrt(z) times the function of order n + 1/2, which has no cut if n is whole."""
    if field.is_zero(z) and not isinstance(n, Germ):
        c, scale = field.limit(_spherical(name, field, n, field.power(field.x, -1)))
        if scale.factors or value_flags(c) & OSCILLATING:
            raise UndefinedError(f"the spherical {name} is singular at 0")
        return c
    angle = n * field.constants.pi
    if field.is_real(z) and field.sign(z) < 0 and field.is_zero(field.apply("sin", angle)):
        parity = field.apply("cos", angle) * (1 if name == "besselj" else -1)
        return _spherical(name, field, n, -z) * parity
    scale_squared = field.constants.pi * HALF
    whole = field.apply(name, n + HALF, z)
    return whole and whole * field.power(z, -HALF) * field.power(scale_squared, HALF)


jn = partial(_spherical, "besselj")
yn = partial(_spherical, "bessely")
