"""Fresnel's integrals. At 0 and at infinity they are error functions (DLMF 7.5.8)."""

from __future__ import annotations

from hardyfield.plugin import Holonomic

_EQUATION = ("0", "pi^2*z^3", "-1", "z")
_DOWN, _UP = "erf((1 - I)*sqrt(pi)/2*z)", "erf((1 + I)*sqrt(pi)/2*z)"


def _integral(name: str, derivatives: list[str], in_erf: str, turn: str) -> Holonomic:
    symmetries = {"arg 1": f"-{name}(-z)", "arg 1/2": f"{turn}*{name}(-I*z)"}
    return Holonomic(f"{name}(z)", _EQUATION, derivatives, {"0": in_erf, "oo": in_erf}, symmetries)


fresnels = _integral(
    "fresnels",
    ["sin(pi*z^2/2)", "pi*z*cos(pi*z^2/2)"],
    f"(1 - I)/4*{_DOWN} + (1 + I)/4*{_UP}",
    "-I",
)
fresnelc = _integral(
    "fresnelc",
    ["cos(pi*z^2/2)", "-pi*z*sin(pi*z^2/2)"],
    f"(1 + I)/4*{_DOWN} + (1 - I)/4*{_UP}",
    "I",
)
