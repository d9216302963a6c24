"""Every bundled back end passes the suite for its role, and every suite catches a wrong one."""

import subprocess
import sys
from types import SimpleNamespace

import pytest
from flint import acb

from hardyfield import UnsupportedError, testing
from hardyfield.core.hookspecs import HOOKS
from hardyfield.core.registry import installed
from hardyfield.plugin import Function, hookimpl

SUITES = {
    "zero": testing.ZeroOracleSuite,
    "sign": testing.SignEvaluatorSuite,
    "series": testing.SeriesBackendSuite,
    "roots": testing.RootFinderSuite,
    "display": testing.RendererSuite,
    "regions": testing.RegionSolverSuite,
    "functions": testing.FunctionPackSuite,
    "operations": testing.OperationSuite,
}
FIXED, RANDOM, ANSWERS = TESTS = (
    "test_fixed_cases",
    "test_random_cases",
    "test_answers_its_examples_or_some_case",
)
BUNDLED = [
    (role, name)
    for role, backends in installed().backends.items()
    for name, backend in backends.items()
    if role in SUITES and backend.origin.startswith("hardyfield_plugins.")
]


def suite(role, **attributes):
    return type("Suite", (SUITES[role],), {"rounds": 10, **attributes})()


def failures(role, factory, **attributes):
    """The tests that a back end fails."""
    plugin = SimpleNamespace(**{HOOKS[role]: hookimpl(lambda: {"mine": factory})})
    own = suite(role, backend="mine", plugins=[plugin], **attributes)
    failed = set()
    for test in TESTS:
        try:
            getattr(own, test)()
        except AssertionError:
            failed.add(test)
    return failed


def bundled(role, name, *arguments):
    return installed().find(role, name).factory(*arguments)


def test_every_role_has_a_suite_and_a_bundled_back_end():
    # A command answers no question whose truth a suite could know, so that role needs none.
    assert set(SUITES) == set(HOOKS) - {"commands"} == {role for role, _ in BUNDLED}
    assert sorted(testing.__all__) == sorted(kind.__name__ for kind in SUITES.values())
    assert {name for name in dir(testing.ZeroOracleSuite) if name.startswith("test")} == set(TESTS)


@pytest.mark.parametrize("test", TESTS)
@pytest.mark.parametrize(("role", "name"), BUNDLED)
def test_bundled(role, name, test):
    run = getattr(suite(role, backend=name), test)
    if (name, test) == ("weak", ANSWERS):
        with pytest.raises(AssertionError, match="answers nothing"):
            run()
    else:
        run()


def rough_ball(field, constant):
    return field.ball(constant, 53)


def rough_oracle(exact):
    return lambda field: SimpleNamespace(
        exact=exact, is_zero=lambda constant: rough_ball(field, constant).contains(0)
    )


def rough_signs(field):
    def sign(constant):
        ball = rough_ball(field, constant).real
        return (ball > 0) - (ball < 0)

    return SimpleNamespace(sign=sign)


def series_without_a_term(field):
    right = bundled("series", "sparse", field)

    def terms(series, order):
        return (term for place, term in enumerate(right.terms(series, order)) if place != 3)

    return SimpleNamespace(terms=terms)


def always_exact_roots(field):
    right = bundled("roots", "polygon", field)
    return SimpleNamespace(
        roots=lambda *question: [root._replace(exact=True) for root in right.roots(*question)]
    )


def boastful_renderer():
    right = bundled("display", "theta")
    return SimpleNamespace(
        text=lambda terms, rest: right.text(terms, rest and rest._replace(kind="Theta")),
        latex=right.latex,
    )


def hopeful_solver(field):
    return SimpleNamespace(is_inhabited=lambda conditions: True)


def mistaken_pack():
    def expm1(field, z):
        return field.exp(z) - 1 + z * z * z

    return [Function("mistaken", expm1, acb.expm1)]


@pytest.mark.parametrize(
    ("role", "factory"),
    [
        ("zero", rough_oracle(exact=True)),
        ("sign", rough_signs),
        ("series", series_without_a_term),
        ("roots", always_exact_roots),
        ("display", boastful_renderer),
        ("regions", hopeful_solver),
        ("functions", mistaken_pack),
    ],
)
def test_a_wrong_back_end_fails(role, factory):
    assert failures(role, factory) >= {FIXED, RANDOM}


def test_a_heuristic_oracle_is_excused_only_near_zero():
    assert not failures("zero", rough_oracle(exact=False))
    careless = SimpleNamespace(exact=False, is_zero=lambda constant: True)
    assert failures("zero", lambda field: careless) >= {FIXED, RANDOM}


def refuse(*arguments):
    raise UnsupportedError("not today")


@pytest.mark.parametrize(
    ("role", "backend"),
    [
        ("zero", SimpleNamespace(exact=True, is_zero=lambda constant: None)),
        ("sign", SimpleNamespace(sign=refuse)),
        ("series", SimpleNamespace(terms=refuse)),
        ("roots", SimpleNamespace(roots=lambda coefficients, terms: None)),
        ("functions", [Function("refused", refuse, acb.exp)]),
    ],
)
def test_a_back_end_that_answers_nothing_fails(role, backend):
    assert failures(role, lambda *field: backend) == {ANSWERS}


def test_examples_must_be_answered_rightly():
    def narrow(field):
        return SimpleNamespace(exact=True, is_zero=lambda c: False if c.head == "pi" else None)

    assert failures("zero", narrow) == {ANSWERS}
    assert failures("zero", narrow, examples={"pi": False}) == set()
    assert failures("zero", narrow, examples={"pi": True}) == {ANSWERS}
    assert failures("zero", narrow, examples={"pi": False, "E": False}) == {ANSWERS}


def test_the_kit_and_the_plug_ins_are_imported_only_when_needed():
    script = (
        "import sys, hardyfield;"
        "assert 'hardyfield.testing' not in sys.modules;"
        "import hardyfield.testing;"
        "assert 'hardyfield_plugins' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
