"""The complete elliptic integrals, as functions of the parameter m = k² (DLMF 19.4, 19.12)."""

from __future__ import annotations

from hardyfield.plugin import Field, Holonomic, Value

elliptic_k = Holonomic(
    "elliptic_k(z)",
    ("-1/4", "1 - 2*z", "z*(1 - z)"),
    ["(elliptic_e(z)/(1 - z) - elliptic_k(z))/(2*z)"],
    {
        "0": "pi/2*hyper([1/2, 1/2], [1], u)",
        "1": "log(4)*hyper([1/2, 1/2], [1], u) - log(u)/2",
        "oo": "log(4)*u^(-1/2)*hyper([1/2, 1/2], [1], -1/u) + u^(-1/2)*log(u)/2",
    },
)


def elliptic_e(field: Field, m: Value) -> Value:
    if field.plain.is_zero(m - 1):
        return 1
    return (elliptic_k(field, m) + elliptic_k.slope(field, m) * m * 2) * (1 - m)
