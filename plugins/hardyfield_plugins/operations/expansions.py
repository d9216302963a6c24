"""`expand`, which counts terms, and `series`, which delivers an order."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import dropwhile, islice

from hardyfield.errors import (
    ParseError,
    TooLargeError,
    UndecidedError,
    UndefinedError,
    UnsupportedError,
)
from hardyfield.problems.problem import Problem
from hardyfield.results.expansion import Coefficients, ErrorTerm, Expansion, Recursive
from hardyfield.results.rendering import Remainder
from hardyfield.results.values import Exact
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr
from hardyfield_germs.constants.generators import Exp
from hardyfield_germs.constants.scalars import (
    OSCILLATING,
    PARAMETRIC,
    Constant,
    Scalar,
    flags_of,
    narrowed,
)
from hardyfield_germs.germs import terms as streams
from hardyfield_germs.germs.dominance import Leading
from hardyfield_germs.germs.evaluator import Evaluator
from hardyfield_germs.germs.field import Field
from hardyfield_germs.germs.germ import Germ, Monomial, Value, level_of
from hardyfield_germs.germs.quoting import Spellings
from hardyfield_germs.germs.recipes import Term
from hardyfield_germs.parameters.region import WouldSplit
from hardyfield_germs.solving.points import approach, constant, germ_of

from .error_terms import estimate

# The remainder is not worth a long search: so many terms may cancel before it is given as o.
_REMAINDER_PATIENCE = 48
# Nor is Θ: past so many terms or this degree, the solver is not asked about a coefficient.
_SOLVED_TERMS = 24
_SOLVED_DEGREE = 16
# It must close in on the zeros of a sum of exponentials, which is far slower.
_SOLVED_EXPONENTIALS = 3


def _error_term(
    field: Field, whole: Value, search: Callable[[], Leading | None], last: Monomial
) -> ErrorTerm:
    """The strongest bound that the next term gives, without splitting the region for it."""
    writer = field.writer
    beside = writer.monomial(last)
    *_, real, steady = estimate(whole)
    patience, field.patience = field.patience, min(field.patience, _REMAINDER_PATIENCE)
    try:
        with field.region.unsplit():
            first = search()
            if first is None:
                return ErrorTerm(None)
            size = writer.monomial(first[1])
            if not never_zero(field, first[0]):
                return ErrorTerm(Remainder("O", size, beside), real, steady)
            behind = writer.later(lambda: writer.term(*first), first[0])
            return ErrorTerm(Remainder("Theta", size, beside), real, steady, behind)
    except (WouldSplit, UndecidedError, UnsupportedError, TooLargeError):
        return ErrorTerm(Remainder("o", beside, beside), real, steady)
    finally:
        field.patience = patience


def never_zero(field: Field, c: Scalar) -> bool:
    """Whether a coefficient is shown to keep away from zero on the whole region."""
    if isinstance(c, Constant) and c.flags & PARAMETRIC and _is_long(c):
        return _has_one_sign(field, c)
    try:
        with field.region.unsplit():
            field.require_nonzero(c)
    except (WouldSplit, UndecidedError, UndefinedError):
        return False
    return True


def _is_long(c: Constant) -> bool:
    """Whether the solver would take longer over its zeros than the whole series took."""
    packed = c.ring.packer.pack(c)
    if packed is None or len(packed.top) == 1:
        return c.size() > _SOLVED_TERMS
    if len(packed.top) > _SOLVED_EXPONENTIALS and any(
        isinstance(g, Exp) and g.flags
        for g in packed.space.used(packed.top / packed.top.term_content())
    ):
        return True
    return len(packed.top) > _SOLVED_TERMS or packed.top.total_degree() > _SOLVED_DEGREE


def _has_one_sign(field: Field, c: Constant) -> bool:
    """Whether the terms above the line are positive together, or negative together."""
    if c.flags != PARAMETRIC or any(field.known_sign(g.power(1)) != 1 for g in c.generators()):
        return False
    return len({q > 0 for q in c.numerator.values()}) == 1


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
    kept: list[Term] = []
    if isinstance(value, Germ) and value.level is x:
        expansion = streams.Expansion(value, field.region.parametric, order)
        kept = expansion.through(order)
        written += [_power_term(writer, n, c) for n, c in kept]
        tails.append((expansion, len(kept)))
    elif field.sign(order) < 0:
        beyond = value
    elif not field.is_zero_everywhere(value):
        kept = [(0, value)]
        written.append(_power_term(writer, 0, value))

    def left_out() -> Iterator[Leading]:
        yield from field.terms(beyond, lenient=True)
        for expansion, start in reversed(tails):
            for n, c in islice(expansion, start, None):
                if expansion.level is x or n > 0:
                    power = field.monomials.get({expansion.level: -n})
                    yield from ((k, m * power) for k, m in field.terms(c, lenient=True))

    last = field.monomials.get({x: -order})
    error = _error_term(field, whole, lambda: next(left_out(), None), last)
    terms = tuple(written)
    known = _coefficients(field, terms, error, kept, order)
    return Expansion(terms, error._replace(whole_order=True), _coefficients=known)


def _power_term(spellings: Spellings, n: Scalar, c: Value) -> Expr:
    """c·t^n. A germ is written at once: that may ask an oracle, which the result must know of."""
    field, writer = spellings.field, spellings.field.writer
    if isinstance(c, Germ) or isinstance(n, Constant):
        return spellings.multiple(c, field.monomials.get({field.basis.x: -n}))
    return writer.later(lambda: writer.term(c, field.monomials.get({field.basis.x: -n})), c)


def _coefficients(
    field: Field, terms: tuple[Expr, ...], error: ErrorTerm, kept: list[Term], order: Scalar
) -> Coefficients | None:
    """The constant coefficients of whole powers, if no other exponent may be whole in disguise."""
    if isinstance(order, Constant) or any(isinstance(n, Constant) for n, _ in kept):
        return None
    writer, whole = field.writer, {n: c for m, c in kept if isinstance(n := narrowed(m), int)}

    def coefficient(n: int) -> Expr | None:
        c, point = whole.get(n, 0), writer.point
        if n > order or isinstance(c, Germ) or flags_of(c) & OSCILLATING:
            return None
        turn = -n if point.finite else n
        return writer.later(
            lambda: writer.write(c * field.constants.integer_power(point.direction, turn)), c
        )

    return Coefficients(terms, error, coefficient)
