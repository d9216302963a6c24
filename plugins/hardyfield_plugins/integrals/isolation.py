"""Simple zeros without a closed form, on a bounded path, as constants `ZeroOf(F, z, a)`.

The path is halved until on each cell Arb shows that the function is not zero, or is monotonic.
"""

from __future__ import annotations

from collections.abc import Iterable

from flint import acb, arb, fmpq

from hardyfield.errors import UndecidedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.balls import Encloser, precision
from hardyfield.syntax.expr import Expr
from hardyfield_germs.germs.germ import Value

from .formulas import derivative
from .spans import Span

_BITS = 64
_MOST_CELLS = 400
_DIGITS = 6
# Not round, so that no cell ends at a zero.
_MARGIN, _SHARE = fmpq(1, 1009), fmpq(37, 73)


def isolated(path: Span, f: Expr, exact: Iterable[Value]) -> list[Value]:
    """The zeros on a slightly longer path. Those that are known to be `exact` keep their form."""
    scope, field = path.scope, path.field
    known = list(exact)

    def ball(t: Value) -> arb:
        return field.ball(scope.write(t), _BITS).real

    def at(g: Expr, t: arb) -> acb:
        return Encloser(field.functions, {scope.name: acb(t)})(g)

    def zero_in(a: fmpq, b: fmpq) -> Value:
        for t in (*known, *scope.lone_zeros):
            if a < ball(t) < b and (t in known or scope.has_lone_zero(f, t)):
                return t
        low, high = a, b
        for _ in range(4 * _DIGITS + 8):
            middle = (low + high) / 2
            is_left = at(f, arb(middle)).real * at(f, arb(a)).real > 0
            low, high = (middle, high) if is_left else (low, middle)
        near = fmpq((low * 10**_DIGITS).round(), 10**_DIGITS)
        t = field.evaluate(ex.call("ZeroOf", f, scope.t, near))
        if not a < ball(t) < b:
            raise UndecidedError("a zero has left its cell")
        # The mirror image may be a zero too, and only this form would show two peaks to be level.
        scope.lone_zeros[t] = scope.lone_zeros[-t] = scope.at(f, t)
        return t

    slope = derivative(f, scope.name)
    found: list[Value] = []
    with precision(_BITS):
        low, high = (ball(end.point or 0) for end in path.ends)
        cells = [(low.lower().fmpq() - _MARGIN, high.upper().fmpq() + _MARGIN)]
        for _ in range(_MOST_CELLS):
            if not cells:
                return found
            a, b = cells.pop()
            cell = arb(a).union(arb(b))
            value = at(f, cell)
            if value.is_finite() and not value.contains(0):
                continue
            change = at(f, arb(a)).real * at(f, arb(b)).real
            rate = at(slope, cell) if value.is_finite() and value.imag.is_zero() else acb(0)
            if rate.is_finite() and not rate.contains(0) and not change.contains(0):
                found += [zero_in(a, b)] if change < 0 else []
            else:
                middle = a + (b - a) * _SHARE
                cells += [(middle, b), (a, middle)]
    raise UndecidedError("the zeros are too close together")
