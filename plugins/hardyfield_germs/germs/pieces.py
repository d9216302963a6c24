"""The finitely many linear pieces of fractional parts with commensurate phases.

If the phases are rational combinations of one germ u, of each other and of 1, then all of them
have a common period in u. Within it, each is linear in u between rational break points. So an
identity such as Hermite's holds if it does on each open interval, and at each break point.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import product
from math import lcm, prod
from typing import TYPE_CHECKING, NamedTuple

from flint import fmpq

from hardyfield.base.rationals import floor, narrow, parts

from ..constants.scalars import Constant, Scalar, reciprocal
from .germ import Germ, Value, terms_of
from .varying import Varying

if TYPE_CHECKING:
    from .field import Field

_MOST_PIECES = 400

Values = dict[str, Scalar]


class _Phase(NamedTuple):
    """rate·germ + Σ older[v]·v + offset."""

    germ: Value
    rate: fmpq
    older: dict[Varying, fmpq]
    offset: fmpq


class _Piece(NamedTuple):
    """An open interval of u, or a point, with each variable's slope and intercept there."""

    low: fmpq
    high: fmpq
    lines: dict[Varying, tuple[fmpq, fmpq]]


def cases(field: Field, variables: Iterable[Varying]) -> Iterator[Values]:
    """Values for some of the variables, such that at each x one of the cases holds."""
    variables = list(variables)
    phases: dict[Varying, _Phase] = {}
    families: dict[Value, dict[Varying, _Phase]] = {}
    choices: list[list[Values]] = []
    for variable in variables:
        _follow(field, variable, phases)
    for variable, phase in phases.items():
        families.setdefault(phase.germ, {})[variable] = phase
    for germ, family in families.items():
        choices.append(_family_cases(field, germ, family))
    for variable in variables:
        if variable not in phases and 0 < variable.modulus <= _MOST_PIECES:
            choices.append([{variable.expr.name: k} for k in range(variable.modulus)])
    if prod(map(len, choices)) > _MOST_PIECES:
        choices = []
    for chosen in product(*choices):
        yield {name: value for values in chosen for name, value in values.items()}


def _follow(field: Field, variable: Varying, phases: dict[Varying, _Phase]) -> bool:
    """Records the variable after those that it depends on, if its phase is linear."""
    if variable in phases:
        return True
    if variable.bounds is None or not isinstance(variable.phase, Germ):
        return False
    ring = field.constants
    constant = terms_of(field, variable.phase).get(field.one, 0)
    if isinstance(constant, Constant) and constant.denominator:
        return False
    older, offset = {}, fmpq(0)
    rest: Value = variable.phase
    for word, q in ring.numerator(constant).items():
        match word.factors:
            case ():
                offset = fmpq(q)
            case ((Varying() as other, 1),) if _follow(field, other, phases):
                older[other] = fmpq(q)
            case _:
                continue
        rest -= ring.word_value(word) * q
    assert isinstance(rest, Germ)
    first = ring.numerator(rest.first_coefficient())
    rate = first[min(first, key=lambda word: word.index)]
    germ = rest * reciprocal(rate)
    if any(phases[other].germ != germ for other in older):
        return False
    phases[variable] = _Phase(germ, fmpq(rate), older, offset)
    return True


def _family_cases(field: Field, germ: Value, family: dict[Varying, _Phase]) -> list[Values]:
    period = lcm(*[parts(phase.rate / (v.modulus or 1))[1] for v, phase in family.items()])
    pieces = [_Piece(fmpq(0), fmpq(0), {}), _Piece(fmpq(0), fmpq(period), {})]
    for variable, phase in family.items():
        cut: list[_Piece] = []
        for piece in pieces:
            for part in _cut(piece, variable, phase):
                cut.append(part)
                if len(cut) > _MOST_PIECES:
                    return [{}]
        pieces = cut
    u = field.oscillation.place(germ, period)
    return [
        {
            variable.expr.name: (u if low < high else low) * slope + narrow(intercept)
            for variable, (slope, intercept) in lines.items()
        }
        for low, high, lines in pieces
    ]


def _cut(piece: _Piece, variable: Varying, phase: _Phase) -> Iterator[_Piece]:
    """The parts of a piece on which one more variable is linear."""
    period = variable.modulus or 1
    slope, intercept = phase.rate, phase.offset
    for other, k in phase.older.items():
        slope += k * piece.lines[other][0]
        intercept += k * piece.lines[other][1]

    def part(low: fmpq, high: fmpq) -> _Piece:
        laps = floor((slope * (low + high) / 2 + intercept) / period)
        return _Piece(low, high, piece.lines | {variable: (slope, intercept - laps * period)})

    least, most = sorted([(slope * end + intercept) / period for end in (piece.low, piece.high)])
    laps = range(floor(least) + 1, -floor(-most))
    start = piece.low
    for lap in laps if slope > 0 else reversed(laps):
        end = (lap * period - intercept) / slope
        yield part(start, end)
        yield part(end, end)
        start = end
    yield part(start, piece.high)
