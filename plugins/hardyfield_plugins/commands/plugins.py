"""`hardyfield plugins`."""

from __future__ import annotations

import json
from argparse import ArgumentParser, Namespace
from collections.abc import Callable

from hardyfield import Engine
from hardyfield.base.config import ROLES, Config, load_config, sources
from hardyfield.cli.arguments import chains, settings
from hardyfield.cli.flags import add_format
from hardyfield.core.registry import Backend, installed
from hardyfield.core.setup import Setup
from hardyfield.errors import ConfigError
from hardyfield_germs.germs.field import Field


def _trouble(backend: Backend) -> str | None:
    """Why the back end cannot be used here, if it cannot."""
    try:
        if backend.role in ("display", "functions", "notations", "operations", "commands"):
            backend.factory()
        else:
            backend.factory(Field(Setup(Config(), installed())))
    except Exception as error:
        return str(error) or type(error).__name__
    return None


def flags(command: ArgumentParser) -> None:
    add_format(command, "json")


def run(args: Namespace, engine: Callable[[], Engine]) -> int:
    """It works with a configuration that names an unknown back end, since it helps to mend one."""
    given = settings(args) | chains(args)
    config, registry = load_config(given), installed()
    notes = [f"{key} is set by {source}" for key, source in sources(given).items()] + registry.notes
    serving = {
        next(iter(offers))
        for offers in registry.operations.values()
        if not offers.keys() & set(config.chain("operations"))
    } | {pack for pack, _ in registry.reductions}
    problems, rows = list(registry.problems), []
    for role, known in registry.backends.items():
        chain = config.chain(role) if role in ROLES else list(known)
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
                "active": name in chain or (role == "operations" and name in serving),
                "unavailable": _trouble(b),
            }
            for name, b in known.items()
        ]
    if args.format == "json":
        print(json.dumps({"backends": rows, "problems": problems, "notes": notes}))
        return 0
    width = max([len(str(row["name"])) for row in rows], default=0)
    print(f"{'role':10}  {'name':{width}}  active  origin")
    for row in rows:
        note = f"  (unavailable: {row['unavailable']})" if row["unavailable"] else ""
        active = "yes" if row["active"] else ""
        print(f"{row['role']:10}  {row['name']:{width}}  {active:6}  {row['origin']}{note}")
    for problem in problems:
        print(f"problem: {problem}")
    for remark in notes:
        print(f"note: {remark}")
    return 0
