"""What a case may expect, as people write it."""

from __future__ import annotations

from typing import Any

from hardyfield.core.engine import Engine
from hardyfield.errors import ERRORS, HardyfieldError, ParseError

_SIGNS = {"1": 1, "+1": 1, "+": 1, "0": 0, "-1": -1, "-": -1}
_TRUTHS = {"true": True, "1": True, "false": False, "0": False}
_RELATIONS = {"≺": "≺", "≻": "≻", "≍": "≍", "∼": "∼", "~": "∼"}
_WORDS: dict[str, tuple[dict[str, Any], str]] = {
    "sign": (_SIGNS, "-1, 0 or 1"),
    "is_zero": (_TRUTHS, "true or false"),
    "compare": (_RELATIONS, "≺, ≻, ≍ or ∼"),
    "roots": ({}, 'counts such as {"degree": 5, "real": 3}'),
}
_WITH_TERMS = ("expand", "series", "magnitude")
# The replies of these are known, so an expectation that none could meet is caught early.
_KNOWN = ("limit", "leading_term", *_WORDS, *_WITH_TERMS)


def read_expectation(engine: Engine, op: str, expect: Any) -> Any:
    """`expect` in the form that the judge compares. It is an error if no reply could meet it."""
    if isinstance(expect, str) and expect.strip() in ERRORS:
        return {"error": expect.strip()}
    if op not in _KNOWN and not (isinstance(expect, dict) and (not expect or "error" in expect)):
        return expect
    if isinstance(expect, dict):
        _check_object(op, expect)
        return expect
    if op in _WORDS:
        words, wanted = _WORDS[op]
        word = str(expect).strip().lower().replace("−", "-").removesuffix(".0")
        if word not in words:
            raise ParseError(f"expect for {op} must be {wanted}")
        return words[word]
    if isinstance(expect, list) and op in _WITH_TERMS:
        return [_expression(engine, term) for term in expect]
    return _expression(engine, expect)


def _check_object(op: str, expect: dict[str, Any]) -> None:
    counts = ("degree", "real", "cases") if op == "roots" else ("cases",)
    if expect.keys() == {"error"}:
        if str(expect["error"]) not in ERRORS:
            raise ParseError(f"the error in expect must be one of {', '.join(ERRORS)}")
    elif not expect or not expect.keys() <= set(counts):
        raise ParseError(f"an object in expect for {op} holds error, or else {', '.join(counts)}")
    elif not all(type(count) is int and count >= 0 for count in expect.values()):
        raise ParseError("the counts in expect must be whole numbers")


def _expression(engine: Engine, expect: Any) -> str:
    if isinstance(expect, bool | list | dict | None):
        raise ParseError(f"expect must be an expression, not {str(expect)[:40]}")
    try:
        engine.parse(str(expect))
    except HardyfieldError as error:
        raise ParseError(f"expect: {error}") from None
    return str(expect)
