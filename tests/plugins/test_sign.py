"""Signs of huge constants, through the kernel's normal form and as they are parsed."""

import re
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import germs
import hardyfield as hf
from hardyfield_germs.germs.field import Field

C = "exp(exp(exp(exp(exp(2)))))"
TOWERS = [C, "10^(10^(10^10))", "exp(exp(exp(exp(exp(exp(exp(3)))))))"]


def at(text, constant=C):
    return re.sub(r"\bx\b", f"({constant})", text)


def raw_sign(text, **options):
    engine = hf.Engine(**options)
    (evaluator,) = Field(engine._setup, real="I" not in text).backends("sign")
    return evaluator.sign(engine.parse(text))


CANCELLING = {
    "exp(x + 1/x) - exp(x)*(1 + 1/x + 1/x^2)": -1,
    "exp(x + 1/x) - exp(x)*(1 + 1/x + 1/(2*x^2))": 1,
    "(1 + 1/x)^x - E": -1,
    "(2^x + log(x))^(1/x) - 2": 1,
    "exp(1/x^sqrt(2) + 1/x^2) - exp(1/x^sqrt(2)) - 1/x^2": 1,
    "1/(1 - 1/x) - 1/(1 - 1/x - exp(-x)) + exp(-x)": -1,
    "exp(x/(1 - 1/log(x))) - exp(x + x/(log(x) - 1)) + 1": 1,
    "log(x^2 + 2*x + 1 + exp(-x)) - 2*log(x + 1)": 1,
    "sqrt(x + 1 + 2*sqrt(x)) - sqrt(x) - 1 - exp(-x)": -1,
    "(1 + 1/(x*log(x)))^sqrt(x) - 1": 1,
    "cosh(x)^2 - sinh(x)^2 - 1": 0,
    "abs(1 - x) - x + 1": 0,
    "log(x, 2) - log2(x)": 0,
}
HUGE_EXPONENTS = {
    "exp(1/x + x^(-10^100)) - exp(1/x)": 1,
    "exp(1/x + x^(-1000)) - exp(1/x) - x^(-1000)": 1,
    "sin(1/x + x^(-sqrt(2)) + x^(-100)) - sin(1/x + x^(-sqrt(2)))": 1,
    "exp(sqrt(x + 1 + x^(-1000))) - exp(sqrt(x + 1))": 1,
    "x^(10^100 + 1) - x*x^(10^100)": 0,
    "(x + 1)^(10^100) - x^(10^100) - 10^100*x^(10^100 - 1)": 1,
    "(1 - x)^(10^100 + 1)": -1,
    "10^(10^(10^10)) - exp(exp(exp(23)))": 1,
    "10^(10^(10^10)) - exp(exp(exp(24)))": -1,
    "2^(2^(2^(2^(2^2)))) - 10^(10^19727)": 1,
    "2^(2^(2^(2^(2^2)))) - 10^(10^19728)": -1,
    "4^(2^(10^100)) - 2^(2^(10^100 + 1))": 0,
    "(1 + 10^(-2000))^(10^2000) - E": -1,
    "exp(10^(-100000)) - 1 - 10^(-100000)": 1,
}
INTERFERING = {
    # Precision: a coefficient outweighs an element of the basis.
    "exp(exp(-1000)) - 1 - exp(-1000) - 10^(-860) + 1/x": -1,
    "exp(exp(-1000)) - 1 - exp(-1000) - 10^(-880) - 1/x": 1,
    "log(10^(-500)*exp(1000) + 1)*x - x/10^65": -1,
    # Length: a power of one element reaches the next.
    "(x + 1)^300 - x^300 - 300*x^299": 1,
    "(x^200 + 1)^2 - x^400 - 2*x^200 - 1 + 1/x": 1,
    "x + (x^(1/500) + 1)^2*x^(498/500) - 2*x - 3*x^(499/500)": -1,
    # Density: exponents nearly or wholly coincide.
    "exp(10^30 + 1/100) - exp(1/99)*exp(10^30)": -1,
    "exp(x*(1 + 10^(-50))) - exp(x)*exp(x/10^50) + 1": 1,
    "x^(sqrt(2) + sqrt(3)) - x^sqrt(5 + 2*sqrt(6)) - 1": -1,
    "exp(exp(exp(pi*sqrt(163)))) - exp(exp(640320^3 + 744))": -1,
    # A hidden zero in front.
    "sqrt(5 + 2*sqrt(6)) - sqrt(2) - sqrt(3) - exp(-exp(20))": -1,
    "(4*atan(1/5) - atan(1/239) - pi/4)*x + 1/x": 1,
}
OTHER_FUNCTIONS = {
    "tan(1/x) - sin(1/x) - 1/(2*x^3)": 1,
    "sin(1 + 1/x) - sin(1) - cos(1)/x": -1,
    "tan(pi/2 - 1/x) - x": -1,
    "atan(-x) + pi/2 - 1/x": -1,
    "atan(1 + 1/x) - pi/4 - 1/(2*x) + 1/(4*x^2) - 1/(13*x^3)": 1,
    "asin(1 - 1/x) - pi/2 + sqrt(2/x)": -1,
    "x*(2 + sin(x)) - x/2": 1,
    "exp(sin(x)/x) - 1 + 2/x": 1,
    "sin(x)^2 + cos(x)^2 - 1 + 1/x": 1,
    "exp(I/x) + exp(-I/x) - 2": -1,
    "tanh(10^100) - 1 + 2*exp(-2*10^100)": 1,
    "asinh(-x) + log(2*x)": -1,
    "acosh(x) - log(2*x)": -1,
    "Max(x, exp(x)/x) - Min(x^2, x^x)": 1,
    "floor(1 - 1/x)": 0,
    "floor(x) - x + 2": 1,
    "gamma(x + 1) - (x/E)^x*sqrt(2*pi*x)*(1 + 1/(12*x))": 1,
    "factorial(10^100) - 10^(10^102)": -1,
    "erfc(x) - exp(-x^2)/(x*sqrt(pi))": -1,
    "erf(-x) + 1": 1,
    "zeta(3 + 1/x)*x - x": 1,
}


