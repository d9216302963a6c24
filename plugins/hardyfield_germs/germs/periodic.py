"""Periodic sequences: computed one residue class at a time, and written as one formula.

On a fine enough class, (-1)^n is a number and floor(n/3) a polynomial, so a sequence with periodic
parts is a list of ordinary germs, one for each residue.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, TypeVar

from flint import fmpq

from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr

from .germ import Value, total
from .wholes import Progression, TooCoarse

if TYPE_CHECKING:
    from .field import Field

T = TypeVar("T")
Combination = list[tuple[Value, Expr]]
"""Coefficients, each with the periodic function that it multiplies."""

# The periods whose sines and cosines are plain square roots.
_PLAIN_PERIODS = (2, 3, 4, 6, 8, 12)


def by_class(
    field: Field, compute: Callable[[], T], within: Progression | None = None
) -> dict[Progression, T]:
    """What `compute` gives on each class of whole values of x, for a modulus that is fine enough.

    The classes share their modulus, and come by residue. Nothing that an evaluator remembers of
    one class holds on the next, so `compute` must make its own.
    """
    within = within or Progression(0, 1)
    modulus = within.modulus
    found: dict[Progression, T] = {}
    while len(found) * within.modulus < modulus:
        own = Progression(within.residue + len(found) * within.modulus, modulus)
        try:
            with field.oscillation.wholes.along(own):
                found[own] = compute()
        except TooCoarse as finer:
            if finer.progression is not own:
                raise
            modulus, found = finer.modulus, {}
    return found


def least_period(field: Field, values: Sequence[Value]) -> Sequence[Value]:
    """The shortest start of a period that repeats to give all of it."""
    for p in range(1, len(values)):
        pairs = zip(values, values[p:], strict=False)
        if len(values) % p == 0 and all(field.is_zero_everywhere(a - b) for a, b in pairs):
            return values[:p]
    return values


def formula(field: Field, values: Sequence[Value], n: Expr) -> Combination:
    """The shortest combination found that is `values[n mod p]`."""
    values = least_period(field, values)
    if len(values) == 1:
        return [(values[0], ex.ONE)]
    found = [_sawteeth(field, values, n)]
    if len(values) in _PLAIN_PERIODS:
        found.insert(0, _harmonics(field, values, n))
    elif (wave := _one_harmonic(field, values, n)) is not None:
        return wave
    kept = [[(c, f) for c, f in own if not field.is_zero_everywhere(c)] for own in found]
    return kept[0] if len(values) == 2 else min(kept, key=lambda own: _length(field, own))


def _length(field: Field, combination: Combination) -> int:
    return sum(len(repr(field.expr(c))) + 8 * (f != 1) for c, f in combination)


def _wave(field: Field, name: str, turn: fmpq, n: Expr) -> tuple[Callable[[int], Value], Expr]:
    """cos or sin of `turn` whole turns for each step: its values, and its expression."""
    written = ex.call(name, ex.mul(turn * 2, ex.PI, n))
    if turn.q <= 2:
        written = ex.power(-1, n) if turn else ex.ONE
    return lambda r: field.apply(name, field.constants.pi * (turn * 2 * r)), written


def _harmonics(field: Field, values: Sequence[Value], n: Expr) -> Combination:
    """The discrete Fourier transform, in real form."""
    p, found = len(values), []
    for k in range(p // 2 + 1):
        names = ("cos", "sin") if 0 < 2 * k < p else ("cos",)
        for name in names:
            at, written = _wave(field, name, fmpq(k, p), n)
            weighted = total(field, [value * at(r) for r, value in enumerate(values)])
            found.append((weighted * fmpq(len(names), p), written))
    return found


def _one_harmonic(field: Field, values: Sequence[Value], n: Expr) -> Combination | None:
    """a + b·cos or a + b·sin, if the form of the values shows it."""
    p = len(values)
    if p > max(_PLAIN_PERIODS):
        return None
    for k in range(1, (p + 1) // 2):
        for name in ("cos", "sin"):
            at, written = _wave(field, name, fmpq(k, p), n)
            b = field.divide(values[1] - values[0], at(1) - at(0))
            a = values[0] - b * at(0)
            if not any(value - a - b * at(r) for r, value in enumerate(values)):
                return [(c, f) for c, f in ((a, ex.ONE), (b, written)) if c]
    return None


def _sawteeth(field: Field, values: Sequence[Value], n: Expr) -> Combination:
    """Mod(n - r, p) climbs by 1 but for a drop at r, so one is needed for each unusual step."""
    p = len(values)
    steps = [values[r] - values[r - 1] for r in range(p)]
    ((usual, _),) = Counter(steps).most_common(1)
    weights = {-r % p: (usual - steps[r]) * fmpq(1, p) for r in range(p)}
    constant = values[0] - total(field, [c * shift for shift, c in weights.items()])
    teeth = [(weights[shift], ex.call("Mod", n + shift, p)) for shift in range(p)]
    return [(constant, ex.ONE), *teeth]
