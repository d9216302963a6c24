"""Coefficients of generating functions, against Taylor series that Arb computes."""

import ast

import mpmath
import pytest
from flint import acb, acb_series, arb, ctx
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import hardyfield as hf
from referee.evaluation import precision, value

REFUSALS = (hf.UndecidedError, hf.UnsupportedError)
LENGTH = 330


def of(f, index="n"):
    return f"coefficient({f}, z, {index})"


def taylor(node):
    if isinstance(node, ast.Constant):
        return acb_series([node.value])
    if isinstance(node, ast.Name):
        return acb_series({"z": [0, 1], "I": [1j], "pi": [arb.pi()]}[node.id])
    if isinstance(node, ast.UnaryOp):
        return -taylor(node.operand)
    if isinstance(node, ast.Call):
        return getattr(taylor(node.args[0]), node.func.id.lower())()
    a, b = taylor(node.left), taylor(node.right)
    if isinstance(node.op, ast.Pow):
        if isinstance(node.right, ast.Constant):
            return (
                a * taylor(ast.BinOp(node.left, node.op, ast.Constant(n - 1)))
                if (n := node.right.value)
                else acb_series([1])
            )
        return a ** b[0]
    name = {ast.Add: "add", ast.Sub: "sub", ast.Mult: "mul", ast.Div: "truediv"}[type(node.op)]
    return getattr(a, f"__{name}__")(b)


def check(f, terms=2):
    """What is left keeps to the size of the error term, from n near 80 to n near 320."""
    reply = hf.expand(of(f), "n", terms=terms).to_json()
    rest, ratios = reply["remainder"], []
    with precision(2500):
        saved, ctx.cap = ctx.cap, LENGTH
        series = taylor(ast.parse(f.replace("^", "**"), mode="eval").body)
        ctx.cap = saved
        for start in (72, 312):
            worst = arb(0)
            for k in range(start, start + 12):
                error = series[k] - sum(value(term, n=acb(k)) for term in reply["terms"])
                assert rest or error.contains(0)
                worst = worst.max(
                    abs(error / value(rest["monomial"], n=acb(k))) if rest else arb(0)
                )
            ratios.append(worst)
    assert ratios[1] <= ratios[0] * 1.8 + 1e-30
    assert not rest or rest["kind"] != "Theta" or ratios[1] > ratios[0] / 3


@pytest.mark.parametrize(
    "f",
    [
        "(1 + z)/(1 - 2*z)^3",
        "1/((1 - z)*(1 - z^2)*(1 - z^5))",
        "1/(1 - z + 2*z^2) + 1/(1 - z)",
        "1/(1 - I*z)^2",
        "(1 - z - sqrt(1 - 2*z - 3*z^2))/(2*z^2)",
        "sqrt((1 + z)/(1 - z))",
        "1/sqrt(1 - z + z^2)",
        "exp(z)/sqrt(1 - z^3)",
        "(1 - sqrt(1 - 4*z^2))/(2*z)",
        "exp(z)*log(1/(1 - z))^2/(1 - z)^(1/3)",
        "log(1 - z)*log(1 + z)",
        "log(1/(1 - z - z^2))",
        "z/log(1 + z)",
        "1/(2 - exp(z))",
        "z/(exp(z) - 1)",
        "tan(z) + 1/cos(z)",
        "log(1/(1 - log(1/(1 - z))))",
        "1/(1 + LambertW(-z))",
        "atan(z)/(1 - z/2)",
        "exp(2*z)*(1 + z) + sin(z)",
        "exp(2*z)*z^3/((1 - z)*(2 + z))",
        "exp(-5*z)/(1 + z^2)",
        "(exp(5*z) - exp(5))/(1 - z)",
        # A pole before a branch point, and one that belongs to the other sheet.
        "1/(3*sqrt(1 - 4*z) - 1)",
        "1/(3*sqrt(1 - 4*z) + 1)",
        # The nearest singularity cancels.
        "(1 - 2*z)/(1 - 3*z + 2*z^2)",
        "sin(pi*z)/((1 - z)*(1 - z/2)^2)",
        "(sqrt(1 - z) - 1/2)/(3 - 4*z)",
    ],
)
def test_expansions_agree_with_the_series(f):
    check(f, terms=1 if "pi" in f else 3)


