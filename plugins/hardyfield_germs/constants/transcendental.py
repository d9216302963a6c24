"""exp, log and powers of constants, on principal branches, with the plain identities applied."""

from __future__ import annotations

from math import comb
from typing import TYPE_CHECKING

from flint import fmpq

from hardyfield.base.rationals import (
    HALF,
    Rational,
    floor,
    height,
    magnitude,
    narrow,
    only_integer,
    parts,
)
from hardyfield.errors import UndefinedError

from . import quotients
from .generators import Exp, Generator, HugePower, Log, Radical
from .integers import prime_powers
from .scalars import COMPLEX, PARAMETRIC, Constant, Polynomial, Scalar, flags_of, reciprocal

if TYPE_CHECKING:
    from .ring import Constants

# A power of a sum with more terms than this is kept as exp(n·log(sum)).
_MOST_TERMS = 3_000


def exp(ring: Constants, c: Scalar) -> Scalar:
    result: Scalar = 1
    if not c:
        return result
    denominator = c.denominator if isinstance(c, Constant) else None
    for word, q in ring.numerator(c).items():
        argument = Constant(ring, {word: 1}, denominator) if denominator else ring.word_value(word)
        lone = _lone_generator(argument)
        if lone is not None and (base := lone.exponential()) is not None:
            result *= power(ring, base, q)
        elif word.flags == COMPLEX and argument == ring.i * ring.pi:
            result *= _exp_pi_i(ring, q)
        else:
            result *= ring.interned(Exp, argument).power(q)
    return result


def _lone_generator(c: Scalar) -> Generator | None:
    if isinstance(c, Constant) and not c.denominator and len(c.numerator) == 1:
        ((word, q),) = c.numerator.items()
        if q == 1 and len(word.factors) == 1 and word.factors[0][1] == 1:
            return word.factors[0][0]
    return None


def _exp_pi_i(ring: Constants, q: Rational) -> Scalar:
    """exp(iπq), in square roots when q is a multiple of 1/12."""
    p, d = parts(q * 12)
    if d != 1 or p % 6 == 0:
        return ring.interned(Radical, -1, False).power(q - 2 * floor(q * HALF))
    eighth = (1 + ring.i) * power(ring, 2, -HALF)
    sixth = (1 + ring.i * power(ring, 3, HALF)) * HALF
    # 1/12 = 1/3 - 1/4
    return ring.expanded_power(sixth, p % 6) * ring.expanded_power(eighth, -p % 8)


def log(ring: Constants, c: Scalar) -> Scalar:
    """The principal logarithm."""
    field = ring.field
    if c == 1:
        return 0
    if not field.is_real(c):
        angle = _plain_angle(ring, c)
        if angle is None:
            return ring.generator(Log, c, False)
        return log(ring, c * conjugate(ring, c)) * HALF + ring.i * ring.pi * angle
    sign = field.sign(c)
    if not sign:
        raise UndefinedError("logarithm of zero")
    if sign < 0:
        return log(ring, -c) + ring.i * ring.pi
    total: Scalar = 0
    for base, n in _positive_factors(ring, c):
        total += (
            base.logarithm() if isinstance(base, Generator) else ring.generator(Log, base)
        ) * n
    return total


def _plain_angle(ring: Constants, c: Scalar) -> Rational | None:
    """arg(c)/π, if the form of c shows that it is a multiple of 1/12."""
    if not isinstance(c, Constant):
        return None
    if c.flags == COMPLEX:
        guess = only_integer(c.ball.arg() * 12 / ring.field.ball(ring.expr(ring.pi), 64).real)
        candidates = [] if guess is None else [int(guess)]
    else:
        candidates = [6, -6]
    for k in candidates:
        turned = c * _exp_pi_i(ring, fmpq(-k, 12))
        if not flags_of(turned) & COMPLEX and ring.field.sign(turned) > 0:
            return fmpq(k, 12)
    return None


def _positive_factors(ring: Constants, c: Scalar) -> list[tuple[Scalar | Generator, Rational]]:
    """A positive constant as powers of primes, of divisible generators and of what is left."""
    if not isinstance(c, Constant):
        return list(prime_powers(c))
    if c.denominator:
        below = ring.polynomial(c.denominator)
        sign = ring.field.known_sign(below)
        if not sign:
            return [(c, 1)]
        under = _positive_factors(ring, below * sign)
        above = _positive_factors(ring, ring.polynomial(c.numerator) * sign)
        return above + [(base, -n) for base, n in under]
    scale, word, sums = quotients.factor(ring, c.numerator)
    factors: list[tuple[Scalar | Generator, Rational]] = [(magnitude(scale), 1)]
    rest: Scalar = 1 if scale > 0 else -1
    unsigned = [(ring.evaluate(p), n) for p, n in sums]
    for generator, exponent in word.factors:
        if generator.positive and generator.divisible:
            factors.append((generator, exponent))
        elif generator.divisible:
            rest *= generator.power(exponent)
        else:
            unsigned.append((generator.power(1), int(exponent)))
    for base, n in unsigned:
        if sign := ring.field.known_sign(base):
            factors.append((base * sign, n))
            rest *= sign ** (n % 2)
        elif abs(n) > 1 and flags_of(base) == PARAMETRIC:
            # The square is positive, as c is not zero.
            pairs = n // 2 if n > 0 else -(-n // 2)
            factors.append((base * base, pairs))
            rest *= integer_power(ring, base, n - 2 * pairs)
        else:
            rest *= integer_power(ring, base, n)
    # A relation such as sin² + cos² = 1 can leave a rational where a sum was.
    return [piece for base, n in [*factors, (rest, 1)] for piece in _in_primes(base, n)]


