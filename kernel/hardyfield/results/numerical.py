"""Numerical values of answers, to a guaranteed number of digits."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from flint import arb

from ..base.config import Config
from ..base.recursion import with_deep_stack
from ..errors import ParseError, UndecidedError
from ..problems.reader import Language
from ..syntax import expr as ex
from ..syntax.balls import enclose
from ..syntax.expr import Expr


def require_digits(digits: object, config: Config) -> int:
    """The bits that so many digits need."""
    if not isinstance(digits, int) or digits < 1:
        raise ParseError(f"digits must be a positive whole number, not {digits!r:.40}")
    wanted = digits * 10 // 3 + 8
    if wanted > config.max_precision:
        raise config.exceeded("max_precision", "too many digits are asked for")
    return wanted


def numerical_value(
    language: Language,
    expr: Expr,
    digits: int,
    values: Mapping[str, Expr],
    vanishes: Callable[[Expr], bool],
) -> Any:
    import mpmath

    from .digits import with_digits

    config = language.config
    wanted = require_digits(digits, config)
    if expr in (ex.INFINITY, -ex.INFINITY):
        return mpmath.inf if expr == ex.INFINITY else -mpmath.inf
    expr = expr.substitute(values)
    if missing := expr.symbols():
        raise ParseError(f"give a value for {', '.join(sorted(missing))}, as in evalf(x=10)")
    bits = wanted + 32
    while True:
        ball = with_deep_stack(lambda: enclose(expr, language.functions, bits))  # noqa: B023
        if ball.is_finite() and ball.rel_accuracy_bits() >= wanted:
            real, imaginary = (_exactly(part) for part in (ball.real, ball.imag))
            return with_digits(real if ball.imag.contains(0) else (real, imaginary), digits)
        if bits > 8 * wanted and ball.contains(0) and vanishes(expr):
            return mpmath.mpf(0)
        if bits >= config.max_precision:
            raise UndecidedError(f"cannot evaluate {str(expr)[:200]} with {bits} bits")
        bits = min(bits * 4, config.max_precision)


def _exactly(part: arb) -> Any:
    """The midpoint as mpmath's raw number, which no global precision rounds."""
    from mpmath.libmp import from_man_exp

    mantissa, exponent = part.mid().man_exp()
    return from_man_exp(int(mantissa), int(exponent))
