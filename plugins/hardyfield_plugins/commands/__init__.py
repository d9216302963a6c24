"""The commands beside the operations and `batch`. Each is imported when it runs."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from importlib import import_module
from typing import TYPE_CHECKING

from hardyfield.plugin import Command, hookimpl

if TYPE_CHECKING:
    from argparse import ArgumentParser, Namespace

    from hardyfield import Engine


def _command(name: str, module: str, summary: str) -> Command:
    def flags(command: ArgumentParser) -> None:
        import_module(f"{__name__}.{module}").flags(command)

    def run(args: Namespace, engine: Callable[[], Engine]) -> int:
        status: int = import_module(f"{__name__}.{module}").run(args, engine)
        return status

    return Command(name, summary, flags, run)


def _bundled() -> Iterable[Command]:
    return [
        _command("plugins", "plugins", "list the back ends, their origins and which are active"),
        _command("bench", "bench.command", "compare back ends on a suite of requests"),
        _command("plot", "plot.command", "draw a function, its truncations and their errors"),
    ]


@hookimpl
def hardyfield_commands() -> dict[str, Callable[[], Iterable[Command]]]:
    return {"bundled": _bundled}
