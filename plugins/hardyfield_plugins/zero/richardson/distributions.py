"""Reflection and Gauss's multiplication formula, for gamma and polygamma at constants.

Write F(z) for log gamma(z) or for a polygamma function. Both formulas are linear in F, so the
values in a constant can be written in a basis, where no such relation is left to hide a zero.

Arguments r·θ + q, with rational r and q and an irrational θ, are reflected until r > 0, and split
until all have the same r. For fractions over N, the relations are solved by linear algebra.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from functools import reduce
from math import lcm

from flint import fmpq, fmpq_mat, fmpq_poly, fmpz

from hardyfield.plugin import (
    HALF,
    Constant,
    Expr,
    Field,
    Germ,
    Rational,
    Scalar,
    add,
    call,
    mul,
    number,
)

_PI = call("pi")
_MOST_DENOMINATOR, _MOST_FACTORS, _MOST_ORDER = 240, 60, 40

Terms = list[tuple[Expr, Rational]]
"""A sum of multiples; for gamma, a product of powers."""


class _Family:
    """polygamma of order m, or gamma if m is -1."""

    def __init__(self, m: int) -> None:
        self.m = m

    def at(self, z: Expr) -> Expr:
        if self.m > 0:
            return call("polygamma", self.m, z)
        return call("gamma" if self.m else "digamma", z)

    def written(self, terms: Terms) -> Expr:
        if self.m < 0:
            return mul(*[term**k for term, k in terms if k])
        return add(*[term * k for term, k in terms if k])

    def reflection(self, z: Expr) -> tuple[int, Expr]:
        """k and e with F(z) = k·F(1 - z) + e."""
        if self.m < 0:
            return -1, _PI / call("sin", _PI * z)
        derived = fmpq_poly([0, 1])
        for _ in range(self.m):
            derived = derived.derivative() * fmpq_poly([-1, 0, -1])
        powers = [call("cot", _PI * z) ** k * c for k, c in enumerate(derived.coeffs()) if c]
        return (-1) ** self.m, -add(*powers) * _PI ** (self.m + 1)

    def multiplication(self, z: Expr, n: int) -> tuple[fmpq, Expr]:
        """k and e with F(z) = k·Σ F((z + j)/n) + e, for j from 0 to n - 1."""
        if self.m < 0:
            return fmpq(1), (2 * _PI) ** fmpq(1 - n, 2) * number(n) ** (z - HALF)
        return fmpq(1, n ** (self.m + 1)), number(0) if self.m else call("log", n)

    def split(self, z: Expr, n: int) -> Terms:
        """F(z) from arguments near z/n, where n may be negative."""
        if n < 0:
            k, rest = self.reflection(z)
            return [(rest, 1), *[(term, j * k) for term, j in self.split(1 - z, -n)]]
        weight, rest = self.multiplication(z, n)
        return [(rest, 1), *[(self.at((z + j) / n), weight) for j in range(n)]]


def in_a_basis(field: Field, nodes: list[Expr]) -> dict[Expr, Expr]:
    """Equal forms of those calls among the nodes that may be related."""
    fractions: dict[int, dict[Expr, fmpq]] = defaultdict(dict)
    lines: dict[tuple[int, Scalar], dict[Expr, fmpq]] = defaultdict(dict)
    for node in nodes:
        m = _order(node)
        if m is None or isinstance(z := field.evaluate(node.args[-1]), Germ):
            continue
        theta = z - field.constants.rational_multiple(z, 1)
        if isinstance(theta, Constant):
            _place(field, lines, m, theta, node)
        elif not isinstance(z, Constant) and 0 < z < 1:
            fractions[m][node] = fmpq(z)
    forms: dict[Expr, Expr] = {}
    for (m, _), slopes in lines.items():
        forms.update(_on_a_line(_Family(m), slopes))
    for m, points in fractions.items():
        forms.update(_at_fractions(_Family(m), points) if m else _digammas(points))
    return forms


def _order(node: Expr) -> int | None:
    if node.head == "polygamma":
        m = node.args[0].value if node.args[0].is_number else None
        return m if isinstance(m, int) and 0 <= m <= _MOST_ORDER else None
    return {"gamma": -1, "digamma": 0, "trigamma": 1}.get(node.head)


def _place(
    field: Field,
    lines: dict[tuple[int, Scalar], dict[Expr, fmpq]],
    m: int,
    theta: Constant,
    node: Expr,
) -> None:
    """Files the call under an earlier direction, or under a new one that does not point left."""
    for (order, direction), slopes in lines.items():
        if order == m and not isinstance(ratio := field.divide(theta, direction), Constant | Germ):
            slopes[node] = fmpq(ratio)
            return
    sign = -1 if theta.ball.real < 0 else 1
    lines[m, theta * sign][node] = fmpq(sign)


def _on_a_line(family: _Family, slopes: dict[Expr, fmpq]) -> Iterator[tuple[Expr, Expr]]:
    unit = reduce(fmpq.gcd, slopes.values(), fmpq(0))
    if len(slopes) > 1 and all(abs(r) <= unit * _MOST_FACTORS for r in slopes.values()):
        for node, r in slopes.items():
            if r != unit:
                yield node, family.written(family.split(node.args[-1], int(r / unit)))


def _relations(family: _Family, n: int) -> Iterator[tuple[list[fmpq], Expr]]:
    """Weights w and an e with Σ w[k - 1]·F(k/n) = e, for k from 1 to n."""

    def row(k: int, weight: Rational, others: range) -> list[fmpq]:
        return [fmpq(int(j == k)) - (weight if j in others else 0) for j in range(1, n + 1)]

    for k in range(1, n // 2 + 1):
        sign, rest = family.reflection(number(fmpq(k, n)))
        yield row(k, sign, range(n - k, n - k + 1)), rest
    for p in [int(prime) for prime, _ in fmpz(n).factor()]:
        for k in range(p, n + 1, p):
            weight, rest = family.multiplication(number(fmpq(k, n)), p)
            yield row(k, weight, range(k // p, n + 1, n // p)), rest


def _at_fractions(family: _Family, points: dict[Expr, fmpq]) -> Iterator[tuple[Expr, Expr]]:
    n = lcm(*[int(z.q) for z in points.values()])
    if len(points) < 2 or n > _MOST_DENOMINATOR:
        return
    rows, rests = zip(*_relations(family, n), strict=True)
    # Other fractions are eliminated first, so that a row that starts at a call holds only calls.
    wanted = {int(z * n) - 1: node for node, z in points.items()}
    columns = sorted(range(n), key=lambda j: (j == n - 1 or 2 * j + 2 == n, j in wanted, -j))
    units = range(len(rows))
    matrix = [[rows[i][j] for j in columns] + [int(i == k) for k in units] for i in units]
    values = [*[family.at(number(fmpq(j + 1, n))) for j in columns], *rests]
    for solved in fmpq_mat(matrix).rref()[0].tolist():
        first, *others = [j for j, w in enumerate(solved) if w]
        if first < n and columns[first] in wanted:
            terms: Terms = [(values[j], -solved[j] if j < n else solved[j]) for j in others]
            yield wanted[columns[first]], family.written(terms)


def _digammas(points: dict[Expr, fmpq]) -> Iterator[tuple[Expr, Expr]]:
    """Gauss's digamma theorem."""
    for node, z in points.items():
        q = int(z.q)
        if q <= _MOST_FACTORS:
            logs = [
                call("cos", _PI * (z * 2 * k)) * call("log", call("sin", _PI * fmpq(k, q))) * 2
                for k in range(1, (q + 1) // 2)
            ]
            head = call("EulerGamma") + call("log", 2 * q) + _PI * call("cot", _PI * z) / 2
            yield node, add(*logs) - head
