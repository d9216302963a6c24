"""Sums and products, against their terms added up in mpmath."""

import mpmath
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import hardyfield as hf
from hardyfield.syntax import expr as ex
from hardyfield_plugins.integrals.quadrature import scratch_field

_NAMES = {name: getattr(mpmath, name) for name in dir(mpmath)}
_NAMES["harmonic"] = lambda k, m=1: mpmath.fsum(mpmath.mpf(j) ** -m for j in range(1, int(k) + 1))


def added(f, low, high, n):
    """The sum at n, by Python alone. A tail must fall fast."""
    code = compile(f.replace("^", "**"), "summand", "eval")
    first, last = (int(eval(b.replace("oo", "60*n"), _NAMES, {"n": n})) for b in (low, high))
    values = ({"n": mpmath.mpf(n), "k": mpmath.mpf(k)} for k in range(first, last + 1))
    return mpmath.fsum(eval(code, _NAMES, own) for own in values)


def assert_expands(f, low, high, terms):
    """What the terms leave is far below the last of them, and ever more so."""
    result = hf.expand(f"sum({f}, k, {low}, {high})", var="n", terms=terms)
    ratios = []
    with mpmath.workdps(50):
        for n in (24, 96):
            values = [sympy.N(term.to_sympy().subs("n", n), 50) for term in result.terms]
            values = [mpmath.mpf(str(sympy.re(value))) for value in values]
            ratios.append(abs((added(f, low, high, n) - sum(values)) / values[-1]))
    assert ratios[1] < 1e-10 or ratios[1] < min(0.6, 0.9 * ratios[0])


@pytest.mark.parametrize(
    ("f", "low", "high", "terms"),
    [
        ("sqrt(2*k + 1)", "0", "n", 4),
        ("k*log(k)", "1", "n", 6),
        ("k^3*log(k)", "2", "n", 7),
        ("log(k + 2)/(k + 2)", "0", "n", 3),
        ("1/(k^2 + 2*k + 2)", "-3", "n", 3),
        ("k/(k^2 + 1)^2", "1", "2*n", 3),
        ("log(1 + 1/k^2)", "1", "n", 3),
        ("abs(k - 10)/k^2", "1", "n", 3),
        ("(-1)^k*log(k)", "1", "n", 3),
        ("(-1)^k/(3*k + 1)", "0", "n + 1", 3),
        ("cos(2*pi*k/3)/k", "1", "n", 2),
        ("1/(k + (-1)^k)", "2", "n", 3),
        ("2^k*log(k)", "1", "n", 3),
        ("1/(k*2^k)", "n", "oo", 3),
        ("k^k", "1", "n", 3),
        ("exp(-k^2/9)", "n", "oo", 2),
        ("binomial(2*k, k)/4^k", "0", "n", 3),
        ("harmonic(k)/(k*(k + 1))", "1", "n", 3),
        ("k*harmonic(k)", "1", "n", 6),
        ("k/(n^2 + k^2)", "1", "n", 3),
        ("log(k)/(n + k)", "1", "n", 4),
        ("1/sin(pi*k/n)", "1", "n - 1", 3),
        ("sqrt(n^2 - k^2)", "1", "n", 4),
        ("1/(n + k^2)", "1", "n", 3),
        ("(-1)^k/(n + k)", "0", "n", 2),
        ("log(k)*exp(-k/n)", "1", "oo", 4),
        ("1/(exp(k/n) - 1)", "1", "oo", 4),
        ("(k/n)^k", "1", "n", 2),
        ("1/binomial(n, k)", "0", "n", 3),
        ("binomial(3*n, k)", "0", "n", 2),
        ("binomial(n, k)*abs(n - 2*k)", "0", "n", 2),
        ("binomial(n, k)*binomial(n + k, k)", "0", "n", 2),
        ("binomial(n, k)*k^2*3^k", "1", "n", 2),
        ("n^k/factorial(k)", "0", "n", 3),
        ("binomial(n, k)*2^((k - n)*(k + n - 1)/2)", "0", "n", 1),
        ("n^k/factorial(k)^2", "0", "n", 3),
        ("1/(1 + (k - n/2)^2)", "0", "n", 2),
        ("(-k)^k", "1", "n", 2),
        ("(-1)^(n*k)/k^2", "1", "n", 2),
        ("(-1)^k/sqrt(2*k + 3)", "0", "n", 3),
        ("(-1)^k/(k^2*binomial(2*k, k))", "3", "n", 3),
        ("harmonic(k)*harmonic(k + 1, 2)/(k + 1)^2", "2", "n", 3),
        ("harmonic(k)^3/k^4", "1", "n", 3),
        ("sin(k)/k^3", "2", "n", 4),
        ("atan(-2/k^2)", "2", "n", 3),
    ],
)
def test_expansion_agrees_with_the_terms(f, low, high, terms):
    assert_expands(f, low, high, terms)


