"""How far a simple root moves when the coefficients lose their distant terms."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..germs.germ import Value
from . import univariate
from .formal import Coefficients
from .lifting import lifted
from .polygon import Edge, edges

if TYPE_CHECKING:
    from ..germs.deviations import Parted
    from ..germs.field import Field


def deviation(
    field: Field, p: Coefficients, near: Coefficients, roots: list[Value], start: Value, edge: Edge
) -> Parted | None:
    """The one of the `roots` of `near` that begins with `start`, and p's root less that.

    p has just one root that agrees with `start` through the exponent of the edge.
    """
    for root in roots:
        gap = field.leading(root - start)
        if gap is None or -gap[1].degree(edge.level) > edge.exponent:
            residual = univariate.value_at([a - b for a, b in zip(p, near, strict=True)], root)
            shifted = [residual, *univariate.shifted(field, p, root)[1:]]
            own = next(iter(edges(field, shifted[:2], edge.level)), None)
            if own is None or not own.exponent > edge.exponent:
                return None
            first = field.divide(-own.polynomial[0], own.polynomial[1])
            return root, lambda: lifted(field, shifted, own, first)  # noqa: B023
    return None
