"""Sums and products. Their values at a huge n come from identities that the product does not use.

Most summands are differences g(k) - g(k - 1), written so that nothing cancels by its form.
"""

from ..evaluation import NAN
from ..questions import Question, options

_OPERATIONS = ["limit"] * 2 + ["expand"] * 5 + ["series", "leading_term", "sign"]


def _family(draw):
    draw.tracks = [f"2*T + {r}" for r in (1, 0)]
    draw.assume.append("integer(x)")
    op = draw.choice(*_OPERATIONS)
    request = {"op": op, "expr": draw.text("{@with_sum}"), "var": "x", "at": "oo"}
    return Question(request | options(draw, op), draw)


def _at(g, k):
    return "(" + g.replace("K", f"({k})") + ")"


def _telescope(draw):
    free = draw.choice("K^2*log(K)", "sqrt(K^2 + 1)", "atan(1/K)", "2^K/K", "K/3^K", "K^K")
    held = draw.choice(
        "sqrt(K*(K + x))", "log(x^2 + K^2)", "x/(K^2 + x^2)", "sin(K/x)", "log(K)/(x + K)"
    )
    g = draw.choice(free, held, f"({free})/(K + 1)")
    low, high = draw.choice(("2", "x"), ("5", "2*x + 1"), ("x", "3*x"))
    ends = f"{_at(g, high)} - {_at(g, f'{low} - 1')}"
    return f"«sum({_at(g, 'k')} - {_at(g, 'k - 1')}, k, {low}, {high})|({ends})»"


GRAMMAR = {
    "summed": [
        *[_telescope] * 8,
        "«sum(1/(k*(k + x)), k, 1, oo)|harmonic(x)/x»",
        "«sum(1/(k*(x - k)), k, 1, x - 1)|2*harmonic(x - 1)/x»",
        "«sum(sin(pi*k/x), k, 1, x)|cos(pi/(2*x))/sin(pi/(2*x))»",
        "«sum(binomial(x, k)^2, k, 0, x)|binomial(2*x, x)»",
        "«sum(binomial(2*x, k), k, 0, x)|(4^x + binomial(2*x, x))/2»",
        "«sum(binomial(x, k)/(k + 1), k, 0, x)|(2^(x + 1) - 1)/(x + 1)»",
        "«sum(binomial(x + k, k), k, 0, x)|binomial(2*x + 1, x)»",
        "«sum(1/binomial(x + k, k), k, 0, oo)|x/(x - 1)»",
        "«sum(x^k/factorial(k + 2), k, 0, oo)|(exp(x) - 1 - x)/x^2»",
        "«sum(exp(-k/x)/k, k, 1, oo)|(-log(1 - exp(-1/x)))»",
        "«sum((-1)^k/(k + x), k, 1, 2*floor(x/2))|"
        "(digamma(floor(x/2) + x/2 + 1) - digamma(x/2 + 1)"
        " - digamma(floor(x/2) + x/2 + 1/2) + digamma(x/2 + 1/2))/2»",
        "«sum(harmonic(k), k, 1, x)|((x + 1)*harmonic(x) - x)»",
        "«product(1 - 1/(2*k), k, 1, x)|binomial(2*x, x)/4^x»",
        "«product(1 + 1/(x + k), k, 1, x)|(2*x + 1)/(x + 1)»",
    ],
    "with_sum": ["{summed}", "{summed}*{scale}", "{summed}/{summed}", "{summed} + {scale}"],
}
# A sum that stays in an answer is too long to add up; tests/test_sums.py checks such constants.
FORMS = {"Sum": lambda point, *arguments: NAN}
FAMILIES = {"sums": _family}
