"""Germs as a mathematician would write them: `5*(3/5)^x/x`, not a nest of exp and log."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from time import monotonic
from typing import TYPE_CHECKING

from hardyfield.base.rationals import parts, ratio
from hardyfield.errors import TimeLimitError
from hardyfield.results.deferred import Deferred
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr

from ..constants.scalars import OSCILLATING, Constant, Scalar, flags_of
from ..constants.spelling import as_power, exponential
from .atoms import Atom
from .basis import Element
from .elementary import ExpAtom, UnitAtom
from .germ import Germ, Monomial, Value, term, terms_of, total
from .point import Point
from .unfolding import Verbatim, unfolded

if TYPE_CHECKING:
    from .field import Field

_MOST_GERMS_IN_A_MESSAGE = 100
# A constant with more terms than this is written only when it is read.
_LONG = 32


class Writer:
    """Writes values in the user's variable. It asks no question that could split a region."""

    def __init__(self, field: Field, point: Point | None = None) -> None:
        self.field = field
        self.point = point or Point(field)
        self._atoms: dict[Atom, Expr] = {}
        self.spent = 0.0
        """The seconds that deferred writing has taken."""

    def write(self, value: Value) -> Expr:
        if isinstance(value, Germ):
            self.field.tick()
            return self._shorter(self._sum(value), value)
        if not isinstance(value, Constant):
            return ex.number(value)
        if value.size() > _LONG:
            return self.later(lambda: self._constant(value), value)
        return self._constant(value)

    def _constant(self, c: Constant) -> Expr:
        return self._meant(c, c.ring.phrasing.write(c))

    def later(self, write: Callable[[], Expr], c: Scalar) -> Expr:
        """What `write` makes of c once somebody reads it, in a time limit of its own.

        All the parts of a result share that limit. Once it has run out it starts anew, so a second
        reading goes on from the parts that are written.
        """
        if flags_of(c) & OSCILLATING:
            # What a wave stands for depends on the sequence that is being followed.
            return write()
        field = self.field.plain

        def written() -> Expr:
            start, clock = monotonic(), field.writer
            deadline, field.deadline = field.deadline, start + field.config.timeout - clock.spent
            spent = clock.spent
            try:
                with field.region.unsplit():
                    expr = write()
                    # One that is itself deferred is written now.
                    hash(expr)
                clock.spent = spent + monotonic() - start
                return expr
            except TimeLimitError:
                clock.spent = 0.0
                raise
            finally:
                field.deadline = deadline

        return Deferred(written)

    def describe(self, subject: Value | Expr) -> str:
        """Text for a message. It takes bounded work, though the whole text may be exponential."""
        if not isinstance(subject, Expr):
            budget = iter(range(_MOST_GERMS_IN_A_MESSAGE))
            subject = _Sketch(self.field, self.point, budget).write(subject)
        return ex.brief(subject)

    def _shorter(self, written: Expr, germ: Value) -> Expr:
        """The germ as it was written, or in its packs' own functions if that is shorter."""
        plain = unfolded(germ, self._in_calls) if isinstance(germ, Germ) else None
        if plain is None:
            return written
        other = self._sum(plain) if isinstance(plain, Germ) else self.write(plain)
        return ex.shortest(other, written)

    def _in_calls(self, atom: Atom) -> Value:
        symbols = _Symbols(self.field)
        return symbols.evaluate(atom.expression(symbols))

    def _sum(self, value: Germ) -> Expr:
        terms = list(value.terms.items())
        if len(terms) > 1:
            terms.sort(key=lambda item: self._size(item[0]), reverse=True)
        written = [self.term(c, monomial) for monomial, c in terms]
        if len(written) == 2 and ex.is_negative(written[0]) and not ex.is_negative(written[1]):
            written.reverse()
        return ex.add(*written)

    def _meant(self, c: Scalar, expr: Expr) -> Expr:
        return self.field.oscillation.meaning(expr) if flags_of(c) & OSCILLATING else expr

    def _size(self, monomial: Monomial) -> list[float]:
        """A rough key for dominance, which only orders the terms of a closed form."""
        size = [0.0] * len(self.field.basis.elements)
        for atom, n in monomial.factors:
            if isinstance(atom, Element):
                size[-1 - atom.rank] = _roughly(n)
        return [*size, -float(not monomial.pure)]

    def term(self, c: Scalar, monomial: Monomial) -> Expr:
        scale, factors = self._product(monomial)
        c = c * scale
        if not factors:
            return self.write(c)
        if not isinstance(c, Constant):
            return ex.mul(c, *factors)
        if c.size() > _LONG:
            return self.later(lambda: self._times(c, factors), c)
        return self._times(c, factors)

    def _times(self, c: Constant, factors: list[Expr]) -> Expr:
        phrasing = c.ring.phrasing
        product = ex.mul(self._meant(c, phrasing.factor(c)), *factors)
        at_plus_infinity = not self.point.finite and self.point.direction == 1
        return phrasing.gathered(product, ex.symbol(self.point.name) if at_plus_infinity else None)

    def multiple(self, coefficient: Value, monomial: Monomial) -> Expr:
        """An exact coefficient times a pure monomial, not multiplied out."""
        if not isinstance(coefficient, Germ):
            return self.term(coefficient, monomial)
        whole = coefficient * term(self.field, monomial)
        return self._shorter(self._multiple(coefficient, monomial), whole)

    def _multiple(self, coefficient: Value, monomial: Monomial) -> Expr:
        terms = terms_of(self.field, coefficient)
        if len(terms) == 1:
            ((slow, c),) = terms.items()
            return self.term(c, slow * monomial)
        scale, factors = self._product(monomial)
        return ex.mul(self.write(coefficient * scale), *factors)

    def monomial(self, monomial: Monomial) -> Expr:
        """A monomial without the sign or constant factor that the point may bring."""
        return ex.mul(*self._product(monomial)[1])

    def _product(self, monomial: Monomial) -> tuple[Scalar, list[Expr]]:
        field = self.field
        scale: Scalar = 1
        for atom, n in () if monomial.pure else monomial.factors:
            monomial *= atom.written_scale() ** n
        powers = {atom: n for atom, n in monomial.factors if isinstance(atom, Element)}
        exponents: list[Value] = []
        others: list[Expr] = []
        for atom, n in monomial.factors:
            if isinstance(atom, ExpAtom):
                exponents.append(atom.small * n)
            elif isinstance(atom, UnitAtom):
                factor, written = self._unit(atom, n, powers)
                scale *= factor
                others.append(written)
            elif not isinstance(atom, Element):
                others.append(ex.power(self.atom(atom), self.write(n)))
        slow: list[Expr] = []
        for element in sorted(powers, key=lambda element: -element.rank):
            n = powers[element]
            if element.logs is None:
                exponents.append(element.logarithm() * n)
            elif n:
                factor, written = self._iterated_log(element.logs, n)
                scale *= factor
                slow.append(self._meant(n, written))
        fast = self._exponentials(total(field, exponents)) if exponents else []
        ahead = 1 if fast and _is_power(slow) else 0
        return scale, slow[:ahead] + fast + slow[ahead:] + others

    def _iterated_log(self, count: int, n: Scalar) -> tuple[Scalar, Expr]:
        if count == 0:
            return self.point.power(n)
        sign, log = self.point.logarithm()
        if count == 1 and isinstance(n, int):
            return sign ** (n % 2), ex.power(log, n)
        log = ex.mul(sign, log)
        for _ in range(count - 1):
            log = ex.call("log", log)
        return 1, ex.power(log, self.field.constants.expr(n))

    def _unit(
        self, atom: UnitAtom, n: Scalar, powers: dict[Element, Scalar]
    ) -> tuple[Scalar, Expr]:
        """(1 + ε)^n, taking in the `powers` beside it: x·sqrt(1 + 1/x²) is sqrt(x² + 1)."""
        base = 1 + atom.small
        terms = terms_of(self.field, base)
        for element, beside in list(powers.items()):
            degrees = [monomial.degree(element) for monomial in terms]
            if (element.logs == 0 and self.point.finite) or any(
                map(flags_of, (n, beside, *degrees))
            ):
                continue
            lift = -min(degrees, key=_roughly)
            if abs(_roughly(beside - lift * n)) < abs(_roughly(beside)):
                base *= element.power(lift)
                powers[element] = beside - lift * n
        # Clear a common denominator too, where that brings no radical.
        scale = 1
        if isinstance(n, int) and abs(n) < 20:
            for c in terms.values():
                scale *= 1 if isinstance(c, Constant) else parts(c * scale)[1]
            return self.field.constants.integer_power(ratio(1, scale), n), ex.power(
                self.write(base * scale), n
            )
        return 1, ex.power(self.write(base), self.write(n))

    def _exponentials(self, log: Value) -> list[Expr]:
        """exp(log), as powers of numbers and of x where its terms allow."""
        field = self.field
        log = (isinstance(log, Germ) and unfolded(log, self._in_calls)) or log
        log_x = field.basis.x.lead
        of_x: list[Value] = []
        by_base: dict[Expr, list[Value]] = {}
        for monomial, c in terms_of(field, log).items():
            if log_x and log_x.level and monomial.degree(log_x.level) == 1:
                of_x.append(term(field, monomial.without(log_x.level), c))
            else:
                base, n = as_power(c)
                by_base.setdefault(self._meant(c, base), []).append(term(field, monomial, n))
        found = [self.point.raised(self.write(total(field, of_x)))] if of_x else []
        return found + [exponential(b, self.write(total(field, ns))) for b, ns in by_base.items()]

    def atom(self, atom: Atom) -> Expr:
        if atom not in self._atoms:
            if isinstance(atom, ExpAtom):
                self._atoms[atom] = ex.call("exp", self.write(atom.small))
            elif isinstance(atom, UnitAtom):
                self._atoms[atom] = self.write(1 + atom.small)
            else:
                self._atoms[atom] = atom.expression(self)
        return self._atoms[atom]

    def at_infinity(self) -> Writer:
        """A writer for which the user's variable is the field's own."""
        return Writer(self.field, Point(self.field, self.point.name))

    def of_x(self, expr: Expr) -> Expr:
        """An expression in the field's own variable x → +∞, in the user's variable."""
        argument = self.write(self.field.x)
        return (
            expr if argument == ex.symbol(self.point.name) else ex.call("compose", expr, argument)
        )


class _Sketch(Writer):
    """Writes one germ for each item of `budget`, and `...` for all later ones."""

    def __init__(self, field: Field, point: Point, budget: Iterator[int]) -> None:
        super().__init__(field, point)
        self.budget = budget

    def write(self, value: Value) -> Expr:
        if isinstance(value, Germ) and next(self.budget, None) is None:
            return ex.symbol("...")
        return super().write(value)

    def at_infinity(self) -> Writer:
        return _Sketch(self.field, super().at_infinity().point, self.budget)


class _Symbols(Writer):
    """Writes a symbol for each germ, which `evaluate` turns back."""

    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self.evaluate = Verbatim(field)

    def write(self, value: Value) -> Expr:
        return self.evaluate.stand_for(value)


def _roughly(c: Scalar) -> float:
    if isinstance(c, Constant):
        return 0.5 if c.flags else float(c.ball.real.mid())
    return float(max(-(10**300), min(10**300, c)))


def _is_power(factors: list[Expr]) -> bool:
    """Whether the first factor is a power of x, which reads best before an exponential."""
    return bool(factors) and not any(node.head == "log" for node in factors[0].nodes())
