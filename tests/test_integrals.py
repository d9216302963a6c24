"""Definite integrals: constants, expansions against quadrature, divergence, and what is refused."""

import mpmath
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import hardyfield as hf
from hardyfield_plugins.commands.plot.sampling import sample

mp = mpmath.mp.clone()
mp.dps = 25
WHOLE = {"var": "n", "assume": "integer(n)"}
ZERO = {"at": 0, "side": "+"}


def same(a, b):
    return bool(hf.is_zero(f"({a}) - ({b})"))


@pytest.mark.parametrize(
    ("integral", "value"),
    [
        ("1/(1 + t^3), t, 0, oo", "2*pi/sqrt(27)"),
        ("t^2/(1 + t^2), t, 0, 1", "1 - pi/4"),
        ("1/(2 + cos(t)), t, 0, 2*pi", "2*pi/sqrt(3)"),
        ("log(sin(t)), t, 0, pi/2", "-pi*log(2)/2"),
        ("log(1 + t)/t, t, 0, 1", "pi^2/12"),
        ("exp(-t)*log(t), t, 0, oo", "-EulerGamma"),
        ("t^3/(exp(t) - 1), t, 0, oo", "pi^4/15"),
        ("sin(t)^2/t^2, t, 0, oo", "pi/2"),
        ("cos(t)/(1 + t^2), t, -oo, oo", "pi/E"),
        ("sin(t^2), t, 0, oo", "sqrt(pi/8)"),
        ("sqrt(1 - t^2), t, 1, -1", "-pi/2"),
        ("(exp(-t) - exp(-3*t))/t, t, 0, oo", "log(3)"),
        ("abs(t - 1)*Piecewise((1, t < 2), (t, True)), t, 0, 3", "29/6"),
        ("besselj(0, 2*t), t, 0, oo", "1/2"),
    ],
)
def test_a_constant_has_its_closed_form(integral, value):
    found = str(hf.limit(f"integral({integral})"))
    assert "integral" not in found
    assert same(found, value)


@pytest.mark.parametrize(
    ("integral", "reference"),
    [
        ("t^(-t), t, 0, oo", lambda: mp.quad(lambda t: t**-t, [0, 1, 5, 40])),
        (
            "sin(t)/(1 + (t + 1)^2), t, 0, oo",
            lambda: mp.quadosc(lambda t: mp.sin(t) / (1 + (t + 1) ** 2), [0, mp.inf], omega=1),
        ),
        # A pole just off the path, and a branch point at its end.
        (
            "sqrt(t)*exp(t)/((t - 1)^2 + 10^-8), t, 0, 2",
            lambda: mp.quad(
                lambda t: mp.sqrt(t) * mp.exp(t) / ((t - 1) ** 2 + mp.mpf(10) ** -8),
                [0, *sorted(1 + s * mp.mpf(10) ** -k for s in (-1, 1) for k in range(1, 6)), 2],
            ),
        ),
    ],
)
def test_any_other_constant_is_enclosed_and_reads_back(integral, reference):
    found = hf.limit(f"integral({integral})")
    assert "integral" in str(found)
    assert abs(found.evalf(12) / reference() - 1) < 1e-11
    assert hf.limit(str(found)) == found


