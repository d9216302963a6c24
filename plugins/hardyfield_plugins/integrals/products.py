"""A normal form on a path: a coefficient times powers of canonical bases.

exp(c·g) is the base exp(g) to the power c. A sum is a base without common factors, whose first
coefficient is ±1. Under any exponent but a positive integer, a base is positive on the path.
"""

from __future__ import annotations

from collections.abc import Iterable

from flint import fmpq

from hardyfield.errors import UndefinedError, UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr
from hardyfield_germs.constants.scalars import COMPLEX, narrowed
from hardyfield_germs.germs.germ import Germ, Value, value_flags

from .ends import turn
from .formulas import Scope, exp, log
from .spans import Powers, Product, Span

_MOST_TERMS = 400
_HIGHEST_POWER = 40


def is_natural(n: Value) -> bool:
    return isinstance(n, int) and n >= 0


def _narrowed(n: Value) -> Value:
    return n if isinstance(n, Germ) else narrowed(n)


def times(scope: Scope, *factors: Product) -> Product:
    c: Value = 1
    powers: dict[Expr, Value] = {}
    for factor in factors:
        c *= factor.c
        for base, n in factor.powers:
            powers[base] = powers.get(base, 0) + n
    ranks = scope.ranks
    bases = sorted(powers, key=lambda base: ranks.setdefault(base, len(ranks)))
    return Product(c, tuple([(base, _narrowed(powers[base])) for base in bases if powers[base]]))


def write(scope: Scope, *summands: Product) -> Expr:
    return ex.add(
        *[ex.mul(scope.write(p.c), *[_factor(scope, *own) for own in p.powers]) for p in summands]
    )


def _factor(scope: Scope, base: Expr, n: Value) -> Expr:
    if base.head != "exp":
        return ex.power(base, scope.write(n))
    if not value_flags(n) & COMPLEX:
        return exp(scope.write(n) * base.args[0])
    # In cosines and sines, conjugates add up to what is plainly real.
    size, angle = (scope.write(own) * base.args[0] for own in scope.field.real_and_imaginary(n))
    return exp(size) * (ex.call("cos", angle) + ex.I * ex.call("sin", angle))


def read(path: Span, f: Expr) -> Product:
    """The form of a function that is analytic on the path. `Path.product` remembers it."""
    scope = path.scope
    if not scope.varies(f):
        return Product(scope.value(f))
    if f.head == "Mul":
        return times(scope, *map(path.product, f.args))
    if f.head == "Add":
        return gathered(path, [p for arg in f.args for p in path.terms(arg)])
    if f.head == "Pow":
        base, n = f.args
        if scope.varies(n):
            return path.product(exp(n * log(base)))
        return power(path, path.product(base), scope.value(n))
    if f.head == "exp":
        return times(scope, *[_exponential(path, p) for p in path.terms(f.args[0])])
    if f.head == "log":
        return gathered(path, logarithms(path, positive(path, path.product(f.args[0]))))
    if len(f.args) == 1:
        f = ex.call(f.head, write(scope, *path.terms(f.args[0])))
    return Product(1, ((f, 1),)) if scope.varies(f) else Product(scope.value(f))


def _exponential(path: Span, p: Product) -> Product:
    if not p.powers:
        return Product(turn(path.field, p.c))
    g = write(path.scope, Product(1, p.powers))
    if g.head == "log" and not value_flags(p.c) & COMPLEX:
        return Product(1, ((g.args[0], p.c),))
    return Product(1, ((exp(g), p.c),))


def logarithms(path: Span, p: Product) -> list[Product]:
    found = [Product(path.field.log(p.c))]
    for base, n in p.powers:
        own = path.product(base.args[0]) if base.head == "exp" else Product(1, ((log(base), 1),))
        found += terms(path, own.scaled(n))
    return found


def positive(path: Span, p: Product, among: Product | None = None) -> Product:
    """The same product with positive bases; or only those that are `among` another's."""
    factors = [Product(p.c)]
    for base, n in p.powers:
        asked = base.head != "exp" and is_natural(n) and (among is None or among.degree(base))
        if asked and path.sign(base) < 0:
            opposite = write(path.scope, *path.terms(-base))
            factors.append(Product(path.field.power(-1, n), ((opposite, n),)))
        else:
            factors.append(Product(1, ((base, n),)))
    return times(path.scope, *factors)


