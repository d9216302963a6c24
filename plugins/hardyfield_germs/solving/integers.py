"""Symbols that take only some real values: whole, odd, irrational and so on.

The field treats them as real. A claim about all values carries over to a subset, and a claim that
some value exists does not.
"""

from __future__ import annotations

from itertools import islice, product

from hardyfield.errors import NoLimitError, UndefinedError, UnsupportedError
from hardyfield.problems.problem import Problem
from hardyfield.results.base import Result
from hardyfield.results.values import Comparison, Limit, Sign, Verdict
from hardyfield.syntax import expr as ex
from hardyfield.syntax.assumptions import admits
from hardyfield.syntax.conditions import Condition
from hardyfield.syntax.expr import Expr

from ..germs.field import Field
from .domains import Computation
from .points import is_infinite

_SIZES = (*map(ex.number, (1, 2, 3, 4, 9, 10, 11)), ex.ONE / 2, ex.ONE * 5 / 2, ex.PI, ex.PI / 4)
_TRIED = (ex.ZERO, *[signed for size in _SIZES for signed in (size, -size)])
_MOST_TRIALS = 40


def holding_on_subsets(operation: Computation) -> Computation:
    """A limit or a sign holds along any sequence. That a wave moves, or is not zero, does not."""

    def checked(field: Field, problem: Problem) -> Result:
        x = problem.variable
        if x in problem.integers and not is_infinite(problem.at):
            raise UnsupportedError(f"{x} is an integer, so it can tend to oo or -oo only")
        refusal = UnsupportedError(
            f"the answer for a real {x} need not hold on the values that {x} is declared to take"
        )
        try:
            result = operation(field, problem)
        except NoLimitError:
            # A dense set sees a jump at a finite point too.
            if field.oscillation.variables or is_infinite(problem.at):
                raise refusal from None
            raise
        except UndefinedError as error:
            parts = (error.part,) if isinstance(error.part, Expr) else problem.exprs
            if field.oscillation.variables or any(_has_varying_power(part, x) for part in parts):
                raise refusal from None
            raise
        inherited = isinstance(result, Limit | Sign | Comparison) or (
            isinstance(result, Verdict) and result.value
        )
        if field.oscillation.variables and not inherited:
            raise refusal
        return result

    return checked


def _has_varying_power(expr: Expr, variable: str) -> bool:
    """Its base may be negative where the exponent is whole."""
    return any(node.head == "Pow" and variable in node.args[1].symbols() for node in expr.nodes())


def meets_subsets(field: Field, problem: Problem, when: tuple[Condition, ...]) -> bool:
    """Whether an inhabited region is shown to hold values that the symbols may take."""
    names = sorted(problem.restricted & set().union(*[c.expr.symbols() for c in when]))
    choices = [
        [Condition(ex.symbol(a) - v, "==") for v in _TRIED if admits(problem.symbols[a], v)]
        for a in names
    ]
    return not names or any(
        field.region.is_inhabited((*when, *point))
        for point in islice(product(*choices), _MOST_TRIALS)
    )
