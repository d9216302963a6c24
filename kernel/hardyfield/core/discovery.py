"""The entry points of the installed plug-ins.

Importing `importlib.metadata` takes a sixth of a short run. So where packages lie in plain folders,
as they nearly always do, their lists of entry points are read directly.
"""

from __future__ import annotations

import os
import re
import sys
from functools import reduce
from importlib import import_module
from importlib.machinery import PathFinder

_GROUP = "hardyfield"


def entry_points() -> list[tuple[str, str]]:
    """Each name, with its `module` or `module:object`."""
    finders = [finder for finder in sys.meta_path if hasattr(finder, "find_distributions")]
    packed = any(os.path.isfile(path) or str(path).endswith(".egg") for path in sys.path)
    if packed or finders != [PathFinder]:
        from importlib import metadata

        return [(point.name, point.value) for point in metadata.entry_points(group=_GROUP)]
    return [point for folder in _distributions() for point in _listed(folder)]


def load(target: str) -> object:
    module, _, path = target.partition("[")[0].replace(" ", "").partition(":")
    return reduce(getattr, filter(None, path.split(".")), import_module(module))


def _distributions() -> list[str]:
    """The folder of metadata of each. The first of a name hides the others, as on import."""
    found: dict[str, str] = {}
    for path in sys.path:
        try:
            entries = os.listdir(path or ".")
        except (OSError, ValueError):
            continue
        for entry in entries:
            stem, _, kind = entry.lower().rpartition(".")
            if kind in ("dist-info", "egg-info"):
                name = re.sub(r"[_.]+", "_", stem.partition("-")[0])
                found.setdefault(name, os.path.join(path, entry))
    return list(found.values())


def _listed(folder: str) -> list[tuple[str, str]]:
    try:
        with open(os.path.join(folder, "entry_points.txt"), encoding="utf-8") as file:
            text = file.read()
    except (OSError, UnicodeError):
        return []
    points, inside = [], False
    for line in map(str.strip, text.splitlines() if _GROUP in text else ()):
        if line.startswith("["):
            inside = line == f"[{_GROUP}]"
        elif inside and "=" in line and line[0] not in "#;":
            name, _, target = line.partition("=")
            points.append((name.strip(), target.strip()))
    return points
