"""The polylogarithm, and the inverses of the error functions."""

from flint import acb, arb, ctx

from ..evaluation import NAN, function, precision
from ..questions import about


def _polylog(s, z):
    if not abs(s) < 200:
        return NAN
    with precision(min(ctx.prec, 1000)):
        ball = z.polylog(s)
    return acb(ball.real) if s.imag == 0 and z.imag == 0 and z.real < 1 else ball


def _real(compute):
    def ball(z):
        with precision(min(ctx.prec, 3000)):
            y = compute(z.real) if z.imag == 0 else arb("nan")
        return acb(y) if y.is_finite() else NAN

    return ball


FUNCTIONS = {
    "polylog": function(_polylog),
    "erfinv": function(_real(arb.erfinv)),
    "erfcinv": function(_real(arb.erfcinv)),
}
GRAMMAR = {
    "polylog_order": ["2", "3", "4", "3/2", "1/2", "-1/2", "-2", "1", "sqrt(2)"],
    "polylog_call": [
        "polylog({@polylog_order}, {@argument})*{scale}",
        "polylog({@polylog_order}, -{large})",
        "polylog({@polylog_order}, 1 - 1/({large}))",
        "erfinv({@argument})*{scale}",
        "erfcinv({@argument})*{scale}",
        "erfcinv(1/({large}))",
    ],
}
FAMILIES = {"polylog": about("{@polylog_call}")}
