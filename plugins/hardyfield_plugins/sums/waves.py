"""A summand as a sum of harmonics exp(i·angle·k)·g(k), where no g oscillates.

Sines and cosines of a linear argument are taken apart by Euler's formula. Anything else that is
periodic on the integers, such as (-1)^k or Mod(k, 3), is constant on each residue class, and the
discrete Fourier transform puts the classes together again.
"""

from __future__ import annotations

from math import lcm

from flint import fmpq

from hardyfield.errors import UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr
from hardyfield_germs.constants.scalars import COMPLEX, OSCILLATING, Constant, Scalar, reciprocal
from hardyfield_germs.germs.field import Field
from hardyfield_germs.germs.germ import Germ, Value, value_flags

from .summand import Summand, scalar, whole

Harmonics = dict[Scalar, Expr]

_LONGEST_PERIOD = 24
_MOST_HARMONICS = 48


def turned(field: Field, angle: Scalar, k: Value) -> Scalar:
    """exp(i·angle·k), for a whole k. It oscillates if k is large."""
    if not angle:
        return 1
    ring = field.constants
    if angle == ring.pi:
        n = whole(k)
        return scalar(field.oscillation.wholes.power(-1, k)) if n is None else (-1) ** (n % 2)
    return scalar(field.apply("cos", k * angle) + field.apply("sin", k * angle) * ring.i)


def wave(field: Field, angle: Scalar, k: Expr) -> Expr:
    if not angle:
        return ex.ONE
    if angle == field.constants.pi:
        return ex.power(-1, k)
    return ex.call("exp", ex.I * field.constants.expr(angle) * k)


def _reduced(field: Field, angle: Scalar) -> Scalar:
    """The same angle between -π and π, as far as its form shows."""
    ring = field.constants
    turns = ((fmpq(ring.rational_multiple(angle, ring.pi)) - 1) / 2).ceil()
    angle -= ring.pi * (2 * int(turns))
    if angle and angle != ring.pi and field.is_zero(field.apply("sin", angle * fmpq(1, 2))):
        return 0
    return angle


def harmonics(f: Summand) -> Harmonics:
    return _harmonics(f, f.expr)


def _harmonics(f: Summand, part: Expr) -> Harmonics:
    if not any(_may_be_periodic(f, node) for node in part.nodes()):
        return {0: part}
    if part.head == "Add":
        return _gathered([own for arg in part.args for own in _harmonics(f, arg).items()])
    n = whole(part.args[1].value) if part.head == "Pow" else None
    if part.head == "Mul" or (n and 0 < n < _LONGEST_PERIOD):
        found: Harmonics = {0: ex.ONE}
        for arg in part.args[:1] * n if n else part.args:
            pairs = [(a, b) for a in found.items() for b in _harmonics(f, arg).items()]
            found = _gathered([(_reduced(f.field, a + b), g * h) for (a, g), (b, h) in pairs])
        return found
    return _by_euler(f, part) or _by_classes(f, part)


def _gathered(pairs: list[tuple[Scalar, Expr]]) -> Harmonics:
    found: Harmonics = {}
    for angle, g in pairs:
        found[angle] = found[angle] + g if angle in found else g
    if len(found) > _MOST_HARMONICS:
        raise UnsupportedError("a summand has too many frequencies")
    return found


def _may_be_periodic(f: Summand, node: Expr) -> bool:
    if node.head == "Pow" and f.holds_index(node.args[1]) and not f.holds_index(node.args[0]):
        return ex.holds(node.args[0], "I") or _is_negative(f, node.args[0])
    if node.head == "exp":
        return ex.holds(node, "I") and f.holds_index(node)
    return node.head in ("sin", "cos", "floor", "ceiling", "frac", "Mod") and f.holds_index(node)


def _is_negative(f: Summand, base: Expr) -> bool:
    value = f.at(0, base)
    return not value_flags(value) & COMPLEX and f.field.sign(value) < 0


