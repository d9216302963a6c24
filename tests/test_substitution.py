"""`subs` gives what asking afresh would."""

import pytest
import sympy

import hardyfield as hf


@pytest.mark.parametrize(
    ("text", "values", "afresh"),
    [
        ("a + 2*b + 1/x", {"a": "b", "b": "a"}, "b + 2*a + 1/x"),
        ("a + 2*b + 1/x", {"a": 1, "b": "a"}, "1 + 2*a + 1/x"),
        ("a + 1/x", {"a": "c"}, "c + 1/x"),
        ("a + 1/x", {"a": "2*a"}, "2*a + 1/x"),
        ("x^a", {"a": "a + 1"}, "x^(a + 1)"),
        ("exp(a*x)", {"a": "I - 1"}, "exp((I - 1)*x)"),
        ("sin(a*x) - sin(b*x)", {"a": "b"}, "0"),
    ],
)
def test_values_go_in_all_at_once(text, values, afresh):
    assert repr(hf.limit(text).subs(values)) == repr(hf.limit(afresh))


def test_a_value_brings_its_assumptions_and_meets_the_old_ones():
    p = sympy.Symbol("p", positive=True)
    assert hf.limit("Abs(a) + 1/x").subs(a=-p).to_sympy() == p
    assert hf.limit("Abs(a) + 1/x", assume="a > 0").subs(a="-b") == "-b"


def test_error_terms_take_the_values_too():
    found = (2 * hf.series("1 + x + x^a", order=1, assume="a > 1")).subs(a="b + 1")
    assert found == 2 * hf.series("1 + x + x^(b + 1)", order=1, assume="b > 0")
    with pytest.raises(hf.UnsupportedError, match="before arithmetic"):
        (2 * hf.series("a + sin(x)")).subs(a="I")


def test_a_value_that_makes_the_function_undefined():
    with pytest.raises(hf.UndefinedError):
        hf.limit("(x^a - x^b)/(a - b)", at=2).subs(a="b")


def test_a_value_is_not_captured():
    for found in (hf.roots("y^2 - a*x"), hf.limit("root(y^3 - a - 1/x, y, 1)", assume="a > 0")):
        with pytest.raises(hf.ParseError, match="depend on y"):
            found.subs(a="y")


def test_evalf_keeps_to_the_assumptions():
    found = hf.limit("Abs(a) + 1/x", assume="a > 0")
    assert found.evalf(a=2) == 2
    with pytest.raises(hf.ParseError, match="outside the assumptions"):
        found.evalf(a=-1)


def test_regions_with_different_recursive_forms_stay_apart():
    text = "exp(x) + 1 + Abs(a)/x"
    with pytest.raises(hf.UnsupportedError, match="depends on the parameters"):
        hf.expand(text, terms=1).recursive()
    assert str(hf.expand(text, terms=1, assume="a < 0").recursive().terms[1][1]) == "1 - a/x"
