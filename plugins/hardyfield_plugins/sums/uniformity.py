"""The proof that a summand's expansions at the ends and in the middle cover its whole range.

Near an end, a function of the distance j and of the width N is *tame* if it has a double expansion
in powers and logarithms of 1/j and j/N. Sums and products of tame functions are tame. So is an
entire function of a bounded one. So is a power or logarithm of one that has no zero in the range,
and whose leading term for fixed j/N, as j/N → 0, is its leading term for fixed j, as j → ∞. That
last condition excludes a scale between 1 and N, such as the √n of 1/(n + k²).
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from math import comb

from hardyfield.errors import UndecidedError, UndefinedError, UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr
from hardyfield_germs.constants.scalars import COMPLEX, OSCILLATING, Scalar
from hardyfield_germs.germs.germ import Germ, Monomial, Value, term, total, value_flags
from hardyfield_germs.polynomials import univariate

from . import domain
from .differences import grows, is_fast
from .spans import Cut, End, Span
from .summand import Polynomial, as_power, gammas, scalar, written
from .zones import in_fraction

_UNIT = ex.symbol("#x")
_OF_BOUNDED = domain.ENTIRE | domain.REGULAR_IF_REAL
_OF_BOUNDED |= {"tan", "cot", "sec", "csc", "asin", "acos", "atanh", "coth", "csch"}
_OF_ANY = frozenset({"Add", "Mul", "Symbol", "log", "Abs", "sign", "Max", "Min"})
_OF_ANY |= {"harmonic", "digamma", "trigamma", "polygamma", "loggamma"}


def _conditions(span: Span, expr: Expr) -> Iterator[tuple[Expr, list[Expr], list[Expr]]]:
    """For each operation: what must keep its sign, and what must be bounded."""
    f = span.f
    for node in dict.fromkeys(domain.operations(f, expr)):
        guards, power = domain.guards(f, node), as_power(node)
        if power and (f.holds_index(power[1]) or f.moves(power[1])):
            bounded = [power[1] * (ex.ONE if power[0] == ex.E else ex.call("log", power[0]))]
        elif node.head in _OF_BOUNDED:
            bounded = [node.args[0]]
        elif power or (node.head in _OF_ANY and _has_fixed_order(span, node)):
            bounded = []
        else:
            guards = None
        if guards is None:
            raise span.refusal(f"{f.field.describe(node)} is of no kind that is known there")
        yield node, list(filter(f.holds_index, guards)), bounded


def _has_fixed_order(span: Span, node: Expr) -> bool:
    orders = {"harmonic": node.args[1:], "polygamma": node.args[:1]}.get(node.head, ())
    return not any(map(span.f.moves, orders))


def require_regular(span: Span, expr: Expr) -> None:
    """Proves it analytic inside the range, and between powers of the index and the variable."""
    for node, guards, bounded in _conditions(span, expr):
        for argument in bounded:
            if not is_bounded(span, lambda k, own=argument: span.f.at(k, own)):  # type: ignore[misc]
                raise span.refusal(f"{span.field.describe(argument)} is not shown to be bounded")
            _require_tame(span, argument)
        for guard in guards:
            if sign_inside(span, guard) < 0 and domain.needs_positive(node):
                raise span.refusal(f"{span.field.describe(node)} may meet a pole")


def require_one_scale(span: Span, expr: Expr, end: End, width: Value) -> None:
    """Proves that nothing happens between a bounded distance from an end and `width`."""
    for node, guards, _ in _conditions(span, expr):
        # Unlike a power, a function like digamma also changes where its argument passes 1.
        for guard in guards + [own + 1 for own in guards if domain.needs_positive(node)]:
            if not _matches(span, guard, end, width):
                raise span.refusal(f"{span.field.describe(guard)} has a scale of its own")


def _require_tame(span: Span, expr: Expr) -> None:
    """Only then do its forms at the ends and in the middle tell its size and sign everywhere."""
    for end in span.ends if span.length is not None else ():
        require_one_scale(span, expr, end, span.length or 0)


def _matches(span: Span, guard: Expr, end: End, width: Value) -> bool:
    f, field = span.f, span.field
    inner, growth = span.parted(span.size(f.at(end.at(span.slow), guard)))
    outer, decay = span.parted(span.size(f.at(span.near(end, width), guard)))
    (slow,) = span.size(span.slow).factors
    order = growth.degree(slow[0])
    if growth.without(slow[0]).factors or field.basis.compare(growth * decay, field.one):
        return False
    return not field.basis.compare(inner * span.size(width) ** order, outer)


def is_bounded(span: Span, function: Callable[[Value], Value]) -> bool:
    """For a tame function, the two faces of each corner tell."""
    if span.length is None:
        return False
    places = [k for e in span.ends for k in (e.at(span.slow), span.near(e, span.length))]
    return not any(span.field.limit(function(k))[1].factors for k in places)


def sign_inside(span: Span, expr: Expr) -> int:
    """The sign between the bounds, if it is proved to be one. A linear zero cuts the range."""
    f = span.f
    if (fraction := f.fraction(expr)) is not None:
        top, bottom = (_by_descartes(span, p) for p in fraction)
        if top is not None and bottom is not None:
            return top * bottom
        if top is None and _is_moderate(span, fraction[0]):
            _cut_at_centre(span, univariate.trimmed(span.field, fraction[0]))
    elif expr.head == "Mul":
        signs = [sign_inside(span, arg) for arg in expr.args]
        return 0 if 0 in signs else (-1) ** signs.count(-1)
    elif ((power := as_power(expr)) and sign_inside(span, power[0]) > 0) or (
        expr.head == "Add" and all(_is_plainly_positive(span, arg) for arg in expr.args)
    ):
        return 1
    return _by_zones(span, expr)


def _cut_at_centre(span: Span, p: Sequence[Value]) -> None:
    """At the root of a linear polynomial, or at the vertex of a quadratic one."""
    if len(p) in (2, 3):
        centre = span.field.divide(-p[-2], p[-1] * (len(p) - 1))
        rooms = [(centre - end.bound) * end.inward for end in span.ends]
        if all(span.field.sign(room) > 0 for room in rooms):
            raise Cut(centre)


def _is_plainly_positive(span: Span, expr: Expr) -> bool:
    if (fraction := span.f.fraction(expr)) is not None:
        return [_by_descartes(span, p) for p in fraction] in ([1, 1], [-1, -1])
    power = as_power(expr)
    return power is not None and _is_plainly_positive(span, power[0])


def _is_moderate(span: Span, p: Polynomial) -> bool:
    """Whether the coefficients are real, and between powers of the variable."""
    field = span.field
    if any(value_flags(c) & (COMPLEX | OSCILLATING) for c in p):
        return False
    levels = [first[1].level for c in p if (first := field.leading(c))]
    return all(level is None or level.rank <= field.basis.x.rank for level in levels)


def _by_descartes(span: Span, p: Polynomial) -> int | None:
    """With k = (a + b·s)/(1 + s), coefficients of one sign leave no root near the axis s > 0."""
    field = span.field
    q = list(univariate.shifted(field, p, span.low))
    if span.high is not None:
        degree = len(q) - 1
        q = [c * field.power(span.high - span.low, j) for j, c in enumerate(q)]
        q = [
            total(field, [q[j] * comb(degree - j, i - j) for j in range(i + 1)])
            for i in range(degree + 1)
        ]
    if not _is_moderate(span, q):
        return None
    signs = {field.sign(c) for c in q} - {0}
    return None if len(signs) > 1 else sum(signs)


def _by_zones(span: Span, expr: Expr) -> int:
    """A tame function has no zero if its leading coefficient has none, in any zone."""
    from hardyfield_germs.enclosures.statements import Range, sign_on

    f, field, length = span.f, span.field, span.length
    refusal = span.refusal(f"{field.describe(expr)} is not shown to keep its sign")
    if length is None or ex.holds(expr, "I"):
        raise refusal
    if not all(_matches(span, expr, end, length) for end in span.ends):
        raise refusal
    _require_tame(span, expr)
    middle = _leading_function(span, f.at(span.near(span.ends[0], length), expr))
    inside = Range(f.index.name, ex.ZERO, ex.ONE, open_low=True, open_high=True)
    sign = sign_on(field, in_fraction(span, middle), inside)
    for end in span.ends if sign else ():
        own = f.of_germ(_leading_function(span, f.at(end.at(span.slow), expr)))
        if domain.first_regular(own.like(1 / own.expr), end.first + 1) > end.first + 1:
            raise refusal
    if not sign:
        raise refusal
    return int(sign)


def _leading_function(span: Span, value: Value) -> Value:
    """The coefficient of the leading monomial in the variable, as a germ in ℓ, now x."""
    field = span.field
    outer = span.parted(span.size(value))[0]
    if outer.level is not None and outer.level.rank > field.basis.x.rank:
        raise span.refusal(f"{field.describe(value)} is faster than all powers")
    c = value * term(field, outer**-1)
    while isinstance(c, Germ) and span.parted(field.monomials.get({c.level: 1}))[0].factors:
        c = field.expansion(c).coefficient(0)
    return total(field, [g for _, g in span.separated(c)])


def harmonic_scale(span: Span) -> Value | None:
    """N, if the sum is over all large k of c·F(k/N), for an F that falls faster than all powers.

    F must be analytic, and like powers and logarithms at 0. It is a germ of a Hardy field at
    infinity, so its derivatives fall as fast, which is all that Euler and Maclaurin ask.
    """
    from hardyfield_germs.enclosures.statements import Range, require_analytic

    f, field, end = span.f, span.field, span.ends[0]
    if span.high is not None or end.origin:
        return None
    nodes = list(domain.operations(f, f.expr))
    lines = [line for node in nodes if f.moves(node) and (line := f.linear(node))]
    if not lines or field.is_zero(lines[0][1]) or any(gammas(node) for node in nodes):
        return None
    scale = span.size(lines[0][1]) ** -1
    if not span.is_power(scale):
        return None
    width = term(field, scale)
    try:
        near, far = (span.separated(f.at(k)) for k in (span.near(end, width), width * span.slow))
        if len(near) != 1 or len(far) != 1 or is_fast(field, near[0][1]):
            return None
        fall = span.size(far[0][1])
        if not is_fast(field, term(field, fall)) or grows(field, fall):
            return None
        # The summand's own form at x = 1 has the kinks and poles that its germs do not show.
        own = f.moved(f.index * written(field, width, _UNIT)).expr
        own = own.substitute({s.name: written(field, v, _UNIT) for s, v in f.moving.items()})
        if not _is_homogeneous(span, width):
            return None
        positive = Range(f.index.name, ex.ZERO, ex.INFINITY, open_low=True)
        require_analytic(field, own.substitute({_UNIT.name: ex.ONE}), positive)
    except (UndecidedError, UndefinedError, UnsupportedError):
        return None
    return width


def _is_homogeneous(span: Span, width: Value) -> bool:
    """Whether each operation on the index is a power of x times one function of k/N."""
    f, x = span.f, span.field.basis.x
    for node in domain.operations(f, f.expr):
        factors = [c for c, _ in span.separated(f.at(width * span.slow, node))]
        if len(factors) != 1 or factors[0] != x.power(span.size(factors[0]).degree(x)):
            return False
        if node.head not in ("Add", "Mul", "Pow", "sqrt", "Symbol") and factors[0] != 1:
            return False
    return True


def far_scale(span: Span, oscillates: bool) -> Value:
    """For an infinite range: the one scale of a summand that is proved to converge like a power."""
    f, field, end = span.f, span.field, span.ends[0]
    if field.sign(_degree(span, f.expr) + (not oscillates)) >= 0:
        raise span.refusal("it is not shown to converge")
    scale: Monomial | None = None
    for _, guards, _ in _conditions(span, f.expr):
        for p in [p for guard in guards for p in f.fraction(guard) or ()]:
            q = univariate.trimmed(field, univariate.shifted(field, p, end.origin))
            for j, c in enumerate(q[:-1]):
                if not field.is_zero(c):
                    ratio = span.size(c) * span.size(q[-1]) ** -1
                    root = ratio ** scalar(field.power(len(q) - 1 - j, -1))
                    if field.basis.compare(root, scale or field.one) > 0:
                        scale = root
    if scale is not None and not span.is_power(scale):
        raise span.refusal("its scale is not like a power of the variable")
    return field.x if scale is None else term(field, scale)


def _degree(span: Span, expr: Expr) -> Scalar:
    """A bound for the order of growth in the index, logarithms aside."""
    f = span.f
    if (fraction := f.fraction(expr)) is not None:
        top, bottom = (len(univariate.trimmed(f.field, p)) for p in fraction)
        return top - bottom
    if expr.head in ("Add", "Mul"):
        degrees = [_degree(span, arg) for arg in expr.args]
        return max(degrees) if expr.head == "Add" else sum(degrees)
    power = as_power(expr)
    if power and (f.fraction(power[0]) or as_power(power[0])) and not f.holds_index(power[1]):
        return _degree(span, power[0]) * scalar(f.at(0, power[1]))
    if expr.head == "log" and f.fraction(expr.args[0]):
        return min(0, _degree(span, expr.args[0] - 1))
    raise span.refusal("it is not shown to converge")
