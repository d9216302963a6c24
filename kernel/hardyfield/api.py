"""The operations as functions, on an engine that the environment and files configure."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import closing, suppress
from functools import lru_cache, wraps
from inspect import signature
from typing import TYPE_CHECKING, Any, Concatenate, ParamSpec

from .config import Config
from .engine import Engine
from .errors import HardyfieldError, ParseError
from .protocol import failure, reply_to
from .results.base import Json
from .syntax.expr import Expr

if TYPE_CHECKING:
    from concurrent.futures import Executor

P = ParamSpec("P")

_VARIABLES = [f"HARDYFIELD_{key.upper()}" for key in Config._fields]


def default_engine() -> Engine:
    """Configuration files are read again whenever the directory or the environment changes."""
    folder = None
    with suppress(OSError):
        folder = os.getcwd()
    return _engine_for((folder, *map(os.environ.get, _VARIABLES)))


@lru_cache(maxsize=1)
def _engine_for(circumstances: tuple[str | None, ...]) -> Engine:
    return Engine()


def _function(method: Callable[Concatenate[Engine, P], Any]) -> Callable[P, Any]:
    @wraps(method)
    def function(*args: P.args, **kwargs: P.kwargs) -> Any:
        return method(default_engine(), *args, **kwargs)

    own = signature(method)
    function.__dict__["__signature__"] = own.replace(parameters=list(own.parameters.values())[1:])
    function.__module__, function.__qualname__ = __name__, method.__name__
    return function


parse = _function(Engine.parse)
limit = _function(Engine.limit)
expand = _function(Engine.expand)
series = _function(Engine.series)
leading_term = _function(Engine.leading_term)
sign = _function(Engine.sign)
is_zero = _function(Engine.is_zero)
compare = _function(Engine.compare)
roots = _function(Engine.roots)
magnitude = _function(Engine.magnitude)


def run(request: Mapping[str, Any], engine: Engine | None = None) -> Json:
    """The reply to one request of the batch protocol, computed in this process."""
    try:
        return reply_to(engine or default_engine(), request)
    except HardyfieldError as error:
        return failure(request, error.kind, str(error))


def batch(
    requests: Iterable[Mapping[str, Any]],
    executor: Executor | None = None,
    *,
    jobs: int = 1,
    engine: Engine | None = None,
) -> Iterator[Json]:
    """The replies to requests, in order, while only a bounded number are read ahead.

    They run on `executor`, or else `jobs` at a time. Either way each runs in a worker process, so
    its timeout holds even inside FLINT, and a killed worker costs that request only.
    """
    from .batches.stream import timed_replies

    if isinstance(requests, Mapping | str):
        raise ParseError("batch takes a sequence of requests; for one, use run")
    answers = timed_replies(requests, engine or default_engine(), executor, jobs)

    def replies() -> Iterator[Json]:
        with closing(answers):
            yield from (answer.reply for answer in answers)

    return replies()


def _form(name: str, *args: Any) -> Expr:
    call = Expr(name, tuple([parse(arg) for arg in args]))
    function = default_engine()._setup.functions.get(name)
    if function and (problem := function.complaint(call.args)):
        raise ParseError(problem)
    return call


def diff(f: Any) -> Expr:
    """The derivative, as an expression that every operation takes."""
    return _form("diff", f)


def integral(f: Any) -> Expr:
    """The antiderivative whose expansion has no constant term."""
    return _form("integral", f)


def linear_ode(a: Any, b: Any) -> Expr:
    """The solution of y' = a·y + b that holds no multiple of the homogeneous one."""
    return _form("linear_ode", a, b)


def compose(f: Any, g: Any) -> Expr:
    """f(g(x)), for a g that tends to +∞."""
    return _form("compose", f, g)


def inverse(f: Any) -> Expr:
    """The functional inverse near +∞."""
    return _form("inverse", f)


def root(polynomial: Any, unknown: Any = "y", k: int = 1) -> Expr:
    """The k-th smallest distinct real root, counted from 1."""
    return _form("root", polynomial, unknown, k)
