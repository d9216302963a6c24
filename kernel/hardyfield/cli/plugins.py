"""`hardyfield plugins`."""

from __future__ import annotations

import json
from argparse import Namespace

from ..config import Config, load_config, sources
from ..errors import ConfigError
from ..expansion.field import Field
from ..registry import Backend, installed
from ..setup import Setup
from .arguments import backends, settings


def _trouble(backend: Backend) -> str | None:
    """Why the back end cannot be used here, if it cannot."""
    try:
        if backend.role in ("display", "functions"):
            backend.factory()
        else:
            backend.factory(Field(Setup(Config(), installed())))
    except Exception as error:
        return str(error) or type(error).__name__
    return None


def run(args: Namespace) -> int:
    """It works with a configuration that names an unknown back end, since it helps to mend one."""
    given = settings(args) | dict(backends(args))
    config, registry = load_config(given), installed()
    notes = [f"{key} is set by {source}" for key, source in sources(given).items()] + registry.notes
    problems, rows = list(registry.problems), []
    for role, known in registry.backends.items():
        chain = list(known) if role == "functions" else config.chain(role)
        for name in chain:
            try:
                registry.find(role, name)
            except ConfigError as error:
                problems.append(str(error).splitlines()[0])
        rows += [
            {
                "role": role,
                "name": name,
                "origin": b.origin,
                "active": name in chain,
                "unavailable": _trouble(b),
            }
            for name, b in known.items()
        ]
    if args.format == "json":
        print(json.dumps({"backends": rows, "problems": problems, "notes": notes}))
        return 0
    width = max([len(str(row["name"])) for row in rows], default=0)
    print(f"{'role':9}  {'name':{width}}  active  origin")
    for row in rows:
        note = f"  (unavailable: {row['unavailable']})" if row["unavailable"] else ""
        active = "yes" if row["active"] else ""
        print(f"{row['role']:9}  {row['name']:{width}}  {active:6}  {row['origin']}{note}")
    for problem in problems:
        print(f"problem: {problem}")
    for remark in notes:
        print(f"note: {remark}")
    return 0
