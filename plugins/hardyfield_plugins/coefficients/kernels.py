"""A generating function as a rational function of *kernels*: z, exponentials, roots and so on.

Kernels are generators in the ring of constants, whose normal form then cancels and factors. All its
rules are identities on every sheet, and no question is ever asked of a kernel.
"""

from __future__ import annotations

from flint import acb, fmpq

from hardyfield import UnsupportedError
from hardyfield.base.rationals import HALF, Rational, floor
from hardyfield.plugin import PARAMETRIC, Constant, Expr, Germ, Scalar, Value
from hardyfield.syntax import expr as ex
from hardyfield_germs.constants import quotients
from hardyfield_germs.constants.generators import Generator
from hardyfield_germs.constants.ring import Constants
from hardyfield_germs.constants.scalars import Polynomial, Word, flags_of, reciprocal

from .anatomy import Anatomy

VARIES = 1 << 10
"""A flag beside those of constants, for what depends on z."""
_HIGHEST_DEGREE = 2_000

Terms = dict[Word, Scalar]


class Kernel(Generator):
    """A function of `inner`. The powers of the kernel `root` are those of `inner`."""

    def __init__(self, ring: Constants, name: str, inner: Scalar) -> None:
        super().__init__(ring)
        self.name, self.inner = name, inner
        self.flags = VARIES
        self.divisible = name in ("exp", "root")

    def spell(self) -> Expr:
        inner = self.ring.expr(self.inner)
        return inner if self.name == "root" else ex.call(self.name, inner)

    def reduces(self, exponent: Rational) -> bool:
        return self.name == "root" and not 0 < exponent < 1

    def reduced(self, exponent: Rational) -> Scalar:
        whole = floor(exponent)
        return power(self.ring, self.inner, whole) * self.power(exponent - whole)


class Variable(Kernel):
    def __init__(self, ring: Constants, symbol: str) -> None:
        super().__init__(ring, "z", 0)
        self.symbol = symbol

    def spell(self) -> Expr:
        return ex.symbol(self.symbol)


class Polylogarithm(Kernel):
    def __init__(self, ring: Constants, order: Scalar, inner: Scalar) -> None:
        super().__init__(ring, "polylog", inner)
        self.order = order

    def spell(self) -> Expr:
        return ex.call(self.name, self.ring.expr(self.order), self.ring.expr(self.inner))


def power(ring: Constants, c: Scalar, n: int) -> Scalar:
    if abs(n) > _HIGHEST_DEGREE:
        raise ring.field.config.exceeded("max_size", "a generating function has too high a degree")
    return ring.expanded_power(reciprocal(c) if n < 0 else c, abs(n))


def ball_of(c: Scalar) -> acb:
    if flags_of(c) & PARAMETRIC:
        raise UnsupportedError(f"cannot place the singularities for every value of {c}")
    return c.ball if isinstance(c, Constant) else acb(c)


def scalar(value: Value) -> Scalar:
    assert not isinstance(value, Germ)
    return value


class Forms:
    def __init__(self, anatomy: Anatomy) -> None:
        self.anatomy, self.field, self.ring = anatomy, anatomy.field, anatomy.field.constants
        self.z = self.ring.interned(Variable, anatomy.z)
        self._forms: dict[Expr, Scalar] = dict(anatomy.constants)

    def of(self, node: Expr) -> Scalar:
        if node not in self._forms:
            self.field.tick()
            self._forms[node] = self._form(node)
        return self._forms[node]

    def _form(self, node: Expr) -> Scalar:
        ring, head = self.ring, node.head
        if self.anatomy.z not in node.symbols():
            return scalar(self.anatomy.at(0)(node))
        if head == "Symbol":
            return self.z.power(1)
        if head == "polylog":
            return ring.generator(Polylogarithm, *map(self.of, node.args))
        u, *others = map(self.of, node.args)
        if head in ("Add", "Mul"):
            for other in others:
                u = u + other if head == "Add" else u * other
            return u
        if not flags_of(u) & VARIES:
            return scalar(self.field.power(u, *others) if others else self.field.apply(head, u))
        if head == "Pow":
            n = self.anatomy.exponent(node)
            if isinstance(n, Constant):
                return self._exp(ring.generator(Kernel, "log", u) * n)
            if isinstance(n, int):
                return power(ring, u, n)
            return ring.interned(Kernel, "root", u).power(n)
        if head in ("sin", "cos", "sinh", "cosh"):
            unit = 1 if head.endswith("h") else ring.i
            up, down = self._exp(u * unit), self._exp(-u * unit)
            return (up + down if head[0] == "c" else (up - down) * reciprocal(unit)) * HALF
        return self._exp(u) if head == "exp" else ring.generator(Kernel, head, u)

    def _exp(self, u: Scalar) -> Scalar:
        """Exponentials whose arguments are rational multiples of each other share a kernel."""
        ring = self.ring
        assert isinstance(u, Constant)
        constant = 0 if u.denominator else self.terms(u).get(ring.words.one, 0)
        rest = u - constant
        scale = quotients.content(ring.numerator(rest))
        scale = -scale if ring.leads_with_minus(rest) else scale
        kernel = ring.interned(Kernel, "exp", rest * reciprocal(scale))
        return kernel.power(scale) * ring.exp(constant)

    def terms(self, c: Scalar) -> Terms:
        return self.ring.collected(self.ring.numerator(c), VARIES)

    def polynomials(self, c: Scalar) -> tuple[list[Scalar], list[Scalar]] | None:
        """The coefficients above and below, if it is a rational function of z."""
        ring = self.ring
        below = c.denominator if isinstance(c, Constant) else None
        both = self.terms(c), ring.collected(below or ring.unity, VARIES)
        if any(word.without(self.z).factors for terms in both for word in terms):
            return None
        low = min(int(word.degree(self.z)) for terms in both for word in terms)
        top, bottom = (dense(terms, self.z, low, 1) for terms in both)
        return top, bottom

    def derivative(self, c: Scalar) -> Scalar:
        """Of a rational function of z."""
        ring, z = self.ring, self.z

        def slope(p: Polynomial) -> Scalar:
            return ring.evaluate(
                {w: q * w.degree(z) for w, q in p.items() if w.degree(z)}
            ) * z.power(-1)

        below = (c.denominator if isinstance(c, Constant) else None) or ring.unity
        return (slope(ring.numerator(c)) - slope(below) * c) * reciprocal(ring.polynomial(below))


def dense(terms: Terms, kernel: Generator, low: Rational, step: Rational) -> list[Scalar]:
    by_place = {int(fmpq(word.degree(kernel) - low) / step): c for word, c in terms.items()}
    return [by_place.get(k, 0) for k in range(max(by_place, default=0) + 1)]
