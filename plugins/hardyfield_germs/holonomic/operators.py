"""Linear differential operators in θ = u·d/du, and the recurrences of their series solutions.

θ multiplies u^s by s. So Σ u^e·q_e(θ) kills Σ a_k·t^k, where t = u^unit, if and only if
Σ_d q_d(unit·(k - d))·a_(k-d) = 0 for every k, with the q_d numbered from the dominant one.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from math import gcd, lcm
from typing import TYPE_CHECKING, TypeAlias, TypeVar

from flint import fmpq, fmpq_poly

from hardyfield.base.rationals import Rational, narrow, parts, ratio

from ..constants.scalars import Constant, Scalar, narrowed, reciprocal
from ..germs.germ import Germ, Value, total

if TYPE_CHECKING:
    from ..germs.field import Field

K = TypeVar("K", bound=Hashable)
Laurent: TypeAlias = dict[Rational, Value]
"""A finite sum of rational powers of u."""
Operator: TypeAlias = dict[tuple[Rational, int], Value]
"""The coefficient of u^e·θ^i, by e and i."""


def scalar(value: Value) -> Scalar:
    assert not isinstance(value, Germ)
    return narrowed(value)


def collected(pairs: Iterable[tuple[K, Value]]) -> dict[K, Value]:
    sums: dict[K, Value] = {}
    for key, c in pairs:
        sums[key] = sums[key] + c if key in sums else c
    return {key: narrow(c) if isinstance(c, fmpq) else c for key, c in sums.items() if c}


def plus(*summands: Laurent) -> Laurent:
    return collected(pair for p in summands for pair in p.items())


def times(p: Laurent, q: Laurent) -> Laurent:
    return collected((narrow(e + f), a * b) for e, a in p.items() for f, b in q.items())


def derived(p: Laurent) -> Laurent:
    return collected((e - 1, c * e) for e, c in p.items())


def value_at(field: Field, p: Laurent, u: Value) -> Value:
    return total(field, [field.power(u, e) * c for e, c in p.items()])


def stepped(operator: Operator, shift: Laurent) -> Operator:
    """(θ + shift)·operator."""
    pairs: list[tuple[tuple[Rational, int], Value]] = []
    for (e, i), c in operator.items():
        pairs += [((e, i + 1), c), ((e, i), c * e)]
        pairs += [((narrow(e + f), i), c * s) for f, s in shift.items()]
    return collected(pairs)


def conjugated(equation: Sequence[Laurent], rate: Laurent) -> Operator:
    """The operator that kills y/E if Σ p_j·(d/du)^j kills y, where `rate` is θE/E."""
    falling: Operator = {(0, 0): 1}
    pairs: list[tuple[tuple[Rational, int], Value]] = []
    for j, p in enumerate(equation):
        pairs += [
            ((narrow(e + f - j), i), c * d) for (e, i), c in falling.items() for f, d in p.items()
        ]
        falling = stepped(falling, plus(rate, {0: -j}))
    return collected(pairs)


def horner(coefficients: Sequence[Value], s: Rational) -> Value:
    result: Value = 0
    for c in reversed(coefficients):
        result = result * s + c
    return result


class Recurrence:
    """The recurrence of an operator's series solutions, at u = 0, or at infinity if `far`."""

    def __init__(self, field: Field, operator: Operator, far: bool) -> None:
        self.field = field
        self.order = max(i for _, i in operator)
        exponents = {e for e, _ in operator}
        first = max(exponents) if far else min(exponents)
        self.unit = ratio(-1 if far else 1, lcm(*[parts(e - first)[1] for e in exponents]))
        self.rows = {
            int(ratio(e - first, self.unit)): [
                operator.get((e, i), 0) for i in range(self.order + 1)
            ]
            for e in exponents
        }
        self.stride = gcd(*self.rows) or 1
        """The series are in this power of t."""

    def at(self, d: int, k: int) -> Value:
        return horner(self.rows[d], self.unit * k)

    def slope_at(self, d: int, k: int) -> Value:
        """The derivative of q_d, by which the operator acts on a factor log(u)."""
        return horner([c * i for i, c in enumerate(self.rows[d])][1:], self.unit * k)

    def residual(self, coefficient: Callable[[int], Value], k: int) -> Value:
        """What the coefficients before the k-th bring to its equation."""
        earlier = [(d, coefficient(k - d)) for d in self.rows if 0 < d <= k]
        return total(self.field, [a * self.at(d, k - d) for d, a in earlier if a])

    def whole_roots(self, d: int) -> list[int]:
        """The k ≥ 0 at which q_d vanishes by form."""
        row = self.rows[d]
        if any(isinstance(c, Germ) for c in row):
            return []
        scale = reciprocal(scalar(next(c for c in reversed(row) if c)))
        monic = [scalar(c * scale) for c in row]
        plain = [c.ring.rational_multiple(c, 1) if isinstance(c, Constant) else c for c in monic]
        roots = [ratio(root, self.unit) for root, _ in fmpq_poly(plain).roots()]
        return sorted(k for k in roots if isinstance(k, int) and k >= 0 and not self.at(d, k))
