"""The polylogarithm Σ zᵏ/kˢ. This is only the table: see `special`."""

from __future__ import annotations

from flint import acb

from hardyfield.plugin import Field, Function, Value


def _germ(field: Field, s: Value, z: Value) -> Value:
    from .places import polylog

    return polylog(field, s, z)


def _ball(s: acb, z: acb) -> acb:
    from ..special.balls import polylog

    return polylog(s, z)


FUNCTIONS = [Function("polylog", _germ, _ball, (2, 2), reserved=False)]
