"""Zeros that have no closed form, isolated by Arb, and the constant `ZeroOf(F, z, a)`.

F is taken on its principal branches, and the constant is its zero nearest to the number a. If
Newton's step a - F(a)/F'(box) stays inside a box, the box holds just one zero. A disc is searched
by cutting it into boxes, until each is shown to hold none, or none but such a zero.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial

from flint import acb, arb, fmpq

from hardyfield import UndecidedError, UnsupportedError
from hardyfield.base.rationals import Rational, only_integer
from hardyfield.plugin import COMPLEX, Expr, Field, Scalar, precision, unbounded
from hardyfield.syntax import expr as ex
from hardyfield_germs.constants.generators import Generator
from hardyfield_germs.constants.ring import Constants
from hardyfield_germs.germs.evaluator import Evaluator

from .anatomy import CALLS, Anatomy, in_core_functions
from .discs import require_analytic_calls
from .taylor import Jets

_BITS = 64
_MOST_BOXES = 6_000
_SMALLEST_BOX = fmpq(1, 2**14)
_HIGHEST_ORDER = 12
_DIGITS = range(3, 14)


def has_jets(node: Expr, z: str) -> bool:
    """Whether Arb has series for all of it, and it has no other symbol."""
    if z not in node.symbols() or node.head == "Symbol":
        return node.symbols() <= {z}
    known = node.head in ("Add", "Mul", "Pow") or (node.head in CALLS and not node.args[1:])
    return known and all(has_jets(arg, z) for arg in node.args)


def _box(centre: acb, half: arb | fmpq) -> acb:
    return centre + acb(arb(0, half), arb(0, half))


def _is_nonzero(value: acb) -> bool:
    return value.is_finite() and not value.contains(0)


def _holds(box: acb, ball: acb) -> bool:
    return ball.is_finite() and box.contains_interior(ball)


def _newton(jets: Jets, box: acb) -> acb:
    """A ball that holds each zero of the numerator in the box."""
    centre = box.mid()
    return centre - jets.numerator(centre, 0) / jets.numerator(box, 1)


def _refined(jets: Jets, box: acb) -> acb:
    """The one zero in a box, as narrow as the precision allows."""
    while (narrower := _newton(jets, box)).is_finite() and narrower.rad() < box.rad() * 0.9:
        box = narrower
    return box


def _nearest(jets: Jets, a: acb) -> tuple[acb, acb] | None:
    """The zero nearest to a, and a box about a that holds no other."""
    half = (a - _newton(jets, a)).abs_upper() * 4 + a.abs_upper() * 2.0**-48
    box = _box(a.mid(), half)
    step = _newton(jets, box)
    if not (_holds(box, step) and abs(step - a) < half * 0.9):
        return None
    below = jets.at(box, 1)[1][0]
    return (_refined(jets, step), box) if _is_nonzero(below) else None


def _is_real(call: Expr, enclose: Callable[[Expr], acb]) -> bool:
    """A lone zero of a real function, in a box that is its own mirror image, is real."""
    f, z, a = call.args
    constants = [node for node in f.nodes() if z.name not in node.symbols()]
    return all(enclose(node).imag.is_zero() for node in (a, *constants))


def zero_ball(call: Expr, enclose: Callable[[Expr], acb]) -> acb:
    f, z, a = call.args
    f = in_core_functions(f, z.name)
    found = has_jets(f, z.name) and _nearest(Jets(f, z.name, enclose), enclose(a))
    if not found:
        return unbounded()
    return acb(found[0].real) if _is_real(call, enclose) else found[0]


class Zero(Generator):
    def __init__(self, ring: Constants, field: Field, call: Expr) -> None:
        super().__init__(ring)
        self.field, self.call = field, call
        self.flags = 0 if _is_real(call, partial(field.ball, bits=_BITS)) else COMPLEX

    def spell(self) -> Expr:
        return self.call

    def conjugate(self, exponent: Rational) -> Scalar:
        field, (f, z, a) = self.field, self.call.args
        if not _is_real(ex.call("ZeroOf", f, z, 0), partial(field.ball, bits=_BITS)):
            return super().conjugate(exponent)
        mirror = ex.call("ZeroOf", f, z, field.expr(field.conjugate(field.evaluate(a))))
        return self.ring.interned(Zero, field, mirror).power(exponent)


def zero_of(evaluate: Evaluator, call: Expr) -> Scalar:
    field, (f, z, a) = evaluate.field, call.args
    if a.symbols() or not has_jets(in_core_functions(f, z.name), z.name):
        raise UnsupportedError("ZeroOf takes an elementary function of one symbol, and a number")
    return _constant(field, ex.call("ZeroOf", f, z, field.expr(evaluate(a))))


def _constant(field: Field, call: Expr) -> Scalar:
    if not field.ball(call, _BITS).is_finite():
        raise UndecidedError(f"no simple zero is shown to lie near {field.describe(call.args[2])}")
    return field.constants.generator(Zero, field, call)


def zeros_in_disc(anatomy: Anatomy, f: Expr, radius: Rational) -> list[Scalar]:
    """All zeros but the origin within the radius, and perhaps some beyond."""
    field, found = anatomy.field, list[Scalar]()
    require_analytic_calls(Anatomy(anatomy.outside, f, anatomy.z), radius)
    # That opposite zeros have one size must show in their names.
    symmetric = anatomy.support(f)[1] % 2 == 0
    with precision(_BITS):
        jets = Jets(f, anatomy.z, partial(field.ball, bits=_BITS))
        for ball in _isolated(field, jets, fmpq(radius)):
            sign = -1 if symmetric and ball.real < 0 else 1
            found.append(_named(field, jets, ball * sign) * sign)
    return found


def _isolated(field: Field, jets: Jets, radius: fmpq) -> Iterator[acb]:
    orders = (k for k in range(_HIGHEST_ORDER) if not jets.numerator(acb(0), k).is_zero())
    order = next(orders, 0)
    boxes, settled = [(fmpq(0), fmpq(0), radius)], list[acb]()
    for x, y, half in boxes:
        field.tick()
        centre = acb(x, y)
        box = _box(centre, half)
        if abs(box) > radius or any(known.contains(box) for known in settled):
            continue
        # F/z^order is a mean of the derivative of that order, between 0 and z.
        if order and _is_nonzero(jets.numerator(box.union(acb(0)), order)):
            continue
        slope = jets.numerator(box, 1)
        values = jets.numerator(box, 0), jets.numerator(centre, 0) + slope * (box - centre)
        if any(map(_is_nonzero, values)):
            continue
        wide = _box(centre, half * 2)
        if _is_nonzero(slope) and _holds(wide, step := _newton(jets, wide)):
            zero = _refined(jets, step)
            if not any(known.contains(zero) for known in settled) and not (
                order and wide.contains(0)
            ):
                yield zero
            settled.append(wide)
            continue
        if half < _SMALLEST_BOX or len(boxes) > _MOST_BOXES:
            raise UndecidedError(f"cannot isolate the zeros of {field.describe(jets.expr)}")
        boxes += [(x + s * half / 2, y + t * half / 2, half / 2) for s in (1, -1) for t in (1, -1)]


def _named(field: Field, jets: Jets, zero: acb) -> Scalar:
    """The constant, by the fewest digits that tell it from other zeros."""
    ring = field.constants
    for digits in _DIGITS:
        x, y = (
            fmpq(only_integer((part * 10**digits + 0.5).mid().floor()) or 0, 10**digits)
            for part in (zero.real, zero.imag)
        )
        if (found := _nearest(jets, acb(x, y))) is not None and found[1].contains(zero):
            call = ex.call("ZeroOf", jets.expr, ex.symbol(jets.z), ring.expr(ring.i * y + x))
            return _constant(field, call)
    raise UndecidedError(f"cannot isolate the zeros of {field.describe(jets.expr)}")
