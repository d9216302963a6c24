"""Implicit equations, and inverses and compositions at finite points."""

from math import factorial

import mpmath
import pytest
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

import hardyfield as hf


def assert_terms(text, terms, **options):
    wanted = terms.split(", ")
    found = hf.expand(text, terms=len(wanted), **options).terms
    assert len(found) == len(wanted)
    for own, other in zip(found, wanted, strict=True):
        assert hf.is_zero(f"{own} - ({other})", **options), (own, other)


@pytest.mark.parametrize(
    ("text", "at", "terms"),
    [
        ("implicit(y - sin(y) - x, y, 0)", "0", "(6*x)^(1/3), x/10"),
        ("implicit(y - log(1 + y) - x^2/2, y, x)", "0", "x, x^2/3, x^3/36, -x^4/270, x^5/4320"),
        ("implicit(y + y^sqrt(2) - x, y, 0)", "0", "x, -x^sqrt(2), sqrt(2)*x^(2*sqrt(2) - 1)"),
        ("implicit(y + y^(10^6) - x, y, 0)", "0", "x, -x^(10^6), 10^6*x^1999999"),
        ("implicit(sqrt(y - x) - x - y, y, 0)", "0", "x, 4*x^2, 16*x^3"),
        ("implicit(abs(y) - 2*y - x, y, 0)", "0", "-x/3"),
        ("implicit((y - sin(x))^2, y, 0)", "0", "x, -x^3/6"),
        ("implicit((y - sin(x))^3 - exp(-1/x), y, 0) - sin(x)", "0", "exp(-1/(3*x))"),
        ("implicit(y*log(y) + x, y, 0)", "0", "-x/log(x), -x*log(-log(x))/log(x)^2"),
        ("implicit(exp(-1/y) - x*y, y, 0)", "0", "-1/log(x), -log(-log(x))/log(x)^2"),
        ("implicit(y*log(y) - x, y, oo)", "oo", "x/log(x), x*log(log(x))/log(x)^2"),
        ("implicit(log(y) + y + x, y, 0)", "oo", "exp(-x), -exp(-2*x), 3*exp(-3*x)/2"),
        ("implicit(x^y - y^x, y, 1)", "oo", "1, log(x)/x, 3*log(x)^2/(2*x^2)"),
        ("implicit(y^(x + 1) - 2*y^x + 1, y, 2)", "oo", "2, -2^(-x), -x*4^(-x)/2"),
        ("implicit(x*y^x + y - 1, y, 1)", "oo", "1, -2*log(x)/x"),
        ("implicit(y + y^(3/2) - x, y, 0) + I", "0", "I, x, -x^(3/2)"),
        ("implicit((sin(y) - x)^2, y, 0)", "0", "x, x^3/6"),
        ("implicit(sin(y)^2 - 2*sin(y)/x + 1/x^2, y, 0)", "oo", "1/x, 1/(6*x^3)"),
        ("implicit(y + atan(x*y) - 1/x, y, 0)", "oo", "1/x^2, -1/x^3, 4/(3*x^4)"),
        ("implicit(y + erfc(x*y) - 1 + 1/x, y, 1/x^2*sqrt(pi)/2)", "oo", "sqrt(pi)/(2*x^2)"),
        ("implicit(atan(y) + atan(x*y) - 1, y, 0)", "oo", "tan(1)/x, -tan(1)/(x*cos(1))^2"),
        ("implicit(y - exp(-x*y)/x, y, 0)", "oo", "LambertW(1)/x"),
        ("implicit(zeta(y) - x, y, 1)", "oo", "1, 1/x, EulerGamma/x^2"),
        ("implicit(y + sin(y)/y - x, y, x)", "oo", "x, -sin(x)/x, sin(x)*cos(x)/x^2"),
        ("implicit(z + sin(z) - implicit(y*exp(y) - x, y, 0), z, 0)", "0", "x/2, -x^2/2"),
        ("diff(implicit(y*exp(y) - x, y, 0), x, 3)", "0", "9, -64*x"),
        ("inverse(x^2, -2)", "4", "-2, -(x - 4)/4, (x - 4)^2/64"),
        ("inverse(x + log(x))", "1", "1, (x - 1)/2, (x - 1)^2/16"),
        ("inverse(x + exp(x))", "-oo", "x, -exp(x), exp(2*x)"),
        ("inverse(x + 1/x, 0)", "oo", "1/x, 1/x^3, 2/x^5"),
        ("compose(integral(exp(-x^2)), sin(x))", "0", "x, -x^3/2, 11*x^5/40"),
        ("compose(log(x), 1 + 1/x)", "oo", "1/x, -1/(2*x^2)"),
    ],
)
def test_expansions(text, at, terms):
    assert_terms(text, terms, at=at)


