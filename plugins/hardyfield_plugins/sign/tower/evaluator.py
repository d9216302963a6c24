"""The `tower` back end: a ball first, then numerical expansions with ever wider thresholds.

Two thresholds shape a frame's basis. exp(v) is an ordinary coefficient while |v| < `reach`, and a
power of the element exp(h) while v/h is between 1/`length` and `length`. Terms of different orders
can then interfere in three ways (T is a tower):

    precision  a coefficient outweighs an element    10^-500·exp(1000) + 1   a larger reach
    length     a power of one reaches the next       (T + 1)^300 - T^300     a larger length
    density    exponents are too close               T^(1 + 10^-50) - T      they are merged

Exponents within 1/(2·length) are merged within the frame, and their difference becomes a smaller
factor. The other two show as an enclosure that holds zero, and the next frame takes over.
"""

from __future__ import annotations

from collections.abc import Callable
from math import prod
from typing import TypeVar

from hardyfield import UndecidedError, UnsupportedError
from hardyfield.plugin import Expr, Field, NumericalTerms, mul, power, precision

from ..ball import Ball
from .decimals import describe, upper_bound
from .frame import Frame
from .interference import InterferenceError
from .moderate import Moderate
from .reader import Reader
from .sizes import Size
from .sums import Sum

T = TypeVar("T")

_BITS = 128
# The reach and the length of each frame. The short one is for cancellations too long to walk
# through, as in log(1 + 1/C + C^-100) - log(1 + 1/C), where it makes C^100 an element of its own.
_THRESHOLDS = ((256, 128), (256, 8), (4096, 2**13), (2**16, 2**24))


class Tower:
    def __init__(self, field: Field) -> None:
        self.field = field
        self._moderate = Moderate(field)
        self._readers: dict[tuple[int, int], Reader] = {}
        self._open: set[Expr] = set()

    def sign(self, constant: Expr) -> int | None:
        field = self.field
        ball = field.ball(constant, min(_BITS, field.config.max_precision)).real
        if not ball.contains(0):
            return 1 if ball > 0 else -1
        # The field and the oracles ask for signs too, and may come back to the same one.
        if constant in self._open:
            return None
        self._open.add(constant)
        try:
            return self._in_some_frame(lambda reader: _sign(reader, constant))
        except (UndecidedError, UnsupportedError):
            sign = Ball(field).sign(constant)
            if sign is None:
                raise
            return sign
        finally:
            self._open.remove(constant)

    def expand(self, constant: Expr, terms: int) -> NumericalTerms:
        return self._in_some_frame(lambda reader: _expansion(reader.read(constant), terms))

    def _in_some_frame(self, question: Callable[[Reader], T]) -> T:
        failures = []
        for thresholds in _THRESHOLDS:
            with precision(_BITS):
                if thresholds not in self._readers:
                    frame = Frame(self.field, self._moderate, *thresholds)
                    self._readers[thresholds] = Reader(frame)
                reader = self._readers[thresholds]
                outer, reader.frame.budget = (
                    reader.frame.budget,
                    self.field.config.max_size,
                )
                try:
                    return question(reader)
                except InterferenceError as failure:
                    failures.append(failure)
                finally:
                    reader.frame.budget = outer
        raise UndecidedError(str(failures[0]))


def _sign(reader: Reader, constant: Expr) -> int:
    factors = constant.args if constant.head == "Mul" else (constant,)
    return prod([reader.frame.dominance.sign(reader.read(factor)) for factor in factors])


def _expansion(value: Sum, count: int) -> NumericalTerms:
    frame = value.frame
    rest, terms = value, list[Expr]()
    size = whole = frame.dominance.size(value)
    while len(terms) < count and (first := frame.dominance.first(rest)):
        term = first.coefficient * frame.term(1, first.monomial)
        terms.append(_tidy(frame.field, term.expr))
        rest -= term
        try:
            size, settled = frame.dominance.size(rest), True
        except InterferenceError:
            size, settled = frame.sizes.of(rest), False
        if not frame.sizes.ball(size.times(first.size.inverse())).abs_upper() < 2.0**-20:
            raise InterferenceError("its first terms are of the same order")
        if not settled:
            break
    return NumericalTerms(tuple(terms), _bound(frame.field, size), describe(frame.sizes, whole))


def _bound(field: Field, size: Size) -> Expr | None:
    if size.ball.is_zero():
        return None
    q, n = upper_bound(size.ball)
    if abs(n) < 6:
        return _tidy(field, mul(q, power(10, n), size.monomial.expr))
    return mul(q, power(10, n), _tidy(field, size.monomial.expr))


def _tidy(field: Field, expr: Expr) -> Expr:
    """As the field writes it: 10^n, not exp(n·log(2) + n·log(5))."""
    return field.expr(field.evaluate(expr))
