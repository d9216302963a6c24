"""Lambert's W, on its principal branch and, for negative arguments, on the branch -1.

It has Taylor's series at a regular point, and a series in sqrt(2(ez + 1)) at the branch point -1/e.
Where L = log(z) is large, W = L - log(L) + Σ Pₙ(log L)/Lⁿ, where Pₙ holds Stirling numbers.
Every derivative is rational in W and z, which lets the zero test prove that W·exp(W) = z.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from flint import fmpq, fmpz

from hardyfield import UndefinedError, UnsupportedError
from hardyfield.plugin import (
    HALF,
    Derivation,
    Expr,
    Field,
    Germ,
    Grading,
    Monomial,
    Scalar,
    Stream,
    Substitution,
    Term,
    Value,
    Writer,
    infinite_sum,
    total,
    valuation,
)

from .increments import Remainder, at_infinity
from .lambert_series import BranchPoint, Taylor, derivative_of, written
from .lambert_values import lambert_value
from .values import imaginary_sign, on_axis, undisguised, whole


class _OfLogarithm(NamedTuple):
    """W as a function of L = log(z), or of L = log(-z) if `sign` is -1 and z is near 0."""

    sign: int

    def head(self, field: Field, log: Value) -> Value:
        return log - field.log(log * self.sign)

    def direct(self, field: Field, z: Germ) -> Value:
        return self.head(field, z) + field.atom(_Correction, self, z).power()

    def derivative(self, field: Field, z: Value, order: int) -> Value:
        return derivative_of(field, at_infinity(field, self, z), order, True)

    def expression(self, writer: Writer, z: Value) -> Expr:
        field = writer.field
        angle = field.real_and_imaginary(z)[1]
        lower = self.sign < 0 or field.is_zero_everywhere(angle + field.constants.pi)
        return written(writer.write(field.exp(z) * self.sign), -1 if lower else 0)

    def takes(self, field: Field, z: Value, value: Value) -> bool:
        return field.is_zero(value + field.log(value * self.sign) - z)


class _Correction(Remainder):
    """W - L + log(L), which tends to 0; `z` is L."""

    function: _OfLogarithm

    def __init__(self, field: Field, function: _OfLogarithm, log: Germ) -> None:
        self.function, self.z = function, log
        self.inner = field.log(log * function.sign)
        super().__init__(field, (log, self.inner), log.level)

    def terms(self, grading: Grading) -> Iterator[Term]:
        field = self.field

        def summands() -> Iterator[tuple[Scalar, Stream | None, Scalar, Value]]:
            gain = -valuation(field, self.z, self.level)
            powers: list[Value] = [1]
            for n in count(1):
                powers.append(powers[-1] * self.inner * fmpq(1, n))
                weights = [int(fmpz.stirling_s1(n, n - m + 1)) for m in range(1, n + 1)]
                polynomial = total(field, [p * s for p, s in zip(powers[1:], weights, strict=True)])
                summand = polynomial * field.power(self.z, -n)
                yield gain * n, grading.stream(summand), 0, (-1) ** (n + 1)

        return infinite_sum(summands(), field.tick)

    def dominant(self) -> tuple[Scalar, Monomial] | None:
        return self.field.evident_leading(self.field.divide(self.inner, self.z))

    def derivative(self, derivation: Derivation) -> Value:
        field = self.field
        w = self.function.head(field, self.z) + self.power()
        return (field.power(self.z, -1) - field.power(w + 1, -1)) * derivation(self.z)

    def substituted(self, substitution: Substitution) -> Value:
        log = substitution(self.z)
        return at_infinity(self.field, self.function, log) - self.function.head(self.field, log)

    def expression(self, writer: Writer) -> Expr:
        head = self.function.head(self.field, self.z)
        return self.function.expression(writer, self.z) + writer.write(-head)


def _at_branch_point(field: Field, gap: Value, branch: int) -> Value:
    """W(z), where gap = ez + 1 is small."""
    first = field.leading(gap)
    if first is None:
        return -1
    unit: Scalar = -1 if branch else 1
    if field.is_real(first[0]) and field.sign(first[0]) < 0:
        unit *= field.constants.i * (imaginary_sign(field, gap) or 1)
        gap = -gap
    return field.local(BranchPoint, unit, False)(field.power(gap * 2, HALF)) - 1


def lambertw(field: Field, z: Value, index: Value = 0) -> Value:
    ring, branch = field.constants, whole(undisguised(field, index))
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
        return field.local(Taylor, 0, 0, 0, False)(z - c)
    if field.is_zero(c + ring.exp(-1)):
        return _at_branch_point(field, gap, branch)
    field.require_nonzero(c)
    if on_axis(field, c) and field.sign(c + ring.exp(-1)) < 0 and imaginary_sign(field, z) < 0:
        # From below the cut, the principal branch continues into the branch -1.
        branch = -1
    w = lambert_value(field, c, branch)
    return field.local(Taylor, c, w, branch, False)(z - c) + w
