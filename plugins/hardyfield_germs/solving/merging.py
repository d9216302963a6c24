"""Regions as a person wants to read them: one for each answer, with no needless condition.

The regions always remain a partition: two are replaced by a wider one only if it is shown to meet
no other, and a condition is dropped only if it is shown to follow from the rest.
"""

from __future__ import annotations

from itertools import combinations
from typing import TYPE_CHECKING

from hardyfield.errors import HardyfieldError, TimeLimitError
from hardyfield.results.cases import Case
from hardyfield.results.expansion import Expansion
from hardyfield.syntax.conditions import ANY_SIGN, RELATIONS, Condition, Signs
from hardyfield.syntax.expr import Expr

from ..constants.scalars import Constant
from ..germs.evaluator import Evaluator
from ..parameters.intervals import as_intervals
from ..parameters.region import Branch, WouldSplit
from .replay import Leaf

if TYPE_CHECKING:
    from ..germs.field import Field

SignTable = dict[Expr, Signs]

# With more regions than this, only neighbours in the tree of questions are merged.
_MOST_SEARCHED = 40


class _Piece:
    """A region, the runs that it is made of, and the one whose answer stands for all."""

    def __init__(self, signs: SignTable, leaves: list[Leaf]) -> None:
        self.signs = signs
        self.leaves = leaves
        self.answer = leaves[0].answer


def merged(
    leaves: list[Leaf], assume: tuple[Condition, ...], field: Field
) -> list[tuple[Case, Field]]:
    """Each case, with the field of its answer. `field` is a fresh one to work in."""
    field.region.enter(Branch(), leaves[0].field.region.tree)
    return _Merger(field, assume, leaves).cases()


def taken_for_granted(leaves: list[Leaf]) -> tuple[tuple[Condition, ...], list[Leaf], bool]:
    """What a generic answer needs, the leaves without that, and whether they cover the rest.

    A condition that exists in some regions only has to stay with those.
    """
    granted = dict.fromkeys(leaves[0].field.region.tree.granted)
    shared = [
        condition
        for condition in granted
        if (condition.relation == "!=" and _everywhere_defined(condition.expr))
        or all(condition in leaf.when for leaf in leaves)
    ]
    rest = [leaf._replace(when=tuple([c for c in leaf.when if c not in shared])) for leaf in leaves]
    return tuple(shared), rest, len(shared) == len(granted)


def is_inhabited(leaf: Leaf) -> bool:
    region = leaf.field.region
    return bool(region.is_inhabited(region.branch.conditions))


def _table(conditions: tuple[Condition, ...]) -> SignTable:
    signs: SignTable = {}
    for condition in conditions:
        signs[condition.expr] = signs.get(condition.expr, ANY_SIGN) & condition.signs
    return signs


def _conditions(signs: SignTable) -> tuple[Condition, ...]:
    return tuple(Condition(expr, RELATIONS[own]) for expr, own in signs.items() if own != ANY_SIGN)


def _everywhere_defined(expr: Expr) -> bool:
    return all(
        node.head in ("Add", "Mul", "Symbol", "exp", "sin", "cos")
        or not node.symbols()
        or (node.head == "Mod" and node.args[1].is_number)
        or (node.head == "Pow" and isinstance(n := node.args[1].value, int) and n > 0)
        for node in expr.nodes()
    )


