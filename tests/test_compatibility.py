"""What a release promised still stands."""

import json
import os
import subprocess
import sys
from pathlib import Path

import surface
from hardyfield.core.registry import installed

SAVED = Path(__file__).parent / "saved"
PROMISED = json.loads((SAVED / "surface-fd579e7.json").read_text(encoding="utf-8"))


def extends(now, then):
    """Whether every call that fitted the old arguments fits the new ones, and means the same."""
    positional = [[p for p in own if p[1] != "KEYWORD_ONLY"] for own in (now, then)]
    return (
        positional[0][: len(positional[1])] == positional[1]
        and all(parameter in now for parameter in then)
        and all(p[2] is not None or "VAR_" in p[1] for p in now if p not in then)
    )


def test_every_name_argument_and_flag_remains():
    now = surface.described()
    assert sum(name.count(".") == 2 for name in PROMISED if "hardyfield.plugin." in name) == 72
    assert PROMISED.keys() - now.keys() == set()
    assert [name for name, then in PROMISED.items() if then and not extends(now[name], then)] == []


def test_the_example_plugin_of_the_release_passes_its_own_tests(tmp_path):
    folder = SAVED / "example-fd579e7"
    (tmp_path / "old-0.dist-info").mkdir()
    (tmp_path / "old-0.dist-info/METADATA").write_text("Name: old\nVersion: 0\n")
    (tmp_path / "old-0.dist-info/entry_points.txt").write_text(
        "[hardyfield]\nexample = hardyfield_example\n"
    )
    path = os.pathsep.join(map(str, [folder, tmp_path, *sys.path[1:]]))
    command = [sys.executable, "-m", "pytest", "-c", os.devnull, "--noconftest", "-q"]
    done = subprocess.run(
        [*command, "-p", "no:cacheprovider", "--rootdir", folder, folder / "tests"],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": path},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout


def test_a_newer_function_leaves_its_name_to_parameters():
    released = {"built-in", "hyperbolic", "trigonometric", "rounding", "special"}
    packs = installed().backends["functions"]
    newer = [pack for name, pack in packs.items() if name not in released]
    ours = [pack for pack in newer if pack.origin.startswith("hardyfield_plugins.")]
    assert ours
    assert all(pack.name.startswith("bundled-") for pack in ours)
    reserved = [function.name for pack in ours for function in pack.factory() if function.reserved]
    assert not list(filter(str.isidentifier, reserved))
