"""The solution of an equation as a germ, once it is known to be the only one in a bracket.

Each term in the fastest scale t comes from one step of Newton's iteration, and is proved by the
signs of the equation just below and above the sum. Where the equation is not linear at that order,
the coefficient solves a `Reduced` equation in slower scales, and is a germ of the same kind.
After a few terms, `doubling` takes over if it can.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import count
from typing import NamedTuple

from hardyfield.base.rationals import HALF
from hardyfield.errors import UndecidedError, UndefinedError, UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr
from hardyfield_germs.calculus.composition import FormalAtom
from hardyfield_germs.constants.scalars import Scalar, reciprocal
from hardyfield_germs.germs.atoms import Atom
from hardyfield_germs.germs.basis import Element
from hardyfield_germs.germs.derivation import Derivation
from hardyfield_germs.germs.deviations import Parted
from hardyfield_germs.germs.dominance import Leading
from hardyfield_germs.germs.evaluator import Evaluator
from hardyfield_germs.germs.field import Field
from hardyfield_germs.germs.germ import Germ, Monomial, Value, level_of, term
from hardyfield_germs.germs.grading import Grading
from hardyfield_germs.germs.recipes import Series, Sum, Summand, Term
from hardyfield_germs.germs.relations import Defined
from hardyfield_germs.germs.substitution import Replacement, Substitution
from hardyfield_germs.germs.writer import Writer
from hardyfield_germs.parameters.region import WouldSplit

from .doubling import doubling, loss_in
from .equations import Equation, Formula, Reduced
from .intervals import Interval
from .margins import fastest, first_term, patient_sign, size
from .variants import parts

# So many terms are proved one by one.
_SINGLE_STEPS = 3


class Bracket(NamedTuple):
    """An equation times `slope` is negative at the first end, and increases through one zero."""

    formula: Formula
    equation: Equation
    ends: Interval
    slope: Scalar
    anchors: tuple[Value, ...]
    """Germs near the zero."""
    degree: int
    """The order of a derivative that has no zero."""
    start: Expr | None = None
    """What tells this zero from all others, if the equation is the user's."""
    within: tuple[Reduced, ...] = ()
    """If there are any, the unknown is a coefficient of that zero."""

    @property
    def field(self) -> Field:
        return self.formula.field

    def side(self, y: Value, patient: bool = False) -> int:
        """The sign of y less the zero."""
        for reduced in reversed(self.within):
            y = reduced.place(y)
        if self.field.sign(y - self.ends.low) <= 0:
            return -1
        if self.field.sign(y - self.ends.high) >= 0:
            return 1
        value = self.equation.jet(y, 0)[0] * self.slope
        return patient_sign(self.field, value) if patient else self.field.sign(value)

    def surrounds(self, y: Value, radius: Value) -> bool:
        try:
            return self.side(y - radius, patient=True) < 0 < self.side(y + radius, patient=True)
        except UndecidedError:
            if self.within:
                raise
            return False

    def begins(self, near: Value, step: Leading) -> bool:
        """Whether the zero less `near` is the step, up to a smaller order."""
        scale = term(self.field, step[1])
        return self.surrounds(near + scale * step[0], scale * self.formula.margins.slow)


def settled(bracket: Bracket, equation: Equation, near: Value) -> Value | None:
    """The zero, if the equation is linear to a first order between `near` and it."""
    field = bracket.field
    jet = equation.jet(near, 2)
    value, slope, bend = size(field, jet[0]), field.leading(jet[1]), size(field, jet[2])
    if value is None or slope is None:
        return None
    field.require_nonzero(slope[0])
    step = -value[0] * reciprocal(slope[0]), value[1] * slope[1] ** -1
    if bend and field.basis.compare(bend[1] * step[1], slope[1]) >= 0:
        return None
    move = term(field, step[1], step[0])
    if field.region.parametric and not _gains(field, equation, near + move, value[1]):
        return None
    if not bracket.begins(near, step):
        return None
    residual, halfway = (equation.jet(near + move * share, 0)[0] for share in (1, HALF))
    if not residual:
        return near + move
    level = fastest(*jet, near, move, residual, halfway)
    if level is None:
        return None
    return field.atom(Solution, bracket, equation, near, step, level).power()


