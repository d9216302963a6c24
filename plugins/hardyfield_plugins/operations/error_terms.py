"""The arithmetic of error terms, after Stoutemyer's *Series misdemeanors*, section 3.2.

An estimate is u = v + e: a known germ v, and an unknown function e that is O(m) or o(m) for a
monomial m. Each rule holds for every such e, however slow, wild or complex; where none applies, the
error is `undecided`. Errors are never taken to be related, so u - u is not 0.

Θ needs no rules of its own. A remainder Θ(m) is c·m + o(m) for a known c, so c·m joins the known
part, and a result is Θ wherever the known terms of the size of its error do not cancel.
"""

from __future__ import annotations

from typing import Literal, NamedTuple, TypeAlias

from hardyfield.base.rationals import HALF
from hardyfield.errors import UndecidedError, UnsupportedError
from hardyfield_germs.calculus.integral import linear_ode
from hardyfield_germs.constants.scalars import COMPLEX, OSCILLATING, Scalar, narrowed
from hardyfield_germs.germs.field import Field
from hardyfield_germs.germs.germ import Germ, Monomial, Value, nested_atoms, term, value_flags

Kind: TypeAlias = Literal["Theta", "O", "o"]
_SHARPNESS = ("O", "Theta", "o")


class Bound(NamedTuple):
    """O or o of a pure monomial. `Theta` is o too, but the known term in it is not to be shown."""

    kind: Kind
    monomial: Monomial


class Estimate(NamedTuple):
    """A known germ, plus an unknown error within `bound`."""

    value: Value
    bound: Bound | None
    real: bool
    """Both parts are real."""
    steady: bool
    """Both parts lie in one Hardy field, or their real and imaginary parts do."""


def estimate(value: Value, bound: Bound | None = None, *sources: Estimate) -> Estimate:
    """An estimate whose error is as real and as steady as its value and its sources all are."""
    flags = value_flags(value)
    for atom in nested_atoms(value):
        if atom.level is atom and atom.level.logs is None:
            flags |= value_flags(atom.level.logarithm()) & OSCILLATING
    sources = sources if bound else ()
    return Estimate(
        value,
        bound,
        not flags & COMPLEX and all(source.real for source in sources),
        not flags & OSCILLATING and all(source.steady for source in sources),
    )


