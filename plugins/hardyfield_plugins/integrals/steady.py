"""Integrands that do not hold the variable, between limits that may.

The integral is its finite part between the points that the limits tend to, plus the tail at each
limit that moves: the primitive without a constant term there.
"""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from hardyfield.errors import UndecidedError, UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr
from hardyfield_germs.constants.generators import Generator
from hardyfield_germs.constants.scalars import COMPLEX, OSCILLATING, PARAMETRIC, Constant
from hardyfield_germs.germs.germ import Germ, Value, level_of, term, total, value_flags
from hardyfield_germs.germs.point import Point
from hardyfield_germs.germs.writer import Writer

from .closed_forms import Search, across
from .ends import Tail, converges
from .expansions import Part, slow_part
from .formulas import Scope, derivative
from .paths import Path, piecewise
from .products import write
from .spans import End, Product
from .spikes import in_pieces

if TYPE_CHECKING:
    from flint import acb

    from hardyfield_germs.constants.ring import Constants
    from hardyfield_germs.germs.basis import Element
    from hardyfield_germs.germs.field import Field

# Quadrature is dear, and most signs show early.
_ROUGH_BITS = 20


class Outcome(NamedTuple):
    """An exact germ, plus parts that are known to all powers of their levels."""

    exact: Value = 0
    parts: tuple[tuple[Element, Part], ...] = ()
    flags: int = 0

    def plus(self, other: Outcome) -> Outcome:
        return Outcome(self.exact + other.exact, self.parts + other.parts, self.flags | other.flags)

    def times(self, c: Value) -> Outcome:
        parts = [(level, part._replace(scale=part.scale * c)) for level, part in self.parts]
        return Outcome(self.exact * c, tuple(parts), self.flags)


class Quadrature(Generator):
    """A convergent integral without a closed form."""

    def __init__(self, ring: Constants, integral: Expr, flags: int, positive: bool) -> None:
        super().__init__(ring)
        self.integral, self.flags, self.positive = integral, flags, positive
        self.unit: Value | None = None
        """The integrand as it is spelt, over its normal form."""
        self.implicit = bool(flags & PARAMETRIC) and not positive

    def spell(self) -> Expr:
        return self.integral

    @cached_property
    def ball(self) -> acb:
        return self.ring.field.ball(self.expr, _ROUGH_BITS)

    def annihilates(self, c: Constant) -> bool:
        raise UndecidedError(f"cannot decide for which parameters {c.expr} is zero")


def finite_part(scope: Scope, f: Expr, low: Value | None, high: Value | None) -> Value:
    """Hadamard's, between constants or infinities, and at the singular points between them."""
    key = f, low, high
    if key not in scope.finite_parts:
        pieces = piecewise(
            Path(scope, low, high), lambda path: _finite_part(path, path.analytic(f))
        )
        scope.finite_parts[key] = real_if(scope, f, total(scope.field, pieces))
    return scope.finite_parts[key]


def real_if(scope: Scope, f: Expr, value: Value) -> Value:
    """The integral of a real function, in a form that is plainly real."""
    complex_form = value_flags(value) & COMPLEX and scope.is_real(f)
    return scope.field.real_and_imaginary(value)[0] if complex_form else value


def _finite_part(path: Path, f: Expr) -> Value:
    found, left = [], []
    for p in path.terms(f):
        value = Search().finite_part(path, p)
        if value is None:
            left.append(p)
        else:
            found.append(value)
    # Alone, an integral is the same constant wherever it occurs.
    if all(converges(path.scope, write(path.scope, p), end) for p in left for end in path.ends):
        found += [_constant(path, p, f if len(left + found) == 1 else None) for p in left]
    else:
        found.append(_regularised(path, write(path.scope, *left) if found else f))
    return total(path.field, found)


def _constant(path: Path, p: Product, given: Expr | None = None) -> Value:
    """It is known by its normal form, but spelt as it was `given`, which Arb encloses better."""
    scope, field = path.scope, path.field
    f, limits = write(scope, Product(1, p.powers)), [end.write(scope) for end in path.ends]
    integral = ex.call("Integral", f, scope.t, *limits)
    flags = scope.flags(f) | (PARAMETRIC if integral.symbols() else 0)
    signed = [base for base, n in p.powers if base.head != "exp" and isinstance(n, int) and n > 0]
    plain = not signed or (signed == [scope.t] and path.low.point == 0)
    own = field.constants.interned(Quadrature, integral, flags, plain and not flags & COMPLEX)
    assert isinstance(own, Quadrature)
    if own.unit is None:
        own.unit = 1
        if given is not None and not flags:
            given = ex.mul(*filter(scope.varies, given.args)) if given.head == "Mul" else given
            (whole,) = path.terms(given)
            if not value_flags(whole.c) and field.sign(whole.c) > 0 and scope.is_real(given):
                own.integral, own.unit = ex.call("Integral", given, scope.t, *limits), whole.c
        if not flags:
            own.integral = in_pieces(path, p, own.integral)
    return field.divide(own.power(1) * p.c, own.unit)


