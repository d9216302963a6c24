"""True polynomial facts about functions that are not polynomial.

exp and log share one graph: log(u) = v is the point (v, u) on that of exp. The graph rises, and
lies strictly above its tangents except where it touches them.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import combinations

from flint import arb, fmpq

from hardyfield.plugin import Field, call, number, precision, symbol

from .evaluation import BITS, Evaluation
from .nlsat import bounds, numeral, within
from .relaxation import Application, Relaxation

_HALF_PI = "1.5707963267948966192313216916397514420986"  # Rounded up.
_SAME_SIGN = "(= (> {u} 0) (> {v} 0)) (= (< {u} 0) (< {v} 0))"
_SHRINKS = "(=> (> {u} 0) (< {v} {u})) (=> (< {u} 0) (> {v} {u})) (=> (= {u} 0) (= {v} 0))"

# What holds of v = f(u) wherever it is real.
_FACTS = {
    "exp": "(> {v} 0) (or (= {u} 0) (> {v} (+ 1 {u})))",
    "sin": "(<= (- 1) {v} 1) (=> (< 0 {u} 3) (> {v} 0)) (=> (< (- 3) {u} 0) (< {v} 0))" + _SHRINKS,
    "cos": "(<= (- 1) {v} 1) (=> (= {u} 0) (= {v} 1))"
    " (or (= {u} 0) (> (* 2 {v}) (- 2 (* {u} {u}))))",
    "atan": f"(< (- {_HALF_PI}) {{v}} {_HALF_PI})" + _SAME_SIGN + _SHRINKS,
    "asin": f"(<= (- 1) {{u}} 1) (< (- {_HALF_PI}) {{v}} {_HALF_PI})" + _SAME_SIGN,
    "erf": "(< (- 1) {v} 1)" + _SAME_SIGN,
    "gamma": "(distinct {u} 0) (distinct {v} 0) (=> (> {u} 0) (> {v} 0.885))",
    "floor": "(<= {v} {u}) (< {u} (+ {v} 1))",
    "ceiling": "(<= {u} {v}) (< {v} (+ {u} 1))",
    "frac": "(<= 0 {v}) (< {v} 1)",
}
_INCREASING = frozenset({"exp", "atan", "asin", "erf"})
_MOST_PAIRED = 30
_MOST_TANGENTS = 4
_FARTHEST_TANGENT = 150
_CUT_BITS = 10
_RADII = [fmpq(2) ** n for n in (4, 2, 1, 0, -1, -2, -3, -4, -5, -6, -8, -12)]


def general(applications: Sequence[Application]) -> list[str]:
    """Facts that hold wherever the functions are applied."""
    facts = []
    points = [_as_exponential(application) for application in applications]
    for function, (u, *more), v, _ in points:
        if function in _FACTS and not more:
            facts.append(f"(and {_FACTS[function].format(u=u, v=v)})")
            if function == "exp":
                facts.append(_rising(u, v, "0", "1"))
    for first, second in combinations(points[:_MOST_PAIRED], 2):
        facts += _between(first, second)
    return facts


def _as_exponential(application: Application) -> Application:
    function, arguments, value, constant = application
    return (
        Application("exp", (value,), arguments[0], constant) if function == "log" else application
    )


def _between(first: Application, second: Application) -> list[str]:
    (f, us, v, _), (g, ss, t, _) = first, second
    if len(us) != len(ss):
        return []
    if f == g and f in _INCREASING and len(us) == 1:
        return [_rising(us[0], v, ss[0], t)]
    same = f"(and {' '.join(f'(= {u} {s})' for u, s in zip(us, ss, strict=True))})"
    if {f, g} == {"sin", "cos"}:
        return [f"(=> {same} (= (+ (* {v} {v}) (* {t} {t})) 1))"]
    return [f"(=> {same} (= {v} {t}))"] if f == g else []


def _rising(u: str, v: str, s: str, t: str) -> str:
    return f"(and (= (< {u} {s}) (< {v} {t})) (= (> {u} {s}) (> {v} {t})))"


def _tangents(u: str, v: str, s: str, t: str) -> list[str]:
    """Each of two points on the graph of exp lies above the tangent at the other."""
    return [f"(or (= {u} {s}) {above})" for above in (_above(u, v, s, t), _above(s, t, u, v))]


def _above(u: str, v: str, s: str, t: str) -> str:
    return f"(> {v} (* {t} (+ 1 (- {u} {s}))))"


def near(relaxation: Relaxation, model: Mapping[str, fmpq]) -> list[str]:
    """Facts that tell how the functions behave around a false solution."""
    applications, field = relaxation.applications, relaxation.field
    facts = []
    for application in applications:
        if not application.constant:
            if application.function in ("exp", "log"):
                facts += _taylor_bounds(_as_exponential(application), model)
                facts += _tangents_near(application, model, field)
            else:
                facts += _range_near(application, model, field)
    graph = [p for p in map(_as_exponential, applications) if p.function == "exp"]
    for first, second in combinations(graph if len(graph) <= _MOST_TANGENTS else (), 2):
        (u,), v, (s,), t = first.arguments, first.value, second.arguments, second.value
        step = model[u] - model[s]
        if step and (model[v] <= model[t] * (1 + step) or model[t] <= model[v] * (1 - step)):
            facts += _tangents(u, v, s, t)
    return facts


def _taylor_bounds(point: Application, model: Mapping[str, fmpq]) -> list[str]:
    """The first that the model breaks, of the bounds that touch the graph at (0, 1)."""
    (u,), v = point.arguments, point.value
    x, y = model[u], model[v]
    quadratic = f"(+ 1 {u} (* 0.5 {u} {u}))"
    if x and y * (1 - x) >= 1:
        return _tangents(u, v, "0", "1")
    if x and (y - 1 - x - x * x / 2) * x <= 0:
        return [_rising(u, v, "0", quadratic)]
    if x and y <= 1 + x + x * x / 2 + x**3 / 6:
        return [f"(or (= {u} 0) (> {v} (+ {quadratic} (* (/ 1 6) {u} {u} {u}))))"]
    return []


def _tangents_near(application: Application, model: Mapping[str, fmpq], field: Field) -> list[str]:
    _, (u,), v, _ = _as_exponential(application)
    place = model[u] if application.function == "exp" else call("log", model[v])
    ball = Evaluation(field).value(number(place) if isinstance(place, fmpq) else place)
    s = None if ball is None else bounds(ball, _CUT_BITS)[0]
    if s is None:
        return []
    s = max(min(s, fmpq(_FARTHEST_TANGENT)), fmpq(-_FARTHEST_TANGENT))
    with precision(BITS):
        low, high = bounds(arb(s).exp(), 2 * _CUT_BITS)
    if not s or low is None or high is None:
        return []
    return [_above(u, v, numeral(s), numeral(low)), _above(numeral(s), numeral(high), u, v)]


def _range_near(application: Application, model: Mapping[str, fmpq], field: Field) -> list[str]:
    """The range on the widest box that shows the model's value to be wrong."""
    function, arguments, v, _ = application
    for radius in _RADII:
        ends = {u: (model[u] - radius, model[u] + radius) for u in arguments}
        with precision(BITS):
            box = {u: arb(low).union(arb(high)) for u, (low, high) in ends.items()}
        value = Evaluation(field, box).value(call(function, *map(symbol, arguments)))
        if value is not None and (value < model[v] or value > model[v]):
            inside = [f"(<= {numeral(low)} {u} {numeral(high)})" for u, (low, high) in ends.items()]
            return [f"(=> (and {' '.join(inside)}) {within(v, value, 2 * _CUT_BITS)})"]
    return []
