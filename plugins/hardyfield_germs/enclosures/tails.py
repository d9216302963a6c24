"""Local functions that are singular at 0, as elementary germs with a bound on the difference."""

from __future__ import annotations

from typing import NamedTuple

from hardyfield.errors import UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr

from ..germs.analytic import AnalyticAtom
from ..germs.atoms import Atom
from ..germs.evaluator import Evaluator
from ..germs.germ import Value, level_of


class AsymptoticForm(NamedTuple):
    """The atom is within |bound| of `head`, as far as `argument` keeps its sign."""

    head: Value
    bound: Value
    argument: Value


def asymptotic_form(atom: Atom, order: int) -> AsymptoticForm:
    """It is written as a + b·F(z) for a pack's function F, whose `tail` does the rest."""
    field = atom.field.plain
    x: Value
    if isinstance(atom, AnalyticAtom):
        written, x = atom.function.expression(ex.symbol("x"), atom.order), atom.small
    else:
        written, x = atom.field.expr(atom.power()), field.x
    refusal = UnsupportedError(f"there is no bound for the tail of {field.describe(atom.power())}")
    tails = {
        node: function.tail
        for node in written.nodes()
        if (function := field.functions.get(node.head)) and function.tail and node.symbols()
    }
    if len(tails) != 1:
        raise refusal
    ((call, tail),) = tails.items()
    evaluate = Evaluator(field, "x", x)
    z = evaluate(call.args[-1])
    c, scale = field.limit(z)
    limit = ex.mul(field.sign(c), ex.INFINITY) if scale.factors else field.expr(c)
    found = tail(call, limit, order) if scale.factors or not c else None
    slope = slope_in(written, call)
    if found is None or slope is None:
        raise refusal
    head = Evaluator(field, "x", x, {call: evaluate(found[0])})(written)
    if (level := level_of(head)) and level.rank > atom.level.rank:
        raise refusal
    return AsymptoticForm(head, evaluate(slope * found[1]), z)


def slope_in(expr: Expr, part: Expr) -> Expr | None:
    """b, if the expression is a + b·part by its form."""
    if expr == part:
        return ex.ONE
    inside = [arg for arg in expr.args if part in arg.nodes()]
    if len(inside) != 1 or expr.head not in ("Add", "Mul"):
        return None
    slope = slope_in(inside[0], part)
    if slope is None or expr.head == "Add":
        return slope
    return ex.mul(slope, *[arg for arg in expr.args if arg is not inside[0]])
