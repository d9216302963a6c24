"""The commands that ask one question."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Callable

from ..batches.protocol import answer
from ..core.engine import Engine
from ..core.interfaces import Command, Operation
from .arguments import options
from .flags import EXPR, add_format, add_options


def question(operation: Operation) -> Command:
    def flags(command: ArgumentParser) -> None:
        command.add_argument("exprs", nargs=len(operation.inputs), **EXPR)
        add_options(command, operation.options)
        add_format(command, "latex", "json")
        command.add_argument(
            "--explain", action="store_true", help="show the basis and the oracles' work"
        )

    return Command(operation.name, operation.summary, flags, _run)


def _run(args: Namespace, chosen: Callable[[], Engine]) -> int:
    engine = chosen()
    expr = args.exprs if len(args.exprs) > 1 else args.exprs[0]
    result = answer(engine, {"op": args.command, "expr": expr, **options(args, engine)})
    if args.format == "json":
        import json

        explained = {"explain": result.explain().splitlines()} if args.explain else {}
        print(json.dumps(result.to_json() | explained))
        return 0
    print(result.latex() if args.format == "latex" else result)
    if args.explain:
        print(result.explain())
    return 0