def _regularised(path: Path, f: Expr) -> Value:
    """On each half of the path, the divergent terms are taken out and integrated exactly."""
    scope, field = path.scope, path.field
    if all(converges(scope, f, end) for end in path.ends):
        return _constant(path, Product(1, ((f, 1),)))
    middle, found = path.sample, []
    for end in path.ends:
        half = Path(scope, *(end.point, middle)[:: -end.outward])
        large = ex.ZERO if converges(scope, f, end) else _divergent_part(half, f, end)
        rest = f - derivative(large, scope.name)
        if not converges(scope, rest, end):
            raise UnsupportedError(
                f"cannot find the constant in the integral of {scope.describe(f)}"
            )
        found += [_constant(half, Product(1, ((rest, 1),))), scope.at(large, middle) * -end.outward]
    return total(field, found)


def _divergent_part(half: Path, f: Expr, end: End) -> Expr:
    scope, field = half.scope, half.field
    assert not isinstance(end.point, Germ)
    large = Tail.of(scope, f, end).large(tame=True).waves.get(0, 0)
    written = Writer(field, Point(field, scope.name, end.point, end.side)).write(large)
    written = scope.read(written, scope.evaluator(0))
    if len(piecewise(half, lambda piece: piece.analytic(written))) > 1:
        raise UnsupportedError(f"cannot find the constant in the integral of {scope.describe(f)}")
    return written


def between(path: Path, f: Expr) -> Outcome:
    """The integral of a function that is analytic on a path, whose ends may be germs."""
    scope, field = path.scope, path.field
    plain = path.moves and not any(ex.holds(f, head) for head in ("sin", "cos", "I"))
    if plain and (primitive := Search(depth=0).primitive(path, f)) is not None:
        return Outcome(real_if(scope, f, across(path, primitive)))
    tails = [
        (end, Tail.of(scope, f, path.approached(end)))
        for end in path.ends
        if isinstance(end.point, Germ)
    ]
    hull = path.hull
    wild = [(end, tail.large(tame=False)) for end, tail in tails] if hull else []
    if hull and not all(tail.is_zero for _, tail in wild):
        return _growing(path, hull, f, tails)
    found = [tail.at(end.point or 0) * end.outward for end, tail in tails]
    if hull:
        found.append(finite_part(scope, f, hull.low.point, hull.high.point))
    return Outcome(real_if(scope, f, total(field, found)))


def _growing(path: Path, hull: Path, f: Expr, tails: list[tuple[End, Tail]]) -> Outcome:
    """The constant is below all terms of an endless series, so only a closed form can show it."""
    scope, field = path.scope, path.field
    found = piecewise(hull, lambda piece: Search().primitive(piece, f))
    inside = all(tail.end in hull.ends for _, tail in tails)
    if len(found) == 1 and found[0] is not None and inside:
        return Outcome(real_if(scope, f, across(path, found[0])))

    def large(tame: bool) -> Value:
        own = [tail.large(tame).at(end.point or 0) * end.outward for end, tail in tails]
        return real_if(scope, f, total(field, own))

    wild = large(tame=False)
    level = _level_below(field, wild)
    if level is None:
        raise UnsupportedError(f"cannot find the constant in the integral of {scope.describe(f)}")
    part = Part(wild, lambda: iter([(0, lambda: 1)]))
    return Outcome(large(tame=True), ((level, part),), value_flags(wild) & OSCILLATING)


def _level_below(field: Field, large: Value) -> Element | None:
    """The level of the series that the fastest factor of an unbounded germ is multiplied by."""
    monomial = field.limit(large)[1]
    if monomial.level is None or not monomial.level.rank:
        return None
    below = field.basis.elements[monomial.level.rank - 1]
    return level_of(slow_part(field, large * term(field, monomial**-1), below))