@pytest.mark.parametrize(
    ("expr", "options", "terms"),
    [
        ("integral(sqrt(1 + t^2), t, 0, x)", {}, "x^2/2; log(x)/2; log(2)/2 + 1/4"),
        ("integral(1/sin(t), t, x, pi/2)", ZERO, "-log(x); log(2); -x^2/12"),
        ("integral(1/log(t), t, 2, x) - li(x) + 1/x", {}, "-Ei(log(2)); 1/x"),
        ("integral(exp(t)*sqrt(t), t, 1, x)/exp(x)", {}, "sqrt(x); -1/(2*sqrt(x))"),
        ("integral(integral(exp(-s^2), s, 0, t), t, 0, x)", {}, "sqrt(pi)*x/2; -1/2"),
        ("integral(exp(-x*t), t, 0, 1)", {}, "1/x; -exp(-x)/x"),
        ("integral(t^2/(exp(x*t) - 1), t, 0, 1)", {}, "2*zeta(3)/x^3; -exp(-x)/x"),
        ("integral(exp(-x*t)/log(t), t, 0, 1/2)*x", {}, "-1/log(x); EulerGamma/log(x)^2"),
        ("integral(exp(-x*cosh(t)), t, 0, oo)", ZERO, "-log(x); log(2) - EulerGamma"),
        ("integral(exp(-t - x/t), t, 0, oo)", ZERO, "1; x*log(x); (2*EulerGamma - 1)*x"),
        ("integral(t^x*exp(-t), t, x, oo)*(E/x)^x", {}, "sqrt(pi*x/2); 2/3"),
        ("integral(sqrt(t)/(exp(t - x) + 1), t, 0, oo)", {}, "2*x^(3/2)/3; pi^2/(12*sqrt(x))"),
        ("integral(1/sqrt((1 + t)*(1 + x - t)), t, 0, x)", {}, "pi; -4/sqrt(x)"),
        ("integral(x*exp(t)/(t^2 + x^2), t, -1, 1)", ZERO, "pi"),
        ("integral(exp(-x*t)*sin(t)/t, t, 0, oo)", ZERO, "pi/2; -x; x^3/3"),
        ("integral(cos(x*t)*exp(-t^2), t, 0, oo)", {}, "sqrt(pi)*exp(-x^2/4)/2"),
        ("diff(integral(exp(-x*t)/(1 + t^3), t, 0, oo))", {}, "-1/x^2; 24/x^5"),
        # A narrow spike that is higher than the broad peak, and a tail that wins.
        ("integral(exp(-x*t^2) + x^2*exp(-x^4*(t - 1/2)^2), t, 0, 1)", {}, "sqrt(pi)"),
        ("integral(exp(-x*t/(1 + t^2))/(1 + t^(3/2)), t, 0, oo)", {}, "sqrt(pi/x)"),
    ],
)
def test_known_expansions(expr, options, terms):
    terms = terms.split("; ")
    found = hf.expand(expr, terms=len(terms), **options).terms
    assert len(found) == len(terms)
    assert all(map(same, found, terms)), found


@pytest.mark.parametrize(
    ("integral", "order", "f", "end"),
    [
        ("exp(-x*(t - sin(t))), t, 0, pi", 3, lambda t, x: mp.exp(x * (mp.sin(t) - t)), 3),
        ("cos(x*sin(t) - 2*t), t, 0, 3", 3, lambda t, x: mp.cos(x * mp.sin(t) - 2 * t), 3),
        ("(1 - cos(x*t))/(t + t^2), t, 0, 1", 3, lambda t, x: (1 - mp.cos(x * t)) / (t + t**2), 1),
        ("exp(I*x*t^2)*log(t), t, 0, 1", 2, lambda t, x: mp.expj(x * t**2) * mp.log(t), 1),
        ("log(1/x + sin(t)), t, 0, pi/2", 3, lambda t, x: mp.log(1 / x + mp.sin(t)), mp.pi / 2),
    ],
)
def test_a_series_agrees_with_quadrature(integral, order, f, end):
    x = mp.mpf(100)
    truth = mp.quad(lambda t: f(t, x), mp.linspace(0, end, 25))
    found = hf.series(f"integral({integral})", at="oo", order=order).evalf(15, x=100)
    assert abs(found - truth) < 30 * x ** -(order + 0.5)


def test_a_constant_with_a_slow_tail_has_many_digits():
    found = hf.limit("integral(1/sqrt(1 + t + t^4), t, 0, x)").evalf(22)
    truth = mp.quad(lambda t: 1 / mp.sqrt(1 + t + t**4), [0, 1, 2, mp.inf])
    assert abs(truth - found) < 1e-20


def test_a_wave_under_a_limit_that_is_not_the_variable():
    found = hf.series("integral(sin(t + 1)/t, t, 1, 2*x)", at="oo", order=3).evalf(15, x=50)
    assert abs(found - mp.quad(lambda t: mp.sin(t + 1) / t, mp.linspace(1, 100, 20))) < 1e-7


@settings(max_examples=12)
@given(
    st.sampled_from(["t", "t^2", "t + t^2", "sin(t)", "1 - t", "(t - 1/2)^2"]),
    st.sampled_from(["exp(-S)", "1/(1 + S)^2", "1/(1 + exp(S))", "exp(-S)*cos(S)"]),
    st.sampled_from(["1", "1 + t", "1/(2 - t)"]),
)
def test_a_kernel_agrees_with_quadrature(shape, kernel, amplitude):
    if "sin" in shape and "exp" not in kernel:
        amplitude = "cos(t)"
    f = f"({amplitude})*{kernel}".replace("S", f"(x*({shape}))")
    numeric = sympy.lambdify(sympy.symbols("t x"), sympy.sympify(f), "mpmath")
    steps = [mpmath.mpf(4) ** -k for k in range(1, 10)]
    cuts = sorted({c + s * d for c in (0, 0.5, 1) for s in (-1, 0, 1) for d in steps})
    truth = mpmath.quad(lambda t: numeric(t, 10**4), [c for c in cuts if 0 <= c <= 1])
    found = hf.series(f"integral({f}, t, 0, 1)", at="oo", order=2).evalf(15, x=10**4)
    assert abs(found - truth) < 1e-8


