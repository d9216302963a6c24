"""Linear conditions, by Fourier–Motzkin elimination.

A term that is not linear is taken for one more unknown, so only "empty" is then conclusive. Each
`!=` is asked apart: a convex set that lies in none of some hyperplanes is not covered by them.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq

from hardyfield.plugin import Condition, Expr, Field, Rational, mul, number

ONE = number(1)
Form = dict[Expr, Rational]
"""The coefficient of each term. The constant term is that of `ONE`."""

_MOST_INEQUALITIES = 200


class _Inequality(NamedTuple):
    """The form is positive, or zero too unless `strict`."""

    form: Form
    strict: bool


def linear_form(expr: Expr) -> Form:
    """Terms that cancel stay, with coefficient 0: they may be undefined somewhere."""
    if expr.is_number:
        return {ONE: expr.value}
    if expr.head == "Add":
        return _combination([(1, linear_form(arg)) for arg in expr.args])
    if expr.head == "Mul" and expr.args[0].is_number:
        return _combination([(expr.args[0].value, linear_form(mul(*expr.args[1:])))])
    return {expr: 1}


def _combination(scaled: list[tuple[Rational, Form]]) -> Form:
    total: Form = {}
    for scale, form in scaled:
        for term, c in form.items():
            total[term] = total.get(term, 0) + scale * c
    return total


def is_inhabited(conditions: Sequence[Condition], field: Field) -> bool | None:
    convex: list[_Inequality] = []
    holes: list[Form] = []
    exact = True
    for expr, relation in conditions:
        form = linear_form(expr)
        exact = exact and all(term.head in ("Symbol", "Number") for term in form)
        if relation == "!=":
            holes.append(form)
        if relation in (">", ">=", "=="):
            convex.append(_Inequality(form, relation == ">"))
        if relation in ("<", "<=", "=="):
            convex.append(_Inequality(_combination([(-1, form)]), relation == "<"))
    verdicts = [] if holes else [_feasible(convex, field)]
    for hole in holes:
        above = _feasible([*convex, _Inequality(hole, True)], field)
        below = above or _feasible([*convex, _Inequality(_combination([(-1, hole)]), True)], field)
        verdicts.append(below or (None if above is None else below))
    if False in verdicts:
        return False
    return True if exact and all(verdicts) else None


def _feasible(system: list[_Inequality], field: Field) -> bool | None:
    unknowns = {term: None for form, _ in system for term in form if not term.is_number}
    for unknown in unknowns:
        field.tick()
        lower = [row for row in system if row.form.get(unknown, 0) > 0]
        upper = [row for row in system if row.form.get(unknown, 0) < 0]
        if len(lower) * len(upper) > _MOST_INEQUALITIES:
            return None
        system = [row for row in system if not row.form.get(unknown)]
        for low, low_strict in lower:
            for high, high_strict in upper:
                scale = -fmpq(low[unknown]) / high[unknown]
                form = _combination([(1, low), (scale, high)])
                system.append(_Inequality(form, low_strict or high_strict))
    return all(form.get(ONE, 0) > 0 if strict else form.get(ONE, 0) >= 0 for form, strict in system)
