"""`sum(f, k, a, b)` and `product(f, k, a, b)`: which method takes which range and summand.

A short range is written out. A summand that is free of the variable has an antidifference, in
`partial`; so has a sum of such summands with factors that are free of the index. Any other is for
`moving`. A product is the exponential of a sum of logarithms.

As in SymPy, the sum from a to b for b < a is minus that from b + 1 to a - 1.
"""

from __future__ import annotations

from contextlib import suppress
from functools import reduce

from hardyfield.errors import UndecidedError, UndefinedError, UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr
from hardyfield_germs.constants.scalars import Constant, Scalar
from hardyfield_germs.germs.evaluator import Evaluator
from hardyfield_germs.germs.germ import Germ, Value, total
from hardyfield_germs.germs.wholes import Progression, TooCoarse

from .partial import Primitive, unnested, written_out
from .spans import Cut
from .summand import MOST_WRITTEN, Divergence, Summand, as_power, factors, whole
from .waves import harmonics, turned, wave

Bound = Value | None
"""None is infinite."""

_MOST_FACTORS = 2_000


def sum_germ(evaluate: Evaluator, call: Expr) -> Value:
    ranges = _ranges(evaluate, call)
    try:
        return total(evaluate.field, [_sum(f, low, high) * sign for f, low, high, sign in ranges])
    except Divergence:
        f = ranges[0][0]
        if f.field.is_zero(f.at(0, f.apart()[0])):
            raise UnsupportedError(f"the sum of {f!r} is 0 times a divergent series") from None
        raise


def product_germ(evaluate: Evaluator, call: Expr) -> Value:
    field, ranges = evaluate.field, _ranges(evaluate, call)
    values = [field.power(_product(f, low, high), sign) for f, low, high, sign in ranges]
    return reduce(field.multiply, values)


def _ranges(evaluate: Evaluator, call: Expr) -> list[tuple[Summand, Value, Bound, int]]:
    """Ranges that run upwards, from a bound that does not tend to -∞, each with a sign."""
    field, (body, index, *bounds) = evaluate.field, call.args
    f = Summand.read(evaluate, body, index)
    low = None if bounds[0] == -ex.INFINITY else _bound(evaluate, bounds[0])
    high = None if bounds[1] == ex.INFINITY else _bound(evaluate, bounds[1])
    sign = 1
    if low is not None and high is not None and field.sign(high - low + 1) < 0:
        low, high, sign = high + 1, low - 1, -1
    if low is not None and not _falls(f, low):
        return [(f, low, high, sign)]
    mirrored, top = f.moved(-index), None if low is None else -low
    if high is not None and (_falls(f, high) or (whole(high) is not None and high < 0)):  # type: ignore[operator]
        return [(mirrored, -high, top, sign)]
    return [(mirrored, 1, top, sign), (f, 0, high, sign)]


def _falls(f: Summand, bound: Value) -> bool:
    return isinstance(bound, Germ) and f.field.sign(bound) < 0


def _bound(evaluate: Evaluator, expr: Expr) -> Value:
    field, wholes = evaluate.field, evaluate.field.oscillation.wholes
    value = evaluate(expr)
    if (n := whole(value)) is not None:
        return n
    # In an inner sum, x stands for the outer index.
    inner = evaluate.name is None and isinstance(value, Germ)
    with wholes.along(Progression(0, 1)) if inner else evaluate.resumed():
        try:
            if wholes.is_whole(value):
                return value
        except TooCoarse:
            if not inner:
                raise
    raise UnsupportedError(
        f"a bound of a sum or product must be whole, and {field.describe(expr)} is not shown to be;"
        " use floor"
    )


def _count(low: Value, high: Bound) -> int | None:
    return None if high is None else whole(high - low + 1)


