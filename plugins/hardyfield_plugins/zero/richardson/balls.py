"""Balls around the numbers of a tower.

A number too large for Arb is written as a positive monomial times a ball, and monomials are
compared through their logarithms. A real number always has an imaginary part of exactly zero.
"""

from __future__ import annotations

from collections.abc import Iterator

from flint import acb, arb, fmpq

from hardyfield.plugin import ball_exp, precision, unbounded

from ..screening import excludes_zero
from . import polynomials as poly
from .generators import Exponential, Generator, Logarithm, Radical, Symbol
from .numbers import Number, Ring
from .polynomials import ONE, Monomial, Polynomial

ROUGH = 128
# A monomial is huge if its logarithm exceeds this, and tiny if its reciprocal is huge.
_HUGE = 4_096


class Balls:
    """`reach` is the highest precision that is tried."""

    def __init__(self, ring: Ring, reach: int) -> None:
        self.ring = ring
        self.reach = reach
        self._monomials: dict[tuple[Monomial, int], acb] = {}
        self._logarithms: dict[tuple[Generator, int], acb] = {}
        self._growths: dict[Monomial, int] = {}

    def ladder(self, start: int = ROUGH, reach: int | None = None) -> Iterator[int]:
        """Rising precisions."""
        bits, reach = ROUGH, reach or self.reach
        while bits < reach:
            if bits >= start:
                yield bits
            bits *= 4 if bits >= start else 2
        yield reach

    def number(self, x: Number, bits: int) -> acb:
        with precision(bits):
            if x.is_polynomial:
                return self.polynomial(x.top, bits)
            ball = self.polynomial(x.top, bits) / self.polynomial(x.bottom, bits)
            if ball.is_finite():
                return ball
            scale, rest = self.factored(x, bits)
            return _times(self.monomial(scale, bits), rest)

    def polynomial(self, p: Polynomial, bits: int) -> acb:
        with precision(bits):
            return sum([_times(self.monomial(m, bits), acb(c)) for m, c in p.items()], acb(0))

    def monomial(self, m: Monomial, bits: int) -> acb:
        ball = self._monomials.get((m, bits))
        if ball is None:
            self.ring.field.tick()
            with precision(bits):
                ball = self._monomials[m, bits] = self._product(m, bits)
        return ball

    def _product(self, m: Monomial, bits: int) -> acb:
        if len(m.powers) == 1:
            ((generator, q),) = m.powers.items()
            ball = self._power(generator, q, bits)
        else:
            ball = acb(1)
            for generator, q in m.powers.items():
                ball = _times(ball, self.monomial(poly.monomial(generator, q), bits))
        if excludes_zero(ball) or (scale := self._positive_part(m)) == ONE:
            return ball
        # A huge factor may have met a tiny one.
        size = _exp(self.number(self.exponent(scale), bits))
        if not size.is_finite() and self._growth(scale) < 0:
            size = acb(arb(0, arb(2) ** -_HUGE))
        return _times(self.monomial(m / scale, bits), size)

    def _power(self, generator: Generator, q: fmpq, bits: int) -> acb:
        if isinstance(generator, Radical) and generator.integer == -1:
            return acb(q - 2 * (q / 2).floor()).exp_pi_i()
        if isinstance(generator, Radical) and q.height_bits() < 6:
            base = self.polynomial(generator.base, bits)
            if base.imag.is_zero() and base.real > 0:
                return acb(base.real.root(int(q.q)) ** int(q.p))
        if isinstance(generator, Exponential):
            return _exp(_times(self.log(generator, bits), acb(q)))
        if q != 1:
            ball = self.monomial(poly.monomial(generator), bits)
            return ball ** int(q) if q.height_bits() < 64 else unbounded()
        if isinstance(generator, Logarithm):
            excess = poly.added(generator.argument, poly.constant(-1))
            ball = self.polynomial(excess, bits)
            if ball.abs_upper() < 0.5:
                return ball.log1p()
            return self.polynomial(generator.argument, bits).log()
        assert isinstance(generator, Symbol)
        return generator.enclosure(bits)

    def log(self, generator: Exponential, bits: int) -> acb:
        ball = self._logarithms.get((generator, bits))
        if ball is None:
            ball = self._logarithms[generator, bits] = self.number(generator.logarithm, bits)
        return ball

    def angle(self, m: Monomial, bits: int) -> arb:
        """The imaginary part of `exponent(m)`, over π."""
        with precision(bits):
            parts = [self.log(g, bits).imag * arb(q) for g, q in _exponentials(m)]
            return sum(parts, arb(0)) / arb.pi()

    def exponent(self, m: Monomial) -> Number:
        """The logarithm that a product of exponentials stands for."""
        return self.ring.total([g.logarithm * q for g, q in _exponentials(m)])

    # Numbers beyond floating point

    def factored(self, x: Number, bits: int) -> tuple[Monomial, acb]:
        """A positive monomial and a ball, as moderate as can be, whose product holds x."""
        above, below = self.dominant(x.top), self.dominant(x.bottom)
        top = self.polynomial(poly.shifted(x.top, above**-1), bits)
        bottom = self.polynomial(poly.shifted(x.bottom, below**-1), bits)
        with precision(bits):
            return above / below, top / bottom

    def dominant(self, p: Polynomial) -> Monomial:
        """A positive monomial beside which no term of `p` is known to be huge."""
        best = ONE
        for place, scale in enumerate(dict.fromkeys(map(self._positive_part, p))):
            if not place or self._growth(scale / best) > 0:
                best = scale
        return best.part(lambda g: self._growth(poly.monomial(g, best[g])))

    def _positive_part(self, m: Monomial) -> Monomial:
        return m.part(
            lambda g: (
                isinstance(g, Exponential) and g.invertible and self.log(g, ROUGH).imag.is_zero()
            )
        )

    def _growth(self, scale: Monomial) -> int:
        """1 if a positive monomial is known to be huge, -1 if tiny, and otherwise 0."""
        if scale not in self._growths:
            with precision(ROUGH):
                logs = [self.log(g, ROUGH).real * arb(q) for g, q in _exponentials(scale)]
                size = sum(logs, arb(0))
                if not size.is_finite():
                    inner, rest = self.factored(self.exponent(scale), ROUGH)
                    size = self.monomial(inner, ROUGH).real * rest.real
                    if not size.is_finite() and self._growth(inner) > 0:
                        size = arb(2) ** _HUGE * rest.real  # nearer to zero than the truth
                self._growths[scale] = (size > _HUGE) - (size < -_HUGE)
        return self._growths[scale]