POLYNOMIALS = ["1 - z", "1 + z", "1 - 2*z", "1 - z^2", "1 + z^2", "1 - z + z^2", "1 - z - z^2"]
POLYNOMIALS += ["1 + z/3", "1 - z^3", "1 + 2*z + 2*z^2", "1 - 2*z - 3*z^2"]
SHAPES = ["1/({})", "1/({})^2", "sqrt({})", "({})^(-1/3)", "log({})", "({})", "exp({} - 1)"]
SHAPES += ["1/(1 + 2*log({}))", "1/(2 - sqrt({}))", "1/(3*sqrt({}) - 1)"]
FACTORS = st.builds(str.format, st.sampled_from(SHAPES), st.sampled_from(POLYNOMIALS))


@settings(max_examples=8, deadline=None, derandomize=True, phases=[Phase.generate])
@given(FACTORS, st.sampled_from("+*"), FACTORS)
def test_random_functions_agree_with_the_series(first, operator, second):
    try:
        check(f"{first} {operator} {second}", terms=1)
    except REFUSALS:
        return


@pytest.mark.parametrize(
    ("f", "closed"),
    [
        ("z/(1 - z - z^2)", "fibonacci(n)"),
        ("(1 - sqrt(1 - 4*z))/(2*z)", "catalan(n)"),
        ("log(1/(1 - z))/(1 - z)", "harmonic(n)"),
        ("log(1 - z)^2/2", "harmonic(n - 1)/n"),
        ("1/((1 - z)*(1 - z^2))", "floor(n/2) + 1"),
        ("(1 + sqrt(1 - z))*(1 - sqrt(1 - z))/(2 - z)", "2^-n"),
        ("atan(z)", "sin(pi*n/2)/n"),
        ("polylog(3/2, -z/2)", "(-1/2)^n/n^(3/2)"),
        ("polylog(2, z) + polylog(2, -z)", "(1 + (-1)^n)/n^2"),
        ("log(1 - 8*z) + 1/sqrt(1 - 4*z)", "binomial(2*n, n) - 8^n/n"),
        ("cosh(z)", "(1 + (-1)^n)/(2*n!)"),
    ],
)
def test_closed_forms_are_exact(f, closed):
    assert hf.is_zero(f"{of(f)} - ({closed})", "n")


def test_what_lies_farther_out_is_not_dropped():
    assert hf.limit(f"({of('1/(1 - z) + 1/(3 - z)')} - 1)*3^n") == "1/3"
    assert hf.limit(f"({of('exp(-z)/(1 - z)')} - 1/E)*100^n") == 0
    assert not hf.expand(of("exp(-z)/(1 - z)"), terms=1).exact
    for f, part in [("exp(z^2 - z)/(1 - z)", "1"), ("exp(sin(z)) - log(1 - z)", "1/n")]:
        with pytest.raises(hf.UndecidedError):
            hf.is_zero(f"{of(f)} - {part}", "n")


@pytest.mark.parametrize(
    ("f", "index", "equation", "start"),
    [
        ("1/(cos(z) - z)", "n", lambda z: mpmath.cos(z) - z, 0.7),
        ("z^3/(sin(z) - z*cos(z))", "2*n", lambda z: mpmath.tan(z) - z, 4.49),
        ("1/(1 - z + log(1 - z))", "n", lambda z: 1 - z + mpmath.log(1 - z), 0.4),
        ("-log(1 - z - atan(z))", "n", lambda z: 1 - z - mpmath.atan(z), 0.5),
    ],
)
def test_poles_without_a_closed_form(f, index, equation, start):
    radius = hf.limit(f"{of(f, index)}^(-1/({index}))")
    assert float(radius) == pytest.approx(float(mpmath.findroot(equation, start)), rel=1e-13)


