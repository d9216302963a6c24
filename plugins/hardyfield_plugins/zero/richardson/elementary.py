"""The functions of the input language in terms of exp, log and signs, on mpmath's branches."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import reduce

from flint import fmpq

from hardyfield import UndefinedError
from hardyfield.plugin import HALF

from .branches import Plane
from .numbers import Inconclusive, Number

Rule = Callable[..., Number]


def general_power(t: Plane, base: Number, exponent: Number) -> Number:
    exponent = t.pruned(exponent)
    if exponent.rational is not None:
        return t.power(base, exponent.rational)
    if t.is_zero(base):
        if t.is_zero(exponent):
            return t.ring.rational(1)
        if t.sign(t.real_part(exponent)) <= 0:
            raise UndefinedError("a power of zero whose exponent is not positive")
        return t.ring.rational(0)
    return t.exp(exponent * t.log(base))


def _log(t: Plane, z: Number, base: Number | None = None) -> Number:
    return t.log(z) if base is None else t.divide(t.log(z), t.log(base))


def _inverse(t: Plane, z: Number) -> Number:
    return t.power(z, fmpq(-1))


def _sqrt(t: Plane, z: Number) -> Number:
    return t.power(z, HALF)


def _abs(t: Plane, z: Number) -> Number:
    with suppress(Inconclusive):
        if t.is_real(z):
            return z * t.sign(z)
    return _sqrt(t, z * t.conjugate(z))


def _sign(t: Plane, z: Number) -> Number:
    return t.ring.rational(t.sign(z)) if t.is_real(z) else t.divide(z, _abs(t, z))


def _max(t: Plane, *values: Number) -> Number:
    if not all(map(t.is_real, values)):
        raise UndefinedError("complex numbers have no order")
    return reduce(lambda a, b: a if t.sign(a - b) >= 0 else b, values)


def _floor(t: Plane, z: Number) -> Number:
    if t.is_real(z):
        return t.ring.rational(t.floor(z))
    return t.i * t.floor(t.imaginary_part(z)) + t.floor(t.real_part(z))


def _sinh(t: Plane, z: Number) -> Number:
    return (t.exp(z) - t.exp(-z)) * HALF


def _cosh(t: Plane, z: Number) -> Number:
    return (t.exp(z) + t.exp(-z)) * HALF


def _tanh(t: Plane, z: Number) -> Number:
    square = t.exp(z * 2)
    return t.divide(square - 1, square + 1)


def _coth(t: Plane, z: Number) -> Number:
    square = t.exp(z * 2)
    return t.divide(square + 1, square - 1)


def _sin(t: Plane, z: Number) -> Number:
    return _sinh(t, z * t.i) * -t.i


def _cos(t: Plane, z: Number) -> Number:
    return _cosh(t, z * t.i)


def _asinh(t: Plane, z: Number) -> Number:
    # The function is odd, and on the right the sum below does not cancel.
    if t.balls.factored(z, 128)[1].real < 0:
        return -_asinh(t, -z)
    return t.log(z + _sqrt(t, z * z + 1))


def _acosh(t: Plane, z: Number) -> Number:
    return t.log(z + _sqrt(t, z + 1) * _sqrt(t, z - 1))


def _atanh(t: Plane, z: Number) -> Number:
    # A positive factor leaves the difference alone, and spares the logarithms of its primes.
    scale = max([c.q for c in z.top.values()], default=1)
    return (t.log((z + 1) * fmpq(scale)) - t.log((-z + 1) * fmpq(scale))) * HALF


def _asin(t: Plane, z: Number) -> Number:
    return _asinh(t, z * t.i) * -t.i


def _acos(t: Plane, z: Number) -> Number:
    return t.pi * HALF - _asin(t, z)


def _atan(t: Plane, z: Number) -> Number:
    return _atanh(t, z * t.i) * -t.i


def _reciprocal_of(rule: Rule) -> Rule:
    return lambda t, z: _inverse(t, rule(t, z))


def _at_reciprocal(rule: Rule) -> Rule:
    return lambda t, z: rule(t, _inverse(t, z))


RULES: dict[str, Rule] = {
    "Add": lambda t, *terms: t.ring.total(list(terms)),
    "Mul": lambda t, *factors: t.ring.product([(x, 1) for x in factors]),
    "Pow": general_power,
    "pi": lambda t: t.pi,
    "I": lambda t: t.i,
    "E": lambda t: t.exp(t.ring.rational(1)),
    "exp": Plane.exp,
    "log": _log,
    "log2": lambda t, z: _log(t, z, t.ring.rational(2)),
    "log10": lambda t, z: _log(t, z, t.ring.rational(10)),
    "sqrt": _sqrt,
    "cbrt": lambda t, z: t.power(z, fmpq(1, 3)),
    "Abs": _abs,
    "sign": _sign,
    "re": Plane.real_part,
    "im": Plane.imaginary_part,
    "conjugate": Plane.conjugate,
    "Max": _max,
    "Min": lambda t, *values: -_max(t, *[-x for x in values]),
    "floor": _floor,
    "ceiling": lambda t, z: -_floor(t, -z),
    "frac": lambda t, z: z - _floor(t, z),
    "sinh": _sinh,
    "cosh": _cosh,
    "tanh": _tanh,
    "coth": _coth,
    "sech": _reciprocal_of(_cosh),
    "csch": _reciprocal_of(_sinh),
    "sin": _sin,
    "cos": _cos,
    "tan": lambda t, z: _tanh(t, z * t.i) * -t.i,
    "cot": lambda t, z: _coth(t, z * t.i) * t.i,
    "sec": _reciprocal_of(_cos),
    "csc": _reciprocal_of(_sin),
    "asinh": _asinh,
    "acosh": _acosh,
    "atanh": _atanh,
    "acoth": lambda t, z: t.pi * t.i * HALF if t.is_zero(z) else _atanh(t, _inverse(t, z)),
    "asech": _at_reciprocal(_acosh),
    "acsch": _at_reciprocal(_asinh),
    "asin": _asin,
    "acos": _acos,
    "atan": _atan,
    "acot": lambda t, z: t.pi * HALF if t.is_zero(z) else _atan(t, _inverse(t, z)),
    "asec": _at_reciprocal(_acos),
    "acsc": _at_reciprocal(_asin),
}
