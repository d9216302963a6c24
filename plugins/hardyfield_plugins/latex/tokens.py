"""LaTeX as tokens. Whatever only affects the layout is dropped, and synonyms become one."""

from __future__ import annotations

import re
from typing import NamedTuple

from hardyfield.syntax.tokens import GREEK, pointing_at, unpasted


class Token(NamedTuple):
    kind: str
    """`digit`, `letter`, `word` (upright text or a command's name), `end`, or an operator."""
    text: str
    start: int
    spaced: bool
    """Whether anything stands between it and the token before."""


_TOKEN = re.compile(
    r"""(?P<layout>(?: ^\s*\$+ | \$+(?=[\s.,]*$) | [\s~] | \\[][(),;:!> ]
        | \\(?:q?quad|limits|nolimits|(?:display|text)style)(?![A-Za-z])
        | \\(?:left|right)\s*\.
        | \\(?:begin|end)\{(?:equation|displaymath|math)\*?\})+)
    | \\(?:left|right|[bB]igg?[lr]?)(?![A-Za-z])\s*(?P<sized>\\[A-Za-z]+|\\?.)
    | \\(?:operatorname\*?|mathrm|text|textrm|mbox|mathcal|mathit)\s*
        \{(?P<upright>(?:\\[^{}]|\\[{}]|\{\}|[^{}\\])*)\}
    | \{\\rm\b\s*(?P<roman>[A-Za-z]+)\s*\}
    | \\(?P<environment>(?:begin|end)\{d?cases\})
    | (?P<command>\\[A-Za-z]+|\\.|[<>]=|.)""",
    re.VERBOSE | re.DOTALL,
)
_OPERATORS = {
    **{sign: sign for sign in ("<=", ">=", *"+-*/^_()[]{},.!|'<>&")},
    **dict.fromkeys((r"\cdot", r"\times", r"\ast"), "*"),
    **dict.fromkeys((r"\le", r"\leq", r"\leqslant", "≤"), "<="),
    **dict.fromkeys((r"\ge", r"\geq", r"\geqslant", "≥"), ">="),
    **dict.fromkeys((r"\ne", r"\neq", "≠"), "!="),
    **dict.fromkeys((r"\frac", r"\dfrac", r"\tfrac", r"\cfrac"), "frac"),
    **dict.fromkeys((r"\binom", r"\dbinom", r"\tbinom"), "binom"),
    **dict.fromkeys((r"\land", r"\wedge"), "And"),
    **dict.fromkeys((r"\lor", r"\vee"), "Or"),
    **dict.fromkeys((r"\lnot", r"\neg"), "Not"),
    **{"\\" + name: name for name in ("sqrt", "over", "choose", "lvert", "rvert")},
    **{"\\" + name: name for name in ("lfloor", "rfloor", "lceil", "rceil")},
    r"\sum": "Sum",
    r"\prod": "Product",
    r"\int": "Integral",
    r"\\": "row",
    r"\div": "/",
    "=": "==",
    r"\lt": "<",
    r"\gt": ">",
    r"\vert": "|",
    r"\prime": "'",
    r"\{": "lbrace",
    r"\}": "rbrace",
    r"\lbrace": "lbrace",
    r"\rbrace": "rbrace",
}
_LETTERS = {
    **{"\\" + name: name for name in (*GREEK, "pi", "Gamma", "ell", "hbar")},
    **{r"\var" + name: name for name in ("epsilon", "theta", "rho", "phi")},
    **{letter: name for name, letter in GREEK.items()},
    "π": "pi",
    "Γ": "Gamma",
    "∞": "oo",
    r"\infty": "oo",
    r"\imath": "imath",
    r"\partial": "partial",
}
_PROSE = {"and": "And", "or": "Or", "if": "if", "for": "if", "when": "if", "i": "imath", "e": "e"}
_MENDS = {
    r"\lim": "give the function alone, and the point as at",
    r"\pm": "ask once for each sign",
    r"\circ": "give an angle in radians",
    **dict.fromkeys((r"\dots", r"\ldots", r"\cdots"), r"write the terms with \sum or \prod"),
}
_ESCAPES = {r"\textbackslash{}": "\\", r"\textasciicircum{}": "^", r"\textasciitilde{}": "~"}


def tokenize(text: str) -> list[Token]:
    tokens: list[Token] = []
    spaced = False
    for match in _TOKEN.finditer(unpasted(text)):
        if match.lastgroup != "layout":
            tokens.append(Token(*_classified(text, match), match.start(), spaced))
        spaced = match.lastgroup == "layout"
    # A formula often ends its sentence.
    if tokens and tokens[-1].kind in (".", ","):
        tokens.pop()
    return [*tokens, *[Token("end", "", len(text), True)] * 4]


def _classified(text: str, match: re.Match[str]) -> tuple[str, str]:
    group = match.lastgroup or ""
    word = match[group]
    if group == "environment":
        return ("cases" if word[0] == "b" else "endcases"), word
    if group in ("upright", "roman"):
        plain = re.sub(r"\\text[a-z]+\{\}|\\(.)", lambda m: m[1] or _ESCAPES.get(m[0], ""), word)
        own = _PROSE.get(plain.strip(" ,"))
        if own in ("imath", "e") and match[0].startswith((r"\mathit", r"\text{")):
            own = "e" if own == "e" else None
        if own in ("imath", "e") or plain.strip() in ("d", "O"):
            return "letter", own or plain.strip()
        return (own, word) if own else ("word", plain.strip())
    if group == "sized" and _OPERATORS.get(word) == "|" and match[0][1] in "lr":
        return match[0][1] + "vert", word
    if word in _OPERATORS:
        return _OPERATORS[word], word
    if word in _LETTERS or (word.isascii() and word.isalpha()):
        return "letter", _LETTERS.get(word, word)
    if word.isascii() and word.isdigit():
        return "digit", word
    if word[1:].isalpha() and word not in _MENDS:
        return "word", word
    mend = _MENDS.get(word, "it is no part of a formula that hardyfield reads")
    raise pointing_at(text, match.start(), f"unexpected {match[0]!r}; {mend}")
