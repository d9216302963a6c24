"""Implicit equations are solved by secants, from the given start."""

from flint import acb, arb

from ..evaluation import NAN, Point, Undefined
from ..questions import about
from .calculus import solve


def _implicit(point, equation, unknown, start):
    """The templates increase in the unknown, and have no other solution nearby."""

    def excess(y):
        try:
            value = Point(point.symbols | {unknown.id: acb(y)}, real=True)(equation)
        except Undefined:
            return NAN.real
        return value.real

    if point.blurred or not point.symbols["x"].imag.is_zero():
        return NAN
    guess = point(start).real.mid()
    near = guess * (1 + arb(2) ** -40) if guess != 0 else arb(2) ** -40
    return acb(solve(excess, guess, near.mid()))


FORMS = {"implicit": _implicit}
GRAMMAR = {
    "rising": [
        "y*exp(y)",
        "y + sin(y)",
        "tan(y) + y^2",
        "y + {number}*y^2",
        "log(1 + y) + erf(y)",
        "sinh(y)*{one}",
        "y + {zero}*y^2 + y^3",
        "atan(y) + y*cos(y)",
    ],
    "drive": ["1/{t}", "log({t})/{t}", "-1/sqrt({t})", "exp(-{t})", "1/log({t})", "{number}/{t}"],
    "solution": [
        "implicit({@rising} - {@drive}, y, 0)",
        "implicit({@rising} - {@drive}*{@function}(2 + y), y, 0)",
        "implicit({@rising} - {small}, y, 0)",
        "implicit(y - {@drive}*sin(y) - {@number1}, y, {@number1})",
        "implicit(y^3 + y^4*{number} - 1/{t}, y, ({t})^(-1/3))",
        "implicit(y + {number}*log(y) - {t}, y, {t})",
        "implicit(y*log(y) - {t} + {number}, y, {t}/log({t}))",
        "implicit(y + sqrt(y)*{number} - {t}^2 + exp(-y), y, {t}^2)",
        "implicit(y*tanh(y) - {t}, y, {t})",
    ],
    "implicit": [
        "{@solution}",
        "{@solution}",
        "{solution}*{scale}",
        "{@function}({@solution})",
        "diff({@solution})",
        "{solution} - {solution}",
    ],
}
FAMILIES = {"implicit": about("{@implicit}")}
