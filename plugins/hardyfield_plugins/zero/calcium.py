"""Calcium, FLINT's exact complex numbers, as a zero oracle.

python-flint has it only in a private module, whose sole way to exp and log is a parser. So each
constant is written out as text, from the templates below and from digits, and from nothing else.
"""

from __future__ import annotations

from typing import Any

from flint import fmpq

from hardyfield import ConfigError
from hardyfield.plugin import Expr, Field

from .screening import screen, shown_nonzero

_TEMPLATES = {
    "pi": "pi",
    "E": "exp(1)",
    "I": "i",
    "Pow": "{0}^{1}",
    "exp": "exp({0})",
    "log": "log({0})",
    "log2": "log({0})/log(2)",
    "log10": "log({0})/log(10)",
    "sqrt": "sqrt({0})",
    "cbrt": "{0}^(1/3)",
    "Abs": "abs({0})",
    "sign": "sgn({0})",
    "re": "re({0})",
    "im": "im({0})",
    "conjugate": "conj({0})",
    "sin": "sin({0})",
    "cos": "cos({0})",
    "tan": "tan({0})",
    "cot": "cos({0})/sin({0})",
    "sec": "1/cos({0})",
    "csc": "1/sin({0})",
    "sinh": "(exp({0})-exp(-{0}))/2",
    "cosh": "(exp({0})+exp(-{0}))/2",
    "tanh": "1-2/(exp(2*{0})+1)",
    "coth": "1+2/(exp(2*{0})-1)",
    "sech": "2/(exp({0})+exp(-{0}))",
    "csch": "2/(exp({0})-exp(-{0}))",
    # Logarithms fix the values on the branch cuts.
    "asinh": "log({0}+sqrt({0}^2+1))",
    "acosh": "log({0}+sqrt({0}+1)*sqrt({0}-1))",
    "atanh": "(log(1+{0})-log(1-{0}))/2",
    "asin": "-i*log(i*{0}+sqrt(1-{0}^2))",
    "acos": "pi/2+i*log(i*{0}+sqrt(1-{0}^2))",
    "atan": "i*(log(1-i*{0})-log(1+i*{0}))/2",
}
_JOINTS = {"Add": "+", "Mul": "*"}
_HEADS = {"Number", *_JOINTS, *_TEMPLATES}
_MOST_CHARACTERS = 40_000


class Calcium:
    exact = True

    def __init__(self, field: Field) -> None:
        self.field = field
        try:
            from flint.types._gr import gr_complex_ca_ctx

            self._new_context = gr_complex_ca_ctx.new
            works = self._ask("log(6)-log(2)-log(3)") is True and self._ask("pi-3") is False
        except (ImportError, AttributeError, TypeError):
            works = False
        if not works:
            raise ConfigError(
                "zero=calcium is unavailable: this python-flint's private module "
                "flint.types._gr is missing or has changed"
            )

    def is_zero(self, constant: Expr) -> bool | None:
        if shown_nonzero(self.field, constant, 4_096):
            return False
        screen(self.field, constant, _HEADS, "calcium")
        texts: dict[Expr, str] = {}
        for node in constant.nodes():
            texts[node] = f"({_spelt(node, [texts[arg] for arg in node.args])})"
            if len(texts[node]) > _MOST_CHARACTERS:
                return None
        return self._ask(texts[constant])

    def _ask(self, text: str) -> bool | None:
        # A context keeps every extension that it has met, and slows down with them.
        context: Any = self._new_context()
        try:
            value = context(text)
        except ValueError:  # undefined, or Calcium could not tell that it is defined
            return None
        verdict: bool | None = value.is_zero()
        return verdict


def _spelt(node: Expr, args: list[str]) -> str:
    if node.is_number:
        return str(fmpq(node.value))
    if node.head in _JOINTS:
        return _JOINTS[node.head].join(args)
    if node.head == "log" and len(args) == 2:
        return "log({})/log({})".format(*args)
    return _TEMPLATES[node.head].format(*args)
