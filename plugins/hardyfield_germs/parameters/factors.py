"""Questions about a parametric constant, reduced to questions about simple factors."""

from __future__ import annotations

from math import lcm, prod
from typing import TYPE_CHECKING

from hardyfield.base.rationals import HALF, Rational, parts
from hardyfield.errors import UndecidedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr

from ..constants import quotients
from ..constants.generators import Applied, Exp, Generator, Log, Parameter, Radical
from ..constants.scalars import COMPLEX, PARAMETRIC, Constant, Scalar, Word, flags_of, reciprocal
from .real_parts import real_parts

if TYPE_CHECKING:
    from ..constants.ring import Constants

Factors = list[tuple[Constant, int]]


def simple_factors(c: Scalar, ring: Constants) -> tuple[int, Factors]:
    """A sign and monic parametric factors with exponents, whose product has the sign of c.

    c is real, and so is each factor: an even power of it is never negative.
    """
    if not isinstance(c, Constant) or not c.flags & PARAMETRIC:
        return ring.field.sign(c), []
    if c.flags & COMPLEX:
        return _disguised_factors(c)
    sign = 1
    found: Factors = []
    for terms, direction in ((c.numerator, 1), (c.denominator or ring.unity, -1)):
        scale, word, sums = quotients.factor(ring, terms)
        pieces = [(g.power(1), int(n)) for g, n in word.factors if not g.positive]
        for piece, n in [(scale, 1), *pieces, *[(ring.evaluate(p), n) for p, n in sums]]:
            own, factors = _simplified(piece, ring)
            sign *= own if n % 2 else abs(own)
            found += [(factor, k * n * direction) for factor, k in factors]
    return sign, found


def _disguised_factors(c: Constant) -> tuple[int, Factors]:
    """For a real constant written in complex numbers. Often they lie in factors of known sign."""
    ring = c.ring
    above = _leading_coefficient(ring.collected(c.numerator, PARAMETRIC), ring)
    below = _leading_coefficient(ring.collected(c.denominator or ring.unity, PARAMETRIC), ring)
    if not above:
        return 0, []
    scale = above * reciprocal(below)
    plain = c * reciprocal(scale) * reciprocal(_modulus(c))
    if flags_of(plain) & COMPLEX:
        real, _ = real_parts(c)
        if flags_of(real) & COMPLEX:
            raise UndecidedError(f"cannot decide the sign of {ring.field.describe(c)}")
        return simple_factors(real, ring)
    if not ring.field.is_real(scale):
        # Only its multiple by zero is real.
        return 0, []
    sign, factors = simple_factors(plain, ring)
    return sign * ring.field.sign(scale), factors


def _modulus(c: Constant) -> Scalar:
    """|w|, for the complex roots and exponentials of parameters w that divide every term of c."""
    ring, both = c.ring, COMPLEX | PARAMETRIC
    shared = quotients.common_word(ring, c.numerator).factors
    root = ring.word_value(
        ring.words.get({g: n * HALF for g, n in shared if g.divisible and g.flags == both})
    )
    return root * ring.conjugate(root)


def _leading_coefficient(groups: dict[Word, Scalar], ring: Constants) -> Scalar:
    return next((c for c in groups.values() if not ring.field.is_zero(c)), 0)


def _simplified(p: Scalar, ring: Constants) -> tuple[int, Factors]:
    if not isinstance(p, Constant) or not p.flags & PARAMETRIC:
        return ring.field.sign(p), []
    if p.flags & COMPLEX:
        return _disguised_factors(p)
    if sign := p.sign_by_form():
        return sign, []
    groups = _by_parametric_word(p)
    if p.denominator and any(word.flags & PARAMETRIC for word in p.denominator):
        return simple_factors(p, ring)
    live = {word: c for word, c in groups.items() if not ring.field.is_zero(c)}
    if len(live) < len(groups):
        return simple_factors(sum([ring.word_value(w) * c for w, c in live.items()]), ring)
    easier = _monotone_image(groups, ring)
    if easier is not None and not flags_of(easier) & COMPLEX:
        return simple_factors(easier, ring)
    sign, monic = _monic(p)
    return sign, [(monic, 1)]


def _by_parametric_word(p: Constant) -> dict[Word, Scalar]:
    ring = p.ring
    scale = reciprocal(ring.polynomial(p.denominator)) if p.denominator else 1
    return {word: c * scale for word, c in ring.collected(p.numerator, PARAMETRIC).items()}


def monic_product(factors: list[Constant]) -> tuple[int, Constant] | None:
    """A sign and one monic constant that stand for the product of monic factors.

    None if a relation spoils it, as it does (a - sqrt(a² - 1))·(a + sqrt(a² - 1)), which is 1.
    """
    if len(factors) == 1:
        return 1, factors[0]
    product: Scalar = prod(factors)
    if not isinstance(product, Constant) or product.flags != PARAMETRIC or product.denominator:
        return None
    if any(map(product.ring.field.is_zero, _by_parametric_word(product).values())):
        return None
    return _monic(product)


