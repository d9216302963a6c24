"""Recurrences in the parameters.

A function whose parameters are a few whole steps from those of one that the computation has met is
written in that one and its derivative. So every recurrence between them holds by form.
"""

from __future__ import annotations

from collections.abc import Hashable
from contextlib import suppress
from typing import TYPE_CHECKING, NamedTuple

from flint import fmpq

from hardyfield.base.rationals import narrow
from hardyfield.errors import UndecidedError, UndefinedError

from ..germs.germ import Germ, Value
from ..parameters.region import WouldSplit
from .formulas import Member, read, shared
from .operators import derived, value_at

if TYPE_CHECKING:
    from ..germs.field import Field

# Each step may cancel two terms of a series.
_MOST_STEPS = 6


class Matrix(NamedTuple):
    """It sends f and f' to a·f + b·f' and c·f + d·f'."""

    a: Value = 1
    b: Value = 0
    c: Value = 0
    d: Value = 1

    def __matmul__(self, other: Matrix) -> Matrix:
        (a, b, c, d), (p, q, r, s) = self, other
        return Matrix(a * p + b * r, a * q + b * s, c * p + d * r, c * q + d * s)


class _Bases:
    """The parameters at which the functions of one equation have been taken, near one place."""

    def __init__(self, field: Field, equation: tuple[str, ...], near: Hashable) -> None:
        self.met: list[tuple[Value, ...]] = []


def _step(member: Member, texts: tuple[str, str], z: Value) -> Matrix:
    field, formula = member.field, member.formula()
    first, second = (formula.laurent(read(field, text), "z", {1: 1}) for text in texts)
    a, b, da, db = (value_at(field, p, z) for p in (first, second, derived(first), derived(second)))
    p0, p1, p2 = (value_at(field, p, z) for p in member.equation())
    scale = field.divide(b, p2)
    return Matrix(a, b, da - scale * p0, a + db - scale * p1)


def _inverse(field: Field, m: Matrix) -> Matrix:
    scale = field.power(m.a * m.d - m.b * m.c, -1)
    return Matrix(m.d * scale, -m.b * scale, -m.c * scale, m.a * scale)


def _moved(member: Member, place: int, step: int) -> Member:
    moved = [p + step * (k == place) for k, p in enumerate(member.parameters)]
    return member._replace(parameters=tuple(moved))


def _transfer(member: Member, gaps: list[int], z: Value) -> Matrix | None:
    field, matrix = member.field, Matrix()
    for key, texts in member.definition.recurrences.items():
        name, step = read(field, key).args
        place, sense = member.names.index(name.name), int(step.value)
        while gaps[place]:
            forwards = gaps[place] * sense > 0
            following = _moved(member, place, sense if forwards else -sense)
            own = _step(member if forwards else following, texts, z)
            matrix = (own if forwards else _inverse(field, own)) @ matrix
            member, gaps[place] = following, gaps[place] - (sense if forwards else -sense)
    return None if any(gaps) else matrix


def _is_fraction(p: Value) -> bool:
    return isinstance(p, fmpq) and p.q > 2


def _whole_gaps(base: Member, member: Member) -> list[int] | None:
    pairs = zip(base.parameters, member.parameters, strict=True)
    gaps = [narrow(gap) if isinstance(gap := q - p, fmpq) else gap for p, q in pairs]
    whole = [gap for gap in gaps if isinstance(gap, int)]
    return whole if len(whole) == len(gaps) and sum(map(abs, whole)) <= _MOST_STEPS else None


def transfer(base: Member, member: Member, z: Value) -> Matrix | None:
    """The matrix from one function to the other, if a short way is regular on the whole region."""
    gaps = _whole_gaps(base, member)
    if gaps is not None:
        with suppress(WouldSplit, UndecidedError, UndefinedError), base.field.region.unsplit():
            return _transfer(base, gaps, z)
    return None


def base_of(member: Member, z: Value, near: Hashable) -> tuple[Member, Matrix]:
    """The first function that was met at `near` and leads to this one, with the matrix at z."""
    if member.definition.recurrences:
        met = shared(member.field, _Bases, tuple(member.definition.equation), near).met
        for parameters in [] if member.parameters in met else met:
            base = member._replace(parameters=parameters)
            if (matrix := transfer(base, member, z)) is not None:
                return base, matrix
        met.append(member.parameters)
        # Bessel's equation is even in its order, and at a singular place both signs share atoms.
        if isinstance(near, Germ):
            opposite = member._replace(parameters=tuple(-p for p in member.parameters))
            if (
                any(map(_is_fraction, member.parameters))
                and opposite.equation() == member.equation()
            ):
                met.append(opposite.parameters)
    return member, Matrix()
