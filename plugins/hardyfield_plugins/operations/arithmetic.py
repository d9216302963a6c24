"""Arithmetic on truncated expansions: from the operands to a result cut at its error term."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from operator import add, mul, sub, truediv

from hardyfield.base.rationals import HALF, floor
from hardyfield.errors import UndecidedError, UnsupportedError
from hardyfield.problems.problem import Problem
from hardyfield.results.base import Result
from hardyfield.results.expansion import ErrorTerm, Expansion
from hardyfield.results.rendering import Remainder
from hardyfield.results.values import Exact
from hardyfield.syntax.expr import Expr, call, symbol
from hardyfield_germs.constants.scalars import PARAMETRIC, Constant, flags_of, reciprocal
from hardyfield_germs.germs.cartesian import is_finite
from hardyfield_germs.germs.evaluator import Evaluator
from hardyfield_germs.germs.field import Field
from hardyfield_germs.germs.germ import Germ, Monomial, Value, term
from hardyfield_germs.solving.points import approach

from .error_terms import Bound, Estimate, Kind, estimate
from .estimator import Estimator
from .expansions import expand_germ, never_zero, real_order, series_of_germ

_OPERATORS: dict[str, Callable[..., Expr]] = {"+": add, "-": sub, "*": mul, "/": truediv, "^": pow}


def arithmetic(field: Field, problem: Problem) -> Result:
    evaluate = approach(field, problem)
    function, *errors = problem.operands
    try:
        return _calculated(evaluate, problem, function, errors)
    except (UndecidedError, UnsupportedError):
        # The term behind a Θ may be beyond the field, as a wave is under an integral.
        if not any(error.first for error in errors):
            raise
        field.tick()
        return _calculated(evaluate, problem, function, [e._replace(first=None) for e in errors])


def _calculated(
    evaluate: Evaluator, problem: Problem, function: str, errors: list[ErrorTerm]
) -> Result:
    field, cutter = evaluate.field, Cutter(evaluate)
    operands = [_operand(evaluate, *pair) for pair in zip(problem.exprs, errors, strict=True)]
    progression = field.oscillation.wholes.progression
    if function in ("diff", "integral") and progression and progression.modulus > 1:
        raise UnsupportedError("a periodic factor of a sequence says nothing between its terms")
    if function in ("coefficient", "truncate"):
        (result,) = operands
        power = field.monomials.get({field.basis.x: -real_order(field, problem)})
        if cutter.reaches(result, power, errors[0].whole_order):
            cut = cutter.coefficient if function == "coefficient" else cutter.truncated
            return cut(result, power)
        if function == "coefficient":
            raise UndecidedError(
                f"the error term hides the coefficient of {field.writer.monomial(power)}"
            )
    else:
        leaves = {symbol(f"operand {k}"): operand for k, operand in enumerate(operands)}
        tree = _OPERATORS[function](*leaves) if function in _OPERATORS else call(function, *leaves)
        result = Estimator(evaluate)(tree, leaves)
    if result.bound is not None:
        return cutter.written(result)
    # Keep an exact, finite result whole, and cut any other as the operands were asked for.
    if not isinstance(result.value, Germ) or all(monomial.pure for monomial in result.value.terms):
        return Expansion(tuple(_terms(field, result.value)), ErrorTerm(None))
    if problem.terms > 1:
        return expand_germ(field, result.value, problem.terms)
    return series_of_germ(evaluate, result.value, real_order(field, problem))


def _operand(evaluate: Evaluator, expr: Expr, error: ErrorTerm) -> Estimate:
    _keep_moduli(evaluate, expr)
    value, rest = evaluate(expr), error.remainder
    if rest is None:
        return estimate(value)
    size = evaluate.field.leading(evaluate(rest.monomial))
    assert size is not None
    kind: Kind = rest.kind
    if kind == "Theta":
        _keep_moduli(evaluate, error.first or expr)
        value, kind = (value + evaluate(error.first), kind) if error.first else (value, "O")
    bound = Bound(kind, size[1])
    return estimate(value, bound, Estimate(0, bound, error.real, error.steady))


def _keep_moduli(evaluate: Evaluator, expr: Expr) -> None:
    """Reads Abs(m) back as the root of m² that it was written for, which asks for no sign."""
    field = evaluate.field
    for node in expr.nodes() if field.region.parametric else ():
        if node.head == "Abs" and evaluate.name not in node.symbols():
            inner = evaluate(node.args[0])
            if flags_of(inner) == PARAMETRIC:
                evaluate.known.setdefault(node, field.power(inner * inner, HALF))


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


class Cutter:
    """Drops the terms that an error term swallows."""

    def __init__(self, evaluate: Evaluator) -> None:
        self.evaluate, self.field = evaluate, evaluate.field

    def written(self, a: Estimate, beside: Monomial | None = None) -> Expansion:
        assert a.bound is not None
        field, (kind, monomial) = self.field, a.bound
        large, level, _ = field.split(a.value * term(field, monomial**-1))
        kept = (large + level if kind == "o" else large) * term(field, monomial)
        first = None
        if kind == "Theta" and never_zero(field, level):
            first = field.writer.term(level, monomial)
        elif kind == "Theta":
            kind = "O"
        beside = beside or (monomial if kind == "o" else self._just_above(monomial))
        rest = Remainder(kind, *map(field.writer.monomial, (monomial, beside)))
        return Expansion(tuple(_terms(field, kept)), ErrorTerm(rest, a.real, a.steady, first))

    def _just_above(self, monomial: Monomial) -> Monomial:
        """A monomial for the little-o form: the whole power of t before this one, or a log more."""
        field, x = self.field, self.field.basis.x
        degree = monomial.degree(x)
        if monomial.without(x).factors or isinstance(degree, Constant) or degree != floor(degree):
            return monomial * field.basis.iterated_log(1).dominant()[1]
        return field.monomials.get({x: degree + 1})

    def reaches(self, a: Estimate, power: Monomial, whole_order: bool) -> bool:
        """Whether the error term lies beyond a power of t, and beyond its slow multiples.

        o(t) may hide t/log(t), unless it comes from a series, which has written out all such terms.
        """
        if a.bound is None:
            return True
        field, gap = self.field, a.bound.monomial * power**-1
        fast = {atom: n for atom, n in gap.factors if atom.level.rank >= field.basis.x.rank}
        order = field.basis.compare(field.monomials.get(fast), field.one)
        spent = whole_order and a.bound.kind == "o" and field.basis.compare(gap, field.one) == 0
        return order < 0 or spent

    def truncated(self, a: Estimate, power: Monomial) -> Expansion:
        """Cut after a power of t, whose slow coefficient is kept whole."""
        result = series_of_germ(self.evaluate, a.value, -power.degree(self.field.basis.x))
        if a.bound is None:
            return result
        if result.exact:
            return self.written(a, power)
        return Expansion(result.terms, result._error._replace(real=a.real, steady=a.steady))

    def coefficient(self, a: Estimate, power: Monomial) -> Exact:
        field, x = self.field, self.field.basis.x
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
