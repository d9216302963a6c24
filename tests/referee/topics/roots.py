"""Roots of polynomials: the operation, and the forms that name one root."""

import ast
from itertools import combinations
from math import prod

from flint import acb, acb_poly, arb, ctx

from ..evaluation import NAN, Point
from ..questions import Question, about, place
from ..tracks import claimed
from ..trends import UNCLEAR, VANISHING, judge, refuted, together


def _roots(point, polynomial, unknown):
    """Disjoint balls for all roots, or none."""
    p = Point(point.symbols | {unknown: acb_poly([0, 1])})(polynomial)
    if not all(c.is_zero() or arb(2) ** -9000 < abs(c) < arb(2) ** 9000 for c in p.coeffs()):
        return []
    balls = _quadratic(*p.coeffs()) if p.degree() == 2 else _weierstrass(p)
    return [] if any(a.overlaps(b) for a, b in combinations(balls, 2)) else balls


def _quadratic(c, b, a):
    square = b * b - 4 * a * c
    gap = square.sqrt() if square.real > 0 else (-square).sqrt() * acb(0, 1)
    return [(-b - gap) / (2 * a), (-b + gap) / (2 * a)]


def _sizes(coefficients):
    """The roots' sizes by Newton's polygon. Arb's own iteration fails if they lie far apart."""
    *lower, top = coefficients
    if not lower:
        return []
    slopes = [abs(c / top).abs_upper().root(len(lower) - k).mid() for k, c in enumerate(lower)]
    k = slopes.index(max(slopes))
    return [slopes[k]] * (len(lower) - k) + _sizes(coefficients[: k + 1])


def _weierstrass(p):
    """Simultaneous iteration. Some root is within degree·|p/p'| of any point."""
    zs = [size * acb(0, 2 * k + 1).exp() for k, size in enumerate(_sizes(p.coeffs()))]
    for _ in range(60):
        before = list(zs)
        for k, z in enumerate(before):
            gaps = prod(z - other for j, other in enumerate(zs) if j != k)
            zs[k] = (z - p(z) / (p.coeffs()[-1] * gaps)).mid()
        if all(abs(zs[k] - z) * 2 ** (ctx.prec - 30) <= abs(z) for k, z in enumerate(before)):
            break
    errors = [arb(0, (p.degree() * p(z) / p.derivative()(z)).abs_upper()) for z in zs]
    return [z + acb(error, error) for z, error in zip(zs, errors, strict=True)]


def _real_roots(balls):
    return sorted((z.real for z in balls if z.imag.contains(0)), key=arb.mid)


def _root(point, polynomial, unknown, k, first=1):
    reals = _real_roots(_roots(point, polynomial, unknown.id))
    return acb(reals[k.value - first]) if k.value - first < len(reals) else NAN


def _constant_root(point, polynomial, k):
    """Only the real ones, which come first."""
    return _root(point, polynomial, ast.Name("t"), k, first=0)


def _judge_roots(subject, reply):
    def distance(root):
        def measure(point):
            terms = [claimed(point, term) for term in root["terms"]]
            gaps = [abs(z - sum(terms)) for z in _roots(point, subject.expr, "y")]
            if len(gaps) < root["multiplicity"] or not all(gap.is_finite() for gap in gaps):
                return NAN.real
            return sorted(gaps, key=arb.mid)[root["multiplicity"] - 1] / abs(terms[-1])

        return judge(subject, VANISHING, measure, f"distance from {root['terms']}, in last terms")

    def count():
        track = subject.tracks[0]
        degree = track.read(lambda point: arb(len(_roots(point, subject.expr, "y"))), 8)
        if not degree > 0:
            yield UNCLEAR
        elif degree != sum(root["multiplicity"] for root in reply["roots"]):
            yield refuted(f"there are {degree} roots")

    return together([*count(), *(distance(root) for root in reply["roots"] if root["terms"])])


def _roots_question(draw):
    where = place(draw)
    expr = draw.text("{@polynomial}")
    return Question({"op": "roots", "expr": expr, "terms": draw.choice(1, 2), **where}, draw)


FORMS = {"root": _root, "CRootOf": _constant_root, "ComplexRoot": lambda point, *args: NAN}
JUDGES = {"roots": _judge_roots}
GRAMMAR = {
    "entry": ["{@scale}", "-{scale}", "{constant}*{scale}", "{number} + 1/{t}", "{zero}*{t} + 1"],
    "polynomial": [
        "y^2 + {entry}*y + {entry}",
        "y^3 + {entry}*y + {entry}",
        "{zero}*y^3 + y^2 - {entry}",
        "(y - {entry})^2 + {entry}/{t}^3",
    ],
    "algebraic": [
        "root(y^3 + {scale}*y - {scale}*{number}, y, 1)",
        "root(y^2 - {one}*{t}*y - {scale}, y, 2)",
        "root(y^3 - {t}^2*y + {number}, y, {@digit})",
    ],
    "germ": ["{@algebraic}"],
}
FAMILIES = {
    "roots": _roots_question,
    "algebraic": about("{@function}({algebraic} + {centre})*{scale}"),
}
