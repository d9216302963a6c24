"""Derivatives, integrals, compositions and inverses."""

from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import germs
import hardyfield as hf


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        ("diff(x^x)", "x^x*log(x), x^x"),
        ("inverse(x*exp(x))", "log(x), -log(log(x)), log(log(x))/log(x)"),
        ("inverse(x + exp(-x))", "x, -exp(-x), -exp(-2*x), -3*exp(-3*x)/2"),
        ("inverse(x^3 + x)", "x^(1/3), -1/(3*x^(1/3)), 1/(81*x^(5/3))"),
        ("inverse(x + x/log(x))", "x, -x/log(x), x/log(x)^2, -2*x/log(x)^3"),
        ("inverse(log(x) + 1/x)", "exp(x), -1, -exp(-x)/2"),
        ("inverse(x + log(x) + exp(-x)) - inverse(x + log(x))", "-x*exp(-x)"),
        ("exp(inverse(x + log(x)))", "exp(x)/x, exp(x)*log(x)/x^2"),
        ("inverse(integral(1/log(x)))", "x*log(x), x*log(log(x)), -x, x*log(log(x))/log(x)"),
        ("integral(exp(x^2))", "exp(x^2)/(2*x), exp(x^2)/(4*x^3)"),
        ("integral(log(log(x)))", "x*log(log(x)), -x/log(x), -x/log(x)^2"),
        ("integral(1/(1 + x^2))", "-1/x, 1/(3*x^3)"),
        ("integral(integral(1/log(x)))", "x^2/(2*log(x)), 3*x^2/(4*log(x)^2)"),
        ("linear_ode(-2*x, 1)", "1/(2*x), 1/(4*x^3)"),
        ("linear_ode(exp(x), x)", "-x*exp(-x), x*exp(-2*x), -exp(-2*x)"),
        ("compose(integral(1/log(x)), exp(x))", "exp(x)/x, exp(x)/x^2, 2*exp(x)/x^3"),
        ("compose(integral(1/log(x)), x + 1) - integral(1/log(x))", "1/log(x)"),
    ],
)
def test_terms(text, terms):
    assert ", ".join(map(str, hf.expand(text, terms=terms.count(",") + 1).terms)) == terms


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("integral(1/(x*log(x)))", "log(log(x))"),
        ("integral(exp(sqrt(x)))", "exp(sqrt(x))*(2*sqrt(x) - 2)"),
        ("linear_ode(1/x, 1)", "x*log(x)"),
        ("inverse(x^2 + 2*x + 1)", "sqrt(x) - 1"),
        ("inverse(inverse(x + log(x)))", "x + log(x)"),
        ("exp(integral(1/log(x)))", "exp(integral(1/log(x)))"),
    ],
)
def test_finite_results_are_recognised(text, shown):
    assert str(hf.expand(text, terms=4)) == shown


@pytest.mark.parametrize(
    "zero",
    [
        "compose(x*exp(x), inverse(x*exp(x))) - x",
        "compose(inverse(x + log(x)), x + log(x)) - x",
        "inverse(x*exp(x)) + log(inverse(x*exp(x))) - log(x)",
        "compose(integral(1/log(x)), inverse(integral(1/log(x)))) - x",
        "diff(inverse(x + exp(x)))*(1 + exp(inverse(x + exp(x)))) - 1",
        "inverse(x^2 + x) - (sqrt(1 + 4*x) - 1)/2",
        "integral(exp(x^2)*(2 + 2*x^2)) - integral(exp(x^2)) - x*exp(x^2)",
        "integral(exp(x)*(x^2 + 1)/(x + 1)^2) - exp(x)*(x - 1)/(x + 1)",
        "integral(1/(1 + x^2)) - atan(x) + pi/2",
    ],
)
def test_the_zero_test_knows_the_defining_relations(zero):
    assert hf.is_zero(zero)


def test_at_a_finite_point():
    assert str(hf.series("integral(sin(x)/x)", order=3)) == "x - x^3/18 + Θ(x^5)"
    assert hf.limit("diff(x^x)", at=1) == 1


def test_as_python_functions():
    prime = hf.inverse(hf.integral("1/log(x)"))
    assert str(hf.leading_term(prime)) == "x*log(x)"
    assert hf.is_zero(
        hf.diff(hf.linear_ode(-1, "1/x")) + hf.linear_ode(-1, "1/x") - hf.parse("1/x")
    )
    assert str(hf.leading_term(hf.compose("log(x)", hf.root("y^3 + y - x", "y", 1)))) == "log(x)/3"


@pytest.mark.parametrize("text", ["inverse(1/x)", "inverse(-x)"])
def test_an_inverse_elsewhere_needs_its_point(text):
    with pytest.raises(hf.UnsupportedError, match=r"does not tend to oo there; write inverse"):
        hf.expand(text)


@given(st.integers(0, 10**6))
@settings(max_examples=40)
def test_the_terms_of_an_inverse_undo_the_function(seed):
    """Only the truncation, a closed form, is composed, so no defining relation helps."""
    random = Random(seed)
    head, middle = (
        random.choice(["x", "x^2", "2*x^3"]),
        random.choice(["log(x)", "sqrt(x)", "atan(x)"]),
    )
    f = f"{head} + {middle} + {germs.small(random, 0)}"
    found = hf.expand(f"inverse({f})", terms=3)
    g = sum(found.terms)
    miss = f"(compose({f}, {g}) - x)/compose(diff({f}), {g})"
    assert hf.compare(miss, found.remainder.monomial).relation in "≍∼"
    assert hf.is_zero(f"compose({f}, inverse({f})) - x")


@given(st.integers(0, 10**6))
@settings(max_examples=40)
def test_the_terms_of_an_integral_differentiate_to_the_function(seed):
    random = Random(seed)
    f = random.choice([germs.large, germs.small])(random, 1)
    found = hf.expand(f"integral({f})", terms=3)
    miss = f"{f} - diff({sum(found.terms)})"
    if found.exact:
        assert hf.is_zero(miss)
    else:
        assert hf.compare(miss, f"diff({found.remainder.monomial})").relation in "≍∼"
    assert hf.is_zero(f"diff(integral({f})) - ({f})")


def test_higher_derivatives():
    assert hf.is_zero("diff(x*exp(2*x), x, 3) - (8*x + 12)*exp(2*x)")
    assert hf.limit("diff(atan(x), x, 5)", at=0) == 24
    assert hf.limit("diff(x^3, x, 0)/x^3") == 1
    with pytest.raises(hf.UnsupportedError, match="order of a derivative"):
        hf.limit("diff(x^3, x, 1/2)")
