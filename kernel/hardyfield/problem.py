"""A question in checked form, and how it is read from a caller's arguments."""

from __future__ import annotations

import re
from collections.abc import Mapping
from decimal import Decimal
from numbers import Complex, Integral, Rational, Real
from typing import TYPE_CHECKING, Any, NamedTuple

from flint import fmpq, fmpz

from .errors import ParseError
from .parameters.conditions import Condition
from .syntax import expr as ex
from .syntax.expr import Expr
from .syntax.from_sympy import SympyReader, is_sympy
from .syntax.parser import parse, parse_relations
from .syntax.tokens import GREEK

if TYPE_CHECKING:
    from .setup import Setup

_SIDES = {"+": "+", "-": "-", "−": "-", "right": "+", "left": "-", "+-": None, "both": None}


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

    def parameters(self) -> set[str]:
        inputs = (*self.exprs, self.order, self.at, *[c.expr for c in self.assume])
        return set().union(*[e.symbols() for e in inputs]) - {self.variable, self.unknown}


class Reader:
    """Reads the arguments of one call."""

    def __init__(self, setup: Setup) -> None:
        self.setup = setup
        self.sympy = SympyReader(setup.functions, setup.config)

    def expression(self, thing: Any, role: str = "an expression") -> Expr:
        if isinstance(thing, str):
            return parse(thing, self.setup.functions, self.setup.config)
        held = thing if isinstance(thing, Expr) else getattr(thing, "value", None)
        if isinstance(held, Expr):
            return self.sympy.adopt(held)
        if is_sympy(thing):
            return self.sympy.read(thing)
        if isinstance(thing, Rational | fmpq | fmpz) and not isinstance(thing, bool):
            return ex.number(fmpq(int(thing.numerator), int(thing.denominator)))
        if isinstance(thing, Real | Decimal) and not re.search("(?i)nan|true|false", str(thing)):
            return self.expression(str(thing))
        if isinstance(thing, Complex) and not isinstance(thing, Real):
            return self.expression(thing.real) + self.expression(thing.imag) * ex.I
        kind = type(thing).__name__
        raise ParseError(
            f"{role} must be text, a number or a SymPy expression, not {kind} {_shown(thing)}"
        )

    def name(self, thing: Any, role: str) -> str:
        expr = self.expression(thing, role)
        if expr.head != "Symbol":
            hint = f"; for the point, write at={expr}" if role == "var" else ""
            raise ParseError(f"{role} must be the name of a symbol, not {_shown(thing)}{hint}")
        return expr.name

    def values(self, given: tuple[Any, ...], named: Mapping[str, Any]) -> dict[str, Expr]:
        """Values for symbols: by keyword, and as a mapping or one pair, as SymPy's `subs` takes."""
        if len(given) == 2:
            given = ({given[0]: given[1]},)
        if len(given) > 1 or not all(isinstance(pairs, Mapping) for pairs in given):
            raise ParseError("give values as a=1, as {a: 1}, or as a, 1")
        pairs = [pair for mapping in (*given, named) for pair in mapping.items()]
        return {self.name(key, "a key"): self.expression(value) for key, value in pairs}

    def count(self, terms: Any) -> int:
        if isinstance(terms, str | float) and re.fullmatch(r"\s*[0-9]{1,15}(\.0)?\s*", str(terms)):
            terms = int(float(terms))
        if isinstance(terms, bool) or not isinstance(terms, Integral) or int(terms) < 1:
            raise ParseError(f"terms must be a positive whole number, not {_shown(terms)}")
        if int(terms) > self.setup.config.max_terms:
            raise self.setup.config.exceeded("max_terms", "too many terms are asked for")
        return int(terms)

    def conditions(self, assume: Any) -> list[Condition]:
        if assume is None or (isinstance(assume, str) and not assume.strip()):
            return []
        if isinstance(assume, Condition):
            return [assume]
        if isinstance(assume, list | tuple | set | frozenset):
            return [condition for claim in assume for condition in self.conditions(claim)]
        if is_sympy(assume):
            return _conditions(self.sympy.relations(assume))
        if not isinstance(assume, str):
            raise ParseError(f"assume takes comparisons such as 'a > 0', not {_shown(assume)}")
        return _conditions(parse_relations(assume, self.setup.functions, self.setup.config))

    def problem(self, op: str, exprs: tuple[Any, ...], options: Mapping[str, Any]) -> Problem:
        read = tuple([self.expression(expr) for expr in exprs])
        point, side = options["at"], options["side"]
        if isinstance(point, str) and (sided := re.fullmatch(r"(.*[^\s^])\^?([-+])\s*", point)):
            if side and _SIDES.get(str(side)) != sided[2]:
                raise ParseError(f"the point {point} contradicts the side {_shown(side)}")
            point, side = sided[1], sided[2]
        at = self.expression((0 if op == "series" else "oo") if point is None else point, "at")
        order = self.expression(options["order"], "order") if "order" in options else ex.ZERO
        unknown = self.name(options["unknown"], "unknown") if "unknown" in options else ""
        assume = self.conditions(options["assume"])
        if options["var"] is None:
            variable = _variable(op, read, at, unknown, assume)
        else:
            variable = self.name(options["var"], "var")
        _require_one_spelling((*read, at, *[condition.expr for condition in assume]))
        if variable == unknown:
            raise ParseError(f"{unknown} cannot be both the variable and the unknown")
        if (at.symbols() | order.symbols()) & {variable, unknown}:
            raise ParseError(f"the point and the order must not depend on {variable}")
        if side is not None and (not isinstance(side, str) or side not in _SIDES):
            raise ParseError(f"side must be '+' or '-', not {_shown(side)}; give an order by name")
        side = side and _SIDES[side]
        kept = []
        for condition in assume + _conditions(self.sympy.assumptions()):
            if condition.expr in (ex.symbol(variable), ex.symbol(unknown)):
                # The sign of the variable can only tell from which side it comes to 0.
                if at == ex.ZERO and condition.expr.name == variable and not side:
                    side = {">": "+", "<": "-"}.get(condition.relation[0])
            elif condition.expr.symbols() & {variable, unknown}:
                raise ParseError(f"assume is for parameters, and cannot hold {condition}")
            else:
                kept.append(condition)
        terms = self.count(options.get("terms", 1))
        return Problem(
            op, read, variable, at, side, terms, order, unknown, tuple(kept), self.sympy.symbols
        )


