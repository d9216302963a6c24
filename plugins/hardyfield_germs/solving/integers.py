"""Symbols that take whole values. The field treats them as real, so only some claims carry over."""

from __future__ import annotations

from collections.abc import Callable
from itertools import islice, product

from hardyfield.errors import NoLimitError, UndefinedError, UnsupportedError
from hardyfield.problems.problem import Problem
from hardyfield.results.base import Result
from hardyfield.results.values import Comparison, Limit, Sign, Verdict
from hardyfield.syntax.conditions import Condition
from hardyfield.syntax.expr import Expr, symbol

from ..germs.field import Field
from .points import is_infinite

_TRIED = (0, 1, -1, 2, -2, 3, -3, 10, -10)
_MOST_TRIALS = 40


def holding_on_integers(
    operation: Callable[[Field, Problem], Result],
) -> Callable[[Field, Problem], Result]:
    """A limit or a sign holds along any sequence. That a wave moves, or is not zero, does not."""

    def checked(field: Field, problem: Problem) -> Result:
        if problem.variable not in problem.integers or not is_infinite(problem.at):
            return operation(field, problem)
        refusal = UnsupportedError(
            f"the answer for a real {problem.variable} need not hold on the integers"
        )
        try:
            result = operation(field, problem)
        except NoLimitError:
            raise refusal from None
        except UndefinedError as error:
            # A negative base has whole powers.
            if (
                isinstance(error.part, Expr)
                and error.part.head == "Pow"
                and error.part.args[1].symbols()
            ):
                raise refusal from None
            raise
        inherited = isinstance(result, Limit | Sign | Comparison) or (
            isinstance(result, Verdict) and result.value
        )
        if field.oscillation.variables and not inherited:
            raise refusal
        return result

    return checked


def meets_integers(field: Field, when: tuple[Condition, ...], integers: frozenset[str]) -> bool:
    """Whether an inhabited region is shown to hold a point where these symbols are whole."""
    names = sorted(integers & set().union(*[condition.expr.symbols() for condition in when]))
    return not names or any(
        field.region.is_inhabited(
            (*when, *[Condition(symbol(a) - n, "==") for a, n in zip(names, point, strict=True)])
        )
        for point in islice(product(_TRIED, repeat=len(names)), _MOST_TRIALS)
    )
