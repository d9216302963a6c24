"""The text of a definition, read at given values of its parameters."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache, reduce
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar, cast

from hardyfield.base.config import Config
from hardyfield.base.rationals import narrow
from hardyfield.errors import UndefinedError, UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr
from hardyfield.syntax.functions import FunctionTable
from hardyfield.syntax.parser import parse

from ..constants.scalars import COMPLEX, Scalar
from ..germs.evaluator import Evaluator
from ..germs.germ import Germ, Value, value_flags
from .operators import Laurent, plus, scalar, times

if TYPE_CHECKING:
    from ..germs.field import Field
    from .definition import Holonomic

T = TypeVar("T")
_ARITHMETIC: dict[str, Callable[..., Expr]] = {"Add": ex.add, "Mul": ex.mul, "Pow": ex.power}


@lru_cache(maxsize=1024)
def _parsed(text: str, functions: FunctionTable) -> Expr:
    return parse(text, functions, Config())


def read(field: Field, text: str) -> Expr:
    return _parsed(text, field.functions)


def shared(field: Field, kind: Callable[..., T], *arguments: Any) -> T:
    """`kind(field, *arguments)`, made once for each field, as local functions are."""
    return cast(T, field.plain.local(cast(Any, kind), *arguments))


def exponential(field: Field, value: Value) -> Value:
    """exp, with cos and sin for an imaginary value, so that conjugates add up to a real form."""
    if value_flags(value) & COMPLEX:
        angle = value * -field.constants.i
        if not value_flags(angle) & COMPLEX:
            first = angle.first_coefficient() if isinstance(angle, Germ) else angle
            sign = -1 if field.constants.leads_with_minus(first) else 1
            cosine, sine = (field.apply(name, angle * sign) for name in ("cos", "sin"))
            return cosine + sine * field.constants.i * sign
    return field.exp(value)


class Formula(Evaluator):
    """Evaluates with values for the symbols. `side` -1 puts -I for I."""

    def __init__(self, field: Field, values: Mapping[str, Value], side: int = 1) -> None:
        known = {ex.symbol(name): value for name, value in values.items()}
        super().__init__(field, None, 0, known)
        if side < 0:
            self.known[ex.I] = -field.constants.i

    def __call__(self, expr: Expr) -> Value:
        # An error should name the user's expression, and not a part of the formula.
        if expr.is_number:
            return expr.value
        if expr not in self.known:
            self.known[expr] = self._value(expr)
        return self.known[expr]

    def _value(self, expr: Expr) -> Value:
        if expr.head == "exp":
            return exponential(self.field, self(expr.args[0]))
        if expr.head == "Pow" and expr.args[0].head == "gamma" and expr.args[1] == -1:
            try:
                self(expr.args[0])
            except UndefinedError:
                return 0
        return super()._value(expr)

    def laurent(self, expr: Expr, name: str, image: Laurent) -> Laurent:
        """A formula as a sum of powers of u, where the symbol `name` stands for `image`."""
        if name not in expr.symbols():
            return plus({0: self(expr)})
        if expr.head == "Symbol":
            return image
        if expr.head in ("Add", "Mul"):
            operands = [self.laurent(arg, name, image) for arg in expr.args]
            return plus(*operands) if expr.head == "Add" else reduce(times, operands)
        if expr.head == "Pow":
            base, n = self.laurent(expr.args[0], name, image), scalar(self(expr.args[1]))
            if isinstance(n, int) and n >= 0:
                return reduce(times, [base] * n, {0: 1})
            if len(base) == 1 and not value_flags(n):
                return {narrow(e * cast(Any, n)): self.field.power(c, n) for e, c in base.items()}
        raise UnsupportedError(f"{expr} is not a sum of powers of {name}")


class Term(NamedTuple):
    """constant · u^exponent · exp(phase) · series, where `series` may be a call that names it."""

    constant: Expr = ex.ONE
    exponent: Expr = ex.ZERO
    phase: Expr = ex.ZERO
    series: Expr | None = None
    logarithmic: bool = False
    """Whether it has the factor log(u) too, as it may at a double exponent."""


def summands(formula: Expr) -> list[Term]:
    return [_term(one) for one in (formula.args if formula.head == "Add" else (formula,))]


def _term(expr: Expr) -> Term:
    if "u" not in expr.symbols():
        return Term(expr)
    if expr.head == "Symbol":
        return Term(exponent=ex.ONE)
    if expr.head == "exp":
        return Term(phase=expr.args[0])
    if expr.head == "Mul":
        constants, exponents, phases, series, logs = zip(*map(_term, expr.args), strict=True)
        named = next(filter(None, series), None)
        return Term(ex.mul(*constants), ex.add(*exponents), ex.add(*phases), named, any(logs))
    if expr.head in ("Pow", "sqrt"):
        base = _term(expr.args[0])
        n = expr.args[1] if expr.head == "Pow" else 1 / ex.number(2)
        constant = ex.ONE if base.constant == 1 else base.constant**n
        return Term(constant, base.exponent * n, base.phase * n)
    return Term(logarithmic=True) if expr.head == "log" else Term(series=expr)


def _symbols(expr: Expr) -> Iterator[str]:
    return (node.name for node in expr.nodes() if node.head == "Symbol")


class Member(NamedTuple):
    """One function of a family: a definition with values for its parameters."""

    field: Field
    definition: Holonomic
    parameters: tuple[Value, ...]

    @property
    def call(self) -> Expr:
        return read(self.field, self.definition.call)

    @property
    def names(self) -> list[str]:
        return [name for name in dict.fromkeys(_symbols(self.call)) if name != "z"]

    @property
    def order(self) -> int:
        return len(self.definition.equation) - 1

    @property
    def flags(self) -> int:
        return reduce(int.__or__, map(value_flags, self.parameters), 0)

    @property
    def points(self) -> dict[str, Scalar]:
        """The finite singular points, by their keys in the connection."""
        keys = [key for key in self.definition.connection if not key.startswith(("arg", "oo"))]
        return {key: scalar(self.formula()(read(self.field, key))) for key in keys}

    def formula(self, side: int = 1, **more: Value) -> Formula:
        return Formula(self.field, dict(zip(self.names, self.parameters, strict=True)) | more, side)

    def equation(self, centre: Scalar = 0, scale: Scalar = 1) -> list[Laurent]:
        """The polynomials of the equation in u, where z = centre + scale·u."""
        field, formula, z = self.field, self.formula(), plus({0: centre, 1: scale})
        return [
            times(formula.laurent(read(field, text), "z", z), {0: field.power(scale, -j)})
            for j, text in enumerate(self.definition.equation)
        ]

    def jet(self, j: int) -> Expr:
        """The formula for the j-th derivative."""
        return read(self.field, self.definition.derivatives[j - 1]) if j else self.call

    def written(self, formula: Expr, **more: Expr) -> Expr:
        """The formula with its parameters put in, and its arithmetic on them done."""
        if formula.head in (*_ARITHMETIC, "Symbol") and not formula.symbols() & more.keys():
            return self.field.expr(self.formula()(formula))
        if formula.head == "Symbol":
            return more[formula.name]
        args = [self.written(arg, **more) for arg in formula.args]
        if formula.head in _ARITHMETIC:
            return _ARITHMETIC[formula.head](*args)
        return Expr(formula.head, tuple(args)) if args else formula

    def conjugate(self) -> Member:
        return self._replace(parameters=tuple(map(self.field.conjugate, self.parameters)))
