"""The calculus forms of the input language."""

from __future__ import annotations

from typing import TYPE_CHECKING

from hardyfield.errors import UndefinedError, UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.functions import Function

from ..germs.evaluator import Evaluator
from ..germs.germ import Value
from ..germs.point import Point
from .composition import compose, require_steady
from .equations import whole_number
from .harmonics import antiderivative
from .integral import linear_ode
from .inverse import inverse

if TYPE_CHECKING:
    from hardyfield.syntax.expr import Expr

    from ..constants.scalars import Scalar
    from ..germs.field import Field

# These choose one solution among many, by how it behaves as their own variable tends to its limit.
_DISTINGUISHED = frozenset({"integral", "linear_ode"})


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


def _end(field: Field, value: Value) -> tuple[Scalar | None, int]:
    """The limit, or None if that is infinite, and the sign of the value beside it."""
    require_steady(field, value)
    if not field.is_real(value):
        raise UnsupportedError(f"{field.describe(value)} is not real")
    c, scale = field.limit(value)
    return (None, field.sign(c)) if scale.factors else (c, field.sign(value - c))


def _compose(evaluate: Evaluator, call: Expr) -> Value:
    field, outer, inner = evaluate.field, call.args[0], evaluate(call.args[1])
    if inner in field.inverted:
        f, argument = field.inverted[inner]
        if field.is_zero_everywhere(field.evaluate(outer, evaluate.name) - f):
            return argument
    if not any(node.head in _DISTINGUISHED for node in outer.nodes()):
        return Evaluator(field, evaluate.name, inner)(outer)
    centre, side = _end(field, inner)
    if not side:
        raise UnsupportedError(f"{field.describe(outer)} has no value at a constant")
    large = inner * side if centre is None else field.divide(side, inner - centre)
    variable = Point(field, centre=centre, direction=side).variable()
    return compose(field, Evaluator(field, evaluate.name, variable)(outer), large)


def _inverse(evaluate: Evaluator, call: Expr) -> Value:
    field, f = evaluate.field, call.args[0]
    if len(call.args) == 2:
        return _through(evaluate, *call.args)
    centre, side = _end(field, evaluate.variable)
    variable = Point(field, centre=centre, direction=side or 1).variable()
    germ = Evaluator(field, evaluate.name, variable)(f)
    limit, approach = _end(field, germ)
    if centre is None and limit is None and approach == side:
        return compose(field, inverse(field, germ * side), evaluate.variable * side) * side
    if centre is None or limit is None or not field.is_zero(limit - centre):
        place = "-oo"[side > 0 :] if centre is None else field.describe(centre)
        raise UnsupportedError(
            f"{field.describe(f)} does not tend to {place} there; "
            f"write inverse(f, x0) for an x0 at which it does"
        )
    return _through(evaluate, f, field.constants.expr(centre))


def _through(evaluate: Evaluator, f: Expr, start: Expr) -> Value:
    """The solution y of f(y) = x that tends to `start`."""
    if evaluate.name is None:
        raise UndefinedError("there is no variable")
    x = ex.symbol(evaluate.name)
    y = ex.fresh_symbol("y", {x.name, *f.symbols(), *start.symbols()})
    opaque = any(node.head in {"diff", "compose", "inverse", *_DISTINGUISHED} for node in f.nodes())
    image = ex.call("compose", f, y) if opaque else f.substitute({x.name: y})
    return evaluate(ex.call("implicit", image - x, y, start))


FORMS = [
    Function("diff", _diff, arity=(1, 3), lazy=True),
    Function("integral", _integral, arity=(1, 2), aliases=("integrate",), lazy=True),
    Function("linear_ode", _linear_ode, arity=(2, 2), lazy=True),
    Function("compose", _compose, arity=(2, 2), lazy=True),
    Function("inverse", _inverse, arity=(1, 2), lazy=True),
]
