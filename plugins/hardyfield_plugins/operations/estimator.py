"""From an expression whose leaves may carry error terms, to its known part and its error term.

A subtree without such leaves is evaluated exactly. Sums, products and powers go by `error_terms`,
smooth functions by `mean_values`, and the functions with corners and jumps by the rules here.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial, reduce

from flint import fmpq

from hardyfield.base.rationals import HALF
from hardyfield.errors import UndecidedError, UnsupportedError
from hardyfield.syntax.expr import E, Expr, call
from hardyfield_germs.germs.evaluator import Evaluator
from hardyfield_germs.germs.germ import Value

from .error_terms import Estimate, estimate
from .mean_values import FAR_SLOPES, SLOPES, Map, MeanValues, Z

# Functions of one argument that others define.
_DEFINITIONS: dict[str, Expr] = {
    "sqrt": Z**HALF,
    "cbrt": Z ** fmpq(1, 3),
    "log2": call("log", Z, 2),
    "log10": call("log", Z, 10),
    "ceiling": -call("floor", -Z),
    **{f: 1 / call(g, Z) for f, g in [("sec", "cos"), ("csc", "sin")]},
    **{f: 1 / call(g, Z) for f, g in [("sech", "cosh"), ("csch", "sinh")]},
    **{f: call(g, 1 / Z) for f, g in [("acot", "atan"), ("asec", "acos"), ("acsc", "asin")]},
    **{f: call(g, 1 / Z) for f, g in [("acoth", "atanh"), ("asech", "acosh"), ("acsch", "asinh")]},
}
_COFUNCTIONS = {"sin": "cos", "cos": "sin", "sinh": "cosh", "cosh": "sinh"}
_BOUNDED_ON_THE_REALS = frozenset({"sin", "cos", "atan", "acot", "tanh", "erf", "erfc", "Si"})

Leaves = Mapping[Expr, Estimate]


class Estimator(MeanValues):
    def __init__(self, evaluate: Evaluator) -> None:
        super().__init__(evaluate.field)
        self.evaluate = evaluate
        self._rules: dict[str, Callable[..., Estimate]] = {
            "Add": lambda *terms: reduce(self.add, terms),
            "Mul": lambda *factors: reduce(self.multiply, factors),
            "Pow": self.power,
            "exp": self.exp,
            "log": self._logarithm,
            "sign": self._sign,
            "floor": self._floor,
            "frac": self._fractional_part,
            "Max": lambda *all_: reduce(partial(self._extreme, "Max"), all_),
            "Min": lambda *all_: reduce(partial(self._extreme, "Min"), all_),
            **{name: partial(self._contraction, name) for name in ("re", "im", "conjugate", "Abs")},
        }

    def __call__(self, expr: Expr, leaves: Leaves) -> Estimate:
        """The estimate of an expression, given those of some of its nodes."""
        self.field.tick()
        if expr in leaves:
            return leaves[expr]
        if self.is_certain(expr, leaves):
            return estimate(self.evaluate(expr))
        if expr.head == "Pow" and expr.args[0] == E:
            return self.exp(self(expr.args[1], leaves))
        function = self.field.functions.get(expr.head)
        if function is not None and function.lazy:
            return self._form(expr, leaves)
        return self.apply(expr.head, *[self(arg, leaves) for arg in expr.args])

    def is_certain(self, expr: Expr, leaves: Leaves) -> bool:
        return not any(node in leaves for node in expr.nodes())

    def _form(self, expr: Expr, leaves: Leaves) -> Estimate:
        field = self.field
        own = all(by.head == "Symbol" and by.name == self.evaluate.name for by in expr.args[1:])
        if expr.head not in ("diff", "integral") or not own:
            raise UnsupportedError(f"no rule carries an error term through this {expr.head}")
        u, speed = self(expr.args[0], leaves), field.derivative(self.evaluate.variable)
        if expr.head == "diff":
            return self.multiply(self.derivative(u), estimate(field.power(speed, -1)))
        return self.integral(self.multiply(u, estimate(speed)))

    def apply(self, name: str, *arguments: Estimate) -> Estimate:
        exact = all(u.bound is None for u in arguments)
        if exact and name not in ("Add", "Mul", "Pow"):
            return estimate(self.field.apply(name, *[u.value for u in arguments]))
        if name in self._rules:
            return self._rules[name](*arguments)
        return self._smooth(name, arguments)

    # Smooth functions

    def _logarithm(self, u: Estimate, base: Estimate | None = None) -> Estimate:
        if base is None:
            return self.log(u)
        return self.multiply(self.log(u), self.power(self.log(base), estimate(-1)))

    def _smooth(self, name: str, arguments: tuple[Estimate, ...]) -> Estimate:
        """By the first rule that applies."""
        f, u = self._in_one_argument(name, arguments)
        rules: list[Callable[[], Estimate | None]] = [
            lambda: self.along_the_axis(f, u),
            lambda: self.across_the_centre(f, u),
        ]
        if len(arguments) == 1:
            rules = [
                lambda: self._by_formula(name, f, u),
                lambda: self.meromorphic(name, f, u),
                *rules,
            ]
        reason = None
        for rule in rules:
            try:
                if (found := rule()) is not None:
                    return found
            except (UndecidedError, UnsupportedError) as error:
                self.field.tick()
                reason = reason or error
        if u.real and name in _BOUNDED_ON_THE_REALS:
            return Estimate(0, self.bounded, real=True, steady=False)
        raise self.refusal(u, f"leaves {name} without a bound") from reason

    def _in_one_argument(self, name: str, arguments: tuple[Estimate, ...]) -> tuple[Map, Estimate]:
        """The function of the uncertain argument, if all others are constants."""
        place = next(k for k, u in enumerate(arguments) if u.bound is not None)
        values = [u.value for u in arguments]
        for other in (*arguments[:place], *arguments[place + 1 :]):
            if other.bound or not other.steady or self.size(self.field.derivative(other.value)):
                raise UnsupportedError(f"beside an error term, {name} takes constants only")

        def f(z: Value) -> Value:
            return self.field.apply(name, *values[:place], z, *values[place + 1 :])

        return f, arguments[place]

    def _by_formula(self, name: str, f: Map, u: Estimate) -> Estimate | None:
        if name in _DEFINITIONS:
            return self(_DEFINITIONS[name], {Z: u})
        if name in _COFUNCTIONS:
            return self._by_addition(f, _COFUNCTIONS[name], u)
        if name in FAR_SLOPES and not u.real and self.stays_in_a_sector(u):
            return self.by_slope(f, u, self(FAR_SLOPES[name], {Z: u}))
        if name not in SLOPES:
            return None
        # A real segment crosses no cut but at a branch point, and the slope has those.
        needed = SLOPES[name][:1] if u.real else SLOPES[name]
        slope, *_ = [self(expr, {Z: u}) for expr in needed]
        return self.by_slope(f, u, slope)

    def _by_addition(self, f: Map, cofunction: str, u: Estimate) -> Estimate | None:
        """sin(v + e) - sin(v) = cos(v)·O(e) + sin(v)·O(e²) if e is bounded, and so for its kin."""
        if not self.is_bounded(u.bound):
            return None
        value, slope = f(u.value), self.field.apply(cofunction, u.value)
        factor = self.larger(self.size(slope), self.times(u.bound, self.size(value)))
        return estimate(value, self.times(u.bound, factor), u)

    # Corners and jumps

    def _contraction(self, name: str, u: Estimate) -> Estimate:
        """re, im, conjugate and Abs move no further than their argument does."""
        if name == "im" and u.real:
            return estimate(0)
        found = estimate(self.field.apply(name, u.value), u.bound, u)
        return found if name == "conjugate" else found._replace(real=True)

    def _extreme(self, name: str, a: Estimate, b: Estimate) -> Estimate:
        """Max and Min are one of their arguments if the gap has a sign, and contractions anyhow."""
        bound, gap = self.larger(a.bound, b.bound), a.value - b.value
        if bound and not (a.real and b.real):
            raise self.refusal(a if a.bound else b, "may be complex, and have no order")
        if bound and self.is_negligible(bound, gap):
            return a if (self.field.sign(gap) > 0) == (name == "Max") else b
        return estimate(self.field.apply(name, a.value, b.value), bound, a, b)

    def _sign(self, u: Estimate) -> Estimate:
        """If e = o(v), then u/|u| - v/|v| = O(e/v), and is 0 for real u. It is always bounded."""
        if not self.is_negligible(u.bound, u.value):
            return Estimate(0, self.bounded, u.real, u.steady)
        relative = None if u.real else self.relative(u, cut=False)
        return estimate(self.field.apply("sign", u.value), relative, u)

    def _floor(self, u: Estimate) -> Estimate:
        """floor(u) is floor(v) if the error cannot reach an integer, and always u + O(1)."""
        if (whole := self._certain_floor(u)) is not None:
            return estimate(whole)
        return self.add(u, Estimate(0, self.bounded, u.real, steady=False))

    def _fractional_part(self, u: Estimate) -> Estimate:
        if (whole := self._certain_floor(u)) is not None:
            return self.add(u, estimate(-whole))
        return Estimate(0, self.bounded, u.real, steady=False)

    def _certain_floor(self, u: Estimate) -> Value | None:
        if not u.real or not self.is_little(u.bound, self.field.one):
            return None
        whole = self.field.apply("floor", u.value)
        gaps = (u.value - whole, whole + 1 - u.value)
        return whole if all(self.is_negligible(u.bound, gap) for gap in gaps) else None