@pytest.mark.parametrize(
    ("text", "sign"), (CANCELLING | HUGE_EXPONENTS | INTERFERING | OTHER_FUNCTIONS).items()
)
def test_sign(text, sign):
    assert raw_sign(at(text)) == sign
    assert hf.sign(at(text)) == sign


@pytest.mark.parametrize("height", [2, 3, 4, 20, 100])
def test_towers_of_any_height(height):
    tower = "exp(" * height + "3" + ")" * height
    assert hf.sign(at("exp(x + 1/x) - exp(x)", tower)) == 1
    assert hf.sign(at("exp(x + 1/x) - exp(x)*(1 + 1/x + 1/x^2)", tower)) == -1
    assert hf.sign(at("exp(x + 1) - E*exp(x)", tower)) == 0


@settings(max_examples=50)
@given(st.integers(0, 10**6), st.sampled_from(TOWERS), st.integers(1, 3))
def test_a_germ_less_its_first_terms_keeps_its_sign_at_a_tower(seed, tower, terms):
    text = germs.germ(Random(seed), 1)
    text = f"{text} - ({sum(hf.expand(text, terms=terms).terms)})"
    assert hf.sign(at(text, tower)) == hf.sign(text)
    assert raw_sign(at(text, tower)) == hf.sign(text)


def test_the_eventual_sign_is_not_assumed():
    text = "log(log(log(x))) - 2000 + 1/x"
    assert (hf.sign(text), hf.sign(at(text))) == (1, -1)


def test_huge_constants_serve_as_exponents_of_germs():
    assert hf.limit(f"x^{C}/x^({C} + 1/{C})") == 0


def test_rationals_longer_than_any_ball_are_expanded():
    assert raw_sign("log(1 + 10^(-100000)) - 10^(-100000)") == -1


@pytest.mark.parametrize("text", ["sin(x)", "x*cos(x) + 1", "gamma(1 + 1/x) - 1"])
def test_what_bounds_do_not_decide_is_refused(text):
    with pytest.raises(hf.UndecidedError):
        hf.sign(at(text))


def test_long_cancellation_stops_at_the_budget():
    text = at("exp(1/x) - 1 - 1/x - 1/(2*x^2) - 1/(6*x^3) - 1/(24*x^4) - 1/(120*x^5)")
    assert raw_sign(text) == 1
    with pytest.raises(hf.UndecidedError, match="max_size"):
        raw_sign(text, max_size=10)


def test_division_by_a_hidden_zero_is_undefined():
    with pytest.raises(hf.UndefinedError):
        raw_sign(at("1/(sqrt(x^2 + 2*x + 1) - x - 1)"))


def test_balls_alone_decide_moderate_constants_and_refuse_towers():
    engine = hf.Engine(sign="ball")
    assert engine.sign("log(1 + 10^(-900)) - 10^(-900)") == -1
    assert engine.sign("sqrt(5 + 2*sqrt(6)) - sqrt(2) - sqrt(3)") == 0
    with pytest.raises(hf.UndecidedError):
        engine.sign(at("exp(1/x) - 1 - 1/x"))
