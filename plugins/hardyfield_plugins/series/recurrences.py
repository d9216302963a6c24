"""Dense series with any coefficients, one coefficient at a time.

Each function takes the endless coefficients of its operands and gives those of the result, reading
no further than it must. Comparing coefficients in y' = u'·y gives k·y_k = Σ i·u_i·y_(k-i) for exp,
and the other functions follow from their own differential equations in the same way.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import count, pairwise

from flint import fmpq

from hardyfield.plugin import Binomial, Composite, Exponential, Logarithm, Scalar, Taylor, Value

from .maclaurin import maclaurin
from .summation import dot

Coefficients = Iterator[Value]
Tick = Callable[[], None]


class _Row:
    """The non-zero coefficients that are known so far."""

    def __init__(self, tick: Tick, constant: Value = 0) -> None:
        self._tick = tick
        self._known: dict[int, Value] = {0: constant} if constant else {}

    def put(self, k: int, c: Value) -> Value:
        if c:
            self._known[k] = c
        return c

    def dot(self, other: _Row, k: int) -> Value:
        """The k-th coefficient of the product."""
        few, many = sorted((self._known, other._known), key=len)
        return dot([(c, many[k - i]) for i, c in few.items() if k - i in many], self._tick)


def product(left: Coefficients, right: Coefficients, tick: Tick) -> Coefficients:
    u, v = _Row(tick), _Row(tick)
    for k in count():
        u.put(k, next(left))
        v.put(k, next(right))
        yield u.dot(v, k)


def quotient(top: Coefficients, small: Coefficients, tick: Tick) -> Coefficients:
    """top/(1 + u), without the reciprocal, whose coefficients are far longer than those of u."""
    u, y = _Row(tick), _Row(tick)
    for k in count():
        u.put(k, -next(small))
        yield y.put(k, next(top) + u.dot(y, k))


def composite(series: Composite, small: Coefficients, tick: Tick) -> Coefficients:
    """`small` starts at the coefficient of t^1."""
    numbered = enumerate(small, 1)
    name = series.name if isinstance(series, Taylor) else None
    if isinstance(series, Exponential):
        return _exp(numbered, tick)
    if isinstance(series, Logarithm) or name == "atan":
        return _integral(numbered, name == "atan", tick)
    if isinstance(series, Binomial):
        return _power(numbered, series.exponent, tick)
    if name in ("sin", "cos"):
        return (pair[name == "cos"] for pair in _sin_and_cos(numbered, tick))
    return _tan(numbered, tick) if name == "tan" else _powers(numbered, maclaurin(series), tick)


Numbered = Iterator[tuple[int, Value]]


def _exp(small: Numbered, tick: Tick) -> Coefficients:
    du, y = _Row(tick), _Row(tick, 1)
    yield 1
    for k, c in small:
        du.put(k, c * k)
        yield y.put(k, du.dot(y, k) * fmpq(1, k))


def _integral(small: Numbered, squared: bool, tick: Tick) -> Coefficients:
    """(1 + w)·y' = u', where w is u for log(1 + u), and u² for atan(u)."""
    u, w, dy = _Row(tick), _Row(tick), _Row(tick)
    yield 0
    for k, c in small:
        u.put(k, c)
        w.put(k, u.dot(u, k) if squared else c)
        yield dy.put(k, c * k - w.dot(dy, k)) * fmpq(1, k)


def _power(small: Numbered, exponent: Scalar, tick: Tick) -> Coefficients:
    """((1 + u)·y)' = (exponent + 1)·u'·y."""
    u, du, y = _Row(tick), _Row(tick), _Row(tick, 1)
    yield 1
    for k, c in small:
        u.put(k, c)
        du.put(k, c * ((exponent + 1) * k))
        yield y.put(k, du.dot(y, k) * fmpq(1, k) - u.dot(y, k))


def _sin_and_cos(small: Numbered, tick: Tick) -> Iterator[tuple[Value, Value]]:
    du, sin, cos = _Row(tick), _Row(tick), _Row(tick, 1)
    yield 0, 1
    for k, c in small:
        du.put(k, c * k)
        yield sin.put(k, du.dot(cos, k) * fmpq(1, k)), cos.put(k, du.dot(sin, k) * fmpq(-1, k))


def _tan(small: Numbered, tick: Tick) -> Coefficients:
    du, y, slope = _Row(tick), _Row(tick), _Row(tick, 1)
    yield 0
    for k, c in small:
        du.put(k, c * k)
        yield y.put(k, du.dot(slope, k) * fmpq(1, k))
        slope.put(k + 1, y.dot(y, k + 1))


def _powers(small: Numbered, outer: Coefficients, tick: Tick) -> Coefficients:
    """Any function, from a table of the powers of u. A power gets its row where it starts."""
    u, least = _Row(tick), 0
    powers = [_Row(tick, 1)]
    weights: list[Value] = []
    yield next(outer)
    for k, c in small:
        u.put(k, c)
        least = least or (k if c else 0)
        if least and k % least == 0:
            powers.append(_Row(tick))
            weights.append(next(outer))
        column = [row.put(k, u.dot(lower, k)) for lower, row in pairwise(powers)]
        yield dot([(a, b) for a, b in zip(weights, column, strict=True) if a and b], tick)
