"""Points that the variables of oscillation come near again and again.

Each phase is a linear combination of unbounded germs t₁ ≻ t₂ ≻ ..., plus a bounded part. With the
others held still, the variables are periodic functions of multiples of t₁, so together they are
almost periodic: by Bohr's theorem, whatever they are at one value of t₁, they nearly are again in
every long enough interval. And t₁ runs through any such interval while t₂ hardly moves. So any
numbers put for t₁, t₂, ... give a point that recurs, whether the frequencies are independent or
not. Nothing is claimed of the other points of the torus.

On the integers, the clocks that are whole powers of x move together, and are read at one integer:
by Weyl's theorem, a polynomial sequence on a torus comes back to each of its points with bounded
gaps. Other clocks of polynomial growth are still free, by Boshernitzan's theorem on uniform
distribution in Hardy fields. Of faster ones nothing is known.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from random import Random
from typing import TYPE_CHECKING, NamedTuple

from flint import acb, arb

from hardyfield.base.rationals import only_integer
from hardyfield.syntax.balls import enclose, precision
from hardyfield.syntax.expr import Expr

from ..constants.scalars import (
    OSCILLATING,
    PARAMETRIC,
    Constant,
    Scalar,
    flags_of,
    narrowed,
    reciprocal,
)
from .germ import Germ, Monomial, Value, from_terms, term, terms_of, value_flags
from .varying import Varying

if TYPE_CHECKING:
    from .field import Field

Box = dict[str, acb]

BITS = 64
_SAMPLES = 24
_ABOVE_TWO_PI = 6.2832


def span(variable: Varying) -> acb:
    """A ball that holds every value of the variable, or a whole period of an angle."""
    if variable.window is not None:
        return acb(variable.window)
    if variable.bounds is not None:
        return acb(variable.bounds)
    with precision(BITS):
        return acb(arb(0).union(arb(variable.turns) * _ABOVE_TWO_PI))


class _Clock(NamedTuple):
    """The unbounded germ `rate`·`germ`, which is of the order of `scale`."""

    germ: Value
    rate: Scalar
    scale: Monomial


class _Phase(NamedTuple):
    """Σ rates[k]·(the k-th clock) + offset + o(1)."""

    rates: dict[int, Expr]
    offset: Expr


class Orbit:
    def __init__(self, field: Field, variables: Iterable[Varying]) -> None:
        self.field = field
        self._progression = field.oscillation.wholes.sampled
        self._clocks: list[_Clock] = []
        self._phases: dict[Varying, _Phase | None] = {}
        for variable in variables:
            self._follow(variable)

    def _follow(self, variable: Varying) -> None:
        if variable in self._phases:
            return
        oscillation = self.field.oscillation
        phase = self._linear(variable.phase) if variable.phase else None
        for name in sorted(phase.offset.symbols()) if phase else ():
            self._follow(oscillation.variables[name])
        self._phases[variable] = phase

    def _linear(self, phase: Value) -> _Phase | None:
        field = self.field
        large, offset, _ = field.split(phase)
        if value_flags(large) & OSCILLATING:
            return None
        terms = terms_of(field, large)
        summands = [(term(field, m), c) for m, c in terms.items() if m.pure]
        rest = from_terms(field, {m: c for m, c in terms.items() if not m.pure})
        if flags_of(offset) & PARAMETRIC:
            if flags_of(offset) & OSCILLATING or self._progression:
                return None
            summands, offset = [(large + offset, 1)], 0
        elif isinstance(rest, Germ):
            summands.append((rest, 1))
        rates = {}
        for germ, c in summands:
            if field.is_zero(c):
                continue
            place = self._clock(germ, c)
            if place is None:
                return None
            rate = c * reciprocal(self._clocks[place].rate)
            if flags_of(rate):
                return None
            rates[place] = field.constants.expr(rate)
        return _Phase(rates, field.constants.expr(offset))

    def _clock(self, germ: Value, rate: Scalar) -> int | None:
        """The place of the germ's clock; None if it is bounded, or another has its order."""
        scale = self.field.limit(germ)[1]
        if not scale.factors or (self._progression and not self._is_tame(germ, rate, scale)):
            return None
        for place, clock in enumerate(self._clocks):
            if self.field.basis.compare(clock.scale, scale) == 0:
                return place if clock.germ == germ else None
        self._clocks.append(_Clock(germ, rate, scale))
        return len(self._clocks) - 1

    def _is_tame(self, germ: Value, rate: Scalar, scale: Monomial) -> bool:
        """Whether it is known how a clock is distributed on the integers."""
        field, x = self.field, self.field.basis.x
        if value_flags(germ * rate) or scale.level is None or scale.level.rank > x.rank:
            return False
        if field.basis.compare(scale, x.dominant()[1]) < 0:
            return True
        degree = scale.degree(x)
        if not isinstance(degree, Constant):
            return germ == term(field, scale)
        return germ == term(field, scale) and not degree.ball.real.contains_integer()

    def _time(self, clock: _Clock, free: float, n: int) -> arb:
        degree = narrowed(clock.scale.degree(self.field.basis.x))
        if not (self._progression and isinstance(degree, int) and degree):
            return arb(free)
        if len(clock.scale.factors) > 1:
            return arb(free)
        n = self._progression.residue + n * self._progression.modulus
        return self.field.ball(self.field.constants.expr(clock.rate), BITS).real * arb(n) ** degree

    def points(self) -> Iterator[Box]:
        """Boxes, each of which holds the variables at arbitrarily large x."""
        return map(self._point, range(_SAMPLES if self._clocks else 1))

    def window(self, variable: Varying, count: int) -> arb | None:
        """Where one more variable is, at the point of this number; None if it may be anywhere."""
        self._follow(variable)
        ball = self._point(count)[variable.expr.name].real
        # An angle's period grows when a fraction of it is met, so today's whole period is no bound.
        return None if variable.bounds is None and ball.rad() > 3 else ball

    def _point(self, count: int) -> Box:
        random = Random(count)
        point: Box = {}
        with precision(BITS):
            free = [random.uniform(0, 7) * 30 ** (count % 3) for _ in self._clocks]
            n = count + 1 if count % 2 else count * count + 1
            times = [self._time(clock, t, n) for clock, t in zip(self._clocks, free, strict=True)]
            for variable, phase in self._phases.items():
                own = _wrapped(variable, self._at(phase, times, point)) if phase else span(variable)
                point[variable.expr.name] = own
        return point

    def _at(self, phase: _Phase, times: list[arb], point: Box) -> arb:
        value = enclose(phase.offset, self.field.functions, BITS, point).real + arb(0, 2.0**-30)
        for place, rate in phase.rates.items():
            value += self.field.ball(rate, BITS).real * times[place]
        return value


def _wrapped(variable: Varying, phase: arb) -> acb:
    """The variable, where its phase is in this ball."""
    if not phase.is_finite():
        return span(variable)
    if variable.bounds is None:
        return acb(phase)
    whole = only_integer(phase if variable.modulus else phase.floor())
    if whole is None:
        return span(variable)
    return acb(whole % variable.modulus if variable.modulus else phase - whole)
