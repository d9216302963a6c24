"""Ei, expint, li, Si, Ci, Shi and Chi, on mpmath's branches.

Symmetry turns an argument to the right half-plane, and adds a multiple of iπ where it crosses a
cut. At infinity, Shi and Chi are sums of Ei(z) and Ei(-z), so their exponentially small difference
is kept exactly.
"""

from __future__ import annotations

from flint import fmpq

from hardyfield import UndefinedError
from hardyfield.plugin import COMPLEX, HALF, Field, Germ, Scalar, Value, value_flags

from .gamma import is_pole
from .integral_series import (
    CHI,
    CI,
    EI,
    EI_MIRRORED,
    MINUS_E1,
    SHI,
    SI,
    AtZero,
    Auxiliary,
    ExponentialTail,
    Integral,
    Taylor,
)
from .values import (
    calls_so_far,
    eulergamma,
    faces_left,
    imaginary_sign,
    is_fixed_complex,
    located,
    looks_negative,
    on_axis,
    real_sign,
    special,
    undisguised,
    whole,
)

# The recurrence for expint(n, z) cancels n terms at infinity.
_MOST_EXPINT_ORDER = 40

# At a positive c, these four are combinations of Shi(c) and Chi(c).
_HYPERBOLIC = {SHI: (1, 0), CHI: (0, 1), EI: (1, 1), EI_MIRRORED: (-1, 1)}


# Each of these is the other on the imaginary axis, up to a factor or a constant.
_TURNED = {SI: SHI, SHI: SI, CI: CHI, CHI: CI}


def _is_imaginary(field: Field, z: Value) -> bool:
    real, imaginary = field.real_and_imaginary(z)
    return not real and bool(imaginary) and not value_flags(imaginary) & COMPLEX


def _half_turn(field: Field) -> Scalar:
    return field.constants.i * field.constants.pi


def _call_of(kind: Integral, c: Scalar) -> tuple[str, Scalar]:
    return kind.name, c * kind.rate


def _value(field: Field, kind: Integral, c: Scalar) -> Scalar:
    if kind is MINUS_E1:
        real = on_axis(field, c)
        return _value(field, EI_MIRRORED, c) if real else -special(field, "expint", 1, c)
    if kind in _HYPERBOLIC and on_axis(field, c) and field.known_sign(c) == 1:
        met = {(g.name, *g.arguments): g.power(1) for g in calls_so_far(field, "Ei", "Shi", "Chi")}
        known = [(_HYPERBOLIC[k], met[key]) for k in _HYPERBOLIC if (key := _call_of(k, c)) in met]
        if len(known) == 2:
            (((a, b), first), ((p, q), second)), (u, v) = known, _HYPERBOLIC[kind]
            return (first * (u * q - v * p) + second * (a * v - b * u)) * fmpq(1, a * q - b * p)
    positive = kind in (SI, SHI) and on_axis(field, c) and field.known_sign(c) == 1
    return special(field, *_call_of(kind, c), positive=positive)


def _finite(field: Field, kind: Integral, z: Value, c: Scalar) -> Value:
    """The integral near c, which is 0 or away from the cut."""
    if field.is_zero(c):
        series = field.local(AtZero, kind)
        if not series.residue:
            return series(z - c)
        if field.is_zero(z):
            raise UndefinedError(f"{kind.name} has a logarithmic singularity at 0")
        return series(z - c) + field.log(z) + eulergamma(field)
    field.require_nonzero(c)
    start = _value(field, kind, c)
    return field.local(Taylor, kind, c, start)(z - c) + start


def _points_left(field: Field, z: Value) -> bool:
    first = field.leading(z)
    return first is not None and faces_left(field, first[0])


def _exponential(field: Field, kind: Integral, z: Value) -> Value:
    z, c, scale = located(field, z)
    if not scale.factors:
        return _finite(field, kind, z, c)
    return field.local(ExponentialTail, kind)(field.power(z, -1)) * field.exp(z * kind.rate)


def ei(field: Field, z: Value) -> Value:
    first = field.leading(z)
    if first is None or real_sign(field, first[0]) > 0:
        return _exponential(field, EI, z)
    side = imaginary_sign(field, z)
    if not side:
        return _exponential(field, EI_MIRRORED, -z)
    if _is_imaginary(field, z):
        height = z * (field.constants.i * -side)
        sine = si(field, height) + field.constants.pi * HALF
        return ci(field, height) + sine * (field.constants.i * side)
    return _exponential(field, MINUS_E1, -z) + _half_turn(field) * side


