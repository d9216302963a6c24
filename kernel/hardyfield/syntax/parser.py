"""The whole input language: expressions, and the lists, conditions and declarations around them."""

from __future__ import annotations

from collections.abc import Collection
from functools import cached_property
from typing import TYPE_CHECKING, Protocol

from . import foreign
from .expr import Expr
from .grammar import CLOSERS, Grammar
from .heads import CLAIMS, CONNECTIVES, RELATIONS, STRUCTURES, unknown_head
from .names import CONSTANTS, symbol_name
from .tokens import Token, pointing_at, tokenize

if TYPE_CHECKING:
    from ..base.config import Config
    from .functions import FunctionTable


class Notation(Protocol):
    """Reads text in another language than hardyfield's own, which is tried first."""

    def read(
        self, text: str, functions: FunctionTable, config: Config, unknowns: Collection[str]
    ) -> Expr | None:
        """The expression or the condition; None if the text is not in this notation."""


_DECLARATIONS = ("integer", "function")
_NAMED_RELATIONS = {name: relation for relation, name in RELATIONS.items()}
_JOINERS = {"Or": ("|", "or"), "And": ("&", "&&", "and")}


def parse(
    text: str, functions: FunctionTable, config: Config, unknowns: Collection[str] = ()
) -> Expr:
    parser = _Parser(text, functions, config, unknowns)
    expr = parser.sum()
    parser.finish()
    return expr


def parse_relations(
    text: str, functions: FunctionTable, config: Config, unknowns: Collection[str] = ()
) -> list[tuple[Expr, str, Expr]]:
    """The comparisons in text such as `0 < a <= 1, b != 0`. Declarations are passed over."""
    parser = _Parser(text, functions, config, unknowns)
    found: list[tuple[Expr, str, Expr]] = []
    while True:
        if names := _declared(text, parser.tokens, parser.index):
            for _ in range(2 * len(names) + 2):
                parser.take()
        else:
            chain = parser.comparisons()
            if chain[0].head not in RELATIONS:
                parser.fail("expected a comparison such as a > 0")
            found += [(each.args[0], each.head, each.args[1]) for each in chain]
        if parser.kind not in (",", "&") and parser.token[1] != "and":
            parser.finish()
            return found
        parser.take()


def declarations(text: str) -> list[tuple[str, str]]:
    """Each kind and name in text such as `integer(m, n), a > 0, function(f)`."""
    tokens = tokenize(text) if any(kind in text for kind in _DECLARATIONS) else []
    return [(tokens[i][1], name) for i in range(len(tokens)) for name in _declared(text, tokens, i)]


def _declared(text: str, tokens: list[Token], index: int) -> list[str]:
    word, names = tokens[index][1], []
    if word not in _DECLARATIONS or tokens[index + 1][0] != "(":
        return []
    while True:
        kind, name, start = tokens[index := index + 2]
        if kind != "name" or name in CONSTANTS or tokens[index + 1][0] not in (",", ")"):
            raise pointing_at(text, start, f"{word} takes names, as in {word}({word[0]})")
        names.append(symbol_name(name))
        if tokens[index + 1][0] == ")":
            return names


