"""A generating function as sums, products, powers, entire functions and functions with a cut.

It can be singular only where a divisor vanishes, or the *radicand* of a function with a cut: the
expression that is negative on that cut, as 1 - u² is for asin(u).
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from math import gcd

from hardyfield import UnsupportedError
from hardyfield.base.rationals import HALF, ratio
from hardyfield.plugin import (
    COMPLEX,
    OSCILLATING,
    PARAMETRIC,
    Expr,
    Field,
    Germ,
    Scalar,
    Value,
    value_flags,
)
from hardyfield.syntax import expr as ex
from hardyfield_germs.constants.scalars import narrowed
from hardyfield_germs.germs.evaluator import Evaluator

ENTIRE = frozenset({"exp", "sin", "cos", "sinh", "cosh", "erf", "erfc", "erfi", "Si", "Shi"})
RADICANDS: dict[str, Callable[[Expr], Expr]] = {
    "log": lambda u: u,
    "polylog": lambda u: 1 - u,
    "LambertW": lambda u: 1 + ex.E * u,
    **dict.fromkeys(("asin", "atanh"), lambda u: 1 - u**2),
    **dict.fromkeys(("atan", "asinh"), lambda u: 1 + u**2),
}
CALLS = ENTIRE | RADICANDS.keys()
_ODD = frozenset({"sin", "sinh", "erf", "erfi", "Si", "Shi", "asin", "atan", "asinh", "atanh"})
_EVEN = frozenset({"cos", "cosh"})
_QUOTIENTS = {"tan": ("sin", "cos"), "cot": ("cos", "sin"), "sec": ("", "cos"), "csc": ("", "sin")}

Support = tuple[int, int]
"""r and p, such that only the exponents r + k·p occur."""


def in_core_functions(expr: Expr, z: str) -> Expr:
    """Without quotients such as tan, roots, acos, other bases of logs, and z in exponents."""
    if not expr.args or z not in expr.symbols():
        return expr
    head, args = expr.head, tuple([in_core_functions(arg, z) for arg in expr.args])
    if head in ("sqrt", "cbrt"):
        return ex.power(args[0], HALF if head == "sqrt" else ratio(1, 3))
    if head == "acos":
        return ex.PI / 2 - ex.call("asin", args[0])
    if head in ("log2", "log10") or (head == "log" and args[1:]):
        return ex.call("log", args[0]) / ex.call("log", args[1] if args[1:] else int(head[3:]))
    if head == "Pow" and z in args[1].symbols():
        return ex.call("exp", args[1] if args[0] == ex.E else args[1] * ex.call("log", args[0]))
    if (names := _QUOTIENTS.get(head.removesuffix("h"))) is not None:
        suffix = "h" * head.endswith("h")
        top, bottom = (ex.call(name + suffix, *args) if name else ex.ONE for name in names)
        return top / bottom
    return Expr(head, args)


def deflated(expr: Expr, z: Expr) -> tuple[Expr, int]:
    """g and the largest p such that the expression is written as g(z^p)."""

    def degree(node: Expr) -> int:
        if node.head == "Pow" and node.args[0] == z and isinstance(node.args[1].value, int):
            return abs(node.args[1].value) or 1
        return 1 if node == z else gcd(*map(degree, node.args))

    def lowered(node: Expr) -> Expr:
        if node.head == "Pow" and node.args[0] == z:
            return ex.power(z, ratio(node.args[1].value, p))
        return Expr(node.head, tuple(map(lowered, node.args))) if z.name in node.symbols() else node

    p = degree(expr)
    return (lowered(expr), p) if p > 1 else (expr, 1)


def is_whole(field: Field, n: Scalar) -> bool:
    n = narrowed(n)
    if value_flags(n) == PARAMETRIC:
        return field.is_zero(field.apply("sin", n * field.constants.pi))
    return isinstance(n, int)


class Anatomy:
    """`outside` gives the values of the parts that do not hold z."""

    def __init__(self, outside: Evaluator, expr: Expr, z: str) -> None:
        self.field, self.outside, self.expr, self.z = outside.field, outside, expr, z
        self.constants: dict[Expr, Scalar] = {}
        self.divisors: list[Expr] = []
        self.radicands: list[Expr] = []
        """Inner ones come first."""
        self.calls: list[Expr] = []
        self._seen: set[Expr] = set()
        self._visit(expr)

    def _visit(self, node: Expr) -> None:
        if node in self._seen or (node.head == "Symbol" and node.name == self.z):
            return
        self._seen.add(node)
        if self.z not in node.symbols():
            self.constants[node] = self._constant(node)
            return
        arithmetic = node.head in ("Add", "Mul", "Pow")
        if not arithmetic and not self._is_known(node):
            raise UnsupportedError(f"cannot find the singularities of {self.field.describe(node)}")
        for arg in node.args:
            self._visit(arg)
        if node.head == "Pow":
            exponent = self.constants[node.args[1]]
            if not isinstance(exponent, int):
                self.radicands.append(node.args[0])
            elif exponent < 0:
                self.divisors.append(node.args[0])
        elif not arithmetic:
            self.calls.append(node)
            if node.head in RADICANDS:
                self.radicands.append(RADICANDS[node.head](node.args[-1]))

    def _is_known(self, call: Expr) -> bool:
        if call.head == "polylog":
            return not call.args[0].symbols() and not value_flags(self._constant(call.args[0]))
        return call.head in CALLS and not call.args[1:]

    def _constant(self, node: Expr) -> Scalar:
        value = self.outside(node)
        if isinstance(value, Germ) or value_flags(value) & OSCILLATING:
            raise UnsupportedError(
                f"a generating function may depend on {self.z} and parameters only, "
                f"and {self.field.describe(node)} varies"
            )
        return narrowed(value)

    def at(self, z: Value) -> Evaluator:
        return Evaluator(self.field, self.z, z, dict(self.constants))

    @property
    def is_rational(self) -> bool:
        return not self.calls and not self.radicands

    @cached_property
    def is_real(self) -> bool:
        """Whether the coefficients are, given that no radicand is negative at 0."""
        return not any(value_flags(c) & COMPLEX for c in self.constants.values())

    def has_cut(self, radicand: Expr) -> bool:
        """Not if it is only raised to powers that are whole in this region of the parameters."""
        field, known = self.field, [call for call in self.calls if call.head in RADICANDS]
        return any(RADICANDS[call.head](call.args[-1]) == radicand for call in known) or any(
            not is_whole(field, self.exponent(node))
            for node in self.expr.nodes()
            if node.head == "Pow" and node.args[0] == radicand
        )

    def support(self, node: Expr) -> Support:
        if self.z not in node.symbols():
            return 0, 0
        if node.head == "Symbol":
            return 1, 0
        inner = list(map(self.support, node.args))
        (r, _), p = inner[0], gcd(*[own for _, own in inner])
        if node.head == "Add":
            return r, gcd(p, *[own - r for own, _ in inner])
        if node.head == "Mul":
            return sum(own for own, _ in inner), p
        if node.head == "Pow" and isinstance(n := self.exponent(node), int):
            return r * n, p
        if node.head == "polylog":
            return 0, gcd(*inner[1])
        if node.head in _ODD | _EVEN:
            return r * (node.head in _ODD), gcd(p, 2 * r)
        return 0, gcd(p, r)

    def exponent(self, node: Expr) -> Scalar:
        exponent = node.args[1]
        return exponent.value if exponent.is_number else self.constants[exponent]
