"""Where a germ tends, as one of its limit's sides sees it."""

from __future__ import annotations

from typing import NamedTuple

from hardyfield.errors import NoLimitError, UndecidedError
from hardyfield.syntax import expr as ex
from hardyfield_germs.constants.scalars import OSCILLATING, PARAMETRIC, Constant, Scalar
from hardyfield_germs.germs.field import Field
from hardyfield_germs.germs.germ import Germ, Value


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
        direction = field.apply("sign", c)
        assert not isinstance(direction, Germ)
        c = direction
    if isinstance(c, Constant) and c.flags & OSCILLATING:
        c = _settled(field, c)
    return Tendency(c, bool(monomial.factors))


def _settled(field: Field, c: Constant) -> Scalar:
    """The constant that an oscillating coefficient is after all, like sin(2x)/sin(x)/cos(x)."""
    oscillation = field.oscillation
    if not c.flags & PARAMETRIC:
        seen = list(oscillation.values(c).samples())
        if any(not ball.overlaps(other) for ball in seen for other in seen):
            raise NoLimitError(f"there is no limit: it keeps oscillating like {field.describe(c)}")
    value = oscillation.evaluate(c.expr, dict.fromkeys(oscillation.variables, 0))
    if not field.is_zero(c - value):
        raise UndecidedError(f"cannot decide whether {field.describe(c)} has a limit")
    return value