def _by_euler(f: Summand, node: Expr) -> Harmonics | None:
    field = f.field
    if node.head == "Pow" and ex.holds(node.args[0], "I") and not f.holds_index(node.args[0]):
        node = ex.call("exp", node.args[1] * ex.call("log", node.args[0]))
    line = f.linear(node.args[0]) if node.head in ("sin", "cos", "exp") else None
    if line is None or isinstance(slope := line[1], Germ):
        return None
    start = node.args[0].substitute({f.index.name: ex.ZERO})
    if node.head == "exp":
        rate, angle = field.constants.real_and_imaginary(slope)
        return {_reduced(field, angle): ex.call("exp", start + field.expr(rate) * f.index)}
    if value_flags(slope) & COMPLEX:
        return None
    cos, sin = ex.call("cos", start), ex.call("sin", start)
    even, odd = (cos, sin * ex.I) if node.head == "cos" else (sin, -cos * ex.I)
    pairs = [(slope, (even + odd) / 2), (-slope, (even - odd) / 2)]
    return _gathered([(_reduced(field, angle), _folded(f, g)) for angle, g in pairs])


def _folded(f: Summand, g: Expr) -> Expr:
    """A periodic function of the variable is a constant too, on its residue class."""
    if f.holds_index(g):
        return g
    with f.resumed():
        value = f.at(0, g)
    return g if isinstance(value, Germ) or value_flags(value) & OSCILLATING else f.field.expr(value)


def _period(f: Summand, node: Expr) -> int | None:
    """A period on the integers: of the node, or of what distinguishes it from a smooth one."""
    if not _may_be_periodic(f, node) or ex.holds(node, "I"):
        return None
    ring = f.field.constants
    unit: Scalar = {"Pow": 2, "sin": ring.pi * 2, "cos": ring.pi * 2}.get(node.head, 1)
    if node.head == "Mod":
        if f.holds_index(node.args[1]) or not (modulus := whole(f.at(0, node.args[1]))):
            return None
        unit = modulus
    if (p := f.polynomial(node.args[node.head == "Pow"])) is None:
        return None
    period = 1
    for c in p[1:]:
        turns = c * reciprocal(unit)
        if isinstance(turns, Constant | Germ):
            with f.resumed():
                if not f.field.oscillation.wholes.is_whole(turns * 2):
                    return None
            turns = fmpq(1, 2)
        period = lcm(period, int(fmpq(turns).q))
    return period


def _in_class(f: Summand, node: Expr, r: int, periods: set[int]) -> Expr:
    """The smooth form for the indices that are r modulo all the periods, which it adds to."""
    if not node.args or not f.holds_index(node) or node.head in ("Sum", "Product"):
        return node
    node = Expr(node.head, tuple([_in_class(f, arg, r, periods) for arg in node.args]))
    if (period := _period(f, node)) is None:
        return node
    periods.add(period)
    at_r = {f.index.name: ex.number(r)}
    if node.head == "Pow":
        base, exponent = node.args
        sign = _folded(f, ex.power(-1, exponent.substitute(at_r)))
        return sign if base == -1 else sign * ex.power(-base, exponent)
    if node.head in ("floor", "ceiling"):
        return node.args[0] + _folded(f, (node - node.args[0]).substitute(at_r))
    return _folded(f, node.substitute(at_r))


def _by_classes(f: Summand, part: Expr) -> Harmonics:
    field, periods = f.field, {1}
    classes: list[Expr] = []
    while len(classes) < (period := lcm(*periods)):
        if period > _LONGEST_PERIOD:
            raise UnsupportedError(f"the period of {field.describe(part)} is too long")
        classes.append(_in_class(f, part, len(classes), periods))
    if len(set(classes)) == 1:
        return {0: classes[0]}
    if period == 2 and classes[0] == -classes[1]:
        return {field.constants.pi: classes[0]}
    found: Harmonics = {}
    for j in range(period):
        angle = _reduced(field, field.constants.pi * fmpq(2 * j, period))
        weights = [field.expr(turned(field, angle, -r) * fmpq(1, period)) for r in range(period)]
        if (g := _folded(f, ex.add(*map(ex.mul, weights, classes)))) != ex.ZERO:
            found[angle] = g
    return found or {0: ex.ZERO}
