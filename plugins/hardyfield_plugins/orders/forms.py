"""Error terms under the forms: sums, integrals, `compose`, `inverse` and `Piecewise`.

Over a range, the form is taken with every unknown function as 0, and the rest is bounded. For a
monomial m, the sum of an O(m) up to x, or from x on, is O(m + ∫m), since m is monotone. Far from
the point an unknown function is only taken to be integrable, which adds O(1).
"""

from __future__ import annotations

from hardyfield.errors import UndecidedError, UndefinedError, UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr
from hardyfield_germs.calculus.composition import compose
from hardyfield_germs.calculus.inverse import inverse
from hardyfield_germs.constants.scalars import OSCILLATING
from hardyfield_germs.germs.germ import Value, term, value_flags
from hardyfield_germs.germs.wholes import Progression, TooCoarse
from hardyfield_germs.solving.points import is_infinite

from ..operations.error_terms import Bound, Estimate, estimate
from . import HEADS, holds_error_term
from .equations import solved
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
    rest = _error_on_all_classes(unknowns, near) if call.head == "Sum" else _error(unknowns, near)
    speed = estimate(field.derivative(unknowns.evaluate.variable))
    if call.head == "Integral":
        bound = unknowns.integral(unknowns.multiply(rest, speed)).bound
    else:
        bound = unknowns.larger(unknowns.area(rest.bound), rest.bound)
    if not unknowns.is_little(bound, field.one) and _meets_the_point(unknowns, other):
        raise UndecidedError(f"the error term hides whether {field.describe(call)} converges")
    if other != unknowns.at:
        bound = unknowns.larger(bound, unknowns.bounded)
    try:
        known = unknowns.evaluate(ex.call(call.head, plain, t, a, b))
    except UndefinedError as error:
        # A pole far from the point may be the known part's alone, as in 1/(k + O(1)) at k = 0.
        if other == unknowns.at:
            raise
        raise UndecidedError(f"without its error terms, {error}") from None
    # Far from the point, the form of f does not show that it stays real.
    real = rest.real and (other == unknowns.at or field.real)
    return estimate(known, bound, Estimate(0, bound, real, steady=False))


def _error(unknowns: Unknowns, f: Expr) -> Estimate:
    """By how much f differs from itself without error terms."""
    u = unknowns.of(f)
    gap = unknowns.size(u.value - unknowns.evaluate(_without_errors(f)))
    return u._replace(value=0, bound=unknowns.larger(u.bound, gap))


def _error_on_all_classes(unknowns: Unknowns, f: Expr) -> Estimate:
    """An index runs through every residue class, whichever one the variable is in."""
    wholes, rest = unknowns.field.oscillation.wholes, _error(unknowns, f)
    if (own := wholes.progression) is None:
        return rest
    for step in range(1, own.modulus):
        try:
            with wholes.along(Progression((own.residue + step) % own.modulus, own.modulus)):
                u = _error(unknowns.afresh(), f)
        except TooCoarse as coarse:
            raise TooCoarse(own, coarse.modulus) from None
        rest = rest._replace(bound=unknowns.larger(rest.bound, u.bound), real=rest.real and u.real)
    return rest


def _meets_the_point(unknowns: Unknowns, end: Expr) -> bool:
    """Whether the range from x to this end may reach the point that x tends to."""
    if end == unknowns.at or is_infinite(unknowns.at):
        return end == unknowns.at
    field, centre = unknowns.field, unknowns.evaluate(unknowns.at)
    near, far = unknowns.evaluate.variable - centre, unknowns.evaluate(end) - centre
    return not field.is_real(far) or field.sign(far) != field.sign(near)


def _without_errors(expr: Expr) -> Expr:
    if expr.head in HEADS:
        return ex.ZERO
    return Expr(expr.head, tuple(map(_without_errors, expr.args))) if expr.args else expr


