"""The local functions of F(m, z), which is polygamma(m, z), and loggamma(z) for m = -1.

Each order has a function of its own, whose derivative is written with the next. For the zero test,
`rewritten` applies the identities that are too costly to apply always: long shifts, Gauss's
multiplication formula, and reflection.
"""

from __future__ import annotations

from math import factorial, perm

from flint import fmpq, fmpq_poly

from hardyfield.plugin import (
    COMPLEX,
    HALF,
    PARAMETRIC,
    Constant,
    Expr,
    Field,
    Germ,
    LocalFunction,
    Scalar,
    Value,
    call,
    total,
    value_flags,
)

from .values import Notes, alternating, imaginary_sign, is_fixed_complex, scalar, whole

# A finite argument is shifted by at most this much when a germ is made, and in a proof.
SHORT_SHIFT, _LONG_SHIFT = 16, 200
# Large arguments that lie so close together share a base.
_REACH = 40
_MOST_FACTORS = 12


def polygamma_of(field: Field, m: int, z: Value) -> Value:
    return field.apply("loggamma", z) if m < 0 else field.apply("polygamma", m, z)


def _written(m: int, z: Expr) -> Expr:
    return call("polygamma", m, z) if m > 0 else call("loggamma" if m else "digamma", z)


def steps(field: Field, m: int, z: Value, count: int) -> Value:
    """F(m, z + count) - F(m, z)."""
    if count < 0:
        return -steps(field, m, z + count, -count)
    terms = []
    for k in range(count):
        field.tick()
        terms.append(field.log(z + k) if m < 0 else field.power(z + k, -m - 1))
    return total(field, terms) * (1 if m < 0 else alternating(m) * factorial(m))


def half_turns(field: Field, z: Value) -> tuple[Scalar, Value]:
    """πz as a whole multiple of π that a parameter hides, and the rest."""
    pi = field.constants.pi
    c, scale = field.limit(z)
    hidden = not scale.factors and value_flags(c) == PARAMETRIC
    if hidden and field.is_zero(field.apply("sin", c * pi)):
        return c * pi, (z - c) * pi
    return 0, z * pi


def reflected(field: Field, m: int, z: Value) -> Value:
    """F(m, z) from F(m, 1 - z). For loggamma, z must be near a point between 0 and 1."""
    pi = field.constants.pi
    mirror = polygamma_of(field, m, 1 - z)
    if m < 0:
        return field.log(pi) - field.log(field.apply("sin", z * pi)) - mirror
    # The m-th derivative of the cotangent is a polynomial in the cotangent.
    derived = fmpq_poly([0, 1])
    for _ in range(m):
        derived = derived.derivative() * fmpq_poly([-1, 0, -1])
    cotangent = field.apply("cot", half_turns(field, z)[1])
    powers = [field.power(cotangent, k) * c for k, c in enumerate(derived.coeffs()) if c]
    return mirror * alternating(m) - total(field, powers) * field.constants.power(pi, m + 1)


def _multiplied(field: Field, m: int, z: Value, constant: Scalar) -> Value | None:
    """F(m, z) by Gauss's formula, from arguments whose constant terms have lesser fractions."""
    ring = field.constants
    shift = fmpq(ring.rational_multiple(constant, 1))
    fraction = shift - shift.floor()
    if fraction < HALF:
        return None
    last = fraction.q <= _MOST_FACTORS and fraction.p == fraction.q - 1
    q = int(fraction.q) if last else 2
    others = total(field, [polygamma_of(field, m, z + fmpq(k, q)) for k in range(1, q)])
    value = polygamma_of(field, m, z * q) - _gauss_term(field, m, z * q, q)
    return value * ring.power(q, m + 1) - others


def _gauss_term(field: Field, m: int, z: Value, n: int) -> Value:
    """F(m, z) - Σ F(m, (z + j)/n)/n^(m + 1), for j from 0 to n - 1."""
    ring = field.constants
    if m < 0:
        return (z - HALF) * ring.log(n) - ring.log(ring.pi * 2) * fmpq(n - 1, 2)
    return 0 if m else ring.log(n)


