"""Constants as expressions: `sqrt(6)`, `2^pi` and `exp(a + 1)`, not their generators."""

from __future__ import annotations

from flint import fmpq

from hardyfield.base.rationals import HALF, Rational, height, parts, ratio
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr

from . import quotients
from .generators import Exp, HugePower, Log, Radical
from .scalars import Constant, Polynomial, Scalar, Word


def spell(c: Constant) -> Expr:
    if not c.denominator:
        return _sum(c.numerator)
    # Negative powers in the numerator read better as part of the denominator.
    ring = c.ring
    low = quotients.common_word(ring, c.numerator).factors
    lift = ring.words.get({g: -n for g, n in low if n < 0 and not isinstance(g, Exp)})
    scale = ratio(1, quotients.content(c.denominator))
    if next(iter(_ordered(c.denominator)))[1] < 0:
        scale = -scale
    above = {word * lift: q * scale for word, q in c.numerator.items()}
    below = _sum({word: q * scale for word, q in c.denominator.items()})
    return ex.mul(_factored(above), _word(lift**-1), ex.power(below, -1))


def spell_factor(c: Scalar) -> Expr:
    """A constant that will stand in a product, with the common factor of a sum pulled out."""
    if not isinstance(c, Constant):
        return ex.number(c)
    return c.expr if c.denominator else _factored(c.numerator)


def _factored(terms: Polynomial) -> Expr:
    if len(terms) == 1:
        return _sum(terms)
    scale = quotients.content(terms)
    if all(q < 0 for q in terms.values()):
        scale = -scale
    return ex.mul(scale, _sum({word: ratio(q, scale) for word, q in terms.items()}))


def _ordered(terms: Polynomial) -> list[tuple[Word, Rational]]:
    def place(term: tuple[Word, Rational]) -> tuple[object, ...]:
        factors = term[0].factors
        imaginary = any(isinstance(g, Radical) and g.base == -1 for g, _ in factors)
        degree = sum(n for _, n in factors)
        return imaginary, not factors, -degree, [(_label(g.expr), -n) for g, n in factors]

    ordered = sorted(terms.items(), key=place)
    # 1 - a reads better than -a + 1.
    return ordered[::-1] if len(ordered) == 2 and ordered[0][1] < 0 < ordered[1][1] else ordered


def _label(expr: Expr) -> tuple[str, str, Rational]:
    inner = expr.args[0] if expr.args else expr
    return expr.head, inner.name, inner.value


def _sum(terms: Polynomial) -> Expr:
    ordered = _ordered(terms) if len(terms) > 1 else terms.items()
    return ex.add(*[ex.mul(q, _word(word)) for word, q in ordered])


def _word(word: Word) -> Expr:
    roots: dict[tuple[int, int], int] = {}
    exponents: dict[Expr, Scalar] = {}
    others: list[Expr] = []
    unit: list[Expr] = []
    for generator, n in word.factors:
        if isinstance(generator, Radical) and generator.base == -1:
            unit.append(ex.I if n == HALF else ex.call("exp", ex.mul(n, ex.I, ex.PI)))
        elif isinstance(generator, Radical | HugePower) and isinstance(generator.base, int):
            roots[parts(n)] = roots.get(parts(n), 1) * generator.base
        elif isinstance(generator, Exp):
            base, exponent = as_power(generator.argument * n)
            exponents[base] = exponents.get(base, 0) + exponent
        else:
            others.append(ex.power(generator.expr, n))
    factors = [ex.power(base, ratio(*n)) for n, base in roots.items()]
    for base, c in exponents.items():
        factors.append(exponential(base, c.expr if isinstance(c, Constant) else ex.number(c)))
    return ex.mul(*factors, *unit, *sorted(others, key=_label))


def exponential(base: Expr, exponent: Expr) -> Expr:
    if base != ex.E or exponent in (ex.ZERO, ex.ONE):
        return ex.power(base, exponent)
    return ex.call("exp", exponent)


def as_power(c: Scalar) -> tuple[Expr, Scalar]:
    """A base and an exponent with base^exponent = exp(c): log(3) - log(5) gives (3/5)^1."""
    if not isinstance(c, Constant) or c.denominator:
        return ex.E, c
    ring = c.ring
    logs = [[g for g, n in word.factors if isinstance(g, Log) and n == 1] for word in c.numerator]
    if (rational := _rational_base(c)) is not None:
        return rational
    if len(logs) > 1 or not logs[0]:
        return ex.E, c
    ((word, q),) = c.numerator.items()
    return ring.expr(logs[0][0].argument), ring.word_value(word.without(logs[0][0])) * q


def _rational_base(c: Constant) -> tuple[Expr, Scalar] | None:
    scale = ratio(1, parts(quotients.content(c.numerator))[1])
    base = fmpq(1)
    for word, q in c.numerator.items():
        n = int(ratio(q, scale))
        match word.factors:
            case ((Log(argument=int(prime)), 1),) if abs(n) * height(prime) <= 64:
                base *= fmpq(prime) ** n
            case _:
                return None
    return (ex.number(1 / base), -scale) if base.p == 1 else (ex.number(base), scale)
