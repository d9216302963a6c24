"""Enclosures, by Arb.

Arb cannot be interrupted, so its precision is capped, and parameters that could keep it busy get
the ball that holds every number.
"""

from __future__ import annotations

from collections.abc import Callable

from flint import acb, arb, ctx

from hardyfield.base.rationals import only_integer
from hardyfield.plugin import Expr, precision, unbounded

_MOST_BITS = 4_096
_LARGEST_PARAMETER = 10**6
_LARGEST_ARGUMENT = arb(2) ** 2_000
# At a whole order, Arb takes a limit, at a cost that grows with the order.
_LARGEST_WHOLE_ORDER = 2_000

Ball = Callable[..., acb]


def _capped(function: Ball, largest: int = _LARGEST_PARAMETER) -> Ball:
    def ball(*arguments: acb) -> acb:
        *parameters, z = arguments
        if not abs(z) < _LARGEST_ARGUMENT or not all(abs(p) < largest for p in parameters):
            return unbounded()
        with precision(min(ctx.prec, _MOST_BITS)):
            return function(*arguments)

    return ball


def _spherical(function: Ball, shift: int) -> Ball:
    def ball(n: acb, z: acb) -> acb:
        whole = only_integer(n) if n.is_exact() else None
        if whole is not None and z.real < 0:
            return ball(n, -z) * (-1 if (whole + shift) % 2 else 1)
        if not shift and z.contains(0):
            scale = acb.pi().sqrt() / 2
            return (z / 2) ** n * scale * (-z * z / 4).hypgeom_0f1(n + 1.5, regularized=True)
        return function(n + 0.5, z) * (acb.pi() / 2).sqrt() / z.sqrt()

    return ball


besselj = _capped(lambda nu, z: z.bessel_j(nu))
bessely = _capped(lambda nu, z: z.bessel_y(nu), _LARGEST_WHOLE_ORDER)
besseli = _capped(lambda nu, z: z.bessel_i(nu))
besselk = _capped(lambda nu, z: z.bessel_k(nu), _LARGEST_WHOLE_ORDER)
jn = _spherical(besselj, 0)
yn = _spherical(bessely, 1)
airyai = _capped(acb.airy_ai)
airybi = _capped(acb.airy_bi)
airyaiprime = _capped(lambda z: z.airy_ai(derivative=1))
airybiprime = _capped(lambda z: z.airy_bi(derivative=1))
uppergamma = _capped(lambda a, z: z.gamma_upper(a))
lowergamma = _capped(lambda a, z: z.gamma_lower(a))
elliptic_k = _capped(acb.elliptic_k)
elliptic_e = _capped(acb.elliptic_e)
fresnels = _capped(acb.fresnel_s)
fresnelc = _capped(acb.fresnel_c)


def _hyper(upper: list[acb], lower: list[acb], z: acb) -> acb:
    ends = any(a.is_exact() and a.contains_integer() and a.real <= 0 for a in upper)
    match upper, lower:
        case [a, b], [c]:
            return z.hypgeom_2f1(a, b, c)
        case [a], [b]:
            return z.hypgeom_1f1(a, b)
        case [], [b]:
            return z.hypgeom_0f1(b)
        case [a], [] if not ends:
            return (1 - z) ** -a
        case [a, b], [] if not ends and not z.is_zero():
            return (-1 / z) ** a * (-1 / z).hypgeom_u(a, a - b + 1)
    return z.hypgeom([*upper], [*lower]) if ends or abs(z) < _LARGEST_PARAMETER else unbounded()


def hyper(node: Expr, enclose: Callable[[Expr], acb]) -> acb:
    upper, lower = ([enclose(item) for item in own.args] for own in node.args[:2])
    ball = _capped(lambda *arguments: _hyper(upper, lower, arguments[-1]), _LARGEST_WHOLE_ORDER)
    return ball(*upper, *lower, enclose(node.args[2]))
