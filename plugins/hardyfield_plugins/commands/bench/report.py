"""The results of a benchmark, and their saved form."""

from __future__ import annotations

import json
from dataclasses import dataclass, field
from itertools import combinations
from statistics import median
from typing import Any

from hardyfield import __version__
from hardyfield.base.textfiles import read_text
from hardyfield.batches.worker import Timed
from hardyfield.errors import ParseError
from hardyfield.results.base import Json

from .judge import Judge, is_answer

FORMAT_VERSION = 1
OUTCOMES = ("right", "wrong", "undecided", "timeout", "crashed", "unasked", "unchecked")


def _times(runs: list[Json]) -> Json:
    seconds = [run["seconds"] for run in runs if run["outcome"] != "unasked"] or [0.0]
    return {"median_seconds": median(seconds), "worst_seconds": max(seconds)}


@dataclass
class Report:
    cases: list[Json]
    timeout: float
    version: str
    runs: dict[str, list[Json]] = field(default_factory=dict)
    """For each contender, an outcome, a reply and a time for each case, in order."""
    disagreements: list[int] = field(default_factory=list)
    """The places of the cases on which two contenders' answers differ."""

    @classmethod
    def started(cls, cases: list[Json], timeout: float) -> Report:
        return cls(cases, timeout, __version__)

    def add(self, contender: str, outcome: str, run: Timed) -> None:
        saved = {"outcome": outcome, "seconds": round(run.seconds, 6), "reply": run.reply}
        crash = {"crash": run.crash} if run.crash else {}
        self.runs.setdefault(contender, []).append(saved | crash)

    def replies(self, place: int) -> dict[str, Json]:
        return {name: runs[place]["reply"] for name, runs in self.runs.items() if place < len(runs)}

    def compared(self, judge: Judge) -> Report:
        for place, case in enumerate(self.cases):
            answers = filter(is_answer, self.replies(place).values())
            if not all(judge.agree(case, a, b) for a, b in combinations(answers, 2)):
                self.disagreements.append(place)
        return self

    def summary(self) -> dict[str, Json]:
        return {
            name: {outcome: sum(run["outcome"] == outcome for run in runs) for outcome in OUTCOMES}
            | _times(runs)
            for name, runs in self.runs.items()
        }

    def solved_times(self) -> dict[str, list[float]]:
        return {
            name: sorted(run["seconds"] for run in runs if run["outcome"] in ("right", "unchecked"))
            for name, runs in self.runs.items()
        }

    def to_json(self) -> Json:
        return {
            "format_version": FORMAT_VERSION,
            "hardyfield": self.version,
            "timeout": self.timeout,
            "summary": self.summary(),
            "disagreements": self.disagreements,
            "cases": self.cases,
            "runs": self.runs,
        }

    def dumps(self, indent: int | None = None) -> str:
        # A case may hold an exact decimal, which only text keeps exact.
        return json.dumps(self.to_json(), indent=indent, default=str)

    def _is_sound(self) -> bool:
        places = range(len(self.cases))
        return (
            isinstance(self.cases, list)
            and all(isinstance(case, dict) for case in self.cases)
            and all(type(place) is int and place in places for place in self.disagreements)
            and all(0 < len(runs) <= len(places) for runs in self.runs.values())
            and all(
                run["outcome"] in OUTCOMES
                and 0 <= run["seconds"] < 1e100
                and run["reply"].get("error", {"kind": "none"})["kind"]
                for runs in self.runs.values()
                for run in runs
            )
        )

    @classmethod
    def load(cls, path: str) -> Report:
        try:
            saved: Any = json.loads(read_text(path))
            if saved["format_version"] > FORMAT_VERSION:
                raise ParseError(f"{path} was written by a later hardyfield; upgrade to read it")
            report = cls(
                *[saved[key] for key in ("cases", "timeout", "hardyfield", "runs", "disagreements")]
            )
            if not report._is_sound():
                raise ValueError
        except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
            raise ParseError(f"{path} does not hold the results of hardyfield bench") from None
        return report
