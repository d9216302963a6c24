"""The constants of sums that have no closed form, as generators of the field of constants."""

from __future__ import annotations

from hardyfield.base.rationals import Rational
from hardyfield.errors import UndecidedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr
from hardyfield_germs.constants.generators import Generator
from hardyfield_germs.constants.ring import Constants
from hardyfield_germs.constants.scalars import Scalar

from .summand import Summand


class Series(Generator):
    """A sum or product of constants that is left as it is. Its ball is in `balls`."""

    def __init__(self, ring: Constants, call: Expr, flags: int) -> None:
        super().__init__(ring)
        self.call, self.flags = call, flags

    def spell(self) -> Expr:
        return self.call

    def conjugate(self, exponent: Rational) -> Scalar:
        mirrored = self.ring.generator(Series, _mirrored(self.call), self.flags)
        return self.ring.power(mirrored, exponent)


def _mirrored(expr: Expr) -> Expr:
    if expr == ex.I:
        return -expr
    if expr.head == "Mul":
        return ex.mul(*map(_mirrored, expr.args))
    return Expr(expr.head, tuple(map(_mirrored, expr.args))) if expr.args else expr


class Unknown(Generator):
    """The constant of a sum whose integral is only formal, and so has none to measure it from."""

    def __init__(self, ring: Constants, expr: Expr) -> None:
        super().__init__(ring)
        self.summand = expr

    def spell(self) -> Expr:
        raise UndecidedError(f"the constant term of the sum of {ex.brief(self.summand)} is unknown")


def series(f: Summand, first: int, last: Expr, flags: int) -> Scalar:
    k = ex.fresh_symbol("k", f.expr.symbols() - {f.index.name})
    call = ex.call("Sum", f.moved(k).expr, k, first, last)
    return f.field.constants.generator(Series, call, flags)
