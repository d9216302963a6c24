"""Constants whose form hides their value: a zero, a one, a rational, a real or a negative one."""

from contextlib import suppress

import pytest
from flint import fmpq

import hardyfield as hf
from hardyfield_germs.constants.generators import HugePower, Log, Radical

ONES = [
    "(1 + tan(1)^2)*cos(1)^2",
    "sin(2)/(2*sin(1)*cos(1))",
    "sqrt(3 + 2*sqrt(2)) - sqrt(2)",
    "(exp(I) + exp(-I))/(2*cos(1))",
    "4*(atan(1/2) + atan(1/3))/pi",
]
# Each holds for u = 1, and for no u near it.
AT_ONE = [
    ("{u}^x", "1"),
    ("x*log({u})", "0"),
    ("x*(log(4*{u}) - 2*log(2))", "0"),
    ("x*(sqrt(4*{u}) - 2)", "0"),
    ("x^{u} - x", "0"),
    ("(({u} - 1)*x^2 + x)/(x + 1)", "1"),
]


@pytest.mark.parametrize("one", ONES)
@pytest.mark.parametrize(("text", "limit"), AT_ONE)
def test_a_hidden_one_is_one(one, text, limit):
    assert hf.is_zero(hf.limit(text.format(u=f"({one})")).value - hf.parse(limit))


@pytest.mark.parametrize(
    ("text", "at", "limit"),
    [
        ("(1 + tan(1)^2)^x*cos(1)^(2*x)", "oo", "1"),
        ("(4 + 4*tan(1)^2)^x*(cos(1)/2)^(2*x)", "oo", "1"),
        ("(log(1 + tan(x)^2) + 2*log(cos(x)))/(x - 1)", 1, "0"),
        ("x*(log(1 + tan(1 + 1/x)^2) + 2*log(cos(1)))", "oo", "2*tan(1)"),
        ("sin(sqrt(tan(1)^2 + 1 + 3*sec(1)^2)*cos(1)*x) - sin(2*x)", "oo", "0"),
    ],
)
def test_a_factor_that_reduces_to_a_rational_is_one(text, at, limit):
    assert hf.is_zero(hf.limit(text, at=at).value - hf.parse(limit))


def test_a_factor_with_parameters_reduces_too():
    assert str(hf.limit("(1 + tan(a)^2)^x*cos(a)^(2*x)", assume="a > 0 and a < 1")) == "1"


@pytest.mark.parametrize("base", [0, 1, 4, 6, -2, fmpq(1, 2), 3**100])
@pytest.mark.parametrize(
    "make",
    [Log, HugePower, lambda ring, base: Radical(ring, base, True)],
    ids=["log", "huge", "root"],
)
def test_generators_refuse_a_rational_that_is_not_factored(make, base):
    with pytest.raises(ValueError, match="factored"):
        make(None, base)


def answers(result):
    return {" and ".join(map(str, case.when)): str(case.answer) for case in result}


def test_the_square_of_an_imaginary_factor_is_not_taken_for_positive():
    with suppress(hf.UndecidedError):
        assert str(hf.limit("exp(x*(log(a + I) - log(a - I))^2)", assume="a > 0")) == "0"


def test_a_root_times_its_conjugate_is_positive():
    assert str(hf.limit("exp(x*sqrt(a + I)*sqrt(a - I))")) == "oo"


def test_a_real_root_of_a_complex_form_is_a_coefficient_like_any_other():
    assert list(answers(hf.limit("x*(Abs(exp(I) + 1)*a - 1)")).values()) == ["-oo", "0", "oo"]


def test_a_real_coefficient_written_in_complex_numbers_has_a_sign():
    found = answers(hf.limit("exp(x*a*I*(log(2 + I) - log(2 - I)))"))
    assert found == {"a < 0": "oo", "a == 0": "1", "a > 0": "0"}


@pytest.mark.parametrize("assume", ["a < -1", "a > 1"])
def test_factors_whose_product_is_free_of_parameters(assume):
    assert str(hf.limit("x*(a - sqrt(a^2 - 1))/(a + sqrt(a^2 - 1))", assume=assume)) == "oo"
