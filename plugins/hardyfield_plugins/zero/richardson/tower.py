"""exp and log in a tower of generators whose logarithms are kept independent over the rationals.

A logarithm is held as a monomial: g^p·h^q stands for p·log g + q·log h, with the powers of -1
counting multiples of πi. Before a generator is added, its logarithm is compared with the others:
by form, and then by LLL. A relation is used only once it is proved, in the tower so far.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping
from contextlib import suppress
from functools import partial, reduce
from math import lcm

from flint import acb, fmpq, fmpz

from hardyfield import UndefinedError
from hardyfield.plugin import HALF, precision

from ..screening import excludes_zero
from . import polynomials as poly
from .algebraic import ZeroTest
from .balls import ROUGH, Balls, Model
from .generators import Bound, Enclosure, Exponential, Generator, Logarithm, Radical, Symbol
from .integers import CoprimeBase, gaussian_gcd, gaussian_product
from .numbers import Inconclusive, Number, Ring
from .polynomials import ONE, Monomial, Polynomial
from .relations import MOST_VALUES, combination, likely_relations

# LLL stops being called once the cubes of its dimensions add up to this.
_SEARCH_ALLOWANCE = 500_000
_MOST_GAUSSIAN_BITS = 256


class Tower:
    """LLL looks for relations with `bits`, and balls are refined up to `reach` bits."""

    def __init__(self, ring: Ring, integers: CoprimeBase, bits: int, reach: int) -> None:
        self.ring = ring
        self.balls = Balls(self.ring, reach)
        self.model = Model(self.balls)
        self.test = ZeroTest(self.ring, self.balls, self.model, bits)
        self._bits = bits
        self._searches = _SEARCH_ALLOWANCE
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
        scale = 1 / poly.content(logarithm.top)
        self._exponents[_key(logarithm * scale)] = poly.monomial(generator, scale)
        return poly.monomial(generator)

    def is_zero(self, x: Number) -> bool:
        return self.test.is_zero(x.top)

    def pruned(self, x: Number) -> Number:
        top = self.test.pruned(x.top)
        return x if top == x.top else self.ring.quotient(top, x.bottom)

    def has_huge_exponential(self) -> bool:
        """Whether some generator is so large or small that no allowed precision spans it."""
        most = self.ring.field.config.max_precision
        return not all(abs(self.balls.log(g, ROUGH).real) < most for g in self._basis)

    def divide(self, x: Number, y: Number) -> Number:
        if self.is_zero(y):
            raise UndefinedError("division by zero")
        return self.ring.product([(x, 1), (self.pruned(y).reciprocal(), 1)])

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
        if all(_is_canonical(y.top) and _is_canonical(y.bottom) for y in (x, *logs)):
            return None
        for word in self.likely(x):
            with suppress(Inconclusive):
                if self.is_zero(x - self.balls.exponent(word)):
                    return word
        return None

    def likely(self, x: Number) -> Iterator[Monomial]:
        """Monomials that seem to stand for x."""
        logs = {g: partial(self.model.number, g.logarithm) for g in self._basis}
        return self._candidates(x, logs)

    def _candidates(self, x: Number, logs: Mapping[Exponential, Enclosure]) -> Iterator[Monomial]:
        # If there are too many, keep πi and the newest, and let integers go first.
        basis = sorted(logs, key=lambda g: (g is not self.unity, _is_integer(g), -g.index))
        basis = basis[: MOST_VALUES - 1]
        self._searches -= len(basis) ** 3
        if self._searches < 0:
            return
        values: list[Enclosure] = [partial(self.model.number, x), *[logs[g] for g in basis]]
        for own, *rest in likely_relations(values, self.model, self._bits):
            if own:
                yield Monomial({g: fmpq(-n, own) for g, n in zip(basis, rest, strict=True)})

    # Logarithms

    def any_log(self, x: Number) -> Monomial:
        """A logarithm of x, on whichever branch."""
        if x.factors and len(x.top) + len(x.bottom) > 2:
            with suppress(Inconclusive):
                return reduce(Monomial.__mul__, [self.any_log(y) ** n for y, n in x.factors])
        if self.is_zero(x):
            raise UndefinedError("the logarithm of zero")
        x = self.pruned(x)
        return self._log_product(x.top) / self._log_product(x.bottom)

    def declare_log(self, symbol: Number, sign: int, logarithm: Number) -> None:
        """Takes a known logarithm of sign·symbol, which must be real if that number is positive."""
        generator = self.ring.adjoin(Radical((symbol * sign).top))
        word = self._register(generator, logarithm) * poly.monomial(self.unity, int(sign < 0))
        self._logarithms[poly.key_of(symbol.top)] = word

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
            word *= self._log_factor(poly.scaled(factor, 1 / content)) ** count
        word *= self._log_integer(abs(int(scale.p))) / self._log_integer(int(scale.q))
        return word * poly.monomial(self.unity) if scale < 0 else word

    def _log_integer(self, n: int) -> Monomial:
        word = ONE
        for base, count in self._integers.powers(fmpz(n)):
            word *= self._log_primitive(poly.constant(int(base))) ** count
        return word

    def _log_factor(self, p: Polynomial) -> Monomial:
        """Gaussian integers are factored too, which settles Machin's formula and all its kind."""
        (i,) = self.i.top
        if p.keys() != {ONE, i} or poly.height(p) > _MOST_GAUSSIAN_BITS:
            return self._log_primitive(p)
        whole = int(p[ONE]), int(p[i])
        word, product = ONE, (1, 0)
        for norm, count in self._integers.powers(fmpz(whole[0] ** 2 + whole[1] ** 2)):
            a, b = factor = gaussian_gcd(whole, (int(norm), 0))
            if a == b:
                part = self._log_integer(2) ** HALF * i**HALF
            else:
                part = self._log_primitive({ONE: fmpq(max(a, b)), i: fmpq(min(a, b))})
                if a < b:  # (a + bi)(b + ai) = i·norm
                    part = self._log_integer(int(norm)) * i / part
            word *= part**count
            for _ in range(count):
                product = gaussian_product(product, factor)
        for _ in range(4):
            if product == whole:
                return word
            word, product = word * i, gaussian_product(product, (0, 1))
        raise AssertionError("the factors of a primitive Gaussian integer multiply to a unit")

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
        rivals = self._rivals(generator)
        logs = {g: partial(self.model.log, g) for g in rivals}
        for word in self._candidates(logarithm, logs) if rivals else ():
            with suppress(Inconclusive):
                if self._is_log(word, p, logarithm):
                    return word
        return self._register(generator, logarithm)

    def _rivals(self, new: Radical) -> list[Exponential]:
        """The generators on which a new base may depend, if Schanuel's conjecture holds."""
        radicals = [g for g in (*self._basis, new) if isinstance(g, Radical)]
        if all(map(self._is_prime, radicals)):
            return []
        involved = set(radicals).union(*[g.support for g in radicals])
        return [g for g in self._basis if g in involved]

    def _is_prime(self, g: Radical) -> bool:
        """Whether its base comes from factoring an integer or a Gaussian integer."""
        if g.support != {self.unity} or g.base.keys() != {ONE, *self.i.top}:
            return g.invertible
        norm = sum([c * c for c in g.base.values()], fmpq(0)).p
        return norm.bit_length() <= 64 and bool(norm.is_prime())

    def _is_log(self, word: Monomial, p: Polynomial, logarithm: Number) -> bool:
        """With n clearing the denominators, p^n = word^n, and no turn of 2πi/n separates them."""
        ring = self.ring
        n = lcm(*[int(q.q) for g, q in word.powers.items() if g is not self.unity])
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


def _is_integer(g: Generator) -> bool:
    return isinstance(g, Radical) and g.invertible


def _is_canonical(p: Polynomial) -> bool:
    """Whether its only bound generators are i and real roots of integers, which hide nothing."""
    return all(
        isinstance(g, Radical) and g.invertible and (q == HALF if g.integer == -1 else 0 < q < 1)
        for m in p
        for g, q in m.powers.items()
        if isinstance(g, Bound)
    )
