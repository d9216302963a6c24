"""Problems whose regions would not end, and conditions as a person would write them."""

import mpmath
import pytest

import hardyfield as hf


def conditions(found):
    return {" and ".join(map(str, case.when)): str(case.answer) for case in found}


def test_an_exponent_with_ever_more_large_terms_has_few_regions():
    found = hf.limit("tanh((x + 1)^a)")
    assert set(conditions(found)) == {"a < 0", "a == 0", "a > 0"}
    assert found.case(a=100).answer == 1


@pytest.mark.parametrize(
    ("text", "limits"),
    [
        ("exp((x + 1)^a)/exp(x^a) + 1", {"1/2": "2", "1": "E + 1", "9": "oo"}),
        ("exp(x^a)/exp((x + 1)^a) + 1", {"1/2": "2", "9": "1"}),
        ("exp((x + 1)^a + 1/x)/exp((x + 1)^a) + 1", {"9": "2"}),
        ("exp(-(x + 1)^a + sin(x))/x + 1", {"-1": "1", "9": "1"}),
        ("gamma((x + 1)^a)/exp(x)", {"1/2": "0", "1": "oo", "9": "oo"}),
    ],
)
def test_closed_exponents_meet_others(text, limits):
    found = hf.limit(text)
    for a, limit in limits.items():
        assert str(found.case(a=a).answer if isinstance(found, hf.Cases) else found) == limit


@pytest.mark.parametrize("a", ["-1/10", "1/10", "2/5", "1/2", "3/4", "2"])
def test_every_region_of_a_power_has_its_first_term(a):
    first = hf.expand("(1 + x^-a)^x", terms=1).case(a=a).answer.to_sympy()
    with mpmath.workdps(120):
        x, exponent = mpmath.mpf(10) ** 40, mpmath.mpmathify(a)
        ratio = mpmath.mpf(first.subs("a", a).subs("x", x).evalf(100)) / (1 + x**-exponent) ** x
        assert abs(ratio - 1) < 1e-6


def test_assumptions_that_bound_the_terms_keep_them_apart():
    found = hf.leading_term("exp((x + 1)^a)", assume="3 < a < 5").case(a="7/2").answer
    assert "1 + 1/x" not in str(found)


def test_the_root_of_a_square_splits_on_a_sign():
    assert conditions(hf.limit("x*(sqrt(v^2 + 1/x) - v)")) == {"v <= 0": "oo", "v > 0": "1/(2*v)"}
    assert conditions(hf.limit("x*(sqrt(exp(2*I*a)) - exp(I*a))"))["cos(a) > 0"] == "0"


def test_a_chain_of_transcendental_equations_ends():
    found = hf.expand("(sqrt(x^2 + a*x) + (1 + a/x)^x)/(x/2 - b)", terms=3)
    first = found.case(a=0, b=2).answer.to_sympy().subs({"a": 0, "b": 2, "x": 1})
    assert first == 2 + 10 + 40


def test_real_roots_are_counted_in_several_scales():
    text = "(y + log(x)/2 + 2*exp(1/x)*y)^3*(y^2 - 2*exp(1/x) - 2*log(x)*y)^2 - y/x^7"
    assert sorted(root.real for root in hf.roots(text, terms=3)) == [0, 1, 2]


def test_quotients_of_algebraic_numbers_stay_short():
    assert len(str(hf.roots("(y^2 - 2)*(y^5 - y - 1)^2 + 1/x", terms=4))) < 20_000


def test_close_roots_flank_a_nearly_repeated_factor():
    text = "(y + log(x)/2 + 2*exp(1/x)*y)^3*(y^2 - 2*exp(1/x) - 2*log(x)*y)^2 - y/x^7"
    assert hf.limit(f"root({text}, y, 3)/log(x)") == 2


def test_a_root_is_squared_away_where_that_cancels():
    found = hf.limit("x*(sqrt(a^2 + b^2) - a)")
    assert "sqrt" not in str(found)
    values = [(1, 0), (0, 0), (-1, 0), (1, 2)]
    assert [str(found.case(a=a, b=b).answer) for a, b in values] == ["0", "0", "oo", "oo"]


def test_conditions_on_one_parameter_read_as_an_interval():
    assert conditions(hf.limit("x^(a^2 - 3*a + 2)"))["a > 1 and a < 2"] == "0"
    assert conditions(hf.limit("x*(a - sqrt(a^2 - 1))"))["a <= -1"] == "-oo"


def test_a_hidden_zero_in_an_exponent_does_not_split_without_end():
    assert hf.is_zero("exp((x^2 + 2*x + 1)^a - (x + 1)^(2*a)) - 1") == True  # noqa: E712


def test_an_endless_exponent_beside_a_faster_scale():
    exponent = "sqrt(x^2 + x^p)"
    assert hf.limit(f"exp({exponent} + 3/exp(x))/exp({exponent})", assume="p < 2") == 1
