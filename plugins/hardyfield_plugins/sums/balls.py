"""Rigorous balls around the sums and products that stay in an answer.

A series is added up to some N. If Y is the beginning of the formal antidifference of f, then its
tail is -Y(N) plus that of the rest f(k) - Y(k) + Y(k - 1). Interval arithmetic bounds that rest by
C·k^-m on all of [N, ∞), and so its tail by C·N^(1 - m)/(m - 1). For a summand that falls faster
than all powers, Y is 0.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from math import factorial
from time import monotonic

from flint import acb, arb, ctx, fmpq

from hardyfield.base.rationals import only_integer
from hardyfield.errors import HardyfieldError, TimeLimitError, UndecidedError, UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.balls import Encloser, precision, unbounded
from hardyfield.syntax.expr import Expr
from hardyfield.syntax.functions import FunctionTable
from hardyfield_germs.calculus.composition import valuation
from hardyfield_germs.constants.scalars import Scalar
from hardyfield_germs.germs.field import Field, asking_field
from hardyfield_germs.germs.germ import Value

from .differences import Antidifference, by_growth, grows, is_fast
from .summand import MOST_ENCLOSED, Summand, replaced, whole
from .waves import harmonics, turned, wave

# Beyond this precision a series gets no narrower, as the work would grow too fast.
_MOST_BITS = 280
_GUARD_BITS = 20
# The time limit of a ball that no computation asks for.
_SECONDS = 8


def sum_ball(call: Expr, enclose: Encloser) -> acb:
    body, index, low, high = call.args
    if high != ex.INFINITY:
        return sum(_terms(call, enclose, lambda z: -z), acb(0))
    return _infinite(body, index, _integer(enclose(low)), enclose)


def product_ball(call: Expr, enclose: Encloser) -> acb:
    body, index, low, high = call.args
    if high == ex.INFINITY:
        return _infinite(ex.call("log", body), index, _integer(enclose(low)), enclose).exp()
    product = acb(1)
    for factor in _terms(call, enclose, inverse=lambda z: 1 / z):
        product *= factor
    return product


def _integer(ball: acb) -> int:
    n = only_integer(ball.real) if ball.is_finite() and ball.imag.contains(0) else None
    if n is None or not ball.is_exact():
        raise UnsupportedError("a sum or product has a value only between whole bounds")
    return int(n)


def _terms(call: Expr, enclose: Encloser, inverse: Callable[[acb], acb]) -> list[acb]:
    body, index, *bounds = call.args
    low, high = (_integer(enclose(bound)) for bound in bounds)
    if abs(high - low) > MOST_ENCLOSED:
        raise UnsupportedError(
            f"a sum or product of {abs(high - low)} terms is too long to enclose"
        )
    indices = range(low, high + 1) if low <= high else range(high + 1, low)
    values = [_at(body, index, k, enclose) for k in indices]
    return values if low <= high else list(map(inverse, values))


def _at(body: Expr, index: Expr, k: int, enclose: Encloser) -> acb:
    if asker := asking_field.get():
        asker.tick()
    return _Whole(enclose.functions, {**enclose.values, index.name: acb(k)})(body)


class _Whole(Encloser):
    """A power with an exactly whole exponent keeps a negative base real, and takes 0."""

    def _compute(self, node: Expr) -> acb:
        n = self(node.args[1]) if node.head == "Pow" else None
        whole = only_integer(n) if n is not None and n.is_exact() else None
        if whole is not None and abs(whole) < 2**62:
            return self(node.args[0]) ** int(whole)
        return super()._compute(node)


def _infinite(body: Expr, index: Expr, first: int, enclose: Encloser) -> acb:
    values = {name: _exact(enclose(ex.symbol(name))) for name in body.symbols() - {index.name}}
    bits = min(ctx.prec, _MOST_BITS)
    body = body.substitute(values)
    if own := _unpaired(body, index, first):
        ball = _series(own[0], index, own[1], bits, enclose.functions)
        if ball.is_finite():
            return ball
    return _series(body, index, first, bits, enclose.functions)


def _unpaired(body: Expr, k: Expr, first: int) -> tuple[Expr, int] | None:
    """The alternating series, if the terms are g(2k) - g(2k ± 1). Its bounds are cheaper."""
    if body.head == "Add":
        g = replaced(ex.add(*body.args[:-1]), 2 * k, k)
        for j in (1, -1):
            if body == g.substitute({k.name: 2 * k}) - g.substitute({k.name: 2 * k + j}):
                return ex.power(-1, k) * g, 2 * first + min(j, 0)
    return None


def _exact(ball: acb) -> Expr:
    if not ball.is_exact() or not ball.imag.is_zero():
        raise UnsupportedError("a series has a ball only at exact binary values of its symbols")
    mantissa, exponent = ball.real.man_exp()
    return ex.number(fmpq(2) ** int(exponent) * mantissa)


@lru_cache(maxsize=256)
def _series(body: Expr, index: Expr, first: int, bits: int, functions: FunctionTable) -> acb:
    from ..integrals.quadrature import scratch_field

    f = Summand(scratch_field(functions), body, index)
    asker = asking_field.get()
    f.field.deadline = asker.deadline if asker else monotonic() + _SECONDS
    with precision(bits + _GUARD_BITS):
        enclose = Encloser(functions, {})
        try:
            own, head = _less_a_difference(f)
            waves = {0: ex.ZERO, **harmonics(own)} if head != 0 else harmonics(own)
            tails = [_Tail(f.like(g), a, bits, ex.ZERO if a else head) for a, g in waves.items()]
            last = max([tail.cutoff(first, enclose) for tail in tails])
            value = sum([tail.beyond(last, enclose) for tail in tails], acb(0))
        except TimeLimitError:
            if asker:
                asker.tick()
            raise UndecidedError(f"found no bound for the tail of the sum of {f!r}") from None
        except HardyfieldError:
            return unbounded()
        terms = [_at(body, index, k, enclose) for k in range(first, last + 1)]
        real = not ex.holds(body, "I") and all(own.imag.is_zero() for own in terms)
        value += sum(terms)
        return acb(value.real) if real else value


def _less_a_difference(f: Summand) -> tuple[Summand, Expr]:
    """g and G, if the summand is written g(k) - G(k) + G(k - 1). Bounds are cheaper for g alone."""
    terms = f.expr.args if f.expr.head == "Add" else ()
    for place in range(1, len(terms) - 1):
        head = f.like(-terms[place])
        if ex.add(*terms[place + 1 :]) == ex.add(head.moved(f.index - 1).expr):
            smooth = list(harmonics(head)) == [0]
            return (f.like(ex.add(*terms[:place])), head.expr) if smooth else (f, ex.ZERO)
    return f, ex.ZERO


def _by_polygamma(expr: Expr) -> Expr:
    """Hurwitz's zeta and the harmonic numbers of a whole order, in a function that has bounds."""
    if not expr.args:
        return expr
    args = tuple(map(_by_polygamma, expr.args))
    if expr.head in ("zeta", "harmonic") and len(args) == 2:
        order, z = args if expr.head == "zeta" else (args[1], args[0] + 1)
        if (m := whole(order.value) or 0) > 1:
            tail = ex.call("polygamma", m - 1, z) * ex.number(fmpq((-1) ** m, factorial(m - 1)))
            return tail if expr.head == "zeta" else ex.call("zeta", m) - tail
    return Expr(expr.head, args)


