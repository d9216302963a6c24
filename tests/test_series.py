"""`series`: the order that was asked for, branches, error terms and arithmetic."""

from random import Random

import mpmath
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import hardyfield as hf


@pytest.mark.parametrize(
    ("text", "options", "shown"),
    [
        ("sin(x)/x^3", {"order": 3}, "1/x^2 - 1/6 + x^2/120 + Θ(x^4)"),
        ("tan(sin(x)) - sin(tan(x))", {"order": 7}, "x^7/30 + Θ(x^9)"),
        ("tan(sin(x)) - sin(tan(x))", {"order": 2}, "Θ(x^7)"),
        ("exp(x)/x^1000", {"order": -999}, "1/x^1000 + 1/x^999 + Θ(1/x^998)"),
        ("exp(x^(1/1000))", {"order": "1/1000"}, "1 + x^(1/1000) + Θ(x^(1/500))"),
        ("1/(1 - x^sqrt(2) - x^pi)", {"order": 3}, "1 + x^sqrt(2) + x^(2*sqrt(2)) + Θ(x^pi)"),
        ("x + x^2/(2 - log(x)) + x^3", {"order": 2}, "x + x^2/(2 - log(x)) + Θ(x^3)"),
        ("exp(2*log(x) + x)", {"order": 3}, "x^2 + x^3 + Θ(x^4)"),
        ("exp(1/x)*(1 + x^2) + sin(x)", {"order": 1}, "(1 + x^2)*exp(1/x) + x + Θ(x^3)"),
        ("1 + exp(-1/x)", {}, "1 + Θ(exp(-1/x))"),
        ("exp(csc(x))/exp(cot(x))", {"order": 2}, "1 + x/2 + x^2/8 + Θ(x^3)"),
        ("abs(x + 1) + abs(x - 1)", {}, "2"),
        ("asin(log(x))", {}, "asin(log(x))"),
        ("log(x)", {"order": -1}, "Θ(log(x))"),
        ("asin(1 - x^2)", {"order": 1, "side": "-"}, "pi/2 + sqrt(2)*x + Θ(x^3)"),
        ("log(-1 - I*x)", {"order": 1}, "-I*pi + I*x + Θ(x^2)"),
        ("log(-1 - I*x)", {"order": 1, "side": "-"}, "I*pi + I*x + Θ(x^2)"),
        ("1/(1 + x^2)", {"at": "I", "order": 0}, "-I/(2*(x - I)) + 1/4 + Θ(x - I)"),
        ("exp(1/x)", {"at": "I*oo", "order": 1}, "1 + 1/x + Θ(1/x^2)"),
        ("exp(a*x)", {"order": 2}, "1 + a*x + a^2*x^2/2 + O(x^3)"),
    ],
)
def test_series(text, options, shown):
    assert str(hf.series(text, **options)) == shown


FUNCTIONS = ["exp", "log", "sqrt"] + [
    f"{inverse}{name}{kind}"
    for inverse in ("", "a")
    for name in ("sin", "cos", "tan", "cot", "sec", "csc")
    for kind in ("", "h")
]


@pytest.mark.parametrize("name", FUNCTIONS)
@given(st.integers(0, 10**6))
@settings(max_examples=8)
def test_branches_are_mpmaths(name, seed):
    random = Random(seed)
    centre = random.choice(["0", "1", "-1", "I", "-I", "2", "-2", "2*I", "-2*I", "1/2"])
    step = random.choice(["x", "I*x", "x^2", "x + I*x^2", "I*x - x^2"] + ["1/x"] * (name[0] == "a"))
    side = random.choice("+-")
    found = hf.series(f"{name}({centre} + {step})", order=2, side=side)
    with mpmath.workdps(200):
        x = f"{side}10^-20"
        argument = hf.limit(f"{centre} + {step}", at=x).evalf(200)
        error = abs(getattr(mpmath, name)(argument) - found.evalf(200, x=x))
        size = 0 if found.exact else abs(hf.limit(found.remainder.monomial, at=x).evalf())
        assert size / 1000 <= error <= size * 1000 + mpmath.mpf(10) ** -150


@pytest.mark.parametrize(
    ("display", "text", "latex"),
    [
        ("theta", "x + Θ(x^3)", r"x + \Theta\left(x^{3}\right)"),
        ("big-o", "x + O(x^3)", r"x + O\left(x^{3}\right)"),
        ("little-o", "x + o(x^2)", r"x + o\left(x^{2}\right)"),
    ],
)
def test_renderers(display, text, latex):
    found = hf.Engine(display=display).series("sin(x)", order=2)
    assert (str(found), found.latex()) == (text, latex)
    assert hf.series("sin(x)", order=2).text(display) == text


def s(text, order):
    return hf.series(text, order=order)


