"""Waves whose phase is a multiple of an integer variable, by a parameter or a hidden angle."""

import pytest

import hardyfield as hf

WHOLE = {"assume": "integer(n)"}


@pytest.mark.parametrize(
    ("wave", "limits"),
    [
        ("sin(a*n)", {"pi": 0, "-2*pi": 0, "1": None, "2*pi/3": None}),
        ("cos(a*n)^2 + 1/n", {"pi": 1, "pi/2": None, "1": None}),
        # At a = pi/2 its first two values agree.
        ("sin(a*n) + cos(a*n)", {"2*pi": 1, "pi/2": None, "pi": None}),
    ],
)
def test_a_limit_exists_only_where_the_wave_stands_still(wave, limits):
    cases = hf.limit(wave, "n", **WHOLE)
    for a, limit in limits.items():
        if limit is None:
            with pytest.raises(hf.NoLimitError):
                cases.subs(a=a)
        else:
            assert cases.subs(a=a) == limit


def test_a_hidden_half_turn():
    assert hf.limit("sin(4*n*(atan(1/2) + atan(1/3)))", "n", **WHOLE) == 0


def test_a_wave_that_vanishes_on_one_class_is_not_dropped_from_the_next():
    with pytest.raises((hf.NoLimitError, hf.UndecidedError)):
        hf.limit("(-1)^n/n + exp(-n*sin(2*n*(atan(1/2) + atan(1/3)))^2)", "n", **WHOLE)


def test_a_wave_that_moves_is_a_term():
    assert hf.leading_term("sin(a*n)/n + 1/n^2", "n", **WHOLE).subs(a=1) == "sin(n)/n"


def test_a_phase_that_is_not_linear_is_not_judged_by_a_few_values():
    cases = hf.limit("sin(a*n*(n - 1)*(n - 2))", "n", **WHOLE)
    with pytest.raises(hf.NoLimitError):
        cases.subs(a=1)
