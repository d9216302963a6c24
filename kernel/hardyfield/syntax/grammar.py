"""The grammar of expressions, by recursive descent. It evaluates and simplifies nothing."""

from __future__ import annotations

import re
from collections.abc import Callable
from itertools import pairwise
from typing import TYPE_CHECKING, NoReturn

from flint import fmpq, fmpz

from ..base.rationals import HALF, Rational
from ..errors import TooLargeError
from .expr import MINUS_ONE, Expr, number, symbol
from .names import CONSTANTS, doubt_about_symbol, mend_for_call, symbol_name
from .tokens import SUPERSCRIPTS, Token, pointing_at, tokenize

if TYPE_CHECKING:
    from ..base.config import Config
    from .functions import FunctionTable

CLOSERS = {"(": ")", "[": "]", "|": "|"}
_ROOTS = {"√": number(HALF), "∛": number(fmpq(1, 3))}
_STARTS = frozenset({"number", "name", "(", "[", "√", "∛"})


class Grammar:
    def __init__(self, text: str, functions: FunctionTable, config: Config) -> None:
        if len(text) > config.max_length:
            raise config.exceeded("max_length", f"the input has {len(text)} characters")
        self.text, self.functions, self.config = text, functions, config
        self.tokens = tokenize(text)
        self.index = self.depth = self.zeros = 0
        self.token = self.tokens[0]
        self.kind = self.token[0]
        self.in_bars = False
        self.specials: frozenset[str] = frozenset()

    def take(self) -> Token:
        token = self.token
        self.index += 1
        self.token = self.tokens[self.index]
        self.kind = self.token[0]
        return token

    def fail(self, problem: str, token: Token | None = None) -> NoReturn:
        raise pointing_at(self.text, (token or self.token)[2], problem)

    def finish(self) -> None:
        if self.kind in (")", "]"):
            self.fail("this bracket closes nothing; remove it or open one before")
        if self.kind != "end":
            self.unexpected("expected an operator or the end")

    def unexpected(self, problem: str) -> NoReturn:
        if self.token[1] == "or":
            self.fail("or cannot be assumed; ask once for each alternative")
        if self.kind == "'":
            self.fail("write diff(f) for a derivative, or assume function(f)")
        if self.kind == ",":
            self.fail("unexpected comma; write a decimal as 0.5, and 1000 without a separator")
        found = "the input ends" if self.kind == "end" else f"found {self.token[1]!r}"
        self.fail(f"{problem}, but {found}")

    def sum(self) -> Expr:
        terms = [self._product()]
        while self.kind in ("+", "-"):
            negative = self.take()[0] == "-"
            term = self._product()
            terms.append(_negated(term) if negative else term)
        return Expr("Add", tuple(terms)) if len(terms) > 1 else terms[0]

    def _product(self) -> Expr:
        factors = [self._factor()]
        divided = False
        while True:
            if self.kind in ("*", "/"):
                divided = self.take()[0] == "/"
                factor = self._factor()
                factors.append(Expr("Pow", (factor, MINUS_ONE)) if divided else factor)
            elif self._juxtaposed():
                if divided:
                    self.fail("a/bc is ambiguous; write a/(b*c) or a/b*c")
                if self.kind == "number":
                    self.fail("an operator is missing before this number; write * for a product")
                factors.append(self._factor())
            else:
                return Expr("Mul", tuple(factors)) if len(factors) > 1 else factors[0]

    def _juxtaposed(self) -> bool:
        if self.kind in _STARTS:
            return self.token[1] not in ("and", "or")
        return self.kind == "|" and not self.in_bars

    def too_deep(self) -> NoReturn:
        raise self.config.exceeded("max_depth", "the input is nested too deeply")

    def _factor(self) -> Expr:
        self.depth += 1
        if self.depth > self.config.max_depth:
            self.too_deep()
        if self.kind in ("-", "+"):
            negative = self.take()[0] == "-"
            result = _negated(self._factor()) if negative else self._factor()
        elif self.kind in _ROOTS:
            exponent = _ROOTS[self.take()[0]]
            result = Expr("Pow", (self._tight("√ab is ambiguous; write √(a*b) or √a*b"), exponent))
        else:
            result = self._postfixed(self._primary())
            if self.kind == "^":
                self.take()
                exponent = self._tight("a^bc is ambiguous; write a^(b*c) or a^b*c")
                result = Expr("Pow", (result, exponent))
        self.depth -= 1
        return result

    def _tight(self, problem: str) -> Expr:
        """An operand whose end must be plain to see: `x^2y` could be read in two ways."""
        operand = self._factor()
        kind, word, start = self.tokens[self.index - 1]
        touching = start + len(word) == self.token[2]
        if touching and kind in ("number", "name") and self.kind == "name":
            self.fail(problem)
        return operand

    def _postfixed(self, operand: Expr) -> Expr:
        if self.kind == "!":
            token = self.take()
            if self.kind == "!":
                self.fail("n!! is ambiguous; write factorial2(n) or factorial(n!)")
            operand = self.call(("name", "factorial", token[2]), [operand])
        if self.kind == "superscript":
            exponent = self._number(self.take()[1].translate(SUPERSCRIPTS).lstrip("+"))
            return Expr("Pow", (operand, number(exponent)))
        return operand

    def _primary(self) -> Expr:
        if self.kind == "number":
            return number(self._number(self.take()[1]))
        if self.kind == "name":
            return self.named(self.take())
        if self.kind not in CLOSERS:
            self.unexpected("expected a number, a name or a bracket")
        bars = self.kind == "|"
        (inner,) = self.enclosed(self.sum, commas=False)
        return Expr("Abs", (inner,)) if bars else inner

    def enclosed(self, item: Callable[[], Expr], commas: bool = True) -> list[Expr]:
        opener = self.take()
        outside, self.in_bars = self.in_bars, opener[0] == "|"
        items = [item()]
        while commas and self.kind == ",":
            self.take()
            items.append(item())
        closer = CLOSERS[opener[0]]
        if self.kind == "end":
            self.fail(f"this {opener[0]} is never closed; add a {closer}", opener)
        if self.kind != closer:
            self.unexpected(f"expected {closer}")
        self.take()
        self.in_bars = outside
        return items

    def _number(self, word: str) -> Rational:
        if len(word) < 18 and word.isdigit():
            return int(word)
        mantissa, _, exponent = word.lower().partition("e")
        whole, _, fraction = mantissa.partition(".")
        # One budget for the whole input, since reading is not under the timeout.
        self.zeros += abs(int(exponent[:13] or 0))
        if len(exponent) > 12 or self.zeros * 10 > self.config.max_bits * 3:
            raise TooLargeError(f"{word[:30]} is too long to write out; write it as a power of 10")
        return fmpz(whole + fraction) * fmpq(10) ** (int(exponent or 0) - len(fraction))

    def named(self, token: Token) -> Expr:
        name = token[1]
        if name.lower() in self.specials and (own := self.special(token)) is not None:
            return own
        if name in CONSTANTS:
            return CONSTANTS[name]
        if name == "x":
            return symbol(name)
        called = self.kind in ("(", "[")
        function = self.functions.spelt(name, None if called else 0)
        if function is not None and function.arity == (0, 0):
            return Expr(function.name)
        if called and ((function and function.reserved) or not self.is_factor(name)):
            square = self.kind == "["
            args = self.enclosed(self.sum)
            # Other systems mean a base or a degree by what stands first in square brackets.
            if square and (self.kind == "(" or (name.lower() == "log" and len(args) == 2)):
                self.fail("this is ambiguous; write log(x, base), or x^(1/n) for a root", token)
            if function and not function.check and function.arity[0] == len(args):
                return Expr(function.name, tuple(args))
            return self.call(token, args)
        applied = self.kind in ("name", "number") and self._juxtaposed()
        if doubt := doubt_about_symbol(name, self.functions, applied):
            self.fail(doubt, token)
        return symbol(symbol_name(name))

    def special(self, token: Token) -> Expr | None:
        """What a name of `specials` begins, if it has a grammar of its own."""
        return None

    def is_factor(self, name: str) -> bool:
        """Whether a name before a bracket stands in it too, as a symbol: n(n + 1)."""
        depth = 0
        for (kind, word, _), (following, _, _) in pairwise(
            self.tokens[self.index : self.index + 50]
        ):
            depth += (kind in "([") - (kind in ")]")
            if word == name and following not in "([":
                return True
            if not depth:
                break
        return False

    def call(self, token: Token, args: list[Expr]) -> Expr:
        name = token[1]
        function = self.functions.spelt(name, len(args))
        if function is None:
            self.fail(f"unknown function {name}; {mend_for_call(name, self.functions)}", token)
        if problem := function.complaint(args):
            decimal = re.match(r"\w+\s*\(\d+,\d", self.text[token[2] :])
            self.fail(problem + ("; write a decimal as 0.5" if decimal else ""), token)
        return Expr(function.name, tuple(args))


def _negated(expr: Expr) -> Expr:
    return number(-expr.value) if expr.is_number else Expr("Mul", (MINUS_ONE, expr))
