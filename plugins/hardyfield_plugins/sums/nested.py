"""Closed forms, as expressions, for the sums and products that stand inside a summand.

Each holds wherever its own functions are regular and its conditions are positive. A germ would not
do, as it says nothing of the outer index while that is small.
"""

from __future__ import annotations

from collections.abc import Callable

from hardyfield.base.rationals import HALF
from hardyfield.errors import UndecidedError, UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr, call
from hardyfield_germs.germs.germ import Value, atoms_of

from .summand import Summand, as_power, factors, gammas, whole

Closing = Callable[[Summand, int | None], tuple[Value, int]]
"""For a summand, and its first index if that is fixed: its sum to x - 1, and a start."""


class Unnesting:
    def __init__(self, f: Summand, closing: Closing, indices: frozenset[str] = frozenset()) -> None:
        self.f, self.closing = f, closing
        self.indices = indices | {f.index.name}
        """Those of this sum and of the sums around it."""
        self.conditions: list[Expr] = []
        self.summand = f.like(self._visit(f.expr))

    def _visit(self, node: Expr) -> Expr:
        if not node.args or not self.f.holds_index(node):
            return node
        if node.head not in ("Sum", "Product"):
            node = Expr(node.head, tuple(map(self._visit, node.args)))
            return self._power(*node.args) if node.head == "Pow" else _rewritten(node)
        body, index, low, high = node.args
        if index == self.f.index:
            index = ex.fresh_symbol(index.name, body.symbols())
            body = body.substitute({self.f.index.name: index})
        field = self.f.field
        outer = {**self.f.moving, self.f.index: self.f.moving.get(self.f.index, field.x)}
        g = Summand(field, body, index, outer, self.f.resumed)
        inner = Unnesting(g, self.closing, self.indices)
        if inner.conditions or low == -ex.INFINITY or not all(map(self._is_whole, (low, high))):
            return node
        known = len(self.conditions)
        try:
            close = self._sum if node.head == "Sum" else self._product
            return close(inner.summand, low, high)
        except (UndecidedError, UnsupportedError):
            del self.conditions[known:]
            return node

    def _power(self, base: Expr, exponent: Expr) -> Expr:
        """With the sign taken out of a negative base, and two roots out of a denominator."""
        f = self.f
        if f.moves(base) or not f.holds_index(base) or ex.holds(base, "I"):
            return Expr("Pow", (base, exponent))
        if f.holds_index(exponent) and f.fraction(base) and self._is_whole(exponent):
            if f.field.real and f.field.sign(f.at(f.field.x, base)) < 0:
                return ex.power(-1, exponent) * (-base) ** exponent
        elif exponent == -1 and base.head == "Add" and len(base.args) == 2:
            first, second = (_square(f, arg) for arg in base.args)
            gap = None if first is None or second is None else f.polynomial(first - second)
            if gap and len(gap) == 1 and not f.field.is_zero(gap[0]):
                return (base.args[0] - base.args[1]) / f.field.expr(gap[0])
        return Expr("Pow", (base, exponent))

    def _is_whole(self, bound: Expr) -> bool:
        f, held = self.f, bound.symbols() & self.indices
        if bound == ex.INFINITY or bound.head in ("floor", "ceiling") or (held and not bound.args):
            return True
        if not held:
            with f.resumed():
                return f.field.oscillation.wholes.is_whole(f.at(0, bound))
        if f.holds_index(bound) and (p := f.polynomial(bound)) is not None:
            values = [bound.substitute({f.index.name: ex.number(j)}) for j in range(len(p))]
            return all(map(self._is_whole, values))
        natural = bound.head == "Pow" and (
            bound.args[1] == f.index or (whole(bound.args[1].value) or 0) > 0
        )
        return (natural or bound.head in ("Add", "Mul")) and all(map(self._is_whole, bound.args))

    def _sum(self, g: Summand, low: Expr, high: Expr) -> Expr:
        found = []
        for term in g.terms(g.expr):
            free, own = g.like(term).apart()
            close = self._of_line if g.moves(own) else self._of_free
            found.append(free * close(g.like(own), low, high))
        return ex.add(*found)

    def _of_free(self, g: Summand, low: Expr, high: Expr) -> Expr:
        first = None if low.symbols() else whole(g.at(0, low))
        germ, start = self.closing(g, first)
        if not all(atom.closed for atom in atoms_of(germ)):
            raise UnsupportedError("no closed form")
        closed = g.of_germ(germ)
        if g.polynomial(g.expr) is None:
            bounds = [] if first is not None else [low - 1]
            bounds += [] if high == ex.INFINITY else [high]
            self.conditions += [bound + 2 - start for bound in bounds]
        if high != ex.INFINITY:
            top = closed.moved(high + 1).expr
        elif (limit := g.field.limit(germ))[1].factors:
            raise UnsupportedError("the series diverges")
        else:
            top = g.field.expr(limit[0])
        return top if first is not None else top - closed.moved(low).expr

    def _line(self, g: Summand, base: Expr, low: Expr, high: Expr) -> tuple[Expr, Expr, Expr]:
        """The size of the slope of a linear function; its least and greatest value over that."""
        line = None if high == ex.INFINITY else g.linear(base)
        slope = _slope(g, base)
        if line is None or slope is None or self.f.holds_index(slope) or not line[1]:
            raise UnsupportedError("no closed form")
        sign = g.field.sign(line[1])
        least, most = (g.like(base).moved(k).expr / (slope * sign) for k in (low, high)[::sign])
        return slope * sign, least, most

    def _of_line(self, g: Summand, low: Expr, high: Expr) -> Expr:
        (base, n), *others = factors(g.expr)
        base, p = as_power(base) or (base, ex.ONE)
        if others or p.symbols():
            raise UnsupportedError("no closed form")
        step, least, most = self._line(g, base, low, high)
        p *= n
        if g.field.is_zero(g.at(0, p) + 1):
            return (call("digamma", most + 1) - call("digamma", least)) / step
        return (call("zeta", -p, least) - call("zeta", -p, most + 1)) * step**p

    def _product(self, g: Summand, low: Expr, high: Expr) -> Expr:
        free, own = g.apart()
        count = high - low + 1
        if high == ex.INFINITY:
            raise UnsupportedError("no closed form")
        self.conditions.append(count + 1)
        found = [free**count] if free != ex.ONE else []
        for base, n in factors(own) if own != ex.ONE else ():
            step, _, most = self._line(g, base, low, high)
            found.append(
                (step**count * call("binomial", most, count) * call("factorial", count)) ** n
            )
        return ex.mul(*found)


