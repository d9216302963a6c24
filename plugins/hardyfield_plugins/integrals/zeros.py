"""All the zeros of an analytic function on a path, exactly, or a refusal.

Functions are undone from the outside in. A sum is a polynomial in one function; or its terms have
one sign; or it is monotonic between the zeros of its derivative; or ball arithmetic proves its sign
between the zeros that a guess has found, or isolates them.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import cmp_to_key
from itertools import pairwise
from math import ceil, floor, lcm
from typing import TYPE_CHECKING, Any

from flint import fmpq, fmpq_poly

from hardyfield.base.rationals import HALF, narrow, parts
from hardyfield.errors import UndecidedError, UndefinedError, UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr
from hardyfield_germs.constants.scalars import OSCILLATING, flags_of
from hardyfield_germs.germs.germ import Germ, Value

from .formulas import derivative
from .isolation import isolated
from .products import polynomial, write
from .spans import Product, Span

if TYPE_CHECKING:
    from hardyfield_germs.germs.field import Field

_MOST_DERIVATIVES = 2
_MOST_PERIODS = 32
_HIGHEST_DEGREE = 60
_GUESSES = (0, 1, -1, 2, -2, HALF, -HALF, 3, 4)
_INVERSES = {"atan": "tan", "asin": "sin", "asinh": "sinh", "log": "exp"}


def zeros(path: Span, f: Expr, depth: int = 0) -> list[Value]:
    """In increasing order. A function that vanishes identically has none."""
    if path.moves and not path.scope.moves(f):
        return _on_moving_path(path, f)
    return _sorted(path, _solve(path, f, 0, depth))


def _on_moving_path(path: Span, f: Expr) -> list[Value]:
    """Near the point that an end tends to, a germ that does not oscillate has no other zeros."""
    scope, field = path.scope, path.field
    found = zeros(path.hull, f) if path.hull else []
    for end in path.ends:
        own = path.approached(end)
        if own.point is not None and path.holds(own.point):
            found += [own.point] if field.is_zero(scope.at(f, own.point)) else []
        elif path.hull is None:
            with scope.continuous():
                field.sign(scope.at(f, own.at(field, field.x)))
    return _sorted(path, found)


def _sorted(path: Span, points: list[Value]) -> list[Value]:
    field = path.field

    def order(a: Value, b: Value) -> int:
        return field.sign(a - b)

    inside = sorted(filter(path.holds, points), key=cmp_to_key(order))
    return inside[:1] + [b for a, b in pairwise(inside) if not field.is_zero(a - b)]


def _solve(path: Span, f: Expr, y: Value, depth: int) -> list[Value]:
    """Points among which are all solutions of f = y on the path."""
    scope, field = path.scope, path.field
    field.tick()
    if not scope.varies(f):
        return []
    if f == scope.t:
        return [y]
    own = [arg for arg in f.args if scope.varies(arg)]
    rest = [arg for arg in f.args if not scope.varies(arg)]
    if f.head == "Add" and len(own) == 1:
        return _solve(path, own[0], y - scope.value(ex.add(*rest)), depth)
    if f.head == "Mul" and (len(own) == 1 or not y):
        c = scope.value(ex.mul(*rest))
        y = 0 if (vanishes := field.is_zero(c)) else field.divide(y, c)
        return [] if vanishes else [t for arg in own for t in _solve(path, arg, y, depth)]
    if f.head == "Pow" and not y:
        n = f.args[1]
        return _solve(path, f.args[0], 0, depth) if n.is_number and n.value > 0 else []
    if f.head not in ("Add", "Mul") and own == [f.args[0]]:
        values = _undone(path, f, y)
        if values is not None:
            return [t for value in values for t in _solve(path, own[0], value, depth)]
    if f.head not in ("Add", "Mul", "Pow"):
        return _by_analysis(path, f - scope.write(y), depth)
    return _of_sum(path, f - scope.write(y), depth)


def _undone(path: Span, f: Expr, y: Value) -> list[Value] | None:
    """The values of the argument at which a function is y."""
    field, head = path.field, f.head
    if head == "Pow":
        n = path.scope.value(f.args[1])
        return [] if field.is_zero(n) else _roots_of(field, y, n)
    if head == "exp":
        return [field.log(y)] if field.sign(y) > 0 else []
    if head in ("sin", "cos"):
        return _angles(path, f, y)
    if head in ("log", "asinh") or (head in _INVERSES and not y):
        return [field.apply(_INVERSES[head], y)]
    if not y and head in ("erf", "erfi", "erfc", "gamma"):
        return [0] if head in ("erf", "erfi") else []
    return None


def _roots_of(field: Field, y: Value, n: Value) -> list[Value]:
    """The real solutions of u^n = y."""
    sign = field.sign(y)
    if not sign:
        return [0]
    root = field.power(y * sign, field.power(n, -1))
    if isinstance(n, int) and n % 2:
        return [root * sign]
    return [] if sign < 0 else [root, -root] if isinstance(n, int) else [root]


def _angles(path: Span, f: Expr, y: Value) -> list[Value] | None:
    field, pi = path.field, path.field.constants.pi
    if field.sign(1 - y * y) < 0:
        return []
    line = polynomial(path, f.args[0])
    if line is None or len(line) != 2:
        return None
    turns = []
    for end in path.ends:
        angle = None if end.point is None else line[0] + line[1] * end.point
        if angle is None or isinstance(angle, Germ) or flags_of(angle):
            return None
        turns.append(field.ball(field.constants.expr(angle) / ex.PI / 2, 64).real)
    hull = turns[0].union(turns[1])
    if not hull.rad() < _MOST_PERIODS or not abs(hull) < 2**40:
        return None
    first = field.apply("a" + f.head, y)
    both = (first, -first if f.head == "cos" else pi - first)
    periods = range(floor(float(hull.lower())) - 1, ceil(float(hull.upper())) + 2)
    return [angle + pi * 2 * k for k in periods for angle in both]


def _of_sum(path: Span, f: Expr, depth: int) -> list[Value]:
    whole = path.product(f)
    if not whole.powers or path.field.is_zero(whole.c):
        return []
    if len(whole.powers) > 1 or whole.powers[0][1] != 1 or whole.powers[0][0].head == "exp":
        bases = [b for b, n in whole.powers if b.head != "exp" and isinstance(n, int) and n > 0]
        return [t for base in bases for t in _solve(path, base, 0, depth)]
    f = whole.powers[0][0]
    summands = path.terms(f)
    if _have_one_sign(path, summands):
        return []
    found = _of_polynomial(path, summands, depth)
    return _by_analysis(path, f, depth) if found is None else found


def _by_analysis(path: Span, f: Expr, depth: int) -> list[Value]:
    # At a lone zero, nothing could prove that the function vanishes.
    exact = not path.optional and not any(end.point in path.scope.lone_zeros for end in path.ends)
    if depth < _MOST_DERIVATIVES and exact:
        with suppress(UnsupportedError, UndecidedError):
            if (found := _between_extrema(path, f, depth)) is not None:
                return found
    if not depth and exact and (found := _by_balls(path, f)) is not None:
        return found
    if not depth and not path.optional:
        with suppress(UnsupportedError, UndecidedError, UndefinedError):
            if (found := _by_isolation(path, f)) is not None:
                return found
    raise UnsupportedError(f"cannot find the zeros of {path.scope.describe(f)} {path.describe()}")


def _have_one_sign(path: Span, summands: list[Product]) -> bool:
    signs, strict = set(), False
    for p in summands:
        sign = None if isinstance(p.c, Germ) else path.field.known_sign(p.c)
        sign = path.field.sign(p.c) if isinstance(p.c, Germ) else sign
        nowhere_zero = True
        for base, n in p.powers:
            if base.head == "exp" or not isinstance(n, int) or n < 0:
                continue
            if base == path.scope.t and not path.holds(0):
                sign = sign and sign * path.field.sign(path.sample) ** n
            elif n % 2:
                return False
            else:
                nowhere_zero = False
        signs.add(sign)
        strict |= nowhere_zero
    return strict and signs in ({1}, {-1})


def _of_polynomial(path: Span, summands: list[Product], depth: int) -> list[Value] | None:
    """The zeros of a polynomial in a root of one base."""
    bases = {base for p in summands for base, _ in p.powers}
    if len(bases) != 1:
        return None
    (base,) = bases
    degrees = [n for p in summands if isinstance(n := p.degree(base), int | fmpq) and n >= 0]
    step = lcm(*[parts(n)[1] for n in degrees])
    if len(degrees) < len(summands) or max(degrees) * step > _HIGHEST_DEGREE:
        return None
    coefficients: list[Value] = [0] * (int(max(degrees) * step) + 1)
    for n, p in zip(degrees, summands, strict=True):
        coefficients[int(n * step)] = p.c
    roots = real_roots(path.field, coefficients)
    if roots is None:
        return None
    u = write(path.scope, Product(1, ((base, narrow(fmpq(1, step))),)))
    return [t for root in roots for t in _solve(path, u, root, depth)]


def irreducible(coefficients: list[Value]) -> list[tuple[list[Value], int]] | None:
    """The factors of a polynomial over the rationals, up to a constant, with multiplicities."""
    whole = _over_rationals(coefficients)
    if whole is None:
        return None
    return [([narrow(c) for c in p.coeffs()], n) for p, n in whole.factor()[1]]


def _over_rationals(coefficients: list[Value]) -> fmpq_poly | None:
    rational = [c for c in coefficients if isinstance(c, int | fmpq)]
    return fmpq_poly(rational) if len(rational) == len(coefficients) else None


def real_roots(field: Field, p: list[Value]) -> list[Value] | None:
    while p and field.is_zero(p[-1]):
        p = p[:-1]
    if len(p) < 2:
        return []
    if not any(p[1:-1]):
        return _roots_of(field, field.divide(-p[0], p[-1]), len(p) - 1)
    if len(p) == 3:
        halves = _roots_of(field, p[1] * p[1] - p[0] * p[2] * 4, 2)
        return [field.divide(root - p[1], p[2] * 2) for root in halves]
    factors = irreducible(p)
    if factors and (len(factors) > 1 or factors[0][1] > 1):
        found = [real_roots(field, factor) for factor, _ in factors]
        return None if None in found else [root for own in found for root in own or ()]
    if not any(p[1::2]) and (squares := real_roots(field, p[::2])) is not None:
        return [root for square in squares for root in _roots_of(field, square, 2)]
    if (whole := _over_rationals(p)) is None:
        return None
    roots: list[Any] = whole.complex_roots()
    count = sum(z.imag.contains(0) for z, _ in roots)
    y = ex.symbol("y")
    written = ex.add(*[field.expr(c) * y**k for k, c in enumerate(p)])
    return [field.evaluate(ex.call("root", written, y, k + 1)) for k in range(count)]


def _guesses(path: Span, f: Expr) -> Iterator[Value]:
    field = path.field
    for t in (*_GUESSES, *[field.constants.pi * fmpq(k, 4) for k in (1, 2, 3, 4, -1, -2, -4)]):
        if path.holds(t) and field.is_zero_everywhere(path.scope.at(f, t)):
            yield t


def _between_extrema(path: Span, f: Expr, depth: int) -> list[Value] | None:
    """A monotonic function has one zero if it changes sign, and otherwise none."""
    scope, field = path.scope, path.field
    if scope.moves(f) or path.moves:
        return None
    extrema = zeros(path, derivative(f, scope.name), depth + 1)
    with scope.continuous():
        first, last = (scope.at(f, end.at(field, field.x)) for end in path.ends)
    if any(flags_of(field.limit(own)[0]) & OSCILLATING for own in (first, last)):
        return None
    signs = [field.sign(own) for own in (first, *[scope.at(f, t) for t in extrema], last)]
    found = [t for t, sign in zip(extrema, signs[1:], strict=False) if not sign]
    changes = sum(a * b < 0 for a, b in pairwise(signs))
    wanted = len(found) + changes
    found = _sorted(path, [*found, *_guesses(path, f)]) if changes else found
    return found if len(found) == wanted else None


def _by_balls(path: Span, f: Expr) -> list[Value] | None:
    from hardyfield_germs.enclosures.statements import Range, sign_on

    scope = path.scope
    ends = [end.write(scope) for end in path.ends]
    if f.symbols() != {scope.name} or any(end.symbols() for end in ends):
        return None
    found = _sorted(path, list(_guesses(path, f)))
    with suppress(UndefinedError):
        for low, high in pairwise([ends[0], *map(scope.write, found), ends[1]]):
            if sign_on(path.field, f, Range(scope.name, low, high, True, True)) is None:
                return None
        return found
    return None


def _by_isolation(path: Span, f: Expr) -> list[Value] | None:
    scope, field = path.scope, path.field
    ends = [end.point for end in path.ends if end.point is not None]
    if len(ends) < 2 or f.symbols() != {scope.name} or any(scope.write(t).symbols() for t in ends):
        return None
    plain = [t for t in ends if t not in scope.lone_zeros and field.is_zero(scope.at(f, t))]
    return isolated(path, f, [*plain, *_guesses(path, f)])
