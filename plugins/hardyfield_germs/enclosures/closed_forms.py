"""Germs evaluated as they stand, for the windows on which their series are still poor.

In 1/x + exp(-x)/(x + 1000) less its first terms, the series of the quotient is of no use below
x = 1000, and the input cancels too many digits above x = 100. The germ has neither fault.
"""

from __future__ import annotations

from contextlib import suppress
from functools import cache, partial

from flint import arb

from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr

from ..constants.scalars import Scalar
from ..germs.analytic import AnalyticAtom
from ..germs.atoms import Atom, OfSmall
from ..germs.basis import Element
from ..germs.elementary import ExpAtom, UnitAtom
from ..germs.germ import Germ, Value, term, terms_of
from .cells import Formula
from .intervals import Interval, Irregular
from .sizes import Size, Sizes, Window

_ORDER = 12
_ENOUGH_BITS = 5


def sharpened(sizes: Sizes, germ: Germ, size: Size) -> Size:
    """The same size, whose factor also tries the closed form on a bounded window."""

    @cache
    def formula() -> Formula:
        scaled = germ * term(sizes.field, size.monomial**-1)
        return Formula(sizes.lower(_spelt(sizes, scaled)), sizes.field.functions)

    def factor(w: Window) -> arb:
        ball = w(size.factor)
        if w.high is not None and w.high <= 2 * w.low:
            for method in (Formula.interval, partial(Formula.taylor, order=_ORDER)):
                if ball.rel_accuracy_bits() < _ENOUGH_BITS:
                    with suppress(Irregular):
                        found = method(formula(), Interval(w.low, w.high)).ball
                        ball = found if found.rad() < ball.rad() else ball
        return ball

    return Size(size.monomial, factor)


def _spelt(sizes: Sizes, value: Value) -> Expr:
    """Atom by atom: unlike the writer's forms, this is analytic wherever the series are."""
    terms = terms_of(sizes.field, value).items()
    return ex.add(
        *[
            ex.mul(sizes.field.expr(c), *[_power(sizes, *own) for own in m.factors])
            for m, c in terms
        ]
    )


def _power(sizes: Sizes, atom: Atom, exponent: Scalar) -> Expr:
    n = sizes.field.expr(exponent)
    if isinstance(atom, Element):
        log = sizes.logarithm(atom)
        return ex.call("exp", n * log) if atom.logs is None else log.args[0] ** n
    if not isinstance(atom, OfSmall):
        return sizes.field.expr(atom.power()) ** n
    small = _spelt(sizes, atom.small)
    if isinstance(atom, AnalyticAtom):
        return atom.function.expression(small, atom.order) ** n
    if isinstance(atom, ExpAtom):
        return ex.call("exp", n * small)
    return (1 + small if isinstance(atom, UnitAtom) else ex.call("log", 1 + small)) ** n
