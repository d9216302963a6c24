"""`roots`: a root finder expands the roots of each factor, and equal approximations are joined.

An approximation with a term that is not real has no real root; those of the others are counted.
"""

from __future__ import annotations

from typing import NamedTuple

from hardyfield.core.interfaces import Approximation
from hardyfield.errors import UndecidedError, UnsupportedError
from hardyfield.problems.problem import Problem
from hardyfield.results.rendering import Remainder
from hardyfield.results.roots import Root, Roots
from hardyfield_germs.calculus.equations import read_equation
from hardyfield_germs.constants.scalars import Scalar
from hardyfield_germs.germs.field import Field
from hardyfield_germs.germs.germ import Monomial, Value, terms_of, total
from hardyfield_germs.polynomials.formal import Coefficients
from hardyfield_germs.polynomials.real_counts import Owners, RealCounter
from hardyfield_germs.polynomials.real_roots import by_size
from hardyfield_germs.polynomials.univariate import Factors
from hardyfield_germs.solving.points import approach


class Cluster(NamedTuple):
    """The roots that share some terms, and the factors that they belong to."""

    terms: tuple[Value, ...]
    multiplicity: int
    exact: bool
    owners: Owners


def roots(field: Field, problem: Problem) -> Roots:
    factors, real = read_equation(approach(field, problem), problem.exprs[0], problem.unknown)
    clusters = clusters_of(field, factors, problem.terms)
    if not real:
        return Roots(tuple([written_root(field, own, None) for own in clusters]))
    counted = sorted(_with_real_counts(field, clusters), key=lambda pair: not pair[1])
    return Roots(tuple([written_root(field, own, count) for own, count in counted]))


def clusters_of(field: Field, factors: Factors, length: int) -> list[Cluster]:
    clusters: list[Cluster] = []
    for p, exponent in factors:
        earlier = len(clusters)
        for terms, count, exact in _approximations(field, p, length):
            own = Cluster(terms, count * exponent, exact, {tuple(p): exact or count == 1})
            place = next(
                (k for k in range(earlier) if same_terms(field, clusters[k].terms, terms)), None
            )
            if place is None:
                clusters.append(own)
            else:
                clusters[place] = _joined(clusters[place], own)
    return clusters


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


def same_terms(field: Field, a: tuple[Value, ...], b: tuple[Value, ...]) -> bool:
    return len(a) == len(b) and all(field.is_zero(s - t) for s, t in zip(a, b, strict=True))


def _joined(a: Cluster, b: Cluster) -> Cluster:
    return Cluster(
        a.terms, a.multiplicity + b.multiplicity, a.exact and b.exact, a.owners | b.owners
    )


def _with_real_counts(field: Field, clusters: list[Cluster]) -> list[tuple[Cluster, int]]:
    on_axis, others = list[Cluster](), list[Cluster]()
    for own in clusters:
        (on_axis if all(map(field.is_real, own.terms)) else others).append(own)
    ascending = None
    # The order is not worth a split of the region.
    if not field.region.parametric:
        on_axis.sort(key=lambda own: by_size(field)(total(field, own.terms)))
        ascending = [own.terms for own in on_axis]
    counter = RealCounter(field, ascending)
    counts = [1 if own.exact else counter.count(own.owners, own.terms) for own in on_axis]
    return [*zip(on_axis, counts, strict=True), *[(own, 0) for own in others]]


def written_root(field: Field, cluster: Cluster, real: int | None) -> Root:
    parts = [_parts(field, term) for term in cluster.terms]
    remainder = None
    if not cluster.exact:
        last = field.writer.monomial(parts[-1][1])
        remainder = Remainder("o", last, last)
    terms = tuple([field.writer.term(c, monomial) for c, monomial in parts])
    return Root(terms, cluster.multiplicity, real, remainder)
