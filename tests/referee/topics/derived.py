"""Functions that formulas in the others define."""

from flint import acb, arb

from ..evaluation import NAN, function
from ..questions import about


def _real(compute):
    return lambda *z: acb(compute(*[w.real for w in z])) if all(w.imag == 0 for w in z) else NAN


FUNCTIONS = {
    "sinc": function(acb.sinc),
    "atan2": function(_real(lambda y, x: arb.atan2(y, x) if y != 0 or x != 0 else arb("nan"))),
    "Heaviside": function(_real(lambda x: (1 + x.sgn()) / 2)),
    "Li": function(lambda z: z.li(offset=True)),
    "rf": function(acb.rising),
    "ff": function(lambda x, k: (x + 1).gamma() * (x - k + 1).rgamma()),
    "legendre": function(lambda n, z: z.legendre_p(n)),
    "chebyshevt": function(lambda n, z: z.chebyshev_t(n)),
    "chebyshevu": function(lambda n, z: z.chebyshev_u(n)),
    "hermite": function(lambda n, z: z.hermite_h(n)),
    "laguerre": function(lambda n, z: z.laguerre_l(n)),
    "jacobi": function(lambda n, a, b, z: z.jacobi_p(n, a, b)),
}
GRAMMAR = {
    "polynomial_family": ["legendre", "chebyshevt", "chebyshevu", "hermite", "laguerre"],
    "derived_call": [
        "sinc({@argument})*{scale}",
        "Li({@argument})*{scale}",
        "Heaviside({@argument})*{scale}",
        "atan2({@argument}, {@argument})*{scale}",
        "rf({@argument}, {@order})",
        "rf({@centre}, {@argument})",
        "ff({@argument}, {@order})",
        "{@polynomial_family}({@digit}, {@argument})*{scale}",
        "jacobi({@digit}, {@centre}, 1/2, {@argument})",
    ],
    "germ": ["{@derived_call}"],
}
FAMILIES = {"derived": about("{@derived_call}")}
