"""That an oscillating function has no limit, shown by two sequences with different limits.

Along each, one phase stands still, so that its sine is a constant. A value found so is right only
on the sequence. That is enough for a function of the value alone, which is what a `ball` attests.
Any other form, such as a derivative, is computed for all x first and restricted afterwards.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import AbstractContextManager, suppress
from itertools import product

from flint import acb, fmpq

from hardyfield.errors import NoLimitError, UndecidedError, UndefinedError, UnsupportedError
from hardyfield.syntax.expr import Expr
from hardyfield_germs.constants.scalars import OSCILLATING
from hardyfield_germs.germs.evaluator import Evaluator, is_pointwise
from hardyfield_germs.germs.field import Field
from hardyfield_germs.germs.germ import Value, value_flags
from hardyfield_germs.germs.varying import Varying

from .tendency import Tendency, differ, tendency

Sequence = AbstractContextManager[None]

_WINDOWS = 8
REFUSALS = (UndecidedError, UndefinedError, UnsupportedError)

# Where in its period an oscillation is held. The last place gives a floor the other parity.
_HELD = [
    fmpq(p, q) for p, q in ((0, 1), (1, 4), (1, 2), (3, 4), (1, 8), (3, 8), (1, 7), (1, 97), (5, 4))
]


class _OnSequence(Evaluator):
    def __init__(self, everywhere: Evaluator) -> None:
        super().__init__(everywhere.field, everywhere.name, everywhere.variable)
        self.everywhere = everywhere

    def __call__(self, expr: Expr) -> Value:
        field = self.field
        if is_pointwise(field, expr):
            return super().__call__(expr)
        with field.oscillation.released():
            value = self.everywhere(expr)
        if not value_flags(value) & OSCILLATING:
            return value
        written = field.expr(value)
        return self(written) if all(is_pointwise(field, n) for n in written.nodes()) else value


def _clocks(field: Field) -> Iterator[Varying]:
    """The variables that can be held still: their phases tend to infinity."""
    for variable in list(field.oscillation.variables.values()):
        if not value_flags(variable.phase) & OSCILLATING and field.limit(variable.phase)[1].factors:
            yield variable


def _on_integers(field: Field) -> bool:
    """There a phase comes near a place, but need not meet it."""
    return field.oscillation.wholes.sampled is not None


def _places(field: Field) -> list[fmpq]:
    # Each further place would split the parameters again.
    return _HELD[:4] if field.region.parametric else _HELD


def _sequences(field: Field) -> Iterator[Sequence]:
    """Those that hold one phase at an exact place."""
    for variable in () if _on_integers(field) else _clocks(field):
        for held in _places(field):
            yield field.oscillation.pinned(variable, held)


def _grazing(field: Field) -> Iterator[Sequence]:
    """Those that come very near a place where a pole may be, without meeting it."""
    for variable in () if field.region.parametric or _on_integers(field) else _clocks(field):
        gap = field.exp(-field.x)
        for held, side in product(_HELD[:4], (1, -1)):
            yield field.oscillation.pinned(variable, held, gap * side)


def _windows(field: Field) -> Iterator[Sequence]:
    """Those that keep all phases in small balls, for frequencies with no common period."""
    least = 1 if _on_integers(field) else 2
    if not field.region.parametric and len(list(_clocks(field))) >= least:
        yield from map(field.oscillation.confined, range(_WINDOWS))


def exists_on_a_sequence(evaluate: Evaluator, expr: Expr) -> bool:
    """Whether the expression is shown to have a value at arbitrarily large x."""
    for sequence in [*_sequences(evaluate.field), *_windows(evaluate.field)]:
        with suppress(*REFUSALS), sequence:
            _OnSequence(evaluate)(expr)
            return True
    return False


def refute_limit(evaluate: Evaluator, expr: Expr) -> None:
    """Raises `NoLimitError` if two sequences show that there is none."""
    field = evaluate.field
    # Each kind of sequence makes variables of its own, which the next should not try to hold.
    exact, windows, grazing = list(_sequences(field)), list(_windows(field)), list(_grazing(field))
    _compare_limits(evaluate, expr, exact + grazing)
    _compare_balls(evaluate, expr, windows)


def _compare_limits(evaluate: Evaluator, expr: Expr, sequences: list[Sequence]) -> None:
    field = evaluate.field
    seen: list[Tendency] = []
    for sequence in sequences:
        with suppress(*REFUSALS):
            with sequence:
                seen.append(tendency(field, _OnSequence(evaluate)(expr)))
            if not seen[-1].equals(field, seen[0]):
                first, last = (field.describe(own.expr(field)) for own in (seen[0], seen[-1]))
                raise NoLimitError(
                    f"there is no limit: it tends to {first} along one sequence, "
                    f"and to {last} along another"
                )


def _compare_balls(evaluate: Evaluator, expr: Expr, sequences: list[Sequence]) -> None:
    field = evaluate.field
    values: list[acb] = []
    directions: list[acb] = []
    for sequence in sequences:
        with suppress(*REFUSALS), sequence:
            c, monomial = field.limit(_OnSequence(evaluate)(expr))
            ball = field.oscillation.range(c)
            if not monomial.factors:
                values.append(ball)
            elif ball.is_finite() and not ball.contains(0):
                directions.append(ball.sgn())
        if (values and directions) or differ(values) or differ(directions):
            raise NoLimitError("there is no limit: it keeps returning to values that lie apart")
