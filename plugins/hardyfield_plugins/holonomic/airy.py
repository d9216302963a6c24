"""Airy's functions and their derivatives (DLMF 9.2, 9.7)."""

from __future__ import annotations

from hardyfield.plugin import Holonomic

_EQUATION = ("-z", "0", "1")
_FALLING = "exp(-2/3*u^(3/2))*u^(-1/4)/sqrt(pi)"
_RISING = "exp(2/3*u^(3/2))*u^(-1/4)/sqrt(pi)"
_FORWARD = "exp(2/3*I*u^(3/2))*u^(-1/4)/(2*sqrt(pi))"
_BACKWARD = "exp(-2/3*I*u^(3/2))*u^(-1/4)/(2*sqrt(pi))"

airyai = Holonomic(
    "airyai(z)",
    _EQUATION,
    ["airyaiprime(z)"],
    {
        "0": "3^(-2/3)/gamma(2/3) - 3^(-1/3)/gamma(1/3)*u",
        "arg 0": f"{_FALLING}/2",
        "arg 0..2/3": f"{_FALLING}/2",
        "arg 2/3": f"{_FALLING}/2 + I/4*{_RISING}",
        "arg 2/3..1": f"{_FALLING}/2 + I/2*{_RISING}",
        "arg 1": f"exp(-I*pi/4)*{_FORWARD} + exp(I*pi/4)*{_BACKWARD}",
    },
    companion=lambda: airybi,
)

airybi: Holonomic = Holonomic(
    "airybi(z)",
    _EQUATION,
    ["airybiprime(z)"],
    {
        "0": "3^(-1/6)/gamma(2/3) + 3^(1/6)/gamma(1/3)*u",
        "arg 0": _RISING,
        "arg 0..2/3": f"{_RISING} + I/2*{_FALLING}",
        "arg 2/3": f"3/4*{_RISING} + I/2*{_FALLING}",
        "arg 2/3..1": f"{_RISING}/2 + I/2*{_FALLING}",
        "arg 1": f"exp(I*pi/4)*{_FORWARD} + exp(-I*pi/4)*{_BACKWARD}",
    },
    companion=lambda: airyai,
)

airyaiprime, airybiprime = airyai.slope, airybi.slope