@pytest.mark.parametrize(
    ("f", "radius"),
    [
        ("1/(2 - exp(z/(1 - z)))", "log(2)/(1 + log(2))"),
        ("1/(2 - exp(-LambertW(-z)))", "log(2)/2"),
        ("1/(2 - exp(1000*z))", "log(2)/1000"),
    ],
)
def test_the_search_keeps_within_its_reach(f, radius):
    assert hf.limit(f"{of(f)}^(-1/n)") == radius


def test_a_zero_is_named_only_where_one_is_shown():
    with pytest.raises(hf.UndecidedError):
        hf.limit("ZeroOf(exp(z), z, 0)")
    # Just above the cut it is small, but there is no zero on this sheet.
    with pytest.raises(hf.UndecidedError):
        hf.limit("ZeroOf(log(z) - I*(pi + 1/1000), z, -1)")


def test_what_an_exponential_adds_to_the_poles():
    derangements = of("exp(-z)/(1 - z)")
    assert hf.limit(f"({derangements}*n! - subfactorial(n))*n^6") == 0
    assert not hf.is_zero(f"{derangements} - 1/E", "n")


def test_polylogarithms_in_products():
    assert hf.limit(f"({of('polylog(2, z)/(1 - z)')} - sum(1/k^2, k, 1, n))*n^5") == 0
    assert hf.limit(f"({of('polylog(2, z/(z - 1))')} + harmonic(n)/n)*n^5") == 0


def test_an_arc_cosine_is_odd_but_for_a_constant():
    assert hf.is_zero(of("acos(z)", "2*n"), "n")


def test_a_power_that_is_whole_does_not_branch():
    found = hf.limit(f"{of('(1 - z)^m/(1 - z/2)')}*2^n", "n", assume=["integer(m)", "m > 0"])
    assert [found.subs(m=m) for m in (1, 2, 3)] == [-1, 1, -1]


def test_a_value_that_is_never_taken_leaves_the_series_defined():
    assert hf.limit(f"{of('1/(pi/2 - atan(z))')}/2^n") == 0


def test_the_index():
    assert hf.limit(of("1/(1 - z - z^2)", 10)) == 89
    assert hf.limit(f"{of('tan(z)', '2*n + 1')}*(pi/2)^(2*n)") == "8/pi^2"
    assert hf.is_zero(of("tan(z)", "2*n"), "n")
    assert hf.limit(f"{of('1/(1 - z)^2', 'floor(n/2)')}/n") == "1/2"
    assert hf.limit(of("1/(1 - z)"), at="-oo") == 0


def test_many_classes():
    parts = "*".join(f"(1 - z^{k})" for k in (1, 3, 7, 8))
    assert hf.limit(f"{of(f'1/({parts})')}/n^3") == "1/1008"


def test_parameters():
    found = hf.limit(of("1/((1 - a*z)*(1 - z))"), "n", assume="a > 0")
    assert [found.subs(a=a) for a in ("1/2", 1, 2)] == [2, "oo", "oo"]
    assert hf.limit(f"{of('(1 - z)^(-a)')}/n^(a - 1)", "n", assume="a > 1") == "1/gamma(a)"


def test_values():
    closed = hf.series(of("exp(z)/sqrt(1 - 2*z)"), "n", at="oo", order=0)
    assert float(closed.evalf(n=2)) == pytest.approx(3)


@pytest.mark.parametrize(
    ("f", "reason"),
    [
        ("exp(z/(1 - z))", "essential"),
        ("sin(log(1 - z))", "essential"),
        ("sqrt(z)", "Taylor series"),
        ("abs(1 - z)", "singularities"),
        ("(1 + z)^n", "varies"),
        ("sqrt((1 - z)^2)/(2 - z)", "branch"),
        ("sqrt((1 + z)^8)/(1 + z^2/4)", "branch"),
    ],
)
def test_refusals_say_why(f, reason):
    with pytest.raises(REFUSALS, match=reason):
        hf.expand(of(f), "n")


def test_a_pole_at_the_origin_is_undefined():
    with pytest.raises(hf.UndefinedError):
        hf.limit(of("1/(z - z^2)"))
