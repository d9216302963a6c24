"""ρ^-n in real form: a real exponential times a wave, which is periodic at a rational angle."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction

from flint import arb, fmpq

from hardyfield.plugin import (
    COMPLEX,
    HALF,
    Constant,
    Field,
    Scalar,
    Value,
    term,
    total,
    value_flags,
)
from hardyfield_germs.constants.generators import Radical
from hardyfield_germs.constants.scalars import flags_of
from hardyfield_germs.germs.germ import terms_of
from hardyfield_germs.germs.rates import real_form

from .kernels import ball_of

Wave = Callable[[Value], Value]

_LARGEST_ORDER = 60


def _is_radical(c: Scalar) -> bool:
    """Whether all that is complex in it is written with roots, so that its conjugate is plain."""
    generators = c.generators() if isinstance(c, Constant) else []
    return all(isinstance(g, Radical) for g in generators if g.flags & COMPLEX)


def logarithm_of_size(field: Field, point: Scalar) -> Value:
    if not flags_of(point) & COMPLEX:
        return field.log(point * field.sign(point))
    if not _is_radical(point):
        return field.log(field.constants.applied("Abs", point))
    return field.log(real_form(field, point * field.constants.conjugate(point))) * HALF


def _angle(field: Field, point: Scalar) -> Value:
    ring = field.constants
    if not flags_of(point) & COMPLEX:
        return 0 if field.sign(point) > 0 else ring.pi
    if flags_of(point) == COMPLEX:
        turn = ball_of(point).arg() / arb.pi()
        guess = Fraction(float(turn.mid())).limit_denominator(_LARGEST_ORDER)
        q = fmpq(guess.numerator, guess.denominator)
        # Only one angle so near the guess can make this power real.
        if abs(turn - q) < 2.0**-30 and field.is_real(ring.expanded_power(point, int(q.q))):
            return ring.pi * q
    return _parts(field, ring.log(point), _is_radical(point))[1]


def _parts(field: Field, value: Value, plain: bool) -> tuple[Value, Value]:
    """The real and the imaginary part; unless `plain`, those of constants are left as they are."""
    terms = terms_of(field, value)
    if plain or any(value_flags(term(field, monomial)) for monomial in terms):
        real, imaginary = field.real_and_imaginary(value)
        return real_form(field, real), real_form(field, imaginary)

    def part(name: str) -> Value:
        def of(c: Scalar) -> Scalar:
            if flags_of(c) & COMPLEX:
                return field.constants.applied(name, c)
            return c if name == "re" else 0

        return total(field, [term(field, monomial, of(c)) for monomial, c in terms.items()])

    return part("re"), part("im")


def wave(field: Field, point: Scalar, n: Value, mirrored: bool) -> Wave:
    """Multiplies by (|ρ|/ρ)^n. If `mirrored`, the conjugate point gives the conjugate result."""
    angle = _angle(field, point) * n
    cosine = field.apply("cos", angle)
    if not flags_of(point) & COMPLEX:
        return lambda value: cosine * (_parts(field, value, True)[0] if mirrored else value)
    sine = field.apply("sin", angle)
    if not mirrored:
        return lambda value: value * (cosine - sine * field.constants.i)

    def with_mirror(value: Value) -> Value:
        real, imaginary = _parts(field, value, _is_radical(point))
        return (real * cosine + imaginary * sine) * 2

    return with_mirror
