"""`expand`: terms at every scale, the zero test, and the Cartesian step."""

import pickle
from itertools import islice
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import germs
import hardyfield as hf


@pytest.mark.parametrize(
    ("text", "terms", "shown"),
    [
        ("1/(1-1/x) - 1/(1-1/x-exp(-x))", 2, "-exp(-x) - 2*exp(-x)/x + Θ(exp(-x)/x^2)"),
        ("(3^x + 5^x)^(1/x)", 2, "5 + 5*(3/5)^x/x + Θ((9/25)^x/x)"),
        ("(1 + 1/x)^x", 3, "E - E/(2*x) + 11*E/(24*x^2) + Θ(1/x^3)"),
        ("exp(x^2/(x + 1))", 1, "exp(-1)*exp(x) + Θ(exp(x)/x)"),
        ("x^(1/x)", 2, "1 + log(x)/x + Θ(log(x)^2/x^2)"),
        ("(x + 1)^x", 1, "E*x^x + Θ(x^x/x)"),
        ("1/(1 - x^-sqrt(2) - 1/x)", 3, "1 + 1/x + x^(-sqrt(2)) + Θ(1/x^2)"),
        ("exp(exp(x)/(1 - 1/x)) + 1", 3, "exp(exp(x)/(1 - 1/x)) + 1"),
        ("(x^2 - 1)/(x - 1)", 5, "x + 1"),
        ("(x^2 - 1)/(x - 1)", 2, "x + 1"),
        ("sqrt(exp(2*x) + 2*x*exp(x) + x^2)", 5, "exp(x) + x"),
        ("sqrt(x^2) - x", 3, "0"),
    ],
)
def test_at_infinity(text, terms, shown):
    assert str(hf.expand(text, terms=terms)) == shown


def test_at_other_points():
    assert str(hf.expand("x^x", at=0, terms=2)) == "1 + x*log(x) + Θ(x^2*log(x)^2)"
    assert str(hf.expand("sqrt(x^2 + x) + x", at="-oo", terms=2)) == "-1/2 + 1/(8*x) + Θ(1/x^2)"
    assert str(hf.expand("sqrt(1 - x^2)", at=1, side="-", terms=1)) == (
        "sqrt(2)*sqrt(1 - x) + Θ((1 - x)^(3/2))"
    )
    assert str(hf.leading_term("log(x + 1) - log(x)")) == "1/x"


def test_basis_recursive_form_and_more_terms():
    found = hf.expand("1/(1 - 1/x - exp(-x))", terms=2)
    assert list(map(str, found.basis)) == ["x", "exp(x)"]
    element, terms = found.recursive(2)
    assert (str(element), str(terms)) == ("exp(-x)", "((0, 1/(1 - 1/x)), (1, 1/(1 - 1/x)^2))")
    assert list(map(str, islice(found, 5))) == ["1", "1/x", "1/x^2", "1/x^3", "1/x^4"]
    assert len(found.more(3).terms) == 5
    assert list(map(str, hf.expand("x + 1 + 1/x", terms=1))) == ["x", "1", "1/x"]


def test_results_are_immutable_and_outlive_their_process():
    found = hf.Engine(display="big-o").expand("exp(1/x)", terms=2)
    with pytest.raises(AttributeError):
        found.terms = ()
    copy = pickle.loads(pickle.dumps(found))
    assert (copy, str(copy.more())) == (found, "1 + 1/x + 1/(2*x^2) + O(1/x^3)")
    assert found._repr_latex_().startswith("$")


def test_numerical_values_have_all_their_digits():
    import mpmath

    with mpmath.workdps(60):
        assert abs(hf.limit("(1 + 1/x)^x").evalf(50) - mpmath.e) < 1e-49
    assert hf.expand("exp(1/x)").evalf(x=2) == 1.625
    assert float(hf.limit("log(1 + 10^-40)")) == 1e-40
    with pytest.raises(hf.ParseError, match="give a value for x"):
        hf.expand("x").evalf()


