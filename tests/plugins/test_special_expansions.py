"""Expansions of the special functions against mpmath: what is left has the promised size."""

import re

import mpmath
import pytest
from flint import acb, arb
from hypothesis import given, settings
from hypothesis import strategies as st

import hardyfield as hf
from hardyfield.plugin import precision
from hardyfield_plugins.functions.special import balls

mp = mpmath.mp.clone()
mp.dps = 70

NAMES = {
    **{name: getattr(mp, name) for name in dir(mp) if not name.startswith("_")},
    **{
        name: getattr(mp, name.lower()) for name in ("Ei", "Si", "Ci", "Shi", "Chi", "E", "Catalan")
    },
    "I": mp.j,
    "EulerGamma": mp.euler,
    "LambertW": lambda z, k=0: mp.lambertw(z, int(k)),
    "hurwitz": lambda s, a, k: mp.zeta(s, a, int(k)),
    "harmonic": lambda z, s=1: mp.harmonic(z) if s == 1 else mp.zeta(s) - mp.zeta(s, z + 1),
    "stieltjes": lambda n: mp.mpf(STIELTJES[int(n)]),
}
# mpmath integrates for these, which is slow.
STIELTJES = {
    1: "-0.07281584548367672486058637587490131913773633833434",
    2: "-0.009690363192872318484530386035212529359065806101341",
}

FUNCTIONS = [
    *(f"{name}(#)" for name in ("gamma", "loggamma", "factorial", "digamma", "harmonic")),
    *(f"{name}(#)" for name in ("erf", "erfc", "erfi", "Ei", "li", "Si", "Ci", "Shi", "Chi")),
    "polygamma(2, #)",
    "binomial(#, 1/3)",
    "beta(#, 3/2)",
    "expint(2, #)",
    "zeta(#)",
    "LambertW(#)",
]
CENTRES = ["0", "1", "-1", "-2", "1/2", "2/3", "-5/3", "-1/E", "pi", "20", "1 + I", "-2 - I"]
STEPS = ["x", "-x", "x + 2*x^2", "I*x", "-I*x", "-x - I*x^2"]


def value(text, x):
    exact = re.sub(r"\b\d+\b", r"mpf(\g<0>)", text.replace("^", "**"))
    return eval(exact, {**NAMES, "x": x})


def check(request, points):
    """The error over the remainder's monomial must not grow from one point to the next."""
    reply = hf.run(request)
    assert "terms" in reply, (request, reply)
    ratios = []
    for x in map(mp.mpf, points):
        exact = value(request["expr"], x)
        error = abs(exact - sum(value(term, x) for term in reply["terms"]))
        promised = abs(value(reply["remainder"]["monomial"], x)) if reply["remainder"] else 0
        ratios.append(error / (promised + abs(exact) * mp.mpf(10) ** -45))
    assert ratios[1] < 4 * ratios[0] + 1e-9 or ratios[1] < 3, (request, reply)


def check_series(expr):
    check({"op": "series", "expr": expr, "order": 2}, ["1e-6", "1e-12"])


@pytest.mark.parametrize("function", FUNCTIONS)
@settings(max_examples=8)
@given(centre=st.sampled_from(CENTRES), step=st.sampled_from(STEPS))
def test_series_at_finite_points(function, centre, step):
    check_series(function.replace("#", f"{centre} + ({step})"))


@pytest.mark.parametrize("function", FUNCTIONS)
@settings(max_examples=3)
@given(rate=st.integers(1, 3), shift=st.integers(-4, 4), last=st.sampled_from(["0", "1/x"]))
def test_expansions_at_infinity(function, rate, shift, last):
    expr = function.replace("#", f"{rate}*x + {shift}/2 + {last}")
    moderate = function in ("zeta(#)", "erf(#)")
    points = (3, 6) if function == "erf(#)" else (12, 24) if moderate else ("1e4", "1e8")
    check({"op": "expand", "expr": expr, "terms": 3}, points)


@pytest.mark.parametrize("name", ["erf", "erfc", "erfi", "Ei", "Si", "Ci", "Shi", "Chi"])
@pytest.mark.parametrize("direction", ["-1", "I", "-I", "1 + I", "-1 + I", "-1 - 2*I"])
def test_series_at_infinity_in_other_directions(name, direction):
    check({"op": "series", "expr": f"{name}(({direction})/x)", "order": 2}, ["0.2", "0.1"])


@pytest.mark.parametrize(
    "expr",
    [
        "gamma(1/3 + x - 1/log(x))",
        "digamma(x - log(x))",
        "loggamma((-1 + I)/x)",
        "erf(x + 1/log(x))",
        "Ei(log(x) + I*x)",
        "Ei(-1 + I/log(x) + x)",
        "Si(x - log(x))",
        "zeta(1 + x + 1/log(x))",
        "zeta(x - log(x))",
        "harmonic(1/x, 1/2)",
        "zeta(1/3, 2 + x)",
        "LambertW(1/x + 1)",
        "LambertW(exp(1/x))",
        "LambertW(-exp(-1/x), -1)",
        "LambertW(-1/x - I)",
        "LambertW(-x, -1)/(1 - x)",
        "LambertW(x - 1/E, -1)",
        "LambertW(-x - 1/E, -1)",
        "LambertW(x - 1/5, -1)",
        "LambertW(-1 + I/log(x) + x)",
        "re(LambertW(-1 - I/log(x) + x))",
        "im(gamma(1 + I + x))",
    ],
)
def test_exact_coefficients_and_branches(expr):
    check_series(expr)


@pytest.mark.parametrize(
    ("expr", "closed"),
    [
        ("gamma(x)", "gamma(x)"),
        ("gamma(x + 1/2)", "gamma(x + 1/2)"),
        ("exp(gamma(x))", "exp(gamma(x))"),
        ("x*erfi(x + 1)", "x*erfi(x + 1)"),
        ("Si(log(x))", "Si(log(x))"),
        ("exp(LambertW(x))", "exp(LambertW(x))"),
    ],
)
def test_closed_forms_read_as_they_were_given(expr, closed):
    assert hf.run({"op": "series", "expr": expr, "at": "oo", "order": 1})["terms"] == [closed]


@pytest.mark.parametrize("function", [*FUNCTIONS, "hurwitz(#, 1, 2)", "harmonic(#, 3)"])
@settings(max_examples=3)
@given(real=st.integers(-9, 9), imaginary=st.integers(-2, 2))
def test_balls_enclose_the_values_of_mpmath(function, real, imaginary):
    expr = function.replace("#", f"{real} + 1/7 + {imaginary}*I")
    exact = mp.mpc(value(expr, 0) if imaginary else value(expr.replace("0*I", "0"), 0))
    names = {name: getattr(balls, name.lower()) for name in re.findall(r"\w+(?=\()", expr)}
    with precision(100):
        ball = eval(re.sub(r"\b\d+\b", r"acb(\g<0>)", expr), {**names, "acb": acb, "I": acb(0, 1)})
        assert ball.rel_accuracy_bits() > 50
    with precision(300):
        assert (ball + acb(arb(0, 1e-50), arb(0, 1e-50))).contains(acb(exact.real, exact.imag))


def test_balls_give_up_where_arb_would_take_too_long():
    assert not balls.zeta(acb(0.5, 10**20)).is_finite()
    assert not balls.polygamma(acb(3), acb(-(10**12) + 0.5)).is_finite()
    assert not balls.stieltjes(acb(10**12)).is_finite()
