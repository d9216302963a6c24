"""What depends on the real line: conjugates, signs, and principal logarithms and powers."""

from __future__ import annotations

from functools import cached_property

from flint import acb, arb, fmpq

from hardyfield import UndefinedError
from hardyfield.plugin import HALF, precision

from . import polynomials as poly
from .balls import ROUGH
from .generators import Exponential, Generator, Logarithm, Root, Symbol
from .numbers import Inconclusive, Number
from .polynomials import Monomial, Polynomial
from .roots import Roots
from .tower import Tower


class Plane(Tower):
    """A tower, seen as a part of the complex plane."""

    @cached_property
    def _mirrors(self) -> dict[Generator, Number]:
        return {}

    @cached_property
    def roots(self) -> Roots:
        return Roots(self)

    def conjugate(self, x: Number) -> Number:
        top = self._conjugate_polynomial(x.top)
        return top if x.is_polynomial else top * self._conjugate_polynomial(x.bottom).reciprocal()

    def _conjugate_polynomial(self, p: Polynomial) -> Number:
        terms = []
        for m, c in p.items():
            term = self.ring.rational(c)
            for g, q in m.powers.items():
                term *= self._conjugate_power(g, q)
            terms.append(term)
        return self.ring.total(terms)

    def _conjugate_power(self, g: Generator, q: fmpq) -> Number:
        own = poly.monomial(g, q)
        if self.balls.monomial(own, ROUGH).imag.is_zero():
            return self.ring.number(own)
        if g is self.unity:
            return self.ring.number(own**-1)
        if g not in self._mirrors:
            self._mirrors[g] = self._mirror(g)
        mirror = self._mirrors[g]
        return self.exp(mirror * q) if isinstance(g, Exponential) else self.power(mirror, q)

    def _mirror(self, g: Generator) -> Number:
        """The conjugate of a generator; for an exponential, of its logarithm."""
        if isinstance(g, Exponential):
            return self.conjugate(g.logarithm)
        if isinstance(g, Logarithm):
            return self.log(self._conjugate_polynomial(g.argument))
        assert isinstance(g, Symbol)
        enclosure = g.enclosure

        def mirrored(bits: int) -> acb:
            return enclosure(bits).conjugate()

        if isinstance(g, Root):
            equation = [self.conjugate(c) for c in self.test.equation(g, 1)]
            return self.roots.adjoin(equation, mirrored)
        image = self.symbol(mirror := Symbol(mirrored))
        self._mirrors[mirror] = self.ring.number(poly.monomial(g))
        return image

    def real_part(self, x: Number) -> Number:
        return (x + self.conjugate(x)) * HALF

    def imaginary_part(self, x: Number) -> Number:
        return (self.conjugate(x) - x) * self.i * HALF

    def is_real(self, x: Number) -> bool:
        imaginary = self.balls.number(x, ROUGH).imag
        if imaginary.is_zero() or imaginary > 0 or imaginary < 0:
            return imaginary.is_zero()
        return self.is_zero(x - self.conjugate(x))

    def sign(self, x: Number) -> int:
        """The sign of a number that is known to be real."""
        if self.is_zero(x):
            return 0
        x = self.pruned(x)
        for bits in self.balls.ladder():
            ball = self.balls.factored(x, bits)[1].real
            if ball > 0 or ball < 0:
                return 1 if ball > 0 else -1
        raise Inconclusive

    def floor(self, x: Number) -> int:
        """The floor of a number that is known to be real."""
        if x.rational is not None:
            return int(x.rational.floor())
        for bits in self.balls.ladder():
            nearest = _nearest(self.balls.number(x, bits).real, bits)
            if nearest is not None:
                return nearest - (self.sign(x - nearest) < 0)
        raise Inconclusive

    def _principal(self, x: Number) -> Monomial:
        word = self.any_log(x)
        # Multiples of πi are exact, and may be too large for a ball.
        turns = word[self.unity]
        word = word / poly.monomial(self.unity, 2 * int((turns / 2).floor()))
        rest = word.part(lambda g: g is not self.unity)
        for bits in self.balls.ladder():
            if self.balls.angle(rest, bits).is_zero():
                return word / poly.monomial(self.unity, 2 * (word[self.unity] > 1))
            with precision(bits):
                laps = (self.balls.angle(word, bits) - 1) / 2
                nearest = _nearest(laps, bits)
                if nearest is None:
                    continue
                # The angle is near an odd multiple of π: on which side of the cut is it?
                past = laps > nearest or (
                    not laps < nearest and self.sign(self.imaginary_part(x)) < 0
                )
            return word / poly.monomial(self.unity, 2 * (nearest + past))
        raise Inconclusive

    def log(self, x: Number) -> Number:
        return self.balls.exponent(self._principal(x))

    def power(self, x: Number, q: fmpq) -> Number:
        ring = self.ring
        n = abs(int(q.p))
        if q.q == 1 and ring.expands(x.top, n) and ring.expands(x.bottom, n):
            if q < 0:
                x = self.divide(ring.rational(1), x)
            return ring.product([(x, n)] if n else [])
        if self.is_zero(x):
            if q < 0:
                raise UndefinedError("division by zero")
            return ring.rational(0)
        return ring.number((self.any_log(x) if q.q == 1 else self._principal(x)) ** q)


def _nearest(x: arb, bits: int) -> int | None:
    """An integer within 3/4 of every point of the ball."""
    with precision(bits):
        if not (x.is_finite() and x.rad() < 0.125 and abs(x) < arb(2) ** (bits - 8)):
            return None
        nearest = (x.mid() + 0.5).mid().floor().unique_fmpz()
    return None if nearest is None else int(nearest)
