"""A heuristic step labels all that rests on it."""

import pickle
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest

import hardyfield as hf
from hardyfield.plugin import Condition, Operation, hookimpl, in_field, symbol

ZERO = "(atan(1/2) + atan(1/3) - pi/4)"
GUESSING = hf.Engine(zero="random")


def offering(*operations, **settings):
    hook = hookimpl(lambda: {"mine": lambda: operations})
    return hf.Engine([SimpleNamespace(hardyfield_operations=hook)], **settings)


def test_explain_keeps_the_label_of_an_operand():
    found = hf.series("exp(x)") + GUESSING.limit(f"1 + x*{ZERO}")
    assert pickle.loads(pickle.dumps(found)).explain().endswith("certainty: heuristic")


@pytest.mark.parametrize("text", [f"1/{ZERO}", f"sin(x) + x*{ZERO}", f"a/{ZERO}"])
def test_an_error_that_rests_on_a_guess_says_so(text):
    assert hf.run({"op": "limit", "expr": text}, GUESSING)["error"]["message"].endswith("istic)")
    assert "heuristic" not in hf.run({"op": "limit", "expr": text})["error"]["message"]


def test_a_region_that_was_chosen_by_a_guess():
    found = GUESSING.limit("exp(a*x)")
    assert [found.case(a=a).answer.certainty for a in (ZERO, 0)] == ["heuristic", "proved"]


def test_an_operation_that_catches_a_heuristic_error():
    def converges(problem, engine):
        try:
            engine.limit(problem.exprs[0])
        except hf.NoLimitError:
            return hf.Verdict(False)
        return hf.Verdict(True)

    engine = offering(Operation("converges", converges), zero="random")
    assert repr(engine.converges(f"sin(x) + x*{ZERO}")) == "False (heuristic)"
    assert repr(engine.converges("sin(x)")) == "False"


def test_an_operation_that_asks_in_other_threads():
    def vanishes(problem, engine):
        with ThreadPoolExecutor(1) as threads:
            asked = threads.submit(engine.replace(zero="random").is_zero, problem.exprs[0])
            return hf.Verdict(bool(asked.result()))

    engine = offering(Operation("vanishes", vanishes))
    assert [repr(engine.vanishes(text)) for text in (ZERO, "1")] == ["True (heuristic)", "False"]


def test_an_inexact_rival_that_denies_a_limit():
    def deny(problem, engine):
        raise hf.NoLimitError("it looks wild")

    with pytest.raises(hf.NoLimitError, match=r"wild \(heuristic\)"):
        offering(Operation("limit", deny, exact=False), operations="mine").limit("x")


def test_an_operation_that_hands_on_a_stored_result():
    stored = GUESSING.is_zero(ZERO)
    cases = hf.Cases((hf.Case((Condition(symbol("a"), ">"),), stored),))
    engine = offering(
        Operation("whole", in_field(lambda field, problem: stored)),
        Operation("part", lambda problem, engine: cases),
    )
    assert {engine.whole("x").certainty, engine.part("a*x").certainty} == {"heuristic"}
