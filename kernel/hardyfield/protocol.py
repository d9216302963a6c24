"""The batch protocol: one request in, one reply out, and never an exception."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from decimal import Decimal
from typing import Any

from .config import ROLES
from .engine import Engine
from .errors import ConfigError, HardyfieldError, ParseError
from .results.base import Json, Result

_PLACE = ("var", "at", "side", "assume")
# The keys that each operation reads. Others, such as a case's expected answer, are ignored.
OPTIONS = {
    "limit": _PLACE,
    "expand": (*_PLACE, "terms"),
    "series": (*_PLACE, "order"),
    "leading_term": _PLACE,
    "sign": _PLACE,
    "is_zero": _PLACE,
    "compare": _PLACE,
    "roots": (*_PLACE, "terms", "unknown"),
    "magnitude": ("terms",),
}
_KEYS = {"id", "op", "expr", "backends", "timeout"}.union(*OPTIONS.values())
# What other systems call them.
_SYNONYMS = {"point": "at", "dir": "side", "assumptions": "assume", "variable": "var"}


def failure(request: object, kind: str, message: str) -> Json:
    return _addressed(request, {"error": {"kind": kind, "message": message}})


def _addressed(request: object, reply: Json) -> Json:
    return {"id": request.get("id") if isinstance(request, Mapping) else None} | reply


def engine_for(engine: Engine, request: object) -> Engine:
    """The engine with the request's own back ends and timeout."""
    if not isinstance(request, Mapping):
        return engine
    backends = request.get("backends") or {}
    if not isinstance(backends, Mapping) or not all(role in ROLES for role in backends):
        raise ConfigError(f"backends must map roles to names; the roles are {', '.join(ROLES)}")
    timeout = {} if request.get("timeout") is None else {"timeout": request["timeout"]}
    return engine.replace(**backends, **timeout)


def _refuse_misspellings(request: Mapping[object, object]) -> None:
    """A key such as `ordr` would otherwise be ignored, and another question answered."""
    for key in request.keys() - _KEYS:
        from difflib import get_close_matches

        for close in get_close_matches(str(key).lower(), [*_KEYS, *_SYNONYMS], 1, 0.85):
            if (meant := _SYNONYMS.get(close, close)) not in request:
                raise ParseError(f"unknown key {str(key)[:40]}; did you mean {meant}?")


def refuse_wrong_length(op: str, given: Mapping[str, Any], prefix: str = "") -> None:
    """`terms` in place of `order`, or the reverse, would otherwise give the default length."""
    for right, wrong in (("order", "terms"), ("terms", "order")):
        if right in OPTIONS[op] and given.get(right) is None and given.get(wrong) is not None:
            raise ParseError(f"{op} takes {prefix}{right}, not {prefix}{wrong}")


def _whole(terms: object) -> object:
    """A decimal such as 2.0 or 1e1 as an integer. The engine judges anything else."""
    if isinstance(terms, str | Decimal):
        with suppress(ArithmeticError, ValueError):
            if 1 <= (number := Decimal(terms)) < 10**15 and number == int(number):
                return int(number)
    return terms


def answer(engine: Engine, request: object) -> Result:
    if not isinstance(request, Mapping):
        raise ParseError('a request must be an object such as {"op": "limit", "expr": "1/x"}')
    op = request.get("op")
    if not isinstance(op, str) or op not in OPTIONS:
        raise ParseError(f"op must be one of {', '.join(OPTIONS)}, not {str(op)[:40]}")
    if request.get("expr") is None:
        raise ParseError("the request has no expr")
    _refuse_misspellings(request)
    refuse_wrong_length(op, request)
    exprs = request["expr"] if op == "compare" else [request["expr"]]
    if op == "compare" and not (isinstance(exprs, list | tuple) and len(exprs) == 2):
        raise ParseError("for compare, expr must be a list of two expressions")
    options = {key: request[key] for key in OPTIONS[op] if request.get(key) is not None}
    if "terms" in options:
        options["terms"] = _whole(options["terms"])
    result: Result = getattr(engine_for(engine, request), op)(*exprs, **options)
    return result


def reply_to(engine: Engine, request: object) -> Json:
    try:
        return _addressed(request, answer(engine, request).to_json())
    except HardyfieldError as error:
        return failure(request, error.kind, str(error))
    except Exception as error:
        # A fault, ours or a plug-in's, must cost this request only.
        return failure(request, "unsupported", f"internal error: {type(error).__name__}: {error}")
