"""Sequences of points that near the place of a question."""

from dataclasses import dataclass, replace

from flint import acb, arb

from .evaluation import NAN, Point, Undefined, precision, value

FAR = (8, 24, 72, 216)
"""Heights, as the number of digits of t. A refutation has to hold at them all."""
REMOTE = (1500, 10**6, 10**30)
"""Heights that Arb reaches only if little cancels. They expose what merely settles late."""
_NEGLIGIBLE = arb(10) ** -30


@dataclass(frozen=True)
class Track:
    at: str
    side: str
    t: str
    parameters: dict
    real: bool

    def point(self, digits, shift=0, blurred=False):
        """The point at a height. Each shift gives another point of about that height."""
        size = arb(10) ** digits if digits < 10**4 else arb(2) ** (3 * digits)
        t = value(self.t, T=acb((size * (1 + arb(shift).sqrt() / 2)).mid().ceil().mid()))
        symbols = {name: value(text) for name, text in self.parameters.items()}
        if "oo" in self.at:
            x = value(self.at, oo=t, **symbols)
        else:
            x = value(self.at, **symbols) + (1 if self.side == "+" else -1) / t
        return Point(symbols | {"x": x}, self.real, blurred)

    def read(self, measure, digits, shift=0):
        """`measure(point)`, at a precision that makes it sharp or negligible if one does."""
        for bits in _precisions(digits):
            with precision(bits):
                try:
                    found = measure(self.point(digits, shift))
                except Undefined:
                    return NAN.real
            if found.is_finite() and (
                found.rel_accuracy_bits() > 12 or found.is_zero() or abs(found) < _NEGLIGIBLE
            ):
                break
        return found


def _precisions(digits):
    if digits < 4:
        return (2500,)
    if digits > FAR[-1]:
        return (6000 if digits < 10**4 else 300,)
    return (100 + 18 * digits, 300 + 45 * digits)


@dataclass(frozen=True)
class Subject:
    """What a judge is told: the request in the referee's own terms, and where to look."""

    request: dict
    tracks: tuple

    @property
    def expr(self):
        return self.request["expr"]

    def about(self, expr):
        return replace(self, request=self.request | {"expr": expr})

    def on(self, side):
        return replace(self, tracks=tuple(track for track in self.tracks if track.side == side))

    def generic(self):
        """On the tracks where no wave vanishes but by chance."""
        first = self.tracks[0].t
        return replace(self, tracks=tuple(track for track in self.tracks if track.t == first))


def claimed(point, text):
    """The ball of a part of an answer, which may pass through complex values."""
    return Point(point.symbols)(text)
