"""Where a germ tends, as one of its limit's sides sees it."""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

from flint import acb

from hardyfield.errors import NoLimitError, UndecidedError, UndefinedError
from hardyfield.syntax import expr as ex
from hardyfield_germs.constants.scalars import OSCILLATING, PARAMETRIC, Constant, Scalar
from hardyfield_germs.germs.field import Field
from hardyfield_germs.germs.germ import Germ, Monomial, Value, term
from hardyfield_germs.germs.recurrent import deciding_values


class Tendency(NamedTuple):
    """A finite limit `value`, or infinity in the direction `value`."""

    value: Scalar
    infinite: bool = False

    def expr(self, field: Field) -> ex.Expr:
        written = field.expr(self.value)
        return ex.mul(written, ex.INFINITY) if self.infinite else written

    def equals(self, field: Field, other: Tendency) -> bool:
        return self.infinite == other.infinite and field.is_zero(self.value - other.value)


def tendency(field: Field, germ: Value) -> Tendency:
    c, monomial = field.limit(germ)
    if monomial.factors:
        if isinstance(c, Constant) and c.flags & OSCILLATING:
            _refute_direction(field, c, monomial)
        direction = field.apply("sign", c)
        assert not isinstance(direction, Germ)
        c = direction
    if isinstance(c, Constant) and c.flags & OSCILLATING:
        c = _settled(field, c)
    return Tendency(c, bool(monomial.factors))


def _refute_direction(field: Field, c: Constant, monomial: Monomial) -> None:
    """Raises if an unbounded term keeps returning to two different directions."""
    if not c.flags & PARAMETRIC:
        values = field.oscillation.values(c).samples()
        if differ([ball.sgn() for ball in values if not ball.contains(0)]):
            wave = field.describe(term(field, monomial, c))
            raise NoLimitError(f"there is no limit: it keeps oscillating like {wave}")


def differ(balls: list[acb]) -> bool:
    return any(not a.overlaps(b) for a in balls for b in balls if a.is_finite() and b.is_finite())


def _settled(field: Field, c: Constant) -> Scalar:
    """The constant that an oscillating coefficient is after all, like sin(2x)/sin(x)/cos(x)."""
    oscillation = field.oscillation
    if not c.flags & PARAMETRIC and differ(list(oscillation.values(c).samples())):
        raise NoLimitError(f"there is no limit: it keeps oscillating like {field.describe(c)}")
    values = deciding_values(field, c)
    if (first := next(values, None)) is not None:
        if all(field.is_zero(value - first) for value in values):
            return first
        raise NoLimitError(f"there is no limit: it keeps oscillating like {field.describe(c)}")
    with suppress(UndefinedError):
        value = oscillation.trial_value(c)
        if field.is_zero(c - value):
            return value
    raise UndecidedError(f"cannot decide whether {field.describe(c)} has a limit")
