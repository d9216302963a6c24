"""y = erfcinv(exp(-L)), for a large L.

By the series of erfc, w = y² solves w = L + h(w), where

    h(w) = -log(πw)/2 + log Σ (-1)ᵏ·(2k - 1)!!/(2w)ᵏ.

Lagrange's formula gives y = √L + Σ Dⁿ⁻¹(hⁿ/(2√L))/n!, which is √L·(1 + Σ Pₙ(ℓ)/Lⁿ) with
polynomials Pₙ in ℓ = log(πL). The series diverges, and stands for the exact function.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count
from math import factorial
from typing import NamedTuple

from flint import fmpq, fmpq_poly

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
    call,
    infinite_sum,
    total,
    valuation,
)

from ..special.increments import Remainder, at_infinity


def _logarithm_of_series() -> Iterator[fmpq]:
    """The coefficients of 1/w, 1/w², ... in h."""
    series, logs = [fmpq(1)], [fmpq(0)]
    for n in count(1):
        series.append(series[-1] * fmpq(1 - 2 * n, 2))
        logs.append(series[n] - sum([logs[k] * series[n - k] * k for k in range(n)], fmpq(0)) / n)
        yield logs[n]


def _polynomials(field: Field) -> Iterator[fmpq_poly]:
    """P₁, P₂, ... On the way, powers[n][k] is the coefficient of 1/Lᵏ in hⁿ⁺¹."""
    h, logs = [fmpq_poly([0, -HALF])], _logarithm_of_series()
    powers = [h]
    for order in count(1):
        result = fmpq_poly(0)
        for n in range(order):
            field.tick()
            k = order - 1 - n
            if n:
                products = [powers[n - 1][j] * h[k - j] for j in range(k + 1)]
                powers[n].append(sum(products, fmpq_poly(0)))
            derived = powers[n][k]
            for j in range(k, k + n):
                derived = derived.derivative() - derived * (j + HALF)
            result += derived / (2 * factorial(n + 1))
        yield result
        h.append(fmpq_poly([next(logs)]))
        powers.append([])


class OfLogarithm(NamedTuple):
    """y as a function of L."""

    name: str = "erfcinv"

    def direct(self, field: Field, z: Germ) -> Value:
        return field.power(z, HALF) * (1 + field.atom(_Correction, self, z).power())

    def derivative(self, field: Field, z: Value, order: int) -> Value:
        """A polynomial in y and p = y', as p' = 2y·p² - p."""
        y, ring = at_infinity(field, self, z), field.constants
        p = field.exp(y * y - z) * ring.power(ring.pi, HALF) * HALF
        weights = {(0, 1): 1}
        for _ in range(order - 1):
            old, weights = weights, {}
            for (a, b), w in old.items():
                for key, factor in (((a - 1, b + 1), a), ((a + 1, b + 1), 2 * b), ((a, b), -b)):
                    if factor:
                        weights[key] = weights.get(key, 0) + w * factor
        terms = [field.power(y, a) * field.power(p, b) * w for (a, b), w in weights.items()]
        return total(field, terms)

    def expression(self, writer: Writer, z: Value) -> Expr:
        return call(self.name, writer.write(writer.field.exp(-z)))

    def takes(self, field: Field, z: Value, value: Value) -> bool:
        return field.is_zero(field.log(field.apply("erfc", value)) + z)


class _Correction(Remainder):
    """y/√L - 1, which tends to 0; `z` is L."""

    function: OfLogarithm

    def __init__(self, field: Field, function: OfLogarithm, log: Germ) -> None:
        self.function, self.z = function, log
        self.inner = field.log(log * field.constants.pi)
        self.factor = field.power(log, HALF)
        super().__init__(field, (log, self.inner), log.level)

    def terms(self, grading: Grading) -> Iterator[Term]:
        field = self.field

        def summands() -> Iterator[tuple[Scalar, Stream | None, Scalar, Value]]:
            gain = -valuation(field, self.z, self.level)
            powers: list[Value] = [1]
            for n, p in enumerate(_polynomials(field), 1):
                powers.append(powers[-1] * self.inner)
                polynomial = total(field, [powers[k] * c for k, c in enumerate(p.coeffs())])
                yield gain * n, grading.stream(polynomial * field.power(self.z, -n)), 0, 1

        return infinite_sum(summands(), field.tick)

    def dominant(self) -> tuple[Scalar, Monomial] | None:
        return self.field.evident_leading(self.field.divide(self.inner, self.z * -4))

    def derivative(self, derivation: Derivation) -> Value:
        field, z = self.field, self.z
        slope = self.function.derivative(field, z, 1) * field.power(z, -HALF)
        return (slope - field.divide(1 + self.power(), z * 2)) * derivation(z)

    def substituted(self, substitution: Substitution) -> Value:
        field, log = self.field, substitution(self.z)
        return at_infinity(field, self.function, log) * field.power(log, -HALF) - 1

    def expression(self, writer: Writer) -> Expr:
        scale = writer.write(self.field.power(self.z, -HALF))
        return self.function.expression(writer, self.z) * scale - 1
