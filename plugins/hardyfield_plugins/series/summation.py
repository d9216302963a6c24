"""Long sums of coefficients."""

from __future__ import annotations

from operator import add

from hardyfield.plugin import Value


def added(values: list[Value]) -> Value:
    """The sum, in pairs: each addition of constants or germs copies the terms of both."""
    while len(values) > 1:
        unpaired = values[-1:] if len(values) % 2 else []
        values = [*map(add, values[::2], values[1::2]), *unpaired]
    return values[0] if values else 0
