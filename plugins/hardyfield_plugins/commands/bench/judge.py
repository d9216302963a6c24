"""Whether a reply is what a case expects, and whether two replies agree."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from hardyfield.base.config import ROLES, Config
from hardyfield.batches.worker import Timed
from hardyfield.core.engine import Engine
from hardyfield.errors import HardyfieldError
from hardyfield.results.base import Json
from hardyfield.results.cases import Cases
from hardyfield.results.values import Verdict
from hardyfield.syntax import expr as ex
from hardyfield_germs.solving.points import direction_of, is_infinite

# These errors are claims about the function. The others only say that the back end gave up.
_CLAIMS = ("undefined", "no-limit")


def is_answer(reply: Json) -> bool:
    return "error" not in reply or reply["error"]["kind"] in _CLAIMS


def _principal(reply: Json) -> Any:
    """The part of a reply that is the answer proper: its first."""
    return next((value for key, value in reply.items() if key not in ("id", "certainty")), None)


def _counts(reply: Json) -> Json:
    counts = {"cases": len(reply.get("cases", [reply]))}
    if "roots" in reply:
        counts["degree"] = sum(root["multiplicity"] for root in reply["roots"])
        counts["real"] = sum(root["real"] or 0 for root in reply["roots"])
    return counts


def _all(verdicts: list[bool | None]) -> bool | None:
    return False if False in verdicts else None if None in verdicts else True


class Judge:
    """Expressions that differ in form are compared by the default, exact back ends."""

    def __init__(self, engine: Engine) -> None:
        self.engine = engine.replace(**{role: Config._field_defaults[role] for role in ROLES})

    def outcome(self, case: Mapping[str, Any], run: Timed) -> str:
        """A contender has credit only for a reply to which it gave all that it was asked."""
        if run.crash:
            return "crashed"
        outcome = self._of_reply(case, run.reply)
        if run.share == "unasked" and outcome != "wrong":
            return "unasked"
        return run.share if run.share and outcome in ("right", "unchecked") else outcome

    def _of_reply(self, case: Mapping[str, Any], reply: Json) -> str:
        expect = case.get("expect")
        wanted = expect.get("error") if isinstance(expect, dict) else None
        kind = reply.get("error", {}).get("kind")
        if kind and kind == wanted:
            return "right"
        if not is_answer(reply):
            return "timeout" if kind == "timeout" else "undecided"
        if any(region.get("maybe_empty") for region in reply.get("cases", ())):
            return "undecided"
        if expect is None:
            return "unchecked"
        verdict = False if kind or wanted else self._meets(case, reply, expect)
        return {True: "right", False: "wrong", None: "unchecked"}[verdict]

    def _meets(self, case: Mapping[str, Any], reply: Json, expect: Any) -> bool | None:
        if isinstance(expect, dict):
            if "cases" in reply and expect.keys() != {"cases"}:
                return None
            return self._equal(case, reply | _counts(reply), expect)
        if "cases" in reply or "roots" in reply:
            return None
        if isinstance(reply.get("terms"), list) and not isinstance(expect, list):
            return self._equal(case, " + ".join(map(str, reply["terms"])) or "0", expect)
        return self._equal(case, _principal(reply), expect)

    def agree(self, case: Mapping[str, Any], first: Json, second: Json) -> bool:
        """False only if two answers are shown to differ."""
        if "error" in first or "error" in second:
            return bool(first.get("error", {}).get("kind") == second.get("error", {}).get("kind"))
        if "cases" in first or "cases" in second:
            # Two right partitions need not be cut alike.
            return True
        if "roots" in first and "roots" in second:
            return all(
                any(self._same_root(case, root, other) for other in theirs["roots"])
                for mine, theirs in ((first, second), (second, first))
                for root in mine["roots"]
            )
        return self._equal(case, _principal(first), _principal(second)) is not False

    def _same_root(self, case: Mapping[str, Any], a: Json, b: Json) -> bool:
        alike = all(a[key] == b[key] for key in ("multiplicity", "real"))
        return alike and self._equal(case, a["terms"], b["terms"]) is not False

    def _equal(self, case: Mapping[str, Any], got: Any, want: Any) -> bool | None:
        """Lists must match item by item, and objects in the keys that are wanted."""
        if isinstance(got, dict) and isinstance(want, dict):
            return _all([key in got and self._equal(case, got[key], want[key]) for key in want])
        if isinstance(got, list) and isinstance(want, list):
            pairs = zip(got, want, strict=True)
            return len(got) == len(want) and _all([self._equal(case, a, b) for a, b in pairs])
        if any(isinstance(own, bool | list | dict | None) for own in (got, want)):
            return str(got).lower() == str(want).lower()
        if str(got).replace(" ", "") == str(want).replace(" ", ""):
            return True
        return case["op"] != "compare" and self._same_value(case, str(got), str(want))

    def _same_value(self, case: Mapping[str, Any], got: str, want: str) -> bool | None:
        declared = self.engine._setup.registry.declarations[case["op"]].options
        place = {
            name: default if case.get(name) is None else case[name]
            for name, _, default, _, _ in declared
            if name in ("var", "at", "side", "assume")
        }
        try:
            a, b = self.engine.parse(got), self.engine.parse(want)
            if is_infinite(a) != is_infinite(b):
                return False
            if is_infinite(a):
                a, b = (ex.call("sign", direction_of(own)) for own in (a, b))
            # The factor with I makes the question complex, as a series is.
            difference = ex.I * (a - b)
            verdict = self.engine.is_zero(difference, **place)
            if isinstance(verdict, Cases):
                # They differ if they do for some values of the parameters.
                found = [own for _, own, inhabited in verdict.cases if inhabited]
                return False if any(isinstance(v, Verdict) and not v for v in found) else None
            return bool(verdict)
        except HardyfieldError:
            return None
