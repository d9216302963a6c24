"""Sums whose summand is free of the variable: differences of an antidifference.

The antidifference is found from the summand's germ, which says nothing of early terms. So a sum
with a fixed bound adds those one by one, up to an index from which on the summand is analytic.
"""

from __future__ import annotations

from math import comb

from hardyfield.base.rationals import HALF
from hardyfield.errors import UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr
from hardyfield_germs.constants.scalars import Scalar
from hardyfield_germs.germs.germ import Germ, Value, atoms_of, total, value_flags

from . import classical, domain
from .constants import series
from .differences import by_growth, grows
from .nested import Unnesting
from .pieces import Piece, pieces
from .summand import MOST_ENCLOSED, MOST_WRITTEN, Divergence, Summand, factors
from .waves import harmonics, turned

_INNER_SUMS = ("Sum", "harmonic", "digamma", "trigamma", "polygamma", "zeta", "loggamma")


class Primitive:
    """An antidifference of a summand that is free of the variable."""

    def __init__(self, f: Summand) -> None:
        self.f, self.field = f, f.field
        flat = unnested(f)
        self.conditions = flat.conditions
        self.harmonics = {angle: f.like(g) for angle, g in harmonics(flat.summand).items()}
        self.pieces = [p for angle, g in self.harmonics.items() for p in _pieces(g, angle)]

    def _real(self, value: Value) -> Value:
        """Conjugate harmonics and roots leave a real sum in a complex form."""
        if ex.holds(self.f.expr, "I") or not self.field.real:
            return value
        return self.field.real_and_imaginary(value)[0]

    def at(self, z: Value) -> Value:
        field = self.field
        if not isinstance(z, Germ) and not all(piece.closed for piece in self.pieces):
            raise UnsupportedError(f"the sum of {self.f!r} has no closed form for a fixed bound")
        with self.f.resumed():
            phases = {angle: turned(field, angle, z) for angle in self.harmonics}
        values = [piece.at(z) * phases[piece.angle] for piece in self.pieces]
        return self._real(total(field, values))

    def limit(self) -> Value:
        """The value at infinity."""
        field = self.field
        result: Value = 0
        for angle in self.harmonics:
            c, scale = field.limit(self._amplitude(angle))
            if scale.factors or (angle and not field.is_zero(c)):
                self._require_distinct(angle)
                raise Divergence("the series diverges")
            result += c
        return result

    def _require_distinct(self, angle: Scalar) -> None:
        """Two harmonics can cancel only if their angles differ by whole turns."""
        field = self.field
        for other in self.harmonics:
            if other != angle and field.is_zero(field.apply("sin", (other - angle) * HALF)):
                raise UnsupportedError(f"two frequencies of {self.f!r} are the same in disguise")

    def falls(self) -> bool:
        """Whether its real part tends to -∞."""
        field = self.field
        trend = field.real_and_imaginary(self._amplitude(0))[0]
        c, scale = field.limit(trend)
        if not scale.factors or field.sign(c) > 0:
            return False
        for angle in filter(None, self.harmonics):
            c, scale = field.limit(field.divide(self._amplitude(angle), trend))
            if scale.factors or not field.is_zero(c):
                raise UnsupportedError(f"the waves in the sum of {self.f!r} are as large as it")
        return True

    def _amplitude(self, angle: Scalar) -> Value:
        return total(self.field, [p.at(self.field.x) for p in self.pieces if p.angle == angle])

    def start(self, first: int) -> int:
        """An index, `first` or later, from which on the pieces add up to the summand."""
        start = max(first, 1, *[piece.start() for piece in self.pieces])
        for condition in self.conditions:
            start = domain.positive_from(self.f, condition, start)
        poles = self._poles()
        if poles is not None:
            return max([start, *[pole + 1 for pole in poles]])
        return max([domain.first_regular(g, start) for g in self.harmonics.values()])

    def _poles(self) -> list[int] | None:
        """The integers where a denominator vanishes, if all are polynomials over the rationals."""
        found: list[int] = []
        for g in self.harmonics.values():
            for node in domain.operations(g, g.expr):
                fraction = g.fraction(node)
                if node.head in ("Add", "Mul") or (fraction and len(fraction[1]) == 1):
                    continue
                if fraction is None or domain.rational_polynomial(fraction[1]) is None:
                    return None
                found += domain.whole_roots(fraction[1])
        return sorted(found)

    def constant(self, first: int) -> Value:
        """The sum from `first` to m, less `at(m)`."""
        start = self.start(first)
        for pole in self._poles() or ():
            if pole >= first:
                self.f.at(pole)
        known = total(self.field, [piece.constant(start) for piece in self.pieces])
        return self._real(known) + written_out(self.f, first, start - 1)


