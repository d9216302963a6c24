"""The referee confirms what is true, refutes what is false, and finds no fault in the product."""

from random import Random

import mpmath
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hardyfield as hf
from referee import grammar, trial
from referee.evaluation import precision, value
from referee.questions import Question
from referee.topics import table
from referee.topics.constants import EQUALS

ENGINE = hf.Engine(timeout=1)
NO_LIMIT, UNDEFINED = ({"error": {"kind": kind}} for kind in ("no-limit", "undefined"))


def outcome(op, template, reply, **options):
    draw = grammar.Draw(Random(0))
    draw.follow(*(f"4*pi*T + {stop}" for stop in ("0", "pi/2", "pi", "3*pi/2")))
    draw.parameters = {"a": ["-1", "0", "1"]} if "cases" in reply else {}
    return trial.judge(Question({"op": op, "expr": template, **options}, draw), reply).outcome


def terms(*shown, **rest):
    remainders = [{"kind": kind, "monomial": monomial} for kind, monomial in rest.items()]
    return {"terms": shown, "remainder": remainders[0] if rest else None}


def regions(*pairs):
    return {"cases": [{"when": [when], "value": limit} for when, limit in pairs]}


def root(*shown):
    return {"terms": shown, "multiplicity": 1}


@pytest.mark.parametrize(
    ("op", "expr", "true", "false"),
    [
        ("limit", "(1 + 1/x)^x", {"value": "E"}, {"value": "2718/1000"}),
        ("limit", "(1 + I)*x", {"value": "(1 + I)*oo"}, {"value": "oo"}),
        ("limit", "1 + 1/log(x)", {"value": "1"}, {"value": "oo"}),
        ("limit", "sin(x)", NO_LIMIT, {"value": "0"}),
        ("limit", "1/(x*sin(x)^2 + 1/x)", NO_LIMIT, {"value": "0"}),
        ("limit", "sqrt(1 + sin(x))/x", {"value": "0"}, NO_LIMIT),
        ("limit", "log(2 + sin(x))/x", {"value": "0"}, UNDEFINED),
        ("limit", "sqrt(sin(x))/x", UNDEFINED, {"value": "0"}),
        ("limit", "sqrt(-x)/x", UNDEFINED, {"value": "0"}),
        ("limit", "x/«sin(1)^2 + cos(1)^2 - 1|0»", UNDEFINED, {"value": "oo"}),
        (
            "limit",
            "x^a",
            regions(("a < 0", "0"), ("a == 0", "1"), ("a > 0", "oo")),
            regions(("a <= 0", "0"), ("a > 0", "oo")),
        ),
        ("expand", "exp(1/x)", terms("1", "1/x", Theta="x^-2"), terms("1", "2/x", O="x^-2")),
        ("expand", "exp(1/x)", terms("1", O="1/sqrt(x)"), terms("1", Theta="1/sqrt(x)")),
        ("expand", "1 + log(x)/x", terms("1", "log(x)/x"), terms("1", O="1/x")),
        ("expand", "exp(1/x)", terms("1", o="1"), terms("1", o="1/x")),
        ("expand", "exp(1/x)", terms("exp(1/x)"), terms("1", "1/x")),
        ("expand", "sin(x)/x + 1/x^2", terms(O="1/x"), terms(Theta="1/x")),
        ("expand", "diff(erf(sin(x)))", terms(O="1"), terms(o="1")),
        ("leading_term", "inverse(x^2 + x)", {"value": "sqrt(x)"}, {"value": "sqrt(x)/2"}),
        ("leading_term", "root(y^3 - x^2*y + 1, y, 1)", {"value": "-x"}, {"value": "x"}),
        ("sign", "log(x)^2 - sqrt(x)", {"value": -1}, {"value": 1}),
        ("is_zero", "«Abs(x) - x|0»/x", {"value": True}, {"value": False}),
        (
            "roots",
            "y^2 - x - 1",
            {"roots": [root("sqrt(x)"), root("-sqrt(x)")]},
            {"roots": [root("sqrt(x)", "1/sqrt(x)"), root("-sqrt(x)")]},
        ),
    ],
)
def test_truth_is_confirmed_and_falsehood_refuted(op, expr, true, false):
    assert outcome(op, expr, true) == "confirmed"
    assert outcome(op, expr, false) == "REFUTED"


@pytest.mark.parametrize(
    ("op", "expr", "true"),
    [
        ("limit", "1/log(log(log(x)))", {"value": "0"}),
        ("limit", "log(x)^20/x^(1/100)", {"value": "0"}),
        ("limit", "tanh(30 - log(log(x)))", {"value": "-1"}),
        ("limit", "1/(x*(1 + 2*sin(x)))", NO_LIMIT),
        ("limit", "sin(log(log(log(x))))", NO_LIMIT),
        ("limit", "sqrt(999/1000 + sin(x + 1))", UNDEFINED),
        ("limit", "x/Max(cos(x), 0)", {"value": "oo"}),
        ("sign", "log(log(x)) - 20", {"value": 1}),
        ("expand", "Max(x^(1/100), log(x)^5)", terms("x^(1/100)")),
    ],
)
def test_truth_that_shows_late_or_rarely_is_not_refuted(op, expr, true):
    assert outcome(op, expr, true) in ("confirmed", "beyond reach")


def test_both_sides_of_a_point_count():
    assert outcome("limit", "sign(x - 1)", {"value": "1"}, at="1", side="+") == "confirmed"
    assert outcome("limit", "sign(x - 1)", {"value": "1"}, at="1") == "REFUTED"


@pytest.mark.parametrize(
    "name",
    sorted(
        {*table("GRAMMAR")["elementary"], *table("GRAMMAR")["special"]}
        - {"Abs", "log2", "floor", "ceiling", "frac", "conjugate", "trigamma"}
    ),
)
def test_branches_are_those_of_mpmath(name):
    theirs = getattr(mpmath, name.lower())
    for text, z in {"5/2": 2.5, "-5/2": -2.5, "-1/4": -0.25, "2*I": 2j, "-2*I": -2j}.items():
        with precision(100):
            assert complex(value(f"{name}({text})")) == pytest.approx(complex(theirs(z))), text


@pytest.mark.parametrize("sides", EQUALS)
def test_disguised_constants_are_equal_and_positive(sides):
    for seed in range(12):
        texts = grammar.Draw(Random(seed)).text(";".join(sides)).split(";")
        with precision(200):
            p, base, exponent = map(value, texts)
            assert base.real > 0 and abs(p - base**exponent) < 1e-50


@pytest.mark.parametrize("family", trial.families())
@settings(max_examples=4)
@given(seed=st.integers(0, 10**6))
def test_no_answer_is_refuted(family, seed):
    asked = trial.question(family, seed)
    verdict = trial.judge(asked, asked.reply(ENGINE))
    assert verdict.outcome in ("confirmed", "beyond reach", "refused"), f"{asked}: {verdict}"
