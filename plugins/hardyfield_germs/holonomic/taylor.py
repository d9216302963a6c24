"""A function at a regular point: its value and first derivatives there give all the others."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from itertools import islice
from math import factorial, perm
from typing import TYPE_CHECKING, Any, cast

from flint import fmpq

from hardyfield.base.rationals import Rational
from hardyfield.errors import UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr

from ..constants.generators import Applied
from ..constants.scalars import COMPLEX, OSCILLATING, PARAMETRIC, Scalar, flags_of
from ..germs.analytic import LocalFunction
from ..germs.centres import constants_in
from ..germs.germ import Germ, Value, total, value_flags
from ..parameters.region import Abandoned
from . import identities
from .formulas import Formula, Member, shared
from .operators import Recurrence, conjugated, scalar, value_at

if TYPE_CHECKING:
    from ..constants.ring import Constants
    from ..germs.field import Field
    from .definition import Holonomic


class Named(Applied):
    """A call at constants. `shape` has the length of each list among them, and None for others."""

    def __init__(
        self,
        ring: Constants,
        name: str,
        arguments: tuple[Scalar, ...],
        shape: tuple[int | None, ...],
        on_cut: bool,
    ) -> None:
        real = not on_cut and not any(flags_of(c) & COMPLEX for c in arguments)
        super().__init__(ring, name, arguments, real)
        self.shape, self.on_cut = shape, on_cut

    def _call(self, arguments: list[Expr]) -> Expr:
        items = iter(arguments)
        args = [
            next(items) if n is None else ex.call("Tuple", *islice(items, n)) for n in self.shape
        ]
        return ex.call(self.name, *args)

    def spell(self) -> Expr:
        return self._call([self.ring.expr(c) for c in self.arguments])

    def conjugate(self, exponent: Rational) -> Scalar:
        if self.on_cut:
            return self.ring.power(self.ring.generator(_Conjugate, self.power(1)), exponent)
        mirrored = tuple(map(self.ring.conjugate, self.arguments))
        value = self.ring.generator(Named, self.name, mirrored, self.shape, False)
        return self.ring.power(value, exponent)

    def derivative(self, derive: Callable[[Any], Any]) -> Any:
        """Only the last argument can oscillate; the function's own series there gives the slope."""
        field = cast("Field", self.ring.field)
        step, (*parameters, z) = field.basis.x.power(-1), self.arguments
        values: dict[str, Value] = {f"p{k}": p for k, p in enumerate([*parameters, z + step])}
        moved = Formula(field, values)(self._call([ex.symbol(name) for name in values]))
        slope, scale = field.limit(field.divide(moved - self.power(1), step))
        if scale.factors:
            raise UnsupportedError(f"cannot differentiate {field.describe(self.power(1))}")
        return derive(z) * slope


class _Conjugate(Applied):
    """The conjugate of a value on a cut, which belongs to the other side."""

    def __init__(self, ring: Constants, value: Scalar) -> None:
        super().__init__(ring, "conjugate", (value,), False)

    def conjugate(self, exponent: Rational) -> Scalar:
        return self.ring.power(self.arguments[0], exponent)

    def derivative(self, derive: Callable[[Any], Any]) -> Any:
        return cast("Field", self.ring.field).conjugate(derive(self.arguments[0]))


class Calls(Formula):
    """Evaluates a formula for a derivative, in which `rule` gives the calls of its own kind."""

    def __init__(self, member: Member, z: Value, rule: Callable[[Calls, Expr], Value]) -> None:
        values = dict(zip(member.names, member.parameters, strict=True))
        super().__init__(member.field, {**values, "z": z})
        self.member, self.rule = member, rule

    def _value(self, expr: Expr) -> Value:
        return self.rule(self, expr) if _is_kin(self.member, expr) else super()._value(expr)

    def flat(self, call: Expr) -> list[Value]:
        lists = [arg.args if arg.head == "Tuple" else (arg,) for arg in call.args]
        return [self(item) for items in lists for item in items]


def _is_kin(member: Member, expr: Expr) -> bool:
    function = member.field.functions.get(expr.head)
    return bool(function and not function.waves and expr.args[-1:] == member.call.args[-1:])


def named(member: Member, j: int, c: Scalar, on_cut: bool = False) -> Scalar:
    """The j-th derivative at c, with its calls left as they are."""

    def rule(calls: Calls, call: Expr) -> Value:
        shape = tuple(len(arg.args) if arg.head == "Tuple" else None for arg in call.args)
        arguments = tuple(map(scalar, calls.flat(call)))
        return member.field.constants.generator(Named, call.head, arguments, shape, on_cut)

    return scalar(Calls(member, c, rule)(member.jet(j)))


def is_elementary(member: Member, j: int) -> bool:
    return not any(_is_kin(member, node) for node in member.jet(j).nodes())


