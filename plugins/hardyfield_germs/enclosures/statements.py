"""What can be asked of a real expression on a range: that it is analytic, its sign, its size.

Each question is worked in a field of its own, so that the caller's is not disturbed.
"""

from __future__ import annotations

from collections.abc import Callable, Collection
from contextlib import suppress
from functools import wraps
from typing import Concatenate, NamedTuple, ParamSpec, TypeVar

from flint import arb, fmpq

from hardyfield.errors import UndecidedError, UndefinedError, UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.balls import precision
from hardyfield.syntax.expr import Expr

from ..constants.scalars import Constant
from ..germs.evaluator import Evaluator
from ..germs.field import Field
from ..germs.germ import Germ
from .lowering import Lowering, guards
from .pieces import (
    ATTEMPTS,
    Piece,
    Range,
    closed_ends,
    pieces_of,
    rays,
    require_near,
    undefined,
    value_at,
)
from .places import locate, roundest
from .ratios import Ratio
from .rays import End, Ray
from .searches import Reach, reach
from .waves import extremes

__all__ = [
    "Range",
    "best_constant",
    "bound_constant",
    "bound_on",
    "final_signs",
    "require_analytic",
    "sign_on",
    "start_of",
    "threshold",
]

P = ParamSpec("P")
R = TypeVar("R")

_ANY_SIGN = (-1, 0, 1)
_HORIZON = 400
"""A search that finds no crossing ends 2 to this power away."""


class Found(NamedTuple):
    """A proved constant or place. It is `sharp` if it is also shown to be near the best."""

    value: Expr
    sharp: bool


def _in_own_field(
    question: Callable[Concatenate[Field, P], R],
) -> Callable[Concatenate[Field, P], R]:
    @wraps(question)
    def asked(field: Field, /, *args: P.args, **named: P.kwargs) -> R:
        own = Field(field.setup, True, field.deadline)
        try:
            return question(own, *args, **named)
        finally:
            field.decider.heuristic |= own.decider.heuristic

    return asked


def _require_values(name: str, *exprs: Expr) -> None:
    if others := set().union(*[expr.symbols() for expr in exprs]) - {name}:
        raise UnsupportedError(f"a bound needs a value for {', '.join(sorted(others))}")


def _reach(field: Field, expr: Expr, piece: Piece, signs: Collection[int], fine: int = 9) -> Reach:
    found = Reach(None, "tired")
    for ray, budget in rays(field, expr, piece, scaled=True):
        own = reach(ray, piece.low, piece.high, signs, 2 * budget, fine)
        if own.reason != "tired":
            return own
        if found.start is None or (own.start is not None and own.start < found.start):
            found = own
    return found


@_in_own_field
def sign_on(field: Field, expr: Expr, span: Range) -> int | None:
    """The strict sign that the expression has on all the range; None if none is proved."""
    _require_values(span.name, expr, span.low, span.high)
    try:
        pieces = pieces_of(field, span)
        for sign in (1, -1):
            if all(_reach(field, expr, p, (sign,), 0).reason == "done" for p in pieces):
                return sign
    except (UndecidedError, UndefinedError, UnsupportedError):
        pass
    return None


@_in_own_field
def require_analytic(field: Field, expr: Expr, span: Range, kinks: bool = False) -> None:
    """Raises unless the expression is real and analytic on the range, but perhaps for `kinks`."""
    _require_values(span.name, expr, span.low, span.high)
    pieces = pieces_of(field, span)
    for point in closed_ends(span):
        value_at(field, expr, span.name, point)
    for subject, part, kind in guards(Lowering(field, span.name)(expr)):
        if kind == "unknown":
            raise UnsupportedError(f"it is not known where {part.head} is analytic")
        if kind == "kink" and kinks:
            continue
        choices = [subject]
        if kind in ("divisor", "kink"):
            choices.append(-subject)
        elif kind == "gamma":
            choices += [ex.call("sin", ex.PI * subject) * sign for sign in (1, -1)]
        for piece in pieces:
            _require_positive(field, expr, part, choices, piece)


def _require_positive(
    field: Field, expr: Expr, part: Expr, choices: list[Expr], piece: Piece
) -> None:
    """Raises unless one of the choices is positive throughout."""
    for choice in choices:
        found = _reach(field, choice, piece, (1,), 0)
        if found.reason == "done":
            return
        if found.cell:
            found = _reach(field, choice, piece, (1,), 40)
        if found.cell and (place := piece.locate(field, expr, *found.cell)):
            raise undefined(field, expr, place.where)
    if piece.high is None:
        require_near(field, expr, piece.end)
    raise UndecidedError(f"cannot show that {field.describe(part)} is analytic on all the range")