def _conditions(relations: list[tuple[Expr, str, Expr]]) -> list[Condition]:
    """Comparisons as conditions, without those that any number meets, such as a < oo."""
    above, below = ex.INFINITY, -ex.INFINITY
    return [
        Condition(left - right, relation)
        for left, relation, right in relations
        if not (relation[0] == "<" and (left == below or right == above))
        and not (relation[0] == ">" and (left == above or right == below))
    ]


def _require_one_spelling(exprs: tuple[Expr, ...]) -> None:
    names = set().union(*[expr.symbols() for expr in exprs])
    for name in sorted(names):
        if GREEK.get(name) in names:
            raise ParseError(f"{name} and {GREEK[name]} would be two symbols; use one spelling")


def _variable(
    op: str, exprs: tuple[Expr, ...], at: Expr, unknown: str, assume: list[Condition]
) -> str:
    """x, or else the only symbol that is not plainly a parameter."""
    names = set().union(*[expr.symbols() for expr in exprs]) - {unknown}
    if "x" in names:
        return "x"
    taken = at.symbols() | {unknown}
    names -= taken
    constant = op in ("sign", "is_zero")
    if len(names) > 1 or constant:
        names = names.difference(*[condition.expr.symbols() for condition in assume])
    if len(names) == 1:
        return names.pop()
    if names and not constant:
        raise ParseError(f"which of {', '.join(sorted(names))} is the variable? Name it with var")
    return "t" if "x" in taken else "x"


def _shown(thing: object) -> str:
    return repr(thing)[:60] if not isinstance(thing, int) or abs(thing) < 10**60 else "this number"
