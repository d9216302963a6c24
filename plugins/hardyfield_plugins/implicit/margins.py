"""Germs that stand for "any small enough constant" and for "any small enough function".

Each function in an expression moves a scale by at most one exponential or logarithm. So if δ is the
reciprocal of a logarithm that is iterated far more often than functions are nested, then whatever
is computed from δ stays apart from the scales of the problem, and every comparison comes out as it
would for any function that tends to 0 more slowly. The same holds for a tower of exponentials ε and
any function that tends to 0 faster. The expansion of f(a + ε) in ε is Taylor's series of f at a.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import islice, takewhile

from hardyfield.errors import UnsupportedError
from hardyfield.syntax.expr import Expr
from hardyfield_germs.calculus.composition import log_depth
from hardyfield_germs.constants.scalars import Scalar, narrowed
from hardyfield_germs.germs.basis import Element
from hardyfield_germs.germs.dominance import Leading
from hardyfield_germs.germs.field import Field
from hardyfield_germs.germs.germ import Germ, Value, level_of
from hardyfield_germs.germs.recipes import Term

_SHORT_WALK, _LONG_WALK = 6, 64

Rule = Callable[[Value], Value]


class Singular(UnsupportedError):
    """A function has no Taylor series at the point."""


def nesting(expr: Expr) -> int:
    """How deeply functions and powers with varying exponents are nested."""
    if expr.head == "compose":
        return sum(map(nesting, expr.args)) + 1
    if expr.head == "implicit":
        # The functions of the variable are applied, and then those of the unknown are undone.
        return 2 * max(map(nesting, expr.args)) + 1
    plain = expr.head in ("Add", "Mul") or (expr.head == "Pow" and expr.args[1].is_number)
    return max(map(nesting, expr.args)) + (not plain) if expr.args else 0


def fastest(*values: Value) -> Element | None:
    return max(filter(None, map(level_of, values)), key=lambda level: level.rank, default=None)


def size(field: Field, value: Value) -> Leading | None:
    """The first term that does not vanish on the whole region; its coefficient may be a wave."""
    return field.evident_leading(value) or next(field.terms(value, lenient=True), None)


def candidates(value: Value, level: Element, order: Scalar | None = None) -> Iterator[Term]:
    """The terms in 1/level, whose coefficients have not been tested."""
    return iter(level.field.grading(level).stream(value, order))


def coefficient(value: Value, level: Element, exponent: Scalar) -> Value:
    late = (term for term in candidates(value, level) if not term[0] < exponent)
    found, c = next(late, (exponent, 0))
    return 0 if exponent < found else c


def first_term(value: Value, level: Element, patience: int = 0) -> Term | None:
    """The first term in 1/level that does not vanish on the whole region.

    So many terms as `patience` says are expected to cancel, and prompt no search for a proof.
    """
    field = level.field
    for found in islice(candidates(value, level), patience):
        if not field.is_zero_everywhere(found[1]):
            return found
    if isinstance(value, Germ) and value.level is level:
        return field.expansion(value, lenient=True).get(0)
    return None if field.is_zero_everywhere(value) else next(candidates(value, level))


def patient_sign(field: Field, value: Value) -> int:
    """The sign of a germ that is not expected to be zero, though many terms may cancel."""
    for _, c in (
        islice(candidates(value, value.level), _LONG_WALK) if isinstance(value, Germ) else ()
    ):
        if sign := field.sign(c):
            return sign
    return field.sign(value)


def ceiling(field: Field, value: Value) -> Value:
    """A monomial of which the value is at most a bounded multiple. Nothing is tested for zero."""
    if not isinstance(value, Germ):
        return 1 if value else 0
    for walked, (exponent, c) in enumerate(candidates(value, value.level)):
        if c or walked == _SHORT_WALK:
            return (ceiling(field, c) or 1) * value.level.power(-exponent)
    return 0


class Margins:
    """δ and ε for an expression of this `nesting`, in which the `given` germs occur."""

    def __init__(self, field: Field, nesting: int, *given: Value) -> None:
        self.field, self.given = field, given
        self.reach = nesting + 1
        self.slow = field.basis.iterated_log(log_depth(*given) + 2 * self.reach + 1).power(-1)
        """δ."""
        self.large = -field.log(self.slow)
        """Above every constant, though its product with any power of δ is small."""

    def _above(self, level: Element) -> Element:
        for _ in range(self.reach):
            level = level_of(self.field.exp(level.power())) or level
        return level

    def _scales(self, value: Value) -> tuple[Element, Element]:
        """The fastest scale that the expression can reach from the value, and 1/ε."""
        top = fastest(self.field.x, value, *self.given)
        assert top is not None
        reached = self._above(top)
        return reached, self._above(reached)

    def fast(self, beside: Value = 0) -> Value:
        """ε."""
        return self._scales(beside)[1].power(-1)

    def jet(self, rule: Rule, point: Value, order: int, side: int = 1) -> list[Value]:
        """Taylor's coefficients through the order, from one side of the point."""
        reached, level = self._scales(point)
        value = rule(point + level.power(-1) * side)
        jet: list[Value] = [0] * (order + 1)
        # Terms beyond all powers of ε belong to a function that is flat at the point.
        while isinstance(value, Germ) and value.level.rank > level.rank:
            if self.field.expansion(value).get_below(0, 0):
                raise Singular("the equation is unbounded")
            value = self.field.expansion(value).coefficient(0)
        for exponent, c in takewhile(lambda term: term[0] <= order, candidates(value, level)):
            k = narrowed(exponent)
            if isinstance(k, int) and k >= 0 and (level_of(c) or reached).rank <= reached.rank:
                jet[k] = c * side**k
            elif not self.field.is_zero(c):
                raise Singular("the equation is not smooth")
            if k == order:
                break
        return jet
