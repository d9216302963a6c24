"""The parser and the printers."""

import pickle
from decimal import Decimal
from fractions import Fraction

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import germs
import hardyfield as hf


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        ("2x", "2*x"),
        ("3(x+1)(x-1)", "3*(x + 1)*(x - 1)"),
        ("x(x+1)", "x*(x + 1)"),
        ("x**2 - x^3", "x^2 - x^3"),
        ("-x^2", "-x^2"),
        ("2^3^x", "2^(3^x)"),
        ("x^-2", "1/x^2"),
        ("x^2 sin(x)", "x^2*sin(x)"),
        ("e^x + E + pi + I", "E^x + E + pi + I"),
        ("ln(x) + Log[x] + log(x, 2)", "log(x) + log(x) + log(x, 2)"),
        ("abs(x) + ||x| - 1|", "Abs(x) + Abs(Abs(x) - 1)"),
        ("2|x||x - 1|", "2*Abs(x)*Abs(x - 1)"),
        ("arctan(x) + Sin(x)", "atan(x) + sin(x)"),
        ("n!/2", "factorial(n)/2"),
        ("2×x − π·x² ÷ √x", "2*x - pi*x^2/sqrt(x)"),
        ("x⁻¹ + α₁", "1/x + α1"),
        ("0.1 + .5e1 + 1e-3", "1/10 + 5 + 1/1000"),
        ("lambda*x", "λ*x"),
        ("n(n + 1)/2", "n*(n + 1)/2"),
        ("𝑥 — （ｙ）", "x - y"),
        ("time + area + gamma1 + x_max", "time + area + gamma1 + x_max"),
        ("\ufeff x\u00a0+ 1\r\n", "x + 1"),
    ],
)
def test_reads_what_people_type(typed, plain):
    assert str(hf.parse(typed)) == plain


@pytest.mark.parametrize(
    ("typed", "column", "mend"),
    [
        ("1/2x", 4, "a/(b*c) or a/b*c"),
        ("e^2x", 4, "a^(b*c)"),
        ("0,5", 2, "0.5"),
        ("exp(0,5)", 1, "0.5"),
        ("1 + sine(x)", 5, "did you mean sin?"),
        ("sin x", 1, "write sin(x)"),
        ("logx", 1, "write log(x)"),
        ("ax + 1", 1, "a*x"),
        ("nlogn", 1, "n*log(n)"),
        ("x*ln2", 3, "ln(2)"),
        ("xlog(x)", 1, "x*log(...)"),
        ("Log[2, x]", 1, "log(x, base)"),
        ("x or 1", 3, "cannot be assumed"),
        ("⌊x⌋", 1, "left floor"),
        ("a(x + 1)", 1, "a*(...)"),
        ("2*(x + 1", 3, "never closed"),
        ("x + 1)", 6, "closes nothing"),
        ("x +", 4, "the input ends"),
        ("1 000", 3, "operator is missing"),
        ("x $ 2", 3, "unexpected character"),
        ("__import__('os')", 1, "unexpected character"),
    ],
)
def test_points_at_the_fault_and_suggests_the_mend(typed, column, mend):
    with pytest.raises(hf.ParseError) as caught:
        hf.limit(typed)
    assert f"column {column}:" in str(caught.value)
    assert mend in str(caught.value)


@given(st.text("x12.e+-*/^()|!, logsinpI√²<=_", max_size=14) | st.text(max_size=8))
@settings(max_examples=400)
def test_any_text_is_read_back_or_refused(text):
    try:
        printed = str(hf.parse(text))
    except (hf.ParseError, hf.TooLargeError):
        return
    again = str(hf.parse(printed))
    assert str(hf.parse(again)) == again


@given(st.randoms(use_true_random=False))
@settings(max_examples=60)
def test_printing_keeps_the_value(random):
    text = germs.germ(random, 1)
    with germs.precision(200):
        before, after = (germs.value(t, x=germs.acb(50)) for t in (text, str(hf.parse(text))))
        assert not before.is_finite() or before.overlaps(after)


def test_numbers_are_exact():
    assert str(hf.limit("x", at=0.1)) == "1/10"
    assert str(hf.limit(Fraction(2, 3))) == "2/3"
    assert str(hf.limit("1/x", at=float("-inf"))) == "0"
    assert len(str(hf.limit("10^5000"))) == 5001


