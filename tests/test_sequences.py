"""An integer variable, and integer parameters."""

import pytest
import sympy
from flint import acb, arb
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import hardyfield as hf
from hardyfield.base.rationals import only_integer
from referee.evaluation import precision, value

N = {"var": "n", "assume": "integer(n)"}
NM = {"var": "n", "assume": "integer(n, m)"}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("(-1)^n/n", "0"),
        ("(-1)^(n*(n + 1))", "1"),
        ("n*(1 + (-1)^n) + log(n)", "oo"),
        ("sin(pi*sqrt(n^2 + 3*n))^2", "1"),
        ("frac(sqrt(4*n^2 + n))", "1/4"),
        ("floor(n/1000)/n", "1/1000"),
        ("sin(pi*2^n/3)^2", "3/4"),
        ("Mod(2^(3*n + 2), 7)", "4"),
        ("frac((3 + sqrt(7))^n)", "1"),
        ("Mod(fibonacci(3*n), 2)", "0"),
        ("sin(pi*CRootOf(t^3 - t - 1, 0)^n)", "0"),
        ("cos(pi*n!/7)", "1"),
        ("n*sin(2*pi*E*n!)", "2*pi"),
        ("(-1)^n*n*sin(pi*E*n!)", "-pi"),
        ("(-1)^n*n*(subfactorial(n) - n!/E)", "1"),
        ("lucas(n)^2 - 5*fibonacci(n)^2 - 4*(-1)^n", "0"),
        ("catalan(n + 1)/catalan(n)", "4"),
        ("factorial2(n)*factorial2(n - 1)/n!", "1"),
        ("binomial(-n, n)*(-1)^n/binomial(2*n, n)", "1/2"),
        ("(-1)^n*diff(sin(pi*n))", "pi"),
        ("Piecewise((1, Mod(n, 2) == 0), (-(-1)^n, True))", "1"),
    ],
)
def test_limits(text, expected):
    assert hf.limit(text, **N) == expected


@pytest.mark.parametrize(
    "text",
    [
        "(-1)^n",
        "(-2)^n",
        "sin(n)",
        "tan(n)",
        "sin(n^2)",
        "cos(pi*n^(3/2))",
        "frac(sqrt(2)*n)",
        "Mod(n, 500)",
        "(-1)^floor(log(n))",
    ],
)
def test_no_limit(text):
    with pytest.raises(hf.NoLimitError):
        hf.limit(text, **N)


@pytest.mark.parametrize(
    "text",
    [
        "sin(2*pi*n*(atan(1/2) + atan(1/3))*4/pi)",
        "sin(pi*n^2*sqrt(3 + 2*sqrt(2)) - pi*n^2*sqrt(2))",
        "sin(pi*binomial(2*n, n))",
        "sin(pi*n^n)",
        "(-1)^(2*binomial(2*n, n))",
        "sin(2*pi*2^(2^n))",
    ],
)
def test_a_wave_that_stands_still_on_the_integers_is_not_said_to_move(text):
    try:
        assert hf.limit(text, **N) in (0, 1)
    except (hf.UndecidedError, hf.UnsupportedError):
        return


@pytest.mark.parametrize("text", ["1/sin(pi*n)", "log((-1)^n)", "(-1)^(n/2)", "gamma(-n)"])
def test_undefined(text):
    with pytest.raises(hf.UndefinedError):
        hf.limit(text, **N)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("log(1 + (-1)^n/n)", "(-1)^n/n - 1/(2*n^2) + Θ(1/n^3)"),
        ("floor(n/2)", "n/2 - 1/4 + (-1)^n/4"),
        ("n + cos(2*pi*n/5)", "n + cos(2*pi*n/5)"),
        ("1/(n + Mod(n, 3))", "1/n - Mod(n, 3)/n^2 + O(1/n^3)"),
        ("1 + sin(pi*n/2)/n + 1/n^2", "1 + sin(pi*n/2)/n + Θ(1/n^2)"),
    ],
)
def test_classes_print_as_one_formula(text, expected):
    assert str(hf.expand(text, terms=2, **N)) == expected


