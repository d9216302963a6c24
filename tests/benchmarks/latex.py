"""How often each reader of LaTeX misreads the pasted formulas of the tests.

The others need `pip install lark antlr4-python3-runtime==4.11 latex2sympy2-extended`.
"""

import sys
import warnings
from collections import Counter
from pathlib import Path

import sympy

import hardyfield as hf

sys.path.insert(0, str(Path(__file__).parents[1]))
from pasted import PASTED

NAMES = {"e": sympy.E, "i": sympy.I, "pi": sympy.pi}


def readers():
    from latex2sympy2_extended import latex2sympy
    from sympy.parsing.latex import parse_latex

    return {
        "hardyfield": lambda text: hf.parse(text).to_sympy(),
        "SymPy, ANTLR": lambda text: parse_latex(text, strict=True),
        "SymPy, Lark": lambda text: parse_latex(text, backend="lark"),
        "latex2sympy2_extended": latex2sympy,
    }


def value(expr):
    """At a point, whatever a reader calls its symbols and constants."""
    expr = expr.doit()
    names = {
        s: s.name.lower().replace("var", "").translate(dict.fromkeys(b"{}\\"))
        for s in expr.free_symbols
    }
    point = {
        s: NAMES.get(name, sympy.Rational(sum(name.encode()) % 17 + 9, 7))
        for s, name in names.items()
    }
    return complex(expr.subs(point).doit())


def outcome(read, text, meaning):
    try:
        found = read(text.strip("$").removeprefix(r"\[").removesuffix(r". \]"))
    except Exception:
        return "refused" if meaning else "right"
    if not isinstance(found, sympy.Basic):
        # Lark gives all the readings.
        return "refused" if meaning else "right"
    if meaning is None:
        return "guessed"
    try:
        truth = value(hf.parse(meaning).to_sympy())
        return "right" if abs(value(found) - truth) <= 1e-9 * abs(truth) else "misread"
    except TypeError:
        return "misread"


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    for name, read in readers().items():
        print(f"{name:24}", dict(Counter(outcome(read, *case) for case in PASTED)))
