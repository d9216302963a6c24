"""The three series back ends agree with each other, with closed forms and with mpmath."""

import subprocess
import sys
from fractions import Fraction
from math import comb, factorial

import mpmath
import pytest
from flint import ctx, fmpq_series, fmpz
from hypothesis import given, settings
from hypothesis import strategies as st

import hardyfield as hf
from hardyfield_plugins.series.dense import Dense

BACKENDS = ("sparse", "dense", "auto")
# Each takes a small series to a small series.
FUNCTIONS = [
    "(exp({}) - 1)",
    "log(1 + {})",
    "sin({})",
    "(cos({}) - 1)",
    "tan({})",
    "atan({})",
    "asin({})",
    "(sqrt(1 + {}) - 1)",
    "((1 + {})^(-3) - 1)",
    "((1 + {})^20 - 1)",
    "((1 + {})^sqrt(2) - 1)",
]


def small_series(leaves):
    return st.recursive(
        st.sampled_from(leaves),
        lambda inner: (
            st.builds(str.format, st.sampled_from(FUNCTIONS), inner)
            | st.builds(str.format, st.sampled_from(["({} - {})", "({}*(2 + {}))"]), inner, inner)
        ),
        max_leaves=3,
    ).filter(lambda text: len(text) < 60)


def agreed(operation, text, **arguments):
    """The answer, which all the back ends must give."""
    sparse, dense, auto = (
        getattr(hf.Engine(series=name), operation)(text, **arguments) for name in BACKENDS
    )
    assert str(sparse) == str(dense) == str(auto)
    return auto


def coefficients(result):
    """The rational coefficient of each power of x."""
    pairs = (term.to_sympy().as_coeff_Mul() for term in result.terms)
    return {
        0 if power == 1 else int(power.as_base_exp()[1]): Fraction(c.p, c.q) for c, power in pairs
    }


@pytest.mark.parametrize(
    ("leaves", "order"),
    [
        (["x", "x^2", "(x/3)"], 32),
        (["x^(1/2)", "x^(1/3)"], 5),
        (["x^4", "x^6", "x^50"], 70),
        (["x", "(I*x)", "(sqrt(3)*x^2)"], 27),
        (["x^3", "(x^2*log(x))", "(pi*x^2)"], 26),
        (["x^sqrt(2)", "x^(2*sqrt(2))"], 37),
    ],
)
@settings(max_examples=10)
@given(data=st.data())
def test_back_ends_agree(leaves, order, data):
    outer = data.draw(st.sampled_from(["exp({})", "1/(1 + {})", "sin(1 + {})", "tan({})"]))
    agreed("series", outer.format(data.draw(small_series(leaves))), order=order)


@settings(max_examples=20)
@given(small_series(["x", "x^2", "(x/3)", "(I*x)"]))
def test_dense_gives_the_taylor_coefficients(text):
    mp, order = mpmath.mp.clone(), 12
    mp.dps = 40
    names = {name: getattr(mp, name) for name in dir(mp) if name in text} | {"I": mp.j}
    code = compile(text.replace("^", "**"), "series", "eval")
    expected = mp.taylor(lambda x: eval(code, names | {"x": x}), 0, order)
    found = [mp.zero] * (order + 1)
    for term in hf.Engine(series="dense").series(text, order=order).terms:
        value = term.to_sympy()
        c, k = value.as_coeff_exponent(*value.free_symbols)
        found[k] = mp.mpc(*[str(part) for part in c.evalf(40).as_real_imag()])
    assert all(mp.almosteq(a, b, 1e-25, 1e-25) for a, b in zip(found, expected, strict=True))


@pytest.mark.parametrize("name", ["dense", "auto"])
@pytest.mark.parametrize(
    ("text", "rule"),
    [
        ("exp(exp(x) - 1)", lambda k: Fraction(int(fmpz.bell_number(k)), factorial(k))),
        ("2/(1 + sqrt(1 - 4*x))", lambda k: Fraction(comb(2 * k, k), k + 1)),
        ("1/(1 - x - x^2)", lambda k: int(fmpz.fib_ui(k + 1))),
        ("1/cosh(x)", lambda k: Fraction(int(fmpz.euler_number(k)), factorial(k))),
    ],
)
def test_long_series_have_their_closed_forms(name, text, rule):
    result = hf.Engine(series=name).series(text, order=150)
    assert coefficients(result) == {k: rule(k) for k in range(151) if rule(k)}
    assert result.remainder.kind == "Theta"


def test_long_circular_series_match_flint(monkeypatch):
    monkeypatch.setattr(ctx, "cap", 121)
    x = fmpq_series([0, 1], prec=121)
    expected = (x.sin().tan() - x.tan().sin() + x.sin().cos().log().atan()).coeffs()
    result = hf.series("tan(sin(x)) - sin(tan(x)) + atan(log(cos(sin(x))))", order=120)
    assert coefficients(result) == {k: Fraction(str(c)) for k, c in enumerate(expected) if c}


