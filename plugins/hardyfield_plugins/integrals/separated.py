"""The integral of a separated integrand on a path: finds each term's kernels and their regions."""

from __future__ import annotations

from functools import partial, reduce

from hardyfield.errors import UndecidedError, UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr
from hardyfield_germs.constants.scalars import OSCILLATING, flags_of, reciprocal
from hardyfield_germs.germs.basis import Element
from hardyfield_germs.germs.germ import Germ, value_flags

from .ends import Approach, continued, converges, limit, turn
from .expansions import Part
from .formulas import derivative, exp
from .kernels import Reader, Term
from .matching import Kernel, outer, spread
from .paths import Path
from .power_logs import at_zero
from .products import positive, times, write
from .spans import End, Product
from .steady import Outcome, between


def separated(path: Path, f: Expr, strict: bool = True) -> Outcome:
    """The integral is known to converge. Unless `strict`, its expansion may be all zeros."""
    reader = Reader(path)
    found = [_Integral(reader, own, strict).outcome() for own in reader.grouped(reader.terms(f))]
    return reduce(Outcome.plus, found, Outcome())


def without_kernels(path: Path, f: Expr) -> Outcome:
    """Only if each term is a germ times a function of t, for then nothing is dropped."""
    reader = Reader(path)
    terms = reader.grouped(reader.terms(f))
    if not all(own.is_plain for own in terms):
        raise reader.refusal()
    return reduce(
        Outcome.plus, [_Integral(reader, own, True).outcome() for own in terms], Outcome()
    )


