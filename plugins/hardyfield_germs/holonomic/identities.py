"""What the zero test learns from an equation.

- Abel's formula: the Wronskian of two solutions of p2·y'' + p1·y' + p0·y = 0 is a constant times
  exp(-∫p1/p2). So the derivative of one solution is rewritten in the other three values.
- Uniqueness: a germ is a given solution if it solves the equation, and their series agree past
  every exponent at which another solution could begin.
- Rescaling: two equations may have the same divergent series, in variables that differ by a power
  and a factor, as Airy's and Bessel's do. Then they have the same Borel sum.
"""

from __future__ import annotations

from contextlib import suppress
from typing import TYPE_CHECKING, Any

from hardyfield.base.rationals import ratio
from hardyfield.errors import UndecidedError, UnsupportedError

from ..constants.scalars import COMPLEX, OSCILLATING, Scalar
from ..germs.analytic import AnalyticAtom
from ..germs.germ import Germ, Value, atoms_of, by_power, level_of, total, value_flags
from ..parameters.region import WouldSplit
from .formulas import Member, shared
from .operators import Laurent, collected, plus, scalar, times, value_at

if TYPE_CHECKING:
    from ..germs.field import Field
    from .solutions import Component, Place, Solution
    from .taylor import Point

_MOST_GAP = 12
_UNSTEADY = COMPLEX | OSCILLATING


def _abel(member: Member) -> tuple[Laurent, dict[Scalar, Value]] | None:
    """exp(-∫p1/p2) as exp of a polynomial times powers of z - c, if it has that form."""
    field, (_, rest, top) = member.field, member.equation()
    powers: dict[Scalar, Value] = {}
    degree = max(top)
    for c in member.points.values():
        _, p1, p2 = member.equation(c)
        n = min(p2)
        if p1 and min(p1) < n - 1:
            return None
        powers[c], degree = field.divide(-p1.get(n - 1, 0), p2[n]), degree - n
    phase: Laurent = {}
    while rest and (e := max(rest) - max(top)) >= 0:
        q = field.divide(-rest[max(rest)], top[max(top)])
        phase[e + 1] = q * ratio(1, e + 1)
        rest = {f: d for f, d in plus(rest, times(top, {e: q})).items() if f < max(rest)}
    return None if degree else (phase, powers)


def _wronskian(member: Member, z: Value) -> Value | None:
    """A multiple of the Wronskian, whose cuts are those of the function."""
    field, form = member.field, _abel(member)
    if form is None:
        return None
    value = field.exp(value_at(field, form[0], z))
    for c, n in form[1].items():
        value *= field.power(1 - field.divide(z, c) if c else z, n)
    return value


def _pair(solution: Solution) -> list[Solution]:
    """The two solutions at the place, if both are in use; the second one's series is infinite."""
    place = solution.place
    if len(place.equation) != 3 or solution.loose:
        return []
    if not place.equation[0]:
        place.solution({})
    found = sorted(place.solutions.values(), key=lambda own: (own.degree is None, own.index))
    return found if len(found) == 2 else []


def by_wronskian(component: Component, t: Germ) -> Value | None:
    """θφ of the second solution, or of their common imaginary part, in the other three atoms."""
    solution, field = component.solution, component.field
    pair = _pair(solution) if component.j == 1 and component.part != 0 else []
    if not pair or (component.part is None and solution is not pair[1]):
        return None
    site = next(iter(solution.place.sites), None)
    form = _abel(site.member) if site else None
    if site is None or form is None:
        return None
    u = field.power(t, ratio(1, solution.recurrence.unit))
    # The logarithms cancel from the Wronskian.
    (a, da), (b, db) = ([own.reduced(u, j, 0) for j in (0, 1)] for own in pair)
    gap = plus(pair[1].rate, times(pair[0].rate, {0: -1}))
    expected: Value = 1 if pair[1].logarithmic else -1
    if gap:
        expected = field.power(u, max(gap)) * gap[max(gap)]
    far, (centre, scale) = solution.place.far, site.chart
    if not far:
        expected *= field.exp(value_at(field, form[0], centre + u * scale))
        expected *= field.exp(-value_at(field, form[0], centre))
    for c, n in form[1].items():
        if at := field.divide(c - centre, scale):
            expected *= field.power(1 - (field.divide(at, u) if far else field.divide(u, at)), n)
    own, relation = component(t), a * db - da * b - expected
    assert isinstance(own, Germ)
    if not isinstance(relation, Germ):
        return None
    ((atom, _),) = next(iter(own.terms)).factors
    return atom.solution(by_power(relation, atom))


class _Uses:
    """The places whose series have been taken, each with its argument, the earliest first."""

    def __init__(self, field: Field) -> None:
        self.met: dict[tuple[Place, Value], None] = {}


def met(solution: Solution, t: Value) -> None:
    if _is_confluent(solution) and isinstance(t, Germ) and not value_flags(t) & _UNSTEADY:
        shared(solution.field, _Uses).met[solution.place, t] = None


def _is_confluent(solution: Solution) -> bool:
    """Whether φ is a 2F0, summed along the real axis. Three ratios of its terms give them all."""
    recurrence = solution.recurrence
    two_terms = recurrence.order == 2 == len(recurrence.rows) and not recurrence.rows[0][2]
    return two_terms and not solution.place.sector and solution.degree is None


