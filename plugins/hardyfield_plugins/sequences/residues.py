"""Mod(a, b) = a - b·floor(a/b), which has the sign of b."""

from __future__ import annotations

from contextlib import suppress

from flint import acb

from hardyfield import UndefinedError
from hardyfield.base.rationals import only_integer
from hardyfield.plugin import PARAMETRIC, Applied, Constant, Field, Value, unbounded
from hardyfield_germs.parameters.region import WouldSplit


def mod(field: Field, a: Value, b: Value) -> Value:
    if not (field.is_real(a) and field.is_real(b)):
        raise UndefinedError("Mod takes real arguments")
    if isinstance(a, Constant) and a.flags == PARAMETRIC and isinstance(b, int) and b:
        # Conditions hold this form, so it must not ask questions of its own.
        residue = field.constants.interned(Applied, "Mod", (a, b), True)
        with suppress(WouldSplit), field.region.unsplit(solving=False):
            if field.oscillation.wholes.is_whole(a):
                field.oscillation.wholes.declare(residue, residue.power(1))
        return residue.power(1)
    return a - b * field.apply("floor", field.divide(a, b))


def mod_ball(a: acb, b: acb) -> acb:
    if not (a.imag.is_zero() and b.imag.is_zero()):
        return unbounded()
    top, bottom = only_integer(a.real), only_integer(b.real)
    if a.is_exact() and b.is_exact() and top is not None and bottom:
        return acb(top % bottom)
    return a - b * (a.real / b.real).floor()
