"""The commands that ask one question, `plugins` and `plot`."""

import json
import math
import os
import shlex
import subprocess
import sys
from contextlib import redirect_stdout

import pytest

import hardyfield as hf
from hardyfield.cli import main
from hardyfield_plugins.commands.plot.sampling import sample


@pytest.mark.parametrize(
    ("words", "shown"),
    [
        (["limit", "sin(x)/x", "--at", "0"], "1"),
        (["limit", "-x^2", "--at", "-oo"], "-oo"),
        (["limit", "--side", "-", "--at=-1", "-1/(x + 1)"], "oo"),
        (
            ["expand", "exp(1/x)", "--terms", "2", "--backend", "display=big-o"],
            "1 + 1/x + O(1/x^2)",
        ),
        (
            ["series", "exp(t)/t^2", "--order", "-3/2", "--format", "latex"],
            r"\frac{1}{t^{2}} + \Theta\left(\frac{1}{t}\right)",
        ),
        (["sign", "-a", "--assume", "-a < 0"], "-1"),
        (["is_zero", "sqrt(x^2) - x"], "True"),
        (["leading_term", "log(x + 1) - log(x)"], "1/x"),
        (["is-zero", "x - x"], "True"),
        (["limit", "1/x", "--at", "0", "--side", "left"], "-oo"),
        (["limit", "1/x", "--at", "0", "--side", "−"], "-oo"),
        (["limit", "1/x", "--at", "0+", "--timeout", "None"], "oo"),
        (["compare", "x", "x + 1"], "x ∼ x + 1 (the ratio tends to 1)"),
        (["limit", "x^(1/x)", "--format", "json"], '{"value": "1", "certainty": "proved"}'),
    ],
)
def test_an_answer(words, shown, capsys):
    assert main(words) == 0
    assert capsys.readouterr().out == shown + "\n"


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        (["limit", "1/x", "--at", "0"], 1, "no-limit: "),
        (["limit", "1/(x - x)"], 1, "undefined: "),
        (["expand", "x", "--terms", "9", "--set", "max_terms=5"], 1, "too-large: "),
        (["limit", "1/2x"], 2, "syntax: column 4"),
        (["limit", "x", "--backend", "zero=nope"], 2, "the known ones are calcium"),
        (["limit", "x", "--backend", "zeros=random"], 2, "the roles are zero"),
        (["limit", "x", "--timeout", "soon"], 2, "timeout must be"),
        (["limit", "x", "--set", "plugins=mine"], 2, "plugins is not a setting"),
        (["limit", "x", "--set", "self=1"], 2, "--set: unknown setting 'self'"),
        (["limit", "x", "--at", ""], 2, "syntax: --at: "),
        (["limit", "a*x", "--assume", "a >"], 2, "syntax: --assume: "),
        (["series", "x", "--order", "1/"], 2, "syntax: --order: "),
        (["batch", "-", "--op", "limit", "--at", "sin("], 2, "syntax: --at: "),
        (["batch", "-", "--op", "series", "--terms", "2"], 2, "takes --order, not --terms"),
        (["batch", "no-such-file"], 2, "no-such-file: No such file"),
        (["plot", "x", "--output", "a.txt"], 2, "must end in"),
        (["plot", "a*x"], 2, "put in numbers for a"),
    ],
)
def test_no_answer(words, status, message, capsys):
    assert main(words) == status
    captured = capsys.readouterr()
    assert (captured.out, message in captured.err) == ("", True)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ([], "the limit of a function"),
        (["limit"], "required: EXPR"),
        (["limit", "x", "--format", "-j"], "invalid choice: '-j'"),
        (["expand", "x", "-t", "3"], "unrecognized arguments: -t 3"),
        (["series", "x", "--terms", "3"], "series takes --order"),
        (["expand", "--order=3", "x"], "expand takes --terms"),
        (["limit", "x", "+", "1"], "limit: error: unrecognized arguments: + 1; put an expression"),
    ],
)
def test_bad_usage_exits_with_2(words, message, capsys):
    with pytest.raises(SystemExit) as caught:
        main(words)
    assert (caught.value.code, message in capsys.readouterr().err) == (2, True)


def test_the_version_and_the_examples_in_the_help(capsys):
    for flag in ("-V", "--help"):
        with pytest.raises(SystemExit, match="0"):
            main([flag])
    version, *lines = capsys.readouterr().out.splitlines()
    assert version == f"hardyfield {hf.__version__}"
    assert [main(shlex.split(line)[1:]) for line in lines if line.startswith("  hardy")] == [0] * 3


def test_back_ends_for_one_role_make_a_chain(capsys):
    main(["plugins", "--backend=zero=sympy", "--backend=zero=random", "--format=json"])
    rows = json.loads(capsys.readouterr().out)["backends"]
    active = {row["name"] for row in rows if row["role"] == "zero" and row["active"]}
    assert active == {"sympy", "random"}


def test_a_closed_standard_output(capsys):
    with redirect_stdout(None):
        assert main(["limit", "x"]) == 2
    assert "standard output is closed" in capsys.readouterr().err


def test_explain_shows_the_basis_and_the_oracles(capsys):
    main(["limit", "exp(x)*(sqrt(5 + 2*sqrt(6)) - sqrt(2) - sqrt(3)) + 1/log(x)", "--explain"])
    lines = capsys.readouterr().out.splitlines()
    assert lines[:2] == ["0", "basis: log(x) ≪ x ≪ exp(x)"]
    assert lines[2].startswith("zero=richardson on ")
    assert lines[2].endswith(": zero")


def test_plugins_shows_origins_the_active_and_the_broken(tmp_path):
    info = tmp_path / "broken-1.dist-info"
    info.mkdir()
    (info / "METADATA").write_text("Name: broken\nVersion: 1\n")
    (info / "entry_points.txt").write_text("[hardyfield]\nbroken = no_such_module\n")
    command = [sys.executable, "-m", "hardyfield", "plugins", "--backend", "zero=random"]
    environment = os.environ | {"PYTHONPATH": str(tmp_path)}
    lines = subprocess.check_output(command, env=environment, text=True).splitlines()
    rows = [line.split() for line in lines]
    assert ["zero", "random", "yes", "hardyfield_plugins.zero"] in rows
    assert ["zero", "richardson", "hardyfield_plugins.zero"] in rows
    assert lines[-1].startswith("problem: no_such_module did not load")


def test_an_ascii_terminal_gets_no_traceback():
    command = [sys.executable, "-m", "hardyfield", "series", "sin(x)", "--order", "1"]
    shown = subprocess.check_output(command, env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert shown.strip() == rb"x + \u0398(x^3)"


def test_a_json_error_goes_to_standard_output(capsys):
    assert main(["limit", "sin(x)", "--format", "json"]) == 1
    assert json.loads(capsys.readouterr().out)["error"]["kind"] == "no-limit"


def test_samples_do_not_overflow():
    curves = sample(hf.Engine(), "exp(exp(x))*(1 + 1/x)", (10, 100), terms=1)
    assert curves.values[-1].digits == pytest.approx(math.exp(100) / math.log(10))
    assert curves.errors[0][-1].digits == pytest.approx(math.log10(1 / 101))


@pytest.mark.parametrize("words", [["(1 + 1/x)^x"], ["inverse(x*log(x))"], ["x^x", "--at", "0"]])
def test_plot_saves_a_picture(words, tmp_path):
    path = tmp_path / "picture.svg"
    assert main(["plot", *words, "--output", str(path)]) == 0
    assert "through term 3" in path.read_text(encoding="utf-8")
