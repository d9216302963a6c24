"""Truncated expansions and series, with arithmetic in which error terms are infectious."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, cast

from ..errors import ParseError, UnsupportedError
from ..problems.problem import Problem
from ..problems.reader import Reader
from ..syntax import expr as ex
from ..syntax.expr import Expr, to_text
from .base import Json, Result
from .deferred import Deferred
from .rendering import Remainder
from .values import Exact


class ErrorTerm(NamedTuple):
    """What arithmetic needs to know of the part that an operand leaves out."""

    remainder: Remainder | None
    real: bool = True
    steady: bool = True
    """It does not oscillate, so its derivative is bounded by that of its monomial."""
    first: Expr | None = None
    """The term behind a Θ, which tells whether two of one size cancel."""
    whole_order: bool = False
    """It is also negligible beside the slow multiples of its little-o monomial, as in a series."""


class Recursive(NamedTuple):
    """The first terms of a germ as a sum of coefficient · element^exponent."""

    element: Expr
    """The reciprocal of the fastest basis element."""
    terms: tuple[tuple[Expr, Expr], ...]
    """Exponents, each with its exact coefficient in the slower elements."""

    @property
    def certainty(self) -> str:
        """`"proved"`, or `"heuristic"` if any step trusted a heuristic oracle."""
        return "proved"


class _HeuristicRecursive(Recursive):
    """The label is in the type, so that the tuple stays a pair."""

    __slots__ = ()

    @property
    def certainty(self) -> str:
        return "heuristic"

    def __repr__(self) -> str:
        return f"{Recursive(*self)!r} (heuristic)"


class Coefficients:
    """What a series' computation knows of the whole powers of t. A pickle leaves it behind."""

    def __init__(
        self, terms: tuple[Expr, ...], error: ErrorTerm, find: Callable[[int], Expr | None]
    ) -> None:
        self._terms, self._remainder, self._find = terms, error.remainder, find

    def of(self, series: Expansion, exponent: int) -> Expr | None:
        """None if it is not known, or if the series has been changed since."""
        same = series.terms is self._terms and series.remainder == self._remainder
        return self._find(exponent) if same and series._error.whole_order else None

    def __reduce__(self) -> tuple[Any, ...]:
        return type(None), ()


