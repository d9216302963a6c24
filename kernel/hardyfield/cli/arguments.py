"""What the parsed flags ask for: an engine, and the parts of a request."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Sequence
from functools import partial
from typing import Any

from ..base.config import ROLES, Config
from ..base.recursion import with_deep_stack
from ..batches.protocol import refuse_wrong_length
from ..core.engine import Engine
from ..errors import ConfigError, ParseError
from ..problems.reader import Reader
from ..results.numerical import require_digits


def pairs(words: Sequence[str], flag: str, form: str) -> list[tuple[str, str]]:
    for word in words:
        if "=" not in word:
            raise ConfigError(f"{flag} takes {form}, not {word!r}")
    return [(key.strip(), value) for key, _, value in (word.partition("=") for word in words)]


def backends(args: Namespace) -> list[tuple[str, str]]:
    chosen = pairs(args.backend, "--backend", "ROLE=NAME")
    for role, _ in chosen:
        if role not in ROLES:
            raise ConfigError(f"unknown role {role!r}; the roles are {', '.join(ROLES)}")
    return chosen


def chains(args: Namespace) -> dict[str, str]:
    """Names for one role make a chain."""
    chosen = backends(args)
    return {role: ",".join(name for own, name in chosen if own == role) for role, _ in chosen}


def settings(args: Namespace) -> dict[str, Any]:
    """What the flags set, apart from back ends."""
    given = dict(pairs(args.set, "--set", "KEY=VALUE"))
    # Before they become keyword arguments, where a key such as `self` means something else.
    Config().updated(given, "--set")
    return given | ({} if args.timeout is None else {"timeout": args.timeout})


def engine_from(args: Namespace) -> Engine:
    return Engine(**settings(args) | chains(args))


def options(args: Namespace, engine: Engine) -> dict[str, Any]:
    """The parts of a request that the flags give, once they are known to be readable."""
    registry = engine._setup.registry
    given = {
        key: value
        for key in ("op", "digits", *registry.options)
        if (value := getattr(args, key, None)) is not None
    }
    operation = registry.declarations.get(given.get("op", args.command))
    if operation:
        refuse_wrong_length(operation, given, "--")
    declared = (
        registry.options | {own.name: own for own in operation.options}
        if operation
        else registry.options
    )
    reader = Reader(engine._setup)
    reader.declare(given.get("assume"))
    if "digits" in given:
        require_digits(given["digits"], engine.config)
    several = {"var", "at"} if "," in given.get("var", "") else set()
    for key in given.keys() - {"op", "digits", *several}:
        try:
            with_deep_stack(partial(reader.options, [declared[key]], {key: given[key]}))
        except ParseError as error:
            raise ParseError(f"--{key}: {error}") from None
    return given
