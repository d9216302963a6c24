"""The solutions of an equation at a singular place, one for each first term.

A solution is E·φ(t), where E = exp(phase)·u^exponent, t is a power of u, and φ(0) = 1. Where two
exponents differ by an integer it may have a further term, a constant times log(u) times the other
solution; the coefficient of φ at that resonance is then 0.

If φ diverges, it stands for its Borel sum in the direction of the place. On a Stokes line that is
the mean of the sums on both sides. Either way it solves the equation exactly, and is real where
its coefficients are. The atoms are θ^j φ below the order of the equation, which gives the next.
"""

from __future__ import annotations

from functools import cached_property, reduce
from math import comb
from typing import TYPE_CHECKING, Any

from hardyfield.base.rationals import HALF, Rational, ratio
from hardyfield.errors import UnsupportedError
from hardyfield.syntax.expr import Expr

from ..constants.scalars import COMPLEX, Scalar, flags_of
from ..germs.analytic import LocalFunction
from ..germs.centres import constants_in
from ..germs.germ import Germ, Value, total
from . import identities, naming
from .formulas import exponential, shared
from .operators import Laurent, Recurrence, collected, conjugated, plus, scalar, value_at

if TYPE_CHECKING:
    from ..germs.field import Field
    from .connection import Site

Frozen = tuple[tuple[Rational, Value], ...]

# The farthest resonance, and the highest degree at which a series is seen to end.
_MOST_STEPS = 400


def frozen(p: Laurent) -> Frozen:
    return tuple(sorted(p.items(), key=lambda pair: pair[0]))


def _mirrored(field: Field, p: Laurent) -> Frozen:
    return frozen({e: field.conjugate(c) for e, c in p.items()})


class Place:
    """An equation in u near 0, or near infinity if `far`; functions share it if it is the same.

    `sector` names a direction off the positive axis, and `side` is -1 for its mirror image.
    An `owner` keeps the place to itself: see `Solution.loose`.
    """

    def __init__(
        self,
        field: Field,
        equation: tuple[Frozen, ...],
        far: bool,
        sector: str,
        side: int,
        owner: Any = None,
    ) -> None:
        self.field, self.far, self.sector, self.side, self.owner = field, far, sector, side, owner
        self.equation = [dict(p) for p in equation]
        self.solutions: dict[tuple[Frozen, bool], Solution] = {}
        self.sites: dict[Site, None] = {}
        """The functions that are expanded here, by which the solutions can be written."""

    def solution(self, rate: Laurent, logarithmic: bool = False) -> Solution:
        """The solution whose E has θE/E = `rate`; or, at a double exponent, that with log(u)."""
        key = frozen(rate), logarithmic
        if key not in self.solutions:
            self.solutions[key] = Solution(self, rate, logarithmic)
        return self.solutions[key]

    def conjugate(self) -> Place:
        equation = tuple(_mirrored(self.field, p) for p in self.equation)
        owner = self.owner and self.owner.conjugate()
        other = shared(self.field, Place, equation, self.far, self.sector, -self.side, owner)
        if other is not self:
            other.sites |= {site.conjugate(): None for site in self.sites}
        return other


