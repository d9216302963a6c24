"""Ranges, and their pieces: one for each open end, or a single bounded one."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from flint import arb

from hardyfield.errors import UndecidedError, UndefinedError, UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.balls import precision
from hardyfield.syntax.expr import Expr

from ..germs.field import Field
from ..germs.germ import Value
from .expansions import Shallow
from .intervals import Interval, Irregular, hull
from .places import Singularity, locate
from .rays import End, Model, Ray

# For each attempt: the extra terms of an expansion, the order of Taylor's formula, and the cells.
ATTEMPTS = ((2, 12, 80), (6, 24, 400), (12, 40, 2000))


class Range(NamedTuple):
    """The ends are constants, or infinite. An open end may be singular."""

    name: str
    low: Expr
    high: Expr
    open_low: bool = False
    open_high: bool = False


class Piece(NamedTuple):
    """Part of a range, in the coordinate of `end`, up to `high` or all the way."""

    end: End
    low: arb
    high: arb | None

    def locate(self, field: Field, expr: Expr, low: arb, high: arb) -> Singularity | None:
        """The piece may be a little wider than the range, so its outer cells prove nothing."""
        inside = low > self.low and (self.high is None or high < self.high)
        return locate(field, expr, self.end, low, high) if inside else None


def undefined(field: Field, expr: Expr, where: str) -> UndefinedError:
    return UndefinedError(f"{field.describe(expr)} is undefined {where}", expr)


def value_at(field: Field, expr: Expr, name: str, point: Expr) -> Value:
    try:
        return field.evaluate(expr.substitute({name: point}))
    except UndefinedError:
        raise undefined(field, expr, f"at {name} = {point}") from None


def require_near(field: Field, expr: Expr, end: End) -> None:
    try:
        field.evaluate(end.pulled_back(expr), "x")
    except UndefinedError:
        point = end.centre or end.direction * ex.INFINITY
        raise undefined(field, expr, f"as {end.name} tends to {point}") from None


def closed_ends(span: Range) -> list[Expr]:
    ends = (span.low, span.open_low), (span.high, span.open_high)
    return [end for end, is_open in ends if not is_open and not _is_infinite(end)]


def _is_infinite(end: Expr) -> bool:
    return ex.holds(end, "oo")


def around(field: Field, constant: Expr) -> Interval:
    for bits in (512, 4096):
        ball = field.ball(constant, bits).real
        if ball.rel_accuracy_bits() > 256 or (ball.is_finite() and bits > 512):
            with precision(256):
                return hull(ball)
    raise UnsupportedError(f"{ex.brief(constant)} is too large for the end of a range")


def pieces_of(field: Field, span: Range) -> list[Piece]:
    name, low, high = span[:3]
    left = End(name, None, -1) if _is_infinite(low) else End(name, low, 1)
    right = End(name, None, 1) if _is_infinite(high) else End(name, high, -1)
    open_low, open_high = (
        span.open_low or left.centre is None,
        span.open_high or right.centre is None,
    )
    if not open_low and not open_high:
        return [Piece(End(name, None, 1), around(field, low).low, around(field, high).high)]
    cut = high if not open_high else low
    if open_low and open_high:
        if left.centre and right.centre:
            cut = (low + high) / 2
        else:
            cut = low + 1 if left.centre else high - 1 if right.centre else ex.ZERO
    ends = [end for end, is_open in ((left, open_low), (right, open_high)) if is_open]
    return [Piece(end, around(field, end.coordinate(cut)).low, None) for end in ends]


def rays(field: Field, expr: Expr, piece: Piece, scaled: bool) -> Iterator[tuple[Ray, int]]:
    """The function with ever longer expansions, each with its budget of cells."""
    pulled = piece.end.pulled_back(expr)
    if piece.high is not None:
        yield from ((Ray(field, pulled, None, order), cells) for _, order, cells in ATTEMPTS)
        return
    require_near(field, expr, piece.end)
    for extra, order, budget in ATTEMPTS:
        try:
            with precision(128):
                model = Model(field, pulled, extra, scaled)
        except Shallow:
            if extra > ATTEMPTS[0][0]:
                raise UndecidedError("the terms cancel beyond what the tails can bound") from None
        except UndefinedError as error:
            raise UndecidedError(f"cannot enclose {field.describe(expr)}: {error}") from None
        except Irregular:
            raise UndecidedError(f"a constant in {field.describe(expr)} has no ball") from None
        else:
            yield Ray(field, pulled, model, order), budget
