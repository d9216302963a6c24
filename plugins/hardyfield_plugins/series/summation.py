"""Long sums of coefficients."""

from __future__ import annotations

from collections.abc import Callable
from operator import add

from hardyfield.plugin import Constant, Germ, Value


def added(values: list[Value]) -> Value:
    """The sum, in pairs: each addition of constants or germs copies the terms of both."""
    while len(values) > 1:
        unpaired = values[-1:] if len(values) % 2 else []
        values = [*map(add, values[::2], values[1::2]), *unpaired]
    return values[0] if values else 0


def dot(pairs: list[tuple[Value, Value]], tick: Callable[[], None]) -> Value:
    """The sum of the products. Constants are multiplied and added within FLINT."""
    tick()
    constant = next((c for pair in pairs for c in pair if isinstance(c, Constant)), None)
    scalars = [(a, b) for a, b in pairs if not isinstance(a, Germ) and not isinstance(b, Germ)]
    if constant and len(scalars) == len(pairs):
        total = constant.ring.packer.dot(scalars, added)
        if total is not None:
            return total
    products = []
    for a, b in pairs:
        tick()
        products.append(a * b)
    return added(products)
