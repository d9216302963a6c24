"""`bench` against plug-ins that are wrong on purpose, and against rival operations."""

import json
import os
import subprocess
import sys

import pytest

PLUGIN = """
import os
import hardyfield as hf
from hardyfield.plugin import PLACE, Operation, Option, hookimpl

def backend(method, body):
    members = {"exact": True, "__init__": lambda self, field: setattr(self, "field", field)}
    return type("Odd", (), members | {method: lambda self, *given: body(self.field, *given)})

def by_ball(field, constant):
    ball = field.ball(constant, 20_000)
    return ball.contains(0) if ball.is_finite() else None

@hookimpl
def hardyfield_zero_oracles():
    return {
        "credulous": backend("is_zero", by_ball),
        "mute": backend("is_zero", lambda field, c: None),
        "faulty": backend("is_zero", lambda field, c: 1 / 0),
        "fatal": backend("is_zero", lambda field, c: os._exit(3)),
    }

@hookimpl
def hardyfield_series_backends():
    return {"faulty": backend("terms", lambda field, series, order: ({}[k] for k in "k"))}

def substitute(problem, engine):
    if problem.at != 0:
        return None
    return hf.Limit(engine.parse(str(problem.exprs[0]).replace("x", "0")))

class Parity(hf.Result):
    def _json(self):
        by = self._source.problem.options["by"]
        return {"even": by % 2 == 0, "half": f"{by}/2"}

@hookimpl
def hardyfield_operations():
    options = (*PLACE, Option("by", "a number", 1, "count"))
    return {
        "naive": lambda: [Operation("limit", substitute)],
        "ours": lambda: [Operation("parity", lambda problem, engine: Parity(), options=options)],
        "theirs": lambda: [Operation("parity", lambda problem, engine: hf.Exact(engine.parse(7)))],
    }
"""
ZERO = {"op": "is_zero", "expr": "atan(1/2) + atan(1/3) - pi/4", "expect": True}


@pytest.fixture
def bench(tmp_path):
    """What the command shows and saves, for contenders and cases; without any, the bundled."""
    (tmp_path / "odd.py").write_text(PLUGIN)
    info = tmp_path / "odd-1.dist-info"
    info.mkdir()
    (info / "METADATA").write_text("Name: odd\nVersion: 1\n")
    (info / "entry_points.txt").write_text("[hardyfield]\nodd = odd\n")

    def run(contenders, *cases, flags=()):
        (tmp_path / "suite").write_text("\n".join(map(json.dumps, cases)))
        words = ["suite"] * bool(cases) + [f"--backend={own}" for own in contenders.split()]
        shown = subprocess.check_output(
            [sys.executable, "-m", "hardyfield", "bench", *words, *flags, "--json=saved"],
            cwd=tmp_path,
            env=os.environ | {"PYTHONIOENCODING": "utf-8"},
            encoding="utf-8",
        )
        return shown, json.loads((tmp_path / "saved").read_text())

    return run


def outcomes(saved):
    return [[run["outcome"] for run in runs] for runs in saved["runs"].values()]


def test_no_precision_passes_for_exact_and_silence_earns_nothing(bench):
    _, saved = bench("zero=credulous zero=mute", flags=["--timeout=60"])
    credulous, mute = saved["summary"].values()
    assert credulous["wrong"] >= 4
    assert mute["undecided"] + mute["unasked"] == len(saved["cases"])


def test_a_crash_is_shown_by_name(bench):
    evident = {"op": "is_zero", "expr": "pi - 3", "expect": False}
    series = {"op": "series", "expr": "tan(x)", "expect": "x"}
    contenders = "zero=faulty zero=fatal zero=mute,calcium series=faulty"
    shown, saved = bench(contenders, ZERO, evident, series)
    assert outcomes(saved) == [
        *[["crashed", "unasked", "wrong"]] * 2,
        ["right", "unasked", "wrong"],
        ["unasked", "unasked", "crashed"],
    ]
    assert "zero=faulty crashed on case 1: ZeroDivisionError: division by zero" in shown
    assert "zero=fatal crashed on case 1: the worker process exited with status 3" in shown
    assert "series=faulty crashed on case 3: KeyError" in shown


def test_rival_limits_are_raced(bench):
    shown, saved = bench(
        "operations=naive operations=bundled operations=naive,bundled",
        {"op": "limit", "expr": "cos(x)", "at": 0, "expect": 1},
        {"op": "limit", "expr": "sign(x^2)", "at": 0, "expect": 1},
        {"op": "limit", "expr": "1/x", "expect": 0},
        ZERO,
    )
    assert outcomes(saved) == [
        ["right", "wrong", "undecided", "unasked"],
        ["right", "right", "right", "right"],
        ["right", "wrong", "right", "right"],
    ]
    assert (saved["disagreements"], "operations=naive: sign(0" in shown) == ([1], True)


def test_the_bundled_suite_keeps_to_what_rivals_share(bench):
    _, saved = bench("operations=naive operations=bundled", flags=["--timeout=60"])
    assert {case["op"] for case in saved["cases"]} == {"limit"}
    assert saved["summary"]["operations=bundled"]["right"] == len(saved["cases"]) > 20


def test_any_operation_with_its_options(bench):
    case = {"op": "parity", "expr": "x"}
    _, saved = bench(
        "operations=ours operations=theirs",
        case | {"expect": True},
        case | {"by": 3, "expect": {"even": False, "half": 1.5}},
        case | {"expect": {"half": 3}},
        case | {"expect": "14/2"},
        case,
        flags=["--by=4"],
    )
    assert outcomes(saved) == [
        ["right", "right", "wrong", "wrong", "unchecked"],
        ["wrong", "wrong", "wrong", "right", "unchecked"],
    ]
    assert saved["disagreements"] == [0, 1, 2, 3, 4]
