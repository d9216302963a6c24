"""Expressions as text, laid out as a mathematician would: signs in front, one fraction bar."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Protocol

from ..base.rationals import HALF, Rational, digits, magnitude, parts
from .heads import CLAIMS, DECIMAL, RANGED, RELATIONS, STRUCTURES, unknown_parts

SUM, PRODUCT, POWER, ATOM = range(4)

# Some text, and how tightly it binds.
Piece = tuple[str, int]


class Node(Protocol):
    """What a printer reads of an expression."""

    @property
    def head(self) -> str: ...
    @property
    def args(self) -> Sequence[Node]: ...
    @property
    def value(self) -> Rational: ...
    @property
    def name(self) -> str: ...


class TextPrinter:
    """The layout of sums and products. A subclass spells the pieces in another notation."""

    def __init__(self, python: bool = False) -> None:
        self.python = python

    def write(self, node: Node) -> str:
        return self.piece(node)[0]

    def piece(self, node: Node) -> Piece:
        if node.head == "Add":
            return join_terms([self.write(term) for term in node.args]), SUM
        if node.head in ("Number", "Mul", "Pow"):
            return self._product(node.args if node.head == "Mul" else (node,))
        if node.head == "Symbol":
            return self.symbol(node.name), ATOM
        if node.head == DECIMAL:
            return self.decimal(node.name)
        if node.head in STRUCTURES:
            return self.structure(node.head, node.args)
        if node.head in RANGED and len(node.args) == 4:
            return self.ranged(node.head, node.args)
        if unknown := unknown_parts(node.head):
            return self.unknown(*unknown, node.args)
        return self.call(node.head, node.args)

    def _product(self, factors: Sequence[Node]) -> Piece:
        negative = False
        above: list[Piece] = []
        below: list[Piece] = []
        pending = list(reversed(factors))
        while pending:
            factor = pending.pop()
            if factor.head == "Mul":
                pending += reversed(factor.args)
            elif factor.head == "Number":
                p, q = parts(factor.value)
                negative ^= p < 0
                if abs(p) != 1:
                    above.append((digits(abs(p)), ATOM))
                if q != 1:
                    below.append((digits(q), ATOM))
            elif factor.head != "Pow":
                above.append(self.piece(factor))
            elif factor.args[1].head == "Number":
                n = factor.args[1].value
                side = below if n < 0 else above
                side.append(self._rational_power(factor.args[0], magnitude(n)))
            else:
                above.append(self.power(self.piece(factor.args[0]), self.piece(factor.args[1])))
        result = self.product(above) if above else ("1", ATOM)
        if below:
            result = self.fraction(result, self.product(below))
        return ("-" + self.bracket(result, PRODUCT), SUM) if negative else result

    def _rational_power(self, base: Node, n: Rational) -> Piece:
        if n == 1:
            return self.piece(base)
        if n == HALF:
            return self.call("sqrt", (base,))
        p, q = parts(n)
        exponent = (digits(p), ATOM) if q == 1 else (f"{digits(p)}/{digits(q)}", PRODUCT)
        return self.power(self.piece(base), exponent)

    def bracket(self, piece: Piece, least: int) -> str:
        return piece[0] if piece[1] >= least else f"({piece[0]})"

    def symbol(self, name: str) -> str:
        return name

    def decimal(self, digits: str) -> Piece:
        return digits, ATOM

    def product(self, factors: list[Piece]) -> Piece:
        if len(factors) == 1:
            return factors[0]
        return "*".join([self.bracket(factor, PRODUCT) for factor in factors]), PRODUCT

    def fraction(self, above: Piece, below: Piece) -> Piece:
        return f"{self.bracket(above, PRODUCT)}/{self.bracket(below, POWER)}", PRODUCT

    def power(self, base: Piece, exponent: Piece) -> Piece:
        sign = "**" if self.python else "^"
        return self.bracket(base, ATOM) + sign + self.bracket(exponent, ATOM), POWER

    def call(self, name: str, args: Sequence[Node]) -> Piece:
        if not args:
            return name, ATOM
        return f"{name}({self.listed(args)})", ATOM

    def listed(self, items: Sequence[Node]) -> str:
        return ", ".join([self.write(item) for item in items])

    def structure(self, head: str, args: Sequence[Node]) -> Piece:
        if head == "Tuple":
            pair = len(args) > 1 and args[-1].head in CLAIMS
            return self.listed(args).join("()" if pair else "[]"), ATOM
        if head in RELATIONS and not (self.python and head in ("==", "!=")):
            return f" {head} ".join(map(self.write, args)), SUM
        return self.call(RELATIONS.get(head, head), args)

    def ranged(self, head: str, args: Sequence[Node]) -> Piece:
        if self.python:
            return f"{head}({self.write(args[0])}, ({self.listed(args[1:])}))", ATOM
        return self.call(head.lower(), args)

    def unknown(self, name: str, orders: tuple[int, ...], args: Sequence[Node]) -> Piece:
        if self.python and any(orders):
            dummies = [f"{'u' if name[0] == 't' else 't'}{k or ''}" for k in range(len(args))]
            steps = ", ".join(f"({t}, {n})" for t, n in zip(dummies, orders, strict=True) if n)
            old, new = ", ".join(dummies), self.listed(args)
            place = f"{old}, {new}" if len(args) == 1 else f"({old}), ({new})"
            return f"Subs(Derivative({name}({old}), {steps}), {place})", ATOM
        marks = f"^({','.join(map(str, orders))})" if any(orders) else ""
        marks = "'" * orders[0] if len(orders) == 1 and orders[0] < 4 else marks
        return f"{name}{marks}({self.listed(args)})", POWER if "^" in marks else ATOM


class BriefPrinter(TextPrinter):
    """Writes so many nodes, and `...` for the rest: shared nodes can make a text endless."""

    def __init__(self, most: int) -> None:
        super().__init__()
        self.left = most

    def piece(self, node: Node) -> Piece:
        self.left -= 1
        return super().piece(node) if self.left >= 0 else ("...", ATOM)


def join_terms(terms: Sequence[str]) -> str:
    """A sum of printed terms, with `a - b` for `a + -b`."""
    rest = [f" - {term[1:]}" if term[0] == "-" else f" + {term}" for term in terms[1:]]
    return terms[0] + "".join(rest) if terms else "0"