def _sum(f: Summand, low: Value, high: Bound) -> Value:
    field, count = f.field, _count(low, high)
    if count is not None and count <= MOST_WRITTEN:
        with f.resumed():
            return total(field, [f.at(low + j) for j in range(count)])
    if not f.moves(f.expr):
        return _free(f, low, high)
    if (flat := unnested(f)).summand.expr != f.expr and all(
        _holds_throughout(f, condition, low, high) for condition in flat.conditions
    ):
        try:
            return _sum(flat.summand, low, high)
        except UndefinedError as error:
            raise UnsupportedError(f"the closed form inside {f!r} fails: {error}") from None
    if (separate := _separated(f)) is not None:
        try:
            values = [field.multiply(f.at(0, c), _free(g, low, high)) for c, g in separate]
            return total(field, values)
        except UndefinedError:
            # The parts may diverge where the whole does not.
            if len(separate) == 1:
                raise
    if count is not None:
        raise UnsupportedError(f"a sum of {count} terms that hold the variable is too long")
    waves = harmonics(f)
    try:
        value = total(field, [_harmonic(f.like(g), angle, low, high) for angle, g in waves.items()])
    except UndefinedError as error:
        if len(waves) == 1:
            raise
        # The formula for one residue class may have a pole in another.
        raise UnsupportedError(f"one harmonic of {f!r} has no sum: {error}") from None
    return value if ex.holds(f.expr, "I") or not field.real else field.real_and_imaginary(value)[0]


def _free(f: Summand, low: Value, high: Bound) -> Value:
    first, last = whole(low), None if high is None else whole(high)
    if first is not None and last is not None:
        with suppress(UnsupportedError, UndecidedError, UndefinedError):
            primitive = Primitive(f)
            if all(piece.closed for piece in primitive.pieces) and primitive.start(first) <= last:
                return primitive.constant(first) + primitive.at(last)
        return written_out(f, first, last)
    primitive = _primitive(f, high)
    # A bound with a parameter must be where the closed form holds.
    for bound in (low - 1 if first is None else None, high):
        if isinstance(bound, Constant):
            start = primitive.start(1)
            if f.field.sign(bound + 1 - start) < 0 and f.polynomial(f.expr) is None:
                raise UnsupportedError(f"the sum of {f!r} is known for bounds from {start - 1} on")
    top = primitive.limit() if high is None else primitive.at(high)
    return top - primitive.at(low - 1) if first is None else top + primitive.constant(first)


def _primitive(f: Summand, high: Bound) -> Primitive:
    try:
        return Primitive(f)
    except UndefinedError as error:
        if high is None or isinstance(high, Germ):
            raise
        raise UnsupportedError(f"a long sum needs {f!r} beyond its range too: {error}") from None


def _holds_throughout(f: Summand, condition: Expr, low: Value, high: Bound) -> bool:
    """Whether a linear function is positive on the range."""
    line = f.linear(condition)
    if line is None or f.field.sign(f.at(low, condition)) <= 0:
        return False
    return f.field.sign(line[1] if high is None else f.at(high, condition)) > 0


def _separated(f: Summand) -> list[tuple[Expr, Summand]] | None:
    """The summand as a sum of products, of a factor free of the index and one free of the rest."""
    found: dict[Expr, Expr] = {}
    for own in f.terms(_spread(f, f.expr)):
        free, rest = f.like(own).apart()
        if f.moves(rest):
            return None
        found[free] = found.get(free, ex.ZERO) + rest
    return [(free, f.like(rest)) for free, rest in found.items()]


def _spread(f: Summand, expr: Expr) -> Expr:
    """Roots and logarithms of products, taken apart where the moving factor is positive."""
    if not f.moves(expr) or not f.holds_index(expr):
        return expr
    power = as_power(expr)
    if expr.head in ("Add", "Mul") or (power and whole(power[1].value)):
        return Expr(expr.head, tuple([_spread(f, arg) for arg in expr.args]))
    if expr.head == "log" or (power and not f.holds_index(power[1]) and not f.moves(power[1])):
        free, rest = f.like(_spread(f, power[0] if power else expr.args[0])).apart()
        value = f.at(0, free)
        if not f.moves(rest) and f.field.is_real(value) and f.field.sign(value) > 0:
            if power:
                return free ** power[1] * rest ** power[1]
            return ex.call("log", free) + ex.call("log", rest)
    return expr


