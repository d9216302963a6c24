"""Statements that hold everywhere from an explicit place to the point."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Self

from ..base.rationals import parts
from ..syntax import expr as ex
from ..syntax.expr import Expr, to_text
from ..syntax.latex import latex_text, to_latex
from .base import Json, Result
from .numerical import require_digits


def _decimal(number: Expr, latex: bool) -> str:
    """A short decimal as one, such as 0.27 for 27/100. It is exact."""
    p, q = parts(number.value)
    places = next((k for k in range(1, 10) if 10**k % q == 0), 0)
    if q == 1 or not places or abs(p) > 10**15:
        return to_latex(number) if latex else repr(number)
    whole, fraction = divmod(abs(p) * 10**places // q, 10**places)
    return f"{'-' * (p < 0)}{whole}.{fraction:0{places}}"


def _range(result: Bound | Threshold, latex: bool = False) -> str:
    problem, write = result._source.problem, to_latex if latex else repr
    x, at = write(ex.symbol(problem.variable)), write(problem.at)
    start = _decimal(result.start, latex)
    below, above = (r"\le", r"\ge") if latex else ("≤", "≥")
    if ex.holds(problem.at, "oo"):
        span = f"{x} {above if result.side == '-' else below} {start}"
    elif result.side == "+":
        span = f"{at} < {x} {below} {start}"
    else:
        span = f"{start} {below} {x} < {at}"
    return ", ".join([span, *[f"{write(ex.symbol(a))} = {write(c)}" for a, c in result.values]])


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class _Statement(Result):
    sharp: bool = True
    """Whether the number is also shown to be near the best. The statement is proved either way."""
    values: tuple[tuple[str, Expr], ...] = ()
    """The parameters, and the values for which it holds."""

    def _caveat(self) -> str:
        return "" if self.sharp else " (perhaps far from the best)"

    def approx(self, digits: int = 15) -> Self:
        """The same statement: rounding any part of it could make it false."""
        require_digits(digits, self._source.engine.config)
        return self


@dataclass(frozen=True, repr=False, eq=False)
class Bound(_Statement):
    """From `start` to the point, the terms add up to the function within constant·|monomial|."""

    terms: tuple[Expr, ...]
    monomial: Expr
    constant: Expr
    start: Expr
    side: str
    """`+` if the range lies above the point, and `-` if below."""

    def _key(self) -> tuple[object, tuple[Expr, ...]]:
        return self.side, (*self.terms, self.monomial, self.constant, self.start)

    def _expr(self) -> Expr:
        return ex.add(*self.terms)

    def _json(self) -> Json:
        named = {"monomial": self.monomial, "constant": self.constant, "from": self.start}
        written = {key: to_text(part, python=True) for key, part in named.items()}
        terms = [to_text(term, python=True) for term in self.terms]
        return {"terms": terms, **written, "sharp": self.sharp}

    def _text(self) -> str:
        f, total = self._source.problem.exprs[0], self._expr()
        if self.constant == 0:
            return f"{f} = {total} for {_range(self)}"
        size = _decimal(self.constant, False) + f"*|{self.monomial}|" * (self.monomial != 1)
        return f"|{f} - ({total})| ≤ {size} for {_range(self)}{self._caveat()}"

    def _tex(self) -> str:
        f, total = to_latex(self._source.problem.exprs[0]), to_latex(self._expr())
        size = _decimal(self.constant, True)
        size += rf" \left|{to_latex(self.monomial)}\right|" * (self.monomial != 1)
        claim = rf"\left|{f} - \left({total}\right)\right| \le {size}"
        claim = f"{f} = {total}" if self.constant == 0 else claim
        return rf"{claim} \quad {latex_text('for ')} {_range(self, latex=True)}"


@dataclass(frozen=True, repr=False, eq=False)
class Threshold(_Statement):
    """From `start` to the point, an inequality is true if it `holds`, and false if not."""

    holds: bool
    start: Expr
    side: str
    """`+` if the range lies above the point, and `-` if below."""

    def __bool__(self) -> bool:
        return self.holds

    def _key(self) -> tuple[object, tuple[Expr, ...]]:
        return (self.holds, self.side), (self.start,)

    def _expr(self) -> Expr:
        return self.start

    def _json(self) -> Json:
        return {"holds": self.holds, "from": to_text(self.start, python=True), "sharp": self.sharp}

    def _links(self) -> tuple[Expr, ...]:
        (claim,) = self._source.problem.exprs
        return claim.args if claim.head == "And" else (claim,)

    def _text(self) -> str:
        verdict = "holds" if self.holds else "is false"
        claim = " and ".join(map(repr, self._links()))
        return f"{claim} {verdict} for {_range(self)}{self._caveat()}"

    def _tex(self) -> str:
        claim = latex_text(" and ").join(map(to_latex, self._links()))
        verdict = latex_text("holds for " if self.holds else "is false for ")
        return rf"{claim} \quad {verdict} {_range(self, latex=True)}"
