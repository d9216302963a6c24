"""Balls around the roots of a polynomial, as `CRootOf` and `ComplexRoot` number them.

Both put the real roots first, ascending, and then each root of the upper half-plane after its
conjugate. A real root's ball has an imaginary part of exactly zero.
"""

from __future__ import annotations

from functools import lru_cache
from itertools import pairwise
from math import prod
from typing import cast

from flint import acb, acb_poly, arb, ctx, fmpq, fmpq_poly, fmpz, fmpz_poly

from hardyfield.syntax.balls import precision

from ..constants.integers import prime_powers

_Corner = tuple[fmpq, fmpq]


class _Blurred(Exception):
    """The balls are too wide to tell."""


def isolated_roots(p: acb_poly) -> list[acb] | None:
    """The roots in the order of `ComplexRoot`; None if they are not told apart at this precision.

    Roots that are not real go by Re z + Im z·G/1024, for Catalan's constant G: balls could never
    show that two real parts are equal. With a coefficient that is not real, all roots go so.
    """
    coefficients = p.coeffs()
    if not all(c.is_finite() for c in coefficients) or coefficients[-1].contains(0):
        return None
    real = all(c.imag.is_zero() for c in coefficients)
    if not real and all(c.imag.contains(0) for c in coefficients):
        return None
    try:
        tolerance = p.root_bound() * arb(2) ** (-ctx.prec * 3 // 4)
        balls: list[acb] = p.roots(tolerance, 2 * ctx.prec)
        if not real:
            return _ascending(balls)
        on_axis = [z for z in balls if z.imag.contains(0)]
        # The conjugate of a root is a root, so if no other ball can hold it, the root is real.
        if any(sum(z.conjugate().overlaps(other) for other in balls) != 1 for z in on_axis):
            return None
        upper = _ascending([z for z in balls if z.imag > 0])
        return _ascending([acb(z.real) for z in on_axis]) + _with_conjugates(upper)
    except (ValueError, _Blurred):
        return None


def _ascending(balls: list[acb]) -> list[acb]:
    slope = arb.const_catalan() / 1024
    keyed = sorted([(z.real + z.imag * slope, z) for z in balls], key=lambda pair: pair[0].mid())
    if not all(low < high for (low, _), (high, _) in pairwise(keyed)):
        raise _Blurred
    return [z for _, z in keyed]


def _with_conjugates(upper: list[acb]) -> list[acb]:
    return [z for ball in upper for z in (ball.conjugate(exact=True), ball)]


def rational_roots(p: fmpq_poly, bits: int) -> tuple[acb, ...]:
    """The roots of an irreducible polynomial, in the order of SymPy's `CRootOf`."""
    whole = p.numer()
    return _rational_roots(tuple(map(int, (whole // whole.content()).coeffs())), bits)


@lru_cache(maxsize=64)
def _rational_roots(coefficients: tuple[int, ...], bits: int) -> tuple[acb, ...]:
    """SymPy bisects a rectangle until each part holds one root, and sorts by lower left corner."""
    p = fmpz_poly(list(coefficients))
    scale, n = _scale(coefficients), p.degree()
    size = max(fmpq(abs(c), scale ** (n - k)) for k, c in enumerate(coefficients))
    bound = 2 * scale * size / abs(coefficients[-1])
    while True:
        with precision(bits):
            balls = _complex_roots(p)
            real = sorted([z for z in balls if z.imag.is_zero()], key=lambda z: z.real.mid())
            try:
                placed = _bisected(p, balls, bound)
            except _Blurred:
                bits *= 2
                continue
            placed.sort(key=lambda pair: pair[0])
            return (*real, *_with_conjugates([z for _, z in placed]))


def _complex_roots(p: fmpz_poly) -> list[acb]:
    # python-flint's stub leaves out the multiplicities.
    return [z for z, _ in cast("list[tuple[acb, int]]", p.complex_roots())]


def _scale(coefficients: tuple[int, ...]) -> int:
    """The whole number that SymPy takes out of the roots before it isolates them."""
    *lower, lead = map(abs, coefficients)
    if lead >= lower[0]:
        return 1
    gaps = [(len(lower) - k, c) for k, c in enumerate(lower) if c]
    if len(gaps) == 1:
        root = int(fmpz(lower[0]).root(len(lower)))
        return root if root ** len(lower) == lower[0] else 1
    factors = []
    for base, n in prime_powers(int(fmpz_poly(lower).content())):
        while any(c % base ** (n * gap) for gap, c in gaps):
            n -= 1
        factors.append(base**n)
    return int(prod(factors))


def _bisected(p: fmpz_poly, balls: list[acb], bound: fmpq) -> list[tuple[_Corner, acb]]:
    """A rectangle holds its left and upper edges, and is cut across its longer side."""
    placed = []
    pending = [([z for z in balls if z.imag > 0], (-bound, fmpq(0)), (bound, bound))]
    while pending:
        inside, (left, low), (right, high) = pending.pop()
        if len(inside) < 2:
            placed += [((left, low), z) for z in inside]
            continue
        vertical = right - left > high - low
        line = (left + right if vertical else low + high) / 2
        sides = [(z.real if vertical else z.imag) - line for z in inside]
        if any(side.contains(0) for side in sides):
            met = sum(((z.real if vertical else z.imag) - line).contains(0) for z in balls)
            if met != _roots_on_line(p, line, vertical):
                raise _Blurred
        before, beyond = list[acb](), list[acb]()
        for z, side in zip(inside, sides, strict=True):
            (beyond if side > 0 or (vertical and side.contains(0)) else before).append(z)
        pending.append((before, (left, low), (line, high) if vertical else (right, line)))
        pending.append((beyond, (line, low) if vertical else (left, line), (right, high)))
    return placed


def _roots_on_line(p: fmpz_poly, line: fmpq, vertical: bool) -> int:
    """They are the real roots of the gcd of the real and imaginary parts of p along it."""
    fixed, moving = fmpq_poly([line]), fmpq_poly([0, 1])
    x, y = (fixed, moving) if vertical else (moving, fixed)
    real = imaginary = fmpq_poly()
    for c in reversed(p.coeffs()):
        real, imaginary = real * x - imaginary * y + c, real * y + imaginary * x
    return sum(z.imag.is_zero() for z in _complex_roots(real.gcd(imaginary).numer()))