class _Integral:
    """Of one term."""

    def __init__(self, reader: Reader, own: Term, strict: bool) -> None:
        self.reader, self.scope, self.field = reader, reader.scope, reader.field
        self.path, self.strict = reader.path, strict
        apart, exponent = reader.apart(list(own.exponent))
        whole = times(self.scope, own.product, self.path.product(exp(apart)))
        self.c, self.amplitude = whole.c, write(self.scope, Product(1, whole.powers))
        self.factors = list(own.factors)
        self.peak: Product | None = None
        """A term of the exponent that grows with x."""
        for p in exponent:
            if not self.field.limit(p.c)[1].factors or self._is_in_kernel(p):
                self.factors.append(reader.exponential([p]))
            elif self.peak is None:
                self.peak = p
            else:
                raise UnsupportedError("the exponent grows with the variable in two ways")

    def _is_in_kernel(self, p: Product) -> bool:
        names = ex.mul(*self.factors).symbols()
        if not any(s.name in names for s in self.reader.variables):
            return False
        try:
            known = self.reader.known(positive(self.reader.path, p))
        except UnsupportedError:
            return False
        shared = known.symbols() & names if known else ()
        return any(s.name in shared for s in self.reader.variables)

    def outcome(self) -> Outcome:
        scope, functions = self.scope, self._functions()
        if not functions and self.peak is None:
            return between(self.path, self.amplitude).times(self.c)
        if self.path.moves:
            self.path = self._widened()
        kernels = [self._kernel(s, h) for s, h in functions.items()]
        ends = [end for kernel in kernels for end in kernel.ends]
        if len(set(ends)) < len(ends):
            raise UnsupportedError("the integrand has layers of two widths at one end")
        if len(kernels) + (self.peak is not None) > 1 and any(kernel.steep for kernel in kernels):
            raise UnsupportedError("a factor of the integrand grows too fast at an end")
        self._require_bounded(kernels)
        if self.peak is not None:
            return self._peaks(self.peak, kernels)
        sums = [partial(spread, kernels, self.amplitude, partial(outer, self.path))]
        for kernel in kernels:
            others = [own for own in kernels if own is not kernel]
            for end in () if kernel.steep else kernel.ends:
                sums.append(partial(spread, others, self.amplitude, partial(kernel.inner, end)))
                next(at_zero(self.field, kernel.density(self.amplitude, end)), None)
        parts = [(kernel.level, Part(self.c, own)) for own in sums for kernel in kernels[:1]]
        _require_one_level(kernels)
        return Outcome(0, tuple(parts), scope.flags(self.amplitude) & OSCILLATING)

    def _functions(self) -> dict[Expr, Expr]:
        """Each symbol s with its function h."""
        found: dict[Expr, Expr] = {}
        for factor in self.factors:
            own = [s for s in self.reader.variables if s.name in factor.symbols()]
            if len(own) > 1:
                raise self.reader.refusal()
            if own:
                found[own[0]] = found.get(own[0], ex.ONE) * factor
            else:
                self.c *= self.scope.value(factor)
        return {s: h.substitute({s.name: self.scope.t}) for s, h in found.items()}

    def _widened(self) -> Path:
        """A path that only grows may take its limit at once, if the peaks are not at those ends."""
        path, hull = self.path, self.path.hull
        if (
            hull is None
            or self.peak is None
            or any(path.approached(e) not in hull.ends for e in path.ends)
        ):
            raise UnsupportedError("both the integrand and its limits hold the variable")
        return hull

    def _kernel(self, s: Expr, h: Expr) -> Kernel:
        rate, shape = self.reader.variables[s]
        written = write(self.scope, shape)
        limits = [(end, limit(self.scope, written, end)[0]) for end in self.path.ends]
        ends = [end for end, value in limits if value is not None and self.field.is_zero(value)]
        kernel = Kernel(self.path, h, rate, written, ends)
        kernel.check()
        return kernel

    def _require_bounded(self, kernels: list[Kernel]) -> None:
        """A term has a finite part if it diverges like a power at most."""
        scope, field = self.scope, self.field
        whole = self.amplitude * (exp(write(scope, self.peak)) if self.peak else 1)
        for kernel in kernels:
            whole *= kernel.h.substitute({scope.name: scope.write(kernel.rate) * kernel.shape})
        for end, own in zip(self.path.ends, self.reader.path.ends, strict=True):
            steep = any(kernel.steep and end in kernel.ends for kernel in kernels)
            if steep and not Approach(scope, whole, end).converges(absolutely=True):
                raise UnsupportedError("a factor of the integrand grows too fast at an end")
            if end == own and continued(scope, self.amplitude, end) is not None:
                continue
            level = field.limit(Approach(scope, self.amplitude, end).value)[1].level
            fast = level is not None and level.rank > field.basis.x.rank
            if (fast or end != own) and not converges(scope, whole, end):
                raise UnsupportedError("the terms of the integrand diverge too fast, one by one")

    def _peaks(self, peak: Product, others: list[Kernel]) -> Outcome:
        """The kernel exp(c·λ·ψ), with ψ monotonic."""
        scope, field, path = self.scope, self.field, self.path
        c, _ = field.limit(peak.c)
        rate, phase = peak.c * reciprocal(c), write(scope, Product(1, peak.powers))
        if flags_of(c) & OSCILLATING or value_flags(rate) & OSCILLATING or not field.is_real(rate):
            raise UnsupportedError("the exponent oscillates with the variable")
        slope = self.reader.path.sign(derivative(phase, scope.name))
        rise = field.sign(field.real_and_imaginary(c)[0]) * slope
        if not slope or (not rise and (self.reader.path.moves or any(k.ends for k in others))):
            raise UnsupportedError("cannot separate the oscillation from the other factors")
        parts, flags = [], 0
        for end, own in zip(path.ends, self.reader.path.ends, strict=True):
            if rise * end.outward < 0:
                continue
            top = limit(scope, phase, end)[0]
            if not rise:
                self._require_calm(phase, end, top is None)
                if top is None:
                    continue
            if top is None or isinstance(own.point, Germ) or any(end in k.ends for k in others):
                raise UnsupportedError("the peak of the integrand moves with the variable")
            inward = -slope * end.outward
            shape = (phase - scope.write(top) - self._hidden_slope(phase, end)) * inward
            kernel = Kernel(path, exp(scope.write(c * inward) * scope.t), rate, shape, [end])
            _require_one_level([kernel, *others])
            level, part = self._at_peak(kernel, end, others, bool(rise))
            scale = self.c * turn(field, peak.c * top)
            parts.append((level, part._replace(scale=part.scale * scale)))
            flags |= value_flags(scale) & OSCILLATING
        if not parts:
            raise UnsupportedError("the integral is smaller than every power")
        return Outcome(0, tuple(parts), flags)

    def _hidden_slope(self, phase: Expr, end: End) -> Expr:
        """At a lone zero of ψ', the linear term of ψ. It is 0, but cancels only by its form."""
        scope = self.scope
        if end.point is None or end.point not in scope.lone_zeros:
            return ex.ZERO
        slope = derivative(phase, scope.name)
        powers = self.path.product(slope).powers
        bases = [base for base, n in powers if n == 1]
        if continued(scope, slope, end) is None:
            return ex.ZERO
        if not any(scope.has_lone_zero(base, end.point) for base in bases):
            return ex.ZERO
        return scope.write(scope.at(slope, end.point)) * (scope.t - scope.write(end.point))

    def _at_peak(
        self, kernel: Kernel, end: End, others: list[Kernel], fades: bool
    ) -> tuple[Element, Part]:
        plain = continued(
            self.scope, self.amplitude + derivative(kernel.shape, self.scope.name), end
        )
        if fades and plain is None:
            try:
                first = next(at_zero(self.field, kernel.density(self.amplitude, end)), None)
            except UndecidedError:
                if others:
                    raise
                return kernel.slowly(end, self.amplitude)
            if first is None and self.strict:
                raise UnsupportedError("the peak of the integrand moves with the variable")
        return kernel.level, Part(
            1, partial(spread, others, self.amplitude, partial(kernel.inner, end))
        )

    def _require_calm(self, phase: Expr, end: End, endless: bool) -> None:
        """Where the phase grows without end, integration by parts leaves nothing if A/ψ' fades."""
        if not endless and continued(self.scope, self.amplitude, end) is not None:
            return
        near = Approach(self.scope, self.amplitude / derivative(phase, self.scope.name), end)
        if value_flags(near.value) & OSCILLATING or (endless and near.trend(near.value) >= 0):
            raise UnsupportedError("the amplitude of the oscillation is not calm at an end")


def _require_one_level(kernels: list[Kernel]) -> None:
    if any(kernel.level is not kernels[0].level for kernel in kernels):
        raise UnsupportedError("the factors of the integrand depend on the variable on two scales")