class _Merger:
    def __init__(self, field: Field, assume: tuple[Condition, ...], leaves: list[Leaf]) -> None:
        self.field, self.assume = field, assume
        generic_first = sorted(leaves, key=lambda leaf: len(leaf.field.region.branch.rules))
        self.pieces = [_Piece(_table(leaf.when), [leaf]) for leaf in generic_first]
        self._serves: dict[tuple[int, int, bool], bool] = {}
        self._loosely = False
        self._apart: set[frozenset[_Piece]] = set()

    def cases(self) -> list[tuple[Case, Field]]:
        while self._merge_some():
            pass
        # A region is not worth having for a sharper error term alone.
        self._loosely = True
        while self._merge_some():
            pass
        found = []
        for piece in self.pieces:
            inhabited = any(map(is_inhabited, piece.leaves))
            when = sorted(
                as_intervals(self.field, self._simplified(piece.signs)), key=_reading_order
            )
            found.append((Case(tuple(when), piece.answer, inhabited), piece.leaves[0].field))
        return sorted(found, key=lambda pair: [self._place(c) for c in pair[0].when])

    def _place(self, condition: Condition) -> tuple[str, float, int]:
        """Sorts the regions along each parameter's axis."""
        left, right = condition.sides()
        bound = 0.0 if right.symbols() else float(self.field.ball(right, 64).real.mid())
        return repr(left), bound, sum(condition.signs)

    def _empty(self, *conditions: Condition) -> bool:
        return self.field.region.is_inhabited((*self.assume, *conditions)) is False

    def _merge_some(self) -> bool:
        for first in self.pieces:
            group = [first] + [p for p in self.pieces if p is not first and self._answers(first, p)]
            if len(group) > 2 and self._merge(group):
                return True
            if any(self._merge([first, other]) for other in group[1:]):
                return True
        return False

    def _answers(self, piece: _Piece, other: _Piece) -> bool:
        """Whether the answer of one piece is right in the other too."""
        general = piece.leaves[0]
        for leaf in other.leaves:
            key = id(general), id(leaf), self._loosely
            if key not in self._serves:
                self._serves[key] = _same_answer(general, leaf, self._loosely)
            if not self._serves[key]:
                return False
        return True

    def _merge(self, group: list[_Piece]) -> bool:
        if frozenset(group) in self._apart:
            return False
        self.field.tick()
        others = [piece for piece in self.pieces if piece not in group]
        hull = self._hull(group, others)
        if hull is None:
            self._apart.add(frozenset(group))
            return False
        whole = _Piece(hull, [leaf for piece in group for leaf in piece.leaves])
        if isinstance(whole.answer, Expansion):
            whole.answer = whole.answer._shared(leaf.answer for leaf in whole.leaves)
        if self._loosely:
            whole.answer = whole.answer._loosened()
        others.insert(self.pieces.index(group[0]), whole)
        self.pieces = others
        return True

    def _hull(self, group: list[_Piece], others: list[_Piece]) -> SignTable | None:
        """Conditions that hold on the whole group and on no other piece."""
        shared = [expr for expr in group[0].signs if all(expr in piece.signs for piece in group)]
        hull = {expr: frozenset().union(*[piece.signs[expr] for piece in group]) for expr in shared}
        if self._excludes(hull, others, solve=False):
            return hull
        if len(self.pieces) > _MOST_SEARCHED:
            return None
        pool = list({e: None for piece in group for e in piece.signs if _everywhere_defined(e)})
        known = [{expr: self._signs_on(piece, expr) for expr in pool} for piece in group]
        hull |= {expr: frozenset().union(*[signs[expr] for signs in known]) for expr in pool}
        if not all(hull.values()):
            return None
        if self._excludes(hull, others):
            return hull
        for p, q in combinations(pool if len(pool) <= 4 else (), 2):
            signs = frozenset(s * t for own in known for s in own[p] for t in own[q])
            if signs != ANY_SIGN and p.symbols() == q.symbols():
                product = self.field.evaluate(p * q)
                if isinstance(product, Constant) and self._excludes(
                    hull | {product.expr: signs}, others
                ):
                    return hull | {product.expr: signs}
        return None

    def _signs_on(self, piece: _Piece, expr: Expr) -> Signs:
        if expr in piece.signs:
            return piece.signs[expr]
        own = _conditions(piece.signs)
        return frozenset(
            s for s in ANY_SIGN if not self._empty(*own, Condition(expr, RELATIONS[frozenset({s})]))
        )

    def _excludes(self, hull: SignTable, others: list[_Piece], solve: bool = True) -> bool:
        return all(
            any(not signs & other.signs.get(expr, ANY_SIGN) for expr, signs in hull.items())
            or (solve and self._empty(*_conditions(hull), *_conditions(other.signs)))
            for other in others
        )

    def _simplified(self, signs: SignTable) -> tuple[Condition, ...]:
        kept = list(_conditions(signs))
        if not all(_everywhere_defined(condition.expr) for condition in kept):
            # The others may be what keeps a logarithm or a quotient defined.
            return tuple(kept)
        for condition in sorted(kept, key=lambda c: (c.relation != "!=", -len(repr(c.expr)))):
            rest = [other for other in kept if other != condition]
            if (rest or self.assume) and self._empty(*rest, condition.negated()):
                kept = rest
            elif condition.relation == "!=" and self.assume:
                for strict in (Condition(condition.expr, relation) for relation in "<>"):
                    if self._empty(*rest, condition, strict.negated()):
                        kept = [*rest, strict]
        return tuple(kept)


def _reading_order(condition: Condition) -> tuple[list[str], int]:
    """Simple conditions first, and a lower bound before an upper one."""
    names = sorted(condition.expr.symbols())
    return names[::-1], -sum(condition.signs)


def _same_answer(general: Leaf, special: Leaf, loosely: bool) -> bool:
    answers = [leaf.answer._loosened() if loosely else leaf.answer for leaf in (general, special)]
    (shape, exprs), (own_shape, own_exprs) = [answer._key() for answer in answers]
    if type(general.answer) is not type(special.answer) or shape != own_shape:
        return False
    if exprs == own_exprs:
        return True
    field = special.field
    if len(exprs) != len(own_exprs) or not field.region.branch.rules:
        return False
    point = field.writer.point
    evaluate = Evaluator(field, point.name, point.variable())
    try:
        with field.region.unsplit():
            pairs = zip(exprs, own_exprs, strict=True)
            return all(a == b or field.is_zero(evaluate(a) - evaluate(b)) for a, b in pairs)
    except TimeLimitError:
        raise
    except (HardyfieldError, WouldSplit):
        return False
