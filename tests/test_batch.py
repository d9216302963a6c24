"""The batch protocol, its workers, and `bench`."""

import json
import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from decimal import Decimal
from itertools import count, islice
from multiprocessing import get_context
from pathlib import Path
from types import SimpleNamespace

import pytest
import sympy

import hardyfield as hf
from hardyfield.cli import main
from hardyfield.plugin import Operation, hookimpl

LIMITS = [{"id": n, "op": "limit", "expr": f"({n}*x + 1)/x"} for n in range(12)]
REPLIES = [{"id": n, "value": str(n), "certainty": "proved"} for n in range(12)]

# A pack whose functions stall inside FLINT, kill their process, and print.
UNRULY = """
import os, flint
from hardyfield.plugin import Function, hookimpl

@hookimpl
def hardyfield_function_packs():
    return {"unruly": lambda: [
        Function("stall", lambda field, x: flint.fmpz(2**521 - 1).__mul__(2**607 - 1).factor()),
        Function("die", lambda field, x: os.kill(os.getpid(), 9)),
        Function("quit", lambda field, x: os._exit(3)),
        Function("spin", lambda field, x: os.write(2, b"spinning\\n") and sum(range(10**11))),
        Function("chat", lambda field, x: print("hello") or x),
    ]}
"""


def replies(text):
    return [json.loads(line) for line in text.splitlines()]


def test_replies():
    assert hf.run({"id": "a", "op": "expand", "expr": "log(1 + 1/x)", "terms": 2}) == {
        "id": "a",
        "terms": ["1/x", "-1/(2*x**2)"],
        "exact": False,
        "remainder": {"kind": "Theta", "monomial": "1/x**3"},
        "certainty": "proved",
    }
    assert hf.run({"op": "compare", "expr": ["x", "x^2"]})["relation"] == "≺"
    assert hf.run({"op": "sign", "expr": "a", "var": "x", "assume": ["a >= 0"]})["cases"] == [
        {"when": ["a == 0"], "value": 0, "certainty": "proved"},
        {"when": ["a > 0"], "value": 1, "certainty": "proved"},
    ]


@pytest.mark.parametrize(
    "text", ["(3^x + 5^x)^(1/x)", "(1 + I/x)^(x*pi)", "asin(1/3 + 1/x)*gamma(1/3)"]
)
def test_sympy_and_the_product_read_replies_alike(text):
    for term in hf.run({"op": "expand", "expr": text})["terms"]:
        assert sympy.sympify(term) == hf.parse(term).to_sympy()


@pytest.mark.parametrize(
    ("request_", "kind"),
    [
        ([], "syntax"),
        ({"op": "simplify", "expr": "x"}, "syntax"),
        ({"op": "limit"}, "syntax"),
        ({"op": "limit", "expr": ["x"]}, "syntax"),
        ({"op": "limit", "expr": "x", "side": 1}, "syntax"),
        ({"op": "expand", "expr": "x", "terms": 0}, "syntax"),
        ({"op": "series", "expr": "x", "ordr": 2}, "syntax"),
        ({"op": "series", "expr": "x", "terms": 2}, "syntax"),
        ({"op": "expand", "expr": "x", "order": 1}, "syntax"),
        ({"op": "expand", "expr": "x", "terms": "2.5"}, "syntax"),
        ({"op": "expand", "expr": "x", "terms": "nan"}, "syntax"),
        ({"op": "limit", "expr": "x", "point": 0}, "syntax"),
        ({"op": "limit", "expr": "x", "dir": "-"}, "syntax"),
        ({"op": "limit", "expr": "x", "assumptions": ["a > 0"]}, "syntax"),
        ({"op": "limit", "expr": "x", "variable": "t"}, "syntax"),
        ({"op": "limit", "expr": "x", "backends": {"zero": "nope"}}, "config"),
        ({"op": "limit", "expr": "x", "backends": ["zero"]}, "config"),
        ({"op": "limit", "expr": "x", "timeout": "soon"}, "config"),
    ],
)
def test_a_bad_request_gets_an_error_reply(request_, kind):
    error = hf.run(request_)["error"]
    assert (error["kind"], "internal" in error["message"]) == (kind, False)