def unnested(f: Summand) -> Unnesting:
    def closing(g: Summand, first: int | None) -> tuple[Value, int]:
        own = Primitive(g)
        if any(own.harmonics):
            raise UnsupportedError("an inner sum oscillates")
        constant = 0 if first is None else own.constant(first)
        return own.at(g.field.x - 1) + constant, own.start(1 if first is None else first)

    return Unnesting(f, closing)


def written_out(f: Summand, first: int, last: int) -> Value:
    """A sum of finitely many constants, which is left as a call if they are many."""
    if last - first < MOST_WRITTEN:
        return f.added(first, last)
    flags = value_flags(f.at(first))
    if last - first > MOST_ENCLOSED or f.expr.symbols() - {f.index.name}:
        raise UnsupportedError(f"{f!r} is regular only from {last + 1} on, after too many terms")
    value = series(f, first, ex.number(last), flags)
    ball = f.field.ball(f.field.expr(value), 64)
    if not ball.is_finite() or not (flags or ball.imag.is_zero()):
        return f.added(first, last)
    return value


def _pieces(f: Summand, angle: Scalar) -> list[Piece]:
    if angle or not any(node.head in _INNER_SUMS for node in domain.operations(f, f.expr)):
        return pieces(f, angle)
    found: list[Piece] = []
    rest: list[Expr] = []
    for own in f.terms(f.expr):
        if (known := _by_parts(f.like(own))) is None:
            rest.append(own)
        else:
            found += known
    return found + pieces(f.like(ex.add(*rest)) if found else f, 0)


def _step(f: Summand, node: Expr) -> Expr | None:
    """G(k) - G(k - 1), if the node G is itself a sum up to k plus a constant, or a tail."""
    if node.head not in _INNER_SUMS:
        return None
    if node.head == "Sum":
        body, index, low, top = node.args
        fixed = not f.holds_index(ex.call("Sum", body, index, low, 0))
        line = f.linear(top) if fixed else None
        return body.substitute({index.name: top}) if line and line[1] == 1 else None
    step = f.at(f.field.x, node) - f.at(f.field.x - 1, node)
    return None if any(atom.is_remainder for atom in atoms_of(step)) else f.of_germ(step).expr


def _is_geometric(f: Summand) -> bool:
    """Whether it is a polynomial times a power z^k that tends to 0."""
    field = f.field
    groups = list(by_growth(field, f.at(field.x)))
    if len(groups) != 1 or not groups[0][0].factors or grows(field, groups[0][0]):
        return False
    polynomial = classical.polynomial_of(field, groups[0][1])
    return bool(polynomial and not polynomial[1] and classical.geometric_base(field, groups[0][0]))


def _by_parts(f: Summand) -> list[Piece] | None:
    """Abel's summation of w·G^n, where G is an inner sum and w a polynomial or geometric."""
    field, k = f.field, f.index
    inner = [(base, n) for base, n in factors(f.expr) if f.holds_index(base) and _step(f, base)]
    if len({base for base, _ in inner}) != 1 or (n := sum([n for _, n in inner])) < 1:
        return None
    g = inner[0][0]
    others = [ex.power(base, e) for base, e in factors(f.expr) if base != g]
    weight = f.like(ex.mul(*others))
    if f.polynomial(weight.expr) is None and (n > 1 or not _is_geometric(weight)):
        return None
    big = f.of_germ(Primitive(weight).at(field.x))
    step = _step(f, g) or ex.ZERO
    # G^n - (G - step)^n, by the binomial theorem.
    lower = [comb(n, j) * g ** (n - j) * (-step) ** j for j in range(1, n + 1)]
    rest = f.like(big.moved(k - 1).expr * ex.add(*lower))
    boundary = f.like(big.expr * g**n)
    after = Primitive(rest)
    first = Piece(
        0,
        boundary.at,
        lambda s: -boundary.at(s - 1),
        lambda: domain.first_regular(boundary, after.start(1)) + 1,
    )
    return [first, *after.pieces]
