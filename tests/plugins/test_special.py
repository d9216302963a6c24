"""Limits, identities, constants, parameters and refusals of the special functions."""

import subprocess
import sys

import pytest
import sympy

import hardyfield as hf

LIMITS = [
    # The examples with special functions in Gruntz's thesis.
    ("(erf(x - exp(-exp(x))) - erf(x))*exp(exp(x) + x^2)", "oo", "-2/sqrt(pi)"),
    ("(gamma(x + 1/gamma(x)) - gamma(x))/log(x)", "oo", "1"),
    ("((gamma(x + 1/gamma(x)) - gamma(x))/log(x) - cos(1/x))*x*log(x)", "oo", "-1/2"),
    ("x*(gamma(x - 1/gamma(x)) - gamma(x) + log(x))", "oo", "1/2"),
    ("exp(exp(digamma(digamma(x))))/x", "oo", "exp(-1/2)"),
    # Terms beyond all orders.
    ("(Shi(x) - Chi(x))*x*exp(x)", "oo", "1"),
    ("(Ei(x) - 2*Shi(x))*x*exp(x)", "oo", "-1"),
    ("(Shi(x)^2 - Chi(x)^2)*x^2", "oo", "1"),
    ("erf(x)^(x*exp(x^2))", "oo", "exp(-1/sqrt(pi))"),
    ("(zeta(x + exp(-100x)) - zeta(x))*2^x*exp(100x)", "oo", "-log(2)"),
    ("(zeta(x + exp(-exp(x))) - zeta(x))*2^x*exp(exp(x))", "oo", "-log(2)"),
    ("(LambertW(x + exp(-x)) - LambertW(x))*x*exp(x)", "oo", "1"),
    # Nested calls.
    ("gamma(gamma(x + 1/(x*gamma(x)*log(x)^2)))/gamma(gamma(x))", "oo", "E"),
    ("(digamma(gamma(x)) - loggamma(x))*gamma(x)", "oo", "-1/2"),
    ("LambertW(gamma(x))/(x*log(x))", "oo", "1"),
    ("binomial(2x, x + sqrt(x))/binomial(2x, x)", "oo", "exp(-1)"),
    ("harmonic(x, 1/2) - 2*sqrt(x)", "oo", "zeta(1/2)"),
    # Poles and branch points.
    ("gamma(2x)/gamma(x)", "-1", "-1/4"),
    ("gamma(x)*(x + 500)*500!", "-500", "1"),
    ("digamma(x)/gamma(x)", "-2", "-2"),
    ("binomial(5, x)", "7", "0"),
    ("zeta(1 + x) - gamma(x)", "0", "2*EulerGamma"),
    ("zeta(x)/(x + 2)", "-2", "-zeta(3)/(4*pi**2)"),
    ("li(x^2) - li(x)", "1", "log(2)"),
    ("(LambertW(x) + 1)^2/(x + 1/E)", "-1/E", "2*E"),
    # Oscillation, in coefficients and between bounds.
    ("x*(Si(x) - pi/2) + cos(x)", "oo", "0"),
    ("Si(x)", "-oo", "-pi/2"),
    ("gamma(2 + sin(x))/x", "oo", "0"),
    ("erf(x*sin(x))/x", "oo", "0"),
    ("Si(x*sin(x))/x", "oo", "0"),
    ("Ci(x + x^2*sin(x)^2)", "oo", "0"),
    ("erfc(x + x^2*sin(x)^2)", "oo", "0"),
    ("Ei(-x - x^2*sin(x)^2)", "oo", "0"),
    ("zeta(x + x^2*sin(x)^2)", "oo", "1"),
    ("gamma(x + x^2*sin(x)^2)", "oo", "oo"),
]

