"""`roots`: a root finder expands the roots of each factor, and the real ones are counted here.

An approximation with a term that is not real has no real root. One of a single root, or an exact
one, has one. Otherwise the imaginary parts may lie beyond all orders, and the real roots are
isolated exactly, to see how many begin so.
"""

from __future__ import annotations

from functools import cmp_to_key
from typing import NamedTuple

from ..algebra.constant import Scalar
from ..algebra.formal import Coefficients
from ..algebra.germ import Monomial, Value, terms_of, total
from ..calculus.equations import read_equation
from ..calculus.real_roots import real_roots
from ..errors import UndecidedError, UnsupportedError
from ..expansion.field import Field
from ..interfaces import Approximation, Remainder
from ..problem import Problem
from ..results.roots import Root, Roots
from .points import approach


class _Cluster(NamedTuple):
    """The roots that share some terms, and the factors that they belong to."""

    terms: tuple[Value, ...]
    multiplicity: int
    exact: bool
    factors: tuple[tuple[Value, ...], ...]
    single: bool
    """It is known to be one root, perhaps repeated."""


def roots(field: Field, problem: Problem) -> Roots:
    factors, real = read_equation(approach(field, problem), problem.exprs[0], problem.unknown)
    clusters: list[_Cluster] = []
    for p, exponent in factors:
        earlier = len(clusters)
        for terms, count, exact in _approximations(field, p, problem.terms):
            own = _Cluster(terms, count * exponent, exact, (tuple(p),), exact or count == 1)
            place = next(
                (k for k in range(earlier) if _same(field, clusters[k].terms, terms)), None
            )
            if place is None:
                clusters.append(own)
            else:
                clusters[place] = _joined(clusters[place], own)
    counted = [(own, _real_count(field, own) if real else None) for own in clusters]
    on_axis = [pair for pair in counted if pair[1]]
    # Sorting is not worth a split of the region.
    if not field.region.parametric:
        on_axis.sort(key=cmp_to_key(lambda a, b: field.sign(_gap(field, a[0].terms, b[0].terms))))
    ordered = on_axis + [pair for pair in counted if not pair[1]]
    return Roots(tuple([_written(field, own, count) for own, count in ordered]))


def _approximations(field: Field, p: Coefficients, terms: int) -> list[Approximation]:
    if not p[0]:
        return [Approximation((), 1, True)]
    refusal: UndecidedError | UnsupportedError | None = None
    for finder in field.backends("roots"):
        try:
            found: list[Approximation] | None = finder.roots(p, terms)
        except (UndecidedError, UnsupportedError) as error:
            refusal = error
            continue
        if found is not None:
            return found
    raise refusal or UnsupportedError("no root finder takes this polynomial")


def _parts(field: Field, term: Value) -> tuple[Scalar, Monomial]:
    ((monomial, c),) = terms_of(field, term).items()
    return c, monomial


def _same(field: Field, a: tuple[Value, ...], b: tuple[Value, ...]) -> bool:
    return len(a) == len(b) and all(field.is_zero(s - t) for s, t in zip(a, b, strict=True))


def _gap(field: Field, a: tuple[Value, ...], b: tuple[Value, ...]) -> Value:
    return total(field, a) - total(field, b)


def _joined(a: _Cluster, b: _Cluster) -> _Cluster:
    exact = a.exact and b.exact
    return _Cluster(a.terms, a.multiplicity + b.multiplicity, exact, a.factors + b.factors, exact)


def _real_count(field: Field, cluster: _Cluster) -> int:
    if not all(map(field.is_real, cluster.terms)):
        return 0
    if cluster.single:
        return 1
    head, last = total(field, cluster.terms), _parts(field, cluster.terms[-1])[1]
    candidates = real_roots(field, [(p, 1) for p in dict.fromkeys(cluster.factors)])
    rests = [field.leading(root - head) for root, _ in candidates]
    return sum(rest is None or field.basis.compare(rest[1], last) < 0 for rest in rests)


def _written(field: Field, cluster: _Cluster, real: int | None) -> Root:
    parts = [_parts(field, term) for term in cluster.terms]
    remainder = None
    if not cluster.exact:
        last = field.writer.monomial(parts[-1][1])
        remainder = Remainder("o", last, last)
    terms = tuple([field.writer.term(c, monomial) for c, monomial in parts])
    return Root(terms, cluster.multiplicity, real, remainder)
