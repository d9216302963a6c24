"""`O` and `o` in the input, and expansions as arguments."""

import pytest
import sympy

import hardyfield as hf


@pytest.mark.parametrize(
    ("text", "at", "limit"),
    [
        ("sin(x + O(x^2))/x", 0, "1"),
        ("sqrt(abs(O(x)))", 0, "0"),
        ("(1 + 1/x + o(1/x))^x", "oo", "E"),
        ("x^(2 + o(1))/x", "oo", "oo"),
        ("x^O(1)*exp(-x)", "oo", "0"),
        ("-x*exp(O(1))", "oo", "-oo"),
        ("log(exp(x + o(x)) + x^O(1))/x", "oo", "1"),
        ("atan(-exp(x + o(x)))", "oo", "-pi/2"),
        ("gamma(x + 1 + o(1/log(x)))/gamma(x)/x", "oo", "1"),
        ("compose(x + O(1), x^2)/x^2", "oo", "1"),
        ("Piecewise((O(1), x < 0), (x + O(1), True))/x", "oo", "1"),
        ("x*integral(1/t^2 + O(1/t^3), t, x, oo)", "oo", "1"),
        ("integral(t + o(t), t, 1, x)/x^2", "oo", "1/2"),
        ("x*sum(1/k^2 + O(1/k^3), k, x, oo)", "oo", "1"),
        ("sum(k + o(k), k, 1, x)/x^2", "oo", "1/2"),
        ("x*integral(O(1), t, -1, x)", 0, "0"),
        ("x^2*integral(O(1/t^2), t, 1, x)", "0+", "0"),
        ("O/x + o", "oo", "o"),
    ],
)
def test_a_limit_that_no_error_changes(text, at, limit):
    assert str(hf.limit(text, at=at)) == limit


@pytest.mark.parametrize(
    ("operation", "text"),
    [
        (hf.limit, "O(1) - O(1)"),
        (hf.limit, "o(1)/o(1)"),
        (hf.limit, "(1 + O(1/x))^x"),
        (hf.limit, "exp(x + o(x)) - exp(x + o(x))"),
        (hf.limit, "diff(O(1/x), x, 2)"),
        (hf.limit, "compose(O(1/x), 1/x)"),
        (hf.limit, "log(-1 + I*O(1/x))"),
        (hf.limit, "sin(exp(x + o(x)))"),
        (hf.limit, "sum(O(1/k), k, x, oo)"),
        (hf.limit, "sum(1/k + O(1/k^2), k, 1, x) - log(x)"),
        (hf.sign, "1 + O(1)"),
        (hf.sign, "1 + I*o(1)"),
        (hf.is_zero, "O(x) - O(x)"),
        (hf.leading_term, "x + O(x)"),
        (hf.magnitude, "1 + O(1)"),
    ],
)
def test_an_answer_that_depends_on_the_error_is_undecided(operation, text):
    with pytest.raises(hf.UndecidedError):
        operation(text)


def test_an_error_that_vanishes_on_the_integers_has_no_known_slope():
    with pytest.raises(hf.UnsupportedError, match="between its terms"):
        hf.limit("diff(sin(pi*n)*(1 + O(1/n)))", var="n", assume="integer(n)")


@pytest.mark.parametrize("name", ["diff", "integral"])
def test_a_periodic_factor_is_no_constant_under_calculus(name):
    sequence = hf.expand("cos(pi*n/2)/n", var="n", assume="integer(n)")
    with pytest.raises(hf.UnsupportedError, match="between its terms"):
        sequence.apply(name)


@pytest.mark.parametrize("end", ["-1", "0", "sin(0)", "I"])
def test_an_error_need_not_be_integrable_through_the_point(end):
    with pytest.raises(hf.UndecidedError, match="converges"):
        hf.limit(f"x^2*integral(O(1/t^2), t, {end}, x)", at="0+")


@pytest.mark.parametrize(
    "text",
    [
        "(1 - (-1)^n)*sum(O(k*(1 + (-1)^k)), k, 1, n)/n",
        "(1 - (-1)^n)*sum(O((1 + (-1)^k)/k^2), k, n, oo)*n^5",
        "sin(pi*n/3)*sum(O(1 + 2*cos(2*pi*k/3)), k, 1, n)/sqrt(n)",
    ],
)
def test_a_sum_holds_the_errors_of_every_residue_class(text):
    with pytest.raises(hf.UndecidedError, match="hides the limit"):
        hf.limit(text, var="n", assume="integer(n)")


@pytest.mark.parametrize(
    ("text", "known"),
    [
        ("O(n*(1 + (-1)^n))", "O(n)"),
        ("1 + 1/n^2 + O((1 + (-1)^n)/n)", "1 + O(1/n)"),
        ("sum(O(k*(1 + (-1)^k)), k, 1, n)", "O(n^2)"),
    ],
)
def test_the_error_of_one_class_hides_the_terms_of_another(text, known):
    assert str(hf.expand(text, var="n", assume="integer(n)", terms=2)) == known