def _same_terms(own: Solution, t: Value, other: Solution, s: Value) -> bool:
    field, m, n = own.field.plain, own.recurrence.stride, other.recurrence.stride
    first, second = field.power(t, m), field.power(s, n)
    c, scale = field.limit(field.divide(second, first))
    gaps = (
        own.coefficient(k * m) - other.coefficient(k * n) * field.power(c, k) for k in (1, 2, 3)
    )
    return not scale.factors and all(map(field.is_zero, gaps)) and field.is_zero(second - first * c)


def by_rescaling(component: Component, t: Germ) -> Value | None:
    """The atom in those of an earlier place that has the same series."""
    field, own, j = component.field.plain, component.solution, component.j
    uses = list(shared(field, _Uses).met)
    if (own.place, t) not in uses or not _is_confluent(own):
        return None
    for place, s in uses[: uses.index((own.place, t))]:
        others = list(filter(_is_confluent, place.solutions.values()))
        with suppress(WouldSplit, UndecidedError), field.region.unsplit():
            terms = []
            for c, one in component.combination():
                other = next((o for o in others if _same_terms(one, t, o, s)), None)
                if other is None:
                    break
                steps = (r.unit * r.stride for r in (one.recurrence, other.recurrence))
                terms.append(other.series(s, j) * c * ratio(*steps) ** j)
            else:
                return total(field, terms)
    return None


def slope_by_wronskian(point: Point) -> Scalar | None:
    """f'(c), if the companion's value and slope there have names already."""
    member = point.member
    if member.definition.companion is None or point.on_cut or value_flags(point.c) & OSCILLATING:
        return None
    field = member.field.plain
    other = point.of(member._replace(definition=member.definition.companion()))
    if 1 not in other.initial or not field.known_nonzero(other.derivative(0)):
        return None
    with suppress(WouldSplit, UndecidedError, UnsupportedError), field.region.unsplit():
        # The constant shows at a singular point, where both functions have known series.
        near = next(iter(member.points.values())) + field.basis.x.power(-1)
        f, g, at = member.definition, other.member.definition, (*member.parameters, near)
        wronskian = g(field, *at) * f.slope(field, *at) - f(field, *at) * g.slope(field, *at)
        if (shape := _wronskian(member, near)) is not None:
            point.wronskian = other, field.limit(field.divide(wronskian, shape))[0]
            found = slope_near(point, point.c)
            return None if found is None else scalar(found)
    return None


def slope_near(point: Point, z: Value) -> Value | None:
    if isinstance(z, Germ):
        point.derivative(1)
    if point.wronskian is None or (shape := _wronskian(point.member, z)) is None:
        return None
    other, constant = point.wronskian
    top = shape * constant + point.at(z, 0) * other.at(z, 1)
    return point.member.field.divide(top, other.at(z, 0))


def _last_exponent(solution: Solution) -> int | None:
    """An index that no other solution's exponent exceeds."""
    field, row = solution.field, solution.recurrence.rows[0]
    if solution.recurrence.order == 1 or (len(row) == 3 and not row[2]):
        return 0
    gap = field.divide(-row[1], row[2] * solution.recurrence.unit)
    real = scalar(field.real_and_imaginary(gap)[0])
    return next((k for k in range(_MOST_GAP) if field.known_sign(k - real) in (0, 1)), None)


def _solution_of(atom: Any) -> Solution | None:
    return getattr(atom.function, "solution", None) if isinstance(atom, AnalyticAtom) else None


def _is_summed(atom: Any) -> bool:
    return isinstance(atom, AnalyticAtom) and atom.function.is_borel_sum


def is_the_series(solution: Solution, t: Germ, candidate: Value) -> bool | None:
    """Whether φ(t) is the candidate. If φ diverges, a solution may hide beyond all its terms.

    Borel summation respects sums, products and derivatives, so that cannot happen if all the
    divergent series in the candidate are such sums too.
    """
    field, recurrence = solution.field, solution.recurrence
    if solution.loose or (value_flags(t) | value_flags(candidate)) & OSCILLATING:
        return None
    atoms = list(atoms_of(candidate))
    if any(_solution_of(a) is solution and a.arguments == (t,) for a in atoms):
        return None
    if recurrence.order > 2:
        return None
    if recurrence.order == 2 and not recurrence.rows[0][2]:
        foreign = [a for a in atoms if (a.is_remainder or not a.closed) and not _is_summed(a)]
        if foreign or (value_flags(t) | value_flags(candidate)) & COMPLEX:
            return None
        # Nor may the candidate hold a term that is smaller than every power of t.
        first, level = field.leading(t), level_of(candidate) or t.level
        if first is None or first[1].level is not t.level or level.rank > t.level.rank:
            return None
    last = _last_exponent(solution)
    if last is None:
        return None
    start = value_at(field, collected((k, solution.coefficient(k)) for k in range(last + 1)), t)
    if not _vanishes_in_the_limit(field, field.divide(candidate - start, field.power(t, last))):
        return False
    speed = field.divide(t * recurrence.unit, field.derivative(t))
    terms = []
    for i in range(recurrence.order + 1):
        factor: Laurent = collected((d, row[i]) for d, row in recurrence.rows.items())
        terms.append(
            value_at(field, factor, t) * (candidate + (i and solution.beside_log(t, i - 1) * i))
        )
        if i < recurrence.order:
            candidate = field.derivative(candidate) * speed
    return field.is_zero(total(field, terms))


def _vanishes_in_the_limit(field: Field, value: Value) -> bool:
    c, scale = field.limit(value)
    return not scale.factors and field.is_zero(c)
