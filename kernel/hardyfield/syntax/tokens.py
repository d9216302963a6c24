"""Text as tokens, pasted mathematical symbols included."""

from __future__ import annotations

import re
import unicodedata

from ..errors import ParseError

# The kind ("number", "name", "superscript", "end" or the operator), the text, and its offset.
Token = tuple[str, str, int]

GREEK = dict(
    zip(
        "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi rho sigma tau "  # noqa: SIM905
        "upsilon phi chi psi omega Delta Theta Lambda Xi Sigma Phi Psi Omega".split(),
        "αβγδεζηθικλμνξρστυφχψωΔΘΛΞΣΦΨΩ",
        strict=True,
    )
)
SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")

# Each replacement is one character, so columns stay as the user sees them.
_PASTED = str.maketrans(
    {
        **dict.fromkeys("−–‐‑—‒", "-"),
        **dict.fromkeys("×·⋅∙∗", "*"),
        **dict.fromkeys("÷∕⁄", "/"),
        **dict.fromkeys("\ufeff\u200b\u2061\u2062", " "),
        **dict.fromkeys("′’", "'"),
        "ϵ": "ε",
        "ϕ": "φ",
        "µ": "μ",
        **dict(zip("₀₁₂₃₄₅₆₇₈₉", "0123456789", strict=True)),
    }
)
_SPELLINGS = {"**": "^", "≤": "<=", "≥": ">=", "≠": "!=", "=": "==", "&&": "&"}
_TOKEN = re.compile(
    r"""\s*(?:
      (?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)
    | (?P<name>[A-Za-z][A-Za-z0-9_]*|[π∞ℯⅇⅈ]|[α-ωΑ-Ω][0-9_]*)
    | (?P<operator>\*\*|&&|[<>=!]=|[-+*/^()\[\],&|!~'√∛<>=≤≥≠])
    | (?P<superscript>[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)
    | (?P<stray>\S)
    )""",
    re.VERBOSE,
)
_MENDS = {
    "{": "use round brackets",
    "}": "use round brackets",
    "\\": "no plug-in reads LaTeX",
    "%": "write e for %e, and /100 for a percentage",
    ".": "write a decimal as 0.5, a product with *, and exp for np.exp",
}


def tokenize(text: str) -> list[Token]:
    tokens: list[Token] = []
    for match in _TOKEN.finditer(unpasted(text).rstrip()):
        kind = match.lastgroup or ""
        word, start = match[kind], match.start(kind)
        if kind == "operator":
            kind = _SPELLINGS.get(word, word)
        elif kind == "stray":
            mend = _MENDS.get(word) or f"it is {unicodedata.name(word, 'not printable').lower()}"
            raise pointing_at(text, start, f"unexpected character {word!r}; {mend}")
        tokens.append((kind, word, start))
    tokens.append(("end", "", len(text)))
    return tokens


def unpasted(text: str) -> str:
    """The text with plain characters for typographic ones, each in its place."""
    return text if text.isascii() else "".join(map(_unstyled, text.translate(_PASTED)))


def _unstyled(character: str) -> str:
    """The plain form of an italic or full-width character, as pasted from a PDF."""
    styled = unicodedata.decomposition(character).startswith(("<font>", "<wide>"))
    return unicodedata.normalize("NFKC", character)[0] if styled and character != "ⅈ" else character


def pointing_at(text: str, offset: int, problem: str) -> ParseError:
    """An error that quotes the text around `offset`, with a caret under it."""
    start = max(0, offset - 40)
    excerpt = "".join(c if c.isprintable() else " " for c in text[start : offset + 30])
    caret = " " * (offset - start) + "^"
    return ParseError(f"column {offset + 1}: {problem}\n  {excerpt}\n  {caret}")
