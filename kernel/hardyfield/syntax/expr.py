"""Immutable expression trees: what the parser reads, oracles are asked, and results hold."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from numbers import Number
from typing import Any, TypeAlias

from flint import fmpq, fmpz

from ..base.rationals import Rational, narrow, parts, ratio
from ..base.recursion import with_deep_stack
from ..errors import ParseError
from .heads import BINDERS
from .latex import to_latex
from .printer import BriefPrinter, TextPrinter
from .to_sympy import to_sympy

Operand: TypeAlias = "Expr | Rational"
_Row: TypeAlias = tuple[str, tuple[int, ...], Any]

_REMEMBERED = 500
_SCOPES = frozenset({*BINDERS, "CRootOf"})


class _Node:
    """An `Expr` while it is being built: its fields can still be set."""

    __slots__ = ("_free", "_hash", "_inner", "args", "head", "name", "own", "value")

    head: str
    args: tuple[Expr, ...]
    value: Rational
    name: str
    own: Any
    """For a symbol that came from SymPy, the caller's own."""
    _hash: int
    _inner: list[Expr]
    _free: frozenset[str]
    """This and `_inner` are set on first use: each plug-in looks the input over for its forms."""


class Expr(_Node):
    """A node with a `head` and `args`.

    The heads are `Number` (with `value`), `Symbol` (with `name`), `Add`, `Mul`, `Pow`, the
    constants `pi`, `E`, `I` and `oo`, and the names of functions, as in SymPy. A difference is a
    sum with a factor -1, and a quotient is a product with a power -1.
    """

    __slots__ = ()

    def __new__(
        cls,
        head: str,
        args: tuple[Expr, ...] = (),
        value: Rational = 0,
        name: str = "",
        own: Any = None,
    ) -> Expr:
        # Changing class at the end is several times faster than going round __setattr__.
        node = _Node()
        node.head, node.args, node.value, node.name, node.own = head, args, value, name, own
        if head == "Number":
            node._hash = hash(value if isinstance(value, int) else parts(value))
        else:
            node._hash = hash((head, name, *[arg._hash for arg in args]))
        node.__class__ = cls
        return node  # type: ignore[return-value]

    def __setattr__(self, name: str, value: object = None) -> None:
        raise AttributeError("an expression cannot be changed")

    __delattr__ = __setattr__

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        """Whether the trees are the same. A number also equals its `int`."""
        if not isinstance(other, Expr):
            return self.is_number and self.value == other if type(other) is int else NotImplemented
        if self._hash != other._hash:
            return False
        pairs = [(self, other)]
        while pairs:
            a, b = pairs.pop()
            if a is not b:
                if (a.head, a.name, a.value, len(a.args)) != (b.head, b.name, b.value, len(b.args)):
                    return False
                pairs += zip(a.args, b.args, strict=True)
        return True

    def __reduce__(self) -> tuple[Any, ...]:
        # A flat table, because pickle recurses and trees may be deep.
        rows: list[_Row] = []
        places: dict[int, int] = {}
        for node in self.nodes():
            places[id(node)] = len(rows)
            leaf = (node.name, node.own) if node.name else node.value
            rows.append((node.head, tuple(places[id(arg)] for arg in node.args), leaf))
        return _from_rows, (rows,)

    def __repr__(self) -> str:
        return to_text(self)

    def to_sympy(self, symbols: Mapping[str, Any] | None = None) -> Any:
        """The same in SymPy, with the given SymPy symbols for their names."""
        return with_deep_stack(lambda: to_sympy(self, symbols))

    _sympy_ = to_sympy

    def latex(self) -> str:
        return to_latex(self)

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self.latex()}$"

    @property
    def is_number(self) -> bool:
        return self.head == "Number"

    def nodes(self) -> Iterator[Expr]:
        """Every node once, arguments before the node that holds them."""
        inner = getattr(self, "_inner", None) if self.args else ()
        if inner is None:
            inner = self._descendants()
            if len(inner) <= _REMEMBERED:
                object.__setattr__(self, "_inner", inner)
        return iter([*inner, self])

    def _descendants(self) -> list[Expr]:
        found: list[Expr] = []
        seen: set[int] = set()
        stack = [(self, iter(self.args))]
        while stack:
            for arg in stack[-1][1]:
                if id(arg) not in seen:
                    seen.add(id(arg))
                    if arg.args:
                        stack.append((arg, iter(arg.args)))
                        break
                    found.append(arg)
            else:
                found.append(stack.pop()[0])
        return found[:-1]

    def symbols(self) -> set[str]:
        """The names of the free symbols."""
        if not self.args:
            return {self.name} if self.head == "Symbol" else set()
        if not hasattr(self, "_free"):
            object.__setattr__(self, "_free", frozenset(self._free_names()))
        return set(self._free)

    def _free_names(self) -> set[str]:
        nodes = list(self.nodes())
        if _SCOPES.isdisjoint([node.head for node in nodes]):
            return {node.name for node in nodes if node.head == "Symbol"}
        names: set[str] = set()
        seen: set[int] = set()
        stack = [self]
        while stack:
            node = stack.pop()
            if node.head == "Symbol":
                names.add(node.name)
            elif node.head in BINDERS and _binds(node):
                names |= node.args[0].symbols() - {node.args[1].name}
                stack.extend(node.args[2:])
            elif node.args and node.head != "CRootOf" and id(node) not in seen:
                seen.add(id(node))
                stack.extend(node.args)
        return names

    def substitute(self, values: Mapping[str, Expr]) -> Expr:
        """Put expressions in for free symbols, and simplify nothing."""
        return with_deep_stack(lambda: self._substituted(values, {}))

    def _substituted(self, values: Mapping[str, Expr], done: dict[int, Expr]) -> Expr:
        if self.head == "Symbol":
            return values.get(self.name, self)
        if not self.args or self.head == "CRootOf":
            return self
        if id(self) not in done:
            scope = self._rebound(values) if _binds(self) else ()
            rest = [arg._substituted(values, done) for arg in self.args[len(scope) :]]
            done[id(self)] = Expr(self.head, (*scope, *rest))
        return done[id(self)]

    def _rebound(self, values: Mapping[str, Expr]) -> tuple[Expr, ...]:
        """The body and the symbol of a binder, which is renamed if it would capture a value's."""
        body, bound = self.args[:2]
        free = body.symbols() - {bound.name}
        inner = {name: value for name, value in values.items() if name in free}
        taken = free.union(*[value.symbols() for value in inner.values()])
        if bound.name in taken:
            name = bound.name
            bound = inner[name] = fresh_symbol(name, taken)
        return body._substituted(inner, {}), bound

    # With a SymPy operand, SymPy's own operator takes over.

    def __add__(self, other: Operand) -> Expr:
        return add(self, other) if _is_operand(other) else NotImplemented

    def __radd__(self, other: Operand) -> Expr:
        return add(other, self) if _is_operand(other) else NotImplemented

    def __sub__(self, other: Operand) -> Expr:
        return add(self, mul(-1, other)) if _is_operand(other) else NotImplemented

    def __rsub__(self, other: Operand) -> Expr:
        return add(other, -self) if _is_operand(other) else NotImplemented

    def __neg__(self) -> Expr:
        return mul(-1, self)

    def __mul__(self, other: Operand) -> Expr:
        return mul(self, other) if _is_operand(other) else NotImplemented

    def __rmul__(self, other: Operand) -> Expr:
        return mul(other, self) if _is_operand(other) else NotImplemented

    def __truediv__(self, other: Operand) -> Expr:
        return mul(self, power(other, -1)) if _is_operand(other) else NotImplemented

    def __rtruediv__(self, other: Operand) -> Expr:
        return mul(other, power(self, -1)) if _is_operand(other) else NotImplemented

    def __pow__(self, other: Operand) -> Expr:
        return power(self, other) if _is_operand(other) else NotImplemented

    def __rpow__(self, other: Operand) -> Expr:
        return power(other, self) if _is_operand(other) else NotImplemented


