"""What can be asked of a real expression on a range: that it is analytic, its sign, its size.

Each question is worked in a field of its own, so that the caller's is not disturbed.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from functools import wraps
from typing import Concatenate, NamedTuple, ParamSpec, TypeVar

from flint import arb, fmpq

from hardyfield.errors import UndecidedError, UndefinedError, UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.balls import precision
from hardyfield.syntax.expr import Expr

from ..constants.scalars import Constant
from ..germs.field import Field
from ..germs.germ import Germ, Value
from .expansions import Shallow
from .intervals import ZERO, Interval, hull
from .lowering import Lowering, guards
from .places import Singularity, locate, near, roundest
from .rays import End, Model, Ray, Unbounded
from .searches import Maximum, Reach, maximum, reach

P = ParamSpec("P")
R = TypeVar("R")

# For each attempt: the extra terms of an expansion, the order of Taylor's formula, and the cells.
_ATTEMPTS = ((2, 12, 80), (6, 24, 400), (12, 40, 2000))
_ANY_SIGN = (-1, 0, 1)
_HORIZON = 400
"""A search that finds no crossing ends 2 to this power away."""


class Range(NamedTuple):
    """The ends are constants, or infinite. An open end may be singular."""

    name: str
    low: Expr
    high: Expr
    open_low: bool = False
    open_high: bool = False


class _Piece(NamedTuple):
    """Part of a range, in the coordinate of `end`, up to `high` or all the way."""

    end: End
    low: arb
    high: arb | None

    def locate(self, field: Field, expr: Expr, low: arb, high: arb) -> Singularity | None:
        """The piece may be a little wider than the range, so its outer cells prove nothing."""
        inside = low > self.low and (self.high is None or high < self.high)
        return locate(field, expr, self.end, low, high) if inside else None


def _undefined(field: Field, expr: Expr, where: str) -> UndefinedError:
    return UndefinedError(f"{field.describe(expr)} is undefined {where}", expr)


def _require_at(field: Field, expr: Expr, name: str, point: Expr) -> Value:
    try:
        return field.evaluate(expr.substitute({name: point}))
    except UndefinedError:
        raise _undefined(field, expr, f"at {name} = {point}") from None


def _require_near(field: Field, expr: Expr, end: End) -> None:
    try:
        field.evaluate(end.pulled_back(expr), "x")
    except UndefinedError:
        point = end.centre or end.direction * ex.INFINITY
        raise _undefined(field, expr, f"as {end.name} tends to {point}") from None


def _closed_ends(span: Range) -> list[Expr]:
    ends = (span.low, span.open_low), (span.high, span.open_high)
    return [end for end, is_open in ends if not is_open and not _is_infinite(end)]


def _is_infinite(end: Expr) -> bool:
    return ex.holds(end, "oo")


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


def _around(field: Field, constant: Expr) -> Interval:
    for bits in (512, 4096):
        ball = field.ball(constant, bits).real
        if ball.rel_accuracy_bits() > 256 or (ball.is_finite() and bits > 512):
            with precision(256):
                return hull(ball)
    raise UnsupportedError(f"{ex.brief(constant)} is too large for the end of a range")


def _pieces(field: Field, span: Range) -> list[_Piece]:
    name, low, high = span[:3]
    left = End(name, None, -1) if _is_infinite(low) else End(name, low, 1)
    right = End(name, None, 1) if _is_infinite(high) else End(name, high, -1)
    open_low, open_high = (
        span.open_low or left.centre is None,
        span.open_high or right.centre is None,
    )
    if not open_low and not open_high:
        return [_Piece(End(name, None, 1), _around(field, low).low, _around(field, high).high)]
    cut = high if not open_high else low
    if open_low and open_high:
        if left.centre and right.centre:
            cut = (low + high) / 2
        else:
            cut = low + 1 if left.centre else high - 1 if right.centre else ex.ZERO
    ends = [end for end, is_open in ((left, open_low), (right, open_high)) if is_open]
    return [_Piece(end, _around(field, end.coordinate(cut)).low, None) for end in ends]


def _rays(field: Field, expr: Expr, piece: _Piece, scaled: bool) -> Iterator[tuple[Ray, int]]:
    """The function with ever longer expansions, each with its budget of cells."""
    pulled = piece.end.pulled_back(expr)
    if piece.high is not None:
        yield from ((Ray(field, pulled, None, order), cells) for _, order, cells in _ATTEMPTS)
        return
    _require_near(field, expr, piece.end)
    for extra, order, budget in _ATTEMPTS:
        try:
            with precision(128):
                model = Model(field, pulled, extra, scaled)
        except Shallow:
            if extra == _ATTEMPTS[-1][0]:
                raise UndecidedError("the terms cancel beyond what the tails can bound") from None
        except UndefinedError as error:
            raise UndecidedError(f"cannot enclose {field.describe(expr)}: {error}") from None
        else:
            yield Ray(field, pulled, model, order), budget


def _reach(field: Field, expr: Expr, piece: _Piece, signs: Collection[int], fine: int = 9) -> Reach:
    found = Reach(None, "tired")
    for ray, budget in _rays(field, expr, piece, scaled=True):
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
        pieces = _pieces(field, span)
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
    pieces = _pieces(field, span)
    for point in _closed_ends(span):
        _require_at(field, expr, span.name, point)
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
    field: Field, expr: Expr, part: Expr, choices: list[Expr], piece: _Piece
) -> None:
    """Raises unless one of the choices is positive throughout."""
    for choice in choices:
        found = _reach(field, choice, piece, (1,), 0)
        if found.reason == "done":
            return
        if found.cell:
            found = _reach(field, choice, piece, (1,), 40)
        if found.cell and (place := piece.locate(field, expr, *found.cell)):
            raise _undefined(field, expr, place.where)
    if piece.high is None:
        _require_near(field, expr, piece.end)
    raise UndecidedError(f"cannot show that {field.describe(part)} is analytic on all the range")


def bound_on(field: Field, expr: Expr, scale: Expr, span: Range, crude: bool = False) -> fmpq:
    """A short C with |expr| ≤ C·|scale| on all the range.

    As a rule it is within 20% of the least; if `crude`, within a factor of 1000.
    """
    constant = field.evaluate(bound_constant(field, expr, scale, span, crude=crude))
    assert not isinstance(constant, Constant | Germ)
    return fmpq(constant)


@_in_own_field
def bound_constant(
    field: Field,
    expr: Expr,
    scale: Expr,
    span: Range,
    parts: Collection[Expr] = (),
    crude: bool = False,
) -> Expr:
    """The same as an expression, which may be huge. An error names one of `parts` if it can."""
    _require_values(span.name, expr, scale, span.low, span.high)
    lower, upper = _Ratio(field, expr, scale, (*parts, expr, scale), 900 if crude else 1.08).on(
        span
    )
    if upper.is_zero():
        return ex.ZERO
    return roundest(upper, max((lower * 1.2).mid(), (upper * 1.02).mid()))


class _ScaleVanishes(Exception):
    def __init__(self, point: Expr) -> None:
        self.point = point


class _Ratio(NamedTuple):
    """|expr/scale|, whose maximum is sought to within the factor `slack`. 0/0 counts as 0."""

    field: Field
    expr: Expr
    scale: Expr
    parts: tuple[Expr, ...]
    slack: float

    def on(self, span: Range) -> Maximum:
        found = []
        for point in _closed_ends(span):
            if not self._is_enclosed(span.name, point):
                found.append(self._at(span.name, point))
                low = point is span.low
                span = span._replace(open_low=True) if low else span._replace(open_high=True)
        try:
            found += [self._on_piece(piece) for piece in _pieces(self.field, span)]
        except _ScaleVanishes as zero:
            found.append(self.on(span._replace(high=zero.point, open_high=False)))
            found.append(self.on(span._replace(low=zero.point, open_low=False)))
        return Maximum(max(own.lower for own in found), max(own.upper for own in found))

    def _is_enclosed(self, name: str, point: Expr) -> bool:
        """Whether there is an enclosure on a neighbourhood of the point."""
        tiny, ratio = arb((1, -100)), End(name, None, 1).pulled_back(self.expr / self.scale)
        with precision(256):
            centre = _around(self.field, point).ball
            cell = hull(centre + arb(0, ((abs(centre) + tiny) * tiny).upper()))
        try:
            return any(Ray(self.field, ratio).enclosures(*cell))
        except UndefinedError:
            return False

    def _at(self, name: str, point: Expr) -> Maximum:
        field = self.field
        *_, top, bottom = (_require_at(field, part, name, point) for part in self.parts)
        if field.is_zero(top):
            return Maximum(ZERO, ZERO)
        if field.is_zero(bottom):
            raise self._no_constant(f"at {name} = {point}")
        return Maximum(*_around(field, field.expr(field.divide(top, bottom))).absolute())

    def _no_constant(self, where: str) -> UndefinedError:
        scale = self.field.describe(self.scale)
        return UndefinedError(f"no multiple of {scale} bounds the error {where}: start further on")

    def _on_piece(self, piece: _Piece) -> Maximum:
        field, ratio, where = self.field, self.expr / self.scale, "on all the range"

        def suspect(low: arb, high: arb) -> None:
            nonlocal where
            where = near(field, piece.end, low)
            for part in self.parts:
                if place := piece.locate(field, part, low, high):
                    raise _undefined(field, part, place.where)
            if (place := piece.locate(field, ratio, low, high)) and place.point is not None:
                raise _ScaleVanishes(place.point)

        found = Maximum(ZERO, arb.pos_inf())
        try:
            for ray, budget in _rays(field, ratio, piece, scaled=False):
                own = maximum(ray, piece.low, piece.high, budget, self.slack, suspect, found.lower)
                found = Maximum(max(found.lower, own.lower), min(found.upper, own.upper))
                if found.upper <= found.lower * self.slack:
                    break
        except Unbounded:
            point = piece.end.centre or piece.end.direction * ex.INFINITY
            raise self._no_constant(f"as {piece.end.name} tends to {point}") from None
        if not found.upper.is_finite():
            raise UndecidedError(f"found no bound for {field.describe(ratio)} {where}")
        return found


@_in_own_field
def start_of(field: Field, expr: Expr, end: End, signs: Collection[int] = _ANY_SIGN) -> Expr:
    """A short x, from which to the end the expression is defined and has one of these signs.

    It is within 1% of the last place where that fails, unless the search tires before.
    """
    _require_values(end.name, expr)
    finite = end.centre is not None
    plain = arb(1 if finite else 0)
    found = _reach(field, expr, _Piece(end, plain, None), signs)
    if found.reason == "done":
        horizon = arb((1, -_HORIZON)) if finite else arb((-1, _HORIZON))
        ray = Ray(field, end.pulled_back(expr))
        found = reach(ray, horizon, plain, signs, _ATTEMPTS[1][2])
        if found.start is None or found.reason == "done":
            return field.expr(field.evaluate(end.place(ex.number(int(finite)))))
    if found.start is None:
        raise UndecidedError(f"found no place from which {field.describe(expr)} keeps its sign")
    if not finite and found.start > 0 and found.cell and found.cell[0].is_zero():
        # No place is within 1% of a crossing at 0.
        return ex.number(fmpq(end.direction, 1000))
    with precision(128):
        start = found.start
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
    place = field.evaluate(start_of(field, expr, End(name, None, 1), (sign,)))
    assert not isinstance(place, Constant | Germ)
    return sign, fmpq(place)
