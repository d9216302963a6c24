"""A constant is spelt in pieces that meet at its narrow spikes.

Quadrature without error bounds, such as SymPy's, looks closely at the ends of a path only. It would
miss a spike inside without a warning. Any cut is an identity, so these need no proof.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise

from flint import fmpq

from hardyfield.errors import UndecidedError, UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr

from .formulas import derivative, exp
from .paths import Break, Path
from .products import polynomial, write
from .spans import Product
from .zeros import real_roots

_BITS = 64
# A factor is a spike if it falls by this ratio within this share of the distance to an end.
_FALL, _SHARE = 100, fmpq(1, 8)


def in_pieces(path: Path, p: Product, integral: Expr) -> Expr:
    """The integral of a multiple of the product, which holds no parameter."""
    f, t, low, high = integral.args
    cuts: list[fmpq] = []
    with suppress(UnsupportedError, UndecidedError, Break):
        cuts = sorted(set(_spikes(path, p)))
    points = [low, *map(ex.number, cuts), high]
    return ex.add(*[ex.call("Integral", f, t, *own) for own in pairwise(points)])


def _spikes(path: Path, p: Product) -> Iterator[fmpq]:
    """Where a polynomial turns that is the exponent, or a base in the denominator."""
    scope, field = path.scope, path.field
    exponent = ex.add(*[scope.write(n) * b.args[0] for b, n in p.powers if b.head == "exp"])
    below = [(b, write(scope, Product(1, ((b, n),)))) for b, n in p.powers if b.head == "Add"]
    for inner, factor in [(exponent, exp(exponent)), *below]:
        if len(polynomial(path, inner) or []) < 3 or not scope.is_real(inner):
            continue
        for root in real_roots(field, polynomial(path, derivative(inner, scope.name)) or []) or []:
            near = field.ball(scope.write(root), _BITS).real.mid().fmpq()
            t = fmpq(root) if isinstance(root, int | fmpq) else fmpq((near * 10**9).floor(), 10**9)
            if path.holds(t) and _is_sharp(path, factor, t):
                yield t


def _is_sharp(path: Path, factor: Expr, t: fmpq) -> bool:
    scope, field = path.scope, path.field
    ends = [scope.write(end.point) for end in path.ends if end.point is not None]
    gaps = [abs(field.ball(end, _BITS).real.mid().fmpq() - t) for end in ends]
    step = min([*gaps, max(abs(t), fmpq(1))]) * _SHARE
    top, beside = (
        abs(field.ball(factor.substitute({scope.name: ex.number(own)}), _BITS))
        for own in (t, t + step)
    )
    return bool(top > beside * _FALL)
