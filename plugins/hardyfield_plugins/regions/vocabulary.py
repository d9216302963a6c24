"""Conditions in fewer functions, with the same values and the same real domain."""

from __future__ import annotations

from collections.abc import Callable

from flint import fmpq

from hardyfield.plugin import HALF, Expr, Field, call, mul, number

from .evaluation import PARTS, Evaluation, rational_power


def _exp(u: Expr) -> Expr:
    return call("exp", u)


def _log(u: Expr | int) -> Expr:
    return call("log", u)


_DEFINITIONS: dict[str, Callable[[Expr], Expr]] = {
    "sqrt": lambda u: u**HALF,
    "cbrt": lambda u: u ** fmpq(1, 3),
    "log2": lambda u: _log(u) / _log(2),
    "log10": lambda u: _log(u) / _log(10),
    "sinh": lambda u: (_exp(u) - _exp(-u)) * HALF,
    "cosh": lambda u: (_exp(u) + _exp(-u)) * HALF,
    "tanh": lambda u: 1 - 2 / (_exp(2 * u) + 1),
    "coth": lambda u: 1 + 2 / (_exp(2 * u) - 1),
    "sech": lambda u: 2 / (_exp(u) + _exp(-u)),
    "csch": lambda u: 2 / (_exp(u) - _exp(-u)),
    "asinh": lambda u: _log(u + (u**2 + 1) ** HALF),
    "acosh": lambda u: _log(u + (u**2 - 1) ** HALF),
    "atanh": lambda u: (_log(1 + u) - _log(1 - u)) * HALF,
    "tan": lambda u: call("sin", u) / call("cos", u),
    "cot": lambda u: call("cos", u) / call("sin", u),
    "sec": lambda u: 1 / call("cos", u),
    "csc": lambda u: 1 / call("sin", u),
    "acos": lambda u: call("pi") * HALF - call("asin", u),
    "erfc": lambda u: 1 - call("erf", u),
    "factorial": lambda u: call("gamma", u + 1),
}
# A definition repeats its argument, so nesting them without end would swell a condition.
_LARGEST_ARGUMENT = 60


class Rewriter:
    """Applies the definitions above, and works out rational constants."""

    def __init__(self, field: Field) -> None:
        self.field = field
        self._known: dict[Expr, Expr] = {}

    def __call__(self, expr: Expr) -> Expr:
        if not expr.args:
            return _exp(number(1)) if expr.head == "E" else expr
        if expr not in self._known:
            function = self.field.functions.get(expr.head)
            opaque = expr.head in PARTS or (function is not None and function.lazy)
            self._known[expr] = expr if opaque else self._node(expr.head, *map(self, expr.args))
        return self._known[expr]

    def _node(self, head: str, *args: Expr) -> Expr:
        if head in _DEFINITIONS and len(args) == 1 and len([*args[0].nodes()]) <= _LARGEST_ARGUMENT:
            return self(_DEFINITIONS[head](*args))
        if head == "log" and len(args) == 2:
            return _log(args[0]) / _log(args[1])
        if head == "Pow":
            return self._power(*args)
        if head == "Add" and all(arg.is_number for arg in args):
            return number(sum(arg.value for arg in args))
        if head == "Mul":
            # A factor 0 must not hide that another is undefined.
            return Expr(head, args) if number(0) in args else mul(*args)
        return Expr(head, args)

    def _power(self, base: Expr, exponent: Expr) -> Expr:
        if base.is_number and exponent.is_number:
            value = rational_power(base.value, exponent.value)
            if value is not None:
                return number(value)
        if base.head == "exp" and exponent != number(0) and call("I") not in base.nodes():
            return _exp(self._node("Mul", exponent, base.args[0]))
        if not exponent.is_number and Evaluation(self.field).sign(base) == 1:
            return _exp(exponent * _log(base))
        return Expr("Pow", (base, exponent))
