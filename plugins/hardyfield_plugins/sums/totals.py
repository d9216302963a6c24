"""The constants of series that have closed forms although their partial sums have none.

    hypergeometric terms                       hyper, inside its disc of convergence
    products of harmonic numbers over k^m      multiple zeta values
    a power of k under a wave                  Bernoulli's polynomials, and Clausen's series
    multiples of zeta(d·k + c)                 a classical sum, when the two sums are exchanged
    atan of 1 over a quadratic                 a few arctangents, if it telescopes

Each gives the sum of exp(i·angle·k)·f(k) from an index where f has become analytic. If that
diverges, it is the constant term of the partial sums.
"""

from __future__ import annotations

from collections import Counter
from contextlib import suppress
from math import factorial

from flint import fmpq, fmpq_poly

from hardyfield.base.rationals import HALF
from hardyfield.errors import UndecidedError, UndefinedError, UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr
from hardyfield_germs.constants.scalars import PARAMETRIC, Constant, Scalar
from hardyfield_germs.germs.germ import Value, atoms_of, total, value_flags
from hardyfield_germs.polynomials import univariate

from . import classical
from .constants import series
from .domain import is_nested, operations, past_roots, rational_polynomial
from .multizeta import HIGHEST_WEIGHT, Word, merged, multiple_zeta
from .summand import MOST_WRITTEN, Summand, factors, replaced, scalar, whole
from .telescopes import term_ratio
from .waves import turned, wave


def closed_total(f: Summand, angle: Scalar, first: int) -> Value | None:
    if is_nested(f) or first > MOST_WRITTEN:
        return None
    for method in (_euler, _fourier, _of_zeta, _of_atan, _hypergeometric):
        with suppress(UndecidedError, UndefinedError, UnsupportedError):
            if (value := method(f, angle, first)) is not None:
                return value
    return None


def _waved(f: Summand, angle: Scalar) -> Summand:
    return f.like(f.expr * wave(f.field, angle, f.index))


def _hypergeometric(f: Summand, angle: Scalar, first: int) -> Value | None:
    field, turn = f.field, turned(f.field, angle, 1)
    if not field.functions.get("hyper") or isinstance(turn, Constant):
        return None
    if (ratio := term_ratio(f, f.at(field.x))) is None:
        return None
    top, bottom = ratio
    z = top.leading_coefficient() / bottom.leading_coefficient() * turn
    roots = [[root for root, count in p.roots() for _ in range(count)] for p in ratio]
    if [len(own) for own in roots] != [p.degree() for p in ratio]:
        return None
    if top.degree() > bottom.degree() or (top.degree() == bottom.degree() and abs(z) >= 1):
        return None
    # The earlier it starts, the simpler its parameters.
    start = past_roots(field, [*(top * bottom).coeffs()], 0)
    if start > MOST_WRITTEN:
        return None
    upper, lower = ([ex.number(start - root) for root in own] for own in roots)
    call = ex.call("hyper", ex.call("Tuple", *upper, 1), ex.call("Tuple", *lower), ex.number(z))
    tail, waved = f.at(0, call), _waved(f, angle)
    for k in range(start, first):
        tail = (tail - 1) * (bottom(k) / top(k) * turn)
    return waved.added(first, start - 1) + waved.at(max(start, first)) * tail


def _euler(f: Summand, angle: Scalar, first: int) -> Value | None:
    if angle or not ex.holds(f.expr, "harmonic"):
        return None
    found = []
    for term in f.terms(f.expr):
        free, own = f.like(term).apart()
        if (value := _euler_term(f.like(own), first)) is None:
            return None
        found.append(value * f.at(0, free))
    return total(f.field, found)


def _euler_term(f: Summand, first: int) -> Value | None:
    """For j = k + c: harmonic numbers of j or j - 1, over a power of j."""
    own = list(factors(f.expr))
    below = [(f.linear(base), -n) for base, n in own if base.head != "harmonic"]
    lines = {line for line, _ in below}
    line, m = lines.pop() if len(lines) == 1 else None, sum([n for _, n in below])
    c = whole(line[0]) if line and line[1] == 1 else None
    if c is None or m < 1 or not 0 < first + c < MOST_WRITTEN:
        return None
    # Each word comes after the letter of j, and each harmonic number of j may add to that letter.
    words: Counter[Word] = Counter([(m,)])
    for base, n in own:
        if base.head != "harmonic":
            continue
        line = f.linear(base.args[0])
        order = whole(base.args[1].value) if len(base.args) > 1 else 1
        if line not in ((c, 1), (c - 1, 1)) or order is None or order < 1 or n < 1:
            return None
        if sum(next(iter(words))) + n * order > HIGHEST_WEIGHT:
            return None
        for _ in range(n):
            words = _times_harmonic(words, order, line == (c, 1))
    value = f.at(0, ex.add(*[multiple_zeta(word) * n for word, n in words.items()]))
    return value - f.added(1 - c, first - 1)


