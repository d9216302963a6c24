"""What all results share."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, Protocol, Self

from ..base.config import Config
from ..base.recursion import with_deep_stack
from ..errors import HEURISTIC, ParseError, UndefinedError, UnsupportedError, is_doubted
from ..problems.problem import Problem
from ..problems.reader import Language, Reader
from ..syntax.conditions import Condition
from ..syntax.expr import Expr, symbol
from ..syntax.latex import to_latex
from ..syntax.to_sympy import to_sympy, with_order
from .mapping import mapped
from .numerical import numerical_value, require_digits
from .rendering import Remainder, Renderer
from .substitution import substituted
from .sympy_values import EngineDefiner

Json = dict[str, Any]


class Answerer(Protocol):
    """What a result needs of its engine, to show itself and to compute more."""

    @property
    def config(self) -> Config: ...

    @property
    def _setup(self) -> Language: ...

    def _solve(self, problem: Problem, heuristic: bool = False) -> Result: ...

    def _renderer(self, name: str | None) -> Renderer: ...

    def parse(self, expr: Any) -> Expr: ...


class Question(NamedTuple):
    """What a back end was asked, and what it said: None if it could not tell."""

    role: str
    backend: str
    subject: Expr
    answer: bool | int | None


class Origin(NamedTuple):
    """Where a result came from, so that it can be continued and explained."""

    engine: Answerer
    problem: Problem
    heuristic: bool = False
    questions: tuple[Question, ...] = ()
    basis: tuple[Expr, ...] = ()


@dataclass(frozen=True, repr=False, eq=False)
class Result:
    """Base of all answers."""

    _origin: Origin | None = field(default=None, kw_only=True)

    @property
    def _source(self) -> Origin:
        if self._origin is None:
            raise UnsupportedError("this result did not come from an engine")
        return self._origin

    @property
    def certainty(self) -> str:
        """`"proved"`, or `"heuristic"` if any step trusted a heuristic oracle."""
        return "heuristic" if self._origin and self._origin.heuristic else "proved"

    @property
    def valid_if(self) -> list[Condition]:
        """What a generic answer takes for granted."""
        return list(self._origin.problem.valid_if) if self._origin else []

    def _credited(self, origin: Origin) -> Self:
        """With this origin if it has none, and labelled heuristic if either origin is."""
        own = self._origin or origin
        own = own._replace(heuristic=True) if origin.heuristic else own
        return self if own is self._origin else replace(self, _origin=own)

    def _key(self) -> tuple[object, tuple[Expr, ...]]:
        """What tells two answers apart: their shape, and their expressions."""
        raise NotImplementedError

    def _loosened(self) -> Result:
        """The answer with the weakest error term, which holds in more regions."""
        return self

    def _expr(self) -> Expr:
        """The answer as one expression."""
        raise NotImplementedError

    def _json(self) -> Json:
        raise NotImplementedError

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Result) and type(other) is type(self) and self._key() == other._key()
        )

    def __hash__(self) -> int:
        return hash(self._key())

    def _text(self) -> str:
        return repr(self._expr())

    def _tex(self) -> str:
        return to_latex(self._expr())

    def _label(self, latex: bool = False) -> str:
        proviso = self._proviso(latex) if self.valid_if else ""
        if self.certainty == "proved":
            return proviso
        return proviso + (r"\quad\text{(heuristic)}" if latex else HEURISTIC)

    def _proviso(self, latex: bool) -> str:
        if latex:
            return r" \quad \text{if } " + r" \text{ and } ".join(c.latex() for c in self.valid_if)
        return f"  (if {' and '.join(map(repr, self.valid_if))})"

    def __repr__(self) -> str:
        return self._text() + self._label()

    def latex(self) -> str:
        return self._tex() + self._label(latex=True)

    def _latex(self, printer: object) -> str:
        """What `sympy.latex` calls."""
        return self.latex()

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self.latex()}$"

    def to_json(self) -> Json:
        """The answer as a reply of the batch protocol."""
        reply = self._json()
        if self._origin and self._origin.problem.generic:
            reply["valid_if"] = [condition.text(python=True) for condition in self.valid_if]
        return reply | {"certainty": self.certainty}

    def to_sympy(self, order: bool = False) -> Any:
        """The answer in SymPy, in the caller's own symbols. `order` adds a series' `O(...)`."""
        value, rest = self._in_sympy(self._expr()), getattr(self, "remainder", None)
        if not order or rest is None:
            return value
        problem = self._source.problem
        places = [
            (symbol(name), at) for name, at in [(problem.variable, problem.at), *problem.others]
        ]
        limits = [tuple(map(self._in_sympy, place)) for place in places]
        return with_order(value, self._in_sympy(rest.monomial), limits)

    def approx(self, digits: int = 15) -> Self:
        """The result with decimals of so many digits for its constants."""
        from .decimals import with_decimals

        require_digits(digits, self._source.engine.config)

        def change(part: Any) -> Any:
            if isinstance(part, Expr):
                return with_decimals(part, digits, lambda c: self._number(c, digits, {}))
            return part if isinstance(part, Origin | Condition | Remainder) else None

        return with_deep_stack(lambda: mapped(self, change))

    def _in_sympy(self, expr: Expr) -> Any:
        problem, definer = self._source.problem, EngineDefiner(self._source.engine)
        return with_deep_stack(lambda: to_sympy(expr, problem.symbols, problem.variable, definer))

    def _values(self, given: tuple[Any, ...], named: Mapping[str, Any]) -> dict[str, Expr]:
        return with_deep_stack(lambda: Reader(self._source.engine._setup).values(given, named))

    def subs(self, *given: Any, **named: Any) -> Any:
        """The answer at these values of parameters: `subs(a=1)`, `subs({a: 1})`, `subs(a, 1)`."""
        engine, problem = self._source.engine, self._source.problem

        def changed() -> Problem:
            reader = Reader(engine._setup)
            found = substituted(problem, reader.values(given, named))
            return reader.joined(found, ()) if reader.sympy.symbols else found

        return engine._solve(with_deep_stack(changed), self._source.heuristic)

    def evalf(self, digits: int = 15, /, subs: Any = None, **values: Any) -> Any:
        """An mpmath number with so many correct digits, at the given values of the symbols."""
        given = self._values((subs or {},), values)
        for condition in (*self._source.problem.assume, *self.valid_if):
            if condition.expr.symbols() <= given.keys() and not self._holds(condition, given)[0]:
                raise ParseError(f"these values are outside the assumptions, which say {condition}")
        return self._evaluated(digits, given)

    def _holds(self, condition: Condition, values: Mapping[str, Expr]) -> tuple[bool, bool]:
        """Whether a condition holds at these values, and whether that is only heuristic."""
        constant = condition.expr.substitute(values)
        if missing := constant.symbols():
            raise ParseError(f"give a value for {', '.join(sorted(missing))}")
        try:
            sign = self._source.engine._solve(Problem("sign", (constant,)))
        except UndefinedError as error:
            return False, is_doubted(error)
        return any(sign == own for own in condition.signs), sign.certainty != "proved"

    def _evaluated(self, digits: int, values: dict[str, Expr]) -> Any:
        return self._number(self._expr(), digits, values)

    def _number(self, expr: Expr, digits: int, values: Mapping[str, Expr]) -> Any:
        engine = self._source.engine

        def vanishes(constant: Expr) -> bool:
            return bool(engine._solve(Problem("is_zero", (constant,))))

        return numerical_value(engine._setup, expr, digits, values, vanishes)

    def explain(self) -> str:
        """The basis, and each question that was put to an oracle."""
        origin = self._source
        if not origin.problem.explain:
            asked = origin.problem._replace(explain=True)
            origin = origin.engine._solve(asked, origin.heuristic)._source
        lines = ["basis: " + (" ≪ ".join(map(repr, origin.basis)) or "none")]
        words = {None: "cannot tell", True: "zero", False: "not zero"}
        for role, backend, subject, answer in origin.questions:
            said = words[answer] if answer is None or isinstance(answer, bool) else str(answer)
            lines.append(f"{role}={backend} on {subject}: {said}")
        if not origin.questions:
            lines.append("no oracle was asked: normal forms and balls decided every constant")
        certainty = "heuristic" if origin.heuristic else "proved"
        return "\n".join([*lines, f"certainty: {certainty}"])