def _gains(field: Field, equation: Equation, y: Value, before: Monomial) -> bool:
    """Whether less is left at y. A wrong step splits the region where it is right by chance."""
    left = size(field, equation.jet(y, 0)[0])
    return left is None or field.basis.compare(left[1], before) < 0


class Solution(FormalAtom, Defined):
    """The zero, which is `near` plus something that begins with `step`."""

    def __init__(
        self,
        field: Field,
        bracket: Bracket,
        equation: Equation,
        near: Value,
        step: Leading,
        level: Element,
    ) -> None:
        self.rough = near + term(field, step[1], step[0])
        shown = *equation.jet(near, 2), *equation.jet(self.rough, 0)
        super().__init__(field, (near, self.rough, *shown), level)
        self.bracket, self.equation, self.near, self.step = bracket, equation, near, step
        first = self.dominant()
        self.bounded = bool(first and field.known_sign(first[1].degree(level)) in (0, -1))
        self._comparing = False
        self._relations: list[Value] | None = None

    def dominant(self) -> Leading | None:
        field = self.field
        with suppress(WouldSplit), field.region.unsplit():
            first = field.evident_leading(self.rough)
            if first and field.basis.compare(first[1], self.step[1]) >= 0:
                return first
        return None

    def series(self, grading: Grading) -> Series:
        own = super().series(grading)
        return Sum([Summand(0, 1, grading.series(self.near)), Summand(0, 1, own)])

    def terms(self, grading: Grading) -> Iterator[Term]:
        """Those after `near`."""
        return self._after(self.near)

    def parted(self, near: Substitution) -> Parted | None:
        """Without the equation's distant summands. Newton's iteration goes on from any germ."""
        formula, start = self.bracket.formula, self.bracket.start
        summands = parts(formula.given, "Add")
        kept = [summand for summand in summands if near(formula.at(self.rough)(summand))]
        if start is None or self.equation is not formula or len(kept) == len(summands):
            return None
        with suppress(UndefinedError, UnsupportedError):
            other = formula.outside(ex.call("implicit", ex.add(*kept), formula.unknown, start))
            if (level_of(other) or self.level).rank <= self.level.rank:
                return other, lambda: self._after(other)
        return None

    def _after(self, y: Value) -> Iterator[Term]:
        level, is_own = self.level, y is self.near
        value, slope = self.equation.jet(y, 1)
        residual = first_term(value, level)
        for steps in count(1):
            if residual is None:
                return
            height, lead = residual
            drop, rate = first_term(slope, level) or (0, 0)
            exponent, c = height - drop, -self.field.divide(lead, rate)
            exact, reduced = False, Reduced(self.equation, y, level, exponent, height)
            value, slope = self.equation.jet(reduced.place(c), 1)
            residual = first_term(value, level, 2 * steps + 3)
            if residual is not None and not residual[0] > height:
                if residual[0] < height:
                    raise self._stalled(y)
                # Its own terms are proved, and they are often all that is wanted.
                c, exact = self._coefficient(reduced), True
                yield exponent, c
                value, slope = self.equation.jet(reduced.place(c), 1)
                residual = first_term(value, level, 2 * steps + 3)
            y, gain = reduced.place(c), (residual[0] - height) * HALF if residual else 1
            radius = level.power(-exponent - gain)
            if not gain > 0 or not self.bracket.surrounds(y, radius):
                raise self._stalled(y)
            if not exact:
                yield exponent, c
            if steps % _SINGLE_STEPS == 0 and residual is not None and is_own:
                loss = loss_in(self.equation, Interval(y - radius, y + radius), level)
                if loss is not None and exponent > loss:
                    yield from doubling(self.equation, y, level, loss)
                    return

    def _stalled(self, y: Value) -> UnsupportedError:
        return UnsupportedError(f"Newton's iteration stalls at {self.field.describe(y)}")

    def _coefficient(self, reduced: Reduced) -> Value:
        bracket = self.bracket._replace(start=None, within=(*self.bracket.within, reduced))
        found = settled(bracket, reduced, 0)
        if found is None:
            raise self._stalled(reduced.base)
        return found

    def relations(self) -> list[Value]:
        """Forms in this atom that are zero."""
        if self._relations is None:
            self._relations = []
            try:
                self._relations = self._equations()
            except BaseException:
                self._relations = None
                raise
            zeros = [form for form in self._relations if isinstance(form, Germ)]
            self.field.leading_terms.update(dict.fromkeys(zeros))
        return self._relations

    def _equations(self) -> list[Value]:
        zero = self.power()
        if not self.bracket.within:
            equations = dict.fromkeys([self.equation, self.bracket.equation])
            if (
                self.bracket.start is not None
                and (formula := self.bracket.formula).expr != formula.given
            ):
                equations[formula.like(formula.given)] = None
            return [equation.jet(zero, 0)[0] for equation in equations]
        # The way to a reduced equation leads through exponentials of the very form that is sought.
        # Beside the zero that form does not vanish, and the shift can be taken out again.
        shift = term(self.field, self.step[1]) * self.level.power(-1)
        back = Replacement(self.field, {self: self.power() - shift})
        return [back(self.equation.jet(zero + shift, 0)[0])]

    def annihilates(self, coefficients: Sequence[tuple[Scalar, Value]]) -> bool | None:
        # Comparing two solutions leads back here, by the equation of the other.
        if self._comparing or (candidate := self.solution(coefficients)) is None:
            return None
        self._comparing = True
        try:
            return self._equals(candidate)
        finally:
            self._comparing = False

    def _equals(self, candidate: Value) -> bool | None:
        field = self.field
        gap = field.leading(candidate - self.rough)
        if gap is not None and field.basis.compare(gap[1], self.step[1]) >= 0:
            return False
        if not self.bracket.within:
            return self.bracket.side(candidate) == 0
        # The whole equation changes sign at a simple zero of the reduced one, and does so once.
        value, slope = self.equation.jet(candidate, 1)
        return field.is_zero(value) and (not field.is_zero(slope) or None)

    def substituted(self, substitution: Substitution) -> Value:
        """The equation is solved again, so that the zero test still knows it."""
        formula, start = self.bracket.formula, self.bracket.start
        if start is None or not formula.is_pointwise(start):
            return super().substituted(substitution)
        known = {symbol: substitution(value) for symbol, value in formula.bound.items()}
        evaluate = Evaluator(self.field, formula.name, substitution(formula.variable), known)
        call = ex.call("implicit", formula.given, formula.unknown, start)
        return evaluate(call)

    def derivative(self, derivation: Derivation) -> Value:
        """The chain rule on a relation, with this atom's derivative taken as 0 and as 1."""
        for relation in self.relations():
            by_x, by_both = (derivation.holding(self, rate)(relation) for rate in (0, 1))
            if not self.field.is_zero(by_both - by_x):
                return self.field.divide(by_x, by_x - by_both)
        raise UnsupportedError(f"cannot differentiate {self.field.describe(self.power())}")

    def expression(self, writer: Writer) -> Expr:
        formula, start = self.bracket.formula, self.bracket.start
        if start is None:
            return self._own_equation(writer)
        values = {symbol.name: writer.write(value) for symbol, value in formula.bound.items()}
        whole = ex.call("implicit", formula.given, formula.unknown, start)
        return whole.substitute(values)

    def _own_equation(self, writer: Writer) -> Expr:
        start = writer.write(self.rough)
        if not self.relations():
            return ex.symbol("...")
        taken = self.bracket.formula.expr.symbols() | start.symbols() | {writer.point.name}
        unknown = ex.fresh_symbol("w", taken)
        equation = _Naming(writer, self, unknown).write(self.relations()[0])
        return ex.call("implicit", equation, unknown, start)


class _Naming(Writer):
    def __init__(self, writer: Writer, atom: Atom, name: Expr) -> None:
        super().__init__(writer.field, writer.point)
        self._atoms |= {**getattr(writer, "names", {}), atom: name}
        self.names = dict(self._atoms)
