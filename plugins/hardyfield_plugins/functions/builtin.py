"""The functions that all others rely on, and that no pack may replace."""

from __future__ import annotations

from functools import reduce
from typing import TYPE_CHECKING

from flint import acb, arb, fmpq

from hardyfield.base.rationals import HALF
from hardyfield.errors import UndecidedError, UndefinedError
from hardyfield.syntax.balls import ball_exp, ball_power, unbounded
from hardyfield.syntax.functions import Function, increasing
from hardyfield_germs.calculus.forms import FORMS
from hardyfield_germs.calculus.root_forms import ROOT_FORMS
from hardyfield_germs.constants.scalars import OSCILLATING
from hardyfield_germs.germs.germ import Value, value_flags

if TYPE_CHECKING:
    from hardyfield_germs.germs.field import Field

_THIRD = fmpq(1, 3)


def _log(field: Field, value: Value, base: Value | None = None) -> Value:
    return field.log(value) if base is None else field.divide(field.log(value), field.log(base))


def _log_ball(z: acb, base: acb | None = None) -> acb:
    return z.log() if base is None else z.log() / base.log()


def _sign(field: Field, value: Value) -> Value:
    return field.sign(value) if field.is_real(value) else field.divide(value, field.absolute(value))


def _sign_ball(z: acb) -> acb:
    return acb(z.real.sgn()) if z.imag.is_zero() else z.sgn()


def _larger(field: Field, a: Value, b: Value) -> Value:
    try:
        return a if field.sign(a - b) >= 0 else b
    except UndecidedError:
        if not value_flags(a - b) & OSCILLATING:
            raise
        return (a + b + field.absolute(a - b)) * HALF


def _max(field: Field, *values: Value) -> Value:
    if not all(map(field.is_real, values)):
        raise UndefinedError("complex numbers have no order")
    return reduce(lambda a, b: _larger(field, a, b), values)


def _min(field: Field, *values: Value) -> Value:
    return -_max(field, *[-value for value in values])


def _max_ball(*balls: acb) -> acb:
    if not all(ball.imag.contains(0) for ball in balls):
        return unbounded()
    return acb(reduce(arb.max, [ball.real for ball in balls]))


def _abs_bounds(field: Field, low: Value, high: Value) -> tuple[Value, Value]:
    return _max(field, low, -high, 0), _max(field, -low, high)


BUILTINS = [
    Function("pi", lambda field: field.constants.pi, acb.pi, (0, 0)),
    Function("E", lambda field: field.constants.exp(1), lambda: acb(1).exp(), (0, 0)),
    Function("I", lambda field: field.constants.i, lambda: acb(0, 1), (0, 0)),
    increasing(Function("exp", lambda field, value: field.exp(value), ball_exp)),
    increasing(Function("log", _log, _log_ball, (1, 2), ("ln",))),
    Function("log2", lambda field, value: _log(field, value, 2), lambda z: _log_ball(z, acb(2))),
    Function("log10", lambda field, value: _log(field, value, 10), lambda z: _log_ball(z, acb(10))),
    increasing(Function("sqrt", lambda field, value: field.power(value, HALF), acb.sqrt)),
    increasing(
        Function("cbrt", lambda field, v: field.power(v, _THIRD), lambda z: ball_power(z, _THIRD))
    ),
    Function(
        "Abs", lambda field, value: field.absolute(value), lambda z: acb(abs(z)), bounds=_abs_bounds
    ),
    Function("sign", _sign, _sign_ball, aliases=("sgn",), bounds=lambda *_: (-1, 1)),
    Function("re", lambda field, v: field.real_and_imaginary(v)[0], lambda z: acb(z.real)),
    Function("im", lambda field, v: field.real_and_imaginary(v)[1], lambda z: acb(z.imag)),
    Function("conjugate", lambda field, value: field.conjugate(value), lambda z: z.conjugate()),
    Function("Max", _max, _max_ball, (1, None)),
    Function("Min", _min, lambda *balls: -_max_ball(*[-ball for ball in balls]), (1, None)),
    *FORMS,
    *ROOT_FORMS,
]
