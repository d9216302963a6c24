"""The flags that commands share."""

from __future__ import annotations

from argparse import ArgumentParser, BooleanOptionalAction
from collections.abc import Iterable
from typing import Any

from ..base.config import ROLES
from ..core.registry import installed
from ..problems.options import SIDES, Option

EXPR: dict[str, Any] = {"metavar": "EXPR", "help": "an expression in quotes, such as 'sin(x)/x'"}
_KINDS: dict[str, dict[str, Any]] = {
    "count": {"type": int, "metavar": "N"},
    "flag": {"action": "store_true", "default": None},
    "side": {"choices": list(SIDES), "metavar": "SIDE"},
    "conditions": {"action": "append", "metavar": "CONDITION"},
}


def add_options(command: ArgumentParser, options: Iterable[Option], defaults: bool = True) -> None:
    for name, text, default, kind, _ in options:
        if defaults and default is not None and kind != "flag":
            text += f" (default: {default})"
        how = _KINDS.get(kind, {})
        if kind == "flag" and default:
            how = how | {"action": BooleanOptionalAction}
        spellings = dict.fromkeys([f"--{name}", f"--{name.replace('_', '-')}"])
        command.add_argument(*spellings, help=text.replace("%", "%%"), **how)


def add_format(command: ArgumentParser, *formats: str) -> None:
    text = "of the output (default: text)"
    command.add_argument("--format", choices=["text", *formats], default="text", help=text)


def add_digits(command: ArgumentParser) -> None:
    command.add_argument("--digits", type=int, metavar="N", help="show constants as decimals")


def add_requests(command: ArgumentParser) -> None:
    """For a command that runs a file of requests: their defaults, and where they run."""
    add, registry = command.add_argument, installed()
    add("--op", choices=list(registry.declarations), help="for lines that are plain expressions")
    add_options(command, sorted(registry.options.values()), defaults=False)
    add_digits(command)
    add("--jobs", type=int, default=1, metavar="N", help="worker processes")
    add("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")


def add_settings(command: ArgumentParser) -> None:
    add, roles = command.add_argument, f"roles: {', '.join(ROLES)}; repeatable"
    add("--backend", action="append", default=[], metavar="ROLE=NAME", help=roles)
    add("--timeout", metavar="SECONDS", help="the time for one question")
    add("--set", action="append", default=[], metavar="KEY=VALUE", help="any other setting")
