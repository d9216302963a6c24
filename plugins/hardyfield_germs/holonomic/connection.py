"""A function as a combination of the solutions at a singular place.

A definition gives the constants for generic parameters. Where they have poles, two exponents come
to differ by an integer, and the poles cancel into a logarithm. The function is continuous in its
parameters, so we move them by δ = 1/x and let the field take the limit: the solution
u^(ρ + ε)·Σ a_k·t^k brings a_k to the term u^ρ·t^k, and ε·a_0 to u^ρ·log(u).
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import TYPE_CHECKING, NamedTuple

from hardyfield.errors import UndefinedError, UnsupportedError
from hardyfield.syntax.expr import Expr

from ..constants.scalars import Constant, Scalar, reciprocal
from ..germs.germ import Value, total
from .formulas import Member, Term, read, shared, summands
from .operators import Laurent, collected, plus, scalar
from .solutions import Place, Solution, frozen

if TYPE_CHECKING:
    from ..germs.field import Field

Pieces = dict[Solution, Value]


class Site(NamedTuple):
    """A function at one key of its connection; `side` is -1 in the lower half-plane."""

    member: Member
    key: str
    side: int = 1

    @property
    def formula(self) -> Expr:
        text = self.member.definition.connection.get(self.key)
        if text is None:
            name = self.member.call.head
            raise UnsupportedError(f"this {name} has no known expansion at {self.key}")
        return read(self.member.field, text)

    @property
    def is_identity(self) -> bool:
        return "z" in self.formula.symbols()

    @property
    def chart(self) -> tuple[Scalar, Scalar]:
        """The c and s with z = c + s·u."""
        if self.key in ("oo", "arg 1"):
            return 0, -1
        c = 0 if self.key.startswith("arg") else self.member.points[self.key]
        return c, -c or 1

    def coordinate(self, z: Value) -> Value:
        centre, scale = self.chart
        return (z - centre) * reciprocal(scale)

    def place(self, own: bool = False) -> Place:
        member, irregular = self.member, self.key.startswith("arg")
        sector = self.key if irregular and self.key not in ("arg 0", "arg 1") else ""
        equation = tuple(map(frozen, member.equation(*self.chart)))
        far, side = irregular or self.key == "oo", self.side if sector else 0
        return shared(member.field, Place, equation, far, sector, side, self if own else None)

    def rate(self, term: Term) -> Laurent:
        formula = self.member.formula(self.side)
        phase = formula.laurent(term.phase, "u", {1: 1})
        return plus({0: formula(term.exponent)}, {e: c * e for e, c in phase.items()})

    def solutions(self) -> list[Solution]:
        """The solution that each term of the formula begins."""
        place = self.place()
        return [
            place.solution(self.rate(term), term.logarithmic) for term in summands(self.formula)
        ]

    def constants(self) -> list[Value]:
        formula = self.member.formula(self.side)
        return [formula(term.constant) for term in summands(self.formula)]

    def pieces(self) -> Pieces:
        return shared(self.member.field, _Connection, self).pieces

    def at(self, z: Value, j: int = 0) -> Value:
        """The function, or its derivative if j is 1."""
        field, u = self.member.field, self.coordinate(z)
        value = total(field, [solution.at(u, j) * c for solution, c in self.pieces().items()])
        return field.divide(value, u * self.chart[1]) if j else value

    # For writing the solutions

    def conjugate(self) -> Site:
        turns = self.key.startswith("arg") and self.key not in ("arg 0", "arg 1")
        return Site(self.member.conjugate(), self.key, -self.side if turns else self.side)

    def companion(self) -> Site | None:
        other = self.member.definition.companion
        if other is None or not other().connection.get(self.key):
            return None
        site = self._replace(member=self.member._replace(definition=other()))
        return None if site.is_identity else site

    def derivatives(self, u: Expr) -> list[Expr]:
        member, (centre, scale) = self.member, self.chart
        write = member.field.expr
        z = write(centre) + write(scale) * u
        return [write(scale) ** j * member.written(member.jet(j), z=z) for j in range(member.order)]

    def named_series(self, u: Expr) -> Iterator[tuple[Solution, tuple[Expr, Value]]]:
        """The series that the formula gives as `hyper`, each with the power of u in it."""
        for term, solution in zip(summands(self.formula), self.solutions(), strict=True):
            if term.series is not None and not solution.resonances:
                (power,) = self.member.formula().laurent(term.series.args[-1], "u", {1: 1})
                yield solution, (self.member.written(term.series, u=u), power)


class _Connection:
    def __init__(self, field: Field, site: Site) -> None:
        self.field, self.site = field, site
        self.pieces = self._pieces()
        for solution in self.pieces:
            solution.place.sites[site] = None

    def _pieces(self) -> Pieces:
        site, solutions = self.site, self.site.solutions()
        for term, solution in zip(summands(site.formula), solutions, strict=True):
            if self._hides_a_resonance(solution):
                c = self._limit(self._moved().member.formula(site.side)(term.constant))
                if not self.field.is_zero(c):
                    return {site.place(own=True).solution(solution.rate): c}
                raise UnsupportedError("two exponents differ by an integer that is not written out")
        if not site.member.parameters or not any(s.resonances or _is_double(s) for s in solutions):
            with suppress(UndefinedError):
                return collected(zip(solutions, site.constants(), strict=True))
        return self._by_continuity(solutions)

    def _hides_a_resonance(self, solution: Solution) -> bool:
        field, recurrence = self.field, solution.recurrence
        _, *row = recurrence.rows[0]
        if not any(row[1:]) or not any(isinstance(c, Constant) for c in row):
            return False
        if any(row[2:]) or not (solution.rate or self._moved().member.equation()[0]):
            # A constant that solves the equation for all parameters has no resonance.
            return False
        gap = field.divide(-row[0], row[1] * recurrence.unit * recurrence.stride)
        if not isinstance(gap, Constant) or not field.is_real(gap) or field.sign(gap) < 0:
            return False
        return field.is_zero(field.apply("sin", gap * field.constants.pi))

    def _moved(self) -> Site:
        # No sum or difference of these steps vanishes.
        member, delta = self.site.member, self.field.basis.x.power(-1)
        moved = tuple(p + delta * 3**k for k, p in enumerate(member.parameters))
        return self.site._replace(member=member._replace(parameters=moved))

    def _limit(self, value: Value) -> Scalar:
        c, scale = self.field.limit(value)
        if scale.factors:
            raise UnsupportedError("the connection has a pole at these parameters")
        return c

    def _by_continuity(self, solutions: list[Solution]) -> Pieces:
        member, moved = self.site.member, self._moved()
        if member.order > 2 and any(isinstance(p, Constant) for p in member.parameters):
            raise UnsupportedError("the connection has a pole at these parameters")
        shares: list[tuple[Solution, Value]] = []
        terms = summands(moved.formula)
        for term, solution, c in zip(terms, solutions, moved.constants(), strict=True):
            place, rate = solution.place, moved.rate(term)
            shares.append((solution, c))
            if _is_double(solution):
                shift = rate.get(0, 0) - solution.rate.get(0, 0)
                shares.append((place.solution(solution.rate, True), c * shift))
            for k in solution.resonances:
                later = place.solution(plus(solution.rate, {0: solution.recurrence.unit * k}))
                shares.append((later, c * moved.place().solution(rate).coefficient(k)))
        return collected((s, self._limit(c)) for s, c in collected(shares).items())


def _is_double(solution: Solution) -> bool:
    return not solution.recurrence.slope_at(0, 0)


def branches(site: Site) -> bool:
    """Whether the function has a cut from this finite point, along which u is negative."""
    field = site.member.field
    if site.member.definition.connection[site.key] is None:
        return True
    if site.is_identity:
        return False
    for solution in site.pieces():
        angle = scalar(solution.rate.get(0, 0)) * field.constants.pi
        if solution.partner or solution.loose or not field.is_zero(field.apply("sin", angle)):
            return True
    return False
