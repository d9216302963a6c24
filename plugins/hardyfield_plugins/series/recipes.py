"""What the form of a recipe tells before any term is computed."""

from __future__ import annotations

from typing import NamedTuple

from hardyfield.plugin import Composite, Given, Product, Series, Sum, Tail, Taylor

# A polynomial with more terms than this costs as much in a product as an infinite series.
_FEW_TERMS = 16


def operands(series: Series) -> list[Series]:
    if isinstance(series, Sum):
        return [s.series for s in series.summands if s.series is not None]
    if isinstance(series, Product):
        return [series.left, series.right]
    if isinstance(series, Tail):
        return [series.series]
    return [series.small] if isinstance(series, Composite) else []


class Form(NamedTuple):
    size: int
    """A bound on the number of terms, or `_FEW_TERMS + 1` for many."""
    quadratic: bool
    """Computed term by term, n terms take n² operations or more."""
    given: bool
    """Some part brings its own rule, so the exponents are not known in advance."""


class Forms:
    def __init__(self) -> None:
        self._forms: dict[Series, Form] = {}

    def __getitem__(self, series: Series) -> Form:
        form = self._forms.get(series)
        if form is None:
            inner = [self[operand] for operand in operands(series)]
            sizes = [part.size for part in inner]
            form = self._forms[series] = Form(
                min(_size(series, sizes), _FEW_TERMS + 1),
                _convolves(series, sizes) or any(part.quadratic for part in inner),
                isinstance(series, Given) or any(part.given for part in inner),
            )
        return form


def _size(series: Series, sizes: list[int]) -> int:
    if isinstance(series, Sum):
        return sum(sizes) + len(series.summands) - len(sizes)
    if isinstance(series, Product):
        return sizes[0] * sizes[1]
    return sizes[0] if isinstance(series, Tail) else _FEW_TERMS + 1


def _convolves(series: Series, sizes: list[int]) -> bool:
    if isinstance(series, Taylor):
        return sizes[0] > 1
    return isinstance(series, Product | Composite) and min(sizes) > _FEW_TERMS
