"""Every bundled back end passes the suite for its role, with any samples in conformance/."""

import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from hardyfield import testing
from hardyfield.core.hookspecs import HOOKS
from hardyfield.core.registry import installed

SUITES = {
    "zero": testing.ZeroOracleSuite,
    "sign": testing.SignEvaluatorSuite,
    "series": testing.SeriesBackendSuite,
    "roots": testing.RootFinderSuite,
    "display": testing.RendererSuite,
    "regions": testing.RegionSolverSuite,
    "functions": testing.FunctionPackSuite,
    "notations": testing.NotationSuite,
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


def test_every_role_has_a_suite_and_a_bundled_back_end():
    # A command answers no question whose truth a suite could know, so that role needs none.
    assert set(SUITES) == set(HOOKS) - {"commands"} == {role for role, _ in BUNDLED}
    assert sorted(testing.__all__) == sorted(kind.__name__ for kind in SUITES.values())
    assert {name for name in dir(testing.ZeroOracleSuite) if name.startswith("test")} == set(TESTS)


@pytest.mark.parametrize("test", TESTS)
@pytest.mark.parametrize(("role", "name"), BUNDLED)
def test_bundled(role, name, test):
    path = Path(__file__).with_name("conformance") / f"{name}.toml"
    own = tomllib.loads(path.read_text()) if path.exists() else {}
    run = getattr(suite(role, backend=name, **own.get(role, {})), test)
    if test == ANSWERS and (name == "weak" or role in own.get("without_values", ())):
        with pytest.raises(AssertionError, match="answers nothing"):
            run()
    else:
        run()


def test_the_kit_and_the_plug_ins_are_imported_only_when_needed():
    script = (
        "import sys, hardyfield;"
        "assert 'hardyfield.testing' not in sys.modules;"
        "import hardyfield.testing;"
        "assert 'hardyfield_plugins' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
