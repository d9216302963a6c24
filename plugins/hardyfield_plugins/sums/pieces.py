"""The germ of a summand that is free of the variable, in pieces that can each be summed."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from flint import fmpq

from hardyfield.errors import UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield_germs.calculus.composition import require_steady
from hardyfield_germs.constants.scalars import PARAMETRIC, Scalar
from hardyfield_germs.germs.field import Field
from hardyfield_germs.germs.germ import (
    Germ,
    Monomial,
    Value,
    atoms_of,
    by_power,
    term,
    terms_of,
    total,
    value_flags,
)
from hardyfield_germs.polynomials import univariate

from . import classical
from .constants import Unknown, series
from .differences import Antidifference, PowerSum, by_growth, grows, is_fast
from .domain import first_regular, is_nested, past_roots
from .summand import Polynomial, Summand, whole
from .telescopes import telescoped
from .totals import closed_total
from .waves import turned, wave

_LONGEST_SHIFT = 20


class Piece(NamedTuple):
    """Its sum from s to m is exp(i·angle·m)·at(m) + constant(s), for any s from `start()` on."""

    angle: Scalar
    at: Callable[[Value], Value]
    constant: Callable[[int], Value]
    start: Callable[[], int] = lambda: 1
    closed: bool = False
    """Whether `at` takes constants too."""


def _closed(field: Field, angle: Scalar, at: Callable[[Value], Value], start: int = 1) -> Piece:
    def constant(s: int) -> Value:
        return -at(s - 1) * turned(field, angle, s - 1)

    return Piece(angle, at, constant, lambda: start, True)


def _from_one(f: Summand, angle: Scalar, germ: Value, whole_sum: Callable[[], Value]) -> Piece:
    """A piece without a closed form, whose constant is known if it starts at 1."""
    scale, c = next(by_growth(f.field, germ))
    atom = f.field.atom(Antidifference, angle, scale, c, None)

    def constant(s: int) -> Value:
        own = f.of_germ(germ)
        return whole_sum() - own.like(own.expr * wave(f.field, angle, f.index)).added(1, s - 1)

    return Piece(angle, atom.at, constant)


def pieces(f: Summand, angle: Scalar) -> list[Piece]:
    """The pieces of exp(i·angle·k)·f(k)."""
    field = f.field
    germ = f.at(field.x)
    require_steady(field, germ)
    groups = [(scale, c) for scale, c in by_growth(field, germ) if c]
    found: list[Piece] = []
    rest: list[tuple[Monomial, Value]] = []
    for scale, c in groups:
        known, left = ([], c) if is_nested(f) else _classical(f, angle, scale, c)
        if left and not known and not is_fast(field, c) and not is_nested(f):
            own = _telescoping(f, angle, scale, c) or _harmonic(f, angle, scale, c)
            known, left = (own, 0) if own else (known, left)
        found += known
        rest += [(scale, left)] if left else []
    if not found and len(rest) == 1:
        return [_general(f, angle, *rest[0])]
    if is_nested(f):
        raise UnsupportedError(f"cannot sum {f!r}, whose inner sum has several rates of growth")
    return found + [_general(f.of_germ(c * term(field, H)), angle, H, c) for H, c in rest]


def _telescoping(f: Summand, angle: Scalar, scale: Monomial, c: Value) -> list[Piece]:
    field = f.field
    germ = telescoped(f, turned(field, angle, 1), c * term(field, scale))
    if germ is None:
        return []
    closed = f.of_germ(germ)
    return [_closed(field, angle, closed.at)._replace(start=lambda: first_regular(closed, 1) + 1)]


def _harmonic(f: Summand, angle: Scalar, scale: Monomial, c: Value) -> list[Piece]:
    """Euler's sums: harmonic(k) times a rational function whose poles are at 0, -1, -2, ..."""
    field, log = f.field, f.field.basis.iterated_log(1)
    weight = dict(by_power(c, log)).get(1) if isinstance(c, Germ) else None
    split = None if angle or scale.factors or not weight else classical.poles_of(field, weight)
    if (
        not weight
        or split is None
        or split[0]
        or not all(_is_short_shift(root) for root, _, _ in split[1])
    ):
        return []
    found = []
    for root, m, a in split[1]:
        z = field.x - root
        own = field.apply("harmonic", z) * field.power(z, -m) * a
        found.append(_euler(f, whole(-root) or 0, m, a, own))
        c -= own
    # The weight less its partial fractions is zero, though not by its form.
    zero = weight - total(field, [field.power(field.x - root, -m) * a for root, m, a in split[1]])
    known, left = _classical(f, 0, scale, c - zero * field.apply("harmonic", field.x))
    return [] if left else found + known


def _is_short_shift(root: Scalar) -> bool:
    return (n := whole(root)) is not None and -_LONGEST_SHIFT <= n <= 0