@settings(max_examples=10, deadline=None, derandomize=True)
@given(st.integers(0, 3), st.integers(1, 3), st.integers(1, 4), st.sampled_from(["1", "(-1)^k"]))
def test_rational_summands(a, m, first, sign):
    assert_expands(f"{sign}/((k + {a})^{m}*(2*k + 1))", str(first), "n", 2)


@pytest.mark.parametrize(
    "zero",
    [
        "sum(1/k^2, k, 1, oo) - pi^2/6",
        "sum(k^2/factorial(k), k, 0, oo) - 2*E",
        "sum(sin(k)/k, k, 1, oo) - (pi - 1)/2",
        "sum(1/(k^2 + 1), k, -oo, oo) - pi*coth(pi)",
        "sum(1/k, k, 1, n) - harmonic(n)",
        "sum(1/k, k, 2*n, n) + sum(1/k, k, n + 1, 2*n - 1)",
        "sum(k*factorial(k), k, 1, n) - factorial(n + 1) + 1",
        "sum(2^k/k, k, 1, n) - sum(2^k/k, k, 3, n - 1) - 2^n/n - 4",
        "sum(fibonacci(k), k, 0, n) - fibonacci(n + 2) + 1",
        "sum(floor(k/2), k, 1, n) - floor(n^2/4)",
        "sum(sum(j*k, j, 1, k), k, 1, n) - n*(n + 1)*(n + 2)*(3*n + 1)/24",
        "sum(sum(1/j, j, k, n), k, 1, n) - n",
        "sum(k*binomial(n, k), k, 0, n) - n*2^(n - 1)",
        "sum(k^2*n^k/factorial(k), k, 2, oo) - n*(n + 1)*exp(n) + n",
        "sum((-1)^k/(k*n^k), k, 1, oo) + log(1 + 1/n)",
        "sum((-n)^k/factorial(k + 1), k, 0, oo) - (1 - exp(-n))/n",
        "sum(k*n^k/factorial(k - 1), k, 1, oo) - n*(n + 1)*exp(n)",
        "sum(n, n, 1, n) - n*(n + 1)/2",
        "product(1 - 1/k^2, k, 2, n) - (n + 1)/(2*n)",
        "product(1 + k/n, k, 1, n) - factorial(2*n)/(factorial(n)*n^n)",
        "product(1/2 - k, k, 1, n) - (-1)^n*gamma(n + 1/2)/sqrt(pi)",
        "product(k - 300, k, 1, n)",
        "product(1 - k/n, k, 1, n)",
        "product(1 - 1/k, k, 2, oo)",
        "product(1 - 1/k, k, n, oo)",
        "product(k - 3, k, 1, oo)",
        "sum((-1)^floor(k/2)/k, k, 1, oo) - pi/4 + log(2)/2",
        "product(exp((-1)^k*k/2 - k), k, 1, oo)",
        "sum(sum(1, j, 1, k*(k + 1)/2), k, 1, n) - n*(n + 1)*(n + 2)/6",
        "sum(harmonic(k)^2/k^2, k, 1, oo) - 17*pi^4/360",
        "sum(1/(k^2*2^k), k, 1, oo) - pi^2/12 + log(2)^2/2",
        "sum(sin(pi*k/2)/k^2, k, 1, oo) - Catalan",
        "sum(harmonic(k)/2^k, k, 1, oo) - log(4)",
        "sum(binomial(2*k, k)/5^k, k, 0, oo) - sqrt(5)",
        "sum(cos(k)/k^2, k, 1, oo) - pi^2/6 + pi/2 - 1/4",
        "sum(zeta(2*k) - 1, k, 1, oo) - 3/4",
        "sum((-1)^k*zeta(k)/k, k, 2, oo) - EulerGamma",
        "sum(atan(1/(k^2 + k + 1)), k, 1, oo) - pi/4",
        "sum(1/(sqrt(k) + sqrt(k + 1)), k, 1, n) - sqrt(n + 1) + 1",
    ],
)
def test_identities(zero):
    assert hf.is_zero(zero, var="n")


