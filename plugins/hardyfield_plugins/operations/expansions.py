"""`expand`, which counts terms, and `series`, which delivers an order."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import dropwhile, islice

from hardyfield.errors import ParseError, TooLargeError, UndecidedError, UndefinedError
from hardyfield.problems.problem import Problem
from hardyfield.results.expansion import ErrorTerm, Expansion, Recursive
from hardyfield.results.rendering import Remainder
from hardyfield.results.values import Exact
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr
from hardyfield_germs.constants.scalars import Scalar
from hardyfield_germs.germs import terms as streams
from hardyfield_germs.germs.dominance import Leading
from hardyfield_germs.germs.evaluator import Evaluator
from hardyfield_germs.germs.field import Field
from hardyfield_germs.germs.germ import Germ, Monomial, Value, level_of
from hardyfield_germs.germs.quoting import Spellings
from hardyfield_germs.parameters.region import WouldSplit
from hardyfield_germs.solving.points import approach, constant, germ_of

from .error_terms import estimate

# The remainder is not worth a long search: so many terms may cancel before it is given as o.
_REMAINDER_PATIENCE = 48


def _error_term(
    field: Field, whole: Value, search: Callable[[], Leading | None], last: Monomial
) -> ErrorTerm:
    """The strongest bound that the next term gives, without splitting the region for it."""
    beside = field.writer.monomial(last)
    *_, real, steady = estimate(whole)
    patience, field.patience = field.patience, min(field.patience, _REMAINDER_PATIENCE)
    try:
        with field.region.unsplit():
            first = search()
            if first is None:
                return ErrorTerm(None)
            size = field.writer.monomial(first[1])
            if not never_zero(field, first[0]):
                return ErrorTerm(Remainder("O", size, beside), real, steady)
            return ErrorTerm(
                Remainder("Theta", size, beside), real, steady, field.writer.term(*first)
            )
    except (WouldSplit, UndecidedError, TooLargeError):
        return ErrorTerm(Remainder("o", beside, beside), real, steady)
    finally:
        field.patience = patience


def never_zero(field: Field, c: Scalar) -> bool:
    """Whether a coefficient is shown to keep away from zero on the whole region."""
    try:
        with field.region.unsplit():
            field.require_nonzero(c)
    except (WouldSplit, UndecidedError, UndefinedError):
        return False
    return True


def expand(field: Field, problem: Problem) -> Expansion:
    return expand_germ(field, germ_of(field, problem), problem.terms)


def expand_germ(field: Field, value: Value, count: int) -> Expansion:
    remaining = field.terms(value)
    found = list(islice(remaining, count))
    written = tuple([field.writer.term(c, monomial) for c, monomial in found])
    if len(found) < count:
        return Expansion(written, ErrorTerm(None))
    if field.region.parametric:
        last = found[-1][1]
        every = field.terms(value, lenient=True)
        remaining = dropwhile(lambda own: field.basis.compare(own[1], last) >= 0, every)
    error = _error_term(field, value, lambda: next(remaining, None), found[-1][1])
    return Expansion(written, error)


def leading_term(field: Field, problem: Problem) -> Exact:
    first = field.leading(germ_of(field, problem))
    return Exact(field.writer.term(*first) if first else ex.ZERO)


def recursive(field: Field, problem: Problem) -> Expansion:
    value = germ_of(field, problem)
    level = level_of(value) or field.basis.x
    if isinstance(value, Germ):
        found = list(islice(field.expansion(value, lenient=True), problem.terms))
    else:
        found = [] if field.is_zero_everywhere(value) else [(0, value)]
    pairs = tuple([(field.expr(exponent), field.expr(c)) for exponent, c in found])
    return Expansion((), ErrorTerm(None), Recursive(field.expr(level.power(-1)), pairs))


def real_order(field: Field, problem: Problem) -> Scalar:
    order = constant(field, problem.order)
    if not field.is_real(order):
        raise ParseError(f"the order must be real, and {problem.order} is not")
    return order


def series(field: Field, problem: Problem) -> Expansion:
    evaluate = approach(field, problem)
    return series_of_germ(evaluate, evaluate(problem.exprs[0]), real_order(field, problem))


def series_of_germ(evaluate: Evaluator, whole: Value, order: Scalar) -> Expansion:
    """Exponentially large parts in closed form, then the powers of t up to `order`."""
    field = evaluate.field
    x, writer = field.basis.x, Spellings(evaluate)
    written: list[Expr] = []
    tails: list[tuple[streams.Expansion, int]] = []
    value = whole
    while isinstance(value, Germ) and value.level.rank > x.rank:
        expansion = field.expansion(value, lenient=True)
        large = expansion.below(0)
        written += [writer.multiple(c, field.monomials.get({value.level: -n})) for n, c in large]
        value = expansion.coefficient(0)
        tails.append((expansion, len(large)))
    beyond: Value = 0
    if isinstance(value, Germ) and value.level is x:
        expansion = streams.Expansion(value, field.region.parametric, order)
        kept = expansion.through(order)
        written += [writer.multiple(c, field.monomials.get({x: -n})) for n, c in kept]
        tails.append((expansion, len(kept)))
    elif field.sign(order) < 0:
        beyond = value
    elif not field.is_zero_everywhere(value):
        written.append(writer.multiple(value, field.one))

    def left_out() -> Iterator[Leading]:
        yield from field.terms(beyond, lenient=True)
        for expansion, start in reversed(tails):
            for n, c in islice(expansion, start, None):
                if expansion.level is x or n > 0:
                    power = field.monomials.get({expansion.level: -n})
                    yield from ((k, m * power) for k, m in field.terms(c, lenient=True))

    last = field.monomials.get({x: -order})
    error = _error_term(field, whole, lambda: next(left_out(), None), last)
    return Expansion(tuple(written), error._replace(whole_order=True))
