"""Symbols that take only some real values: whole, odd, irrational and so on.

An integer variable runs through its residue classes, and an integer parameter is a whole germ. Any
other subset is treated as all reals: a claim about all values carries over to it, and a claim that
some value exists does not.
"""

from __future__ import annotations

from contextlib import suppress
from itertools import islice, product

from hardyfield.errors import (
    CLAIMS,
    HardyfieldError,
    NoLimitError,
    UndecidedError,
    UndefinedError,
    UnsupportedError,
    is_doubted,
)
from hardyfield.problems.problem import Problem
from hardyfield.results.base import Result
from hardyfield.results.values import Comparison, Limit, Sign, Verdict
from hardyfield.syntax import expr as ex
from hardyfield.syntax.assumptions import admits
from hardyfield.syntax.conditions import Condition
from hardyfield.syntax.expr import Expr

from ..constants.generators import Parameter
from ..germs.field import Field
from ..germs.germ import Germ, Value
from ..germs.periodic import by_class
from ..germs.wholes import Progression
from ..parameters.region import Abandoned
from .domains import Computation
from .interleaving import describe, interleaved
from .members import members
from .points import direction_of, is_infinite

_SIZES = (*map(ex.number, (1, 2, 3, 4, 9, 10, 11)), ex.ONE / 2, ex.ONE * 5 / 2, ex.PI, ex.PI / 4)
_TRIED = (ex.ZERO, *[signed for size in _SIZES for signed in (size, -size)])
_MOST_TRIALS = 40
_COUNTING = frozenset({"Sum", "Product", "coefficient"})
_SEQUENCE_NAMES = frozenset("jkmnN")


def with_implied_integers(problem: Problem) -> Problem:
    """What counts is whole: the variable in a bound or an index, and a parameter that is one."""
    names = set()
    for node in [node for e in problem.exprs for node in e.nodes() if node.head in _COUNTING]:
        for count in node.args[2:]:
            if is_infinite(problem.at):
                names |= count.symbols() & {problem.variable}
            names |= {count.name} & problem.parameters()
    if names <= problem.integers:
        return problem
    return problem._replace(
        integers=problem.integers | names, restricted=problem.restricted | names
    )


def hint(problem: Problem, error: HardyfieldError) -> str:
    """For a claim about a real variable that looks like the index of a sequence."""
    x = problem.variable
    if x in problem.restricted or not is_infinite(problem.at) or is_doubted(error):
        return ""
    if isinstance(error, UndefinedError):
        part = error.part
        likely = isinstance(part, Expr) and _is_power_by(part, x) and "negative" in str(error)
    else:
        likely = x in _SEQUENCE_NAMES and any(
            node.head in ("pi", "floor", "ceiling", "frac", "Mod")
            for e in problem.exprs
            for node in e.nodes()
        )
    return f"; {x} is real here, and for a sequence assume integer({x})" if likely else ""


def _declared(problem: Problem, name: str) -> Progression:
    own = problem.symbols.get(name)
    if own is None or own.is_even is None:
        return Progression(0, 1)
    return Progression(0 if own.is_even else 1, 2)


def _is_sequence(problem: Problem) -> bool:
    """Whether the variable takes every large value in a class of integers."""
    own = problem.symbols.get(problem.variable)
    facts = {} if own is None else own.assumptions0
    # SymPy knows that a negative number is no prime.
    sparse = facts.keys() & {"prime", "composite"} and not facts.get("nonpositive")
    return problem.variable in problem.integers and not sparse


def on_declared_values(operation: Computation, problem: Problem) -> Computation:
    if _is_sequence(problem):
        operation = _along_the_integers(operation)
    elif problem.variable in problem.restricted:
        operation = _holding_on_subsets(operation)
    return _with_whole_parameters(operation) if problem.integers - {problem.variable} else operation


def _along_the_integers(operation: Computation) -> Computation:
    def run(field: Field, problem: Problem) -> Result:
        if not is_infinite(problem.at) or direction_of(problem.at) not in (1, -1):
            raise UnsupportedError(
                f"{problem.variable} is an integer, so it can tend to oo or -oo only"
            )
        wholes = field.oscillation.wholes
        wholes.rules = [_whole_powers]

        def attempt() -> Result | HardyfieldError:
            try:
                return operation(field, problem)
            except UndefinedError as error:
                assert wholes.progression
                if wholes.progression.modulus > 1:
                    error.args = (f"{error}, for {describe(field, wholes.progression)}",)
                raise
            except (NoLimitError, UndecidedError, UnsupportedError) as error:
                return error

        found = by_class(field, attempt, _declared(problem, problem.variable))
        errors = [own for own in found.values() if not isinstance(own, Result)]
        if errors:
            raise next((error for error in errors if isinstance(error, CLAIMS)), errors[0])
        answers = {own: answer for own, answer in found.items() if isinstance(answer, Result)}
        return interleaved(field, problem, answers)

    return run


