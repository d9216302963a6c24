"""From an expression to a number of a tower."""

from __future__ import annotations

from contextlib import suppress
from functools import partial, reduce
from itertools import zip_longest

from hardyfield import TooLargeError, UndecidedError, UndefinedError, UnsupportedError
from hardyfield.plugin import Expr

from .branches import Plane
from .elementary import RULES
from .generators import Symbol
from .lambert import lambert_w
from .numbers import Inconclusive, Number

_MOST_DEGREE = 200


class Translator:
    """`unfolding` holds the calls whose function packs are being consulted, at any depth."""

    def __init__(self, tower: Plane, unfolding: set[Expr]) -> None:
        self.tower = tower
        self.field = tower.ring.field
        self._unfolding = unfolding
        self._known: dict[Expr, Number] = {}
        self._calls: dict[tuple[str, int], list[tuple[list[Number], Number]]] = {}

    def __call__(self, expr: Expr) -> Number:
        value = self._known.get(expr)
        if value is None:
            value = self._known[expr] = self._value(expr)
        return value

    def _value(self, expr: Expr) -> Number:
        tower = self.tower
        if expr.is_number:
            return tower.ring.rational(expr.value)
        if expr.head in RULES:
            return RULES[expr.head](tower, *map(self, expr.args))
        if expr.head in ("CRootOf", "ComplexRoot"):
            equation = self._coefficients(expr.args[0], _unknown(expr))
            return tower.roots.adjoin(equation, partial(self.field.ball, expr))
        function = self.field.functions.get(expr.head)
        if function is None:
            raise UnsupportedError(f"{self.field.describe(expr)} is not a constant")
        if expr not in self._unfolding:
            self._unfolding.add(expr)
            try:
                with suppress(TooLargeError, UndecidedError, UndefinedError, UnsupportedError):
                    unfolded = self.field.expr(self.field.evaluate(expr))
                    if unfolded != expr:
                        return self(unfolded)
            finally:
                self._unfolding.remove(expr)
        if function.lazy:
            return tower.symbol(Symbol(partial(self.field.ball, expr)))
        return self._opaque(expr)

    def _opaque(self, expr: Expr) -> Number:
        """Of an unknown function, only this is used: equal arguments give equal values."""
        arguments = [self(arg) for arg in expr.args]
        calls = self._calls.setdefault((expr.head, len(arguments)), [])
        for others, value in calls:
            with suppress(Inconclusive):
                if all(self.tower.is_zero(a - b) for a, b in zip(arguments, others, strict=True)):
                    return value
        value = self.tower.symbol(Symbol(partial(self.field.ball, expr)))
        if expr.head == "LambertW":
            value = lambert_w(self.tower, arguments[0], value)
        calls.append((arguments, value))
        return value

    def _coefficients(self, expr: Expr, unknown: str) -> list[Number]:
        """Those of a polynomial in `unknown`, from degree 0 up."""
        ring = self.tower.ring
        if unknown not in expr.symbols():
            return [self(expr)]
        if expr.head == "Symbol":
            return [ring.rational(0), ring.rational(1)]
        if expr.head == "Pow" and expr.args[1].is_number:
            n = expr.args[1].value
            if isinstance(n, int) and 0 < n <= _MOST_DEGREE:
                return reduce(self._product, [self._coefficients(expr.args[0], unknown)] * n)
        if expr.head not in ("Add", "Mul"):
            raise UnsupportedError(f"{self.field.describe(expr)} is no polynomial of low degree")
        parts = [self._coefficients(arg, unknown) for arg in expr.args]
        if expr.head == "Mul":
            return reduce(self._product, parts)
        return [ring.total(list(c)) for c in zip_longest(*parts, fillvalue=ring.rational(0))]

    def _product(self, a: list[Number], b: list[Number]) -> list[Number]:
        ring = self.tower.ring
        ring.spend(len(a) * len(b) // 10)
        terms: list[list[Number]] = [[] for _ in range(len(a) + len(b) - 1)]
        for j, x in enumerate(a):
            for k, y in enumerate(b if x.top else ()):
                terms[j + k].append(x * y)
        return [ring.total(summands) for summands in terms]


def _unknown(root: Expr) -> str:
    if root.head == "ComplexRoot":
        return root.args[1].name
    return next(iter(root.args[0].symbols()), "")
