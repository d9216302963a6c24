"""`hardyfield bench`."""

from __future__ import annotations

import os
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from contextlib import closing
from functools import partial
from typing import Any

from rich.console import Console
from rich.progress import Progress

from hardyfield.base.config import ROLES
from hardyfield.batches.stream import timed_replies
from hardyfield.cli.arguments import backends, options, settings
from hardyfield.cli.flags import add_format, add_requests
from hardyfield.cli.replies import cluster, open_input
from hardyfield.core.engine import Engine
from hardyfield.errors import ConfigError, ParseError

from ..plot.figures import check_destination, save_cactus
from .judge import Judge
from .measure import measured, offers
from .report import Report
from .saving import check_results_file, same_file, save_whole
from .suite import BUNDLED, read_suite
from .table import show

# A suite holds cases that some back end cannot do, so they get less time than a question does.
_SECONDS = 5.0


def _suite(args: Namespace, engine: Engine, roles: set[str]) -> list[dict[str, Any]]:
    defaults = options(args, engine)
    if not args.file and (given := sorted(defaults.keys() - {"op"})):
        raise ConfigError(f"--{given[0]} is for a FILE of your own, not the bundled suite")
    with open_input(args.file or BUNDLED) as stream:
        cases = [
            case
            for case in read_suite(stream, defaults, engine)
            if args.file or roles & set(case["roles"])
        ]
    if not cases:
        raise ParseError("the suite has no cases")
    return cases


def _contested(cases: list[dict[str, Any]], engines: list[Engine]) -> list[dict[str, Any]]:
    """The cases whose operation two contenders offer; failing those, all."""
    return [case for case in cases if sum(offers(own, case["op"]) for own in engines) > 1] or cases


def _measure(args: Namespace) -> tuple[Report, bool]:
    """The report, and whether it is complete."""
    engine = Engine((), **({"timeout": _SECONDS} | settings(args)))
    contenders = backends(args)
    for role in args.role or ([] if contenders else ["zero"]):
        contenders += [(role, name) for name in engine._setup.registry.backends[role]]
    engines = {f"{role}={name}": engine.replace(**{role: name}) for role, name in contenders}
    cases = _suite(args, engine, {role for role, _ in contenders})
    if not args.file:
        cases = _contested(cases, list(engines.values()))
    report, judge = Report.started(cases, engine.config.timeout), Judge(engine)
    # The contender's back ends stand, whatever a case asks for.
    requests = [{key: case[key] for key in case if key != "backends"} for case in cases]
    console = Console(stderr=True)
    try:
        with (
            cluster(args.scheduler) as executor,
            Progress(console=console, transient=True, disable=not console.is_terminal) as progress,
        ):
            task = progress.add_task("benchmark", total=len(cases) * len(engines))
            for name, own in engines.items():
                respond = partial(measured, name.partition("=")[0])
                with closing(timed_replies(requests, own, executor, args.jobs, respond)) as runs:
                    for case, run in zip(cases, runs, strict=True):
                        report.add(name, judge.outcome(case, run), run)
                        progress.advance(task)
    except KeyboardInterrupt:
        print("hardyfield: interrupted; these are the results so far", file=sys.stderr)
        return report.compared(judge), False
    return report.compared(judge), True


def _check_outputs(args: Namespace) -> None:
    for flag, path in (("--json", args.json), ("--plot", args.plot)):
        if path and _is_suite(path, args.file or BUNDLED):
            raise ConfigError(f"{flag} would overwrite the suite {path}; name another file")
    if args.plot:
        if any(path and same_file(path, args.plot) for path in (args.json, args.load)):
            raise ConfigError(f"--plot would overwrite the results {args.plot}; name another file")
        check_destination(args.plot)
    if args.json:
        check_results_file(args.json)


def _is_suite(path: str, suite: str) -> bool:
    if suite == "-":
        return os.path.isfile(path) and os.path.samestat(os.stat(path), os.fstat(0))
    return same_file(path, suite)


def flags(command: ArgumentParser) -> None:
    add = command.add_argument
    command.epilog = "Each --backend is one contender; without any, all back ends of --role run."
    add("file", nargs="?", metavar="FILE", help="requests, each with an optional expect")
    add("--role", choices=ROLES, action="append", default=[], help="default: zero")
    add_format(command, "json")
    add("--json", metavar="FILE", help="save the results")
    add("--plot", metavar="FILE", help="save a cactus plot")
    add("--load", metavar="FILE", help="show saved results, and run nothing")
    add_requests(command)


def run(args: Namespace, engine: Callable[[], Engine]) -> int:
    _check_outputs(args)
    report, complete = (Report.load(args.load), True) if args.load else _measure(args)
    if not (complete or report.runs):
        return 130
    if args.json:
        save_whole(report.dumps(indent=1), args.json)
    if args.format == "json":
        print(report.dumps())
    else:
        show(report)
    if args.plot:
        save_cactus(report.solved_times(), len(report.cases), args.plot)
    return 0 if complete else 130
