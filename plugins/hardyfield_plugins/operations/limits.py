"""Limits, signs, zero tests and comparisons."""

from __future__ import annotations

from hardyfield.errors import NoLimitError, UndecidedError, UndefinedError
from hardyfield.problems.problem import Problem
from hardyfield.results.values import Comparison, Limit, Sign, Verdict
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr
from hardyfield_germs.constants.scalars import OSCILLATING
from hardyfield_germs.germs.evaluator import Evaluator
from hardyfield_germs.germs.field import Field
from hardyfield_germs.germs.germ import Germ, value_flags
from hardyfield_germs.germs.normal_form import WholeExponentsOnly
from hardyfield_germs.parameters.region import WouldSplit
from hardyfield_germs.solving.points import approach, germ_of, is_infinite

from .oscillating import refute_limit
from .poles import limit_between_poles
from .squeeze import squeezed_limit, squeezed_sign
from .tendency import Tendency, tendency


def _by_logarithm(evaluate: Evaluator, expr: Expr) -> Tendency | None:
    """The limit of a power from its logarithm's first term; later ones would split without end."""
    field = evaluate.field
    if not (field.real and field.region.parametric and expr.head in ("exp", "Pow")):
        return None
    logarithm = evaluate(expr.args[-1])
    if not isinstance(logarithm, Germ) or value_flags(logarithm) & OSCILLATING:
        return None
    if expr.head == "Pow":
        base = evaluate(expr.args[0])
        if value_flags(base) & OSCILLATING or field.sign(base) <= 0:
            return None
        logarithm = field.multiply(logarithm, field.log(base))
    value, infinite = tendency(field, logarithm)
    if not infinite:
        return Tendency(field.constants.exp(value))
    return Tendency(1, True) if value == 1 else Tendency(0)


def _may_skip_poles(problem: Problem) -> bool:
    """An integer variable could meet a pole at every step."""
    return problem.variable not in problem.integers


def _one_sided(evaluate: Evaluator, expr: Expr, poles: bool) -> Tendency:
    field = evaluate.field
    try:
        return _by_logarithm(evaluate, expr) or tendency(field, evaluate(expr))
    except UndecidedError:
        if not field.oscillation.variables:
            raise
        found = limit_between_poles(evaluate, expr) if poles else None
        if found is None and field.real:
            found = squeezed_limit(evaluate, expr, poles)
        if found is not None:
            return found
        refute_limit(evaluate, expr)
        raise


def _for_whole_exponents(field: Field, problem: Problem, side: str) -> Tendency | None:
    """The limit for those parameters that give negative bases a real power."""
    field.whole_exponents = True
    try:
        with field.region.unsplit():
            return tendency(field, approach(field, problem, side)(problem.exprs[0]))
    except (WouldSplit, UndecidedError):
        return None
    finally:
        field.whole_exponents = False


def limit(field: Field, problem: Problem) -> Limit:
    (expr,), poles = problem.exprs, _may_skip_poles(problem)
    if problem.side or is_infinite(problem.at):
        return Limit(_one_sided(approach(field, problem), expr, poles).expr(field))
    found: dict[str, Tendency] = {}
    errors = []
    doubts: dict[str, WholeExponentsOnly] = {}
    for side in "+-":
        try:
            found[side] = _one_sided(approach(field, problem, side), expr, poles)
        except UndefinedError as error:
            errors.append(error)
        except WholeExponentsOnly as doubt:
            doubts[side] = doubt
    for side, refusal in doubts.items():
        try:
            own = _for_whole_exponents(field, problem, side)
        except UndefinedError as error:
            errors.append(error)
            continue
        # Only a limit that the other side shares holds whether the exponents are whole or not.
        if own is None or list(found.values()) != [own]:
            raise refusal
        found[side] = own
    if not found:
        raise errors[0]
    if len(found) == 1:
        ((side, only),) = found.items()
        return Limit(only.expr(field), side)
    above, below = found.values()
    if not above.equals(field, below):
        raise NoLimitError(
            f"there is no limit: it is {field.describe(above.expr(field))} from above and "
            f"{field.describe(below.expr(field))} from below; choose a side"
        )
    return Limit(above.expr(field))


def sign(field: Field, problem: Problem) -> Sign:
    (expr,), evaluate = problem.exprs, approach(field, problem)
    try:
        value = evaluate(expr)
        if not field.is_real(value):
            raise UndefinedError(f"{field.describe(expr)} is not real, so it has no sign")
        return Sign(field.sign(value))
    except UndecidedError:
        if not field.real or not field.oscillation.variables:
            raise
        found = squeezed_sign(evaluate, expr, _may_skip_poles(problem))
        if found is None:
            raise
        return Sign(found)


def is_zero(field: Field, problem: Problem) -> Verdict:
    return Verdict(field.is_zero(germ_of(field, problem)))


def compare(field: Field, problem: Problem) -> Comparison:
    left, right = problem.exprs
    evaluate = approach(field, problem)
    try:
        quotient = Expr("Mul", (left, Expr("Pow", (right, ex.MINUS_ONE))))
        ratio = _one_sided(evaluate, quotient, _may_skip_poles(problem))
    except (NoLimitError, UndefinedError) as error:
        raise type(error)(f"for the ratio of the two functions, {error}") from None
    if ratio.infinite:
        return Comparison("≻", ratio.expr(field))
    if field.is_zero(ratio.value):
        return Comparison("≺", ex.ZERO)
    if field.is_zero(ratio.value - 1):
        return Comparison("∼", ex.ONE)
    return Comparison("≍", ratio.expr(field))
