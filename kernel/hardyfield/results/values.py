"""Answers that are one value: a limit, a sign, a verdict, a comparison, a magnitude."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import total_ordering
from typing import Any, Self

from ..errors import HardyfieldError
from ..syntax import expr as ex
from ..syntax.expr import Expr, to_text
from ..syntax.latex import latex_text, to_latex
from .base import Json, Result

_APPROACH = {"+": "from above", "-": "from below"}
_RELATIONS = {"≺": r"\prec", "≻": r"\succ", "≍": r"\asymp", "∼": r"\sim"}


@dataclass(frozen=True, repr=False, eq=False)
class Exact(Result):
    """An exact expression. It is `==` to text, a number or SymPy's form of the same value."""

    value: Expr

    def _key(self) -> tuple[object, tuple[Expr, ...]]:
        return None, (self.value,)

    def _expr(self) -> Expr:
        return self.value

    def _json(self) -> Json:
        return {"value": to_text(self.value, python=True)}

    def __bool__(self) -> bool:
        if self.value.is_number or ex.holds(self.value, "oo"):
            return self.value != 0
        question = self._source.problem._replace(op="is_zero", exprs=(self.value,))
        return not self._source.engine._solve(question)

    def __float__(self) -> float:
        return float(self.evalf(17))

    def __complex__(self) -> complex:
        return complex(self.evalf(17))

    def _sympy_(self) -> Any:
        return self.to_sympy()

    def __eq__(self, other: object) -> bool:
        if self._origin is None:
            return super().__eq__(other)
        if isinstance(other, Sign):
            return self == other.value
        engine, problem = self._origin.engine, self._origin.problem
        try:
            theirs = engine.parse(other)
            if theirs == self.value:
                return True
            difference = problem._replace(op="is_zero", exprs=(self.value - theirs,))
            return bool(engine._solve(difference))
        except HardyfieldError:
            return False

    def __hash__(self) -> int:
        return hash(self.value.value if self.value.is_number else self.value)


@dataclass(frozen=True, repr=False, eq=False)
class Limit(Exact):
    """A constant, `oo`, `-oo`, or a complex direction times `oo`."""

    one_sided: str | None = None
    """`"+"` or `"-"` if both sides were asked for, but the function exists on this one only."""

    def _key(self) -> tuple[object, tuple[Expr, ...]]:
        return self.one_sided, (self.value,)

    def _json(self) -> Json:
        return super()._json() | ({"one_sided": self.one_sided} if self.one_sided else {})

    def _note(self) -> str:
        return f" ({_APPROACH[self.one_sided]} only)" if self.one_sided else ""

    def _text(self) -> str:
        return repr(self.value) + self._note()

    def _tex(self) -> str:
        return to_latex(self.value) + (latex_text(self._note()) if self.one_sided else "")


@total_ordering
@dataclass(frozen=True, repr=False, eq=False)
class Sign(Result):
    """-1, 0 or 1. It compares and converts like that integer."""

    value: int

    def _key(self) -> tuple[object, tuple[Expr, ...]]:
        return self.value, ()

    def _expr(self) -> Expr:
        return ex.number(self.value)

    def _json(self) -> Json:
        return {"value": self.value}

    def __neg__(self) -> int:
        return -self.value

    def __mul__(self, other: Any) -> Any:
        return self.value * (other.value if isinstance(other, Sign) else other)

    __rmul__ = __mul__

    def __index__(self) -> int:
        return self.value

    def __bool__(self) -> bool:
        return bool(self.value)

    def __eq__(self, other: object) -> bool:
        return self.value == (other.value if isinstance(other, Sign) else other)

    def __lt__(self, other: Sign | float) -> bool:
        return self.value < (other.value if isinstance(other, Sign) else other)

    def __hash__(self) -> int:
        return hash(self.value)


@dataclass(frozen=True, repr=False, eq=False)
class Verdict(Result):
    """True or False. It compares and tests like that `bool`."""

    value: bool

    def _key(self) -> tuple[object, tuple[Expr, ...]]:
        return self.value, ()

    def _expr(self) -> Expr:
        return ex.number(int(self.value))

    def _json(self) -> Json:
        return {"value": self.value}

    def __bool__(self) -> bool:
        return self.value

    def __eq__(self, other: object) -> bool:
        return self.value == (other.value if isinstance(other, Verdict) else other)

    def __hash__(self) -> int:
        return hash(self.value)

    def _text(self) -> str:
        return str(self.value)

    def _tex(self) -> str:
        return latex_text(self._text())

    def to_sympy(self, order: bool = False) -> Any:
        import sympy

        return sympy.true if self.value else sympy.false


@dataclass(frozen=True, repr=False, eq=False)
class Comparison(Result):
    """How two germs compare. It is `==` to its relation; its value is the limit of the ratio."""

    relation: str
    """`≺`, `≻`, `≍` or `∼`."""
    ratio: Expr

    def _key(self) -> tuple[object, tuple[Expr, ...]]:
        return self.relation, (self.ratio,)

    def _expr(self) -> Expr:
        return self.ratio

    def _json(self) -> Json:
        return {"relation": self.relation, "ratio": to_text(self.ratio, python=True)}

    def __eq__(self, other: object) -> bool:
        return self.relation == other if isinstance(other, str) else super().__eq__(other)

    def __hash__(self) -> int:
        return hash(self.relation)

    def _text(self) -> str:
        left, right = self._source.problem.exprs
        return f"{left} {self.relation} {right} (the ratio tends to {self.ratio})"

    def _tex(self) -> str:
        left, right = map(to_latex, self._source.problem.exprs)
        ratio = latex_text("the ratio tends to ") + to_latex(self.ratio)
        return rf"{left} {_RELATIONS[self.relation]} {right} \quad \left({ratio}\right)"


@dataclass(frozen=True, repr=False, eq=False)
class Magnitude(Result):
    """The numerical expansion of a real constant."""

    terms: tuple[Expr, ...]
    bound: Expr | None
    """The sum of the terms is within this of the constant; None if it is equal."""
    size: str
    """The constant to a few digits, such as `10^(10^6.2192)`."""
    sign: int

    def _key(self) -> tuple[object, tuple[Expr, ...]]:
        return self.bound, self.terms

    def _expr(self) -> Expr:
        return ex.add(*self.terms)

    def _json(self) -> Json:
        return {
            "terms": [to_text(term, python=True) for term in self.terms],
            "bound": self.bound and to_text(self.bound, python=True),
            "size": self.size,
            "sign": self.sign,
        }

    def _text(self) -> str:
        return f"{self._expr()}{f' ± {self.bound}' if self.bound else ''} ≈ {self.size}"

    def _tex(self) -> str:
        bound = rf" \pm {to_latex(self.bound)}" if self.bound else ""
        return rf"{to_latex(self._expr())}{bound} \approx {_size_in_latex(self.size)}"

    def approx(self, digits: int = 15) -> Self:
        """Rounding would spoil the bound, and `size` is the decimal form."""
        return self

    def __float__(self) -> float:
        return float(self._number(self._source.problem.exprs[0], 17, {}))


def _size_in_latex(size: str) -> str:
    if not re.fullmatch(r"[-+0-9.e*^()]+", size):
        return latex_text(size)
    size = re.sub(r"e\+?(-?[0-9]+)", r"*10^\1", size)
    size = re.sub(r"\^(-?[0-9.]+)", r"^(\1)", size)
    return size.replace("(", "{").replace(")", "}").replace("*", r" \cdot ")
