"""Lambert's W, which is tied to exp and log by w·exp(w) = z."""

from __future__ import annotations

from contextlib import suppress

from .balls import ROUGH
from .branches import Plane
from .numbers import Inconclusive, Number


def lambert_w(tower: Plane, z: Number, w: Number) -> Number:
    """The value of the new symbol w, which is W(z) on some branch."""
    ball = tower.balls.number(w, ROUGH)
    real = ball.imag.is_zero()
    if not (abs(ball.real) > 0 if real else abs(ball.imag) > 0):
        return w
    for word in tower.likely(w) if real else ():
        u = tower.balls.exponent(word)
        guess = tower.balls.number(u, ROUGH).real
        # u·exp(u) is one-to-one on each side of -1.
        with suppress(Inconclusive):
            same_side = (guess + 1) * (ball.real + 1) > 0 and tower.is_real(u)
            if same_side and tower.is_zero(u * tower.exp(u) - z):
                return u
    sign = -1 if real and ball.real < 0 else 1
    tower.declare_log(w, sign, tower.log(z * sign) - w)
    return w
