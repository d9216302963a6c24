"""The batch protocol: one request in, one reply out, and never an exception."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from typing import Any

from ..base.config import ROLES
from ..core.engine import Engine
from ..core.interfaces import Operation
from ..errors import ConfigError, HardyfieldError, ParseError, UnsupportedError
from ..problems.options import PLACE
from ..results.base import Json, Result

_ENVELOPE = ("id", "op", "expr", "backends", "timeout", "digits")
# What other systems call them.
_SYNONYMS = {
    **dict.fromkeys(("point", "to", "x0", "z0", "xlim", "about", "around", "near"), "at"),
    **dict.fromkeys(("dir", "direction"), "side"),
    **dict.fromkeys(("assumptions", "assuming"), "assume"),
    **dict.fromkeys(("variable", "wrt"), "var"),
}


def option_names(engine: Engine, op: object) -> list[str]:
    """The keys that an operation reads. Others, such as a case's expected answer, are ignored."""
    operation = engine._setup.registry.declarations.get(op) if isinstance(op, str) else None
    return [option.name for option in operation.options] if operation else []


def operation_of(engine: Engine, request: Mapping[str, Any]) -> Operation:
    op, known = request.get("op"), engine._setup.registry.declarations
    if not isinstance(op, str) or op not in known:
        raise ParseError(f"op must be one of {', '.join(known)}, not {str(op)[:40]}")
    return known[op]


def failure(request: object, kind: str, message: str) -> Json:
    return addressed(request, {"error": {"kind": kind, "message": message}})


def addressed(request: object, reply: Json) -> Json:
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


def refuse_misspellings(engine: Engine, request: Mapping[Any, object]) -> None:
    """A key such as `ordr` would otherwise be ignored, and another question answered."""
    keys = {*_ENVELOPE, *engine._setup.registry.options}
    for key in request.keys() - keys:
        from difflib import get_close_matches

        for close in get_close_matches(str(key).lower(), [*keys, *_SYNONYMS], 1, 0.85):
            meant = _SYNONYMS.get(close, close)
            if meant not in request or (request[meant] is None and request[key] is not None):
                raise ParseError(f"unknown key {str(key)[:40]}; did you mean {meant}?")


def refuse_wrong_length(operation: Operation, given: Mapping[str, Any], prefix: str = "") -> None:
    """`terms` in place of `order`, or the reverse, would otherwise give the default length."""
    op, names = operation.name, [option.name for option in operation.options]
    for right, wrong in (("order", "terms"), ("terms", "order")):
        if (
            right in names
            and wrong not in names
            and given.get(right) is None
            and given.get(wrong) is not None
        ):
            raise ParseError(f"{op} takes {prefix}{right}, not {prefix}{wrong}")


def _refuse_unread_place(
    engine: Engine, operation: Operation, request: Mapping[str, Any], exprs: Sequence[object]
) -> None:
    """An operation without `at`, say, would answer for another point. A constant has none."""
    given = {option.name for option in PLACE if request.get(option.name) is not None}
    unread = given - {option.name for option in operation.options}
    if unread and any(engine.parse(expr).symbols() for expr in exprs):
        raise UnsupportedError(f"{operation.name} takes no {min(unread)}")


def _whole(terms: Any) -> Any:
    """A decimal such as 2.0 or 1e1 as an integer. The engine judges anything else."""
    if isinstance(terms, str | Decimal):
        with suppress(ArithmeticError, ValueError):
            if 1 <= (number := Decimal(terms)) < 10**15 and number == int(number):
                return int(number)
    return terms


def answer(engine: Engine, request: object) -> Result:
    if not isinstance(request, Mapping):
        raise ParseError('a request must be an object such as {"op": "limit", "expr": "1/x"}')
    operation = operation_of(engine, request)
    if request.get("expr") is None:
        raise ParseError("the request has no expr")
    refuse_misspellings(engine, request)
    refuse_wrong_length(operation, request)
    count = len(operation.inputs)
    exprs = request["expr"] if count > 1 else [request["expr"]]
    if not isinstance(exprs, list | tuple) or len(exprs) != count:
        many = "two" if count == 2 else count
        raise ParseError(f"for {operation.name}, expr must be a list of {many} expressions")
    _refuse_unread_place(engine, operation, request, exprs)
    options = {
        name: _whole(request[name]) if kind == "count" else request[name]
        for name, _, _, kind, _ in operation.options
        if request.get(name) is not None
    }
    return engine_for(engine, request)._ask(operation.name, exprs, options)


def with_approx(result: Result, digits: Any) -> Json:
    """The reply, and with `digits` the decimal form of each answer in it."""
    reply = result.to_json()
    return reply if digits is None else _beside(reply, result.approx(_whole(digits)).to_json())


def _beside(exact: Json, rounded: Json) -> Json:
    for key in ("cases", "roots"):
        if key in exact:
            return exact | {key: list(map(_beside, exact[key], rounded[key]))}
    shown = [rounded[key] for key in ("size", "terms", "value", "ratio") if key in rounded]
    return exact | {"approx": shown[0]} if shown else exact


def reply_to(engine: Engine, request: object) -> Json:
    try:
        result = answer(engine, request)
        assert isinstance(request, Mapping)
        return addressed(request, with_approx(result, request.get("digits")))
    except Exception as error:
        return failure_from(request, error)


def failure_from(request: object, error: Exception) -> Json:
    if isinstance(error, HardyfieldError):
        return failure(request, error.kind, str(error))
    # A fault, ours or a plug-in's, must cost this request only.
    return failure(request, "unsupported", f"internal error: {type(error).__name__}: {error}")
