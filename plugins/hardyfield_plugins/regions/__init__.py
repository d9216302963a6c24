"""Region solvers."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from hardyfield.plugin import Condition, Field, RegionSolver, hookimpl


class Weak:
    """The weak form of the generic expansion theorem: no solver, so a region may be empty."""

    def __init__(self, field: Field) -> None:
        pass

    def is_inhabited(self, conditions: Sequence[Condition]) -> bool | None:
        return None


def _z3(field: Field) -> RegionSolver:
    from .solver import Solver

    return Solver(field)


@hookimpl
def hardyfield_region_solvers() -> dict[str, Callable[[Field], RegionSolver]]:
    return {"weak": Weak, "z3": _z3}