class Solution:
    def __init__(self, place: Place, rate: Laurent, logarithmic: bool) -> None:
        self.place, self.field, self.rate = place, place.field, rate
        self.logarithmic = logarithmic
        self.index = len(place.solutions)
        self.recurrence = Recurrence(self.field, conjugated(place.equation, rate), place.far)
        if not self.field.is_zero(self.recurrence.at(0, 0)):
            raise UnsupportedError("a term of the connection does not fit the equation")
        self.loose = place.owner is not None
        """Whether there is a resonance at an index that a parameter hides. Each coefficient asks
        whether it is there, so the series is right as far as it is ever computed."""
        self.resonances = [k for k in self.recurrence.whole_roots(0) if k]
        self._known: list[Value] = [int(not logarithmic)]
        self.partner = place.solution(rate) if logarithmic else None
        self.weight: Value = int(logarithmic)
        self.jets: dict[tuple[Expr, int, int], naming.Jet] = {}
        self.gap = 0
        """The term with the logarithm is weight·log(u)·E·t^gap times the partner's series."""
        for k in self.resonances:
            if k > (most := _MOST_STEPS * self.recurrence.stride):
                raise UnsupportedError(f"exponents may differ by at most {most}, not {k}")
            self._resonate(k)

    def _resonate(self, k: int) -> None:
        self.coefficient(k - 1)
        residual, slope = self._residual(k), self.recurrence.slope_at(0, k)
        if not self.field.is_zero(residual):
            other = self.place.solution(plus(self.rate, {0: self.recurrence.unit * k}))
            if self.partner or other.partner or not slope:
                raise UnsupportedError("the expansion has powers of a logarithm")
            self.partner, self.gap, self.weight = other, k, self.field.divide(-residual, slope)
        self._known.append(0)

    def _residual(self, k: int) -> Value:
        recurrence, n = self.recurrence, k - self.gap
        residual = recurrence.residual(self.coefficient, k)
        if self.partner is not None:
            for d in recurrence.rows:
                if d <= n:
                    slope = recurrence.slope_at(d, k - d)
                    residual += self.partner.coefficient(n - d) * slope * self.weight
        return residual

    def coefficient(self, k: int) -> Value:
        while (n := len(self._known)) <= k:
            self.field.tick()
            residual, pivot = self._residual(n), self.recurrence.at(0, n)
            asks = residual or (self.loose and not n % self.recurrence.stride)
            if asks and self.field.is_zero(pivot):
                raise UnsupportedError("two exponents differ by an integer that is not written out")
            self._known.append(residual and self.field.divide(-residual, pivot))
        return self._known[k]

    @cached_property
    def degree(self) -> int | None:
        """The degree of φ, if it is a polynomial."""
        last = max(self.recurrence.rows)
        if self.partner is None and not self.loose:
            for n in self.recurrence.whole_roots(last):
                if n <= _MOST_STEPS and not any(self.coefficient(n + 1 + d) for d in range(last)):
                    return n
        return None

    @cached_property
    def held(self) -> list[Any]:
        rows = list(self.recurrence.rows.values())
        return list(constants_in([rows, list(self.rate.values())]))

    @cached_property
    def flags(self) -> int:
        return reduce(int.__or__, map(flags_of, self.held), COMPLEX if self.place.side else 0)

    @cached_property
    def mirror(self) -> Solution:
        """The solution whose coefficients are the conjugates."""
        rate = dict(_mirrored(self.field, self.rate))
        return self.place.conjugate().solution(rate, self.logarithmic)

    def small(self, u: Value) -> Value:
        return self.field.power(u, self.recurrence.unit)

    def factor(self, u: Value) -> Value:
        """E at u."""
        field = self.field
        phase = collected((e, c * ratio(1, e)) for e, c in self.rate.items() if e)
        return exponential(field, value_at(field, phase, u)) * field.power(u, self.rate.get(0, 0))

    def series(self, t: Value, j: int) -> Value:
        """θ^j φ at t, up to the order of the equation."""
        field, unit = self.field, self.recurrence.unit
        if self.degree is not None:
            terms = ((k, self.coefficient(k) * (unit * k) ** j) for k in range(self.degree + 1))
            return value_at(field, collected(terms), t)
        if j == self.recurrence.order:
            return self._highest(t)
        identities.met(self, t)
        if not self.flags & COMPLEX or self.mirror.place is not self.place or self.mirror is self:
            return field.local(Component, self, j, None)(t)
        # Conjugate solutions of a real equation share their real and imaginary parts.
        first = min(self, self.mirror, key=lambda solution: solution.index)
        real, imaginary = (field.local(Component, first, j, part)(t) for part in (0, 1))
        return real + imaginary * field.constants.i * (1 if first is self else -1)

    def beside_log(self, t: Value, j: int) -> Value:
        """θ^j of what multiplies log(u)·E."""
        if self.partner is None:
            return 0
        shift = self.recurrence.unit * self.gap
        terms = [self.partner.series(t, i) * (comb(j, i) * shift ** (j - i)) for i in range(j + 1)]
        return total(self.field, terms) * self.field.power(t, self.gap) * self.weight

    def _highest(self, t: Value) -> Value:
        field, rows, order = self.field, self.recurrence.rows, self.recurrence.order
        factors = [
            value_at(field, collected((d, row[i]) for d, row in rows.items()), t)
            for i in range(order + 1)
        ]
        rest = [factors[i] * self.series(t, i) for i in range(order)]
        rest += [factors[i] * self.beside_log(t, i - 1) * i for i in range(1, order + 1)]
        return field.divide(-total(field, rest), factors[order])

    def reduced(self, u: Value, j: int, log: Value) -> Value:
        """The solution (j = 0), or θ of it (j = 1), over E; `log` stands for log(u)."""
        t = self.small(u)
        value = self.series(t, 0) + self.beside_log(t, 0) * log
        if not j:
            return value
        own = self.series(t, 1) + self.beside_log(t, 1) * log + self.beside_log(t, 0)
        return own + value * value_at(self.field, self.rate, u)

    def at(self, u: Value, j: int = 0) -> Value:
        log = self.field.log(u) if self.partner else 0
        return self.factor(u) * self.reduced(u, j, log)


class Component(LocalFunction):
    """θ^j φ of a solution; or with `part` 0 or 1, that with the real or imaginary coefficients."""

    depth = 4
    is_borel_sum = True

    def __init__(self, field: Field, solution: Solution, j: int, part: int | None) -> None:
        super().__init__(field)
        self.solution, self.j, self.part = solution, j, part
        self.flags = solution.flags if part is None else solution.flags & ~COMPLEX
        self.held = solution.held if part is None else []

    def combination(self) -> list[tuple[Scalar, Solution]]:
        if self.part is None:
            return [(1, self.solution)]
        c = self.field.constants.i * -HALF if self.part else HALF
        return [(c, self.solution), (-c if self.part else c, self.solution.mirror)]

    def coefficient(self, k: int) -> Scalar:
        own = sum([s.coefficient(k) * c for c, s in self.combination()])
        return scalar(own * (self.solution.recurrence.unit * k) ** self.j)

    def derivative(self, small: Germ) -> Value:
        following = sum([s.series(small, self.j + 1) * c for c, s in self.combination()])
        return self.field.divide(following, small * self.solution.recurrence.unit)

    def expression(self, argument: Expr, order: int) -> Expr:
        u, write = naming.coordinate(self.solution, argument), self.field.expr
        first, *rest = [write(c) * naming.series(s, u)[self.j] for c, s in self.combination()]
        return sum(rest, first)

    def conjugate(self) -> LocalFunction:
        return self.field.local(Component, self.solution.mirror, self.j, None)

    def rewritten(self, small: Germ) -> Value | None:
        found = identities.by_rescaling(self, small)
        return identities.by_wronskian(self, small) if found is None else found

    def equals(self, small: Germ, candidate: Value) -> bool | None:
        plain = not self.j and self.part is None
        return identities.is_the_series(self.solution, small, candidate) if plain else None
