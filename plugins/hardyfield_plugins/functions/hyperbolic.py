"""The hyperbolic functions and their inverses, by exp and log, on mpmath's branches."""

from __future__ import annotations

from collections.abc import Callable

from flint import acb

from hardyfield import UndefinedError
from hardyfield.plugin import HALF, Constant, Field, Function, Germ, Value, increasing

Rule = Callable[[Field, Value], Value]


def _exp(field: Field, z: Value) -> Value:
    """exp(z), whose constant factor an answer will show in hyperbolic functions where it can."""
    value = field.exp(z)
    for c in value.terms.values() if isinstance(value, Germ) else (value,):
        if isinstance(c, Constant):
            c.ring.phrasing.hyperbolas.note(c)
    return value


def sinh(field: Field, z: Value) -> Value:
    return (_exp(field, z) - field.exp(-z)) * HALF


def cosh(field: Field, z: Value) -> Value:
    return (_exp(field, z) + field.exp(-z)) * HALF


def tanh(field: Field, z: Value) -> Value:
    return 1 - field.divide(2, _exp(field, z * 2) + 1)


def coth(field: Field, z: Value) -> Value:
    return 1 + field.divide(2, _exp(field, z * 2) - 1)


def asinh(field: Field, z: Value) -> Value:
    # The function is odd, and on the right the sum below does not cancel.
    first = field.evident_leading(z)
    if first and field.known_sign(first[0]) == -1 and field.is_real(z):
        return -asinh(field, -z)
    return field.log(z + field.power(z * z + 1, HALF))


def acosh(field: Field, z: Value) -> Value:
    if field.real and field.sign(z - 1) < 0:
        raise UndefinedError("acosh of a value below 1")
    return field.log(z + field.power(z + 1, HALF) * field.power(z - 1, HALF))


def atanh(field: Field, z: Value) -> Value:
    if field.real and field.sign(1 - z * z) <= 0:
        raise UndefinedError("atanh of a value outside (-1, 1)")
    return (field.log(1 + z) - field.log(1 - z)) * HALF


def acoth(field: Field, z: Value) -> Value:
    if not field.real and field.is_zero(z):
        return field.constants.i * field.constants.pi * HALF
    return atanh(field, field.divide(1, z))


def reciprocal_of(rule: Rule) -> Rule:
    return lambda field, z: field.divide(1, rule(field, z))


def at_reciprocal(rule: Rule) -> Rule:
    return lambda field, z: rule(field, field.divide(1, z))


def inverse(name: str, rule: Rule, ball: Callable[[acb], acb]) -> Function:
    return Function(f"a{name}", rule, ball, aliases=(f"arc{name}", f"ar{name}"))


FUNCTIONS = [
    increasing(Function("sinh", sinh, acb.sinh)),
    Function("cosh", cosh, acb.cosh),
    increasing(Function("tanh", tanh, acb.tanh)),
    Function("coth", coth, acb.coth),
    Function("sech", reciprocal_of(cosh), acb.sech),
    Function("csch", reciprocal_of(sinh), acb.csch),
    increasing(inverse("sinh", asinh, acb.asinh)),
    increasing(inverse("cosh", acosh, acb.acosh)),
    increasing(inverse("tanh", atanh, acb.atanh)),
    inverse("coth", acoth, lambda z: (1 / z).atanh()),
    inverse("sech", at_reciprocal(acosh), lambda z: (1 / z).acosh()),
    inverse("csch", at_reciprocal(asinh), lambda z: (1 / z).asinh()),
]
