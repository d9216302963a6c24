"""Arithmetic on truncated expansions: from the operands to a result cut at its error term."""

from __future__ import annotations

from collections.abc import Iterator

from hardyfield.base.rationals import floor
from hardyfield.errors import UndecidedError
from hardyfield.problems.problem import Problem
from hardyfield.results.base import Result
from hardyfield.results.expansion import ErrorTerm, Expansion
from hardyfield.results.rendering import Remainder
from hardyfield.results.values import Exact
from hardyfield.syntax.expr import Expr
from hardyfield_germs.constants.scalars import COMPLEX, OSCILLATING, Constant, reciprocal
from hardyfield_germs.germs.cartesian import is_finite
from hardyfield_germs.germs.evaluator import Evaluator
from hardyfield_germs.germs.field import Field
from hardyfield_germs.germs.germ import Germ, Monomial, Value, term, value_flags
from hardyfield_germs.solving.points import approach

from .error_terms import Bound, Rules, Truncated
from .expansions import expand_germ, real_order, series_of_germ


def arithmetic(field: Field, problem: Problem) -> Result:
    function, *errors = problem.operands
    evaluate = approach(field, problem)
    real, steady = all(e.real for e in errors), all(e.steady for e in errors)
    operands = [_operand(evaluate, *pair) for pair in zip(problem.exprs, errors, strict=True)]
    real &= not any(value_flags(operand.value) & COMPLEX for operand in operands)
    steady &= not any(value_flags(operand.value) & OSCILLATING for operand in operands)
    rules = _Cutter(evaluate, real, steady)
    if function == "coefficient":
        return rules.coefficient(
            operands[0], field.monomials.get({field.basis.x: -real_order(field, problem)})
        )
    if function == "truncate":
        cut = Bound("o", field.monomials.get({field.basis.x: -real_order(field, problem)}))
        value, bound = operands[0]
        if bound is None or rules.dominates(cut, bound):
            return rules.truncated(Truncated(value, bound), cut)
        result = operands[0]
    else:
        result = rules.apply(function, *operands)
    if result.bound is not None:
        return rules.written(result)
    # Exact operands: keep a finite result whole, and cut any other as the operands were asked for.
    if not isinstance(result.value, Germ) or all(monomial.pure for monomial in result.value.terms):
        return Expansion(tuple(_terms(field, result.value)), rules.error(result.value, None))
    if problem.terms > 1:
        return expand_germ(field, result.value, problem.terms)
    return series_of_germ(evaluate, result.value, real_order(field, problem))


def _operand(evaluate: Evaluator, expr: Expr, error: ErrorTerm) -> Truncated:
    rest = error.remainder
    first = rest and evaluate.field.leading(evaluate(rest.monomial))
    return Truncated(evaluate(expr), Bound(rest.kind, first[1]) if rest and first else None)


def _terms(field: Field, value: Value) -> Iterator[Expr]:
    """A finite germ as a series shows it."""
    x = field.basis.x
    if isinstance(value, Germ) and value.level.rank >= x.rank and is_finite(value, value.level):
        for n, c in field.expansion(value, lenient=True):
            if value.level is x or n:
                yield field.writer.multiple(c, field.monomials.get({value.level: -n}))
            else:
                yield from _terms(field, c)
    elif not field.is_zero_everywhere(value):
        yield field.expr(value)


class _Cutter(Rules):
    """Drops the terms that an error term swallows."""

    def _kept(self, value: Value, bound: Bound) -> tuple[Value, Value]:
        """The terms that the bound does not swallow, and the term of its own size if it does."""
        scale = term(self.field, bound.monomial)
        large, level, _ = self.field.split(value * term(self.field, bound.monomial**-1))
        return ((large + level) * scale, 0) if bound.kind == "o" else (large * scale, level)

    def written(self, a: Truncated, beside: Monomial | None = None) -> Expansion:
        field, bound = self.field, a.bound
        assert bound is not None
        kept, rival = self._kept(a.value, bound)
        kind = bound.kind if field.is_zero_everywhere(rival) else "O"
        beside = beside or (bound.monomial if kind == "o" else self._just_above(bound.monomial))
        written = map(field.writer.monomial, (bound.monomial, beside))
        return Expansion(tuple(_terms(field, kept)), self.error(a.value, Remainder(kind, *written)))

    def _just_above(self, monomial: Monomial) -> Monomial:
        """A monomial for the little-o form: the whole power of t before this one, or a log more."""
        field, x = self.field, self.field.basis.x
        degree = monomial.degree(x)
        if monomial.without(x).factors or isinstance(degree, Constant) or degree != floor(degree):
            return monomial * field.basis.iterated_log(1).dominant()[1]
        return field.monomials.get({x: degree + 1})

    def truncated(self, a: Truncated, cut: Bound) -> Expansion:
        """Cut after a power of t, whose slow coefficient is kept whole."""
        order = -cut.monomial.degree(self.field.basis.x)
        result = series_of_germ(self.evaluate, a.value, order)
        rest = result.remainder
        if a.bound is None:
            return result
        if rest is None:
            return self.written(a, cut.monomial)
        return Expansion(result.terms, self.error(a.value, rest))

    def coefficient(self, a: Truncated, power: Monomial) -> Exact:
        field, x = self.field, self.field.basis.x
        if a.bound is not None:
            gap = a.bound.monomial * power**-1
            faster = gap.level is not None and gap.level.rank >= x.rank
            if not (
                field.basis.compare(gap, field.one) < 0
                if faster
                else a.bound.kind == "o" and not gap.factors
            ):
                raise UndecidedError(
                    f"the error term hides the coefficient of {field.writer.monomial(power)}"
                )
        value = a.value
        while isinstance(value, Germ) and value.level.rank > x.rank:
            value = field.expansion(value, lenient=True).coefficient(0)
        if isinstance(value, Germ) and value.level is x:
            value = field.expansion(value, lenient=True).coefficient(-power.degree(x))
        elif power.factors:
            value = 0
        # t is `turn` times the field's own small variable.
        point = field.writer.point
        turn = point.direction if point.finite else reciprocal(point.direction)
        return Exact(field.expr(value * reciprocal(field.constants.power(turn, -power.degree(x)))))

    def error(self, value: Value, remainder: Remainder | None) -> ErrorTerm:
        flags = value_flags(value)
        return ErrorTerm(
            remainder, self.real and not flags & COMPLEX, self.steady and not flags & OSCILLATING
        )
