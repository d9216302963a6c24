"""The hypergeometric functions pFq (DLMF 13.2, 13.7, 15.8, 16.8).

All solve θ·Π(θ + b - 1)·f = z·Π(θ + a)·f. The connection is known at every place for 0F1, 1F1 and
2F1, and at 0 for the others. 2F0 diverges, and is its Borel sum, as in mpmath.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, partial
from math import comb, factorial
from typing import Any

from flint import fmpq

from hardyfield import UndefinedError, UnsupportedError
from hardyfield.plugin import (
    OSCILLATING,
    Constant,
    Expr,
    Field,
    Germ,
    Holonomic,
    Value,
    call,
    total,
    value_flags,
)

from .large import hypergeometric_sum, tends_to_infinity
from .moving import Rule, in_parameter, is_bounded, unmasked

_MOST_PARAMETERS = 12
_MOST_DEGREE = 1_000

_KUMMER_POWER = "gamma(b0)/gamma(b0 - a0)*u^(-a0)"
_KUMMER_GROWTH = "gamma(b0)/gamma(a0)*u^(a0 - b0)"
_BY_BESSEL = "gamma(b0)*z^((1 - b0)/2)*besseli(b0 - 1, 2*sqrt(z))"
_CONNECTIONS: dict[tuple[int, int], dict[str, str | None]] = {
    (0, 1): {
        "arg 0": _BY_BESSEL,
        "arg 0..1": _BY_BESSEL,
        "arg 1": "gamma(b0)*(-z)^((1 - b0)/2)*besselj(b0 - 1, 2*sqrt(-z))",
    },
    (1, 1): {
        "arg 0": f"{_KUMMER_GROWTH}*exp(u)"
        f" + cos(pi*a0)*{_KUMMER_POWER}*hyper([a0, a0 - b0 + 1], [], -1/u)",
        "arg 0..1": f"{_KUMMER_GROWTH}*exp(u)*hyper([b0 - a0, 1 - a0], [], 1/u)"
        f" + exp(I*pi*a0)*{_KUMMER_POWER}*hyper([a0, a0 - b0 + 1], [], -1/u)",
        "arg 1": f"{_KUMMER_POWER}"
        f" + cos(pi*(b0 - a0))*{_KUMMER_GROWTH}*exp(-u)*hyper([b0 - a0, 1 - a0], [], -1/u)",
    },
    (2, 1): {
        "1": "gamma(b0)*gamma(b0 - a0 - a1)/gamma(b0 - a0)/gamma(b0 - a1)"
        "*hyper([a0, a1], [a0 + a1 - b0 + 1], u)"
        " + gamma(b0)*gamma(a0 + a1 - b0)/gamma(a0)/gamma(a1)*u^(b0 - a0 - a1)"
        "*hyper([b0 - a0, b0 - a1], [b0 - a0 - a1 + 1], u)",
        "oo": " + ".join(
            f"gamma(b0)*gamma({b} - {a})/gamma({b})/gamma(b0 - {a})*u^(-{a})"
            f"*hyper([{a}, {a} - b0 + 1], [{a} - {b} + 1], -1/u)"
            for a, b in (("a0", "a1"), ("a1", "a0"))
        ),
    },
}

# As a function of z = -1/w, 2F0 is z^a times Tricomi's U(a, a - b + 1, z).
_BOREL = Holonomic(
    "hyper([a, b], [], -1/z)",
    ("a*b", "(1 - a - b)*z - z^2", "z^2"),
    ["a*b/z^2*hyper([a + 1, b + 1], [], -1/z)"],
    {
        "0": "gamma(b - a)/gamma(b)*u^a*hyper([a], [a - b + 1], u)"
        " + gamma(a - b)/gamma(a)*u^b*hyper([b], [b - a + 1], u)",
        "arg 0": "1",
        "arg 0..1": "1",
    },
    recurrences={"a + 1": ("1", "-z/a"), "b + 1": ("1", "-z/b")},
)


def _product(factors: Sequence[str]) -> str:
    return "*".join([f"({factor})" for factor in factors]) or "1"


def _by_derivative(shifts: Sequence[str], j: int) -> str:
    """The coefficient of z^j·(d/dz)^j in Π(θ + shift), by Newton's forward differences."""
    terms = [
        f"({(-1) ** (j - i) * comb(j, i)})*{_product([f'{s} + {i}' for s in shifts])}"
        for i in range(j + 1)
    ]
    return f"({' + '.join(terms)})/{factorial(j)}"