@dataclass(frozen=True, repr=False, eq=False)
class Expansion(Result):
    """Terms in order of dominance, and a remainder unless their sum is exact.

    The declared types of its methods take it to have no parameters, which may give `Cases`.
    """

    terms: tuple[Expr, ...]
    _error: ErrorTerm
    _recursive: Recursive | None = None
    _coefficients: Coefficients | None = field(default=None, kw_only=True)

    @property
    def remainder(self) -> Remainder | None:
        return self._error.remainder

    @property
    def exact(self) -> bool:
        return self.remainder is None

    @property
    def basis(self) -> tuple[Expr, ...]:
        """The scales in which the function was expanded, slowest first. Each tends to +∞."""
        return self._source.basis

    def _key(self) -> tuple[object, tuple[Expr, ...]]:
        if self._recursive is not None:
            element, pairs = self._recursive
            return "recursive", (element, *[part for pair in pairs for part in pair])
        if self.remainder is None:
            return None, self.terms
        return self.remainder.kind, (*self.terms, self.remainder.monomial)

    def _loosened(self) -> Expansion:
        if self.remainder is None:
            return self
        beside = self.remainder.negligible_beside
        error = self._error._replace(remainder=Remainder("o", beside, beside), first=None)
        return replace(self, _error=error)

    def _shared(self, answers: Iterable[Result]) -> Expansion:
        """This answer for several regions, knowing of its error only what holds in them all."""
        errors = [answer._error for answer in answers if isinstance(answer, Expansion)]
        first = self._error.first if all(e.first == self._error.first for e in errors) else None
        real, steady = all(e.real for e in errors), all(e.steady for e in errors)
        whole_order = all(e.whole_order for e in errors)
        return replace(self, _error=ErrorTerm(self.remainder, real, steady, first, whole_order))

    def _expr(self) -> Expr:
        return ex.add(*self.terms)

    def _with_error_term(self) -> tuple[Expr, Problem]:
        """This as input, and the problem that says where it holds."""
        rest = self.remainder
        error = ex.call("o" if rest.kind == "o" else "O", rest.monomial) if rest else ex.ZERO
        if rest and not self._error.real:
            error += ex.I * error
        return ex.add(self._expr(), error), self._source.problem

    def _json(self) -> Json:
        rest = self.remainder
        return {
            "terms": [to_text(term, python=True) for term in self.terms],
            "exact": self.exact,
            "remainder": rest and {"kind": rest.kind, "monomial": to_text(rest.monomial, True)},
        }

    def _text(self, display: str | None = None) -> str:
        return self._source.engine._renderer(display).text(self.terms, self.remainder)

    def _tex(self, display: str | None = None) -> str:
        return self._source.engine._renderer(display).latex(self.terms, self.remainder)

    def text(self, display: str | None = None) -> str:
        """As the named renderer shows it, or the configured one."""
        return self._text(display) + self._label()

    def latex(self, display: str | None = None) -> str:
        return self._tex(display) + self._label(latex=True)

    # Going on

    def _again(self, **changes: Any) -> Result:
        origin = self._source
        if origin.problem.operands:
            raise UnsupportedError("the result of arithmetic has no terms beyond its error term")
        return origin.engine._solve(origin.problem._replace(**changes), origin.heuristic)

    def more(self, terms: int = 1) -> Expansion:
        """The expansion of the same function, with so many more terms."""
        reader = Reader(self._source.engine._setup)
        count = reader.count(len(self.terms) + reader.count(terms))
        return cast("Expansion", self._again(op="expand", terms=count))

    def __iter__(self) -> Iterator[Expr]:
        """The terms of `expand`, on past those asked for and perhaps without end.

        A series, or a result of arithmetic, gives just the terms that it has.
        """
        current, done = self, 0
        while True:
            yield from current.terms[done:]
            done = len(current.terms)
            if current.exact or self._source.problem.op != "expand":
                return
            room = self._source.engine.config.max_terms - done
            current = current.more(max(1, min(done, room)))
            if not isinstance(current, Expansion):
                raise UnsupportedError("later terms depend on the parameters; use more()")
            if len(current.terms) == done:
                # An error term in the input hides the rest.
                return

    def recursive(self, terms: int = 3) -> Recursive:
        """The first terms in the fastest basis element, with exact coefficients."""
        count = Reader(self._source.engine._setup).count(terms)
        found = self._again(op="recursive", terms=count)
        if not isinstance(found, Expansion) or found._recursive is None:
            raise UnsupportedError("the recursive form depends on the parameters; use assume")
        proved = found.certainty == "proved"
        return found._recursive if proved else _HeuristicRecursive(*found._recursive)

    # Arithmetic

    def _calculate(self, function: str, *operands: Any, order: Any = None) -> Expansion:
        engine, problem = self._source.engine, self._source.problem
        reader = Reader(engine._setup)
        exprs, errors = [], []
        heuristic = any(isinstance(o, Result) and o.certainty != "proved" for o in operands)
        for operand in operands:
            if isinstance(operand, Expansion):
                heuristic |= self._same_place(operand) != "proved"
                exprs.append(reader.expression(operand._expr()))
                errors.append(operand._error)
            else:
                exprs.append(reader.expression(operand))
                errors.append(ErrorTerm(None))
        others = [o._source.problem for o in operands if isinstance(o, Expansion)]
        changed = problem._replace(
            op="arithmetic",
            exprs=tuple(exprs),
            operands=(function, *errors),
            order=problem.order if order is None else reader.expression(order, "order"),
        )
        # An operand that is known on one side says nothing of the other, whatever x is declared.
        one_sided = [other for other in others if not other.both_sides]
        if _is_finite(problem.at) and any(1 in other.signs for other in one_sided):
            changed = changed._replace(side=problem.side or "+")
        changed = changed._replace(both_sides=not one_sided)
        return cast("Expansion", engine._solve(reader.joined(changed, others), heuristic))

    def _same_place(self, other: Expansion) -> str:
        """How certain it is that both are for one point and side. Raises if they are not."""
        engine, mine, theirs = self._source.engine, self._source.problem, other._source.problem
        same = mine.variable == theirs.variable and (mine.side or "+") == (theirs.side or "+")
        if same and mine.at != theirs.at:
            finite = _is_finite(mine.at) and _is_finite(theirs.at)
            gap = Problem("is_zero", (mine.at - theirs.at,), mine.variable)
            if finite and (verdict := engine._solve(gap)) == True:  # noqa: E712
                return verdict.certainty
            same = False
        if not same:
            places = [f"{p.variable} → {p.at}{p.side or ''}" for p in (mine, theirs)]
            raise UnsupportedError(f"cannot mix an expansion for {' with one for '.join(places)}")
        return "proved"

    def __add__(self, other: Any) -> Expansion:
        return self._calculate("+", self, other)

    __radd__ = __add__

    def __sub__(self, other: Any) -> Expansion:
        return self._calculate("-", self, other)

    def __rsub__(self, other: Any) -> Expansion:
        return self._calculate("-", other, self)

    def __bool__(self) -> bool:
        return bool(self.terms) or not self.exact

    def __pos__(self) -> Expansion:
        return self

    def __abs__(self) -> Expansion:
        return self.apply("Abs")

    def __neg__(self) -> Expansion:
        return self._calculate("-", 0, self)

    def __mul__(self, other: Any) -> Expansion:
        return self._calculate("*", self, other)

    __rmul__ = __mul__

    def __truediv__(self, other: Any) -> Expansion:
        return self._calculate("/", self, other)

    def __rtruediv__(self, other: Any) -> Expansion:
        return self._calculate("/", other, self)

    def __pow__(self, other: Any) -> Expansion:
        return self._calculate("^", self, other)

    def __rpow__(self, other: Any) -> Expansion:
        return self._calculate("^", other, self)

    def apply(self, function: str) -> Expansion:
        """Any function of one argument from the input language, such as `"sin"`."""
        found = self._source.engine._setup.functions.spelt(str(function))
        if (
            found is None
            or found.complaint([ex.ZERO])
            or (found.lazy and found.name not in ("diff", "integral"))
        ):
            raise ParseError(f"{function} is not a function of one argument")
        return self._calculate(found.name, self)

    def exp(self) -> Expansion:
        return self.apply("exp")

    def log(self) -> Expansion:
        return self.apply("log")

    def sqrt(self) -> Expansion:
        return self.apply("sqrt")

    def diff(self) -> Expansion:
        return self.apply("diff")

    def integral(self) -> Expansion:
        """The antiderivative without a constant term."""
        return self.apply("integral")

    def truncate(self, order: Any) -> Expansion:
        """Without the terms beyond t^order, where t is x - at, or 1/x at infinity."""
        return self._calculate("truncate", self, order=order)

    def coefficient(self, exponent: Any) -> Exact:
        """The coefficient of t^exponent. It is an error if the error term hides it."""
        known = self._coefficients if type(exponent) is int else None
        if known is None or (value := known.of(self, exponent)) is None:
            return cast("Exact", self._calculate("coefficient", self, order=exponent))
        asked = self._source.problem._replace(
            op="arithmetic",
            exprs=(Deferred(self._expr),),
            operands=("coefficient", self._error),
            order=ex.number(exponent),
        )
        return Exact(value, _origin=self._source._replace(problem=asked))


def _is_finite(point: Expr) -> bool:
    return all(node != ex.INFINITY for node in point.nodes())
