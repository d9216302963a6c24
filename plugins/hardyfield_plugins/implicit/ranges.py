"""Intervals around an equation's derivatives, while the unknown ranges over a box.

A function of one argument that does not oscillate lies in a Hardy field on each side of each point,
so there it is monotonic, and so is every derivative. If both ends of the argument have the same
limit, then the extremes lie at the ends or at that limit.
Powers, exp and log have monotonic derivatives everywhere, and sin and cos have bounded ones.
Any other function is followed over a wide range only if its derivative is made of these.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import partial, reduce
from math import factorial

from flint import fmpq

from hardyfield.base.rationals import HALF
from hardyfield.errors import UndecidedError, UndefinedError, UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr
from hardyfield_germs.constants.scalars import OSCILLATING, Scalar
from hardyfield_germs.germs.germ import Germ, Value, term, value_flags

from ..operations.mean_values import SLOPES, Z
from .equations import Formula
from .intervals import ZERO, Arithmetic, Interval, Jet, add, point
from .margins import Rule, Singular

_gamma = partial(ex.call, "gamma")
_CIRCULAR = frozenset({"sin", "cos", "tan", "cot", "sec", "csc"})
# Where the arguments range too widely, these are written in functions that can be followed.
_REWRITTEN: dict[str, Callable[..., Expr]] = {
    "tan": lambda u: ex.call("sin", u) / ex.call("cos", u),
    "cot": lambda u: ex.call("cos", u) / ex.call("sin", u),
    "sec": lambda u: 1 / ex.call("cos", u),
    "csc": lambda u: 1 / ex.call("sin", u),
    "sinh": lambda u: (ex.call("exp", u) - ex.call("exp", -u)) / 2,
    "cosh": lambda u: (ex.call("exp", u) + ex.call("exp", -u)) / 2,
    "tanh": lambda u: 1 - 2 / (ex.call("exp", 2 * u) + 1),
    "coth": lambda u: 1 + 2 / (ex.call("exp", 2 * u) - 1),
    "csch": lambda u: 1 / ex.call("sinh", u),
    "sech": lambda u: 1 / ex.call("cosh", u),
    "beta": lambda a, b: _gamma(a) * _gamma(b) / _gamma(a + b),
}
# Towards this end of the axis, the k-th derivative is O(|u|^(a + k·r)): DLMF 9.7 and 10.17.
_DAMPED = {
    **dict.fromkeys(["besselj", "bessely"], (1, -HALF, fmpq(0))),
    **dict.fromkeys(["airyai", "airybi"], (-1, fmpq(-1, 4), HALF)),
    **dict.fromkeys(["airyaiprime", "airybiprime"], (-1, fmpq(1, 4), HALF)),
}


class Corner(UnsupportedError):
    """The equation is not smooth where `locus` vanishes, which may be inside the box."""

    def __init__(self, locus: Expr) -> None:
        super().__init__(f"the equation is not smooth where {ex.brief(locus)} vanishes")
        self.locus = locus


def _is_steady(value: Value) -> bool:
    return not isinstance(value, Germ) and not value_flags(value) & OSCILLATING


class Ranges:
    """Raises `UndefinedError` only if the equation has no real value anywhere in the box."""

    def __init__(self, formula: Formula, box: Interval, order: int) -> None:
        self.formula, self.box, self.order = formula, box, order
        self.field, self.margins = formula.field, formula.margins
        self.arithmetic = Arithmetic(self.margins)
        self._known: dict[Expr, Jet] = {}

    def __call__(self, expr: Expr) -> Jet:
        if expr not in self._known:
            self.field.tick()
            self._known[expr] = self._jet(expr)
        return self._known[expr]

    def _jet(self, expr: Expr) -> Jet:
        formula = self.formula
        if not formula.holds_unknown(expr):
            return [point(self._real(formula.fixed(expr), expr))] + [ZERO] * self.order
        if expr.head == "Symbol":
            return [self.box, point(1), *[ZERO] * self.order][: self.order + 1]
        if not formula.moves(expr):
            own = self._monotonic(lambda y: formula.at(y)(expr), formula.unknown)
            if own is not None:
                return own
        if expr.head in ("Add", "Mul"):
            return self._combined(expr)
        return self._power(*expr.args) if expr.head == "Pow" else self._call(expr)

    def _real(self, value: Value, expr: Expr) -> Value:
        if not self.field.is_real(value):
            raise UnsupportedError(f"implicit needs a real equation, not {ex.brief(expr)}")
        return value

    def _combined(self, expr: Expr) -> Jet:
        formula = self.formula
        # The parts in the unknown alone are one function, which is not overestimated.
        alone = [part for part in expr.args if not formula.moves(part)]
        parts = [part for part in expr.args if part not in alone]
        together = parts and len(alone) > 1
        jets = map(self, parts + ([Expr(expr.head, tuple(alone))] if together else alone))
        if expr.head == "Mul":
            return reduce(self.arithmetic.product, jets)
        return [add(*column) for column in zip(*jets, strict=True)]

    def _power(self, base: Expr, exponent: Expr) -> Jet:
        formula = self.formula
        if formula.holds_unknown(exponent) or not _is_steady(formula.fixed(exponent)):
            if base != ex.E and self.arithmetic.sign(self(base)[0].high) == -1:
                if not formula.holds_unknown(exponent):
                    # This is undefined, unless the exponent is whole.
                    formula.at(self.box.high)(ex.power(base, exponent))
                raise UnsupportedError(f"implicit needs {ex.brief(base)} to be positive")
            return self(ex.call("exp", exponent * ex.call("log", base)))
        n = formula.fixed(exponent)
        return self._of_signed(lambda u: self.field.power(u, n), base)

    def _call(self, expr: Expr) -> Jet:
        formula, field, head = self.formula, self.field, expr.head
        inner = expr.args[-1]
        if head == "exp":
            return self._exponential(inner)
        if head in ("log", "sqrt", "cbrt", "Abs", "sign") and len(expr.args) == 1:
            return self._of_signed(lambda u: field.apply(head, u), inner)
        if head == "log":
            return self(ex.call("log", expr.args[0]) / ex.call("log", inner))
        if head in ("Max", "Min") and len(expr.args) > 1:
            first, rest = expr.args[0], ex.call(head, *expr.args[1:])
            gap = ex.call("Abs", first - rest)
            return self((first + rest + (gap if head == "Max" else -gap)) / 2)
        if head in ("Max", "Min"):
            return self(inner)
        if head in _CIRCULAR and (turned := self._turned(inner)) is not None:
            return self(ex.call(head, turned))
        jet = self._of_one_argument(expr)
        if jet is not None:
            return jet
        if head in ("sin", "cos"):
            return self._wave(head, inner)
        if head in _REWRITTEN:
            return self(_REWRITTEN[head](*expr.args))
        if head in SLOPES:
            return self._by_slope(expr)
        if head in _DAMPED and (jet := self._damped_wave(expr)) is not None:
            return jet
        raise UnsupportedError(
            f"implicit cannot bound {field.describe(expr)} for all {formula.unknown} in question"
        )

    def _exponential(self, inner: Expr) -> Jet:
        """Its value may range widely, so that is a factor of each derivative, and comes last."""
        values = Interval(*map(self.field.exp, self(inner)[0]))
        weights = [point(fmpq(1, factorial(k))) for k in range(self.order + 1)]
        ratios = self.arithmetic.composed(weights, self(inner))
        return [self.arithmetic.times(values, ratio) for ratio in ratios]

    def _turned(self, angle: Expr) -> Expr | None:
        """The angle less the whole turns that an integer variable gives it, if there are any."""
        field, low = self.field, self(angle)[0].low
        with field.oscillation.wholes.along(self.formula.progression):
            turns = low - field.oscillation.wholes.reduced(low, field.constants.pi * 2)
        if not isinstance(turns, Germ) or value_flags(turns) & OSCILLATING:
            return None
        return angle - self.formula.named(turns)

    def _of_one_argument(self, expr: Expr) -> Jet | None:
        formula = self.formula
        function = self.field.functions.get(expr.head)
        if expr.head == "compose" and not formula.holds_unknown(expr.args[0]):
            varying = [expr.args[1]]
        elif function is None or function.lazy:
            return None
        else:
            varying = [a for a in expr.args if formula.holds_unknown(a) or formula.moves(a)]
        if len(set(varying)) > 1:
            return None
        args = [formula.unknown if arg in varying else arg for arg in expr.args]
        if expr.head == "compose":
            args[0] = expr.args[0]
        outer = Expr(expr.head, tuple(args))
        return self._monotonic(lambda u: formula.at(u)(outer), varying[0])

    def _taylor(self, rule: Rule, u: Value, side: int = 1) -> list[Value]:
        jet = self.margins.jet(rule, u, self.order, side)
        if not self.field.is_real(jet[0]):
            raise UndefinedError("the equation is not real")
        return jet

    def _smooth_at(self, rule: Rule, c: Scalar) -> list[Value] | None:
        """Taylor's coefficients, if they are the same from both sides and at the point."""
        with suppress(Singular, UndefinedError):
            above, below = (self.margins.jet(rule, c, self.order, side) for side in (1, -1))
            gaps = [a - b for a, b in zip([rule(c), *above], [above[0], *below], strict=True)]
            real = (self.field.is_real(rule(c + self.margins.fast() * way)) for way in (1, -1))
            if all(map(self.field.is_zero, gaps)) and (self.field.real or all(real)):
                return above
        return None

    def _chained(self, rule: Rule, inner: Expr, *inside: list[Value]) -> Jet:
        """For a rule whose derivatives are monotonic between the ends and the points inside."""
        ends = [self._taylor(rule, end) for end in self(inner)[0]]
        outer = [self.arithmetic.hull(*column) for column in zip(*ends, *inside, strict=True)]
        return self.arithmetic.composed(outer, self(inner))

    def _around(self, rule: Rule, inner: Expr, c: Scalar) -> Jet:
        """For a rule whose derivatives are monotonic on each side of c."""
        low, high = (end - c for end in self(inner)[0])
        if self.arithmetic.sign(low) != 1 and self.arithmetic.sign(high) != -1:
            if (middle := self._smooth_at(rule, c)) is not None:
                return self._chained(rule, inner, middle)
            if not self.arithmetic.avoids_zero(Interval(low, high)):
                raise Corner(inner - self.field.constants.expr(c))
        return self._chained(rule, inner)

    def _of_signed(self, rule: Rule, inner: Expr) -> Jet:
        if value_flags(self(inner)[0].low) & OSCILLATING and self.arithmetic.avoids_zero(
            self(inner)[0]
        ):
            return self._chained(rule, inner)
        return self._around(rule, inner, 0)

    def _monotonic(self, rule: Rule, inner: Expr) -> Jet | None:
        """None if the ends of the argument part, or the rule oscillates near their limit."""
        field = self.field
        (c, scale), (other, far) = map(field.limit, self(inner)[0])
        if (value_flags(c) | value_flags(other)) & OSCILLATING:
            return None
        step = self.margins.fast()
        if scale.factors and far.factors and field.sign(c * other) > 0:
            steady = self._steady(rule, field.divide(field.sign(c), step))
            return self._chained(rule, inner) if steady else None
        if scale.factors or far.factors or not field.is_zero(c - other):
            return None
        steady = self._steady(rule, c + step) and self._steady(rule, c - step)
        return self._around(rule, inner, c) if steady else None

    def _steady(self, rule: Rule, probe: Value) -> bool:
        try:
            return not value_flags(rule(probe)) & OSCILLATING
        except UndefinedError:
            return True
        except UndecidedError:
            return False

    def _wave(self, head: str, inner: Expr) -> Jet:
        field, (low, high) = self.field, self(inner)[0]
        weights = [fmpq(1, factorial(k)) for k in range(self.order + 1)]
        if field.limit(high - low) == (0, field.one):
            jet = self._taylor(lambda u: field.apply(head, u), low)
            outer = [Interval(c - (high - low), c + (high - low)) for c in jet]
        else:
            outer = [Interval(-weight, weight) for weight in weights]
        return self.arithmetic.composed(outer, self(inner))

    def _damped_wave(self, expr: Expr) -> Jet | None:
        """By the mean value theorem, if the argument ranges over a small part of a wave."""
        field, (*orders, inner), (side, a, r) = self.field, expr.args, _DAMPED[expr.head]
        if any(map(self.formula.holds_unknown, orders)):
            return None
        fixed, (low, high) = list(map(self.formula.fixed, orders)), self(inner)[0]
        c, scale = field.limit(low)
        if not all(map(_is_steady, [c, *fixed])) or not scale.factors or field.sign(c) != side:
            return None
        size = term(field, scale)
        if field.limit((high - low) * field.power(size, r)) != (0, field.one):
            return None
        jet = self._taylor(lambda u: field.apply(expr.head, *fixed, u), low)
        width = self.arithmetic.bound(high - low)
        radii = [width * field.power(size, a + r * (k + 1)) for k in range(len(jet))]
        outer = [Interval(c - radius, c + radius) for c, radius in zip(jet, radii, strict=True)]
        return self.arithmetic.composed(outer, self(inner))

    def _by_slope(self, expr: Expr) -> Jet:
        """f(u)' = f'(u)·u'. The value lies between those at the ends, or where the slope leads."""
        if not self.order:
            return Ranges(self.formula, self.box, 1)(expr)[:1]
        arithmetic, (inner,) = self.arithmetic, expr.args
        slope, factor = self(SLOPES[expr.head][0].substitute({Z.name: inner})), self._factor(expr)
        speed = [arithmetic.times(c, point(factor * k)) for k, c in enumerate(self(inner)) if k]
        rates = enumerate(arithmetic.product(speed, slope), 1)
        jet = [arithmetic.times(c, point(fmpq(1, k))) for k, c in rates]
        ends = [self.formula.at(y)(expr) for y in self.box]
        if not all(map(self.field.is_real, ends)):
            raise UndefinedError("the equation is not real")
        if arithmetic.avoids_zero(jet[0]):
            return [arithmetic.hull(*ends), *jet]
        reach = arithmetic.times(jet[0], Interval(0, self.box.high - self.box.low))
        return [add(point(ends[0]), reach), *jet]

    def _factor(self, call: Expr) -> Value:
        """The constant by which the derivative differs from the entry of `SLOPES`."""
        field, z = self.field, 2 if call.head == "acosh" else HALF
        _, slope = self.margins.jet(lambda u: field.apply(call.head, u), z, 1)
        entry = SLOPES[call.head][0].substitute({Z.name: ex.number(z)})
        return field.divide(slope, self.formula.fixed(entry))
