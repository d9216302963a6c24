"""Changes of variable t = shift + stretch·s that may hold the limits, or a moving peak, still.

They are only guesses. Each is an identity, and the methods prove their hypotheses afterwards.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import permutations

from hardyfield.errors import UndecidedError, UndefinedError, UnsupportedError
from hardyfield.syntax.expr import Expr
from hardyfield_germs.germs.germ import Germ, Value

from .formulas import exp, log
from .kernels import Reader
from .paths import Break, Path
from .products import terms
from .spans import Product

_MOST_GUESSES = 6


def rescaled(path: Path, f: Expr) -> Iterator[tuple[Path, Expr]]:
    scope, field = path.scope, path.field
    for shift, stretch in list(dict.fromkeys(_guesses(path, f)))[:_MOST_GUESSES]:
        if isinstance(shift, Germ) or isinstance(stretch, Germ):
            points = [end.point for end in path.ends]
            ends = [
                None if t is None else _plain(path, field.divide(t - shift, stretch))
                for t in points
            ]
            t = scope.write(shift) + scope.write(stretch) * scope.t
            own = f.substitute({scope.name: t}) * scope.write(field.absolute(stretch))
            yield Path(scope, *ends[:: field.sign(stretch)]), own


def _plain(path: Path, value: Value) -> Value:
    """A germ that is constant, as that constant."""
    c, unbounded = path.field.limit(value)
    return c if not unbounded.factors and path.field.is_zero(value - c) else value


def _guesses(path: Path, f: Expr) -> Iterator[tuple[Value, Value]]:
    low, high = path.low.point, path.high.point
    if low is not None and high is not None:
        if isinstance(low, Germ) and not isinstance(high, Germ):
            yield high, low - high
        yield low, high - low
    for point in (low, high):
        if isinstance(point, Germ):
            yield from ((0, point), (point, 1))
    reader = Reader(Path(path.scope, 0 if path.holds(0) else low, high))
    with suppress(UnsupportedError, UndecidedError, UndefinedError, Break):
        for own in reader.terms(f):
            steady = [
                reader.path.product(b.args[0]).scaled(n)
                for b, n in own.product.powers
                if b.head in ("exp", "sin", "cos")
            ]
            exponent = [q for p in (*own.exponent, *steady) for q in terms(reader.path, p)]
            for a, b in permutations([*exponent, Product(1)], 2):
                yield from _balance(path, a, b)
    t, field = path.scope.t, path.field
    for rate, shape in reader.variables.values():
        if not shape.without(t).powers:
            yield 0, field.power(rate, -field.power(shape.degree(t), -1))
        elif not shape.without(exp(t)).powers:
            yield 0, field.log(rate)


def _balance(path: Path, a: Product, b: Product) -> Iterator[tuple[Value, Value]]:
    """Where two terms of an exponent have slopes of one size."""
    field, t = path.field, path.scope.t
    ratio = field.divide(a.c, b.c) if a.powers else 0
    if not isinstance(ratio, Germ) or (first := field.leading(ratio)) is None:
        return
    size, gap = field.divide(ratio, first[0]), b.degree(t) - a.degree(t)
    if not field.is_real(size):
        return
    if not a.without(t, log(t)).powers and not b.without(t, log(t)).powers:
        if not field.is_zero(gap):
            yield 0, field.power(size, field.power(gap, -1))
        elif b.degree(log(t)) == 1 and not a.degree(log(t)) and field.is_real(ratio):
            yield 0, field.exp(-ratio)
    elif a.powers == ((t, 1),) and b.degree(exp(t)) and not b.without(exp(t)).powers:
        yield field.divide(field.log(size), b.degree(exp(t))), 1
