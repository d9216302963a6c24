"""What editors and type checkers see of the bundled operations.

These are stubs: a call is read by the operation's declaration, like that of any other plug-in.
"""
# mypy: disable-error-code="empty-body"

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import wraps
from inspect import Parameter, signature
from typing import Any, Concatenate, ParamSpec, Protocol, TypeVar, cast, overload

from ..results.base import Result
from ..results.bounds import Bound, Threshold
from ..results.cases import Cases
from ..results.expansion import Expansion
from ..results.roots import Roots
from ..results.values import Comparison, Exact, Limit, Magnitude, Sign, Verdict
from ..syntax.expr import INFINITY

_GENERIC = ("limit", "expand", "series", "leading_term", "sign", "is_zero", "compare", "roots")

P = ParamSpec("P")
R = TypeVar("R", bound=Result, covariant=True)


class Asking(Protocol[P, R]):
    """A call with `assume` or `generic` may give `Cases`. Others should have no parameters."""

    @overload
    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> R: ...

    @overload
    def __call__(self, *args: Any, assume: Any, **kwargs: Any) -> R | Cases: ...

    @overload
    def __call__(self, *args: Any, generic: bool, **kwargs: Any) -> R | Cases: ...


def _stub(stub: Callable[Concatenate[Any, P], R]) -> Asking[P, R]:
    @wraps(stub)
    def method(self: TypedOperations, /, *args: Any, **named: Any) -> Result:
        return self._ask(stub.__name__, args, named)

    own = signature(stub)
    if "var" in own.parameters:
        assume = Parameter("assume", Parameter.KEYWORD_ONLY, default=None, annotation="Any")
        generic = Parameter("generic", Parameter.KEYWORD_ONLY, default=False, annotation="bool")
        further = [assume, generic] if stub.__name__ in _GENERIC else [assume]
        own = own.replace(parameters=[*own.parameters.values(), *further])
    method.__dict__["__signature__"] = own
    return cast("Asking[P, R]", method)


class TypedOperations:
    def _ask(self, op: str, args: Sequence[Any], named: Mapping[str, Any]) -> Result:
        raise NotImplementedError

    @_stub
    def limit(
        self, expr: Any, var: Any = None, at: Any = INFINITY, side: str | None = None
    ) -> Limit:
        """The limit: two-sided unless `side` is given or the function exists on one side only."""

    @_stub
    def expand(
        self,
        expr: Any,
        var: Any = None,
        at: Any = INFINITY,
        side: str | None = None,
        *,
        terms: int = 3,
    ) -> Expansion:
        """The first `terms` non-zero terms, at whatever scales they lie."""

    @_stub
    def series(
        self, expr: Any, var: Any = None, at: Any = 0, side: str | None = None, *, order: Any = 5
    ) -> Expansion:
        """Every power of x - at (1/x at infinity) through `order`."""

    @_stub
    def leading_term(
        self, expr: Any, var: Any = None, at: Any = INFINITY, side: str | None = None
    ) -> Exact:
        """The first term of the expansion, or 0."""

    @_stub
    def sign(self, expr: Any, var: Any = None, at: Any = INFINITY, side: str | None = None) -> Sign:
        """The sign of a constant, or the eventual sign of a function."""

    @_stub
    def is_zero(
        self, expr: Any, var: Any = None, at: Any = INFINITY, side: str | None = None
    ) -> Verdict:
        """Whether a constant is zero, or a function vanishes near the point."""

    @_stub
    def compare(
        self, left: Any, right: Any, var: Any = None, at: Any = INFINITY, side: str | None = None
    ) -> Comparison:
        """How two functions compare: ≺, ≻, ≍ or ∼, with the limit of their ratio."""

    @_stub
    def roots(
        self,
        expr: Any,
        unknown: Any = "y",
        var: Any = None,
        at: Any = INFINITY,
        side: str | None = None,
        *,
        terms: int = 3,
    ) -> Roots:
        """The first `terms` terms of each root of a polynomial in `unknown`."""

    @_stub
    def magnitude(self, expr: Any, *, terms: int = 3) -> Magnitude:
        """How large a real constant is: its first terms, a bound on the rest, and its size."""

    @_stub
    def bound(
        self,
        expr: Any,
        var: Any = None,
        at: Any = INFINITY,
        side: str | None = None,
        *,
        terms: int = 3,
        start: Any = None,
    ) -> Bound:
        """The first `terms` terms, with a proved bound on the error from `start` to the point."""

    @_stub
    def eventually(
        self, expr: Any, var: Any = None, at: Any = INFINITY, side: str | None = None
    ) -> Threshold:
        """Whether an inequality holds near the point, and a proved place from which that is so."""
