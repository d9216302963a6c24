"""Which names may be symbols, and what was probably meant by those that may not."""

from __future__ import annotations

import re
import warnings
from keyword import iskeyword
from typing import TYPE_CHECKING

from .expr import INFINITY, PI, E, I
from .tokens import GREEK

if TYPE_CHECKING:
    from .functions import FunctionTable

CONSTANTS = {
    **dict.fromkeys(("pi", "Pi", "PI", "π"), PI),
    **dict.fromkeys(("e", "E", "ℯ", "ⅇ"), E),
    **dict.fromkeys(("I", "ⅈ"), I),
    **dict.fromkeys(("oo", "inf", "Inf", "infty", "infinity", "Infinity", "∞"), INFINITY),
}
_FOREIGN = {
    "pow": "write a^b",
    "Rational": "write a/b",
    "tg": "write tan",
    "lg": "write log2 or log10",
    "W": "write LambertW, or W*(...) for a product",
    "ζ": "write zeta",
    "ψ": "write digamma",
    "real_root": "write sign(x)*abs(x)^(1/n)",
    "arg": "write im(log(z))",
}
# Other systems have these.
_LACKING = frozenset(
    "appellf1 bell bernoulli betainc dirac diracdelta dirichlet_eta elliptic_f elliptic_pi euler "  # noqa: SIM905
    "gcd hankel1 hankel2 kroneckerdelta lcm lerchphi limit marcumq mathieuc mathieus meijerg "
    "partition prime primepi riemann_xi round series struveh totient ynm".split()
)


def symbol_name(name: str) -> str:
    """The name under which a symbol is written, such that the parser and SymPy read it back."""
    if name[:1] in "#":
        # The library's own symbols begin so.
        return f"_{name}"
    return "λ" if name == "lambda" else f"{name}_" if name in CONSTANTS else name


def _is_function(word: str, functions: FunctionTable) -> bool:
    """Short and Greek names turn up inside too many words to count."""
    function = functions.spelt(word) if word == "ln" or len(word) > 2 else None
    return bool(function and function.reserved and function.arity[0]) and word not in GREEK


def doubt_about_symbol(name: str, functions: FunctionTable, applied: bool) -> str | None:
    """Why a name is probably not meant as one symbol. It is `applied` if an operand follows."""
    if len(name) == 1 or name in GREEK:
        return None
    if name in ("or", "not"):
        return f"{name} cannot be assumed; ask once for each alternative"
    if iskeyword(name) or name.lower() in ("nan", "zoo"):
        return f"{name} is not a value"
    function = functions.spelt(name)
    if function and function.reserved:
        return f"{name} is a function; write {name}(x), with any power after the bracket"
    if function and applied:
        warnings.warn(f"{name} is a parameter here; the function is {name}(...)", stacklevel=1)
    for start in (0, 1):
        for end in range(start + 2, min(len(name), 12)):
            word, rest = name[start:end], name[end:]
            if re.fullmatch(r"[0-9]+|[0-9]*[A-Za-z]", rest) and _is_function(word, functions):
                call = f"{name[:start]}{'*' * start}{word}({rest})"
                return f"{name} is ambiguous; write {call}, or {name}_ for a symbol"
    if re.fullmatch(r"pi[a-z]|[a-z]x[0-9]", name) or (
        name.isalpha() and "x" in name and len(name) <= 3
    ):
        product = "*".join(re.findall(r"pi|[A-Za-z][0-9]?", name))
        return f"{name} is ambiguous; write {product} for a product"
    return None


def mend_for_call(name: str, functions: FunctionTable) -> str:
    """What to write for an unknown function."""
    if name in _FOREIGN:
        return _FOREIGN[name]
    if name.lower() in _LACKING:
        return f"{name} is not supported"
    if _is_function(name[1:], functions):
        return f"did you mean {name[0]}*{name[1:]}(...)?"
    close = functions.suggestion(name)
    product = f"write {name}*(...) for a product, or " if len(name) <= 2 or name in GREEK else ""
    return (
        f"did you mean {close}?" if close else f"{product}assume function({name}) if it is unknown"
    )
