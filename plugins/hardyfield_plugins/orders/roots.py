"""The roots of a polynomial whose coefficients have error terms.

Let h be the first terms of some roots of the known polynomial p, and m the last of their monomials.
Divided by its largest coefficient, p(h + m·w) tends to a polynomial in w. If the errors do not
change that limit, then by Hurwitz's theorem as many roots are h + o(m) with them as without.
"""

from __future__ import annotations

from functools import reduce
from itertools import zip_longest

from hardyfield.errors import UndecidedError, UnsupportedError
from hardyfield.problems.problem import Problem
from hardyfield.results.roots import Roots
from hardyfield.syntax.expr import Expr
from hardyfield_germs.germs.germ import Value, term, total
from hardyfield_germs.polynomials import univariate

from ..operations.error_terms import Bound, Estimate, estimate
from ..operations.roots import Cluster, clusters_of, same_terms, written_root
from .unknowns import Unknowns

_Polynomial = list[Estimate]


def roots(unknowns: Unknowns, problem: Problem) -> Roots:
    field = unknowns.field
    p = _coefficients(unknowns, problem.exprs[0], problem.unknown)
    while p and not p[-1].bound and field.is_zero(p[-1].value):
        p.pop()
    if p and p[-1].bound and not unknowns.is_negligible(p[-1].bound, p[-1].value):
        raise unknowns.refusal(p[-1], "hides the degree")
    if len(p) < 2:
        raise UnsupportedError(f"the polynomial does not depend on {problem.unknown}")
    factors = univariate.factors(field, [u.value for u in p])
    found = [_cut(unknowns, p, own) for own in clusters_of(field, factors, problem.terms)]
    clusters: list[Cluster] = []
    for own in sorted(found, key=lambda own: len(own.terms)):
        for place, other in enumerate(clusters):
            if not other.exact and same_terms(field, other.terms, own.terms[: len(other.terms)]):
                clusters[place] = other._replace(multiplicity=other.multiplicity + own.multiplicity)
                break
        else:
            clusters.append(own)
    on_axis = [all(map(field.is_real, own.terms)) for own in clusters]
    # Of several roots with real terms, the errors may decide how many are real.
    counted = all(u.real for u in p) and all(
        own.multiplicity == 1 or own.exact or not real
        for own, real in zip(clusters, on_axis, strict=True)
    )
    pairs = sorted(zip(clusters, on_axis, strict=True), key=lambda pair: not pair[1])
    return Roots(tuple([written_root(field, c, int(r) if counted else None) for c, r in pairs]))


def _coefficients(unknowns: Unknowns, expr: Expr, name: str) -> _Polynomial:
    if name not in expr.symbols():
        return [unknowns.of(expr)]
    if expr.head == "Symbol":
        return [estimate(0), estimate(1)]
    n = expr.args[1].value if expr.head == "Pow" and expr.args[1].is_number else None
    if isinstance(n, int) and 0 < n <= unknowns.field.config.max_degree:
        factors = [_coefficients(unknowns, expr.args[0], name)] * n
    elif expr.head in ("Add", "Mul"):
        factors = [_coefficients(unknowns, arg, name) for arg in expr.args]
    else:
        raise UnsupportedError(f"{unknowns.field.describe(expr)} is not a polynomial in {name}")
    if expr.head == "Add":
        return [reduce(unknowns.add, row) for row in zip_longest(*factors, fillvalue=estimate(0))]
    return reduce(lambda p, q: _product(unknowns, p, q), factors)


def _product(unknowns: Unknowns, p: _Polynomial, q: _Polynomial) -> _Polynomial:
    config, result = unknowns.field.config, [estimate(0)] * (len(p) + len(q) - 1)
    if len(result) > config.max_degree + 1:
        raise config.exceeded("max_degree", "the polynomial's degree is too high")
    for j, a in enumerate(p):
        unknowns.field.tick()
        for k, b in enumerate(q):
            result[j + k] = unknowns.add(result[j + k], unknowns.multiply(a, b))
    return result


def _cut(unknowns: Unknowns, p: _Polynomial, cluster: Cluster) -> Cluster:
    """With as many terms as the errors leave alone."""
    *lower, lowest = p[: cluster.multiplicity + 1]
    if not cluster.terms and not any(u.bound for u in lower):
        if unknowns.is_negligible(lowest.bound, lowest.value):
            return cluster
        raise unknowns.refusal(lowest, "hides how many roots are zero")
    for count in range(len(cluster.terms), 0, -1):
        if _is_certain(unknowns, p, cluster.terms[:count]):
            return cluster._replace(terms=cluster.terms[:count], exact=False)
    raise UndecidedError("the error terms hide the first term of a root")


def _is_certain(unknowns: Unknowns, p: _Polynomial, terms: tuple[Value, ...]) -> bool:
    field = unknowns.field
    first, last = (unknowns.size(own) for own in (terms[0], terms[-1]))
    assert first is not None and last is not None
    errors = [unknowns.times(u.bound, Bound("O", first.monomial**k)) for k, u in enumerate(p)]
    error = reduce(unknowns.larger, errors)
    shifted = univariate.shifted(field, [u.value for u in p], total(field, terms))
    scaled = (c * term(field, last.monomial**k) for k, c in enumerate(shifted))
    return any(unknowns.is_negligible(error, c) for c in scaled)