def test_numbers_as_other_programs_write_them(tmp_path, capsys):
    path = tmp_path / "requests.jsonl"
    requests = [
        {"op": "expand", "expr": "exp(x/(1 + x^2))", "at": float("-inf"), "terms": n}
        for n in (2.0, "2")
    ]
    path.write_text("// exported\n" + "\n".join(map(json.dumps, requests)))
    main(["batch", str(path)])
    assert [reply["terms"] for reply in replies(capsys.readouterr().out)] == [["1", "1/x"]] * 2


@pytest.fixture
def batch(tmp_path, capsys):
    """What the command writes for these lines and flags."""

    def written(lines, *flags):
        path = tmp_path / "requests.jsonl"
        path.write_bytes("\n".join(lines).encode(errors="surrogateescape"))
        assert main(["batch", str(path), *flags]) == 0
        return capsys.readouterr().out

    return written


def test_json_numbers_are_exact(batch):
    lines = [
        '{"op": "sign", "expr": 1e-400, "timeout": 30.5}',
        '{"op": "sign", "expr": -1E+400, "timeout": Infinity}',
        '{"op": "limit", "expr": "10^25*x", "at": 0.1234567890123456789012345}',
        '{"op": "sign", "expr": ' + "7" * 5000 + "}",
        '{"op": "expand", "expr": "exp(1/x)", "terms": 1e1}',
        '{"op": "series", "expr": "exp(x)", "order": 1.99999999999999999999}',
    ]
    *values, ten, two = replies(batch(lines))
    assert [reply["value"] for reply in values] == [1, -1, "1234567890123456789012345", 1]
    assert (len(ten["terms"]), two["terms"]) == (10, ["1", "x"])


def test_numbers_in_a_python_request():
    request = {"op": "expand", "expr": "1/x", "at": 0.1, "terms": Decimal("1.0"), "timeout": 30.5}
    assert [reply["terms"] for reply in hf.batch([request])] == [["10"]]


def test_an_id_comes_back_as_it_was_written(batch):
    ids = ["1e999", "1.10", '"1.10"', "7" * 5000, '[0.5, {"a": 1e-999}]', "null"]
    lines = [f'{{"id": {id_}, "op": "sign", "expr": 2}}' for id_ in ids]
    assert batch(lines).splitlines() == [
        f'{{"id": {id_}, "value": 1, "certainty": "proved"}}' for id_ in ids
    ]


def test_flags_fill_in_only_what_a_request_reads_and_leaves_out(batch):
    lines = [
        '{"op": "expand", "expr": "exp(x)", "at": null, "note": "ignored"}',
        '{"op": "series", "expr": "exp(x)"}',
        '{"op": "series", "expr": "exp(x)", "order": 0, "terms": 4}',
    ]
    answers = replies(batch(lines, "--at", "0", "--terms", "2"))
    assert [len(reply["terms"]) for reply in answers] == [2, 6, 1]


def test_plain_lines_to_compare(batch):
    first, second = replies(batch(["x; x^2", "x"], "--op", "compare"))
    assert (first["relation"], second["id"]) == ("≺", 2)
    assert "two expressions a line" in second["error"]["message"]


def test_an_unreadable_line_is_named_by_its_number_and_id(batch):
    byte, array = replies(batch(["# a comment", "", '{"id": 8, "expr": "\udce9"}', "[{}]"]))
    assert (byte["id"], byte["error"]["message"][:7]) == (8, "line 3:")
    assert "line 4: expected one JSON object a line, not an array" in array["error"]["message"]


def test_bad_lines_cost_themselves_only(tmp_path, capsys):
    path = tmp_path / "requests.jsonl"
    lines = [b"{broken", b"x + 1", b'{"id": NaN}', b'{"expr": "\xe9"}', b'{"a":' * 5000]
    path.write_bytes(b"\n".join([*lines, json.dumps(LIMITS[3]).encode()]))
    assert main(["batch", str(path)]) == 0
    *errors, last = replies(capsys.readouterr().out)
    assert ([reply["error"]["kind"] for reply in errors], last) == (["syntax"] * 5, REPLIES[3])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le"])
