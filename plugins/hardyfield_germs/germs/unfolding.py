"""Puts a pack's own functions back into closed forms, for writing only.

gamma(x) is held as Stirling's formula times the exponential of a tail, and the tail is written as
loggamma(x) less that formula. Evaluating the tail's expression, with its calls left as they are,
lets the two formulas cancel.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from hardyfield.errors import TooLargeError, UndecidedError, UndefinedError, UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr

from ..constants.scalars import COMPLEX, OSCILLATING, Scalar, narrowed
from ..parameters.region import WouldSplit
from .atoms import Atom
from .elementary import ExpAtom, UnitAtom
from .evaluator import Evaluator
from .germ import Germ, Value, term, terms_of, total
from .normal_form import expanded_power

if TYPE_CHECKING:
    from .field import Field
    from .writer import Writer

_EVALUATED = frozenset({"Add", "Mul", "Pow", "Symbol", "exp", "log", "sin", "cos"})
_MOST_POWER = 6


class Call(Atom):
    """A call that can be written, but not expanded."""

    def __init__(self, field: Field, name: str, *arguments: Value) -> None:
        levels = [argument.level for argument in arguments if isinstance(argument, Germ)]
        super().__init__(field, arguments, max(levels, key=lambda level: level.rank))
        self.name = name

    def expression(self, writer: Writer) -> Expr:
        return ex.call(self.name, *map(writer.write, self.arguments))


class _CallOfLists(Call):
    """A call whose first arguments are lists of constants, as those of `hyper` are."""

    def __init__(self, field: Field, name: str, lists: tuple[Expr, ...], last: Value) -> None:
        super().__init__(field, name, last)
        self.lists = lists

    def expression(self, writer: Writer) -> Expr:
        return ex.call(self.name, *self.lists, writer.write(self.arguments[0]))


class Verbatim(Evaluator):
    """Evaluates arithmetic, exp, log, sin and cos. `stand_for` gives the symbols that it knows."""

    def __init__(self, field: Field) -> None:
        super().__init__(field, None, 0)

    def stand_for(self, value: Value) -> Expr:
        symbol = ex.symbol(f"#u{len(self.known)}")
        self.known[symbol] = value
        return symbol

    def _value(self, expr: Expr) -> Value:
        if expr.args and expr.args[0].head == "Tuple":
            lists, last = expr.args[:-1], self(expr.args[-1])
            names = set().union(*[own.symbols() for own in lists])
            if not isinstance(last, Germ) or any(name.startswith("#") for name in names):
                raise UnsupportedError(f"{expr.head} is left as it is written")
            return self.field.atom(_CallOfLists, expr.head, lists, last).power()
        if expr.head not in _EVALUATED:
            arguments = [self(arg) for arg in expr.args]
            if any(isinstance(argument, Germ) for argument in arguments):
                return self.field.atom(Call, expr.head, *arguments).power()
        value = super()._value(expr)
        return _multiplied_out(self.field, value) if expr.head == "Pow" else value


def _multiplied_out(field: Field, value: Value) -> Value:
    """Undoes the factoring that a reciprocal brings: 1/(1/(x + 1)) is x + 1 again."""
    pieces = []
    for monomial, c in terms_of(field, value).items():
        piece: Value = c
        for atom, n in monomial.factors:
            if isinstance(atom, UnitAtom) and isinstance(n, int) and 0 < n <= _MOST_POWER:
                piece *= expanded_power(1 + atom.small, n)
            else:
                piece *= atom.power(n)
        pieces.append(piece)
    return total(field, pieces)


def _unfolds(atom: Atom) -> bool:
    if isinstance(atom, ExpAtom) and len(atom.small.terms) == 1:
        (monomial,) = atom.small.terms
        return [(_unfolds(inner), n) for inner, n in monomial.factors] == [(True, 1)]
    return atom.is_remainder and not atom.flags & OSCILLATING


def unfolded(germ: Germ, in_calls: Callable[[Atom], Value]) -> Value | None:
    """The same germ in calls, or None if there is nothing to unfold."""
    field = germ.field
    if not any(_unfolds(atom) for m in germ.terms if not m.pure for atom, _ in m.factors):
        return None
    try:
        with field.region.unsplit():
            pieces = []
            for monomial, c in germ.terms.items():
                piece: Value = c
                for atom, n in monomial.factors:
                    piece *= _image(in_calls, atom, n) if _unfolds(atom) else atom.power(n)
                pieces.append(piece)
            return total(field, pieces)
    except (WouldSplit, TooLargeError, UndecidedError, UndefinedError, UnsupportedError):
        return None


def _image(in_calls: Callable[[Atom], Value], atom: Atom, n: Scalar) -> Value:
    field = atom.field
    if not isinstance(atom, ExpAtom):
        if isinstance(n, int) and n <= _MOST_POWER:
            return expanded_power(in_calls(atom), n)
        return atom.power(n)
    ((monomial, c),) = atom.small.terms.items()
    log = in_calls(monomial.factors[0][0]) * (c * n)
    for summand, k in terms_of(field, log).items():
        match summand.factors:
            case ((Call() as inner, 1),):
                return _exponential(inner, k) * field.exp(log - term(field, summand, k))
    return atom.power(n)


def _exponential(call: Call, k: Scalar) -> Value:
    field = call.field
    function = field.functions.get(call.name)
    name = function.exponential if function else None
    if name and (isinstance(narrowed(k), int) or not call.flags & COMPLEX):
        return field.atom(Call, name, *call.arguments).power(k)
    return field.atom(Call, "exp", call.power() * k).power()
