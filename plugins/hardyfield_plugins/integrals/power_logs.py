"""Expansions in powers and logarithms: the terms that a Mellin transform can take."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from hardyfield.errors import UndecidedError
from hardyfield_germs.constants.scalars import Scalar, narrowed, reciprocal
from hardyfield_germs.germs.germ import Germ, Value, term
from hardyfield_germs.germs.recipes import Term
from hardyfield_germs.germs.stream import Merger, Stream, after
from hardyfield_germs.polynomials.univariate import value_at

if TYPE_CHECKING:
    from hardyfield_germs.germs.field import Field


class PowerLog(NamedTuple):
    """v^power times a polynomial in log v."""

    power: Scalar
    logs: Sequence[Value]


def at_infinity(field: Field, value: Value) -> Iterator[PowerLog]:
    """The non-zero terms of a germ that is no faster than v = X."""
    if isinstance(value, Germ) and value.level is field.basis.x:
        for exponent, c in field.expansion(value, lenient=True):
            yield PowerLog(-exponent, _in_logarithms(field, c))
    elif not field.is_zero_everywhere(value):
        yield PowerLog(0, _in_logarithms(field, value))


def at_zero(field: Field, terms: Iterable[Term]) -> Iterator[PowerLog]:
    """The terms of a series in v = 1/X, some of which may be zero."""
    for exponent, c in terms:
        logs = _in_logarithms(field, c)
        yield PowerLog(exponent, [-k if m % 2 else k for m, k in enumerate(logs)])


def _in_logarithms(field: Field, c: Value) -> list[Value]:
    if not isinstance(c, Germ):
        return [c]
    log, found = field.basis.iterated_log(1), {}
    for monomial, k in c.terms.items():
        n = monomial.degree(log)
        if not isinstance(n, int) or n < 0 or monomial.without(log).factors:
            shown = field.describe(term(field, monomial))
            raise UndecidedError(f"the integrand has a factor like {shown} at an end")
        found[n] = k
    return [found.get(n, 0) for n in range(max(found) + 1)]


def in_powers_of(field: Field, value: Value, u: Germ) -> Iterator[Term]:
    """The series of a germ in u, which starts like k/X^p. In its terms, X stands for 1/u.

    Each term takes away the first of what is left, so no inverse of u is needed.
    """
    x, grading, left = field.basis.x, field.grading(field.basis.x), Merger(field.tick)
    k, monomial = field.leading(u) or (1, field.one)
    p = -monomial.degree(x)
    left.add(grading.stream(value))
    for exponent, c in left:
        a = narrowed(exponent * reciprocal(p))
        logs = [own * field.power(k, -a) for own in _in_logarithms(field, c)] if c else []

        def polynomial(log: Value, logs: list[Value] = logs) -> Value:
            return value_at(logs, (log + field.log(k)) * reciprocal(p))

        own = polynomial(-field.log(u)) if logs[1:] else sum(logs)
        left.add(_later(grading.stream(own * field.power(u, a)), exponent), 0, -1)
        yield a, polynomial(field.log(field.x)) if logs[1:] else own


def _later(stream: Stream, exponent: Scalar) -> Stream:
    return Stream(lambda: after(iter(stream), exponent))