def _euler(f: Summand, shift: int, m: int, a: Scalar, germ: Value) -> Piece:
    """The sum of a·harmonic(k + shift)/(k + shift)^m, which is `germ`."""
    field = f.field
    if m > 1:
        early = [field.apply("harmonic", j) * fmpq(1, j**m) for j in range(1, shift + 1)]
        return _from_one(f, 0, germ, lambda: (classical.euler_sum(field, m) - sum(early)) * a)

    def at(z: Value) -> Value:
        first, second = (field.apply("harmonic", z + shift, j) for j in (1, 2))
        return (first * first + second) * a * fmpq(1, 2)

    return _closed(field, 0, at)


def _general(f: Summand, angle: Scalar, scale: Monomial, c: Value) -> Piece:
    field = f.field
    waved = f.like(f.expr * wave(field, angle, f.index))
    if grows(field, scale):
        if is_fast(field, c):
            raise UnsupportedError(f"cannot sum {f!r}")
        own = f.of_germ(c * term(field, scale))
        first = first_regular(own, 1)
        if is_nested(f):
            raise UnsupportedError(f"cannot sum {f!r}, which holds a sum and grows fast")
        atom = field.atom(Antidifference, angle, scale, c, first)
        early = own.like(own.expr * wave(field, angle, f.index))
        return Piece(angle, atom.at, lambda s: -early.added(first, s - 1), lambda: first)
    atom = field.atom(Antidifference, angle, scale, c, None)

    def start() -> int:
        first = first_regular(f, 1)
        formal = any(not own.closed for own in atoms_of(atom.head))
        return first if formal or not atom.head else max(first, _past_head(f, atom.head))

    def constant(s: int) -> Value:
        first, flags = start(), value_flags(atom.power())
        if any(not own.closed for own in atoms_of(atom.head)):
            return field.constants.generator(Unknown, waved.expr) - waved.added(first, s - 1)
        known = None if field.split(atom.head).constant else closed_total(f, angle, first)
        if known is None:
            known = _as_series(f, atom, first, flags)
        return known - waved.added(first, s - 1)

    return Piece(angle, atom.at, constant, start)


