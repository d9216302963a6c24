"""Reads SymPy expressions. It never imports SymPy before the caller has."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING, Any

from flint import fmpq

from ..errors import ParseError, UnsupportedError
from .expr import INFINITY, PI, ZERO, E, Expr, I, number, symbol
from .names import symbol_name
from .parser import parse

if TYPE_CHECKING:
    from ..base.config import Config
    from .functions import FunctionTable

_ASSUMPTIONS = {
    "zero": "==",
    "positive": ">",
    "negative": "<",
    "nonnegative": ">=",
    "nonpositive": "<=",
    "nonzero": "!=",
}


def is_sympy(thing: object) -> bool:
    # Another thread may be halfway through importing it.
    return isinstance(thing, getattr(sys.modules.get("sympy"), "Basic", ()))


class SympyReader:
    """Reads SymPy expressions, and remembers the caller's symbols."""

    def __init__(self, functions: FunctionTable, config: Config) -> None:
        self.functions, self.config = functions, config
        self.symbols: dict[str, Any] = {}
        self._size = 0

    def assumptions(self) -> list[tuple[Expr, str, Expr]]:
        """What the symbols read so far say of their own signs."""
        found = []
        for name, own in self.symbols.items():
            known = [sign for key, sign in _ASSUMPTIONS.items() if getattr(own, f"is_{key}")]
            found += [(symbol(name), sign, ZERO) for sign in known[:1]]
        return found

    def relations(self, claim: Any) -> list[tuple[Expr, str, Expr]]:
        import sympy

        if claim is sympy.true or isinstance(claim, sympy.And):
            return [found for part in claim.args for found in self.relations(part)]
        if isinstance(claim, sympy.AppliedPredicate) and claim.function.name in _ASSUMPTIONS:
            return [(self.read(claim.arguments[0]), _ASSUMPTIONS[claim.function.name], ZERO)]
        if not claim.is_Relational:
            raise ParseError(f"{claim} is not a comparison such as a > 0")
        return [(self.read(claim.lhs), claim.rel_op, self.read(claim.rhs))]

    def read(self, node: Any, depth: int = 0) -> Expr:
        import sympy

        if depth > self.config.max_depth:
            raise self.config.exceeded("max_depth", "the input is nested too deeply")
        self._size += 1
        if self._size > self.config.max_length:
            raise self.config.exceeded("max_length", "the input is too long when written out")
        if isinstance(node, sympy.Symbol):
            return self._symbol(node)
        if isinstance(node, sympy.Rational):
            return number(fmpq(int(node.p), int(node.q)))
        if isinstance(node, sympy.Float):
            return parse(str(node), self.functions, self.config)
        if isinstance(node, sympy.Poly):
            return self.read(node.as_expr(), depth + 1)
        if isinstance(node, sympy.UnevaluatedExpr):
            return self.read(node.args[0], depth + 1)
        if isinstance(node, sympy.Derivative) and (done := node.doit()) != node:
            return self.read(done, depth + 1)
        if node is sympy.nan or node is sympy.zoo or not isinstance(node, sympy.Expr):
            raise ParseError(f"{str(node)[:60]} is not a value")
        named = {sympy.pi: PI, sympy.E: E, sympy.I: I, sympy.oo: INFINITY, -sympy.oo: -INFINITY}
        if node in named:
            return named[node]
        if node is sympy.GoldenRatio:
            return self.read(node.rewrite(sympy.sqrt))
        if isinstance(node, sympy.CRootOf):
            inner = SympyReader(self.functions, self.config).read(
                node.poly.as_expr(sympy.Symbol("t"))
            )
            return Expr("CRootOf", (inner, number(int(node.index))))
        head = type(node).__name__
        if head in ("Add", "Mul", "Pow"):
            return Expr(head, tuple([self.read(arg, depth + 1) for arg in node.args]))
        function = self.functions.get(head)
        if function is None:
            raise UnsupportedError(f"SymPy's {head} is not a function that hardyfield knows")
        args = [self.read(arg, depth + 1) for arg in node.args]
        if problem := function.complaint(args):
            raise ParseError(problem)
        return Expr(function.name, tuple(args))

    def adopt(self, expr: Expr) -> Expr:
        """An expression that was read earlier, whose SymPy symbols count again."""
        for node in expr.nodes():
            if node.own is not None:
                self._symbol(node.own)
        return expr

    def _symbol(self, own: Any) -> Expr:
        name = symbol_name(own.name)
        if self.symbols.setdefault(name, own) != own:
            raise ParseError(f"two different SymPy symbols are named {own.name}")
        if own.is_real is False:
            raise UnsupportedError(f"{own.name} is not real, and symbols stand for real numbers")
        return symbol(name, own)
