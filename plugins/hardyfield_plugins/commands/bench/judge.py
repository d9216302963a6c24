"""Whether a reply is what a case expects, and whether two replies agree."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from hardyfield.base.config import ROLES, Config
from hardyfield.core.engine import Engine
from hardyfield.errors import HardyfieldError
from hardyfield.results.base import Json
from hardyfield.syntax import expr as ex
from hardyfield_germs.solving.points import direction_of, is_infinite

# These errors are claims about the function. The others only say that the back end gave up.
_CLAIMS = ("undefined", "no-limit")


def is_answer(reply: Json) -> bool:
    return "error" not in reply or reply["error"]["kind"] in _CLAIMS


class Judge:
    """Expressions that differ in form are compared by the default, exact back ends."""

    def __init__(self, engine: Engine) -> None:
        self.engine = engine.replace(**{role: Config._field_defaults[role] for role in ROLES})

    def outcome(self, case: Mapping[str, Any], reply: Json) -> str:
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
            roots = reply.get("roots", [])
            counts = {
                "degree": sum(root["multiplicity"] for root in roots),
                "real": sum(root["real"] or 0 for root in roots),
                "cases": len(reply.get("cases", [reply])),
            }
            return all(counts[key] == n for key, n in expect.items())
        if "terms" in reply:
            if isinstance(expect, list):
                return self._all_equal(case, reply["terms"], expect)
            return self._equal(case, " + ".join(reply["terms"]) or "0", expect)
        if "cases" in reply or "roots" in reply:
            return None
        return self._equal(
            case, reply.get("value", reply.get("relation", reply.get("size"))), expect
        )

    def agree(self, case: Mapping[str, Any], first: Json, second: Json) -> bool:
        """False only if two answers are shown to differ."""
        if "error" in first or "error" in second:
            return bool(first.get("error", {}).get("kind") == second.get("error", {}).get("kind"))
        if "cases" in first or "cases" in second:
            # Two right partitions need not be cut alike.
            return True
        if "roots" in first:
            return all(
                any(self._same_root(case, root, other) for other in theirs["roots"])
                for mine, theirs in ((first, second), (second, first))
                for root in mine["roots"]
            )
        expect = second.get(
            "terms", second.get("value", second.get("relation", second.get("size")))
        )
        return self._meets(case, first, expect) is not False

    def _same_root(self, case: Mapping[str, Any], a: Json, b: Json) -> bool:
        alike = all(a[key] == b[key] for key in ("multiplicity", "real"))
        return alike and self._all_equal(case, a["terms"], b["terms"]) is not False

    def _all_equal(self, case: Mapping[str, Any], got: list[Any], want: list[Any]) -> bool | None:
        if len(got) != len(want):
            return False
        verdicts = [self._equal(case, a, b) for a, b in zip(got, want, strict=True)]
        return False if False in verdicts else None if None in verdicts else True

    def _equal(self, case: Mapping[str, Any], got: Any, want: Any) -> bool | None:
        if got == want or str(got).replace(" ", "") == str(want).replace(" ", ""):
            return True
        if not isinstance(got, str) or case.get("op") == "compare":
            return False
        at = case.get("at", 0 if case.get("op") == "series" else "oo")
        try:
            a, b = self.engine.parse(got), self.engine.parse(want)
            if is_infinite(a) != is_infinite(b):
                return False
            if is_infinite(a):
                a, b = (ex.call("sign", direction_of(own)) for own in (a, b))
            # The factor with I makes the question complex, as a series is.
            difference = ex.I * (a - b)
            return bool(
                self.engine.is_zero(
                    difference, case.get("var"), at, case.get("side"), assume=case.get("assume")
                )
            )
        except HardyfieldError:
            return None
