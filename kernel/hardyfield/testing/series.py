"""The suite for the role `series`.

Random recipes are computed again, naively, as truncated polynomials in a root s of t. Whole germs
bring in irrational exponents and slower germs as coefficients, and are checked by balls.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from math import factorial, prod
from random import Random
from typing import ClassVar, NamedTuple

from flint import fmpq, fmpq_poly

from hardyfield_germs.germs import recipes
from hardyfield_germs.germs.recipes import Series, Summand

from ..base.rationals import Rational, narrow, ratio
from .residuals import check_expansion, values_of
from .suite import Suite, Trial, Wrong

_GERMS = [
    "1/(1 - 1/x - 1/x^2)",
    "(1 + 1/x)^x",
    "log(x + sqrt(x)) - log(x)",
    "(x^3 + x)^(1/3) - x",
    "(1 + 1/x)^pi",
    "exp(1/x + x^-sqrt(2))",
    "x^40/(1 + x^-40 + x^-41) - x^40 + 1/(x + 1)",
    "exp(log(x)/x)",
    "tan(sin(1/x)) - sin(tan(1/x))",
    "atan(2 + 1/x)",
    "1/(1 - 1/x) - 1/(1 - 1/x - exp(-x))",
    "exp(1/x + exp(-x)) - exp(1/x)",
    "sqrt(x^2 + 2*x + 1) + 1/x",
]
_LENGTH = 14


class _Known(NamedTuple):
    """A recipe, its first terms as a polynomial in s, and how to show it."""

    recipe: Series
    value: fmpq_poly
    text: str


class SeriesBackendSuite(Suite):
    examples: ClassVar[Sequence[str]] = ()
    """Functions of x that the back end must expand at +∞."""

    _role = "series"

    def _fixed(self) -> Iterator[Trial]:
        return map(self._trial, _GERMS)

    def _examples(self) -> Iterator[Trial]:
        return map(self._trial, self.examples)

    def _trial(self, germ: str) -> Trial:
        engine = self._engine
        values = values_of(engine.parse(germ), engine)
        return Trial(germ, lambda: check_expansion(engine.expand(germ, terms=8), values, engine))

    def _random(self, source: Random) -> Iterator[Trial]:
        ramification = source.choice((1, 1, 2, 3))
        known = _Recipes(source, ramification).any(3)
        # An order is a hint, so terms are read past it.
        order = source.choice((None, 2, _LENGTH))
        subject = f"{known.text} with s = t^(1/{ramification})"
        yield Trial(subject, lambda: self._compare(known, ramification, order))

    def _compare(self, known: _Known, ramification: int, order: int | None) -> bool:
        field, backend = self._start()
        found, last = fmpq_poly(), None
        for exponent, coefficient in backend.terms(known.recipe, order):
            field.tick()
            if last is not None and not exponent > last:
                raise Wrong(f"the exponent {exponent} comes after {last}")
            last, degree = exponent, fmpq(exponent) * ramification
            if degree >= _LENGTH:
                break
            if coefficient and (degree < 0 or degree.q != 1):
                raise Wrong(f"it has a term in t^({exponent})")
            found += fmpq_poly([coefficient]).left_shift(max(int(degree.p), 0))
        if found != known.value:
            raise Wrong(f"it gives {found.str(var='s')}, not {known.value.str(var='s')}")
        return True


class _Recipes:
    """Makes random recipes with no negative exponent."""

    def __init__(self, source: Random, ramification: int) -> None:
        self.source, self.ramification = source, ramification

    def any(self, depth: int) -> _Known:
        if not depth:
            return self._polynomial()
        make = self.source.choice([self._sum, self._product, self._composite, self._composite])
        return make(depth - 1)

    def _rational(self) -> Rational:
        return ratio(self.source.choice((-3, -2, -1, 1, 2, 5)), self.source.randint(1, 3))

    def _polynomial(self) -> _Known:
        monomials = {k: self._rational() for k in sorted(self.source.sample(range(5), 2))}
        value = fmpq_poly([monomials.get(k, 0) for k in range(5)])
        terms = [(ratio(k, self.ramification), c) for k, c in monomials.items()]
        recipe: Series = recipes.Sum([Summand(exponent, c, None) for exponent, c in terms])
        if self.source.random() < 0.1:
            recipe = recipes.Given(lambda: iter(terms))
        return _Known(recipe, value, f"{type(recipe).__name__}({value.str(var='s')})")

    def _sum(self, depth: int) -> _Known:
        a, b, c, k = self.any(depth), self.any(depth), self._rational(), self.source.randint(0, 2)
        summands = [Summand(0, 1, a.recipe), Summand(ratio(k, self.ramification), c, b.recipe)]
        value = (a.value + b.value.left_shift(k) * c).truncate(_LENGTH)
        return _Known(recipes.Sum(summands), value, f"Sum({a.text}, {c}*s^{k}*{b.text})")

    def _product(self, depth: int) -> _Known:
        a = self.any(depth)
        b = a if self.source.random() < 0.3 else self.any(depth)
        value = a.value.mul_low(b.value, _LENGTH)
        return _Known(recipes.Product(a.recipe, b.recipe), value, f"Product({a.text}, {b.text})")

    def _composite(self, depth: int) -> _Known:
        inner, c = self.any(depth), self._rational()
        small = recipes.Tail(inner.recipe)

        def binomial(k: int) -> Rational:
            return prod([(fmpq(c) - j) / (j + 1) for j in range(k)], start=fmpq(1))

        def gapped(k: int) -> Rational:
            return narrow(fmpq(k % 3, k + 1))

        choices: list[tuple[str, Series, Callable[[int], Rational]]] = [
            ("Exponential", recipes.Exponential(small), lambda k: fmpq(1, factorial(k))),
            ("Logarithm", recipes.Logarithm(small), lambda k: k and fmpq(-((-1) ** k), k)),
            (f"Binomial[{c}]", recipes.Binomial(small, c), binomial),
            ("Taylor[(k mod 3)/(k + 1)]", recipes.Taylor(small, gapped), gapped),
        ]
        name, recipe, coefficient = self.source.choice(choices)
        value, tail = fmpq_poly(), inner.value - inner.value[0]
        for k in reversed(range(_LENGTH)):
            value = value.mul_low(tail, _LENGTH) + coefficient(k)
        return _Known(recipe, value, f"{name}(Tail({inner.text}))")
