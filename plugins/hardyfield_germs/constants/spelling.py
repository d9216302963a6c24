"""Constants as expressions: `sqrt(6)`, `2^pi` and `exp(a + 1)`, not their generators."""

from __future__ import annotations

from flint import fmpq

from hardyfield.base.rationals import HALF, Rational, height, parts, ratio
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr

from . import quotients
from .generators import Exp, Generator, HugePower, Log, Radical
from .scalars import Constant, Polynomial, Scalar, Word, reciprocal

Power = tuple[Generator, Rational, Expr]
"""A generator, its exponent, and how that is written."""


class Spelling:
    """Follows the normal form, term by term."""

    def __init__(self) -> None:
        self._powers: dict[tuple[Generator, Rational], Expr] = {}

    def write(self, c: Scalar) -> Expr:
        if not isinstance(c, Constant):
            return ex.number(c)
        if not c.denominator:
            return self.sum(c.numerator)
        # Negative powers in the numerator read better as part of the denominator.
        ring = c.ring
        low = quotients.common_word(ring, c.numerator).factors
        lift = ring.words.get({g: -n for g, n in low if n < 0 and not isinstance(g, Exp)})
        scale = ratio(1, quotients.content(c.denominator))
        if _readable(c.denominator)[0][1] < 0:
            scale = -scale
        above = {word * lift: q * scale for word, q in c.numerator.items()}
        below = self.sum({word: q * scale for word, q in c.denominator.items()})
        return ex.mul(self._primitive(above), self.word(lift**-1), ex.power(below, -1))

    def factor(self, c: Scalar) -> Expr:
        """A constant that will stand in a product, with the common factor of a sum pulled out."""
        if isinstance(c, Constant) and not c.denominator:
            return self._primitive(c.numerator)
        return Spelling.write(self, c)

    def _primitive(self, terms: Polynomial) -> Expr:
        if len(terms) == 1:
            return self.sum(terms)
        scale = quotients.content(terms)
        if all(q < 0 for q in terms.values()):
            scale = -scale
        return ex.mul(scale, self.sum({word: ratio(q, scale) for word, q in terms.items()}))

    def sum(self, terms: Polynomial) -> Expr:
        listed = _readable(terms) if len(terms) > 1 else terms.items()
        return ex.add(*[self.term(q, word) for word, q in listed])

    def term(self, q: Rational, word: Word) -> Expr:
        return ex.mul(q, self.word(word))

    def power(self, generator: Generator, n: Rational) -> Expr:
        return ex.power(generator.expr, n)

    def word(self, word: Word) -> Expr:
        roots: dict[tuple[int, int], int] = {}
        exponents: dict[Expr, Scalar] = {}
        others: list[Power] = []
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
                if (generator, n) not in self._powers:
                    self._powers[generator, n] = self.power(generator, n)
                others.append((generator, n, self._powers[generator, n]))
        factors = [ex.power(base, ratio(*n)) for n, base in roots.items()]
        return self.arranged(factors, exponents, unit, others)

    def arranged(
        self, roots: list[Expr], exponents: dict[Expr, Scalar], unit: list[Expr], rest: list[Power]
    ) -> Expr:
        """The product of the parts of a word; `exponents` has one for each base."""
        grown = [exponential(base, self.write(c)) for base, c in exponents.items()]
        return ex.mul(*roots, *grown, *unit, *sorted([expr for _, _, expr in rest], key=label))


def spell_factor(c: Scalar) -> Expr:
    return c.ring.spelling.factor(c) if isinstance(c, Constant) else ex.number(c)


def ordered(terms: Polynomial) -> list[tuple[Word, Rational]]:
    """By falling degree and then by name, with the imaginary terms last."""
    generators = {g for word in terms for g, _ in word.factors}
    labels = {g: label(g.expr) for g in generators}
    units = {g for g in generators if isinstance(g, Radical) and g.base == -1}

    def place(term: tuple[Word, Rational]) -> tuple[object, ...]:
        factors = term[0].factors
        imaginary = bool(units) and any(g in units for g, _ in factors)
        degree = sum([n for _, n in factors])
        return imaginary, not factors, -degree, [(labels[g], -n) for g, n in factors]

    return sorted(terms.items(), key=place)


def _readable(terms: Polynomial) -> list[tuple[Word, Rational]]:
    listed = ordered(terms)
    # 1 - a reads better than -a + 1.
    return listed[::-1] if len(listed) == 2 and listed[0][1] < 0 < listed[1][1] else listed


def label(expr: Expr) -> tuple[str, str, Rational]:
    inner = expr.args[0] if expr.args else expr
    return expr.head, inner.name, inner.value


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
        return _product_base(c) or (ex.E, c)
    ((word, q),) = c.numerator.items()
    if q == -1 and (inverse := _product_base(c)):
        return inverse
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


def _product_base(c: Constant) -> tuple[Expr, Scalar] | None:
    """The same for logarithms of other positive numbers: log(2) - log(pi) gives (2/pi)^1."""
    ring, scale = c.ring, ratio(1, parts(quotients.content(c.numerator))[1])
    base: Scalar = 1
    for word, q in c.numerator.items():
        n = int(ratio(q, scale))
        match word.factors:
            case ((Log(flags=0) as log, 1),) if abs(n) <= 4:
                base *= ring.expanded_power(
                    log.argument if n > 0 else reciprocal(log.argument), abs(n)
                )
            case _:
                return None
    forms = (spell_factor(base), scale), (spell_factor(reciprocal(base)), -scale)
    return min(forms, key=lambda form: len(repr(form[0])) + (form[1] < 0))
