"""Oscillating expressions that the field's ranges do not settle, as several plainer ones."""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

from hardyfield.errors import NoLimitError, UndecidedError, UndefinedError, UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr

from ..constants.scalars import OSCILLATING, flags_of
from ..germs.evaluator import Evaluator
from .lowering import Lowering, guards
from .tails import slope_in


class Extremes(NamedTuple):
    """Wherever these and the `angles` are defined, an expression lies between these `values`."""

    values: list[Expr]
    angles: list[Expr]


def extremes(evaluate: Evaluator, expr: Expr, for_sign: bool) -> Extremes:
    """As a rule, just the expression itself."""
    lowered = Lowering(evaluate.field, "x")(expr)
    found = Extremes([], [])
    _split(evaluate, lowered, for_sign, found)
    return Extremes([expr], []) if found.values == [lowered] else found


def _split(evaluate: Evaluator, expr: Expr, for_sign: bool, found: Extremes) -> None:
    evaluate.field.tick()
    # 1 + sin(x) + 1/x has a sign, which its first term does not show.
    wave = _linear_wave(expr) if for_sign and _may_vanish(evaluate, expr) else None
    if wave:
        part, low = wave
        found.angles.append(part.args[0] if low else part.args[0].args[0])
        values = [ex.number(low), ex.ONE]
    elif kink := _waving_kink(evaluate, expr):
        part = kink
        (u,) = part.args
        values = [u, -u] if part.head == "Abs" else [ex.MINUS_ONE, ex.ZERO, ex.ONE]
        found.angles.append(u)
        for twin, ratio in _twins(evaluate, expr, part):
            found.angles.append(twin.args[0])
            expr = _replaced(expr, twin, ratio * part)
    else:
        found.values.append(expr)
        return
    for value in values:
        _split(evaluate, _replaced(expr, part, value), for_sign, found)


def _may_vanish(evaluate: Evaluator, expr: Expr) -> bool:
    """Whether the first term oscillates, and is not known to keep away from zero."""
    field = evaluate.field
    with suppress(UndecidedError, NoLimitError):
        first = field.leading(evaluate(expr))
        return bool(first and flags_of(first[0]) & OSCILLATING and not field.known_sign(first[0]))
    return True


def _linear_wave(expr: Expr) -> tuple[Expr, int] | None:
    """A part in which the expression is linear, and which lies between the number given and 1."""
    for node in reversed(list(expr.nodes())):
        folded = node.head == "Abs" or (node.head == "Pow" and node.args[1] in (2, 4, 6, 8))
        wave = node.args[0] if folded else node
        if wave.head in ("sin", "cos") and wave.symbols() and slope_in(expr, node) is not None:
            return node, 0 if folded else -1
    return None


def _waving_kink(evaluate: Evaluator, expr: Expr) -> Expr | None:
    """A kink that recurs for ever, or that the expression never leaves."""
    for subject, part, kind in guards(expr):
        if kind == "kink" and (
            _may_vanish(evaluate, subject) or evaluate.field.is_zero(evaluate(subject))
        ):
            return part
    return None


def _twins(evaluate: Evaluator, expr: Expr, kink: Expr) -> list[tuple[Expr, Expr]]:
    """The other absolute values that are constant multiples of this one, and so turn with it."""
    field, twins = evaluate.field, []
    for subject, part, _ in guards(expr):
        if part.head == kink.head == "Abs" and part != kink:
            with suppress(UndecidedError, UndefinedError, UnsupportedError, NoLimitError):
                # One point suggests the multiple, and the zero test confirms it.
                ratio = (subject / kink.args[0]).substitute({"x": ex.number(3)})
                if field.is_zero(evaluate(subject - ratio * kink.args[0])):
                    twins.append((part, field.expr(evaluate(ex.call("Abs", ratio)))))
    return twins


def _replaced(expr: Expr, part: Expr, value: Expr) -> Expr:
    if expr == part or not expr.args or not expr.symbols():
        return value if expr == part else expr
    return Expr(expr.head, tuple([_replaced(arg, part, value) for arg in expr.args]))