def power(path: Span, p: Product, n: Value) -> Product:
    n = _narrowed(n)
    if not is_natural(n):
        p = positive(path, p)
    if not isinstance(n, int) and any(
        value_flags(v) & COMPLEX for v in (n, *dict(p.powers).values())
    ):
        raise UnsupportedError("cannot integrate a complex power")
    c = path.field.power(p.c, n)
    return times(path.scope, Product(c, tuple([(base, k * n) for base, k in p.powers])))


def combined(summands: Iterable[Product]) -> list[Product]:
    sums: dict[Powers, Value] = {}
    for c, powers in summands:
        sums[powers] = sums.get(powers, 0) + c
    return [Product(c, powers) for powers, c in sums.items() if c]


def multiplied(scope: Scope, left: list[Product], right: list[Product]) -> list[Product]:
    scope.field.tick()
    found = combined([times(scope, a, b) for a in left for b in right])
    if len(found) > _MOST_TERMS:
        raise UnsupportedError("the integrand has too many terms when it is multiplied out")
    return found


def terms(path: Span, p: Product) -> list[Product]:
    """The product with its sums multiplied out."""
    for base, n in p.powers:
        if base.head in ("Add", "Mul") and isinstance(n, int) and 0 < n <= _HIGHEST_POWER:
            own = [path.product(arg) for arg in (base.args if base.head == "Add" else [base])]
            found = [p.without(base)]
            for _ in range(n):
                found = multiplied(path.scope, found, own)
            return combined([q for summand in found for q in terms(path, summand)])
    return [p] if p.c else []


def gathered(path: Span, summands: list[Product]) -> Product:
    """A sum, as a product."""
    scope, field = path.scope, path.field
    summands = combined(summands)
    if len(summands) < 2:
        return summands[0] if summands else Product(0)
    common = []
    for base in dict.fromkeys([base for p in summands for base, _ in p.powers]):
        degrees = [p.degree(base) for p in summands]
        rational = [n for n in degrees if isinstance(n, int | fmpq)]
        least = min(rational) if len(rational) == len(degrees) else degrees[0]
        if least and (len(rational) == len(degrees) or degrees.count(least) == len(degrees)):
            common.append((base, least))
    if common:
        inverse = Product(1, tuple([(base, -n) for base, n in common]))
        rest = [q for p in summands for q in terms(path, times(scope, p, inverse))]
        return times(scope, Product(1, tuple(common)), gathered(path, rest))
    summands.sort(key=lambda p: [(scope.ranks.get(b, 0), _roughly(n)) for b, n in p.powers])
    first = summands[0].c
    c = first if field.evident_leading(first) else 1
    inverse_c = field.power(c, -1)
    scaled = [Product(1 if p.c == c else p.c * inverse_c, p.powers) for p in summands]
    return Product(c, ((write(scope, *scaled), 1),))


def _roughly(n: Value) -> int | fmpq:
    return n if isinstance(n, int | fmpq) else 0


def polynomial(path: Span, f: Expr) -> list[Value] | None:
    """The coefficients, if it is a polynomial in the bound symbol. The last is not zero."""
    t, coefficients = path.scope.t, {}
    for p in path.terms(f):
        n = p.degree(t)
        if p.without(t, -t).powers or p.degree(-t) or not isinstance(n, int) or not 0 <= n <= 200:
            return None
        if not path.field.is_zero(p.c):
            coefficients[n] = p.c
    return [coefficients.get(n, 0) for n in range(max(coefficients, default=-1) + 1)]


def require_positive(path: Span, f: Expr, whole: Expr) -> None:
    """Raises unless the argument `f` of a logarithm or a root is positive."""
    if path.sign(f) > 0:
        return
    message = f"{path.scope.describe(whole)} is not real {path.describe()}"
    raise UndefinedError(message) if path.field.real else UnsupportedError(message)