def _call(p: int, *arguments: Expr) -> Expr:
    *parameters, z = arguments
    return call("hyper", call("Tuple", *parameters[:p]), call("Tuple", *parameters[p:]), z)


@cache
def _value_only(p: int) -> Rule:
    return lambda field, k, *own: None if k else pfq(field, [*own[:p]], [*own[p:-1]], own[-1])


def _of_bounded_parameters(p: int, field: Field, *arguments: Value) -> Value:
    *parameters, z = arguments
    upper, lower = parameters[:p], parameters[p:]
    if any(_is_pole(field, field.limit(b)[0]) for b in lower):
        raise UnsupportedError("a lower parameter of hyper tends to 0 or a negative integer")
    if isinstance(z, Germ) and is_bounded(field, z) and field.is_zero(field.limit(z)[0]):
        return hypergeometric_sum(field, upper, lower, z, 1, partial(_call, p), arguments)
    if p > len(lower) and field.is_real(z) and field.sign(z - 1) >= 0:
        raise UnsupportedError("hyper with a parameter that varies needs an argument below 1")
    return in_parameter(field, partial(_call, p), _value_only(p), *arguments)


def _large(p: int, field: Field, *arguments: Value) -> Value:
    """With one large lower parameter, the series is an expansion in it too (DLMF 13.8, 15.12)."""
    *parameters, z = arguments
    upper, lower = parameters[:p], parameters[p:]
    if all(is_bounded(field, c) for c in parameters):
        return _of_bounded_parameters(p, field, *arguments)
    moving = [b for b in lower if isinstance(b, Germ)]
    rising = [a for a in upper if isinstance(a, Germ)]
    fits = len(moving) == 1 and tends_to_infinity(field, moving[0])
    fits = fits and all(field.limit(a)[1].factors for a in rising)
    if fits and p > len(lower):
        c, scale = field.limit(z)
        fits = p == 2 and not rising and not scale.factors
        fits = fits and not (field.is_real(c) and field.sign(c - 1) >= 0)
    if not fits:
        raise UnsupportedError("of the parameters of hyper, one lower one may tend to +oo")
    return hypergeometric_sum(field, upper, lower, z, 1, partial(_call, p), arguments)


@cache
def _definition(p: int, q: int) -> Holonomic:
    upper, lower = [f"a{k}" for k in range(p)], [f"b{k}" for k in range(q)]
    shifts = ["0", *[f"{b} - 1" for b in lower]]
    equation = [
        f"z^{max(j - 1, 0)}*{_by_derivative(shifts, j)} - z^{j}*{_by_derivative(upper, j)}"
        for j in range(q + 2)
    ]

    def derivative(j: int) -> str:
        top, bottom = ([f"{c} + {i}" for c in own for i in range(j)] for own in (upper, lower))
        lists = [", ".join([f"{c} + {j}" for c in own]) for own in (upper, lower)]
        return f"{_product(top)}/({_product(bottom)})*hyper([{lists[0]}], [{lists[1]}], z)"

    recurrences = {f"{a} + 1": ("1", f"z/{a}") for a in upper}
    recurrences |= {f"{b} - 1": ("1", f"z/({b} - 1)") for b in lower}
    return Holonomic(
        f"hyper([{', '.join(upper)}], [{', '.join(lower)}], z)",
        equation,
        [derivative(j) for j in range(1, q + 1)],
        {"0": "1", **_CONNECTIONS.get((p, q), {"1": None} if p > q else {})},
        recurrences=recurrences if q == 1 else {},
        large=partial(_large, p),
    )