CONSTANTS = [
    ("gamma(5)", "24"),
    ("gamma(-3/2)", "4*sqrt(pi)/3"),
    ("gamma(sqrt(3 + 2*sqrt(2)) - sqrt(2) + 3)", "6"),
    ("gamma(1/3)*gamma(2/3)", "2*sqrt(3)*pi/3"),
    ("factorial(10^10 + 1)/factorial(10^10)", "10000000001"),
    ("binomial(-3, 2) + binomial(3, 5)", "6"),
    ("harmonic(3, 2)", "49/36"),
    ("digamma(3/4)", "pi/2 - 3*log(2) - EulerGamma"),
    ("digamma(1/6)", "-EulerGamma - sqrt(3)*pi/2 - 2*log(2) - 3*log(3)/2"),
    ("polygamma(1, 3/4)", "pi**2 - 8*Catalan"),
    ("polygamma(2, 1/2)", "-14*zeta(3)"),
    ("zeta(4)", "pi**4/90"),
    ("zeta(-3)", "1/120"),
    ("hurwitz(0, 1, 1)", "-log(2*pi)/2"),
    ("Shi(2) + Chi(2) - Ei(2)", "0"),
    ("LambertW(E)", "1"),
    ("LambertW(-log(2)/2, -1)", "-2*log(2)"),
    ("LambertW(3)*exp(LambertW(3))", "3"),
]

EVERYWHERE = [
    "gamma(x + 1) - x*gamma(x)",
    "loggamma(x + 1) - log(x*gamma(x))",
    "polygamma(3, x + 1) - polygamma(3, x) + 6/x^4",
    "harmonic(x + 1) - harmonic(x) - 1/(x + 1)",
    "binomial(2x, x) - binomial(2x - 1, x) - binomial(2x - 1, x - 1)",
    "erf(x) + erfc(x) - 1",
    "Shi(x) + Chi(x) - Ei(x)",
    "LambertW(x)*exp(LambertW(x)) - x",
    "LambertW(x*exp(x)) - x",
    "diff(gamma(x)) - gamma(x)*digamma(x)",
    "diff(LambertW(x)) - LambertW(x)/(x*(1 + LambertW(x)))",
    "diff(zeta(x)) - hurwitz(x, 1, 1)",
]

IDENTITIES = [
    *((expr, at) for expr in EVERYWHERE for at in ("oo", "0", "2")),
    ("gamma(x + 1) - x*gamma(x)", "17"),
    ("gamma(x + 1) - x*gamma(x)", "pi"),
    ("gamma(x + 101) - (x + 100)*gamma(x + 100)", "oo"),
    ("gamma(x + 41) - (x + 40)*gamma(x + 40)", "oo"),
    ("(x - 40)*gamma(x - 40) - gamma(x - 39) + (x - 41)*gamma(x - 41) - gamma(x - 40)", "oo"),
    ("digamma(1 - x) - digamma(x) - pi*cot(pi*x)", "1/4"),
    ("Ei(I*x) - Ci(x) - I*Si(x) - I*pi/2", "1"),
    ("gamma(x + a + 1) - (x + a)*gamma(x + a)", "oo"),
    ("binomial(2x, x) - 4^x*gamma(x + 1/2)/(sqrt(pi)*x!)", "oo"),
    ("2*pi*gamma(3x) - 3^(3x - 1/2)*gamma(x)*gamma(x + 1/3)*gamma(x + 2/3)", "oo"),
    ("2*digamma(2x) - digamma(x) - digamma(x + 1/2) - log(4)", "oo"),
    ("gamma(x)*gamma(1 - x) - pi/sin(pi*x)", "0"),
    ("gamma(x)*gamma(1 - x) - pi/sin(pi*x)", "1/3"),
    ("LambertW(x)*exp(LambertW(x)) - x", "-1/E"),
    ("integral(1/log(x)) - li(x)", "oo"),
]


def limit(expr, **options):
    return hf.limit(expr, **options).to_sympy()


@pytest.mark.parametrize(("expr", "at", "expected"), LIMITS)
def test_limits(expr, at, expected):
    assert limit(expr, at=at) == sympy.sympify(expected)


