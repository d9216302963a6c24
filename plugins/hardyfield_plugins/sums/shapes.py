"""A summand as exp(L) times an amplitude, where L holds all that is faster than powers.

A factor gamma(z) or z^z, for a linear z, counts as exp(z·log z - z) or exp(z·log z), with z moved
by a constant so that it vanishes at an end where it is bounded. What that leaves over is tame.
"""

from __future__ import annotations

from collections.abc import Iterator

from hardyfield.errors import UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr
from hardyfield_germs.germs.germ import Germ, Value

from ..integrals.formulas import derivative
from .spans import Span
from .summand import Summand, as_power, factors, gammas, scalar


def powers(f: Summand, expr: Expr, exponent: Expr = ex.ONE) -> Iterator[tuple[Expr, Expr]]:
    """The factors that hold the index, with their exponents. Gamma functions come out of roots."""
    for base, n in factors(expr):
        if not f.holds_index(base):
            continue
        power = as_power(base)
        if power and any(gammas(own) and f.holds_index(own) for own, _ in factors(power[0])):
            if not all(gammas(own) for own, _ in factors(power[0])):
                yield base, exponent * n
            else:
                yield from powers(f, power[0], power[1] * exponent * n)
        elif power and (f.holds_index(power[1]) or f.moves(power[1])):
            yield power[0], power[1] * exponent * n
        else:
            yield base, exponent * n


class Shape:
    def __init__(self, span: Span, margin: int = 0) -> None:
        """The arguments of gamma are moved by `margin` more, which flattens them at the ends."""
        self.span, self.f, self.margin = span, span.f, margin
        self.amplitude = self.core = ex.ONE
        """Their product is the summand, but for factors that are free of the index."""
        self.gammas: list[tuple[Expr, Expr]] = []
        self.bases: list[Expr] = []
        """What must be positive."""
        self.parts = ex.ONE
        """A product of the expressions that L is made of, each of which must be tame."""
        self.log = self.rational_slope = ex.ZERO
        self.logarithmic_slope: list[tuple[Expr, Expr]] = []
        """L' is `rational_slope` plus c·log(b) for each (c, b) here."""
        for base, exponent in powers(self.f, self.f.expr):
            self._take(base, exponent)

    def _take(self, base: Expr, exponent: Expr) -> None:
        f = self.f
        if (own := gammas(base)) and not f.holds_index(exponent):
            if f.field.limit(f.at(0, exponent))[1].factors:
                raise self.span.refusal(f"{f.field.describe(base)} has a large exponent")
            for z, n in own:
                if (line := f.linear(z)) is None or isinstance(line[1], Germ):
                    raise self.span.refusal(f"{f.field.describe(z)} is not linear in the index")
                if line[1]:
                    self.gammas.append((z, exponent * n))
                    self._take_entropy(z, exponent * n, -1)
        elif f.holds_index(exponent) or f.moves(exponent):
            self.bases += [base] if f.holds_index(base) else []
            self._take_power(base, exponent)
        else:
            self.amplitude *= base**exponent
            return
        self.core *= base**exponent

    def _take_power(self, base: Expr, exponent: Expr) -> None:
        f, field = self.f, self.f.field
        line, top = f.linear(base), f.linear(exponent)
        if line and top and line[1] and not isinstance(line[1], Germ):
            ratio = field.divide(top[1], line[1])
            if not isinstance(ratio, Germ) and not isinstance(top[0] - line[0] * ratio, Germ):
                return self._take_entropy(base, field.expr(ratio), 0)
        log = ex.ONE if base == ex.E else ex.call("log", base)
        self.parts *= ex.call("log", base) * exponent if f.holds_index(base) else exponent
        self.log += exponent * log
        slope = self._derivative(exponent)
        if f.holds_index(base):
            self.rational_slope += exponent * self._derivative(base) / base
            self.logarithmic_slope += [(slope, base)] if slope != ex.ZERO else []
        else:
            self.rational_slope += slope * log
        return None

    def _take_entropy(self, z: Expr, weight: Expr, linear: int) -> None:
        """Adds weight·(z·log z + linear·z), with z moved."""
        f, field, span = self.f, self.f.field, self.span
        values = [f.at(end.bound, z) for end in span.ends]
        bounded = [own for own in values if not field.limit(own)[1].factors]
        shift = bounded[0] if bounded else field.split(values[0]).constant
        z, slope = z - field.expr(scalar(shift) + self.margin * linear), self._derivative(z)
        self.parts *= ex.call("log", z)
        self.log += weight * z * (ex.call("log", z) + linear)
        self.logarithmic_slope.append((weight * slope, z))
        self.rational_slope += weight * slope * (1 + linear)

    def _derivative(self, expr: Expr) -> Expr:
        try:
            return derivative(_without_roots(expr), self.f.index.name)
        except UnsupportedError:
            raise self.span.refusal(f"{self.f.field.describe(expr)} has no known slope") from None

    @property
    def slope(self) -> Expr:
        logs = [c * ex.call("log", base) for c, base in self.logarithmic_slope]
        return ex.add(self.rational_slope, *logs)

    @property
    def curvature(self) -> Expr:
        return self._derivative(self.slope)

    def exact_log(self) -> Expr:
        """The logarithm of the core itself."""
        found = []
        for base, exponent in powers(self.f, self.core):
            own = [ex.call("loggamma", z) * n for z, n in gammas(base) or ()]
            found.append(exponent * ex.add(*own or [ex.call("log", base)]))
        return ex.add(*found)

    def log_at(self, k: Value) -> Value:
        return self.f.at(k, self.log)


def _without_roots(expr: Expr) -> Expr:
    if not expr.args:
        return expr
    if expr.head in ("sqrt", "cbrt") and (power := as_power(expr)):
        return _without_roots(power[0]) ** power[1]
    return Expr(expr.head, tuple(map(_without_roots, expr.args)))