PERIODIC = st.sampled_from(
    ["(-1)^n", "Mod(n, 3)", "cos(pi*n/2)", "Mod(n^2, 5)", "(n/4 - floor(n/4))", "1"]
)


@settings(max_examples=8, deadline=None, derandomize=True, phases=[Phase.generate])
@given(PERIODIC, PERIODIC, st.sampled_from(["oo", "-oo"]))
def test_series_agree_with_the_values(a, b, at):
    text = f"(1 + {a}/n)^n + n/(n + {b})"
    terms = hf.series(text, at=at, order=1, **N).to_json()["terms"]
    with precision(4000):
        for k in range(10**6, 10**6 + 12):
            n = acb(k if at == "oo" else -k)
            assert abs(value(text, n=n) - sum(value(term, n=n) for term in terms)) < 2e5 / k**2


def test_other_operations():
    assert hf.is_zero("floor(n/2) + ceiling(n/2) - n", **N)
    assert not hf.is_zero("1 + (-1)^n", **N)
    assert hf.is_zero("subfactorial(n + 1) - n*(subfactorial(n) + subfactorial(n - 1))", **N)
    assert hf.sign("n + (-1)^n*(n - 1)", **N) == 1
    assert hf.compare("(-1)^n", "n", **N) == "≺"
    assert str(hf.leading_term("n^2*(1 + (-1)^n) + n", **N)) == "(1 + (-1)^n)*n^2"
    with pytest.raises(hf.UndecidedError, match="odd n"):
        hf.sign("(-1)^n", **N)


def test_arithmetic_keeps_the_largest_error_term():
    found = hf.expand("(1 + (-1)^n)/(n + 1) + 1/(n^2 + 1)", terms=2, **N)
    assert str(found * found) == "2*(1 + (-1)^n)/n^2 - 2*(1 + (-1)^n)/n^3 + O(1/n^4)"


def test_sympy_declares_integers_and_parities():
    whole, even, odd = (sympy.Symbol("n", **{fact: True}) for fact in ("integer", "even", "odd"))
    assert (
        hf.limit((-1) ** whole / whole + sympy.fibonacci(whole) / sympy.lucas(whole)) == "1/sqrt(5)"
    )
    assert hf.limit("(-1)^n", even) == 1
    assert hf.limit("(-1)^n", odd) == -1
    assert str(hf.expand("sin(pi*n/2)/n", odd)) == "sin(pi*n/2)/n"


def test_integer_parameters():
    assert str(hf.limit("(x - 1)^m", at=0, assume="integer(m)").subs(m=3)) == "-1"
    found = hf.limit("cos(2*pi*m*n/3)", **NM)
    assert found.case(m=-3).answer == 1
    assert found.case(m=4).answer.kind == "no-limit"
    assert hf.limit("n^(m*(m - 1))/(1 + n^(m*(m - 1)))", **NM).case(m=2).answer == 1
    assert hf.limit("(-1)^m", "x", assume=["integer(m)", "Mod(m, 2) == 1"]) == -1


def test_regions_without_integers_are_left_out():
    assert hf.sign("(2*m - 1)*(3*m - 2)", "x", assume="integer(m)") == 1


def test_values_at_numbers():
    names = ["fibonacci", "lucas", "catalan", "factorial2", "subfactorial"]
    assert [hf.limit(f"{name}(7)") for name in names] == [13, 29, 429, 105, 1854]
    assert hf.limit("Mod(-7, 3) + Mod(7/2, -1)") == "3/2"


@pytest.mark.parametrize("text", ["(-1)^n/n", "sin(pi*n)"])
def test_the_error_says_how_to_declare_a_sequence(text):
    with pytest.raises(hf.HardyfieldError, match=r"assume integer\(n\)"):
        hf.limit(text)


def test_sympys_mod():
    n = sympy.Symbol("n", integer=True)
    assert hf.limit(sympy.Mod(n, 3) + sympy.Mod(-n - 1, 3)) == 2


def test_an_integer_too_long_to_write_out_is_no_crash():
    assert only_integer(arb(2) ** 2**40) is None
    assert only_integer(arb(7, 0.25)) == 7