def test_plain_expressions_as_editors_save_them(encoding, tmp_path, capsys):
    path = tmp_path / "expressions.txt"
    path.write_bytes("sin(π·x)/x\r\n\r\n  \r\n# a comment\r\n1 − x".encode(encoding))
    main(["batch", str(path), "--op", "limit", "--at", "0", "--jobs", "2"])
    assert [(r["id"], r["value"]) for r in replies(capsys.readouterr().out)] == [
        (1, "pi"),
        (2, "1"),
    ]


@pytest.fixture
def unruly(tmp_path):
    (tmp_path / "unruly.py").write_text(UNRULY)
    info = tmp_path / "unruly-1.dist-info"
    info.mkdir()
    (info / "METADATA").write_text("Name: unruly\nVersion: 1\n")
    (info / "entry_points.txt").write_text("[hardyfield]\nunruly = unruly\n")
    command = [sys.executable, "-m", "hardyfield", "batch", "-"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    environment = os.environ | {"PYTHONPATH": str(tmp_path)}
    with subprocess.Popen(command, env=environment, text=True, cwd=tmp_path, **pipes) as process:
        yield process
        process.kill()


def ask(process, **request):
    print(json.dumps({"op": "limit"} | request), file=process.stdin, flush=True)
    return json.loads(process.stdout.readline())


def test_a_stalled_or_killed_worker_costs_one_request(unruly):
    assert ask(unruly, expr="stall(x)", timeout=0.2)["error"]["kind"] == "timeout"
    assert "killed by SIGKILL" in ask(unruly, expr="die(x)")["error"]["message"]
    assert ask(unruly, expr="quit(x)")["error"] == {
        "kind": "unsupported",
        "message": "the worker process exited with status 3",
    }
    assert ask(unruly, expr="chat(1/x)")["value"] == "0"


@pytest.mark.skipif(os.name != "posix", reason="sends SIGINT")
def test_an_interrupt_keeps_what_was_written(unruly):
    assert ask(unruly, expr="1/x")["value"] == "0"
    print(json.dumps({"op": "limit", "expr": "stall(x)"}), file=unruly.stdin, flush=True)
    unruly.send_signal(signal.SIGINT)
    assert (unruly.wait(30), unruly.stdout.read(), unruly.stderr.read()) == (130, "", "")


@pytest.mark.skipif(os.name != "posix", reason="sends SIGTERM")
def test_termination_stops_the_worker_too(unruly):
    print(json.dumps({"op": "limit", "expr": "spin(x)"}), file=unruly.stdin, flush=True)
    assert unruly.stderr.readline() == "spinning\n"
    unruly.terminate()
    # The worker shares standard error, which therefore ends only when both have.
    assert (unruly.communicate(timeout=30), unruly.returncode) == (("", ""), 143)


def test_a_broken_plugin_is_reported_once(tmp_path):
    info = tmp_path / "broken-1.dist-info"
    info.mkdir()
    (info / "METADATA").write_text("Name: broken\nVersion: 1\n")
    (info / "entry_points.txt").write_text("[hardyfield]\nbroken = no_such_module\n")
    done = subprocess.run(
        [sys.executable, "-m", "hardyfield", "batch", "-"],
        input=json.dumps(LIMITS[0]),
        env=os.environ | {"PYTHONPATH": str(tmp_path)},
        capture_output=True,
        text=True,
        check=True,
    )
    (warning,) = done.stderr.splitlines()
    assert warning.startswith("hardyfield: warning: no_such_module did not load")
    assert replies(done.stdout) == REPLIES[:1]


def test_workers_on_a_callers_threads_end_with_the_batch(monkeypatch):
    started, start = [], subprocess.Popen

    def recorded(*args, **options):
        started.append(start(*args, **options))
        return started[-1]

    monkeypatch.setattr(subprocess, "Popen", recorded)
    with ThreadPoolExecutor(2) as threads:
        assert list(hf.batch(LIMITS, threads)) == REPLIES
    assert {process.poll() is None for process in started} == {False}


def test_input_is_read_only_a_little_ahead():
    numbers = count()
    endless = ({"id": n, "op": "limit", "expr": f"({n}*x + 1)/x"} for n in numbers)
    assert list(islice(hf.batch(endless), 12)) == REPLIES
    assert next(numbers) < 30


def test_any_executor():
    with ProcessPoolExecutor(1, get_context("spawn")) as processes:
        assert list(hf.batch(LIMITS, processes)) == REPLIES
        processes.submit(os._exit, 1).exception()
        with pytest.warns(RuntimeWarning, match="run on this machine") as caught:
            assert list(hf.batch(LIMITS, processes)) == REPLIES
        assert len(caught) == 1


def test_bench_tells_the_oracles_apart(tmp_path, capsys):
    saved, picture = tmp_path / "results.json", tmp_path / "cactus.png"
    contenders = [f"--backend=zero={name}" for name in ("richardson", "random", "calcium")]
    assert (
        main(["bench", *contenders, "--json", str(saved), "--plot", str(picture), "--timeout=20"])
        == 0
    )
    shown, results = capsys.readouterr().out, json.loads(saved.read_text())
    exact, heuristic, partial = results["summary"].values()
    assert (results["format_version"], exact["right"] + exact["unasked"]) == (
        1,
        len(results["cases"]),
    )
    # Every case is put to some oracle, if only to one that takes germs.
    assert (heuristic["unasked"], exact["unasked"]) == (0, 2)
    assert heuristic["wrong"] == len(results["disagreements"]) > 0
    assert (partial["wrong"], partial["undecided"] > 0) == (0, True)
    assert "zero=random: True (heuristic)" in shown
    assert picture.read_bytes().startswith(b"\x89PNG")
    assert main(["bench", "--load", str(saved)]) == 0
    assert capsys.readouterr().out == shown


def test_bench_judges_a_users_file_by_value(tmp_path, capsys):
    cases = [
        {"op": "limit", "expr": "sqrt(2*x)/sqrt(x)", "expect": "2/sqrt(2)"},
        {"op": "series", "expr": "exp(x)", "order": 1, "expect": "x + 1"},
        {"op": "limit", "expr": "[b]old[/b]", "expect": {"error": "syntax"}},
        {"op": "expand", "expr": "x + 1", "expect": ["x", "2"]},
        {"op": "series", "expr": "1/(1 - x - x^pi)"},
    ]
    path = tmp_path / "suite.jsonl"
    path.write_text("\n".join(map(json.dumps, cases)))
    main(["bench", str(path), "--backend=series=sparse", "--backend=series=dense", "--format=json"])
    runs = json.loads(capsys.readouterr().out)["runs"]
    assert [[run["outcome"] for run in own] for own in runs.values()] == [
        ["unasked", "right", "unasked", "wrong", last] for last in ("unchecked", "undecided")
    ]


def test_saved_results_of_format_1_still_open(capsys):
    assert main(["bench", "--load", str(Path(__file__).parent / "saved" / "bench-1.json")]) == 0
    assert "4 cases, 2 with a disagreement" in capsys.readouterr().out


def test_requests_that_an_executor_loses_run_side_by_side():
    together = threading.Barrier(2, timeout=20)

    def meet(problem, engine):
        together.wait()
        return hf.Verdict(True)

    class Failing(Executor):
        def submit(self, *task):
            futures.append(Future())
            return futures[-1]

    def requests():
        yield from [{"op": "meet", "expr": "x"}] * 4
        for future in reversed(futures):
            future.set_exception(OSError("lost"))

    futures = []
    hook = hookimpl(lambda: {"mine": lambda: [Operation("meet", meet)]})
    engine = hf.Engine([SimpleNamespace(hardyfield_operations=hook)])
    with pytest.warns(RuntimeWarning, match="executor failed"):
        found = list(hf.batch(requests(), Failing(), jobs=2, engine=engine))
    assert [reply.get("value") for reply in found] == [True] * 4


def test_a_synonym_is_refused_beside_a_null_or_a_default(tmp_path, capsys):
    request = {"op": "limit", "expr": "1/x", "point": 1}
    assert "did you mean at" in hf.run(request | {"at": None})["error"]["message"]
    (tmp_path / "requests").write_text(json.dumps(request))
    assert main(["batch", str(tmp_path / "requests"), "--at", "2"]) == 0
    assert "did you mean at" in capsys.readouterr().out


def test_a_number_in_place_of_the_executor():
    with pytest.raises(hf.ConfigError, match="give jobs by name"):
        hf.batch(LIMITS, 2)
