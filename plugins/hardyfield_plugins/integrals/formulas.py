"""Integrands as expressions in the bound symbol, which hold on a whole path, as germs do not."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING

from hardyfield.base.rationals import HALF
from hardyfield.errors import UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr, call
from hardyfield.syntax.heads import BINDERS, STRUCTURES
from hardyfield_germs.constants.scalars import COMPLEX, OSCILLATING, flags_of
from hardyfield_germs.germs.evaluator import Evaluator
from hardyfield_germs.germs.germ import Germ, Value, value_flags

from .expansions import Formula

if TYPE_CHECKING:
    from hardyfield_germs.germs.field import Field


def exp(u: Expr) -> Expr:
    return call("exp", u)


def log(u: Expr) -> Expr:
    return call("log", u)


_HIGHEST_COMPLEX_POWER = 6
_SPELT_OUT: dict[str, Callable[[Expr], Expr]] = {
    "sqrt": lambda u: u**HALF,
    "cbrt": lambda u: u ** (ex.ONE / 3),
    "log2": lambda u: log(u) / log(ex.number(2)),
    "log10": lambda u: log(u) / log(ex.number(10)),
    "tan": lambda u: call("sin", u) / call("cos", u),
    "cot": lambda u: call("cos", u) / call("sin", u),
    "sec": lambda u: 1 / call("cos", u),
    "csc": lambda u: 1 / call("sin", u),
    "sinc": lambda u: call("sin", u) / u,
    "sinh": lambda u: (exp(u) - exp(-u)) / 2,
    "cosh": lambda u: (exp(u) + exp(-u)) / 2,
    "tanh": lambda u: 1 - 2 / (exp(2 * u) + 1),
    "coth": lambda u: 1 + 2 / (exp(2 * u) - 1),
    "sech": lambda u: 2 / (exp(u) + exp(-u)),
    "csch": lambda u: 2 / (exp(u) - exp(-u)),
    "atanh": lambda u: (log(1 + u) - log(1 - u)) / 2,
    "acosh": lambda u: log(u + (u**2 - 1) ** HALF),
    "acos": lambda u: ex.PI / 2 - call("asin", u),
    "factorial": lambda u: call("gamma", u + 1),
}
SLOPES: dict[str, Callable[[Expr], Expr]] = {
    "exp": exp,
    "log": lambda u: 1 / u,
    "sin": lambda u: call("cos", u),
    "cos": lambda u: -call("sin", u),
    "atan": lambda u: 1 / (1 + u**2),
    "asin": lambda u: (1 - u**2) ** -HALF,
    "asinh": lambda u: (1 + u**2) ** -HALF,
    "erf": lambda u: 2 * exp(-(u**2)) / ex.PI**HALF,
    "erfc": lambda u: -2 * exp(-(u**2)) / ex.PI**HALF,
    "erfi": lambda u: 2 * exp(u**2) / ex.PI**HALF,
    "Ei": lambda u: exp(u) / u,
    "li": lambda u: 1 / log(u),
    "Si": lambda u: call("sin", u) / u,
    "Ci": lambda u: call("cos", u) / u,
    "gamma": lambda u: call("gamma", u) * call("digamma", u),
    "loggamma": lambda u: call("digamma", u),
    "digamma": lambda u: call("trigamma", u),
}


def derivative(f: Expr, name: str) -> Expr:
    if name not in f.symbols():
        return ex.ZERO
    if f.head == "Symbol":
        return ex.ONE
    if f.head == "Integral":
        return _across_limits(f, name)
    slopes = [derivative(arg, name) for arg in f.args]
    if f.head == "Add":
        return ex.add(*slopes)
    if f.head == "Mul":
        return ex.add(*[ex.mul(d, *f.args[:k], *f.args[k + 1 :]) for k, d in enumerate(slopes)])
    if f.head == "Pow":
        base, n = f.args
        lower = ex.number(n.value - 1) if n.is_number else n - 1
        return n * base**lower * slopes[0] + f * log(base) * slopes[1]
    if f.head not in SLOPES:
        raise UnsupportedError(f"cannot differentiate {f.head} under an integral")
    return SLOPES[f.head](f.args[0]) * slopes[0]


def _across_limits(f: Expr, name: str) -> Expr:
    body, bound, low, high = f.args
    if name in body.symbols() - {bound.name}:
        raise UnsupportedError("cannot differentiate under two integral signs")
    moves = [body.substitute({bound.name: end}) * derivative(end, name) for end in (low, high)]
    return moves[1] - moves[0]


def replaced(f: Expr, images: Mapping[Expr, Expr]) -> Expr:
    """Puts in the images of subexpressions, the outermost first."""
    if f in images:
        return images[f]
    return Expr(f.head, tuple([replaced(arg, images) for arg in f.args])) if f.args else f


def in_parts(f: Expr, known: Callable[[Expr], tuple[Expr, Expr] | None]) -> tuple[Expr, Expr]:
    """The real and imaginary parts of sums, products and exponentials of what is `known`."""
    if (found := known(f)) is not None:
        return found
    n = f.args[1].value if f.head == "Pow" and f.args[1].is_number else None
    if isinstance(n, int) and 0 < n <= _HIGHEST_COMPLEX_POWER:
        f = Expr("Mul", (f.args[0],) * n)
    if f.head not in ("Add", "Mul", "exp"):
        raise UnsupportedError(f"cannot follow {f.head} off the real line under an integral")
    (a, b), *others = [in_parts(arg, known) for arg in f.args]
    if f.head == "exp":
        return exp(a) * call("cos", b), exp(a) * call("sin", b)
    for c, d in others:
        a, b = (a + c, b + d) if f.head == "Add" else (a * c - b * d, a * d + b * c)
    return a, b


class Scope:
    """The bound symbol `t`, and a symbol for each germ that the integrand holds."""

    def __init__(self, field: Field, name: str) -> None:
        self.field, self.name, self.t = field, name, ex.symbol(name)
        self.germs: dict[Expr, Value] = {}
        self.ranks: dict[Expr, int] = {self.t: 0}
        """The order in which factors are written."""
        self.finite_parts: dict[tuple[Expr, Value | None, Value | None], Value] = {}
        self.lone_zeros: dict[Value, Value] = {}
        """Points without a closed form, each with the value, 0 in disguise, that defines it."""
        self._symbols: dict[Value, Expr] = {}
        self._free: dict[Expr, set[str]] = {}

    def write(self, value: Value) -> Expr:
        if not isinstance(value, Germ) and not flags_of(value) & OSCILLATING:
            return self.field.constants.expr(value)
        if value not in self._symbols:
            symbol = self._symbols[value] = ex.symbol(f"#m{len(self._symbols)}")
            self.germs[symbol] = value
        return self._symbols[value]

    def read(self, f: Expr, evaluate: Evaluator) -> Expr:
        """An integrand in few kinds of function, with what is free of `t` evaluated."""
        if not self.varies(f) and f.head not in STRUCTURES:
            return self.write(evaluate(f))
        if f.head in BINDERS:
            outer = {n: self.write(evaluate(ex.symbol(n))) for n in f.symbols() - {self.name}}
            return self._inner(f.substitute(outer))
        if f.head == "Pow" and f.args[0] == ex.E:
            return exp(self.read(f.args[1], evaluate))
        args = [self.read(arg, evaluate) for arg in f.args]
        if f.head == "log" and len(args) == 2:
            return log(args[0]) / log(args[1])
        if f.head in _SPELT_OUT and len(args) == 1:
            return _SPELT_OUT[f.head](args[0])
        if f.head == "Pow" and not all(map(self.is_real, args)):
            return self._complex_power(*args)
        return self.t if f == self.t else Expr(f.head, tuple(args))

    def _complex_power(self, base: Expr, n: Expr) -> Expr:
        """With a real base, whose sign can be followed along a path."""
        if self.is_real(base) and self.varies(base):
            return exp(n * log(base))
        if not (n.is_number and isinstance(n.value, int) and n.value < 0):
            return Expr("Pow", (base, n))
        a, b = in_parts(base, self._known_parts)
        return (a - ex.I * b) ** -n.value * (a**2 + b**2) ** n.value

    def _known_parts(self, f: Expr) -> tuple[Expr, Expr] | None:
        if self.varies(f):
            return (f, ex.ZERO) if self.is_real(f) else None
        a, b = self.field.real_and_imaginary(self.value(f))
        return self.write(a), self.write(b)

    def _inner(self, f: Expr) -> Expr:
        """An inner integral, whose integrand is read like this one's if it is free of `t`."""
        body, bound = f.args[:2]
        if f.head != "Integral" or self.varies(body):
            return f
        own = self.read(body.substitute({bound.name: self.t}), self.evaluator(0))
        return Expr(f.head, (own.substitute({self.name: bound}), *f.args[1:]))

    def _names(self, f: Expr) -> set[str]:
        if f not in self._free:
            self._free[f] = f.symbols()
        return self._free[f]

    def varies(self, f: Expr) -> bool:
        """Whether it holds the bound symbol."""
        return self.name in self._names(f)

    def moves(self, f: Expr) -> bool:
        """Whether it holds a germ."""
        return any(name.startswith("#m") for name in self._names(f))

    def is_real(self, f: Expr) -> bool:
        if not self.varies(f):
            return self.field.is_real(self.value(f))
        return all(map(self.is_real, f.args)) if f.head not in BINDERS else not ex.holds(f, "I")

    def flags(self, f: Expr) -> int:
        """Those of the constants in it."""
        flags = 0 if self.is_real(f) else COMPLEX
        for name in self._names(f) - {self.name}:
            flags |= value_flags(self.value(ex.symbol(name))) & ~COMPLEX
        return flags

    def value(self, f: Expr) -> Value:
        return self.germs[f] if f in self.germs else self.at(f, 0)

    def at(self, f: Expr, t: Value) -> Value:
        return self.evaluator(t)(f)

    def has_lone_zero(self, f: Expr, t: Value) -> bool:
        value = self.at(f, t)
        return not value - self.lone_zeros[t] or not value + self.lone_zeros[t]

    def evaluator(self, t: Value) -> Evaluator:
        return Evaluator(self.field, self.name, t, dict(self.germs))

    @contextmanager
    def continuous(self) -> Iterator[None]:
        """Within this, the field's variable stands for one of integration, so it is no integer."""
        oscillation = self.field.oscillation
        with oscillation.released(), oscillation.wholes.along(None):
            yield

    def formula(self, f: Expr) -> Formula:
        names = self._names(f)
        return Formula(f, tuple([(s.name, v) for s, v in self.germs.items() if s.name in names]))

    def describe(self, f: Expr) -> str:
        values = {name: self.field.expr(value) for name, value in self.formula(f).values}
        return self.field.describe(f.substitute(values))
