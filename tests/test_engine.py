"""The microkernel: plug-ins, chains, configuration, and the limits on size and time."""

import os
import shutil
import subprocess
import sys
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from gc import collect
from importlib import metadata
from types import SimpleNamespace

import flint
import mpmath
import pytest

import hardyfield as hf
from examples import GRUNTZ
from hardyfield.core import discovery
from hardyfield.core.registry import Registry
from hardyfield.plugin import Function, hookimpl

HIDDEN_ZERO = "sqrt(5 + 2*sqrt(6)) - sqrt(2) - sqrt(3)"


def test_importing_hardyfield_loads_no_plugin():
    code = "import sys, hardyfield; print([m for m in sys.modules if 'hardyfield_' in m[:11]])"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "[]\n"


def test_a_limit_loads_no_heavy_library():
    code = (
        "import sys, hardyfield; hardyfield.limit('sin(x)/x', at=0);"
        "print({'sympy', 'mpmath', 'z3', 'rich'} & sys.modules.keys())"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


class Shrug:
    exact = True

    def __init__(self, field):
        pass

    def is_zero(self, constant):
        return None


class Offers:
    @hookimpl
    def hardyfield_zero_oracles(self):
        return {"shrug": Shrug}


class Misspelt:
    @hookimpl
    def hardyfield_zero_oracle(self):
        return {}


class Crashes:
    @hookimpl
    def hardyfield_renderers(self):
        raise RuntimeError("no fonts")


def test_in_a_chain_the_first_that_decides_wins():
    with pytest.raises(hf.UndecidedError, match=r"sqrt\(2\*sqrt\(6\) \+ 5\)"):
        hf.Engine([Offers()], zero="shrug").sign(HIDDEN_ZERO)
    found = hf.Engine([Offers()], zero="shrug,richardson,random").sign(HIDDEN_ZERO)
    assert (found, found.certainty) == (0, "proved")
    asked = [line.split(" on ")[0] for line in found.explain().splitlines() if "zero=" in line]
    assert asked == ["zero=shrug", "zero=richardson"]
    irrational = hf.Engine(series="dense,sparse").series("1/(1 - x - x^sqrt(2))", order=2)
    assert len(irrational.terms) == 4


def test_a_heuristic_answer_says_so_and_infects_what_follows():
    found = hf.Engine(zero="random").series(f"sin(x) + {HIDDEN_ZERO}", order=1)
    assert (found.certainty, str(found)) == ("heuristic", "x + Θ(x^3) (heuristic)")
    assert (hf.series("x") + found).certainty == "heuristic"
    assert hf.Engine(zero="random").limit("1/x").certainty == "proved"


def test_a_broken_plugin_is_reported_and_the_rest_load():
    plugins = [Misspelt(), Crashes(), Offers()]
    with pytest.warns(RuntimeWarning, match="did not load"):
        assert hf.Engine(plugins, zero="shrug").limit("1/x") == 0
    with pytest.warns(RuntimeWarning), pytest.raises(hf.ConfigError) as caught:
        hf.Engine(plugins, zero="nope")
    message = str(caught.value)
    assert "calcium, random, richardson, shrug, sympy" in message
    assert "hardyfield_zero_oracle" in message
    assert "Crashes did not load: RuntimeError: no fonts" in message


def test_the_layers_of_configuration(tmp_path, monkeypatch):
    (tmp_path / "below").mkdir()
    monkeypatch.chdir(tmp_path / "below")
    lowest = 'zero = "sympy"\nsign = "ball"\nseries = "dense"\ndisplay = "little-o"'
    (tmp_path / "pyproject.toml").write_text(f"[tool.hardyfield]\n{lowest}")
    (tmp_path / "hardyfield.toml").write_text(
        'zero = ["calcium", "sympy"]\nsign = "tower"\nseries = "sparse"'
    )
    monkeypatch.setenv("HARDYFIELD_ZERO", "random")
    monkeypatch.setenv("HARDYFIELD_SIGN", "ball,tower")
    assert hf.Engine(zero="richardson").config[:5] == (
        "richardson",
        "ball,tower",
        "sparse",
        "lifting",
        "little-o",
    )
    assert str(hf.series("sin(x)", order=1)) == "x + o(x)"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_configuration_as_editors_save_it(tmp_path, monkeypatch, encoding, end):
    monkeypatch.chdir(tmp_path)
    text = f'# Θ is not wanted{end}{end}display = "big-o"{end}max-terms = 7{end}'
    (tmp_path / "hardyfield.toml").write_bytes(text.encode(encoding))
    assert hf.Engine().config == hf.Config(display="big-o", max_terms=7)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("zeros = 'x'", "unknown setting 'zeros'"),
        ("timeout = -1", "positive"),
        ("zero = ", "line 1|end of"),
    ],
)
def test_bad_configuration_names_its_file(tmp_path, monkeypatch, text, message):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "hardyfield.toml").write_text(text)
    with pytest.raises(hf.ConfigError, match=f"hardyfield.toml: .*({message})"):
        hf.Engine()


@pytest.mark.parametrize(
    ("ask", "setting"),
    [
        (lambda: hf.limit("(" * 100_000), "max_depth"),
        (lambda: hf.limit("x" + " " * 200_000), "max_length"),
        (lambda: hf.expand("x", terms=10**6), "max_terms"),
        (lambda: hf.Engine(max_terms=50).series("exp(x)", order=60), "max_terms"),
        (lambda: hf.series("exp(sin(x))", order=10**9), "max_terms"),
        (lambda: hf.roots("y^(10^9) - x"), "max_degree"),
    ],
)
def test_past_a_limit_the_error_names_the_setting(ask, setting):
    with pytest.raises(hf.TooLargeError, match=setting):
        ask()


