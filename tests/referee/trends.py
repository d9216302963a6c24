"""What a few values show of a sequence.

No finite sample refutes a statement about a germ, so the referee asks for a great deal. The values
must go the wrong way steadily from t = 10^8 to 10^216, on six sequences, and nothing that can be
computed farther out may speak against it. What is neither that nor plainly right is beyond reach.
"""

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

from .tracks import FAR, REMOTE

_SHIFTS = 6


class Verdict(NamedTuple):
    outcome: str
    reason: str = ""


CONFIRMED, UNCLEAR = Verdict("confirmed"), Verdict("beyond reach")


def refuted(reason):
    return Verdict("REFUTED", reason)


def together(verdicts):
    """The verdict on several claims that must all hold."""
    worst = CONFIRMED
    for verdict in verdicts:
        if verdict.outcome not in (CONFIRMED.outcome, UNCLEAR.outcome):
            return verdict
        worst = worst if verdict == CONFIRMED else verdict
    return worst


class Trend(NamedTuple):
    fits: Callable
    """Whether two values, the second farther out, look as they should."""
    strays: Callable
    """Whether they go the wrong way."""
    acquits: Callable
    """Whether a remote value speaks against the last far one."""
    convicts: Callable = lambda values: True
    """What else the values at all far heights must show."""
    heights: tuple = ((10, 30), (72, 216), REMOTE[1:])
    """Pairs of heights that can confirm."""
    low: tuple = ((2, 2.6), (1, 1.4))
    """Those that can too, if so much cancels that nothing is seen higher up."""


def _grows(a, b):
    """At least as fast as the square root of log t."""
    return a > 0 and b > 1.6 * a


def _settles(values):
    a, b, c = values[-3:]
    return abs(b / a - 1) < 0.02 and abs(c / b - 1) < 0.007


def _settles_or_grows(values):
    return _settles(values) or all(_grows(a, b) for a, b in pairwise(values))


def _keeps_its_course(values):
    """A value that drifts slowly may yet pass through zero."""
    sizes = [abs(v) for v in values]
    return _settles_or_grows(sizes) or _settles_or_grows([1 / size for size in sizes])


BOUNDED = Trend(lambda a, b: b < 3 or b < 1.5 * a, _grows, lambda a, b: b < 2 * a)
VANISHING = Trend(
    lambda a, b: b < 1e-25 or b < a / 2,
    lambda a, b: a > 0 and b > a / 2,
    lambda a, b: b < 0.9 * a,
    _settles_or_grows,
)
POSITIVE = Trend(
    lambda a, b: a > 0 and b > 0,
    lambda a, b: a <= 0 and b <= 0,
    lambda a, b: b > 0,
    _keeps_its_course,
)
ZERO = Trend(
    lambda a, b: all(v.contains(0) and v < 1e-25 for v in (a, b)),
    lambda a, b: a > 0 and b > 0,
    lambda a, b: b.is_zero() or (b.contains(0) and b < 1e-25 < a),
    heights=((2, 30), (2.9, 72)),
    low=(),
)


def judge(subject, trend, measure, claim):
    """Whether the real ball `measure(point)` has the trend on every track."""
    return together(_on_track(track, trend, measure, claim) for track in subject.tracks)


def _on_track(track, trend, measure, claim):
    def fits(heights):
        return trend.fits(*(track.read(measure, digits) for digits in heights))

    if fits(trend.heights[0]):
        return CONFIRMED
    values = _straying(track, trend, measure, 0)
    if not values:
        blind = not track.read(measure, FAR[0]).rel_accuracy_bits() > 2
        return CONFIRMED if any(map(fits, trend.low if blind else trend.heights[1:])) else UNCLEAR
    for digits in REMOTE:
        if trend.acquits(values[-1], track.read(measure, digits)):
            return UNCLEAR
    if not all(_straying(track, trend, measure, shift) for shift in range(1, _SHIFTS)):
        return UNCLEAR
    shown = ", ".join(v.str(3, radius=False)[:24] for v in values)
    return refuted(f"{claim}: {shown} at t = {track.t}, side {track.side}")


def _straying(track, trend, measure, shift):
    """The values at the far heights, if they go the wrong way throughout."""
    values = []
    for digits in FAR:
        values.append(track.read(measure, digits, shift))
        if not values[-1].is_finite() or (len(values) > 1 and not trend.strays(*values[-2:])):
            return None
    return values if all(v.is_zero() for v in values) or trend.convicts(values) else None
