"""`hardyfield batch`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Callable

from ..core.engine import Engine
from ..core.interfaces import Command
from .flags import add_requests


def _flags(command: ArgumentParser) -> None:
    command.add_argument("file", metavar="FILE", help="- for standard input")
    add_requests(command)


def _run(args: Namespace, engine: Callable[[], Engine]) -> int:
    from .replies import run

    return run(args, engine())


BATCH = Command("batch", "answer a file of requests, one a line", _flags, _run)
