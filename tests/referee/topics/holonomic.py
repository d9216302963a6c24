"""Bessel, Airy, incomplete gamma, elliptic, Fresnel and hypergeometric functions."""

from flint import acb, ctx

from ..evaluation import NAN, function, precision
from ..questions import about
from .elementary import meetings


def _moderate(compute):
    """No ball where Arb would be slow."""

    def guarded(*args):
        *parameters, z = [c for arg in args for c in (arg if isinstance(arg, list) else [arg])]
        if not all(abs(c) < 2000 for c in parameters) or not abs(z) < 2**500:
            return NAN
        with precision(min(ctx.prec, 2000)):
            return compute(*args)

    return function(guarded, reach=None)


def _spherical(compute, shift):
    def ball(n, z):
        if z.real < 0 and n.is_exact() and n.contains_integer():
            return ball(n, -z) * (n + shift).cos_pi()
        return compute(z, n + 0.5) * (acb.pi() / 2).sqrt() / z.sqrt()

    return ball


def _hyper(upper, lower, z):
    match upper, lower:
        case [a, b], [c]:
            return z.hypgeom_2f1(a, b, c)
        case [a], [b]:
            return z.hypgeom_1f1(a, b)
        case [], [b]:
            return z.hypgeom_0f1(b)
        case [a, b], []:
            return (-1 / z) ** a * (-1 / z).hypgeom_u(a, a - b + 1)
    return z.hypgeom(upper, lower) if abs(z) < 1000 else NAN


_UNARY = {
    "airyai": acb.airy_ai,
    "airybi": acb.airy_bi,
    "airyaiprime": lambda z: z.airy()[1],
    "airybiprime": lambda z: z.airy()[3],
    "elliptic_k": acb.elliptic_k,
    "elliptic_e": acb.elliptic_e,
    "fresnels": acb.fresnel_s,
    "fresnelc": acb.fresnel_c,
}
_BINARY = {
    "besselj": lambda nu, z: z.bessel_j(nu),
    "bessely": lambda nu, z: z.bessel_y(nu),
    "besseli": lambda nu, z: z.bessel_i(nu),
    "besselk": lambda nu, z: z.bessel_k(nu),
    "jn": _spherical(acb.bessel_j, 0),
    "yn": _spherical(acb.bessel_y, 1),
    "uppergamma": lambda a, z: z.gamma_upper(a),
    "lowergamma": lambda a, z: z.gamma_lower(a),
}
FUNCTIONS = {name: _moderate(ball) for name, ball in (_UNARY | _BINARY | {"hyper": _hyper}).items()}

GRAMMAR = {
    "holonomic": list(_UNARY),
    "with_order": [*_BINARY, "expint"],
    "any_order": ["0", "1", "2", "3", "-1", "-2", "1/2", "-3/2", "1/3", "4/3", "-2/3", "sqrt(2)"],
    "lower_order": ["1", "2", "3", "1/2", "3/2", "1/3", "5/3", "-1/2"],
    "holonomic_call": [
        *meetings("holonomic"),
        *["{@with_order}({@any_order}, {@argument})*{scale}"] * 4,
        "{@with_order}({@any_order}, {argument}) + {@with_order}({@any_order}, {argument})",
        "{@with_order}({@any_order}, {@argument}) - {@holonomic}({argument})",
        "hyper([], [{@lower_order}], {@argument})",
        "hyper([{@any_order}], [{@lower_order}], {@argument})*{scale}",
        *["hyper([{@any_order}, {@any_order}], [{@lower_order}], {@argument})*{scale}"] * 2,
    ],
}
FAMILIES = {"holonomic": about("{@holonomic_call}")}
