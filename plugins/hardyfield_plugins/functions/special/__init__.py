"""Gamma, erf, the exponential integrals, zeta and Lambert's W, under SymPy's names.

This is only the table. The module that implements a function is imported on its first use.
"""

from __future__ import annotations

from hardyfield.plugin import Function

from ...deferring import deferring

_WITH_TAILS = ("gamma", "loggamma", "digamma", "polygamma", "erf", "erfc", "Ei", "zeta")
_deferred = deferring(__name__)


def _entry(
    name: str,
    module: str,
    *aliases: str,
    arity: tuple[int, int] = (1, 1),
    bounded: bool = True,
) -> Function:
    """The germ, ball, bounds and tail of a function go by its name in lower case."""
    own = name.lower()
    bounds = _deferred("bounds", own) if bounded and arity[0] == 1 else None
    germ, ball = _deferred(module, own), _deferred("balls", own)
    tail = _deferred("tails", own) if name in _WITH_TAILS else None
    return Function(name, germ, ball, arity, aliases, bounds=bounds, tail=tail)


FUNCTIONS = [
    _entry("EulerGamma", "values", "euler_gamma", arity=(0, 0)),
    _entry("Catalan", "values", arity=(0, 0)),
    _entry("gamma", "gamma", "Γ"),
    _entry("loggamma", "gamma", "lgamma", "log_gamma", "lngamma")._replace(exponential="gamma"),
    _entry("digamma", "gamma"),
    _entry("trigamma", "gamma"),
    _entry("polygamma", "gamma", arity=(2, 2)),
    _entry("factorial", "combinatorial"),
    _entry("binomial", "combinatorial", arity=(2, 2)),
    _entry("beta", "combinatorial", arity=(2, 2)),
    _entry("harmonic", "combinatorial", arity=(1, 2)),
    _entry("erf", "error"),
    _entry("erfc", "error"),
    _entry("erfi", "error"),
    _entry("Ei", "integrals"),
    _entry("expint", "integrals", arity=(2, 2)),
    _entry("li", "integrals"),
    _entry("Si", "integrals"),
    _entry("Ci", "integrals"),
    _entry("Shi", "integrals"),
    _entry("Chi", "integrals"),
    _entry("zeta", "zeta", arity=(1, 2)),
    _entry("hurwitz", "zeta", arity=(3, 3)),
    _entry("stieltjes", "zeta", bounded=False),
    _entry("LambertW", "lambert", "lambert_w", "ProductLog", arity=(1, 2)),
]
