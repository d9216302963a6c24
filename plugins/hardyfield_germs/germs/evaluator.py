"""From an expression to its germ."""

from __future__ import annotations

from typing import TYPE_CHECKING

from hardyfield.errors import UndefinedError, UnsupportedError
from hardyfield.syntax.expr import E, Expr

from .centres import require_bounded
from .germ import Value, total

if TYPE_CHECKING:
    from .field import Field


class Evaluator:
    """Evaluates expressions in which the symbol `name` has the value `variable`."""

    def __init__(
        self,
        field: Field,
        name: str | None,
        variable: Value,
        known: dict[Expr, Value] | None = None,
    ) -> None:
        self.field = field
        self.name = name
        self.variable = variable
        self.known = known or {}

    def __call__(self, expr: Expr) -> Value:
        if expr.head == "Number":
            return expr.value
        value = self.known.get(expr)
        if value is None:
            self.field.tick()
            try:
                value = self.known[expr] = self._value(expr)
            except UndefinedError as error:
                if error.part is not None:
                    raise
                raise UndefinedError(f"{error} in {self.field.describe(expr)}", expr) from None
        return value

    def _value(self, expr: Expr) -> Value:
        field, head = self.field, expr.head
        if head == "Symbol":
            return self.variable if expr.name == self.name else field.region.parameter(expr.name)
        if head == "Add":
            return total(field, [self(arg) for arg in expr.args])
        if head == "Mul":
            product = self(expr.args[0])
            for arg in expr.args[1:]:
                product = field.multiply(product, self(arg))
            return product
        if head == "Pow":
            base, exponent = expr.args
            if base == E:
                return field.exp(self(exponent))
            return field.power(self(base), self(exponent))
        if head == "oo":
            raise UnsupportedError("oo can be the limit point, but not part of an expression")
        function = field.functions.get(head)
        if function is None:
            raise UnsupportedError(f"no function pack has {head}")
        if not function.lazy:
            return field.apply(head, *[self(arg) for arg in expr.args])
        guarded = Evaluator(field.guarded, self.name, self.variable, self.known)
        value: Value = function.germ(self if function.waves else guarded, expr)
        if not function.waves:
            require_bounded(field, value)
        return value
