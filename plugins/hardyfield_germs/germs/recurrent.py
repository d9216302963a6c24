"""Trigonometric polynomials in phases a·x, on a progression of whole x.

With K frequencies such a sequence obeys a linear recurrence of order K, so K values in a row settle
whether it is constant. It is also almost periodic, so it has a limit only if it is constant.
Neither fact asks anything of the rates, which may be parameters or hidden multiples of π.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import prod
from typing import TYPE_CHECKING

from ..constants.generators import Applied
from ..constants.scalars import OSCILLATING, Constant, Scalar
from .germ import Germ, value_flags
from .varying import Varying

if TYPE_CHECKING:
    from .field import Field

_MOST_FREQUENCIES = 12


def deciding_values(field: Field, c: Constant) -> Iterator[Scalar]:
    """Values that a coefficient keeps nearing, which are equal only if it is constant; or none."""
    oscillation, ring = field.oscillation, field.constants
    own = oscillation.wholes.progression
    if own is None or oscillation.on_sequence or (count := _frequencies(field, c)) is None:
        return
    written, rates = ring.expr(c), {}
    for name in written.symbols() & oscillation.variables.keys():
        variable = oscillation.variables[name]
        rates[name] = variable.phase * field.basis.x.power(-1)
        if variable.bounds is not None or variable.window is not None:
            return
    steady = {k: r for k, r in rates.items() if not isinstance(r, Germ) and field.is_real(r)}
    if len(steady) == len(rates) and not any(value_flags(r) & OSCILLATING for r in rates.values()):
        for k in range(count):
            x = own.residue + k * own.modulus
            yield oscillation.evaluate(written, {name: r * x for name, r in steady.items()})


def _frequencies(field: Field, c: Constant) -> int | None:
    """A bound on their number, 0 included, if c is a polynomial in waves with linear angles."""
    if any(word.flags & OSCILLATING for word in c.denominator or ()):
        return None
    count = 1
    for word in field.constants.collected(field.constants.numerator(c), OSCILLATING):
        if not all(isinstance(n, int) and n > 0 and _is_wave(field, g) for g, n in word.factors):
            return None
        count += prod(int(n) + 1 for _, n in word.factors) if word.factors else 0
    return count if count <= _MOST_FREQUENCIES else None


def _is_wave(field: Field, generator: object) -> bool:
    if not isinstance(generator, Applied) or generator.name not in ("sin", "cos"):
        return False
    angle, ring = generator.arguments[0], field.constants
    if not isinstance(angle, Constant) or angle.denominator:
        return False
    return all(
        not word.flags & OSCILLATING
        or (
            len(word.factors) == 1
            and isinstance(word.factors[0][0], Varying)
            and word.factors[0][1] == 1
        )
        for word in ring.numerator(angle)
    )
