"""Bounded oscillation, carried through expansions as coefficients that are not quite constant.

sin(x) is the sine of an angle θ that stands for x. A coefficient that holds such variables is
bounded, so expansions stay valid. It has a sign only if it keeps away from zero over the whole
range of its variables, which ball arithmetic on ever smaller boxes shows.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator
from math import lcm
from random import Random
from typing import TYPE_CHECKING, TypeVar

from flint import acb, arb, fmpq

from ..algebra import quotients
from ..algebra.constant import COMPLEX, OSCILLATING, PARAMETRIC, Constant, Polynomial, Scalar, Word
from ..algebra.generators import Generator, Pi, Radical, Varying
from ..algebra.germ import Germ, Monomial, Value, from_terms, term, terms_of, value_flags
from ..errors import UndecidedError, UndefinedError
from ..rationals import Rational, parts
from ..syntax import expr as ex
from ..syntax.balls import enclose, precision
from ..syntax.expr import Expr
from .evaluator import Evaluator

if TYPE_CHECKING:
    from .field import Field

_BITS = 64
_MOST_BOXES = 2_000
_SAMPLES = 24

Box = dict[str, acb]
Ball = TypeVar("Ball", arb, acb)


class Oscillation:
    def __init__(self, field: Field) -> None:
        self.field = field
        self.variables: dict[str, Varying] = {}
        self.phases: dict[Varying, Germ] = {}
        """The purely large germ that each variable follows, so that it takes all its values."""
        self.pinned: dict[Varying, Rational] = {}
        """Variables held at a fraction of their range, for a limit along a sequence."""
        self._turns: dict[Varying, int] = {}
        self._known: dict[Hashable, Varying] = {}
        self._signs: dict[Constant, int | None] = {}

    def _variable(self, key: Hashable, meaning: Expr, bounds: arb | None, phase: Value) -> Varying:
        if key not in self._known:
            variable = self.field.constants.interned(Varying, len(self._known))
            assert isinstance(variable, Varying)
            variable.meaning, variable.bounds = meaning, bounds
            self._known[key] = self.variables[variable.expr.name] = variable
            if isinstance(phase, Germ) and not value_flags(phase) & OSCILLATING:
                self.phases[variable] = phase
        return self._known[key]

    def angle(self, large: Value) -> Scalar:
        """A real, purely large germ, as a constant whose sine and cosine may be taken."""
        field, ring = self.field, self.field.constants
        pieces: list[tuple[Value, Rational]] = []
        rest = {}
        for monomial, c in terms_of(field, large).items():
            if monomial.pure and not (isinstance(c, Constant) and c.denominator):
                words = ring.numerator(c).items()
                pieces += [(term(field, monomial, ring.word_value(w)), q) for w, q in words]
            else:
                rest[monomial] = c
        if rest:
            scale = next(iter(ring.numerator(rest[min(rest, key=lambda m: m.index)]).values()))
            pieces.append((from_terms(field, rest) * (1 / fmpq(scale)), scale))
        total: Scalar = 0
        for phase, q in pieces:
            if ex.is_negative(field.expr(phase)):
                phase, q = -phase, -q
            variable = self._variable(("angle", phase), field.expr(phase), None, phase)
            turns = self._turns[variable] = lcm(self._turns.get(variable, 1), parts(q)[1])
            held = self.pinned.get(variable)
            total += (variable.power(1) if held is None else ring.pi * (2 * turns * held)) * q
        return total

    def fractional_part(self, value: Value) -> Scalar:
        """value - floor(value), for a real germ that is unbounded or oscillates."""
        meaning = ex.call("frac", self.field.expr(value))
        variable = self._variable(("fraction", value), meaning, arb(0).union(1), value)
        return self.pinned.get(variable, variable.power(1))

    def absolute(self, value: Value) -> Value:
        """|value|, for a real value whose sign keeps changing."""
        field = self.field
        first = field.leading(value)
        if first is None:
            return 0
        c, monomial = first
        scale = term(field, monomial)
        if value == scale * c:
            return scale * field.constants.applied("Abs", c)
        bounds = abs(self.range(c).real + arb(0, 2.0**-20))
        meaning = ex.call("Abs", field.expr(field.divide(value, scale)))
        return scale * self._variable(("absolute", value), meaning, bounds, 0).power(1)

    def meaning(self, expr: Expr) -> Expr:
        return expr.substitute({name: v.meaning for name, v in self.variables.items()})

    def _whole_box(self, expr: Expr) -> Box:
        names = sorted(expr.symbols())
        if not all(name in self.variables for name in names):
            raise UndecidedError(f"cannot bound {self.meaning(expr)} for all its parameters")
        box = {}
        for name in names:
            variable = self.variables[name]
            turn = arb(0).union(arb(self._turns.get(variable, 1)) * 6.2832)
            box[name] = acb(turn if variable.bounds is None else variable.bounds)
        return box

    def _enclose(self, expr: Expr, box: Box) -> acb:
        self.field.tick()
        return enclose(expr, self.field.functions, _BITS, box)

    def range(self, c: Scalar) -> acb:
        """A ball that holds every value of the coefficient."""
        expr = self.field.constants.expr(c)
        with precision(_BITS):
            boxes = [self._whole_box(expr)]
            while len(boxes) < 256 and boxes[0]:
                boxes = [half for box in boxes for half in _halves(box)]
            hull = self._enclose(expr, boxes[0])
            for box in boxes[1:]:
                hull = hull.union(self._enclose(expr, box))
        return hull

    def sign(self, c: Constant) -> int:
        field, ring = self.field, self.field.constants
        if c.denominator and not c.flags & COMPLEX:
            return field.sign(ring.polynomial(c.numerator)) * field.sign(
                ring.polynomial(c.denominator)
            )
        if c.flags == OSCILLATING | PARAMETRIC:
            scale, word, sums = quotients.factor(ring, c.numerator)
            factors = [g.power(n) for g, n in word.factors]
            factors += [ring.expanded_power(ring.evaluate(p), n) for p, n in sums]
            if len(factors) > 1:
                signs = [field.sign(factor) for factor in (scale, *factors)]
                return 0 if 0 in signs else (-1) ** signs.count(-1)
        if c not in self._signs:
            self._signs[c] = self._uniform_sign(c.expr) or (0 if self._vanishes(c) else None)
        sign = self._signs[c]
        if sign is None:
            raise self._near_zero(c)
        return sign

    def require_nonzero(self, c: Constant) -> None:
        """Raises unless the coefficient keeps away from zero."""
        if not c.flags & COMPLEX:
            if self.sign(c) == 0:
                raise UndefinedError("division by zero")
        elif not all(ball is not None for ball in self._cover(c.expr, lambda ball: ball)):
            raise self._near_zero(c)

    def _near_zero(self, c: Constant) -> UndecidedError:
        return UndecidedError(
            f"{self.field.describe(c)} oscillates, and may not keep away from zero"
        )

    def _cover(self, expr: Expr, part: Callable[[acb], Ball]) -> Iterator[Ball | None]:
        """Balls without zero that together hold a part of every value; None if there are none."""
        with precision(_BITS):
            boxes = [self._whole_box(expr)]
        for box in boxes:
            ball = part(self._enclose(expr, box))
            if ball.is_finite() and not ball.contains(0):
                yield ball
            elif len(boxes) > _MOST_BOXES:
                yield None
                return
            else:
                with precision(_BITS):
                    boxes += _halves(box)

    def _uniform_sign(self, expr: Expr) -> int | None:
        signs = set()
        for ball in self._cover(expr, lambda ball: ball.real):
            signs.add(None if ball is None else 1 if ball > 0 else -1)
            if len(signs) > 1:
                return None
        return signs.pop()

    def is_zero(self, c: Constant) -> bool:
        """Whether the coefficient vanishes for all large x."""
        ring = self.field.constants
        if c.flags & PARAMETRIC:
            groups = self._by_oscillating_word(c)
            groups = {
                word: p for word, p in groups.items() if not self.field.is_zero(ring.evaluate(p))
            }
            if len(groups) < 2:
                return not groups or self.field.is_zero(_unmixed(self.field, c, next(iter(groups))))
        elif any(not value.contains(0) for value in self.samples(c)):
            return False
        if self._vanishes(c):
            return True
        raise UndecidedError(f"cannot decide whether {self.field.describe(c)} is zero")

    def _by_oscillating_word(self, c: Scalar) -> dict[Word, Polynomial]:
        ring = self.field.constants
        groups: dict[Word, Polynomial] = {}
        for word, q in ring.numerator(c).items():
            moving = ring.words.get({g: n for g, n in word.factors if g.flags & OSCILLATING})
            groups.setdefault(moving, {})[word * moving**-1] = q
        return groups

    def _vanishes(self, c: Constant) -> bool:
        """Whether it is zero for all values of its variables, once sines are exponentials."""
        field, ring = self.field, self.field.constants
        value = self.evaluate(_exponential(ring.expr(ring.polynomial(c.numerator))), {})
        groups = self._by_oscillating_word(value).values()
        return all(field.is_zero(ring.evaluate(terms)) for terms in groups)

    def evaluate(self, expr: Expr, values: dict[str, Scalar]) -> Scalar:
        """A coefficient's expression, with values for some of its variables."""
        known = {name: variable.power(1) for name, variable in self.variables.items()} | values
        value = Evaluator(self.field, None, 0, {ex.symbol(n): v for n, v in known.items()})(expr)
        assert not isinstance(value, Germ)
        return value

    def samples(self, c: Constant) -> Iterator[acb]:
        """Balls, each of which holds the coefficient at arbitrarily large x."""
        with precision(_BITS):
            box = self._whole_box(c.expr)
        free = self._free([self.variables[name] for name in box])
        random = Random(0)
        for _ in range(_SAMPLES if free else 1):
            point = dict(box)
            with precision(_BITS):
                for name in free:
                    whole = box[name].real
                    centre = whole.mid() + whole.rad() * random.uniform(-0.95, 0.95)
                    point[name] = acb(centre + arb(0, 2.0**-30))
            yield self._enclose(c.expr, point)

    def _free(self, variables: list[Varying]) -> list[str]:
        """Variables that together come near every point of their box, by Kronecker's theorem."""
        if self.pinned:
            # Along a sequence, any other variable may stand still too.
            return []
        field = self.field
        chosen: dict[Varying, tuple[Scalar, Monomial]] = {}
        for variable in variables:
            first = field.leading(self.phases[variable]) if variable in self.phases else None
            if first is None or field.basis.compare(first[1], field.one) <= 0:
                continue
            rate = first[0] if variable.bounds is None else first[0] * field.constants.pi
            rivals = [c for c, m in chosen.values() if field.basis.compare(m, first[1]) == 0]
            if not rivals or _independent([rate, *rivals]):
                chosen[variable] = rate, first[1]
        return [variable.expr.name for variable in chosen]


