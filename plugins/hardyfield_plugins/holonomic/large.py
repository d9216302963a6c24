"""Expansions in a large parameter: sums whose terms are ever smaller germs.

The sum stands for the function itself, so nothing beyond all orders is lost.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import count

from hardyfield import UnsupportedError
from hardyfield.plugin import (
    OSCILLATING,
    Derivation,
    Expr,
    Field,
    FormalAtom,
    Germ,
    Grading,
    Scalar,
    Substitution,
    Term,
    Value,
    Writer,
    call,
    infinite_sum,
    symbol,
    valuation,
    value_flags,
)

Terms = Callable[..., Iterator[Value]]


def tends_to_infinity(field: Field, value: Value) -> bool:
    """Whether the value tends to +∞ along the real axis."""
    c, scale = field.limit(value)
    return bool(scale.factors) and field.is_real(value) and field.sign(c) > 0


class _Sum(FormalAtom):
    """A call over `factor`. It is the sum of `rule(field, *data)`, whose k-th is O(ratio^k)."""

    is_remainder = True

    def __init__(
        self, field: Field, template: Expr, rule: Terms, count: int, *values: Value
    ) -> None:
        self.template, self.rule, self.count = template, rule, count
        self.factor, self.ratio, *rest = values
        self.called, self.data = rest[:count], rest[count:]
        levels = [v.level for v in (self.ratio, *rest) if isinstance(v, Germ)]
        super().__init__(field, rest, max(levels, key=lambda level: level.rank))
        self.values = values
        self.flags |= value_flags(self.factor)
        self.slope: Scalar = valuation(field, self.ratio, self.level)
        if self.flags & OSCILLATING or field.sign(self.slope) <= 0:
            raise UnsupportedError(
                f"{template.head} with a large parameter has a series in "
                f"{field.describe(self.ratio)}, which must be small on the fastest scale"
            )

    def terms(self, grading: Grading) -> Iterator[Term]:
        return self.sum_of(self.summands(), grading)

    def summands(self) -> Iterator[Value]:
        return self.rule(self.field, *self.data)

    def sum_of(self, summands: Iterator[Value], grading: Grading) -> Iterator[Term]:
        streams = ((self.slope * k, grading.stream(one), 0, 1) for k, one in enumerate(summands))
        return infinite_sum(streams, self.field.tick)

    def derivative(self, derivation: Derivation) -> Value:
        return self.derived(1)

    def derived(self, order: int) -> Value:
        # Each derivative is a new atom, so a proof of zero by differentiation would never end.
        if self.field.proofs_under_way or self.level.rank < self.field.basis.x.rank:
            raise UnsupportedError(f"cannot differentiate {self.template.head} by a parameter")
        return self.field.atom(_Derivative, self, order).power()

    def substituted(self, substitution: Substitution) -> Value:
        images = map(substitution, self.values)
        return self.field.atom(_Sum, self.template, self.rule, self.count, *images).power()

    def expression(self, writer: Writer) -> Expr:
        arguments = {f"#{k}": writer.write(value) for k, value in enumerate(self.called)}
        return self.template.substitute(arguments) / writer.write(self.factor)


class _Derivative(FormalAtom):
    """The expansions hold in a sector around the real axis, so they have termwise derivatives."""

    is_remainder = True

    def __init__(self, field: Field, whole: _Sum, order: int) -> None:
        super().__init__(field, (whole.power(),), whole.level)
        self.whole, self.order = whole, order

    def terms(self, grading: Grading) -> Iterator[Term]:
        summands = self.whole.summands()
        for _ in range(self.order):
            summands = map(self.field.derivative, summands)
        return self.whole.sum_of(summands, grading)

    def derivative(self, derivation: Derivation) -> Value:
        return self.whole.derived(self.order + 1)

    def expression(self, writer: Writer) -> Expr:
        written = writer.at_infinity().write(self.whole.power())
        for _ in range(self.order):
            written = call("diff", written)
        return writer.of_x(written)


def asymptotic_sum(
    field: Field,
    written: Callable[..., Expr],
    arguments: Sequence[Value],
    factor: Value,
    ratio: Value,
    rule: Terms,
    *data: Value,
) -> Value:
    """The call `written(*arguments)`, which is `factor` times the sum of `rule(field, *data)`."""
    template = written(*[symbol(f"#{k}") for k in range(len(arguments))])
    values = factor, ratio, *arguments, *data
    return field.plain.atom(_Sum, template, rule, len(arguments), *values).power() * factor


def _hypergeometric_terms(field: Field, p: int, w: Value, *parameters: Value) -> Iterator[Value]:
    term: Value = 1
    for k in count():
        yield term
        for place, parameter in enumerate((*parameters, 1)):
            term = field.multiply(term, field.power(parameter + k, 1 if place < p else -1))
        term = field.multiply(term, w)


def hypergeometric_sum(
    field: Field,
    upper: Sequence[Value],
    lower: Sequence[Value],
    w: Value,
    factor: Value,
    written: Callable[..., Expr],
    arguments: Sequence[Value],
) -> Value:
    """A call that is `factor` times a hypergeometric series. No lower parameter tends to a pole."""
    ratio = w
    for own, power in ((upper, 1), (lower, -1)):
        for parameter in own:
            ratio *= field.power(parameter, power) if field.limit(parameter)[1].factors else 1
    data = len(upper), w, *upper, *lower
    return asymptotic_sum(field, written, arguments, factor, ratio, _hypergeometric_terms, *data)
