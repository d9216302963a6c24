"""exp and log in a tower of generators whose logarithms are kept independent over the rationals.

A logarithm is held as a monomial: g^p·h^q stands for p·log g + q·log h, with the powers of -1
counting multiples of πi. Before a generator is added, its logarithm is compared with the others:
by form, and then by LLL. A relation is used only once it is proved, in the tower so far.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator
from contextlib import suppress
from functools import partial
from math import lcm

from flint import acb, fmpq

from hardyfield import UndefinedError
from hardyfield.plugin import HALF, Field, precision

from . import polynomials as poly
from .algebraic import ZeroTest
from .balls import ROUGH, Balls, Model, excludes_zero
from .generators import Exponential, Generator, Logarithm, Radical, Symbol
from .integers import CoprimeBase
from .numbers import Inconclusive, Number, Ring
from .polynomials import ONE, Monomial, Polynomial
from .relations import MOST_VALUES, combination, likely_relations


class Tower:
    """LLL looks for relations with `bits`, and balls are refined up to `reach` bits."""

    def __init__(self, field: Field, integers: CoprimeBase, bits: int, reach: int) -> None:
        self.ring = Ring(field)
        self.balls = Balls(self.ring, reach)
        self.model = Model(self.balls)
        self.test = ZeroTest(self.ring, self.balls, self.model, bits)
        self._bits = bits
        self._integers = integers
        self._basis: list[Exponential] = []
        self._exponents: dict[Hashable, Monomial] = {}
        self._logarithms: dict[Hashable, Monomial] = {}
        self.unity = self.ring.adjoin(Radical(poly.constant(-1)))
        self.i = self.ring.number(poly.monomial(self.unity, HALF))
        self.pi = self.symbol(Symbol(lambda bits: acb.pi()))
        self._register(self.unity, self.pi * self.i)

    def symbol(self, generator: Generator) -> Number:
        return Number(self.ring, {poly.monomial(self.ring.adjoin(generator)): fmpq(1)})

    def _register(self, generator: Exponential, logarithm: Number) -> Monomial:
        generator.logarithm = logarithm
        self._basis.append(generator)
        word = self._exponents[_key(logarithm)] = poly.monomial(generator)
        return word

    def is_zero(self, x: Number) -> bool:
        return self.test.is_zero(x.top)

    def pruned(self, x: Number) -> Number:
        top = self.test.pruned(x.top)
        return x if top == x.top else self.ring.quotient(top, x.bottom)

    def is_out_of_reach(self, x: Number) -> bool:
        """Whether x seems not to be zero, but by less than any allowed precision can show."""
        most = self.ring.field.config.max_precision
        if all(abs(self.balls.log(g, ROUGH).real) < most for g in self._basis):
            return False
        return excludes_zero(self.model.polynomial(self.test.pruned(x.top), 4 * ROUGH))

    def divide(self, x: Number, y: Number) -> Number:
        if self.is_zero(y):
            raise UndefinedError("division by zero")
        return x * self.pruned(y).reciprocal()

    # Exponentials

    def exp(self, x: Number) -> Number:
        x = self.pruned(x)
        word = ONE
        # Term by term, so that huge coefficients become exponents, and LLL never meets them.
        for part in [{m: c} for m, c in x.top.items()] if x.is_polynomial else [x.top]:
            scale = poly.content(part)
            primitive = Number(self.ring, poly.scaled(part, 1 / scale), x.bottom)
            word *= self._exponential(primitive) ** scale
        return self.ring.number(word)

    def _exponential(self, x: Number) -> Monomial:
        key = _key(x)
        if key not in self._exponents:
            word = self.in_basis(x)
            if word is None:
                word = self._register(self.ring.adjoin(Exponential()), x)
            self._exponents[key] = word
        return self._exponents[key]

    def in_basis(self, x: Number) -> Monomial | None:
        """A monomial that is proved to stand for x."""
        logs = [g.logarithm for g in self._basis]
        if not all(y.is_polynomial and len(y.top) == 1 for y in (x, *logs)):
            coefficients = combination(self.ring, x, logs)
            if coefficients is not None:
                return Monomial(dict(zip(self._basis, coefficients, strict=True)))
        for word in self.likely(x):
            with suppress(Inconclusive):
                if self.is_zero(x - self.balls.exponent(word)):
                    return word
        return None

    def likely(self, x: Number) -> Iterator[Monomial]:
        """Monomials that seem to stand for x."""
        model = self.model
        return self._candidates(
            partial(model.number, x), lambda g, bits: model.number(g.logarithm, bits)
        )

    def _candidates(
        self, value: Callable[[int], acb], log: Callable[[Exponential, int], acb]
    ) -> Iterator[Monomial]:
        basis = [self.unity, *self._basis[1:][2 - MOST_VALUES :]]
        values = [value, *[partial(log, g) for g in basis]]
        for own, *rest in likely_relations(values, self.model, self._bits):
            if own:
                yield Monomial({g: fmpq(-n, own) for g, n in zip(basis, rest, strict=True)})

    # Logarithms

    def any_log(self, x: Number) -> Monomial:
        """A logarithm of x, on whichever branch."""
        if self.is_zero(x):
            raise UndefinedError("the logarithm of zero")
        x = self.pruned(x)
        return self._log_product(x.top) / self._log_product(x.bottom)

    def _log_product(self, p: Polynomial) -> Monomial:
        shift = poly.common_monomial(p)
        p = poly.shifted(p, shift**-1)
        word = shift.part(lambda g: isinstance(g, Exponential))
        for g, n in (shift / word).powers.items():
            word *= self._log_primitive({poly.monomial(g): fmpq(1)}) ** n
        scale, factors = (p[ONE], []) if len(p) == 1 else (fmpq(1), [(p, 1)])
        if not all(g.algebraic for g in poly.generators_of(p)):
            scale, factors = poly.factors(p)
        for factor, count in factors:
            content = poly.content(factor)
            scale *= content**count
            word *= self._log_primitive(poly.scaled(factor, 1 / content)) ** count
        for integer, sign in ((abs(scale.p), 1), (scale.q, -1)):
            for base, count in self._integers.powers(integer):
                word *= self._log_primitive(poly.constant(int(base))) ** (sign * count)
        return word * poly.monomial(self.unity) if scale < 0 else word

    def _log_primitive(self, p: Polynomial) -> Monomial:
        key = poly.key_of(p)
        if key not in self._logarithms:
            word = self.balls.dominant(p) if len(p) > 1 else ONE
            p = poly.shifted(p, word**-1)
            if self._points_left(p):
                p, word = poly.scaled(p, -1), word * poly.monomial(self.unity)
            self._logarithms[key] = word * self._log_off_the_cut(p)
        return self._logarithms[key]

    def _points_left(self, p: Polynomial) -> bool:
        """Whether -p is further from the branch cut than p."""
        for bits in self.balls.ladder():
            ball = self.balls.polynomial(p, bits)
            if ball.is_finite() and ball.rel_accuracy_bits() > 8:
                return bool(ball.real < 0)
        raise Inconclusive

    def _log_off_the_cut(self, p: Polynomial) -> Monomial:
        excess = poly.added(p, poly.constant(-1))
        nonzero = False
        with suppress(Inconclusive):
            if self.test.is_zero(excess):
                return ONE
            nonzero = True
        logarithm = self.symbol(Logarithm(p, nonzero))
        generator = self.ring.adjoin(Radical(p))
        if not generator.invertible or not all(map(_is_plain, self._basis)):
            for word in self._candidates(partial(self.model.number, logarithm), self.model.log):
                with suppress(Inconclusive):
                    if self._is_log(word, p, logarithm):
                        return word
        return self._register(generator, logarithm)

    def _is_log(self, word: Monomial, p: Polynomial, logarithm: Number) -> bool:
        """With n clearing the denominators, p^n = word^n, and no turn of 2πi/n separates them."""
        ring = self.ring
        n = lcm(*[int(q.q) for q in word.powers.values()])
        whole = word**n
        if not ring.expands(p, n) or not all(
            ring.expands(g.base, abs(int(q)))
            for g, q in whole.powers.items()
            if isinstance(g, Radical) and not g.invertible
        ):
            return False
        below = Monomial({g: -q for g, q in whole.powers.items() if q < 0})
        left = ring.multiply(ring.power(p, n), ring.number(below).top)
        if not self.is_zero(ring.number(whole * below) - Number(ring, left)):
            return False
        for bits in self.balls.ladder():
            with precision(bits):
                own = self.balls.number(logarithm, bits).imag / acb.pi().real
                turns = (own - self.balls.angle(word, bits)) * n / 2
                if abs(turns) < 1 or excludes_zero(acb(turns)):
                    return bool(turns.contains(0))
        return False


def _key(x: Number) -> Hashable:
    return poly.key_of(x.top), poly.key_of(x.bottom)


def _is_plain(g: Exponential) -> bool:
    """Whether it is e or an integer: the logarithms of those are known to be independent."""
    return (isinstance(g, Radical) and g.invertible) or g.logarithm.rational is not None
