"""Case splits on parameters."""

import pickle
from random import Random

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import hardyfield as hf
import parametric


def table(result):
    return {" and ".join(map(str, case.when)): str(case.answer) for case in result}


@pytest.mark.parametrize(
    ("text", "at", "rows"),
    [
        ("x^3/(a*x - atan(x))", 0, {"a == 1": "3", "a != 1": "0"}),
        ("1/(a*x)", "oo", {"a == 0": "undefined", "a != 0": "0"}),
        ("exp(a*x)/2^x", "oo", {"a < log(2)": "0", "a == log(2)": "1", "a > log(2)": "oo"}),
        ("x^(exp(a) - 2)", "oo", {"a < log(2)": "0", "a == log(2)": "1", "a > log(2)": "oo"}),
        ("exp((1 - a^2)*x)", "oo", {"a^2 > 1": "0", "a^2 == 1": "1", "a^2 < 1": "oo"}),
        ("x^(exp(a) - 1 - a)", "oo", {"a == 0": "1", "a != 0": "oo"}),
        (
            "a^x",
            "oo",
            {"a < 0": "undefined", "a >= 0 and a < 1": "0", "a == 1": "1", "a > 1": "oo"},
        ),
        ("sin(a*x)", "oo", {"a == 0": "0", "a != 0": "no-limit"}),
        ("(x - 1)/(x - a)", "a", {"a == 1": "1", "a != 1": "no-limit"}),
    ],
)
def test_regions_are_merged_and_simple(text, at, rows):
    assert table(hf.limit(text, at=at)) == rows


@pytest.mark.parametrize(
    ("ask", "shown"),
    [
        (lambda: hf.limit("(1 + a/x)^x"), "exp(a)"),
        (lambda: hf.limit("(x^a - 2^a)/(x - 2)", at=2), "2^a*a/2"),
        (lambda: hf.limit("x^(a*b - 1)", assume=["a >= 1", "b > 1"]), "oo"),
        (lambda: hf.limit("x^(a^2 + 1)"), "oo"),
        (lambda: hf.limit("x^(a - 1)", assume="a == 1"), "1"),
        (lambda: hf.limit("a^x", assume="0 < a < 1"), "0"),
        (lambda: hf.sign("a - b", assume="a > b"), "1"),
        (lambda: hf.series("sin(x)", at="a", order=1), "sin(a) + cos(a)*(x - a) + O((x - a)^2)"),
        (
            lambda: hf.expand("1/(1 - 1/x) - 1/(1 - 1/x - x^-a)", terms=2, assume="a > 2"),
            "-x^(-a) - 2*x^(-a - 1) + Θ(x^(-a - 2))",
        ),
    ],
)
def test_no_needless_split(ask, shown):
    assert str(ask()) == shown


def test_the_papers_example_3():
    assert table(hf.expand("exp(1/x + exp(a*x)) - exp(1/x)", terms=1)) == {
        "a < 0": "exp(a*x) + Θ(exp(a*x)/x)",
        "a == 0": "E - 1 + Θ(1/x)",
        "a > 0": "exp(exp(a*x)) + Θ(exp(exp(a*x))/x)",
    }


def test_compare_and_roots_split_too():
    assert {str(case.when[0]): case.answer.relation for case in hf.compare("x^a", "x")} == {
        "a < 1": "≺",
        "a == 1": "∼",
        "a > 1": "≻",
    }
    found = hf.roots("y^2 - a*x", terms=1)
    assert [sum(root.real for root in found.case(a=a).answer) for a in (-1, 0, 1)] == [0, 1, 2]


def test_the_result_prints_converts_and_evaluates():
    a, x = sympy.symbols("a x", real=True)
    found = hf.limit(x**3 / (a * x - sympy.atan(x)), at=0)
    assert str(found) == "a != 1 | 0\na == 1 | 3"
    assert found.latex() == (
        r"\begin{cases} 0 & \text{if } a \ne 1 \\ 3 & \text{if } a = 1 \end{cases}"
    )
    assert [found.to_sympy().subs(a, value) for value in (1, 2)] == [3, 0]
    assert (found.subs(a=1), found.evalf(a=1), found.case(a="pi").answer) == (3, 3, 0)
    assert pickle.loads(pickle.dumps(found)) == found
    with pytest.raises(hf.UndecidedError, match="depends on the parameters"):
        bool(hf.is_zero("a*x"))


def test_weak_keeps_and_marks_what_may_be_empty():
    found = hf.Engine(regions="weak").limit("x^(a^2 + 1)")
    assert [case.inhabited for case in found] == [False] * 3
    assert all(case["maybe_empty"] for case in found.to_json()["cases"])


def test_too_many_regions():
    with pytest.raises(hf.TooLargeError, match=r"assume.*max_regions is 5"):
        hf.Engine(max_regions=5).expand("x^a + x^b + x^c + x^d", terms=4)


def test_bad_assumptions():
    with pytest.raises(hf.UndefinedError, match="no values satisfy"):
        hf.limit("x^a", assume=["a > 1", "a < 0"])
    with pytest.raises(hf.ParseError, match="expected a comparison"):
        hf.limit("x^a", assume="a")


@given(st.integers(0, 10**6))
@settings(max_examples=60)
def test_one_region_holds_and_agrees_with_numbers_put_in_first(seed):
    assert parametric.faults(hf.Engine(), Random(seed)) == []


@pytest.mark.parametrize(
    ("text", "options", "shown"),
    [
        ("x^a", {"at": 0, "assume": "a > 0"}, "0"),
        ("x^a", {"at": 0, "assume": "-1 < a < 0"}, "oo (from above only)"),
        ("x^a*log(x)", {"at": 0, "assume": "a < 0"}, "-oo (from above only)"),
        ("floor(a - 1/x)", {"assume": "0 < a <= 1"}, "0"),
        ("1/exp(I*a) + 1/x", {}, "exp(-I*a)"),
        ("(1 + x^a)^(1/x^b)", {"assume": "b < a < 0"}, "oo"),
    ],
)
def test_powers_and_floors_of_parameters(text, options, shown):
    assert str(hf.limit(text, **options)) == shown


@pytest.mark.parametrize(("at", "assume"), [(-1, None), (0, "a < 0")])
def test_a_power_that_exists_for_whole_exponents_is_not_called_undefined(at, assume):
    with pytest.raises(hf.UnsupportedError, match="only if that is an integer"):
        hf.limit("x^a", at=at, assume=assume)
