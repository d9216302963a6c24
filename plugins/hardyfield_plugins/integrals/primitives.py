"""Primitives of a power, a Gaussian, and a rational function times an exponential."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from flint import fmpq

from hardyfield.base.rationals import HALF
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr, call
from hardyfield_germs.germs.germ import Germ, Value, total
from hardyfield_germs.polynomials import univariate

from .ends import turn
from .formulas import exp, log
from .products import multiplied, polynomial, times, write
from .spans import Product
from .zeros import irreducible

if TYPE_CHECKING:
    from hardyfield_germs.germs.field import Field

    from .paths import Path

_HIGHEST_DEGREE = 80


def in_exponentials(path: Path, p: Product) -> list[Product]:
    """A product with its polynomial in sines and cosines written by Euler's formula."""
    scope, i = path.scope, path.field.constants.i
    found = [p]
    for base, n in p.powers:
        if base.head in ("sin", "cos") and isinstance(n, int) and 0 < n <= _HIGHEST_DEGREE:
            forward, backward = (path.product(exp(ex.I * k * base.args[0])) for k in (1, -1))
            c = HALF if base.head == "cos" else -i * HALF
            halves = [forward.scaled(c), backward.scaled(c if base.head == "cos" else -c)]
            found = [q.without(base) for q in found]
            for _ in range(n):
                found = multiplied(scope, found, halves)
    return found


def elementary(path: Path, p: Product) -> Expr | None:
    return _of_power(path, p) or _of_gaussian(path, p) or _of_rational(path, p)


def _of_power(path: Path, p: Product) -> Expr | None:
    if len(p.powers) != 1 or p.powers[0][0].head == "exp":
        return None
    ((base, n),), field = p.powers, path.field
    line = polynomial(path, base)
    if line is None or len(line) != 2:
        return None
    if field.is_zero(n + 1):
        return path.scope.write(field.divide(p.c, line[1])) * log(base)
    return write(path.scope, Product(field.divide(p.c, line[1] * (n + 1)), ((base, n + 1),)))


def _of_gaussian(path: Path, p: Product) -> Expr | None:
    """By parts, t^n·exp(a·t² + b·t) comes down to the error function."""
    scope, field, t = path.scope, path.field, path.scope.t
    n, a, b = p.degree(t), p.degree(exp(t**2)), p.degree(exp(t))
    if not a or p.without(t, exp(t**2), exp(t)).powers or not isinstance(n, int):
        return None
    if not 0 <= n <= _HIGHEST_DEGREE or not all(map(field.is_real, (a, b))) or field.is_zero(a):
        return None
    rest: list[Value] = [*[0] * n, p.c]
    found = []
    for k in range(n, 0, -1):
        c = field.divide(rest[k], a * 2)
        found.append(times(scope, Product(c, p.without(t).powers), Product(1, ((t, k - 1),))))
        rest[k - 1] -= c * b
        if k > 1:
            rest[k - 2] -= c * (k - 1)
    sign = field.sign(a)
    root, centre = field.power(a * sign, HALF), field.divide(b, a * 2)
    c = field.exp(-centre * b * HALF) * field.power(field.constants.pi, HALF) * rest[0]
    error = call("erfi" if sign > 0 else "erf", scope.write(root) * (t + scope.write(centre)))
    return write(scope, *found) + scope.write(field.divide(c, root * 2)) * error


def roots(field: Field, p: list[Value]) -> list[Value] | None:
    """All complex roots of a real polynomial, each as often as it counts."""
    degree, ring = len(p) - 1, field.constants
    if degree < 2:
        return [field.divide(-p[0], p[1])] if degree else []
    factors = irreducible(p)
    if factors and (len(factors) > 1 or factors[0][1] > 1):
        found = [roots(field, factor) for factor, n in factors for _ in range(n)]
        return None if None in found else [root for own in found for root in own or ()]
    if degree == 2:
        square = p[1] * p[1] - p[0] * p[2] * 4
        sign = field.sign(square)
        root = field.power(square * sign, HALF) * (ring.i if sign < 0 else 1)
        return [field.divide(own - p[1], p[2] * 2) for own in (root, -root)]
    if any(p[1:-1]) or degree not in (3, 4, 6):
        return None
    y = field.divide(-p[0], p[-1])
    size, odd = field.power(field.absolute(y), fmpq(1, degree)), field.sign(y) < 0
    return [size * turn(field, ring.pi * ring.i * fmpq(2 * k + odd, degree)) for k in range(degree)]


