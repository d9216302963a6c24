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
from .errors import HardyfieldError
from .protocol import failure, reply_to
from .results.base import Json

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

    with closing(timed_replies(requests, engine or default_engine(), executor, jobs)) as answers:
        yield from (answer.reply for answer in answers)