class Taylor(LocalFunction):
    """F(m, c + ε) - F(m, c)."""

    def __init__(self, field: Field, m: int, c: Scalar) -> None:
        super().__init__(field)
        self.m, self.c, self.centre = m, c, c
        self.flags = value_flags(c)

    def _at_centre(self, m: int) -> Scalar:
        return scalar(polygamma_of(self.field, m, self.c))

    def coefficient(self, k: int) -> Scalar:
        return self._at_centre(self.m + k) * fmpq(1, factorial(k)) if k else 0

    def expression(self, argument: Expr, order: int) -> Expr:
        write = self.field.expr
        return _written(self.m, argument + write(self.c)) + write(-self._at_centre(self.m))

    def derivative(self, small: Germ) -> Value:
        return self.field.local(Taylor, self.m + 1, self.c)(small) + self._at_centre(self.m + 1)

    def conjugate(self) -> LocalFunction:
        return self.field.local(Taylor, self.m, self.field.constants.conjugate(self.c))

    def __call__(self, small: Value, order: int = 0) -> Value:
        self.field.local(Notes).centres.setdefault(small, set()).add(self.c)
        return super().__call__(small, order)

    def _has_met(self, c: Scalar, small: Value) -> bool:
        centres = self.field.local(Notes).centres.get(small, ())
        return any(whole(c - centre) is not None for centre in centres)

    def _from_others(self, small: Germ) -> Value | None:
        """F(m, c + ε) by Gauss's formula or reflection, if their other arguments have been met."""
        field, m, c, ring = self.field, self.m, self.c, self.field.constants
        if m < 0 and value_flags(c):
            return None  # The branch of loggamma is followed from fixed real centres only.
        for n in range(2, _MOST_FACTORS + 1):
            centres, step = [(c + j) * fmpq(1, n) for j in range(n)], small * fmpq(1, n)
            # The centre 1/2 is rewritten the other way.
            if all(whole(e - HALF) is None and self._has_met(e, step) for e in centres):
                parts = total(field, [polygamma_of(field, m, step + e) for e in centres])
                return parts * fmpq(1, n ** (m + 1)) + _gauss_term(field, m, small + c, n)
        if not isinstance(c, Constant) or not ring.leads_with_minus(small.first_coefficient()):
            return None
        inside = m >= 0 or field.known_sign(1 - c) == 1 == field.known_sign(c)
        return reflected(field, m, small + c) if inside and self._has_met(-c, -small) else None

    def rewritten(self, small: Germ) -> Value | None:
        field, m, c = self.field, self.m, self.c
        if (related := self._from_others(small)) is not None:
            return related - self._at_centre(m)
        if isinstance(c, Constant):
            return None
        if 1 < c <= _LONG_SHIFT:
            shift = int(fmpq(c).ceil()) - 1
            base = small + (c - shift)
            value: Value | None = polygamma_of(field, m, base) + steps(field, m, base, shift)
        elif HALF < c < 1:
            value = reflected(field, m, small + c)
        elif c != 1:
            value = _multiplied(field, m, small + c, c) if c == HALF else None
        elif not field.constants.leads_with_minus(small.first_coefficient()):
            value = None
        elif m >= 0:
            value = reflected(field, m, small + 1)
        else:
            angle = small * field.constants.pi
            return field.log(field.divide(angle, field.apply("sin", angle))) - self(-small)
        return None if value is None else value - self._at_centre(m)


