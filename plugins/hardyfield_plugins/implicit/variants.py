"""Equations with the same zeros in a box, whose derivatives intervals may bound better.

A factor such as y^x ranges so widely that nothing is left of a difference of two of them. It can be
divided out, or both sides can be replaced by their logarithms.
"""

from __future__ import annotations

from collections.abc import Iterator

from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr

from .equations import Formula
from .intervals import Interval
from .ranges import Ranges

_MOST_DIVISORS = 4


def variants(formula: Formula, box: Interval) -> Iterator[Formula]:
    summands = [parts(summand, "Mul") for summand in parts(formula.expr, "Add")]
    ranges = Ranges(formula, box, 0)
    factors = [f for own in summands for f in own if f.args and formula.holds_unknown(f)]
    for factor in list(dict.fromkeys(factors))[:_MOST_DIVISORS]:
        if ranges.arithmetic.avoids_zero(ranges(factor)[0]):
            yield formula.like(ex.add(*[_over(own, factor) for own in summands]))
    in_powers = len(summands) == 2 and any(map(_as_power, factors))
    if in_powers and (logs := _logarithms(ranges, summands)) is not None:
        yield formula.like(logs)


def parts(expr: Expr, head: str) -> tuple[Expr, ...]:
    if expr.head != head:
        return (expr,)
    return tuple([part for arg in expr.args for part in parts(arg, head)])


def _as_power(expr: Expr) -> tuple[Expr, Expr] | None:
    """The base and the exponent, unless that is a number."""
    if expr.head == "Pow" and not expr.args[1].is_number:
        return expr.args[0], expr.args[1]
    return (ex.E, expr.args[0]) if expr.head == "exp" else None


def _over(factors: tuple[Expr, ...], divisor: Expr) -> Expr:
    base, exponent = _as_power(divisor) or (divisor, ex.ONE)
    for place, factor in enumerate(factors):
        own, rest = _as_power(factor), factors[:place] + factors[place + 1 :]
        if factor == divisor:
            return ex.mul(*rest)
        if own and own[0] == base:
            return ex.mul(*rest, ex.power(base, own[1] - exponent))
    return ex.mul(*factors, ex.power(base, -exponent))


def _logarithms(ranges: Ranges, summands: list[tuple[Expr, ...]]) -> Expr | None:
    sign, sides = 1, []
    for factors in summands:
        logs = []
        for factor in factors:
            if not ranges.arithmetic.avoids_zero(values := ranges(factor)[0]):
                return None
            own, power = ranges.field.sign(values.low), _as_power(factor)
            sign *= own
            base, exponent = power if power and own > 0 else (factor * own, ex.ONE)
            logs.append(exponent * ex.call("log", base))
        sides.append(ex.add(*logs))
    return sides[0] - sides[1] if sign < 0 else ex.ONE