class _Tail:
    """The tails of exp(i·angle·k)·f(k), less the differences of `head`."""

    def __init__(self, f: Summand, angle: Scalar, bits: int, head: Expr) -> None:
        self.f, self.angle, self.bits, self.head = f, angle, bits, head
        field: Field = f.field
        germ = f.at(field.x)
        groups = list(by_growth(field, germ))
        if any(grows(field, scale) for scale, _ in groups):
            raise UnsupportedError("the series diverges")
        tame = sum([c for scale, c in groups if not scale.factors and not is_fast(field, c)])
        self.order = max(3, bits // 12 - 1) if tame else 1
        self.known: Value = 0
        if tame:
            atom = field.atom(Antidifference, angle, field.one, tame, None)
            self.known = atom.leading_part(self.order)
        c, scale = field.limit(self.known - f.at(field.x, head))
        if scale.factors or not field.is_zero(c):
            raise UnsupportedError("the series is not shown to converge")

    def cutoff(self, first: int, enclose: Encloser) -> int:
        """A guess at the N from which on the rest is negligible. No proof rests on it."""
        last = max(first, 0) + (10 * self.order**2 if self.order > 1 else 16)
        while self.order == 1 and 2 * last < MOST_ENCLOSED:
            size = _at(self.f.expr, self.f.index, last, enclose).abs_upper() * last
            if size < arb(2) ** -self.bits:
                break
            last += last // 2
        return last

    def beyond(self, last: int, enclose: Encloser) -> acb:
        from hardyfield_germs.enclosures.statements import Range, bound_on

        f, field, k = self.f, self.f.field, self.f.index
        previous, derived = self.known, self.known
        count = self.order
        while count - self.order < -valuation(field, self.known, field.basis.x):
            count += 1
        for j in range(1, count + 1):
            derived = field.derivative(derived) * fmpq(-1, j)
            previous += derived
        step = self.known - previous * turned(field, self.angle, -1)
        # The rest, and Lagrange's remainder in Taylor's formula for Y(k - 1).
        rests = [f.expr - f.of_germ(step).expr, f.of_germ(field.derivative(derived)).expr]
        if any(ex.holds(rest, "I") for rest in rests):
            germs = [f.at(field.x) - step, field.derivative(derived)]
            rests = [f.of_germ(own).expr for g in germs for own in field.real_and_imaginary(g)]
        excess = self.order - fmpq(1, 2)
        far, scale = Range(k.name, ex.number(last), ex.INFINITY), k ** (-1 - excess)
        size = sum(
            [
                bound_on(field, _by_polygamma(own), scale, far, crude=True)
                for own in rests
                if own != 0
            ]
        )
        error = arb(
            0, (arb(size * (1 / excess + fmpq(1, last))) * arb(last) ** -arb(excess)).upper()
        )
        value = -_at(f.of_germ(self.known).expr * wave(field, self.angle, k), k, last, enclose)
        return value + _at(self.head, k, last, enclose) + acb(error, error)
