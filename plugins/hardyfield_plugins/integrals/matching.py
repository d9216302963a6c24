"""∫ A(t)·h(λ·φ(t)) dt as λ → ∞, by matching an outer expansion with an inner one at each end.

Where φ keeps away from 0, h may be expanded at infinity, and integrated term by term. Where φ tends
to 0, take u = φ(t) for the variable, expand A·dt/du = g(u) at 0, and integrate that term by term:
u^a gives λ^(-a-1) times a Mellin transform of h. Cut the path between the two regions. Both sets of
integrals diverge at the cut, in the same way, so the whole is the sum of their finite parts; and
logarithms of λ come from the terms 1/u that the two have in common. This is the theorem of
Handelsman and Lew. It needs expansions of g and h in powers and logarithms, h locally integrable,
and convergence.

For h = exp(-s) the outer expansion is empty, which gives Watson's lemma and Laplace's method: the
path is cut where the exponent turns, and each piece has its peak at an end. For h = exp(i·s) both
ends of each piece count, which gives the method of stationary phase.

Several kernels may be multiplied if no two have an inner region at the same end.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, partial
from itertools import chain, count, takewhile

from flint import fmpq

from hardyfield.errors import UnsupportedError
from hardyfield.syntax.expr import Expr
from hardyfield_germs.calculus.composition import compose
from hardyfield_germs.calculus.inverse import inverse
from hardyfield_germs.constants.scalars import OSCILLATING, Scalar, narrowed, reciprocal
from hardyfield_germs.germs.basis import Element
from hardyfield_germs.germs.germ import Germ, Value, total, value_flags
from hardyfield_germs.germs.stream import Stream
from hardyfield_germs.polynomials import univariate

from .ends import Approach, converges, waves
from .expansions import Part, Summand, flattened, growth, merged, slow_part
from .formulas import log
from .paths import Path, piecewise
from .power_logs import PowerLog, at_infinity, at_zero, in_powers_of
from .spans import End
from .steady import finite_part


class Kernel:
    """h(λ·φ(t)), with the ends at which φ tends to 0. h is written in the bound symbol."""

    def __init__(self, path: Path, h: Expr, rate: Value, shape: Expr, ends: list[End]) -> None:
        self.path, self.scope, self.field = path, path.scope, path.field
        self.h, self.rate, self.shape, self.ends = h, rate, shape, ends
        self.level, self.pace = growth(self.field, rate)
        self.far: Value = 0
        """h at infinity; 0 if the outer expansion is known to be empty."""
        self.smooth = True
        self.steep = False
        """Whether h outgrows every power at 0. Then g must be flat, and has no inner terms."""

    def check(self) -> None:
        """Proves the hypotheses on h, and finds `far`."""
        field, scope = self.field, self.scope
        far = Approach(scope, self.h, End(None, 1)).value
        self.far = slow_part(field, far, field.basis.x)
        if value_flags(self.far) & OSCILLATING:
            raise UnsupportedError(f"the factor {scope.describe(self.h)} oscillates")
        if self.ends:
            pieces = piecewise(Path(scope, 0, None), lambda piece: (piece, piece.analytic(self.h)))
            inner = [(f, end) for piece, f in pieces for end in piece.ends if end.point]
            if not all(converges(scope, f, end) for f, end in inner):
                raise UnsupportedError("a pole of the integrand moves along the path")
            near = Approach(scope, self.h, End(0, 1)).value
            level = field.limit(near)[1].level
            self.steep = bool(level and level.rank > field.basis.x.rank)
            if self.steep and value_flags(near) & OSCILLATING:
                raise UnsupportedError(f"the factor {scope.describe(self.h)} oscillates")
            self.smooth = self.steep or (self._near[1] and not inner)

    @cached_property
    def _near(self) -> tuple[Value, bool]:
        return self._without_waves(Approach(self.scope, self.h, End(0, 1)).value)

    def _without_waves(self, value: Value) -> tuple[Value, bool]:
        """Beside a smooth factor, a fast wave adds nothing but to finite parts. Was there none?"""
        field = self.field
        found = waves(field, slow_part(field, value, field.basis.x))
        for phase in found:
            if phase and growth(field, phase)[0].rank < field.basis.x.rank:
                raise UnsupportedError("the integrand oscillates too slowly at an end")
        return found.get(0, 0), not any(found)

    def outer_terms(self) -> Iterator[PowerLog]:
        return at_infinity(self.field, self.far)

    def density(self, amplitude: Expr, end: End) -> Stream:
        """The series of g in u = 1/X."""
        field, scope, x = self.field, self.scope, self.field.basis.x
        u = Approach(scope, self.shape, end).value
        size = field.limit(field.power(u, -1))[1]
        if not size.without(x).factors:
            u = slow_part(field, u, x)
            assert isinstance(u, Germ)
            g = field.divide(Approach(scope, amplitude, end).density, field.derivative(u))
            calm = self._calm(g * -end.outward)
            return Stream(lambda: in_powers_of(field, calm, u))
        return field.grading(x).stream(self._by_inverse(amplitude, end))

    def _by_inverse(self, amplitude: Expr, end: End) -> Value:
        field, scope = self.field, self.scope
        t = end.at(field, inverse(field, field.power(Approach(scope, self.shape, end).value, -1)))
        with scope.continuous():
            g = scope.at(amplitude, t) * field.derivative(t) * field.basis.x.power(2)
        return self._calm(g * end.outward)

    def _calm(self, g: Value) -> Value:
        g, calm = self._without_waves(g)
        if not calm and not self.smooth:
            raise UnsupportedError("two factors of the integrand oscillate at one end")
        return g

    def inner(self, end: End, amplitude: Expr) -> Iterator[Summand]:
        field, g = self.field, self.density(amplitude, end)
        first = next(at_zero(field, g), None)
        if first is None:
            return iter(())
        lowest = first.power + 1

        def common(terms: Iterator[PowerLog], sign: int) -> Iterator[Summand]:
            return ((-b.power * self.pace, partial(self._common, g, b, end, sign)) for b in terms)

        # In a term of the integrand that diverges, the finite part is to be taken in t.
        h = field.grading(field.basis.x).stream(self._near[0])
        near = takewhile(lambda b: b.power + lowest <= 0, at_zero(field, h))
        return merged(
            (((a.power + 1) * self.pace, partial(self._moment, a)) for a in at_zero(field, g)),
            common(self.outer_terms(), 1),
            common(reversed(list(near)), -1),
        )

    def slowly(self, end: End, amplitude: Expr) -> tuple[Element, Part]:
        """If g starts with u^a·L(1/u) for a slow L that is no polynomial in the logarithm.

        Then L(λ/s) has a Taylor series in log s, and that outweighs every later power of λ.
        """
        field, scope, x = self.field, self.scope, self.field.basis.x
        g = self._by_inverse(amplitude, end)
        size = (field.leading(g) or (1, field.one))[1]
        a, log_x = -size.degree(x), field.basis.iterated_log(1)
        slow = slow_part(field, g * x.power(a), log_x)
        if not a > -1 or not isinstance(slow, Germ) or self.level is not x:
            raise UnsupportedError("the amplitude has no expansion in powers and logarithms")

        def summand(k: int, derived: Value) -> Value:
            moment = finite_part(
                scope, scope.t ** scope.write(a) * log(scope.t) ** k * self.h, 0, None
            )
            return compose(field, derived, self.rate) * moment

        def summands() -> Iterator[Summand]:
            derived: Value = slow
            for k in count():
                yield k - size.degree(log_x), partial(summand, k, derived)
                derived = field.derivative(derived) * field.x * fmpq(-1, k + 1)

        return log_x, Part(field.power(self.rate, -a - 1), summands)

    def _moment(self, a: PowerLog) -> Value:
        """The finite part of a term of g times h, in s."""
        scope, field, t = self.scope, self.field, self.scope.t
        logs = (
            univariate.shifted(field, list(a.logs), -field.log(self.rate)) if a.logs[1:] else a.logs
        )
        found = [
            finite_part(scope, t ** scope.write(a.power) * log(t) ** m * self.h, 0, None) * c
            for m, c in enumerate(logs)
            if c
        ]
        return total(field, found) * field.power(self.rate, -a.power - 1)

    def in_shape(self, b: PowerLog) -> list[Value]:
        """A term of h over φ^power, as a polynomial in log φ."""
        field = self.field
        logs = (
            univariate.shifted(field, list(b.logs), field.log(self.rate)) if b.logs[1:] else b.logs
        )
        return [c * field.power(self.rate, b.power) for c in logs]

    def _common(self, g: Stream, b: PowerLog, end: End, sign: int) -> Value:
        """What both regions hold of a term of h: its integral from s = 1 to the end in t."""
        field, found = self.field, []
        near = Approach(self.scope, self.shape, end)
        for a in takewhile(lambda a: a.power + b.power <= -1, at_zero(field, g)):
            n = narrowed(a.power + b.power + 1)
            for m, c in enumerate(univariate.product(field, list(a.logs), self.in_shape(b))):
                own = near.constant_term(self._primitive(n, m, near.value))
                if field.is_zero(n):
                    own -= self._primitive(0, m, field.power(self.rate, -1))
                found.append(own * c)
        return total(field, found) * sign

    def _primitive(self, n: Scalar, m: int, u: Value) -> Value:
        """Of u^(n-1)·log(u)^m."""
        field = self.field
        if field.is_zero(n):
            return field.power(field.log(u), m + 1) * fmpq(1, m + 1)
        own = field.power(u, n) * (field.power(field.log(u), m) if m else 1)
        return (own - (self._primitive(n, m - 1, u) * m if m else 0)) * reciprocal(n)


def outer(path: Path, amplitude: Expr) -> Iterator[Summand]:
    yield 0, lambda: finite_part(path.scope, amplitude, path.low.point, path.high.point)


def spread(
    kernels: Sequence[Kernel], amplitude: Expr, integrate: Callable[[Expr], Iterator[Summand]]
) -> Iterator[Summand]:
    """An integral, with these kernels expanded at infinity."""
    if not kernels:
        return integrate(amplitude)
    kernel, scope = kernels[0], kernels[0].scope

    def scaled(b: PowerLog, m: int, c: Value) -> Iterator[Summand]:
        own = amplitude * kernel.shape ** scope.write(b.power) * log(kernel.shape) ** m
        for exponent, compute in spread(kernels[1:], own, integrate):
            yield exponent - b.power * kernel.pace, partial(_times, compute, c)

    def sums() -> Iterator[tuple[Scalar, Iterator[Summand]]]:
        floor: Scalar | None = None
        for b in kernel.outer_terms():
            own = merged(*[scaled(b, m, c) for m, c in enumerate(kernel.in_shape(b)) if c])
            if floor is None:
                # Later terms are no more singular than the first, as φ keeps away from 0 there.
                if (first := next(own, None)) is None:
                    return
                floor, own = first[0] + b.power * kernel.pace, chain([first], own)
            yield floor - b.power * kernel.pace, own

    return flattened(sums())


def _times(compute: Callable[[], Value], c: Value) -> Value:
    return compute() * c
