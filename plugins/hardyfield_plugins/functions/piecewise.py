"""`Piecewise`: the first piece whose condition holds near the point. No other is evaluated."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from flint import acb

from hardyfield.errors import UndefinedError
from hardyfield.plugin import Expr, Function, Value, unbounded
from hardyfield.syntax.conditions import ANY_SIGN, SIGNS, Signs
from hardyfield.syntax.heads import CLAIMS, STRUCTURES

if TYPE_CHECKING:
    from hardyfield_germs.germs.evaluator import Evaluator


def _holds(claim: Expr, signs: Callable[[Expr], Signs]) -> bool | None:
    """`signs` gives those that the left side of a comparison, less the right, may have."""
    if claim.head in SIGNS:
        possible, wanted = signs(claim), SIGNS[claim.head]
        return None if possible & wanted and possible - wanted else possible <= wanted
    if claim.head == "Not":
        inner = _holds(claim.args[0], signs)
        return None if inner is None else not inner
    # True and False are an And and an Or of nothing.
    decisive, known = claim.head in ("Or", "False"), True
    for part in claim.args:
        if (own := _holds(part, signs)) is decisive:
            return decisive
        known &= own is not None
    return not decisive if known else None


def _germ(evaluate: Evaluator, call: Expr) -> Value:
    field = evaluate.field

    def signs(comparison: Expr) -> Signs:
        left, right = map(evaluate, comparison.args)
        if comparison.head in ("==", "!="):
            return SIGNS["==" if field.is_zero(left - right) else "!="]
        if not (field.is_real(left) and field.is_real(right)):
            raise UndefinedError("complex numbers have no order")
        return frozenset({field.sign(left - right)})

    for piece in call.args:
        value, when = piece.args
        if _holds(when, signs):
            return evaluate(value)
    raise UndefinedError("no condition holds near the point")


def _ball(call: Expr, enclose: Callable[[Expr], acb]) -> acb:
    def signs(comparison: Expr) -> Signs:
        left, right = map(enclose, comparison.args)
        gap = (left - right).real
        if not (left.imag.is_zero() and right.imag.is_zero()):
            return ANY_SIGN
        return ANY_SIGN - {s for s, no in ((-1, gap >= 0), (0, gap != 0), (1, gap <= 0)) if no}

    for piece in call.args:
        value, when = piece.args
        if (holds := _holds(when, signs)) is not False:
            return enclose(value) if holds else unbounded()
    return unbounded()


def _complaint(pieces: Sequence[Expr]) -> str | None:
    for piece in pieces:
        heads = [part.head for part in piece.args] if piece.head == "Tuple" else []
        if len(heads) != 2 or heads[0] in STRUCTURES or heads[1] not in CLAIMS:
            return "Piecewise takes pairs, as in Piecewise((x, x < 1), (1, True))"
    return None


PIECEWISE = Function(
    "Piecewise",
    _germ,
    _ball,
    (1, None),
    lazy=True,
    check=_complaint,
    structured=True,
    reserved=False,
)
