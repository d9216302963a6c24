"""Takes a problem to its result: one run, or one for each region of the parameters."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from time import monotonic

from hardyfield.core.engine import Engine
from hardyfield.errors import CLAIMS, UndecidedError, doubt
from hardyfield.problems.problem import Problem
from hardyfield.results.base import Origin, Result
from hardyfield.results.cases import Case, Cases, Failure
from hardyfield.syntax import expr as ex
from hardyfield.syntax.conditions import ANY_SIGN

from ..germs.field import Field
from .domains import Computation, within_domain
from .integers import hint, meets_subsets, on_declared_values, with_implied_integers
from .merging import is_inhabited, merged, taken_for_granted
from .replay import replay


def in_field(operation: Computation) -> Callable[[Problem, Engine], Result]:
    """The `run` of an operation that computes with germs. Parameters split it into `Cases`."""
    return lambda problem, engine: _solve(engine, problem, operation)


def _solve(engine: Engine, problem: Problem, operation: Computation) -> Result:
    fields: list[Field] = []
    problem = with_implied_integers(problem)
    try:
        return _solve_in(fields, engine, problem, operation)
    except CLAIMS as error:
        error.args = (f"{error}{hint(problem, error)}",)
        if _trusted_a_guess(fields):
            doubt(error)
        raise


def _answering(operation: Computation) -> Computation:
    """None passes the question on, as it does from the `run` of an operation."""

    def checked(field: Field, problem: Problem) -> Result:
        result: Result | None = operation(field, problem)
        if result is None:
            raise UndecidedError(f"the operation has no {problem.op} for this")
        field.decider.heuristic |= result.certainty != "proved"
        return result

    return checked


def _trusted_a_guess(fields: list[Field]) -> bool:
    return any(field.decider.heuristic for field in fields)


def _solve_in(
    used: list[Field], engine: Engine, problem: Problem, operation: Computation
) -> Result:
    """`used` gathers every field: one that dropped or merged regions bears on the answer too."""
    operation = _answering(operation)
    operation = on_declared_values(operation, problem)
    if problem.signs != ANY_SIGN or problem.both_sides or problem.variable in problem.symbols:
        operation = within_domain(operation)
    real = not problem.complex and not any(ex.holds(e, "I") for e in (*problem.exprs, problem.at))
    deadline = monotonic() + engine.config.timeout

    def new_field() -> Field:
        field = Field(engine._setup, real, deadline)
        field.symbols = problem.symbols
        used.append(field)
        return field

    def origin(own: Problem, fields: list[Field]) -> Origin:
        shown = own.explain or own.op in ("expand", "series", "arithmetic")
        basis = [f.expr(e.power()) for f in fields if shown for e in f.basis.elements]
        return Origin(
            engine,
            own,
            _trusted_a_guess(used),
            tuple([question for field in fields for question in field.decider.questions]),
            tuple(dict.fromkeys(basis)),
        )

    if not problem.assume and not problem.parameters():
        field = new_field()
        result = operation(field, problem)
        return replace(result, _origin=origin(problem, [field]))

    assume = (*problem.assume, *problem.valid_if)
    leaves = replay(new_field, assume, lambda field: operation(field, problem), problem.generic)
    granted, leaves, covering = taken_for_granted(leaves)
    problem, assume = problem._replace(valid_if=(*problem.valid_if, *granted)), (*assume, *granted)
    cases = [(Case((), leaves[0].answer), leaves[0].field)]
    if len(leaves) > 1 and covering:
        cases = merged(leaves, assume, new_field())
    elif len(leaves) > 1:
        cases = [(Case(leaf.when, leaf.answer, is_inhabited(leaf)), leaf.field) for leaf in leaves]
    whole = origin(problem, [leaf.field for leaf in leaves])
    if len(cases) == 1:
        if isinstance(answer := cases[0][0].answer, Failure):
            proviso = f" (if {' and '.join(map(repr, granted))})" if granted else ""
            raise replace(answer, message=answer.message + proviso).error()
        return replace(answer, _origin=whole)
    placed = []
    for (when, answer, inhabited), field in cases:
        own = origin(problem._replace(assume=problem.assume + when), [field])
        inhabited = inhabited and meets_subsets(field, problem, assume + when)
        placed.append(Case(when, replace(answer, _origin=own), inhabited))
    return Cases(tuple(placed), _origin=whole)
