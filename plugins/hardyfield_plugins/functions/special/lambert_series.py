"""The local functions of Lambert's W, at a regular point and at the branch point -1/e."""

from __future__ import annotations

from math import factorial

from flint import fmpq, fmpq_poly

from hardyfield.plugin import (
    COMPLEX,
    HALF,
    Expr,
    Field,
    Germ,
    LocalFunction,
    Scalar,
    Value,
    call,
    total,
    value_flags,
)

from .values import faces_left, is_small, on_axis, scalar


def written(z: Expr, branch: int) -> Expr:
    return call("LambertW", z, branch) if branch else call("LambertW", z)


def derivative_of(field: Field, w: Value, order: int, in_logarithm: bool) -> Value:
    """The derivative of W with respect to log(z); or that with respect to z, times z^order."""
    variable = fmpq_poly([0, 1])
    top = variable
    for k in range(1, order):
        derived = variable * ((variable + 1) * top.derivative() - (2 * k - 1) * top)
        top = derived if in_logarithm else derived - k * (variable + 1) ** 2 * top
    powers = [field.power(w, k) * c for k, c in enumerate(top.coeffs()) if c]
    return total(field, powers) * field.power(w + 1, 1 - 2 * order)


class _Sheet(LocalFunction):
    """W near a point. What is the branch -1 on the cut is the principal branch just below it.

    So a function that is `lower` has two forms, and takes the `off_axis` one where ε is not real.
    """

    def __init__(self, field: Field, key: tuple[Scalar, ...], lower: bool, off_axis: bool) -> None:
        super().__init__(field)
        self._key, self.lower, self.off_axis = key, lower, off_axis
        self.branch = -1 if lower and not off_axis else 0

    def __call__(self, small: Value, order: int = 0) -> Value:
        if self.lower and self.field.is_real(small) == self.off_axis:
            return self.field.local(type(self), *self._key, not self.off_axis)(small, order)
        return super().__call__(small, order)


class Taylor(_Sheet):
    """W(c + ε) - w, where w is W(c) on the given branch."""

    def __init__(self, field: Field, c: Scalar, w: Scalar, branch: int, off_axis: bool) -> None:
        super().__init__(field, (c, w, branch), branch != 0, off_axis)
        self.c, self.w, self.centre = c, w, c
        self.flags = value_flags(c) | value_flags(w)

    def coefficient(self, k: int) -> Scalar:
        if k == 0 or not self.c:
            return fmpq((-k) ** (k - 1), factorial(k)) if k else 0
        scale = self.field.constants.power(self.c, -k) * fmpq(1, factorial(k))
        return scalar(derivative_of(self.field, self.w, k, False)) * scale

    def expression(self, argument: Expr, order: int) -> Expr:
        write = self.field.expr
        return written(argument + write(self.c), self.branch) + write(-self.w)

    def derivative(self, small: Germ) -> Value:
        w = self(small) + self.w
        return self.field.divide(w, w + 1) * self.field.power(small + self.c, -1)

    def equals(self, small: Germ, candidate: Value) -> bool:
        field, w = self.field, candidate + self.w
        return is_small(field, candidate) and field.is_zero(w * field.exp(w) - small - self.c)

    def conjugate(self) -> LocalFunction:
        field, mirror = self.field, self.field.constants.conjugate
        # Conjugation swaps the two branches on the cut, and nowhere else.
        on_cut = on_axis(field, self.c) and field.sign(self.c + field.constants.exp(-1)) < 0
        branch = -1 if self.lower != on_cut else 0
        return field.local(Taylor, mirror(self.c), mirror(self.w), branch, False)


class BranchPoint(_Sheet):
    """1 + W(z), where 2(ez + 1) = p², at p = unit·ε for an ε in the right half-plane."""

    def __init__(self, field: Field, unit: Scalar, off_axis: bool) -> None:
        super().__init__(field, (unit,), faces_left(field, unit), off_axis)
        self.unit = unit
        self.flags = value_flags(unit) & COMPLEX
        self._series = [fmpq(-1), fmpq(1)]
        self._products = [fmpq(2), fmpq(-1)]

    def coefficient(self, k: int) -> Scalar:
        # The recurrence of Corless, Gonnet, Hare, Jeffrey and Knuth.
        mu, alpha = self._series, self._products
        while (n := len(mu)) <= k:
            alpha.append(sum([mu[j] * mu[n + 1 - j] for j in range(2, n)], fmpq()))
            lagged = fmpq(n - 1, n + 1) * (mu[n - 2] / 2 + alpha[n - 2] / 4)
            mu.append(lagged - alpha[n] / 2 - mu[n - 1] / (n + 1))
        return self.field.constants.power(self.unit, k) * mu[k] if k else 0

    def expression(self, argument: Expr, order: int) -> Expr:
        z = (self.field.expr(self.unit * self.unit * HALF) * argument**2 - 1) * call("exp", -1)
        return written(z, self.branch) + 1

    def derivative(self, small: Germ) -> Value:
        field, slope = self.field, small * (self.unit * self.unit)
        ratio = field.divide(self(small) - 1, self(small))
        return ratio * field.divide(slope, slope * small * HALF - 1)

    def conjugate(self) -> LocalFunction:
        return self.field.local(BranchPoint, -self.unit, False)
