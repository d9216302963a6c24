"""An integrand at one end of a path, as a germ: its convergence, primitive and constant term.

If the integrand holds germs in x, then x stands still while t goes to the end. The field plays this
out with a tower of exponentials for t: it outgrows every function of x that the formula can make,
and so do its logarithms, so each comparison comes out as it does for a fixed, large x.
"""

from __future__ import annotations

from contextlib import nullcontext, suppress
from typing import TYPE_CHECKING, NamedTuple

from hardyfield.errors import UndefinedError, UnsupportedError
from hardyfield.syntax.expr import Expr
from hardyfield_germs.calculus.composition import compose, log_depth, stretch
from hardyfield_germs.calculus.harmonics import harmonics
from hardyfield_germs.calculus.integral import linear_ode
from hardyfield_germs.constants.generators import Exp
from hardyfield_germs.constants.scalars import COMPLEX, OSCILLATING, Constant, Word
from hardyfield_germs.germs.germ import (
    Germ,
    Monomial,
    Value,
    from_terms,
    term,
    terms_of,
    total,
    value_flags,
)
from hardyfield_germs.parameters.region import WouldSplit

if TYPE_CHECKING:
    from hardyfield_germs.germs.basis import Element
    from hardyfield_germs.germs.field import Field

    from .formulas import Scope
    from .spans import End

_TALLEST = 5


def waves(field: Field, value: Value) -> dict[Value, Value]:
    """Each phase φ with its amplitude b, for a sum of terms b·exp(iφ)."""
    found = harmonics(field, value) if value_flags(value) & OSCILLATING else {0: value}
    if found is None or any(value_flags(b) & OSCILLATING for b in found.values()):
        raise UnsupportedError("an integrand may oscillate only as a polynomial in sin and cos")
    return {phase: _in_sines(field, b) if phase else b for phase, b in found.items()}


def _in_sines(field: Field, value: Value) -> Value:
    """With `turn` for each complex exponential among the coefficients."""
    found = []
    for monomial, c in terms_of(field, value).items():
        if isinstance(c, Constant) and not c.denominator:
            found += [term(field, monomial, q) * _word(field, w) for w, q in c.numerator.items()]
        else:
            found.append(term(field, monomial, c))
    return total(field, found)


def _word(field: Field, word: Word) -> Value:
    product: Value = 1
    for generator, n in word.factors:
        own = isinstance(generator, Exp) and generator.flags & COMPLEX
        product *= turn(field, generator.logarithm() * n) if own else generator.power(n)
    return product


def _nesting(scope: Scope, f: Expr, heads: tuple[str, ...]) -> int:
    """How deep the calls other than these go."""
    if not f.args or not scope.varies(f):
        return 0
    plain = f.head in (*heads, "Add", "Mul") or (f.head == "Pow" and f.args[1].is_number)
    return max([_nesting(scope, arg, heads) for arg in f.args]) + (not plain)


