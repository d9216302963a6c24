"""`bench`: reading a suite, judging replies, and keeping files safe."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from hardyfield.cli import main

SAVED = Path(__file__).parent / "saved" / "bench-1.json"
GOOD = {"op": "limit", "expr": "1/x", "expect": 0}
ONE = "--backend=operations=bundled"


@pytest.fixture(autouse=True)
def in_an_empty_directory(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def suite(*cases, name="suite.jsonl"):
    Path(name).write_text("\n".join(c if isinstance(c, str) else json.dumps(c) for c in cases))
    return name


@pytest.mark.parametrize(
    "words",
    [
        ["suite.svg", "--json", "suite.svg"],
        ["suite.svg", "--json", "link.svg"],
        ["suite.svg", "--plot", "./suite.svg"],
        ["--json", "suite.svg"],
        ["suite.svg", "--json", "new.svg", "--plot", "new.svg"],
    ],
)
def test_nothing_is_overwritten_by_mistake(words, capsys):
    path = Path(suite(GOOD, name="suite.svg"))
    os.link(path, "link.svg")
    assert main(["bench", *words]) == 2
    assert "would overwrite" in capsys.readouterr().err
    assert json.loads(path.read_text()) == GOOD


def test_a_suite_on_standard_input_is_not_overwritten():
    with open(suite(GOOD)) as stream:
        words = [sys.executable, "-m", "hardyfield", "bench", "-", "--json", "suite.jsonl"]
        done = subprocess.run(words, stdin=stream, capture_output=True, text=True)
    assert (done.returncode, "overwrite the suite" in done.stderr) == (2, True)


def test_a_failed_run_leaves_no_file():
    assert main(["bench", "absent.jsonl", "--json", "results.json"]) == 2
    assert os.listdir() == []


def test_old_results_are_replaced_whole_or_not_at_all(monkeypatch):
    def full(*paths):
        raise OSError(28, "No space left on device")

    results = Path("results.json")
    results.write_bytes(SAVED.read_bytes())
    words = ["bench", suite(GOOD), ONE, "--json", "results.json"]
    with monkeypatch.context() as patch:
        patch.setattr(os, "replace", full)
        assert main(words) == 2
    assert results.read_bytes() == SAVED.read_bytes()
    assert main(words) == 0
    assert json.loads(results.read_text())["summary"]["operations=bundled"]["right"] == 1
    assert sorted(os.listdir()) == ["results.json", "suite.jsonl"]


def test_expectations_are_read_as_people_write_them(capsys):
    rows = [
        ("sign", "x", "+1", "right"),
        ("sign", "x", "-1", "wrong"),
        ("is_zero", "x - x", "true", "right"),
        ("is_zero", "x", "True", "wrong"),
        ("limit", "x", "inf", "right"),
        ("limit", "x", "∞", "right"),
        ("limit", "-x", "∞", "wrong"),
        ("limit", "1/x", "inf", "wrong"),
        ("limit", "I*x", "oo*I", "right"),
        ("limit", "I*x", "1", "wrong"),
        ("limit", "1/2 + 1/x", 0.5, "right"),
        ("limit", "sin(x)", "no-limit", "right"),
        ("limit", "x", "no-limit", "wrong"),
        ("limit", "1/(", "syntax", "right"),
        ("limit", "1/0", "undefined", "right"),
        ("compare", ["x", "x + 1"], "~", "right"),
        ("limit", "a + 1/x", "a + 1", "wrong"),
        ("limit", "a + 1/x", "2*a", "wrong"),
        ("limit", "(a + 1)^2 + 1/x", "a^2 + 2*a + 1", "right"),
    ]
    cases = [{"op": op, "expr": expr, "expect": expect} for op, expr, expect, _ in rows]
    assert main(["bench", suite(*cases), ONE, "--format=json"]) == 0
    [runs] = json.loads(capsys.readouterr().out)["runs"].values()
    assert [run["outcome"] for run in runs] == [row[-1] for row in rows]


@pytest.mark.parametrize(
    ("case", "message"),
    [
        (GOOD | {"expect": {}}, "holds error, or else cases"),
        (GOOD | {"expect": {"value": "5"}}, "holds error, or else cases"),
        (GOOD | {"expect": {"error": "nolimit"}}, "must be one of"),
        (GOOD | {"expect": {"cases": "2"}}, "whole numbers"),
        (GOOD | {"expect": "1/("}, "expect: "),
        (GOOD | {"expect": ["1"]}, "must be an expression"),
        (GOOD | {"op": "sign", "expect": 2}, "-1, 0 or 1"),
        (GOOD | {"op": "roots", "expect": ["x"]}, "degree"),
        (GOOD | {"op": "limt"}, "op must be"),
        (GOOD | {"expr": "1/("}, "column"),
        ({"op": "limit", "expr": "x", "expected": 1}, "did you mean expect?"),
        ("{", "JSON"),
    ],
)
def test_a_bad_case_stops_the_run_at_its_line(case, message, capsys):
    assert main(["bench", suite("", "# a comment", GOOD, case)]) == 2
    error = capsys.readouterr().err
    assert error.startswith("hardyfield: syntax: line 4: ")
    assert message in error


def test_a_bad_option_in_a_case_is_shown(capsys):
    assert main(["bench", suite(GOOD | {"side": "up"}), ONE]) == 0
    assert "syntax: side must be" in capsys.readouterr().out


def test_the_table_fits_80_columns_uncut(capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    assert main(["bench", suite("1/x"), "--op=limit", ONE]) == 0
    shown = capsys.readouterr().out
    assert {"undecided", "unchecked", "operations=bundled"} <= set(shown.split())
    assert max(map(len, shown.splitlines())) <= 80
    assert "1 case, 0 with" in shown


@pytest.mark.parametrize(
    "damage",
    [
        {"cases": [], "runs": {}, "disagreements": [3]},
        {"cases": [1, 2, 3, 4]},
        {"disagreements": [2.0]},
        {"runs": {"a": [{"outcome": "wrong", "seconds": 1, "reply": {"error": 1}}]}},
        {"runs": {"a": [{"outcome": "wrong", "seconds": "1", "reply": {}}]}},
    ],
)
def test_damaged_results_are_refused(damage, capsys):
    Path("results.json").write_text(json.dumps(json.loads(SAVED.read_text()) | damage))
    assert main(["bench", "--load", "results.json"]) == 2
    assert "does not hold the results" in capsys.readouterr().err


def test_flags_fill_in_a_users_cases_only(capsys):
    assert main(["bench", suite("sin(x)/x"), "--op=limit", "--at=0", ONE, "--format=json"]) == 0
    [[run]] = json.loads(capsys.readouterr().out)["runs"].values()
    assert run["reply"]["value"] == "1"
    assert main(["bench", "--at=0"]) == 2
