"""Guesses for a term whose coefficient solves a transcendental equation, such as tanh(w) = 1/2.

The equation is taken as A·f(u) + B = 0 for one function f in it, with u linear in the step. If A
and B stand still, the inverse of f solves that. If f is exp and B is linear too, Lambert's W does.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from hardyfield.errors import TooLargeError, UndecidedError, UndefinedError, UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr
from hardyfield_germs.germs.dominance import Leading
from hardyfield_germs.germs.germ import Value

from .equations import Formula

FAILURES = (TooLargeError, UndecidedError, UndefinedError, UnsupportedError)

_INVERSES = {"exp": "log"} | {f: f"a{f}" for f in ("sin", "cos", "tan", "sinh", "cosh", "tanh")}
_INVERSES |= {inverse: f for f, inverse in _INVERSES.items()}


def by_isolation(formula: Formula, near: Value) -> Iterator[Leading]:
    for node in dict.fromkeys(formula.expr.nodes()):
        call = ex.call("exp", node.args[1]) if node.head == "Pow" and node.args[0] == ex.E else node
        if call.head in _INVERSES and len(call.args) == 1 and formula.holds_unknown(call):
            with suppress(*FAILURES):
                yield from filter(
                    None, map(formula.field.leading, _steps(formula, node, call, near))
                )


def _steps(formula: Formula, node: Expr, call: Expr, near: Value) -> Iterator[Value]:
    field = formula.field
    (b, slope), (both, _) = (
        formula.like(_replaced(formula.expr, node, value)).jet(near, 1)
        for value in (ex.ZERO, ex.ONE)
    )
    a, (u, speed) = both - b, formula.like(call.args[0]).jet(near, 1)
    with suppress(*FAILURES):
        goal = field.apply(_INVERSES[call.head], field.divide(-b, a))
        yield from (field.divide(own - u, speed) for own in (goal, -goal))
    if call.head == "exp":
        root = field.divide(-b, slope)
        z = field.divide(a * speed, slope) * field.exp(u + speed * root)
        for branch in (0, -1):
            yield root - field.divide(field.apply("LambertW", z, branch), speed)


def _replaced(expr: Expr, node: Expr, value: Expr) -> Expr:
    if expr == node or not expr.args:
        return value if expr == node else expr
    return Expr(expr.head, tuple([_replaced(arg, node, value) for arg in expr.args]))