def test_huge_things_stay_symbolic():
    assert hf.sign("9^9^9^9 - 10^10^10") == 1
    assert hf.sign("log(1 + 10^-100000) - 10^-100000") == -1
    assert str(hf.leading_term("(x + 1)^(10^9) - x^(10^9)")) == "1000000000*x^999999999"
    assert hf.limit(" + ".join(f"x^-{k}" for k in range(10_000))) == 1


def test_deep_nesting_leaves_the_recursion_limit_alone():
    before = sys.getrecursionlimit()
    found = hf.expand("log(1 + " * 240 + "1/x" + ")" * 240, terms=2)
    assert str(found) == "1/x - 120/x^2 + Θ(1/x^3)"
    assert sys.getrecursionlimit() == before


def test_timeout():
    with pytest.raises(hf.TimeLimitError, match=r"0\.05 s"):
        hf.Engine(timeout=0.05, series="sparse").series("tan(sin(exp(x)))", order=9000)


def test_threads_disturb_neither_each_other_nor_the_callers_settings(monkeypatch):
    monkeypatch.setattr(flint.ctx, "prec", 17)
    monkeypatch.setattr(flint.ctx, "cap", 3)
    monkeypatch.setattr(mpmath.mp, "dps", 7)

    def work(backends):
        engine = hf.Engine(**backends)
        limits = [str(engine.limit(text)) for text, _ in GRUNTZ]
        last = engine.series("1/(1 - x - x^2)", order=60).terms[-1]
        return limits, engine.sign(HIDDEN_ZERO).value, str(last), str(engine.limit("a/x^(a^2 + 1)"))

    choices = [{}, {"zero": "random", "series": "sparse"}, {"sign": "ball"}, {"zero": "calcium"}]
    with ThreadPoolExecutor(4) as threads:
        answers = list(threads.map(work, choices))
    assert answers == [([value for _, value in GRUNTZ], 0, "2504730781961*x^60", "0")] * 4
    assert (flint.ctx.prec, flint.ctx.cap, mpmath.mp.dps) == (17, 3, 7)


def test_memory_stays_flat():
    def calls(numbers):
        for n in numbers:
            hf.limit(f"({n}^x + 5^x)^(1/x) + sqrt({n})")
        collect()
        return tracemalloc.get_traced_memory()[0]

    tracemalloc.start()
    try:
        before, after = calls(range(2, 40)), calls(range(40, 190))
    finally:
        tracemalloc.stop()
    assert after - before < 30_000


def offering(hook, **factories):
    return SimpleNamespace(**{hook: hookimpl(lambda: factories)})


@pytest.mark.parametrize(
    ("is_zero", "message"),
    [(lambda constant: "unknown", "answered 'unknown'"), (lambda constant: 1 / 0, "ZeroDivision")],
)
def test_a_faulty_oracle_is_named(is_zero, message):
    oracle = SimpleNamespace(exact=True, is_zero=is_zero)
    engine = hf.Engine([offering("hardyfield_zero_oracles", odd=lambda field: oracle)], zero="odd")
    with pytest.raises(hf.ConfigError, match=f"zero back end 'odd' failed.*{message}"):
        engine.is_zero(HIDDEN_ZERO)


def test_any_back_end_may_own_up_to_guessing():
    guess = SimpleNamespace(exact=False, sign=lambda constant: 1)
    plugin = offering("hardyfield_sign_evaluators", guess=lambda field: guess)
    found = hf.Engine([plugin], sign="guess").sign(f"{HIDDEN_ZERO} + 10^-1000")
    assert (found, found.certainty) == (1, "heuristic")


def test_a_replaced_function_is_noted_and_a_plugins_prints_leave_stdout_alone(capsys):
    def pack():
        print("loading")
        return [Function(name, lambda field, value: value) for name in ("sinh", "exp")]

    replaced, kept = Registry([offering("hardyfield_function_packs", mine=pack)]).notes
    assert "replaces the sinh of hardyfield_plugins" in replaced
    assert "cannot replace exp" in kept
    assert capsys.readouterr() == ("", "loading\n")


def test_a_faulty_answer_about_a_germ_is_not_taken_for_a_proof():
    oracle = SimpleNamespace(
        exact=True, is_zero=lambda constant: None, is_zero_germ=lambda germ, names: "unknown"
    )
    engine = hf.Engine([offering("hardyfield_zero_oracles", odd=lambda field: oracle)], zero="odd")
    with pytest.raises(hf.ConfigError, match=r"zero back end 'odd' failed.*answered 'unknown'"):
        engine.is_zero("sin(2/x) - 2*sin(1/x)*cos(1/x)")


@pytest.mark.parametrize("packed", [False, True])
def test_entry_points_are_those_that_the_standard_library_finds(tmp_path, monkeypatch, packed):
    listed = "[other]\na = b\n\n[hardyfield]\n# old = gone\nmine = os.path:join [extra]\n"
    for folder, name in (("first", "My.Pack-2.dist-info"), ("second", "my_pack-1.egg-info")):
        (tmp_path / folder / name).mkdir(parents=True)
        (tmp_path / folder / name / "entry_points.txt").write_text(listed.replace("mine", folder))
        (tmp_path / folder / name / "METADATA").write_text("Name: my-pack")
    first = tmp_path / "first"
    monkeypatch.syspath_prepend(tmp_path / "second")
    monkeypatch.syspath_prepend(shutil.make_archive(first, "zip", first) if packed else first)
    found = discovery.entry_points()
    assert sorted(found) == sorted(
        (p.name, p.value) for p in metadata.entry_points(group="hardyfield")
    )
    assert "second" not in dict(found)
    assert discovery.load(dict(found)["first"]) is os.path.join
