"""Generic answers, decimals, unknown functions, several variables, and how answers are laid out."""

import json
import pickle
from itertools import product
from math import factorial, prod

import mpmath
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import hardyfield as hf
from hardyfield.cli import main

x, y, z, t, u, a = sympy.symbols("x y z t u a")
f = sympy.Function("f")
F = "function(f)"


def taylor(expr, point, order):
    """By differentiating."""
    return sum(
        expr.diff(*zip(point, powers, strict=True)).subs(point)
        * prod((v - point[v]) ** n / factorial(n) for v, n in zip(point, powers, strict=True))
        for powers in product(range(order + 1), repeat=len(point))
        if sum(powers) <= order
    )


def agree(mine, theirs):
    sample = {x: sympy.Rational(1, 3), y: sympy.Rational(2, 7), z: 2, a: sympy.Rational(3, 5)}
    return abs(sympy.N((mine - theirs).subs(sample), 30, chop=True)) < 1e-20


def test_a_generic_answer_says_what_it_needs():
    result = hf.limit("(a*x^2 + 1)/(b*x^2 + c*x + 2)", generic=True)
    assert result.to_json() == {"value": "a/b", "valid_if": ["b != 0"], "certainty": "proved"}
    assert result.latex() == r"\frac{a}{b} \quad \text{if } b \ne 0"
    assert result.subs(a=0, b=0, c=0) == "1/2"
    assert hf.limit("1/x", generic=True).to_json()["valid_if"] == []
    assert "valid_if" not in hf.limit("1/x").to_json()
    with pytest.raises(hf.ParseError, match="b != 0"):
        result.evalf(a=1, b=0)


def test_an_assumed_equation_is_not_left_out():
    assert hf.limit("(a*x + 1)/(a*x + 2)", assume="a = 0", generic=True) == "1/2"


def test_generic_regions_never_take_in_what_was_left_out():
    result = hf.limit(
        "(Max(a, 0)*(log(Abs(a)) - 1)*x + 1)/(Max(a, 0)*(log(Abs(a)) - 1)*x + 2)", generic=True
    )
    assert (result.case(a=2).answer, result.case(a=-2).answer) == (1, "1/2")
    with pytest.raises(hf.ParseError):
        result.case(a="E")


def test_what_is_built_on_a_generic_answer_keeps_its_conditions():
    first = hf.expand("(a*x + 1)/x + 1/x^2", terms=1, generic=True)
    plain = hf.expand("exp(1/x)")
    for result in (first.more(), plain + first, first * 2):
        assert repr(result.valid_if) == "[a != 0]"


def test_a_generic_error_says_where_it_holds():
    with pytest.raises(hf.NoLimitError, match=r"if a != 0"):
        hf.limit("a/x", at=0, generic=True)


@pytest.mark.parametrize(
    ("expr", "expected"),
    [
        ("x^a*sin(x)", x**a * x),
        ("x^(a - 1)*exp(x)", x ** (a - 1) * (1 + x + x**2 / 2)),
        ("exp(x)/x^a", (1 + x + x**2 / 2) / x**a),
        ("(x + x^2)^(2*a)", x ** (2 * a) * (1 + 2 * a * x + a * (2 * a - 1) * x**2)),
        ("x^a*exp(x) - x^a", x**a * (x + x**2 / 2)),
    ],
)
def test_the_order_counts_behind_a_generic_power(expr, expected):
    assert agree(hf.series(expr, order=2, generic=True).to_sympy(), expected)


def test_endless_regions_suggest_generic():
    with pytest.raises(hf.TooLargeError, match="generic"):
        hf.Engine(max_regions=5).series("x^a*exp(x)")


def test_decimals():
    result = hf.series("exp(a*x + 1) + x^(1/2)*I*pi - 2*x", order=1).approx(5)
    assert repr(result).startswith("2.7183 + 3.1416*I*sqrt(x) + (2.7183*a - 2)*x + ")
    assert pickle.loads(pickle.dumps(result)).terms == result.terms
    assert hf.limit("exp(-100) + 1/x").approx(3).latex() == r"3.72 \cdot 10^{-44}"
    assert hf.limit("pi").approx(30).to_sympy() == sympy.Float(str(sympy.pi.n(30)), "")
    assert float(hf.limit("pi").approx(3)) == 3.14
    assert repr(hf.limit("x").approx(3)) == "oo"
    with pytest.raises(hf.UnsupportedError, match="rounded"):
        hf.limit(hf.limit("pi").approx(3))


def test_digits_in_a_request():
    def ask(op, expr, digits=4):
        return hf.run({"op": op, "expr": expr, "digits": digits})

    assert ask("limit", "E/3") == {
        "id": None,
        "value": "E/3",
        "approx": "0.9061",
        "certainty": "proved",
    }
    assert {case["approx"] for case in ask("limit", "atan(a*x)")["cases"]} == {
        "-1.571",
        "0",
        "1.571",
    }
    assert {r["approx"][0] for r in ask("roots", "y^2 - 2*x^2")["roots"]} == {"1.414*x", "-1.414*x"}
    assert [ask("limit", "1", bad)["error"]["kind"] for bad in (0, "x", 10**9)] == [
        "syntax",
        "syntax",
        "too-large",
    ]