class Algebra:
    """Sums, products, powers, exp, log, derivatives and integrals of estimates."""

    def __init__(self, field: Field) -> None:
        self.field = field
        self.bounded = Bound("O", field.one)
        self.vanishing = Bound("o", field.one)

    # Bounds. None is the bound of zero.

    def size(self, value: Value) -> Bound | None:
        """A germ is O of its first monomial, since coefficients are bounded."""
        first = next(self.field.terms(value, lenient=True), None)
        return first and Bound("O", first[1])

    def whole(self, u: Estimate) -> Bound | None:
        return self.larger(self.size(u.value), u.bound)

    def larger(self, a: Bound | None, b: Bound | None) -> Bound | None:
        if a is None or b is None:
            return a or b
        order = self.field.basis.compare(a.monomial, b.monomial)
        if order == 0:
            return min(a, b, key=lambda bound: _SHARPNESS.index(bound.kind))
        return a if order > 0 else b

    def times(self, a: Bound | None, b: Bound | None) -> Bound | None:
        if a is None or b is None:
            return None
        return Bound(max(a.kind, b.kind, key=_SHARPNESS.index), a.monomial * b.monomial)

    def is_little(self, bound: Bound | None, monomial: Monomial) -> bool:
        """Whether all that is within the bound is o(monomial)."""
        if bound is None:
            return True
        order = self.field.basis.compare(bound.monomial, monomial)
        return order < 0 or (order == 0 and bound.kind != "O")

    def is_bounded(self, bound: Bound | None) -> bool:
        return bound is None or self.field.basis.compare(bound.monomial, self.field.one) <= 0

    def is_negligible(self, bound: Bound | None, value: Value) -> bool:
        """Whether the value is Θ of a monomial, and all within the bound is o of that."""
        first = self.field.leading(value)
        if first is None or not self.is_little(bound, first[1]):
            return False
        try:
            self.field.require_nonzero(first[0])
        except UndecidedError:
            return False
        return True

    def refusal(self, u: Estimate, risk: str) -> UndecidedError:
        assert u.bound is not None
        size = self.field.describe(self.field.writer.monomial(u.bound.monomial))
        return UndecidedError(f"the error term of size {size} {risk}; ask for more terms")

    # Estimates

    def add(self, a: Estimate, b: Estimate) -> Estimate:
        return estimate(a.value + b.value, self.larger(a.bound, b.bound), a, b)

    def multiply(self, a: Estimate, b: Estimate) -> Estimate:
        """(v + e)(w + f) - vw = e·(w + f) + f·v."""
        bound = self.larger(
            a.bound and self.times(a.bound, self.whole(b)),
            b.bound and self.times(b.bound, self.size(a.value)),
        )
        return estimate(self.field.multiply(a.value, b.value), bound, a, b)

    def exp(self, u: Estimate) -> Estimate:
        """exp(v + e) - exp(v) = exp(v)·O(e) if e is bounded.

        If e is not, but is negligible beside Re v → -∞, then exp(u) = o(exp(Re v / 2)).
        """
        field = self.field
        if self.is_bounded(u.bound):
            value = field.exp(u.value)
            return estimate(value, u.bound and self.times(u.bound, self.size(value)), u)
        growth = field.real_and_imaginary(u.value)[0]
        if not self.is_negligible(u.bound, growth) or field.sign(growth) > 0:
            raise self.refusal(u, "is unbounded in an exponent")
        c, monomial = field.limit(growth)
        bound = self.times(self.vanishing, self.size(field.exp(term(field, monomial, c * HALF))))
        return estimate(0, bound, u._replace(steady=u.steady and u.real))

    def log(self, u: Estimate) -> Estimate:
        """log(v + e) - log(v) = log(1 + e/v) = O(e/v), if e = o(v) and the cut is not crossed."""
        relative = u.bound and self.relative(u, cut=True)
        return estimate(self.field.log(u.value), relative, u)

    def power(self, u: Estimate, w: Estimate) -> Estimate:
        """(v + e)^n - v^n = v^n·O(e/v) for a constant n, on the terms of `log`.

        A whole n has no cut. An exponent that varies goes by exp(w·log(u)).
        """
        field, n = self.field, w.value
        if u.bound is None and w.bound is None:
            return estimate(field.power(u.value, n))
        if u.bound is None and field.is_zero(u.value):
            if not self.is_negligible(w.bound, field.real_and_imaginary(n)[0]):
                raise self.refusal(w, "hides the sign of an exponent of zero")
            return estimate(field.power(0, n))
        if w.bound is not None or isinstance(n, Germ) or not w.steady:
            return self.exp(self.multiply(self.log(u), w))
        if field.is_zero_everywhere(n):
            return estimate(1)
        n = narrowed(n)
        if isinstance(n, int) and n > 0:
            return self._whole_power(u, n)
        if not self.is_negligible(u.bound, u.value):
            return self._root(u, n)
        relative = self.relative(u, cut=not isinstance(n, int))
        value = field.power(u.value, n)
        return estimate(value, self.times(relative, self.size(value)), u, w)

    def _whole_power(self, u: Estimate, n: int) -> Estimate:
        """u^n - v^n is e times a sum of products of n - 1 factors u or v."""
        whole = self.whole(u)
        assert whole is not None
        others = Bound(whole.kind, whole.monomial ** (n - 1)) if n > 1 else self.bounded
        return estimate(self.field.power(u.value, n), self.times(u.bound, others), u)

    def _root(self, u: Estimate, n: Scalar) -> Estimate:
        """|u^n| ≤ C·|u|^Re(n) on every side of the cut, which bounds a base that may vanish."""
        field, whole = self.field, self.whole(u)
        rate = field.real_and_imaginary(n)[0]
        assert whole is not None and not isinstance(rate, Germ)
        if field.real or field.sign(rate) <= 0:
            raise self.refusal(u, "hides whether the base is zero or negative")
        bound = Bound(whole.kind, whole.monomial**rate)
        return Estimate(0, bound, real=False, steady=u.steady and field.is_real(n))

    def relative(self, u: Estimate, cut: bool) -> Bound | None:
        """The bound on e/v. Raises unless the segment from v to u misses 0, and the cut if any."""
        field = self.field
        first = field.leading(u.value)
        if first is None or not self.is_negligible(u.bound, u.value):
            raise self.refusal(u, "hides whether a value is zero")
        c, monomial = first
        # A real segment may lie along the cut. Any other must keep to one side of it.
        near = cut and not u.real and field.is_real(c) and field.sign(c) < 0
        if near and not self.is_negligible(u.bound, field.real_and_imaginary(u.value)[1]):
            raise self.refusal(u, "may cross a branch cut")
        return self.times(u.bound, Bound("O", monomial**-1))

    def derivative(self, u: Estimate) -> Estimate:
        """In a Hardy field, l'Hôpital's rule makes e' O(m') or o(m'), as e is of m, unless m = 1.

        Then e has a limit, so that e' is integrable, and o(1/x).
        """
        field = self.field
        if u.bound is None:
            return estimate(field.derivative(u.value))
        if not u.steady:
            raise UnsupportedError("an oscillating error term says nothing of its derivative")
        kind, monomial = u.bound
        if field.basis.compare(monomial, field.one) == 0:
            bound = self.times(self.vanishing, self.size(field.power(field.x, -1)))
        else:
            rate = self.size(field.derivative(term(field, monomial)))
            bound = self.times(Bound(kind, field.one), rate)
        return estimate(field.derivative(u.value), bound, u)

    def integral(self, u: Estimate) -> Estimate:
        return estimate(linear_ode(self.field, 0, u.value), self.area(u.bound), u)

    def area(self, bound: Bound | None) -> Bound | None:
        """∫e is O(∫m) or o(∫m), as e is of m > 0. The integrals are from ∞ if ∫m converges."""
        if bound is None:
            return None
        size = self.size(linear_ode(self.field, 0, term(self.field, bound.monomial)))
        return self.times(Bound(bound.kind, self.field.one), size)