def _monic(p: Constant) -> tuple[int, Constant]:
    """A sign, and the one multiple of p that stands for all its multiples by constants.

    No coefficient of p is a hidden zero.
    """
    groups = _by_parametric_word(p)

    def precedence(word: Word) -> tuple[Rational, list[tuple[str, Rational]]]:
        return -sum(n for _, n in word.factors), sorted((repr(g.expr), -n) for g, n in word.factors)

    lead = groups[min((word for word in groups if word.factors), key=precedence)]
    monic = p * reciprocal(lead)
    assert isinstance(monic, Constant)
    sign = p.ring.field.sign(lead)
    if monic.flags & COMPLEX:
        # The square of a real root may be written in complex numbers, and a condition may not.
        monic = p if sign > 0 else -p
    if monic.denominator:
        sign *= p.ring.field.sign(p.ring.polynomial(monic.denominator))
        monic = Constant(p.ring, monic.numerator)
    if sum(bool(word.factors) for word in groups) > 1:
        monic = monic * reciprocal(quotients.content(monic.numerator))
        assert isinstance(monic, Constant)
    return sign, monic


def _monotone_image(groups: dict[Word, Scalar], ring: Constants) -> Scalar | None:
    """Something simpler with the same sign, such as a - log(2) for exp(a) - 2."""
    moving = [word for word in groups if word.factors]
    lead = groups[moving[0]]
    sign = ring.field.sign(lead)
    scaled = {word: c * reciprocal(lead) for word, c in groups.items()}
    generators = [g for word in moving for g, _ in word.factors]
    logs = all(len(w.factors) == 1 and w.factors[0][1] == 1 for w in moving)
    if logs and all(isinstance(g, Log) for g in generators):
        ratios = [scaled[word] for word in moving]
        if any(isinstance(q, Constant) or max(map(abs, parts(q))) > 6 for q in ratios):
            return None
        whole = lcm(*[parts(q)[1] for q in ratios if not isinstance(q, Constant)])
        product = ring.exp(sum([ring.word_value(w) * c for w, c in scaled.items()]) * whole)
        return (product - 1) * sign
    if len(groups) != 2 or not all(g.positive for g in generators):
        return None
    first, second = moving[0], next(word for word in groups if word is not moving[0])
    if ring.field.sign(scaled[second]) > 0:
        return sign
    left, right = ring.word_value(first), ring.word_value(second) * -scaled[second]
    if all(isinstance(g, Exp) for g in generators):
        return (ring.log(left) - ring.log(right)) * sign
    whole = lcm(*[parts(n)[1] for word in moving for _, n in word.factors])
    if whole <= 12 and all(isinstance(g, Radical) for g in generators):
        return (ring.expanded_power(left, whole) - ring.expanded_power(right, whole)) * sign
    return None


def isolations(p: Constant) -> list[tuple[Parameter, int, Scalar, Scalar]]:
    """The ways to write p as lead·aⁿ + rest, with `rest` of lower degree in a: (a, n, lead, rest).

    The simplest come first.
    """
    ring = p.ring
    buried = {inner for g in p.generators() for inner in _inner_generators(g)}
    found = []
    divisors = {g for word in p.numerator for g, n in word.factors if n < 0}
    for a in p.generators():
        if isinstance(a, Parameter) and a not in buried | divisors:
            n = int(max(word.degree(a) for word in p.numerator))
            top = {word.without(a): q for word, q in p.numerator.items() if word.degree(a) == n}
            rest = {word: q for word, q in p.numerator.items() if word.degree(a) < n}
            found.append((a, n, ring.evaluate(top), ring.evaluate(rest)))
    found.sort(key=lambda way: way[0].name, reverse=True)
    return sorted(found, key=lambda way: (way[1], isinstance(way[2], Constant) and way[2].flags))


def stated(p: Constant) -> Expr:
    """A real constant as a condition has it.

    Solvers take every part of a condition for real unless it shows otherwise, as W(-2) does not.
    """
    return ex.call("re", p.expr) if any(map(_hides_complex, p.generators())) else p.expr


def _hides_complex(generator: Generator) -> bool:
    if isinstance(generator, Applied) and generator.name in ("re", "im"):
        return False
    if isinstance(generator, Applied) and generator.flags & COMPLEX:
        return ex.I not in generator.expr.nodes()
    inner = [g for c in generator.arguments if isinstance(c, Constant) for g in c.generators()]
    return any(map(_hides_complex, inner))


def _inner_generators(generator: Generator) -> set[Generator]:
    direct = {g for c in generator.arguments if isinstance(c, Constant) for g in c.generators()}
    return direct.union(*map(_inner_generators, direct))
