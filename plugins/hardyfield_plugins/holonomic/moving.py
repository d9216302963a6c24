"""A parameter that tends to a finite limit, at a fixed argument.

The function is analytic in the parameter, so it has a Taylor series there. No differential equation
gives its coefficients, and few of them have names: the series serves as far as they do.
"""

from __future__ import annotations

from collections.abc import Callable

from hardyfield import UnsupportedError
from hardyfield.plugin import (
    OSCILLATING,
    Constant,
    Expr,
    Field,
    Germ,
    LocalFunction,
    Scalar,
    Value,
    symbol,
    value_flags,
)

Rule = Callable[..., Value | None]
"""`rule(field, k, *arguments)` is the k-th coefficient, or None if it has no name."""


def is_bounded(field: Field, value: Value) -> bool:
    return not field.limit(value)[1].factors


def unmasked(field: Field, value: Value) -> Value:
    """The constant that a parameter is in disguise, or else the parameter."""
    if not isinstance(value, Germ) or value_flags(value) & OSCILLATING:
        return value
    c, scale = field.limit(value)
    return c if not scale.factors and field.is_zero(value - c) else value


class _InParameter(LocalFunction):
    """The call `template` at `arguments`, with ε added to the one at `place`."""

    def __init__(
        self, field: Field, template: Expr, rule: Rule, place: int, *arguments: Scalar
    ) -> None:
        super().__init__(field)
        self.template, self.rule, self.place, self.arguments = template, rule, place, arguments
        self.held = [c for c in arguments if isinstance(c, Constant)]

    def _unnamed(self, order: int) -> UnsupportedError:
        return UnsupportedError(
            f"the derivative of order {order} of {self.template.head} by its parameter, at "
            f"{self.field.describe(self.arguments[self.place])}, has no name"
        )

    def coefficient(self, k: int) -> Scalar:
        c = self.rule(self.field, k, *self.arguments)
        if c is None:
            raise self._unnamed(k)
        assert not isinstance(c, Germ)
        return c

    def expression(self, argument: Expr, order: int) -> Expr:
        if order:
            raise self._unnamed(order)
        written = list(map(self.field.expr, self.arguments))
        written[self.place] += argument
        return self.template.substitute({f"#{k}": one for k, one in enumerate(written)})


def in_parameter(
    field: Field, written: Callable[..., Expr], rule: Rule, *arguments: Value
) -> Value:
    """The call `written(*arguments)`, which must be analytic in its parameters at their limit."""
    template = written(*[symbol(f"#{k}") for k in range(len(arguments))])
    place, *more = (k for k, value in enumerate(arguments) if isinstance(value, Germ))
    if more or not field.is_real(arguments[-1]) or value_flags(arguments[-1]) & OSCILLATING:
        raise UnsupportedError(
            f"where a parameter of {template.head} tends to a finite limit, "
            "its other arguments must be constant, and the last one real"
        )
    limits = [field.limit(value)[0] for value in arguments]
    function = field.local(_InParameter, template, rule, place, *limits)
    return function(arguments[place] - limits[place])
