"""One answer for a sequence, from the answers for its residue classes."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cmp_to_key
from math import lcm

from flint import fmpq

from hardyfield.errors import NoLimitError, UndecidedError, UnsupportedError
from hardyfield.problems.problem import Problem
from hardyfield.results.base import Result
from hardyfield.results.expansion import ErrorTerm, Expansion
from hardyfield.results.rendering import Remainder
from hardyfield.results.values import Comparison, Exact, Limit, Sign, Verdict
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr

from ..constants.scalars import COMPLEX, OSCILLATING, reciprocal
from ..germs.evaluator import Evaluator, reading_back
from ..germs.field import Field
from ..germs.germ import Germ, Monomial, Value, term, value_flags
from ..germs.periodic import formula
from ..germs.wholes import Progression
from .points import direction_of, is_infinite


def describe(field: Field, own: Progression) -> str:
    """A class of x, in the user's variable."""
    point = field.writer.point
    residue = (own.residue if point.direction == 1 else -own.residue) % own.modulus
    if own.modulus == 2:
        return f"{'odd' if residue else 'even'} {point.name}"
    return f"Mod({point.name}, {own.modulus}) == {residue}"


def interleaved(field: Field, problem: Problem, answers: dict[Progression, Result]) -> Result:
    (own, first), *others = answers.items()
    differing = [pair for pair in others if not _agree(field, first, pair[1])]
    if not differing:
        return first._shared(answers.values()) if isinstance(first, Expansion) else first
    other, second = differing[0]
    here, there = describe(field, own), describe(field, other)
    if isinstance(first, Limit | Comparison):
        subject = "it" if isinstance(first, Limit) else "the ratio of the two functions"
        a, b = (field.describe(answer._expr()) for answer in (first, second))
        raise NoLimitError(
            f"there is no limit: {subject} tends to {a} for {here}, and to {b} for {there}"
        )
    if isinstance(first, Sign):
        raise UndecidedError(f"no sign lasts: it is {first} for {here}, and {second} for {there}")
    if isinstance(first, Verdict) and problem.op == "is_zero":
        return Verdict(False)
    if isinstance(first, Expansion) and first._recursive is None:
        expansions = [answer for answer in answers.values() if isinstance(answer, Expansion)]
        count = problem.terms if problem.op == "expand" else None
        return _Weaver(field, list(answers)).expansion(expansions, count)
    if isinstance(first, Exact) and problem.op in ("leading_term", "arithmetic"):
        values = [answer._expr() for answer in answers.values()]
        weaver = _Weaver(field, list(answers))
        return Exact(weaver.leading(values) if problem.op == "leading_term" else weaver.sum(values))
    raise UnsupportedError(
        f"the answer for {here} is not that for {there}; ask for one class at a time, "
        f"as with {own.modulus}*{problem.variable} in place of {problem.variable}"
    )


def _agree(field: Field, a: Result, b: Result) -> bool:
    if a._key() == b._key():
        return True
    if not isinstance(a, Limit | Comparison):
        return False
    values = [a._expr(), b._expr()]
    if is_infinite(values[0]) != is_infinite(values[1]):
        return False
    first, second = (field.evaluate(direction_of(value)) for value in values)
    return field.is_zero(first - second)


def _ratios(field: Field, values: list[Value]) -> list[int] | None:
    """Coprime integers in the same ratios as the values, if the forms show some."""
    weights = []
    for value in values:
        c = value.first_coefficient() if isinstance(value, Germ) else value
        terms = field.constants.numerator(c)
        weights.append(fmpq(terms[min(terms, key=lambda word: word.index)]))
    if not values or any(
        v * weights[0] - values[0] * q for v, q in zip(values, weights, strict=True)
    ):
        return None
    scale = lcm(*[int((q / weights[0]).q) for q in weights])
    return [int(q / weights[0] * scale) for q in weights]


