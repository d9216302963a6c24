"""One trial: draw a question from a seed, ask it, and judge the reply."""

import operator
import re
from random import Random

from . import existence
from .evaluation import Undefined, precision, value
from .grammar import Draw
from .topics import table
from .trends import UNCLEAR, Verdict, refuted, together

_REFUSALS = ("undecided", "unsupported", "too-large", "timeout")
_RELATIONS = {
    "<=": operator.le,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    ">": operator.gt,
}


def families():
    return sorted(table("FAMILIES"))


def question(family, seed):
    return table("FAMILIES")[family](Draw(Random(f"{family} {seed}")))


def judge(asked, reply):
    verdicts = [_in_region(subject, reply) for subject in asked.subjects()]
    answered = [verdict for verdict in verdicts if verdict.outcome != "refused"]
    return together(answered) if answered else verdicts[0]


def _in_region(subject, reply):
    if "cases" not in reply:
        return _answer(subject, reply)
    sample = subject.tracks[0].parameters
    truths = [[_holds(text, sample) for text in case["when"]] for case in reply["cases"]]
    if any(None in row and False not in row for row in truths):
        return UNCLEAR
    cases = [case for case, row in zip(reply["cases"], truths, strict=True) if all(row)]
    if len(cases) != 1:
        return refuted(f"{len(cases)} regions hold {sample}")
    verdict = _answer(subject, cases[0])
    return refuted(f"{verdict.reason}, for {sample}") if verdict.outcome == "REFUTED" else verdict


def _holds(condition, sample):
    """None if it cannot be told. The samples are simple, so 600 equal digits mean equality."""
    left, relation, right = re.split(f"({'|'.join(_RELATIONS)})", condition)
    with precision(2200):
        try:
            gap = value(f"({left}) - ({right})", **{k: value(v) for k, v in sample.items()})
        except Undefined:
            return None
        if gap.contains(0):
            return _RELATIONS[relation](0, 0) if abs(gap) * 10**600 < 1 else None
        if not gap.imag.contains(0):
            return {"==": False, "!=": True}.get(relation)
        return _RELATIONS[relation](1 if gap.real > 0 else -1, 0)


def _needing(op, subject):
    """Only a real function has a sign."""
    if op not in ("sign", "magnitude"):
        return subject
    return subject.about(f"real({subject.expr})")


def _answer(subject, reply):
    op, kind = subject.request["op"], reply.get("error", {}).get("kind")
    if kind in _REFUSALS or reply.get("certainty") == "heuristic":
        return Verdict("refused", kind or "heuristic")
    if kind not in (None, "undefined", "no-limit"):
        return Verdict("CRASHED", reply["error"]["message"])
    if op == "compare":
        subject = subject.about("({})/({})".format(*subject.expr))
    if kind == "no-limit":
        return existence.no_limit(subject)
    if kind == "undefined" and op in table("UNDEFINED"):
        return table("UNDEFINED")[op](subject, reply["error"]["message"])
    if kind == "undefined":
        return UNCLEAR if op == "roots" else existence.undefined(_needing(op, subject))
    return table("JUDGES")[op](subject, reply)
