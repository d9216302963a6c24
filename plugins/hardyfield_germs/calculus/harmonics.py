"""Antiderivatives of trigonometric polynomials whose coefficients do not oscillate.

The integral of b·exp(iφ) is y·exp(iφ), where y' = -iφ'·y + b. That equation does not oscillate.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..constants.generators import Exp
from ..constants.scalars import COMPLEX, OSCILLATING, Constant, Word
from ..germs.germ import Value, term, terms_of, total, value_flags
from ..germs.oscillation import exponential
from .composition import require_steady
from .integral import linear_ode

if TYPE_CHECKING:
    from ..germs.field import Field


def antiderivative(field: Field, value: Value) -> Value:
    amplitudes = harmonics(field, value) if value_flags(value) & OSCILLATING else None
    if amplitudes is None:
        return linear_ode(field, 0, value)
    waves = []
    for phase, amplitude in amplitudes.items():
        require_steady(field, phase, amplitude)
        rate = field.derivative(phase) * -field.constants.i
        waves.append(linear_ode(field, rate, amplitude) * field.exp(phase * field.constants.i))
    result = total(field, waves)
    return result if value_flags(value) & COMPLEX else field.real_and_imaginary(result)[0]


def harmonics(field: Field, value: Value) -> dict[Value, Value] | None:
    """Each phase φ with its amplitude b, if the value is a sum of terms b·exp(iφ)."""
    ring = field.constants
    found: dict[Value, Value] = {}
    for monomial, own in terms_of(field, value).items():
        c = field.oscillation.evaluate(exponential(ring.expr(own)), {})
        below = ring.polynomial(c.denominator) if isinstance(c, Constant) and c.denominator else 1
        if value_flags(below) & OSCILLATING:
            return None
        for word, factor in ring.collected(ring.numerator(c), OSCILLATING).items():
            if (phase := _phase(field, word)) is None:
                return None
            amplitude = field.divide(term(field, monomial, factor), below)
            found[phase] = found.get(phase, 0) + amplitude
    return found


def _phase(field: Field, word: Word) -> Value | None:
    angles = {
        variable.power(1) * field.constants.i: variable.phase
        for variable in field.oscillation.variables.values()
        if variable.bounds is None
    }
    phase: Value = 0
    for generator, n in word.factors:
        if not isinstance(generator, Exp) or generator.argument not in angles:
            return None
        phase += angles[generator.argument] * n
    return phase
