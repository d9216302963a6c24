"""Expressions in a few operations, and the conditions under which those are analytic."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import reduce
from typing import Literal, NamedTuple

from flint import fmpq

from hardyfield.base.rationals import HALF
from hardyfield.errors import UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import PI, Expr, call
from hardyfield.syntax.heads import BINDERS

from ..constants.scalars import Constant
from ..germs.field import Field
from ..germs.germ import Germ


def _exp(z: Expr) -> Expr:
    return call("exp", z)


def _log(z: Expr) -> Expr:
    return call("log", z)


def _asin(z: Expr) -> Expr:
    return 2 * call("atan", z / (1 + (1 - z**2) ** HALF))


def _max(a: Expr, b: Expr) -> Expr:
    return (a + b + call("Abs", a - b)) * HALF


def _gamma(z: Expr) -> Expr:
    return call("gamma", z)


_DEFINITIONS: dict[tuple[str, int], Callable[..., Expr]] = {
    ("sqrt", 1): lambda z: z**HALF,
    ("cbrt", 1): lambda z: z ** fmpq(1, 3),
    ("log", 2): lambda z, base: _log(z) / _log(base),
    ("log2", 1): lambda z: _log(z) / call("log", 2),
    ("log10", 1): lambda z: _log(z) / call("log", 10),
    ("tan", 1): lambda z: call("sin", z) / call("cos", z),
    ("cot", 1): lambda z: call("cos", z) / call("sin", z),
    ("sec", 1): lambda z: 1 / call("cos", z),
    ("csc", 1): lambda z: 1 / call("sin", z),
    ("asin", 1): _asin,
    ("acos", 1): lambda z: PI * HALF - _asin(z),
    ("acot", 1): lambda z: PI * HALF * call("sign", call("sign", z) + HALF) - call("atan", z),
    ("asec", 1): lambda z: call("acos", 1 / z),
    ("acsc", 1): lambda z: call("asin", 1 / z),
    ("sinh", 1): lambda z: (_exp(z) - _exp(-z)) * HALF,
    ("cosh", 1): lambda z: (_exp(z) + _exp(-z)) * HALF,
    ("tanh", 1): lambda z: 1 - 2 / (_exp(2 * z) + 1),
    ("coth", 1): lambda z: 1 + 2 / (_exp(2 * z) - 1),
    ("sech", 1): lambda z: 1 / call("cosh", z),
    ("csch", 1): lambda z: 1 / call("sinh", z),
    ("acosh", 1): lambda z: _log(z + (z - 1) ** HALF * (z + 1) ** HALF),
    ("atanh", 1): lambda z: (_log(1 + z) - _log(1 - z)) * HALF,
    ("acoth", 1): lambda z: call("atanh", 1 / z),
    ("asech", 1): lambda z: call("acosh", 1 / z),
    ("acsch", 1): lambda z: call("asinh", 1 / z),
    ("factorial", 1): lambda z: _gamma(z + 1),
    ("binomial", 2): lambda n, k: _gamma(n + 1) / (_gamma(k + 1) * _gamma(n - k + 1)),
    ("beta", 2): lambda a, b: _gamma(a) * _gamma(b) / _gamma(a + b),
    ("digamma", 1): lambda z: call("polygamma", 0, z),
    ("trigamma", 1): lambda z: call("polygamma", 1, z),
    ("harmonic", 1): lambda z: call("polygamma", 0, z + 1) + call("EulerGamma"),
    ("li", 1): lambda z: call("Ei", _log(z)),
}
_LONGEST_PRODUCT = 50
NARROWED = frozenset({"binomial", "beta", "li"})
"""These are defined at some points where their definitions above are not."""
ENTIRE = frozenset({"exp", "sin", "cos", "atan", "asinh", "erf", "erfc", "erfi", "Si", "Shi"})
"""Analytic on all the reals."""


class Lowering:
    """Rewrites expressions in the symbol `name`, and folds their rational constants."""

    def __init__(self, field: Field, name: str) -> None:
        self.field, self.name = field, name
        self._done: dict[Expr, Expr] = {}

    def __call__(self, expr: Expr) -> Expr:
        if expr not in self._done:
            self._done[expr] = self._lowered(expr)
        return self._done[expr]

    def _lowered(self, expr: Expr) -> Expr:
        head, args = expr.head, expr.args
        if head in ("Number", "Symbol"):
            return expr
        if not expr.symbols():
            value = self.field.evaluate(expr)
            if isinstance(value, Germ) or not self.field.is_real(value):
                raise UnsupportedError(f"bounds need real constants, unlike {ex.brief(expr)}")
            return expr if isinstance(value, Constant) else ex.number(value)
        if head in ("Max", "Min"):
            sign = 1 if head == "Max" else -1
            return self(sign * reduce(_max, [sign * arg for arg in args]))
        if head == "Pow" and args[1].symbols():
            return self(_exp(args[1] if args[0] == ex.E else args[1] * _log(args[0])))
        if head == "expint" and args[0] == 1:
            return self(-call("Ei", -_exp(_log(args[1]))))
        if head == "binomial" and (k := self(args[1])) in range(_LONGEST_PRODUCT):
            return self(ex.mul(*[(args[0] - j) / (j + 1) for j in range(int(k.value))]))
        if definition := _DEFINITIONS.get((head, len(args))):
            return self(definition(*args))
        function = self.field.functions.get(head)
        if function and function.lazy:
            raise UnsupportedError(f"there are no bounds for {head} with the variable inside")
        return Expr(head, tuple(map(self, args)))


class Guard(NamedTuple):
    """The function `part` is analytic where its arguments are, and `subject` is not zero."""

    subject: Expr
    part: Expr
    kind: Literal["divisor", "positive", "radicand", "kink", "gamma", "unknown"]
    """A `radicand` may be zero, and a `kink` anything, without making `part` undefined. For
    `gamma`, it is the poles that `subject` must avoid. For `unknown`, nothing is known."""


def guards(lowered: Expr) -> Iterator[Guard]:
    """The guards of a lowered expression, inner ones first."""
    return filter(None, map(_guard, varying_parts(lowered)))


def varying_parts(lowered: Expr) -> list[Expr]:
    """Inner ones first. A constant may have a symbol of its own, as a sum has its index."""
    varies: dict[Expr, bool] = {}

    def visit(node: Expr) -> bool:
        if node not in varies:
            closed = node.head in BINDERS or node.head == "CRootOf"
            inner = [] if closed and not node.symbols() else [visit(arg) for arg in node.args]
            varies[node] = node.head == "Symbol" or any(inner)
        return varies[node]

    visit(lowered)
    return [node for node, own in varies.items() if own]


def _is_natural(expr: Expr) -> bool:
    return expr.is_number and isinstance(expr.value, int) and expr.value >= 0


def _guard(node: Expr) -> Guard | None:
    head = node.head
    if head in ("Symbol", "Add", "Mul") or head in ENTIRE:
        return None
    if head == "Pow":
        base, exponent = node.args
        if exponent.is_number and isinstance(exponent.value, int):
            return Guard(base, node, "divisor") if exponent.value < 0 else None
        return Guard(base, node, "positive" if exponent.value < 0 else "radicand")
    subject = node.args[-1]
    if head in ("log", "loggamma", "Ci", "Chi"):
        return Guard(subject, node, "positive")
    if head == "gamma" or (head == "polygamma" and _is_natural(node.args[0])):
        return Guard(subject, node, "gamma")
    if head == "zeta" and len(node.args) == 1:
        return Guard(subject - 1, node, "divisor")
    if head == "LambertW" and len(node.args) == 1:
        return Guard(subject + call("exp", -1), node, "radicand")
    if head in ("Abs", "sign"):
        return Guard(subject, node, "kink")
    return Guard(subject, node, "divisor" if head == "Ei" else "unknown")
