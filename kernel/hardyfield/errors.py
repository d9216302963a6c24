"""One exception class for each error kind of the batch protocol."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import ClassVar


class HardyfieldError(Exception):
    """Base of every error that hardyfield raises on purpose."""

    kind: ClassVar[str] = "error"


class ParseError(HardyfieldError):
    """The input is malformed, ambiguous or names something unknown."""

    kind = "syntax"


class UndefinedError(HardyfieldError):
    """A division by zero, or an argument outside its function's domain."""

    kind = "undefined"

    def __init__(self, message: str, part: object = None) -> None:
        super().__init__(message)
        self.part = part
        """The offending part of the input, if it is known."""


class NoLimitError(HardyfieldError):
    """The limit was shown not to exist."""

    kind = "no-limit"


class UnsupportedError(HardyfieldError):
    """The problem is outside what the configured back ends handle."""

    kind = "unsupported"


class UndecidedError(HardyfieldError):
    """No back end could decide the constant or germ that the message names."""

    kind = "undecided"


class TooLargeError(HardyfieldError):
    """The problem exceeds one of the configured limits."""

    kind = "too-large"


class TimeLimitError(HardyfieldError):
    """The time limit ran out."""

    kind = "timeout"


class ConfigError(HardyfieldError):
    """A setting is invalid, or names a back end that is not available."""

    kind = "config"


ERRORS: dict[str, type[HardyfieldError]] = {
    error.kind: error for error in HardyfieldError.__subclasses__()
}


HEURISTIC = " (heuristic)"
# The errors that are claims about the problem, and so can be wrong.
CLAIMS = (NoLimitError, UndefinedError)


def is_doubted(error: HardyfieldError) -> bool:
    return str(error).endswith(HEURISTIC)


def doubt(error: HardyfieldError) -> None:
    """Labels a claim that rests on a heuristic step. A message goes wherever its error does."""
    if isinstance(error, CLAIMS) and not is_doubted(error):
        error.args = (f"{error}{HEURISTIC}",)


@contextmanager
def blaming(role: str, name: str) -> Iterator[None]:
    """Names the back end in which an unforeseen exception arises."""
    try:
        yield
    except Exception as error:
        ours = type(error).__module__.startswith(("hardyfield.", "hardyfield_germs."))
        if ours or isinstance(error, HardyfieldError | RecursionError | MemoryError):
            raise
        fault = f"{type(error).__name__}: {error}"
        raise ConfigError(f"the {role} back end {name!r} failed: {fault}") from error
