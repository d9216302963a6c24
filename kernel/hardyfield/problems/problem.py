"""A question in checked form."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

from ..syntax import expr as ex
from ..syntax.conditions import ANY_SIGN, Condition, Signs
from ..syntax.expr import Expr


class Problem(NamedTuple):
    op: str
    exprs: tuple[Expr, ...]
    variable: str = "x"
    at: Expr = ex.INFINITY
    side: str | None = None
    terms: int = 1
    order: Expr = ex.ZERO
    unknown: str = ""
    assume: tuple[Condition, ...] = ()
    symbols: Mapping[str, Any] = {}
    """The caller's SymPy symbols, by name."""
    operands: tuple[Any, ...] = ()
    """For arithmetic on results: the function's name, then each operand's error term."""
    explain: bool = False
    options: Mapping[str, Any] = {}
    """The values of the options that have no field here."""
    complex: bool = False
    """Whether branches are principal even if the input does not hold I."""
    integers: frozenset[str] = frozenset()
    """The symbols that take whole values only."""
    restricted: frozenset[str] = frozenset()
    """The symbols that leave out some reals of their signs, as whole or irrational ones do."""
    signs: Signs = ANY_SIGN
    """The signs that the variable may have."""
    both_sides: bool = False
    """Whether both sides were asked for by name."""
    others: tuple[tuple[str, Expr], ...] = ()
    """Any further variables, each with its point."""
    unknowns: bool = False
    """Whether it holds unknown functions."""
    generic: bool = False
    """Whether to leave out the regions where the parameters obey an equation."""
    valid_if: tuple[Condition, ...] = ()
    """What has been taken for granted on that account."""

    def parameters(self) -> set[str]:
        inputs = (*self.exprs, self.order, self.at, *[c.expr for c in self.assume])
        inputs += tuple([value for value in self.options.values() if isinstance(value, Expr)])
        inputs += (*[at for _, at in self.others], *[c.expr for c in self.valid_if])
        variables = {self.variable, self.unknown, *[name for name, _ in self.others]}
        return set().union(*[e.symbols() for e in inputs]) - variables
