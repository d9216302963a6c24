"""Results as Python objects: truth, equality, numbers and display."""

import pickle

import mpmath
import pytest
import sympy

import hardyfield as hf


def test_nothing_in_a_result_can_be_changed():
    found = hf.limit("1 + 1/x")
    with pytest.raises(AttributeError):
        found.value.value = 5
    with pytest.raises(AttributeError):
        del found.value.head
    assert found.value == 1
    assert {1: "one"}[found.value] == "one"


def test_a_term_shows_in_notebooks():
    assert hf.series("sin(x)").terms[1].latex() == r"-\frac{x^{3}}{6}"


def test_truth_is_that_of_the_value():
    assert [bool(hf.limit(f)) for f in ("1/x", "x", "pi + 1/x")] == [False, True, True]
    assert [bool(hf.expand(f)) for f in ("0", "1/x")] == [False, True]
    with pytest.raises(hf.UndecidedError, match="depends on the parameters"):
        bool(hf.limit("a + 1/x"))
    assert hf.limit("1/x") == hf.sign("0") == hf.limit("1/x")


@pytest.mark.parametrize("factor", ["1", "(1 + I)"])
def test_evalf_shows_the_digits_that_were_asked_for(factor):
    value = hf.limit(f"{factor}*pi + 1/x").evalf(40)
    assert isinstance(value, mpmath.mpf | mpmath.mpc)
    assert "3.141592653589793238462643383279502884197" in str(value)
    assert repr(pickle.loads(pickle.dumps(value))) == str(value)
    assert abs(value.real - mpmath.pi) < 1e-15


def test_a_magnitude_is_typeset_and_converts():
    assert hf.magnitude("10^10^10^10").latex().endswith(r"\approx 10^{10^{10^{10.000}}}")
    assert float(hf.magnitude("pi")) == float(mpmath.pi)


def test_cases_say_why_they_lack_an_attribute():
    cases = hf.series("sqrt(a + x)")
    assert cases[0] is cases.cases[0]
    with pytest.raises(AttributeError, match="use assume or subs"):
        cases.more()
    with pytest.raises(hf.ParseError, match="must not depend on x"):
        cases.subs(a="x")
    assert pickle.loads(pickle.dumps(cases)) == cases


def test_values_go_into_all_the_roots_at_once():
    roots = hf.roots("y^2 - a*x", assume="a > 0")
    assert sorted(str(root.terms[0]) for root in roots.subs(a=4)) == ["-2*sqrt(x)", "2*sqrt(x)"]
    with pytest.raises(hf.UnsupportedError, match="pick one"):
        roots[0].subs(a=4)


def test_a_polynomial_in_another_letter_is_pointed_out():
    assert str(hf.roots("z^2 - x")) == "no roots in y, which does not occur; name the unknown"


def test_sympy_is_not_set_a_long_recurrence():
    assert hf.limit("zeta(10^6) + 1/x").to_sympy() == sympy.zeta(10**6, evaluate=False)


def test_deep_expressions_compare_and_substitute():
    text = "1/(1 + " * 300 + "x" + ")" * 300
    assert hf.parse(text) == hf.parse(text) != hf.parse(text.replace("x", "t"))
    assert hf.parse(text).substitute({"x": hf.parse("t")}).symbols() == {"t"}
