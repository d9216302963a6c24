"""Constants in disguise, complex ones and parameters: as bases, rates, exponents and centres."""

import re

from ..questions import Question, about

_SAMPLES = ["-2", "-1", "-1/2", "0", "1/2", "1", "3/2", "2", "3"]
_ASSUMPTIONS = {
    "": _SAMPLES,
    "{} > 0": ["1/2", "1", "3/2", "2", "3"],
    "-1 <= {} <= 1": ["-1", "-1/2", "0", "1/2", "1"],
}

_CIRCULAR = [
    ("1 + tan({@angle1})^2", "cos({@angle1})", "-2"),
    ("1 + cot({@angle1})^2", "sin({@angle1})", "-2"),
    ("1 - sin({@angle1})^2", "sec({@angle1})", "-2"),
    ("sec({@angle1})^2 - 1", "tan({@angle1})", "2"),
    ("sin({@angle1})^2 + cos({@angle1})^2", "1", "1"),
    ("1 + sin(2*{angle1})", "sin({@angle1}) + cos({@angle1})", "2"),
    ("(1 + cos(2*{angle1}))/2", "cos({@angle1})", "2"),
    ("tan({@angle1})*cos({@angle1})", "sin({@angle1})", "1"),
]
EQUALS = [
    *_CIRCULAR,
    ("1 + sinh({@number1})^2", "cosh({@number1})", "2"),
    ("1 - tanh({@number1})^2", "cosh({@number1})", "-2"),
    ("exp(asinh({@number1}))", "sqrt({number1}^2 + 1) - {number1}", "-1"),
    ("log(2) + log(3*{number1})", "log(6*{number1})", "1"),
    ("2^log(3)", "3", "log(2)"),
    ("log(8)/log(4)", "2/3", "-1"),
    ("3 + 2*sqrt(2)", "1 + sqrt(2)", "2"),
    ("sqrt(2) + sqrt(3)", "5 + 2*sqrt(6)", "1/2"),
    ("{number1}^2 + 2*{number1} + 1", "{number1} + 1", "2"),
    ("2 + sqrt(5)", "2*cos(pi/5)", "3"),
    ("atan(1/2) + atan(1/3)", "pi/4", "1"),
    ("atan({@number1}) + atan(1/{number1})", "pi/2", "1"),
    ("acos(cos({@angle1}))", "{@angle1}", "1"),
    ("gamma(1/3)*gamma(2/3)", "4*pi^2/3", "1/2"),
    ("Abs(exp(I*{angle1}) + 1)", "2*cos({angle1}/2)", "1"),
]
"""Positive constants P and B, and an exponent K, such that P = B^K."""


def _identities(*shapes):
    """Templates in the P, B and K of an identity, and Q = B^K."""

    def of_shape(shape):
        def template(draw):
            # Circular identities hide best: no algebraic normal form sees through them.
            parts = dict(zip("PBK", draw.choice(*EQUALS, *_CIRCULAR * 2), strict=True))
            return re.sub("[PBK]", lambda name: f"({parts[name[0]]})", shape.replace("Q", "(B^K)"))

        return template

    return [of_shape(shape) for shape in shapes]


def _parameter(draw):
    name = draw.choice("a", "a", "a", "b")
    if name not in draw.parameters:
        assumption = draw.choice("", *_ASSUMPTIONS)
        draw.parameters[name] = _ASSUMPTIONS[assumption]
        draw.assume += [assumption.format(name)] if assumption else []
    return name


def _constant_question(draw):
    template = draw.choice("{zero}", "{zero} + {tiny}", "{one} - 1 - {tiny}", "{number} - {whole}")
    op = draw.choice("sign", "is_zero", "magnitude")
    return Question({"op": op, "expr": draw.text(template)}, draw)


GRAMMAR = {
    "angle": ["1", "1", "1/2", "1/3", "sqrt(2)", "log(2)"],
    "tiny": ["10^(-40)", "-exp(-100)", "exp(-exp(7))", "-1/10^300"],
    "zero": _identities("«P - Q|0»", "«log(P) - K*log(B)|0»", "«log(P/Q)|0»", "«sqrt(P/Q) - 1|0»"),
    "one": _identities("«P/Q|1»", "«sqrt(P)/sqrt(Q)|1»", "«exp(P - Q)|1»"),
    "two": _identities("«sqrt(4*P/Q)|2»", "«sqrt(P + 3*Q)/B^(K/2)|2»", "«(P + Q)/Q|2»"),
    "whole": ["{two}", "{two}", "{two} + {one}", "{two}^3"],
    "complex": ["I", "-I", "1 + I", "2 - I", "-1 + I", "exp(I)", "I*pi", "I*{number}"],
    "parameter": [_parameter],
    "point": ["1", "1", "-1", "2", "1/2", "pi/2", "{one}", "{zero}", "{@angle}", "{@parameter}"],
    "constant": [
        *["{@number}", "-{number}", "{@complex}", "{@parameter}"] * 2,
        *["{zero}", "{one}", "-{one}", "{whole}", "{parameter} - 1", "{number} + I*{zero}"],
    ],
    "disguise": [
        *_identities(
            "«P^{large1}/B^(K*{large1})|1»*{scale}",
            "«P^{large1} - Q^{large1}|0» + {small}",
            "«{large1}^P/{large1}^Q|1»",
            "«exp(P*{large1}) - exp(Q*{large1})|0» + {argument}",
            "(log(P + {small}) - K*log(B))*{scale}",
            "({@function1}(P + {step}) - {@function1}(Q))*{scale}",
            "«sin(P*{phase1}) - sin(Q*{phase1})|0» + {small}",
        ),
        "{one}^{large}*{scale}",
        "({one} + {small})^{large}",
        "exp({zero}*{large})*{scale}",
        "{large}^{zero}",
        "{zero}*{large} + {argument}",
        "{@function}({zero}*{large} + {argument})",
        "{@function}({one}*{centre} + {step})",
        "{scale}/({zero} + {small})",
        "{argument}/{zero}",
        "{argument}^{whole}",
        "«sin({two}*{phase1}) - sin(2*{phase1})|0» + {small}",
        "cos({zero}*{phase})",
    ],
    "parametric": [
        "{large}^{parameter}*{scale} + {argument}",
        "exp({parameter}*{large})*{constant}^{t}",
        "({parameter} + {small})^{argument}",
        "{@function}({parameter} + {step})*{scale}",
        "{@function}({parameter}*{large} + {centre})",
        "{scale}/({parameter}*{argument} + {argument})",
        "{parameter}*{germ} + {argument}",
    ],
    "germ": ["{@disguise}", "{constant}^{large}"],
}
FAMILIES = {
    "constants": _constant_question,
    "disguises": about("{@disguise}"),
    "parameters": about("{@parametric}"),
}
