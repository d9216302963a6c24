"""Shows that an expression in several variables has a Taylor series at a point.

It has one if each function in it has one at its own centre. That is read off the function and the
centre alone: along any one curve an argument such as y² - x³ might vanish, or be real.

A divisor may vanish at the point if it is a monomial times a unit, as sin(x)·y is. The quotient is
then a Laurent series, and a Taylor series if no variable has a negative power. Both are seen with
the variables on the scales 1/t, exp(-t), exp(-exp(t)), ..., each in turn on the fastest: there the
first term has that variable's least power, and no two monomials are alike.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

from hardyfield.errors import UndefinedError, UnsupportedError
from hardyfield.plugin import OSCILLATING, Field, Germ, Scalar, Value, value_flags
from hardyfield.syntax.expr import Expr
from hardyfield.syntax.heads import unknown_parts
from hardyfield_germs.germs.evaluator import Evaluator


class Form(NamedTuple):
    degree: int | None = None
    """A bound on the degree, or None if it is no polynomial."""
    real: bool = True
    """It is real all around the point."""
    divided: int = 0
    """A bound on the degree of the monomials that it was divided by."""


def regular_degree(
    expr: Expr, curve: Evaluator, centres: dict[Expr, Scalar], most: int
) -> int | None:
    """Refuses unless there is a Taylor series through the degree `most`. Gives `Form.degree`."""
    form = _Regularity(curve, centres, most).analytic(expr)
    if form.divided:
        # A division brings later terms forward.
        _Regularity(curve, centres, most + form.divided).analytic(expr)
    return form.degree


def terms_below(field: Field, value: Value, bound: int) -> list[tuple[Scalar, Value]]:
    """The terms in t. Anything that is no series in t counts as a coefficient."""
    if isinstance(value, Germ) and value.level is field.basis.x:
        return field.expansion(value, lenient=True).below(bound)
    return [] if field.is_zero_everywhere(value) else [(0, value)]


class _Regularity:
    def __init__(self, curve: Evaluator, centres: dict[Expr, Scalar], most: int) -> None:
        self.field, self.evaluate, self.centres, self.most = curve.field, curve, centres, most
        self.variables = {symbol.name for symbol in centres}
        self._forms: dict[Expr, Form] = {}

    def analytic(self, node: Expr) -> Form:
        form = self._laurent(node)
        self._require(not form.divided or self._has_no_pole(node), node)
        return form

    def _require(self, regular: bool, node: Expr) -> None:
        if not regular:
            raise UnsupportedError(
                f"{self.field.describe(node)} is not shown to be analytic at the point, as a "
                "series in several variables needs; expand in one variable at a time"
            )

    def _moves(self, node: Expr) -> bool:
        return bool(node.symbols() & self.variables)

    def _laurent(self, node: Expr) -> Form:
        if node not in self._forms:
            self._forms[node] = self._form(node)
        return self._forms[node]

    def _form(self, node: Expr) -> Form:
        field = self.field
        if not self._moves(node):
            return Form(0, field.is_real(self.evaluate(node)))
        function = field.functions.get(node.head)
        if function is not None and function.lazy:
            raise UnsupportedError(f"{node.head} takes one variable only")
        if node.head in ("Symbol", "Add", "Mul"):
            inner = [self._laurent(arg) for arg in node.args]
            degrees = [own.degree for own in inner if own.degree is not None]
            bound = sum(degrees) if node.head == "Mul" else max(degrees, default=1)
            real = all(own.real for own in inner) and field.is_real(self.centres.get(node, 0))
            divided = sum([own.divided for own in inner])
            return Form(bound if len(degrees) == len(inner) else None, real, divided)
        if node.head == "Pow" and not self._moves(node.args[1]):
            whole = self.evaluate(node.args[1])
            if isinstance(whole, int):
                return self._power(node, whole)
        inner = [self.analytic(arg) for arg in node.args]
        real = all(own.real for own in inner)
        if node.head == "Pow":
            self._require(self._is_regular("log", node.args[:1]), node)
        elif unknown_parts(node.head):
            self._require(real, node)
        else:
            self._require(self._is_regular(node.head, node.args), node)
        return Form(None, real and self._stays_real(node), sum([own.divided for own in inner]))

    def _stays_real(self, node: Expr) -> bool:
        """Whether a function of real arguments is real around its centre."""
        field, step = self.field, self.field.basis.x.power(-1)
        name, args = ("log", node.args[:1]) if node.head == "Pow" else (node.head, node.args)
        moved = [self._centre(arg) + step * int(self._moves(arg)) for arg in args]
        return bool(unknown_parts(name)) or field.is_real(field.apply(name, *moved))

    def _power(self, node: Expr, n: int) -> Form:
        base = node.args[0]
        degree, real, divided = self._laurent(base)
        if n >= 0:
            return Form(None if degree is None else degree * n, real, divided * n)
        if divided or self.field.is_zero(self._centre(base)):
            first, *others = [self._first_powers(base, symbol) for symbol in self.centres]
            self._require(all(own == first for own in others), node)
            divided += sum(map(abs, first.values()))
        return Form(None, real, divided * -n)

    def _centre(self, node: Expr) -> Scalar:
        return self.field.split(self.evaluate(node)).constant

    def _scales(self, fastest: Expr) -> dict[Expr, Germ]:
        """Basis elements for the reciprocals of the variables."""
        scales: dict[Expr, Germ] = {}
        scale: Value = self.field.x
        for symbol in sorted(self.centres, key=lambda own: own == fastest):
            scale = self.field.exp(scale) if scales else scale
            assert isinstance(scale, Germ)
            scales[symbol] = scale
        return scales

    def _on(self, node: Expr, scales: dict[Expr, Germ], signs: Sequence[int]) -> Value:
        known = {
            symbol: self.centres[symbol] + self.field.divide(sign, scale)
            for (symbol, scale), sign in zip(scales.items(), signs, strict=True)
        }
        return Evaluator(self.field, None, 0, known)(node)

    def _first_powers(self, node: Expr, fastest: Expr) -> dict[Expr, int]:
        scales = self._scales(fastest)
        first = self.field.leading(self._on(node, scales, [1] * len(scales)))
        if first is None:
            raise UndefinedError("division by zero")
        powers = {symbol: first[1].degree(scale.level) for symbol, scale in scales.items()}
        whole = {symbol: n for symbol, n in powers.items() if isinstance(n, int)}
        self._require(whole == powers, node)
        return whole

    def _has_no_pole(self, node: Expr) -> bool:
        for symbol in self.centres:
            scales = self._scales(symbol)
            # A function that is only smooth may vanish on one side.
            for signs in product((1, -1), repeat=len(scales) - 1):
                value = self._on(node, scales, (*signs, 1))
                fast = isinstance(value, Germ) and value.level is scales[symbol].level
                if isinstance(value, Germ) and fast and self.field.expansion(value, True).below(0):
                    return False
        return True

    def _is_regular(self, name: str, args: Sequence[Expr]) -> bool:
        """Whether one Taylor series holds on all sides of the centre, as each argument moves."""
        field, centres = self.field, [self._centre(arg) for arg in args]
        moving = {k: self._laurent(arg).real for k, arg in enumerate(args) if self._moves(arg)}
        if name == "log" and len(args) == 1:
            if field.is_zero(centres[0]):
                return False
            if all(moving.values()):
                return True
        if name in ("exp", "sin", "cos"):
            return True
        try:
            value = field.apply(name, *centres)
            return all(self._is_smooth(name, centres, value, *own) for own in moving.items())
        except UndefinedError:
            return False

    def _is_smooth(
        self, name: str, centres: list[Scalar], value: Value, place: int, real: bool
    ) -> bool:
        field = self.field
        seen: list[dict[Scalar, Value]] = []
        for direction in (1, -1) if real else (1, -1, field.constants.i, -field.constants.i):
            moved: list[Value] = list(centres)
            moved[place] += field.basis.x.power(-1) * direction
            terms = terms_below(field, field.apply(name, *moved), self.most + 1)
            if any(not isinstance(n, int) or n < 0 or _varies(c) for n, c in terms):
                return False
            seen.append({n: c * field.power(direction, -n) for n, c in terms})
        first = seen[0]
        return field.is_zero(first.get(0, 0) - value) and all(
            field.is_zero(own.get(n, 0) - first.get(n, 0))
            for own in seen[1:]
            for n in {*own, *first}
        )


def _varies(c: Value) -> bool:
    return isinstance(c, Germ) or bool(value_flags(c) & OSCILLATING)
