"""Whole numbers among the powers of algebraic integers, such as (2 + √3)^n + (2 - √3)^n.

For an algebraic integer λ and c in Q(λ), the sum of the conjugates of c·λ^n is rational, and obeys
λ's recurrence. So it is periodic modulo 1 in the end, and c·λ^n may be traded for that fraction
less its other conjugates. That is a gain if they are smaller; for a Pisot number they tend to 0.
"""

from __future__ import annotations

from math import lcm
from typing import TYPE_CHECKING

from flint import fmpq, fmpq_mat, fmpq_poly

from ..constants.scalars import COMPLEX, Constant, Scalar, flags_of
from ..germs.germ import Monomial, Value, term, terms_of, total
from ..germs.wholes import MOST_CLASSES
from .algebraic_numbers import constant_roots
from .root_generators import is_algebraic

if TYPE_CHECKING:
    from ..germs.field import Field

_HIGHEST_DEGREE = 12
_LONGEST_ORBIT = 2_000


def without_traces(field: Field, value: Value) -> Value:
    """A value that differs from this one by a whole number, at each large x of the progression."""
    tried: set[Monomial] = set()
    while pending := [m for m in terms_of(field, value) if m not in tried and _grows(field, m)]:
        field.tick()
        monomial = pending[0]
        for other in pending[1:]:
            monomial = other if field.basis.compare(other, monomial) > 0 else monomial
        tried.add(monomial)
        value -= _whole_part(field, monomial, terms_of(field, value)[monomial])
    return value


def _grows(field: Field, monomial: Monomial) -> bool:
    level = monomial.level
    if level is None or not monomial.pure or level.logs is not None:
        return False
    return not any(flags_of(n) for _, n in monomial.factors) and monomial.degree(level) > 0


def _whole_part(field: Field, monomial: Monomial, c: Scalar) -> Value:
    """A whole germ whose largest term is c·x^k·λ^x, or 0 if none is known."""
    x, level = field.basis.x, monomial.level
    assert level is not None
    k, rest = monomial.degree(x), monomial.without(x).without(level)
    if rest.factors or not isinstance(k, int) or k < 0 or level.logarithm() != field.x:
        return 0
    growth = field.constants.exp(monomial.degree(level))
    if not (is_algebraic(growth) and is_algebraic(c)) or flags_of(c) & COMPLEX:
        return 0
    powers: list[Scalar] = [1, growth]
    while (lower := _combination(field, powers[-1], powers[:-1])) is None:
        if len(powers) > _HIGHEST_DEGREE:
            return 0
        powers.append(powers[-1] * growth)
    relation = fmpq_poly([*[-q for q in lower], 1])
    weights = _combination(field, c, powers[:-1])
    if weights is None or relation.denom() != 1 or len(relation.factor()[1]) > 1:
        return 0
    roots = [root for root, _ in constant_roots(field, relation.coeffs())]
    size = abs(growth.ball) if isinstance(growth, Constant) else growth
    others = [root for root in roots if isinstance(root, Constant) and abs(root.ball) < size]
    if len(others) != relation.degree() - 1:
        return 0
    fraction = _fraction(field, relation, fmpq_poly(weights))
    if fraction is None:
        return 0
    conjugates = [_power(field, root) * _at(weights, root) for root in others]
    return term(field, monomial, c) + (total(field, conjugates) - fraction) * x.power(k)


def _at(weights: list[fmpq], root: Scalar) -> Scalar:
    value: Scalar = 0
    for q in reversed(weights):
        value = value * root + q
    return value


def _power(field: Field, root: Scalar) -> Value:
    if field.is_real(root):
        return field.oscillation.wholes.power(root, field.x)
    return field.exp(field.x * field.constants.log(root))


def _combination(field: Field, c: Scalar, basis: list[Scalar]) -> list[fmpq] | None:
    """Rationals q with c = Σ q·basis, if the forms show some."""
    if any(isinstance(own, Constant) and own.denominator for own in (c, *basis)):
        return None
    columns = [field.constants.numerator(own) for own in (*basis, c)]
    words = {word: None for column in columns for word in column}
    reduced, rank = fmpq_mat([[column.get(w, 0) for column in columns] for w in words]).rref()
    if rank != len(basis) or not all(reduced[k, k] for k in range(rank)):
        return None
    return [reduced[k, rank] for k in range(rank)]


def _fraction(field: Field, relation: fmpq_poly, weight: fmpq_poly) -> fmpq | None:
    """The fractional part of the trace of weight(λ)·λ^x, for large x in the progression."""
    d, t = relation.degree(), fmpq_poly([0, 1])
    traces = [sum((weight * t ** (n + k) % relation)[k] for k in range(d)) for n in range(d)]
    modulus = lcm(*[int(fmpq(q).q) for q in traces])
    state = tuple([int(q * modulus) % modulus for q in traces])
    lower = [-int(q) for q in relation.coeffs()[:-1]]
    seen: dict[tuple[int, ...], int] = {}
    while state not in seen:
        if len(seen) > _LONGEST_ORBIT:
            return None
        seen[state] = len(seen)
        state = (*state[1:], sum(a * b for a, b in zip(lower, state, strict=True)) % modulus)
    start, period = seen[state], len(seen) - seen[state]
    residue = field.oscillation.wholes.residue(field.x, period) if period <= MOST_CLASSES else None
    if residue is None:
        return None
    return fmpq(list(seen)[start + (residue - start) % period][0], modulus)
