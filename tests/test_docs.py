"""The examples in the README and the manual are true."""

import doctest
import re
import shlex
from pathlib import Path

import pytest

import hardyfield as hf
import hardyfield.plugin
from hardyfield.cli import main

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
TEXTS = {page.name: page.read_text(encoding="utf-8") for page in PAGES}
COMMANDS = [
    found.groups()
    for text in TEXTS.values()
    for block in re.findall(r"```console\n(.*?)```", text, re.DOTALL)
    for found in re.finditer(r"^\$ hardyfield (.*)\n((?:[^$].*\n)*)", block, re.MULTILINE)
]


@pytest.mark.parametrize("name", [name for name, text in TEXTS.items() if ">>>" in text])
def test_python_examples(name):
    text = re.sub(r"^```.*", "", TEXTS[name], flags=re.MULTILINE)
    examples = doctest.DocTestParser().get_doctest(text, {"__name__": "__main__"}, name, name, 0)
    assert doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples).failed == 0


@pytest.mark.parametrize(("command", "shown"), COMMANDS)
def test_commands(command, shown, capsys):
    assert main(shlex.split(command)) == 0
    assert capsys.readouterr().out == shown


def test_the_first_command_prints_what_the_readme_says():
    text, shown = re.search(r'expand "(.*)"\n```\n\nIt prints `(.*?)`', TEXTS["README.md"]).groups()
    assert str(hf.expand(text)) == shown


def test_links_lead_somewhere():
    for page in PAGES:
        for target in re.findall(r"\]\(([^)#:]+)", TEXTS[page.name]):
            assert (page.parent / target).exists(), f"{page.name}: {target}"


def test_every_limit_is_documented_with_its_default():
    rows = re.findall(r"^\| `(\w+)` \| (\d+) \|", TEXTS["configuration.md"], re.MULTILINE)
    limits = {k: v for k, v in hf.Config()._asdict().items() if k == "timeout" or "max" in k}
    assert {key: int(value) for key, value in rows} == limits


def test_the_reference_names_all_that_plugins_may_import():
    reference = TEXTS["plugin-reference.md"] + TEXTS["plugin-advanced.md"]
    named = set(re.findall(r"\w+", " ".join(re.findall(r"`(.*?)`", reference))))
    assert set(hardyfield.plugin.__all__) - named == set()