def test_of_a_periodic_integrand_only_the_mean_is_claimed():
    assert same(hf.limit("integral(1/(2 + sin(3*t)), t, 1, x)/x"), "1/sqrt(3)")
    assert hf.limit("integral(abs(sin(x*t)), t, 0, 1)") == "2/pi"
    with pytest.raises(hf.UndecidedError):
        hf.limit("integral(abs(sin(t)), t, 0, x) - 2*x/pi")
    with pytest.raises(hf.UndefinedError, match="diverges"):
        hf.limit("integral(1/sin(t)^2, t, 1, x)")


def test_an_integer_variable_stays_whole_and_the_bound_symbol_does_not():
    assert hf.limit("sqrt(n)*integral(cos(t)^(2*n), t, 0, pi)", **WHOLE) == "sqrt(pi)"
    assert hf.limit("integral(sin((2*n + 1)*t)/sin(t), t, 0, pi)", **WHOLE) == "pi"
    assert hf.limit("integral(sin(pi*t)/t, t, 0, n)", **WHOLE) == "pi/2"


def test_parameters_split_by_convergence_and_by_the_place_of_the_peak():
    cases = hf.limit("x*integral(exp(-x*t)/(a + t), t, 0, oo)")
    assert cases.subs(a=2) == "1/2"
    with pytest.raises(hf.UndefinedError):
        cases.subs(a=-1)
    cases = hf.limit("sqrt(x)*integral(exp(-x*(t - a)^2)/(1 + t), t, 0, 1)")
    assert [str(cases.subs(a=a)) for a in (0, "1/2", 2)] == ["sqrt(pi)/2", "2*sqrt(pi)/3", "0"]


@pytest.mark.parametrize(
    ("integral", "options", "place"),
    [
        ("exp(-x*t)/t, t, 0, 1", {}, "0"),
        ("1/t, t, -1, x", {}, "0"),
        ("1/t^2, t, -x, x", ZERO, "0"),
        ("1/(t - x), t, 0, 1", ZERO, "x"),
        ("exp(-x*t + t^2/10^9), t, 0, oo", {}, "oo"),
        ("exp(-x*t/(1 + t^2)), t, 0, oo", {}, "oo"),
        ("t^(1/x - 1), t, 1, oo", {}, "oo"),
        ("sin(x*t), t, 0, oo", {}, "oo"),
        ("sin(t)^2/t, t, 1, oo", {}, "oo"),
        ("sin(x*t)/sin(t), t, 0, pi", {}, "pi"),
    ],
)
def test_a_divergent_integral_says_where(integral, options, place):
    with pytest.raises(hf.UndefinedError, match=f"diverges at t = {place} "):
        hf.limit(f"integral({integral})", **options)


@pytest.mark.parametrize(
    "difference",
    [
        "integral(exp(-x*t)/(1 + t^3), t, 0, 2) - integral(exp(-x*t)/(1 + t^3), t, 0, 1)",
        "integral(exp(t^2)*log(t), t, 1, x) - integral(exp(t^2)*log(t), t, 2, x)",
        "integral(cos(x*t)/(1 + t^2)^(3/2), t, 0, oo)",
    ],
)
def test_what_is_below_all_powers_is_not_taken_for_zero(difference):
    with pytest.raises(hf.UndecidedError):
        hf.is_zero(difference)


@pytest.mark.parametrize(
    "integral",
    [
        "exp(-x*t)/((t - 1)^2 + exp(-4*x)), t, 0, oo",
        "exp(-x*t)*floor(t), t, 0, 3",
        "t, t, 0, I*x",
    ],
)
def test_a_hypothesis_that_is_not_proved_is_a_refusal(integral):
    with pytest.raises(hf.UnsupportedError):
        hf.limit(f"integral({integral})")


def test_sympy_and_a_bound_symbol_that_is_named_like_the_variable():
    x = sympy.Symbol("x")
    assert hf.limit(sympy.Integral(sympy.exp(-(x**2)), (x, 0, x))) == "sqrt(pi)/2"


def test_plot_draws_the_true_values():
    curves = sample(hf.Engine(), "integral(exp(-x*t)/(1 + t^3), t, 0, 1)", (1.0, 5.0))
    truth = mp.quad(lambda t: mp.exp(-t) / (1 + t**3), [0, 1])
    assert curves.reference == "the function"
    assert curves.values[0].digits == pytest.approx(float(mp.log10(truth)), abs=1e-4)
