"""The real roots of a polynomial, as germs (*Common operations*, section 2).

The real roots of each edge of the Newton polygon come first, as exact slower germs. A simple one
starts exactly one root, which is real and becomes an atom. At a multiple one the polynomial is
shifted, and its new edges are followed. So roots that agree to all orders of a slower scale still
separate, and those that leave the real line there are dropped.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, cmp_to_key
from itertools import pairwise
from typing import TYPE_CHECKING, Any, NamedTuple

from flint import fmpq

from hardyfield.syntax import expr as ex

from ..constants.scalars import COMPLEX, Constant, Scalar
from ..germs.atoms import Atom
from ..germs.germ import Monomial, Value, from_terms, terms_of
from ..germs.recipes import Given, Series, Sum, Summand
from . import univariate
from .algebraic_numbers import constant_roots
from .deviation import deviation
from .formal import Coefficients
from .lifting import lifted
from .polygon import Edge, edges, fastest
from .root_generators import in_new_symbol
from .subresultants import gcd
from .univariate import Factors

if TYPE_CHECKING:
    from ..germs.basis import Element
    from ..germs.derivation import Derivation
    from ..germs.deviations import Parted
    from ..germs.field import Field
    from ..germs.grading import Grading
    from ..germs.substitution import Substitution
    from ..germs.writer import Writer

_Roots = list[tuple[Value, int]]

_MOST_CUTS = 4


def real_roots(field: Field, factors: Factors) -> _Roots:
    """The distinct real roots of a product of real factors, ascending, with multiplicities."""
    found: _Roots = []
    # Close roots are slow to compare, so the order within each factor is kept.
    for p, exponent in factors:
        place = 0
        for root, n in _of_factor(field, p):
            sign = 1
            while place < len(found) and (sign := field.sign(root - found[place][0])) > 0:
                place += 1
            if sign:
                found.insert(place, (root, n * exponent))
            else:
                found[place] = found[place][0], found[place][1] + n * exponent
            place += 1
    return found


def by_size(field: Field) -> Callable[[Value], Any]:
    """A key that sorts real germs."""

    def compare(a: Value, b: Value) -> int:
        return field.sign(a - b)

    return cmp_to_key(compare)


def _of_factor(field: Field, p: Coefficients) -> _Roots:
    level, degree = fastest(p), len(p) - 1
    if level is None:
        real: _Roots = [(c, n) for c, n in constant_roots(field, p) if field.is_real(c)]
        return sorted(real, key=lambda pair: by_size(field)(pair[0]))
    if univariate.is_binomial(p):
        return _radicals(field, field.divide(-p[0], p[-1]), degree)
    if degree == 2:
        scale = field.power(p[2] * 2, -1)
        square = p[1] * p[1] - p[0] * p[2] * 4
        roots = [((root - p[1]) * scale, n) for root, n in _radicals(field, square, 2)]
        return roots[:: field.sign(p[2])] if len(roots) > 1 else roots
    return _isolated(field, tuple(p), level)


def _radicals(field: Field, value: Value, n: int) -> _Roots:
    sign = field.sign(value)
    if sign == 0:
        return [(0, n)]
    if sign < 0 and n % 2 == 0:
        return []
    root = field.power(value * sign, fmpq(1, n))
    return [(root * sign, 1)] if n % 2 else [(-root, 1), (root, 1)]


class _Branch(NamedTuple):
    """What a root shares with others, and the simple root of an edge that follows."""

    shared: Value
    shifted: Coefficients
    """A multiple of the polynomial, shifted by `shared`."""
    edge: Edge
    root: Value

    @property
    def start(self) -> Value:
        return self.shared + self.root * self.edge.scale


def _isolated(field: Field, p: tuple[Value, ...], level: Element) -> _Roots:
    found: list[tuple[Value, int, _Branch | None]] = []
    pending: list[tuple[Value, Coefficients, int, int]] = [(0, p, len(p) - 1, 0)]
    centres = cache(lambda: _centres(field, p))
    square_free = False
    while pending:
        shared, q, count, shifts = pending.pop()
        # A gcd can cost much more than a shift, so it waits until a cluster seems not to split.
        if shifts >= len(p) and not square_free:
            if (smaller := univariate.split_repeated(field, p)) is not None:
                return real_roots(field, smaller)
            square_free = True
        if zeros := univariate.order(field, q[: count + 1]):
            found.append((shared, zeros, None))
        for edge in edges(field, q[: count + 1], level):
            for root, n in real_roots(field, univariate.factors(field, edge.polynomial)):
                branch = _Branch(shared, tuple(q), edge, root)
                if n == 1:
                    found.append((branch.start, 1, branch))
                else:
                    pending.append((*_deeper(field, p, branch, centres()), n, shifts + 1))
    found.sort(key=lambda entry: by_size(field)(entry[0]))
    return [
        (field.atom(RealRoot, p, place, branch).power() if branch else start, n)
        for place, (start, n, branch) in enumerate(found)
    ]


def _centres(field: Field, p: Coefficients) -> list[tuple[Coefficients, Value]]:
    """If p is A²·B + ε, its close roots flank those of A. Any guess at A is safe.

    A divides p' if ε is free of the unknown, and otherwise p less its smallest terms.
    """
    factors = univariate.factors(field, univariate.derivative(p))
    small = sorted([f for f, _ in factors if 2 * len(f) <= len(p) + 1], key=len)
    guesses = [*nearly_repeated(field, p), *small]
    return [(f, root) for f in guesses for root, _ in _of_factor(field, f)]


def nearly_repeated(field: Field, p: Coefficients) -> list[Coefficients]:
    """The repeated factors that show once the terms below a wide gap in the exponents are gone."""
    level = fastest(p)
    rows = [terms_of(field, c) for c in p]
    found = {m.degree(level) for row in rows for m in row} if level else set()
    degrees = sorted(n for n in found if not isinstance(n, Constant))
    if level is None or len(degrees) < len(found):
        return []
    for _, cut in sorted(pairwise(degrees), key=lambda pair: pair[0] - pair[1])[:_MOST_CUTS]:
        heads = [{m: c for m, c in row.items() if m.degree(level) >= cut} for row in rows]
        head = univariate.trimmed(field, [from_terms(field, row) for row in heads])
        factors = univariate.factors(field, head) if len(head) > 2 else []
        if repeated := [f for f, n in factors if n > 1 and f[0]]:
            return repeated if all(univariate.is_real(field, f) for f in repeated) else []
    return []


def _deeper(
    field: Field, p: Coefficients, branch: _Branch, centres: list[tuple[Coefficients, Value]]
) -> tuple[Value, Coefficients]:
    """A germ amid the roots that begin with a multiple root of an edge, and p shifted by it.

    A centre among them may skip any number of shared terms.
    """
    edge = branch.edge
    for factor, centre in centres:
        gap = field.leading(centre - branch.start)
        if gap is None or -gap[1].degree(edge.level) > edge.exponent:
            return centre, univariate.shifted_to_root(field, p, factor, centre)
    return branch.start, univariate.shifted(field, branch.shifted, branch.root * edge.scale)


class RealRoot(Atom):
    """The only root of `p` that begins with `start`. It is simple, and `place` are below it."""

    # Which root it is depends on x → +∞, and not on the coefficients' values at some point.
    closed = False

    def __init__(self, field: Field, p: tuple[Value, ...], place: int, branch: _Branch) -> None:
        self.p, self.place, self.branch, self.start = p, place, branch, branch.start
        super().__init__(field, (*p, self.start), branch.edge.level)
        self.flags &= ~COMPLEX
        first = self.dominant()
        self.bounded = first is not None and field.known_sign(first[1].degree(self.level)) in (
            0,
            -1,
        )

    def series(self, grading: Grading) -> Series:
        shared, shifted, edge, root = self.branch
        own = Given(lambda: lifted(self.field, shifted, edge, root))
        return Sum([Summand(0, 1, grading.series(shared)), Summand(0, 1, own)]) if shared else own

    def dominant(self) -> tuple[Scalar, Monomial] | None:
        return self.field.evident_leading(self.start)

    def derivative(self, derivation: Derivation) -> Value:
        by_x = univariate.value_at([derivation(c) for c in self.p], self.power())
        by_y = univariate.value_at(univariate.derivative(self.p), self.power())
        return -self.field.divide(by_x, by_y)

    def substituted(self, substitution: Substitution) -> Value:
        image = [substitution(c) for c in self.p]
        return real_roots(self.field, univariate.factors(self.field, image))[self.place][0]

    def parted(self, near: Substitution) -> Parted | None:
        field, image = self.field, [near(c) for c in self.p]
        if tuple(image) == self.p or len(kept := univariate.trimmed(field, image)) < 2:
            return None
        roots = [root for root, _ in real_roots(field, univariate.factors(field, kept))]
        return deviation(field, self.p, image, roots, self.start, self.branch.edge)

    def annihilates(self, coefficients: Sequence[tuple[Scalar, Value]]) -> bool | None:
        """It does if the gcd with `p` has a root that begins with `start`."""
        field = self.field
        powers = {n: c for n, c in coefficients if isinstance(n, int)}
        if max(powers) > 4 * field.config.max_degree:
            return None
        q = univariate.trimmed(field, [powers.get(n, 0) for n in range(max(powers) + 1)])
        common = gcd(field, self.p, q) if q else self.p
        if len(common) in (1, len(self.p)):
            return len(common) > 1
        near = univariate.shifted(field, common, self.start)
        if field.is_zero(near[0]):
            return True
        return edges(field, near, self.level)[0].exponent > self.branch.edge.exponent

    def expression(self, writer: Writer) -> ex.Expr:
        written = in_new_symbol([writer.write(c) for c in self.p], "y")
        return ex.call("root", *written, self.place + 1)