def _unmixed(field: Field, c: Constant, word: Word) -> Scalar:
    if word.flags & PARAMETRIC:
        raise UndecidedError(f"cannot decide whether {field.describe(c)} is zero")
    return field.constants.word_value(word)


def _independent(rates: list[Scalar]) -> bool:
    """Whether they are multiples of distinct products of powers of π and roots of small primes."""
    words: list[Word | None] = []
    for rate in rates:
        if isinstance(rate, Constant):
            if (
                rate.denominator
                or len(rate.numerator) > 1
                or not all(map(_plain, rate.generators()))
            ):
                return False
            words += rate.numerator
        else:
            words.append(None)
    return len(set(words)) == len(words)


def _plain(generator: Generator) -> bool:
    if isinstance(generator, Radical):
        return isinstance(generator.base, int) and 1 < generator.base < 2**64
    return isinstance(generator, Pi)


def _halves(box: Box) -> list[Box]:
    name = max(box, key=lambda name: float(box[name].real.rad()))
    whole = box[name].real
    return [box | {name: acb(whole.mid().union(end))} for end in (whole.lower(), whole.upper())]


def _exponential(expr: Expr) -> Expr:
    args = tuple(map(_exponential, expr.args))
    if expr.head not in ("sin", "cos") or not any(n[0] == "#" for n in expr.symbols()):
        return Expr(expr.head, args) if args else expr
    forward, backward = ex.call("exp", ex.I * args[0]), ex.call("exp", -ex.I * args[0])
    return (forward + backward) / 2 if expr.head == "cos" else (backward - forward) * ex.I / 2