def _as_series(f: Summand, atom: Antidifference, first: int, flags: int) -> Value:
    """The constant of the sum from `first`, through a series that converges."""
    field, k, angle = f.field, f.index, atom.angle
    head = f.of_germ(atom.head)
    if angle == field.constants.pi and atom.is_tame:
        # In pairs the terms are smooth, as the numerical summation of other programs needs.
        if any(field.split(atom.head)[:2]):
            f = f.like(f.expr - head.expr - head.moved(k - 1).expr)
        else:
            head = f.like(ex.ZERO)
        even, odd = (f.moved(2 * k + j).expr for j in (0, (-1) ** (first % 2)))
        paired = series(f.like(even - odd), (first + 1) // 2, ex.INFINITY, flags)
        return paired - head.at(first - 1) * turned(field, angle, first - 1)
    rest = f.expr * wave(field, angle, k)
    head = f.like(head.expr * wave(field, angle, k))
    if atom.head:
        rest = rest - head.expr + head.moved(k - 1).expr
    return series(f.like(rest), first, ex.INFINITY, flags) - head.at(first - 1)


def _past_head(f: Summand, head: Value) -> int:
    return first_regular(f.of_germ(head), 0) + 1


def _classical(f: Summand, angle: Scalar, scale: Monomial, c: Value) -> tuple[list[Piece], Value]:
    """The pieces with closed forms or closed constants, and what is left of c."""
    field = f.field
    turn = turned(field, angle, 1)
    base = classical.geometric_base(field, scale)
    if base is None:
        germ = c * term(field, scale)
        known = None if grows(field, scale) else classical.exponential_series(field, turn, germ)
        return ([], c) if known is None else ([_from_one(f, angle, germ, lambda: known)], 0)
    if scale.factors or turn not in (1, -1):
        return _geometric(f, angle, scale, base, c)
    if (found := _all_tame(f, angle, c)) is not None:
        return found, 0
    terms = terms_of(field, c).items()
    rational = total(field, [term(field, *own) for own in terms if _is_rational(field, own[0])])
    if (groups := classical.by_origin(field, c - rational)) is None:
        # Closed forms for some terms would only have to be taken out of the rest's constant again.
        return [], c
    groups[0] = groups.get(0, 0) + rational
    return [
        _shifted(field, p, s) for s, g in groups.items() for p in _all_tame(f, angle, g) or ()
    ], 0


def _is_rational(field: Field, monomial: Monomial) -> bool:
    return classical.rational_factors(field, monomial) is not None


def _all_tame(f: Summand, angle: Scalar, c: Value) -> list[Piece] | None:
    found: list[Piece] = []
    for monomial, a in terms_of(f.field, c).items():
        if (own := _tame(f, angle, monomial, a)) is None:
            return None
        found += own
    return found


def _tame(f: Summand, angle: Scalar, monomial: Monomial, a: Scalar) -> list[Piece] | None:
    field, germ = f.field, term(f.field, monomial, a)
    if (shape := classical.power_and_log(field, monomial)) is not None:
        p, j = shape
        if not angle and shape == (0, 1):
            return [_closed(field, 0, lambda z: field.apply("loggamma", z + 1) * a)]
        if not j and not angle:
            return [_closed(field, 0, lambda z: classical.power_sum(field, -p, z) * a)]
        if not j and (whole(p) or 0) >= 0 and whole(p) is not None:
            return [_polynomial_times_power(field, angle, 1, germ)]
        if not angle and value_flags(p) & PARAMETRIC and field.sign(p) > 0:
            atom = field.atom(PowerSum, 0, field.one, germ, 1)
            return [Piece(0, atom.at, lambda s: -f.of_germ(germ).added(1, s - 1))]
        constant = classical.dirichlet_constant
        return [_from_one(f, angle, germ, lambda: constant(field, p, j, bool(angle)) * a)]
    if (parts := classical.rational_factors(field, monomial)) is not None:
        polynomial, poles = classical.partial_fractions(field, [([a], 1), *parts])
        found = _all_tame(f, angle, polynomial) or []
        return [_rational(field, angle, germ - polynomial, poles), *found]
    if (logarithm := classical.logarithm_of(field, monomial)) is not None:
        return [_logarithm(field, angle, *logarithm, a)]
    if (moved := classical.shifted_power(field, monomial)) is not None:
        return [_shifted_power(field, angle, *moved, a)]
    return None


def _shifted_power(field: Field, angle: Scalar, shift: Scalar, p: Scalar, a: Scalar) -> Piece:
    """The sum of a·(k + shift)^p, which may alternate."""

    def at(z: Value) -> Value:
        if not angle:
            return classical.power_sum(field, -p, z + shift) * a
        even, odd = (classical.power_sum(field, -p, (z + shift - j) * fmpq(1, 2)) for j in (0, 1))
        return (even - odd) * field.power(2, p) * a

    return _closed(field, angle, at)._replace(start=lambda: past_roots(field, [shift, 1], 1))


def _shifted(field: Field, piece: Piece, c: int) -> Piece:
    """The piece whose summand, but for its wave, is taken at k + c."""
    return piece._replace(
        at=lambda z: piece.at(z + c),
        constant=lambda s: piece.constant(s + c) * turned(field, piece.angle, -c),
        start=lambda: piece.start() - c,
    )


def _rational(field: Field, angle: Scalar, germ: Value, poles: classical.Poles) -> Piece:
    def at(z: Value) -> Value:
        if isinstance(z, Germ) and (angle or classical.is_complex(*[p[0] for p in poles])):
            # The same tail in one real atom. The closed form tends to 0 unless it has a logarithm.
            return field.atom(Antidifference, angle, field.one, germ, None).at(z)
        value = classical.pole_sum(field, poles, z, bool(angle))
        return value if classical.is_complex(germ) else field.real_and_imaginary(value)[0]

    return _closed(field, angle, at)


def _logarithm(field: Field, angle: Scalar, p: Polynomial, degree: int, a: Scalar) -> Piece:
    """The sum of a·log(P(k)/k^degree), which may alternate."""
    roots = list(classical.roots_of(field, p))

    def loggammas(z: Value, step: Scalar) -> Value:
        if isinstance(z, Germ):
            top = total(field, [field.apply("loggamma", (z - root) * step + 1) for root in roots])
        else:
            top = field.log(classical.gamma_product(field, [(z - r) * step + 1 for r in roots]))
        return top - field.apply("loggamma", z * step + 1) * degree

    def at(z: Value) -> Value:
        half = fmpq(1, 2)
        return (loggammas(z, half) - loggammas(z - 1, half) if angle else loggammas(z, 1)) * a

    if classical.is_complex(*p):
        raise UnsupportedError("cannot follow the branch of a complex logarithm along a sum")
    return _closed(field, angle, at)._replace(start=lambda: past_roots(field, p, 1))


def _geometric(
    f: Summand, angle: Scalar, scale: Monomial, base: Scalar, c: Value
) -> tuple[list[Piece], Value]:
    field = f.field
    if (own := classical.polynomial_of(field, c)) is not None and not own[1]:
        return [_polynomial_times_power(field, angle, base, c)], 0
    if grows(field, scale):
        return [], c
    if (split := classical.poles_of(field, c)) is None:
        return [], c
    polynomial, poles = split
    known = classical.logarithmic_series(field, base, angle, poles)
    if known is None:
        return [], c
    found = [_from_one(f, angle, (c - polynomial) * term(field, scale), lambda: known)]
    return [*found, _polynomial_times_power(field, angle, base, polynomial)], 0


def _polynomial_times_power(field: Field, angle: Scalar, base: Scalar, c: Value) -> Piece:
    p = (classical.polynomial_of(field, c) or ([0], 0))[0]
    q = classical.geometric_antidifference(field, p, base * turned(field, angle, 1))
    return _closed(field, angle, lambda z: univariate.value_at(q, z) * field.power(base, z))