@pytest.mark.parametrize(("expr", "expected"), CONSTANTS)
def test_exact_values(expr, expected):
    assert limit(expr, var="x") == sympy.sympify(expected)


@pytest.mark.parametrize(("expr", "at"), IDENTITIES)
def test_identities_hold(expr, at):
    assert hf.is_zero(expr, at=at)


@pytest.mark.parametrize("expr", EVERYWHERE)
def test_a_term_beyond_all_orders_is_found_behind_an_identity(expr):
    assert limit(f"({expr} + exp(-exp(x)))*exp(exp(x))") == 1


def test_an_unknown_identity_is_undecided_and_not_a_timeout():
    with pytest.raises(hf.UndecidedError):
        hf.is_zero("zeta(1/2, x) + zeta(1/2, x + 1/2) - sqrt(2)*zeta(1/2, 2x)")


def test_a_flat_difference_is_not_called_zero():
    # |gamma(ix)|² is π/(x·sinh(πx)), so every term cancels here and yet something is left.
    first = hf.leading_term("gamma(I*x)*gamma(-I*x) - 2*pi*exp(-pi*x)/x")
    assert str(first) == "2*pi*exp(-3*pi*x)/x"


@pytest.mark.parametrize(
    ("expr", "sign"),
    [
        ("factorial(10^10) - 10^(10^10)", 1),
        ("erf(10^6) - 1", -1),
        ("LambertW(10^1000) - 2300", -1),
        ("zeta(-10^10 - 1)", -1),
        ("hurwitz(2, 1, 1) + 15/16", -1),
    ],
)
def test_signs_of_constants(expr, sign):
    assert hf.run({"op": "sign", "expr": expr})["value"] == sign


def value_at(reply, a):
    """The limit in the one region that holds this value of the parameter."""

    def holds(condition):
        left, relation, right = condition.partition(
            next(r for r in ("<=", ">=", "==", "!=", "<", ">") if r in condition)
        )
        return sympy.Rel(*(sympy.sympify(side).subs("a", a) for side in (left, right)), relation)

    (case,) = [case for case in reply["cases"] if all(map(holds, case["when"]))]
    return sympy.sympify(case["value"]).subs("a", a)


@pytest.mark.parametrize("a", sympy.sympify(["-3", "-5/2", "-1", "-1/2", "0", "1/2", "2"]))
def test_a_parameter_may_sit_on_a_pole(a):
    reciprocal = hf.run({"op": "limit", "expr": "binomial(x, a)/x^a"})
    assert value_at(reciprocal, a) == 1 / sympy.gamma(a + 1)
    residue = hf.run({"op": "limit", "expr": "x*gamma(x + a)", "at": "0"})
    assert value_at(residue, a) == (
        (-1) ** a / sympy.factorial(-a) if a.is_integer and a <= 0 else 0
    )


@pytest.mark.parametrize(
    "expr",
    [
        "gamma(-2)",
        "gamma(log(6) - log(2) - log(3))",
        "polygamma(1, 0)",
        "binomial(-3, 1/2)",
        "zeta(1)",
        "li(1)",
        "Ei(0)",
        "loggamma(-x)",
        "Ci(-x)",
        "li(-x)",
        "LambertW(-x)",
        "LambertW(x, -1)",
    ],
)
def test_poles_and_real_domains(expr):
    with pytest.raises(hf.UndefinedError):
        hf.limit(expr)


@pytest.mark.parametrize(
    "expr", ["polygamma(x, 2)", "polygamma(10^9, x)", "LambertW(x, 1)", "zeta(x + I*x)"]
)
def test_what_is_not_known_is_refused(expr):
    with pytest.raises(hf.UnsupportedError):
        hf.limit(expr)


def test_the_pack_is_imported_on_first_use():
    script = (
        "import sys, hardyfield; hardyfield.limit('1/x');"
        "print([name for name in sys.modules if 'functions.special.' in name])"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stdout.strip() == "[]"