class Approach:
    """A function as t goes to an end, whose coordinate X is the germ `large`."""

    def __init__(self, scope: Scope, f: Expr, end: End) -> None:
        field = self.field = scope.field
        self.floor: Element | None = None
        """The slowest scale of t, if slower ones belong to x."""
        self.large = field.x
        self._logs: Value | None = None
        germs = [end.point, *[value for _, value in scope.formula(f).values]]
        if levels := [germ.level for germ in germs if isinstance(germ, Germ)]:
            self._climb(scope, f, max(levels, key=lambda level: level.rank))
        with nullcontext() if self.floor else scope.continuous():
            self.value = scope.at(f, end.at(field, self.large))
        self.density = self.value * end.speed(field, self.large)

    def _climb(self, scope: Scope, f: Expr, level: Element) -> None:
        field, bounded = self.field, ("sin", "cos", "atan")
        exps, logs = _nesting(scope, f, (*bounded, "log")), _nesting(scope, f, (*bounded, "exp"))
        if max(exps, logs) > _TALLEST:
            raise UnsupportedError("the integrand is nested too deeply")
        large = level.power()
        for _ in range(exps + 2):
            large = field.exp(large)
        assert isinstance(large, Germ)
        self.floor, self._logs = large.level, large
        for _ in range(logs + 1):
            large = field.exp(large)
            self._logs *= large
        self.large = large

    def _is_own(self, level: Element | None) -> bool:
        return level is not None and (self.floor is None or level.rank >= self.floor.rank)

    def trend(self, value: Value) -> int:
        """1, 0 or -1, as the size of a value tends to infinity, to neither, or to 0."""
        first = self.field.leading(value)
        return -1 if first is None else self._trend(first[1])

    def _trend(self, monomial: Monomial) -> int:
        own = {atom: n for atom, n in monomial.factors if self._is_own(atom.level)}
        return self.field.basis.compare(self.field.monomials.get(own), self.field.one)

    def _is_integrable(self, density: Value) -> bool:
        """Bertrand's criterion: it is, just if it is small beside 1/(X·log X·log log X···)."""
        field = self.field
        return self.trend(density * (self._logs or stretch(field, log_depth(density) + 2))) < 0

    def converges(self, absolutely: bool = False) -> bool:
        field = self.field
        if self._is_integrable(self.density):
            return True
        first = field.leading(self.density)
        signed = first and (not value_flags(first[0]) & OSCILLATING or field.known_sign(first[0]))
        if absolutely or signed:
            return False
        return all(self._cancels(*wave) for wave in waves(field, self.density).items())

    def _cancels(self, phase: Value, amplitude: Value) -> bool:
        """Dirichlet's test: b·exp(iφ) is integrable just if b/φ' tends to 0."""
        field = self.field
        if self.trend(phase) <= 0:
            return self._is_integrable(amplitude)
        speed = field.divide(field.derivative(phase), field.derivative(self.large))
        return self.trend(field.divide(amplitude, speed)) < 0

    def constant_term(self, value: Value) -> Value:
        """The term that neither grows, nor fades, nor oscillates with t."""
        field = self.field
        while isinstance(value, Germ) and self._is_own(value.level):
            value = field.expansion(value, lenient=True).coefficient(0)
        if not value_flags(value) & OSCILLATING:
            return value
        slow = [own for own in waves(field, value).items() if self.trend(own[0]) <= 0]
        return total(field, [b * turn(field, phase * field.constants.i) for phase, b in slow])


def turn(field: Field, z: Value) -> Value:
    """exp(z), in a cosine and a sine, so that conjugates add up to what is plainly real."""
    if not value_flags(z) & COMPLEX:
        return field.exp(z)
    size, angle = field.real_and_imaginary(z)
    unit = field.apply("cos", angle) + field.apply("sin", angle) * field.constants.i
    return field.exp(size) * unit


def continued(scope: Scope, f: Expr, end: End) -> Value | None:
    """The value at a finite end, if there is one: a formula without corners is continuous."""
    if end.point is not None:
        with suppress(UndefinedError, WouldSplit), scope.field.region.unsplit(solving=False):
            return scope.at(f, end.point)
    return None


def converges(scope: Scope, f: Expr, end: End) -> bool:
    return continued(scope, f, end) is not None or Approach(scope, f, end).converges()


def constant_term(scope: Scope, f: Expr, end: End) -> Value:
    if (value := continued(scope, f, end)) is not None:
        return value
    near = Approach(scope, f, end)
    return near.constant_term(near.value)


def limit(scope: Scope, f: Expr, end: End) -> tuple[Value | None, int]:
    """The limit of a real function that does not oscillate; or None, and the sign of infinity."""
    if (value := continued(scope, f, end)) is not None:
        return value, 0
    near = Approach(scope, f, end)
    if value_flags(near.value) & OSCILLATING:
        raise UnsupportedError(f"{scope.describe(f)} oscillates at an end of the path")
    if near.trend(near.value) > 0:
        return None, scope.field.sign(near.value)
    return near.constant_term(near.value), 0


class Tail(NamedTuple):
    """The primitive without a constant term at an end: each phase with its amplitude, in X."""

    field: Field
    end: End
    waves: dict[Value, Value]

    @classmethod
    def of(cls, scope: Scope, f: Expr, end: End) -> Tail:
        field, found = scope.field, {}
        for phase, b in waves(field, Approach(scope, f, end).density).items():
            found[phase] = linear_ode(field, field.derivative(phase) * -field.constants.i, b)
        return cls(field, end, found)

    def at(self, t: Value) -> Value:
        field = self.field
        large = self.end.coordinate(field, t)
        pieces = [
            compose(field, b, large) * turn(field, compose(field, phase, large) * field.constants.i)
            for phase, b in self.waves.items()
            if b
        ]
        return total(field, pieces)

    def large(self, tame: bool) -> Tail:
        """The unbounded terms that are monomials; or the others, which hide any constant."""
        found = {}
        for phase, b in self.waves.items():
            large = terms_of(self.field, self.field.split(b).large)
            own = {monomial: c for monomial, c in large.items() if monomial.pure == tame}
            found[phase] = from_terms(self.field, own)
        return self._replace(waves=found)

    @property
    def is_zero(self) -> bool:
        return all(map(self.field.is_zero, self.waves.values()))
