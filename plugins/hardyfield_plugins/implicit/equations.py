"""Equations in one unknown, as rules that give Taylor's coefficients at any germ."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from copy import copy
from math import comb
from typing import NamedTuple, Protocol

from hardyfield.errors import UndecidedError, UndefinedError, UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr
from hardyfield_germs.constants.scalars import Scalar
from hardyfield_germs.germs.basis import Element
from hardyfield_germs.germs.evaluator import Evaluator
from hardyfield_germs.germs.germ import Germ, Value, term

from .margins import Margins, coefficient, nesting

# These are functions of the variable even if their arguments do not show it.
_OF_THE_VARIABLE = frozenset({"diff", "integral", "linear_ode", "inverse"})
_MOST_BALANCES = 4


class Equation(Protocol):
    def jet(self, y: Value, order: int, /) -> list[Value]:
        """Taylor's coefficients in the unknown at y, through the order."""


class Formula:
    """The equation as it was given."""

    def __init__(self, outer: Evaluator, expr: Expr, unknown: Expr, start: Value) -> None:
        self.field, self.name, self.variable = outer.field, outer.name, outer.variable
        self.expr = self.given = expr
        self.unknown, self._outer = unknown, outer
        self.bound = {s: v for s, v in outer.known.items() if s.head == "Symbol" and s != unknown}
        if self.name is not None and self.name != unknown.name:
            self.bound.setdefault(ex.symbol(self.name), self.variable)
        self.margins = Margins(self.field, nesting(expr), start, *self.bound.values())
        self._moving = {s.name for s, value in self.bound.items() if isinstance(value, Germ)}
        self._evaluators: dict[Value, Evaluator] = {}
        self._jets: dict[Value, list[Value]] = {}
        self._shared = dict(self.bound)
        self.progression = self.field.oscillation.wholes.progression

    def like(self, expr: Expr) -> Formula:
        """Another equation in the same symbols, and with the same margins."""
        other = copy(self)
        other.expr, other._jets = expr, {}
        return other

    def named(self, value: Value) -> Expr:
        """A symbol that stands for a germ."""
        symbol = next((s for s, v in self._shared.items() if v == value), None)
        if symbol is None:
            symbol = ex.symbol(f"#germ{len(self._shared)}")
            self._shared[symbol] = value
            self._moving.add(symbol.name)
            self._evaluators.clear()
        return symbol

    def holds_unknown(self, expr: Expr) -> bool:
        return self.unknown.name in expr.symbols()

    def moves(self, expr: Expr) -> bool:
        """Whether the expression changes with the variable while the unknown stands still."""
        if expr.head == "compose":
            return self.moves(expr.args[1]) or self.holds_unknown(expr.args[0])
        if expr.head in _OF_THE_VARIABLE or expr.head == "Symbol":
            return expr.head != "Symbol" or expr.name in self._moving
        return any(map(self.moves, expr.args))

    def is_pointwise(self, start: Expr) -> bool:
        """Whether another germ in the variable's place poses the same problem."""
        heads = {node.head for expr in (self.given, start) for node in expr.nodes()}
        return self.progression is None and heads.isdisjoint(_OF_THE_VARIABLE)

    def at(self, y: Value) -> Evaluator:
        if y not in self._evaluators:
            known = {**self._shared, self.unknown: y}
            self._evaluators[y] = _WithUnknown(self, known)
        return self._evaluators[y]

    def outside(self, call: Expr) -> Value:
        """The value of a form that binds the unknown itself."""
        return self._outer(call)

    def fixed(self, expr: Expr) -> Value:
        """The value of a part that does not hold the unknown."""
        return _WithUnknown(self, self._shared)(expr)

    def jet(self, y: Value, order: int) -> list[Value]:
        if not order:
            return [self.at(y)(self.expr)]
        if len(self._jets.get(y, ())) <= order:
            self._jets[y] = self.margins.jet(lambda near: self.at(near)(self.expr), y, order)
        return self._jets[y][: order + 1]


