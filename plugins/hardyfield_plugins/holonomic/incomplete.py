"""The incomplete gamma functions (DLMF 8.7, 8.8, 8.11).

For a large order a and a positive z, put t = z·exp(±s) in Euler's integral:

    Γ(a, z), γ(a, z) = z^a·exp(-z)·∫ exp(±(a - z)·s - z·h(±s)) ds,   h(s) = exp(s) - 1 - s,

over s > 0. If |a - z| dwarfs sqrt(z), Watson's lemma expands the one whose first factor decays.
Otherwise a is in the transition: s = σ/sqrt(z) leaves moments of a shifted Gaussian.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import count
from math import comb, factorial

from flint import fmpq, fmpq_poly

from hardyfield import UndefinedError, UnsupportedError
from hardyfield.plugin import HALF, Constant, Field, Germ, Holonomic, Value, call, total

from .hypergeometric import pfq
from .large import asymptotic_sum, tends_to_infinity
from .moving import in_parameter, is_bounded, unmasked

# So far from 0, a whole or half order goes by the recurrence to expint(1, z) or erfc.
_MOST_STEPS = 12
# Each derivative by the order brings two more parameters to `hyper`.
_MOST_DERIVATIVES = 4


def _watson(field: Field, sign: int, gap: Value, z: Value) -> Iterator[Value]:
    """The derivatives of exp(-z·h(sign·s)) at 0, over the powers of the gap."""
    derivatives: list[Value] = [1]
    for n in count(1):
        yield derivatives[-1] * field.power(gap, 1 - n)
        terms = [derivatives[n - k] * (comb(n - 1, k - 1) * sign**k) for k in range(2, n + 1)]
        derivatives.append(total(field, terms) * -z)


def _transition(field: Field, shift: Value, step: Value) -> Iterator[Value]:
    """The terms in `step` of ∫ exp(shift·σ - h(step·σ)/step²) dσ."""
    root = field.power(HALF, HALF)
    gaussian = field.exp(shift * shift * HALF) * field.power(field.constants.pi, HALF) * root
    moments = [gaussian * field.apply("erfc", -shift * root)]
    moments.append(moments[0] * shift + 1)
    weights = [fmpq_poly([1])]
    for k in count(1):
        while (n := len(moments)) <= weights[-1].degree():
            moments.append(moments[-1] * shift + moments[-2] * (n - 1))
        terms = [moment * c for moment, c in zip(moments, weights[-1].coeffs(), strict=False)]
        yield total(field, terms) * field.power(step, k - 1)
        shares = [
            weights[k - j].left_shift(j + 2) * fmpq(-j, k * factorial(j + 2))
            for j in range(1, k + 1)
        ]
        weights.append(sum(shares, fmpq_poly()))


def _by_order(field: Field, k: int, a: Value, z: Value) -> Value | None:
    """γ(a + δ, z) is z^(a + δ)·(1/(a + δ) - z·Σ (-z)^m/((m + 1)!·(a + δ + m + 1)))."""
    if not k:
        return field.apply("uppergamma", a, z)
    if k > _MOST_DERIVATIVES or field.sign(a + 1) <= 0:
        return None
    delta, b = field.power(field.x, -1), a + 1
    terms = [
        pfq(field, [1, *[b] * n], [2, *[b + 1] * n], -z)
        * field.power(-delta, n - 1)
        * field.power(b, -n)
        for n in range(1, k + 2)
    ]
    lower = (field.power(a + delta, -1) - total(field, terms) * z) * field.power(z, a + delta)
    stream = field.grading(field.basis.x).stream(field.apply("gamma", a + delta) - lower, k)
    return next((c if n == k else 0 for n, c in stream if n >= k), 0)


def _of_bounded_order(field: Field, a: Value, z: Value) -> Value:
    if not field.is_real(z) or field.sign(z) <= 0:
        raise UnsupportedError("uppergamma of an order that varies needs a positive argument")
    if isinstance(z, Germ) and is_bounded(field, z) and field.is_zero(field.limit(z)[0]):
        first = field.divide(field.power(z, a), a)
        return field.apply("gamma", a) - pfq(field, [a], [a + 1], -z) * first
    return in_parameter(field, partial(call, "uppergamma"), _by_order, a, z)


def _large(field: Field, a: Value, z: Value) -> Value:
    if field.is_real(a) and is_bounded(field, a):
        return _of_bounded_order(field, a, z)
    if not tends_to_infinity(field, a) and not tends_to_infinity(field, -a):
        raise UnsupportedError("an order of uppergamma that varies must be real")
    if field.is_zero(z):
        if field.sign(a) < 0:
            raise UndefinedError("uppergamma is singular at 0")
        return field.apply("gamma", a)
    if not field.is_real(z) or field.sign(z) < 0:
        raise UnsupportedError("uppergamma of a large order needs a positive argument")
    factor, step = field.exp(field.log(z) * a - z), field.power(z, -HALF)
    shift = (a - z) * step
    if not field.limit(shift)[1].factors:
        upper = partial(call, "uppergamma")
        return asymptotic_sum(field, upper, (a, z), factor * step, step, _transition, shift, step)
    sign = field.sign(z - a)
    gap, name = (z - a) * sign, partial(call, "uppergamma" if sign > 0 else "lowergamma")
    ratio = field.power(shift if tends_to_infinity(field, z) else gap, -1)
    factor = field.divide(factor, gap)
    smaller = asymptotic_sum(field, name, (a, z), factor, ratio, _watson, sign, gap, z)
    return smaller if sign > 0 else field.apply("gamma", a) - smaller


_UPPER = Holonomic(
    "uppergamma(a, z)",
    ("0", "z + 1 - a", "z"),
    ["-z^(a - 1)*exp(-z)"],
    {
        "0": "gamma(a) - u^a/a",
        "arg 0": "exp(-u)*u^(a - 1)",
        "arg 0..1": "exp(-u)*u^(a - 1)",
        "arg 1": "gamma(a) - z^a/a*hyper([a], [a + 1], -z)",
    },
    recurrences={"a + 1": ("a", "-z")},
    large=_large,
)


def _by_recurrence(field: Field, a: fmpq, z: Value) -> Value:
    """Γ(a + 1, z) = a·Γ(a, z) + z^a·exp(-z), from a = 0 or 1/2."""
    order, decay = a - a.floor(), field.exp(-z)
    if order:
        root = field.power(field.constants.pi, HALF)
        value = field.apply("erfc", field.power(z, HALF)) * root
    else:
        value = field.apply("expint", 1, z)
    while order < a:
        value, order = value * order + field.power(z, order) * decay, order + 1
    while order > a:
        order -= 1
        value = (value - field.power(z, order) * decay) * (1 / order)
    return value


def uppergamma(field: Field, a: Value, z: Value) -> Value:
    a = unmasked(field, a)
    if not isinstance(a, Constant | Germ) and not field.plain.is_zero(z):
        order = fmpq(a)
        if abs(order) <= _MOST_STEPS and (order.q == 2 or (order.q == 1 and order <= 0)):
            return _by_recurrence(field, order, z)
    return _UPPER(field, a, z)


def lowergamma(field: Field, a: Value, z: Value) -> Value:
    return field.apply("gamma", a) - uppergamma(field, a, z)
