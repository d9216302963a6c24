"""Regular dependence of a power whose base vanishes at an end for every x, as for a pendulum.

Let the base be analytic in t and in its germs, which are power series in one ε, and let it start
with ε^k·B(t). If B is positive inside, and each of its zeros at an end is simple and is a zero of
the whole base, then base/(ε^k·B) is analytic on the closed path and tends to 1 there uniformly.
So it may be treated as a germ is in `regular`.
"""

from __future__ import annotations

from functools import partial
from itertools import count, takewhile

from hardyfield.errors import UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr
from hardyfield_germs.germs.germ import Germ

from .expansions import Part, slow_part
from .formulas import Scope, derivative
from .paths import Break, Path
from .products import gathered, multiplied, power, terms, times, write
from .regular import Taylor, factored, integrated
from .spans import Product
from .steady import Outcome

_HIGHEST_ORDER = 8


def pinched(path: Path, f: Expr) -> Outcome:
    scope = path.scope
    c, amplitude, mixed = factored(scope, f)
    powers = ex.mul(*[own for own in mixed if own.head == "Pow"])
    others = [own for own in mixed if own.head != "Pow"]
    series = _Series(path, ex.add(*others, *_bases(scope, powers)))
    try:
        lead, rest = series.parted(powers)
    except Break:
        raise UnsupportedError("a factor of the integrand changes its sign") from None
    c, amplitude = c * lead.c, amplitude * write(scope, Product(1, lead.powers))
    series.f = ex.mul(*others, rest)
    term = partial(integrated, series, amplitude)
    part = Part(c, lambda: ((series.pace * k, partial(term, k)) for k in count()))
    return Outcome(0, ((series.level, part),))


def _bases(scope: Scope, f: Expr) -> list[Expr]:
    if not scope.moves(f) or not scope.varies(f):
        return []
    return [b for arg in f.args for b in _bases(scope, arg)] if f.head in ("Mul", "Pow") else [f]


class _Series(Taylor):
    """Graded by the powers of ε, which is the largest of the germs' small parts in size."""

    def __init__(self, path: Path, f: Expr) -> None:
        super().__init__(path, f)
        self._quotients: dict[Expr, tuple[Expr, int, list[Product]]] = {}

    def parted(self, f: Expr) -> tuple[Product, Expr]:
        """A product of powers, as its first term and a factor that tends to 1."""
        path, scope = self.path, self.scope
        if not scope.moves(f) or not scope.varies(f):
            return path.product(f), ex.ONE
        if f.head == "Mul":
            leads, rests = zip(*map(self.parted, f.args), strict=True)
            return times(scope, *leads), ex.mul(*rests)
        if f.head == "Pow":
            lead, rest = self.parted(f.args[0])
            return power(path, lead, scope.value(f.args[1])), rest ** f.args[1]
        return self._divided(f)

    def _divided(self, base: Expr) -> tuple[Product, Expr]:
        path, scope, field = self.path, self.scope, self.path.field
        k = next((k for k in range(_HIGHEST_ORDER) if self.coefficient(base, k)), 0)
        if not scope.is_real(base):
            raise UnsupportedError(f"cannot follow {scope.describe(base)}, which is not real")
        first = gathered(path, self.coefficient(base, k))
        shape = write(scope, Product(1, first.powers))
        if field.is_zero(first.c) or scope.moves(shape) or not path.sign(shape):
            raise UnsupportedError(f"cannot find the first term of {scope.describe(base)}")
        for t in [end.point or 0 for end in path.ends]:
            if field.is_zero(scope.at(shape, t)) and (
                field.is_zero(scope.at(derivative(shape, scope.name), t))
                or not field.is_zero(scope.at(base, t))
            ):
                raise UnsupportedError("the integrand has a layer at an end")
        symbol = ex.symbol(f"#mq{len(self._quotients)}")
        self._quotients[symbol] = base, k, terms(path, power(path, first, -1))
        self.centres[symbol.name] = ex.ONE
        return first, symbol

    def of_symbol(self, symbol: Expr, k: int) -> list[Product]:
        if symbol in self._quotients:
            base, order, inverse = self._quotients[symbol]
            return multiplied(self.scope, self.coefficient(base, order + k), inverse)
        field, pace = self.path.field, self.pace
        small = slow_part(field, self.small.get(symbol.name, 0), self.level)
        early = takewhile(
            lambda own: own[0] < pace * (k + 1), field.grading(self.level).stream(small)
        )
        own = [(n, c) for n, c in early if c and not n < pace * k]
        if any(isinstance(c, Germ) or not field.is_zero(n - pace * k) for n, c in own):
            raise UnsupportedError("the integrand is no power series in one small quantity")
        return [Product(c * self.level.power(-n)) for n, c in own]
