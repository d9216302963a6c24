"""Expressions as LaTeX."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import TYPE_CHECKING

from ..base.recursion import with_deep_stack
from .printer import ATOM, POWER, PRODUCT, SUM, Node, Piece, TextPrinter
from .tokens import GREEK

if TYPE_CHECKING:
    from .expr import Expr

_CONSTANTS = {"pi": r"\pi", "E": "e", "I": r"\mathrm{i}", "oo": r"\infty"}
_CONSTANTS["EulerGamma"] = r"\gamma_{\mathrm{E}}"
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
CALLED_LETTERS = {
    "Gamma": "gamma",
    "zeta": "zeta",
    "psi": "digamma",
    "W": "LambertW",
    "O": "O",
    "o": "o",
    "Theta": "O",
    "f": "",
    "g": "",
    "h": "",
}
"""Before a bracket these are functions, known or not, so a product needs its dot."""
_FENCES = {
    "Abs": (r"\left|", r"\right|"),
    "floor": (r"\left\lfloor ", r"\right\rfloor"),
    "ceiling": (r"\left\lceil ", r"\right\rceil"),
    "sqrt": (r"\sqrt{", "}"),
}
LATEX_RELATIONS = {"<": "<", "<=": r"\le", "==": "=", "!=": r"\ne", ">=": r"\ge", ">": ">"}
_JOINERS = {**LATEX_RELATIONS, "And": r"\land", "Or": r"\lor"}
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
_SCRIPTED = re.compile(r"(?:-\s*)?\\?([A-Za-z]+)(?:[_^].*)?")
_ESCAPES = {"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}"}


def to_latex(expr: Expr) -> str:
    return with_deep_stack(lambda: _LatexPrinter().write(expr))


def latex_text(text: str) -> str:
    """Arbitrary text, such that LaTeX shows it and runs none of it."""
    escaped = re.sub(r"[\\^~#$%&_{}]", lambda m: _ESCAPES.get(m[0], "\\" + m[0]), text)
    return r"\text{" + escaped.replace("<", r"\textless{}").replace(">", r"\textgreater{}") + "}"


def _times(left: str, right: str) -> str:
    """A dot wherever a space could be misread."""
    letter = _SCRIPTED.fullmatch(left)
    indexed = letter and (letter[1] in CALLED_LETTERS or (letter[1] in "EIJKY" and "_" in left))
    called = right.startswith(r"\left(") and indexed
    mixed = left[-1].isdigit() and right.startswith(r"\frac")
    joins = left.split()[-1] in ("d", r"\Delta")
    return r" \cdot " if right[0].isdigit() or called or mixed or joins else " "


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
        return name if len(name) == 1 and name.isalpha() and name != "i" else latex_text(name)

    def decimal(self, digits: str) -> Piece:
        mantissa, _, exponent = digits.partition("e")
        if not exponent:
            return digits, ATOM
        return rf"{mantissa} \cdot 10^{{{exponent.lstrip('+')}}}", PRODUCT

    def product(self, factors: list[Piece]) -> Piece:
        if len(factors) == 1:
            return factors[0]
        pieces = [self.bracket(factor, PRODUCT) for factor in factors]
        return pieces[0] + "".join(_times(a, b) + b for a, b in pairwise(pieces)), PRODUCT

    def fraction(self, above: Piece, below: Piece) -> Piece:
        return rf"\frac{{{above[0]}}}{{{below[0]}}}", PRODUCT

    def power(self, base: Piece, exponent: Piece) -> Piece:
        return f"{self.bracket(base, ATOM)}^{{{exponent[0]}}}", POWER

    def call(self, name: str, args: Sequence[Node]) -> Piece:
        if not args:
            return _CONSTANTS.get(name) or latex_text(name), ATOM
        if name == "Piecewise" and all(arg.head == "Tuple" and len(arg.args) == 2 for arg in args):
            return self._cases(args)
        inner = self.listed(args)
        if name == "exp":
            return f"e^{{{inner}}}", POWER
        if name in _FENCES:
            return inner.join(_FENCES[name]), ATOM
        plain = name.isalnum()
        operator = _OPERATORS.get(name, rf"\operatorname{{{name}}}" if plain else latex_text(name))
        return rf"{operator}\left({inner}\right)", ATOM

    def structure(self, head: str, args: Sequence[Node]) -> Piece:
        if head == "Tuple":
            return rf"\left[{self.listed(args)}\right]", ATOM
        if head in _JOINERS:
            logical = head not in LATEX_RELATIONS
            sides = [self.bracket(self.piece(a), PRODUCT if logical else SUM) for a in args]
            return f" {_JOINERS[head]} ".join(sides), SUM if logical else PRODUCT
        if head == "Not":
            return rf"\lnot {self.bracket(self.piece(args[0]), ATOM)}", ATOM
        return latex_text(head), ATOM

    def _cases(self, pieces: Sequence[Node]) -> Piece:
        rows = [
            self.write(value)
            + (
                r" & \text{otherwise}"
                if when.head == "True"
                else rf" & \text{{if }} {self.write(when)}"
            )
            for value, when in [piece.args for piece in pieces]
        ]
        return r"\begin{cases} " + r" \\ ".join(rows) + r" \end{cases}", ATOM

    def ranged(self, head: str, args: Sequence[Node]) -> Piece:
        body, index, low, high = (
            self.bracket(self.piece(args[0]), PRODUCT),
            *map(self.write, args[1:]),
        )
        if head == "Integral":
            return rf"\int_{{{low}}}^{{{high}}} {body} \, d{index}", SUM
        sign = r"\sum" if head == "Sum" else r"\prod"
        return rf"{sign}_{{{index} = {low}}}^{{{high}}} {body}", SUM

    def unknown(self, name: str, orders: tuple[int, ...], args: Sequence[Node]) -> Piece:
        marks = f"^{{({','.join(map(str, orders))})}}" if any(orders) else ""
        marks = "'" * orders[0] if len(orders) == 1 and orders[0] < 4 else marks
        return rf"{self.symbol(name)}{marks}\left({self.listed(args)}\right)", ATOM
