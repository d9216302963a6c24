"""Two equations in a parameter and one exponential or logarithm of it seldom hold together.

Coprime polynomials in two unknowns have only algebraic zeros in common. By the theorem of Hermite
and Lindemann, u and exp(u) are both algebraic only if u = 0. This ends the chain of regions in
which one coefficient after another vanishes, which no solver for real polynomials can do.
"""

from __future__ import annotations

from math import lcm

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from hardyfield.base.rationals import parts

from ..constants.generators import Exp, Generator, Log, Parameter
from ..constants.scalars import Constant, Scalar

# FLINT cannot be interrupted.
_MOST_DEGREE = 200


def vanishing_with(p: Constant, q: Constant) -> Scalar | None:
    """A simpler constant that is zero wherever p and q both are, if the theorem gives one."""
    generators = sorted({*p.generators(), *q.generators()}, key=lambda g: g.index)
    if len(generators) != 2 or p.denominator or q.denominator:
        return None
    a, g = generators
    if not isinstance(a, Parameter) or not isinstance(g, Exp | Log):
        return None
    u = g.argument
    if not isinstance(u, Constant) or set(u.generators()) != {a}:
        return None
    unit = lcm(*[parts(word.degree(g))[1] for word in (*p.numerator, *q.numerator)])
    first, second = (_polynomial(c, a, g, unit) for c in (p, q))
    if first is None or second is None or not first.gcd(second).is_constant():
        return None
    return u if isinstance(g, Exp) else u - 1


def _polynomial(c: Constant, a: Generator, g: Generator, unit: int) -> fmpq_mpoly | None:
    """In a and the root of g, times what clears the negative powers."""
    terms = {(int(w.degree(a)), int(w.degree(g) * unit)): fmpq(k) for w, k in c.numerator.items()}
    m, n = (min(0, *degrees) for degrees in zip(*terms, strict=True))
    if any(j - m + k - n > _MOST_DEGREE for j, k in terms):
        return None
    context = fmpq_mpoly_ctx.get(("v", 2))
    return context.from_dict({(j - m, k - n): own for (j, k), own in terms.items()})