FORMULAS = [
    f(x) * sympy.exp(x),
    1 / f(x),
    sympy.log(f(1 + x)),
    f(f(x)) - f(2 * x),
    f(a + x).diff(x, 2) * f(sympy.sin(x)),
    sympy.sqrt(1 + f(x**2) ** 2),
]


@pytest.mark.parametrize("expr", FORMULAS, ids=str)
def test_an_unknown_function_stands_for_any(expr):
    sample = sympy.Lambda(t, 2 + sympy.sin(t) + t**3)
    result = hf.series(expr, x, order=2, assume=f(1) > 0)
    read = sympy.Add(*map(sympy.sympify, result.to_json()["terms"]))
    for mine in (result.to_sympy(), read):
        assert agree(mine.subs(f, sample).doit(), taylor(expr.subs(f, sample).doit(), {x: 0}, 2))


def test_an_unknown_function_of_two_arguments():
    sample = sympy.Lambda((t, u), sympy.exp(t) * sympy.cos(u + t) + u**3)
    for expr, point in [(f(x + 1, x**2), {x: 0}), (f(x * y, x + y), {x: 1, y: 0})]:
        mine = hf.series(expr, list(point), list(point.values()), order=2).to_sympy()
        assert agree(mine.subs(f, sample).doit(), taylor(expr.subs(f, sample), point, 2))


def test_the_values_of_an_unknown_function_split_regions():
    assert repr(hf.limit("f(x)/x", at=0, assume=F)) == "f(0) != 0 | no-limit\nf(0) == 0 | f'(0)"
    assert hf.sign("f(0)^3 - f(log(1))", assume=[F, "f(0) > 1"]) == 1
    assert hf.is_zero("diff(f(x)^2) - 2*f(x)*f'(x)", at=0, assume=F)
    assert repr(hf.series("f(a*x)", order=1, assume=F).subs(a=2)) == "f(0) + 2*f'(0)*x + O(x^2)"
    assert (hf.series("f(x)", assume=F) ** 2).coefficient(1).value.symbols() == set()


@pytest.mark.parametrize("expr", ["f(x)", "f(sin(x))", "f(I/x)", "root(y - f(y), y, 1)"])
def test_an_unknown_function_is_known_near_real_points_only(expr):
    with pytest.raises(hf.HardyfieldError) as caught:
        hf.limit(expr, assume=F)
    assert caught.value.kind in ("unsupported", "syntax")


SMALL = st.sampled_from([x, y - 1, x * y, z * x + x, y - 1 - z, a * z, sympy.I * x])
OUTER = st.sampled_from([sympy.exp, sympy.sin, sympy.atan, sympy.erf, lambda v: sympy.sqrt(2 + v)])


@settings(max_examples=12, deadline=None, derandomize=True)
@given(OUTER, OUTER, SMALL, SMALL, st.integers(0, 3))
def test_several_variables_against_derivatives(outer, inner, first, second, order):
    expr, point = outer(first) / (2 + inner(second)), {x: 0, y: 1, z: 0}
    mine = hf.series(expr, list(point), list(point.values()), order=order)
    assert agree(mine.to_sympy(), taylor(expr, point, order))


@pytest.mark.parametrize(
    ("expr", "polynomial"),
    [
        ("y*sin(x)/x", y - x**2 * y / 6),
        ("(exp(x*y) - 1)/(x*sin(y))", 1 + x * y / 2 + y**2 / 6),
        ("exp(y)/sin(x) - exp(y)/x", x * (1 + y + y**2 / 2) / 6 + 7 * x**3 / 360),
        ("log(sin(x*z)/(x*z) + y)", y - y**2 / 2 + y**3 / 3),
        ("(sin(x + y) - sin(x))/y", 1 - x**2 / 2 - x * y / 2 - y**2 / 6),
    ],
)
def test_a_removable_singularity_in_several_variables(expr, polynomial):
    assert (hf.series(expr, ["x", "y", "z"], order=3).to_sympy() - polynomial).expand() == 0


@pytest.mark.parametrize(
    "expr",
    [
        "Abs(x)^7",
        "x*y^9/(x + y)",
        "Max(0, (y - x^2)*(2*x^2 - y))",
        "log(-1 + I*x + y)",
        "exp(-1/(x^2 + y^2))",
        "floor(1 + x*y)",
        "asin(1 - x^2 - y^2)",
        "(x + y)^(9/2)",
        "1/(log(4) - 2*log(2) + x + y)",
        "diff(x*y)",
        "sqrt(y^3 - x^4)",
        "sign(y^3 - x^4)",
        "x^(y^3 - x^4)",
        "sqrt(-1 + I*(y^3 - x^4))",
        "sqrt(-(-1)^(y^3 - x^4))",
        "rf(x, y)",
        "y^9/x",
        "x^9/y",
        "sin(y^9/x)*x",
        "(x + y^9)/sin(x)",
        "x^9/(x + y^2)",
    ],
)
def test_several_variables_need_an_analytic_function(expr):
    with pytest.raises(hf.UnsupportedError):
        hf.series(expr, var=["x", "y"], order=2)


