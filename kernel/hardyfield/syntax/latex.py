"""Expressions as LaTeX."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING

from ..base.recursion import with_deep_stack
from .printer import ATOM, POWER, PRODUCT, Node, Piece, TextPrinter
from .tokens import GREEK

if TYPE_CHECKING:
    from .expr import Expr

_CONSTANTS = {"pi": r"\pi", "E": "e", "I": "i", "oo": r"\infty", "EulerGamma": r"\gamma"}
_OPERATORS = {
    **{name: "\\" + name for name in ("log", "sin", "cos", "tan", "cot", "sec", "csc", "zeta")},
    **{name: "\\" + name for name in ("sinh", "cosh", "tanh", "coth")},
    "asin": r"\arcsin",
    "acos": r"\arccos",
    "atan": r"\arctan",
    "gamma": r"\Gamma",
    "Max": r"\max",
    "Min": r"\min",
    "digamma": r"\psi",
    "LambertW": "W",
}
_FENCES = {
    "Abs": (r"\left|", r"\right|"),
    "floor": (r"\left\lfloor ", r"\right\rfloor"),
    "ceiling": (r"\left\lceil ", r"\right\rceil"),
    "sqrt": (r"\sqrt{", "}"),
}
_LETTERS = {letter: name for name, letter in GREEK.items()}
# The only commands that a symbol's name may run.
_COMMANDS = frozenset(
    "\\" + name
    for name in (
        *GREEK,
        *("Gamma", "Pi", "Upsilon", "ell", "hbar", "aleph"),
        *[f"var{name}" for name in ("epsilon", "theta", "pi", "rho", "sigma", "phi")],
    )
)
_SUBSCRIPTED = re.compile(r"(\\?[A-Za-z]+)_\{(\\?[A-Za-z]+|[0-9]+)\}|(\\[A-Za-z]+)_(\\?[A-Za-z]+)")
_ESCAPES = {"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}"}


def to_latex(expr: Expr) -> str:
    return with_deep_stack(lambda: _LatexPrinter().write(expr))


def latex_text(text: str) -> str:
    """Arbitrary text, such that LaTeX shows it and runs none of it."""
    escaped = re.sub(r"[\\^~#$%&_{}]", lambda m: _ESCAPES.get(m[0], "\\" + m[0]), text)
    return r"\text{" + escaped.replace("<", r"\textless{}").replace(">", r"\textgreater{}") + "}"


class _LatexPrinter(TextPrinter):
    def bracket(self, piece: Piece, least: int) -> str:
        return piece[0] if piece[1] >= least else rf"\left({piece[0]}\right)"

    def symbol(self, name: str) -> str:
        name = _LETTERS.get(name, name)
        if name in GREEK:
            return "\\" + name
        if name in _COMMANDS:
            return name
        if match := re.fullmatch(r"(\\?[^\W\d_]+)_?([0-9]+)", name):
            return f"{self.symbol(match[1])}_{{{match[2]}}}"
        if match := _SUBSCRIPTED.fullmatch(name):
            base, index = filter(None, match.groups())
            return f"{self.symbol(base)}_{{{index if index.isdigit() else self.symbol(index)}}}"
        return name if len(name) == 1 and name.isalpha() else latex_text(name)

    def product(self, factors: list[Piece]) -> Piece:
        if len(factors) == 1:
            return factors[0]
        first, *rest = [self.bracket(factor, PRODUCT) for factor in factors]
        return first + "".join((r" \cdot " if f[0].isdigit() else " ") + f for f in rest), PRODUCT

    def fraction(self, above: Piece, below: Piece) -> Piece:
        return rf"\frac{{{above[0]}}}{{{below[0]}}}", PRODUCT

    def power(self, base: Piece, exponent: Piece) -> Piece:
        return f"{self.bracket(base, ATOM)}^{{{exponent[0]}}}", POWER

    def call(self, name: str, args: Sequence[Node]) -> Piece:
        if not args:
            return _CONSTANTS.get(name) or latex_text(name), ATOM
        inner = ", ".join([self.write(arg) for arg in args])
        if name == "exp":
            return f"e^{{{inner}}}", POWER
        if name in _FENCES:
            return inner.join(_FENCES[name]), ATOM
        plain = name.isalnum()
        operator = _OPERATORS.get(name, rf"\operatorname{{{name}}}" if plain else latex_text(name))
        return rf"{operator}\left({inner}\right)", ATOM
