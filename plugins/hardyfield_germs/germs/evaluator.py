"""From an expression to its germ."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import TYPE_CHECKING

from hardyfield.errors import UndefinedError, UnsupportedError
from hardyfield.syntax.expr import E, Expr
from hardyfield.syntax.functions import Function
from hardyfield.syntax.heads import unknown_parts

from ..constants.scalars import OSCILLATING
from .centres import require_bounded
from .germ import Value, total, value_flags
from .wholes import Progression

if TYPE_CHECKING:
    from .field import Field

_COMPLEX_HEADS = frozenset({"I", "CRootOf", "ComplexRoot", "ZeroOf"})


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
            if exponent.is_number:
                return field.power(self(base), exponent.value)
            return field.oscillation.wholes.power(self(base), self(exponent))
        if head == "oo":
            raise UnsupportedError("oo can be the limit point, but not part of an expression")
        function = field.functions.get(head)
        if function is None:
            raise UnsupportedError(f"no function pack has {head}")
        if function.lazy or not (function.ball or unknown_parts(head)):
            progression = field.oscillation.wholes.progression
            if progression:
                return self._on_integers(function, expr, progression)
        return self._call(function, expr)

    def _on_integers(self, function: Function, expr: Expr, progression: Progression) -> Value:
        """A form may use x as a variable of its own, so it runs with x real.

        Its arguments stay on the integers if it depends on their values alone, as a `ball` attests.
        """
        field = self.field
        if function.ball or function.structured:
            inner: Evaluator = _Resuming(self, progression)
        else:
            bound = {own: value for own, value in self.known.items() if own.head == "Symbol"}
            inner = Evaluator(field, self.name, self.variable, bound)
        with field.oscillation.wholes.along(None):
            value = inner._call(function, expr)
        if not value_flags(value) & OSCILLATING:
            return value
        written, point = field.expr(value), field.writer.point
        if not all(is_pointwise(field, node) for node in written.nodes()):
            return value
        with reading_back(field, written):
            return Evaluator(field, point.name, point.variable())(written)

    def _guarded(self) -> Evaluator:
        return Evaluator(self.field.guarded, self.name, self.variable, self.known)

    def resumed(self) -> AbstractContextManager[None]:
        """For a form: within this, the variable is an integer again if it is one outside."""
        return nullcontext()

    def _call(self, function: Function, expr: Expr) -> Value:
        field = self.field
        if not function.lazy:
            return field.apply(expr.head, *[self(arg) for arg in expr.args])
        value: Value = function.germ(self if function.waves else self._guarded(), expr)
        if not function.waves:
            require_bounded(field, value)
        return value


class _Resuming(Evaluator):
    """What a form gets to evaluate its arguments with, when the variable is an integer."""

    def __init__(self, outer: Evaluator, progression: Progression) -> None:
        super().__init__(outer.field, outer.name, outer.variable, outer.known)
        self._outer, self._progression = outer, progression

    def __call__(self, expr: Expr) -> Value:
        with self.resumed():
            return self._outer(expr)

    def _guarded(self) -> Evaluator:
        guarded = _Resuming(self._outer, self._progression)
        guarded.field = self.field.guarded
        return guarded

    def resumed(self) -> AbstractContextManager[None]:
        return self.field.oscillation.wholes.along(self._progression)


def is_pointwise(field: Field, expr: Expr) -> bool:
    """Whether the value at x depends only on the values of the arguments at x."""
    function = field.functions.get(expr.head)
    return function is None or (not function.lazy and function.ball is not None)


@contextmanager
def reading_back(field: Field, written: Expr) -> Iterator[None]:
    """For evaluating what the field wrote: a real value may be written with complex parts."""
    real = field.real
    field.real = real and not any(node.head in _COMPLEX_HEADS for node in written.nodes())
    try:
        yield
    finally:
        field.real = real
