"""What import-linter leaves open: no module needs itself, even by an import inside a function."""

import ast
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

import hardyfield
import hardyfield_germs
import hardyfield_plugins


def is_module(path):
    return path.is_dir() or path.with_suffix(".py").exists()


def imports(package):
    """What each module imports when it runs, as absolute names."""
    root = Path(package.__file__).parent
    found = {}
    for path in root.rglob("*.py"):
        parts = path.relative_to(root.parent).with_suffix("").parts
        tree = ast.parse(path.read_text(encoding="utf-8"))
        guarded = [
            n for n in tree.body if isinstance(n, ast.If) and "TYPE_CHECKING" in ast.dump(n.test)
        ]
        names = set()
        for node in (n for top in tree.body if top not in guarded for n in ast.walk(top)):
            if isinstance(node, ast.Import):
                names |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                base = ".".join(
                    [*(parts[: -node.level] if node.level else ()), *filter(None, [node.module])]
                )
                inner = {f"{base}.{alias.name}" for alias in node.names}
                modules = {n for n in inner if is_module(root.parent.joinpath(*n.split(".")))}
                names |= modules | ({base} if inner - modules else set())
        found[".".join(parts).removesuffix(".__init__")] = names
    return found


@pytest.mark.parametrize("package", [hardyfield, hardyfield_germs, hardyfield_plugins])
def test_no_import_cycle(package):
    graph = imports(package)
    assert set(TopologicalSorter(graph).static_order()) >= graph.keys()
