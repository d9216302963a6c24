"""Requests from a file: a JSON object a line, or a plain expression a line."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping
from io import BufferedIOBase
from typing import Any

from ..config import Config
from ..errors import HardyfieldError, ParseError
from ..protocol import failure
from ..textfiles import UNDECODABLE, read_lines
from .stream import Answered

# Python writes these into JSON, which has no such numbers.
_WORDS = {"Infinity": "oo", "-Infinity": "-oo", "NaN": "nan"}
_NOT_REQUESTS = ("#", "//", "```")


def read_requests(
    stream: BufferedIOBase, defaults: Mapping[str, Any], config: Config
) -> Iterator[object]:
    """`defaults` fill in what a request leaves out. Blank lines and comments are skipped."""
    # JSON may spell each character as six.
    longest = 8 * config.max_length
    lines = (line.strip().strip("\ufeff\x1a").strip() for line in read_lines(stream, longest))
    for count, line in enumerate(
        (line for line in lines if line and not line.startswith(_NOT_REQUESTS)), 1
    ):
        plain = "op" in defaults and line[0] != "{"
        try:
            if len(line) > longest:
                raise config.exceeded("max_length", "the line is too long")
            if UNDECODABLE in line:
                raise ParseError("the line is not Unicode text; save the file as UTF-8")
            yield {**defaults, **({"id": count, "expr": line} if plain else _decoded(line))}
        except HardyfieldError as error:
            yield Answered(
                failure({"id": count if plain else None}, error.kind, f"request {count}: {error}")
            )


def _decoded(line: str) -> dict[str, Any]:
    if line[0] != "{":
        raise ParseError(
            "expected one JSON object a line; for a file of plain expressions, give --op"
        )
    try:
        request: dict[str, Any] = json.loads(line, parse_constant=_WORDS.get)
    except (ValueError, RecursionError) as error:
        raise ParseError(f"not valid JSON: {error}") from None
    return request