def bound_on(field: Field, expr: Expr, scale: Expr, span: Range, crude: bool = False) -> fmpq:
    """A short C with |expr| ≤ C·|scale| on all the range.

    As a rule it is within 20% of the least; if `crude`, within a factor of 1000.
    """
    constant = field.evaluate(bound_constant(field, expr, scale, span, crude=crude))
    assert not isinstance(constant, Constant | Germ)
    return fmpq(constant)


def bound_constant(field: Field, expr: Expr, scale: Expr, span: Range, crude: bool = False) -> Expr:
    """The same as an expression, which may be huge."""
    return best_constant(field, expr, scale, span, crude=crude).value


@_in_own_field
def best_constant(
    field: Field,
    expr: Expr,
    scale: Expr,
    span: Range,
    parts: Collection[Expr] = (),
    crude: bool = False,
) -> Found:
    """The same, which is sharp within 25%. An error names one of `parts` if it can."""
    _require_values(span.name, expr, scale, span.low, span.high)
    ratio = Ratio(field, expr, scale, (*parts, expr, scale), 900 if crude else 1.08)
    lower, upper = ratio.on(span)
    if upper.is_zero():
        return Found(ex.ZERO, True)
    most = max((lower * 1.2).mid(), (upper * 1.02).mid())
    constant = roundest(upper, most)
    return Found(constant, field.ball(constant, 128).real <= lower * 1.25)


@_in_own_field
def final_signs(field: Field, expr: Expr, end: End) -> set[int]:
    """The signs that the expression may take near enough to the end."""
    require_near(field, expr, end)
    evaluate = Evaluator(field, "x", field.x)
    try:
        forms = extremes(evaluate, end.pulled_back(expr), for_sign=True).values
        signs = [field.sign(evaluate(form)) for form in forms]
    except UndefinedError:
        # The expression itself is defined: this is sqrt(-u) for sqrt(|u|), or the like.
        raise UndecidedError(f"cannot enclose {field.describe(expr)}") from None
    return set(range(min(signs), max(signs) + 1))


@_in_own_field
def start_of(field: Field, expr: Expr, end: End, signs: Collection[int] = _ANY_SIGN) -> Found:
    """A short x, from which to the end the expression is defined and has one of these signs.

    It is sharp within 1% of the last place where that fails.
    """
    _require_values(end.name, expr)
    finite = end.centre is not None
    plain = arb(1 if finite else 0)
    found = _reach(field, expr, Piece(end, plain, None), signs)
    if found.reason == "done":
        horizon = arb((1, -_HORIZON)) if finite else arb((-1, _HORIZON))
        ray = Ray(field, end.pulled_back(expr))
        found = reach(ray, horizon, plain, signs, ATTEMPTS[1][2])
        if found.start is None or found.reason == "done":
            return Found(field.expr(field.evaluate(end.place(ex.number(int(finite))))), True)
    if found.start is None:
        raise UndecidedError(f"found no place from which {field.describe(expr)} keeps its sign")
    if not finite and found.start > 0 and found.cell and found.cell[0].is_zero():
        # No place is within 1% of a crossing at 0.
        return Found(ex.number(fmpq(end.direction, 1000)), True)
    return Found(_short_place(field, end, found.start), _fails_in(field, expr, end, signs, found))


def _fails_in(field: Field, expr: Expr, end: End, signs: Collection[int], found: Reach) -> bool:
    """Whether the sign is shown to fail where the search ended."""
    if found.reason == "stuck" and found.cell:
        with suppress(UndecidedError, UnsupportedError):
            return bool(locate(field, expr if 0 in signs else 1 / expr, end, *found.cell))
    return found.reason == "crossed"


def _short_place(field: Field, end: End, start: arb) -> Expr:
    with precision(128):
        spare = (start + abs(start) / 256).mid() if not start.is_zero() else start
        if end.centre is None:
            return end.direction * roundest(start, spare)
        distance = roundest((1 / spare).upper(), (1 / start).lower())
    place = end.centre + end.direction * distance
    return field.expr(field.evaluate(place)) if distance.is_number else place


@_in_own_field
def threshold(field: Field, expr: Expr, name: str) -> tuple[int, fmpq]:
    """A strict sign, and a place from which to infinity the expression has it."""
    _require_values(name, expr)
    sign = field.sign(field.evaluate(expr, name))
    if not sign:
        raise UndecidedError(f"{field.describe(expr)} is zero, and has no strict sign")
    place = field.evaluate(start_of(field, expr, End(name, None, 1), (sign,)).value)
    assert not isinstance(place, Constant | Germ)
    return sign, fmpq(place)
