"""`bound` and `eventually`, against mpmath; and the enclosures beneath them."""

import json
from random import Random

import mpmath
import pytest
import sympy
from flint import acb, arb
from hypothesis import given, settings
from hypothesis import strategies as st

import hardyfield as hf
from hardyfield.cli import main
from hardyfield.syntax.balls import enclose, precision
from hardyfield_germs.enclosures.statements import (
    Range,
    bound_on,
    require_analytic,
    sign_on,
    threshold,
)
from hardyfield_germs.germs.field import Field
from referee import grammar, trial
from referee.questions import Question

ENGINE = hf.Engine()
X = sympy.Symbol("x")


def function(text):
    return sympy.lambdify(X, sympy.sympify(str(text)), "mpmath")


def number(expr):
    return mpmath.mpf(sympy.sympify(str(expr)).evalf(40))


@pytest.mark.parametrize(
    ("expr", "terms", "start", "at", "reach"),
    [
        ("(1 + 1/x)^x", 2, 1, "oo", 1e9),
        ("(3^x + 5^x)^(1/x)", 2, 5, "oo", 20),
        ("exp(1/x + exp(-x)) - exp(1/x)", 2, 4, "oo", 20),
        ("sin(1/x + exp(-x)) - sin(1/x)", 2, 1, "oo", 100),
        ("1/x + exp(-x)/(x + 30)", 2, 1, "oo", 200),
        ("log(log(x + 1))", 2, 3, "oo", 1e9),
        ("atan(x)", 2, -1, "-oo", 1e9),
        ("sqrt(x - 1)", 2, 1, "oo", 1e9),
        ("abs(x - 100)", 2, 1, "oo", 1e3),
        ("x^x", 2, 2, "0", 1e9),
        ("acos(1 - x)", 2, 2, "0", 1e9),
        ("asin(x)", 2, 0, "1", 1e9),
        ("gamma(x + 1/2)/gamma(x)", 2, 1, "oo", 1e9),
        ("gamma(x)", 2, 1, "0", 1e9),
        ("digamma(x)", 3, 1, "oo", 1e9),
        ("erfc(x)", 2, 2, "oo", 1e3),
        ("zeta(x)", 2, 2, "oo", 50),
        ("zeta(x)", 2, 3, "2", 1e9),
        ("LambertW(x)", 2, 1, "0", 1e9),
        ("Ei(x)", 2, 10, "oo", 1e3),
        ("Ei(x)", 3, 1, "0", 1e9),
        ("exp(sin(x)/x)", 2, 1, "oo", 100),
        ("abs(2*sin(x)) + 1/(x + 1)", 1, 1, "oo", 1e3),
    ],
)
def test_the_constant_holds_and_is_near_the_best(expr, terms, start, at, reach):
    found = ENGINE.bound(expr, at=at, terms=terms, start=start)
    f, total, size = map(function, (expr, found.to_sympy(), found.monomial))
    with mpmath.workdps(130):
        steps = [mpmath.mpf(reach) ** (mpmath.mpf(k) / 60) for k in range(61)]
        points = [start * s if "oo" in at else int(at) + (start - int(at)) / s for s in steps]
        best = max(abs((f(x) - total(x)) / size(x)) for x in points)
    assert best <= number(found.constant) <= 1.25 * best


@pytest.mark.parametrize("spike", ["exp(-10^6*(x - 10^6)^2)", "1/(1 + 10^40*(x - 10^6)^2)"])
def test_a_narrow_spike_far_out_is_seen(spike):
    found = ENGINE.bound(f"1/(x + 1) + {spike}", terms=1, start=1)
    assert str(found.monomial) == "1/x^2"
    assert 0.99e12 < number(found.constant) < 1.25e12
    assert 1e6 < number(ENGINE.eventually(f"{spike} < 1/2").start) < 1.01e6