class _Weaver:
    """Gathers the classes' terms by their scale, each with a periodic coefficient."""

    def __init__(self, field: Field, classes: list[Progression]) -> None:
        self.field, self.classes = field, classes
        point = field.writer.point
        self._evaluate = Evaluator(field, point.name, point.variable())
        self.order = cmp_to_key(field.basis.compare)

    def evaluate(self, written: Expr) -> Value:
        with reading_back(self.field, written):
            return self._evaluate(written)

    def _scale(self, expr: Expr) -> Monomial:
        first = self.field.leading(self.evaluate(expr))
        return first[1] if first else self.field.one

    def _gathered(self, rows: Sequence[Sequence[Expr]], slow: bool) -> dict[Monomial, list[Value]]:
        """Largest scale first. If `slow`, what varies more slowly than x is a coefficient."""
        field, x = self.field, self.field.basis.x
        columns: dict[Monomial, list[Value]] = {}
        for place, row in enumerate(rows):
            for value in map(self.evaluate, row):
                if (scale := self._scale_of_term(value, slow)) is None:
                    continue
                if slow:
                    fast = {atom: n for atom, n in scale.factors if atom.level.rank >= x.rank}
                    scale = field.monomials.get(fast)
                columns.setdefault(scale, [0] * len(rows))[place] += value * term(field, scale**-1)
        return {scale: columns[scale] for scale in sorted(columns, key=self.order, reverse=True)}

    def _scale_of_term(self, value: Value, lenient: bool) -> Monomial | None:
        first = next(self.field.terms(value, lenient), None)
        return first[1] if first else None

    def _written(self, scale: Monomial, values: list[Value]) -> Expr:
        modulus = self.classes[0].modulus
        step = modulus // len(self.classes)
        tables = [[values[k // step] for k in range(modulus)]]
        if step > 1:
            # A class that the variable is declared to miss may have any value.
            known = {own.residue: value for own, value in zip(self.classes, values, strict=True)}
            tables.append([known.get(k, 0) for k in range(modulus)])
        return ex.shortest(*[self._periodic_multiple(scale, table) for table in tables])

    def _periodic_multiple(self, scale: Monomial, table: list[Value]) -> Expr:
        field, point = self.field, self.field.writer.point
        table = table if point.direction == 1 else [table[-k] for k in range(len(table))]
        parts = formula(field, table, field.symbol(point.name))
        if (scale.factors or len(parts) == 1) and (ratios := _ratios(field, [c for c, _ in parts])):
            waves = [ex.mul(q, wave) for q, (_, wave) in zip(ratios, parts, strict=True)]
            unit = parts[0][0] * reciprocal(ratios[0])
            return ex.mul(ex.add(*waves), field.writer.multiple(unit, scale))
        periodic = ex.add(*[ex.mul(field.expr(c), wave) for c, wave in parts])
        return ex.mul(periodic, field.writer.term(1, scale))

    def sum(self, values: list[Expr]) -> Expr:
        return self._written(self.field.one, list(map(self.evaluate, values)))

    def leading(self, terms: list[Expr]) -> Expr:
        columns = self._gathered([[own] for own in terms], slow=False)
        return self._written(*next(iter(columns.items())))

    def expansion(self, answers: list[Expansion], count: int | None) -> Expansion:
        field = self.field
        columns = self._gathered([answer.terms for answer in answers], slow=count is None)
        left_out = [self._left_out(answer, columns, k, count) for k, answer in enumerate(answers)]
        sizes = [(self._scale(rest.monomial), rest) for rest in left_out if rest]
        scales = list(columns)[:count]
        worst = None
        if sizes:
            size, worst = max(sizes, key=lambda own: (self.order(own[0]), own[1].kind != "o"))
            if count is not None or not all(answer._error.whole_order for answer in answers):
                scales = [s for s in scales if self._shows(s, columns[s], size, worst)]
            if worst.kind == "Theta" and not all(
                rest and rest[:2] == worst[:2] for rest in left_out
            ):
                worst = worst._replace(kind="O")
            if count is not None and scales:
                worst = worst._replace(negligible_beside=field.writer.monomial(scales[-1]))
        errors = [answer._error for answer in answers if answer.remainder]
        error = ErrorTerm(
            worst,
            real=all(answer._error.real for answer in answers) and self._is_real(columns),
            steady=worst is None,
            whole_order=count is None and all(e.whole_order for e in errors),
        )
        return Expansion(tuple([self._written(s, columns[s]) for s in scales]), error)

    def _is_real(self, columns: dict[Monomial, list[Value]]) -> bool:
        return not any(value_flags(c) & COMPLEX for values in columns.values() for c in values)

    def _shows(self, scale: Monomial, values: list[Value], size: Monomial, rest: Remainder) -> bool:
        """Whether a term stands out from another class's error term."""
        firsts = [first[1] * scale for first in map(self.field.leading, values) if first]
        least = 0 if rest.kind == "o" else 1
        return any(self.field.basis.compare(first, size) >= least for first in firsts)

    def _left_out(
        self, answer: Expansion, columns: dict[Monomial, list[Value]], place: int, count: int | None
    ) -> Remainder | None:
        """A class's remainder, once the terms beyond the first `count` of all have joined it."""
        for scale in [] if count is None else list(columns)[count:]:
            if c := columns[scale][place]:
                size = self.field.writer.monomial(scale)
                return Remainder("O" if value_flags(c) & OSCILLATING else "Theta", size, size)
        return answer.remainder
