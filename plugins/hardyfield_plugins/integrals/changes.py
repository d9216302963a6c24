"""Ways to another integral: by parts, and by a monotonic change of variable."""

from __future__ import annotations

from collections.abc import Iterator
from functools import reduce
from math import gcd, lcm
from typing import NamedTuple

from flint import fmpq

from hardyfield.base.rationals import HALF, Rational, narrow, parts
from hardyfield.errors import UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr, call

from .ends import limit
from .formulas import derivative, exp, log, replaced
from .paths import Path
from .products import is_natural, polynomial, power, times, write
from .spans import Product

_U = ex.symbol("#u")
# Their derivatives are simpler than they are.
_BY_PARTS = {"log", "atan", "asin", "asinh", "erf", "erfc", "erfi", "Ei", "li", "Si", "Ci"}
_BY_PARTS |= {"Integral"}


class Change(NamedTuple):
    """u = g(t), and the integrand in u. Both are written in the bound symbol."""

    g: Expr
    integrand: Expr

    def image(self, path: Path) -> tuple[Path, int]:
        """The path of u, and whether it runs the same way."""
        scope = path.scope
        direction = path.sign(derivative(self.g, scope.name))
        if not direction:
            raise UnsupportedError("a constant is no variable")
        points = [limit(scope, self.g, end)[0] for end in path.ends]
        image = Path(scope, *points[::direction])
        image.optional = True
        return image, direction


def factors_to_derive(p: Product) -> Iterator[tuple[Product, Product]]:
    """The product as two, of which integration by parts should differentiate the first."""
    for base, n in p.powers:
        if base.head in _BY_PARTS and is_natural(n):
            yield Product(1, ((base, n),)), p.without(base)


def changes(path: Path, p: Product) -> Iterator[Change]:
    t, f = path.scope.t, write(path.scope, p)
    nodes = [node for node in dict.fromkeys(f.nodes()) if path.scope.varies(node)]
    for g, images, slope in _standard(path, p, nodes):
        own = replaced(f, images) * slope
        if g != t and t.name not in own.symbols():
            yield Change(g, own.substitute({_U.name: t}))
    for g in nodes:
        if g not in (t, f) and g.head != "Mul" and not path.scope.moves(g) and _is_smooth(path, g):
            slope = write(path.scope, power(path, path.product(derivative(g, t.name)), -1))
            own = replaced(write(path.scope, times(path.scope, p, path.product(slope))), {g: _U})
            if t.name not in own.symbols():
                yield Change(g, own.substitute({_U.name: t}))


def _is_smooth(path: Path, g: Expr) -> bool:
    """Whether the derivative can be written, and divided by as it stands."""
    try:
        slope = path.product(derivative(g, path.scope.name))
    except UnsupportedError:
        return False
    return bool(slope.powers) and g.head != "Pow" and path.scope.is_real(g)


Substitution = tuple[Expr, dict[Expr, Expr], Expr]
"""u in t; the images of t or of its functions; and dt/du."""


def _inverted(path: Path, g: Expr, inverse: Expr) -> Substitution:
    return g, {path.scope.t: inverse}, derivative(inverse, _U.name)


def _standard(path: Path, p: Product, nodes: list[Expr]) -> Iterator[Substitution]:
    scope, t = path.scope, path.scope.t
    low, high = path.low.point, path.high.point
    heads = {node.head for node in nodes}
    if heads & {"sin", "cos"}:
        yield from _circular(path, nodes)
    if low != 0 and (low is not None or high is not None):
        start, side = (scope.write(low), 1) if low is not None else (scope.write(high or 0), -1)
        if high is None or low is None or high == 0:
            start, side = (ex.ZERO, -1) if high == 0 else (start, side)
            yield _inverted(path, (t - start) * side, _U * side + start)
    inner = [n.args[0] for n in nodes if n.head == "log" or (n.head == "Pow" and _is_root(n))]
    for base in dict.fromkeys(inner):
        yield from _of_base(path, base)
    if (step := _common_step(path, nodes, t)) not in (0, 1) and not path.holds(0):
        side = path.sign(t)
        yield _inverted(path, (t * side) ** step, _U ** narrow(1 / fmpq(step)) * side)
    if step := _common_step(path, nodes, exp(t)):
        yield _inverted(path, exp(t * step), log(_U) / step)
    if log(t) in nodes:
        yield _inverted(path, -log(t), exp(-_U))
    if low not in (0, None) and high is not None:
        yield _inverted(path, t - scope.write(low), _U + scope.write(low))


def _is_root(node: Expr) -> bool:
    return not (node.args[1].is_number and isinstance(node.args[1].value, int))


def _common_step(path: Path, nodes: list[Expr], base: Expr) -> Rational:
    """The greatest common divisor of the exponents that a base has inside sums and calls."""
    inner = [
        n if n.head == "Add" else n.args[0] for n in nodes if n.head not in ("Mul", "Pow", "Symbol")
    ]
    degrees = [q.degree(base) for f in inner for q in path.terms(f)]
    rational = [parts(n) for n in degrees if isinstance(n, int | fmpq)]
    if not rational or len(rational) < len(degrees):
        return 0
    return narrow(fmpq(reduce(gcd, [p for p, _ in rational]), lcm(*[q for _, q in rational])))


def _of_base(path: Path, base: Expr) -> Iterator[Substitution]:
    """What makes the argument of a root or logarithm plain; for a quadric, after Euler."""
    scope, field, t = path.scope, path.field, path.scope.t
    p = polynomial(path, base) or []
    if len(p) == 2:
        c, slope = map(scope.write, p)
        if base != t:
            yield _inverted(path, base, (_U - c) / slope)
        yield _inverted(path, base**HALF, (_U**2 - c) / slope)
    elif len(p) == 3:
        centre = field.divide(-p[1], p[2] * 2)
        height, sign = p[0] - p[2] * centre * centre, field.sign(p[2])
        a, k = scope.write(field.power(p[2] * sign, HALF)), scope.write(height)
        v = a * (t - scope.write(centre))
        if sign > 0:
            g, own, root = v + base**HALF, (_U - k / _U) / 2, (_U + k / _U) / 2
        else:
            r = scope.write(field.power(height, HALF))
            g, own = v / (r + base**HALF), 2 * r * _U / (1 + _U**2)
            root = r * (1 - _U**2) / (1 + _U**2)
        g, images, slope = _inverted(path, g, own / a + scope.write(centre))
        yield g, {**images, base: root**2}, slope


def _circular(path: Path, nodes: list[Expr]) -> Iterator[Substitution]:
    """The tangent of half the angle, and its sine and cosine."""
    scope, t = path.scope, path.scope.t
    angles = {node.args[0] for node in nodes if node.head in ("sin", "cos")}
    if len(angles) != 1 or any(end.point is None for end in path.ends):
        return
    (angle,) = angles
    if len(line := polynomial(path, angle) or []) != 2:
        return
    if angle != t:
        yield _inverted(path, angle, (_U - scope.write(line[0])) / scope.write(line[1]))
        return
    sin, cos, square = call("sin", t), call("cos", t), 1 + _U**2
    if not any(node.head == "log" or (node.head == "Pow" and _is_root(node)) for node in nodes):
        half = call("sin", t / 2) / call("cos", t / 2)
        path.sign(call("cos", t / 2))
        yield half, {sin: 2 * _U / square, cos: (1 - _U**2) / square}, 2 / square
    for own, other, sign in ((sin, cos, 1), (cos, sin, -1)):
        root = (1 - _U**2) ** HALF * path.sign(other)
        yield own, {own: _U, other: root}, sign / root
