"""The numbers from which constants are built: π, radicals, exponentials, logarithms and others.

Signs, reality and independence are read off the generators without a further question, so each
kind has invariants. They are about values, whatever the form:

    any        real unless flagged COMPLEX; not zero if `positive` or `divisible`; under a whole
               exponent unless `divisible`, and a negative one only if it is not zero
    Pi         positive
    Parameter  real; its `rule` holds on the whole region
    Exp        positive if its argument is real by form
    Radical    of -1; or of a base integer; or of a constant proved positive, or proved not real
    HugePower  of a base integer
    Log        of a base integer, and then positive; or of a constant proved positive, and then of
               any sign, zero included; or of one proved not real
    Applied    defined at its arguments, and real if its pack says so

A base integer is a prime, or is above 2^80 and too long to factor. So the roots of smaller ones are
linearly independent over the rationals. Nothing more is promised: a constant under a root or a
logarithm may be 1 or 4 in disguise, and only the zero test may say that it is not.

`Radical`, `HugePower` and `Log` are made by `exp`, `log` and `power` in `transcendental`, which
take any constant, ask the questions and factor it. The classes refuse a rational that is not a base
integer.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeVar

from flint import acb, arb

from hardyfield.base.rationals import HALF, Rational, floor, height, magnitude, parts
from hardyfield.errors import UndecidedError, UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.balls import ball_exp, ball_power
from hardyfield.syntax.expr import Expr

from .integers import is_base
from .scalars import COMPLEX, PARAMETRIC, Constant, Scalar, flags_of, reciprocal

if TYPE_CHECKING:
    from .ring import Constants

S = TypeVar("S", bound=Scalar)


class Generator:
    """A number that the normal form treats as an indeterminate. `Constants.generator` interns it.

    Generators need not be independent: what the normal form misses, the zero oracle finds.
    """

    index = 0
    positive = False
    """Known to be positive by its form."""
    divisible = False
    """Takes rational exponents; other generators take whole ones."""
    algebraic = False
    """Algebraic over the rationals, with `reduced` keeping its powers in a finite set."""
    implicit = False
    """Depends on parameters in a way that no condition can state: `annihilates` is asked."""

    def __init__(self, ring: Constants, arguments: Sequence[Scalar] = ()) -> None:
        self.ring = ring
        self.arguments = tuple(arguments)
        self.flags = 0
        for argument in arguments:
            self.flags |= flags_of(argument)

    def spell(self) -> Expr:
        raise NotImplementedError

    def reduces(self, exponent: Rational) -> bool:
        """Whether this power has a simpler form, which `reduced` gives."""
        return False

    def reduced(self, exponent: Rational) -> Scalar:
        raise NotImplementedError

    @property
    def free(self) -> bool:
        """No power of it reduces."""
        return type(self).reduces is Generator.reduces

    def relation(self) -> tuple[int, Scalar] | None:
        """n and the n-th power, if `reduced` does no more than put that in."""
        return None

    def circle(self) -> tuple[Generator, ...]:
        """The sine and cosine of an angle, if this is one of them."""
        return ()

    def turn(self, angle: Scalar) -> tuple[Scalar, Scalar]:
        """The sine and cosine of another real angle, unasked. Only for one with a `circle`."""
        raise NotImplementedError

    def annihilates(self, c: Constant) -> bool:
        """Whether a constant that holds this `implicit` generator is zero."""
        raise NotImplementedError

    def sign(self, c: Constant) -> int:
        """The sign of a real constant that holds this `implicit` generator."""
        raise UndecidedError(f"cannot decide the sign of {self.ring.field.describe(c)}")

    def conjugate(self, exponent: Rational) -> Scalar:
        """The complex conjugate of a power. Only asked of generators flagged complex."""
        raise UnsupportedError(f"cannot take the real part of {self.expr}")

    def logarithm(self) -> Scalar:
        """The logarithm, of a generator that is `divisible`."""
        return self.ring.generator(Log, self.power(1))

    def derivative(self, derive: Callable[[Any], Any]) -> Any:
        """The derivative of a generator that oscillates."""
        raise UnsupportedError(f"cannot differentiate {self.ring.field.describe(self.power(1))}")

    def exponential(self) -> Scalar | None:
        """A simpler constant of which this is the principal logarithm, if there is one."""
        return None

    def power(self, exponent: Rational) -> Scalar:
        return self.ring.word_value(self.ring.words.get({self: exponent}))

    @cached_property
    def expr(self) -> Expr:
        return self.spell()

    @cached_property
    def ball(self) -> acb:
        return self.ring.field.ball(self.expr, 64)

    def ball_power(self, exponent: Rational) -> acb:
        return ball_power(self.ball, exponent)


def _factored(c: S) -> S:
    if not isinstance(c, Constant) and not (isinstance(c, int) and is_base(c)):
        raise ValueError("a rational must be factored before it stands under a root or logarithm")
    return c


class Pi(Generator):
    positive = divisible = True

    def spell(self) -> Expr:
        return ex.PI


class Parameter(Generator):
    """A real parameter."""

    def __init__(self, ring: Constants, name: str) -> None:
        super().__init__(ring)
        self.name = name
        self.flags = PARAMETRIC
        self._rule: tuple[int, Scalar] | None = None

    @property
    def rule(self) -> tuple[int, Scalar] | None:
        """A degree, and what the region's equalities make of that power."""
        return self._rule

    @rule.setter
    def rule(self, rule: tuple[int, Scalar]) -> None:
        # FLINT's rings took the parameter for free while the rule was being evaluated.
        self._rule, self.ring.packer.enabled = rule, False

    @property
    def free(self) -> bool:
        return self._rule is None

    def spell(self) -> Expr:
        return self.ring.field.symbol(self.name)

    def reduces(self, exponent: Rational) -> bool:
        return self._rule is not None and exponent >= self._rule[0]

    def reduced(self, exponent: Rational) -> Scalar:
        assert self.rule is not None
        return self.rule[1] * self.power(exponent - self.rule[0])


