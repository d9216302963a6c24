"""A zero test for nested radicals: a number of this kind that is small enough is zero.

Write the number as a quotient of algebraic integers, whose conjugates are at most 2^top and
2^bottom in size. The degree d of the numerator is at most the product of the radicals' indices.
Unless it is zero, its conjugates multiply to a whole number that is not zero, so the quotient is
at least 2^-((d - 1)·top + bottom) in size. One ball that is tight enough then decides.
"""

from math import prod
from typing import NamedTuple

from flint import arb, fmpq

from hardyfield import UnsupportedError
from hardyfield.plugin import Expr, Field, precision

_NAMED_POWERS = {"sqrt": fmpq(1, 2), "cbrt": fmpq(1, 3)}


class Size(NamedTuple):
    top: int
    bottom: int


class Radicals:
    exact = True

    def __init__(self, field: Field) -> None:
        self.field = field

    def is_zero(self, constant: Expr) -> bool | None:
        gap = separation(constant)
        bits = 64
        while bits <= self.field.config.max_precision:
            ball = self.field.ball(constant, bits)
            if not ball.contains(0):
                return False
            with precision(bits):
                if abs(ball) < arb(2) ** -gap:
                    return True
            bits *= 4
        return None


def separation(constant: Expr) -> int:
    """An n such that the constant is zero, or at least 2^-n in size."""
    sizes: dict[Expr, Size] = {}
    radicals: set[tuple[Expr, int]] = set()
    for node in constant.nodes():
        parts = [sizes[arg] for arg in node.args]
        bottom = sum(part.bottom for part in parts)
        if node.is_number:
            value = fmpq(node.value)
            sizes[node] = Size(value.p.bit_length(), (value.q - 1).bit_length())
        elif node.head == "I":
            sizes[node] = Size(0, 0)
            radicals.add((node, 2))
        elif node.head == "Mul":
            sizes[node] = Size(sum(part.top for part in parts), bottom)
        elif node.head == "Add":
            largest = max(part.top + bottom - part.bottom for part in parts)
            sizes[node] = Size(largest + len(parts).bit_length(), bottom)
        else:
            exponent = _exponent(node)
            sizes[node] = _power(parts[0], int(exponent.p), int(exponent.q))
            radicals.add((node.args[0], int(exponent.q)))
    top, bottom = sizes[constant]
    return (prod(index for _, index in radicals) - 1) * top + bottom


def _exponent(node: Expr) -> fmpq:
    if node.head in _NAMED_POWERS:
        return _NAMED_POWERS[node.head]
    if node.head == "Pow" and node.args[1].is_number:
        return fmpq(node.args[1].value)
    raise UnsupportedError(f"{node} is not made of radicals")


def _power(base: Size, p: int, q: int) -> Size:
    # The q-th root of U/L is the q-th root of U·L^(q-1), over L.
    top, bottom = -(-(base.top + (q - 1) * base.bottom) // q), base.bottom
    return Size(p * top, p * bottom) if p > 0 else Size(-p * bottom, -p * top)