@pytest.mark.parametrize(
    ("calculate", "shown"),
    [
        (lambda: "x" - s("x", 2), "0"),
        (lambda: s("exp(x)", 2).log(), "x + O(x^3)"),
        (lambda: 1 + sympy.Symbol("x") - s("exp(x)", 1), "Θ(x^2)"),
        (lambda: s("exp(x)", 5) - s("exp(x)", 2), "O(x^3)"),
        (lambda: s("exp(x) + x^3", 2) - s("exp(x)", 2), "Θ(x^3)"),
        (lambda: s("exp(x) + x^3", 2) / s("exp(x)", 2), "1 + Θ(x^3)"),
        (lambda: s("sin(x)", 1) + s("cos(x)", 4), "1 + x - x^2/2 + Θ(x^3)"),
        (lambda: s("sin(x)", 1) * s("sin(x)/x^3", 2), "1/x + Θ(x)"),
        (lambda: -s("sin(x)", 1) * "x^-5", "-1/x^4 + Θ(1/x^2)"),
        (lambda: s("sin(x)", 3) ** 2, "x^2 - x^4/3 + Θ(x^6)"),
        (lambda: s("sin(x)", 1).sqrt(), "sqrt(x) + Θ(x^(5/2))"),
        (lambda: 2 ** s("sin(x)", 1), "1 + log(2)*x + log(2)^2*x^2/2 + Θ(x^3)"),
        (lambda: s("sin(x)", 1).apply("cos"), "1 - x^2/2 + Θ(x^4)"),
        (lambda: s("1/x + sin(x)", 0).exp(), "exp(1/x) + Θ(x*exp(1/x))"),
        (lambda: s("x", 2).exp(), "1 + x + x^2/2 + Θ(x^3)"),
        (lambda: s("x*log(x) + x^3", 2).diff(), "log(x) + 1 + Θ(x^2)"),
        (lambda: s("1/sin(x)", 1).integral(), "log(x) + x^2/12 + Θ(x^4)"),
        (lambda: s("sin(x)", 7).truncate(3), "x - x^3/6 + Θ(x^5)"),
        (lambda: s("sin(x)", 3).truncate(4), "x - x^3/6 + Θ(x^5)"),
        (lambda: s("sin(x)", 3).truncate(9), "x - x^3/6 + Θ(x^5)"),
        (lambda: s("sin(x)", 7).coefficient(5), "1/120"),
        (lambda: s("x^x", 3).coefficient(2), "log(x)^2/2"),
        (lambda: hf.series("1/x", at=1, side="-").coefficient(3), "-1"),
    ],
)
def test_arithmetic(calculate, shown):
    assert str(calculate()) == shown


@pytest.mark.parametrize(
    ("calculate", "error", "message"),
    [
        (lambda: s("x", 2) + hf.series("x", at=1), hf.UnsupportedError, "x → 0 with one for x → 1"),
        (lambda: s("x", 2) * hf.series("t"), hf.UnsupportedError, "t → 0"),
        (lambda: 1 / (s("exp(x)", 2) - s("exp(x)", 2)), hf.UndecidedError, "error term"),
        (lambda: s("exp(x)/x^3", -2).exp(), hf.UndecidedError, "error term"),
        (lambda: s("-1 + x^2 - I*x^3", 1).log(), hf.UndecidedError, "branch cut"),
        (lambda: s("sin(x)", 3).coefficient(5), hf.UndecidedError, "hides"),
        (lambda: s("x + x^2*sin(1/x)", 1).diff(), hf.UnsupportedError, "oscillating"),
        (lambda: s("x", 2).apply("nonsense"), hf.ParseError, "not a function"),
    ],
)
def test_arithmetic_refuses_what_it_cannot_know(calculate, error, message):
    with pytest.raises(error, match=message):
        calculate()


@given(st.integers(0, 10**6))
@settings(max_examples=60)
def test_the_error_term_of_arithmetic_is_true(seed):
    random = Random(seed)
    pool = ["exp(x)", "sin(x)", "1/tan(x)", "log(1 + x)", "sqrt(x + x^2)", "cos(x)", "x^x"]
    f, g = random.choices(pool, k=2)
    a, b = s(f, random.randint(1, 4)), s(g, random.randint(1, 4))
    sign = random.choice("+-*/")
    found = {"+": a + b, "-": a - b, "*": a * b, "/": a / b}[sign]
    gap = f"({f}) {sign} ({g}) - ({sum(found.terms)})"
    relation = hf.compare(gap, found.remainder.monomial, at=0, side="+").relation
    assert relation in {"Theta": "≍∼", "O": "≍∼≺", "o": "≺"}[found.remainder.kind]


def test_theta_is_dropped_where_the_error_may_cancel():
    assert str(abs(hf.series("1 + I + (1 - I)*x", order=0))) == "sqrt(2) + O(x)"
    assert str(hf.series("1 + I + (1 - I)*x", order=0).exp()) == "exp(1 + I) + Θ(x)"
    assert str(hf.expand("1/x + exp(I*x)/x^2", terms=1).integral()) == "log(x) + O(1/x)"


def test_a_coefficient_from_below_is_that_of_the_power_of_x():
    found = hf.series("5*x^(3/2) + 7*x", side="-")
    assert (found.coefficient("3/2"), found.coefficient(1)) == (5, 7)


@pytest.mark.parametrize(
    ("text", "at", "shown"),
    [
        ("3*x*atan(log(x) - 2) + 1", "oo", "3*x*atan(log(x) - 2) + 1"),
        ("x + log(log(x) + 2)", 0, "log(log(x) + 2) + x"),
        ("exp(x)*atan(x - 5)", "oo", "exp(x)*atan(x - 5)"),
        ("log2(x)", 0, "log(x)/log(2)"),
        ("inverse(2*exp(x))", "oo", "log(x) - log(2)"),
        ("inverse(sinh(x))", "oo", "log(x) + log(2) + 1/(4*x^2) + Θ(1/x^4)"),
        ("integral(x*exp(x) + log(x))", "oo", "(x - 1)*exp(x) + (log(x) - 1)*x"),
        ("integral(x*log(x))", 0, "(log(x)/2 - 1/4)*x^2"),
    ],
)
def test_closed_coefficients_are_solved_and_in_the_users_words(text, at, shown):
    assert str(hf.series(text, at=at, order=2)) == shown


def test_arithmetic_keeps_two_symbols_of_one_name_apart():
    a, b, x = sympy.Dummy("a"), sympy.Dummy("a"), sympy.Symbol("x")
    with pytest.raises(hf.ParseError, match="two different"):
        hf.series(a * x) - b * x