class Point:
    """A function at the regular point c. Its derivatives there are named when first needed."""

    def __init__(
        self,
        field: Field,
        definition: Holonomic,
        parameters: tuple[Value, ...],
        c: Scalar,
        on_cut: bool,
    ) -> None:
        self.member = Member(field.guarded, definition, parameters)
        self.c, self.on_cut = c, on_cut
        self.initial: dict[int, Scalar] = {}
        self.wronskian: tuple[Point, Scalar] | None = None
        """The companion, with the constant of their Wronskian, if that gave f'(c)."""
        self._known: list[Value] = []

    def of(self, member: Member) -> Point:
        return point(member, self.c, self.on_cut)

    def derivative(self, j: int) -> Scalar:
        if j not in self.initial:
            found = identities.slope_by_wronskian(self) if j == 1 else None
            self.initial[j] = named(self.member, j, self.c, self.on_cut) if found is None else found
        return self.initial[j]

    @cached_property
    def _recurrence(self) -> Recurrence:
        member = self.member
        return Recurrence(member.field, conjugated(member.equation(self.c), {}), False)

    def coefficient(self, k: int) -> Scalar:
        field = self.member.field
        while (n := len(self._known)) <= k:
            field.tick()
            if n < self.member.order:
                self._known.append(self.derivative(n) * fmpq(1, factorial(n)))
            else:
                if n == self.member.order:
                    self._abandon_if_zero()
                residual = self._recurrence.residual(self.coefficient, n)
                self._known.append(field.divide(-residual, self._recurrence.at(0, n)))
        return scalar(self._known[k])

    def _abandon_if_zero(self) -> None:
        """Only the zero solution has no initial values, so a region that says so is empty."""
        field = self.member.field.plain
        if all(value_flags(c) & PARAMETRIC or not c for c in self._known) and any(self._known):
            still = not any(value_flags(c) & OSCILLATING for c in self._known)
            if still and all(map(field.is_zero_everywhere, self._known)):
                raise Abandoned

    def at(self, z: Value, j: int) -> Value:
        """The j-th derivative at a z that tends to c, up to the order of the equation."""
        member = self.member
        field = member.field
        if j == member.order:
            *lower, top = [value_at(field, p, z) for p in member.equation()]
            rest = total(field, [p * self.at(z, i) for i, p in enumerate(lower) if p])
            return field.divide(-rest, top)
        if not isinstance(z, Germ):
            return self.derivative(j)
        if j and is_elementary(member, j):
            return member.formula(z=z)(member.jet(j))
        return field.local(Taylor, self, j)(z - self.c)


def point(member: Member, c: Scalar, on_cut: bool) -> Point:
    return shared(member.field, Point, member.definition, member.parameters, c, on_cut)


class Taylor(LocalFunction):
    """The j-th derivative of a function at c + ε."""

    def __init__(self, field: Field, point: Point, j: int) -> None:
        super().__init__(field)
        self.point, self.j, self.centre = point, j, point.c
        self.held = list(constants_in([point.c, point.member.parameters]))
        self.flags = COMPLEX if point.on_cut else 0

    def coefficient(self, k: int) -> Scalar:
        return self.point.coefficient(k + self.j) * perm(k + self.j, self.j)

    def expression(self, argument: Expr, order: int) -> Expr:
        member = self.point.member
        return member.written(member.jet(self.j), z=argument + self.field.expr(self.point.c))

    def derivative(self, small: Germ) -> Value:
        return self.point.at(small + self.point.c, self.j + 1)

    def conjugate(self) -> LocalFunction:
        own = self.point
        if own.on_cut:
            return self.field.local(_Mirrored, self)
        mirror = point(own.member.conjugate(), self.field.constants.conjugate(own.c), False)
        return self.field.local(Taylor, mirror, self.j)

    def rewritten(self, small: Germ) -> Value | None:
        return identities.slope_near(self.point, small + self.point.c) if self.j == 1 else None


class _Mirrored(LocalFunction):
    """The function with the conjugate coefficients: on a cut, it continues the other side."""

    def __init__(self, field: Field, function: Taylor) -> None:
        super().__init__(field)
        self.function, self.flags, self.held = function, COMPLEX, function.held

    def coefficient(self, k: int) -> Scalar:
        return self.field.constants.conjugate(self.function.coefficient(k))

    def expression(self, argument: Expr, order: int) -> Expr:
        return ex.call("conjugate", self.function.expression(ex.call("conjugate", argument), order))

    def derivative(self, small: Germ) -> Value:
        mirrored = self.field.conjugate(small)
        assert isinstance(mirrored, Germ)
        return self.field.conjugate(self.function.derivative(mirrored))

    def conjugate(self) -> LocalFunction:
        return self.function