def _is_pole(field: Field, c: Value) -> bool:
    """Whether c is one of 0, -1, -2, ..."""
    if isinstance(c, Germ) or not field.is_real(c) or field.sign(c) > 0:
        return False
    return field.is_zero(field.apply("sin", c * field.constants.pi))


def _may_meet_poles(field: Field, c: Germ) -> bool:
    if value_flags(c) & OSCILLATING:
        return field.sign(field.real_and_imaginary(c)[0]) <= 0
    return tends_to_infinity(field, -c)


def _degree(upper: Sequence[Value]) -> int | None:
    """Where the series ends by form."""
    plain = [fmpq(a) for a in upper if not isinstance(a, Constant | Germ)]
    return min([-int(a.p) for a in plain if a.q == 1 and a <= 0], default=None)


def _polynomial(field: Field, upper: list[Value], lower: list[Value], z: Value, n: int) -> Value:
    if n > _MOST_DEGREE:
        raise UnsupportedError(f"a polynomial hyper may have at most the degree {_MOST_DEGREE}")
    coefficients: list[Value] = [1]
    for k in range(n):
        field.tick()
        c = coefficients[-1] * fmpq(1, k + 1)
        for a in upper:
            c = field.multiply(c, a + k)
        if any(field.is_zero(b + k) for b in lower) and field.is_zero(c):
            # A parameter has ended the series before this pole.
            break
        for b in lower:
            c = field.divide(c, b + k)
        coefficients.append(c)
    return total(field, [c * field.power(z, k) for k, c in enumerate(coefficients)])


def _in_order(field: Field, parameters: list[Value]) -> list[Value]:
    """Sorted in a way that whole steps hardly change, since the function is symmetric in them."""

    def key(c: Value) -> tuple[Any, ...]:
        if isinstance(c, Constant | Germ):
            return (1, str(field.expr(c)))
        return (0, c - fmpq(c).floor(), c)

    return sorted(parameters, key=key)


def pfq(field: Field, upper: list[Value], lower: list[Value], z: Value) -> Value:
    upper, lower = ([unmasked(field, c) for c in own] for own in (upper, lower))
    if (degree := _degree(upper)) is not None:
        return _polynomial(field, upper, lower, z, degree)
    if any(_is_pole(field, b) for b in lower):
        if any(_is_pole(field, a) for a in upper):
            raise UnsupportedError("hyper needs its whole parameters written out")
        raise UndefinedError("a lower parameter of hyper is 0 or a negative integer")
    for c in list(upper):
        if c in lower:
            if isinstance(c, Germ) and _may_meet_poles(field, c):
                raise UnsupportedError(
                    f"the series of hyper ends wherever {field.describe(c)} is a negative integer"
                )
            upper.remove(c)
            lower.remove(c)
    p, q = len(upper), len(lower)
    if field.plain.is_zero_everywhere(z):
        return 1
    if q == 0 and p < 2:
        return field.power(1 - z, -upper[0]) if p else field.exp(z)
    parameters = *_in_order(field, upper), *_in_order(field, lower)
    if (p, q) == (2, 0):
        return 1 if field.is_zero(z) else _BOREL(field, *parameters, field.divide(-1, z))
    if p > q + 1 or p + q > _MOST_PARAMETERS:
        raise UnsupportedError(f"hyper with {p} and {q} parameters is known only as a polynomial")
    return _definition(p, q)(field, *parameters, z)


def hyper(evaluate: Callable[[Expr], Value], node: Expr) -> Value:
    upper, lower, z = node.args
    lists = [[evaluate(item) for item in own.args] for own in (upper, lower)]
    return pfq(evaluate.field, lists[0], lists[1], evaluate(z))  # type: ignore[attr-defined]
