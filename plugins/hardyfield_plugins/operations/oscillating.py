"""Limits that an expansion with bounded coefficients does not settle.

A limit is shown by a lower and an upper germ that share it. That there is none is shown by two
sequences, along which one oscillation stands still and the limits differ.
"""

from __future__ import annotations

from functools import reduce

from flint import fmpq

from hardyfield.errors import NoLimitError, UndecidedError, UndefinedError, UnsupportedError
from hardyfield.syntax.expr import Expr
from hardyfield_germs.constants.scalars import COMPLEX, OSCILLATING
from hardyfield_germs.germs.evaluator import Evaluator
from hardyfield_germs.germs.germ import Value, value_flags

from .tendency import Tendency, tendency

Bounds = tuple[Value, Value]

# Where in its period an oscillation is held.
_HELD = [fmpq(p, q) for p, q in ((0, 1), (1, 4), (1, 2), (3, 4), (1, 8), (3, 8), (1, 7), (1, 97))]
_REFUSALS = (UndecidedError, UndefinedError, UnsupportedError)


def squeezed_limit(evaluate: Evaluator, expr: Expr) -> Tendency | None:
    field = evaluate.field
    try:
        low, high = (tendency(field, bound) for bound in _Squeeze(evaluate).bounds(expr))
    except _REFUSALS:
        return None
    return low if low.equals(field, high) else None


def squeezed_sign(evaluate: Evaluator, expr: Expr) -> int | None:
    try:
        low, high = map(evaluate.field.sign, _Squeeze(evaluate).bounds(expr))
    except _REFUSALS:
        return None
    return low if low == high else None


def refute_limit(evaluate: Evaluator, expr: Expr) -> None:
    """Raises `NoLimitError` if two sequences show that there is none."""
    field, oscillation = evaluate.field, evaluate.field.oscillation
    for variable in list(oscillation.variables.values()):
        if not field.limit(variable.phase)[1].factors:
            continue
        seen: list[Tendency] = []
        # Each further place would split the parameters again.
        for held in _HELD[:4] if field.region.parametric else _HELD:
            try:
                with oscillation.pinned(variable, held):
                    found = tendency(
                        field, Evaluator(field, evaluate.name, evaluate.variable)(expr)
                    )
            except _REFUSALS:
                continue
            if seen and not found.equals(field, seen[0]):
                raise NoLimitError(
                    f"there is no limit: it tends to {seen[0].expr(field)} along one sequence, "
                    f"and to {found.expr(field)} along another"
                )
            seen.append(found)


class _Squeeze:
    """Interval arithmetic whose ends are germs that do not oscillate."""

    def __init__(self, evaluate: Evaluator) -> None:
        self.evaluate = evaluate
        self.field = evaluate.field

    def bounds(self, expr: Expr) -> Bounds:
        field = self.field
        try:
            value = self.evaluate(expr)
        except UndecidedError:
            pass
        else:
            if not value_flags(value) & (OSCILLATING | COMPLEX):
                return value, value
        if expr.head == "Pow":
            return self._power(*expr.args)
        inner = [self.bounds(arg) for arg in expr.args]
        if expr.head == "Add":
            return sum([low for low, _ in inner]), sum([high for _, high in inner])
        if expr.head == "Mul":
            return reduce(self._product, inner)
        if expr.head in ("Max", "Min"):
            lows, highs = zip(*inner, strict=True)
            return field.apply(expr.head, *lows), field.apply(expr.head, *highs)
        function = field.functions.get(expr.head)
        if function is None or function.bounds is None or len(inner) != 1:
            raise UnsupportedError(f"{expr.head} has no bounds")
        return function.bounds(field, *inner[0])

    def _hull(self, *values: Value) -> Bounds:
        return self.field.apply("Min", *values), self.field.apply("Max", *values)

    def _product(self, left: Bounds, right: Bounds) -> Bounds:
        return self._hull(*[a * b for a in left for b in right])

    def _power(self, base: Expr, exponent: Expr) -> Bounds:
        field = self.field
        low, high = self.bounds(base)
        if not exponent.is_number:
            if field.sign(high) < 0 and _is_whole(exponent):
                _, most = self._power(-base, exponent)
                return -most, most
            if field.sign(low) < 0:
                raise UndecidedError(f"{base} may be negative")
            return self._hull(
                *[field.power(b, n) for b in (low, high) for n in self.bounds(exponent)]
            )
        n = exponent.value
        ends = field.power(low, n), field.power(high, n)
        if field.sign(low) * field.sign(high) >= 0:
            return self._hull(*ends)
        if n < 0:
            raise UndecidedError(f"{base} may vanish")
        return self._hull(*ends, 0)


def _is_whole(expr: Expr) -> bool:
    if expr.head in ("Add", "Mul"):
        return all(map(_is_whole, expr.args))
    return expr.head in ("floor", "ceiling") or (expr.is_number and isinstance(expr.value, int))
