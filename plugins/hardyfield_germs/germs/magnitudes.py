"""Absolute values and square roots of waves that meet zero, and so have no series.

|a + b| is within |b| of |a|. So an absolute value is that of the first term, plus a bounded
multiple of the second term's monomial. That of a coefficient is taken factor by factor.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from flint import arb

from hardyfield.base.rationals import HALF, Rational
from hardyfield.syntax import expr as ex

from ..constants import quotients
from ..constants.generators import Applied, Generator
from ..constants.scalars import COMPLEX, OSCILLATING, Constant, Scalar, Word, flags_of, reciprocal
from .germ import Value, term, terms_of
from .varying import Magnitude, Root, Varying

if TYPE_CHECKING:
    from .field import Field

Interval = tuple[Rational, Rational]


def absolute(field: Field, value: Value) -> Value:
    terms, oscillation = field.terms(value), field.oscillation
    first = next(terms, None)
    if first is None:
        return 0
    main = term(field, first[1], _magnitude(field, first[0]))
    second = next(terms, None)
    if second is None:
        return main
    scale = term(field, second[1])
    bounds = arb(0, oscillation.range(second[0]).abs_upper() + 2.0**-20)
    gap = (ex.call("Abs", field.expr(value)) - field.expr(main)) * field.expr(
        field.divide(1, scale)
    )
    key = "absolute", frozenset([value, -value])
    return main + scale * oscillation.variable(key, gap, bounds, 0).power(1)


def _magnitude(field: Field, c: Scalar) -> Scalar:
    ring = field.constants
    if not isinstance(c, Constant) or c.flags & COMPLEX:
        return _symbolic(field, c)
    result: Scalar = 1
    if c.denominator:
        below = ring.polynomial(c.denominator)
        result = reciprocal(below) * field.sign(below)
    for factor, n in _factors(field, c):
        sign = _weak_sign(field, factor) if flags_of(factor) & OSCILLATING else field.sign(factor)
        result *= ring.integer_power(_symbolic(field, factor) if sign is None else factor * sign, n)
    return result


def _symbolic(field: Field, c: Scalar) -> Scalar:
    ring = field.constants
    return ring.generator(Magnitude, "Abs", (-c if ring.leads_with_minus(c) else c,), True)


def _factors(field: Field, c: Constant) -> list[tuple[Scalar, int]]:
    """The factors of the numerator, with their multiplicities."""
    ring = field.constants
    scale, word, sums = quotients.factor(ring, c.numerator)
    factors: list[tuple[Scalar, int]] = [(scale, 1)]
    for g, n in word.factors:
        factors.append((g.power(n), 1) if g.divisible or n < 0 else (g.power(1), int(n)))
    return factors + [(ring.evaluate(p), n) for p, n in sums]


def half_power(field: Field, value: Value, halves: int) -> Value | None:
    """value^(halves/2) for positive `halves`, if the value is one term that is never negative."""
    ring, terms = field.constants, terms_of(field, value)
    if len(terms) != 1:
        return None
    ((monomial, c),) = terms.items()
    if not (monomial.pure and isinstance(c, Constant) and c.flags == OSCILLATING):
        return None
    if c.denominator or field.known_sign(c) is not None:
        return None
    root: Scalar = 1
    rest: Scalar = 1
    for factor, n in _factors(field, c):
        root *= ring.integer_power(factor, n // 2)
        rest *= factor if n % 2 else 1
    if _weak_sign(field, rest) != 1:
        return None
    root = _magnitude(field, root) if flags_of(root) & OSCILLATING else root * field.sign(root)
    if field.known_sign(rest):
        root *= ring.power(rest, HALF)
    else:
        root *= ring.generator(Root, "sqrt", (rest,), True)
    return term(field, monomial ** (HALF * halves), ring.integer_power(root, halves))


def balance(field: Field, c: Scalar) -> Scalar | None:
    """For c = a - b with magnitudes a, b ≥ 0: a² - b², which vanishes just where c does."""
    ring = field.constants
    if not isinstance(c, Constant) or c.flags != OSCILLATING:
        return None
    groups: dict[Word, Scalar] = {}
    for word, q in c.numerator.items():
        roots = ring.words.get({g: n for g, n in word.factors if isinstance(g, Root)})
        groups[roots] = groups.get(roots, 0) + ring.word_value(word * roots**-1) * q
    if len(groups) != 2 or {_weak_sign(field, own) for own in groups.values()} != {1, -1}:
        return None
    a, b = (ring.word_value(roots) * own for roots, own in groups.items())
    return a * a - b * b


def _weak_sign(field: Field, c: Scalar) -> int | None:
    return 1 if never_negative(field, c) else -1 if never_negative(field, -c) else None


def never_negative(field: Field, c: Scalar) -> bool:
    """Whether c ≥ 0 is shown. Balls cannot show it where c meets 0, but exact intervals may."""
    if not isinstance(c, Constant):
        return c >= 0
    if not c.denominator:
        least: Rational = 0
        for word, q in c.numerator.items():
            ends: list[Rational] = [q]
            for generator, n in word.factors:
                ends = [end * own for end in ends for own in _interval(generator, n) or ()]
                ends = [min(ends), max(ends)] if ends else []
            if not ends:
                break
            least += min(ends)
        else:
            if least >= 0:
                return True
    return field.known_sign(c) == 1


def _interval(generator: Generator, n: Rational) -> Interval | None:
    """Exact bounds for a power of a sine, a cosine, a fractional part or a residue."""
    if not isinstance(n, int) or n < 0 or generator.flags != OSCILLATING:
        return None
    if isinstance(generator, Applied) and generator.name in ("sin", "cos"):
        return (-1 if n % 2 else 0), 1
    if isinstance(generator, Varying) and generator.phase and generator.bounds is not None:
        return 0, (generator.modulus - 1 if generator.modulus else 1) ** n
    return None
