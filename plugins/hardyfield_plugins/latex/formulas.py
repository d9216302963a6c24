"""The grammar of a LaTeX formula: sums, products, scripts, fractions and brackets.

It reads what TeX would show. Where a reader of that could take it in two ways, it refuses.
"""

from __future__ import annotations

from collections.abc import Collection
from typing import NoReturn

from hardyfield.base.config import Config
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr
from hardyfield.syntax.functions import FunctionTable
from hardyfield.syntax.heads import CLAIMS, RELATIONS
from hardyfield.syntax.parser import parse
from hardyfield.syntax.tokens import pointing_at

from .tokens import Token, tokenize

BRACKETS = {"(": ")", "[": "]", "lbrace": "rbrace"}
_FENCES = {
    "|": ("|", "Abs"),
    "lvert": ("rvert", "Abs"),
    "lfloor": ("rfloor", "floor"),
    "lceil": ("rceil", "ceiling"),
}
_STARTS = frozenset({*BRACKETS, *_FENCES, "{", "digit", "letter", "word", "frac", "binom", "sqrt"})
OPERATORS = frozenset({"Sum", "Product", "Integral", "cases"})


class Formulas:
    def __init__(
        self, text: str, functions: FunctionTable, config: Config, unknowns: Collection[str]
    ) -> None:
        self.text, self.functions, self.config, self.unknowns = text, functions, config, unknowns
        self.tokens = tokenize(text)
        self.index = self.depth = 0
        self.in_bars = False

    def named(self) -> Expr:
        """What begins with a letter or a word."""
        raise NotImplementedError

    def operator(self) -> Expr:
        """What begins with one of `OPERATORS`."""
        raise NotImplementedError

    def at_end_of_body(self) -> bool:
        return False

    @property
    def token(self) -> Token:
        return self.tokens[self.index]

    @property
    def kind(self) -> str:
        return self.tokens[self.index].kind

    def ahead(self, steps: int = 1) -> Token:
        return self.tokens[min(self.index + steps, len(self.tokens) - 1)]

    def take(self) -> Token:
        self.index += 1
        return self.tokens[self.index - 1]

    def accept(self, *kinds: str) -> bool:
        return self.kind in kinds and bool(self.take())

    def expect(self, kind: str, shown: str = "") -> None:
        if not self.accept(kind):
            self.unexpected(f"expected {shown or kind}")

    def fail(self, problem: str, token: Token | None = None) -> NoReturn:
        raise pointing_at(self.text, (token or self.token).start, problem)

    def unexpected(self, problem: str) -> NoReturn:
        self.fail(
            f"{problem}, but " + (f"found {self.token.text}" if self.token.text else "it ends")
        )

    def call(self, token: Token, name: str, *args: Expr) -> Expr:
        function = self.functions.spelt(name, len(args))
        if function is None:
            self.fail(f"no function pack has {name}", token)
        if problem := function.complaint(args):
            self.fail(problem, token)
        return Expr(function.name, args)

    def claim(self, joiner: str = "Or") -> Expr:
        """A value, or a condition."""
        items = [self.claim("And") if joiner == "Or" else self._comparison()]
        while self.accept(joiner):
            items.append(self.claim("And") if joiner == "Or" else self._comparison())
        if items[1:] and any(item.head not in CLAIMS for item in items):
            self.fail("expected a comparison such as x > 0")
        return Expr(joiner, tuple(items)) if items[1:] else items[0]

    def _comparison(self) -> Expr:
        if self.accept("Not"):
            return Expr("Not", (self.factor(),))
        links, left = [], self.sum()
        while self.kind in RELATIONS:
            relation, right = self.take().kind, self.sum()
            links.append(Expr(relation, (left, right)))
            left = right
        return Expr("And", tuple(links)) if links[1:] else (*links, left)[0]

    def sum(self) -> Expr:
        terms = [self.product()]
        while self.kind in ("+", "-") and not self.at_end_of_body():
            terms.append(self.product())
        return Expr("Add", tuple(terms)) if terms[1:] else terms[0]

    def product(self) -> Expr:
        factors, divided = [self._signed()], False
        while not self.at_end_of_body():
            if self.kind in ("*", "/"):
                divided = self.take().kind == "/"
                factors.append(_reciprocal(self._signed()) if divided else self._signed())
            elif not self.juxtaposed():
                break
            else:
                self._require_one_reading(factors[-1], divided)
                factors.append(self.factor())
        return Expr("Mul", tuple(factors)) if factors[1:] else factors[0]

    def juxtaposed(self) -> bool:
        starts = self.kind in _STARTS or self.kind in OPERATORS
        return starts and not (self.in_bars and self.kind == "|")

    def _require_one_reading(self, before: Expr, divided: bool) -> None:
        if divided:
            self.fail(r"a/bc is ambiguous; write it with \frac")
        last = self.ahead(-1)
        touching = last.kind == "letter" and not self.token.spaced
        if self.kind == "digit" and (last.kind == "digit" or touching):
            self.fail(r"an operator is missing before this number; write \cdot, or x^{23}")
        if before.is_number and self.kind == "frac":
            start, _ = self.index, self.take()
            mixed = self.group().is_number and self.group().is_number
            self.index = start
            if mixed:
                self.fail(r"this may be a mixed number; write + or \cdot before the fraction")

    def _signed(self) -> Expr:
        negative = False
        while self.kind in ("+", "-"):
            negative ^= self.take().kind == "-"
        factor = self.factor()
        if negative and not factor.is_number:
            return Expr("Mul", (ex.MINUS_ONE, factor))
        return -factor if negative else factor

    def factor(self) -> Expr:
        """An operand, with its factorial and its exponent."""
        found = self._factorial(self.primary())
        if self.accept("^"):
            found = Expr("Pow", (found, self.exponent(found)))
            if self.kind in ("^", "!"):
                self.fail("this is ambiguous; put the power in brackets")
        return found

    def exponent(self, base: Expr) -> Expr:
        return self.script()

    def script(self) -> Expr:
        """A group after `^` or `_`, of which TeX would take the 1 alone in `\\log_10`."""
        if self.kind == self.ahead().kind == "digit" and not self.ahead().spaced:
            self.fail("put a script of several digits in braces, as in x^{23}", self.ahead())
        return self.group()

    def _factorial(self, operand: Expr) -> Expr:
        if self.kind != "!":
            return operand
        token = self.take()
        return self.call(token, "factorial2" if self.accept("!") else "factorial", operand)

    def group(self) -> Expr:
        """What TeX takes for one argument: a group in braces, or else one token."""
        if self.kind == "digit":
            return ex.number(int(self.take().text))
        if self.kind == "letter":
            return self.letter(self.take())
        if self.kind not in ("{", "frac", "sqrt", "word"):
            self.unexpected("expected an argument in braces, as in x^{-1}")
        return self.primary()

    def letter(self, token: Token) -> Expr:
        raise NotImplementedError

    def primary(self) -> Expr:
        self.depth += 1
        if self.depth > self.config.max_depth:
            raise self.config.exceeded("max_depth", "the input is nested too deeply")
        found = self._primary()
        self.depth -= 1
        return found

    def _primary(self) -> Expr:
        token = self.token
        if token.kind == "digit" or (token.kind == "." and self.ahead().kind == "digit"):
            return self._number()
        if token.kind in ("letter", "word"):
            return self.named()
        if token.kind in OPERATORS:
            return self.operator()
        if token.kind in BRACKETS:
            items = self.listed()
            if len(items) != 1:
                self.fail("a list can only be the argument of a function", token)
            if token.kind != "(" and self._is_lone(items[0]):
                self.fail(r"this may be a whole or fractional part; write \lfloor, or (...)", token)
            return items[0]
        if token.kind in _FENCES:
            closer, name = _FENCES[self.take().kind]
            return self.call(token, name, self._until(closer))
        if self.accept("{"):
            return self._until("}")
        if self.accept("frac"):
            return self.fraction(token)
        if self.accept("binom"):
            return self.call(token, "binomial", self.group(), self.group())
        if not self.accept("sqrt"):
            self.unexpected("expected a number, a letter or a bracket")
        if self.accept("["):
            degree = self._until("]")
            return Expr("Pow", (self.group(), _reciprocal(degree)))
        return self.call(token, "sqrt", self.group())

    def _is_lone(self, inside: Expr) -> bool:
        """Whether the bracket that just ended was not needed for grouping, as in [x/2]."""
        if inside.head == "Add" or inside.head in CLAIMS:
            return False
        return not inside.args or not (self.kind in ("^", "!") or _holds_a_sum(inside))

    def fraction(self, token: Token) -> Expr:
        return Expr("Mul", (self.group(), _reciprocal(self.group())))

    def _until(self, closer: str) -> Expr:
        outside, self.in_bars = self.in_bars, closer == "|"
        found = self.stacked(self.sum()) if closer == "}" else self.sum()
        self.expect(closer)
        self.in_bars = outside
        return found

    def stacked(self, above: Expr) -> Expr:
        """With what follows an `\\over` or a `\\choose`, if one comes next."""
        if self.kind not in ("over", "choose") or above.head in CLAIMS:
            return above
        token, below = self.take(), self.sum()
        if token.kind == "over":
            return above * _reciprocal(below)
        return self.call(token, "binomial", above, below)

    def listed(self, lists: bool = False) -> list[Expr]:
        """What stands in a bracket, between commas. With `lists`, square brackets hold lists."""
        outside, self.in_bars = self.in_bars, False
        closer, items = BRACKETS[self.take().kind], []
        while self.kind != closer:
            if lists and self.kind == "[":
                items.append(Expr("Tuple", tuple(self.listed())))
            else:
                items.append(self.claim())
            if not self.accept(","):
                break
        self.expect(closer)
        self.in_bars = outside
        return items

    def _number(self) -> Expr:
        word = self.take().text
        while not self.token.spaced and (
            self.kind == "digit" or (self.kind == "." not in word and self.ahead().kind == "digit")
        ):
            word += self.take().text
        return parse(word, self.functions, self.config)


def _holds_a_sum(expr: Expr) -> bool:
    return any(node.head == "Add" for node in expr.nodes())


def _reciprocal(expr: Expr) -> Expr:
    return Expr("Pow", (expr, ex.MINUS_ONE))