class Fraction:
    """A rational function, as a numerator over a product of powers of t - root."""

    def __init__(self, field: Field, top: Sequence[Value], poles: list[Value]) -> None:
        self.field, self.top = field, top
        self.poles: dict[Value, int] = {}
        for pole in poles:
            same = next((own for own in self.poles if field.is_zero(own - pole)), pole)
            self.poles[same] = self.poles.get(same, 0) + 1

    @classmethod
    def of(cls, path: Path, p: Product) -> Fraction | None:
        """Of a product, without its coefficient."""
        field = path.field
        top: Sequence[Value] = [1]
        poles: list[Value] = []
        for base, n in p.powers:
            own = None if base.head == "exp" else polynomial(path, base)
            if not own or not isinstance(n, int) or abs(n) * (len(own) - 1) > _HIGHEST_DEGREE:
                return None
            found = [] if n > 0 else roots(field, own)
            if found is None or not univariate.is_real(field, own):
                return None
            poles += found * -n
            for _ in range(abs(n)):
                top = univariate.product(field, top, own if n > 0 else [field.power(own[-1], -1)])
        return cls(field, top, poles)

    def _bottom(self, without: Value | None = None) -> Sequence[Value]:
        bottom: Sequence[Value] = [1]
        for pole, n in self.poles.items():
            for _ in range(0 if pole is without else n):
                bottom = univariate.product(self.field, bottom, [-pole, 1])
        return bottom

    def whole_part(self) -> list[Value]:
        bottom = self._bottom()
        count = len(self.top) - len(bottom) + 1
        return self._quotient(self.top[::-1], bottom[::-1], count)[::-1]

    def principal_part(self, pole: Value) -> list[Value]:
        """The coefficients of the powers -1, -2, ... of t - pole."""
        top, bottom = (
            univariate.shifted(self.field, p, pole) for p in (self.top, self._bottom(pole))
        )
        return self._quotient(top, bottom, self.poles[pole])[::-1]

    def _quotient(self, top: Sequence[Value], bottom: Sequence[Value], count: int) -> list[Value]:
        """The first terms of a quotient of power series."""
        found: list[Value] = []
        for k in range(count):
            known = total(
                self.field, [c * q for c, q in zip(bottom[1:], found[::-1], strict=False)]
            )
            found.append(self.field.divide((top[k] if k < len(top) else 0) - known, bottom[0]))
        return found


def _of_rational(path: Path, p: Product) -> Expr | None:
    scope, field, t = path.scope, path.field, path.scope.t
    fraction, rate = Fraction.of(path, p.without(exp(t))), p.degree(exp(t))
    if fraction is None:
        return None
    rate = 0 if field.is_zero(rate) else rate
    wave = write(scope, Product(1, ((exp(t), rate),))) if rate else ex.ONE
    found = [_of_polynomial(path, fraction.whole_part(), rate) * wave]
    for pole in fraction.poles:
        first, *others = fraction.principal_part(pole)
        carried: Value = 0
        for k in range(len(others), 0, -1):
            c = (others[k - 1] + carried) * fmpq(1, k)
            found.append(scope.write(-c) * (t - scope.write(pole)) ** -k * wave)
            carried = c * rate
        simple = _of_simple_pole(path, pole, rate)
        if simple is None:
            return None
        found.append(scope.write(first + carried) * simple)
    return scope.write(p.c) * ex.add(*found)


def _of_polynomial(path: Path, p: list[Value], rate: Value) -> Expr:
    """The polynomial q for which q·exp(rate·t) has the derivative p·exp(rate·t)."""
    q: list[Value] = [0, *[c * fmpq(1, k + 1) for k, c in enumerate(p)]]
    if rate:
        q[-1] = 0
        for k in reversed(range(len(p))):
            q[k] = path.field.divide(p[k] - q[k + 1] * (k + 1), rate)
    return ex.add(*[path.scope.write(c) * path.scope.t**k for k, c in enumerate(q)])


def _of_simple_pole(path: Path, pole: Value, rate: Value) -> Expr | None:
    """A primitive of exp(rate·t)/(t - pole), in real functions."""
    scope, field = path.scope, path.field
    centre, height = field.real_and_imaginary(pole)
    u = scope.t - scope.write(centre)
    if not field.is_zero(height):
        angle = call("atan", u * scope.write(field.power(height, -1)))
        return None if rate else log(u**2 + scope.write(height * height)) / 2 + ex.I * angle
    sign = field.sign(path.sample - centre)
    if not rate:
        return log(u * sign)
    growth, frequency = field.real_and_imaginary(rate)
    c = scope.write(turn(field, rate * centre))
    if field.is_zero(frequency):
        return c * call("Ei", scope.write(growth) * u)
    # The product of two waves in x would be a poor form.
    if not field.is_zero(growth) or isinstance(rate * centre, Germ):
        return None
    angle = scope.write(frequency) * u
    return c * (call("Ci", angle * (sign * field.sign(frequency))) + ex.I * call("Si", angle))
