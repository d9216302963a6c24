"""What balls show of a function on a disc or a segment, where its branches must be principal."""

from __future__ import annotations

from flint import acb, arb, fmpq

from hardyfield import UndecidedError, UnsupportedError
from hardyfield.plugin import Expr, Rational, enclose

from .anatomy import Anatomy

_BITS = 64
_MOST_PIECES = 400


class OutOfReach(UndecidedError):
    """The singularities in a disc cannot be counted, though those in a smaller one may be."""


def is_off_the_cut(value: acb) -> bool:
    return value.is_finite() and (value.real > 0 or not value.imag.contains(0))


def _value(anatomy: Anatomy, expr: Expr, z: acb) -> acb:
    anatomy.field.tick()
    return enclose(expr, anatomy.field.functions, _BITS, {anatomy.z: z})


def stays_off_the_cut(anatomy: Anatomy, radicand: Expr, end: acb) -> bool:
    """On the segment from 0."""
    pieces = [(fmpq(0), fmpq(1))]
    for low, high in pieces:
        if not is_off_the_cut(_value(anatomy, radicand, end * arb(low).union(arb(high)))):
            if len(pieces) > _MOST_PIECES:
                return False
            pieces += [(low, (low + high) / 2), ((low + high) / 2, high)]
    return True


def largest_size(anatomy: Anatomy, radius: Rational) -> arb:
    """A bound on the disc. No radicand meets its cut there, so it is one for the continuation."""
    if anatomy.expr.symbols() - {anatomy.z}:
        described = anatomy.field.describe(anatomy.expr)
        raise UnsupportedError(f"cannot bound {described} for every value of its parameters")
    boxes, bound = [(fmpq(0), fmpq(0), fmpq(radius))], arb(0)
    for x, y, half in boxes:
        box = acb(arb(x) + arb(0, half), arb(y) + arb(0, half))
        if abs(box) > radius:
            continue
        value = _value(anatomy, anatomy.expr, box)
        if (
            value.is_finite()
            and (value.rad() < 1 + value.abs_lower() or len(boxes) > _MOST_PIECES // 2)
            and all(is_off_the_cut(_value(anatomy, own, box)) for own in anatomy.radicands)
        ):
            bound = bound.max(value.abs_upper())
        elif len(boxes) > _MOST_PIECES:
            raise OutOfReach(f"cannot bound {anatomy.field.describe(anatomy.expr)} far enough")
        else:
            boxes += [
                (x + s * half / 2, y + t * half / 2, half / 2) for s in (1, -1) for t in (1, -1)
            ]
    return bound


def require_analytic_calls(anatomy: Anatomy, radius: Rational) -> None:
    """On the disc, no argument may have a pole and no radicand meet its cut."""
    arguments = [call.args[-1] for call in anatomy.calls]
    for part in dict.fromkeys([*anatomy.radicands, *arguments]):
        own = Anatomy(anatomy.outside, part, anatomy.z)
        if part in anatomy.radicands:
            own.radicands.append(part)
        if own.radicands or own.divisors:
            largest_size(own, radius)
