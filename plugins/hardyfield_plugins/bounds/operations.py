"""`bound` and `eventually`: the field says what is true near the point, enclosures say how near."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from functools import cmp_to_key
from itertools import islice

from hardyfield import Engine, Result
from hardyfield.base.rationals import only_integer
from hardyfield.errors import (
    NoLimitError,
    ParseError,
    UndecidedError,
    UndefinedError,
    UnsupportedError,
)
from hardyfield.problems.problem import Problem
from hardyfield.results.bounds import Bound, Threshold
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr
from hardyfield_germs.enclosures.rays import End
from hardyfield_germs.enclosures.statements import (
    Found,
    Range,
    best_constant,
    final_signs,
    require_analytic,
    start_of,
)
from hardyfield_germs.germs.field import Field
from hardyfield_germs.solving.points import approach, direction_of, is_infinite
from hardyfield_germs.solving.solver import in_field

_SIGNS = {"<": {-1}, "<=": {-1, 0}, "==": {0}, "!=": {-1, 1}, ">=": {0, 1}, ">": {1}}
# Without `start`, a bound begins this far out in the coordinate that tends to infinity.
_USUAL_START = 10


def run(problem: Problem, engine: Engine) -> Result:
    """What is proved for a real variable holds for a whole one too."""
    name, operation = problem.variable, bound if problem.op == "bound" else eventually
    real = problem._replace(
        integers=problem.integers - {name}, restricted=problem.restricted - {name}
    )

    def solve(field: Field, own: Problem) -> Result:
        values = {a: field.expr(field.evaluate(ex.symbol(a))) for a in sorted(own.parameters())}
        return replace(operation(field, _with_values(own, values)), values=tuple(values.items()))

    try:
        return in_field(solve)(real, engine)
    except UndefinedError as error:
        if name not in problem.restricted | problem.integers:
            raise
        raise UnsupportedError(f"{problem.op} takes {name} to be real, and then {error}") from None


def _with_values(problem: Problem, values: dict[str, Expr]) -> Problem:
    """The problem with the values that the assumptions give to its parameters."""
    start = problem.options.get("start")
    exprs = [expr.substitute(values) for expr in (*problem.exprs, problem.at, start or ex.ZERO)]
    if names := set().union(*[expr.symbols() for expr in exprs]) - {problem.variable}:
        raise UnsupportedError(f"{problem.op} needs a value for {', '.join(sorted(names))}")
    return problem._replace(
        exprs=tuple(exprs[:-2]), at=exprs[-2], options={"start": start and exprs[-1]}
    )


def _end(field: Field, problem: Problem, start: Expr | None = None) -> End:
    """The point, and the side from which it is approached."""
    at, name = problem.at, problem.variable
    point = field.evaluate(direction_of(at) if is_infinite(at) else at)
    if not field.is_real(point):
        raise UnsupportedError(f"{problem.op} is for real points, and {at} is not one")
    if is_infinite(at):
        return End(name, None, field.sign(point))
    if problem.both_sides:
        raise UnsupportedError(f"{problem.op} takes one side at a time")
    side = {"+": 1, "-": -1}.get(problem.side or "")
    if start is None:
        return End(name, at, side or 1)
    direction = field.sign(field.evaluate(start) - point)
    if not direction or direction != (side or direction):
        raise ParseError(f"the start {start} must lie on the way to {at}, on the side asked for")
    return End(name, at, direction)


def _range(end: End, start: Expr) -> Range:
    if end.centre is None:
        ends = (start, ex.INFINITY) if end.direction > 0 else (-ex.INFINITY, start)
        return Range(end.name, *ends)
    if end.direction > 0:
        return Range(end.name, end.centre, start, open_low=True)
    return Range(end.name, start, end.centre, open_high=True)


def _side(end: End) -> str:
    return "+" if (end.direction > 0) == (end.centre is not None) else "-"


def bound(field: Field, problem: Problem) -> Bound:
    (f,), start = problem.exprs, problem.options.get("start")
    if start is not None and (
        start.symbols() or ex.holds(start, "oo") or not field.is_real(field.evaluate(start))
    ):
        raise ParseError(f"the start must be a real number, and {start} is not")
    end = _end(field, problem, start)
    germ = approach(field, problem, _side(end))(f)
    found = list(islice(field.terms(germ), problem.terms + 1))
    terms = tuple([field.writer.term(*own) for own in found[: problem.terms]])
    scale = field.writer.monomial(found[-1][1]) if found else ex.ONE
    rest = f - ex.add(*terms)
    if start is None:
        start = _usual_start(field, end, rest / scale)
    span = _range(end, start)
    if len(found) <= problem.terms:
        # The sum is exact near the point, and so as far as both are analytic.
        with suppress(UndecidedError):
            require_analytic(field, rest, span)
            return Bound(terms, scale, ex.ZERO, start, _side(end))
    constant, sharp = best_constant(field, rest, scale, span, (f, *terms))
    return Bound(terms, scale, constant, start, _side(end), sharp=sharp)


def _usual_start(field: Field, end: End, ratio: Expr) -> Expr:
    """The usual place, or else a power of 10 well past the last singularity."""
    usual = field.expr(field.evaluate(end.place(ex.number(_USUAL_START))))
    with suppress(UndefinedError, UndecidedError):
        require_analytic(field, ratio, _range(end, usual), kinks=True)
        return usual
    # The centre cancels exactly, however near to it the start lies.
    coordinate = field.evaluate(end.coordinate(start_of(field, ratio, end).value))
    last = field.ball(field.expr(coordinate), 128).real
    digits = only_integer((last.max(1) * 2).log_base(10).upper().ceil())
    assert digits is not None
    return end.place(ex.power(10, int(digits)))


def eventually(field: Field, problem: Problem) -> Threshold:
    (claim,), end = problem.exprs, _end(field, problem)
    links = []
    for link in claim.args if claim.head == "And" else (claim,):
        difference, true = link.args[0] - link.args[1], _SIGNS[link.head]
        try:
            signs = final_signs(field, difference, end)
        except (UndecidedError, NoLimitError) as error:
            raise UndecidedError(f"cannot tell whether {link} holds in the end: {error}") from None
        if signs & true and signs - true:
            raise UndecidedError(f"cannot tell that {link} settles: it may change for ever")
        holds = signs <= true
        links.append((holds, difference, true if holds else {-1, 0, 1} - true))
    verdict = all(holds for holds, _, _ in links)
    starts = [start_of(field, f, end, signs) for holds, f, signs in links if holds == verdict]

    def later(a: Found, b: Found) -> int:
        return field.sign(field.evaluate(a.value - b.value)) * (1 if _side(end) == "-" else -1)

    # A chain holds once all its links do, and fails once one does.
    start, sharp = (max if verdict else min)(starts, key=cmp_to_key(later))
    return Threshold(verdict, start, _side(end), sharp=sharp)
