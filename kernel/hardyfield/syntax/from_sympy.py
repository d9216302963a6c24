"""Reads SymPy expressions. It never imports SymPy before the caller has."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from flint import fmpq

from ..errors import ParseError, UnsupportedError
from . import foreign
from .assumptions import values_of
from .conditions import ANY_SIGN, RELATIONS, Condition
from .expr import INFINITY, PI, ZERO, E, Expr, I, call, fresh_symbol, number, symbol
from .floats import decimal_text
from .heads import CONNECTIVES, DECIMAL, OF_AN_UNKNOWN, RANGED, UNKNOWN, unknown_head
from .names import symbol_name
from .parser import parse
from .to_sympy import OF_THE_VARIABLE

if TYPE_CHECKING:
    from ..base.config import Config
    from .functions import FunctionTable

# Where the classes live that mean what their names say.
_LIBRARY = ("sympy.core.numbers", "sympy.core.mod", "sympy.functions.", "sympy.codegen.cfunctions")
_ASSUMPTIONS = {
    "zero": "==",
    "positive": ">",
    "negative": "<",
    "nonnegative": ">=",
    "nonpositive": "<=",
    "nonzero": "!=",
}
_COMPARISONS = {"lt": "<", "le": "<=", "eq": "==", "ne": "!=", "ge": ">=", "gt": ">"}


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
        self.has_unknowns = False
        self.integers: set[str] = set()
        """The symbols that claims have declared whole."""
        self.places: set[tuple[str, Expr]] = set()
        """The variable and the point of each `Order`."""
        self._bound: dict[Any, Expr] = {}
        self._size = self._float_bits = 0

    def assumptions(self) -> list[Condition]:
        """What the symbols read so far say of their own signs."""
        signs = {name: values_of(own).signs for name, own in self.real_symbols().items()}
        return [Condition(symbol(n), RELATIONS[s]) for n, s in signs.items() if s != ANY_SIGN]

    def real_symbols(self) -> dict[str, Any]:
        symbols = self.symbols.items()
        return {name: own for name, own in symbols if name != self.unknown and is_sympy(own)}

    def relations(self, claim: Any) -> list[tuple[Expr, str, Expr]]:
        import sympy

        if claim is sympy.true or isinstance(claim, sympy.And):
            return [found for part in claim.args for found in self.relations(part)]
        predicates = {getattr(sympy.Q, name): sign for name, sign in _ASSUMPTIONS.items()}
        if isinstance(claim, sympy.AppliedPredicate) and claim.function in predicates:
            return [(self.read(claim.arguments[0]), predicates[claim.function], ZERO)]
        comparisons = {getattr(sympy.Q, name): sign for name, sign in _COMPARISONS.items()}
        if isinstance(claim, sympy.AppliedPredicate) and claim.function in comparisons:
            left, right = map(self.read, claim.arguments)
            return [(left, comparisons[claim.function], right)]
        for own in claim.free_symbols:
            if claim in (sympy.Q.integer(own), sympy.Contains(own, sympy.Integers, evaluate=False)):
                self.integers.add(self.symbol(own).name)
                return []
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
        if isinstance(node, sympy.Subs):
            return self._subs(node, depth + 1)
        if type(node).__name__ in RANGED and type(node) is getattr(sympy, type(node).__name__):
            return self._ranged(type(node).__name__, node.function, node.limits, depth + 1)
        if isinstance(node, sympy.Order):
            return self._order(node, depth + 1)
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
        steps = [self._structure(step, depth) for step in node.variable_count]
        return foreign.derivative(self.read(node.expr, depth), *steps)

    def _subs(self, node: Any, depth: int) -> Expr:
        body, old = self._within(node, node.variables, node.expr, depth)
        return foreign.substituted(body, call("Tuple", *old), self._structure(node.point, depth))

    def _ranged(self, head: str, function: Any, ranges: Sequence[Any], depth: int) -> Expr:
        if not ranges:
            return self.read(function, depth)
        inner = (
            getattr(sys.modules["sympy"], head)(function, *ranges[:-1]) if ranges[1:] else function
        )
        index, *ends = ranges[-1]
        if ends:
            body, (bound,) = self._within(inner, [index], inner, depth)
        else:
            body, bound = self.read(inner, depth), self.read(index, depth)
        limits = call("Tuple", bound, *[self.read(end, depth) for end in ends])
        return self._known(foreign.ranged(head, body, [limits]))

    def _order(self, node: Any, depth: int) -> Expr:
        if len(node.variables) > 1:
            raise UnsupportedError("an error term is in one variable")
        for variable, point in zip(node.variables, node.point, strict=True):
            self.places.add((self.read(variable).name, self.read(point, depth)))
        return self._known(call("O", self.read(node.expr, depth)))

    def _known(self, node: Expr) -> Expr:
        function = self.functions.get(node.head)
        if function is None:
            raise UnsupportedError(f"no function pack has {node.head}")
        if problem := function.complaint(node.args):
            raise ParseError(problem)
        return node

    def _structure(self, node: Any, depth: int) -> Expr:
        """A value, a list or a condition."""
        import sympy

        head = type(node).__name__
        if depth > self.config.max_depth:
            raise self.config.exceeded("max_depth", "the input is nested too deeply")
        if node is sympy.true or node is sympy.false:
            return Expr(str(node))
        if node.is_Relational:
            return Expr(node.rel_op, tuple([self.read(side, depth) for side in node.args]))
        if isinstance(node, sympy.Tuple) or (head in CONNECTIVES and node.is_Boolean):
            items = [self._structure(item, depth + 1) for item in node.args]
            return Expr(head if head in CONNECTIVES else "Tuple", tuple(items))
        return self.read(node, depth)

    def _unknown(self, node: Any, depth: int) -> Expr:
        name, own, self.has_unknowns = symbol_name(node.name), type(node), True
        if self.symbols.setdefault(name, own) != own:
            raise ParseError(f"two different SymPy objects are named {node.name}")
        # Its own facts, such as a sign or whole values, would be dropped.
        if not all(value and fact == "real" for fact, value in own._kwargs.items()):
            raise UnsupportedError(f"{node.name} must be a real function, and nothing more")
        args = tuple([self.read(arg, depth) for arg in node.args])
        if not args:
            raise ParseError(f"{node.name}() needs an argument")
        return self._known(Expr(unknown_head(name, (0,) * len(args)), args))

    def _call(self, node: Any, depth: int) -> Expr:
        from sympy.core.function import AppliedUndef

        from .sympy_calls import Call

        head, function = type(node).__name__, self.functions.get(type(node).__name__)
        if isinstance(node, AppliedUndef) and not (function and (function.reserved or head[1:])):
            return self._unknown(node, depth)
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
            (bound,), inner = node.args[0].variables, node.args[0].expr
            body, (unknown,) = self._within(node, [bound], inner, depth)
            args = [body, unknown, self.read(node.args[1], depth)]
        else:
            read = self._structure if function.structured else self.read
            args = [read(arg, depth) for arg in node.args]
        return self._known(Expr(function.name, tuple(args)))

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

    def _within(
        self, node: Any, bound: Sequence[Any], body: Any, depth: int
    ) -> tuple[Expr, list[Expr]]:
        """The body of a node that binds symbols, and ours for them, which nothing else is named."""
        taken = {e.name for e in (*(node.free_symbols - {*bound}), *self._bound.values())}
        ours = []
        for own in bound:
            plain = own.name.isalpha() and len(own.name) == 1
            ours.append(fresh_symbol(symbol_name(own.name) if plain else "t", taken))
            taken.add(ours[-1].name)
        outside, self._bound = self._bound, {**self._bound, **dict(zip(bound, ours, strict=True))}
        found = self.read(body, depth)
        self._bound = outside
        return found, ours

    def adopt(self, expr: Expr) -> Expr:
        """An expression that was read earlier, whose SymPy symbols count again."""
        for node in expr.nodes():
            self.has_unknowns |= UNKNOWN in node.head
            if node.head == DECIMAL:
                raise UnsupportedError("a rounded result is no input; use the exact one")
            if node.own is not None:
                self.symbol(node.own)
        return expr

    def symbol(self, own: Any) -> Expr:
        name = symbol_name(own.name)
        if self.symbols.setdefault(name, own) != own:
            raise ParseError(f"two different SymPy symbols are named {own.name}")
        if name != self.unknown and is_sympy(own):
            values_of(own)
        return symbol(name, own)


def _kind(node: Any) -> str:
    """Printing a whole tree could take without end."""
    return f"SymPy's {type(node).__name__}" if node.args else str(node)[:60]
