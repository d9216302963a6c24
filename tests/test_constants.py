"""Constants in FLINT's polynomials, how they are written, and results that are written late."""

import pickle
import re
from dataclasses import replace

import mpmath
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hardyfield as hf
from hardyfield.results.deferred import Deferred
from hardyfield_germs.constants.packed import Packed
from hardyfield_germs.germs import field as fields
from hardyfield_germs.germs.field import Field
from hardyfield_germs.parameters.region import Abandoned, Branch, Tree

VALUES = {"a": mpmath.mpf(3) / 8, "b": mpmath.mpf(27) / 16, "m": -mpmath.mpf(5) / 4}
LEAVES = [
    "1",
    "2",
    "3",
    "a",
    "b",
    "m",
    "pi",
    "I",
    "sqrt(2)",
    "sqrt(6)",
    "2^(1/3)",
    "sqrt(pi)",
    "sqrt(a)",
    "sqrt(m^2)",
    "sqrt(a^2+b)",
    "sqrt(1-a^2)",
    "sqrt(a+I)",
    "sin(1)",
    "cos(1)",
    "tan(1)",
    "cot(2)",
    "sin(a)",
    "cos(a)",
    "tan(b)",
    "exp(a)",
    "exp(-a/2)",
    "E",
    "a^b",
    "log(2)",
    "log(3)",
    "log(pi)",
    "sqrt((a-m)^2*m^4)",
    "sin(2*a)",
    "cos(a+b)",
    "cos(3/2)",
    "sin(a+pi/4)",
    "sqrt(b/(1+a))",
]


def formulas(leaves):
    def grown(inner):
        binary = st.builds("({}){}({})".format, inner, st.sampled_from("+-*/"), inner)
        return binary | st.builds("({})^{}".format, inner, st.sampled_from([2, 3, -1, -2]))

    return st.recursive(st.sampled_from(leaves), grown, min_leaves=3, max_leaves=9)


FORMULAS = st.lists(st.sampled_from(LEAVES), min_size=2, max_size=4).flatmap(formulas)


def numerically(text):
    names = {"I": mpmath.j, "E": mpmath.e, "Abs": abs, **VALUES}
    code = re.sub(r"\d+", r"mpf(\g<0>)", text.replace("^", "**"))
    return eval(code, vars(mpmath) | names)


def parametric_field():
    engine = hf.Engine()
    field = Field(engine._setup, real=False)
    assume = ["0 < a < 1", "b > 1", "m != 0", "cos(a) != 0", "cos(b) != 0"]
    conditions = engine.series("x", assume=assume)._source.problem.assume
    field.region.enter(Branch(conditions), Tree(generic=True))
    return field


def check_value(text):
    with mpmath.workdps(60):
        try:
            expected = numerically(text)
        except ZeroDivisionError:
            return
        if abs(expected) > 1e30:
            return
        field = parametric_field()
        try:
            c = field.evaluate(hf.parse(text))
        except (hf.UndefinedError, hf.UndecidedError, Abandoned):
            return
        ring = field.constants
        for written in (ring.expr(c), ring.phrasing.write(c), ring.phrasing.factor(c)):
            assert abs(numerically(str(written)) - expected) < 1e-25 * (1 + abs(expected)), written


@settings(max_examples=30)
@given(FORMULAS)
def test_every_spelling_has_the_value(text):
    check_value(text)


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("sqrt(b^4*m^2)", "b^2*Abs(m)"),
        ("1/sqrt(m^2)", "1/Abs(m)"),
        ("1/(2 - cos(a))^2", "1/(2 - cos(a))^2"),
        ("1/(sin(1) + cos(1))^2", "1/(cos(1) + sin(1))^2"),
        ("1/cos(a)^2", "1/cos(a)^2"),
        ("cos(a)^2/(1 - sin(a)) - sin(a)", "1"),
        ("1/cos(1)^2 - tan(1)^2", "1"),
        ("tan(1)", "tan(1)"),
        ("sin(1)/cos(1)", "sin(1)/cos(1)"),
        ("1/(1 + cot(2))", "1/(cot(2) + 1)"),
        ("log(2)/2 + log(pi)/2", "log(2*pi)/2"),
        ("log(3) - log(2) + a", "a + log(3/2)"),
        ("sqrt(2)*sqrt(pi)", "sqrt(2*pi)"),
        ("1/sqrt(2*pi*a)", "1/sqrt(2*pi*a)"),
        ("1/(a + I)/(a - I)", "1/(a^2 + 1)"),
        ("sqrt(1 - a^2)/(1 - a^2)^2", "1/(1 - a^2)^(3/2)"),
        ("1/(1 + sqrt(2)*pi)^2", "1/(sqrt(2)*pi + 1)^2"),
        ("a^b/a", "a^(b - 1)"),
    ],
)
def test_as_a_person_writes_it(text, shown):
    field = parametric_field()
    assert str(field.expr(field.evaluate(hf.parse(text)))) == shown


def test_series_as_a_person_writes_them():
    assert str(hf.series("(1 + x)^a", order=3).terms[3]) == "a*(a - 1)*(a - 2)*x^3/6"
    assert str(hf.expand("factorial(n)", terms=1).terms[0]) == "sqrt(2*pi*n)*n^n*exp(-n)"
    legendre = hf.series("1/sqrt(1 - 2*x*cos(u) + x^2)", order=2)
    assert str(legendre.terms[2]) == "(3*cos(u)^2 - 1)*x^2/2"


