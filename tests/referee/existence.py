"""Judges of the claims that a function is undefined, or has no limit.

Either may rest on points that no track meets, such as the poles of 1/(1 + 2 sin x). So only a
blurred ball refutes them: one that holds the values through whole periods of all the waves.
"""

from dataclasses import replace
from itertools import combinations

from .evaluation import NAN, Undefined, precision
from .tracks import FAR, REMOTE
from .trends import CONFIRMED, UNCLEAR, refuted


def _at(track, expr, digits, blurred=False, shift=0):
    """The ball, or None if it is undefined; and whether it is surely defined."""
    with precision(300 + 20 * digits if digits <= FAR[-1] else 300):
        try:
            point = track.point(digits, shift, blurred)
            ball = point(expr)
        except Undefined:
            return None, False
    return ball, ball.is_finite() and not point.doubts


def _undefined_on(track, expr):
    return all(_at(track, expr, digits)[0] is None for digits in FAR) and not any(
        _at(track, expr, digits)[1] for digits in REMOTE
    )


def is_undefined(subject):
    return any(_undefined_on(track, subject.expr) for track in subject.tracks)


def has_no_germ(subject):
    """Poles that recur are left out of a limit; stretches without a real value are not."""
    lost = [track for track in subject.tracks if _undefined_on(track, subject.expr)]
    return any(
        all(other in lost for other in subject.on(track.side).tracks)
        or not _undefined_on(replace(track, real=False), subject.expr)
        for track in lost
    )


def is_defined(subject):
    tracks, expr = subject.tracks, subject.expr
    return (
        all(_at(track, expr, digits, True)[1] for track in tracks for digits in FAR)
        and all(_at(track, expr, digits)[1] for track in tracks for digits in FAR)
        and all(_at(track, expr, digits)[0] is not None for track in tracks for digits in REMOTE)
    )


def enclosures(subject):
    """Blurred balls, far out on each side."""
    tracks = subject.generic().tracks
    balls = [_at(track, subject.expr, digits, True)[0] for track in tracks for digits in FAR[1:]]
    return [NAN if ball is None else ball for ball in balls]


def undefined(subject):
    if is_undefined(subject):
        return CONFIRMED
    return refuted("it is defined") if is_defined(subject) else UNCLEAR


def _place(ball):
    """Whether it is huge; and its direction if so, or else itself."""
    huge = abs(ball) > 10**9
    return huge, ball / abs(ball) if huge else ball


def _near(a, b):
    return a[0] == b[0] and abs(a[1] - b[1]) < 1e-9


def _apart(a, b):
    return a[0] != b[0] or abs(a[1] - b[1]) > 1e-3


def no_limit(subject):
    def places(digits):
        balls = [_at(track, subject.expr, digits)[0] for track in subject.tracks]
        balls += [_at(subject.tracks[0], subject.expr, digits, shift=k)[0] for k in (1, 2, 3)]
        return [_place(ball) for ball in balls if ball is not None and ball.is_finite()]

    def spread(found):
        return any(_apart(a, b) for a, b in combinations(found, 2))

    far = places(FAR[1])
    if spread(far) and spread(places(FAR[2])):
        return CONFIRMED
    first, *others = map(_place, enclosures(subject))
    remote = [place for digits in REMOTE for place in places(digits)]
    if all(_near(first, other) for other in others + far) and not any(
        abs(first[1] - other[1]) > 1e-3 and other[1].rad() < 1e-3 for other in remote
    ):
        return refuted(f"it tends to {first[1].mid().str(5, radius=False)}{'*oo' * first[0]}")
    return UNCLEAR