class Stirling(LocalFunction):
    """The part of F(m, 1/ε) that has a power series, which diverges: see `from_tail`."""

    def __init__(self, field: Field, m: int) -> None:
        super().__init__(field)
        self.m = m
        self.bases = {0: 0}
        """For the integer part of each argument so far, that of its base."""

    def coefficient(self, k: int) -> Scalar:
        m = self.m
        if m < 0:
            return fmpq.bernoulli(k + 1) / (k * (k + 1)) if k else 0
        bernoulli = HALF if k == 1 else fmpq.bernoulli(k)
        if m == 0:
            return -bernoulli / k if k else 0
        return bernoulli * (alternating(m + 1) * perm(k + m - 1, m - 1))

    def expression(self, argument: Expr, order: int) -> Expr:
        z = 1 / argument
        whole = _written(self.m, z)
        if self.m >= 0:
            return whole * z**self.m if self.m else whole - call("log", z)
        constant = call("log", 2 * call("pi")) * HALF
        return whole - (z - HALF) * call("log", z) + z - constant

    def derivative(self, small: Germ) -> Value:
        field, m = self.field, self.m
        z, following = field.power(small, -1), field.local(Stirling, m + 1)(small)
        if m < 0:
            return -z * (z * following + HALF)
        return -z * (following + self(small) * m if m else following - 1)

    def rewritten(self, small: Germ) -> Value | None:
        field, m = self.field, self.m
        z = field.power(small, -1)
        constant = _constant_term(field, z)
        value = None if _integer_part(field, constant) else _multiplied(field, m, z, constant)
        return None if value is None else self._part_of(value, z)

    def _part_of(self, value: Value, z: Value) -> Value:
        field, m = self.field, self.m
        return value * field.power(z, m) if m > 0 else value - _head(field, m, z)

    def __call__(self, small: Value, order: int = 0) -> Value:
        """Opposite directions have one series, so only reflection finds what lies between them."""
        field = self.field
        if not order and value_flags(small) & COMPLEX and (side := _opposed(field, small)):
            z = field.power(small, -1)
            return self._part_of(_across_the_origin(field, self.m, z, side), z)
        return super().__call__(small, order)


def _opposed(field: Field, small: Value) -> int:
    """The sign of im(1/ε), if an earlier argument has taken the opposite direction; else 0."""
    first = field.plain.leading(small)
    if first is None or not is_fixed_complex(first[0]) or field.is_real(first[0]):
        return 0
    taken = field.local(Notes).directions
    for direction in taken:
        ratio = field.divide(first[0], direction)
        if field.is_real(ratio):
            return -imaginary_sign(field, first[0]) if field.sign(ratio) < 0 else 0
    taken.append(first[0])
    return 0


def _across_the_origin(field: Field, m: int, z: Value, side: int) -> Value:
    """F(m, z) from F(m, 1 - z), on the given side of the real axis."""
    if m >= 0:
        return reflected(field, m, z)
    # This logarithm of π/sin(πz) is analytic in the half-plane, and real where re(z) = 1/2.
    ring = field.constants
    turn = ring.i * ring.pi * side
    cosecant = (z - HALF) * turn - field.log(1 - field.exp(z * turn * 2))
    return cosecant + ring.log(ring.pi * 2) - polygamma_of(field, m, 1 - z)


def _constant_term(field: Field, z: Value) -> Scalar:
    """0 where parameters hide it. It only chooses between equal forms."""
    return 0 if field.endless_part(z) else field.split(z).constant


def _integer_part(field: Field, c: Scalar) -> int:
    """The floor of the rational term of a constant."""
    return int(fmpq(field.constants.rational_multiple(c, 1)).floor())


def short_shift(field: Field, z: Value) -> int:
    """For a large z, the integer to take off so that it shares a base with its neighbours."""
    bases = field.local(Stirling, -1).bases
    n = _integer_part(field, _constant_term(field, z))
    nearest = min(bases, key=lambda k: abs(n - k))
    return n - bases.setdefault(n, bases[nearest] if abs(n - nearest) <= _REACH else n)


def _head(field: Field, m: int, z: Value) -> Value:
    if m == 0:
        return field.log(z)
    ring = field.constants
    return (z - HALF) * field.log(z) - z + ring.log(ring.pi * 2) * HALF


def from_tail(field: Field, m: int, z: Value) -> Value:
    """F(m, z), for a z that tends to infinity in any direction but the negative one."""
    tail = field.local(Stirling, m)(field.power(z, -1))
    return tail * field.power(z, -m) if m > 0 else tail + _head(field, m, z)
