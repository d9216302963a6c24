"""The `sympy` oracle keeps its budget, wherever that runs out."""

import sys
import weakref

import pytest

import hardyfield as hf
from hardyfield_plugins.zero import sympy_rewriting

MACHIN = "atan(1/2) + atan(1/3) - pi/4"


def step(*ignored):
    pass


class Plain:
    pass


class Finalised:
    def __del__(self):
        step()


def drop_a_generator():
    any(True for _ in "ab")


def drop_a_referent():
    return weakref.ref(Plain(), step)


@pytest.mark.parametrize("litter", [Finalised, drop_a_generator, drop_a_referent])
@pytest.mark.parametrize("phase", range(4))
def test_a_finaliser_does_not_end_the_count(litter, phase, monkeypatch):
    rounds = []

    def endless(value):
        for _ in range(phase):
            step()
        while len(rounds) < 20_000:
            rounds.append(None)
            litter()
            step()
        yield 0

    # Imports would use up so small a budget.
    hf.parse(MACHIN).to_sympy()
    monkeypatch.setattr(sympy_rewriting, "_forms", endless)
    monkeypatch.setattr(sys, "unraisablehook", id)
    hooks = sys.gettrace(), sys.getprofile()
    with pytest.raises(hf.UndecidedError):
        hf.Engine(zero="sympy", sign="ball", max_size=500, max_precision=256).is_zero(MACHIN)
    assert 0 < len(rounds) < 5_000
    assert (sys.gettrace(), sys.getprofile()) == hooks


def test_the_timeout_stops_a_loop_that_only_resumes_a_generator(monkeypatch):
    def endless(value):
        yield min(1 for _ in range(10**12))

    monkeypatch.setattr(sympy_rewriting, "_forms", endless)
    with pytest.raises(hf.TimeLimitError):
        hf.Engine(zero="sympy", timeout=0.3, max_size=10**12, max_precision=256).is_zero(MACHIN)
