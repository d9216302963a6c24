"""Reads SymPy expressions. It never imports SymPy before the caller has."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from itertools import count
from typing import TYPE_CHECKING, Any

from flint import fmpq

from ..errors import ParseError, UnsupportedError
from .assumptions import values_of
from .conditions import ANY_SIGN, RELATIONS, Condition
from .expr import INFINITY, PI, ZERO, E, Expr, I, number, symbol
from .floats import decimal_text
from .names import symbol_name
from .parser import parse
from .to_sympy import OF_AN_UNKNOWN, OF_THE_VARIABLE

if TYPE_CHECKING:
    from ..base.config import Config
    from .functions import FunctionTable

# Where the classes live that mean what their names say.
_LIBRARY = ("sympy.core.numbers", "sympy.functions.", "sympy.codegen.cfunctions")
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
        self.unknown = ""
        """The one symbol that need not be real."""
        self.variables: set[str] = set()
        """The symbols that forms have taken for the variable."""
        self._bound: dict[Any, Expr] = {}
        self._size = self._float_bits = 0

    def assumptions(self) -> list[Condition]:
        """What the symbols read so far say of their own signs."""
        signs = {name: values_of(own).signs for name, own in self.real_symbols().items()}
        return [Condition(symbol(n), RELATIONS[s]) for n, s in signs.items() if s != ANY_SIGN]

    def real_symbols(self) -> dict[str, Any]:
        return {name: own for name, own in self.symbols.items() if name != self.unknown}

    def relations(self, claim: Any) -> list[tuple[Expr, str, Expr]]:
        import sympy

        if claim is sympy.true or isinstance(claim, sympy.And):
            return [found for part in claim.args for found in self.relations(part)]
        predicates = {getattr(sympy.Q, name): sign for name, sign in _ASSUMPTIONS.items()}
        if isinstance(claim, sympy.AppliedPredicate) and claim.function in predicates:
            return [(self.read(claim.arguments[0]), predicates[claim.function], ZERO)]
        if not claim.is_Relational:
            raise ParseError(f"{_kind(claim)} is not a comparison such as a > 0")
        return [(self.read(claim.lhs), claim.rel_op, self.read(claim.rhs))]

    def read(self, node: Any, depth: int = 0) -> Expr:
        import sympy

        if depth > self.config.max_depth:
            raise self.config.exceeded("max_depth", "the input is nested too deeply")
        self._size += 1
        if self._size > self.config.max_length:
            raise self.config.exceeded("max_length", "the input is too long when written out")
        if isinstance(node, sympy.Symbol):
            return self._bound[node] if node in self._bound else self.symbol(node)
        if isinstance(node, sympy.Rational):
            return number(fmpq(int(node.p), int(node.q)))
        if isinstance(node, sympy.Float):
            return self._float(node)
        if isinstance(node, sympy.Poly):
            if node.domain.is_FiniteField:
                raise UnsupportedError("a polynomial with a modulus is no real function")
            return self.read(node.as_expr(), depth + 1)
        if isinstance(node, sympy.UnevaluatedExpr):
            return self.read(node.args[0], depth + 1)
        if isinstance(node, sympy.Derivative):
            return self._derivative(node, depth + 1)
        if node is sympy.nan or node is sympy.zoo or not isinstance(node, sympy.Expr):
            raise ParseError(f"{_kind(node)} is not a value")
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
        if type(node) in (sympy.Add, sympy.Mul, sympy.Pow):
            args = [self.read(arg, depth + 1) for arg in node.args]
            return Expr(type(node).__name__, tuple(args))
        return self._call(node, depth + 1)

    def _float(self, node: Any) -> Expr:
        # One budget for the whole input, since reading is not under the timeout.
        text = decimal_text(node, self.config.max_bits - self._float_bits)
        self._float_bits += max(0, abs(node._mpf_[2]) - 1200)
        return parse(text, self.functions, self.config)

    def _derivative(self, node: Any, depth: int) -> Expr:
        # Going deep would have SymPy compute the limits and integrals inside.
        if (done := node.doit(deep=False)) != node:
            return self.read(done, depth)
        found = self.read(node.expr, depth)
        for by, order in node.variable_count:
            if not order.is_Integer or order > self.config.max_depth:
                raise UnsupportedError("the order of a derivative must be a small whole number")
            for _ in range(order):
                found = Expr("diff", (found, self.read(by, depth)))
        return found

    def _call(self, node: Any, depth: int) -> Expr:
        from .sympy_calls import Call

        head, function = type(node).__name__, self.functions.get(type(node).__name__)
        if function is None:
            raise UnsupportedError(f"SymPy's {head} is not a function that hardyfield knows")
        if not isinstance(node, Call) and not str(type(node).__module__).startswith(_LIBRARY):
            raise UnsupportedError(
                f"this {head} is a function of your own, which only shares its name with "
                f"hardyfield's; for that one, use SymPy's {head} or give the input as text"
            )
        if head in OF_THE_VARIABLE:
            return self._calculus(head, node.args[:-1], self.read(node.args[-1], depth), depth)
        if head in OF_AN_UNKNOWN:
            taken = {e.name for e in (*node.free_symbols, *self._bound.values())}
            unknown = symbol(next(n for k in count() if (n := "t" + "_" * k) not in taken))
            args = [self._body(node.args[0], unknown, depth), unknown, self.read(node.args[1])]
        else:
            args = [self.read(arg, depth) for arg in node.args]
        if problem := function.complaint(args):
            raise ParseError(problem)
        return Expr(function.name, tuple(args))

    def _calculus(self, head: str, functions: Sequence[Any], at: Expr, depth: int) -> Expr:
        names = at.symbols() or {"x"}
        name = "x" if "x" in names else min(names)
        if any(own.name == name for f in functions for own in f.free_symbols):
            raise UnsupportedError(f"{name} is both the variable of {head} and a parameter in it")
        self.variables.add(name)
        x = symbol(name, self.symbols.get(name))
        form = Expr(head, tuple([self._body(f, x, depth) for f in functions]))
        return form if at == x else Expr("compose", (form, at))

    def _body(self, function: Any, bound: Expr, depth: int) -> Expr:
        """A `Lambda` at one of our symbols."""
        outside, self._bound = self._bound, {**self._bound, function.variables[0]: bound}
        body = self.read(function.expr, depth)
        self._bound = outside
        return body

    def adopt(self, expr: Expr) -> Expr:
        """An expression that was read earlier, whose SymPy symbols count again."""
        for node in expr.nodes():
            if node.own is not None:
                self.symbol(node.own)
        return expr

    def symbol(self, own: Any) -> Expr:
        name = symbol_name(own.name)
        if self.symbols.setdefault(name, own) != own:
            raise ParseError(f"two different SymPy symbols are named {own.name}")
        if name != self.unknown:
            values_of(own)
        return symbol(name, own)


def _kind(node: Any) -> str:
    """Printing a whole tree could take without end."""
    return f"SymPy's {type(node).__name__}" if node.args else str(node)[:60]
