"""A periodic integrand over ever more periods: its mean times the length, plus a bounded rest."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from math import lcm
from typing import NoReturn

from hardyfield.base.rationals import parts
from hardyfield.errors import UndecidedError, UndefinedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr
from hardyfield_germs.constants.scalars import Constant
from hardyfield_germs.germs.germ import Germ, Value

from .expansions import Part, Summand, growth
from .formulas import derivative, replaced
from .paths import Path
from .products import write
from .steady import Outcome


def _is_linear(path: Path, angle: Expr) -> bool:
    scope = path.scope
    heads = {node.head for node in angle.nodes() if scope.varies(node)}
    return heads <= {"Add", "Mul", "Symbol"} and not scope.varies(derivative(angle, scope.name))


def _period(path: Path, waves: list[Expr]) -> Value | None:
    """If their frequencies have rational ratios."""
    scope, field = path.scope, path.field
    slopes = [derivative(own.args[0], scope.name) for own in waves]
    first, *others = rates = [scope.value(slope) for slope in slopes]
    if not all(map(field.is_real, rates)) or field.is_zero(first):
        return None
    turns = 1
    for ratio in [field.divide(rate, first) for rate in others]:
        if isinstance(ratio, Constant | Germ):
            return None
        turns = lcm(turns, parts(ratio)[1])
    return field.divide(field.constants.pi * 2 * turns, field.absolute(first))


def by_mean(path: Path, f: Expr, integrate: Callable[[Path, Expr], Value]) -> Outcome | None:
    scope, field = path.scope, path.field
    low, high = path.low.point, path.high.point
    waves = [node for node in f.nodes() if node.head in ("sin", "cos") and scope.varies(node)]
    waves = [own for own in waves if _is_linear(path, own.args[0])]
    if not waves or scope.varies(replaced(f, dict.fromkeys(waves, ex.ONE))):
        return None
    if low is None or high is None or (period := _period(path, waves)) is None:
        return None
    turns = field.divide(high - low, period)
    if not field.limit(turns)[1].factors:
        return None
    # In the angle, the integrand must be free of germs, or the rest need not stay bounded.
    stretch = {scope.name: scope.write(period) * scope.t}
    images = {
        own: ex.call(own.head, write(scope, *path.terms(own.args[0].substitute(stretch))))
        for own in waves
    }
    if scope.moves(steady := replaced(f, images)):
        return None
    try:
        one = integrate(Path(scope, 0, 1), steady)
    except UndefinedError:
        raise UndefinedError("the integral diverges, or is not real, in every period") from None
    level, pace = growth(field, turns)

    def rest() -> NoReturn:
        raise UndecidedError("only the mean of a periodic integrand is known")

    def summands() -> Iterator[Summand]:
        yield -pace, lambda: turns * one
        yield 0, rest

    return Outcome(0, ((level, Part(period, summands)),))
