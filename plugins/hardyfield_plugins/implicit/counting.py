"""The solutions of an equation near a germ, counted by Rolle's theorem.

A function that tends to c lies in the box c ± δ, and one that is asymptotic to g in g·(1 ± δ), for
some δ that tends to 0: see `margins`. Interval arithmetic finds a derivative that has no zero in
the box. Between the zeros of each derivative the one before is monotonic, so its signs there count
its own zeros. A box in which the equation is not smooth is cut at those places first.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise

from hardyfield.errors import UndecidedError, UndefinedError, UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr
from hardyfield_germs.constants.scalars import OSCILLATING, Scalar
from hardyfield_germs.germs.evaluator import Evaluator
from hardyfield_germs.germs.germ import Germ, Value, term, value_flags
from hardyfield_germs.solving.points import direction_of, is_infinite

from .equations import Derived, Equation, Formula
from .intervals import Arithmetic, Interval
from .ranges import Corner, Ranges
from .solutions import Bracket
from .squarefree import squarefree
from .starts import solution
from .variants import variants

# A box is halved after the first of these orders, and given up after the last.
_LOW_ORDERS, _HIGH_ORDERS = (1, 2, 3), (5, 8, 12)
_MOST_CUTS = 6

Zero = Bracket | Value


class _Everywhere(UnsupportedError):
    """The equation holds in a whole box."""


def implicit(evaluate: Evaluator, call: Expr) -> Value:
    with evaluate.resumed():
        return _only_solution(evaluate, *call.args)


def _only_solution(evaluate: Evaluator, expr: Expr, unknown: Expr, start: Expr) -> Value:
    field = evaluate.field
    formula, centre, box = posed(evaluate, expr, unknown, start)
    formula = formula.like(squarefree(expr))
    try:
        zeros = list(_Counter(formula, centre).zeros(box))
    except _Everywhere:
        raise UndefinedError(f"every {unknown} of an interval is a solution") from None
    if len(zeros) != 1:
        count = f"more than one real solution ({len(zeros)})" if zeros else "no real solution"
        manner = "asymptotic" if isinstance(centre, Germ) else "tending"
        place = field.describe(start if is_infinite(start) else centre)
        raise UndefinedError(f"there is {count} {manner} to {place}")
    (zero,) = zeros
    return solution(zero._replace(start=start)) if isinstance(zero, Bracket) else zero


def posed(
    evaluate: Evaluator, expr: Expr, unknown: Expr, start: Expr
) -> tuple[Formula, Value, Interval]:
    """The equation, the germ that the search starts from, and the box."""
    field, infinite = evaluate.field, is_infinite(start)
    centre = evaluate(direction_of(start)) if infinite else evaluate(start)
    if ex.holds(expr, "I") or not all(map(field.is_real, (centre, evaluate.variable))):
        raise UnsupportedError("implicit finds real solutions of real equations only")
    first = field.leading(centre) if isinstance(centre, Germ) or infinite else (centre, field.one)
    c, scale = first or (0, field.one)
    if scale.factors:
        field.require_nonzero(c)
    formula = Formula(evaluate, expr, unknown, centre)
    margins = formula.margins
    if infinite:
        low, high = (field.divide(field.sign(c), end) for end in (margins.slow, margins.fast()))
        return formula, 0, Interval(low, high) if field.sign(c) > 0 else Interval(high, low)
    centre, radius = term(field, scale, c), term(field, scale) * margins.slow
    return formula, centre, Interval(centre - radius, centre + radius)


def _changes(signs: list[int]) -> int:
    return sum(a != b for a, b in pairwise(filter(None, signs)))


class _Counter:
    def __init__(self, formula: Formula, centre: Value, cuts: int = 0) -> None:
        self.formula, self.field, self.centre, self.cuts = formula, formula.field, centre, cuts
        self.arithmetic = Arithmetic(formula.margins)

    def zeros(self, box: Interval) -> Iterator[Zero]:
        """In increasing order."""
        try:
            found = self._attempt(box, _LOW_ORDERS)
            if found is None and self._inside(self.centre, box):
                return self._cut(box, [self.centre])
            found = found or self._attempt(box, _HIGH_ORDERS)
        except UndefinedError:
            self._require_no_value(box)
            return iter([])
        except Corner as corner:
            return self._cut(box, self._corners(corner, box))
        if found is None:
            raise UndecidedError(
                f"cannot count the solutions of {self.field.describe(self.formula.expr)} = 0: "
                f"no derivative by {self.formula.unknown} is shown to keep its sign"
            )
        counter, top, factor = found
        return counter._descend(box, top, factor)

    def _require_no_value(self, box: Interval) -> None:
        """Parts that are not real may still make a real equation, as in cos(sqrt(-x*y))."""
        for end in box:
            with suppress(UndefinedError):
                if self.field.is_real(self.formula.jet(end, 0)[0]):
                    whole = self.field.describe(self.formula.expr)
                    raise UnsupportedError(f"implicit needs every part of {whole} to be real")

    def _attempt(
        self, box: Interval, orders: tuple[int, ...]
    ) -> tuple[_Counter, int, Scalar] | None:
        """A form of the equation, and what `_steady_derivative` finds for it."""
        if (found := self._steady_derivative(box, orders)) is not None:
            return self, *found
        # A variant that fails says nothing of the equation itself.
        for formula in variants(self.formula, box) if orders is _LOW_ORDERS else ():
            counter = _Counter(formula, self.centre, self.cuts)
            with suppress(UndefinedError, UnsupportedError):
                if (found := counter._steady_derivative(box, orders)) is not None:
                    return counter, *found
        return None

    def _inside(self, y: Value, box: Interval) -> bool:
        return self.field.sign(y - box.low) > 0 < self.field.sign(box.high - y)

    def _steady_derivative(
        self, box: Interval, orders: tuple[int, ...]
    ) -> tuple[int, Scalar] | None:
        """The order of one that has no zero, and a factor that stops its sign from oscillating."""
        for order in orders:
            for k, interval in enumerate(Ranges(self.formula, box, order)(self.formula.expr)):
                if not k and all(map(self.field.is_zero, interval)):
                    raise _Everywhere("a part of the equation vanishes identically")
                if self.arithmetic.avoids_zero(interval):
                    c, _ = self.field.leading(interval.low) or (1, None)
                    return k, c if value_flags(c) & OSCILLATING else 1
        return None

    def _corners(self, corner: Corner, box: Interval) -> list[Value]:
        if self.cuts >= _MOST_CUTS:
            raise corner
        locus = _Counter(self.formula.like(corner.locus), self.centre, self.cuts + 1)
        try:
            places = [solution(z) if isinstance(z, Bracket) else z for z in locus.zeros(box)]
        except _Everywhere:
            raise corner from None
        if not places:
            raise corner
        return places

    def _cut(self, box: Interval, places: list[Value]) -> Iterator[Zero]:
        low = box.low
        for place in places:
            gap = self.formula.margins.fast(place)
            beside = _Counter(self.formula, place, self.cuts + 1)
            yield from beside.zeros(Interval(low, place - gap))
            with suppress(UndefinedError):
                if self.field.is_zero(self.formula.jet(place, 0)[0]):
                    yield place
            low = place + gap
        yield from beside.zeros(Interval(low, box.high))

    def _descend(self, box: Interval, top: int, factor: Scalar) -> Iterator[Zero]:
        formula = self.formula
        low, high = ([self.field.sign(c * factor) for c in formula.jet(y, top)] for y in box)
        # By the rule of Budan and Fourier, there are no more zeros than changes of sign are lost.
        if _changes(low) - _changes(high) < 2 and low[0] and high[0]:
            only = Bracket(formula, formula, box, factor * high[0], (self.centre,), top)
            return iter([only] if low[0] != high[0] else [])
        zeros: list[Zero] = []
        for order in reversed(range(top)):
            turns = [solution(z) if isinstance(z, Bracket) else z for z in zeros]
            equation = Derived(formula, order) if order else formula
            zeros = list(self._between(equation, box, turns, factor, top - order))
        return iter(zeros)

    def _between(
        self, equation: Equation, box: Interval, turns: list[Value], factor: Scalar, degree: int
    ) -> Iterator[Zero]:
        """The zeros of an equation that is monotonic between its turns."""
        points = [box.low, *turns, box.high]
        signs = [self.field.sign(equation.jet(y, 0)[0] * factor) for y in points]
        for (low, before), (high, after) in pairwise(zip(points, signs, strict=True)):
            if not before and low is not box.low:
                yield low
            if before * after < 0:
                ends, anchors = Interval(low, high), [y for y in turns if y in (low, high)]
                slope = factor * after
                yield Bracket(self.formula, equation, ends, slope, (self.centre, *anchors), degree)
