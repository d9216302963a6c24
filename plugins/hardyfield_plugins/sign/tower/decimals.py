"""Sizes for a reader: `-2.7183`, `1.9701*10^434`, `10^(10^(10^6.2192))`."""

from __future__ import annotations

from flint import arb, fmpq

from .sizes import Size, Sizes

_DIGITS = 5
_PLAIN = 10**_DIGITS


def describe(sizes: Sizes, size: Size) -> str:
    """Each digit shown is right to within one unit."""
    ball = sizes.ball(size)
    if size.ball.is_zero():
        return "0"
    if ball.is_finite() and 1e-4 < abs(ball) < _PLAIN:
        return _digits(ball)
    exponent = _log10(sizes, size)
    if not sizes.ball(exponent).abs_upper() < _PLAIN or ball.rel_accuracy_bits() < 8:
        return _power_of_ten(sizes, size)
    # Slightly more, so that a power of ten is not written 10.000*10^n.
    n = _floor(sizes.ball(exponent) + 1e-6)
    return f"{_digits(ball / arb(10) ** n)}*10^{n if n > 0 else f'({n})'}"


def _power_of_ten(sizes: Sizes, size: Size) -> str:
    exponent = _log10(sizes, size)
    ball = sizes.ball(exponent)
    plain = ball.is_finite() and ball.abs_lower() < _PLAIN
    text = _digits(ball) if plain else _power_of_ten(sizes, exponent)
    bare = text.replace(".", "").isdigit() or text.startswith("(")
    return f"{'-' if size.ball < 0 else ''}10^{text if bare else f'({text})'}"


def _log10(sizes: Sizes, size: Size) -> Size:
    own = Size(abs(size.ball).log(), sizes.zero.monomial)
    return sizes.add(sizes.logarithm(size.monomial), own).scaled(1 / arb(10).log())


def _digits(ball: arb) -> str:
    if ball.rel_accuracy_bits() < 8:
        # The slack covers the rounding of both numbers.
        radius = (ball.rad() + abs(ball.mid()) / 100) * 1.1
        return f"({float(ball):.3g} ± {float(radius):.2g})"
    return str(ball.str(_DIGITS, radius=False)).replace("e+", "*10^")


def upper_bound(ball: arb) -> tuple[fmpq, int]:
    """A q of two digits and an n with |ball| ≤ q·10^n."""
    top = ball.abs_upper()
    n = _floor(top.log() / arb(10).log())
    return fmpq(_floor((top / arb(10) ** (n - 1)).upper()) + 1, 10), n


def _floor(ball: arb) -> int:
    """Of the midpoint."""
    mantissa, exponent = map(int, ball.mid().man_exp())
    return mantissa << exponent if exponent >= 0 else mantissa >> -exponent
