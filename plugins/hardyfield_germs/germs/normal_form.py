"""exp, log and powers of germs, in atoms over a basis that grows as needed (section 2.2).

exp splits its argument into large terms, a constant and a small part. With parameters there may be
no bound on the number of large terms, and so on that of the regions. Such an argument stays closed,
as the logarithm of one new basis element, and that leaves finitely many regions (theorem 3).
"""

from __future__ import annotations

from math import comb
from typing import TYPE_CHECKING

from flint import fmpq

from hardyfield.base.rationals import HALF
from hardyfield.errors import UndecidedError, UndefinedError, UnsupportedError

from ..constants.scalars import (
    COMPLEX,
    OSCILLATING,
    PARAMETRIC,
    Constant,
    Scalar,
    flags_of,
    narrowed,
    reciprocal,
)
from . import magnitudes
from .atoms import Atom, Multiplicative
from .dominance import Leading, endless_part, evidently_small, normalised
from .elementary import ExpAtom, LogAtom, UnitAtom
from .germ import Germ, Monomial, Value, from_terms, term, terms_of, total, value_flags
from .negative_bases import WholeExponentsOnly as WholeExponentsOnly
from .negative_bases import power_of_negative, sign_of_whole_power
from .rates import real_form

if TYPE_CHECKING:
    from .field import Field

# A power or product with more terms than this is kept in factors.
_MOST_TERMS = 40
_MOST_PRODUCT = 400
# A power of a wave that meets zero has no factors, so it is multiplied out up to this size.
_MOST_WAVE_TERMS = 3_000


def exp(field: Field, value: Value) -> Value:
    if field.region.parametric and (closed := _exp_endless(field, value)) is not None:
        return closed
    large, constant, small = field.split(value)
    if (value_flags(large) | flags_of(constant)) & COMPLEX:
        turn = field.constants.pi * field.constants.i * 2
        large, constant, small = field.oscillation.split_modulo(value, turn)
    if field.region.parametric and _is_zero_in_parametric_powers(field, small):
        small = 0
    result = exp_small(field, small) * (field.constants.exp(constant) if constant else 1)
    if value_flags(large) & COMPLEX:
        large, angle = (real_form(field, part) for part in field.real_and_imaginary(large))
        result *= field.apply("cos", angle) + field.apply("sin", angle) * field.constants.i
    return result * _exp_large(field, large) if large else result


def _is_zero_in_parametric_powers(field: Field, value: Value) -> bool:
    """Left in an atom, such a zero would split the region at each term that cancels."""
    if not isinstance(value, Germ) or len(value.terms) < 2 or all(m.pure for m in value.terms):
        return False
    if not any(flags_of(n) & PARAMETRIC for m in value.terms for _, n in m.scale().factors):
        return False
    try:
        return field.is_zero_everywhere(value)
    except UndecidedError:
        return False


def _exp_endless(field: Field, value: Value) -> Value | None:
    """exp of a germ whose real, steady terms cannot be split; None for any other."""
    plain = {
        monomial: c
        for monomial, c in terms_of(field, value).items()
        if not value_flags(term(field, monomial, c)) & (COMPLEX | OSCILLATING)
    }
    endless = endless_part(field, from_terms(field, plain))
    if endless is None:
        return None
    c, lead = field.limit(endless)
    if not lead.factors:
        return None
    alone = endless.terms.get(lead) == c
    log = Germ(field, {lead: 1}) if alone else _closed_form(field, endless, c, lead)
    element = field.basis.exponential(lead, log)
    element.purely_large &= alone or element.log is not log
    return element.power(c) * exp(field, value - element.logarithm() * c)


def _exp_large(field: Field, large: Value) -> Value:
    """exp of a real, purely large germ, in powers of basis elements."""
    basis, result = field.basis, field.one
    while isinstance(large, Germ):
        field.tick()
        if all(monomial.pure for monomial in large.terms):
            # No sign is needed here, so exp(a·x) does not split on a.
            monomial, c = next(iter(large.terms.items()))
        else:
            first = field.leading(large)
            if first is None:
                break
            c, monomial = first
        alone = Germ(field, {monomial: 1})
        log = alone if large.terms.get(monomial) == c else _closed_form(field, large, c, monomial)
        element = basis.exponential(monomial, log)
        result *= field.monomials.get({element: c})
        if not element.purely_large:
            return term(field, result) * exp(field, large - element.logarithm() * c)
        if element.log is log:
            large = large - alone * c if log is alone and len(large.terms) > 1 else 0
        elif len(element.logarithm().terms) == 1 and element.lead in element.logarithm().terms:
            large -= alone * c
        else:
            large -= element.logarithm() * c
    return term(field, result)


