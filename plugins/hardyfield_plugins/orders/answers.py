"""Each operation on a known part and an error term: the answer that every such error would give.

Where two errors within the bound could give different answers, the question is `undecided`. An
expansion is never that: it stops at the error term, and says so.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import islice, takewhile

from hardyfield.errors import NoLimitError, UndecidedError, UndefinedError, UnsupportedError
from hardyfield.problems.problem import Problem
from hardyfield.results.base import Result
from hardyfield.results.expansion import ErrorTerm, Expansion
from hardyfield.results.rendering import Remainder
from hardyfield.results.values import Comparison, Exact, Limit, Sign, Verdict
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr
from hardyfield_germs.germs.field import Field
from hardyfield_germs.solving.points import approach, is_infinite

from ..operations import arithmetic
from ..operations.error_terms import Estimate
from ..operations.expansions import expand_germ, real_order, series_of_germ
from ..operations.tendency import Tendency, tendency
from . import holds_error_term
from .forms import UnderForms
from .roots import roots
from .unknowns import Unknowns


def answer(field: Field, problem: Problem) -> Result:
    if problem.others:
        raise UnsupportedError("an error term is in one variable, and this series is in several")
    if problem.op not in _OPERATIONS:
        raise UndecidedError(f"{problem.op} would depend on what the error term stands for")
    return _OPERATIONS[problem.op](UnderForms(approach(field, problem), problem), problem)


# Limits and signs


def _tendency(unknowns: Unknowns, expr: Expr) -> Tendency:
    field = unknowns.field
    try:
        u = unknowns.of(expr)
        if unknowns.is_little(u.bound, field.one) or unknowns.is_negligible(u.bound, u.value):
            return tendency(field, u.value)
        raise unknowns.refusal(u, "hides the limit")
    except UndecidedError:
        found = unknowns.logarithm(expr)
        if found and unknowns.tends_up(found.size):
            return Tendency(found.sign, infinite=True)
        raise


def _limit(unknowns: Unknowns, problem: Problem) -> Limit:
    field, (expr,) = unknowns.field, problem.exprs
    if problem.side or is_infinite(problem.at):
        return Limit(_tendency(unknowns, expr).expr(field))
    found: dict[str, Tendency] = {}
    for side in "-+":
        try:
            found[side] = _tendency(UnderForms(approach(field, problem, side), problem), expr)
        except UndefinedError:
            if side == "+" and not found:
                raise
    (side, first), *others = found.items()
    if not all(first.equals(field, other) for _, other in others):
        below, above = (field.describe(own.expr(field)) for own in found.values())
        raise NoLimitError(
            f"there is no limit: it is {above} from above and {below} from below; choose a side"
        )
    return Limit(first.expr(field), None if others else side)


def _compare(unknowns: Unknowns, problem: Problem) -> Comparison:
    field, (left, right) = unknowns.field, problem.exprs
    ratio = _tendency(unknowns, ex.call("Mul", left, ex.call("Pow", right, -1)))
    if ratio.infinite or field.is_zero(ratio.value):
        return Comparison("≻" if ratio.infinite else "≺", ratio.expr(field))
    if field.is_zero(ratio.value - 1):
        return Comparison("∼", ex.ONE)
    return Comparison("≍", ratio.expr(field))


def _dominated(unknowns: Unknowns, expr: Expr, hidden: str) -> Estimate:
    """The estimate, if its error is negligible beside its known part."""
    u = unknowns.of(expr)
    if u.bound and not unknowns.is_negligible(u.bound, u.value):
        raise unknowns.refusal(u, f"hides {hidden}")
    return u


def _sign(unknowns: Unknowns, problem: Problem) -> Sign:
    field, (expr,) = unknowns.field, problem.exprs
    if found := unknowns.logarithm(expr):
        return Sign(found.sign)
    u = _dominated(unknowns, expr, "the sign")
    if u.bound and not u.real:
        raise unknowns.refusal(u, "hides whether the function is real")
    if not field.is_real(u.value):
        raise UndefinedError(f"{field.describe(expr)} is not real, so it has no sign")
    return Sign(field.sign(u.value))


def _is_zero(unknowns: Unknowns, problem: Problem) -> Verdict:
    (expr,) = problem.exprs
    if unknowns.logarithm(expr):
        return Verdict(False)
    return Verdict(unknowns.field.is_zero(_dominated(unknowns, expr, "whether it is zero").value))


# Expansions


def _leading_term(unknowns: Unknowns, problem: Problem) -> Exact:
    field, u = unknowns.field, unknowns.of(problem.exprs[0])
    first = field.leading(u.value)
    if u.bound and not (first and unknowns.is_little(u.bound, first[1])):
        raise unknowns.refusal(u, "hides the first term")
    return Exact(field.writer.term(*first) if first else ex.ZERO)


def _expand(unknowns: Unknowns, problem: Problem) -> Expansion:
    field, u = unknowns.field, unknowns.of(problem.exprs[0])
    terms = islice(field.terms(u.value), problem.terms)
    known = list(takewhile(lambda own: unknowns.is_little(u.bound, own[1]), terms))
    if not known:
        return _cut(unknowns, u._replace(value=0))
    found = expand_germ(field, u.value, len(known))
    return _with_error(unknowns, found, u, field.writer.monomial(known[-1][1]))


def _series(unknowns: Unknowns, problem: Problem) -> Expansion:
    field, u = unknowns.field, unknowns.of(problem.exprs[0])
    order = real_order(field, problem)
    power = field.monomials.get({field.basis.x: -order})
    if not arithmetic.Cutter(unknowns.evaluate).reaches(u, power, whole_order=False):
        return _cut(unknowns, u)
    found = series_of_germ(unknowns.evaluate, u.value, order)
    return _with_error(unknowns, found, u, field.writer.monomial(power))


def _cut(unknowns: Unknowns, u: Estimate) -> Expansion:
    """All that is known."""
    if u.bound is None:
        return Expansion((unknowns.field.expr(u.value),) if u.value else (), ErrorTerm(None))
    return arithmetic.Cutter(unknowns.evaluate).written(u)


def _with_error(unknowns: Unknowns, found: Expansion, u: Estimate, beside: Expr) -> Expansion:
    """An expansion of the known part, with the larger of its own remainder and the error."""
    if u.bound is None:
        return found
    field, error, bound = unknowns.field, found._error, u.bound
    if error.remainder is not None:
        first = field.leading(unknowns.evaluate(error.remainder.monomial))
        assert first is not None
        if unknowns.is_little(bound, first[1]):
            return Expansion(found.terms, error._replace(real=u.real, steady=False))
    rest = Remainder(bound.kind, field.writer.monomial(bound.monomial), beside)
    return Expansion(found.terms, ErrorTerm(rest, u.real, steady=False))


def _arithmetic(unknowns: Unknowns, problem: Problem) -> Result:
    """An operand that is given with `O` or `o` counts as the expansion that it stands for."""
    exprs, (function, *errors) = list(problem.exprs), problem.operands
    for place, expr in enumerate(exprs):
        if holds_error_term(expr):
            operand = _cut(unknowns, unknowns.of(expr))
            exprs[place], errors[place] = operand._expr(), operand._error
    plain = problem._replace(exprs=tuple(exprs), operands=(function, *errors))
    return arithmetic.arithmetic(unknowns.field, plain)


_OPERATIONS: dict[str, Callable[[Unknowns, Problem], Result]] = {
    "limit": _limit,
    "compare": _compare,
    "sign": _sign,
    "is_zero": _is_zero,
    "leading_term": _leading_term,
    "expand": _expand,
    "series": _series,
    "arithmetic": _arithmetic,
    "roots": roots,
}
