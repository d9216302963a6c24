"""Operations and commands as plug-ins."""

import inspect
import json
import os
import subprocess
import sys
from argparse import ArgumentParser
from types import SimpleNamespace

import pytest

import hardyfield as hf
from hardyfield.cli.flags import add_options
from hardyfield.core.methods import signature_of
from hardyfield.core.registry import Registry, installed
from hardyfield.core.typed import TypedOperations
from hardyfield.plugin import (
    PLACE,
    Command,
    Operation,
    Option,
    approach,
    hookimpl,
    in_field,
    number,
)


def offering(**packs):
    factories = {name: lambda own=own: own for name, own in packs.items()}
    return SimpleNamespace(hardyfield_operations=hookimpl(lambda: factories))


def scaled_sign(field, problem):
    sign = field.sign(approach(field, problem)(problem.exprs[0]))
    return hf.Exact(problem.options["by"] * sign)


SCALED = Operation("scaled", in_field(scaled_sign), "a sign", (*PLACE, Option("by", "a factor", 2)))


def guess(problem, engine):
    return hf.Limit(number(7)) if problem.exprs[0].head == "Add" else None


def test_one_declaration_gives_a_method_and_a_batch_op():
    engine = hf.Engine([offering(mine=[SCALED])])
    assert engine.scaled("-x") == -2
    assert engine.scaled("t - 1", "t", 1, "-", by="pi") == "-pi"
    assert list(inspect.signature(engine.scaled).parameters)[:2] == ["expr", "var"]
    assert "scaled" in dir(engine)
    assert hf.run({"op": "scaled", "expr": "x", "by": 5}, engine)["value"] == "5"
    assert [str(case.answer) for case in engine.scaled("a*x")] == ["-2", "0", "2"]
    with pytest.raises(TypeError, match=r"scaled.*terms"):
        engine.scaled("x", terms=2)
    assert not hasattr(hf.Engine(), "scaled")
    assert not hasattr(hf, "scaled")


def test_a_rival_is_chosen_or_chained():
    plugin = offering(mine=[Operation("limit", guess, exact=False)])
    assert hf.Engine([plugin]).limit("1 + 1/x") == 1
    alone, chained = (hf.Engine([plugin], operations=own) for own in ("mine", "mine,bundled"))
    assert repr(alone.limit("1 + 1/x")) == repr(chained.limit("1 + 1/x")) == "7 (heuristic)"
    assert repr(chained.limit("1/x")) == "0"
    assert alone.sign("x") == 1
    with pytest.raises(hf.UndecidedError, match="mine has no limit"):
        alone.limit("1/x")
    request = {"op": "limit", "expr": "1 + x", "backends": {"operations": "mine"}}
    assert hf.run(request, hf.Engine([plugin]))["certainty"] == "heuristic"


def test_an_answer_that_rests_on_a_heuristic_one_is_heuristic():
    def twice(problem, engine):
        return hf.Exact(2 * engine.limit(problem.exprs[0]).value)

    packs = offering(mine=[Operation("limit", guess, exact=False), Operation("twice", twice)])
    engine = hf.Engine([packs], operations="mine,bundled")
    assert [repr(engine.twice(text)) for text in ("1 + x", "2/(1 + 1/x)")] == [
        "14 (heuristic)",
        "4",
    ]


def test_every_case_of_an_inexact_operation_is_heuristic():
    found = hf.Engine([offering(mine=[SCALED._replace(exact=False)])]).scaled("a*x")
    assert {found.certainty, *[case.answer.certainty for case in found]} == {"heuristic"}


@pytest.mark.parametrize("run", [lambda *_: 3, lambda *_: 1 / 0])
def test_a_faulty_operation_is_named(run):
    with pytest.raises(hf.ConfigError, match="operations back end 'mine' failed"):
        hf.Engine([offering(mine=[Operation("odd", run)])]).odd("x")


@pytest.mark.parametrize(
    "operation",
    [
        Operation("replace", guess),
        Operation("plot", guess),
        Operation("two words", guess),
        Operation("odd", guess, options=(Option("timeout", ""),)),
        Operation("limit", guess, options=(Option("depth", ""),)),
        "limit",
    ],
)
def test_a_declaration_that_cannot_work_leaves_nothing_behind(operation):
    with pytest.warns(RuntimeWarning, match="did not load"):
        registry = Registry([offering(mine=[SCALED, operation])])
    assert "scaled" not in registry.operations


def test_a_command_cannot_take_another_s_name():
    pack = {"mine": lambda: [Command("limit", "", print, print)]}
    with pytest.warns(RuntimeWarning, match="the command limit is taken"):
        Registry([SimpleNamespace(hardyfield_commands=hookimpl(lambda: pack))])


