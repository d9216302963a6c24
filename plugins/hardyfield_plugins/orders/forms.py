"""Error terms under the forms: sums and integrals over a range, `compose` and `Piecewise`.

Over a range, the form is taken with every unknown function as 0, and the rest is bounded. For a
monomial m, the sum of an O(m) up to x, or from x on, is O(m + ∫m), since m is monotone. Far from
the point an unknown function is only taken to be integrable, which adds O(1).
"""

from __future__ import annotations

from hardyfield.errors import UndecidedError, UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr
from hardyfield_germs.solving.points import is_infinite

from ..operations.error_terms import Estimate, estimate
from . import HEADS, holds_error_term
from .unknowns import Unknowns


def over_a_range(unknowns: Unknowns, call: Expr) -> Estimate:
    field, x, (f, t, a, b) = unknowns.field, unknowns.x, call.args
    other = a if b == x else b
    if (
        x not in (a, b)
        or x.name in other.symbols() | (f.symbols() - {t.name})
        or holds_error_term(other)
        or (is_infinite(other) and other != unknowns.at)
        or (
            call.head == "Sum" and (unknowns.at != ex.INFINITY or (a == x and other != unknowns.at))
        )
    ):
        raise UnsupportedError(
            f"an error term under {call.head} needs {x} as one end of the range, and nowhere else"
        )
    near, plain = f.substitute({t.name: x}), _without_errors(f)
    u = unknowns.of(near)
    gap = unknowns.size(u.value - unknowns.evaluate(_without_errors(near)))
    error = u._replace(value=0, bound=unknowns.larger(u.bound, gap))
    speed = estimate(field.derivative(unknowns.evaluate.variable))
    if call.head == "Integral":
        bound = unknowns.integral(unknowns.multiply(error, speed)).bound
    else:
        bound = unknowns.larger(unknowns.area(error.bound), error.bound)
    if other != unknowns.at:
        bound = unknowns.larger(bound, unknowns.bounded)
    elif not unknowns.is_little(bound, field.one):
        raise UndecidedError(f"the error term hides whether {field.describe(call)} converges")
    known = unknowns.evaluate(ex.call(call.head, plain, t, a, b))
    # Far from the point, the form of f does not show that it stays real.
    real = u.real and (other == unknowns.at or field.real)
    return estimate(known, bound, Estimate(0, bound, real, steady=False))


def _without_errors(expr: Expr) -> Expr:
    if expr.head in HEADS:
        return ex.ZERO
    return Expr(expr.head, tuple(map(_without_errors, expr.args))) if expr.args else expr


def composed(unknowns: Unknowns, call: Expr) -> Estimate:
    """f(g). An error term in f holds near the point, so g must tend there, on the same side."""
    x, (f, g, *more) = unknowns.x, call.args
    functions = [unknowns.field.functions.get(n.head) for n in f.nodes() if n.head not in HEADS]
    if more or any(own and own.lazy for own in functions):
        raise UnsupportedError("no rule carries an error term through this compose")
    if holds_error_term(f):
        unknowns.require_real_variable()
        far = [e if is_infinite(unknowns.at) else 1 / (e - unknowns.at) for e in (x, g)]
        own, image = map(unknowns.logarithm, far)
        if not (own and image and own.sign == image.sign and unknowns.tends_up(image.size)):
            raise UndecidedError(f"an error term for {x} → {unknowns.at} says nothing at {g}")
    return unknowns.of(f.substitute({x.name: g}))


def piece(unknowns: Unknowns, call: Expr) -> Estimate:
    """The piece whose condition holds near the point."""
    numbered = [ex.call("Tuple", k, *pair.args[1:]) for k, pair in enumerate(call.args)]
    place = None
    if not any(map(holds_error_term, numbered)):
        place = unknowns.evaluate(ex.call(call.head, *numbered))
    if not isinstance(place, int):
        raise UndecidedError("cannot tell which piece holds beside the error term")
    return unknowns.of(call.args[place].args[0])


_RULES = {"Sum": over_a_range, "Integral": over_a_range, "compose": composed, "Piecewise": piece}


class UnderForms(Unknowns):
    def _estimated(self, expr: Expr) -> Estimate:
        if expr.head in _RULES and holds_error_term(expr):
            return _RULES[expr.head](self, expr)
        return super()._estimated(expr)
