"""The roles that back ends fill.

A factory makes one back end for each computation, from that computation's `Field`, so a back end
may keep memo tables. In a chain, None passes the question to the next back end; so does raising
`UndecidedError` or `UnsupportedError`, whose message the user sees if no back end decides.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol, TypeAlias, runtime_checkable

from ..problems.options import PLACE, Option
from ..problems.problem import Problem
from ..results.base import Result
from ..syntax.conditions import Condition
from ..syntax.expr import Expr

if TYPE_CHECKING:
    from argparse import ArgumentParser, Namespace

# The kernel passes these between back ends, and never looks inside. The library defines them.
Field: TypeAlias = Any
Scalar: TypeAlias = Any
Value: TypeAlias = Any
Series: TypeAlias = Any
Term: TypeAlias = tuple[Scalar, Value]


class ZeroOracle(Protocol):
    """Decides whether a constant, which may be complex, is zero."""

    exact: bool
    """False if it can err: a result that used one of its answers is labelled heuristic."""

    def is_zero(self, constant: Expr) -> bool | None: ...


@runtime_checkable
class GermOracle(Protocol):
    """A zero oracle may also answer for germs, in place of the field's exact test."""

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

        A coefficient may be zero, and the iterator must not search for one that is not: the field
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


class RegionSolver(Protocol):
    """Tells whether real parameters can meet some conditions all at once."""

    def is_inhabited(self, conditions: Sequence[Condition]) -> bool | None:
        """True and False both need proof. A condition fails where its expression is undefined."""


class Operation(NamedTuple):
    """A question that can be asked. Its Python method, batch op and command all come from this.

    The first pack to offer a name declares it. A rival gives just the name, `run` and `exact`.
    """

    name: str
    run: Callable[[Problem, Any], Result | None]
    """`run(problem, engine)` gives the answer, or None to pass the question on."""
    summary: str = ""
    options: tuple[Option, ...] = PLACE
    inputs: tuple[str, ...] = ("expr",)
    """The names of the expressions that it takes."""
    exact: bool = True
    """False if it can err: its results are labelled heuristic."""
    complex: bool = False
    """Whether branches are principal even if the input does not hold I."""
    constant: bool = False
    """Whether the input is more often a constant than a function: it needs no variable then."""
    public: bool = True
    """False for what only results ask, to go on from where they are."""
    comparison: bool = False
    """Whether the input is a claim such as `2^x > x^3`, whose head is then the relation."""


class Reduction(NamedTuple):
    """Takes problems of one kind from any operation, and asks the engine plainer ones instead."""

    applies: Callable[[Problem], bool]
    """It is asked of every problem, so it must be quick."""
    run: Callable[[Problem, Any], Result]
    """`run(problem, engine)` gives the answer. Its refusal is final."""


class Command(NamedTuple):
    """A subcommand of `hardyfield`. It gets `--backend`, `--timeout` and `--set` as well."""

    name: str
    summary: str
    flags: Callable[[ArgumentParser], object]
    """Adds its arguments to the parser."""
    run: Callable[[Namespace, Callable[[], Any]], int]
    """`run(args, engine)` gives the exit status; `engine()` is the engine that the flags choose."""