def _times_harmonic(words: Counter[Word], order: int, inclusive: bool) -> Counter[Word]:
    found: Counter[Word] = Counter()
    for (letter, *rest), n in words.items():
        found.update({(letter, *w): n * own for w, own in merged(tuple(rest), (order,)).items()})
        if inclusive:
            found[(letter + order, *rest)] += n
    return found


def _fourier(f: Summand, angle: Scalar, first: int) -> Value | None:
    """Of the sums of cos(θk)/k^m and sin(θk)/k^m, one is a polynomial in θ between 0 and 2π."""
    field, ring, k = f.field, f.field.constants, f.index
    powers = classical.polynomial_of(field, f.at(field.x)) if angle else None
    if powers is None or any(powers[0][powers[1] - 1 :]) or powers[1] < 2:
        return None
    theta, sign = scalar(field.absolute(angle)), field.sign(angle)
    if not theta < ring.pi * 2:
        return None
    found = []
    for j, a in enumerate(powers[0]):
        if a:
            m, turns = powers[1] - j, field.divide(theta, ring.pi * 2)
            polynomial = univariate.value_at(fmpq_poly.bernoulli_poly(m).coeffs(), turns)
            closed = (
                polynomial
                * field.power(ring.pi * 2, m)
                * fmpq((-1) ** (m // 2 + 1), 2 * factorial(m))
            )
            other = ex.call("cos" if m % 2 else "sin", field.expr(theta) * k) / k**m
            clausen = series(f.like(other), 1, ex.INFINITY, value_flags(theta) & PARAMETRIC)
            cos, sin = (clausen, closed) if m % 2 else (closed, clausen)
            found.append((cos + sin * ring.i * sign) * a)
    return total(field, found) - _waved(f.of_germ(f.at(field.x)), angle).added(1, first - 1)


def _of_zeta(f: Summand, angle: Scalar, first: int) -> Value | None:
    """zeta(s) is 1 plus the sum of j^-s from 2. Absolute convergence lets k be summed first."""
    field, k = f.field, f.index
    zetas = {node for node in operations(f, f.expr) if node.head == "zeta"}
    if len(zetas) != 1 or len((zeta := zetas.pop()).args) != 1 or not f.linear(zeta.args[0]):
        return None
    j = ex.fresh_symbol("j", f.expr.symbols())
    marked = replaced(f.expr, zeta, j + 1)
    # As a polynomial in j, with the index for x.
    line = Summand(field, marked, j, {k: field.x}).linear(marked)
    if line is None or field.sign(f.at(first, zeta.args[0]) - 1) <= 0:
        return None
    rest, weight = (f.of_germ(own).expr for own in line)
    c, scale = field.limit(line[1] * f.at(field.x, k**2 * ex.power(2, -zeta.args[0])))
    if scale.factors or not field.is_zero(c):
        return None

    def tail(body: Expr) -> Expr:
        return ex.call("Sum", body * wave(field, angle, k), k, first, ex.INFINITY)

    inner = Summand(field, tail(weight * j ** -zeta.args[0]), j)
    germ = inner.at(field.x)
    if any(atom.is_remainder and not atom.closed for atom in atoms_of(germ)):
        return None
    outer = ex.call("Sum", inner.of_germ(germ).expr, j, 2, ex.INFINITY)
    return f.at(0, outer + tail(rest))


def _of_atan(f: Summand, angle: Scalar, first: int) -> Value | None:
    """atan(P/Q) adds the arguments of the two factors of Q + i·P, which may cancel when shifted."""
    field = f.field
    free, own = f.apart()
    fraction = f.fraction(own.args[0]) if own.head == "atan" and not angle else None
    top, bottom = map(rational_polynomial, fraction) if fraction else (None, None)
    if top is None or bottom is None or (top.degree(), bottom.degree()) != (0, 2):
        return None
    ring = field.constants
    # The roots are centre ± sqrt(square - i·p).
    centre, p = -bottom[1] / bottom[2] / 2, top[0] / bottom[2]
    square = centre**2 - bottom[0] / bottom[2]
    size = ring.power(square**2 + p**2, HALF)
    real, imaginary = (ring.power((size + square * sign) * HALF, HALF) for sign in (1, -1))
    if (count := whole(real * 2)) is None or count > MOST_WRITTEN:
        return None
    slopes = [field.divide(first - centre - real + j, imaginary) for j in range(count)]
    angles = [ring.pi * HALF - field.apply("atan", slope) for slope in slopes]
    return total(field, angles) * field.sign(p) * f.at(0, free)
