"""Letters and words in LaTeX: symbols, constants, and functions with or without brackets."""

from __future__ import annotations

from collections.abc import Collection
from itertools import takewhile

from hardyfield.base.config import Config
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr
from hardyfield.syntax.functions import FunctionTable
from hardyfield.syntax.heads import unknown_head
from hardyfield.syntax.latex import CALLED_LETTERS
from hardyfield.syntax.names import CONSTANTS, mend_for_call, symbol_name

from .formulas import BRACKETS, Formulas
from .tokens import Token

_CONSTANTS = {"pi": ex.PI, "e": ex.E, "oo": ex.INFINITY, "imath": ex.I}
_INDEXED = {"J": "besselj", "Y": "bessely", "I": "besseli", "K": "besselk", "E": "expint"}
_INDEXED_WORDS = {"Li": "polylog"}
_WITH_TWO_ARGUMENTS = {"gamma": "uppergamma"}
_OTHER_NAMES = {"Re": "re", "Im": "im", "Ai": "airyai", "Bi": "airybi", "overline": "conjugate"}
_SEQUENCE_INDICES = frozenset("ijkmn")
_LONGEST_NAME = 12
_SPACES = (r"\,", r"\;", r"\:", "\\ ", r"\quad", "~")


class Names(Formulas):
    def __init__(
        self, text: str, functions: FunctionTable, config: Config, unknowns: Collection[str]
    ) -> None:
        super().__init__(text, functions, config, unknowns)
        self.bound: list[str] = []
        self.subscripts: list[Token] = []
        """The letters in the subscripts of symbols."""
        self._in_exponential = False

    def require_plain_subscripts(self, symbols: set[str]) -> None:
        for token in self.subscripts:
            if token.text in symbols & _SEQUENCE_INDICES:
                self.fail(f"this looks like a sequence in {token.text}; write its formula", token)

    def exponent(self, base: Expr) -> Expr:
        outside, self._in_exponential = self._in_exponential, base == ex.E
        found = self.script()
        self._in_exponential = outside
        return found

    def letter(self, token: Token) -> Expr:
        name = token.text
        if name == "i" and name not in self.bound:
            if not self._in_exponential:
                self.fail(r"i is ambiguous; write \mathrm{i}, or \text{i} for a symbol", token)
            return ex.I
        if name == "partial":
            self.fail(r"write a derivative as \frac{\partial}{\partial x}(...)", token)
        if name in ("E", "I"):
            self.fail(
                rf"{name} is ambiguous; write e or \mathrm{{i}}, or {name}_0 for a symbol", token
            )
        return _CONSTANTS.get(name) or ex.symbol(symbol_name(name))

    def named(self) -> Expr:
        if self.kind == "word":
            return self._word(self.take())
        if spelt := self._spelt_out():
            self.index += len(spelt.text)
            return self._word(spelt)
        token = self.take()
        if self.kind == "_":
            return self._subscripted(token)
        if symbol_name(token.text) in self.unknowns:
            return self._unknown(token, symbol_name(token.text))
        if token.text == "psi" and (order := self._order_of_derivative()):
            return self._applied(token, "polygamma", order)
        if self.kind == "'":
            self.fail(rf"write \frac{{d}}{{dx}}, or assume function({token.text})")
        called, raised = CALLED_LETTERS.get(token.text), self._is_raised_call()
        if called and (self.kind == "(" or raised or (token.text == "Gamma" and self.kind == "^")):
            return self._applied(token, called)
        if token.text == "Delta" and self.kind == "letter":
            self.fail(r"this may be one symbol; write a single letter, or \Delta \cdot x", token)
        if (raised and called == "") or (self.kind == "(" and self._may_be_a_call(token)):
            name = token.text
            self.fail(rf"write {name} \cdot (...) for a product, or assume function({name})", token)
        return self.letter(token)

    def _is_raised_call(self) -> bool:
        """Whether an exponent comes next, and then a bracket, as after the f of `f^{-1}(x)`."""
        if self.kind != "^":
            return False
        depth = 0
        for steps in range(1, 100):
            depth += (self.ahead(steps).kind == "{") - (self.ahead(steps).kind == "}")
            if not depth:
                return self.ahead(steps + 1).kind == "("
        return False

    def _order_of_derivative(self) -> Expr | None:
        """The primes, or the `^{(n)}`, before the arguments of a function."""
        if self._is_raised_call() and self.ahead(2).kind == "(":
            self.take()
            return self.group()
        primes = 0
        while self.accept("'"):
            primes += 1
        return ex.number(primes) if primes else None

    def _spelt_out(self) -> Token | None:
        """A function whose backslash was forgotten, as in `sin x`."""
        run = self.token.text
        rest = self.tokens[self.index + 1 : self.index + _LONGEST_NAME]
        for token in takewhile(lambda t: t.kind == "letter" and not t.spaced, rest):
            run += token.text if len(token.text) == 1 else " "
        if len(self.token.text) > 1 or len(run) == 1:
            return None
        for size in range(len(run), 1, -1):
            function = self.functions.spelt(run[:size])
            follows = self.ahead(size).kind in ("(", "{")
            if function and (follows or (function.reserved and (size > 2 or run[:2] == "ln"))):
                return self.token._replace(text=run[:size])
            if run[:size] in CONSTANTS or run[:size] in ("frac", "sum"):
                self.fail(f"{run[:size]} is ambiguous; a backslash may be missing")
        return None

    def _may_be_a_call(self, token: Token) -> bool:
        if token.text in (*_CONSTANTS, "x", "i"):
            # π(x) counts primes.
            return token.text == "pi" and (self.ahead().kind, self.ahead(2).kind) == ("letter", ")")
        if token.text in CALLED_LETTERS:
            return True
        depth = 0
        for inner in self.tokens[self.index : self.index + 100]:
            depth += (inner.kind == "(") - (inner.kind == ")")
            if inner.text == token.text or not depth:
                break
        return not depth and not self.token.spaced

    def _subscripted(self, token: Token) -> Expr:
        self.take()
        start = self.index
        if token.text in _INDEXED:
            order = self.group()
            if self.kind == "(" or self._is_raised_call():
                return self._applied(token, _INDEXED[token.text], order)
            self.index = start
        braced = self.accept("{")
        parts = [self.take()]
        while braced and self.kind in ("digit", "letter", "word"):
            parts.append(self.take())
        if any(p.kind not in ("digit", "letter", "word") for p in parts) or (
            braced and not self.accept("}")
        ):
            self.fail("the subscript of a symbol may hold letters and digits only", token)
        if token.text == "gamma" and [(p.kind, p.text) for p in parts] == [("word", "E")]:
            return self.call(token, "EulerGamma")
        self.subscripts += [part for part in parts if part.kind == "letter"]
        name = token.text + "_" + "".join(part.text.lstrip("\\") for part in parts)
        if name in self.unknowns:
            return self._unknown(token, name)
        if name == "W_0" and self.kind == "(":
            return self._applied(token, "LambertW")
        if self.kind == "(" and not self.token.spaced:
            self.fail(rf"write {name} \cdot (...) for a product, or assume function({name})", token)
        return ex.symbol(name)

    def _unknown(self, token: Token, name: str) -> Expr:
        orders, primes = [], 0
        while self.accept("'"):
            primes += 1
        if (
            not primes
            and self.kind == "^"
            and (self.ahead().kind, self.ahead(2).kind) == ("{", "(")
        ):
            self.index += 2
            orders = [own.value if own.is_number else -1 for own in self.listed()]
            self.expect("}")
        if self.kind != "(":
            self.fail(f"{name} is declared a function; write {name}(x)", token)
        args = self.listed()
        orders = [primes] if primes else orders or [0] * len(args)
        whole = tuple([n for n in orders if isinstance(n, int) and 0 <= n <= 10**4])
        if not 0 < len(args) == len(orders) == len(whole):
            self.fail("give a whole order for each argument, as in f^{(1,0)}(x, y)", token)
        return Expr(unknown_head(name, whole), tuple(args))

    def _word(self, token: Token) -> Expr:
        name, command = token.text.removeprefix("\\"), token.text.startswith("\\")
        if symbol_name(name) in self.unknowns:
            return self._unknown(token, symbol_name(name))
        if name in _INDEXED_WORDS and self.accept("_"):
            return self._applied(token, _INDEXED_WORDS[name], self.group())
        name = _OTHER_NAMES.get(name, name)
        function = self.functions.spelt(name)
        operator = self.text.startswith(r"\operatorname", token.start)
        if function and function.arity == (0, 0):
            return Expr(function.name)
        if function and (command or function.reserved or self.kind == "(" or operator):
            return self._applied(token, name)
        if command or (self.kind == "(" and not self.token.spaced):
            self.fail(f"unknown function {name}; {mend_for_call(name, self.functions)}", token)
        if name in ("True", "False"):
            return Expr(name)
        if not name or " " in name:
            self.fail("this text is no part of a formula", token)
        return ex.symbol(symbol_name(name))

    def _applied(self, token: Token, name: str, *first: Expr) -> Expr:
        """A function with its scripts and its arguments: `\\log_2^3 x`."""
        base = [self.script()] if name == "log" and self.accept("_") else []
        bracketed = self.kind == "^" and [self.ahead(k).kind for k in (1, 2)] == ["{", "("]
        power = self.script() if self.accept("^") else None
        if power == -1 and self.functions.get("a" + name):
            name, power = "a" + name, None
        elif power is not None and (bracketed or ex.is_negative(power)):
            self.fail("this may be an inverse or an iterate; put the call in brackets", token)
        outside, self._in_exponential = self._in_exponential, name == "exp"
        function = self.functions.spelt(name)
        if self.kind in BRACKETS:
            args = self.listed(lists=bool(function and function.structured))
        else:
            args = [self._bare_argument()]
        self._in_exponential = outside
        name = _WITH_TWO_ARGUMENTS.get(name, name) if len(args) == 2 else name
        call = self.call(token, name, *first, *args, *base)
        return call if power is None else Expr("Pow", (call, power))

    def _bare_argument(self) -> Expr:
        """The `2 x` of `\\sin 2 x`. It ends at an operator or at the next function."""
        if self.kind == "{":
            found = self.primary()
            if self.kind in ("^", "!") or (found.is_number and self._touches_a_letter()):
                self.fail("this is ambiguous; put the argument or the call in brackets")
            return found
        plain = self.kind in ("digit", "letter", "frac")
        factors = [self.factor()]
        while self.juxtaposed() and not self._ends_an_argument():
            gap = self.text[self.ahead(-1).start + 1 : self.token.start]
            again = any(self.token.text in factor.symbols() for factor in factors)
            apart = again or any(space in gap for space in _SPACES)
            if not plain or self.kind != "letter" or self.token.text == "e" or apart:
                self.fail("where the argument ends is ambiguous; put it in brackets")
            factors.append(self.factor())
        if self.kind == "/":
            self.fail(r"this is ambiguous; put the argument in brackets, or write \frac")
        return Expr("Mul", tuple(factors)) if factors[1:] else factors[0]

    def _touches_a_letter(self) -> bool:
        return self.kind == "letter" and not self.token.spaced and not self._ends_an_argument()

    def _ends_an_argument(self) -> bool:
        return self.kind == "word" or self.at_differential() or bool(self._spelt_out())

    def at_differential(self) -> bool:
        return False