def _harmonic(f: Summand, angle: Scalar, low: Value, high: Bound) -> Value:
    """The sum of exp(i·angle·k)·f(k), for an f that does not oscillate."""
    from . import exact, moving

    field = f.field
    waved = f.like(f.expr * wave(field, angle, f.index))
    if not f.moves(f.expr):
        return _sum(waved, low, high)
    if (count := _count(low, high)) is not None:
        if count > MOST_WRITTEN:
            raise UnsupportedError(f"a sum of {count} terms that hold the variable is too long")
        with f.resumed():
            values = [f.at(low + j) * turned(field, angle, low + j) for j in range(count)]
        return total(field, values)
    if (value := exact.closed_form(f, angle, low, high)) is not None:
        return value
    try:
        return moving.asymptotic(f, angle, low, high)
    except Cut as cut:
        with f.resumed():
            last = field.apply("floor", cut.point)
        return _harmonic(f, angle, low, last) + _harmonic(f, angle, last + 1, high)
    except UnsupportedError as refusal:
        terms = f.terms(f.expr)
        with suppress(UnsupportedError, UndefinedError):
            if len(terms) > 1:
                return total(field, [_harmonic(f.like(own), angle, low, high) for own in terms])
        # Two tails can each have a scale of their own.
        with suppress(UnsupportedError, UndefinedError, Cut):
            if high is not None:
                first, second = (moving.asymptotic(f, angle, k, None) for k in (low, high + 1))
                return first - second
        raise refusal from None


def _product(f: Summand, low: Value, high: Bound) -> Value:
    field, count = f.field, _count(low, high)
    if count is not None and count <= (MOST_WRITTEN if f.moves(f.expr) else _MOST_FACTORS):
        return _multiplied(f, low, count)
    if f.moves(f.expr):
        for bound, inward in ((low, 1), (high, -1)):
            if bound is not None and field.is_zero(_multiplied(f, bound, 1)):
                _product(f, low + (inward > 0), high if inward > 0 or high is None else high - 1)
                return 0
    for sign in (1, -1) if high is not None else (1,):
        try:
            value = _by_logarithms(f, sign, low, high)
        except UndefinedError as error:
            if not (isinstance(error.part, Expr) and error.part.head == "log"):
                raise
        else:
            return value
    raise UnsupportedError(f"the factors {f!r} of a product are not shown to keep one sign")


def _multiplied(f: Summand, low: Value, count: int) -> Value:
    if count > _MOST_FACTORS:
        raise UnsupportedError(f"{f!r} is regular only after {count} factors, which is too many")
    with f.resumed():
        return reduce(f.field.multiply, [1, *[f.at(low + j) for j in range(count)]])


def _by_logarithms(f: Summand, sign: int, low: Value, high: Bound) -> Value:
    """The product of factors that have this sign, but for the first few."""
    field = f.field
    head: Value = 1
    logarithm = f.like(_logarithm(f, f.expr * sign))
    if not f.moves(f.expr) and (first := whole(low)) is not None:
        primitive = _primitive(logarithm, high)
        low = primitive.start(first)
        if (count := _count(first, high)) is not None and count < low - first:
            return _multiplied(f, first, count)
        head = _multiplied(f, first, low - first)
        if high is None and field.is_zero(head):
            return 0
    if high is not None and sign < 0:
        with f.resumed():
            head *= turned(field, field.constants.pi, high - low + 1)
    try:
        return head * field.exp(_sum(logarithm, low, high))
    except Divergence:
        if f.moves(f.expr):
            raise UnsupportedError(f"the product of {f!r} may diverge to 0") from None
        if Primitive(logarithm).falls():
            return 0
        raise


def _logarithm(f: Summand, expr: Expr) -> Expr:
    """A real logarithm, with a varying exponent brought in front."""
    (base, n), *others = factors(expr)
    power = None if others else as_power(base)
    if power and (f.holds_index(power[1]) or f.moves(power[1])):
        return power[1] * n * (ex.ONE if power[0] == ex.E else ex.call("log", power[0]))
    return ex.call("log", expr)
