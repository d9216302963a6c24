"""Interned products of powers: the monomials of both constants and germs."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Generic, Protocol, Self, TypeVar

from flint import fmpq


class Indexed(Protocol):
    index: int


Base = TypeVar("Base", bound=Indexed)
Exponent = TypeVar("Exponent")
Product = TypeVar("Product", bound="PowerProduct[Any, Any]")


class PowerProduct(Generic[Base, Exponent]):
    """Equal products are one object, so dictionaries compare them by identity."""

    __slots__ = ("factors", "index", "products", "table")

    def __init__(
        self, table: ProductTable[Any], factors: tuple[tuple[Base, Exponent], ...]
    ) -> None:
        self.table = table
        self.factors = factors
        self.index = len(table.known)
        self.products: dict[Any, Any] = {}

    def __mul__(self, other: Self) -> Self:
        product: Self | None = self.products.get(other)
        if product is None:
            if not self.factors:
                return other
            if not other.factors:
                return self
            left, right = self.factors, other.factors
            made: Self
            if left[-1][0].index < right[0][0].index:
                made = self.table.of(left + right)
            elif right[-1][0].index < left[0][0].index:
                made = self.table.of(right + left)
            else:
                exponents: dict[Base, Any] = dict(left)
                for base, exponent in right:
                    if base not in exponents:
                        exponents[base] = exponent
                    elif merged := exponents[base] + exponent:
                        exponents[base] = merged
                    else:
                        del exponents[base]
                made = self.table.get(exponents)
            product = self.products[other] = made
        return product

    def __pow__(self, power: Any) -> Self:
        if not self.factors:
            return self
        result: Self = self.table.of(tuple([(base, e * power) for base, e in self.factors]))
        return result

    def without(self, unwanted: Base) -> Self:
        result: Self = self.table.of(tuple([f for f in self.factors if f[0] is not unwanted]))
        return result

    def degree(self, wanted: Base) -> Exponent | int:
        for base, exponent in self.factors:
            if base is wanted:
                return exponent
        return 0


class ProductTable(Generic[Product]):
    def __init__(self, make: Callable[[Any, Any], Product]) -> None:
        self.make = make
        self.known: dict[tuple[Any, ...], Product] = {}
        self.one = self.get({})

    def get(self, exponents: dict[Any, Any]) -> Product:
        if len(exponents) > 1:
            return self.of(tuple(sorted(exponents.items(), key=_age)))
        return self.of(tuple(exponents.items()))

    def of(self, factors: tuple[tuple[Any, Any], ...]) -> Product:
        """The product of factors that come oldest first."""
        key = factors
        for _, exponent in factors:
            if type(exponent) is not int or not exponent:
                factors, key = _keyed(factors)
                break
        product = self.known.get(key)
        if product is None:
            product = self.known[key] = self.make(self, factors)
        return product


def _age(factor: tuple[Indexed, Any]) -> int:
    return factor[0].index


def _keyed(factors: tuple[tuple[Any, Any], ...]) -> tuple[tuple[Any, ...], tuple[Any, ...]]:
    """The factors that are not 1, and a key for them without an `fmpq`, which is slow to hash."""
    kept, key = [], []
    for base, exponent in factors:
        token = exponent
        if type(exponent) is fmpq:
            p, q = int(exponent.p), int(exponent.q)
            exponent, token = (p, p) if q == 1 else (exponent, (p, q))
        if exponent:
            kept.append((base, exponent))
            key.append((base, token))
    return tuple(kept), tuple(key)


def added(left: dict[Product, Any], right: dict[Product, Any]) -> dict[Product, Any]:
    """The sum of two sparse polynomials."""
    total = left.copy()
    for monomial, coefficient in right.items():
        if monomial not in total:
            total[monomial] = coefficient
        elif merged := total[monomial] + coefficient:
            total[monomial] = merged
        else:
            del total[monomial]
    return total


def multiplied(
    left: dict[Product, Any], right: dict[Product, Any], tick: Callable[[], None]
) -> dict[Product, Any]:
    """The product of two sparse polynomials; `tick` is called often enough to stop it."""
    if len(left) > len(right):
        left, right = right, left
    if len(left) == 1 and len(right) <= 8:
        ((m, a),) = left.items()
        return {m * n: c for n, b in right.items() if (c := a * b)}
    total: dict[Product, Any] = {}
    for m, a in left.items():
        if len(right) > 8:
            tick()
        for n, b in right.items():
            product = m * n
            total[product] = total[product] + a * b if product in total else a * b
    return {monomial: c for monomial, c in total.items() if c}