@pytest.mark.parametrize(
    "text",
    [
        "x^x*exp(x)",
        "exp(pi*sin(x))",
        "(1 + sin(x))^pi",
        "(1 + pi*x)^a",
        "log(1 + x + E*x^2)",
        "atan(x + pi*x^2)",
        "cos(x + pi*x^2)",
        "sin(sin(x) + 1/log(x))",
        "tan(x + 1/log(x))",
        "erf(sin(x))",
        "erf(x^2 + pi*x^3)",
        "exp(sin(x))/(1 + E)",
    ],
)
def test_coefficients_that_are_not_rational(text):
    agreed("series", text, order=26)


def test_a_count_of_terms_needs_no_order():
    assert len(agreed("expand", "(1 + 1/x)^x", terms=70).terms) == 70


@pytest.mark.parametrize(
    ("text", "order", "expected"),
    [
        ("exp(x^(10^9))", 10**9, "1 + x^1000000000 + Θ(x^2000000000)"),
        ("exp(x^(10^9)) + x", 3, "1 + x + Θ(x^1000000000)"),
        ("x + x^(10^9)", 10**10, "x + x^1000000000"),
        ("exp(x + x^(10^9)) - exp(x)", 10**9, "x^1000000000 + Θ(x^1000000001)"),
        ("exp(x^250)*(1 + x)", 251, "1 + x + x^250 + x^251 + Θ(x^500)"),
        ("tan(exp(x^250 + x^251) - 1)", 251, "x^250 + x^251 + Θ(x^500)"),
        ("x^sqrt(2)*(1 + x)", 5, "x^sqrt(2) + x^(sqrt(2) + 1)"),
        ("sin(x)^2 + cos(x)^2", 1000, "1"),
    ],
)
def test_gaps_cost_nothing(text, order, expected):
    assert str(agreed("series", text, order=order)) == expected


def test_auto_skips_a_gap_after_dense_terms():
    text = "(1 + x)^50*(1 - x)^45 + exp(sin(x^700 + x^701)/x - x^699)"
    assert hf.series(text, order=700) == hf.Engine(series="sparse").series(text, order=700)


def test_a_long_polynomial_ends():
    result = agreed("series", "(1 + x)^50*(1 - 2*x)^45", order=200)
    assert result.exact
    assert coefficients(result)[95] == -(2**45)


def test_series_with_a_rule_of_their_own():
    agreed("expand", "exp(1/integral(exp(1/x^2)))*tan(sin(1/x))", terms=30)


@pytest.mark.parametrize("text", ["x^sqrt(2) + x^pi", "exp(x + x^sqrt(2))", "x^pi*exp(x) + exp(x)"])
def test_dense_refuses_what_has_no_common_step(text):
    with pytest.raises(hf.UnsupportedError, match="common step"):
        hf.Engine(series="dense").series(text, order=4)
    assert hf.Engine(series="dense,sparse").series(text, order=4) == hf.series(text, order=4)


@pytest.mark.parametrize(
    ("text", "order", "setting", "error"),
    [
        ("exp(x)*sin(x) + 1/(1 - x)", 80, {"max_size": 50}, hf.UnsupportedError),
        ("exp(exp(x) - 1)", 150, {"max_bits": 100}, hf.TooLargeError),
    ],
)
def test_auto_goes_on_where_dense_refuses_by_size(text, order, setting, error):
    with pytest.raises(error, match=next(iter(setting))):
        hf.Engine(series="dense", **setting).series(text, order=order)
    assert hf.Engine(**setting).series(text, order=order) == hf.series(text, order=order)


@pytest.mark.parametrize(
    ("text", "order", "dense"),
    [
        ("exp(sin(x))", 10, False),
        ("exp(sin(x))", 60, True),
        ("1/(1 - x - x^2)", 60, False),
        ("exp(sin(x)) + x^pi*exp(x)", 60, True),
        ("exp(x^1000)*exp(x^1001)", 10000, False),
    ],
)
def test_auto_goes_dense_only_where_that_pays(monkeypatch, text, order, dense):
    expected, asked, terms = hf.Engine(series="sparse").series(text, order=order), [], Dense.terms
    monkeypatch.setattr(Dense, "terms", lambda *call: asked.append(call) or terms(*call))
    assert hf.series(text, order=order) == expected
    assert bool(asked) == dense


def test_a_limit_does_not_import_the_dense_back_end():
    code = (
        "import sys, hardyfield as hf; print(hf.limit('(tan(sin(x)) - sin(tan(x)))/x^7', at=0),"
        " 'hardyfield_plugins.series.dense' in sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert done.stdout == "1/30 False\n"
