"""Series in one small variable t, as recipes. A series back end computes their terms.

A term is an exponent of t, which is a real constant, and a coefficient, which is a constant or a
slower germ. Every operand named `small` has positive exponents only. Recipes are shared, and
compare by identity.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from ..constants.scalars import Constant, Scalar

if TYPE_CHECKING:
    from .germ import Value

Term: TypeAlias = tuple[Scalar, "Value"]


class Series:
    rational = True
    """False if some exponent may be irrational or hold a parameter."""


class Summand(NamedTuple):
    """factor · t^shift · series, where no series means 1."""

    shift: Scalar
    factor: Value
    series: Series | None


class Sum(Series):
    def __init__(self, summands: Sequence[Summand]) -> None:
        self.summands = summands
        for shift, _, series in summands:
            if isinstance(shift, Constant) or (series is not None and not series.rational):
                self.rational = False


class Product(Series):
    def __init__(self, left: Series, right: Series) -> None:
        self.left, self.right = left, right
        self.rational = left.rational and right.rational


class Tail(Series):
    """The terms of `series` that have positive exponents."""

    def __init__(self, series: Series) -> None:
        self.series = series
        self.rational = series.rational


class Composite(Series):
    """A function of a small series."""

    def __init__(self, small: Series) -> None:
        self.small = small
        self.rational = small.rational


class Exponential(Composite):
    """exp(small)."""


class Logarithm(Composite):
    """log(1 + small)."""


class Binomial(Composite):
    """(1 + small)^exponent."""

    def __init__(self, small: Series, exponent: Scalar) -> None:
        super().__init__(small)
        self.exponent = exponent


class Taylor(Composite):
    """The sum of coefficient(k) · small^k over k ≥ 0; `name` is that of a `LocalFunction`."""

    def __init__(
        self, small: Series, coefficient: Callable[[int], Value], name: str | None = None
    ) -> None:
        super().__init__(small)
        self.coefficient = coefficient
        self.name = name


class Given(Series):
    """A series that comes with its own rule: `terms()` starts an iterator like a back end's."""

    rational = False

    def __init__(self, terms: Callable[[], Iterator[Term]]) -> None:
        self.terms = terms
