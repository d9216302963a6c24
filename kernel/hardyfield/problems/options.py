"""The options of an operation, as it declares them."""

from __future__ import annotations

from typing import Any, Literal, NamedTuple

from ..syntax.expr import INFINITY

Kind = Literal["expression", "count", "symbol", "flag", "side", "conditions"]
SIDES = {"+": "+", "-": "-", "−": "-", "right": "+", "left": "-", "+-": None, "both": None}


class Option(NamedTuple):
    """A keyword in Python, a key of a request and a flag, all under one name."""

    name: str
    help: str
    default: Any = None
    kind: Kind = "expression"
    """How it is read: as an `Expr`, a positive `int`, a symbol's name or a `bool`."""
    positional: bool = False
    """Whether Python takes it without its keyword too."""


VAR = Option("var", "the variable (default: x, or the only symbol)", None, "symbol", True)
AT = Option("at", "the point: a constant, oo, -oo or I*oo", INFINITY, "expression", True)
SIDE = Option("side", "+ or right, from above; - or left, from below", None, "side", True)
ASSUME = Option("assume", "such as 'a > 0'; repeatable", None, "conditions")
GENERIC = Option("generic", "leave out regions where parameters obey an equation", False, "flag")
PLACE = (VAR, AT, SIDE, ASSUME)