@pytest.mark.parametrize(
    "zero",
    [
        "exp(log((x - 3)^2)/2) - x + 3",
        "sqrt(x + sqrt(x^2 - 1)) - sqrt((x + 1)/2) - sqrt((x - 1)/2)",
        "sqrt(acosh(x) + log(x) + 2*sqrt(acosh(x)*log(x))) - sqrt(acosh(x)) - sqrt(log(x))",
        "exp(1/x)*exp(1/(x + 1)) - exp((2*x + 1)/(x^2 + x))",
        "(exp(1/(x + 1)) + 1)^5 - (E*exp(-x/(x + 1)) + 1)^5",
        "x^log(x + 1) - (x + 1)^log(x)",
        "(x + 1)^(10^9) - (x^2 + 2*x + 1)^(5*10^8)",
        "(1 + 1/x)^pi*(1 + 1/x)^(1 - pi) - 1 - 1/x",
        "atan(x) + atan(1/x) - pi/2",
        "tan(2/x)*(1 - tan(1/x)^2) - 2*tan(1/x)",
        "asin(1/x) - atan(1/sqrt(x^2 - 1))",
    ],
)
def test_a_hidden_zero_hides_nothing_behind_it(zero):
    assert hf.is_zero(zero)
    assert str(hf.expand(f"{zero} - exp(-exp(2*x))")) == "-exp(-exp(2*x))"


def test_the_other_root_is_not_zero():
    assert hf.sign("sqrt(x + 1)*sqrt(x - 1) + sqrt(x^2 - 1)") == 1


@pytest.mark.parametrize("n", ["1000", "10^100", "1000*pi", "exp(exp(3))"])
@pytest.mark.parametrize(
    ("text", "terms"),
    [
        ("1/(1 - 1/x) - 1/(1 - 1/x - z)", ["-z", "-2*z/x"]),
        ("exp(1/x + z) - exp(1/x)", ["z", "z/x"]),
        ("sqrt(1 + 1/x + z) - sqrt(1 + 1/x)", ["z/2", "-z/(4*x)"]),
        ("sin(1/x + z) + sin(1/x - z) - 2*sin(1/x)", ["-z^2/x", "z^2/(6*x^3)"]),
        ("exp(1/x + z) - exp(1/x)*(1 + z)", ["z^2/2", "z^2/(2*x)"]),
        ("log(1 + 1/x + z + z^100) - log(1 + 1/x + z)", ["z^100", "-z^100/x"]),
        ("exp((exp(1/x + z) - exp(1/x))/z)", ["E", "E/x"]),
        ("sqrt(x + 1)*sqrt(x - 1) - sqrt(x^2 - 1) + z", ["z"]),
    ],
)
@pytest.mark.parametrize("scale", ["x", "log(x)", "exp(x)"])
def test_long_cancellations_are_jumped_at_every_level(text, terms, n, scale):
    def put(form):
        form = form.replace("z", f"(x^(-({n})))").replace("exp", "EXP")
        return form.replace("x", f"({scale})").replace("EXP", "exp")

    found = hf.expand(put(text), terms=2)
    assert found.terms == tuple(hf.leading_term(put(term)).value for term in terms)


def test_cancellation_without_a_wide_gap():
    steps = "1/x + 1/x^5 + 1/x^25 + 1/x^125"
    assert str(hf.leading_term(f"exp({steps} + 1/x^625) - exp({steps})")) == "1/x^625"


@given(st.integers(0, 10**6))
@settings(max_examples=250)
def test_random_germs_agree_with_arb(seed):
    text = germs.germ(Random(seed))
    found = hf.expand(text, terms=4)
    assert germs.verdict(text, found.terms, found.exact) != "refuted"


def test_the_judge_refutes_a_wrong_term():
    assert germs.verdict("exp(1/x)", ["1", "1/x", "1/(2*x^2)"], False) == "confirmed"
    assert germs.verdict("exp(1/x)", ["1", "2/x", "1/(2*x^2)"], False) == "refuted"
    assert germs.verdict("exp(1/x)", ["1", "1/x"], True) == "refuted"


@given(st.integers(0, 10**6))
@settings(max_examples=100)
def test_random_identities_are_proved(seed):
    zero = germs.hidden_zero(Random(seed))
    assert hf.sign(zero) == 0
    assert hf.sign(f"{zero} + x^(-10^30)*exp(-exp(x))") == 1
