"""What the parsed flags ask for: an engine, and the parts of a request."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Sequence
from functools import partial
from typing import Any

from ..config import ROLES, Config
from ..engine import Engine
from ..errors import ConfigError, ParseError
from ..problem import Reader
from ..protocol import refuse_wrong_length
from ..recursion import with_deep_stack
from .commands import FLAGS


def pairs(words: Sequence[str], flag: str, form: str) -> list[tuple[str, str]]:
    for word in words:
        if "=" not in word:
            raise ConfigError(f"{flag} takes {form}, not {word!r}")
    return [(key.strip(), value) for key, _, value in (word.partition("=") for word in words)]


def backends(args: Namespace) -> list[tuple[str, str]]:
    """Names for one role make a chain, except in `bench`, where each is a contender."""
    chosen = pairs(args.backend, "--backend", "ROLE=NAME")
    chains: dict[str, list[str]] = {}
    for role, name in chosen:
        if role not in ROLES:
            raise ConfigError(f"unknown role {role!r}; the roles are {', '.join(ROLES)}")
        chains.setdefault(role, []).append(name)
    if args.command == "bench":
        return chosen
    return [(role, ",".join(names)) for role, names in chains.items()]


def settings(args: Namespace) -> dict[str, Any]:
    """What the flags set, apart from back ends."""
    given = dict(pairs(args.set, "--set", "KEY=VALUE"))
    # Before they become keyword arguments, where a key such as `self` means something else.
    Config().updated(given, "--set")
    return given | ({} if args.timeout is None else {"timeout": args.timeout})


def engine_from(args: Namespace) -> Engine:
    """The engine that the flags choose, after it has checked the rest of them."""
    engine = Engine(**settings(args) | dict(backends(args)))
    for key, value in options(args).items():
        try:
            with_deep_stack(partial(_read, Reader(engine._setup), key, value))
        except ParseError as error:
            raise ParseError(f"--{key}: {error}") from None
    return engine


def _read(reader: Reader, key: str, value: Any) -> None:
    if key == "at":
        reader.problem("limit", (0,), {"at": value, "var": None, "side": None, "assume": None})
    elif key == "order":
        reader.expression(value)
    elif key == "terms":
        reader.count(value)
    elif key == "assume":
        reader.conditions(value)
    elif key in ("var", "unknown"):
        reader.name(value, key)


def options(args: Namespace) -> dict[str, Any]:
    """The parts of a request that the flags give."""
    given = {
        key: value for key in ("op", *FLAGS) if (value := getattr(args, key, None)) is not None
    }
    if "op" in given:
        refuse_wrong_length(given["op"], given, "--")
    return given
