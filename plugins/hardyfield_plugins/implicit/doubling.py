"""Long series: Newton's iteration, doubling the number of terms at each step.

A step takes an error e to at most e²·max|F''|/min|F'|. Intervals around those derivatives, in a box
that holds the solution, therefore say how many terms of each step are right.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import takewhile

from hardyfield.errors import UndecidedError, UnsupportedError
from hardyfield_germs.constants.scalars import Scalar
from hardyfield_germs.germs.basis import Element
from hardyfield_germs.germs.germ import Monomial, Value, term, terms_of, total
from hardyfield_germs.germs.recipes import Binomial, Product, Series, Sum, Summand, Term

from .equations import Equation, Formula
from .intervals import Arithmetic, Interval
from .margins import first_term
from .ranges import Ranges


def loss_in(equation: Equation, box: Interval, level: Element) -> Scalar | None:
    """A λ such that, in the box, a step takes an error t^e to at most t^(2e - λ)."""
    if isinstance(equation, Formula):
        with suppress(UndecidedError, UnsupportedError):
            _, slope, bend = Ranges(equation, box, 2)(equation.expr)
            low, high, *bends = (first_term(end, level) for end in (*slope, *bend))
            steady = low and high and low[0] == high[0]
            if low and steady and Arithmetic(equation.margins).avoids_zero(slope):
                return low[0] - min([first[0] for first in bends if first], default=low[0])
    return None


def doubling(equation: Equation, y: Value, level: Element, loss: Scalar) -> Iterator[Term]:
    """The terms of the solution less y."""
    field = level.field
    reached: Scalar | None = None
    while True:
        value, slope = equation.jet(y, 1)
        drop, rate = first_term(slope, level) or (0, 0)
        top = [] if reached is None else _between(value, level, drop, reached, 2 * reached - loss)
        if reached is None or not top:
            # The solution may end here, or go on after a gap.
            if (first := first_term(value, level)) is None:
                return
            reached = first[0] - drop
            top = _between(value, level, drop, reached, 2 * reached - loss)
        goal, scale = 2 * reached - loss, field.power(rate, -1)
        rest = [own for own in _between(slope, level, drop, 0, goal - reached) if own[0] > 0]
        terms = _below(Product(_sum(top, -scale), Binomial(_sum(rest, scale), -1)), level, goal)
        yield from terms
        y, reached = y + total(field, [c * level.power(-n) for n, c in terms]), goal


def _below(series: Series, level: Element, bound: Scalar) -> list[Term]:
    stream = level.field.grading(level).evaluate(series, bound)
    return [(n, c) for n, c in takewhile(lambda own: own[0] < bound, stream) if c]


def _between(value: Value, level: Element, drop: Scalar, low: Scalar, high: Scalar) -> list[Term]:
    """The terms of value/t^drop, from the exponent `low` to below `high`."""
    terms = _below(_in_products(value, level), level, high + drop)
    return [(n - drop, c) for n, c in terms if not n < low + drop]


def _in_products(value: Value, level: Element) -> Series:
    """A germ's recipe, in which the long sum before each function is multiplied by it at once."""
    field, grading = level.field, level.field.grading(level)
    factors: dict[Monomial, list[Summand]] = {}
    for monomial, c in terms_of(field, value).items():
        exponent, slow, fast = grading.grade(monomial)
        factors.setdefault(fast, []).append(Summand(exponent, term(field, slow, c), None))
    products = [Product(Sum(own), grading.series(term(field, f))) for f, own in factors.items()]
    return Sum([Summand(0, 1, product) for product in products])


def _sum(terms: list[Term], factor: Value) -> Sum:
    return Sum([Summand(n, c * factor, None) for n, c in terms])
