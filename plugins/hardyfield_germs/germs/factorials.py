"""Whole numbers among the multiples of n!: those by a rational, by e, and by 1/e.

Any number divides n! in the end. And for s = ±1, n!·exp(s) is a whole number plus the tail
s^n·T(n), where T(n) = s/(n + 1) + s²/((n + 1)(n + 2)) + ...
"""

from __future__ import annotations

from math import perm
from typing import TYPE_CHECKING

from hardyfield.base.rationals import Rational, parts
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr

from ..constants.scalars import Constant, Scalar
from .analytic import LocalFunction
from .germ import Value, from_terms, term, terms_of

if TYPE_CHECKING:
    from .field import Field

_LONGEST_SHIFT = 4


class _Tail(LocalFunction):
    """T(1/ε). The j-th term is s^j·ε^j over Π(1 + iε), which counts set partitions."""

    def __init__(self, field: Field, s: int) -> None:
        super().__init__(field)
        self.s = s
        self._stirling = [[1]]

    def coefficient(self, k: int) -> Scalar:
        while len(self._stirling) <= k:
            last = [*self._stirling[-1], 0]
            self._stirling.append([j * c + last[j - 1] for j, c in enumerate(last)])
        signed = [c * self.s**j * (-1) ** (k - j) for j, c in enumerate(self._stirling[k])]
        return sum(signed[1:])

    def expression(self, argument: Expr, order: int) -> Expr:
        t = ex.fresh_symbol("t", argument.symbols())
        integrand = ex.power(t, 1 / argument) * ex.call("exp", (1 - t) * self.s)
        written = ex.call("Integral", integrand, t, 0, 1) * self.s
        for _ in range(order):
            written = ex.call("diff", written) / ex.call("diff", argument)
        return written


def factorial_tail(field: Field, n: Value, s: int) -> Value:
    """T(n), for a germ that tends to +∞. Neighbours share an atom, by n·T(n - 1) = s + s·T(n)."""
    shift = terms_of(field, n).get(field.one, 0)
    if isinstance(shift, int) and 0 < shift <= _LONGEST_SHIFT:
        return factorial_tail(field, n - 1, s) * n * s - 1
    if isinstance(shift, int) and 0 < -shift <= _LONGEST_SHIFT:
        return field.divide((factorial_tail(field, n + 1, s) + 1) * s, n + 1)
    return field.local(_Tail, s)(field.divide(1, n))


def without_factorials(field: Field, value: Value) -> Value:
    """A value that differs from this one by a whole number, at each large x of the progression."""
    x = field.basis.x
    if x.lead is None:
        return value
    rate = x.lead * x.dominant()[1]
    level = next((own for own in field.basis.elements if own.lead is rate), None)
    degrees = [m.degree(level) for m in terms_of(field, value)] if level else []
    for k in sorted({k for k in degrees if isinstance(k, int) and k > 0}):
        terms = {m: c for m, c in terms_of(field, value).items() if level and m.degree(level) == k}
        part = from_terms(field, terms)
        for shift in range(_LONGEST_SHIFT):
            rest = _multiple_less_wholes(field, part, field.x * k - shift)
            if rest is not None:
                value += rest - part
                break
    return value


def _multiple_less_wholes(field: Field, value: Value, n: Value) -> Value | None:
    """What is left of a polynomial multiple of n!, if the value is one."""
    ring, x = field.constants, field.basis.x
    kinds = {word: s for s in (0, 1, -1) for word in ring.numerator(ring.exp(s))}
    rest: Value = 0
    for monomial, c in terms_of(field, field.divide(value, field.apply("factorial", n))).items():
        degree = monomial.degree(x)
        if monomial.without(x).factors or not isinstance(degree, int) or degree < 0:
            return None
        if isinstance(c, Constant) and c.denominator:
            return None
        for word, q in ring.numerator(c).items():
            own = _fraction(field, n, kinds[word], q) if word in kinds else None
            if own is None:
                return None
            rest += term(field, monomial) * own
    return rest


def _fraction(field: Field, n: Value, s: int, q: Rational) -> Value | None:
    """q·n!·exp(s), less a whole number. Modulo d, only d terms of Σ s^k·n!/k! count."""
    if not s:
        return 0
    wholes, d = field.oscillation.wholes, parts(q)[1]
    residue, parity = wholes.residue(n, d), wholes.residue(n, 2) if s < 0 else 0
    if residue is None or parity is None:
        return None
    head: int = sum(s**j * perm(residue, j) for j in range(residue + 1)) % d
    return (factorial_tail(field, n, s) + head) * (-q if parity else q)
