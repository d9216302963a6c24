"""Polynomials in t with any coefficients, as sums of rational polynomials times basis values.

sin(1)·A + cos(1)·B, A + I·B and log(x)·A + B each have two parts, and FLINT multiplies the parts.
A basis value is a product of generators and atoms, so the product of two of them is a rational
combination of others, by the field's normal form.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from math import gcd
from typing import TypeAlias

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly

from hardyfield.plugin import Constant, Field, Germ, Rational, Value, term

from .summation import added

Combination: TypeAlias = Mapping[Value, fmpq_poly]
"""The polynomial that goes with each basis value. None is zero."""

ONE: Combination = {1: fmpq_poly([1])}

# A product is worth forming part by part if one of its factors has no more parts than this.
_NARROW = 16
# The bits in all the coefficients of one product, as a multiple of the setting max_bits.
_BUDGET = 500
_WORD_BITS = 64


class TooWide(Exception):
    """The coefficients need so many basis values that polynomial arithmetic does not pay."""


class Combinations:
    """The arithmetic of combinations, truncated to a `length` where one is given."""

    def __init__(self, field: Field) -> None:
        self._field = field
        self._products: dict[tuple[Value, Value], list[tuple[Value, Rational]]] = {}

    def _coordinates(self, value: Value) -> Iterator[tuple[Value, Rational]]:
        if isinstance(value, Germ):
            for monomial, c in value.terms.items():
                for basis, q in self._coordinates(c):
                    assert not isinstance(basis, Germ)
                    yield term(self._field, monomial, basis), q
        elif not isinstance(value, Constant):
            yield from [(1, value)] if value else []
        elif value.denominator:
            yield value, 1
        else:
            yield from ((value.ring.word_value(word), q) for word, q in value.numerator.items())

    def _times(self, a: Value, b: Value) -> list[tuple[Value, Rational]]:
        if (a, b) not in self._products:
            self._products[a, b] = list(self._coordinates(a * b))
        return self._products[a, b]

    def is_closed(self, u: Combination) -> bool:
        """Whether a few basis values serve for all the powers of u, as they do for I and √2."""
        span: list[Value] = [1]
        for known in span:
            for basis in u:
                if isinstance(basis, Germ) or (isinstance(basis, Constant) and basis.denominator):
                    return False
                span += [new for new, _ in self._times(known, basis) if new not in span]
                if len(span) > _NARROW:
                    return False
        return True

    def multiple(self, factor: Value, u: Combination) -> Combination:
        if factor == 1 or not u:
            return u
        constant = {basis: fmpq_poly([q]) for basis, q in self._coordinates(factor)}
        return self.product(constant, u, max(p.length() for p in u.values()))

    def from_coefficients(self, coefficients: Iterable[Value]) -> Combination:
        columns: dict[Value, dict[int, fmpq]] = {}
        for k, value in enumerate(coefficients):
            self._field.tick()
            for basis, q in self._coordinates(value):
                columns.setdefault(basis, {})[k] = q = fmpq(q)
                self.require_room(k * q.height_bits())
            if len(columns) > _NARROW:
                raise TooWide
        return {basis: self._polynomial(column) for basis, column in columns.items()}

    def _polynomial(self, coefficients: dict[int, fmpq]) -> fmpq_poly:
        """Over a running common denominator, which keeps every quotient short."""
        denominator = fmpz(1)
        rows = []
        for k, c in coefficients.items():
            growth = c.q // c.q.gcd(denominator)
            denominator *= growth
            self.require_room(k * denominator.bit_length())
            rows.append((k, c.p * (denominator // c.q), growth))
        numerators = [fmpz(0)] * (rows[-1][0] + 1)
        later = fmpz(1)
        for k, numerator, growth in reversed(rows):
            numerators[k] = numerator * later
            later *= growth
        return fmpq_poly(fmpz_poly(numerators), denominator)

    def product(self, u: Combination, v: Combination, length: int, skip: int = 0) -> Combination:
        """The coefficients of u·v from `skip` up to `length`, moved down to start at 0."""
        if min(len(u), len(v)) > _NARROW:
            raise TooWide
        parts: dict[Value, fmpq_poly] = {}
        v = truncated(v, length)
        for a, p in truncated(u, length).items():
            for b, q in v.items():
                self._field.tick()
                low = self._low_product(p.numer(), q.numer(), length, max(len(u), len(v)))
                product = fmpq_poly(low.right_shift(skip) if skip else low, p.denom() * q.denom())
                for basis, c in self._times(a, b):
                    part = product if c == 1 else product * c
                    parts[basis] = parts[basis] + part if basis in parts else part
        return {basis: part for basis, part in parts.items() if part}

    def _low_product(self, p: fmpz_poly, q: fmpz_poly, length: int, copies: int) -> fmpz_poly:
        """p·q, without the zeros that the recipe did not foresee, such as an odd function's."""
        (m, a, i), (n, b, j) = _frugal(p), _frugal(q)
        if m + n >= length:
            return fmpz_poly()
        step = gcd(i, j) or 1
        a, b = (f.deflate(step) if step > 1 and f.degree() else f for f in (a, b))
        kept = min(-((m + n - length) // step), a.length() + b.length() - 1)
        self.require_room(copies * kept * (a.height_bits() + b.height_bits() + _WORD_BITS))
        low = a.mul_low(b, kept)
        low = low.inflate(step) if step > 1 else low
        return low.left_shift(m + n) if m + n else low

    def integral(self, u: Combination) -> Combination:
        # The lcm of 1, 2, ..., n has fewer than 1.5·n bits.
        self.require_room(sum(3 * p.length() ** 2 // 2 for p in u.values()))
        return {basis: p.integral() for basis, p in u.items()}

    def require_room(self, bits: int) -> None:
        """FLINT cannot be interrupted, and aborts when it runs out of memory."""
        config = self._field.config
        if bits > _BUDGET * config.max_bits:
            problem = f"the coefficients of a dense series need over {_BUDGET} times max_bits"
            raise config.exceeded("max_bits", problem)


def _frugal(p: fmpz_poly) -> tuple[int, fmpz_poly, int]:
    """The least exponent, the polynomial divided by that power, and the gcd of its exponents."""
    least = _valuation(p)
    rest = p.right_shift(least) if least else p
    return least, rest, int(rest.deflation()[1]) if rest.degree() else 0


def total(*summands: Combination) -> Combination:
    parts: dict[Value, fmpq_poly] = {}
    for summand in summands:
        for basis, p in summand.items():
            parts[basis] = parts[basis] + p if basis in parts else p
    return {basis: p for basis, p in parts.items() if p}


def scaled(u: Combination, factor: Rational) -> Combination:
    return {basis: p * factor for basis, p in u.items() if factor}


def truncated(u: Combination, length: int) -> Combination:
    cut = ((basis, p.truncate(length) if p.length() > length else p) for basis, p in u.items())
    return {basis: p for basis, p in cut if p}


def shifted(u: Combination, offset: int) -> Combination:
    """t^offset · u, without its negative powers."""
    if offset >= 0:
        return {basis: p.left_shift(offset) if offset else p for basis, p in u.items()}
    return {basis: p.right_shift(-offset) for basis, p in u.items() if p.length() > -offset}


def piece(u: Combination, start: int, end: int) -> Combination:
    """The coefficients from `start` up to `end`, moved down to start at 0."""
    cut = ((basis, p.numer().truncate(end).right_shift(start), p.denom()) for basis, p in u.items())
    return {basis: fmpq_poly(top, bottom) for basis, top, bottom in cut if top}


def inflated(u: Combination, spacing: int) -> Combination:
    """u(t^spacing)."""
    return {
        basis: fmpq_poly(p.numer().inflate(spacing), p.denom()) if spacing > 1 and p.degree() else p
        for basis, p in u.items()
    }


def derivative(u: Combination) -> Combination:
    return {basis: p.derivative() for basis, p in u.items() if p.degree()}


def coefficient(u: Combination, k: int) -> Value:
    return added([basis * c for basis, p in u.items() if (c := p[k])])


def valuation(u: Combination) -> int:
    """The least exponent of a combination that is not zero."""
    return min(map(_valuation, u.values()))


def _valuation(p: fmpz_poly | fmpq_poly) -> int:
    return next(k for k in range(p.length()) if p[k])
