"""Conditions as polynomial facts in SMT-LIB, which every real solution satisfies.

A reciprocal, a radical, an absolute value or a maximum is a new variable that polynomial facts
define exactly, domain included. Any other function's value is a free variable, and is listed among
the `applications`, for `lemmas` to constrain. The relaxation is then no longer `exact`.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq

from hardyfield.plugin import Condition, Expr, Field, call, symbol

from .evaluation import PARTS, Evaluation, Real
from .laws import laws
from .nlsat import numeral

_OPERATORS = {"==": "=", "!=": "distinct"}
_SIGN_CASES = [(numeral(-1), "<"), ("0", "="), ("1", ">")]
_COMPLEX = frozenset({"I", "arg", "conjugate"})
# z3 does not count the work on long numbers, high powers and nested radicals against its budget.
_HIGHEST_FIELD_DEGREE = 12
_HIGHEST_DEGREE = 64
_LONGEST_NUMBER = 2000


class Application(NamedTuple):
    """The variable `value` stands for a function at the variables `arguments`."""

    function: str
    arguments: tuple[str, ...]
    value: str
    constant: bool


class _Term(NamedTuple):
    text: str
    degree: int = 1


class Relaxation:
    def __init__(self, conditions: Sequence[Condition], field: Field) -> None:
        self.field = field
        self.exact = True
        self.variables: list[str] = []
        self.parameters: dict[str, str] = {}
        self.facts: list[str] = []
        self.applications: list[Application] = []
        self.constants: dict[str, Real] = {}
        """The variables that stand for known numbers. The facts do not bound them."""
        self._terms: dict[Expr, _Term] = {}
        self._parts: dict[Expr, Expr] = {}
        self._field_degree = 1
        self._names: dict[str, str] = {}
        self._evaluation = Evaluation(field)
        for name in sorted(set().union(*[condition.expr.symbols() for condition in conditions])):
            self.parameters[name] = self._term(symbol(name)).text
        conditions = [Condition(self._hidden(expr), relation) for expr, relation in conditions]
        real = [c for c in conditions if not any(map(self._may_be_complex, c.expr.nodes()))]
        for expr, relation in (*real, *laws(real, field)):
            self._state(self._term(expr), relation)
        for expr, relation in [condition for condition in conditions if condition not in real]:
            self._state(self._free(expr), relation)

    def _hidden(self, expr: Expr) -> Expr:
        """With a symbol for each real or imaginary part."""
        if expr.head in PARTS:
            if expr not in self._parts:
                self._parts[expr] = symbol(f"#part{len(self._parts)}")
                self._terms[self._parts[expr]] = self._free(expr)
            return self._parts[expr]
        function = self.field.functions.get(expr.head)
        if (function and function.lazy) or not any(node.head in PARTS for node in expr.nodes()):
            return expr
        return Expr(expr.head, tuple(map(self._hidden, expr.args)))

    def _state(self, term: _Term, relation: str) -> None:
        self.facts.append(f"({_OPERATORS.get(relation, relation)} {term.text} 0)")

    def _may_be_complex(self, node: Expr) -> bool:
        function = self.field.functions.get(node.head)
        if function and function.lazy:
            return self._evaluation.value(node) is None
        return node.head in _COMPLEX

    def _variable(self) -> str:
        self.variables.append(f"v{len(self.variables)}")
        return self.variables[-1]

    def _name(self, expr: Expr) -> str:
        """A variable that equals the expression."""
        text = self._term(expr).text
        if text not in self.variables and text not in self._names:
            self._names[text] = self._variable()
            self.facts.append(f"(= {self._names[text]} {text})")
        return self._names.get(text, text)

    def _free(self, expr: Expr) -> _Term:
        """A variable of which nothing is known, unless the expression has a ball."""
        self.exact = False
        v = self._variable()
        if (value := self._evaluation.value(expr)) is not None:
            self.constants[v] = value
        return _Term(v)

    def _term(self, expr: Expr) -> _Term:
        if expr not in self._terms:
            self.field.tick()
            term = self._encoded(expr)
            self._terms[expr] = term if term.degree <= _HIGHEST_DEGREE else self._free(expr)
        return self._terms[expr]

    def _encoded(self, expr: Expr) -> _Term:
        head = expr.head
        if head == "Symbol":
            return _Term(self._variable())
        if head == "Number":
            short = fmpq(expr.value).height_bits() <= _LONGEST_NUMBER
            return _Term(numeral(expr.value), 0) if short else self._free(expr)
        if head in ("Add", "Mul"):
            texts, degrees = zip(*map(self._term, expr.args), strict=True)
            operator, degree = ("+", max(degrees)) if head == "Add" else ("*", sum(degrees))
            return _Term(f"({operator} {' '.join(texts)})", degree)
        if head == "Pow":
            return self._power(expr) if expr.args[1].is_number else self._general_power(expr)
        if head == "Abs":
            return self._extreme(">=", [expr.args[0], call("Mul", -1, expr.args[0])])
        if head in ("Max", "Min"):
            return self._extreme(">=" if head == "Max" else "<=", expr.args)
        if head == "sign":
            u, v = self._term(expr.args[0]).text, self._variable()
            self.facts += [f"(= (= {v} {n}) ({r} {u} 0))" for n, r in _SIGN_CASES]
            return _Term(v)
        if head == "CRootOf":
            return self._algebraic(expr)
        function = self.field.functions.get(head)
        if not expr.args or (function and function.lazy):
            return self._free(expr)
        arguments, value = tuple(map(self._name, expr.args)), self._free(expr)
        self.applications.append(Application(head, arguments, value.text, not expr.symbols()))
        return value

    def _extreme(self, operator: str, args: Sequence[Expr]) -> _Term:
        texts = [self._term(arg).text for arg in args]
        v = self._variable()
        self.facts += [f"({operator} {v} {text})" for text in texts]
        self.facts.append(f"(or {' '.join(f'(= {v} {text})' for text in texts)})")
        return _Term(v)

    def _power(self, expr: Expr) -> _Term:
        base, exponent = expr.args[0], fmpq(expr.args[1].value)
        p, q = int(exponent.p), int(exponent.q)
        if max(abs(p), q) > _HIGHEST_DEGREE:
            return self._high_power(expr)
        if p not in (1, -1):
            unit = self._term(call("Pow", base, fmpq(-1 if p < 0 else 1, q)))
            return _Term(_raised(unit.text, abs(p)), unit.degree * abs(p))
        if p == q:
            return self._term(base)
        if q > 1 and self._evaluation.value(expr) is not None:
            if self._field_degree * q > _HIGHEST_FIELD_DEGREE:
                return self._free(expr)
            self._field_degree *= q
        u, v = self._term(base).text, self._variable()
        self.facts.append(f"(= {_raised(v, q)} {u})" if p > 0 else f"(= (* {_raised(v, q)} {u}) 1)")
        if q > 1:
            self.facts.append(f"(>= {v} 0)")
        return _Term(v)

    def _high_power(self, expr: Expr) -> _Term:
        """It lies on the same side of -1, 0 and 1 as a low power of the same kind."""
        exponent = fmpq(expr.args[1].value)
        low = fmpq(1, 2) if exponent.q != 1 else fmpq(1 if exponent.p % 2 else 2)
        u = self._term(call("Pow", expr.args[0], low if exponent > 0 else -low)).text
        power = self._free(expr)
        marks = [numeral(n) for n in (-1, 0, 1)]
        self.facts += [f"(= ({r} {u} {n}) ({r} {power.text} {n}))" for n in marks for r in "<>"]
        return power

    def _general_power(self, expr: Expr) -> _Term:
        """Only a positive base says anything: a negative one is allowed for a whole exponent."""
        base, exponent = expr.args
        stand_in = symbol(f"#{len(self.variables)}")
        positive, u = self._term(stand_in).text, self._term(base).text
        value = self._term(call("exp", call("Mul", exponent, call("log", stand_in)))).text
        power = self._free(expr)
        self.facts.append(f"(=> (> {u} 0) (and (= {positive} {u}) (= {power.text} {value})))")
        return power

    def _algebraic(self, expr: Expr) -> _Term:
        """A real root of a polynomial, within its ball."""
        root = self._free(expr)
        stand_in = symbol(f"#{root.text}")
        self._terms[stand_in] = root
        polynomial = expr.args[0].substitute(dict.fromkeys(expr.args[0].symbols(), stand_in))
        self.facts.append(f"(= {self._term(polynomial).text} 0)")
        return root


def _raised(text: str, n: int) -> str:
    return f"(let ((t {text})) (* 1{' t' * n}))"