@pytest.mark.parametrize(
    ("claim", "at", "holds", "last"),
    [
        ("2^x > x^100", "oo", True, "996.000225"),
        ("log(log(x)) > 5", "oo", True, "exp(exp(5))"),
        ("(1 + 1/x)^x > 2718/1000", "oo", True, "4821.66555"),
        ("x^2 < 7*x", "oo", False, "7"),
        ("(x - 5)^2 > 0", "oo", True, "5"),
        ("x + 5 > 0", "oo", True, "-5"),
        ("x > 10^-12", "oo", True, "10**-12"),
        ("log(x - 30) < x", "oo", True, "30"),
        ("x + 10*sin(x) > 100", "oo", True, "106.1507"),
        ("abs(sin(x))/x < 1/100", "oo", True, "99.1"),
        ("1 + sin(x) + 1/x > 100/x^2", "oo", True, "98.97"),
        ("abs(cos(x)) + (x - 20)/x^2 > 0", "oo", True, "17.28"),
        ("1/x < log(x)/x < 1/100", "oo", True, "647.2775"),
        ("erfc(x) < x^-50", "oo", True, "10.763636"),
        ("binomial(x, 3) > 0", "oo", True, "2"),
        ("exp(x) < 1/1000", "-oo", True, "-log(1000)"),
        ("exp(-1/x) < x^20", "0", True, "0.011111715"),
    ],
)
def test_the_threshold_is_just_past_the_last_crossing(claim, at, holds, last):
    found = ENGINE.eventually(claim, at=at)
    gap = (number(found.start) - number(last)) / abs(number(last))
    assert bool(found) is holds
    assert 0 < (gap if at == "oo" else -gap) < 0.01


def test_a_threshold_beyond_floating_point():
    start = ENGINE.eventually("log(log(log(x))) > 3").start
    assert ENGINE.sign(start / hf.parse("exp(exp(exp(3)))") - 1) == 1
    assert ENGINE.sign(start / hf.parse("exp(exp(exp(3)))") - hf.parse("101/100")) == -1


@pytest.mark.parametrize(
    ("expr", "start", "at", "message"),
    [
        ("1/(x - 7/3)^2", 1, "oo", "at x = 7/3"),
        ("1/(x^2 - 2)^2", 1, "oo", "near x = 1.41421"),
        ("1/(x^4 - 4*x^2 + 4)", 1, "oo", "near x = 1.41421"),
        ("1/(log(x)^2 - 2*log(x) + 1) + 1/x", 2, "oo", "near x = 2.71828"),
        ("1/(x - 10^9) + 1", 1, "oo", "at x = 1000000000"),
        ("log(x - 5)", 1, "oo", "at x = 1"),
        ("tan(x)", 2, "0", "at x = pi/2"),
        ("1/log(x + 1)", "1/2", "oo", r"1/log\(x\) is undefined at x = 1"),
        ("x + 1 + log(x)/x + 1/(x + 1)", "1/2", "oo", "no multiple .* at x = 1"),
        ("(x^2 - 9)/(x - 3)", 1, "oo", "at x = 3"),
    ],
)
def test_a_singularity_on_the_way_is_located(expr, start, at, message):
    with pytest.raises(hf.UndefinedError, match=message):
        ENGINE.bound(expr, at=at, terms=2, start=start)


