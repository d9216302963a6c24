"""The roles that back ends fill.

A factory makes one back end for each computation, from that computation's `Field`, so a back end
may keep memo tables. In a chain, None passes the question to the next back end; so does raising
`UndecidedError` or `UnsupportedError`, whose message the user sees if no back end decides.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Literal, NamedTuple, Protocol, runtime_checkable

if TYPE_CHECKING:
    from .algebra.constant import Scalar
    from .algebra.germ import Value
    from .expansion.series import Series, Term
    from .parameters.conditions import Condition
    from .syntax.expr import Expr


class ZeroOracle(Protocol):
    """Decides whether a constant, which may be complex, is zero."""

    exact: bool
    """False if it can err: a result that used one of its answers is labelled heuristic."""

    def is_zero(self, constant: Expr) -> bool | None: ...


@runtime_checkable
class GermOracle(Protocol):
    """A zero oracle may also answer for germs, in place of the kernel's exact test."""

    def is_zero_germ(self, germ: Expr, coordinates: Sequence[str]) -> bool | None:
        """Whether `germ` vanishes where the independent symbols `coordinates` are large.

        They come slowest first: each must be large beside a power of the one before.
        """


class SignEvaluator(Protocol):
    """Finds the sign of a real constant, with proof. `field.ask_zero` reaches the zero oracles."""

    def sign(self, constant: Expr) -> int | None: ...


class NumericalTerms(NamedTuple):
    """A real constant as a sum of terms, each far smaller than the one before."""

    terms: tuple[Expr, ...]
    bound: Expr | None
    """The sum is within this of the constant; None if it is equal."""
    size: str
    """The constant to a few digits, for a reader: `-2.7183`, `10^(10^(10^6.2192))`."""


@runtime_checkable
class NumericalExpander(Protocol):
    """A sign evaluator may also show how large a constant is."""

    def expand(self, constant: Expr, terms: int) -> NumericalTerms | None: ...


class SeriesBackend(Protocol):
    """Computes the terms of a series in one small variable."""

    def terms(self, series: Series, order: Scalar | None) -> Iterator[Term]:
        """Every term, by strictly increasing exponent.

        A coefficient may be zero, and the iterator must not search for one that is not: the kernel
        does that. `order`, if given, is about the last exponent that will be read.
        """


class Approximation(NamedTuple):
    """The first terms that `multiplicity` roots share; `exact` if their sum is such a root."""

    terms: tuple[Value, ...]
    multiplicity: int
    exact: bool


class RootFinder(Protocol):
    """Expands the complex roots of a polynomial whose coefficients are germs."""

    def roots(self, coefficients: Sequence[Value], terms: int) -> list[Approximation] | None:
        """`coefficients` start at degree 0. Each is 0 or non-zero, and both ends are non-zero."""


class Remainder(NamedTuple):
    """What a truncation leaves out: `kind` is the strongest bound that is known."""

    kind: Literal["Theta", "O", "o"]
    monomial: Expr
    negligible_beside: Expr
    """The remainder is also o of this: the order asked for, or the last term's monomial."""


class Renderer(Protocol):
    """Shows a sum of terms, most dominant first, and its remainder, which is None if exact."""

    def text(self, terms: Sequence[Expr], remainder: Remainder | None) -> str: ...

    def latex(self, terms: Sequence[Expr], remainder: Remainder | None) -> str: ...


class RegionSolver(Protocol):
    """Tells whether real parameters can meet some conditions all at once."""

    def is_inhabited(self, conditions: Sequence[Condition]) -> bool | None:
        """True and False both need proof. A condition fails where its expression is undefined."""
