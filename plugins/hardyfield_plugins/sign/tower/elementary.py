"""exp, log, powers and sines of sums, exactly.

For log and powers a sum is written c·m·u, where c·m is its first term and u is near 1. For exp,
multiples of the logarithms of the basis are taken off until what is left is bounded.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from flint import arb

from hardyfield import UnsupportedError
from hardyfield.plugin import Constant, Scalar, call, reciprocal, value_flags

from .atoms import Cosine, Exponential, Logarithm, Sine, Unit
from .interference import InterferenceError
from .sums import Monomial, Sum, Terms, total, whole

if TYPE_CHECKING:
    from .frame import Frame

# A natural power is multiplied out while its exponent times its number of terms is within this.
_MULTIPLIED_OUT = 16
RESOLVED = 2**32
"""Up to here, a rough ball still holds many digits after the point."""


def exp(frame: Frame, value: Sum) -> Sum:
    if any(map(value_flags, value.terms.values())):
        return _complex_exp(frame, value)
    monomial = frame.one
    for _ in range(frame.field.config.max_cancellations):
        if frame.dominance.ball(value).abs_upper() < frame.reach:
            return _bounded_exp(frame, value) * frame.term(1, monomial)
        power, value = frame.basis.reduce(value, frame.dominance.nonzero(value))
        monomial *= power
    raise InterferenceError("an exponent does not shrink")


def _complex_exp(frame: Frame, value: Sum) -> Sum:
    """By Euler's formula. Atoms are real, so what is not real stays in the coefficients."""
    field = frame.field
    if value.scalar is not None:
        return frame.apply("exp", value.scalar)
    parts = {m: field.real_and_imaginary(c) for m, c in value.terms.items()}
    if any(value_flags(part) for pair in parts.values() for part in pair):
        raise UnsupportedError(f"cannot split {field.describe(value.expr)} into real parts")
    real, angle = (
        total(frame, [frame.constant(pair[k]) * frame.term(1, m) for m, pair in parts.items()])
        for k in (0, 1)
    )
    turn = wave(frame, Cosine, angle) + wave(frame, Sine, angle) * field.constants.i
    return exp(frame, real) * turn


def wave(frame: Frame, kind: type[Sine], angle: Sum) -> Sum:
    """The sine or cosine. Of a huge angle, it is only known to lie between -1 and 1."""
    if angle.scalar is not None or frame.dominance.ball(angle).abs_upper() < RESOLVED:
        return frame.analytic(kind, angle)
    return frame.opaque(call(kind.name, angle.expr), arb(0, 1))


def _bounded_exp(frame: Frame, value: Sum) -> Sum:
    """Each bounded term gets an atom of its own, so that exp(a)·exp(b) is exp(a + b) by form."""
    result, sizes = frame.term(1), frame.sizes
    entangled: Terms = {}
    for monomial, c in value.terms.items():
        if not sizes.ball(sizes.of(frame.term(c, monomial))).abs_upper() < frame.reach:
            entangled[monomial] = c
        elif monomial is frame.one:
            result *= _moderate_exp(frame, c)
        else:
            result *= frame.atom(Exponential, frame.term(1, monomial), exponent=c)
    rest = Sum(frame, entangled)
    if rest.scalar is None:
        return result * frame.atom(Exponential, rest)
    return result * _moderate_exp(frame, rest.scalar)


def _moderate_exp(frame: Frame, c: Scalar) -> Scalar:
    ring = frame.field.constants
    value = ring.exp(c)
    # The field writes exp(n·log(a) - n·log(b)) as a^n/b^n, whose factors may be beyond balls.
    if isinstance(value, Constant) and value.ball.rel_accuracy_bits() < 10:
        return ring.applied("exp", c)
    return value


def log(frame: Frame, value: Sum) -> Sum:
    if value.scalar is not None:
        return frame.apply("log", value.scalar)
    c, monomial, unit = _factored(frame, value)
    if frame.dominance.sign(value) < 0:
        raise UnsupportedError("the logarithm of a huge or tiny negative constant is not real")
    parts = [atom.logarithm() * exponent for atom, exponent in monomial.powers.items()]
    if unit.scalar is None:
        parts.append(frame.atom(Logarithm, unit))
    return total(frame, [*parts, frame.apply("log", c)])


def power(frame: Frame, value: Sum, exponent: Scalar) -> Sum:
    exponent = whole(exponent)
    if value.scalar is not None and _stays_moderate(frame, value.scalar, exponent):
        return frame.apply_power(value.scalar, exponent)
    if isinstance(exponent, int) and 0 <= exponent * len(value.terms) <= _MULTIPLIED_OUT:
        return value**exponent
    sign, amount = frame.dominance.sign(value), frame.moderate.tight(exponent)
    if not sign:
        return frame.apply_power(0, exponent)
    if sign < 0:
        if not isinstance(exponent, int):
            raise UnsupportedError("a fractional power of a huge negative constant is not real")
        return power(frame, -value, exponent) * (-1 if exponent % 2 else 1)
    if value.scalar is not None or not 1 / frame.length < abs(float(amount)) < frame.length:
        return exp(frame, log(frame, value) * exponent)
    c, monomial, unit = _factored(frame, value)
    result = power(frame, frame.term(c), exponent) * frame.term(1, monomial**exponent)
    return result * frame.atom(Unit, unit, exponent=exponent) if unit.scalar is None else result


def _stays_moderate(frame: Frame, base: Scalar, exponent: Scalar) -> bool:
    if not base or exponent in (-1, 1) or value_flags(base) or value_flags(exponent):
        return True
    if isinstance(exponent, int) and 0 <= exponent <= 2:
        return True
    size, amount = abs(frame.moderate.tight(base)), abs(frame.moderate.tight(exponent))
    reach = frame.reach if isinstance(base, Constant) else max(frame.reach, frame.longest / 2)
    return size.is_zero() or bool((abs(size.log()) + 1) * amount < reach)


def _factored(frame: Frame, value: Sum) -> tuple[Scalar, Monomial, Sum]:
    """c, m and u with value = c·m·u. The atoms of m are positive, and u is 1 or a unit."""
    monomial = frame.one
    if len(value.terms) == 1:
        ((only, c),) = value.terms.items()
        monomial = frame.monomials.of({a: e for a, e in only.powers.items() if a.positive})
        if monomial is only:
            return c, monomial, frame.term(1)
        value = frame.term(c, only * monomial.inverse)
    first = frame.dominance.nonzero(value)
    # Where the first coefficient is only known by bounds, it stays in the unit.
    c = first.coefficient.scalar or frame.dominance.sign(first.coefficient)
    unit = value * frame.term(reciprocal(c), first.monomial.inverse)
    if not frame.dominance.ball(unit) > 0:
        raise InterferenceError("the first term of a sum does not dominate it")
    return c, monomial * first.monomial, unit
