"""A suite's cases, checked before any of them runs."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from difflib import get_close_matches
from functools import partial
from io import BufferedIOBase, BytesIO
from pathlib import Path
from typing import Any

from hardyfield.base.recursion import with_deep_stack
from hardyfield.base.textfiles import read_lines
from hardyfield.batches.files import read_requests
from hardyfield.batches.protocol import operation_of, option_names
from hardyfield.batches.stream import Answered
from hardyfield.core.engine import Engine
from hardyfield.errors import HardyfieldError, ParseError
from hardyfield.problems.reader import Reader
from hardyfield.results.base import Json

from .expectations import read_expectation

BUNDLED = str(Path(__file__).with_name("suite.jsonl"))


class _LineByLine(BytesIO):
    """Gives out one line at a time, so that `line` is that of the request just read."""

    line = 0

    def read1(self, size: int | None = -1, /) -> bytes:
        self.line += 1
        return self.readline()


def read_suite(
    stream: BufferedIOBase, defaults: Mapping[str, Any], engine: Engine
) -> Iterator[Json]:
    text = "".join(f"{line}\n" for line in read_lines(stream, 8 * engine.config.max_length))
    lines = _LineByLine(text.encode())
    for count, request in enumerate(read_requests(lines, defaults, engine), 1):
        try:
            yield {"id": count} | _checked(request, engine)
        except ParseError as error:
            raise ParseError(f"line {lines.line}: {error}") from None


def _checked(case: object, engine: Engine) -> Json:
    if isinstance(case, Answered):
        raise ParseError(re.sub(r"^\w+ \d+: ", "", case.reply["error"]["message"]))
    assert isinstance(case, dict)
    expect = case.get("expect")
    if expect is None:
        for key in case.keys() - {"expect", *option_names(engine, case.get("op"))}:
            if get_close_matches(key.lower(), ["expect"], 1, 0.8):
                raise ParseError(f"unknown key {key}; did you mean expect?")
    elif expect in ("syntax", {"error": "syntax"}):
        return case | {"expect": {"error": "syntax"}}
    operation = operation_of(engine, case)
    exprs = case.get("expr")
    if exprs is None:
        raise ParseError("the case has no expr")
    reader = Reader(engine._setup)
    read = reader.comparison if operation.comparison else reader.expression
    for expr in exprs if len(operation.inputs) > 1 and isinstance(exprs, list) else [exprs]:
        try:
            with_deep_stack(partial(read, expr))
        except ParseError:
            raise
        except HardyfieldError:
            # Any other error is a reply, which the case may well expect.
            continue
    return (
        case
        if expect is None
        else case | {"expect": read_expectation(engine, operation.name, expect)}
    )
