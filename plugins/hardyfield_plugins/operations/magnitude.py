"""How large a constant is."""

from __future__ import annotations

from hardyfield.core.interfaces import NumericalExpander
from hardyfield.errors import UndecidedError, UndefinedError, UnsupportedError
from hardyfield.problems.problem import Problem
from hardyfield.results.values import Magnitude
from hardyfield_germs.germs.field import Field
from hardyfield_germs.germs.germ import Germ
from hardyfield_germs.solving.points import germ_of


def magnitude(field: Field, problem: Problem) -> Magnitude:
    (given,) = problem.exprs
    value = germ_of(field, problem)
    if given.symbols() or isinstance(value, Germ):
        raise UnsupportedError(f"{field.describe(given)} is not a constant; use expand")
    if not field.is_real(value):
        raise UndefinedError(f"{field.describe(given)} is not real")
    expanders = [own for own in field.backends("sign") if isinstance(own, NumericalExpander)]
    if not expanders:
        raise UnsupportedError(f"sign={field.config.sign} gives no numerical expansions; use tower")
    for expander in expanders:
        found = expander.expand(field.expr(value), problem.terms)
        if found is not None:
            return Magnitude(*found, field.sign(value))
    raise UndecidedError(f"cannot tell how large {field.describe(given)} is")
