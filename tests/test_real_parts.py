"""Conditions on parameters that come from complex constants and from hidden zeros."""

import mpmath
import pytest

import hardyfield as hf

ZERO = "(sin(2) - 2*sin(1)*cos(1))"


def answer_at(result, a):
    """The answer of the one case that holds a."""
    if not isinstance(result, hf.Cases):
        return result
    values = {"a": hf.parse(a)}
    (answer,) = [
        case.answer
        for case in result
        if all(any(hf.sign(c.expr.substitute(values)) == s for s in c.signs) for c in case.when)
    ]
    return answer


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("re(exp(I*a))", lambda a: mpmath.cos(a)),
        ("a + re(exp(2*I))", lambda a: a + mpmath.cos(2)),
        ("im(log(a - I)) + 2", lambda a: mpmath.log(a - 1j).imag + 2),
        ("im(1/log(a + I)^2)", lambda a: (mpmath.log(a + 1j) ** -2).imag),
        ("im(sqrt(a - I)) + 1", lambda a: mpmath.sqrt(a - 1j).imag + 1),
        ("re((a + I)^(2/3))", lambda a: ((a + 1j) ** (2 / 3)).real),
        ("im(gamma(a + I))", lambda a: mpmath.gamma(a + 1j).imag),
        ("a + im(erf(1 - I))", lambda a: a + mpmath.erf(1 - 1j).imag),
    ],
)
def test_signs_of_real_parts(text, value):
    result = hf.Engine(regions="weak").sign(text, "x")
    for a in (-5, -0.25, 0.5, 2):
        assert answer_at(result, str(a)) == int(mpmath.sign(value(a)))


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("log(a + I)", mpmath.log(2 + 1j)),
        ("a + exp(I)", 2 + mpmath.expj(1)),
        ("exp(I*a)", mpmath.expj(2)),
    ],
)
def test_directions_that_turn_with_a_parameter(text, value):
    limit = answer_at(hf.limit(f"x*({text})"), "2")
    direction = limit.value.substitute({"a": hf.parse("2")})
    found = complex(hf.parse(str(direction).replace("oo", "1")).to_sympy())
    assert found == pytest.approx(complex(mpmath.sign(value)))


@pytest.mark.parametrize("assume", [f"a*{ZERO} >= 0", f"(a + 1)*{ZERO} == 0"])
def test_an_assumption_with_a_hidden_zero_factor_narrows_nothing(assume):
    result = hf.limit("a*x", assume=assume)
    assert [str(answer_at(result, a)) for a in ("-2", "0", "2")] == ["-oo", "0", "oo"]


def test_a_complex_value_is_not_taken_for_real_in_a_condition():
    result = hf.limit("exp(x*(a - sqrt(im(LambertW(-2))^2))) + I", assume="a > 0")
    assert sorted(str(case.answer) for case in result) == ["1 + I", "I", "oo"]


def test_quotients_too_long_to_factor():
    assert str(hf.limit("x*((1 + E + E^3000)/(1 + E + E^3000) - 1)")) == "0"
    result = hf.Engine(regions="weak").sign("1 + 1/a + a^-3001", "x", assume="a != 0")
    assert [answer_at(result, a) for a in ("-2", "-1", "1")] == [1, -1, 1]


def test_a_solver_knows_that_parts_are_real():
    assert hf.sign("a - im(gamma(I))", "x", assume="a > 0") == 1
    assert hf.sign("re(erf(a + I))^2 + im(erf(a + I))^2 + 1", "x") == 1
