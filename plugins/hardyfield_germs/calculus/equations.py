"""Reads an expression as a polynomial in an unknown, and keeps the factors it was written in."""

from __future__ import annotations

from typing import TYPE_CHECKING

from hardyfield.base.rationals import narrow
from hardyfield.errors import UndefinedError, UnsupportedError

from ..constants.scalars import Constant
from ..germs.germ import Germ, Value, total
from ..polynomials import univariate
from ..polynomials.formal import Coefficients
from ..polynomials.univariate import Factors
from .composition import require_steady

if TYPE_CHECKING:
    from hardyfield.syntax.expr import Expr

    from ..germs.evaluator import Evaluator
    from ..germs.field import Field


def read_equation(evaluate: Evaluator, expr: Expr, unknown: str) -> tuple[Factors, bool]:
    """The `univariate.factors` of a polynomial, and whether it is real: then they all are."""
    field = evaluate.field
    given = _Reader(evaluate, unknown).factors(expr)
    given = [(univariate.trimmed(field, p), n) for p, n in given]
    if not all(p for p, _ in given):
        raise UndefinedError(f"the polynomial is zero, so every {unknown} is a root")
    require_steady(field, *[c for p, _ in given for c in p])
    _require_degree(field, given)
    real = all(univariate.is_real(field, p) for p, _ in given)
    if not real and univariate.is_real(field, whole := _multiplied(field, given)):
        real, given = True, [(whole, 1)]
    return [(f, n * k) for p, n in given for f, k in univariate.factors(field, p)], real


def read_polynomial(evaluate: Evaluator, expr: Expr, unknown: str) -> Coefficients:
    """The coefficients of a polynomial, of which the last is not zero."""
    field = evaluate.field
    return univariate.trimmed(field, _multiplied(field, _Reader(evaluate, unknown).factors(expr)))


def _require_degree(field: Field, factors: Factors) -> None:
    if sum((len(p) - 1) * n for p, n in factors) > field.config.max_degree:
        raise field.config.exceeded("max_degree", "the degree of the polynomial is too high")


def _multiplied(field: Field, factors: Factors) -> Coefficients:
    _require_degree(field, factors)
    result: Coefficients = [1]
    for p, n in factors:
        for _ in range(n):
            result = univariate.product(field, result, p)
    return result


class _Reader:
    def __init__(self, evaluate: Evaluator, unknown: str) -> None:
        self.evaluate, self.field, self.unknown = evaluate, evaluate.field, unknown

    def factors(self, expr: Expr) -> Factors:
        field = self.field
        field.tick()
        if self.unknown not in expr.symbols():
            return [([self.evaluate(expr)], 1)]
        if expr.head == "Symbol":
            return [([0, 1], 1)]
        if expr.head == "Mul":
            return [factor for arg in expr.args for factor in self.factors(arg)]
        if expr.head == "Add":
            summands = [_multiplied(field, self.factors(arg)) for arg in expr.args]
            degrees = range(max(map(len, summands)))
            return [([total(field, [p[k] for p in summands if k < len(p)]) for k in degrees], 1)]
        if expr.head == "Pow" and self.unknown not in expr.args[1].symbols():
            n = whole_number(self.evaluate(expr.args[1]))
            if n is not None:
                return [
                    (p, k * n) if len(p) > 1 else ([field.power(p[0], n)], 1)
                    for p, k in (self.factors(expr.args[0]) if n else ())
                ]
        raise UnsupportedError(
            f"not a polynomial in {self.unknown}, because of {field.describe(expr)}; "
            f"implicit(F, {self.unknown}, y0) solves any equation F = 0 near y0"
        )


def whole_number(value: Value) -> int | None:
    if isinstance(value, Germ | Constant):
        return None
    n = narrow(value)
    return n if isinstance(n, int) and n >= 0 else None
