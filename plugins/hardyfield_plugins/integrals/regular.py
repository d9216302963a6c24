"""Regular dependence: an integrand that is analytic in its germs, on a closed and bounded path.

If each germ is c + ε, and the integrand with every ε at 0 is analytic on a slightly longer path,
then its Taylor series in the ε converges uniformly. A factor free of x may stand beside.
"""

from __future__ import annotations

from functools import partial
from itertools import count

from flint import fmpq

from hardyfield.errors import UndefinedError, UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr
from hardyfield_germs.constants.scalars import OSCILLATING
from hardyfield_germs.germs.germ import Value, total, value_flags

from .expansions import Part, growth
from .formulas import SLOPES, Scope, exp, log
from .paths import Break, Path
from .products import combined, is_natural, multiplied, write
from .spans import Product
from .steady import Outcome, finite_part

_MARGIN = fmpq(1, 10**6)


def regular(path: Path, f: Expr) -> Outcome:
    c, amplitude, mixed = factored(path.scope, f)
    taylor = Taylor(path, ex.mul(*mixed))
    term = partial(integrated, taylor, amplitude)
    part = Part(c, lambda: ((taylor.pace * k, partial(term, k)) for k in count()))
    return Outcome(0, ((taylor.level, part),))


def factored(scope: Scope, f: Expr) -> tuple[Value, Expr, list[Expr]]:
    """What is free of t, what is free of x, and the other factors."""
    factors = f.args if f.head == "Mul" else (f,)
    mixed = [own for own in factors if scope.varies(own) and scope.moves(own)]
    c = scope.value(ex.mul(*[own for own in factors if not scope.varies(own)]))
    amplitude = ex.mul(*[own for own in factors if scope.varies(own) and own not in mixed])
    return c, amplitude, [_in_exponentials(scope, own) for own in mixed]


def integrated(taylor: Taylor, amplitude: Expr, k: int) -> Value:
    """The integral of the terms of degree k."""
    scope, path = taylor.scope, taylor.path
    low, high = path.low.point, path.high.point
    found = [
        finite_part(scope, amplitude * write(scope, Product(1, p.powers)), low, high) * p.c
        for p in taylor.coefficient(taylor.f, k)
    ]
    return total(path.field, found)


def _in_exponentials(scope: Scope, f: Expr) -> Expr:
    """With one symbol for each germ, and none in the exponent of a power."""
    if not scope.varies(f):
        return scope.write(scope.value(f))
    if f.head == "Pow" and (scope.varies(f.args[1]) or scope.moves(f.args[1])):
        f = exp(f.args[1] * log(f.args[0]))
    if scope.moves(f) and f.head not in ("Add", "Mul", "Pow", *SLOPES):
        raise UnsupportedError(f"cannot differentiate {f.head} under an integral")
    return Expr(f.head, tuple([_in_exponentials(scope, arg) for arg in f.args])) if f.args else f


class Taylor:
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
            wide = Path(self.scope, low - margin, high + margin)
            wide.analytic(f.substitute(self.centres))
            if any(self._is_critical(wide, node) for node in f.nodes()):
                raise refusal
        except (Break, UndefinedError):
            raise refusal from None
        sizes = [growth(path.field, path.field.power(own, -1)) for own in self.small.values()]
        if not sizes or any(level is not sizes[0][0] for level, _ in sizes):
            raise UnsupportedError("the integrand depends on the variable on two scales")
        self.level, self.pace = sizes[0][0], min([pace for _, pace in sizes])

    def _is_critical(self, wide: Path, node: Expr) -> bool:
        """Whether an argument rests at a singular point, as in sqrt(0): that is analytic in t."""
        scope = self.scope
        if not scope.moves(node) or node.head in ("Symbol", "Add", "Mul"):
            return False
        u = node.args[0].substitute(self.centres)
        if node.head != "Pow":
            scope.at(ex.call(node.head, u) + SLOPES[node.head](u), wide.sample)
            return False
        n = scope.value(node.args[1])
        return not is_natural(n) and wide.sign(u) in ((0,) if isinstance(n, int) else (0, -1))

    def of_symbol(self, symbol: Expr, k: int) -> list[Product]:
        return [Product(self.small[symbol.name])] if k == 1 and symbol.name in self.small else []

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
            return self.of_symbol(f, k)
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
