"""The operations as functions, on an engine that the environment and files configure."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import closing, suppress
from functools import lru_cache, wraps
from importlib.util import find_spec
from inspect import signature
from typing import TYPE_CHECKING, Any, TypeVar, cast

from .base.config import Config
from .batches.protocol import failure, reply_to
from .core.engine import Engine
from .core.methods import as_function
from .core.registry import installed
from .errors import HardyfieldError, ParseError
from .results.base import Json, Result
from .results.sympy_values import EngineDefiner
from .syntax import to_sympy
from .syntax.expr import Expr

if TYPE_CHECKING:
    from concurrent.futures import Executor

F = TypeVar("F", bound=Callable[..., Any])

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


to_sympy.default_definer = lambda: EngineDefiner(default_engine())


def _function(method: F) -> F:
    """A method of the default engine, given as any engine has it."""
    plain = method.__dict__.get("__wrapped__") or method.__func__  # type: ignore[attr-defined]
    name = plain.__name__

    @wraps(plain)
    def function(*args: Any, **kwargs: Any) -> Any:
        return getattr(default_engine(), name)(*args, **kwargs)

    function.__dict__["__signature__"] = signature(method)
    function.__module__, function.__qualname__ = __name__, name
    return cast("F", function)


# An engine that was never set up, so that importing hardyfield loads no plug-in.
_ANY = object.__new__(Engine)
parse = _function(_ANY.parse)
limit = _function(_ANY.limit)
expand = _function(_ANY.expand)
series = _function(_ANY.series)
leading_term = _function(_ANY.leading_term)
sign = _function(_ANY.sign)
is_zero = _function(_ANY.is_zero)
compare = _function(_ANY.compare)
roots = _function(_ANY.roots)
magnitude = _function(_ANY.magnitude)
bound = _function(_ANY.bound)
eventually = _function(_ANY.eventually)


def operation(name: str) -> Callable[..., Result]:
    """The function for an operation that an installed plug-in declares."""
    # `from hardyfield import plugin` comes here first, perhaps while the plug-ins are loading.
    if (
        not name.isidentifier()
        or name[0] == "_"
        or find_spec(f"{__package__}.{name}")
        or name not in installed().declarations
    ):
        raise AttributeError(f"hardyfield has no attribute or operation {name!r}")
    return as_function(installed().declarations[name], default_engine)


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


def diff(f: Any, x: Any = None, k: Any = 1) -> Expr:
    """The k-th derivative, as an expression that every operation takes."""
    return (
        _form("diff", f) if x is None and k == 1 else _form("diff", f, "x" if x is None else x, k)
    )


def integral(f: Any) -> Expr:
    """The antiderivative whose expansion has no constant term."""
    return _form("integral", f)


def linear_ode(a: Any, b: Any) -> Expr:
    """The solution of y' = a·y + b that holds no multiple of the homogeneous one."""
    return _form("linear_ode", a, b)


def compose(f: Any, g: Any) -> Expr:
    """f(g(x))."""
    return _form("compose", f, g)


def inverse(f: Any, x0: Any = None) -> Expr:
    """The functional inverse near +∞, or the one through x0."""
    return _form("inverse", f) if x0 is None else _form("inverse", f, x0)


def implicit(equation: Any, unknown: Any = "y", start: Any = 0) -> Expr:
    """The real solution of equation = 0 that tends to `start`, or is asymptotic to it."""
    return _form("implicit", equation, unknown, start)


def root(polynomial: Any, unknown: Any = "y", k: int = 1) -> Expr:
    """The k-th smallest distinct real root, counted from 1."""
    return _form("root", polynomial, unknown, k)
