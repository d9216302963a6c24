"""Bounded oscillation, carried through expansions as coefficients that are not quite constant.

sin(x) is the sine of an angle θ that stands for x. A coefficient that holds such variables is
bounded, so expansions stay valid. It has a sign only if it keeps away from zero over the whole
range of its variables.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from math import lcm, prod
from typing import TYPE_CHECKING, NamedTuple

from flint import acb, arb

from hardyfield.base.rationals import Rational, only_integer, parts
from hardyfield.errors import UndecidedError, UndefinedError, UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr

from ..constants import quotients
from ..constants.generators import Applied
from ..constants.scalars import (
    COMPLEX,
    OSCILLATING,
    PARAMETRIC,
    Constant,
    Scalar,
    Word,
    flags_of,
    reciprocal,
)
from . import magnitudes, pieces, rates
from .dominance import Parts
from .evaluator import Evaluator, reading_back
from .germ import Germ, Monomial, Value, from_terms, term, terms_of, total, value_flags
from .orbits import Orbit
from .ranges import Range
from .recurrent import deciding_values
from .varying import Broken, Varying
from .wholes import WholeNumbers

if TYPE_CHECKING:
    from .field import Field


class _Pin(NamedTuple):
    """The sequence on which `phase` is n!·`period` + `offset`, so that any part of n! is whole."""

    phase: Value
    period: Scalar
    offset: Value


class _Window(NamedTuple):
    """The sequence on which all variables stay near the point of this number on their orbit."""

    orbit: Orbit
    number: int


class Oscillation:
    def __init__(self, field: Field) -> None:
        self.field = field
        self.variables: dict[str, Varying] = {}
        self._sequence: _Pin | _Window | None = None
        self.wholes = WholeNumbers(field)
        self._frequencies: dict[Monomial, dict[Scalar, list[tuple[Scalar, Rational]]]] = {}
        self._floors: dict[Value, Expr] = {}
        self._known: dict[Hashable, Varying] = {}
        self._signs: dict[Constant, int | None] = {}

    # Making variables

    def variable(
        self, key: Hashable, meaning: Expr, bounds: arb | None, phase: Value, modulus: int = 0
    ) -> Varying:
        """One variable for each key. A window has its own, as what it shows holds only there."""
        window = self._sequence if isinstance(self._sequence, _Window) else None
        if (key, window) not in self._known:
            variable = self.field.constants.interned(Varying, len(self._known))
            assert isinstance(variable, Varying)
            variable.meaning, variable.bounds = meaning, bounds
            variable.phase, variable.modulus = phase, modulus
            self._known[key, window] = self.variables[variable.expr.name] = variable
            if window:
                variable.window = window.orbit.window(variable, window.number)
        return self._known[key, window]

    def angle(self, large: Value) -> Value:
        """A real, purely large germ, as a bounded value whose sine and cosine may be taken."""
        field, ring = self.field, self.field.constants
        angle: Value = 0
        for phase, q in self._summands(rates.real_form(field, large)):
            if ex.is_negative(field.expr(phase)):
                phase, q = -phase, -q
            variable = self.variable(("angle", phase), field.expr(phase), None, phase)
            variable.turns = lcm(variable.turns, parts(q)[1])
            held = self._held(phase, ring.pi * 2)
            angle += (variable.power(1) if held is None else held) * q
        return angle

    def _summands(self, value: Value) -> list[tuple[Value, Rational]]:
        """A germ as a rational combination, in which equal frequencies have one form."""
        field, ring = self.field, self.field.constants
        summands: list[tuple[Value, Rational]] = []
        others = {}
        for monomial, c in terms_of(field, value).items():
            if not monomial.factors:
                summands.append((c, 1))
            elif monomial.pure and not (isinstance(c, Constant) and c.denominator):
                for word, q in ring.numerator(c).items():
                    known = self._in_frequencies(monomial, ring.word_value(word))
                    summands += [(term(field, monomial, rate), q * k) for rate, k in known]
            else:
                others[monomial] = c
        if isinstance(rest := from_terms(field, others), Germ):
            scale = quotients.content(ring.numerator(rest.first_coefficient()))
            scale = -scale if ring.leads_with_minus(rest.first_coefficient()) else scale
            summands.append((rest * reciprocal(scale), scale))
        return summands

    def _in_frequencies(self, monomial: Monomial, rate: Scalar) -> list[tuple[Scalar, Rational]]:
        """A rate as a rational combination of those that have angles, or else of itself."""
        known = self._frequencies.setdefault(monomial, {})
        if rate not in known:
            basic = [c for c, own in known.items() if own == [(c, 1)] and not flags_of(c)]
            found = rates.combination(self.field, rate, basic)
            pairs = zip(basic, found, strict=True) if found else [(rate, 1)]
            known[rate] = [(c, q) for c, q in pairs if q]
        return known[rate]

    def fractional_part(self, value: Value) -> Value:
        """value - floor(value), for a real germ that is unbounded or oscillates."""
        value = total(self.field, [piece * q for piece, q in self._summands(value)])
        if (held := self._held(value, 1)) is not None:
            return self.field.apply("frac", held)
        meaning = ex.call("frac", self.field.expr(value))
        variable = self.variable(("fraction", value), meaning, arb(0).union(1), value)
        self.wholes.declare(variable, variable.power(1) - value)
        self._floors[value - variable.power(1)] = ex.call("floor", *meaning.args)
        return variable.power(1)

    def floor(self, c: Constant) -> Scalar:
        """The floor of a real coefficient that may meet an integer."""
        span = self.range(c).real
        n = only_integer(span.upper().floor()) if abs(span) < 2**30 else None
        if n is not None and magnitudes.never_negative(self.field, c - int(n)):
            return int(n)
        generator = self.field.constants.interned(Broken, "floor", (c,), True)
        self.wholes.declare(generator, generator.power(1))
        return generator.power(1)

    def split_modulo(self, value: Value, period: Scalar) -> Parts:
        """The large, constant and small parts of a value, less some whole number of periods."""
        large, constant, small = split = self.field.split(value)
        rest = self.wholes.reduced(large + constant, period)
        return split if rest == large + constant else self.field.split(rest + small)

    def residue(self, whole: Value, modulus: int) -> Scalar:
        """A bounded whole number that a germ with whole values is congruent to."""
        if -whole in self._floors and whole not in self._floors:
            return -self.residue(-whole, modulus)
        written = self._floors.get(whole) or self.field.expr(whole)
        meaning = ex.call("frac", written / modulus) * modulus
        bounds = arb(0).union(modulus - 1)
        return self.variable(("residue", whole, modulus), meaning, bounds, whole, modulus).power(1)

    def place(self, value: Value, period: int) -> Scalar:
        """A real germ less its whole periods, as a variable of which only bounds are known."""
        meaning = ex.call("frac", self.field.expr(value * reciprocal(period))) * period
        return self.variable(("place", value, period), meaning, arb(0).union(period), 0).power(1)

    # Restricting x to a sequence

    def pinned(
        self, variable: Varying, fraction: Rational, drift: Value = 0
    ) -> AbstractContextManager[None]:
        """Within this, x runs along a sequence on which the variable is at one place plus `drift`.

        Values are then right only on the sequence, so only pointwise operations may be applied.
        """
        period = self.field.constants.pi * 2 * variable.turns if variable.bounds is None else 1
        return self._along(_Pin(variable.phase, period, period * fraction + drift))

    def confined(self, number: int) -> AbstractContextManager[None]:
        """The same, but every variable stays in a small ball that depends on the number."""
        return self._along(_Window(Orbit(self.field, ()), number))

    @property
    def on_sequence(self) -> bool:
        return self._sequence is not None

    def released(self) -> AbstractContextManager[None]:
        """Within this, x is continuous again."""
        return self._along(None)

    @contextmanager
    def _along(self, sequence: _Pin | _Window | None) -> Iterator[None]:
        saved, self._sequence = self._sequence, sequence
        try:
            yield
        finally:
            self._sequence = saved

    def _held(self, phase: Value, period: Scalar) -> Value | None:
        """A phase without its whole periods, if the pinned sequence holds it still too."""
        pin, field = self._sequence, self.field
        if not isinstance(pin, _Pin) or value_flags(phase) & OSCILLATING:
            return None
        if phase == pin.phase:
            q: Scalar = 1
        else:
            (own, scale), (theirs, other) = field.limit(phase), field.limit(pin.phase)
            if scale is not other:
                return None
            q = own * reciprocal(theirs)
        rest = phase - pin.phase * q
        if isinstance(q * pin.period * reciprocal(period), Constant):
            return None
        return None if field.limit(rest)[1].factors else rest + q * pin.offset

    # Reading coefficients

    def meaning(self, expr: Expr) -> Expr:
        return expr.substitute({name: v.meaning for name, v in self.variables.items()})

    def evaluate(self, expr: Expr, values: dict[str, Scalar]) -> Scalar:
        """A coefficient's expression, with values for some of its variables."""
        known = {name: variable.power(1) for name, variable in self.variables.items()} | values
        evaluate = Evaluator(self.field, None, 0, {ex.symbol(n): v for n, v in known.items()})
        with self.released(), reading_back(self.field, expr):
            value = evaluate(expr)
        if isinstance(value, Germ):
            raise UndecidedError(f"cannot simplify {self.field.describe(self.meaning(expr))}")
        return value

    def _variables_in(self, expr: Expr) -> list[Varying]:
        return [self.variables[name] for name in sorted(expr.symbols() & self.variables.keys())]

    def trial_value(self, c: Constant) -> Scalar:
        """What the coefficient should be if it is constant: its value where its phases are 0."""
        start = next(pieces.cases(self.field, self._variables_in(c.expr)))
        return self.evaluate(c.expr, dict.fromkeys(self.variables, 0) | start)

    # Deciding

    def values(self, c: Scalar) -> Range:
        expr = self.field.constants.expr(c)
        if not expr.symbols() <= self.variables.keys():
            raise UndecidedError(f"cannot bound {self.meaning(expr)} for all its parameters")
        return Range(self.field, expr, {n: self.variables[n] for n in sorted(expr.symbols())})

    def range(self, c: Scalar) -> acb:
        """A ball that holds every value of the coefficient."""
        return self.values(c).hull()

    def sign(self, c: Constant) -> int:
        field, ring = self.field, self.field.constants
        if c.denominator and not c.flags & COMPLEX:
            return prod(field.sign(ring.polynomial(p)) for p in (c.numerator, c.denominator))
        if c.flags == OSCILLATING | PARAMETRIC:
            scale, word, sums = quotients.factor(ring, c.numerator)
            factors = [g.power(n) for g, n in word.factors]
            factors += [ring.expanded_power(ring.evaluate(p), n) for p, n in sums]
            if len(factors) > 1:
                return prod(map(field.sign, (scale, *factors)))
        if c not in self._signs:
            self._signs[c] = self.values(c).uniform_sign() or (0 if self._vanishes(c) else None)
        sign = self._signs[c]
        if sign is None:
            raise self._refusal(c, "may not keep away from zero")
        return sign

    def require_nonzero(self, c: Constant) -> None:
        """Raises unless the coefficient keeps away from zero."""
        if not c.flags & COMPLEX:
            if self.sign(c) == 0:
                raise UndefinedError("division by zero")
        elif not self.values(c).avoids_zero(lambda ball: ball):
            raise self._refusal(c, "may not keep away from zero")

    def require_off_the_cut(self, c: Constant) -> None:
        """Raises unless a complex coefficient keeps away from zero and the negative axis."""
        if not self.values(c).avoids_zero(lambda ball: ball.real if ball.real > 0 else ball.imag):
            raise self._refusal(c, "may cross a branch cut")

    def _refusal(self, c: Constant, risk: str) -> UndecidedError:
        return UndecidedError(f"{self.field.describe(c)} oscillates, and {risk}")

    def is_zero(self, c: Constant) -> bool:
        """Whether the coefficient vanishes for all large x."""
        field, ring = self.field, self.field.constants
        if c.flags & PARAMETRIC:
            groups = ring.collected(c.numerator, OSCILLATING)
            words = [word for word, factor in groups.items() if not field.is_zero(factor)]
            if len(words) < 2 and not any(word.flags & PARAMETRIC for word in words):
                return all(field.is_zero(ring.word_value(word)) for word in words)
            if self._are_independent(words):
                return False
        elif any(not value.contains(0) for value in self.values(c).samples()):
            return False
        if self._vanishes(c):
            return True
        if c.flags & COMPLEX:
            with suppress(UnsupportedError):
                if not flags_of(square := c * ring.conjugate(c)) & OSCILLATING:
                    return field.is_zero(square)
        # That it vanishes on one class is not said: germs remember their leading terms beyond it.
        if not all(map(field.is_zero, deciding_values(field, c))):
            return False
        raise UndecidedError(f"cannot decide whether {field.describe(c)} is zero")

    def _are_independent(self, words: list[Word]) -> bool:
        """Whether they are sin(θ)^k and cos(θ)·sin(θ)^k, for one angle that goes all round."""
        factors = [factor for word in words for factor in word.factors]
        if self.on_sequence or not all(
            isinstance(g, Applied) and ((g.name == "sin" and n > 0) or (g.name, n) == ("cos", 1))
            for g, n in factors
        ):
            return False
        angles = {g.arguments[0] for g, _ in factors}
        free = [v for v in self.variables.values() if v.bounds is None and v.window is None]
        if self.wholes.sampled:
            # On the integers another phase may take just a few values, as a*x does for a = π.
            free = [v for v in free if v.phase == self.field.x]
        return any(angles == {v.power(1)} for v in free)

    def _vanishes(self, c: Constant) -> bool:
        """Whether it is zero for all values of its variables, on each piece of its floors."""
        ring = self.field.constants
        expr = ring.expr(ring.polynomial(c.numerator))
        if self._is_formally_zero(expr):
            return True
        if (squares := magnitudes.balance(self.field, c)) is not None:
            return self._is_formally_zero(ring.expr(squares))
        try:
            return all(
                values and self._is_formally_zero(ring.expr(self.evaluate(expr, values)))
                for values in pieces.cases(self.field, self._variables_in(expr))
            )
        except UndefinedError:
            return False

    def _is_formally_zero(self, expr: Expr) -> bool:
        """Whether all terms cancel, once sines are exponentials."""
        ring = self.field.constants
        value = self.evaluate(exponential(expr), {})
        groups = ring.collected(ring.numerator(value), OSCILLATING)
        return all(map(self.field.is_zero, groups.values()))


def exponential(expr: Expr) -> Expr:
    """A coefficient's expression, with its waves written by Euler's formula."""
    if expr.head in ("Abs", "sqrt", "floor"):
        return expr
    args = tuple(map(exponential, expr.args))
    if expr.head not in ("sin", "cos") or not any(n[0] == "#" for n in expr.symbols()):
        return Expr(expr.head, args) if args else expr
    forward, backward = ex.call("exp", ex.I * args[0]), ex.call("exp", -ex.I * args[0])
    return (forward + backward) / 2 if expr.head == "cos" else (backward - forward) * ex.I / 2