@pytest.mark.parametrize(
    ("request_", "kind"),
    [
        ({"op": "bound", "expr": "a/(x + 1)"}, "unsupported"),
        ({"op": "bound", "expr": "LambertW(x)"}, "unsupported"),
        ({"op": "bound", "expr": "1/(x + I)"}, "unsupported"),
        ({"op": "bound", "expr": "erf(sin(x) + 1/x)"}, "unsupported"),
        ({"op": "bound", "expr": "Piecewise((1, x < 50), (1/(x + 1), True))"}, "unsupported"),
        ({"op": "bound", "expr": "1/x", "start": "x"}, "syntax"),
        ({"op": "bound", "expr": "1/x", "at": 0, "start": 0}, "syntax"),
        ({"op": "bound", "expr": "1/x", "at": 0, "side": "+", "start": -1}, "syntax"),
        ({"op": "eventually", "expr": "zeta(x, 2) < zeta(x, 1)"}, "unsupported"),
        ({"op": "eventually", "expr": "x"}, "syntax"),
        ({"op": "eventually", "expr": "sin(x) > 0"}, "undecided"),
        ({"op": "eventually", "expr": "sqrt(abs(sin(x))) < 2"}, "undecided"),
        ({"op": "eventually", "expr": "(-1)^n < 2", "assume": "integer(n)"}, "unsupported"),
    ],
)
def test_refusals(request_, kind):
    assert hf.run(request_, ENGINE)["error"]["kind"] == kind


def test_a_parameter_may_be_given_a_value():
    found = ENGINE.bound("1/(x + a)", terms=1, start=1, assume="a == 3")
    assert 3 <= number(found.constant) < 3.75
    assert str(found).endswith("for x ≥ 1, a = 3")


@pytest.mark.parametrize("at", ["1", "pi"])
def test_places_very_near_a_finite_point_are_told_apart(at):
    chain = ENGINE.eventually(f"10^200*(x - {at})^2 < x - {at} < 1/2", at=at)
    assert chain and ENGINE.sign(hf.parse(f"{at} + 10^-200") - chain.start) == 1
    start = ENGINE.bound(f"1/(x - {at} - 10^-60)", at=at, terms=1).start
    assert ENGINE.sign(hf.parse(f"{at} + 10^-60") - start) == 1


def test_the_symbol_of_a_constant_integral_is_not_the_variable():
    found = ENGINE.eventually("x > 100*integral(exp(-t^3)/(1 + t), t, 0, 1)")
    last = 100 * mpmath.quad(lambda t: mpmath.exp(-(t**3)) / (1 + t), [0, 1])
    assert last < number(found.start) < 1.01 * last


@pytest.mark.parametrize(
    ("claim", "sharp"),
    [("(x^2 - 2)^2 > 0", True), ("sqrt(x - 7/3) > -1", True), ("x^2 - 10*x + 25 >= 0", False)],
)
def test_a_threshold_says_if_it_may_not_be_the_best(claim, sharp):
    found = ENGINE.eventually(claim)
    assert found.to_json()["sharp"] is sharp
    assert ("perhaps" not in str(found)) is sharp


def test_a_start_is_chosen_past_the_singularities():
    assert ENGINE.bound("1/(x + 1)").start == 10
    assert 500 < number(ENGINE.bound("1/(x - 500)").start) <= 10_000


def test_the_statements_as_text_latex_and_json():
    found = ENGINE.bound("log(x + 1)", terms=2, start=2)
    reply = found.to_json()
    assert (reply["terms"], reply["monomial"], reply["from"]) == (["log(x)", "1/x"], "1/x**2", "2")
    constant = float(number(reply["constant"]))
    assert str(found) == f"|log(x + 1) - (log(x) + 1/x)| ≤ {constant}*|1/x^2| for x ≥ 2"
    assert rf"\le {constant} \left|" in found.latex() and found.latex().endswith(r"x \ge 2")
    assert found.approx(2) == found
    assert str(ENGINE.bound("(x + 1)^2", start=0)) == "(x + 1)^2 = x^2 + 2*x + 1 for x ≥ 0"