@pytest.mark.parametrize(
    ("expr", "digits"),
    [
        ("sum(1/(k*log(k)), k, 2, n) - log(log(n))", "0.7946786454528994"),
        ("product(1 - 1/2^k, k, 1, n)", "0.2887880950866024"),
        ("sum(k^2*sin(1/k), k, 1, n) - n*(n + 1)/2 + log(n)/6", "-0.086388455793438333"),
        ("sum((-1)^k*sqrt(k^2 + 1), k, 0, n) - (-1)^n*(2*n + 1)/4", "0.478402726221926"),
        ("sum(1/(2^k - 1), k, 1, n)", "1.606695152415292"),
        ("sum(1/((k + 1)*sqrt(k) + k*sqrt(k + 1)), k, 1, n)", "1"),
        ("sum(atan(2*k) - atan(2*k - 2), k, 1, n) - pi/2 + 1", "1"),
    ],
)
def test_constants_without_closed_form_have_balls(expr, digits):
    assert abs(hf.limit(expr).evalf(18) - mpmath.mpf(digits)) < 1e-15


@pytest.mark.parametrize(
    "expr",
    [
        "sum(1/(k - 10^9), k, 1, n)",
        "sum(1/(2^k - 2^40), k, 1, n)",
        "sum(sqrt(k - 50), k, 1, n)",
        "sum(1/(2*k - n), k, 1, n)",
        "sum(1/k, k, -n, n)",
        "sum(1/(k*log(k)), k, 2, oo)",
        "sum((-1)^k, k, 1, oo)",
    ],
)
def test_poles_and_divergence_are_undefined(expr):
    with pytest.raises(hf.UndefinedError):
        hf.limit(expr, var="n")


def test_a_short_range_needs_nothing_beyond_itself():
    exact = mpmath.fsum(mpmath.sqrt(k) for k in range(301))
    assert abs(hf.limit("sum(sqrt(300 - k), k, 0, 300)").evalf(15) - exact) < 1e-9


@pytest.mark.parametrize(
    "expr",
    [
        "sum(1/(sqrt(k) - 10^6), k, 1, n)",
        "sum(exp(-n*((k/n - 1/4)*(k/n - 3/4))^2), k, 0, n)",
        "sum(binomial(n, k)*exp(n*exp(-(k - n/5)^2)), k, 0, n)",
        "sum(1/((k + log(n))*sqrt(n + k)), k, 1, n)",
        "sum(1/(2 + sin(k^2/n)), k, 1, n)",
        "sum((-1)^k*binomial(n, k)/k, k, 1, n)",
        # Each of these changes near k = sqrt(n), which neither end shows.
        "sum(n^(1/k)*exp(-k/sqrt(n)), k, 1, n)",
        "sum(cosh(n^7*k^8/(n + k^2)^8)/2^k, k, 0, n)",
        "sum(2^-k/(1 - n^7*k^8*sqrt(1 + k/n)/(n + k^2)^8), k, 0, n)",
        "sum(trigamma(k/sqrt(n)), k, 1, n)",
        "sum(sum(j, j, 1, k/2), k, 1, n)",
        # These are defined.
        "sum(1/((k - (-1)^k)*(n + k)), k, 1, n)",
        "product(exp(-k/n), k, 1, oo)",
    ],
)
def test_an_unproved_hypothesis_is_a_refusal(expr):
    with pytest.raises((hf.UnsupportedError, hf.UndecidedError)):
        hf.leading_term(expr, var="n")


