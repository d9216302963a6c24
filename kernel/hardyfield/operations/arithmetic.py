"""Arithmetic on truncated expansions, by the rules of Stoutemyer's *Series misdemeanors*, 3.2."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Literal, NamedTuple, TypeAlias

from ..algebra.constant import COMPLEX, OSCILLATING, Constant
from ..algebra.germ import Germ, Monomial, Value, term, value_flags
from ..errors import UndecidedError, UndefinedError, UnsupportedError
from ..expansion.cartesian import is_finite
from ..expansion.evaluator import Evaluator
from ..expansion.field import Field
from ..interfaces import Remainder
from ..problem import Problem
from ..rationals import floor
from ..results.base import Result
from ..results.expansion import ErrorTerm, Expansion
from ..results.values import Exact
from ..syntax.expr import Expr
from .expansions import expand_germ, real_order, series_of_germ
from .points import approach

Kind: TypeAlias = Literal["Theta", "O", "o"]


class Bound(NamedTuple):
    kind: Kind
    monomial: Monomial


class Truncated(NamedTuple):
    """An exact germ plus an unknown error within `bound`."""

    value: Value
    bound: Bound | None


def arithmetic(field: Field, problem: Problem) -> Result:
    function, *errors = problem.operands
    evaluate = approach(field, problem)
    real, steady = all(e.real for e in errors), all(e.steady for e in errors)
    operands = [_operand(evaluate, *pair) for pair in zip(problem.exprs, errors, strict=True)]
    real &= not any(value_flags(operand.value) & COMPLEX for operand in operands)
    rules = _Rules(evaluate, real, steady)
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
    return series_of_germ(field, result.value, real_order(field, problem))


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


class _Rules:
    def __init__(self, evaluate: Evaluator, real: bool, steady: bool) -> None:
        self.field = evaluate.field
        self.variable = evaluate.variable
        self.real, self.steady = real, steady

    def dominates(self, a: Bound, b: Bound) -> bool:
        order = self.field.basis.compare(a.monomial, b.monomial)
        return order > 0 or (order == 0 and b.kind == "o")

    def added(self, a: Bound | None, b: Bound | None) -> Bound | None:
        if a is None or b is None:
            return a or b
        if self.dominates(a, b):
            return a
        return b if self.dominates(b, a) else Bound("O", a.monomial)

    def size(self, value: Value) -> Bound | None:
        first = next(self.field.terms(value, lenient=True), None)
        return first and Bound("Theta" if self.field.known_nonzero(first[0]) else "O", first[1])

    def times(self, a: Bound | None, b: Bound | None) -> Bound | None:
        if a is None or b is None:
            return None
        kinds = (a.kind, b.kind)
        return Bound(
            "o" if "o" in kinds else "O" if "O" in kinds else "Theta", a.monomial * b.monomial
        )

    def apply(self, function: str, a: Truncated, b: Truncated | None = None) -> Truncated:
        field = self.field
        if b is None:
            if function in ("diff", "integral"):
                return self._derivative(a) if function == "diff" else self._integral(a)
            return self._image(lambda value: field.apply(function, value), a)
        if function in "+-":
            total = a.value + b.value if function == "+" else a.value - b.value
            return Truncated(total, self.added(a.bound, b.bound))
        if function == "/":
            return self.apply("*", a, self._image(lambda value: field.power(value, -1), b))
        if function == "^":
            if b.bound is None:
                return self._image(lambda value: field.power(value, b.value), a)
            return self.apply("exp", self.apply("*", self.apply("log", a), b))
        crossed = self.added(
            self.times(self.size(a.value), b.bound), self.times(self.size(b.value), a.bound)
        )
        return Truncated(a.value * b.value, self.added(crossed, self.times(a.bound, b.bound)))

    def _image(self, function: Callable[[Value], Value], a: Truncated) -> Truncated:
        """The error is how far the function moves when its argument moves by the error term."""
        field = self.field
        if a.bound is None:
            return Truncated(function(a.value), None)
        step = term(field, a.bound.monomial)
        small = field.basis.compare(a.bound.monomial, field.one) < (1 if a.bound.kind == "o" else 0)
        if a.bound.kind == "o" and not a.bound.monomial.factors:
            step = field.power(field.log(field.x), -1)
        refusal = UndecidedError(f"the error term {field.describe(step)} is too large for this")
        try:
            value = function(a.value)
            nudges = [1, -1, 2] if self.real else [1, -1, field.constants.i, -field.constants.i]
            moves = [function(a.value + step * nudge) - value for nudge in nudges]
        except UndefinedError:
            raise refusal from None
        sizes = [self.size(move) for move in moves]
        if not any(sizes) and small:
            return Truncated(value, None)
        monomials = {size and size.monomial for size in sizes}
        if len(monomials) > 1 or sizes[0] is None:
            raise refusal
        # Of a large argument that is all error, only the size is known, and only powers keep that.
        blind = not small and (not a.value or value_flags(value) & OSCILLATING)
        if blind and (not moves[0] or function(step * step) != moves[0] * moves[0]):
            raise refusal
        monomial = sizes[0].monomial
        if step != term(field, a.bound.monomial):
            return Truncated(
                value, Bound("o", monomial * field.basis.iterated_log(1).dominant()[1])
            )
        sharp = all(size and size.kind == "Theta" for size in sizes)
        return Truncated(
            value, Bound(a.bound.kind if sharp or a.bound.kind == "o" else "O", monomial)
        )

    def _derivative(self, a: Truncated) -> Truncated:
        field, speed = self.field, self.field.derivative(self.variable)
        value = field.divide(field.derivative(a.value), speed)
        if a.bound is None:
            return Truncated(value, None)
        if not self.steady:
            raise UnsupportedError("an oscillating error term says nothing of its derivative")
        # What tends to a constant has an integrable derivative.
        rate = field.derivative(term(field, a.bound.monomial))
        size = self.size(field.divide(rate or field.power(field.x, -1), speed))
        return Truncated(value, self.times(size, Bound(a.bound.kind if rate else "o", field.one)))

    def _integral(self, a: Truncated) -> Truncated:
        field, speed = self.field, self.field.derivative(self.variable)
        value = field.linear_ode(0, a.value * speed)
        if a.bound is None:
            return Truncated(value, None)
        size = self.size(field.linear_ode(0, term(field, a.bound.monomial) * speed))
        return Truncated(value, self.times(size, Bound(a.bound.kind, field.one)))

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
        field, order = self.field, -cut.monomial.degree(self.field.basis.x)
        result = series_of_germ(field, a.value, order)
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
        return Exact(field.expr(value * field.writer.point.power(power.degree(x))[0]))

    def error(self, value: Value, remainder: Remainder | None) -> ErrorTerm:
        flags = value_flags(value)
        return ErrorTerm(
            remainder, self.real and not flags & COMPLEX, self.steady and not flags & OSCILLATING
        )
