"""Li(s, z), by where its arguments tend.

At 1 it is a series in log(z) beside one singular term (Lindelöf). At infinity it is a series in
1/log(-z) beside a multiple of Li(s, 1/z); for a whole s, that series ends. For a large s and a
fixed z, the defining sum is the expansion, whether it converges or not.
"""

from __future__ import annotations

from typing import NamedTuple

from hardyfield import UndefinedError, UnsupportedError
from hardyfield.plugin import (
    COMPLEX,
    OSCILLATING,
    Expr,
    Field,
    Germ,
    Scalar,
    Substitution,
    Value,
    Writer,
    call,
    value_flags,
)

from ..special.gamma import is_pole
from ..special.increments import at_infinity
from ..special.values import imaginary_sign, located, real_sign, scalar, undisguised
from ..special.zeta import Dirichlet
from .series import AtOne, AtZero, Sommerfeld, Taylor, reflection, singular_part
from .values import elementary, inversion, moderate, on_the_cut, value


def polylog(field: Field, s: Value, z: Value) -> Value:
    if isinstance(s, Germ):
        return _of_the_order(field, s, z)
    s = scalar(undisguised(field, s))
    n = moderate(s)
    if n is not None and n <= 1:
        return elementary(field, n, z)
    if field.real and field.sign(z - 1) > 0 and not is_pole(field, s):
        raise UndefinedError("polylog of a value above 1")
    z, c, scale = located(field, z)
    if scale.factors:
        return _far(field, s, z)
    if field.is_zero(c - 1):
        return _near_one(field, s, z)
    field.require_nonzero(c - 1)
    if not isinstance(z, Germ):
        return value(field, s, c)
    if field.is_zero(c):
        return field.local(AtZero, s)(z - c)
    side = (imaginary_sign(field, z) or -1) if on_the_cut(field, c) else 0
    local = field.local(Taylor, s, c, side)
    return local(z - c) + local.start()


def _far(field: Field, s: Scalar, z: Value) -> Value:
    n = moderate(s)
    may_be_whole = not value_flags(s) & OSCILLATING or (field.real and field.sign(z) > 0)
    if n is None and may_be_whole and is_pole(field, s):
        # It is a rational function, without a cut.
        return -reflection(field, s, z) - int(field.is_zero(s))
    log = field.log(-z)
    if n is not None:
        return inversion(field, n, log) - reflection(field, s, z)
    tail = field.local(Sommerfeld, s)(field.power(log, -1))
    return tail * field.power(log, s) - reflection(field, s, z)


def _near_one(field: Field, s: Scalar, z: Value) -> Value:
    if field.is_zero(z - 1):
        if real_sign(field, s - 1) <= 0:
            raise UndefinedError("polylog is singular at 1, unless its order is above 1")
        return field.apply("zeta", s)
    if moderate(s) is None and is_pole(field, 1 - s):
        raise UnsupportedError(f"near 1, polylog needs the integer {field.describe(s)} written out")
    log = field.log(z)
    if s == 2:
        # Euler's reflection formula then holds by form.
        return field.apply("zeta", s) - log * field.log(1 - z) - field.local(AtZero, s)(1 - z)
    return field.local(AtOne, s)(log) + singular_part(field, s, log)


class _LargeOrder(NamedTuple):
    """A derivative by s of Li(s, z) - z."""

    z: Scalar
    order: int

    def weight(self, field: Field, n: int) -> Scalar:
        ring = field.constants
        return ring.power(self.z, n) * ring.power(-ring.log(n), self.order)

    def direct(self, field: Field, z: Germ) -> Value:
        return field.atom(_Powers, self, z).power()

    def derivative(self, field: Field, z: Value, order: int) -> Value:
        return at_infinity(field, _LargeOrder(self.z, self.order + order), z)

    def expression(self, writer: Writer, z: Value) -> Expr:
        if self.order:
            raise UnsupportedError("the derivative of polylog by its order has no name")
        return call("polylog", writer.write(z), writer.write(self.z)) + writer.write(-self.z)

    def takes(self, field: Field, z: Value, value: Value) -> None:
        return None


class _Powers(Dirichlet):
    def __init__(self, field: Field, tail: _LargeOrder, s: Germ) -> None:
        super().__init__(field, tail, s)
        self.z, self.order = tail
        self.flags |= value_flags(self.z)

    def substituted(self, substitution: Substitution) -> Value:
        tail = _LargeOrder(scalar(substitution(self.z)), self.order)
        return at_infinity(self.field, tail, substitution(self.s))


def _of_the_order(field: Field, s: Germ, z: Value) -> Value:
    if isinstance(z, Germ) or value_flags(z) & OSCILLATING:
        raise UnsupportedError("polylog needs a constant order or a constant argument")
    if field.is_zero(z):
        return 0
    if field.is_zero(z - 1):
        if real_sign(field, s - 1) <= 0:
            raise UndefinedError("polylog is singular at 1, unless its order is above 1")
        return field.apply("zeta", s)
    if field.is_zero(z + 1):
        if field.is_zero(s - 1):
            return -field.log(2)
        return (field.power(2, 1 - s) - 1) * field.apply("zeta", s)
    c, scale = field.limit(s)
    if not scale.factors or value_flags(s) & COMPLEX or field.sign(c) < 0:
        raise UnsupportedError("an order of polylog that varies must tend to +oo, unless z is ±1")
    if on_the_cut(field, z):
        if field.real and not value_flags(s) & OSCILLATING:
            raise UndefinedError("polylog of a value above 1")
        raise UnsupportedError("polylog of a large order is not expanded on its cut")
    return at_infinity(field, _LargeOrder(z, 0), s) + z