def test_a_second_narrow_peak_counts():
    peaks = "exp(-(k - n)^2/n) + n*exp(-(k - 3*n)^2)"
    theta = mpmath.jtheta(3, 0, mpmath.exp(-1))
    assert abs(hf.limit(f"sum({peaks}, k, 0, 4*n)/n").evalf(12) - theta) < 1e-10


@pytest.mark.parametrize(
    "expr",
    [
        "sum(exp(-k^2/n), k, 0, oo) - sqrt(pi*n)/2 - 1/2",
        "sum(n/(n^2 + k^2), k, 1, oo) - pi/2 + 1/(2*n)",
    ],
)
def test_what_lies_beyond_all_orders_is_never_zero(expr):
    with pytest.raises(hf.UndecidedError):
        hf.Engine(max_cancellations=20).is_zero(expr, var="n")


def test_parameters_split_the_answer():
    cases = hf.leading_term("sum(a^k/k, k, 1, n)", var="n", assume="a > 0")
    assert {str(case.answer) for case in cases} == {"-log(1 - a)", "log(n)", "a*a^n/((a - 1)*n)"}


@pytest.mark.parametrize("f", ["a*n/k", "a*(1 + 1/n)^k", "sin((a + pi)*k)"])
def test_divergence_is_not_claimed_where_the_terms_vanish(f):
    cases = hf.limit(f"sum({f}, k, 1, oo)", var="n", assume=["a > -1", "a < 1"])
    assert len(list(cases)) > 1


def test_sympy_adds_up_an_alternating_constant():
    constant = hf.limit("sum((-1)^k*sin(1/k), k, 1, n)")
    assert abs(constant.to_sympy().evalf(8) + 0.55079685) < 1e-7


def test_a_ball_keeps_to_the_time_limit_of_its_field():
    field = scratch_field(hf.Engine()._setup.functions)
    k = ex.symbol("k")
    field.deadline, field.tick = 0, lambda: None
    with pytest.raises(hf.UndecidedError):
        field.ball(ex.call("Sum", ex.call("atan", k**-5), k, 7, ex.INFINITY), 64)


def test_a_power_with_a_parameter_times_a_logarithm():
    rest = "sum(k^a*log(k), k, 1, n) - n^(a + 1)*(log(n) - 1/(a + 1))/(a + 1)"
    assert hf.limit(f"({rest})/(n^a*log(n))", var="n", assume="a > 0") == "1/2"


def test_the_bell_numbers_have_the_expansion_of_moser_and_wyman():
    peak = "(n/LambertW(n))^n*exp(n/LambertW(n) - n)/sqrt(1 + LambertW(n))"
    assert hf.limit(f"(sum(k^n/factorial(k), k, 0, oo)/({peak}) - 1)*n/log(n)") == "-1/12"


def test_a_power_series_at_a_finite_point():
    assert hf.limit("(sum(x^k/k^2, k, 1, oo) - x)/x^2", at=0, side="+") == "1/4"


def test_sympy_forms():
    k, n = sympy.symbols("k n")
    assert hf.limit(sympy.Product(1 + k / n**2, (k, 1, n))) == "exp(1/2)"