def _closed_form(field: Field, large: Germ, c: Scalar, lead: Monomial) -> Germ:
    """A large part with infinitely many terms, scaled to start with `lead`."""
    if value_flags(large) & OSCILLATING:
        raise UndecidedError(f"cannot expand exp({field.describe(large)}), which oscillates")
    trimmed: Value = large
    # Faster elements than the leading monomial's can only come with hidden zeros.
    while isinstance(trimmed, Germ) and lead.level and trimmed.level.rank > lead.level.rank:
        trimmed = field.expansion(trimmed).coefficient(0)
    scaled = trimmed * reciprocal(c)
    assert isinstance(scaled, Germ)
    return scaled


def exp_small(field: Field, small: Value) -> Value:
    """exp(ε), with a factor for each term of ε that is small by itself, so that more cancels."""
    if not isinstance(small, Germ):
        return 1
    powers: dict[Atom, Scalar] = {}
    rest: dict[Monomial, Scalar] = {}
    for monomial, c in small.terms.items():
        lone = monomial.factors[0] if len(monomial.factors) == 1 else None
        if lone and isinstance(lone[0], LogAtom) and lone[1] == 1:
            powers[field.atom(UnitAtom, lone[0].small)] = c
        elif len(small.terms) <= 8 and evidently_small(field, monomial):
            powers[field.atom(ExpAtom, Germ(field, {monomial: 1}))] = c
        else:
            rest[monomial] = c
    lump = from_terms(field, rest)
    if isinstance(lump, Germ):
        scale = lump.first_coefficient()
        scale = 1 if isinstance(scale, Constant) else scale
        powers[field.atom(ExpAtom, lump * reciprocal(scale))] = scale
    return term(field, field.monomials.get(powers))


def _in_factors(unit: Value) -> Monomial | None:
    """A germ near 1 as a monomial in multiplicative atoms, if it is one."""
    if isinstance(unit, Germ) and len(unit.terms) == 1:
        (monomial,) = unit.terms
        if all(isinstance(a, Multiplicative) and a.level is not a for a, _ in monomial.factors):
            return monomial
    return None


def unit_power(field: Field, small: Value, exponent: Scalar) -> Value:
    """(1 + ε)^exponent."""
    if not isinstance(small, Germ):
        return 1
    factors = _in_factors(1 + small) if len(small.terms) == 2 else None
    if factors is not None:
        return term(field, factors**exponent)
    return 1 + small if exponent == 1 else field.atom(UnitAtom, small).power(exponent)


def log_unit(field: Field, small: Value) -> Value:
    """log(1 + ε)."""
    if not isinstance(small, Germ):
        return 0
    factors = _in_factors(1 + small) if len(small.terms) == 2 else None
    return field.atom(LogAtom, small).power() if factors is None else _log_monomial(field, factors)


def _log_monomial(field: Field, monomial: Monomial) -> Value:
    logs = [a.logarithm() * n for a, n in monomial.factors if isinstance(a, Multiplicative)]
    return total(field, logs)


def _factored(field: Field, value: Value, first: Leading) -> tuple[Monomial, Value]:
    """A multiplicative monomial m and an ε with value = c·m·(1 + ε), c the leading coefficient."""
    if not isinstance(value, Germ):
        return field.one, 0
    head, *others = value.terms
    common = {
        atom: n
        for atom, n in head.factors
        if atom.level is not atom
        and isinstance(atom, Multiplicative)
        and all(other.degree(atom) == n for other in others)
    }
    monomial = first[1] * field.monomials.get(common) if common else first[1]
    if not others and monomial is head and value.terms[head] == first[0]:
        return monomial, 0
    return monomial, normalised(field, value, (first[0], monomial)) - 1


def _below_the_cut(field: Field, value: Value, c: Scalar, what: str) -> bool:
    """Whether the value tends to the negative axis from below, unlike its leading term."""
    if not field.is_real(c):
        if isinstance(c, Constant) and c.flags & OSCILLATING:
            field.oscillation.require_off_the_cut(c)
        return False
    if field.sign(c) > 0:
        return False
    if field.real:
        raise UndefinedError(
            f"{what} of a negative {'germ' if isinstance(value, Germ) else 'number'}"
        )
    return field.sign(field.real_and_imaginary(value)[1]) < 0


def _as_scale(value: Value) -> Monomial | None:
    """The value, if it is a product of basis elements: positive, with nothing to expand."""
    if isinstance(value, Germ) and len(value.terms) == 1:
        ((monomial, c),) = value.terms.items()
        if monomial.pure and c == 1:
            return monomial
    return None


def log(field: Field, value: Value) -> Value:
    if (lone := _as_scale(value)) is not None:
        return _log_monomial(field, lone)
    first = field.leading(value)
    if first is None:
        raise UndefinedError("logarithm of zero")
    constants = field.constants
    below = _below_the_cut(field, value, first[0], "logarithm")
    monomial, small = _factored(field, value, first)
    result = _log_monomial(field, monomial) + log_unit(field, small) + constants.log(first[0])
    return result - constants.i * constants.pi * 2 if below else result


