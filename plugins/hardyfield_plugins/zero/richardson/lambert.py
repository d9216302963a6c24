"""Lambert's W, which is tied to exp and log by w·exp(w) = z."""

from __future__ import annotations

from contextlib import suppress

from flint import acb

from .balls import ROUGH
from .branches import Plane
from .numbers import Inconclusive, Number


def _one_to_one(tower: Plane, u: Number, w: acb) -> bool:
    """Whether t·exp(t) is one-to-one on a set that holds u and w."""
    guess = tower.balls.number(u, ROUGH)
    if w.imag.is_zero():
        return bool((guess.real + 1) * (w.real + 1) > 0) and tower.is_real(u)
    # On so small a disc, the derivative (1 + t)·exp(t) stays in a half-plane.
    gap = abs(guess - w) * 4
    return bool(gap < 1 and gap < abs(w + 1))


def lambert_w(tower: Plane, z: Number, w: Number) -> Number:
    """The value of the new symbol w, which is W(z) on some branch."""
    ball = tower.balls.number(w, ROUGH)
    real = ball.imag.is_zero()
    if not (abs(ball.real) > 0 if real else abs(ball.imag) > 0):
        return w
    for word in tower.likely(w):
        u = tower.balls.exponent(word)
        with suppress(Inconclusive):
            if _one_to_one(tower, u, ball) and tower.is_zero(u * tower.exp(u) - z):
                return u
    sign = -1 if real and ball.real < 0 else 1
    tower.declare_log(w, sign, tower.log(z * sign) - w)
    return w
