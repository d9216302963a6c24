"""The Mellin transforms that Euler's integrals give: gamma, beta and zeta; and residues.

Where ∫ t^(z-1)·K(t) dt diverges, its analytic continuation in z is Hadamard's finite part, and at a
pole the constant term is. A factor log(t)^m takes m derivatives. So each value is a coefficient of
a Laurent series, which the field expands.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from math import factorial
from typing import TYPE_CHECKING

from flint import fmpq

from hardyfield.base.rationals import HALF
from hardyfield.errors import UndefinedError
from hardyfield_germs.constants.scalars import narrowed
from hardyfield_germs.germs.germ import Germ, Value, total
from hardyfield_germs.polynomials import univariate

from .ends import turn
from .formulas import exp, log
from .primitives import Fraction
from .products import write
from .spans import Product

if TYPE_CHECKING:
    from hardyfield.syntax.expr import Expr
    from hardyfield_germs.germs.field import Field

    from .paths import Path

Transform = Callable[[Value], Value]
_HIGHEST_ORDER = 12


def classical(path: Path, p: Product) -> Value | None:
    """The finite part, on a path that starts at 0."""
    if path.low.point != 0:
        return None
    scope, field, t = path.scope, path.field, path.scope.t
    z, m, kernel = p.degree(t) + 1, p.degree(log(t)), p.without(t, log(t))
    if not isinstance(m, int) or not 0 <= m <= _HIGHEST_ORDER:
        return None
    transform = _gamma(path, kernel) or _beta(path, kernel) or _zeta(path, kernel)
    transform = transform or _bessel(path, kernel)
    if transform is None:
        return _gaussian(path, p) or _over_imaginary_poles(path, p)
    if not m:
        with suppress(UndefinedError):
            return transform(z) * p.c
    if scope.moves(write(scope, p)) or path.moves:
        return None
    with scope.continuous():
        laurent = transform(z + field.basis.x.power(-1))
    if not isinstance(laurent, Germ):
        return 0 if m else laurent * p.c
    return field.expansion(laurent, lenient=True).coefficient(m) * p.c * factorial(m)


def _degree(path: Path, g: Expr) -> Value | None:
    """q, if this is t^q."""
    p, t = path.product(g), path.scope.t
    return p.degree(t) if p.c == 1 and p.powers and not p.without(t).powers else None


def _gamma(path: Path, kernel: Product) -> Transform | None:
    """exp(-c·t^q), where Re c ≥ 0."""
    field = path.field
    if not kernel.powers and path.high.point is None:
        return lambda z: 0
    if path.high.point is not None or len(kernel.powers) != 1:
        return None
    ((base, rate),) = kernel.powers
    q = _degree(path, base.args[0]) if base.head == "exp" else None
    a, b = field.real_and_imaginary(-rate)
    if q is None or field.is_zero(q) or field.sign(a) < 0 or field.is_zero(rate):
        return None
    if field.is_zero(b):
        return lambda z: _euler(field, z, q) * field.power(a, -field.divide(z, q))
    angle: Value = field.constants.pi * HALF * field.sign(b)
    angle = angle if field.is_zero(a) else field.apply("atan", field.divide(b, a))
    size = field.absolute(b) if field.is_zero(a) else field.power(a * a + b * b, HALF)

    def transform(z: Value) -> Value:
        w = -field.divide(z, q)
        return (
            _euler(field, z, q) * field.power(size, w) * turn(field, w * angle * field.constants.i)
        )

    return transform


def _euler(field: Field, z: Value, q: Value) -> Value:
    return field.divide(field.apply("gamma", field.divide(z, q)), field.absolute(q))


def _over_gamma(field: Field, z: Value) -> Value:
    z = z if isinstance(z, Germ) else narrowed(z)
    return 0 if isinstance(z, int) and z <= 0 else field.power(field.apply("gamma", z), -1)


def _binomial(path: Path, base: Expr) -> tuple[Value, Product] | None:
    """The constant and the other term of a sum of two."""
    summands = sorted(path.terms(base), key=lambda p: len(p.powers))
    if base.head != "Add" or [len(p.powers) for p in summands] != [0, 1]:
        return None
    return summands[0].c, summands[1]


def _beta(path: Path, kernel: Product) -> Transform | None:
    """(a + b·t^q)^n, up to infinity or up to its zero."""
    field, high = path.field, path.high.point
    if len(kernel.powers) != 1 or (pair := _binomial(path, kernel.powers[0][0])) is None:
        return None
    n, (a, other) = kernel.powers[0][1], pair
    q = other.degree(path.scope.t)
    if not q or field.sign(q) <= 0 or field.sign(a) <= 0:
        return None
    b = field.divide(other.c, a)
    if high is None and field.sign(b) <= 0:
        return None
    if high is not None and not field.is_zero(b * field.power(high, q) + 1):
        return None

    def transform(z: Value) -> Value:
        w = field.divide(z, q)
        top, bottom = (-n - w, -n) if high is None else (n + 1, n + 1 + w)
        ratio = field.apply("gamma", top) * _over_gamma(field, bottom)
        return _euler(field, z, q) * ratio * field.power(a, n) * field.power(field.absolute(b), -w)

    return None if high is not None and isinstance(n, int) and n < 0 else transform


def _zeta(path: Path, kernel: Product) -> Transform | None:
    """exp(c·t)/(exp(k·t) ∓ 1)^n, as a Dirichlet series."""
    field, e = path.field, exp(path.scope.t)
    others = kernel.without(e).powers
    if path.high.point is not None or len(others) != 1:
        return None
    ((base, order),) = others
    pair = _binomial(path, base)
    if pair is None or not isinstance(order, int) or not 0 < -order <= _HIGHEST_ORDER:
        return None
    n, (a, other) = -order, pair
    k = other.degree(e)
    if not isinstance(k, int | fmpq) or k <= 0 or a not in (other.c, -other.c):
        return None
    v = n - field.divide(kernel.degree(e), k)
    if not field.is_real(v) or field.sign(v) < 0:
        return None
    # The binomial coefficient of (j + n - 1, n - 1), as a polynomial in j + v.
    weights: Sequence[Value] = [field.power(other.c, -n) * fmpq(1, factorial(n - 1))]
    for j in range(1, n):
        weights = univariate.product(field, weights, [j - v, 1])

    def transform(z: Value) -> Value:
        sums = [c * _dirichlet(field, z - j, v, a == other.c) for j, c in enumerate(weights) if c]
        return field.apply("gamma", z) * field.power(k, -z) * total(field, sums)

    return transform


def _dirichlet(field: Field, s: Value, v: Value, alternating: bool) -> Value:
    """The sum of (±1)^j/(j + v)^s over j ≥ 0, without a term that divides by zero."""
    if field.is_zero(v):
        return _dirichlet(field, s, 1, alternating) * (-1 if alternating else 1)
    if v == 1:
        return field.apply("zeta", s) * (1 - field.power(2, 1 - s) if alternating else 1)
    if not alternating:
        return field.apply("zeta", s, v)
    halves = field.apply("zeta", s, v * HALF) - field.apply("zeta", s, (v + 1) * HALF)
    return halves * field.power(2, -s)


def _bessel(path: Path, kernel: Product) -> Transform | None:
    """J or K, of the argument c·t."""
    scope, field = path.scope, path.field
    if path.high.point is not None or [n for _, n in kernel.powers] != [1]:
        return None
    base = kernel.powers[0][0]
    if base.head not in ("besselj", "besselk") or scope.varies(base.args[0]):
        return None
    order, (c, powers) = scope.value(base.args[0]), path.product(base.args[1])
    if powers != ((scope.t, 1),):
        return None

    def transform(z: Value) -> Value:
        own = field.apply("gamma", (z + order) * HALF) * field.power(c * HALF, -z) * HALF
        if base.head == "besselj":
            return own * _over_gamma(field, (order - z) * HALF + 1)
        return own * field.apply("gamma", (z - order) * HALF) * HALF

    return transform


def _gaussian(path: Path, p: Product) -> Value | None:
    """t^n·exp(-a·t² + i·w·t) up to infinity, by parts from n = 0."""
    field, t = path.field, path.scope.t
    n, a, b = p.degree(t), -p.degree(exp(t**2)), p.degree(exp(t))
    if path.high.point is not None or not a or p.without(t, exp(t), exp(t**2)).powers:
        return None
    growth, w = field.real_and_imaginary(b)
    if growth or not isinstance(n, int) or n < 0 or not field.is_real(a) or field.sign(a) <= 0:
        return None
    half = field.power(a * 4, -HALF)
    size = field.exp(-w * w * half * half) * field.power(field.constants.pi, HALF) * half
    moments = [size * (1 + field.apply("erfi", w * half) * field.constants.i)]
    for k in range(n):
        moments.append(field.divide(moments[k] * b + (moments[k - 1] * k if k else 1), a * 2))
    return moments[n] * p.c


def _over_imaginary_poles(path: Path, p: Product) -> Value | None:
    """A proper rational function with such poles, times exp(i·w·t), up to infinity."""
    field, e, i = path.field, exp(path.scope.t), path.field.constants.i
    growth, w = field.real_and_imaginary(rate := p.degree(e))
    if path.high.point is not None or growth or not w or field.is_zero(w):
        return None
    fraction = Fraction.of(path, p.without(e))
    if fraction is None or fraction.whole_part():
        return None
    found = []
    for pole in fraction.poles:
        centre, height = field.real_and_imaginary(pole)
        if centre or field.is_zero(height):
            return None
        # Turned to the imaginary axis, the path passes half way round the poles on that side.
        half_turn = field.constants.pi * i * field.sign(w) if field.sign(w * height) > 0 else 0
        own = field.exp(-w * height) * (half_turn - field.apply("Ei", w * height))
        for k, c in enumerate(fraction.principal_part(pole)):
            own = (field.power(-pole, -k) + own * rate) * fmpq(1, k) if k else own
            found.append(own * c)
    return total(field, found) * p.c


def by_residues(path: Path, p: Product) -> Value | None:
    """A proper rational function without real poles, times a cosine or sine, over the real line.

    An even integrand may also be taken over half of the line.
    """
    scope, field, i = path.scope, path.field, path.field.constants.i
    own = [base for base, n in p.powers if base.head in ("sin", "cos") and n == 1]
    if len(own) != 1 or path.high.point is not None or path.low.point not in (None, 0):
        return None
    angle, sine = path.product(own[0].args[0]), own[0].head == "sin"
    fraction = Fraction.of(path, p.without(*own))
    if angle.powers != ((scope.t, 1),) or fraction is None or fraction.whole_part():
        return None
    if not field.is_real(angle.c) or any(map(field.is_real, fraction.poles)):
        return None
    even_bottom = all(fraction.poles.get(-pole) == n for pole, n in fraction.poles.items())
    if path.low.point == 0 and not (even_bottom and not any(fraction.top[1 - sine :: 2])):
        return None
    rate, side = angle.c * i, field.sign(angle.c)
    residues = [
        c * field.power(rate, k) * fmpq(1, factorial(k)) * turn(field, rate * pole)
        for pole in fraction.poles
        if field.sign(field.real_and_imaginary(pole)[1]) == side
        for k, c in enumerate(fraction.principal_part(pole))
    ]
    whole = total(field, residues) * field.constants.pi * i * side * (1 + (path.low.point is None))
    return field.real_and_imaginary(whole)[sine] * p.c if side else None
