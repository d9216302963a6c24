"""`hardyfield plot`."""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable

from hardyfield.base.recursion import with_deep_stack
from hardyfield.cli.arguments import options
from hardyfield.cli.flags import EXPR, add_options
from hardyfield.core.engine import Engine
from hardyfield.errors import ParseError
from hardyfield.problems.options import AT, SIDE, VAR
from hardyfield_germs.solving.points import is_infinite

from ...operations import TERMS
from .figures import check_destination, save_curves
from .ranges import FARTHEST, Span
from .sampling import sample

_RANGE = "--range takes two real distances from 1e-150 to 1e150, the smaller first"


def _span(engine: Engine, ends: list[str]) -> Span:
    try:
        exprs = [engine.parse(end) for end in ends]
    except ParseError as error:
        raise ParseError(f"--range: {error}") from None
    if any(expr.symbols() or is_infinite(expr) for expr in exprs):
        raise ParseError(_RANGE)
    low, high = (complex(engine.limit(expr)) for expr in exprs)
    if low.imag or high.imag or not 1 / FARTHEST <= low.real < high.real <= FARTHEST:
        raise ParseError(_RANGE)
    return low.real, high.real


def flags(command: ArgumentParser) -> None:
    add = command.add_argument
    add("expr", **EXPR)
    add_options(command, [VAR, AT, SIDE, TERMS])
    add("--start", metavar="X", help="draw the band in which `bound` proves it to lie from X on")
    add("--output", default="hardyfield-plot.png", metavar="FILE", help="PNG, SVG or PDF")
    add("--range", nargs=2, metavar=("FROM", "TO"), help="of |x|, or of |x - at|")


def run(args: Namespace, chosen: Callable[[], Engine]) -> int:
    check_destination(args.output)
    engine = chosen()
    given = options(args, engine)
    given["start"] = args.start
    span = _span(engine, args.range) if args.range else None
    curves = with_deep_stack(lambda: sample(engine, args.expr, span, **given))
    save_curves(curves, args.output)
    for warning in curves.warnings:
        print(f"hardyfield: warning: {warning}", file=sys.stderr)
    print(args.output)
    return 0
