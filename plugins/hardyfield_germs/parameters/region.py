"""The region of parameter space in which one run of a computation takes place (section 5).

When a question has several possible answers, the run goes on with one of them and leaves the
others as branches to replay. An equality always starts a new run, which substitutes it at once.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from math import prod
from typing import NamedTuple

from flint import fmpq

from hardyfield.errors import UndecidedError, UndefinedError, UnsupportedError
from hardyfield.syntax.conditions import ANY_SIGN, RELATIONS, SIGNS, Condition, Signs
from hardyfield.syntax.expr import Expr, number, symbol

from ..constants.generators import Exp, Parameter
from ..constants.scalars import COMPLEX, PARAMETRIC, Constant, Scalar, flags_of, reciprocal
from .context import RegionContext
from .factors import isolations, monic_product, simple_factors, stated
from .lindemann import vanishing_with
from .squares import sign_by_squaring, without_roots_of_squares

# After so many questions that no solver decides, the parts of those regions are not asked about.
_MOST_DOUBTS = 24
_SHORT_EQUATION = 160


class WouldSplit(Exception):
    """The answer differs over the region, which was not to be split."""


class Abandoned(Exception):
    """The run ends without an answer: its region is empty, or is left to other branches."""


class Overdetermined(UndecidedError):
    """The region has too many equations to be worth a run, yet is not shown to be empty."""


class Branch(NamedTuple):
    conditions: tuple[Condition, ...] = ()
    rules: tuple[tuple[str, int, Expr], ...] = ()
    """Equalities, as (parameter, n, what its n-th power is)."""


class Tree:
    """What the runs of one computation share."""

    def __init__(self, generic: bool = False) -> None:
        self.generic = generic
        """Whether the regions in which an equation holds are left out."""
        self.granted: list[Condition] = []
        """What a generic run takes for granted."""
        self.pending: list[Branch] = []
        self.regions = 1
        self.verdicts: dict[frozenset[Condition], bool | None] = {}
        self.doubts: list[frozenset[Condition]] = []


class Region:
    def __init__(self, field: RegionContext) -> None:
        self.field = field
        self.parametric = False
        self.branch = Branch()
        self.tree = Tree()
        self._signs: dict[Constant, Signs] = {}
        self._values: dict[str, Scalar] = {}
        self._splitting = self._solving = True

    def enter(self, branch: Branch, tree: Tree) -> None:
        """Take the branch's conditions as known; raises `Abandoned` if they cannot hold."""
        self.parametric, self.branch, self.tree = True, branch, tree
        try:
            for condition in branch.conditions:
                self._learn(self._constant(condition.expr), condition.signs)
        except UndefinedError:
            raise Abandoned from None

    def _constant(self, expr: Expr) -> Scalar:
        value = self.field.evaluate(expr)
        assert isinstance(value, int | fmpq | Constant)
        return value

    def _learn(self, c: Scalar, signs: Signs) -> None:
        if c - self.field.constants.conjugate(c):
            raise UnsupportedError(f"a condition must be real, and {self.field.describe(c)} is not")
        sign, factors = simple_factors(c, self.field.constants)
        if not sign or not factors:
            if sign not in signs:
                raise Abandoned
            return
        signs = frozenset(s * sign for s in signs)
        if 0 not in signs:
            for factor, _ in factors:
                self._restrict(factor, SIGNS["!="])
        if len(factors) == 1 and factors[0][1] % 2 == 0 and 1 not in signs:
            self._restrict(factors[0][0], signs - {-1})
        if all(n % 2 for _, n in factors) and (joined := self._product([f for f, _ in factors])):
            own, product = joined
            self._restrict(product, frozenset(s * own for s in signs))
        if signs == {0} and not any(self.is_zero(factor) for factor, _ in factors):
            raise Abandoned

    def _restrict(self, p: Constant, signs: Signs) -> None:
        self._signs[p] = self._signs.get(p, ANY_SIGN) & signs
        if not self._signs[p]:
            raise Abandoned

    def _product(self, factors: list[Constant]) -> tuple[int, Constant] | None:
        # A rule for a power could reduce the product to something unrelated.
        return None if len(factors) > 1 and self._has_power_rule() else monic_product(factors)

    def parameter(self, name: str) -> Scalar:
        if not self.parametric:
            raise UnsupportedError(f"{name} has no value here")
        if name not in self._values:
            ring = self.field.constants
            parameter = ring.interned(Parameter, name)
            assert isinstance(parameter, Parameter)
            self._values[name] = parameter.power(1)
            for ruled, degree, expr in self.branch.rules:
                if ruled == name and degree == 1:
                    self._values[name] = self._constant(expr)
                elif ruled == name:
                    parameter.rule = degree, self._constant(expr)
        return self._values[name]

    @contextmanager
    def unsplit(self, solving: bool = True) -> Iterator[None]:
        """Within this, a question that would split the region raises `WouldSplit`.

        Unless `solving`, so does any question that would need the solver.
        """
        before = self._splitting, self._solving
        self._splitting, self._solving = False, self._solving and solving
        try:
            yield
        finally:
            self._splitting, self._solving = before

    def _unrooted(self, c: Constant, zero_only: bool = False) -> Scalar:
        """A constant of the same sign with fewer roots in it, or else `c` itself."""
        before = self.branch
        plain = without_roots_of_squares(c) if len(c.numerator) > 1 else c
        if self.branch is not before:
            # A run that knows the sign from its start has no such root in its answer either.
            self.tree.pending.append(self.branch)
            raise Abandoned
        if plain != c:
            return plain
        sign = sign_by_squaring(c, zero_only)
        return c if sign is None else sign

    def is_zero(self, c: Constant) -> bool:
        if (plain := self._unrooted(c, zero_only=True)) is not c:
            return self.field.is_zero(plain)
        if c.flags & COMPLEX:
            if len(c.numerator) == 1:
                (word,) = c.numerator
                factors = [g.power(1) for g, n in word.factors if n > 0 and not isinstance(g, Exp)]
                if factors != [c]:
                    return any(map(self.field.is_zero, factors))
            parts = c.ring.real_and_imaginary(c.ring.polynomial(c.numerator))
            return all(map(self._is_real_zero, sorted(parts, key=flags_of)))
        return self._is_real_zero(c)

    def _is_real_zero(self, c: Scalar) -> bool:
        if not isinstance(c, Constant) or not c.flags & PARAMETRIC:
            return self.field.is_zero(c)
        sign, simple = simple_factors(c, c.ring)
        return not sign or any(n > 0 and self._vanishes(factor) for factor, n in simple)

    def sign(self, c: Constant) -> int:
        if (plain := self._unrooted(c)) is not c:
            return self.field.sign(plain)
        sign, factors = simple_factors(c, c.ring)
        if not sign or any(n > 0 and self._vanishes(factor) for factor, n in factors):
            return 0
        unknown = []
        for factor in [factor for factor, n in factors if n % 2]:
            signs = self._signs.get(factor, ANY_SIGN) - {0}
            if len(signs) == 1:
                sign *= min(signs)
            else:
                unknown.append(factor)
        if unknown and (joined := self._product(unknown)):
            sign, unknown = sign * joined[0], [joined[1]]
        return sign * prod(1 if self._choose(p, ">", "<") == ">" else -1 for p in unknown)

    def _vanishes(self, p: Constant) -> bool:
        if 0 not in self._signs.get(p, ANY_SIGN):
            return False
        if (plain := self._only_root(p)) is not None:
            vanishes = self.field.is_zero(plain)
            self._restrict(p, SIGNS["==" if vanishes else "!="])
            return vanishes
        if self._excluded_by_equations(p):
            self._restrict(p, SIGNS["!="])
            return False
        if self._choose(p, "!=", "==") == "!=":
            return False
        self._require_few_equations()
        if self._splitting and (rule := self._rule(p)):
            self.tree.pending.append(_with_rule(self.branch, rule))
            raise Abandoned
        return True

    def _excluded_by_equations(self, p: Constant) -> bool:
        zeros = [q for q, signs in self._signs.items() if signs == {0}]
        others = (vanishing_with(p, q) for q in zeros if p not in zeros)
        return any(u is not None and u != p and not self.field.is_zero(u) for u in others)

    def _require_few_equations(self) -> None:
        """A region with too many equations is a few points at most, and would gain ever more."""
        conditions = self.branch.conditions
        equations = {c.expr for c in conditions if c.relation == "=="}
        names = set().union(*[expr.symbols() for expr in equations])
        # Short ones often say the same thing twice; long ones swell with each further equation.
        spare = 1 if max(map(len, map(repr, equations)), default=0) <= _SHORT_EQUATION else -1
        if len(equations) > max(len(names) + spare, 1) and self.is_inhabited(conditions) is None:
            raise Overdetermined("cannot decide whether the equations of this region can all hold")

    def _only_root(self, p: Constant) -> Scalar | None:
        """a - n, if a small integer n is the only root of p, as 0 is of exp(a) - 1 - a."""
        names = p.expr.symbols()
        if len(names) != 1 or not self._solving or isolations(p):
            return None
        (name,) = names
        for n in (0, 1, -1, 2):
            with suppress(UndefinedError):
                if not self._constant(p.expr.substitute({name: number(n)})):
                    elsewhere = Condition(stated(p), "=="), Condition(symbol(name) - n, "!=")
                    if self.is_inhabited((*self.branch.conditions, *elsewhere)) is False:
                        return self.parameter(name) - n
        return None

    def _has_power_rule(self) -> bool:
        return any(degree > 1 for _, degree, _ in self.branch.rules)

    def _rule(self, p: Constant) -> tuple[str, int, Expr] | None:
        for a, degree, lead, rest in isolations(p):
            if degree > 1 and (self._has_power_rule() or flags_of(lead)):
                continue
            if not self.field.is_zero(lead):
                return a.name, degree, p.ring.expr(-rest * reciprocal(lead))
        return None

    def _choose(self, p: Constant, *relations: str) -> str:
        """The first of the relations that is possible; any other becomes a branch to replay."""
        known = self._signs.get(p, ANY_SIGN)
        possible = [r for r in relations if SIGNS[r] & known]
        if not possible:
            raise Abandoned
        if len(possible) == 1:
            return possible[0]
        if not self._solving:
            raise WouldSplit
        options = [Condition(stated(p), RELATIONS[SIGNS[r] & known]) for r in possible]
        conditions = self.branch.conditions
        options = [o for o in options if self.is_inhabited((*conditions, o)) is not False]
        if not options:
            raise Abandoned
        if len(options) > 1:
            if not self._splitting:
                raise WouldSplit
            self.branch = self.branch._replace(conditions=(*conditions, options[0]))
            if self.tree.generic and options[1].relation == "==":
                self.tree.granted.append(options[0])
            else:
                self.tree.pending.append(self.branch._replace(conditions=(*conditions, options[1])))
                self._count_region()
        self._signs[p] = options[0].signs
        return next(r for r in relations if SIGNS[r] & options[0].signs)

    def _count_region(self) -> None:
        self.tree.regions += 1
        if self.tree.regions > self.field.config.max_regions:
            problem = (
                "the parameters split the problem into too many regions; narrow them with assume, "
                "or ask for the generic answer with generic"
            )
            raise self.field.config.exceeded("max_regions", problem)

    def is_inhabited(self, conditions: tuple[Condition, ...]) -> bool | None:
        key = frozenset(conditions)
        verdicts, doubts = self.tree.verdicts, self.tree.doubts
        if key not in verdicts:
            if len(doubts) >= _MOST_DOUBTS and any(doubt <= key for doubt in doubts):
                return None
            verdicts[key] = self._ask_solvers(conditions) if conditions else True
            if verdicts[key] is None:
                doubts.append(key)
        return verdicts[key]

    def _ask_solvers(self, conditions: tuple[Condition, ...]) -> bool | None:
        signs: dict[Expr, Signs] = {}
        for expr, relation in conditions:
            signs[expr] = signs.get(expr, ANY_SIGN) & SIGNS[relation]
        if not all(signs.values()):
            return False
        merged = [Condition(expr, RELATIONS[own]) for expr, own in signs.items()]
        for solver in self.field.backends("regions"):
            self.field.tick()
            try:
                verdict: bool | None = solver.is_inhabited(merged)
            except (UndecidedError, UnsupportedError):
                continue
            if verdict is not None:
                return verdict
        return None


def _with_rule(branch: Branch, rule: tuple[str, int, Expr]) -> Branch:
    """A branch keeps at most one rule for a power, as its last, and a substitution replaces it."""
    rules = [old for old in branch.rules if old[1] == 1]
    return branch._replace(rules=(*rules, rule))