class _Parser(Grammar):
    def __init__(
        self, text: str, functions: FunctionTable, config: Config, unknowns: Collection[str]
    ) -> None:
        super().__init__(text, functions, config)
        self.unknowns = unknowns
        spellings = ["lambda" if name == "λ" else name for name in unknowns]
        self.specials = functions.structured.union(map(str.lower, [*unknowns, *spellings]))

    def special(self, token: Token) -> Expr | None:
        name = token[1]
        if self.unknowns and symbol_name(name) in self.unknowns:
            return self._unknown(token)
        if self.kind == "(" and name in ("Derivative", "Subs"):
            body, *rest = self.enclosed(self._item)
            if body.head in STRUCTURES or not rest or (name == "Subs" and len(rest) != 2):
                self.fail("write Derivative(f, (x, 2)), and Subs(f, x, 0)", token)
            return (foreign.substituted if name == "Subs" else foreign.derivative)(body, *rest)
        function = self.functions.spelt(name) if self.kind in ("(", "[") else None
        if function and (function.reserved or not self.is_factor(name)):
            return self._with_structures(token, self.enclosed(self._item))
        return None

    def _unknown(self, token: Token) -> Expr:
        """f(x), f''(x), f^(4)(x) and f^(1,2)(x, y)."""
        orders, primes = [], 0
        while self.kind == "'":
            self.take()
            primes += 1
        if not primes and self.kind == "^" and self.tokens[self.index + 1][0] == "(":
            self.take()
            orders = [e.value if e.is_number else -1 for e in self.enclosed(self.sum)]
        if self.kind != "(":
            self.fail(f"{token[1]} is declared a function; write {token[1]}(x)", token)
        args = self.enclosed(self.sum)
        orders = [primes] if primes else orders or [0] * len(args)
        whole = tuple([n for n in orders if isinstance(n, int) and 0 <= n <= 10**4])
        if not len(args) == len(orders) == len(whole):
            self.fail("give a whole order for each argument, as in f^(1,0)(x, y)", token)
        return Expr(unknown_head(symbol_name(token[1]), whole), tuple(args))

    def _with_structures(self, token: Token, args: list[Expr]) -> Expr:
        function = self.functions.spelt(token[1], len(args))
        if function and not function.structured and any(a.head in STRUCTURES for a in args):
            body = foreign.ranged(function.name.capitalize(), args[0], args[1:])
            if len(args) < 2 or any(node.head in STRUCTURES for node in _spine(body, len(args))):
                self.fail(f"write {token[1]}(f, k, a, b)", token)
            return body
        return self.call(token, args)

    # Lists and conditions

    def comparisons(self) -> list[Expr]:
        """The links of a chain such as `0 < a <= 1`, or else one value."""
        links, left = [], self.sum()
        while self.kind in RELATIONS:
            relation, right = self.take()[0], self.sum()
            links.append(Expr(relation, (left, right)))
            left = right
        return links or [left]

    def _item(self, joiner: str = "Or") -> Expr:
        """A value, a list or a condition."""
        self._deeper()
        items = [self._item("And") if joiner == "Or" else self._literal()]
        while self.token[1] in _JOINERS[joiner] and items[0].head in CLAIMS:
            self.take()
            items.append(self._item("And") if joiner == "Or" else self._literal())
        self.depth -= 1
        return self._joined(joiner, items) if len(items) > 1 else items[0]

    def _deeper(self) -> None:
        self.depth += 1
        if self.depth > self.config.max_depth:
            self.too_deep()

    def _joined(self, head: str, items: list[Expr]) -> Expr:
        if any(item.head not in CLAIMS for item in items) or (head == "Not" and len(items) > 1):
            self.fail(f"{head} takes comparisons such as x > 0")
        return Expr(head, tuple(items))

    def _literal(self) -> Expr:
        word = self.token[1]
        if word in ("True", "False"):
            return Expr(self.take()[1])
        if word in ("not", "~"):
            self.take()
            self._deeper()
            negated = self._joined("Not", [self._literal()])
            self.depth -= 1
            return negated
        if word in (*CONNECTIVES, *_NAMED_RELATIONS) and self.tokens[self.index + 1][0] == "(":
            token = self.take()
            if word in CONNECTIVES:
                return self._joined(word, self.enclosed(self._item))
            if len(sides := self.enclosed(self.sum)) != 2:
                self.fail(f"{word} takes 2 arguments", token)
            return Expr(_NAMED_RELATIONS[word], tuple(sides))
        if self.index in self._structures:
            return self._bracketed()
        links = self.comparisons()
        return Expr("And", tuple(links)) if len(links) > 1 else links[0]

    def _bracketed(self) -> Expr:
        opener, items, listed = self.take(), [], False
        while self.kind not in (")", "]"):
            items.append(self._item())
            if self.kind != ",":
                break
            listed = bool(self.take())
        if self.kind != CLOSERS[opener[0]]:
            self.unexpected(f"expected {CLOSERS[opener[0]]}")
        self.take()
        grouped = len(items) == 1 and not listed and items[0].head in CLAIMS
        return items[0] if grouped else Expr("Tuple", tuple(items))

    @cached_property
    def _structures(self) -> set[int]:
        """The places of the brackets that hold a list or a condition, and not a value."""
        found: set[int] = set()
        opened: list[int] = []
        for index, (kind, word, _) in enumerate(self.tokens):
            if kind in ("(", "["):
                opened.append(index)
            elif opened and kind in (")", "]"):
                start = opened.pop()
                whole = kind == "]" and self.tokens[index + 1][0] in (",", ")")
                if whole or start == index - 1 or start + 1 in found:
                    found.add(start)
            elif opened and (kind in (",", "~", *RELATIONS) or word in _CONDITION_WORDS):
                found.add(opened[-1])
        return found


_CONDITION_WORDS = frozenset({*CONNECTIVES, *_NAMED_RELATIONS, "True", "False", "not"})


def _spine(nest: Expr, depth: int) -> list[Expr]:
    """The arguments of a nest of so many ranged forms."""
    found: list[Expr] = []
    for _ in range(depth - 1):
        found += nest.args
        nest = nest.args[0]
    return found
