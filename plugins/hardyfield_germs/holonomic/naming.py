"""Local solutions, written in functions that have names.

Each function that is expanded at a place is a known combination of the solutions there, and the
connection may name the series of some. Elimination solves these equations for the solutions.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import TYPE_CHECKING

from hardyfield.base.rationals import ratio
from hardyfield.errors import UndecidedError, UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr

from ..constants.scalars import reciprocal
from ..germs.germ import Value
from ..parameters.region import WouldSplit
from .operators import Laurent, Operator, collected, conjugated, scalar, stepped

if TYPE_CHECKING:
    from ..germs.field import Field
    from .solutions import Place, Solution

Jet = list[Expr]
"""θ^j of a function, for j = 0, 1, ... below the order of the equation."""
Row = tuple[dict["Solution", Value], Jet]


def coordinate(solution: Solution, t: Expr) -> Expr:
    return ex.power(t, ratio(1, solution.recurrence.unit))


def _factor(solution: Solution, u: Expr, sign: int) -> Expr:
    """E, or 1/E."""
    write, rate = solution.field.expr, solution.rate
    phase = [write(c * ratio(sign, e)) * u**e for e, c in rate.items() if e]
    power = u ** write(rate.get(0, 0) * sign)
    return power * ex.call("exp", ex.add(*phase)) if phase else power


def _applied(field: Field, operator: Operator, jet: Jet, u: Expr) -> Expr:
    return ex.add(*[field.expr(c) * u**e * jet[i] for (e, i), c in operator.items()])


def _scaled(solution: Solution, jet: Jet, u: Expr, sign: int) -> Jet:
    """The jet of E times the function, or of the function over E."""
    rate: Laurent = {e: c * sign for e, c in solution.rate.items()}
    operator: Operator = {(0, 0): 1}
    scaled = []
    for _ in jet:
        scaled.append(_factor(solution, u, sign) * _applied(solution.field, operator, jet, u))
        operator = stepped(operator, rate)
    return scaled


def from_derivatives(field: Field, derivatives: Jet, u: Expr) -> Jet:
    """The jet of a function, from its derivatives by u."""
    jet: Jet = []
    for j, derivative in enumerate(derivatives):
        # u^j·(d/du)^j is θ^j plus lower powers of θ.
        falling = conjugated([*[{}] * j, {j: 1}], {})
        del falling[0, j]
        jet.append(u**j * derivative - _applied(field, falling, jet, u))
    return jet


def _rows(place: Place, u: Expr) -> Iterator[Row]:
    """Those of one solution come first, as they give the shortest forms."""
    sites, rows = list(place.sites), []
    for site in [*sites, *filter(None, [site.companion() for site in sites])]:
        with suppress(WouldSplit, UndecidedError, UnsupportedError):
            rows.append((site.pieces(), from_derivatives(place.field, site.derivatives(u), u)))
    yield from (row for row in rows if len(row[0]) == 1)
    for solution in list(place.solutions.values()):
        if solution.degree is not None:
            yield {solution: 1}, _scaled(solution, _polynomial(solution, u), u, 1)
    for site in sites:
        for solution, series in site.named_series(u):
            yield {solution: 1}, _scaled(solution, _hypergeometric(place.field, *series), u, 1)
    yield from (row for row in rows if len(row[0]) > 1)


def _polynomial(solution: Solution, u: Expr) -> Jet:
    unit, write = solution.recurrence.unit, solution.field.expr
    terms = [(unit * k, solution.coefficient(k)) for k in range((solution.degree or 0) + 1)]
    orders = range(solution.recurrence.order)
    return [ex.add(*[write(c * e**j) * u**e for e, c in terms]) for j in orders]


def _hypergeometric(field: Field, call: Expr, power: Value) -> Jet:
    """The jet of hyper(a, b, w), where w is a constant times this power of u."""
    upper, lower, w = call.args
    raised = [ex.call("Tuple", *[a + 1 for a in own.args]) for own in (upper, lower)]
    slope = ex.mul(*upper.args) / ex.mul(*lower.args) * ex.call(call.head, *raised, w)
    return [call, field.expr(power) * w * slope]


def _less(field: Field, row: Row, pivot: Solution, other: Row) -> Row:
    """The row without `pivot`, whose coefficient in `other` is 1."""
    c = row[0].get(pivot)
    if c is None:
        return row
    constants = collected([*row[0].items(), *[(s, -c * d) for s, d in other[0].items()]])
    return constants, [a + field.expr(-c) * b for a, b in zip(row[1], other[1], strict=False)]


def _is_nonzero(field: Field, c: Value) -> bool:
    with suppress(WouldSplit, UndecidedError):
        return not field.is_zero(c)
    return False


def _solved(wanted: Solution, u: Expr) -> Jet:
    field = wanted.field
    reduced: dict[Solution, Row] = {}
    with field.region.unsplit():
        for row in _rows(wanted.place, u):
            for known, other in reduced.items():
                row = _less(field, row, known, other)
            pivot = next((s for s, c in row[0].items() if _is_nonzero(field, c)), None)
            if pivot is None:
                continue
            scale = reciprocal(scalar(row[0][pivot]))
            constants = {s: 1 if s is pivot else c * scale for s, c in row[0].items()}
            row = constants, [field.expr(scale) * one for one in row[1]]
            reduced = {s: _less(field, r, pivot, row) for s, r in reduced.items()} | {pivot: row}
            if wanted in reduced and len(reduced[wanted][0]) == 1:
                return reduced[wanted][1]
    raise UnsupportedError("a part of the expansion cannot be written in named functions")


def series(solution: Solution, u: Expr) -> Jet:
    """The jet of the solution's series φ. A function that joins the place may shorten it."""
    place = solution.place
    key = u, len(place.sites), len(place.solutions)
    if key not in solution.jets:
        solution.jets[key] = _series(solution.field, solution, u)
    return solution.jets[key]


def _series(field: Field, solution: Solution, u: Expr) -> Jet:
    jet = _solved(solution, u)
    if solution.partner is not None:
        other, weight = _solved(solution.partner, u), field.expr(-solution.weight)
        logs = [ex.call("log", u) * one + j * other[j - 1] for j, one in enumerate(other)]
        jet = [own + weight * log for own, log in zip(jet, logs, strict=True)]
    return _scaled(solution, jet, u, -1)
