"""Polynomials in one unknown, whose coefficients are constants or germs."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from math import comb
from typing import TYPE_CHECKING, TypeAlias

from ..germs.germ import Value, total
from .formal import Coefficients, formal_factors
from .subresultants import gcd

if TYPE_CHECKING:
    from ..germs.field import Field


Factors: TypeAlias = list[tuple[Coefficients, int]]
"""Polynomials with their exponents."""


def trimmed(field: Field, p: Coefficients) -> Coefficients:
    """Without the leading coefficients that are zero, hidden or not."""
    length = len(p)
    while length and field.is_zero(p[length - 1]):
        length -= 1
    return p[:length]


def order(field: Field, p: Coefficients) -> int:
    """The multiplicity of the root 0."""
    return next((k for k, c in enumerate(p) if not field.is_zero(c)), len(p))


def value_at(p: Coefficients, point: Value) -> Value:
    result: Value = 0
    for c in reversed(p):
        result = result * point + c
    return result


def derivative(p: Coefficients) -> Coefficients:
    return [c * k for k, c in enumerate(p) if k]


def shifted(field: Field, p: Coefficients, by: Value) -> Coefficients:
    """p(by + y)."""
    result = list(p)
    for done in range(len(p) - 1 if by else 0):
        for k in range(len(p) - 2, done - 1, -1):
            field.tick()
            result[k] += result[k + 1] * by
    return result


def product(field: Field, p: Coefficients, q: Coefficients) -> Coefficients:
    rows: list[list[Value]] = [[] for _ in range(len(p) + len(q) - 1)]
    for j, a in enumerate(p):
        field.tick()
        for k, b in enumerate(q if a else ()):
            rows[j + k].append(a * b)
    return [total(field, row) for row in rows]


def pseudo_divided(
    field: Field, p: Coefficients, by: Coefficients
) -> tuple[Coefficients, Coefficients]:
    """The quotient and remainder of p · by[-1]^(len(p) - len(by) + 1)."""
    rest, quotient = list(p), list[Value]()
    while len(rest) >= len(by):
        top = rest.pop()
        quotient = [top, *[c * by[-1] for c in quotient]]
        rest = [c * by[-1] for c in rest]
        for k, c in enumerate(by[:-1], len(rest) + 1 - len(by)):
            field.tick()
            rest[k] -= c * top
    return quotient, rest


def shifted_to_root(field: Field, p: Coefficients, of: Coefficients, root: Value) -> Coefficients:
    """A multiple of p(root + y), reduced by the polynomial that `root` is a root of."""
    rows = [[c * comb(k, j) for k, c in enumerate(p) if k >= j] + [0] * j for j in range(len(p))]
    return [value_at(pseudo_divided(field, row, of)[1], root) for row in rows]


def is_binomial(p: Coefficients) -> bool:
    return not any(p[1:-1])


def factors(field: Field, p: Coefficients) -> Factors:
    """The factors that the form of a trimmed polynomial shows, with their exponents.

    A coefficient that vanishes is 0, and only the factor y has no constant term. Binomials stay
    whole, since their roots are plain. The factors of a real polynomial are real.
    """
    zeros = order(field, p)
    rest = _cleaned(field, p[zeros:])
    found: Factors = [(rest, 1)] if len(rest) > 1 else []
    if not is_binomial(rest):
        split = formal_factors(field, rest)
        if split == found or all(is_real(field, f) for f, _ in split) or not is_real(field, rest):
            found = [(_cleaned(field, f), n) for f, n in split]
    return [((0, 1), zeros), *found] if zeros else found


def is_real(field: Field, p: Coefficients) -> bool:
    return all(map(field.is_real, p))


def _cleaned(field: Field, p: Coefficients) -> Coefficients:
    return [0 if field.is_zero(c) else c for c in p]


def split_repeated(field: Field, p: Coefficients) -> Factors | None:
    """Factors of lower degree, which may share roots; None if `p` has no repeated root."""
    common = gcd(field, p, derivative(p))
    if len(common) == 1:
        return None
    return factors(field, pseudo_divided(field, p, common)[0]) + factors(field, common)


def real_root_count(
    field: Field, sturm: Sequence[Coefficients], low: Value | None, high: Value | None
) -> int:
    """The distinct roots between two points that are not roots; None is an end of the real line."""

    def changes(point: Value | None, side: int) -> int:
        values = [
            p[-1] * side ** (len(p) - 1) if point is None else value_at(p, point) for p in sturm
        ]
        return sum(a != b for a, b in pairwise(filter(None, map(field.sign, values))))

    return changes(low, -1) - changes(high, 1)
