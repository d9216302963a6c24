"""From which index on an expression is analytic, so that its germ determines it.

Each operation that can be singular has a *guard*: an argument that must keep away from zero. A
polynomial guard has its roots isolated, or counted by Descartes' rule if it holds parameters.
Others are positive by their form, or else are left to interval arithmetic.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import cast

from flint import acb, fmpq, fmpq_poly

from hardyfield.base.rationals import only_integer
from hardyfield.errors import UndecidedError, UndefinedError, UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.balls import precision
from hardyfield.syntax.expr import Expr
from hardyfield_germs.constants.scalars import COMPLEX, Constant
from hardyfield_germs.germs.field import Field
from hardyfield_germs.germs.germ import Germ, Value, value_flags
from hardyfield_germs.polynomials import univariate

from .summand import Polynomial, Summand, as_power, scalar, whole

ENTIRE = frozenset({"exp", "sin", "cos", "sinh", "cosh", "erf", "erfc", "erfi", "Si", "Shi"})
REGULAR_IF_REAL = frozenset({"atan", "tanh", "asinh", "sech"})
_AWAY_FROM_ZERO = frozenset({"log", "Abs", "sign", "Ei", "Ci", "coth", "csch", "acot", "LambertW"})
GAMMA_LIKE = {"gamma": 0, "loggamma": 0, "digamma": 0, "trigamma": 0, "factorial": 1, "harmonic": 1}
"""Each has its last pole where its argument plus this number is 0."""
_TRIED_STEPS = (0, 1, 2, 4, 16, 64)


def guards(f: Summand, node: Expr) -> list[Expr] | None:
    """What must keep its sign for one operation to stay analytic; None if there is no rule."""
    head, args = node.head, node.args
    if head in ("Add", "Mul", "Symbol") or head in ENTIRE:
        return []
    if power := as_power(node):
        n = None if f.holds_index(power[1]) else whole(f.at(0, power[1]))
        return [] if n is not None and n >= 0 else [power[0]]
    if head in REGULAR_IF_REAL:
        return None if ex.holds(node, "I") else []
    if head in _AWAY_FROM_ZERO and len(args) == 1:
        return [args[0]]
    if head in GAMMA_LIKE and not any(map(f.holds_index, args[1:])):
        return [args[0] + GAMMA_LIKE[head]]
    if head in ("polygamma", "zeta") and len(args) == 2 and not f.holds_index(args[0]):
        return [args[1]]
    if head == "zeta" and len(args) == 1:
        return [args[0] - 1]
    if head == "binomial":
        return [args[0] + 1]
    if head in ("tan", "sec", "cot", "csc"):
        return [ex.call("cos" if head in ("tan", "sec") else "sin", args[0])]
    if head in ("asin", "acos", "atanh", "acosh"):
        return [1 - args[0], 1 + args[0]]
    if head in ("Max", "Min"):
        return [a - b for k, a in enumerate(args) for b in args[:k]]
    return None


def needs_positive(node: Expr) -> bool:
    """Whether the function has further poles where its guard is negative."""
    return node.head in GAMMA_LIKE or node.head in ("polygamma", "zeta", "binomial", "LambertW")


def operations(f: Summand, part: Expr) -> Iterator[Expr]:
    """The nodes that hold the index, inner ones first, but none inside another sum."""
    if f.holds_index(part):
        for arg in () if part.head in ("Sum", "Product") else part.args:
            yield from operations(f, arg)
        yield part


def first_regular(f: Summand, start: int) -> int:
    """An index, `start` or later, from which on the summand is analytic."""
    for node in dict.fromkeys(operations(f, f.expr)):
        if node.head in ("Sum", "Product"):
            start = _first_nested(f, node, start)
        elif (own := guards(f, node)) is None:
            raise UnsupportedError(f"cannot show that {f.field.describe(node)} is regular in a sum")
        else:
            for guard in filter(f.holds_index, own):
                if ex.holds(guard, "I") and not (node.head == "Pow" and whole(node.args[1].value)):
                    raise UnsupportedError(f"cannot follow the branch of {f.field.describe(node)}")
                if needs_positive(node) and f.field.sign(f.at(f.field.x, guard)) <= 0:
                    raise UnsupportedError(f"cannot sum over the poles of {f.field.describe(node)}")
                start = _past_zeros(f, guard, start)
    return start


def _first_nested(f: Summand, node: Expr, start: int) -> int:
    """An inner sum must be a partial sum or a tail of a series of its own, with no gap in it."""
    body, index, low, high = node.args
    lines = [f.linear(bound) for bound in (low, high) if bound != ex.INFINITY]
    if f.index.name in body.symbols() - {index.name} or not all(lines):
        raise UnsupportedError(f"cannot show that {f.field.describe(node)} is regular in a sum")
    if f.holds_index(low):
        first = first_regular(Summand(f.field, body, index), 1)
        return _past_zeros(f, low - first + 1, start)
    return start


def is_nested(f: Summand) -> bool:
    return any(node.head in ("Sum", "Product") for node in operations(f, f.expr))


def _past_zeros(f: Summand, guard: Expr, start: int) -> int:
    field = f.field
    if (fraction := f.fraction(guard)) is not None:
        return past_roots(field, fraction[0], start)
    if (power := as_power(guard)) or guard.head in ("gamma", "factorial", "cosh", "Abs"):
        inner = power[0] if power else ex.ONE if guard.head != "Abs" else guard.args[0]
        return _past_zeros(f, inner, start) if f.holds_index(inner) else start
    if guard.head == "Mul":
        return max([_past_zeros(f, arg, start) for arg in guard.args if f.holds_index(arg)])
    if guard.head == "log":
        return _past_zeros(f, guard.args[0] - 1, start)
    if guard.head == "binomial":
        lower = positive_from(f, guard.args[1] + 1, start)
        return positive_from(f, guard.args[0] - guard.args[1] + 1, lower)
    if _is_positive(f, guard, start):
        return start
    return _by_intervals(f, guard, start)


def positive_from(f: Summand, part: Expr, start: int) -> int:
    if f.field.sign(f.at(f.field.x, part)) <= 0:
        raise UnsupportedError(f"cannot show that {f.field.describe(part)} is positive in a sum")
    return _past_zeros(f, part, start)


def _is_positive(f: Summand, part: Expr, start: int) -> bool:
    """Whether the form shows it, from `start` on, given that the part is analytic there."""
    if (fraction := f.fraction(part)) is not None:
        p = fraction[0]
        if any(value_flags(c) & COMPLEX for c in p) or not any(p):
            return False
        return past_roots(f.field, p, start) == start and f.field.sign(f.at(start, part)) > 0
    if part.head in ("Add", "Mul"):
        return all(_is_positive(f, arg, start) for arg in part.args)
    if power := as_power(part):
        return not ex.holds(part, "I") and _is_positive(f, power[0], start)
    if part.head == "log":
        return _is_positive(f, part.args[0] - 1, start)
    return part.head in ("gamma", "factorial") or (
        part.head == "harmonic" and _is_positive(f, part.args[0], start)
    )


def _by_intervals(f: Summand, guard: Expr, start: int) -> int:
    from hardyfield_germs.enclosures.statements import Range, sign_on, threshold

    name = f.index.name
    try:
        if sign_on(f.field, guard, Range(name, ex.number(start), ex.INFINITY)):
            return start
        return max(start, int(fmpq(threshold(f.field, guard, name)[1]).ceil()))
    except (UndecidedError, UndefinedError, UnsupportedError) as error:
        raise UndecidedError(
            f"cannot show that {f.field.describe(guard)} keeps away from zero in a sum: {error}"
        ) from None


def rational_polynomial(p: Polynomial) -> fmpq_poly | None:
    rationals = [c for c in p if not isinstance(c, Constant | Germ)]
    return fmpq_poly(rationals) if len(rationals) == len(p) else None


def past_roots(field: Field, p: Polynomial, start: int) -> int:
    """An integer, `start` or later, that is beyond every real root."""
    if any(value_flags(c) & COMPLEX for c in p):
        p = list(univariate.product(field, p, [field.conjugate(c) for c in p]))
    if (exact := rational_polynomial(p)) is not None:
        if all(c >= 0 for c in exact.coeffs()) and start > 0:
            return start
        with precision(64):
            roots = cast(list[tuple[acb, int]], exact.complex_roots())
            tops = [z.real.upper().floor() for z, _ in roots if z.imag.contains(0)]
        return max([start, *[int(only_integer(top) or 0) + 1 for top in tops]])
    # The region is split only if nothing else will do.
    for sign, steps in ((field.known_sign, _TRIED_STEPS), (field.sign, (0,))):
        for step in steps:
            first, *others = map(scalar, univariate.shifted(field, p, start + step))
            if (own := sign(first)) and all(sign(c) == own for c in others if c):
                return start + step
    raise UndecidedError("cannot bound the poles of a summand; use assume")


def whole_roots(p: Polynomial) -> list[int]:
    exact = rational_polynomial(p)
    roots: list[Value] = [root for root, _ in exact.roots()] if exact else []
    return sorted([n for n in map(whole, roots) if n is not None])