def composed(unknowns: Unknowns, call: Expr) -> Estimate:
    """f(g). An error term in f holds near the point, so g must tend there, on the same side."""
    x, (f, g, *more) = unknowns.x, call.args
    if more or _holds_form(unknowns, f):
        raise UnsupportedError("no rule carries an error term through this compose")
    if holds_error_term(f):
        unknowns.require_real_variable()
        far = [e if is_infinite(unknowns.at) else 1 / (e - unknowns.at) for e in (x, g)]
        own, image = map(unknowns.logarithm, far)
        if not (own and image and own.sign == image.sign and unknowns.tends_up(image.size)):
            raise UndecidedError(f"an error term for {x} → {unknowns.at} says nothing at {g}")
    return unknowns.of(f.substitute({x.name: g}))


def inverted(unknowns: Unknowns, call: Expr) -> Estimate:
    """Any g that tends to the point and solves f(g) = x, where f = v + O(m) and V inverts v.

    With μ = m∘V, z = v(g) solves z + O(μ(z)) = x. If μ' → 0, then z = x + O(μ(x)). If that also
    moves V' by a factor that tends to 1, then g = V(z) = V(x) + O(V'·μ).
    """
    unknowns.require_real_variable()
    field, x, (f, *start) = unknowns.field, unknowns.evaluate.variable, call.args
    if start not in ([], [unknowns.at]):
        return _through(unknowns, f, *start)
    u, infinite = unknowns.of(f), is_infinite(unknowns.at)
    if not u.real or value_flags(u.value) & OSCILLATING:
        raise UnsupportedError("no rule carries an error term through this inverse")
    centre = 0 if infinite else unknowns.evaluate(unknowns.at)
    side = field.sign(x - centre)
    if not unknowns.is_negligible(u.bound, u.value - centre):
        raise unknowns.refusal(u, "hides the first term of the inverse")

    def far(value: Value) -> Value:
        return value * side if infinite else field.divide(side, value - centre)

    if not unknowns.tends_up(estimate(far(u.value))):
        return _through(unknowns, f, unknowns.at)
    image = inverse(field, far(u.value))
    known = image * side if infinite else centre + field.divide(side, image)
    if u.bound is None:
        return estimate(known)

    def slope(value: Value) -> Value:
        return field.divide(field.derivative(value), field.derivative(x))

    shift = compose(field, term(field, u.bound.monomial), image)
    speed = slope(known)
    for change in (slope(shift), field.divide(shift * slope(speed), speed)):
        if not unknowns.is_little(unknowns.size(change), field.one):
            raise unknowns.refusal(u, "leaves the inverse without a bound")
    bound = unknowns.times(Bound(u.bound.kind, field.one), unknowns.size(shift * speed))
    return estimate(known, bound, u._replace(steady=False))


def _through(unknowns: Unknowns, f: Expr, start: Expr) -> Estimate:
    """Here the error terms of f hold near `start`."""
    if _holds_form(unknowns, f):
        raise UnsupportedError("no rule carries an error term through this inverse")
    x = unknowns.x
    y = ex.fresh_symbol("y", {x.name, *f.symbols(), *start.symbols()})
    return solved(unknowns, ex.call("implicit", f.substitute({x.name: y}) - x, y, start))


def _holds_form(unknowns: Unknowns, expr: Expr) -> bool:
    functions = [unknowns.field.functions.get(n.head) for n in expr.nodes() if n.head not in HEADS]
    return any(own and own.lazy for own in functions)


def piece(unknowns: Unknowns, call: Expr) -> Estimate:
    """The piece whose condition holds near the point."""
    numbered = [ex.call("Tuple", k, *pair.args[1:]) for k, pair in enumerate(call.args)]
    place = None
    if not any(map(holds_error_term, numbered)):
        place = unknowns.evaluate(ex.call(call.head, *numbered))
    if not isinstance(place, int):
        raise UndecidedError("cannot tell which piece holds beside the error term")
    return unknowns.of(call.args[place].args[0])


_RULES = {
    "Sum": over_a_range,
    "Integral": over_a_range,
    "compose": composed,
    "Piecewise": piece,
    "inverse": inverted,
    "implicit": solved,
}


class UnderForms(Unknowns):
    def _estimated(self, expr: Expr) -> Estimate:
        if expr.head in _RULES and holds_error_term(expr):
            return _RULES[expr.head](self, expr)
        return super()._estimated(expr)