def _is_operand(thing: object) -> bool:
    if isinstance(thing, Expr | int | fmpq | fmpz):
        return True
    if isinstance(thing, str | Number) and not hasattr(thing, "is_Atom"):
        raise ParseError(f"to mix {thing!r:.40} with an expression, pass it through hf.parse")
    return False


def _binds(node: Expr) -> bool:
    return node.head in BINDERS and len(node.args) > 2 and node.args[1].head == "Symbol"


def _from_rows(rows: list[_Row]) -> Expr:
    built: list[Expr] = []
    for head, places, leaf in rows:
        args = tuple(built[place] for place in places)
        named = isinstance(leaf, tuple)
        built.append(Expr(head, args, 0, *leaf) if named else Expr(head, args, leaf))
    return built[-1]


def number(value: Rational) -> Expr:
    return Expr("Number", (), narrow(value))


def symbol(name: str, own: Any = None) -> Expr:
    return Expr("Symbol", name=name, own=own)


def fresh_symbol(name: str, taken: Collection[str]) -> Expr:
    while name in taken:
        name += "_"
    return symbol(name)


def call(name: str, *args: Operand) -> Expr:
    return Expr(name, tuple(map(_lift, args)))


def _lift(operand: Operand) -> Expr:
    return operand if isinstance(operand, Expr) else number(operand)


