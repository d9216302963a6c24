"""Unknown real functions, analytic where they are used.

The values of such a function and of its derivatives, at finitely many points, can be any real
numbers. So while a problem is solved each is a parameter, named as it is written: `f''(0)`. Taking
two for independent, as f(a) and f(0) are not where a = 0, can only add regions that are empty.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from contextvars import ContextVar
from itertools import combinations_with_replacement, count
from math import factorial, prod
from typing import Any

from flint import fmpq

from hardyfield import Engine
from hardyfield.errors import TooLargeError, UnsupportedError
from hardyfield.plugin import (
    OSCILLATING,
    Condition,
    Derivation,
    Expr,
    Field,
    Germ,
    Given,
    Grading,
    Problem,
    Scalar,
    Series,
    Stream,
    Substitution,
    Taylor,
    Value,
    Writer,
    infinite_sum,
    total,
    value_flags,
)
from hardyfield.results.base import Origin, Result
from hardyfield.results.mapping import mapped
from hardyfield.syntax import expr as ex
from hardyfield.syntax.heads import BINDERS, unknown_head, unknown_parts
from hardyfield_germs.germs.atoms import Atom

Orders = tuple[int, ...]

# f may vanish to any order, so its regions can be endless. Past so many, the answer is generic.
_MOST_REGIONS = 8
# The values are parameters, whether or not the problem has others.
_PARAMETRIC = Condition(ex.ONE, ">")


class _Values:
    """The values that one problem has met, by the names of their parameters."""

    def __init__(self, problem: Problem) -> None:
        nodes = [node for expr in problem.exprs for node in expr.nodes()]
        bound = {node.args[1].name for node in nodes if node.head in BINDERS and node.args[1:]}
        self.parameters = problem.parameters() - bound
        self.calls: dict[str, Expr] = {}

    def name(self, call: Expr) -> str:
        if moving := call.symbols() - self.parameters - self.calls.keys():
            raise UnsupportedError(f"an unknown function cannot hold the bound {min(moving)}")
        call = call.substitute(self.calls)
        self.calls[repr(call)] = call
        return repr(call)


_values: ContextVar[_Values] = ContextVar("values")


def solve(problem: Problem, engine: Engine) -> Result:
    values = _Values(problem)
    token = _values.set(values)
    try:
        assume = [Condition(_named(engine, c.expr), c.relation) for c in problem.assume]
        plain = problem._replace(unknowns=False, assume=(_PARAMETRIC, *assume))
        result = _in_few_regions(engine, plain)

        def restored(part: Any) -> Any:
            if isinstance(part, Origin):
                own = mapped(part.problem, restored)
                own = own._replace(unknowns=True, assume=own.assume[1:], exprs=problem.exprs)
                return part._replace(engine=engine, problem=own)
            return part.substitute(values.calls) if isinstance(part, Expr) else None

        return mapped(result, restored)
    finally:
        _values.reset(token)


def _in_few_regions(engine: Engine, problem: Problem) -> Result:
    if not problem.generic:
        most = min(_MOST_REGIONS, engine.config.max_regions)
        with suppress(TooLargeError):
            return engine.replace(max_regions=most)._solve(problem)
    return engine._solve(problem._replace(generic=True))


def _named(engine: Engine, condition: Expr) -> Expr:
    """A condition in the parameters that stand for values, which region solvers can read."""
    if not any(unknown_parts(node.head) for node in condition.nodes()):
        return condition
    field = Field(engine._setup)
    field.region.parametric = True
    args = tuple([_named(engine, arg) for arg in condition.args])
    if not unknown_parts(condition.head):
        return Expr(condition.head, args)
    centre = [field.expr(field.evaluate(arg)) for arg in args]
    return ex.symbol(_values.get().name(ex.call(condition.head, *centre)))


def germ(name: str, orders: Orders, field: Field, *arguments: Value) -> Value:
    parts = [field.split(argument) for argument in arguments]
    if _values.get(None) is None or not all(map(field.is_real, arguments)):
        raise UnsupportedError(f"the unknown function {name} takes real values only")
    if any(value_flags(c) & OSCILLATING or not field.is_zero(large) for large, c, _ in parts):
        raise UnsupportedError(f"the arguments of the unknown {name} must tend to finite points")
    centre, small = tuple([c for _, c, _ in parts]), tuple([own for _, _, own in parts])
    return _near(field.plain, name, orders, centre, small)


def _near(
    field: Field, name: str, orders: Orders, centre: tuple[Scalar, ...], small: tuple[Value, ...]
) -> Value:
    if any(isinstance(own, Germ) for own in small):
        return field.atom(_Unknown, name, orders, centre, small).power()
    call = ex.call(unknown_head(name, orders), *map(field.expr, centre))
    return field.region.parameter(_values.get().name(call))


class _Unknown(Atom):
    """A derivative of an unknown function, at a constant centre plus infinitesimals."""

    def __init__(
        self,
        field: Field,
        name: str,
        orders: Orders,
        centre: tuple[Scalar, ...],
        small: tuple[Value, ...],
    ) -> None:
        level = max([own.level for own in small if isinstance(own, Germ)], key=lambda e: e.rank)
        super().__init__(field, small, level)
        self.name, self.orders, self.centre = name, orders, centre
        self.flags |= value_flags(_near(field, name, orders, centre, (0,) * len(centre)))

    def _derived(self, places: Orders, small: tuple[Value, ...]) -> Value:
        """The function at `small`, differentiated once more at each of the places."""
        orders = tuple([n + places.count(k) for k, n in enumerate(self.orders)])
        return _near(self.field, self.name, orders, self.centre, small)

    def series(self, grading: Grading) -> Series:
        fast = {
            k: grading.split(own)
            for k, own in enumerate(self.arguments)
            if isinstance(own, Germ) and own.level is self.level
        }
        slow = tuple([fast[k][0] if k in fast else own for k, own in enumerate(self.arguments)])

        def coefficient(places: Orders) -> Value:
            repeats = prod([factorial(places.count(k)) for k in fast])
            return self._derived(places, slow) * fmpq(1, repeats)

        if len(fast) == 1:
            ((place, (_, step)),) = fast.items()
            return Taylor(step, lambda n: coefficient((place,) * n))

        def by_degree() -> Iterator[tuple[Scalar, Stream | None, Scalar, Value]]:
            starts = [grading.evaluate(step).get(0) for _, step in fast.values()]
            least = min([start[0] for start in starts if start], default=1)
            for n in count():
                parts = [
                    coefficient(places) * prod([self.arguments[k] - slow[k] for k in places])
                    for places in combinations_with_replacement(fast, n)
                ]
                yield least * n, grading.stream(total(self.field, parts)), 0, 1

        return Given(lambda: infinite_sum(by_degree(), self.field.tick))

    def derivative(self, derivation: Derivation) -> Value:
        moves = enumerate(map(derivation, self.arguments))
        return total(self.field, [self._derived((k,), self.arguments) * d for k, d in moves])

    def substituted(self, substitution: Substitution) -> Value:
        centre = zip(self.centre, self.arguments, strict=True)
        return germ(self.name, self.orders, self.field, *[substitution(c + e) for c, e in centre])

    def expression(self, writer: Writer) -> Expr:
        pairs = zip(self.centre, self.arguments, strict=True)
        return ex.call(
            unknown_head(self.name, self.orders), *[writer.write(c + e) for c, e in pairs]
        )
