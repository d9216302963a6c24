"""The calculus forms of the input language."""

from __future__ import annotations

from typing import TYPE_CHECKING

from hardyfield.errors import UndefinedError, UnsupportedError
from hardyfield.syntax.functions import Function

from ..germs.evaluator import Evaluator
from ..germs.germ import Value
from .composition import compose, require_infinite
from .equations import whole_number
from .harmonics import antiderivative
from .integral import linear_ode
from .inverse import inverse

if TYPE_CHECKING:
    from hardyfield.syntax.expr import Expr

# These choose one solution among many, by how it behaves as their own variable tends to +∞.
_DISTINGUISHED = frozenset({"integral", "linear_ode", "inverse"})


def _speed(evaluate: Evaluator, *named: Expr) -> Value:
    """The derivative of the user's variable by the field's."""
    if any(by.head != "Symbol" or by.name != evaluate.name for by in named):
        raise UnsupportedError(f"calculus is in the variable {evaluate.name} only, not {named[0]}")
    speed = evaluate.field.derivative(evaluate.variable)
    if not speed:
        raise UndefinedError("there is no variable")
    return speed


def _diff(evaluate: Evaluator, call: Expr) -> Value:
    field, value = evaluate.field, evaluate(call.args[0])
    slowness = field.power(_speed(evaluate, *call.args[1:2]), -1)
    for _ in range(_order(evaluate, *call.args[2:])):
        if not value:
            break
        field.tick()
        value = field.derivative(value) * slowness
    return value


def _order(evaluate: Evaluator, *given: Expr) -> int:
    order = whole_number(evaluate(given[0])) if given else 1
    if order is None:
        raise UnsupportedError(f"the order of a derivative must be 0, 1, 2, ..., not {given[0]}")
    return order


def _integral(evaluate: Evaluator, call: Expr) -> Value:
    return antiderivative(evaluate.field, evaluate(call.args[0]) * _speed(evaluate, *call.args[1:]))


def _linear_ode(evaluate: Evaluator, call: Expr) -> Value:
    a, b = (evaluate(arg) * _speed(evaluate) for arg in call.args)
    return linear_ode(evaluate.field, a, b)


def _compose(evaluate: Evaluator, call: Expr) -> Value:
    field, outer = evaluate.field, call.args[0]
    inner = require_infinite(field, evaluate(call.args[1]), "the inner function")
    if inner in field.inverted:
        f, argument = field.inverted[inner]
        if field.is_zero_everywhere(field.evaluate(outer, evaluate.name) - f):
            return argument
    if any(node.head in _DISTINGUISHED for node in outer.nodes()):
        return compose(field, field.evaluate(outer, evaluate.name), inner)
    return Evaluator(field, evaluate.name, inner)(outer)


def _inverse(evaluate: Evaluator, call: Expr) -> Value:
    field = evaluate.field
    argument = require_infinite(field, evaluate.variable, "inverses exist near +oo only, and")
    return compose(field, inverse(field, field.evaluate(call.args[0], evaluate.name)), argument)


FORMS = [
    Function("diff", _diff, arity=(1, 3), lazy=True),
    Function("integral", _integral, arity=(1, 2), aliases=("integrate",), lazy=True),
    Function("linear_ode", _linear_ode, arity=(2, 2), lazy=True),
    Function("compose", _compose, arity=(2, 2), lazy=True),
    Function("inverse", _inverse, lazy=True),
]
