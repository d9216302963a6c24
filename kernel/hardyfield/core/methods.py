"""From the declaration of an operation to its Python function."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from inspect import Parameter, Signature
from typing import Any, Protocol

from ..results.base import Result
from .interfaces import Operation


class Asker(Protocol):
    def _ask(self, op: str, args: Sequence[Any], named: Mapping[str, Any]) -> Result: ...


def signature_of(operation: Operation) -> Signature:
    either, keyword = Parameter.POSITIONAL_OR_KEYWORD, Parameter.KEYWORD_ONLY
    options = sorted(operation.options, key=lambda option: not option.positional)
    return Signature(
        [Parameter(name, either) for name in operation.inputs]
        + [
            Parameter(o.name, either if o.positional else keyword, default=o.default)
            for o in options
        ]
    )


def bound(operation: Operation, args: Sequence[Any], named: Mapping[str, Any]) -> dict[str, Any]:
    """The arguments of a call, by name."""
    # The common call needs no signature, which takes a tenth of the time of a small limit.
    if len(args) == len(operation.inputs) and named.keys() <= {o.name for o in operation.options}:
        return {**dict(zip(operation.inputs, args, strict=True)), **named}
    try:
        return signature_of(operation).bind(*args, **named).arguments
    except TypeError as error:
        raise TypeError(f"{operation.name}() {error}") from None


def as_function(operation: Operation, engine: Callable[[], Asker]) -> Callable[..., Result]:
    def function(*args: Any, **named: Any) -> Result:
        return engine()._ask(operation.name, args, named)

    function.__name__ = function.__qualname__ = operation.name
    function.__module__, function.__doc__ = "hardyfield", operation.summary
    function.__dict__["__signature__"] = signature_of(operation)
    return function
