"""`hardyfield plot`."""

from __future__ import annotations

from argparse import Namespace

from ..errors import ParseError
from ..figures import check_destination, save_curves
from ..recursion import with_deep_stack
from ..sampling import sample
from .arguments import engine_from, options


def run(args: Namespace) -> int:
    check_destination(args.output)
    engine, span = engine_from(args), None
    if args.range:
        low, high = (float(engine.limit(end)) for end in args.range)
        if not 1e-150 <= low < high <= 1e150:
            raise ParseError("--range takes two distances from 1e-150 to 1e150, the smaller first")
        span = low, high
    save_curves(
        with_deep_stack(lambda: sample(engine, args.expr, span, **options(args))), args.output
    )
    print(args.output)
    return 0
