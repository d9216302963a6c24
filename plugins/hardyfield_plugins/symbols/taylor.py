"""Taylor's formula in several variables, by total degree.

Each function in the input is first shown to have a Taylor series at its own centre, so the whole
has one. Then one variable does for all. Through the degree N, with B = N + 1, put

    x - x₀ = t,    y - y₀ = t^(1 + 1/B²),    z - z₀ = t^(1 + 1/B).

A monomial's degree is the whole part of its exponent of t, and its powers of z and y are the digits
of the rest, in base B.
"""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpq

from hardyfield.errors import UndefinedError, UnsupportedError
from hardyfield.plugin import OSCILLATING, Field, Germ, Problem, Remainder, Scalar, Value, in_field
from hardyfield.results.expansion import ErrorTerm, Expansion
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr
from hardyfield.syntax.heads import unknown_parts
from hardyfield_germs.germs.evaluator import Evaluator
from hardyfield_germs.germs.germ import value_flags
from hardyfield_germs.solving.points import constant, is_infinite


@in_field
def solve(field: Field, problem: Problem) -> Expansion:
    if problem.op != "series":
        raise UnsupportedError(
            "only series takes several variables, and its result goes no further"
        )
    names, points = zip((problem.variable, problem.at), *problem.others, strict=True)
    order = constant(field, problem.order)
    if not isinstance(order, int) or order < 0 or any(map(is_infinite, points)):
        raise UnsupportedError("several variables need a finite point and a whole order")
    centres = [constant(field, point) for point in points]
    base, count, expr = order + 1, len(names), problem.exprs[0]
    rates: list[Scalar] = [1, *[1 + fmpq(1, base ** (count - k)) for k in range(1, count)]]
    steps = zip(names, centres, rates, strict=True)
    known = {ex.symbol(name): c + field.basis.x.power(-rate) for name, c, rate in steps}
    evaluate = Evaluator(field, None, 0, dict(known))
    degree = _Regularity(evaluate, set(names), base).degree(expr)

    offsets = [ex.add(field.symbol(n), field.expr(-c)) for n, c in zip(names, centres, strict=True)]
    terms = []
    for exponent, c in _below(field, evaluate(expr), base):
        powers = zip(offsets, _digits(exponent, base, count), strict=True)
        terms.append(ex.mul(field.expr(c), *[offset**n for offset, n in powers]))
    if degree is not None and degree <= order:
        return Expansion(tuple(terms), ErrorTerm(None))
    square = ex.add(*[offset**2 for offset in offsets])
    rest = Remainder("O", square ** fmpq(base, 2), square ** fmpq(order, 2))
    return Expansion(tuple(terms), ErrorTerm(rest))


def _below(field: Field, value: Value, bound: int) -> list[tuple[Scalar, Value]]:
    """The terms in t. Anything that is no series in t counts as a coefficient."""
    if isinstance(value, Germ) and value.level is field.basis.x:
        return field.expansion(value, lenient=True).below(bound)
    return [] if field.is_zero_everywhere(value) else [(0, value)]


def _digits(exponent: Scalar, base: int, count: int) -> list[int]:
    assert isinstance(exponent, int | fmpq)
    degree, rest = divmod(int(exponent * base ** (count - 1)), base ** (count - 1))
    powers = [rest // base**k % base for k in range(count - 1)]
    return [degree - sum(powers), *powers]


class _Regularity:
    """Refuses an expression unless each part has a Taylor series through the degree `most`."""

    def __init__(self, evaluate: Evaluator, variables: set[str], most: int) -> None:
        self.field, self.evaluate = evaluate.field, evaluate
        self.variables, self.most = variables, most
        self._degrees: dict[Expr, int | None] = {}

    def degree(self, node: Expr) -> int | None:
        """A bound on the degree, or None if the node is no polynomial."""
        if node not in self._degrees:
            self._degrees[node] = self._degree(node) if node.symbols() & self.variables else 0
        return self._degrees[node]

    def _degree(self, node: Expr) -> int | None:
        function = self.field.functions.get(node.head)
        if function is not None and function.lazy:
            raise UnsupportedError(f"{node.head} takes one variable only")
        inner = [self.degree(arg) for arg in node.args]
        degrees = [n for n in inner if n is not None]
        if node.head in ("Symbol", "Add", "Mul"):
            bound = sum(degrees) if node.head == "Mul" else max(degrees, default=1)
            return bound if degrees == inner else None
        if node.head == "Pow":
            whole = self.evaluate(node.args[1])
            if isinstance(whole, int) and whole >= 0:
                return None if inner[0] is None else inner[0] * whole
            self._require_regular(node, "" if isinstance(whole, int) else "log", node.args[:1])
        elif not unknown_parts(node.head):
            self._require_regular(node, node.head, node.args)
        return None

    def _require_regular(self, node: Expr, name: str, args: Sequence[Expr]) -> None:
        """No name stands for the reciprocal."""
        field, values = self.field, [self.evaluate(arg) for arg in args]
        centres = [field.split(value).constant for value in values]
        try:
            regular = all(
                self._is_regular(name, centres, place, field.is_real(value))
                for place, value in enumerate(values)
                if isinstance(value, Germ)
            )
        except UndefinedError:
            regular = False
        if not regular:
            raise UnsupportedError(
                f"{field.describe(node)} is not analytic at the point, so it has no series "
                "in several variables; expand in one variable at a time"
            )

    def _is_regular(self, name: str, centres: list[Scalar], place: int, real: bool) -> bool:
        """Whether one Taylor series holds on all sides of the centre, as one argument moves."""
        field = self.field
        if name in ("", "log") and len(centres) == 1 and field.is_zero(centres[0]):
            return False
        if (
            not name
            or name in ("exp", "sin", "cos")
            or (name == "log" and real and not centres[1:])
        ):
            return True
        seen: list[dict[Scalar, Value]] = []
        for direction in (1, -1) if real else (1, -1, field.constants.i, -field.constants.i):
            moved: list[Value] = list(centres)
            moved[place] += field.basis.x.power(-1) * direction
            terms = _below(field, field.apply(name, *moved), self.most + 1)
            if any(not isinstance(n, int) or n < 0 or _moves(c) for n, c in terms):
                return False
            seen.append({n: c * field.power(direction, -n) for n, c in terms})
        first = seen[0]
        return all(
            field.is_zero(own.get(n, 0) - first.get(n, 0))
            for own in seen[1:]
            for n in {*own, *first}
        )


def _moves(c: Value) -> bool:
    return isinstance(c, Germ) or bool(value_flags(c) & OSCILLATING)
