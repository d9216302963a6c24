"""The sums that hold the variable and have closed forms, so that nothing is dropped from them."""

from __future__ import annotations

from collections.abc import Iterator
from math import factorial

from flint import fmpq

from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr
from hardyfield_germs.constants.scalars import Scalar
from hardyfield_germs.germs.field import Field
from hardyfield_germs.germs.germ import Germ, Value, total
from hardyfield_germs.polynomials import univariate

from . import classical
from .shapes import powers
from .summand import Divergence, Polynomial, Summand, as_power, factors, plus, replaced, whole
from .waves import turned

_Geometric = tuple[Polynomial, Expr, Value]

_MOST_SKIPPED = 10


def closed_form(f: Summand, angle: Scalar, low: Value, high: Value | None) -> Value | None:
    free, own = f.apart()
    for method in (_of_line, _geometric, _binomial, _exponential, _shifted, _logarithmic):
        if (value := method(f.like(own), angle, low, high)) is not None:
            return f.field.multiply(value, f.at(0, free))
    return None


def _of_line(f: Summand, angle: Scalar, low: Value, high: Value | None) -> Value | None:
    """A power or logarithm of a linear function gives Hurwitz's zeta, or loggamma."""
    field = f.field
    (base, n), *others = factors(f.expr)
    logarithmic = base.head == "log" and n == 1
    base, exponent = (base.args[0], ex.ZERO) if logarithmic else as_power(base) or (base, ex.ONE)
    line = None if others or f.holds_index(exponent) else f.linear(base)
    if angle or line is None or classical.is_complex(*line) or field.is_zero(line[1]):
        return None
    p, step = f.at(0, exponent) * n, field.absolute(line[1])
    if high is None and (field.sign(line[1]) < 0 or field.sign(p + 1) >= 0):
        return None
    # In units of the step, the terms run from `first` up to `last`.
    ends = [k if k is None else field.divide(f.at(k, base), step) for k in (low, high)]
    first, last = ends[:: field.sign(line[1])]
    if first is None or field.sign(first) <= 0 or isinstance(p, Germ):
        return None
    if logarithmic and last is not None:
        loggammas = field.apply("loggamma", last + 1) - field.apply("loggamma", first)
        return loggammas + field.log(step) * (last + 1 - first)
    top = 0 if last is None else classical.power_sum(field, -p, last)
    return (top - classical.power_sum(field, -p, first - 1)) * field.power(step, p)


def _polynomial_and_power(f: Summand, angle: Scalar) -> _Geometric | None:
    """p, c·z^k and z·exp(i·angle), if the summand is p(k)·c·z^k."""
    own = list(powers(f, f.expr))
    fast = [(b, e) for b, e in own if f.holds_index(e) or f.moves(e)]
    p = f.polynomial(ex.mul(*[b**e for b, e in own if (b, e) not in fast]))
    if p is None or any(f.holds_index(b) or not f.linear(e) for b, e in fast):
        return None
    core = ex.mul(*[b**e for b, e in fast])
    if any(f.field.is_zero(f.at(0, b)) for b, _ in fast):
        return None
    return p, core, f.field.divide(f.at(1, core), f.at(0, core)) * turned(f.field, angle, 1)


def _geometric(f: Summand, angle: Scalar, low: Value, high: Value | None) -> Value | None:
    field = f.field
    if (own := _polynomial_and_power(f, angle)) is None or field.is_zero(own[2] - 1):
        return None
    p, core, z = own
    if high is None and field.sign(z * field.conjugate(z) - 1) >= 0:
        if all(map(field.is_zero, p)):
            return 0
        raise Divergence("the series diverges")
    q = classical.geometric_antidifference(field, p, z)

    def at(k: Value) -> Value:
        with f.resumed():
            return univariate.value_at(q, k) * f.at(k, core) * turned(field, angle, k)

    return (0 if high is None else at(high)) - at(low - 1)


def _beside(f: Summand, angle: Scalar, kernel: Expr, n: int) -> _Geometric | None:
    """The same for what is left beside the factor kernel^n."""
    own = list(factors(f.expr))
    if (kernel, n) not in own:
        return None
    own.remove((kernel, n))
    return _polynomial_and_power(f.like(ex.mul(*[base**e for base, e in own])), angle)


def _differences(field: Field, p: Polynomial) -> Iterator[Value]:
    """The coefficients in Newton's basis, binomial(k, j)."""
    for _ in range(len(p)):
        yield p[0]
        p = plus(list(univariate.shifted(field, p, 1)), [-c for c in p])


def _skipped(f: Summand, angle: Scalar, start: int, low: Value) -> Value | None:
    """The terms from `start` up to the range, if they are few."""
    first = whole(low)
    if first is None or not start <= first < _MOST_SKIPPED:
        return None
    with f.resumed():
        return total(f.field, [f.at(j) * turned(f.field, angle, j) for j in range(start, first)])


def _binomial(f: Summand, angle: Scalar, low: Value, high: Value | None) -> Value | None:
    field = f.field
    kernel = next((base for base, _ in factors(f.expr) if base.head == "binomial"), None)
    if kernel is None or kernel.args[1] != f.index or f.holds_index(kernel.args[0]):
        return None
    if not isinstance(high, Germ) or f.at(0, kernel.args[0]) != high:
        return None
    found = _beside(f, angle, kernel, 1)
    if found is None or (skipped := _skipped(f, angle, 0, low)) is None:
        return None
    p, core, z = found
    with f.resumed():
        terms = [
            c
            * field.apply("binomial", high, j)
            * field.power(z, j)
            * field.oscillation.wholes.power(1 + z, high - j)
            for j, c in enumerate(_differences(field, p))
        ]
        return total(field, terms) * f.at(0, core) - skipped


def _exponential(f: Summand, angle: Scalar, low: Value, high: Value | None) -> Value | None:
    field = f.field
    found = _beside(f, angle, ex.call("factorial", f.index), -1) if high is None else None
    if found is None or (skipped := _skipped(f, angle, 0, low)) is None:
        return None
    p, core, z = found
    terms = [
        field.power(z, j) * c * fmpq(1, factorial(j)) for j, c in enumerate(_differences(field, p))
    ]
    return total(field, terms) * field.exp(z) * f.at(0, core) - skipped


def _shifted(f: Summand, angle: Scalar, low: Value, high: Value | None) -> Value | None:
    """The series of exp, with factorial(k + c) for its kernel."""
    kernel = next((base for base, _ in factors(f.expr) if base.head == "factorial"), None)
    line = None if kernel is None else f.linear(kernel.args[0])
    if kernel is None or line is None or line[1] != 1 or not (c := whole(line[0])):
        return None
    moved, old = (f.like(own).moved(f.index - c).expr for own in (f.expr, kernel))
    g = f.like(replaced(moved, old, ex.call("factorial", f.index)))
    value = _exponential(g, angle, low + c, high)
    return None if value is None else value * turned(f.field, angle, -c)


def _logarithmic(f: Summand, angle: Scalar, low: Value, high: Value | None) -> Value | None:
    field = f.field
    found = _beside(f, angle, f.index, -1) if high is None else None
    if found is None or len(found[0]) > 1 or (skipped := _skipped(f, angle, 1, low)) is None:
        return None
    (c,), core, z = found
    if field.sign(z * field.conjugate(z) - 1) >= 0:
        return None
    return -field.log(1 - z) * c * f.at(0, core) - skipped
