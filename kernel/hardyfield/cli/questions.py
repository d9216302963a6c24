"""The commands that ask one question."""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable

from ..batches.protocol import answer, with_approx
from ..core.engine import Engine
from ..core.interfaces import Command, Operation
from ..results.base import Result
from .arguments import options
from .flags import EXPR, add_digits, add_format, add_options


def question(operation: Operation) -> Command:
    def flags(command: ArgumentParser) -> None:
        command.add_argument("exprs", nargs=len(operation.inputs), **EXPR)
        add_options(command, operation.options)
        add_digits(command)
        add_format(command, "latex", "json")
        command.add_argument(
            "--explain", action="store_true", help="show the basis and the oracles' work"
        )

    return Command(operation.name, operation.summary, flags, _run)


def _note_default_point(result: Result) -> None:
    problem = result._source.problem
    if any(problem.variable in expr.symbols() for expr in problem.exprs):
        print(
            f"note: {problem.variable} -> {problem.at}; --at gives another point", file=sys.stderr
        )


def _run(args: Namespace, chosen: Callable[[], Engine]) -> int:
    engine = chosen()
    expr = args.exprs if len(args.exprs) > 1 else args.exprs[0]
    result = answer(engine, {"op": args.command, "expr": expr, **options(args, engine)})
    if vars(args).get("at", "") is None:
        _note_default_point(result)
    if args.format == "json":
        import json

        explained = {"explain": result.explain().splitlines()} if args.explain else {}
        print(json.dumps(with_approx(result, args.digits) | explained))
        return 0
    shown = result if args.digits is None else result.approx(args.digits)
    print(shown.latex() if args.format == "latex" else shown)
    if args.explain:
        print(result.explain())
    return 0
