"""Bounds on f(v + e) - f(v) for smooth functions, by forms of the mean value theorem.

Each gives None unless it can show that no pole, jump or cut lies between v and v + e.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import TypeAlias

from flint import fmpq

from hardyfield.errors import UndefinedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr, call
from hardyfield_germs.constants.scalars import OSCILLATING, Scalar, flags_of
from hardyfield_germs.germs.germ import Value, term

from .error_terms import Algebra, Bound, Estimate, estimate

Map: TypeAlias = Callable[[Value], Value]

Z = ex.symbol("z")


def _log(argument: Expr) -> Expr:
    return call("log", argument)


def _sqrt(argument: Expr) -> Expr:
    return call("sqrt", argument)


# A constant multiple of f', then expressions that have the other cuts of f.
SLOPES: dict[str, tuple[Expr, ...]] = {
    "tan": (call("cos", Z) ** -2,),
    "cot": (call("sin", Z) ** -2,),
    "tanh": (call("cosh", Z) ** -2,),
    "coth": (call("sinh", Z) ** -2,),
    "asin": (1 / _sqrt(1 - Z**2),),
    "acos": (1 / _sqrt(1 - Z**2),),
    "atan": (1 / (1 + Z**2), _log(1 + Z**2)),
    "asinh": (1 / _sqrt(1 + Z**2),),
    "acosh": (1 / (_sqrt(Z - 1) * _sqrt(Z + 1)),),
    "atanh": (1 / (1 - Z**2), _log(1 - Z**2)),
    "erf": (call("exp", -(Z**2)),),
    "erfc": (call("exp", -(Z**2)),),
    "erfi": (call("exp", Z**2),),
    "Ei": (call("exp", Z) / Z, _log(Z)),
    "li": (1 / _log(Z), _log(_log(Z))),
    "Si": (call("sin", Z) / Z,),
    "Shi": (call("sinh", Z) / Z,),
    "Ci": (call("cos", Z) / Z, _log(Z)),
    "Chi": (call("cosh", Z) / Z, _log(Z)),
}

# What f' is O of at infinity, in a closed sector without the negative axis (DLMF 5.11 and 4.13).
FAR_SLOPES: dict[str, Expr] = {
    "loggamma": _log(Z),
    "gamma": call("exp", call("loggamma", Z)) * _log(Z),
    "factorial": call("exp", call("loggamma", Z + 1)) * _log(Z),
    "trigamma": Z**-2,
    **dict.fromkeys(["digamma", "harmonic", "LambertW"], 1 / Z),
}

# Functions that are meromorphic but for the real axis up to this point, if there is one.
_CUT_ENDS: dict[str, Expr | None] = {
    **dict.fromkeys(["gamma", "digamma", "trigamma", "factorial", "harmonic", "zeta", "Si", "Shi"]),
    "loggamma": ex.ZERO,
    "LambertW": -call("exp", -1),
}


class MeanValues(Algebra):
    def by_slope(self, f: Map, u: Estimate, slope: Estimate) -> Estimate:
        """|f(u) - f(v)| ≤ |e|·sup|f'| on the segment from v to u.

        Each point of the segment is within the bound of u, so f'(u) as an estimate covers them all.
        """
        return estimate(f(u.value), self.times(u.bound, self.whole(slope)), u, slope)

    def meromorphic(self, name: str, f: Map, u: Estimate) -> Estimate | None:
        """Where u → c and f is meromorphic at c, |f'(z)| ≍ |z - c|^k in every direction."""
        field, c = self.field, self._centre(u)
        if c is None or name not in _CUT_ENDS:
            return None
        end = _CUT_ENDS[name]
        if end is not None and field.is_real(c) and field.sign(c - field.evaluate(end)) <= 0:
            return None
        rate = self.size(field.derivative(f(c + field.power(field.x, -1))))
        assert rate is not None
        k = -rate.monomial.degree(field.basis.x) - 2
        return self.by_slope(f, u, self.power(self.add(u, estimate(-c)), estimate(k)))

    def stays_in_a_sector(self, u: Estimate) -> bool:
        """Whether u → ∞ in a fixed direction that is not the negative axis."""
        field = self.field
        c, growth = field.limit(u.value)
        if not growth.factors or flags_of(c) & OSCILLATING:
            return False
        return self.is_negligible(u.bound, u.value) and not (field.is_real(c) and field.sign(c) < 0)

    def along_the_axis(self, f: Map, u: Estimate) -> Estimate | None:
        """For real u, and a function of any pack, from its germ on the side that v comes from.

        Let v → c, finite or not, and let e be negligible beside v - c, or beside v. If f(v) does
        not oscillate, f has a Hardy germ on that side of c, and f' ≍ M for a monomial M. With
        L = M'/M, either L = O(1/(v - c)) or (1/L)' → 0. So if L·e is bounded at v, log(M) moves by
        O(1) along the segment, and f(u) - f(v) = O(f'(v)·e).
        """
        field, v = self.field, u.value
        if not u.real or not estimate(v).steady:
            return None
        c, growth = field.limit(v)
        if not self.is_negligible(u.bound, v if growth.factors else v - c):
            return None
        image = estimate(f(v))
        if not image.steady:
            return None
        pace = field.power(field.derivative(v), -1)
        slope = self.size(field.derivative(image.value) * pace)
        if slope is None:
            return image
        bend = self.size(field.derivative(field.log(term(field, slope.monomial))) * pace)
        if not self.is_bounded(self.times(u.bound, bend)):
            return None
        return estimate(image.value, self.times(u.bound, slope), u)

    def across_the_centre(self, f: Map, u: Estimate) -> Estimate | None:
        """For real u → c that may lie on either side of c, or on it.

        If f(c ± t) - f(c) is O(t^k) for k > 0, then f(u) - f(c) is O(|u - c|^k). If it only tends
        to 0, so does that.
        """
        field, c = self.field, self._centre(u)
        if c is None or not u.real:
            return None
        distance = self.whole(self.add(u, estimate(-c)))
        assert distance is not None
        with suppress(UndefinedError):
            centre, t = f(c), field.power(field.x, -1)
            sides = [estimate(f(c + t * sign) - centre) for sign in (1, -1)]
            move = self.larger(*[self.size(side.value) for side in sides])
            if self.is_little(move, field.one):
                return estimate(centre, move and self._at_distance(move, distance), u, *sides)
        return None

    def _at_distance(self, move: Bound, distance: Bound) -> Bound:
        """A small monomial in t = 1/x, where t is within `distance`."""
        field, x = self.field, self.field.basis.x
        k = -move.monomial.degree(x)
        # A logarithmic factor is covered by a lower power.
        for power in (k, k * fmpq(1, 2)) if field.sign(k) > 0 else ():
            if field.basis.compare(move.monomial, field.monomials.get({x: -power})) <= 0:
                return Bound(distance.kind, distance.monomial**power)
        return self.vanishing

    def _centre(self, u: Estimate) -> Scalar | None:
        """The limit of u, if it has a finite one."""
        c, growth = self.field.limit(u.value)
        settled = not growth.factors and not flags_of(c) & OSCILLATING
        return c if settled and self.is_little(u.bound, self.field.one) else None