@pytest.mark.parametrize(
    ("text", "order", "known"),
    [
        ("sin(x + x^2 + O(x^3))", 6, "x + x^2 + O(x^3)"),
        ("exp(x + O(x^4))/(1 - x)", 1, "1 + 2*x + Θ(x^2)"),
        ("cos(x + O(x^3))", 3, "1 - x^2/2 + O(x^4)"),
        ("cos(x + o(x^3))", 3, "1 - x^2/2 + Θ(x^4)"),
        ("cos(x + o(x^3))", 4, "1 - x^2/2 + x^4/24 + o(x^4)"),
        ("sin(x) + O(x^4)", 3, "x - x^3/6 + O(x^4)"),
        ("1/(x + x^2 + O(x^4))", 4, "1/x - 1 + x + O(x^2)"),
        ("x + O(0)", 4, "x"),
    ],
)
def test_a_series_stops_at_its_error_term(text, order, known):
    assert str(hf.series(text, order=order)) == known


def test_the_other_operations():
    assert str(hf.expand("sqrt(x^2 + x + O(1))")) == "x + 1/2 + O(1/x)"
    assert str(hf.leading_term("log(x + O(1)) - log(x) + 1/sqrt(x)")) == "1/sqrt(x)"
    assert hf.sign("-exp(O(x))") == -1
    assert not hf.is_zero("1 + o(1)")
    assert hf.compare("x^2 + O(x)", "x^(1 + o(1))").relation == "≻"
    assert str(hf.series("exp(x)") + "x + O(x^2)") == "1 + 2*x + O(x^2)"
    with pytest.raises(hf.NoLimitError):
        hf.limit("1/x + O(1)", at=0)


def test_roots_keep_the_terms_that_the_errors_leave_alone():
    found = hf.roots("y^3 - x*y + 1 + O(1/x^2)", "y", terms=3)
    assert sorted(len(root.terms) for root in found) == [1, 3, 3]
    (double,) = hf.roots("(y - 1)^2 - 1/x + O(1/x)", "y")
    assert (len(double.terms), double.multiplicity, double.real) == (1, 2, None)
    with pytest.raises(hf.UndecidedError):
        hf.roots("O(1)*y^2 + y - 1", "y")


def test_an_expansion_brings_its_point_and_its_error():
    x = sympy.Symbol("x")
    assert hf.limit(hf.series("sin(x)/x", order=2)) == 1
    assert hf.limit(sympy.sin(x + sympy.O(x**2)) / x) == 1
    assert str(hf.series(hf.series("exp(x)", order=2), order=5)) == "1 + x + x^2/2 + O(x^3)"
    assert len(list(hf.expand("sqrt(x^2 + x + O(1))", terms=1))) == 2
    with pytest.raises(hf.UndecidedError):
        hf.sign(hf.series("1 + I*x^3", order=1))
    with pytest.raises(hf.UnsupportedError):
        hf.limit(hf.series("exp(x)"), at=1)


def test_an_error_term_under_an_unknown_function():
    found = hf.series("f(x + O(x^2))", assume="function(f)")
    assert str(found) == "f(0) + f'(0)*x + O(x^2)"


@pytest.mark.parametrize(
    ("text", "at", "expansion"),
    [
        ("inverse(x + x^2 + O(x^4))", 0, "x - x^2 + 2*x^3 + O(x^4)"),
        ("inverse(x^3 + o(x^4))", 0, "x^(1/3) + o(x^(2/3))"),
        ("inverse(-x + O(x^2))", 0, "-x + O(x^2)"),
        ("inverse(log(x) + O(1/x))", "oo", "exp(x) + O(1)"),
        ("inverse(x^2 + O((x + 2)^2), -2)", 4, "-2 - (x - 4)/4 + O((x - 4)^2)"),
        ("implicit(y + y^2 + O(y^3) - x, y, 0)", 0, "x - x^2 + O(x^3)"),
        ("implicit(y^2 - x + x*o(y), y, sqrt(x))", 0, "sqrt(x) + o(x)"),
        ("implicit(exp(y) - x + O(1), y, log(x))", "oo", "log(x) + O(1/x)"),
    ],
)
def test_an_error_term_moves_a_solution(text, at, expansion):
    assert str(hf.expand(text, at=at, terms=5)) == expansion


@pytest.mark.parametrize(
    "text",
    [
        "inverse(log(x) + O(1))",
        "inverse(x + O(x))",
        "implicit(y - 1/x + O(y), y, 0)",
        "implicit((y - 1/x)^2 + O(1/x^3), y, 0)",
        "implicit(y^2 + 1/x^2 + O(1/x), y, 0)",
        "sum(1/(k + O(1))^2, k, 0, x)",
    ],
)
def test_what_the_known_part_does_not_settle_is_undecided(text):
    with pytest.raises(hf.UndecidedError):
        hf.expand(text)