def _by_incomplete_gamma(field: Field, order: Value, z: Value) -> Value:
    if field.real and field.sign(z) < 0 and not is_pole(field, order):
        raise UndefinedError("expint of a negative value")
    if not field.is_zero(z):
        return field.power(z, order - 1) * field.apply("uppergamma", 1 - order, z)
    if real_sign(field, order - 1) <= 0:
        raise UndefinedError("expint is singular at 0")
    return field.divide(1, order - 1)


def expint(field: Field, order: Value, z: Value) -> Value:
    n = whole(undisguised(field, order))
    if n is None or not 0 <= n <= _MOST_EXPINT_ORDER:
        return _by_incomplete_gamma(field, order, z)
    if n > 1 and field.is_zero(z):
        return fmpq(1, n - 1)
    decay = field.exp(-z)
    if n == 0:
        return field.divide(decay, z)
    side = imaginary_sign(field, z)
    if not side and field.sign(z) < 0:
        _require_complex(field, "expint")
        side = 1
    value = -ei(field, -z) - _half_turn(field) * side
    for k in range(1, n):
        value = (decay - field.multiply(value, z)) * fmpq(1, k)
    return value


def li(field: Field, z: Value) -> Value:
    if field.is_zero(z - 1):
        raise UndefinedError("li has a logarithmic singularity at 1")
    return 0 if field.is_zero(z) else ei(field, field.log(z))


def _require_complex(field: Field, name: str) -> None:
    if field.real:
        raise UndefinedError(f"{name} of a negative value")


def _odd(field: Field, kind: Integral, z: Value) -> Value:
    if _is_imaginary(field, z):
        return _turned(field, kind, z)
    z, c, scale = located(field, z)
    if scale.factors:
        return -_far(field, kind, -z, -c) if faces_left(field, c) else _far(field, kind, z, c)
    if looks_negative(field, c or z):
        return -_entire(field, kind, -z, -c)
    return _entire(field, kind, z, c)


def _entire(field: Field, kind: Integral, z: Value, c: Scalar) -> Value:
    """Only Taylor's coefficients need to know whether c is zero."""
    return _finite(field, kind, z, c) if isinstance(z, Germ) or not c else _value(field, kind, c)


def _even(field: Field, kind: Integral, z: Value) -> Value:
    if _points_left(field, z):
        side = imaginary_sign(field, z)
        if not side:
            _require_complex(field, kind.name)
        return _even(field, kind, -z) + _half_turn(field) * (side or 1)
    if _is_imaginary(field, z):
        return _turned(field, kind, z)
    z, c, scale = located(field, z)
    return _far(field, kind, z, c) if scale.factors else _finite(field, kind, z, c)


def _turned(field: Field, kind: Integral, z: Value) -> Value:
    """The integral by its partner at z/i. For Ci and Chi, z must point up."""
    i = field.constants.i
    if kind in (SI, SHI):
        return _odd(field, _TURNED[kind], z * -i) * i
    return _even(field, _TURNED[kind], z * -i) + _half_turn(field) * HALF


def _far(field: Field, kind: Integral, z: Value, direction: Scalar) -> Value:
    """At infinity in the right half-plane, or straight up."""
    if kind in (SHI, CHI):
        mirror = ei(field, -z) + _half_turn(field) * imaginary_sign(field, z)
        return (ei(field, z) + (mirror if kind is CHI else -mirror)) * HALF
    if not real_sign(field, direction):
        return _turned(field, kind, z)
    if is_fixed_complex(direction) and (side := imaginary_sign(field, direction)):
        # Shi and Chi keep the exponentially small terms that the amplitudes would hide.
        turn = field.constants.i * side
        partner = _far(field, _TURNED[kind], z * -turn, direction * -turn)
        return partner * turn if kind is SI else partner + field.constants.pi * turn * HALF
    small = field.power(z, -1)
    f, g = field.local(Auxiliary, True)(small), field.local(Auxiliary, False)(small)
    sine, cosine = field.apply("sin", z), field.apply("cos", z)
    if kind is SI:
        return field.constants.pi * HALF - f * cosine - g * sine
    return f * sine - g * cosine


def si(field: Field, z: Value) -> Value:
    return _odd(field, SI, z)


def shi(field: Field, z: Value) -> Value:
    return _odd(field, SHI, z)


def ci(field: Field, z: Value) -> Value:
    return _even(field, CI, z)


def chi(field: Field, z: Value) -> Value:
    return _even(field, CHI, z)
