"""The `z3` region solver: is there a real point at which some conditions all hold?

Conditions that share no parameter are separate questions. Each goes from cheap to dear:

1. Linear conditions are decided by elimination.
2. A few small points are tried as witnesses.
3. The conditions are relaxed to polynomial ones, which z3 decides. No solution there means none
   here. A solution there counts if nothing was relaxed, or if it leads to a witness. Otherwise it
   is cut off with true facts about the functions near it, and z3 is asked again.
"""

from __future__ import annotations

from collections.abc import Sequence

from hardyfield.plugin import Condition, Field

from . import lemmas, linear, nlsat
from .relaxation import Relaxation
from .vocabulary import Rewriter
from .witness import Witnesses

REFINEMENTS = 12


class Solver:
    def __init__(self, field: Field) -> None:
        self.field = field
        self._rewrite = Rewriter(field)
        self._verdicts: dict[frozenset[Condition], bool | None] = {}

    def is_inhabited(self, conditions: Sequence[Condition]) -> bool | None:
        verdict: bool | None = True
        for group in _independent_groups(conditions):
            key = frozenset(group)
            if key not in self._verdicts:
                self._verdicts[key] = self._decide(group)
            if self._verdicts[key] is False:
                return False
            verdict = verdict and self._verdicts[key]
        return verdict

    def _decide(self, given: list[Condition]) -> bool | None:
        conditions = [Condition(self._rewrite(expr), relation) for expr, relation in given]
        verdict = linear.is_inhabited(conditions, self.field)
        if verdict is not None:
            return verdict
        witnesses = Witnesses(conditions, self.field)
        if witnesses.among_small_points():
            return True
        relaxation = Relaxation(conditions, self.field)
        facts = relaxation.facts + lemmas.general(relaxation.applications)
        for _ in range(REFINEMENTS):
            verdict, model = nlsat.solve(relaxation.variables, facts, self.field)
            if not verdict or relaxation.exact:
                return verdict
            if witnesses.near({name: model[v] for name, v in relaxation.parameters.items()}):
                return True
            cuts = lemmas.near(relaxation.applications, model, self.field)
            cuts = [cut for cut in cuts if cut not in facts]
            if not cuts:
                break
            facts += cuts
        return None


def _independent_groups(conditions: Sequence[Condition]) -> list[list[Condition]]:
    groups: list[tuple[set[str], list[Condition]]] = []
    for condition in conditions:
        own = condition.expr.symbols()
        linked = [group for group in groups if group[0] & own]
        groups = [group for group in groups if not group[0] & own]
        members = [member for _, others in linked for member in others]
        groups.append((own.union(*[names for names, _ in linked]), [*members, condition]))
    return [members for _, members in groups]
