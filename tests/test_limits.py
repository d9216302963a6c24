"""Limits, signs and comparisons."""

import pytest

import hardyfield as hf
from examples import GRUNTZ


@pytest.mark.parametrize(("text", "value"), GRUNTZ)
def test_gruntz(text, value):
    found = hf.limit(text)
    assert (str(found), found.certainty) == (value, "proved")


@pytest.mark.parametrize(
    ("text", "at", "side", "value"),
    [
        ("(1 + 1/x)^x", "oo", None, "E"),
        ("(1 + 2/x)^(x^2)*exp(-2*x)", "oo", None, "exp(-2)"),
        ("(4^x + 3*x^6)/(x^6 + exp(x))", "-oo", None, "3"),
        ("(x - 2)/abs(x - 2)", 2, "-", "-1"),
        ("(1 - 2/x)^(x/2)*(log(1 - 2/x)/2 + 1/(x - 2))", 2, "+", "1/2"),
        ("1/x^2", 0, None, "oo"),
        ("(log(x) - 1)/(x - E)", "E", None, "exp(-1)"),
        ("max(x, x^2)/min(x^2, x^3)", "oo", None, "1"),
        ("cosh(x + 2)/sinh(x)", "oo", None, "exp(2)"),
        ("asinh(x) + log(-x)", "-oo", None, "-log(2)"),
        ("acoth(x)*x", "oo", None, "1"),
        ("tan(x)", "pi/2", "+", "-oo"),
        ("acot(x)", 0, "-", "-pi/2"),
        ("asin(1/3 + x)", 0, None, "asin(1/3)"),
        ("floor(atan(x)/x)", 0, None, "0"),
        ("x^(sqrt(5 + 2*sqrt(6)) - sqrt(2) - sqrt(3))", "oo", None, "1"),
        ("(-2)^(sqrt(3 + 2*sqrt(2)) - sqrt(2))", "oo", None, "-2"),
        ("(1 + I)*x", "oo", None, "(sqrt(2)/2 + sqrt(2)*I/2)*oo"),
        ("log(-1 - I/x)", "oo", None, "-I*pi"),
        ("x/(x + 1)", "I*oo", None, "1"),
    ],
)
def test_limit(text, at, side, value):
    assert str(hf.limit(text, at=at, side=side)) == value


def test_a_function_on_one_side_only_says_so():
    found = hf.limit("x*log(x)", at=0)
    assert (found.one_sided, str(found)) == ("+", "0 (from above only)")
    assert hf.limit("sqrt(1 - x)", at=1).to_json()["one_sided"] == "-"


def test_sides_that_differ_are_both_named():
    with pytest.raises(hf.NoLimitError, match="1 from above and -1 from below"):
        hf.limit("abs(x)/x", at=0)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("3 + 1/(sqrt(x^2) - x)", "division by zero in 1/(sqrt(x^2) - x)"),
        ("0*log(1 - x)", "logarithm of a negative germ in log(1 - x)"),
        ("log(log(x + 1) - log(x) - log(1 + 1/x))", "logarithm of zero in log(log(x + 1)"),
        ("x + sqrt(2 - x)", "power of a negative germ in sqrt(2 - x)"),
        ("x/(log(6) - log(2) - log(3))", "division by zero"),
        ("asin(x)", "outside [-1, 1] in asin(x)"),
        ("acosh(1/x)", "below 1 in acosh(1/x)"),
    ],
)
def test_undefined_names_the_part(text, message):
    with pytest.raises(hf.UndefinedError) as caught:
        hf.limit(text)
    assert message in str(caught.value)


def test_the_variable():
    assert hf.limit("(1 + 1/n)^n") == "E"
    assert hf.limit("a + 1/t", var="t") == "a"
    with pytest.raises(hf.ParseError, match="which of k, n"):
        hf.limit("n/k")
    with pytest.raises(hf.ParseError, match="must not depend on x"):
        hf.limit("x", at="x")


def test_sign_and_zero():
    assert hf.sign("exp(pi*sqrt(163)) - 640320^3 - 744") == -1
    assert hf.sign("x^1000 - exp(sqrt(x))") < 0
    assert hf.sign("x", at=0, side="-") == -1
    assert hf.is_zero("sqrt(x^2) - x")
    assert not hf.is_zero("sqrt(x^2) - x", at="-oo")
    with pytest.raises(hf.UndefinedError, match="not real"):
        hf.sign("x + I")


@pytest.mark.parametrize(
    ("left", "right", "relation", "ratio"),
    [
        ("x^log(x)", "exp(sqrt(x))", "≺", "0"),
        ("-x^x", "exp(x)", "≻", "-oo"),
        ("sinh(x)", "exp(x)", "≍", "1/2"),
        ("log(x + 1)", "log(x)", "∼", "1"),
    ],
)
def test_compare(left, right, relation, ratio):
    found = hf.compare(left, right)
    assert (found.relation, str(found.ratio)) == (relation, ratio)


def test_magnitude():
    found = hf.magnitude("exp(exp(exp(10)) + exp(-exp(10))) - exp(exp(exp(10)))", terms=1)
    assert (found.sign, found.size[:8]) == (1, "10^(10^9")
    with pytest.raises(hf.UnsupportedError, match="not a constant"):
        hf.magnitude("x")