@pytest.mark.parametrize(
    "given",
    [{"var": ["x", "x"]}, {"at": [0, 0, 0]}, {"at": [0, "x"]}, {"assume": "y > 1"}, {"at": "oo"}],
)
def test_several_variables_need_a_point(given):
    with pytest.raises(hf.HardyfieldError):
        hf.series("exp(x + y)", **{"var": ["x", "y"], **given})


def test_a_polynomial_in_several_variables_is_exact():
    assert hf.series("(x + y)^2", var="x,y", order=2).exact
    assert not hf.series("(x + y)^3", var="x,y", order=2).exact


def test_to_sympy_with_its_order():
    assert hf.series("sin(x)", order=3).to_sympy(order=True) == x - x**3 / 6 + sympy.O(x**5)
    assert hf.series("1/(x - 1)", at="oo", order=1).to_sympy(order=True) == 1 / x + sympy.O(
        x**-2, (x, sympy.oo)
    )
    assert hf.series("x^2").to_sympy(order=True) == x**2


@pytest.mark.parametrize("expr", ["gamma(x + 1)", "binomial(2*x, x)*x^x*log(x)", "-3*erfc(x)*x^x"])
def test_a_long_factor_is_written_once(expr):
    result = hf.expand(expr)
    assert "*(1 " in repr(result)
    shown = repr(result).replace("Θ", "0*")
    assert mpmath.almosteq(
        hf.limit(shown.replace("x", "7").replace("e7p", "exp")).evalf(), result.evalf(x=7)
    )


def test_a_factor_that_may_vanish_stays_inside():
    shown = repr(hf.expand("x^x*exp(-x)*(sin(x) + sin(x)/x + 1/x^2)", terms=2))
    assert shown == "x^x*exp(-x)*(sin(x) + sin(x)/x + Θ(1/x^2))"


def test_a_term_that_is_a_sum_has_brackets():
    assert repr(hf.series("x", at=1)) == "1 + (x - 1)"


def test_the_widest_region_is_first_and_the_undefined_ones_are_one_line():
    lines = repr(hf.limit("atan(a*x) + 1/(b*c)")).splitlines()
    assert ["==" in line for line in lines] == [False, False, True, False]
    assert lines[-1].split() == ["otherwise", "|", "undefined"]


def test_the_command_line(capsys):
    assert main(["limit", "a*pi*x/(b*x + 1)", "--generic", "--digits", "3"]) == 0
    assert capsys.readouterr() == (
        "3.14*a/b  (if b != 0)\n",
        "note: x -> oo; --at gives another point\n",
    )
    assert (
        main(["series", "x*y", "--var", "x,y", "--at", "1,0", "--order", "1", "--format", "json"])
        == 0
    )
    printed = capsys.readouterr()
    assert (json.loads(printed.out)["terms"], printed.err) == (["y"], "")


def test_decimals_move_no_jump_and_are_no_operand():
    assert "frac(n/3)" in repr(hf.expand("floor(n/3) + 1/n").approx(3))
    with pytest.raises(hf.UnsupportedError, match="use the exact one"):
        hf.series("exp(x)/3", order=2).approx(3) * 3


@pytest.mark.parametrize(
    ("expr", "shown"),
    [
        ("sinh(a + x)", "sinh(a)"),
        ("tanh(a + x)", "tanh(a)"),
        ("(coth(1 + x) - coth(1))/x", "-1/sinh(1)^2"),
        ("diff(sech(a + b + x))", "-tanh(a + b)/cosh(a + b)"),
        ("cosh(x - 2*a)*b", "b*cosh(2*a)"),
        ("(exp(a + x) - exp(-a))/2", "exp(a)/2 - exp(-a)/2"),
    ],
)
def test_hyperbolic_constants_stay_hyperbolic(expr, shown):
    assert repr(hf.limit(expr, at=0)) == shown


def test_writing_a_result_has_a_time_limit(monkeypatch):
    result = hf.series("exp(a*sin(x) + b*x^2)", order=6)
    monkeypatch.setattr("hardyfield_germs.germs.field.monotonic", lambda: float("inf"))
    with pytest.raises(hf.TimeLimitError):
        repr(result)
    monkeypatch.undo()
    assert repr(result).startswith("1 + a*x")


@pytest.mark.parametrize("expr", ["tanh(x)", "1/(1 + exp(x))"])
def test_a_sum_of_exponentials_is_not_solved_for_the_sake_of_theta(expr):
    assert hf.series(expr, at="a", order=4).remainder.kind == "O"


def test_a_generic_value_keeps_its_proviso_as_input():
    one = hf.limit("(a*x + 1)/(a*x + 2)", generic=True)
    for result in hf.limit(one), hf.series("x", order=1) + one:
        assert repr(result.valid_if) == "[a != 0]"