def test_eigenvalues_follow_the_integers():
    pole = "implicit(tan(pi*x + pi/2 + y) - (pi*x + pi/2 + y), y, 0)"
    assert_terms(pole, "-1/(pi*x), 1/(2*pi*x^2)", assume=["integer(x)"])
    beam = "implicit(cos(pi*x + pi/2 + y)*cosh(pi*x + pi/2 + y) - 1, y, 0)"
    assert_terms(beam, "-2*(-1)^x*exp(-pi*x - pi/2)", assume=["integer(x)"])


@pytest.mark.parametrize(
    ("equation", "zero"),
    [
        ("besselj(0, pi*x - pi/4 + y)", lambda n: mpmath.besseljzero(0, n)),
        ("airyai(-(3*(pi*x - pi/4 + y)/2)^(2/3))", lambda n: (-mpmath.airyaizero(n)) ** 1.5 / 1.5),
    ],
)
def test_zeros_of_damped_waves(equation, zero):
    terms = hf.expand(f"implicit({equation}, y, 0)", terms=2, assume=["integer(x)"]).terms
    shift = sum(float(term.to_sympy().subs("x", 100)) for term in terms)
    assert abs(zero(100) - mpmath.pi * 99.75 - shift) < 1e-8


def test_the_box_reaches_as_far_as_compositions_do():
    tower = "exp(exp(x))"
    for _ in range(3):
        tower = f"compose({tower}, {tower})"
    assert hf.sign(f"implicit(y - {tower}, y, oo) - {tower}") == 0


def test_parameters_split_only_where_the_equation_degenerates():
    kepler = hf.series("implicit(y - x*sin(y) - a, y, a)", order=2)
    assert [str(term) for term in kepler.terms[:2]] == ["a", "sin(a)*x"]
    cubic = hf.leading_term("implicit(y^3 + a*y - x, y, 0)", at=0)
    assert {str(case.answer) for case in cubic.cases} == {"x/a", "x^(1/3)"}
    layer = hf.leading_term("implicit(tanh(x*y) + y - a, y, 0)", assume=["a > 0", "a < 1"])
    assert str(layer) == "(log(a + 1) - log(1 - a))/(2*x)"


def test_a_long_series():
    n = 70
    last = hf.series("inverse(x*exp(x))", order=n).terms[-1]
    assert hf.is_zero(f"{last} - ({fmpq((-n) ** (n - 1), factorial(n))})*x^{n}")


@pytest.mark.parametrize(
    ("text", "at", "message"),
    [
        ("implicit(y^2 - x, y, 0)", "0", r"more than one real solution \(2\)"),
        ("implicit(y - tanh(x*y), y, 0)", "1", r"more than one real solution \(3\)"),
        ("implicit((y - x)^2 - exp(-1/x), y, x)", "0", r"more than one real solution \(2\)"),
        ("implicit((y - x)^2 + exp(-1/x), y, x)", "0", "no real solution"),
        ("implicit(atan(x*y) - x*y/2, y, 0)", "oo", r"more than one real solution \(3\)"),
        ("implicit(atan(x*y) - 2, y, 0)", "oo", "no real solution"),
        ("implicit(sqrt(y) + x, y, 0)", "0", "no real solution"),
        ("implicit(y + log(y) - x, y, 2*x)", "oo", "no real solution"),
        ("implicit(sin(y)^2 + cos(y)^2 - 1, y, 0)", "0", "every y"),
    ],
)
def test_none_or_several(text, at, message):
    with pytest.raises(hf.UndefinedError, match=message):
        hf.expand(text, at=at)


