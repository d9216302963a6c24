"""The elementary atoms exp(ε), 1 + ε and log(1 + ε), for infinitesimal germs ε."""

from __future__ import annotations

from typing import TYPE_CHECKING

from hardyfield.syntax import expr as ex

from ..constants.scalars import Scalar
from .atoms import Multiplicative, OfSmall
from .germ import Monomial, Value
from .recipes import Binomial, Exponential, Logarithm, Series, Sum, Summand

if TYPE_CHECKING:
    from .derivation import Derivation
    from .grading import Grading
    from .substitution import Substitution
    from .writer import Writer


class ExpAtom(OfSmall, Multiplicative):
    """exp(ε)."""

    def logarithm(self) -> Value:
        return self.small

    def power_series(self, grading: Grading, exponent: Scalar) -> Series:
        slow, fast = grading.split(self.small)
        series = Exponential(_scaled(fast, exponent))
        return _scaled(series, self.field.exp_small(slow * exponent))

    def substituted_power(self, substitution: Substitution, exponent: Scalar) -> Value:
        return self.field.exp_small(substitution(self.small) * exponent)


class UnitAtom(OfSmall, Multiplicative):
    """1 + ε, which stands in monomials for its principal powers."""

    def logarithm(self) -> Value:
        return self.field.atom(LogAtom, self.small).power()

    def power_series(self, grading: Grading, exponent: Scalar) -> Series:
        slow, fast = grading.split(self.small)
        series = Binomial(_scaled(fast, self.field.unit_power(slow, -1)), exponent)
        return _scaled(series, self.field.unit_power(slow, exponent))

    def substituted_power(self, substitution: Substitution, exponent: Scalar) -> Value:
        return self.field.unit_power(substitution(self.small), exponent)


class LogAtom(OfSmall):
    """log(1 + ε)."""

    def series(self, grading: Grading) -> Series:
        slow, fast = grading.split(self.small)
        series = Logarithm(_scaled(fast, self.field.unit_power(slow, -1)))
        if not slow:
            return series
        return Sum([Summand(0, self.field.log_unit(slow), None), Summand(0, 1, series)])

    def derivative(self, derivation: Derivation) -> Value:
        return derivation(self.small) * self.field.atom(UnitAtom, self.small).power(-1)

    def expression(self, writer: Writer) -> ex.Expr:
        return ex.call("log", writer.write(1 + self.small))

    def substituted(self, substitution: Substitution) -> Value:
        return self.field.log_unit(substitution(self.small))

    def dominant(self) -> tuple[Scalar, Monomial] | None:
        return self.field.evident_leading(self.small)


def _scaled(series: Series, factor: Value) -> Series:
    return series if factor == 1 else Sum([Summand(0, factor, series)])
