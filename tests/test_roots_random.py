"""Roots of random polynomials in two scales, judged by Arb at a point where both are large.

The roots are algebraic in x and exp(x), so the two are given independent values: then a moderate
precision keeps each scale far beyond the powers of the slower one.
"""

from itertools import pairwise
from math import prod

import pytest
from flint import acb, acb_poly, arb
from hypothesis import given, settings
from hypothesis import strategies as st

import hardyfield as hf
from hardyfield.plugin import enclose, precision
from hardyfield.syntax.functions import FunctionTable
from hardyfield_germs.polynomials import real_counts
from hardyfield_plugins.functions.builtin import BUILTINS

seeded = settings(derandomize=True, deadline=None, database=None, max_examples=40)

BITS = 16_000
X, EXP_X = 2**60, 2**1000
FUNCTIONS = FunctionTable(BUILTINS)

scales = st.sampled_from(["1", "x", "1/x", "sqrt(x)", "x/(x+1)", "exp(x)", "x*exp(-x)"])
coefficients = st.builds("({})*{}".format, st.sampled_from([-2, -1, 1, 3]), scales)


def monic(most):
    middle = st.lists(st.just("0") | coefficients, max_size=most - 1)
    return st.builds(lambda first, rest: [first, *rest, "1"], coefficients, middle)


# Factors, and a small constant term that pulls the repeated roots apart.
close = st.tuples(monic(2).map(lambda p: [p, p]), coefficients.map("{}/x^3".format))
polynomials = close | st.tuples(monic(6).map(lambda p: [p]), st.just("0"))


def written(polynomial):
    factors, extra = polynomial
    sums = [" + ".join(f"{c}*y^{k}" for k, c in enumerate(p)) for p in factors]
    return "*".join(f"({text})" for text in sums) + f" + {extra}"


def ball(expr):
    if expr.head == "exp" and expr.symbols():
        return acb(EXP_X) ** enclose(expr.args[0], FUNCTIONS, BITS, {"x": acb(1)})
    if expr.head == "Mul":
        return prod(map(ball, expr.args))
    return enclose(expr, FUNCTIONS, BITS, {"x": acb(X)})


def at_the_point(polynomial):
    factors, extra = polynomial
    return prod(acb_poly([ball(hf.parse(c)) for c in p]) for p in factors) + ball(hf.parse(extra))


def disc_holds(p, centre, radius, count):
    """Rouché: a disc holds k roots if the k-th Taylor term outweighs all the others."""
    sizes = [abs(c) for c in p(acb_poly([centre, radius])).coeffs()]
    return sizes[count] > sum(sizes[:count] + sizes[count + 1 :])


def distinct_real_roots(p):
    """By Sturm's theorem in balls, where a coefficient that no precision shows is zero."""
    sequence = [[c.real for c in q.coeffs()] for q in (p, p.derivative())]
    while sequence[-1]:
        rest, by = list(sequence[-2]), sequence[-1]
        while len(rest) >= len(by):
            quotient = rest.pop() / by[-1]
            for k, c in enumerate(by[:-1], len(rest) + 1 - len(by)):
                rest[k] -= quotient * c
        while rest and rest[-1].contains(0):
            rest.pop()
        sequence.append([-c for c in rest])
    pairs = pairwise(sequence[:-1])
    return sum((1 if a[-1] * b[-1] > 0 else -1) * ((len(a) - len(b)) % 2) for a, b in pairs)


@seeded
@given(polynomials, st.integers(1, 3))
def test_the_roots_are_within_a_fraction_of_the_last_term(polynomial, terms):
    roots = hf.roots(written(polynomial), terms=terms)
    with precision(BITS):
        p = at_the_point(polynomial)
        assert sum(root.multiplicity for root in roots) == p.degree()
        for root in roots:
            assert len(root.terms) == terms or root.exact
            balls = list(map(ball, root.terms))
            centre = sum(balls, acb(0))
            if root.exact:
                assert p(centre).contains(0)
            else:
                assert disc_holds(p, centre, abs(balls[-1]) / arb(10), root.multiplicity)


@seeded
@given(polynomials, st.integers(1, 2))
def test_real_counts_agree_with_balls_and_with_isolation(polynomial, terms):
    roots = hf.roots(written(polynomial), terms=terms)
    with precision(BITS):
        assert sum(root.real for root in roots) == distinct_real_roots(at_the_point(polynomial))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(real_counts, "sturm_sequence", lambda *_: None)
        assert hf.roots(written(polynomial), terms=terms) == roots


@seeded
@given(polynomials, st.integers(1, 4))
def test_both_finders_agree(polynomial, terms):
    lifting, polygon = (
        hf.Engine(roots=name).roots(written(polynomial), terms=terms)
        for name in ("lifting", "polygon")
    )
    for ours, theirs in zip(lifting, polygon, strict=True):
        assert (ours.multiplicity, ours.real) == (theirs.multiplicity, theirs.real)
        assert ours.exact == theirs.exact
        with precision(BITS):
            assert all(
                ball(s).overlaps(ball(t)) for s, t in zip(ours.terms, theirs.terms, strict=True)
            )


@seeded
@given(polynomials)
def test_each_real_root_is_a_germ_that_solves_its_equation(polynomial):
    text = written(polynomial)
    count = sum(root.real for root in hf.roots(text, terms=1))
    germs = [f"root({text}, y, {k + 1})" for k in range(count)]
    for k, germ in enumerate(germs):
        assert hf.is_zero(hf.parse(text).substitute({"y": hf.parse(germ)}))
        assert k == 0 or hf.sign(f"{germ} - {germs[k - 1]}") == 1
    with pytest.raises(hf.UndefinedError, match="no real root number"):
        hf.sign(f"root({text}, y, {count + 1})")
