"""An expression in an index, with the values of its other symbols."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, nullcontext
from math import prod

from flint import fmpq

from hardyfield.errors import UndefinedError, UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr
from hardyfield.syntax.heads import BINDERS
from hardyfield_germs.constants.scalars import OSCILLATING, Scalar
from hardyfield_germs.germs.evaluator import Evaluator
from hardyfield_germs.germs.field import Field
from hardyfield_germs.germs.germ import Germ, Value, total, value_flags
from hardyfield_germs.germs.point import Point
from hardyfield_germs.germs.writer import Writer
from hardyfield_germs.polynomials import univariate

Polynomial = list[Value]
"""The coefficients, from degree 0 up."""

_HIGHEST_DEGREE = 60
_MOST_TERMS = 200
MOST_WRITTEN = 200
"""So many terms are added up exactly as a rule."""
MOST_ENCLOSED = 20_000
"""And so many at most, in ball arithmetic if that will do."""


class Divergence(UndefinedError):
    """Unlike a pole, this may be the fault of one part of a summand and not of the whole."""


class Summand:
    """`moving` holds the symbols other than the index whose values are not constant."""

    def __init__(
        self,
        field: Field,
        expr: Expr,
        index: Expr,
        moving: dict[Expr, Value] | None = None,
        resumed: Callable[[], AbstractContextManager[None]] = nullcontext,
    ) -> None:
        self.field, self.expr, self.index = field, expr, index
        self.moving = moving or {}
        self.resumed = resumed
        """Within this x is the integer variable. Elsewhere it is real, and may be the index."""

    @classmethod
    def read(cls, evaluate: Evaluator, expr: Expr, index: Expr) -> Summand:
        field = evaluate.field
        moving: dict[Expr, Value] = {}

        def visit(node: Expr) -> Expr:
            names = node.symbols()
            if not names or node == index:
                return node
            if index.name in names or node.head in ("Add", "Mul", "sqrt") or _is_plain_power(node):
                if node.head in BINDERS:
                    inner = sorted(names - {index.name})
                    return node.substitute({name: visit(field.symbol(name)) for name in inner})
                args = tuple(map(visit, node.args))
                return ex.mul(*args) if node.head == "Mul" else Expr(node.head, args)
            value = evaluate(node)
            if not isinstance(value, Germ) and not value_flags(value) & OSCILLATING:
                return field.constants.expr(value)
            # The name is how messages show it, and no symbol of the user's can be another's.
            symbol = node if node.head == "Symbol" else ex.symbol(f"({ex.to_text(node)})")
            moving[symbol] = value
            return symbol

        return cls(field, visit(expr), index, moving, evaluate.resumed)

    def like(self, expr: Expr) -> Summand:
        return Summand(self.field, expr, self.index, self.moving, self.resumed)

    def apart(self) -> tuple[Expr, Expr]:
        """The product of the factors that are free of the index, and that of the others."""
        sides = [ex.ONE, ex.ONE]
        for base, n in factors(self.expr):
            sides[self.holds_index(base)] *= base**n
        return sides[0], sides[1]

    def of_germ(self, germ: Value) -> Summand:
        """The summand that is this germ where the index is x."""
        return self.like(written(self.field, germ, self.index))

    def __repr__(self) -> str:
        return self.field.describe(self.expr)

    def at(self, k: Value, part: Expr | None = None) -> Value:
        """The value, or that of another expression in the same symbols, at the index k."""
        known = {**self.moving, self.index: k}
        return Evaluator(self.field, None, 0, known)(self.expr if part is None else part)

    def holds(self, symbol: Expr) -> bool:
        return symbol.name in self.expr.symbols()

    def holds_index(self, part: Expr) -> bool:
        return self.index.name in part.symbols()

    def moves(self, part: Expr) -> bool:
        return bool(self.moving) and any(s.name in part.symbols() for s in self.moving)

    def moved(self, k: Expr) -> Summand:
        """The summand with an expression in place of its index."""
        return self.like(self.expr.substitute({self.index.name: k}))

    def added(self, first: int, last: int) -> Value:
        if last - first > MOST_ENCLOSED:
            raise UnsupportedError(f"{last - first + 1} terms of {self!r} are too many to add up")
        return total(self.field, [self.at(k) for k in range(first, last + 1)])

    def fraction(self, part: Expr) -> tuple[Polynomial, Polynomial] | None:
        """The numerator and denominator, not cancelled, if it is rational in the index."""
        if not self.holds_index(part):
            return [self.at(0, part)], [1]
        if part == self.index:
            return [0, 1], [1]
        if part.head == "Pow":
            return self._fraction_power(*part.args)
        if part.head not in ("Add", "Mul"):
            return None
        top: Polynomial = [int(part.head == "Mul")]
        bottom: Polynomial = [1]
        for arg in part.args:
            if (own := self.fraction(arg)) is None or len(top) + len(bottom) > _HIGHEST_DEGREE:
                return None
            if part.head == "Mul":
                top = times(self.field, top, own[0])
            else:
                top = plus(times(self.field, top, own[1]), times(self.field, own[0], bottom))
            bottom = times(self.field, bottom, own[1])
        return top, bottom

    def _fraction_power(self, base: Expr, exponent: Expr) -> tuple[Polynomial, Polynomial] | None:
        n = None if self.holds_index(exponent) else whole(self.at(0, exponent))
        own = None if n is None else self.fraction(base)
        if n is None or own is None or abs(n) * max(map(len, own)) > 2 * _HIGHEST_DEGREE:
            return None
        top, bottom = (times(self.field, *[p] * abs(n)) for p in own)
        return (top, bottom) if n > 0 else (bottom, top)

    def polynomial(self, part: Expr) -> Polynomial | None:
        own = self.fraction(part)
        if own is None or len(own[1]) != 1:
            return None
        return own[0] if own[1] == [1] else [self.field.divide(c, own[1][0]) for c in own[0]]

    def linear(self, part: Expr) -> tuple[Value, Value] | None:
        """The value at 0 and the slope."""
        p = self.polynomial(part)
        return None if p is None or len(p) > 2 else (p[0], p[1] if len(p) > 1 else 0)

    def terms(self, part: Expr) -> list[Expr]:
        """Products multiplied out over the sums that hold the index, if that makes few terms."""
        if not self.holds_index(part):
            return [part]
        if part.head == "Add":
            return [own for arg in part.args for own in self.terms(arg)]
        n = whole(part.args[1].value) if part.head == "Pow" else None
        if part.head != "Mul" and not (n and 1 < n < 9 and part.args[0].head == "Add"):
            return [part]
        choices = [self.terms(arg) for arg in (part.args[:1] * n if n else part.args)]
        if prod(map(len, choices)) > _MOST_TERMS:
            return [part]
        found = [ex.ONE]
        for choice in choices:
            found = [left * right for left in found for right in choice]
        return found


def _is_plain_power(node: Expr) -> bool:
    return node.head == "Pow" and not node.args[1].symbols()


def factors(expr: Expr, n: int = 1) -> Iterator[tuple[Expr, int]]:
    """The factors of a product, each with a whole exponent."""
    exponent = whole(expr.args[1].value) if expr.head == "Pow" else None
    if expr.head == "Mul":
        for arg in expr.args:
            yield from factors(arg, n)
    elif exponent:
        yield from factors(expr.args[0], n * exponent)
    else:
        yield expr, n


def replaced(expr: Expr, old: Expr, new: Expr) -> Expr:
    if expr == old or not expr.args:
        return new if expr == old else expr
    return Expr(expr.head, tuple([replaced(arg, old, new) for arg in expr.args]))


def as_power(expr: Expr) -> tuple[Expr, Expr] | None:
    """The base and exponent of a power, however it is spelt."""
    if expr.head == "Pow":
        return expr.args[0], expr.args[1]
    if expr.head == "exp":
        return ex.E, expr.args[0]
    root = {"sqrt": 2, "cbrt": 3}.get(expr.head)
    return (expr.args[0], ex.number(fmpq(1, root))) if root else None


def gammas(node: Expr) -> list[tuple[Expr, int]] | None:
    """The arguments and exponents of the gamma functions that a call is a product of."""
    match node.head, node.args:
        case "gamma", (z,):
            return [(z, 1)]
        case "factorial", (z,):
            return [(z + 1, 1)]
        case "binomial", (n, k):
            return [(n + 1, 1), (k + 1, -1), (n - k + 1, -1)]
        case "beta", (a, b):
            return [(a, 1), (b, 1), (a + b, -1)]
    return None


def times(field: Field, *polynomials: Polynomial) -> Polynomial:
    result: Polynomial = [1]
    for p in polynomials:
        if p != [1]:
            result = p if result == [1] else list(univariate.product(field, result, p))
    return result


def plus(p: Polynomial, q: Polynomial) -> Polynomial:
    if len(p) < len(q):
        p, q = q, p
    result = [c + q[k] if k < len(q) else c for k, c in enumerate(p)]
    while len(result) > 1 and not result[-1]:
        result.pop()
    return result


def whole(value: Value) -> int | None:
    """The integer that a value is by its form."""
    if isinstance(value, fmpq) and value.q == 1:
        return int(value.p)
    return value if isinstance(value, int) else None


def scalar(value: Value) -> Scalar:
    if isinstance(value, Germ):
        raise UnsupportedError(f"a sum needs {value.field.describe(value)} to be constant")
    return value


def written(field: Field, germ: Value, index: Expr) -> Expr:
    """A germ as an expression in the index, which stands for x."""
    return Writer(field, Point(field, index.name)).write(germ)


def coefficient(field: Field, germ: Value, exponent: Scalar) -> Value:
    """The coefficient of x^-exponent, in a germ that is no faster than x."""
    for own, c in field.grading(field.basis.x).stream(germ):
        if not own < exponent:
            return 0 if exponent < own else c
    return 0
