"""The constants of series that have closed forms although their partial sums have none.

    hypergeometric terms                       hyper, inside its disc of convergence
    products of harmonic numbers over k^m      multiple zeta values
    k^p·z^k                                    polylog, and Bernoulli's polynomials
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
from hardyfield_germs.constants.scalars import Constant, Scalar
from hardyfield_germs.germs.evaluator import reading_back
from hardyfield_germs.germs.field import Field
from hardyfield_germs.germs.germ import Value, atoms_of, terms_of, total
from hardyfield_germs.polynomials import univariate

from . import classical
from .differences import by_growth
from .domain import is_nested, operations, past_roots, rational_polynomial
from .multizeta import HIGHEST_WEIGHT, Word, merged, multiple_zeta
from .summand import MOST_WRITTEN, Summand, factors, replaced, scalar, whole
from .telescopes import term_ratio
from .waves import turned, wave


def closed_total(f: Summand, angle: Scalar, first: int) -> Value | None:
    if is_nested(f) or first > MOST_WRITTEN:
        return None
    for method in (_euler, _polylogarithms, _of_zeta, _of_atan, _hypergeometric):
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


def _polylogarithms(f: Summand, angle: Scalar, first: int) -> Value | None:
    field = f.field
    germ = f.at(field.x)
    (scale, c), *others = by_growth(field, germ)
    base = classical.geometric_base(field, scale)
    if others or base is None or not (angle or scale.factors) or not field.functions.get("polylog"):
        return None
    found = []
    for monomial, a in terms_of(field, c).items():
        p, logs = classical.power_and_log(field, monomial) or (0, 1)
        if logs:
            return None
        m = whole(-p) or 0
        own = _on_circle(field, m, angle) if m > 1 and not scale.factors else None
        found.append(a * (own or _polylog(field, -p, base, angle)))
    return total(field, found) - _waved(f.of_germ(germ), angle).added(1, first - 1)


def _polylog(field: Field, s: Scalar, base: Scalar, angle: Scalar) -> Value:
    call = ex.call("polylog", field.expr(s), field.expr(base) * wave(field, angle, ex.ONE))
    with reading_back(field, call):
        return field.evaluate(call)


def _on_circle(field: Field, m: int, angle: Scalar) -> Value | None:
    """Of the sums of cos(θk)/k^m and sin(θk)/k^m, one is Bernoulli's polynomial in θ/2π."""
    ring, turn = field.constants, field.constants.pi * 2
    theta = scalar(field.absolute(angle))
    if not theta < turn:
        return None
    closed = univariate.value_at(fmpq_poly.bernoulli_poly(m).coeffs(), field.divide(theta, turn))
    closed *= field.power(turn, m) * fmpq((-1) ** (m // 2 + 1), 2 * factorial(m))
    cos, sin = field.real_and_imaginary(_polylog(field, m, 1, theta))
    cos, sin = (cos, closed) if m % 2 else (closed, sin)
    return cos + sin * ring.i * field.sign(angle)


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