def test_bench_takes_inequalities(tmp_path, capsys):
    path = tmp_path / "suite.jsonl"
    path.write_text(json.dumps({"op": "eventually", "expr": "2^x > x^3", "expect": True}))
    assert main(["bench", str(path), "--backend=zero=calcium"]) == 0
    path.write_text(json.dumps({"op": "eventually", "expr": "2^x"}))
    assert main(["bench", str(path)]) == 2
    assert "expected a comparison" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("call", "limit"),
    [
        *[(f"{name}(x)", "oo") for name in ("gamma", "loggamma", "digamma", "erf", "erfc", "Ei")],
        *[(f"{name}(-x)", "-oo") for name in ("erf", "erfc", "Ei")],
        ("zeta(x + 1/1000)", "oo"),
        *[("polygamma(1, x)", "oo"), ("polygamma(4, x)", "oo"), ("Ei(x)", "0"), ("Ei(-x)", "0")],
    ],
)
@settings(max_examples=12)
@given(n=st.integers(2, 14), size=st.floats(-3, 3.5))
def test_a_tail_holds_at_every_argument_of_its_sign(call, limit, n, size):
    call, functions = hf.parse(call), ENGINE._setup.functions
    head, bound = functions.get(call.head).tail(call, hf.parse(limit), n)
    with precision(3000):
        point = {"x": acb(arb(size).exp().mid())}
        error, allowed = (abs(enclose(e, functions, 3000, point)) for e in (call - head, bound))
        assert error < allowed


def span(low, high, *open_ends):
    return Range("k", hf.parse(low), hf.parse(high), *open_ends)


@pytest.mark.parametrize(
    ("expr", "where", "sign"),
    [
        ("-1/(k*log(k))", span(2, "oo"), -1),
        ("sin(pi*k)", span(0, 1, True, True), 1),
        ("sin(pi*k)", span(0, 1, False, True), None),
        ("k - 3", span(0, "oo"), None),
        ("k^2 - k + 1", span("-oo", "oo"), 1),
        ("(k - 1/3)^2 - 10^-30", span(0, 1), None),
    ],
)
def test_signs_on_ranges(expr, where, sign):
    assert sign_on(Field(ENGINE._setup), hf.parse(expr), where) == sign


def test_other_questions_on_ranges():
    field = Field(ENGINE._setup)
    require_analytic(field, hf.parse("log(k)/sqrt(1 - k^2)"), span(0, 1, True, True))
    require_analytic(field, hf.parse("abs(k - 3)"), span(2, "oo"), kinks=True)
    with pytest.raises(hf.UndecidedError):
        require_analytic(field, hf.parse("abs(k - 3)"), span(2, "oo"))
    with pytest.raises(hf.UndecidedError):  # It is 0 at the kink, and not undefined.
        require_analytic(field, hf.parse("abs(k^2 - 2)^(1/k)"), span(1, "oo"))
    with pytest.raises(hf.UndefinedError, match="at k = 5/2"):
        require_analytic(field, hf.parse("gamma(k - 5/2)"), span(2, "oo"))
    assert 4 <= 4 * bound_on(field, hf.parse("sin(k)"), hf.parse("k"), span(-2, 2)) <= 5
    sign, start = threshold(field, hf.parse("100 - k"), "k")
    assert sign == -1 and 100 < start <= 101


@pytest.mark.parametrize(
    ("request_", "true", "false"),
    [
        (
            {"op": "bound", "expr": "1/(x + 1)"},
            {"terms": ["1/x"], "monomial": "x**-2", "constant": "1", "from": "1"},
            {"constant": "9/10"},
        ),
        ({"op": "eventually", "expr": "x > 5"}, {"holds": True, "from": "6"}, {"from": "4"}),
        (
            {"op": "bound", "expr": "1/(x - 5)"},
            {"error": {"kind": "undefined", "message": "1/(x - 5) is undefined at x = 5"}},
            {"error": {"kind": "undefined", "message": "1/(x - 5) is undefined at x = 6"}},
        ),
    ],
)
def test_the_referee_tells_true_from_false(request_, true, false):
    draw = grammar.Draw(Random(0))
    draw.tracks = ["3"]
    asked = Question(request_ | {"at": "oo"}, draw)
    assert trial.judge(asked, true).outcome == "confirmed"
    assert trial.judge(asked, true | false).outcome == "REFUTED"