def _square(f: Summand, expr: Expr) -> Expr | None:
    """The square, if it is rational in the index and the expression itself is not."""
    found = []
    for base, n in factors(expr):
        power = as_power(base)
        found.append(power[0] ** n if power and power[1].value == HALF else base ** (2 * n))
    square = ex.mul(*found)
    return square if f.fraction(square) and not f.fraction(expr) else None


def _slope(g: Summand, line: Expr) -> Expr | None:
    """The coefficient of the index, in an expression that is linear by its form."""
    found = [g.like(term).apart() for term in g.terms(line) if g.holds_index(term)]
    return ex.add(*[c for c, _ in found]) if all(k == g.index for _, k in found) else None


def _rewritten(node: Expr) -> Expr:
    """The classical sequences and their logarithms, in functions that have rules."""
    z = node.args[0]
    if node.head == "log" and any(gammas(base) for base, _ in factors(z)):
        pairs = [(own, m * n) for base, n in factors(z) for own, m in gammas(base) or ()]
        rest = ex.mul(*[base**n for base, n in factors(z) if not gammas(base)])
        return ex.add(call("log", rest), *[call("loggamma", own) * n for own, n in pairs])
    if node.head == "catalan":
        return call("binomial", 2 * z, z) / (z + 1)
    if node.head in ("fibonacci", "lucas"):
        root = ex.power(5, HALF)
        golden = (1 + root) / 2
        mirror = call("cos", ex.PI * z) * golden**-z
        return (golden**z - mirror) / root if node.head == "fibonacci" else golden**z + mirror
    return node
