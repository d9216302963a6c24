"""Requests from a file: a JSON object a line, or a plain expression a line."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress
from io import BufferedIOBase
from typing import Any

from ..base.textfiles import UNDECODABLE, read_lines
from ..core.engine import Engine
from ..core.interfaces import Operation
from ..errors import HardyfieldError, ParseError
from .jsonlines import decoded
from .protocol import failure, operation_of, option_names, refuse_misspellings
from .stream import Answered

_NOT_REQUESTS = ("#", "//", "```")


def read_requests(
    stream: BufferedIOBase, defaults: Mapping[str, Any], engine: Engine
) -> Iterator[object]:
    """`defaults` fill in what a request leaves out. Blank lines and comments are skipped."""
    config = engine.config
    # JSON may spell each character as six.
    longest = 8 * config.max_length
    lines = (line.strip().strip("\ufeff\x1a").strip() for line in read_lines(stream, longest))
    kept = (
        (number, line)
        for number, line in enumerate(lines, 1)
        if line and not line.startswith(_NOT_REQUESTS)
    )
    for count, (number, line) in enumerate(kept, 1):
        plain = "op" in defaults and line[0] != "{"
        request: dict[str, Any] = {"id": count} if plain else {}
        try:
            if len(line) > longest:
                raise config.exceeded("max_length", "the line is too long")
            if UNDECODABLE in line:
                with suppress(ParseError):
                    request = request or _object(line)
                raise ParseError("the line is not Unicode text; save the file as UTF-8")
            request |= (
                {"expr": _expressions(line, operation_of(engine, defaults))}
                if plain
                else _object(line)
            )
            # Once a default has filled in `at`, a key such as `point` would pass for a remark.
            if defaults:
                refuse_misspellings(engine, request)
            yield _filled(request, defaults, engine)
        except HardyfieldError as error:
            yield Answered(failure(request, error.kind, f"line {number}: {error}"))


def _expressions(line: str, operation: Operation) -> str | list[str]:
    count = len(operation.inputs)
    if count == 1:
        return line
    if line.count(";") != count - 1:
        many = "two" if count == 2 else count
        raise ParseError(f"{operation.name} takes {many} expressions a line, as in x; x^2")
    return line.split(";")


def _object(line: str) -> dict[str, Any]:
    if line[0] != "{":
        mend = (
            ", not an array; jq -c '.[]' turns an array into lines"
            if line[0] in "[]"
            else "; for a file of plain expressions, give --op"
        )
        raise ParseError(f"expected one JSON object a line{mend}")
    request: dict[str, Any] = decoded(line)
    return request


def _filled(
    request: Mapping[str, Any], defaults: Mapping[str, Any], engine: Engine
) -> dict[str, Any]:
    """A null counts as left out, and a request gets only the defaults that its operation reads."""
    op = request.get("op") or defaults.get("op")
    wanted = ("op", *option_names(engine, op)) if isinstance(op, str) else ()
    return dict(request) | {
        key: defaults[key] for key in wanted if key in defaults and request.get(key) is None
    }
