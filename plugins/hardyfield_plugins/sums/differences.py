"""Antidifferences: y(x) - y(x - 1) = f(x), solved level by level.

A summand is ω^x·H·c, where |ω| = 1, H is a monomial faster than x, and c is no faster than x. With
y = ω^x·H·z the equation is z(x) - r·z(x - 1) = c, for r = H(x - 1)/(ω·H(x)). Its left side is
(1 - r)·z + r·z' up to smaller terms, so each term of z cancels the first term of a residual. For
r = 1 this gives the formula of Euler and Maclaurin, and for r = -1 that of Boole. If r is itself
faster than x, the sum is simply its last terms, one after another.

A formal solution is the expansion of a true sum: of the tail if H → 0, and of the partial sum if
H → ∞, whose constant then lies beyond all terms. For H = 1 the terms that do not tend to 0 like a
power are taken out in closed form, and what is left is a tail again.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import count, takewhile

from flint import fmpq

from hardyfield.errors import UndecidedError, UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr
from hardyfield_germs.calculus.composition import (
    Composed,
    Composition,
    FormalAtom,
    compose,
    require_infinite,
    require_steady,
    valuation,
)
from hardyfield_germs.calculus.integral import linear_ode
from hardyfield_germs.constants.scalars import Scalar, reciprocal
from hardyfield_germs.germs.cartesian import is_finite
from hardyfield_germs.germs.derivation import Derivation
from hardyfield_germs.germs.field import Field
from hardyfield_germs.germs.germ import (
    Germ,
    Monomial,
    Value,
    by_power,
    level_of,
    term,
    terms_of,
    total,
)
from hardyfield_germs.germs.grading import Grading
from hardyfield_germs.germs.recipes import Term
from hardyfield_germs.germs.stream import Merger, Stream, after, infinite_sum
from hardyfield_germs.germs.substitution import Substitution
from hardyfield_germs.germs.writer import Writer

from .classical import dirichlet_constant, power_and_log
from .summand import whole, written
from .waves import turned, wave

# An argument that is so near another shares its atom, so that their difference is exact.
_SHORT_SHIFT = 8
_LOWEST_POWER = 60


def is_fast(field: Field, value: Value) -> bool:
    """Whether the form depends on an element that is faster than x."""
    return isinstance(value, Germ) and value.level.rank > field.basis.x.rank


def by_growth(field: Field, f: Value) -> Iterator[tuple[Monomial, Value]]:
    """f as a sum of products H·c. Where c is still fast, H·c is below all powers of x."""
    if not isinstance(f, Germ) or not is_fast(field, f):
        yield field.one, f
        return
    level, rest = f.level, None
    if is_finite(f, level):
        powers = by_power(f, level)
    else:
        head = field.expansion(f).through(0)
        powers, rest = [(-e, c) for e, c in head], f - field.expansion(f).value(head)
    for n, c in powers:
        power = field.monomials.get({level: n})
        yield from ((power * scale, own) for scale, own in by_growth(field, c))
    if rest:
        yield field.one, rest


def grows(field: Field, scale: Monomial) -> bool:
    return field.basis.compare(scale, field.one) > 0


def solution_terms(field: Field, r: Value, c: Value) -> Iterator[Term]:
    """The terms in 1/x of the z for which z(x) - r·z(x - 1) = c."""
    x = field.basis.x
    grading, back = field.grading(x), _shift(field, -1)
    gap = 1 - r
    first = field.expansion(gap).get(0) if isinstance(gap, Germ) and gap.level is x else (0, gap)
    order, lead = first if first and not field.is_zero(first[1]) else (1, 0)
    residual = Merger(field.tick)
    residual.add(grading.stream(c))
    for exponent, own in residual:
        if order < 1:
            place, z = exponent - order, field.divide(own, lead)
        else:
            rate = -lead * x.power(-order)
            place = exponent - 1
            y = None if rate else _logarithmic_integral(field, own, -place)
            z = (y or linear_ode(field, rate, own * x.power(-exponent))) * x.power(place)
        if z:
            y = z * x.power(-place)
            residual.add(_beyond(grading.stream(r * back(y) - y), exponent))
        yield place, z


def _logarithmic_integral(field: Field, c: Value, a: Scalar) -> Value | None:
    """The integral of c·x^(a - 1) through Ei, for whole powers of log x and for log(log x)."""
    log = field.basis.iterated_log(1)
    if isinstance(c, Germ) and not field.is_zero(a):
        loglog = field.basis.iterated_log(2)
        if b := terms_of(field, c).get(field.monomials.get({loglog: 1})):
            # By parts, log(log x) leaves 1/log x.
            outside = field.divide(b, a)
            rest = c - loglog.power() * b - log.power(-1) * outside
            inner = _logarithmic_integral(field, rest, a)
            if inner is not None:
                return inner + field.basis.x.power(a) * loglog.power() * outside
    groups = by_power(c, log) if isinstance(c, Germ) else []
    powers = [(n, b) for e, b in groups if (n := whole(e)) is not None and not isinstance(b, Germ)]
    lowest = min([n for n, _ in powers], default=0)
    if len(powers) < len(groups) or not -_LOWEST_POWER < lowest < 0 or field.is_zero(a):
        return None
    x, found = field.basis.x, []
    for n, b in powers:
        while n < -1:
            b = b * fmpq(1, n + 1)
            found.append(x.power(a) * log.power(n + 1) * b)
            n, b = n + 1, -b * a
        own = x.power(a - 1) * log.power(n)
        found.append(
            b * (linear_ode(field, 0, own) if n >= 0 else field.apply("Ei", log.power() * a))
        )
    return total(field, found)


def _beyond(stream: Stream, exponent: Scalar) -> Stream:
    return Stream(lambda: after(iter(stream), exponent))


def _shift(field: Field, by: int) -> Composition:
    image = field.x + by
    assert isinstance(image, Germ)
    return Composition(0, image)


class Antidifference(FormalAtom):
    """z, for the summand exp(i·angle·x)·scale·c: its tail, negated, or its sum from `start`."""

    def __init__(
        self, field: Field, angle: Scalar, scale: Monomial, c: Value, start: int | None
    ) -> None:
        require_steady(field, c)
        self.angle, self.scale, self.c, self.start = angle, scale, c, start
        self.turn = turned(field, angle, 1)
        size = term(field, scale)
        self.ratio = field.divide(_shift(field, -1)(size), size) * reciprocal(self.turn)
        levels = field.basis.x, level_of(c), level_of(self.ratio)
        level = max(filter(None, levels), key=lambda element: element.rank)
        super().__init__(field, (c, self.ratio, field.x), level)

    @cached_property
    def _series(self) -> Stream:
        return Stream(lambda: solution_terms(self.field, self.ratio, self.c))

    def leading_part(self, order: Scalar) -> Value:
        """The terms of the formal solution, through x^-order."""
        x = self.field.basis.x
        terms = takewhile(lambda own: own[0] <= order, self._series)
        return total(self.field, [c * x.power(-exponent) for exponent, c in terms])

    @property
    def is_tame(self) -> bool:
        return not self.scale.factors and self.level is self.field.basis.x

    @cached_property
    def head(self) -> Value:
        """What is taken out in closed form, and is no part of the atom."""
        return self.leading_part(0) if self.is_tame else 0

    def terms(self, grading: Grading) -> Iterator[Term]:
        if is_fast(self.field, self.ratio) and level_of(self.ratio) is self.level:
            yield from infinite_sum(self._last_terms(grading), self.field.tick)
        elif is_fast(self.field, self.c):
            yield from infinite_sum(self._by_scales(grading), self.field.tick)
        else:
            yield from after(iter(self._series), 0) if self.is_tame else self._series
        if self.start is not None:
            raise UndecidedError(f"the expansion of {self.power()!r} hides its constant")

    def _by_scales(self, grading: Grading) -> Iterator[tuple[Scalar, Stream, Scalar, Value]]:
        """The tails of the summand's own terms."""
        field = self.field
        for exponent, c in self.field.expansion(self.c).steps() if isinstance(self.c, Germ) else ():
            power = field.monomials.get({self.level: -exponent})
            pieces = [
                field.atom(
                    Antidifference, self.angle, self.scale * power * scale, own, None
                ).power()
                * term(field, power * scale)
                for scale, own in (by_growth(field, c) if c else ())
            ]
            yield exponent, grading.stream(total(field, pieces)), 0, 1

    def _last_terms(self, grading: Grading) -> Iterator[tuple[Scalar, Stream, Scalar, Value]]:
        field = self.field
        if not field.sign(valuation(field, self.ratio, self.level)):
            raise UnsupportedError(f"cannot sum {field.describe(self.summand)}")
        for j in count(1) if self.start is None else count(0, -1):
            own = _shift(field, j)(self.summand) * term(field, self.scale**-1)
            sign = -1 if self.start is None else 1
            factor = turned(field, self.angle, j) * sign
            yield valuation(field, own, self.level), grading.stream(own), 0, factor

    @cached_property
    def summand(self) -> Value:
        """What the atom is the antidifference of, but for its wave."""
        field = self.field
        if not self.head:
            return self.c * term(field, self.scale)
        return self.c - self.head + self.ratio * _shift(field, -1)(self.head)

    def at(self, z: Value) -> Value:
        """The antidifference at a large z, head and scale included, but for its wave."""
        field = self.field
        shift = whole(field.constants.rational_multiple(field.split(z).constant, 1)) or 0
        shift = shift if abs(shift) <= _SHORT_SHIFT else 0
        base = require_infinite(field, z - shift, "the bound")
        require_steady(field, base)
        own = self.power() if base == field.x else field.atom(_Moved, self, 0, base).power()
        value = own * compose(field, term(field, self.scale), base)
        value += compose(field, self.head, base)
        f = self.c * term(field, self.scale)
        for j in range(1, shift + 1) if shift > 0 else range(shift + 1, 1):
            value += compose(field, f, base + j) * turned(field, self.angle, j) * field.sign(shift)
        return value * turned(field, self.angle, -shift)

    def annihilates(self, coefficients: Sequence[tuple[Scalar, Value]]) -> bool:
        """A solution of the equation that tends to 0 is the tail."""
        field, z = self.field, self.solution(coefficients)
        if z is None or self.start is not None:
            return False
        y = z * term(field, self.scale)
        c, size = field.limit(y)
        step = y - _shift(field, -1)(y) * reciprocal(self.turn)
        return not size.factors and field.is_zero(c) and field.is_zero(step - self.summand)

    def derivative(self, derivation: Derivation) -> Value:
        raise UnsupportedError("a sum has no derivative by its bound")

    def substituted(self, substitution: Substitution) -> Value:
        if substitution is not self.field.conjugate:
            return super().substituted(substitution)
        angle = self.angle if self.turn == -1 else -self.angle
        mirrored = substitution(self.c)
        return self.field.atom(type(self), angle, self.scale, mirrored, self.start).power()

    def written_scale(self) -> Monomial:
        return self.scale**-1

    def expression(self, writer: Writer) -> Expr:
        return self.written_at(writer.write(self.field.x))

    def written_at(self, bound: Expr) -> Expr:
        field = self.field
        taken = bound.symbols() | written(field, self.summand, ex.symbol("#")).symbols()
        k = ex.fresh_symbol("k", taken)
        f = written(field, self.summand, k) * wave(field, self.angle, k - bound)
        if self.start is None:
            return -ex.call("Sum", f, k, bound + 1, ex.INFINITY)
        return ex.call("Sum", f, k, self.start, bound)


class PowerSum(Antidifference):
    """The sum from 1 of x^p·log(x)^j. If p is a parameter, its head has no bounded length."""

    is_tame = False

    def terms(self, grading: Grading) -> Iterator[Term]:
        field, terms = self.field, iter(self._series)
        while (own := next(terms))[0] < 0:
            yield own
        ((monomial, a),) = terms_of(field, self.c).items()
        p, j = power_and_log(field, monomial) or (0, 0)
        constant = dirichlet_constant(field, p, j, False) * a
        yield from [(0, constant), own] if own[0] > 0 else [(0, own[1] + constant)]
        yield from terms


class _Moved(Composed):
    """An antidifference at another large bound."""

    outer: Antidifference

    def annihilates(self, coefficients: Sequence[tuple[Scalar, Value]]) -> bool:
        return False

    def substituted(self, substitution: Substitution) -> Value:
        if substitution is self.field.conjugate:
            return self.map(substitution(self.outer.power()))
        return super().substituted(substitution)

    def expression(self, writer: Writer) -> Expr:
        scale = writer.write(self.map(term(self.field, self.outer.written_scale())))
        return self.outer.written_at(writer.write(self.image)) * scale
