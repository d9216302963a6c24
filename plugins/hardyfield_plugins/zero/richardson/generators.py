"""The numbers from which a tower is built. Each is defined by older ones."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, TypeAlias

from flint import acb, fmpq

from .polynomials import ONE, Polynomial, generators_of, height

if TYPE_CHECKING:
    from .numbers import Number

Enclosure: TypeAlias = Callable[[int], acb]
"""A ball around one number, computed with so many bits."""


class Generator:
    """Unless it is `Bound`, it is taken as an indeterminate: that can only hide a zero."""

    index = 0
    nonzero = False
    algebraic = False
    """Over the rationals. It is then an algebraic integer."""
    invertible = True
    """Whether a normal form may hold its negative powers."""
    weight = 0
    """About how many bits each of its whole powers adds to a coefficient."""


class Symbol(Generator):
    """π, or a number of which only balls are known."""

    def __init__(self, enclosure: Enclosure) -> None:
        self.enclosure = enclosure


class Logarithm(Generator):
    """The principal logarithm of a number that stays clear of the branch cut."""

    def __init__(self, argument: Polynomial, nonzero: bool) -> None:
        self.argument = argument
        self.nonzero = nonzero


class Exponential(Generator):
    """Its q-th power is exp(q·logarithm) for every rational q, so no branch is ever chosen."""

    nonzero = True
    logarithm: Number


class Bound(Generator):
    """Satisfies generator^degree = base, where the base has whole coefficients."""

    def __init__(self, degree: int, base: Polynomial) -> None:
        self.degree = degree
        self.base = base
        held = [g for g in generators_of(base) if g is not self]
        self.support: set[Generator] = set(held).union(
            *[g.support for g in held if isinstance(g, Bound)]
        )
        """The generators over which it is algebraic."""
        self.algebraic = all(g.algebraic for g in held)
        self.invertible = degree == 1 and not held
        self.weight = weight(base)


class Radical(Bound, Exponential):
    """The principal powers of a base. Those of -1 are the roots of unity."""

    def __init__(self, base: Polynomial) -> None:
        super().__init__(1, base)

    @property
    def integer(self) -> fmpq | None:
        """The base, if it is a plain integer."""
        return self.base[ONE] if self.invertible else None


class Root(Bound, Symbol):
    """A root of a monic square-free polynomial. Its base holds its own lower powers."""

    def __init__(self, enclosure: Enclosure) -> None:
        Symbol.__init__(self, enclosure)

    def define(self, degree: int, base: Polynomial) -> None:
        Bound.__init__(self, degree, base)


def weight(p: Polynomial) -> int:
    """About how many bits each factor `p` adds to the coefficients of a product."""
    inherited = max([sum([g.weight for g in m.powers]) for m in p], default=0)
    return height(p) + len(p).bit_length() + inherited
