"""Lambert's W, on its principal branch and, for negative arguments, on the branch -1.

It has Taylor's series at a regular point, and a series in sqrt(2(ez + 1)) at the branch point -1/e.
Where L = log(z) is large, W = L - log(L) + Σ Pₙ(log L)/Lⁿ, with Stirling numbers in the polynomials.
Every derivative is rational in W and z, which lets the zero test prove that W·exp(W) = z.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count
from math import factorial
from typing import NamedTuple

from flint import fmpq, fmpq_poly, fmpz

from hardyfield import UndefinedError, UnsupportedError
from hardyfield.plugin import (
    COMPLEX,
    HALF,
    Derivation,
    Expr,
    Field,
    FormalAtom,
    Germ,
    Grading,
    LocalFunction,
    Monomial,
    Scalar,
    Stream,
    Substitution,
    Term,
    Value,
    Writer,
    call,
    infinite_sum,
    total,
    value_flags,
)

from .increments import at_infinity, valuation
from .lambert_values import lambert_value
from .values import imaginary_sign, real_sign, scalar, whole


def _written(z: Expr, branch: int) -> Expr:
    return call("LambertW", z, branch) if branch else call("LambertW", z)


def _derivative(field: Field, w: Value, order: int, in_logarithm: bool) -> Value:
    """The derivative of W with respect to log(z); or that with respect to z, times z^order."""
    variable = fmpq_poly([0, 1])
    top = variable
    for k in range(1, order):
        derived = variable * ((variable + 1) * top.derivative() - (2 * k - 1) * top)
        top = derived if in_logarithm else derived - k * (variable + 1) ** 2 * top
    powers = [field.power(w, k) * c for k, c in enumerate(top.coeffs()) if c]
    return total(field, powers) * field.power(w + 1, 1 - 2 * order)


class _Taylor(LocalFunction):
    """W(c + ε) - w, where w is W(c)."""

    def __init__(self, field: Field, c: Scalar, w: Scalar, branch: int) -> None:
        super().__init__(field)
        self.c, self.w, self.branch = c, w, branch
        self.flags = value_flags(c) | value_flags(w)

    def coefficient(self, k: int) -> Scalar:
        if k == 0 or not self.c:
            return fmpq((-k) ** (k - 1), factorial(k)) if k else 0
        scale = self.field.constants.power(self.c, -k) * fmpq(1, factorial(k))
        return scalar(_derivative(self.field, self.w, k, False)) * scale

    def expression(self, argument: Expr, order: int) -> Expr:
        write = self.field.expr
        return _written(argument + write(self.c), self.branch) + write(-self.w)

    def derivative(self, small: Germ) -> Value:
        w = self(small) + self.w
        return self.field.divide(w, w + 1) * self.field.power(small + self.c, -1)

    def conjugate(self) -> LocalFunction:
        field, mirror = self.field, self.field.constants.conjugate
        branch = -1 - self.branch if field.is_real(self.c) else 0
        return field.local(_Taylor, mirror(self.c), mirror(self.w), branch)


class _BranchPoint(LocalFunction):
    """1 + W(z), where 2(ez + 1) = p², at p = unit·ε for an ε in the right half-plane."""

    def __init__(self, field: Field, unit: Scalar) -> None:
        super().__init__(field)
        self.unit = unit
        self.flags = value_flags(unit) & COMPLEX
        self._series = [fmpq(-1), fmpq(1)]
        self._squares = [fmpq(2), fmpq(-1)]

    def coefficient(self, k: int) -> Scalar:
        mu, alpha = self._series, self._squares
        while (n := len(mu)) <= k:
            alpha.append(sum([mu[j] * mu[n + 1 - j] for j in range(2, n)], fmpq()))
            lagged = fmpq(n - 1, n + 1) * (mu[n - 2] / 2 + alpha[n - 2] / 4)
            mu.append(lagged - alpha[n] / 2 - mu[n - 1] / (n + 1))
        return self.field.constants.power(self.unit, k) * mu[k] if k else 0

    def expression(self, argument: Expr, order: int) -> Expr:
        field, unit = self.field, self.unit
        z = (field.expr(unit * unit * HALF) * argument**2 - 1) * call("exp", -1)
        principal = (real_sign(field, unit) or imaginary_sign(field, unit)) > 0
        return _written(z, 0 if principal else -1) + 1

    def derivative(self, small: Germ) -> Value:
        field, slope = self.field, small * (self.unit * self.unit)
        ratio = field.divide(self(small) - 1, self(small))
        return ratio * field.divide(slope, slope * small * HALF - 1)

    def conjugate(self) -> LocalFunction:
        return self.field.local(_BranchPoint, -self.unit)


class _OfLogarithm(NamedTuple):
    """W as a function of L = log(z), or of L = log(-z) if `sign` is -1 and z is near 0."""

    sign: int

    def head(self, field: Field, log: Value) -> Value:
        return log - field.log(log * self.sign)

    def direct(self, field: Field, z: Germ) -> Value:
        return self.head(field, z) + field.atom(_Correction, self, z).power()

    def derivative(self, field: Field, z: Value, order: int) -> Value:
        return _derivative(field, at_infinity(field, self, z), order, True)

    def expression(self, writer: Writer, z: Value) -> Expr:
        field = writer.field
        angle = field.real_and_imaginary(z)[1]
        lower = self.sign < 0 or field.is_zero_everywhere(angle + field.constants.pi)
        return _written(writer.write(field.exp(z) * self.sign), -1 if lower else 0)


class _Correction(FormalAtom):
    """W - L + log(L), which tends to 0."""

    def __init__(self, field: Field, function: _OfLogarithm, log: Germ) -> None:
        self.function, self.log = function, log
        self.inner = field.log(log * function.sign)
        super().__init__(field, (log, self.inner), log.level)

    def terms(self, grading: Grading) -> Iterator[Term]:
        field = self.field

        def summands() -> Iterator[tuple[Scalar, Stream | None, Scalar, Value]]:
            gain = -valuation(field, self.log, self.level)
            powers: list[Value] = [1]
            for n in count(1):
                powers.append(powers[-1] * self.inner * fmpq(1, n))
                weights = [int(fmpz.stirling_s1(n, n - m + 1)) for m in range(1, n + 1)]
                polynomial = total(field, [p * s for p, s in zip(powers[1:], weights, strict=True)])
                summand = polynomial * field.power(self.log, -n)
                yield gain * n, grading.stream(summand), 0, (-1) ** (n + 1)

        return infinite_sum(summands(), field.tick)

    def dominant(self) -> tuple[Scalar, Monomial] | None:
        return self.field.evident_leading(self.field.divide(self.inner, self.log))

    def derivative(self, derivation: Derivation) -> Value:
        field = self.field
        w = self.function.head(field, self.log) + self.power()
        return (field.power(self.log, -1) - field.power(w + 1, -1)) * derivation(self.log)

    def substituted(self, substitution: Substitution) -> Value:
        log = substitution(self.log)
        return at_infinity(self.field, self.function, log) - self.function.head(self.field, log)

    def expression(self, writer: Writer) -> Expr:
        head = self.function.head(self.field, self.log)
        return self.function.expression(writer, self.log) + writer.write(-head)


def _at_branch_point(field: Field, gap: Value, branch: int) -> Value:
    """W(z), where gap = ez + 1 is small."""
    first = field.leading(gap)
    if first is None:
        return -1
    unit: Scalar = -1 if branch else 1
    if field.is_real(first[0]) and field.sign(first[0]) < 0:
        unit *= field.constants.i * (imaginary_sign(field, gap) or 1)
        gap = -gap
    return field.local(_BranchPoint, unit)(field.power(gap * 2, HALF)) - 1


def lambertw(field: Field, z: Value, index: Value = 0) -> Value:
    ring, branch = field.constants, whole(index)
    if branch not in (0, -1):
        raise UnsupportedError("LambertW is known on the branches 0 and -1 only")
    gap = z * ring.exp(1) + 1
    if field.real and (field.sign(gap) < 0 or (branch and field.sign(z) >= 0)):
        domain = "[-1/e, 0)" if branch else "[-1/e, oo)"
        raise UndefinedError(f"LambertW of a value outside {domain}")
    if branch and not (field.is_real(z) and field.sign(z) < 0):
        raise UnsupportedError("the branch -1 of LambertW is known for negative arguments only")
    c, scale = field.limit(z)
    if scale.factors:
        log = field.log(-z) - ring.i * ring.pi if branch else field.log(z)
        return at_infinity(field, _OfLogarithm(1), log)
    if field.is_zero(c):
        if branch:
            return at_infinity(field, _OfLogarithm(-1), field.log(-z))
        return field.local(_Taylor, 0, 0, 0)(z - c)
    if field.is_zero(c + ring.exp(-1)):
        return _at_branch_point(field, gap, branch)
    field.require_nonzero(c)
    if field.is_real(c) and field.sign(c + ring.exp(-1)) < 0 and imaginary_sign(field, z) < 0:
        # From below the cut, the principal branch continues into the branch -1.
        branch = -1
    w = lambert_value(field, c, branch)
    return field.local(_Taylor, c, w, branch)(z - c) + w
