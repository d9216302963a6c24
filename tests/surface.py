"""The names, arguments and flags of whichever hardyfield is installed.

To record those of a release: python tests/surface.py > tests/saved/surface-COMMIT.json
"""

import contextlib
import inspect
import io
import json
import re

import hardyfield
import hardyfield.plugin
import hardyfield.testing
from hardyfield.cli import main


def arguments(function):
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return None
    return [
        [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)] for p in parameters
    ]


def members(name, thing, promised):
    yield name, arguments(thing) if callable(thing) and promised("__init__") else None
    if inspect.isclass(thing) or inspect.ismodule(thing):
        for member in dir(thing):
            if member[0] != "_" and promised(member) and not hasattr(Exception, member):
                value = getattr(thing, member)
                yield f"{name}.{member}", arguments(value) if inspect.isfunction(value) else None


def flags(*command):
    with contextlib.redirect_stdout(io.StringIO()) as shown, contextlib.suppress(SystemExit):
        main([*command, "--help"])
    return shown.getvalue()


def described(documented=None):
    """Of the classes for plug-ins, only the members in `documented` are promised."""
    found = {}
    for module in (hardyfield, hardyfield.plugin, hardyfield.testing):
        for name in module.__all__:
            everything = documented is None or module is not hardyfield.plugin
            promised = (lambda member: True) if everything else documented.__contains__
            found |= members(f"{module.__name__}.{name}", getattr(module, name), promised)
    for command in re.findall(r"^    (\w+)", flags(), re.MULTILINE):
        found |= {f"{command} {flag}": None for flag in re.findall(r"\[(--\w+)", flags(command))}
    return found


if __name__ == "__main__":
    from pathlib import Path

    pages = "".join(page.read_text() for page in Path("docs").glob("plugin-*.md"))
    names = set(re.findall(r"\w+", " ".join(re.findall(r"`(.*?)`", pages))))
    rows = [f"{json.dumps(k)}: {json.dumps(v)}" for k, v in sorted(described(names).items())]
    print("{\n" + ",\n".join(rows) + "\n}")
