"""Short numbers for the places that a search finds, and the singularities that stop it."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from flint import arb, ctx, fmpq, fmpz

from hardyfield.base.rationals import only_integer
from hardyfield.errors import UndecidedError, UndefinedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.balls import precision
from hardyfield.syntax.expr import Expr

from ..germs.field import Field
from .factors import repeated_factors
from .intervals import Interval, Irregular, binary_size, bits_for
from .lowering import NARROWED, Guard, Lowering, guards, varying_parts
from .rays import End, Ray

# Numbers with more zeros than this are written with a power of 10.
_MOST_ZEROS = 15


def roundest(low: arb, high: arb) -> Expr:
    """A decimal with the fewest digits from `low` to `high`, which are exact and differ."""
    if low <= 0 <= high:
        return ex.ZERO
    if high < 0:
        return -roundest(high.neg(exact=True), low.neg(exact=True))
    with precision(bits_for(low, high) + 64):
        exponent = _integer(high.log_base(10).upper().ceil())
        while True:
            unit = arb(10) ** exponent
            digits = _integer((low / unit).upper().ceil())
            if digits * unit <= high:
                break
            exponent -= 1
    if abs(exponent) > _MOST_ZEROS:
        return ex.mul(digits, ex.power(10, exponent))
    return ex.number(digits * fmpq(10) ** exponent)


def _integer(exact: arb) -> int:
    whole = only_integer(exact)
    assert whole is not None
    return int(whole)


def _rational(exact: arb) -> fmpq:
    mantissa, exponent = exact.man_exp()
    return mantissa * fmpq(2) ** int(exponent)


def _simplest(low: fmpq, high: fmpq) -> fmpq:
    """The fraction with the least denominator in a short interval, by continued fractions."""
    whole: fmpz = low.ceil()
    if whole <= high:
        return fmpq(whole)
    return whole - 1 + 1 / _simplest(1 / (high - whole + 1), 1 / (low - whole + 1))


class Singularity(NamedTuple):
    """Where an expression is undefined: in words, and exactly if that is known."""

    where: str
    point: Expr | None = None


def locate(field: Field, expr: Expr, end: End, low: arb, high: arb) -> Singularity | None:
    """A place on a small cell where the expression, in the user's variable, is proved undefined."""
    for point in _plain_points(field, end, low, high):
        try:
            field.evaluate(expr.substitute({end.name: point}))
        except UndefinedError:
            if len(repr(point)) < 16:
                return Singularity(f"at {end.name} = {point}", point)
            return Singularity(near(field, end, low), point)
        except UndecidedError:
            continue
    if not any(node.head in NARROWED for node in expr.nodes()):
        lower = Lowering(field, end.name)
        # u^v is lowered to exp(v·log(u)), yet may be defined where u is 0.
        bases = {
            lower(n.args[0]) for n in varying_parts(expr) if n.head == "Pow" and n.args[1].symbols()
        }
        for guard in guards(lower(expr)):
            lenient = guard.part.head == "log" and guard.subject in bases
            if _fails(field, guard._replace(kind="radicand") if lenient else guard, end, low, high):
                return Singularity(near(field, end, low))
    return None


def _place(field: Field, end: End, t: arb) -> arb:
    if end.centre is None:
        return end.direction * t
    return field.ball(end.centre, ctx.prec).real + end.direction / t


def near(field: Field, end: End, t: arb) -> str:
    with precision(128):
        return f"near {end.name} = {_place(field, end, t).mid().str(10, radius=False)}"


def _plain_points(field: Field, end: End, low: arb, high: arb) -> list[Expr]:
    """The ends of a cell, and the plainest rational and rational multiple of π in it."""
    if max(abs(binary_size(low)), abs(binary_size(high))) > 10_000:
        return []
    ends = [end.place(ex.number(_rational(t))) for t in (low, high)]
    points = [field.expr(field.evaluate(x)) for x in ends]
    with precision(bits_for(low, high)):
        for unit, size in ((ex.ONE, arb(1)), (ex.PI, arb.pi())):
            balls = sorted([_place(field, end, t) / size for t in (low, high)], key=arb.mid)
            a, b = _rational(balls[0].upper()), _rational(balls[1].lower())
            if a < b:
                points.append(unit * _simplest(a, b))
    return sorted(points, key=lambda point: len(repr(point)))


def _factors(expr: Expr) -> Iterator[Expr]:
    """Where one of them is zero, the expression is zero or undefined."""
    if expr.head in ("Mul", "Abs") or (expr.head == "Pow" and expr.args[1].is_number):
        for arg in expr.args:
            yield from _factors(arg)
    elif expr.symbols():
        yield expr
        if expr.head == "Add":
            yield from repeated_factors(expr)


def _fails(field: Field, guard: Guard, end: End, low: arb, high: arb) -> bool:
    """Whether a subject is negative, or changes sign on the cell, where it must not.

    One that changes sign without a zero has an undefined part, so the verdict is the same.
    """

    def signs(expr: Expr) -> set[int]:
        ray = Ray(field, expr)
        return {found.sign for t in (low, high) if (found := ray.at(t))}

    subject = end.pulled_back(guard.subject)
    jumps = any(own.kind == "unknown" or own.part.head == "sign" for own in guards(subject))
    if guard.kind in ("kink", "unknown") or jumps:
        return False
    if guard.kind == "gamma":
        value = Ray(field, subject).formula
        with suppress(Irregular), precision(bits_for(low, high)):
            if value.interval(Interval(low, high)).high < 0.5:
                return {-1, 1} <= signs(ex.call("sin", ex.PI * subject))
        return False
    if guard.kind != "divisor" and -1 in signs(subject):
        return True
    return guard.kind != "radicand" and any(
        {-1, 1} <= signs(end.pulled_back(own)) for own in _factors(guard.subject)
    )