@pytest.mark.parametrize("thing", [None, [1], float("nan"), Decimal("sNaN"), True, object()])
def test_other_objects_are_refused(thing):
    with pytest.raises(hf.ParseError, match="must be text, a number or a SymPy expression"):
        hf.limit(thing)


def test_sympy_symbols_come_back_and_bring_their_assumptions():
    n, a = sympy.Symbol("n", integer=True), sympy.Symbol("a", positive=True)
    assert hf.limit(n**a, n).to_sympy() == sympy.oo
    assert hf.expand(sympy.sqrt(n**2 + a), n, terms=2).to_sympy() == n + a / (2 * n)
    t = sympy.Symbol("t", negative=True)
    assert hf.limit(1 / t, at=0) == -sympy.oo
    assert hf.limit(n ** sympy.Symbol("b"), n, assume=sympy.Symbol("b") < 0) == 0


def test_sympy_symbols_outlast_forms_and_results():
    x, p, e = sympy.symbols("x p E", positive=True)
    assert hf.limit(hf.diff(x ** (p + 1))) == "oo"
    assert hf.limit(hf.leading_term(p * x + 1)) == "oo"
    assert hf.expand(hf.inverse(x * sympy.log(x)) / x).terms[0].to_sympy() == 1 / sympy.log(x)
    clash = hf.limit(e * x / (x + 1) - sympy.E)
    assert (str(clash), clash.to_sympy()) == ("E_ - E", e - sympy.E)


def test_habits_from_elsewhere():
    a, x = sympy.symbols("a x")
    assert hf.limit("1/x", at="0-") == "-oo"
    assert hf.limit("x^a", assume="0 < a < oo & a != 2") == "oo"
    assert hf.limit(x**a, assume=sympy.Q.negative(a)) == 0
    assert hf.limit("diff(x^2, x)/x") == 2
    assert hf.limit("x", at=hf.limit("1/4").evalf()) == "1/4"
    assert [hf.limit((1 + a / x) ** x).subs(*given) for given in [({a: 0},), (a, 0)]] == [1, 1]
    assert not hf.limit("1/x")
    with pytest.raises(hf.TooLargeError):
        hf.limit(sympy.Float(10) ** 10**9)
    with pytest.raises(hf.ParseError, match=r"hf\.parse"):
        hf.diff("x^2") * "x"


def test_unknown_sympy_function_is_named():
    with pytest.raises(hf.UnsupportedError, match="mathieus"):
        hf.limit(sympy.mathieus(1, 2, sympy.Symbol("x")))


def test_huge_powers_reach_sympy_unevaluated():
    assert hf.limit("10^(10^100)").to_sympy().args == (10, 10**100)


def test_latex():
    assert hf.expand("(3^x + 5^x)^(1/x)", terms=2).latex() == (
        r"5 + \frac{5 \left(\frac{3}{5}\right)^{x}}{x}"
        r" + \Theta\left(\frac{\left(\frac{9}{25}\right)^{x}}{x}\right)"
    )
    assert hf.limit("alpha*x_1 + sqrt(2)*exp(1/x)", "x").latex() == r"\alpha x_{1} + \sqrt{2}"


def test_a_symbol_stays_text_in_latex():
    hostile = sympy.Symbol(r"\input{a}$")
    assert hf.limit(hostile, "x").latex() == r"\text{\textbackslash{}input\{a\}\$}"


def test_deep_expressions_pickle():
    deep = hf.parse("exp(" * 400 + "x" + ")" * 400)
    assert str(pickle.loads(pickle.dumps(deep))) == str(deep)


def test_written_out_zeros_share_one_budget():
    with pytest.raises(hf.TooLargeError, match="power of 10"):
        hf.parse("1e299999 + " * 1000 + "x")


def test_shared_subtrees_count_as_written_out():
    e = sympy.Symbol("x")
    for _ in range(40):
        e = sympy.Add(sympy.exp(e, evaluate=False), e, evaluate=False)
    with pytest.raises(hf.TooLargeError, match="max_length"):
        hf.Engine(max_length=1000).limit(e)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"assume": "α > 0"}, "use one spelling"),
        ({"at": "0+", "side": "-"}, "contradicts"),
    ],
)
def test_arguments_that_disagree(options, message):
    with pytest.raises(hf.ParseError, match=message):
        hf.limit("x^alpha", **options)
