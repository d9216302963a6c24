"""Runs a computation once for each branch of its questions about parameters."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from hardyfield.errors import NoLimitError, UndecidedError, UndefinedError, UnsupportedError
from hardyfield.results.base import Result
from hardyfield.results.cases import Failure
from hardyfield.syntax.conditions import Condition

from ..parameters.region import Abandoned, Branch, Overdetermined, Tree

if TYPE_CHECKING:
    from ..germs.field import Field


class Leaf(NamedTuple):
    """A finished run: its conditions beyond the assumptions, and its answer."""

    when: tuple[Condition, ...]
    answer: Result
    field: Field


def replay(
    new_field: Callable[[], Field],
    assume: tuple[Condition, ...],
    run: Callable[[Field], Result],
    generic: bool = False,
) -> list[Leaf]:
    tree = Tree(generic)
    tree.pending.append(Branch(assume))
    leaves: list[Leaf] = []
    while tree.pending:
        field = new_field()
        try:
            field.region.enter(tree.pending.pop(), tree)
            answer = _attempt(field, run)
        except Abandoned:
            continue
        except Overdetermined as error:
            answer = Failure(error.kind, str(error))
        conditions = field.region.branch.conditions
        if field.region.is_inhabited(conditions) is not False:
            leaves.append(Leaf(conditions[len(assume) :], answer, field))
    if not leaves:
        raise UndefinedError(f"no values satisfy {' and '.join(map(repr, assume))}")
    return leaves


def _attempt(field: Field, run: Callable[[Field], Result]) -> Result:
    try:
        return run(field)
    except (NoLimitError, UndecidedError, UndefinedError, UnsupportedError) as error:
        return Failure(error.kind, str(error))
