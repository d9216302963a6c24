"""Judges of limits, expansions, signs and the like."""

import re

from flint import acb

from .. import existence
from ..evaluation import Undefined, precision, value
from ..tracks import claimed
from ..trends import (
    BOUNDED,
    CONFIRMED,
    POSITIVE,
    UNCLEAR,
    VANISHING,
    ZERO,
    judge,
    refuted,
    together,
)


def _has_a_parameter_in_an_exponent(subject):
    return subject.request["op"] == "limit" and re.search(r"\^\(?-?[abp]\b", subject.expr)


def _defined(judge_of_values):
    """An answer about a function that does not exist is wrong too."""

    def checked(subject, reply):
        if side := reply.get("one_sided"):
            if existence.is_defined(subject.on("-" if side == "+" else "+")):
                return refuted("it is defined on both sides")
            subject = subject.on(side)
        elif _has_a_parameter_in_an_exponent(subject):
            # Whether a negative base has that power makes no case, so no side is named.
            sides = [side for side in "+-" if not existence.has_no_germ(subject.on(side))]
            subject = (
                subject.on(sides[0]) if len(sides) == 1 and subject.on(sides[0]).tracks else subject
            )
        verdict = judge_of_values(subject, reply)
        if verdict == UNCLEAR and existence.has_no_germ(subject):
            return refuted("it is undefined")
        return verdict

    return checked


def _rest(subject, terms, unit):
    """The measure |f - sum of the terms| / |unit|."""

    def measure(point):
        rest = point(subject.expr) - sum((claimed(point, term) for term in terms), acb(0))
        return abs(rest) / abs(claimed(point, unit))

    return measure


def _equal(subject, terms):
    unit = " + ".join(["1", *(f"Abs({term})" for term in terms)])
    return judge(subject, ZERO, _rest(subject, terms, unit), "the difference is not 0")


def _tends(subject, limit):
    # After a comma, oo is a bound of a sum or an integral.
    if not re.search(r"(?<!, )\boo\b", limit):
        return judge(subject, VANISHING, _rest(subject, [limit], "1"), "distance from the limit")
    direction = re.sub(r"\boo\b", "1", limit)

    def turn(point):
        return abs(point(subject.expr).sgn() - claimed(point, direction).sgn())

    return together(
        [
            judge(subject, VANISHING, lambda point: 1 / abs(point(subject.expr)), "1/|f|"),
            judge(subject, VANISHING, turn, "distance from the direction"),
        ]
    )


def expansion(subject, reply):
    terms, remainder = reply["terms"], reply["remainder"]
    if remainder is None:
        return _equal(subject, terms)
    kind, rest = remainder["kind"], _rest(subject, terms, remainder["monomial"])
    verdict = judge(subject, VANISHING if kind == "o" else BOUNDED, rest, f"|rest| over {kind}")
    if kind == "Theta" and verdict.outcome != "REFUTED":
        below = judge(subject, BOUNDED, lambda point: 1 / rest(point), "Theta over |rest|")
        verdict = together([verdict, below])
    return verdict


def _expand(subject, reply):
    """Where the error term is out of reach, the first terms may not be."""
    verdict, terms = expansion(subject, reply), reply["terms"]
    if verdict != UNCLEAR:
        return verdict
    return together([verdict, *(begins(subject, terms[: k + 1]) for k in range(len(terms)))])


def begins(subject, terms):
    rest = _rest(subject, terms, terms[-1])
    return judge(subject.generic(), VANISHING, rest, f"|rest| over {terms[-1]}")


def _leading_term(subject, reply):
    return _equal(subject, []) if reply["value"] == "0" else begins(subject, [reply["value"]])


def _signed(subject, sign):
    if sign == 0:
        return _equal(subject, [])
    return judge(subject, POSITIVE, lambda point: sign * point(subject.expr).real, "f times sign")


def _is_zero(subject, reply):
    if reply["value"]:
        return _equal(subject, [])
    for track in subject.tracks:
        if any(track.read(lambda point: abs(point(subject.expr)), d) > 0 for d in (30, 2)):
            return CONFIRMED
    vanishes = all(ball.is_zero() for ball in existence.enclosures(subject))
    return refuted("it is zero") if vanishes else UNCLEAR


def _compare(subject, reply):
    ratio = reply["ratio"]
    wanted = "≻" if re.search(r"\boo\b", ratio) else {"0": "≺", "1": "∼"}.get(ratio, "≍∼")
    if reply["relation"] not in wanted:
        return refuted("the relation does not fit the ratio")
    return _tends(subject, ratio)


def _magnitude(subject, reply):
    with precision(4000):
        try:
            gap = abs(value(subject.expr) - sum(map(value, reply["terms"])))
        except Undefined:
            return UNCLEAR
        if gap > value(reply["bound"] or 0).real:
            return refuted("the terms are not within the bound")
    return _signed(subject, reply["sign"])


JUDGES = {
    name: _defined(judge_of_values)
    for name, judge_of_values in {
        "limit": lambda subject, reply: _tends(subject, reply["value"]),
        "expand": _expand,
        "series": expansion,
        "leading_term": _leading_term,
        "sign": lambda subject, reply: _signed(subject, reply["value"]),
        "is_zero": _is_zero,
        "compare": _compare,
        "magnitude": _magnitude,
    }.items()
}