PLUGIN = """
from hardyfield import Exact, limit, plugin
from hardyfield.plugin import Command, Operation, Option, hookimpl

def times(problem, engine):
    return Exact(problem.exprs[0] * problem.options["copies"])

def show(args, engine):
    print(args.word, engine().config.timeout)
    return 3

@hookimpl
def hardyfield_operations():
    options = (Option("copies", "100% of them", 2, "count"),)
    return {"mine": lambda: [Operation("times", times, "copies", options)]}

@hookimpl
def hardyfield_commands():
    return {"mine": lambda: [Command("show", "", lambda own: own.add_argument("word"), show)]}
"""


def test_an_installed_plugin_has_its_function_its_batch_op_and_its_commands(tmp_path):
    (tmp_path / "mine-0.dist-info").mkdir()
    (tmp_path / "mine-0.dist-info/METADATA").write_text("Name: mine\nVersion: 0\n")
    (tmp_path / "mine-0.dist-info/entry_points.txt").write_text("[hardyfield]\nmine = mine\n")
    (tmp_path / "mine.py").write_text(PLUGIN)

    def python(*words, lines=""):
        done = subprocess.run(
            [sys.executable, *words], cwd=tmp_path, input=lines, capture_output=True, text=True
        )
        assert done.stderr == ""
        return done.returncode, done.stdout.strip()

    command = ("-m", "hardyfield")
    assert python("-c", "import hardyfield as hf; print(hf.times('x'))") == (0, "2*x")
    assert python(*command, "times", "-x", "--copies", "3") == (0, "-3*x")
    assert "100% of them (default: 2)" in python(*command, "times", "--help")[1]
    assert python(*command, "show", "-a", "--timeout", "9") == (3, "-a 9.0")
    _, reply = python(*command, "batch", "-", "--op", "times", "--copies", "4", lines="x")
    assert json.loads(reply)["value"] == "4*x"


@pytest.mark.parametrize("name", [name for name in dir(TypedOperations) if name[0] != "_"])
def test_the_stubs_say_what_is_declared(name):
    def shape(signature):
        return {(p.name, p.kind, p.default) for p in signature.parameters.values()}

    declared = signature_of(installed().declarations[name])
    assert shape(inspect.signature(getattr(hf, name))) == shape(declared)


CALLER = """
from typing import assert_type
import hardyfield as hf

assert_type(hf.limit("1/x", at=0, side="+").value, hf.Expr)
assert_type(hf.Engine().series("sin(x)", order=3).terms, tuple[hf.Expr, ...])
assert_type(hf.series("sin(x)") * 2, hf.Expansion)
assert_type(hf.roots("y^2 - x")[0], hf.Root)
assert_type(hf.sign("a*x", assume="a != 0"), hf.Sign | hf.Cases)
hf.limit("x", terms=2)  # type: ignore[call-overload]
hf.limit("x").terms  # type: ignore[attr-defined]
"""


def test_a_callers_type_checker_sees_real_types(tmp_path):
    api = pytest.importorskip("mypy.api")
    (tmp_path / "caller.py").write_text(CALLER)
    flags = ["--strict", "--config-file", os.devnull, "--cache-dir", str(tmp_path)]
    report, _, status = api.run([*flags, "--follow-imports=silent", str(tmp_path / "caller.py")])
    assert status == 0, report


@pytest.mark.parametrize(
    "option",
    [Option("order", "", 2, "count"), Option("n", "", 2, "integer"), Option("expr2", "")],
)
def test_an_option_that_could_not_be_read_is_refused_on_loading(option):
    with pytest.warns(RuntimeWarning, match="kind of the option|two arguments"):
        Registry([offering(mine=[Operation("odd", guess, "", (option,), ("expr2",))])])


def test_a_computation_in_the_field_may_pass_the_question_on():
    plugin = offering(mine=[Operation("limit", in_field(lambda field, problem: None))])
    assert hf.Engine([plugin], operations="mine,bundled").limit("1/x") == 0


def test_a_request_cannot_name_a_point_that_the_operation_would_not_read():
    engine = hf.Engine([offering(mine=[SCALED._replace(options=SCALED.options[-1:])])])
    assert "takes no at" in str(hf.run({"op": "scaled", "expr": "x - 1", "at": 0}, engine))
    assert hf.run({"op": "magnitude", "expr": "pi", "at": 0})["sign"] == 1


def test_every_value_of_an_option_has_a_flag():
    parser = ArgumentParser()
    add_options(parser, [Option("fast", "", True, "flag"), Option("max_steps", "", 1, "count")])
    args = parser.parse_args(["--no-fast", "--max-steps", "2"])
    assert vars(args) == {"fast": False, "max_steps": 2}


def test_an_operation_without_an_input_is_refused_on_loading():
    with pytest.warns(RuntimeWarning, match="must take an expression"):
        Registry([offering(mine=[Operation("odd", guess, inputs=())])])
