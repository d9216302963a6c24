"""`hardyfield bench`."""

from __future__ import annotations

import json
import sys
from argparse import Namespace
from contextlib import closing
from importlib.resources import files
from io import BytesIO
from typing import Any

from rich.console import Console
from rich.progress import Progress

from ..batches.files import read_requests
from ..batches.stream import Answered, timed_replies
from ..bench.judge import Judge
from ..bench.report import Report
from ..bench.table import show
from ..engine import Engine
from ..errors import ParseError
from ..figures import check_destination, save_cactus
from .arguments import backends, options, settings
from .batch import cluster, open_input

# A suite holds cases that some back end cannot do, so they get less time than a question does.
_SECONDS = 5.0


def _suite(args: Namespace, engine: Engine, roles: set[str]) -> list[dict[str, Any]]:
    bundled = files("hardyfield.bench").joinpath("suite.jsonl")
    with open_input(args.file) if args.file else BytesIO(bundled.read_bytes()) as stream:
        requests = list(read_requests(stream, options(args), engine.config))
    cases = []
    for count, request in enumerate(requests, 1):
        if isinstance(request, Answered):
            raise ParseError(request.reply["error"]["message"])
        assert isinstance(request, dict)
        if args.file or roles & set(request["roles"]):
            cases.append({"id": count} | request)
    if not cases:
        raise ParseError("the suite has no cases")
    return cases


def _measure(args: Namespace) -> tuple[Report, bool]:
    """The report, and whether it is complete."""
    engine = Engine((), **({"timeout": _SECONDS} | settings(args)))
    contenders = backends(args)
    for role in args.role or ([] if contenders else ["zero"]):
        contenders += [(role, name) for name in engine._setup.registry.backends[role]]
    engines = {f"{role}={name}": engine.replace(**{role: name}) for role, name in contenders}
    cases = _suite(args, engine, {role for role, _ in contenders})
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
                with closing(
                    timed_replies(requests, own, executor, args.jobs, warm=True)
                ) as answers:
                    for case, (reply, seconds) in zip(cases, answers, strict=True):
                        report.add(name, judge.outcome(case, reply), reply, seconds)
                        progress.advance(task)
    except KeyboardInterrupt:
        print("hardyfield: interrupted; these are the results so far", file=sys.stderr)
        return report.compared(judge), False
    return report.compared(judge), True


def run(args: Namespace) -> int:
    if args.plot:
        check_destination(args.plot)
    if args.json:
        # Fail before the work, not after it; and spare the old results until there are new ones.
        open(args.json, "a").close()
    report, complete = (Report.load(args.load), True) if args.load else _measure(args)
    if args.json:
        with open(args.json, "w", encoding="utf-8") as saved:
            json.dump(report.to_json(), saved, indent=1)
    if args.format == "json":
        print(json.dumps(report.to_json()))
    else:
        show(report)
    if args.plot:
        save_cactus(report.solved_times(), len(report.cases), args.plot)
    return 0 if complete else 130
