"""Regular dependence: an integrand that is analytic in its germs, on a closed and bounded path.

If each germ is c + ε, and the integrand with every ε at 0 is analytic on a slightly longer path,
then its Taylor series in the ε converges uniformly. A factor free of x may stand beside.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import count

from flint import fmpq

from hardyfield.errors import UndefinedError, UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr
from hardyfield_germs.constants.scalars import OSCILLATING
from hardyfield_germs.germs.germ import Value, total, value_flags

from .expansions import Part, Summand, growth
from .formulas import SLOPES, Scope, exp, log
from .paths import Break, Path
from .products import combined, multiplied, write
from .spans import Product
from .steady import Outcome, finite_part

_MARGIN = fmpq(1, 10**6)


def regular(path: Path, f: Expr) -> Outcome:
    scope, field = path.scope, path.field
    factors = f.args if f.head == "Mul" else (f,)
    mixed = [own for own in factors if scope.varies(own) and scope.moves(own)]
    c = scope.value(ex.mul(*[own for own in factors if not scope.varies(own)]))
    amplitude = ex.mul(*[own for own in factors if scope.varies(own) and own not in mixed])
    taylor = _Taylor(path, _in_exponentials(scope, ex.mul(*mixed)))
    sizes = [growth(field, field.power(small, -1)) for small in taylor.small.values()]
    if not sizes or any(level is not sizes[0][0] for level, _ in sizes):
        raise UnsupportedError("the integrand depends on the variable on two scales")

    def integral(k: int) -> Value:
        low, high = path.low.point, path.high.point
        found = [
            finite_part(scope, amplitude * write(scope, Product(1, p.powers)), low, high) * p.c
            for p in taylor.coefficient(taylor.f, k)
        ]
        return total(field, found)

    def summands() -> Iterator[Summand]:
        pace = min([pace for _, pace in sizes])
        return ((pace * k, partial(integral, k)) for k in count())

    return Outcome(0, ((sizes[0][0], Part(c, summands)),))


def _in_exponentials(scope: Scope, f: Expr) -> Expr:
    """With one symbol for each germ, and none in the exponent of a power."""
    if not scope.varies(f):
        return scope.write(scope.value(f))
    if f.head == "Pow" and (scope.varies(f.args[1]) or scope.moves(f.args[1])):
        f = exp(f.args[1] * log(f.args[0]))
    if scope.moves(f) and f.head not in ("Add", "Mul", "Pow", *SLOPES):
        raise UnsupportedError(f"cannot differentiate {f.head} under an integral")
    return Expr(f.head, tuple([_in_exponentials(scope, arg) for arg in f.args])) if f.args else f


class _Taylor:
    def __init__(self, path: Path, f: Expr) -> None:
        self.path, self.scope, self.f = path, path.scope, f
        self.centres: dict[str, Expr] = {}
        self.small: dict[str, Value] = {}
        self._known: dict[tuple[Expr, int], list[Product]] = {}
        low, high = path.low.point, path.high.point
        refusal = UnsupportedError(
            "the integrand is not analytic in the variable on the whole path"
        )
        if low is None or high is None or path.moves:
            raise refusal
        for name, germ in self.scope.formula(f).values:
            c, unbounded = path.field.limit(germ)
            if unbounded.factors or value_flags(germ) & OSCILLATING:
                raise refusal
            self.centres[name] = self.scope.write(c)
            if not path.field.is_zero(germ - c):
                self.small[name] = germ - c
        margin = (high - low) * _MARGIN
        try:
            Path(self.scope, low - margin, high + margin).analytic(f.substitute(self.centres))
        except (Break, UndefinedError):
            raise refusal from None

    def coefficient(self, f: Expr, k: int) -> list[Product]:
        """The terms of degree k in the ε."""
        if (f, k) not in self._known:
            self._known[f, k] = self._coefficient(f, k)
        return self._known[f, k]

    def _coefficient(self, f: Expr, k: int) -> list[Product]:
        if not k:
            try:
                return self.path.terms(f.substitute(self.centres))
            except Break:
                raise UnsupportedError("a factor of the integrand changes its sign") from None
        if not self.scope.moves(f):
            return []
        if f.head == "Symbol":
            return [Product(self.small[f.name])] if k == 1 and f.name in self.small else []
        if f.head == "Add":
            return combined([p for arg in f.args for p in self.coefficient(arg, k)])
        if f.head == "Mul":
            rest = ex.mul(*f.args[1:])
            return combined([p for j in range(k + 1) for p in self._product(f.args[0], j, rest, k)])
        u = f.args[0]
        if f.head == "Pow":
            n = self.scope.value(f.args[1])
            slope = f.args[1] * u ** self.scope.write(n - 1)
        else:
            slope = SLOPES[f.head](u)
        chain = [(j, self._product(u, j, slope, k)) for j in range(1, k + 1)]
        return combined([p.scaled(fmpq(j, k)) for j, own in chain for p in own])

    def _product(self, left: Expr, j: int, right: Expr, k: int) -> list[Product]:
        own = self.coefficient(left, j)
        return multiplied(self.scope, own, self.coefficient(right, k - j)) if own else []
