"""Estimates of expressions that hold `O` and `o`.

An unknown function is taken to be no more than its bound says: it may jump, oscillate and vanish,
so its derivative has no bound. It is real unless the input holds I.

A known part and an additive error cannot describe x^(2 + o(1)). Its logarithm they can, so where
the plain rules fail, a product is estimated by its sign and the logarithm of its size.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import reduce
from math import prod
from typing import NamedTuple

from hardyfield.base.rationals import HALF
from hardyfield.errors import UndecidedError, UndefinedError, UnsupportedError
from hardyfield.problems.problem import Problem
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr
from hardyfield_germs.constants.scalars import OSCILLATING, flags_of
from hardyfield_germs.germs.evaluator import Evaluator
from hardyfield_germs.germs.germ import term

from ..operations.error_terms import Bound, Estimate, estimate
from ..operations.estimator import Estimator, Leaves
from . import HEADS, holds_error_term


class Logarithm(NamedTuple):
    """A real function that keeps away from zero, as sign·exp(size)."""

    sign: int
    size: Estimate


class Unknowns(Estimator):
    def __init__(self, evaluate: Evaluator, problem: Problem) -> None:
        super().__init__(evaluate)
        self.x, self.at = ex.symbol(problem.variable), problem.at
        self._problem = problem
        self._on_integers = problem.variable in problem.integers
        self.real = not any(ex.holds(expr, "I") for expr in (*problem.exprs, problem.at))
        # Equal expressions have equal estimates, though their errors are unrelated.
        self._found: dict[Expr, Estimate | UndecidedError] = {}

    def afresh(self) -> Unknowns:
        """One that remembers no values, as they may hold for one residue class only."""
        old = self.evaluate
        symbols = {own: value for own, value in old.known.items() if own.head == "Symbol"}
        return type(self)(Evaluator(old.field, old.name, old.variable, symbols), self._problem)

    def is_certain(self, expr: Expr, leaves: Leaves) -> bool:
        return super().is_certain(expr, leaves) and not holds_error_term(expr)

    def __call__(self, expr: Expr, leaves: Leaves) -> Estimate:
        return super().__call__(expr, leaves) if leaves else self.of(expr)

    def of(self, expr: Expr) -> Estimate:
        if expr not in self._found:
            try:
                self._found[expr] = self._estimated(expr)
            except UndecidedError as error:
                self.field.tick()
                self._found[expr] = error
                self._found[expr] = self._by_logarithm(expr) or error
        found = self._found[expr]
        if isinstance(found, UndecidedError):
            raise found
        return found

    def _estimated(self, expr: Expr) -> Estimate:
        if not holds_error_term(expr):
            return estimate(self.evaluate(expr))
        if expr.head in HEADS:
            kind = self.bounded if expr.head == "O" else self.vanishing
            bound = self.times(kind, self.whole(self.of(expr.args[0])))
            return Estimate(0, bound, self.real, steady=bound is None)
        if expr.head == "diff":
            self.derivative(self.of(expr.args[0]))
        if expr.head == "sqrt":
            return self.of(expr.args[0] ** HALF)
        if expr.head == "Pow" and expr.args[0].head == "Abs":
            return self._power_of_modulus(*map(self.of, expr.args))
        return super().__call__(expr, {})

    def derivative(self, u: Estimate) -> Estimate:
        if u.bound is not None:
            raise self.refusal(u, "says nothing of its derivative")
        self.require_real_variable()
        return super().derivative(u)

    def integral(self, u: Estimate) -> Estimate:
        self.require_real_variable()
        return super().integral(u)

    def require_real_variable(self) -> None:
        if self._on_integers:
            raise UnsupportedError("an error term of a sequence says nothing between its terms")

    def refusal(self, u: Estimate, risk: str) -> UndecidedError:
        assert u.bound is not None
        return UndecidedError(f"the error term {self.describe(u.bound)} {risk}")

    def describe(self, bound: Bound) -> str:
        size = self.field.describe(self.field.writer.monomial(bound.monomial))
        return f"{'O' if bound.kind == 'O' else 'o'}({size})"

    def _power_of_modulus(self, u: Estimate, w: Estimate) -> Estimate:
        """A base that cannot be negative has positive powers even where it may vanish."""
        field, whole = self.field, self.whole(u)
        if u.bound and whole and not w.bound and not self.is_negligible(u.bound, u.value):
            n = field.split(w.value).constant
            if n == w.value and w.real and w.steady and field.sign(n) > 0:
                return Estimate(0, Bound(whole.kind, whole.monomial**n), real=True, steady=False)
        return self.power(u, w)

    # By logarithms

    def _by_logarithm(self, expr: Expr) -> Estimate | None:
        if not holds_error_term(expr):
            return None
        if expr.head == "log" and len(expr.args) == 1:
            inner = self.logarithm(expr.args[0])
            return inner.size if inner and inner.sign > 0 else None
        found = self.logarithm(expr)
        try:
            if found is None:
                return self._towards_infinity(expr)
            return self.multiply(self.exp(found.size), estimate(found.sign))
        except (UndecidedError, UndefinedError):
            return None

    def _towards_infinity(self, expr: Expr) -> Estimate | None:
        """f(u) tends to f's own finite limit at ±∞, however wildly u goes there."""
        field, function = self.field, self.field.functions.get(expr.head)
        if function is None or function.lazy or len(expr.args) != 1:
            return None
        inner = self.logarithm(expr.args[0])
        if inner is None or not self.tends_up(inner.size) or self._on_integers:
            return None
        image = estimate(field.apply(expr.head, field.x * inner.sign))
        c, growth = field.limit(image.value)
        if growth.factors or flags_of(c) & OSCILLATING:
            return None
        return Estimate(c, self.vanishing, image.real, steady=False)

    def logarithm(self, expr: Expr) -> Logarithm | None:
        """None unless the expression is shown to be real, and to have one sign."""
        try:
            found = self._logarithm_by_parts(expr) if holds_error_term(expr) else None
            found = found or self._logarithm_of(self.of(expr))
        except UndecidedError:
            self.field.tick()
            return None
        return found if found and found.size.real else None

    def _logarithm_of(self, u: Estimate) -> Logarithm | None:
        if not u.real or not self.is_negligible(u.bound, u.value):
            return None
        sign = self.field.sign(u.value)
        return Logarithm(sign, self.log(self.multiply(u, estimate(sign))))

    def _logarithm_by_parts(self, expr: Expr) -> Logarithm | None:
        if expr.head == "exp":
            return Logarithm(1, self.of(expr.args[0]))
        if expr.head in ("Pow", "sqrt"):
            exponent = expr.args[1] if expr.head == "Pow" else ex.number(HALF)
            return self._raised(self.logarithm(expr.args[0]), exponent)
        if expr.head not in ("Add", "Mul", "Abs"):
            return None
        parts = [self.logarithm(arg) for arg in expr.args]
        known = [part for part in parts if part]
        if expr.head == "Add":
            others = [arg for arg, part in zip(expr.args, parts, strict=True) if not part]
            return self._summed(known, others) if known else None
        if len(known) < len(parts):
            return None
        sign = 1 if expr.head == "Abs" else prod(part.sign for part in known)
        return Logarithm(sign, reduce(self.add, [part.size for part in known]))

    def _raised(self, base: Logarithm | None, exponent: Expr) -> Logarithm | None:
        whole = exponent.value if exponent.is_number and isinstance(exponent.value, int) else None
        if base is None or (base.sign < 0 and whole is None):
            return None
        return Logarithm(base.sign ** abs(whole or 0), self.multiply(base.size, self.of(exponent)))

    def _summed(self, known: list[Logarithm], others: Iterable[Expr]) -> Logarithm | None:
        """If the others are o(s) for one summand s, then log|sum| = log|s| + o(1)."""
        rests = list(map(self.of, others))
        if not all(u.real for u in rests):
            return None
        bounds = filter(None, map(self.whole, rests))
        sizes = [estimate(self.field.log(term(self.field, bound.monomial))) for bound in bounds]
        for place, (sign, size) in enumerate(known):
            smaller = [part.size for part in known[:place] + known[place + 1 :]] + sizes
            gaps = [self.add(size, self.multiply(own, estimate(-1))) for own in smaller]
            if all(map(self.tends_up, gaps)):
                return Logarithm(sign, self.add(size, Estimate(0, self.vanishing, True, False)))
        return None

    def tends_up(self, u: Estimate) -> bool:
        """Whether a real estimate is shown to tend to +∞."""
        if not self.is_negligible(u.bound, u.value) or not self.field.limit(u.value)[1].factors:
            return False
        return self.field.sign(u.value) > 0