class _WithUnknown(Evaluator):
    """A form that binds symbols of its own knows one variable only, so the unknown becomes that."""

    def __init__(self, formula: Formula, known: dict[Expr, Value]) -> None:
        super().__init__(formula.field, formula.name, formula.variable, known)
        self.formula = formula

    def _value(self, expr: Expr) -> Value:
        # Terms are computed late, when the variable may be taken for an integer no longer.
        with self.field.oscillation.wholes.along(self.formula.progression):
            return self._own_value(expr)

    def _own_value(self, expr: Expr) -> Value:
        formula, function = self.formula, self.field.functions.get(expr.head)
        if function is None or not function.lazy or not formula.holds_unknown(expr):
            return super()._value(expr)
        if expr.head == "compose" and not formula.holds_unknown(expr.args[0]):
            return super()._value(expr)
        if formula.moves(expr):
            raise UnsupportedError(
                f"implicit cannot follow {self.field.describe(expr)}, "
                f"a form in both the variable and {formula.unknown}"
            )
        y = self.known[formula.unknown]
        return Evaluator(self.field, formula.unknown.name, y, dict(formula.bound))(expr)


class Derived(NamedTuple):
    """The coefficient of this order, whose zeros separate those of the order below."""

    formula: Formula
    order: int

    def jet(self, y: Value, order: int) -> list[Value]:
        jet = self.formula.jet(y, self.order + order)[self.order :]
        return [c * comb(k + self.order, k) for k, c in enumerate(jet)]


class Reduced(NamedTuple):
    """The equation for a coefficient w: the term t^height of an equation at base + w·t^exponent."""

    whole: Equation
    base: Value
    level: Element
    exponent: Scalar
    height: Scalar

    def place(self, w: Value) -> Value:
        return self.base + w * self.level.power(-self.exponent)

    def jet(self, w: Value, order: int) -> list[Value]:
        jet = enumerate(self.whole.jet(self.place(w), order))
        return [coefficient(c, self.level, self.height - self.exponent * k) for k, c in jet]


class Balance(NamedTuple):
    """The equation as left = right, with the same steps taken on both sides.

    A step (c, 0) subtracts c, and a step (0, ±1) multiplies by that sign and takes the logarithm.
    """

    formula: Formula
    left: Expr
    right: Expr
    steps: tuple[tuple[Value, int], ...] = ()

    def side(self, expr: Expr, y: Value) -> Value:
        value = self.formula.at(y)(expr)
        for shift, sign in self.steps:
            value = self.formula.field.log(value * sign) if sign else value - shift
        return value

    def value(self, y: Value) -> Value:
        return self.side(self.left, y) - self.side(self.right, y)

    def jet(self, y: Value, order: int) -> list[Value]:
        return self.formula.margins.jet(self.value, y, order) if order else [self.value(y)]


def rearranged(equation: Equation, y: Value) -> Iterator[Equation]:
    """The equation, and then logarithms of it, which may be nearer to linear around y."""
    yield equation
    if isinstance(equation, Formula) and equation.expr.head == "Add":
        with suppress(UndecidedError, UndefinedError):
            for balance in _balances(equation, y):
                yield from _logarithms(balance, y)


def increments(equation: Equation, base: Value, y: Value) -> Iterator[Equation]:
    """Logarithms of F(y) - F(base) = -F(base), which are nearly linear in log(y - base)."""
    if isinstance(equation, Formula):
        with suppress(UndecidedError, UndefinedError):
            shift = equation.jet(base, 0)[0]
            yield from _logarithms(Balance(equation, equation.expr, ex.ZERO, ((shift, 0),)), y)


def _balances(formula: Formula, y: Value) -> Iterator[Balance]:
    """The positive summands against the others; then those with the unknown, together and alone."""
    parts = formula.expr.args
    positive = tuple([part for part in parts if formula.field.sign(formula.at(y)(part)) > 0])
    unknown = tuple(filter(formula.holds_unknown, parts))
    lefts = [positive, unknown, *[(part,) for part in unknown]]
    seen: list[set[Expr]] = [set(), set(parts)]
    for left in lefts:
        if set(left) in seen:
            continue
        seen += [set(left), set(parts) - set(left)]
        yield Balance(formula, ex.add(*left), -ex.add(*[p for p in parts if p not in left]))


def _logarithms(balance: Balance, y: Value) -> Iterator[Balance]:
    field = balance.formula.field
    for _ in range(_MOST_BALANCES):
        a, b = (field.leading(balance.side(side, y)) for side in (balance.left, balance.right))
        if a is None or b is None or field.sign(a[0] * b[0]) < 0:
            return
        if a[1] is b[1] and field.is_zero(a[0] - b[0]):
            step = term(field, a[1], a[0]), 0
            balance = balance._replace(steps=(*balance.steps, step))
        else:
            balance = balance._replace(steps=(*balance.steps, (0, field.sign(a[0]))))
            yield balance
