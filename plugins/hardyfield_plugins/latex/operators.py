"""Sums, products, integrals, derivatives and cases in LaTeX, and the formula as a whole."""

from __future__ import annotations

import re

from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr
from hardyfield.syntax.heads import BINDERS, CLAIMS, STRUCTURES

from .formulas import BRACKETS
from .names import Names
from .tokens import Token

_RANGE = "expected a range such as _{k=1}^{n}"
# The tokens of {d^2}{dx^2}, with a space between each two.
_DERIVATIVE = re.compile(
    r"\{ (d|partial)(?P<script> \^ (?:\{ )?(?P<order>\d)(?: \})??)? \} "
    r"\{ \1 (?P<by>[A-Za-z]+)(?(script)(?P=script)) \}"
)


class _Integrand:
    """An integral whose body is being read."""

    def __init__(self, depth: int) -> None:
        self.depth = depth
        self.variable: Expr | None = None
        self.inside = False
        """Whether that stood first or in a numerator, so that the body is one term."""


class Reader(Names):
    _integrand: _Integrand | None = None

    def whole(self) -> Expr:
        claims = [self.stacked(self.claim())]
        while claims[0].head in CLAIMS and self.accept(","):
            claims.append(self.claim())
        self.expect("end", "an operator or the end")
        found = Expr("And", tuple(claims)) if claims[1:] else claims[0]
        nodes = list(found.nodes())
        for node in nodes:
            function = self.functions.get(node.head)
            logical = node.head in ("And", "Or", "Not")
            listing = node.head == "Tuple" or (function and function.structured)
            if not listing and any((arg.head in STRUCTURES) != logical for arg in node.args):
                self.fail("this mixes conditions and values", self.tokens[0])
        bound = {node.args[1].name for node in nodes if node.head in BINDERS and node.args[2:]}
        self.require_plain_subscripts(found.symbols() | bound)
        indices = {node.args[1].name for node in nodes if node.head in ("Sum", "Product")}
        if loose := indices & found.symbols():
            problem = f"where the range of {min(loose)} ends is ambiguous; put its term in brackets"
            self.fail(problem, self.tokens[0])
        return found

    def operator(self) -> Expr:
        token = self.take()
        if token.kind == "cases":
            return self._cases(token)
        return self._integral(token) if token.kind == "Integral" else self._ranged(token)

    def _ranged(self, token: Token) -> Expr:
        high = self.group() if self.accept("^") else None
        if not (self.accept("_") and self.accept("{")):
            self.unexpected(_RANGE)
        if self.kind == "digit" and high is None:
            low = self.sum()
            self.expect("<=", r"\le")
            index = self._index()
            self.expect("<=", r"\le")
            high, relation = self.sum(), "<="
        else:
            index, relation = self._index(), self.kind
            if not self.accept("==", ">="):
                self.unexpected(_RANGE)
            low = self.sum()
        self.expect("}")
        if high is None and relation == "==":
            self.expect("^", "an upper limit")
            high = self.script()
        start, body = self.index, self.product()
        self.bound.pop()
        if token.kind == "Product" and self._ends_outside(start, body, index):
            self.fail("where this product ends is ambiguous; put its term in brackets", token)
        return self.call(token, token.kind, body, index, low, ex.INFINITY if high is None else high)

    def _index(self) -> Expr:
        self.bound.append(self.token.text)
        index = self.named() if self.kind == "letter" else ex.ZERO
        if index.head != "Symbol":
            self.unexpected(_RANGE)
        return index

    def _ends_outside(self, start: int, body: Expr, index: Expr) -> bool:
        """Whether a last factor without the index follows a slash, as in the term `k / n`."""
        depth, parted = 0, False
        for own in self.tokens[start : self.index]:
            depth += (own.kind in (*BRACKETS, "{")) - (own.kind in (*BRACKETS.values(), "}"))
            parted |= not depth and own.kind == "/"
        return parted and body.head == "Mul" and index.name not in body.args[-1].symbols()

    def _integral(self, token: Token) -> Expr:
        limits: dict[str, Expr] = {}
        while self.kind in {"_", "^"} - limits.keys():
            script = self.take().kind
            limits[script] = self.group()
        if len(limits) == 1:
            self.fail("an integral has both limits, or none", token)
        outside = self._integrand
        self._integrand = own = _Integrand(self.depth)
        if self.at_differential():
            self._differential(own)
            own.inside = True
        terms = [self.product() if self.juxtaposed() or not own.variable else ex.ONE]
        while self.kind in ("+", "-") and not own.variable:
            terms.append(self.product())
        if self.at_differential() and not own.variable:
            self._differential(own)
        self._integrand = outside
        if own.variable is None or (own.inside and terms[1:]):
            self.fail("this integral needs one differential, such as dt, after its body", token)
        ends = [limits["_"], limits["^"]] if limits else []
        return self.call(token, "integral", ex.add(*terms), own.variable, *ends)

    def at_differential(self) -> bool:
        own = self._integrand
        return bool(
            own and not own.variable and self.token.text == "d" and self.ahead().kind == "letter"
        )

    def _differential(self, own: _Integrand) -> None:
        self.take()
        token = self.token
        own.variable = (
            self._subscripted(self.take()) if self.ahead().kind == "_" else self.letter(self.take())
        )
        if own.variable.head != "Symbol" or self.kind == "^":
            self.fail("expected the variable of integration", token)

    def at_end_of_body(self) -> bool:
        return self.at_differential()

    def fraction(self, token: Token) -> Expr:
        own, shape = self._integrand, [self.ahead(k).text for k in range(2)]
        if found := _DERIVATIVE.match(" ".join(self.ahead(k).text for k in range(16))):
            by = self.letter(self.ahead(found.string[: found.start("by")].count(" ")))
            self.index += len(found[0].split())
            order = [ex.number(int(found["order"]))] if found["order"] else []
            body = self.factor()
            if self.juxtaposed() or self.kind in ("*", "/"):
                self.fail("how far the derivative reaches is ambiguous; put its term in brackets")
            return self.call(token, "diff", body, by, *order)
        if own and own.depth + 1 == self.depth and self.accept("{"):
            above = ex.ONE if self.at_differential() else self.sum()
            if self.at_differential() and above.head != "Add":
                self._differential(own)
                own.inside = True
            self.expect("}")
            return above / self.group()
        if shape == ["{", "d"] and self._is_a_derivative():
            self.fail(
                r"write \frac{d}{dx}(...) for a derivative, or d \cdot x for a product", token
            )
        return super().fraction(token)

    def _is_a_derivative(self) -> bool:
        """Whether the denominator of the fraction that starts here begins with d and a letter."""
        depth = 0
        for steps in range(60):
            depth += (self.ahead(steps).kind == "{") - (self.ahead(steps).kind == "}")
            if not depth:
                below = [self.ahead(steps + k) for k in (2, 3)]
                return below[0].text == "d" and below[1].kind == "letter" and not below[1].spaced
        return False

    def _cases(self, token: Token) -> Expr:
        pieces = []
        while not self.accept("endcases"):
            value = self.sum()
            self.accept(",")
            self.expect("&")
            self.accept("if")
            rest = self.kind == "word" and self.token.text.strip(".,") in ("otherwise", "else")
            when = Expr("True") if rest and self.take() else self.claim()
            pieces.append(Expr("Tuple", (value, when)))
            self.accept(",", ".")
            if self.kind != "endcases":
                self.expect("row", r"\\")
        return self.call(token, "Piecewise", *pieces)
