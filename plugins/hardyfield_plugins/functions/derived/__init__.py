"""Functions that a formula in the others defines. This is only the table: see `special`."""

from __future__ import annotations

from typing import Any

from hardyfield.plugin import Function

from ...deferring import deferring

_deferred = deferring(__name__)


def _formula(name: str, arity: tuple[int, int], *aliases: str, **more: Any) -> Function:
    germ, ball = (_deferred("formulas", name.lower() + suffix) for suffix in ("", "_ball"))
    return Function(name, germ, ball, arity, aliases, reserved=False, **more)


def _polynomial(name: str, count: int, *aliases: str) -> Function:
    germ, ball = (_deferred("orthogonal", own, name) for own in ("germ", "ball"))
    return Function(name, germ, ball, (count, count), aliases, reserved=False, waves=True)


FUNCTIONS = [
    _formula("sinc", (1, 1), bounds=lambda *_: (-1, 1)),
    _formula("atan2", (2, 2), "arctan2"),
    _formula("Heaviside", (1, 2), "HeavisideTheta", bounds=lambda *_: (0, 1), waves=True),
    _formula("Li", (1, 1)),
    _formula("RisingFactorial", (2, 2), "rf", "pochhammer"),
    _formula("FallingFactorial", (2, 2), "ff"),
    _polynomial("legendre", 2, "LegendreP"),
    _polynomial("assoc_legendre", 3),
    _polynomial("chebyshevt", 2),
    _polynomial("chebyshevu", 2),
    _polynomial("gegenbauer", 3, "GegenbauerC"),
    _polynomial("jacobi", 4, "JacobiP"),
    _polynomial("hermite", 2, "HermiteH"),
    _polynomial("hermite_prob", 2),
    _polynomial("laguerre", 2, "LaguerreL"),
    _polynomial("assoc_laguerre", 3),
]
