"""The summands whose sums, or at least whose constants, have closed forms.

    k^p·log(k)^j                      Hurwitz's zeta; derivatives of zeta, and Stieltjes' constants
    rational functions                polygamma, by partial fractions
    logarithms of polynomials         loggamma
    polynomials times z^k             a finite sum of the same kind
    z^k/k, and z^k·k^j/(d·k + c)!     log, and exp, cosh or sinh

All of these but the logarithms may alternate. A factor log(k)^j or k^j is a derivative by a
parameter of the sum, which the field reads off the series at that parameter plus 1/x.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import comb, factorial

from flint import fmpq

from hardyfield.base.rationals import HALF
from hardyfield.errors import UnsupportedError
from hardyfield_germs.constants.scalars import COMPLEX, Scalar
from hardyfield_germs.germs.elementary import LogAtom, UnitAtom
from hardyfield_germs.germs.field import Field
from hardyfield_germs.germs.germ import Germ, Monomial, Value, term, terms_of, total, value_flags
from hardyfield_germs.polynomials import univariate
from hardyfield_germs.polynomials.algebraic_numbers import constant_roots

from .summand import Polynomial, coefficient, scalar, times, whole
from .waves import turned

_HIGHEST_DEGREE = 60
_FACTORIALS = ((1, 0), (1, 1), (1, 2), (2, 0), (2, 1))

Poles = list[tuple[Scalar, int, Scalar]]
"""Each (ρ, m, c) stands for c/(k - ρ)^m."""


def power_and_log(field: Field, monomial: Monomial) -> tuple[Scalar, int] | None:
    """p and j, if the monomial is x^p·log(x)^j."""
    x, log = field.basis.x, field.basis.iterated_log(1)
    j = whole(monomial.degree(log))
    if j is None or j < 0 or monomial.without(x).without(log).factors:
        return None
    return monomial.degree(x), j


def polynomial_of(field: Field, value: Value) -> tuple[Polynomial, int] | None:
    """P and d, if the value is P(x)/x^d."""
    x, found = field.basis.x, {}
    for monomial, c in terms_of(field, value).items():
        n = whole(monomial.degree(x))
        if n is None or abs(n) > _HIGHEST_DEGREE or monomial.without(x).factors:
            return None
        found[n] = c
    low, high = min([0, *found]), max([0, *found])
    return [found.get(n, 0) for n in range(low, high + 1)], -low


def rational_factors(field: Field, monomial: Monomial) -> list[tuple[Polynomial, int]] | None:
    """Polynomials with their exponents, if the monomial is a rational function."""
    found: list[tuple[Polynomial, int]] = []
    for atom, exponent in monomial.factors:
        n = whole(exponent)
        if n is None or abs(n) > _HIGHEST_DEGREE:
            return None
        if atom is field.basis.x:
            found.append(([0, 1], n))
        elif isinstance(atom, UnitAtom) and (own := polynomial_of(field, 1 + atom.small)):
            found += [(own[0], n), ([0, 1], -n * own[1])]
        else:
            return None
    return found


def logarithm_of(field: Field, monomial: Monomial) -> tuple[Polynomial, int] | None:
    """P and d, if the monomial is log(P(x)/x^d)."""
    match monomial.factors:
        case ((LogAtom() as atom, 1),):
            return polynomial_of(field, 1 + atom.small)
    return None


def partial_fractions(field: Field, parts: list[tuple[Polynomial, int]]) -> tuple[Value, Poles]:
    """The polynomial part, as a germ, and the poles of a product of powers of polynomials."""

    def near(point: Value) -> Value:
        value: Value = 1
        for p, n in parts:
            value *= field.power(univariate.value_at(p, point), n)
        return value

    x = field.basis.x
    below = times(field, *[p for p, n in parts if n < 0])
    poles = [
        (root, whole(monomial.degree(x)) or 0, c)
        for root, _ in constant_roots(field, below)
        for monomial, c in terms_of(field, field.split(near(x.power(-1) + root)).large).items()
    ]
    large, constant, _ = field.split(near(field.x))
    return large + constant, poles


def poles_of(field: Field, value: Value) -> tuple[Value, Poles] | None:
    """The same for any germ that is a rational function by its form."""
    polynomial: Value = 0
    poles: dict[tuple[Scalar, int], Scalar] = {}
    for monomial, a in terms_of(field, value).items():
        if (parts := rational_factors(field, monomial)) is None:
            return None
        own, more = partial_fractions(field, [([a], 1), *parts])
        polynomial += own
        for root, m, c in more:
            poles[root, m] = poles.get((root, m), 0) + c
    return polynomial, [(root, m, c) for (root, m), c in poles.items() if c]


def shifted_power(field: Field, monomial: Monomial) -> tuple[Scalar, Scalar] | None:
    """A real c and p, if the monomial is (x + c)^p."""
    p = monomial.degree(field.basis.x)
    match monomial.without(field.basis.x).factors:
        case ((UnitAtom() as atom, n),) if n == p:
            c = atom.small * field.x
            return None if isinstance(c, Germ) or is_complex(c) else (c, p)
    return None


def by_origin(field: Field, value: Value) -> dict[int, Value] | None:
    """For each whole c a sum g of powers and logarithms, so that the g(x + c) add up to it."""
    x, log, table = field.basis.x, field.basis.iterated_log(1), field.monomials
    products: dict[tuple[int, Monomial, Monomial], Scalar] = {}
    for monomial, a in terms_of(field, value).items():
        atoms = [(atom, n) for atom, n in monomial.factors if atom not in (x, log)]
        if not all(isinstance(atom, UnitAtom | LogAtom) for atom, _ in atoms):
            return None
        shifts = {whole(atom.arguments[0] * field.x) for atom, _ in atoms} or {0}
        if (c := shifts.pop()) is None or shifts or abs(c) > _HIGHEST_DEGREE:
            return None
        p = sum([n for atom, n in atoms if isinstance(atom, UnitAtom)])
        count = sum([whole(n) or 0 for atom, n in atoms if isinstance(atom, LogAtom)])
        # 1 + c/x is (x + c)/x.
        for j in range(count + 1):
            here = table.get({x: monomial.degree(x) - p, log: monomial.degree(log) + count - j})
            key = c if p or j else 0, here, table.get({x: p, log: j})
            products[key] = products.get(key, 0) + a * comb(count, j) * (-1) ** (count - j)
    found: dict[int, Value] = {}
    for (c, here, there), a in products.items():
        if not a:
            continue
        shape = power_and_log(field, here)
        if shape is None or (c and (shape[1] or whole(shape[0]) is None or shape[0] < 0)):
            return None
        own = field.power(field.x - c, shape[0]) * term(field, there) if c else term(field, here)
        found[c] = found.get(c, 0) + own * a
    return found


def power_sum(field: Field, s: Scalar, z: Value) -> Value:
    """An antidifference of z^-s."""
    if field.is_zero(s - 1):
        return field.apply("digamma", z + 1)
    return -field.apply("zeta", s, z + 1)


def geometric_antidifference(field: Field, p: Polynomial, z: Value) -> Polynomial:
    """The q for which q(k)·z^k is an antidifference of p(k)·z^k, where z is not 1."""
    ratio = field.power(z, -1)
    inverse = field.power(1 - ratio, -1)
    q: Polynomial = [0] * len(p)
    for degree in reversed(range(len(p))):
        q[degree] = p[degree] * inverse
        step = univariate.shifted(field, [*[0] * degree, q[degree] * ratio], -1)
        p = [a + b for a, b in zip(p[:degree], step, strict=False)]
    return q


def pole_sum(field: Field, poles: Poles, k: Value, alternating: bool) -> Value:
    """An antidifference of the partial fractions, at k."""
    seen: list[Scalar] = []

    def one(m: int, z: Value) -> Value:
        if isinstance(z, Germ) or not (mirror := _mirror(seen, z + 1)):
            return power_sum(field, m, z)
        # The reflection formula, read off the series of the cotangent.
        pi, step = field.constants.pi, field.basis.x.power(-1)
        cotangent = coefficient(field, field.apply("cot", (z + step) * pi) * pi, m - 1)
        gap = whole(-z - mirror[0]) or 0
        steps = [field.power(mirror[0] + j, -m) for j in range(min(gap, 0), max(gap, 0))]
        far = power_sum(field, m, mirror[0] - 1) + total(field, steps) * field.sign(gap)
        return far - cotangent if m % 2 else cotangent - far

    pieces = []
    for root, m, c in poles:
        z = k - root
        own = (one(m, z * HALF) - one(m, (z - 1) * HALF)) * HALF**m if alternating else one(m, z)
        pieces.append(own * c)
    return total(field, pieces)


def _mirror(seen: list[Scalar], z: Scalar) -> list[Scalar]:
    """An earlier argument, if there is one, that adds up with z to a small integer."""
    if whole(z * 2) is None:
        for other in seen:
            if (gap := whole(z + other)) is not None and abs(gap) < _HIGHEST_DEGREE:
                return [other]
        seen.append(z)
    return []


def gamma_product(field: Field, arguments: list[Scalar]) -> Value:
    """The product of the values of gamma, with the reflection formula applied to pairs."""
    pi, rest = field.constants.pi, list(arguments)
    result: Value = 1
    while rest:
        z = rest.pop()
        if mirror := _mirror(list(rest), z):
            rest.remove(mirror[0])
            gap = whole(mirror[0] + z - 1) or 0
            for j in range(min(gap, 0), max(gap, 0)):
                result *= field.power(1 - z + j, field.sign(gap))
            result *= field.divide(pi, field.apply("sin", z * pi))
        else:
            result *= field.apply("gamma", z)
    return result


def _derivative(field: Field, near: Value, order: int) -> Scalar:
    return scalar(coefficient(field, near, order)) * factorial(order)


def dirichlet_constant(field: Field, p: Scalar, j: int, alternating: bool) -> Scalar:
    """The constant of the sum of k^p·log(k)^j from 1, by analytic continuation in p."""
    step = field.basis.x.power(-1)
    s = -step - p
    value = field.apply("zeta", s)
    if alternating:
        return _derivative(field, value * (field.power(2, 1 - s) - 1), j)
    if field.sign(p) > 0 and field.is_zero(field.apply("sin", p * field.constants.pi)):
        # At a whole p, one correction of Euler and Maclaurin holds a constant too.
        if (n := whole(p)) is None:
            raise UnsupportedError(f"a sum needs the integer {field.describe(p)} written out")
        value += field.apply("binomial", step + n, n) * (fmpq.bernoulli(n + 1) / (n + 1))
    return _derivative(field, value, j)


def geometric_base(field: Field, scale: Monomial) -> Scalar | None:
    """z, if the monomial is z^x."""
    rate = field.log(term(field, scale)) * field.basis.x.power(-1)
    return None if isinstance(rate, Germ) else field.constants.exp(rate)


def exponential_series(field: Field, turn: Scalar, f: Value) -> Scalar | None:
    """The sum of turn^k·f(k) from 1, if f is a polynomial times z^k/(d·k + c)!."""
    x = field.basis.x
    for d, c in _FACTORIALS:
        top = f * field.apply("factorial", field.x * d + c)
        first = field.leading(top)
        scale = first[1].without(x) if first else field.one
        z = geometric_base(field, scale)
        split = None if z is None else poles_of(field, top * term(field, scale**-1))
        if z is not None and split and not split[1] and (own := polynomial_of(field, split[0])):
            circular = d == 2 and turn == -1
            root = field.exp(
                (field.constants.log(z if circular else z * turn) + x.power(-1)) * fmpq(1, d)
            )
            name = "exp" if d == 1 else ("cos", "sin")[c] + "h" * (not circular)
            entire = field.apply(name, root)
            early = [field.power(root, m) * fmpq(1, factorial(m)) for m in range(c % d, c + 1, d)]
            near = field.divide(entire - total(field, early), field.power(root, c))
            return scalar(sum([_derivative(field, near, j) * a for j, a in enumerate(own[0]) if a]))
    return None


def logarithmic_series(field: Field, base: Scalar, angle: Scalar, poles: Poles) -> Scalar | None:
    """The sum from 1 of a turning power times partial fractions that are simple, at 0, -1, ..."""
    ring, z = field.constants, base * turned(field, angle, 1)
    size = scalar(field.absolute(angle))
    if base == 1 and size < ring.pi * 2:
        turn = ring.i * (size - ring.pi) * HALF * field.sign(angle)
        log = field.log(field.apply("sin", size * HALF) * 2) + turn
    else:
        log = ring.log(1 - z)
    result: Value = 0
    for root, m, c in poles:
        shift = whole(-root)
        if m != 1 or shift is None or not 0 <= shift < _HIGHEST_DEGREE:
            return None
        early = total(field, [field.power(z, j) * fmpq(1, j) for j in range(1, shift + 1)])
        result -= (log + early) * field.power(z, -shift) * c
    return scalar(result)


def euler_sum(field: Field, m: int) -> Scalar:
    """The sum of harmonic(k)/k^m from 1, for m ≥ 2."""
    products = [field.apply("zeta", m - j) * field.apply("zeta", j + 1) for j in range(1, m - 1)]
    return scalar((field.apply("zeta", m + 1) * (m + 2) - total(field, products)) * HALF)


def roots_of(field: Field, p: Polynomial) -> Iterator[Scalar]:
    for root, count in constant_roots(field, p):
        yield from [root] * count


def is_complex(*values: Value) -> bool:
    return any(value_flags(value) & COMPLEX for value in values)
