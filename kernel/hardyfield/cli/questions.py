"""The commands that ask one question."""

from __future__ import annotations

from argparse import Namespace

from ..protocol import answer
from .arguments import engine_from, options


def run(args: Namespace) -> int:
    engine = engine_from(args)
    expr = args.exprs if args.command == "compare" else args.exprs[0]
    result = answer(engine, {"op": args.command, "expr": expr, **options(args)})
    if args.format == "json":
        import json

        explained = {"explain": result.explain().splitlines()} if args.explain else {}
        print(json.dumps(result.to_json() | explained))
        return 0
    print(result.latex() if args.format == "latex" else result)
    if args.explain:
        print(result.explain())
    return 0
