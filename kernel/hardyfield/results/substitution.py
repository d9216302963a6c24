"""A problem at values of its parameters."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ..errors import ParseError, UnsupportedError
from ..problems.problem import Problem
from ..syntax import expr as ex
from ..syntax.assumptions import admits
from ..syntax.conditions import Condition
from ..syntax.expr import Expr
from .mapping import mapped


def substituted(problem: Problem, values: Mapping[str, Expr]) -> Problem:
    """All the values go in at once, so two parameters can change places."""
    if strangers := values.keys() - problem.parameters():
        raise ParseError(f"{min(strangers)} is not a parameter; evalf takes the variable too")
    brought = set().union(*[value.symbols() for value in values.values()])
    if captured := brought & _bound(problem):
        raise ParseError(f"the value of a parameter must not depend on {min(captured)}")
    for name in sorted(problem.restricted & values.keys()):
        value, own = values[name], problem.symbols.get(name)
        fraction = name in problem.integers and value.is_number and type(value.value) is not int
        if fraction or (own is not None and admits(own, value) is False):
            raise ParseError(f"{name} is declared so that it cannot be {values[name]}")
    # A generic answer need not hold at these values, but arithmetic has no other to go by.
    granted = problem.valid_if if problem.operands else ()
    problem = problem._replace(assume=(*problem.assume, *granted), valid_if=())
    imaginary = any(ex.holds(value, "I") for value in values.values())
    if not brought and not imaginary:
        # As assumptions, real numbers leave the question and its error messages as they were put.
        fixed = [Condition(ex.symbol(name) - value, "==") for name, value in values.items()]
        return problem._replace(assume=(*fixed, *problem.assume))
    if problem.operands and imaginary:
        raise UnsupportedError("the error terms hold for real values; call subs before arithmetic")
    real = [Condition(value**2, ">=") for value in values.values() if problem.operands]
    gone = values.keys() - brought
    return problem._replace(
        exprs=_put(problem.exprs, values),
        at=_put(problem.at, values),
        others=_put(problem.others, values),
        order=_put(problem.order, values),
        assume=(*_put(problem.assume, values), *real),
        operands=_put(problem.operands, values),
        options={name: _put(value, values) for name, value in problem.options.items()},
        symbols={name: own for name, own in problem.symbols.items() if name not in gone},
    )


def _bound(problem: Problem) -> set[str]:
    """The variable, the unknown, and the symbols that forms such as `root` bind."""
    names = {node.name for expr in problem.exprs for node in expr.nodes() if node.head == "Symbol"}
    return names - problem.parameters() | {problem.variable, problem.unknown}


def _put(part: Any, values: Mapping[str, Expr]) -> Any:
    return mapped([part], lambda own: own.substitute(values) if isinstance(own, Expr) else None)[0]