def _in_primes(base: Scalar | Generator, n: Rational) -> list[tuple[Scalar | Generator, Rational]]:
    if isinstance(base, Constant | Generator):
        return [(base, n)]
    return [(prime, k * n) for prime, k in prime_powers(base)]


def power(ring: Constants, c: Scalar, exponent: Scalar) -> Scalar:
    """The principal power. Under a negative whole exponent, c must be known not to be zero."""
    if c == 1:
        return 1
    if isinstance(exponent, Constant):
        return exp(ring, log(ring, c) * exponent)
    exponent = narrow(exponent)
    if isinstance(exponent, int):
        return integer_power(ring, c, exponent)
    if not ring.field.is_real(c):
        angle = _plain_angle(ring, c)
        if angle is None:
            return ring.interned(Radical, c, False).power(exponent)
        modulus = power(ring, c * conjugate(ring, c), exponent * HALF)
        return modulus * _exp_pi_i(ring, angle * exponent)
    sign = ring.field.sign(c)
    if not sign:
        if exponent < 0:
            raise UndefinedError("division by zero")
        return 0
    if sign < 0:
        return power(ring, -c, exponent) * _exp_pi_i(ring, exponent)
    result: Scalar = 1
    for base, n in _positive_factors(ring, c):
        root = base if isinstance(base, Generator) else ring.interned(Radical, base, True)
        result *= root.power(n * exponent)
    return result


def integer_power(ring: Constants, c: Scalar, n: int) -> Scalar:
    if n < 0:
        c, n = reciprocal(c), -n
    if n < 2 or not c:
        return c if n else 1
    most_bits = ring.written_bits
    if not isinstance(c, Constant):
        result: Scalar = -1 if c < 0 and n % 2 else 1
        if c in (1, -1):
            return result
        if height(c) * n <= most_bits:
            return ring.expanded_power(c, n)
        for base, k in prime_powers(magnitude(c)):
            if height(base) * (abs(k) * n + 1) <= most_bits:
                result *= integer_power(ring, base, k * n)
            else:
                result *= ring.interned(HugePower, base).power(k * n)
        return result
    if len(c.numerator) == 1 and not c.denominator:
        ((word, q),) = c.numerator.items()
        return integer_power(ring, q, n) * ring.word_value(word**n)
    if _expands(c.numerator, n, most_bits) and _expands(c.denominator or ring.unity, n, most_bits):
        result = ring.expanded_power(c, n)
        generators = c.generators()
        hidden = not all(g.free for g in generators) and not all(g.algebraic for g in generators)
        if hidden and not c.denominator and isinstance(result, Constant) and result.size() > 1:
            ring.bases.setdefault(result, (c, n))
        return result
    if ring.field.is_zero(c):
        return 0
    sign = ring.field.sign(c) if ring.field.is_real(c) else 1
    logarithm = ring.generator(Log, c * sign, ring.field.is_real(c))
    return (sign if n % 2 else 1) * ring.interned(Exp, logarithm).power(n)


def _expands(p: Polynomial, n: int, most_bits: int) -> bool:
    if n * (max(map(height, p.values())) + len(p)) > 2 * most_bits:
        return False
    algebraic = all(g.algebraic for word in p for g, _ in word.factors)
    return (algebraic and len(p) < 8) or comb(n + len(p) - 1, len(p) - 1) <= _MOST_TERMS


def conjugate(ring: Constants, c: Scalar) -> Scalar:
    if not isinstance(c, Constant) or not c.flags & COMPLEX:
        return c
    above = _conjugate_terms(ring, c.numerator)
    return above * reciprocal(_conjugate_terms(ring, c.denominator)) if c.denominator else above


def _conjugate_terms(ring: Constants, terms: Polynomial) -> Scalar:
    total: Scalar = 0
    for word, q in terms.items():
        term: Scalar = q
        for generator, n in word.factors:
            term *= generator.conjugate(n) if generator.flags & COMPLEX else generator.power(n)
        total += term
    return total
