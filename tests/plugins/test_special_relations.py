"""Identities and signs of special functions off the real axis, at constants, and at towers."""

import pytest

import hardyfield as hf

T = "exp(exp(exp(exp(3))))"


@pytest.mark.parametrize(
    "zero",
    [
        "Abs(gamma(I*x))^2 - pi/(x*sinh(pi*x))",
        "gamma(1/5 + 1/x)*gamma(7/10 + 1/x) - 2^(3/5 - 2/x)*sqrt(pi)*gamma(2/5 + 2/x)",
        "gamma(1/9)*gamma(4/9)*gamma(7/9) - 2*pi*3^(1/6)*gamma(1/3)",
        "gamma(1/14)*gamma(9/14)*gamma(11/14) - 4*pi^(3/2)",
        "gamma(pi)*gamma(pi + 1/2) - 2^(1 - 2*pi)*sqrt(pi)*gamma(2*pi)",
        "Abs(gamma(1/2 + 2*I))^2 - pi/cosh(2*pi)",
        "digamma(1/10) + digamma(3/5) - 2*digamma(1/5) + 2*log(2)",
        "trigamma(1/6) - 5*trigamma(1/3) + 4*pi^2/3",
        "Ci((1 - 2*I)*x) - Chi((2 + I)*x) + I*pi/2",
        "Si((2 + I)*x) - I*Shi((1 - 2*I)*x)",
        "Si(1 + I + 1/x) - I*Shi(1 - I - I/x)",
        "LambertW((1 + I)*exp(1 + I)) - 1 - I",
    ],
)
def test_identities(zero):
    assert hf.is_zero(zero).value is True
    assert hf.is_zero(f"{zero} + exp(-20)").value is False


@pytest.mark.parametrize(
    "zero",
    [
        "gamma(a)*gamma(a + 1/2) - 2^(1 - 2*a)*sqrt(pi)*gamma(2*a)",
        "gamma(3*a)/gamma(a)/gamma(a + 2/3)*2*pi*3^(1/2 - 3*a) - gamma(a + 1/3)",
    ],
)
def test_multiplication_with_a_parameter(zero):
    assert hf.is_zero(zero, assume=["a > 0"]).value is True


def test_lambert_does_not_undo_a_point_of_another_branch():
    assert hf.is_zero("LambertW((1 + 4*I)*exp(1 + 4*I)) - 1 - 4*I").value is False


@pytest.mark.parametrize(
    ("germ", "limit"),
    [
        ("exp(x^2)*(gamma((1 + I)*x)*gamma(1 - (1 + I)*x)*sin(pi*(1 + I)*x) - pi)", "0"),
        ("exp(2*pi*x)*re(trigamma(1/2 + I*x))", "2*pi^2"),
        ("exp(2*pi*x)*(im(digamma(I*x)) - pi/2 - 1/(2*x))", "pi"),
        ("exp(2*pi*x)*(re(loggamma(1/2 + I*x)) + pi*x/2 - log(2*pi)/2)", "-1/2"),
    ],
)
def test_reflection_finds_terms_beyond_all_orders(germ, limit):
    assert str(hf.limit(germ)) == limit


@pytest.mark.parametrize(
    ("germ", "limit"),
    [("x^3*beta((1 + 2*I)*x, 3)*(1 + 2*I)^3", "2"), ("1/gamma((2 + I)*x)", "0")],
)
def test_gamma_divides_along_a_ray(germ, limit):
    assert str(hf.limit(germ)) == limit


@pytest.mark.parametrize(
    ("constant", "sign"),
    [
        ("zeta(3001) - 1 - 2^(-3001) - 2*3^(-3001)", -1),
        ("zeta(10^10) - 1 - 2^(-10^10)", 1),
        (f"zeta({T}) - 1", 1),
        (f"Ei(-{T}) + exp(-{T})/{T}", 1),
        (f"li({T}) - {T}/log({T})", 1),
        (f"digamma({T}) - log({T})", -1),
        (f"Shi({T}) - Chi({T})", 1),
        (f"Si({T}) - 8/5", -1),
        (f"erfi({T}) - exp({T}^2)/({T}*sqrt(pi))", 1),
        (f"LambertW({T}) - log({T})", -1),
        (f"Ei(1/{T}) + log({T}) - EulerGamma", 1),
        (f"gamma(1/{T}) - {T}/2", 1),
        (f"LambertW(-1/{T}) + 1/{T}", -1),
        (f"polylog(2, -{T})", -1),
        (f"polylog(3/2, 1/{T})", 1),
        (f"erfinv(1/{T}) - 1/{T}", -1),
        (f"erfcinv(1/{T}) - sqrt(log({T}))/2", 1),
        ("polylog(2000, 1/2) - 1/2", 1),
        ("trigamma(10^400) - 10^(-400)", 1),
        ("(-3)^(2^(2^(2^100)) + 1)", -1),
        ("(-1)^((3^(3^30) - 1)/2)", -1),
        ("(-1)^((5^(3^30) - 1)/2)", 1),
        ("(-1)^factorial(10^10)", 1),
    ],
)
def test_signs(constant, sign):
    assert str(hf.sign(constant)) == str(sign)


def test_half_of_an_odd_power_has_no_parity():
    with pytest.raises(hf.HardyfieldError):
        hf.sign("(-1)^(3^(3^30)/2)")


def test_a_refusal_names_the_budget_that_ran_out():
    with pytest.raises(hf.UndecidedError, match="bits at most") as refusal:
        hf.sign("zeta(3) - zeta(3 + exp(-1000))")
    assert "max_precision" not in str(refusal.value)


def test_increments_of_different_functions_stay_apart():
    z = "x + exp(-x^2)"
    first = f"(LambertW(exp({z})) - LambertW(exp(x)))*exp(x^2)"
    second = f"zeta({z} + exp(-x^3)) - zeta({z}) - zeta(x + exp(-x^3)) + zeta(x)"
    assert str(hf.limit(f"{first} + ({second})*2^x*exp(x^2 + x^3) - log(2)^2")) == "1"


@pytest.mark.parametrize(
    ("germ", "limit"),
    [
        ("exp(2*pi*a*x)*(im(digamma(1/2 + I*a*x)) - pi/2)", "-pi"),
        ("(Ci((1 + I*a)*x) - Chi((a - I)*x))/I", "pi/2"),
    ],
)
def test_a_ray_may_depend_on_a_parameter(germ, limit):
    assert str(hf.limit(germ, assume=["a > 0"])) == limit


def test_expint_of_a_high_order_is_not_real_on_its_cut():
    with pytest.raises(hf.UndefinedError):
        hf.limit("expint(300, -x)")


@pytest.mark.parametrize("tiny", ["exp(-exp(100))", "2^(-2^100)"])
def test_a_tiny_exponent_is_not_whole(tiny):
    with pytest.raises(hf.UndefinedError):
        hf.sign(f"(-1)^({tiny})")
