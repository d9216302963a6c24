"""Limits, signs, zero tests and comparisons."""

from __future__ import annotations

from ..errors import NoLimitError, UndecidedError, UndefinedError
from ..expansion.evaluator import Evaluator
from ..expansion.field import Field
from ..problem import Problem
from ..results.values import Comparison, Limit, Sign, Verdict
from ..syntax import expr as ex
from ..syntax.expr import Expr
from .oscillating import refute_limit, squeezed_limit
from .points import approach, germ_of, is_infinite
from .tendency import Tendency, tendency


def _one_sided(evaluate: Evaluator, expr: Expr) -> Tendency:
    field = evaluate.field
    try:
        return tendency(field, evaluate(expr))
    except UndecidedError:
        if not field.oscillation.variables:
            raise
        found = squeezed_limit(evaluate, expr) if field.real else None
        if found is not None:
            return found
        refute_limit(evaluate, expr)
        raise


def limit(field: Field, problem: Problem) -> Limit:
    (expr,) = problem.exprs
    if problem.side or is_infinite(problem.at):
        return Limit(_one_sided(approach(field, problem), expr).expr(field))
    found: dict[str, Tendency] = {}
    errors = []
    for side in "+-":
        try:
            found[side] = _one_sided(approach(field, problem, side), expr)
        except UndefinedError as error:
            errors.append(error)
    if not found:
        raise errors[0]
    if len(found) == 1:
        ((side, only),) = found.items()
        return Limit(only.expr(field), side)
    above, below = found.values()
    if not above.equals(field, below):
        raise NoLimitError(
            f"there is no limit: it is {above.expr(field)} from above and "
            f"{below.expr(field)} from below; choose a side"
        )
    return Limit(above.expr(field))


def sign(field: Field, problem: Problem) -> Sign:
    value = germ_of(field, problem)
    if not field.is_real(value):
        raise UndefinedError(f"{field.describe(problem.exprs[0])} is not real, so it has no sign")
    return Sign(field.sign(value))


def is_zero(field: Field, problem: Problem) -> Verdict:
    return Verdict(field.is_zero(germ_of(field, problem)))


def compare(field: Field, problem: Problem) -> Comparison:
    left, right = problem.exprs
    evaluate = approach(field, problem)
    try:
        ratio = _one_sided(evaluate, Expr("Mul", (left, Expr("Pow", (right, ex.MINUS_ONE)))))
    except (NoLimitError, UndefinedError) as error:
        raise type(error)(f"for the ratio of the two functions, {error}") from None
    if ratio.infinite:
        return Comparison("≻", ratio.expr(field))
    if field.is_zero(ratio.value):
        return Comparison("≺", ex.ZERO)
    if field.is_zero(ratio.value - 1):
        return Comparison("∼", ex.ONE)
    return Comparison("≍", ratio.expr(field))