@pytest.mark.parametrize(
    "text",
    [
        "implicit(erf(x*y) - 1/2, y, 0)",
        "implicit(cos(sqrt(x*y)) - 1 - 1/x, y, -2/x^2) + I",
        "implicit(abs(x*Max(y, 0)) + y + 1/x, y, 0)",
        "implicit(y - I/x, y, 0)",
        "implicit(y + diff(y) - x, y, x)",
        "implicit(LambertW(x*y^2) - 1, y, 0)",
    ],
)
def test_what_is_not_handled_is_not_called_undefined(text):
    with pytest.raises(hf.UnsupportedError):
        hf.expand(text)


def test_roots_points_to_implicit():
    with pytest.raises(hf.UnsupportedError, match=r"implicit\(F, y, y0\)"):
        hf.roots("y*exp(y) - x", unknown="y")


@pytest.mark.parametrize(
    ("solution", "at", "identity"),
    [
        ("implicit(y*exp(y) - x, y, 0)", "0", "Y - LambertW(x)"),
        ("implicit(y*exp(y) - x, y, 0)", "0", "diff(Y)*x*(1 + Y) - Y"),
        ("implicit(y*exp(y) - x, y, log(x))", "oo", "Y - inverse(x*exp(x))"),
        ("implicit(y - x*sin(y) - 1, y, 1)", "0", "2*Y - 2*x*sin(Y) - 2"),
        ("implicit(y^y - x, y, log(x)/log(log(x)))", "oo", "Y - log(x)/LambertW(log(x))"),
        ("inverse(sin(x))", "0", "Y - asin(x)"),
        ("inverse(x + log(x))", "oo", "integral(Y) - Y^2/2 - Y"),
    ],
)
def test_the_zero_test_knows_the_equation(solution, at, identity):
    text = identity.replace("Y", solution)
    assert hf.is_zero(text, at=at)
    assert hf.sign(text + (" + exp(-1/x)" if at == "0" else " + exp(-x)"), at=at) == 1


@pytest.mark.parametrize(
    ("text", "at", "terms"),
    [
        (
            "1/(1 - x)" + "".join(f" - x^{2**k - 1}/(1 - x^{2 ** (k + 1)})" for k in range(30)),
            "0",
            "x^(2^30 - 1), x^(2^31 - 1)",
        ),
        ("*".join(f"(1 + x^{2**k})" for k in range(10)) + " - 1/(1 - x)", "0", "-x^1024"),
        ("integral(exp(1/x + x^-1001)) - integral(exp(1/x))", "oo", "-x^-1000/1000"),
        ("exp(inverse(x + 1/x + x^-(10^9))) - exp(inverse(x + 1/x))", "oo", "-exp(x)/x^(10^9)"),
        ("root(y^3 + y - 1/x - x^-9999, y, 1) - root(y^3 + y - 1/x, y, 1)", "oo", "x^-9999"),
        ("inverse(x + x^2 + x^(10^9)) - (sqrt(1 + 4*x) - 1)/2", "0", "-x^(10^9)"),
        ("inverse(gamma(x) + 1)", "oo", "log(x)/log(log(x))"),
    ],
)
def test_long_cancellations(text, at, terms):
    assert_terms(text, terms, at=at)


_SMALL = ["y^2", "sin(y)*x", "y*exp(y)*sqrt(x)", "log(1 + y)^2", "x*cos(y)", "y^3/(1 + x)"]


@settings(max_examples=8)
@given(st.lists(st.tuples(st.integers(-3, 3), st.sampled_from(_SMALL)), min_size=1, max_size=3))
def test_series_agree_with_numerical_solutions(summands):
    equation = "y - x/7" + "".join(f" + ({c})*{text}" for c, text in summands)
    series = " + ".join(map(str, hf.series(f"implicit({equation}, y, 0)", order=6).terms))

    def value(text, **symbols):
        return eval(text.replace("^", "**"), vars(mpmath) | symbols)

    with mpmath.workdps(200):
        x = mpmath.mpf(10) ** -20
        y = mpmath.findroot(lambda y: value(equation, x=x, y=y), (0, x))
        assert abs(y - value(series, x=x)) < x**6 / 100
