"""Proof that conditions can hold, by a point at which they do.

A guess rarely meets an equation. So an equation in which some parameter stands only once is solved
for it, and the last one that is left may be met by the intermediate value theorem.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import islice, pairwise, product
from typing import NamedTuple

from flint import arb, fmpq

from hardyfield import TooLargeError, UndecidedError, UndefinedError, UnsupportedError
from hardyfield.plugin import Condition, Expr, Field, add, call, number, precision

from .evaluation import BITS, Evaluation, Real, sign_of

Point = Mapping[str, fmpq]

_SIMPLE = [fmpq(n, 2) for n in (2, -2, 0, 4, -4, 1, -1, 10, -10)]
_SIMPLE += [way * fmpq(10) ** n for n in (2, -2, 6, -6) for way in (1, -1)]
_MOST_SIMPLE_POINTS = 20
_MOST_REDUCTIONS = 6
_OFFSETS = [fmpq(1, 2**40), fmpq(1, 2**8), fmpq(1, 4), fmpq(1), fmpq(4)]
_BISECTIONS = 40
# Continuous wherever a ball shows them to be finite and real.
_CONTINUOUS = frozenset(
    {"Symbol", "Add", "Mul", "Pow", "Abs", "Max", "Min", "exp", "log"}
    | {"sin", "cos", "asin", "atan", "erf", "gamma", "zeta"}
)


class _System(NamedTuple):
    conditions: list[Condition]
    solved: list[Expr]
    """The equations that were solved. They hold wherever they are defined."""


class Witnesses:
    def __init__(self, conditions: Sequence[Condition], field: Field) -> None:
        self.field = field
        self._given = _System(list(conditions), [])

    @cached_property
    def _reduced(self) -> list[_System]:
        return list(islice(_reductions(self._given), _MOST_REDUCTIONS))

    def among_simple_points(self) -> bool:
        for system in self._systems():
            exprs = [*system.solved, *[condition.expr for condition in system.conditions]]
            names = sorted(set().union(*[expr.symbols() for expr in exprs]))
            if any(self._holds(system, point) for point in _simple_points(names)):
                return True
        return False

    def near(self, guess: Point) -> bool:
        return any(self._holds(system, guess) for system in self._systems()) or any(
            self._changes_sign(system, guess) for system in self._reduced
        )

    def on_a_boundary(self) -> bool:
        """A last search, for regions too thin to hit: where an equation or a `<=` is just met."""
        conditions = self._given.conditions
        ones = {name: fmpq(1) for expr, _ in conditions for name in expr.symbols()}
        for weak in [condition for condition in conditions if condition.relation in ("<=", ">=")]:
            tight = [Condition(c.expr, "==") if c is weak else c for c in conditions]
            boundary = Witnesses(tight, self.field)
            if boundary.among_simple_points() or boundary.near(ones):
                return True
        return self.near(ones)

    def _systems(self) -> Iterator[_System]:
        yield from [system for system in self._reduced if system.solved]
        yield self._given

    def _holds(self, system: _System, point: Mapping[str, Real]) -> bool:
        at = Evaluation(self.field, point)
        close = []
        for condition in system.conditions:
            value = at.value(condition.expr)
            if value is None:
                return False
            sign = sign_of(value)
            if (sign or 0) not in condition.signs:
                return False
            if sign is None:
                close.append(condition.expr)
        return all(at.value(expr) is not None for expr in system.solved) and all(
            self._vanishes(expr, point) for expr in close
        )

    def _vanishes(self, expr: Expr, point: Mapping[str, Real]) -> bool:
        """Whether the normal form of constants shows it. An oracle might be a heuristic one."""
        exact = {name: number(value) for name, value in point.items() if isinstance(value, fmpq)}
        constant = expr.substitute(exact)
        try:
            return not constant.symbols() and not self.field.evaluate(constant)
        except (TooLargeError, UndecidedError, UndefinedError, UnsupportedError):
            return False

    def _changes_sign(self, system: _System, guess: Point) -> bool:
        equations = [c.expr for c in system.conditions if c.relation == "=="]
        if len(equations) != 1 or not _is_continuous(equation := equations[0]):
            return False
        others = [condition for condition in system.conditions if condition.relation != "=="]
        rest = _System(others, [*system.solved, equation])
        return any(
            self._holds(rest, {**guess, name: bracket})
            for name in sorted(equation.symbols())
            for bracket in self._brackets(equation, name, guess)
        )

    def _brackets(self, equation: Expr, name: str, guess: Point) -> Iterator[arb]:
        """Short intervals for one parameter, at whose ends the equation has opposite signs."""

        def sign(t: fmpq) -> int:
            return Evaluation(self.field, {**guess, name: t}).sign(equation) or 0

        places = sorted([guess[name] + way * offset for offset in _OFFSETS for way in (1, -1)])
        for (low, first), (high, last) in pairwise([(t, sign(t)) for t in places]):
            if first * last < 0:
                for _ in range(_BISECTIONS):
                    middle = (low + high) / 2
                    if not (own := sign(middle)):
                        break
                    low, high = (middle, high) if own == first else (low, middle)
                with precision(BITS):
                    bracket = arb(low).union(arb(high))
                yield bracket


def _simple_points(names: list[str]) -> Iterator[Point]:
    """Points by the place in `_SIMPLE` of their least simple coordinate."""
    shells = (
        places
        for last in range(len(_SIMPLE))
        for places in product(range(last + 1), repeat=len(names))
        if max(places, default=0) == last
    )
    for places in islice(shells, _MOST_SIMPLE_POINTS):
        yield {name: _SIMPLE[place] for name, place in zip(names, places, strict=True)}


def _is_continuous(expr: Expr) -> bool:
    return all(node.head in _CONTINUOUS or not node.symbols() for node in expr.nodes())


def _reductions(system: _System) -> Iterator[_System]:
    """Systems with fewer equations, whose solutions give solutions of this one."""
    for equation in [condition for condition in system.conditions if condition.relation == "=="]:
        others = [condition for condition in system.conditions if condition is not equation]
        choices = [
            {name: value}
            for name in sorted(equation.expr.symbols())
            for value in _solutions(equation.expr, number(0), name)
        ]
        for choice in choices:
            conditions = [Condition(expr.substitute(choice), relation) for expr, relation in others]
            solved = [expr.substitute(choice) for expr in (*system.solved, equation.expr)]
            yield from _reductions(_System(conditions, solved))
        if choices:
            return
    yield system


def _solutions(expr: Expr, target: Expr, name: str) -> list[Expr]:
    """Values of the parameter that make `expr` equal `target`, wherever they are defined."""
    if expr.head == "Symbol":
        return [target]
    holders = [place for place, arg in enumerate(expr.args) if name in arg.symbols()]
    if len(holders) != 1:
        return []
    (place,) = holders
    inner, rest = expr.args[place], expr.args[:place] + expr.args[place + 1 :]
    if expr.head == "Add":
        targets = [target - add(*rest)]
    elif expr.head == "Mul":
        targets = [call("Mul", target, call("Pow", call("Mul", 1, *rest), -1))]
    elif expr.head in ("exp", "log"):
        targets = [call("log" if expr.head == "exp" else "exp", target)]
    elif expr.head == "Pow" and not place and rest[0].is_number and rest[0].value:
        targets = _roots(target, fmpq(rest[0].value))
    elif expr.head == "Pow":
        scale = call("Pow", call("log", rest[0]) if place else rest[0], -1)
        quotient = call("Mul", call("log", target), scale)
        targets = [quotient if place else call("exp", quotient)]
    else:
        targets = []
    return [value for each in targets for value in _solutions(inner, each, name)]


def _roots(target: Expr, exponent: fmpq) -> list[Expr]:
    def root(positive: Expr) -> Expr:
        # A whole power would be defined for a negative target too.
        return call("exp", call("log", positive) / exponent)

    if target == number(0):
        return [target]
    if exponent.q != 1:
        return [root(target)]
    return [root(target), -root(-target if exponent.p % 2 else target)]