class Model(Balls):
    """Values in a model of the tower, where huge exponentials are moderate and generic.

    Identities that do not depend on those exponentials' values survive, and LLL can see them.
    The model only ever suggests a relation.
    """

    def __init__(self, truth: Balls) -> None:
        super().__init__(truth.ring, truth.reach)
        self._truth = truth

    def log(self, generator: Exponential, bits: int) -> acb:
        size = self._truth.log(generator, ROUGH)
        if isinstance(generator, Radical) or (size.is_finite() and abs(size.real) < 256):
            return super().log(generator, bits)
        negative = self._truth.factored(generator.logarithm, ROUGH)[1].real < 0
        with precision(bits):
            value = 4 + (arb.pi() + generator.index).root(3)
            return acb(-value if negative else value)


def _exponentials(m: Monomial) -> list[tuple[Exponential, fmpq]]:
    return [(g, q) for g, q in m.powers.items() if isinstance(g, Exponential)]


def _times(a: acb, b: acb) -> acb:
    """Unlike Arb's product, it keeps a part exactly zero beside one that is unbounded."""
    if (product := a * b).is_finite():
        return product

    def part(x: arb, y: arb) -> arb:
        return arb(0) if x.is_zero() or y.is_zero() else x * y

    real = part(a.real, b.real) - part(a.imag, b.imag)
    return acb(real, part(a.real, b.imag) + part(a.imag, b.real))


def _exp(z: acb) -> acb:
    if z.is_finite() and (ball := ball_exp(z)).is_finite():
        return ball
    size = ball_exp(acb(z.real)).real if z.real.is_finite() else arb.nan()
    return _times(acb(size), acb(1) if z.imag.is_zero() else acb(arb(0, 1), arb(0, 1)))
