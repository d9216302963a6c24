"""`bound` and `eventually`. They speak of every point of a range, so one point can refute them."""

import re
from random import Random

from flint import acb, arb

from ..evaluation import Point, Undefined, precision, value
from ..questions import Question
from ..trends import CONFIRMED, UNCLEAR, refuted

_PLACES = [("oo", None)] * 6 + [("-oo", None), ("0", "+"), ("0", "+"), ("1", "-"), ("pi", "+")]
_PEAKS = ["7", "50", "1000", "12345", "10^6", "10^9", "10^30"]
_SAMPLES = 24


def _coordinate(at, side):
    if side is None:
        return "x" if at == "oo" else "(-x)"
    return f"(1/(x - {at}))" if side == "+" else f"(1/({at} - x))"


def _place(request, t):
    at, side = request["at"], request.get("side")
    return f"{at[:-2]}({t})" if side is None else f"{at} {side} 1/({t})"


def _spike(draw):
    """Too narrow for any sampling to find. The referee is told where it is."""
    peak, width = draw.choice(*_PEAKS), draw.choice("1", "10^4", "10^20")
    draw.tracks = [peak]
    gap = f"{width}*({{t}} - {peak})^2"
    return draw.choice(f"exp(-{gap})", f"1/(1 + {gap})^4", f"exp(-{{t}}/{peak})/(1 + {gap})")


def _question(draw):
    at, side = draw.choice(*_PLACES)
    draw.t, draw.tracks = _coordinate(at, side), ["3"]
    request = {"var": "x", "at": at} | ({"side": side} if side else {})
    if draw.random.random() < 0.3:
        return Question({"op": "eventually", "expr": draw.text("{@inequality}"), **request}, draw)
    request |= {"op": "bound", "expr": draw.text("{@bounded}"), "terms": draw.choice(1, 2, 2, 3)}
    if start := draw.choice("1", "2", "3", "5", "10", "10", "100", None):
        request["start"] = _place(request, start)
    return Question(request, draw)


def _points(subject, start):
    """The start, the place of any spike, and random ones near and far; as balls for x."""
    request, random = subject.request, Random(str(subject.request))
    first = value(_coordinate(request["at"], request.get("side")), x=value(start)).real
    yield value(start)
    peak = value(subject.tracks[0].t).real
    offsets = [arb(10) ** random.uniform(-3, random.choice((0, 1, 2, 6))) for _ in range(_SAMPLES)]
    for t in (peak, *[(first + offset * (abs(first) + 0.01)).mid() for offset in offsets]):
        if t > first:
            yield value(_place(request, "t"), t=acb(t))


def _everywhere(subject, start, margin):
    """`margin(point)` must not be negative."""
    verdict = UNCLEAR
    with precision(1500):
        for x in _points(subject, start):
            try:
                found = margin(Point({"x": x}, real=True)).real
            except Undefined:
                return refuted(f"it is undefined at {x.real.str(12)}")
            if found < 0:
                return refuted(f"it fails at {x.real.str(12)}")
            verdict = CONFIRMED if found > 0 else verdict
    return verdict


def _bound(subject, reply):
    def margin(point):
        f = point(subject.expr)
        rest = f - sum(map(point, reply["terms"]))
        if reply["constant"] == "0":
            return (abs(f) + 1) / 10**100 - abs(rest)
        return point(reply["constant"]) * abs(point(reply["monomial"])) - abs(rest)

    return _everywhere(subject, reply["from"], margin)


def _eventually(subject, reply):
    left, right = subject.expr.split(">")
    sign = 1 if reply["holds"] else -1
    return _everywhere(subject, reply["from"], lambda point: sign * (point(left) - point(right)))


def _located(subject, message):
    """What is said to be undefined must have no real ball on a neighbourhood of the place."""
    found = re.fullmatch(r"(.*) is undefined (?:at|near) x = (.*)", message)
    if not found or "..." in message:
        return UNCLEAR
    with precision(300):
        x = value(found[2]) if "e" not in found[2] and "." not in found[2] else acb(found[2])
        point = Point({"x": x + arb(0, (abs(x) / 10**8 + 1e-30).upper())}, real=True)
        try:
            ball = point(found[1])
        except Undefined:
            return CONFIRMED
    return refuted("it is defined there") if ball.is_finite() and not point.doubts else CONFIRMED


JUDGES = {"bound": _bound, "eventually": _eventually}
UNDEFINED = {"bound": _located}
GRAMMAR = {
    "spike": [_spike],
    "wobble": ["sin({t})", "cos({number}*{t})^2", "abs(sin({t}))", "sin({t})*cos({t}^2)"],
    "tailed": ["gamma", "loggamma", "digamma", "erf", "erfc", "Ei"],
    "plainly_large": ["{t}", "{t}", "{t} + {number}", "{number}*{t}", "sqrt({t})", "log({t})"],
    "bounded": [
        *["{@explog}"] * 5,
        "{small} + {small}*{small}",
        "{small} + {number}*{spike}",
        "1/({t} + 1) - {spike}",
        "{@tailed}({plainly_large})*{scale}",
        "{@tailed}({number} + {small})",
        "Ei(-{plainly_large}) + {small}*exp(-{t})",
        "gamma({t} + {number})/gamma({t})",
        "1/({large} + {number}*sin({t}))",
        "exp(cos({t})*{small})",
    ],
    "inequality": [
        "{large} > {large}*{number}^5",
        "{large} > 100*{large}",
        "{small} > {small}/1000",
        "{explog} > {number}",
        "1/2 + {small} > {spike}",
        "{t}*{large} > 30*{@wobble}*sqrt({t}) + 20",
        "1 + {small} > {@wobble}",
        "{@tailed}({plainly_large}) > {scale}^{number}",
    ],
}
FAMILIES = {"bounds": _question}
