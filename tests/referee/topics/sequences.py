"""An integer variable, with a track for each residue modulo 6, and coefficients in closed form."""

from flint import acb, arb

from ..evaluation import NAN, function
from ..questions import Question, options

_OPERATIONS = ["limit"] * 4 + ["expand"] * 4 + ["series"] * 2 + ["leading_term", "sign", "is_zero"]


def _binet(z, sign):
    power = (z * ((arb(5).sqrt() + 1) / 2).log()).exp()
    return power + sign * z.cos_pi() / power


def _family(template):
    def family(draw):
        draw.tracks = [f"60*T + {r}" for r in (1, 0, 2, 3, 4, 5)]
        draw.assume.append("integer(x)")
        op = draw.choice(*_OPERATIONS)
        request = {"op": op, "expr": draw.text(template), "var": "x", "at": "oo"}
        return Question(request | options(draw, op), draw)

    return family


def _summand(draw):
    """A generating function, and its coefficient of z^x."""
    a, s = draw.text("{radius}"), draw.text("{singular_power}")
    power = f"abs({a})^x" + "*alternate(x)" * ("-" in a)
    binomial = f"{power}*gamma(x + {s})/(gamma({s})*gamma(x + 1))"
    return draw.choice(
        *[(f"(1 - {a}*z)^(-{s})", binomial)] * 3,
        (f"log(1 - {a}*z)", f"-{power}/x"),
        (f"log(1 - {a}*z)/({a}*z - 1)", f"{power}*harmonic(x)"),
        (f"polylog(2, {a}*z)", f"{power}/x^2"),
        (f"1/(1 + ({a}*z)^2)", f"{power}*cos(pi*x/2)"),
        (f"atan({a}*z)", f"{power}*sin(pi*x/2)/x"),
        (f"1/(1 - {a}*z - ({a}*z)^2)", f"{power}*fibonacci(x + 1)"),
        (f"1/(1 + LambertW(-{a}*z))", f"{power}*x^x/gamma(x + 1)"),
        (f"exp({a}*z)", f"{power}/gamma(x + 1)"),
    )


def _generated(draw):
    """Singularities compete, and some cancel. A factor that cancels hides the sum's form."""
    parts = [(draw.choice("+", "-", "+ 2*"), *_summand(draw)) for _ in range(draw.choice(1, 2, 3))]
    f, value = ("0" + "".join(f" {part[0]}({part[k]})" for part in parts) for k in (1, 2))
    a = draw.text("{radius}")
    f = draw.choice(f, f, f"({f} - {a}*z*({f}))/(1 - {a}*z)", f"{f} + sqrt(1 - {a}*z)^2")
    return f"«coefficient({f}, z, x)|({value})»"


FUNCTIONS = {
    "fibonacci": function(lambda z: _binet(z, -1) / arb(5).sqrt()),
    "lucas": function(lambda z: _binet(z, 1)),
    "alternate": function(acb.cos_pi),
}
# No series reaches so far; tests/test_coefficients.py compares with the first few hundred terms.
FORMS = {"coefficient": lambda point, *arguments: NAN}
GRAMMAR = {
    "count": ["x", "x", "x + 1", "2*x", "x^2", "3*x - 1", "x*(x + 1)/2"],
    "periodic": [
        *["«(-1)^{count1}|alternate({count1})»"] * 3,
        "cos(2*pi*{count}/3)",
        "sin(pi*{count}/2)",
        "Mod({@count}, 3)",
        "{count1}/2 - floor({count1}/2)",
        "sin(pi*sqrt(x^2 + {whole_slope}*x))",
        "frac(sqrt(x^2 + {whole_slope}*x + 1))",
    ],
    "whole_slope": ["1", "2", "3", "1/2", "-1"],
    "counted": [
        "fibonacci({@count})",
        "lucas(x)",
        "«catalan(x)|binomial(2*x, x)/(x + 1)»",
        "«factorial2(2*x)|2^x*gamma(x + 1)»",
        "«coefficient(1/sqrt(1 - 4*z), z, {count1})|binomial(2*{count1}, {count1})»",
        "«coefficient(log(1 - z)/(z - 1), z, {count1})|harmonic({count1})»",
        "«coefficient((2 - z)/(1 - z - z^2), z, x)|lucas(x)»",
        "«coefficient(1/((1 - z)*(1 - z^3)), z, x)|floor(x/3) + 1»",
        "«coefficient(1/(1 + LambertW(-z)), z, x)|x^x/gamma(x + 1)»",
        "«coefficient(1/sqrt(1 - z) + 1/(1 + z), z, x)|alternate(x) + binomial(2*x, x)/4^x»",
    ],
    "radius": ["1", "-1", "2", "-2", "1/2", "3", "201/100", "-199/100"],
    "singular_power": ["1", "2", "3", "1/2", "-1/2", "3/2", "1/3", "-2/3"],
    "generated": [_generated],
    "sequence": [
        "{periodic}*{scale} + {periodic}*{scale}",
        "(1 + {periodic}/x)^x",
        "(2 + {periodic})^x*{scale}",
        "{scale}/({large} + {periodic})",
        "log(x + {periodic}) - log(x)",
        "{@function}({periodic} + {step})",
        "{@function}({periodic}*{small})",
        "{counted}*{scale} + {periodic}",
        "{counted}/{counted}",
        "log({@counted}) + {periodic}",
    ],
}
FAMILIES = {"sequences": _family("{@sequence}"), "coefficients": _family("{@generated}")}
