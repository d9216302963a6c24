"""Where settings come from."""

import math

import pytest

import hardyfield as hf
from hardyfield.base.config import sources
from hardyfield.cli import main


@pytest.fixture(autouse=True)
def inner(tmp_path, monkeypatch):
    folder = tmp_path / "inner"
    folder.mkdir()
    monkeypatch.chdir(folder)
    return folder


@pytest.mark.parametrize("word", ["None", "none", "inf"])
def test_no_timeout(word, monkeypatch):
    monkeypatch.setenv("HARDYFIELD_TIMEOUT", word)
    assert hf.Engine().config.timeout == math.inf


def test_tool_tables_do_not_hide_top_level_settings(inner):
    text = 'display = "little-o"\n[tool.other]\nseed = 1\n[tool.hardyfield]\nseed = 2'
    (inner / "hardyfield.toml").write_text(text)
    assert hf.Engine().config == hf.Config(display="little-o", seed=2)


@pytest.mark.parametrize(
    ("text", "seed"), [("[tool.other]", 7), ("[tool]\nother = 1", 7), ("[tool.hardyfield]", 0)]
)
def test_a_pyproject_without_our_table_is_passed_over(text, seed, inner):
    (inner.parent / "pyproject.toml").write_text("[tool.hardyfield]\nseed = 7")
    (inner / "pyproject.toml").write_text(text)
    assert hf.Engine().config.seed == seed


def test_an_unknown_back_end_is_traced_to_its_source(inner, monkeypatch, capsys):
    (inner.parent / "hardyfield.toml").write_text('zero = "foo"')
    assert main(["limit", "x"]) == 2
    assert "hardyfield.toml: unknown zero back end 'foo'" in capsys.readouterr().err
    monkeypatch.setenv("HARDYFIELD_ZERO", "bar")
    assert main(["limit", "x"]) == 2
    assert "HARDYFIELD_ZERO: unknown zero back end 'bar'" in capsys.readouterr().err
    assert (sources({}), sources({"zero": "random"})) == ({"zero": "HARDYFIELD_ZERO"}, {})
    assert main(["limit", "x", "--backend", "zero=random"]) == 0


def test_only_a_misspelt_variable_gives_a_warning(monkeypatch):
    monkeypatch.setenv("HARDYFIELD_DISPALY", "big-o")
    monkeypatch.setenv("HARDYFIELD_MY_PLUGIN", "1")
    with pytest.warns(RuntimeWarning, match="did you mean HARDYFIELD_DISPLAY") as caught:
        assert hf.Engine().config == hf.Config()
    assert len(caught) == 1
