"""Sines of unbounded arguments, and floors."""

from contextlib import suppress
from fractions import Fraction
from math import floor

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import hardyfield as hf
from hardyfield.plugin import Function, hookimpl


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("x*(cos(x + 1/x^2) - cos(x))", "0"),
        ("sqrt(x)*sin(x^3 - x)/(x + 2)", "0"),
        ("(1 + 3/(x + cos(x)))^x", "exp(3)"),
        ("sin(sqrt(x + 1)) - sin(sqrt(x))", "0"),
        ("(5 + 4*cos(x))^x", None),
        ("(5 + 3*cos(x))^x", "oo"),
        ("abs(sin(x)/2)^x", "0"),
        ("sin(3*x) - 3*sin(x) + 4*sin(x)^3 + 7", "7"),
        ("x^2*(1 + sin(x)) + x", "oo"),
        ("1/(x^2*sin(x)^2 + x)", "0"),
        ("atan(x*sin(x))/x", "0"),
        ("max(sin(x), cos(x + 1/x))/x", "0"),
        ("floor(x^2)/ceiling(x)^2", "1"),
        ("floor(x + 1) - floor(x)", "1"),
        ("floor(1/2 + sin(x)/3)", "0"),
        ("exp(I*x)/x", "0"),
        # Complex rates
        ("abs((3 + 4*I)^x)/5^x", "1"),
        ("abs(exp(x*exp(I)))", "oo"),
        ("exp(sqrt(3 + 4*I)*x)/exp((2 + I)*x)", "1"),
        ("(2 + I)^x*(3 + I)^x/(5 + 5*I)^x", "1"),
        ("(3/5 + 4*I/5)^x", None),
        # Several frequencies
        ("x*(3 + sin(x) + sin(E*x))", "oo"),
        ("2^(I*x) + 3^(I*x)", None),
        ("x*(sin(x) + sin(pi*x) + sin(E*x))", None),
        ("frac(x) + frac(sqrt(2)*x)", None),
        ("exp(x*(sin(x) + sin(E*x)))", None),
        ("tan(x) + sin(sqrt(2)*x)", None),
        ("floor((sqrt(3 + 2*sqrt(2)) - sqrt(2))*x) - floor(x)", "0"),
        # Whole numbers
        ("x*sin(pi*floor(x))", "0"),
        ("exp(2*pi*I*floor(x))", "1"),
        ("(-1)^(floor(x)^2 + floor(x))", "1"),
        ("x*sin(2*pi*sqrt(floor(x)^2 + 1))", "pi"),
        ("frac(sqrt(floor(x)^2 + floor(x)))", "1/2"),
        ("floor(floor(x)) - floor(x)", "0"),
        ("floor(floor(x/2)/3) - floor(x/6)", "0"),
        ("x*(floor(x) + floor(x + 1/3) + floor(x + 2/3) - floor(3x))", "0"),
        ("floor(sin(x)^2/2) + sin(pi*floor(sin(x)))", "0"),
        ("floor(sin(x)^2)", None),
        ("(-1)^floor(x)", None),
        ("x*(1 + (-1)^floor(x))", None),
        ("frac(x) + frac(-x)", None),
        # Absolute values and powers
        ("abs(sin(x + pi)) - abs(sin(x))", "0"),
        ("abs(sin(x))^2 - sin(x)^2", "0"),
        ("x*(abs(sin(x + 1/x^2)) - abs(sin(x)))", "0"),
        ("x*(abs(sin(x + 1/x)) - abs(sin(x)))", None),
        ("x*((sin(x) + 1/x^2 + 1/x^3)^10 - sin(x)^10)", "0"),
        ("abs(sin(2x)) - 2*abs(sin(x)*cos(x))", "0"),
        ("abs(sin(2x)) - sin(2x)", None),
        ("abs(1 + sin(x)) - sin(x)", "1"),
        ("abs(1 + exp(I*x))^2 - 2*cos(x)", "2"),
        ("sqrt(1 - cos(2x)) - sqrt(2)*abs(sin(x))", "0"),
        # Poles
        ("sin(tan(x) + tan(x^2))/x", "0"),
        ("log(abs(sin(x))) - x", "-oo"),
        ("sin(tan(x))/x", "0"),
        ("x*sin(1/sin(x))/(1 + x^2)", "0"),
        ("exp(-tan(x)^2)/x", "0"),
        ("x + 1/sin(x)^2", "oo"),
        ("tan(x)*cos(x)/x", "0"),
        ("sin(tan(x))", None),
        ("tan(x)/x", None),
        ("1/(x*(1 - frac(x)))", None),
        # Forms that are not pointwise
        ("diff(sin(x)) - cos(x) + sqrt(1 + sin(x))/x", "0"),
        ("diff(tan(x)) - tan(x)^2", "1"),
        ("sqrt(1 + sin(x))/x + integral(cos(x))/x", "0"),
        ("integral(sin(x)^2)/x", "1/2"),
        ("diff(sin(x))*tan(x)^2", None),
        ("sin(x)", None),
        ("x*sin(x)^2", None),
        ("tan(x)", None),
        ("exp(x*sin(x))", None),
        ("sin(x) + cos(x^2)", None),
        ("sin(x)*sin(sqrt(2)*x)", None),
        ("x - floor(x)", None),
    ],
)
def test_limit(text, value):
    if value is None:
        with pytest.raises(hf.NoLimitError):
            hf.limit(text)
    else:
        assert str(hf.limit(text)) == value


