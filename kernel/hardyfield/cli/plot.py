"""`hardyfield plot`."""

from __future__ import annotations

import sys
from argparse import Namespace

from ..engine import Engine
from ..errors import ParseError
from ..operations.points import is_infinite
from ..plot.figures import check_destination, save_curves
from ..plot.ranges import FARTHEST, Span
from ..plot.sampling import sample
from ..recursion import with_deep_stack
from .arguments import engine_from, options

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


def run(args: Namespace) -> int:
    check_destination(args.output)
    engine = engine_from(args)
    span = _span(engine, args.range) if args.range else None
    curves = with_deep_stack(lambda: sample(engine, args.expr, span, **options(args)))
    save_curves(curves, args.output)
    for warning in curves.warnings:
        print(f"hardyfield: warning: {warning}", file=sys.stderr)
    print(args.output)
    return 0