def add(*operands: Operand) -> Expr:
    """A flat sum without zeros, in the order given."""
    terms: list[Expr] = []
    for term in map(_lift, operands):
        if term.head == "Add":
            terms += term.args
        elif term != ZERO:
            terms.append(term)
    return Expr("Add", tuple(terms)) if len(terms) > 1 else terms[0] if terms else ZERO


def mul(*operands: Operand) -> Expr:
    """A flat product with its numbers gathered in front."""
    scale: Rational = 1
    factors: list[Expr] = []
    for operand in operands:
        if not isinstance(operand, Expr):
            scale *= operand
            continue
        for factor in operand.args if operand.head == "Mul" else (operand,):
            if factor.head == "Number":
                scale *= factor.value
            else:
                factors.append(factor)
    if not scale or not factors:
        return number(scale)
    if scale != 1:
        factors.insert(0, number(scale))
    return Expr("Mul", tuple(factors)) if len(factors) > 1 else factors[0]


def power(base: Operand, exponent: Operand) -> Expr:
    base, exponent = _lift(base), _lift(exponent)
    if exponent == ONE:
        return base
    if exponent == ZERO:
        return ONE
    if exponent == MINUS_ONE and base.is_number and base.value:
        return number(ratio(1, base.value))
    return Expr("Pow", (base, exponent))


def holds(expr: Expr, head: str) -> bool:
    """Whether some node has this head."""
    return head in [node.head for node in expr.nodes()]


def shortest(*exprs: Expr) -> Expr:
    """The first of those with the fewest nodes."""
    return min(exprs, key=lambda expr: sum(1 for _ in expr.nodes()))


def is_negative(expr: Expr) -> bool:
    """Whether it is written with a minus sign in front."""
    return (expr.args[0] if expr.head == "Mul" else expr).value < 0


def to_text(expr: Expr, python: bool = False) -> str:
    """Text that the parser reads back; with `python`, SymPy's `sympify` reads it too."""
    return with_deep_stack(lambda: TextPrinter(python).write(expr))


def brief(expr: Expr) -> str:
    """Text for a message, cut to a length that can be read."""
    text = with_deep_stack(lambda: BriefPrinter(400).write(expr))
    return text if len(text) <= 400 else f"{text[:300]} ... {text[-80:]}"


ZERO, ONE, MINUS_ONE = number(0), number(1), number(-1)
PI, E, I, INFINITY = Expr("pi"), Expr("E"), Expr("I"), Expr("oo")  # noqa: E741