class Radical(Generator):
    """The principal powers of a non-zero base, with exponents between 0 and 1."""

    divisible = True

    def __init__(self, ring: Constants, base: Scalar, positive: bool) -> None:
        super().__init__(ring, [base])
        self.base = base if base == -1 and not positive else _factored(base)
        self.positive = positive
        self.algebraic = not isinstance(base, Constant)
        self.flags = self.flags & ~COMPLEX if positive else self.flags | COMPLEX

    def spell(self) -> Expr:
        return self.ring.expr(self.base)

    def reduces(self, exponent: Rational) -> bool:
        return not 0 < exponent < 1 or self._in_square_roots(exponent)

    def relation(self) -> tuple[int, Scalar]:
        return 1, self.base

    def _in_square_roots(self, exponent: Rational) -> bool:
        return self.base == -1 and parts(exponent)[1] in (3, 4, 6, 12)

    def reduced(self, exponent: Rational) -> Scalar:
        if self._in_square_roots(exponent):
            return self.ring.power(-1, exponent)
        whole = floor(exponent)
        return self.ring.integer_power(self.base, whole) * self.power(exponent - whole)

    def conjugate(self, exponent: Rational) -> Scalar:
        if self.base == -1:
            return self.power(-exponent)
        return self.ring.power(self.ring.conjugate(self.base), exponent)

    def logarithm(self) -> Scalar:
        return self.ring.log(self.base)

    def ball_power(self, exponent: Rational) -> acb:
        if self.base == -1:
            return acb(0, 1) if exponent == HALF else acb(exponent).exp_pi_i()
        return super().ball_power(exponent)


class Exp(Generator):
    """Its q-th power stands for exp(q·argument)."""

    divisible = True

    def __init__(self, ring: Constants, argument: Scalar) -> None:
        super().__init__(ring, [argument])
        self.argument = argument
        self.positive = not self.flags & COMPLEX

    def spell(self) -> Expr:
        return ex.call("exp", self.ring.expr(self.argument))

    def conjugate(self, exponent: Rational) -> Scalar:
        return self.ring.exp(self.ring.conjugate(self.argument) * exponent)

    def logarithm(self) -> Scalar:
        return self.argument

    def ball_power(self, exponent: Rational) -> acb:
        argument = self.argument.ball if isinstance(self.argument, Constant) else acb(self.argument)
        return ball_exp(argument * arb(exponent))


class HugePower(Generator):
    """The powers of an integer that are too long to write out, such as 2^(10^100)."""

    positive = divisible = True

    def __init__(self, ring: Constants, base: int) -> None:
        super().__init__(ring)
        self.base = _factored(base)

    def spell(self) -> Expr:
        return ex.number(self.base)

    def reduces(self, exponent: Rational) -> bool:
        return (magnitude(exponent) + 1) * height(self.base) <= self.ring.written_bits

    def reduced(self, exponent: Rational) -> Scalar:
        return self.ring.power(self.base, exponent)

    def logarithm(self) -> Scalar:
        return self.ring.log(self.base)


class Log(Generator):
    """The principal logarithm of a constant that is positive, or else not real."""

    def __init__(self, ring: Constants, argument: Scalar, real: bool = True) -> None:
        super().__init__(ring, [argument])
        self.argument = _factored(argument)
        self.positive = self.divisible = isinstance(argument, int)
        self.flags = self.flags & ~COMPLEX if real else self.flags | COMPLEX

    def spell(self) -> Expr:
        return ex.call("log", self.ring.expr(self.argument))

    def derivative(self, derive: Callable[[Any], Any]) -> Any:
        return derive(self.argument) * reciprocal(self.argument)

    def exponential(self) -> Scalar:
        return self.argument

    def conjugate(self, exponent: Rational) -> Scalar:
        return self.ring.power(self.ring.log(self.ring.conjugate(self.argument)), exponent)


class Applied(Generator):
    """A pack's function at constant arguments, where it must be defined."""

    def __init__(
        self, ring: Constants, name: str, arguments: tuple[Scalar, ...] = (), real: bool = True
    ) -> None:
        super().__init__(ring, arguments)
        self.name = name
        self.flags = self.flags & ~COMPLEX if real else self.flags | COMPLEX

    def spell(self) -> Expr:
        return ex.call(self.name, *map(self.ring.expr, self.arguments))
