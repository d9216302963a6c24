"""Roots of polynomials: the operation, and the forms that name one root."""

from flint import acb, acb_poly, arb, ctx

from ..evaluation import NAN, Point
from ..questions import Question, about, place
from ..tracks import claimed
from ..trends import UNCLEAR, VANISHING, judge, refuted, together


def _roots(point, polynomial, unknown):
    """Disjoint balls for all roots; none if some are multiple, or the coefficients too wild."""
    found = Point(point.symbols | {unknown: acb_poly([0, 1])})(polynomial)
    sizes = [abs(c) for c in found.coeffs() if not c.is_zero()]
    if ctx.prec > 5000 or not all(arb(2) ** -3000 < size < arb(2) ** 3000 for size in sizes):
        return []
    if found.degree() == 2:
        return _quadratic(*found.coeffs())
    # Arb's iteration starts on the unit circle, so the largest root is brought there.
    *lower, top = found.coeffs()
    size = max((abs(c / top).abs_upper().root(len(lower) - k).mid() for k, c in enumerate(lower)))
    scaled = acb_poly([c * size**k for k, c in enumerate(found.coeffs())])
    try:
        return [size * _refined(scaled, ball) for ball in scaled.roots(maxprec=4 * ctx.prec)]
    except ValueError:
        return []


def _quadratic(c, b, a):
    square = b * b - 4 * a * c
    gap = square.sqrt() if square.real > 0 else (-square).sqrt() * acb(0, 1)
    return [] if square.contains(0) else [(-b - gap) / (2 * a), (-b + gap) / (2 * a)]


def _refined(polynomial, ball):
    """Newton's steps. Some root is within degree·|p/p'| of any point."""
    slope, z = polynomial.derivative(), ball.mid()
    for _ in range(14):
        z = (z - polynomial(z) / slope(z)).mid()
    error = arb(0, (polynomial.degree() * polynomial(z) / slope(z)).abs_upper())
    narrow = z + acb(error, error)
    return narrow if ball.contains(z) and narrow.rad() < ball.rad() else ball


def _real_roots(balls):
    return sorted((z.real for z in balls if z.imag.contains(0)), key=arb.mid)


def _root(point, polynomial, unknown, k, first=1):
    reals = _real_roots(_roots(point, polynomial, unknown.id))
    return acb(reals[k.value - first]) if k.value - first < len(reals) else NAN


def _constant_root(point, polynomial, k):
    """Only the real ones, which come first."""
    balls = _roots(point, polynomial, "t")
    return acb(_real_roots(balls)[k.value]) if k.value < len(_real_roots(balls)) else NAN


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
