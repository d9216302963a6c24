"""The `z3` region solver: is there a real point at which some conditions all hold?

Conditions that share no parameter are separate questions. Each goes from cheap to dear:

1. Linear conditions are decided by elimination.
2. A few simple points are tried as witnesses.
3. The conditions are relaxed to polynomial ones, which z3 decides. No solution there means none
   here. A solution there counts if nothing was relaxed, or if it leads to a witness. Otherwise it
   is cut off with true facts about the functions near it, and z3 is asked again.
"""

from __future__ import annotations

from collections.abc import Sequence

from hardyfield.plugin import Condition, Field

from . import lemmas, linear, nlsat
from .evaluation import Evaluation
from .relaxation import Relaxation
from .vocabulary import Rewriter
from .witness import Witnesses

REFINEMENTS = 12
# Cuts hold long numbers, which make each of z3's steps dearer.
FIRST_STEPS, LATER_STEPS = 200_000, 50_000
_LONGEST_EQUATIONS, _GLANCE_STEPS = 64, 5_000
# Long numbers slow z3 down, so constants get tight bounds only when nothing else is left to add.
_CONSTANT_BITS = (20, 100)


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
        if not given[0].expr.symbols():
            sign = Evaluation(self.field).sign(conditions[0].expr)
            if sign is not None:
                return sign in conditions[0].signs
        verdict = linear.is_inhabited(conditions, self.field)
        if verdict is not None:
            return verdict
        witnesses = Witnesses(conditions, self.field)
        if witnesses.among_simple_points():
            return True
        relaxation = Relaxation(conditions, self.field)
        verdict = _refine(relaxation, witnesses, _budgets(conditions, relaxation))
        return True if verdict is None and witnesses.on_a_boundary() else verdict


def _budgets(conditions: list[Condition], relaxation: Relaxation) -> list[int]:
    """z3's steps in each round. Cuts hardly ever settle a long transcendental equation."""
    length = sum(len(repr(expr)) for expr, relation in conditions if relation == "==")
    if length > _LONGEST_EQUATIONS and not all(own.constant for own in relaxation.applications):
        return [_GLANCE_STEPS]
    return [FIRST_STEPS] + [LATER_STEPS] * REFINEMENTS


def _refine(relaxation: Relaxation, witnesses: Witnesses, budgets: list[int]) -> bool | None:
    facts = relaxation.facts + lemmas.general(relaxation.applications)
    precisions = list(_CONSTANT_BITS if relaxation.constants else _CONSTANT_BITS[:1])
    for steps in budgets:
        bounds = [nlsat.within(v, c, precisions[0]) for v, c in relaxation.constants.items()]
        verdict, model = nlsat.solve(relaxation.variables, facts + bounds, steps, relaxation.field)
        if not verdict or relaxation.exact:
            return verdict
        if witnesses.near({name: model[v] for name, v in relaxation.parameters.items()}):
            return True
        cuts = [cut for cut in lemmas.near(relaxation, model) if cut not in facts]
        facts += cuts
        if not cuts:
            del precisions[0]
        if not precisions:
            break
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