def _whole_powers(field: Field, value: Value) -> Value:
    if not isinstance(value, Germ) or value.level.logs is not None:
        return value
    from ..germs.factorials import without_factorials
    from ..polynomials.traces import without_traces

    return without_traces(field, without_factorials(field, value))


def _with_whole_parameters(operation: Computation) -> Computation:
    def run(field: Field, problem: Problem) -> Result:
        names = sorted(problem.integers & problem.parameters())
        wholes = field.oscillation.wholes
        for name in names:
            value = field.region.parameter(name)
            wholes.parameters[value] = _declared(problem, name)
            if value == (own := field.constants.interned(Parameter, name)).power(1):
                wholes.declare(own, value)
        _require_members(field, problem, names)
        try:
            result = operation(field, problem)
        except (*CLAIMS, UndecidedError, UnsupportedError):
            _require_members(field, problem, names)
            raise
        _require_members(field, problem, names)
        return result

    return run


def _require_members(field: Field, problem: Problem, names: list[str]) -> None:
    """Abandons a region that is shown to leave no whole value for one of the parameters."""
    for name in names:
        own = [c for c in field.region.branch.conditions if c.expr.symbols() == {name}]
        if not any(True for _ in members(field, own, name, _declared(problem, name))):
            raise Abandoned


def _holding_on_subsets(operation: Computation) -> Computation:
    """A limit or a sign holds along any sequence. That a wave moves, or is not zero, does not."""

    def checked(field: Field, problem: Problem) -> Result:
        x = problem.variable
        if x in problem.integers and not is_infinite(problem.at):
            raise UnsupportedError(f"{x} is an integer, so it can tend to oo or -oo only")
        refusal = UnsupportedError(
            f"the answer for a real {x} need not hold on the values that {x} is declared to take"
        )
        try:
            result = operation(field, problem)
        except NoLimitError:
            # A dense set sees a jump at a finite point too.
            if field.oscillation.variables or is_infinite(problem.at):
                raise refusal from None
            raise
        except UndefinedError as error:
            parts = (error.part,) if isinstance(error.part, Expr) else problem.exprs
            if field.oscillation.variables or any(_has_varying_power(part, x) for part in parts):
                raise refusal from None
            raise
        inherited = isinstance(result, Limit | Sign | Comparison) or (
            isinstance(result, Verdict) and result.value
        )
        if field.oscillation.variables and not inherited:
            raise refusal
        return result

    return checked


def _has_varying_power(expr: Expr, variable: str) -> bool:
    """Its base may be negative where the exponent is whole."""
    return any(_is_power_by(node, variable) for node in expr.nodes())


def _is_power_by(expr: Expr, variable: str) -> bool:
    return expr.head == "Pow" and variable in expr.args[1].symbols()


def meets_subsets(field: Field, problem: Problem, when: tuple[Condition, ...]) -> bool:
    """Whether an inhabited region is shown to hold values that the symbols may take."""
    names = sorted(problem.restricted & set().union(*[c.expr.symbols() for c in when]))
    choices = [_tried(field, problem, name, when) for name in names]
    return not names or any(
        _is_inhabited_at(field, when, dict(zip(names, point, strict=True)))
        for point in islice(product(*choices), _MOST_TRIALS)
    )


def _tried(field: Field, problem: Problem, name: str, when: tuple[Condition, ...]) -> list[Expr]:
    values = list(_TRIED)
    if name in problem.integers:
        own = [c for c in when if c.expr.symbols() == {name}]
        found = islice(members(field, own, name, _declared(problem, name)), _MOST_TRIALS)
        values = list(map(ex.number, sorted(found, key=abs)))
    declared = problem.symbols.get(name)
    if declared is None or (name in problem.integers and not declared.is_integer):
        return values
    return [value for value in values if admits(declared, value)]


def _is_inhabited_at(field: Field, when: tuple[Condition, ...], point: dict[str, Expr]) -> bool:
    there = [Condition(c.expr.substitute(point), c.relation) for c in when]
    with suppress(UndefinedError, UndecidedError):
        if all(
            field.sign(field.evaluate(c.expr)) in c.signs for c in there if not c.expr.symbols()
        ):
            return bool(field.region.is_inhabited(tuple([c for c in there if c.expr.symbols()])))
    return False
