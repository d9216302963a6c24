"""The factors of monomials: huge constants, and functions of bounded sums."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count, cycle
from math import factorial
from typing import TYPE_CHECKING

from flint import arb, fmpq

from hardyfield.plugin import Expr, Scalar, call, power

if TYPE_CHECKING:
    from .frame import Frame
    from .sums import Sum


class Atom:
    positive = False
    """Positive atoms take real exponents and have a `logarithm`; others take natural ones."""
    level: Element | None = None

    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        self.index = frame.next_index()

    def spell(self, exponent: Scalar) -> Expr:
        raise NotImplementedError

    def logarithm(self) -> Sum:
        raise NotImplementedError

    def ball(self, exponent: Scalar) -> arb:
        """An enclosure of a power, for every atom but an element of the basis."""
        raise NotImplementedError


class Element(Atom):
    """An element exp(h) of the basis. h is large, and depends only on smaller elements."""

    positive = True

    def __init__(self, frame: Frame, h: Sum) -> None:
        super().__init__(frame)
        self.h = h
        self.level = self
        self.rank = 0

    def spell(self, exponent: Scalar) -> Expr:
        return call("exp", (self.h * exponent).expr)

    def logarithm(self) -> Sum:
        return self.h


class Opaque(Atom):
    """A constant of which only an enclosure is known, such as the sine of a tower."""

    def __init__(self, frame: Frame, expr: Expr, enclosure: arb) -> None:
        super().__init__(frame)
        self.expr = expr
        self.enclosure = enclosure

    def spell(self, exponent: Scalar) -> Expr:
        return power(self.expr, self.frame.field.constants.expr(exponent))

    def ball(self, exponent: Scalar) -> arb:
        return _natural_power(self.enclosure, exponent)


class Analytic(Atom):
    """A function of a bounded sum, which Taylor's formula expands.

    In the methods, `c` is the exponent of a positive atom, and 1 for the others.
    """

    name = ""

    def __init__(self, frame: Frame, argument: Sum) -> None:
        super().__init__(frame)
        self.argument = argument
        self.level = argument.level

    def spell(self, exponent: Scalar) -> Expr:
        return power(call(self.name, self.argument.expr), self.frame.field.constants.expr(exponent))

    def ball(self, exponent: Scalar) -> arb:
        inner = self.frame.dominance.ball(self.argument)
        return _natural_power(getattr(inner, self.name)(), exponent)

    def point(self, c: Scalar) -> Sum:
        """Where the function is taken."""
        return self.argument

    def taylor(self, centre: Sum, c: Scalar) -> Iterator[Sum]:
        """f(centre), f'(centre), f''(centre)/2 and so on."""
        raise NotImplementedError

    def lagrange(self, span: arb, n: int, c: Scalar) -> arb:
        """A bound on the n-th of those, n ≥ 1, for every centre in `span`."""
        raise NotImplementedError


class Exponential(Analytic):
    positive = True

    def spell(self, exponent: Scalar) -> Expr:
        return call("exp", self.point(exponent).expr)

    def logarithm(self) -> Sum:
        return self.argument

    def ball(self, exponent: Scalar) -> arb:
        return self.frame.dominance.ball(self.point(exponent)).exp()

    def point(self, c: Scalar) -> Sum:
        return self.argument * c

    def taylor(self, centre: Sum, c: Scalar) -> Iterator[Sum]:
        value = self.frame.exp(centre)
        return (value * fmpq(1, factorial(k)) for k in count())

    def lagrange(self, span: arb, n: int, c: Scalar) -> arb:
        return span.upper().exp() / factorial(n)


class Unit(Analytic):
    """A positive sum that is neither large nor small, as the base of real powers."""

    positive = True

    def spell(self, exponent: Scalar) -> Expr:
        return power(self.argument.expr, self.frame.field.constants.expr(exponent))

    def logarithm(self) -> Sum:
        return self.frame.atom(Logarithm, self.argument)

    def ball(self, exponent: Scalar) -> arb:
        return self._power(self.frame.dominance.ball(self.argument), exponent)

    def taylor(self, centre: Sum, c: Scalar) -> Iterator[Sum]:
        binomial: Scalar = 1
        for k in count():
            yield self.frame.power(centre, c - k) * binomial
            binomial = binomial * (c - k) * fmpq(1, k + 1)

    def lagrange(self, span: arb, n: int, c: Scalar) -> arb:
        bound, exponent = self._power(span, c - n), self.frame.moderate.rough(c)
        for k in range(n):
            bound *= (exponent - k) / (k + 1)
        return bound

    def _power(self, base: arb, exponent: Scalar) -> arb:
        return (base.log() * self.frame.moderate.rough(exponent)).exp()


class Logarithm(Analytic):
    name = "log"

    def taylor(self, centre: Sum, c: Scalar) -> Iterator[Sum]:
        yield self.frame.log(centre)
        for k in count(1):
            yield self.frame.power(centre, -k) * fmpq(-((-1) ** k), k)

    def lagrange(self, span: arb, n: int, c: Scalar) -> arb:
        return (span.log() * -n).exp() / n


class Sine(Analytic):
    name = "sin"
    parity, phase = -1, 0

    def taylor(self, centre: Sum, c: Scalar) -> Iterator[Sum]:
        sine, cosine = self.frame.analytic(Sine, centre), self.frame.analytic(Cosine, centre)
        derivatives = [sine, cosine, -sine, -cosine, sine][self.phase : self.phase + 4]
        return (d * fmpq(1, factorial(k)) for k, d in enumerate(cycle(derivatives)))

    def lagrange(self, span: arb, n: int, c: Scalar) -> arb:
        return 1 / arb(factorial(n))


class Cosine(Sine):
    name = "cos"
    parity, phase = 1, 1


class Arctangent(Analytic):
    name = "atan"
    parity = -1

    def taylor(self, centre: Sum, c: Scalar) -> Iterator[Sum]:
        yield self.frame.analytic(Arctangent, centre)
        # The coefficients of the derivative, 1/(1 + (centre + t)²).
        slope = self.frame.power(centre * centre + 1, -1)
        before, current = self.frame.term(0), slope
        for k in count(1):
            yield current * fmpq(1, k)
            before, current = current, -(centre * current * 2 + before) * slope

    def lagrange(self, span: arb, n: int, c: Scalar) -> arb:
        return 1 / arb(n)


def _natural_power(base: arb, n: Scalar) -> arb:
    assert isinstance(n, int)
    # By the ends, since a product of wide balls loses the sign of a square.
    ends = (base.lower() ** n).union(base.upper() ** n)
    return ends.union(arb(0)) if base.contains(0) else ends
