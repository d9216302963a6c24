"""Leading terms, limits, and the split of a germ into its large, constant and small parts."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from ..constants.scalars import PARAMETRIC, Scalar, flags_of, reciprocal
from .atoms import Multiplicative
from .germ import Germ, Monomial, Value, from_terms, term, terms_of

if TYPE_CHECKING:
    from .field import Field
    from .terms import Expansion

Leading = tuple[Scalar, Monomial]

# So many large terms are worth their regions; so many more, if assumptions allow no others.
_ALWAYS_SPLIT, _MOST_SPLIT = 2, 16


class Parts(NamedTuple):
    """A germ as a sum. Every term of `large` tends to infinity, and `small` tends to 0."""

    large: Value
    constant: Scalar
    small: Value


def evident_term(field: Field, monomial: Monomial) -> Leading | None:
    """The leading term of a monomial, if its atoms know theirs."""
    c: Scalar = 1
    scale = monomial.scale()
    for atom, n in () if monomial.pure else monomial.factors:
        if not isinstance(atom, Multiplicative):
            first = atom.first_term
            if first is None:
                return None
            c *= field.constants.power(first[0], n)
            scale *= first[1] if n == 1 else first[1] ** n
    return c, scale


def evident_leading(field: Field, value: Value) -> Leading | None:
    """The leading term, if it shows without expanding or splitting the region."""
    if not isinstance(value, Germ):
        return (value, field.one) if field.known_nonzero(value) else None
    if len(value.terms) == 1:
        ((monomial, coefficient),) = value.terms.items()
        if monomial.pure and type(coefficient) is int:
            return coefficient, monomial
    elif field.region.parametric:
        return None
    c: Scalar = 0
    best: Monomial | None = None
    for monomial, coefficient in value.terms.items():
        first = (1, monomial) if monomial.pure else evident_term(field, monomial)
        if first is None:
            return None
        order = 1 if best is None else field.basis.compare(first[1], best)
        if order > 0:
            c, best = coefficient * first[0], first[1]
        elif order == 0:
            c += coefficient * first[0]
    return (c, best) if best is not None and field.known_nonzero(c) else None


def leading(field: Field, value: Value) -> Leading | None:
    """The first term, as a coefficient and a pure monomial; None if the value is zero."""
    if not isinstance(value, Germ):
        return None if field.is_zero(value) else (value, field.one)
    if value not in field.leading_terms:
        found = evident_leading(field, value)
        if found is None:
            found = next(distributed(field, value), None)
        field.leading_terms[value] = found
    return field.leading_terms[value]


def distributed(field: Field, value: Value, lenient: bool = False) -> Iterator[Leading]:
    """The non-zero terms in decreasing dominance, as far as a sequence reaches."""
    if not isinstance(value, Germ):
        if not (field.is_zero_everywhere(value) if lenient else field.is_zero(value)):
            yield value, field.one
        return
    for exponent, coefficient in field.expansion(value, lenient):
        power = field.monomials.get({value.level: -exponent})
        for c, monomial in distributed(field, coefficient, lenient):
            yield c, monomial * power


def limit(field: Field, value: Value) -> Leading:
    """The leading term if the value is unbounded, and otherwise the limit with the monomial 1."""
    while isinstance(value, Germ):
        first = evident_leading(field, value)
        if first is not None:
            order = field.basis.compare(first[1], field.one)
            return first if order > 0 else (0 if order else first[0], field.one)
        expansion = field.expansion(value)
        if expansion.get_below(0, 0) is not None and (first := leading(field, value)):
            return first
        value = expansion.coefficient(0)
    return value, field.one


def split(field: Field, value: Value) -> Parts:
    if not isinstance(value, Germ):
        return Parts(0, value, 0)
    big, rest = _large_and_unclear(field, value)
    while isinstance(rest, Germ):
        expansion = field.expansion(rest, lenient=True)
        big += expansion.value(expansion.below(0))
        rest = expansion.coefficient(0)
    return Parts(big, rest, value - big - rest)


def _large_and_unclear(field: Field, value: Germ) -> tuple[Value, Value]:
    large: dict[Monomial, Scalar] = {}
    unclear: dict[Monomial, Scalar] = {}
    for monomial, c in value.terms.items():
        if _purely_large(field, monomial):
            large[monomial] = c
        elif not evidently_small(field, monomial):
            unclear[monomial] = c
    return from_terms(field, large), from_terms(field, unclear)


def endless_part(field: Field, value: Value) -> Germ | None:
    """The part for which `split` would ask about parameters without end, as for (x + 1)^a."""
    if not field.region.parametric or not isinstance(value, Germ):
        return None
    if all(monomial.pure for monomial in value.terms):
        return None
    large, rest = _large_and_unclear(field, value)
    while isinstance(rest, Germ):
        field.tick()
        expansion = field.expansion(rest, lenient=True)
        if _has_ever_more_large_terms(expansion):
            if rest.level is value.level:
                return value
            # Large terms that are no faster may cancel its first ones.
            rank, terms = rest.level.rank, terms_of(field, large).items()
            whole = rest + from_terms(
                field, {m: c for m, c in terms if m.level and m.level.rank <= rank}
            )
            return whole if isinstance(whole, Germ) else None
        rest = expansion.coefficient(0)
    return None


def _has_ever_more_large_terms(expansion: Expansion) -> bool:
    """A forecast from the pace of the exponents. Either answer leads to a right result."""
    previous: Scalar = 0
    for count in range(_MOST_SPLIT + 1):
        own = expansion.get_below(count, 0)
        if own is None:
            break
        if count >= _ALWAYS_SPLIT and flags_of(own[0]) & PARAMETRIC:
            forecast = own[0] + (own[0] - previous) * (_MOST_SPLIT - count)
            if expansion.field.known_sign(forecast) != 1:
                return True
        previous = own[0]
    return False


def evidently_small(field: Field, monomial: Monomial) -> bool:
    first = (1, monomial) if monomial.pure else evident_term(field, monomial)
    return first is not None and field.basis.compare(first[1], field.one) < 0


def _purely_large(field: Field, monomial: Monomial) -> bool:
    level = monomial.level
    if level is None:
        return False
    if not monomial.pure and any(a.level is level and a is not level for a, _ in monomial.factors):
        return False
    return field.sign(monomial.degree(level)) > 0


def normalised(field: Field, germ: Germ, first: Leading) -> Value:
    """The germ over its leading term, which tends to 1."""
    return germ * term(field, first[1] ** -1, reciprocal(first[0]))
