"""A line of JSON, read and written with its numbers exactly as they were spelt."""

from __future__ import annotations

import json
from typing import Any

from ..errors import ParseError
from ..results.base import Json

# Python writes these into JSON, which has no such numbers.
_WORDS = {"Infinity": "oo", "-Infinity": "-oo", "NaN": "nan"}
# Python may refuse to convert a longer integer.
_MOST_DIGITS = 640


class _Numeral(str):
    """A number that stays text, which the parser reads exactly and a float would round."""


def _integer(text: str) -> int | _Numeral:
    return int(text) if len(text) <= _MOST_DIGITS else _Numeral(text)


def decoded(line: str) -> Any:
    try:
        return json.loads(line, parse_float=_Numeral, parse_int=_integer, parse_constant=_WORDS.get)
    except json.JSONDecodeError as error:
        raise ParseError(f"not valid JSON at column {error.colno}: {error.msg}") from None
    except RecursionError:
        raise ParseError("the JSON is nested too deeply") from None


def encoded(reply: Json) -> str:
    try:
        return _spelt(reply)
    except RecursionError:
        # Only an id can be that deep.
        return _spelt(reply | {"id": None})


def _spelt(value: object) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join([f"{json.dumps(k)}: {_spelt(v)}" for k, v in value.items()]) + "}"
    if isinstance(value, list):
        return "[" + ", ".join([_spelt(item) for item in value]) + "]"
    return value if isinstance(value, _Numeral) else json.dumps(value)