def test_quotients_in_sine_and_cosine_do_not_swell():
    found = hf.series("1/(1 + tan(x))", at=1, order=12)
    assert len(str(found)) < 2500 and "sin" not in str(found)
    with mpmath.workdps(40):
        expected = mpmath.taylor(lambda x: 1 / (1 + mpmath.tan(x)), 1, 12)[12]
        assert abs(found.coefficient(12).evalf(25) / expected - 1) < 1e-20


@pytest.mark.parametrize(
    "text", ["asinh(tan(x)) - atanh(sin(x))", "atan(1 + cos(2*x)) - atan(2*cos(x)^2)"]
)
def test_identities_at_a_finite_point(text):
    assert str(hf.series(text, at=1)) == "0"


def test_related_angles_hide_no_zero():
    assert str(hf.series("sin(a + b + x) - sin(a + x)*cos(b) - cos(a + x)*sin(b)")) == "0"
    assert str(hf.series("sin(2*x) - 2*sin(x)*cos(x) + x", at=1).terms[0]) == "1"
    assert str(hf.series("sin(2*x)/sin(x)", at=1).terms[1]) == "-2*sin(1)*(x - 1)"


def test_a_trial_division_does_not_fill_the_memory():
    text = "((a*b*c)^2000 + 1)/(a + b + c + 1) + 1/(a + b)"
    assert hf.limit(f"{text} + 1/x", assume="a > 0, b > 0, c > 0").subs(a=1, b=1, c=1) == 1


def test_arithmetic_on_a_modulus_asks_for_no_sign():
    found = hf.series("sqrt(m^2 + x)", order=1, assume="m != 0")
    assert str(found * 2).startswith("2*Abs(m) + x/Abs(m)")


@pytest.mark.parametrize("series", ["auto", "dense"])
@pytest.mark.parametrize(
    "text",
    [
        "exp(a*sin(x) + b*x^2)",
        "(1 + x)^a*exp(b*x)/(1 - m*x)",
        "exp(x^2)/(1 + a*x^3 + b*x^6)",
        "atan(a*x/(1 - b*x))",
        "sqrt(a + b*x + x^2)/(b + a + x)",
        "erf(a*x + I*pi*x^2)",
        "log(2 + cos(a + x))",
    ],
)
def test_long_series_with_symbols(text, series):
    order = 26
    found = hf.Engine(series=series).series(text, order=order, assume=["a > 0", "b > 0"])
    code = compile(text.replace("^", "**"), "", "eval")
    with mpmath.workdps(60):
        # Cauchy's formula, on a circle well inside the nearest singularity.
        points = [mpmath.expjpi(mpmath.mpf(k) / 32) / 30 for k in range(64)]
        names = vars(mpmath) | VALUES | {"I": mpmath.j}
        expected = mpmath.fsum(eval(code, names | {"x": z}) / z**order for z in points) / 64
        exact = found.coefficient(order).evalf(12, a="3/8", b="27/16", m="-5/4")
        assert abs(exact / expected - 1) < 1e-8


def test_long_coefficients_are_neither_unpacked_nor_solved_for_again(monkeypatch):
    def refuse(*_):
        raise AssertionError

    found = hf.series("(1 + x)^a*exp(b*x)/(1 - c*x)", order=30)
    monkeypatch.setattr(Packed, "_in_words", refuse)
    monkeypatch.setattr(Field, "__init__", refuse)
    assert str(found.coefficient(1)) == "a + b + c"
    assert all(term._write for term in found.terms)


def test_a_result_is_read_after_its_time_limit(monkeypatch):
    found = hf.series("exp(x)/(2 - cos(1) + a*x)", order=4)
    expected = str(hf.series("exp(x)/(2 - cos(1) + a*x)", order=4))
    monkeypatch.setattr(fields, "monotonic", lambda: 1e300)
    monkeypatch.setattr("hardyfield_germs.germs.writer.monotonic", lambda: 1e300)
    assert str(found) == expected


@pytest.mark.parametrize(
    "place", [{"at": 1}, {"at": 1, "side": "-"}, {"at": "-oo"}, {"at": "I*oo"}]
)
def test_known_coefficients_are_those_that_arithmetic_finds(place):
    found = hf.series("(x^3 + a)/(x^2 - 1)/(x + 2)", order=3, **place)
    again = pickle.loads(pickle.dumps(found))
    assert again == found and again._coefficients is None
    for n in range(-2, 4):
        assert found.coefficient(n).value == again.coefficient(n).value
    assert found.coefficient(2).subs(a=2) == again.coefficient(2).subs(a=2)
    with pytest.raises(hf.UndecidedError):
        found.coefficient(4)


def test_changed_terms_have_their_own_coefficients():
    found = hf.series("exp(x)", order=2)
    assert replace(found, terms=found.terms[:2]).coefficient(2) == 0


def test_a_deferred_expression_is_written_once():
    calls = []
    late = Deferred(lambda: calls.append(1) or hf.parse("x + 1"))
    assert not calls
    assert late == hf.parse("x + 1") and str(2 * late) == "2*(x + 1)" and calls == [1]
