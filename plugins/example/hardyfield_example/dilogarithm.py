"""The dilogarithm Li2(z) = Σ zᵏ/k², for real z ≤ 1.

Where z tends to a constant below 1, it has a power series. Euler's reflection takes the singular
point 1 to 0, and the inversion formula takes -∞ to 0.
"""

from flint import acb, fmpq

from hardyfield import UndefinedError, UnsupportedError
from hardyfield.plugin import (
    HALF,
    OSCILLATING,
    Expr,
    Field,
    Function,
    Germ,
    LocalFunction,
    Scalar,
    Value,
    call,
    reciprocal,
    value_flags,
)


class Near(LocalFunction):
    """Li2(c + ε), for a real constant c below 1."""

    def __init__(self, field: Field, c: Scalar) -> None:
        super().__init__(field)
        self.c = c
        self.flags = value_flags(c)

    def coefficient(self, k: int) -> Scalar:
        c, constants = self.c, self.field.constants
        if not c:
            return fmpq(1, k * k) if k else 0
        if not k:
            return constants.applied("Li2", c)
        # Compare the coefficients of ε^j in (c + ε)·Li2'(c + ε) = -log(1 - c - ε).
        slope = -constants.log(1 - c) * reciprocal(c)
        for j in range(1, k):
            slope = (constants.power(1 - c, -j) * fmpq(1, j) - slope) * reciprocal(c)
        return slope * fmpq(1, k)

    def derivative(self, small: Germ) -> Value:
        z = self.c + small
        return self.field.divide(-self.field.log(1 - z), z)

    def expression(self, argument: Expr, order: int) -> Expr:
        return call("Li2", self.field.expr(self.c) + argument)


def dilogarithm(field: Field, z: Value) -> Value:
    if value_flags(z) & OSCILLATING or not field.is_real(z):
        raise UnsupportedError("Li2 needs a real argument that does not oscillate")
    side = field.sign(z - 1)
    if side > 0:
        raise (UndefinedError if field.real else UnsupportedError)("Li2 of a value above 1")
    at_one = field.constants.pi * field.constants.pi * fmpq(1, 6)
    if side == 0:
        return at_one
    large, c, small = field.split(z)
    if not field.is_zero(large):
        logarithm = field.log(-z)
        return -at_one - logarithm * logarithm * HALF - dilogarithm(field, field.divide(1, z))
    if field.is_zero(c - 1):
        return at_one - field.log(z) * field.log(1 - z) - dilogarithm(field, 1 - z)
    return field.local(Near, 0 if field.is_zero(c) else c)(small)


def _ball(z: acb) -> acb:
    return z.polylog(2)


LI2 = Function("Li2", dilogarithm, _ball)