@pytest.mark.parametrize(
    "text", ["x*(2 + sin(x) + sin(sqrt(2)*x))", "1/(x*(2 + sin(x) + sin(sqrt(2)*x)))"]
)
def test_what_is_not_shown_is_undecided(text):
    with pytest.raises(hf.UndecidedError):
        hf.limit(text)


def test_a_changing_sign_is_not_guessed():
    assert hf.sign("x*(2 + sin(x)) - log(x)") == 1
    with pytest.raises(hf.UndecidedError, match=r"sin\(x\) oscillates"):
        hf.sign("sin(x) + 1/x")


def test_an_oscillating_next_term_gives_big_o():
    assert str(hf.expand("sin(x + 1/x)/x", terms=2)) == "sin(x)/x + cos(x)/x^2 + O(1/x^3)"
    assert str(hf.series("x + x^2*(2 + sin(1/x))", order=1)) == "x + Θ(x^2)"


def test_a_complex_divisor_that_keeps_away_from_zero():
    assert hf.limit("tan(x + 2*I)/x") == 0


def test_equal_frequencies_in_disguise_cancel():
    assert hf.limit("sin(sqrt(5 + 2*sqrt(6))*x) - sin((sqrt(2) + sqrt(3))*x)") == 0


@pytest.mark.parametrize(
    ("f", "derivative"),
    [
        ("sin(x^2)/x", "2*cos(x^2) - sin(x^2)/x^2"),
        ("log(2 + cos(x))", "-sin(x)/(2 + cos(x))"),
        ("exp(sin(x + 1/x))", "exp(sin(x + 1/x))*cos(x + 1/x)*(1 - 1/x^2)"),
        (
            "sqrt(3 + sin(x))/(2 + cos(x))",
            "cos(x)/(2*sqrt(3 + sin(x))*(2 + cos(x))) + sin(x)*sqrt(3 + sin(x))/(2 + cos(x))^2",
        ),
        ("x^(2 + sin(x))", "x^(2 + sin(x))*(cos(x)*log(x) + (2 + sin(x))/x)"),
    ],
)
def test_derivatives(f, derivative):
    assert hf.is_zero(f"diff({f}) - ({derivative})")


def test_a_negative_base_with_a_whole_exponent_is_bounded():
    assert hf.limit("(-1)^floor(x)/x") == 0
    assert hf.limit("(-1/2)^(floor(x) + 1)") == 0


@pytest.mark.parametrize(
    "text",
    [
        "ceiling(x) - floor(x)",
        "floor(2x) - 2floor(x)",
        "floor(x - 1/x) - floor(x)",
        "cos(pi*floor(x))",
    ],
)
def test_one_sequence_holds_all_commensurate_phases_still(text):
    with pytest.raises(hf.NoLimitError):
        hf.limit(text)


