"""A benchmark's results for a terminal."""

from __future__ import annotations

import json
from collections import defaultdict

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from hardyfield.results.base import Json

from .report import OUTCOMES, Report

# A table that is wider than the terminal wraps there, which loses less than cutting its cells.
_WIDTH = 1000
_ALWAYS_SHOWN = ("right", "wrong", "undecided", "timeout")


def _brief(value: object) -> str:
    text = "".join(c if c.isprintable() else " " for c in str(value))
    return text if len(text) <= 200 else text[:197] + "..."


def _is_misread(reply: Json) -> bool:
    return "error" in reply and reply["error"]["kind"] == "syntax"


def _said(reply: Json) -> str:
    if "error" in reply:
        error = reply["error"]
        return _brief(f"syntax: {error.get('message')}" if _is_misread(reply) else error["kind"])
    rest = {key: value for key, value in reply.items() if key not in ("id", "certainty")}
    note = " (heuristic)" if reply.get("certainty") == "heuristic" else ""
    return _brief(reply.get("value", reply.get("terms", json.dumps(rest)))) + note


def _show_crashes(report: Report) -> None:
    """A line for each contender and kind of exception, with its first case."""
    for name, runs in report.runs.items():
        places = defaultdict(list)
        for place, run in enumerate(runs):
            if run["outcome"] == "crashed":
                places[str(run.get("crash")).partition(":")[0]].append(place)
        for first, *others in places.values():
            where = f"{report.cases[first].get('id')}" + f" and {len(others)} more" * bool(others)
            print("\n" + _brief(f"{name} crashed on case {where}: {runs[first].get('crash')}"))


def show(report: Report) -> None:
    summary = report.summary()
    outcomes = [
        o for o in OUTCOMES if o in _ALWAYS_SHOWN or any(row[o] for row in summary.values())
    ]
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
    table.add_column("back end", no_wrap=True)
    for heading in (*outcomes, "median\nms", "worst\nms"):
        table.add_column(heading, justify="right")
    for name, row in summary.items():
        times = [f"{1000 * row[key]:.1f}" for key in ("median_seconds", "worst_seconds")]
        table.add_row(Text(_brief(name)), *[str(row[outcome]) for outcome in outcomes], *times)
    Console(width=_WIDTH).print(table)
    wrong = {
        i
        for runs in report.runs.values()
        for i, run in enumerate(runs)
        if run["outcome"] == "wrong" or (run["outcome"] != "right" and _is_misread(run["reply"]))
    }
    count = len(report.cases)
    print(f"{count} case{'s' * (count != 1)}, {len(report.disagreements)} with a disagreement")
    _show_crashes(report)
    for place in sorted(wrong.union(report.disagreements)):
        case = report.cases[place]
        print("\n" + _brief(f"{case.get('id')}: {case.get('op')} {case.get('expr')}"))
        if "expect" in case:
            print(f"  expected: {_brief(case['expect'])}")
        for name, reply in report.replies(place).items():
            print(f"  {_brief(name)}: {_said(reply)}")