def power(field: Field, base: Value, exponent: Value) -> Value:
    if not isinstance(exponent, Germ):
        exponent = narrowed(exponent)
        if not isinstance(exponent, Constant) and (lone := _as_scale(base)) is not None:
            return term(field, lone**exponent)
    if isinstance(exponent, int) and exponent >= 0:
        if not isinstance(base, Germ):
            return field.constants.integer_power(base, exponent)
        if len(base.terms) == 1:
            ((monomial, c),) = base.terms.items()
            return term(field, monomial**exponent, field.constants.integer_power(c, exponent))
        if exponent < _MOST_TERMS and comb(exponent + len(base.terms) - 1, exponent) <= _MOST_TERMS:
            return expanded_power(base, exponent)
        if exponent < 8 and not _can_factor(field, base):
            return expanded_power(base, exponent)
    first = field.leading(base)
    if first is None:
        return _power_of_zero(field, exponent)
    constants, c = field.constants, first[0]
    if (
        flags_of(c) & OSCILLATING
        and isinstance(exponent, fmpq)
        and exponent.q == 2
        and exponent > 0
    ):
        root = magnitudes.half_power(field, base, int(exponent.p))
        if root is not None:
            return root
    if isinstance(exponent, int):
        if exponent > 0 and _is_short_power_of_wave(field, base, c, exponent):
            return expanded_power(base, exponent)
        if exponent < 0 and (mirror := _unturning(field, c)) is not None:
            return power(field, base * mirror, exponent) * power(field, mirror, -exponent)
        field.require_nonzero(c)
        scale = constants.integer_power(c, exponent)
    elif (sign := sign_of_whole_power(field, c, exponent)) is not None:
        return power(field, -base, exponent) * sign
    elif field.real and isinstance(exponent, Germ | Constant) and _negative(field, c):
        return power_of_negative(field, base, exponent)
    else:
        below = _below_the_cut(field, base, c, "non-integer power")
        if isinstance(exponent, Germ) or (
            isinstance(base, Germ) and value_flags(exponent) & COMPLEX
        ):
            return exp(field, log(field, base) * exponent)
        scale = constants.power(c, exponent)
        if below:
            scale *= constants.exp(constants.i * constants.pi * exponent * -2)
    monomial, small = _factored(field, base, first)
    return term(field, monomial**exponent, scale) * unit_power(field, small, exponent)


def _unturning(field: Field, c: Scalar) -> Scalar | None:
    """The conjugate of a wave of fixed modulus, such as exp(iθ), which balls are slow to see."""
    if flags_of(c) & (COMPLEX | OSCILLATING) != COMPLEX | OSCILLATING:
        return None
    try:
        mirror = field.constants.conjugate(c)
    except UnsupportedError:
        return None
    return None if flags_of(c * mirror) & OSCILLATING else mirror


def _is_short_power_of_wave(field: Field, base: Value, c: Scalar, n: int) -> bool:
    if not isinstance(base, Germ) or not flags_of(c) & OSCILLATING or n > _MOST_PRODUCT:
        return False
    return comb(n + len(base.terms) - 1, n) <= _MOST_WAVE_TERMS and not field.known_nonzero(c)


def _negative(field: Field, c: Scalar) -> bool:
    return field.is_real(c) and field.sign(c) < 0


def _power_of_zero(field: Field, exponent: Value) -> Value:
    sign = field.sign(field.real_and_imaginary(exponent)[0])
    if sign < 0 or (sign == 0 and not field.is_zero(exponent)):
        raise UndefinedError("division by zero")
    return 0 if sign else 1


def expanded_power(base: Value, n: int) -> Value:
    result: Value = 1
    for _ in range(n):
        result *= base
    return result


def _can_factor(field: Field, germ: Germ) -> bool:
    return not value_flags(germ) & ~COMPLEX or field.evident_leading(germ) is not None


def multiply(field: Field, left: Value, right: Value) -> Value:
    """The product, kept in factors where multiplying out would swell it."""
    if not isinstance(left, Germ) or not isinstance(right, Germ):
        return left * right
    if (
        min(len(left.terms), len(right.terms)) > 1
        and len(left.terms) * len(right.terms) > _MOST_PRODUCT
    ):
        if len(left.terms) < len(right.terms):
            left, right = right, left
        first = field.evident_leading(left)
        if first is not None:
            monomial, small = _factored(field, left, first)
            if isinstance(small, Germ):
                return term(field, monomial, first[0]) * field.atom(UnitAtom, small).power() * right
    return left * right


def absolute(field: Field, value: Value) -> Value:
    try:
        if not field.is_real(value):
            return power(field, value * field.conjugate(value), HALF)
        return value * field.sign(value)
    except UndecidedError:
        if not value_flags(value) & OSCILLATING:
            raise
        return magnitudes.absolute(field, value)