def test_bounds_give_a_sign_and_whole_shifts_leave_a_floor():
    assert hf.sign("1 + sin(x) + 1/x") == 1
    assert hf.limit("floor(x + pi) - floor(x + pi + 1)") == -1


def test_a_divisor_that_always_vanishes_is_no_pole():
    with pytest.raises(hf.UndecidedError):
        hf.limit("sin(1/(abs(sin(x)) + sin(x)) + 1/(abs(sin(x)) - sin(x)))/x")


def test_whole_powers_of_waves_and_their_integrals_expand():
    power = hf.expand("(sin(x) + 1/x + 1/x^2)^10", terms=2)
    assert str(power) == "sin(x)^10 + 10*sin(x)^9/x + O(1/x^2)"
    assert str(hf.expand("integral(sin(x)/x)", terms=2)) == "-cos(x)/x - sin(x)/x^2 + O(1/x^3)"


@pytest.mark.parametrize("wave", ["(-1)^floor(x)", "sin(x)"])
def test_a_quotient_is_not_its_leading_ratio_where_the_leading_wave_vanishes(wave):
    up, down = f"(abs({wave}) + {wave})", f"(abs({wave}) - {wave})"
    with pytest.raises(hf.NoLimitError):  # It is 1 where the wave is positive, and 2 elsewhere.
        hf.limit(f"({up}*x + 2*{down})/({up}*x + {down})")


@pytest.mark.parametrize(("step", "value"), [("floor(sin(x)/2)", -1), ("floor(2*frac(x))", 1)])
def test_values_outside_the_domain_refute_no_limit(step, value):
    with suppress(hf.UndecidedError):
        assert hf.limit(f"{step}^2/{step}") == value


def test_poles_are_not_skipped_on_the_integers():
    n = sympy.Symbol("n", integer=True)
    with pytest.raises(hf.UndefinedError):
        hf.limit(n + sympy.tan(sympy.pi * n + sympy.pi / 2, evaluate=False) ** 2)


class Slopes:
    @hookimpl
    def hardyfield_function_packs(self):
        eager = Function("slope", lambda field, f: field.derivative(f))
        lazy = Function("rate", lambda at, call: at.field.derivative(at(call.args[0])), lazy=True)
        return {"slopes": lambda: [eager, lazy]}


@pytest.mark.parametrize("name", ["slope", "rate"])
def test_no_phase_is_held_inside_a_third_partys_form(name):
    engine = hf.Engine(plugins=[Slopes()])
    # The last summand tends to 0, but only sequences are tried on it.
    with pytest.raises(hf.UndecidedError):
        engine.limit(f"{name}(sin(x)) - cos(x) + I*sin(tan(x))/x")
    with pytest.raises(hf.NoLimitError):
        engine.limit(f"{name}(sin(x))*sin(tan(x))")


SLOPES = st.sampled_from([Fraction(n, 2) for n in (-2, -1, 1, 2, 4)])
SHIFTS = st.sampled_from([Fraction(n, 2) for n in range(3)])


@settings(max_examples=60, derandomize=True, deadline=None)
@given(SLOPES, SHIFTS, SLOPES, SHIFTS, SHIFTS)
def test_an_identity_between_floors_is_proved_just_if_it_holds(a, b, c, d, e):
    def gap(x):
        return floor(c * floor(a * x + b) + d) - floor(a * c * x + e)

    values = {gap(Fraction(k, 16)) for k in range(128)}
    text = f"floor({c}*floor({a}*x + {b}) + {d}) - floor({a * c}*x + {e})"
    if len(values) == 1:
        assert hf.limit(text) == values.pop()
    else:
        with pytest.raises(hf.NoLimitError):
            hf.limit(text)


def test_the_sine_of_whole_half_turns_leaves_no_trace():
    assert "sin" not in str(hf.expand("sin(pi*sqrt(floor(x)^2 + 1))"))


def test_a_complex_wave_of_fixed_size_is_not_zero():
    assert hf.limit("gamma(I*a*x + 1)/gamma(I*a*x)/x", "x", assume="a > 0") == "I*a"
