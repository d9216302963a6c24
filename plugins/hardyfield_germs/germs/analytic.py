"""Functions with a power series at 0, convergent or not, as atoms: how function packs plug in."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property, reduce
from math import factorial, perm
from operator import or_
from typing import TYPE_CHECKING, Any

from flint import fmpq

from hardyfield.errors import UndecidedError, UndefinedError, UnsupportedError
from hardyfield.syntax.expr import Expr, call

from ..constants.scalars import COMPLEX, OSCILLATING, Constant, Scalar, flags_of
from .atoms import OfSmall, require_small
from .centres import held_by, require_bounded, waves_in
from .derivation import Derivation, Partial
from .germ import Germ, Monomial, Value, total
from .recipes import Series, Taylor
from .relations import defined_in
from .substitution import Substitution

if TYPE_CHECKING:
    from .basis import Element
    from .field import Field
    from .grading import Grading
    from .varying import Varying
    from .writer import Writer


class LocalFunction:
    """A function φ near 0, whose derivatives all have the termwise series.

    `field.local(kind, *arguments)` makes one of each, and calling it on an infinitesimal germ ε
    gives the germ φ(ε). A divergent series must stand for one definite function.
    """

    name: str | None = None
    """`sin`, `cos`, `tan` or `atan` if φ is that function: back ends have faster ways for them."""
    flags = 0
    """The flags of the constants that φ depends on, and COMPLEX unless φ is real on the reals."""
    centre: Scalar | None = None
    """c, if φ(ε) - φ(0) is F(c + ε) - F(c) for an F that does not oscillate."""
    depth = 0
    """Added to the depth of its atoms. The zero test starts with the deepest, and asks `equals`."""
    is_borel_sum = False
    """Whether φ is the Borel sum of its series at real arguments; on a Stokes line, the median."""
    made_from: tuple[Any, ...] | None = None

    def __init__(self, field: Field) -> None:
        self.field = field
        self._atoms: list[AnalyticAtom] = []
        self._derivatives: list[Value] = []

    def coefficient(self, k: int) -> Scalar:
        """The coefficient of ε^k."""
        raise NotImplementedError

    def expression(self, argument: Expr, order: int) -> Expr:
        """The `order`-th derivative of φ at `argument`; 0 only, if `derivative` is given."""
        raise NotImplementedError

    def derivative(self, small: Germ) -> Value | None:
        """φ'(ε), if it has a closed form in ε, φ(ε) and other germs."""
        return None

    def rewritten(self, small: Germ) -> Value | None:
        """φ(ε) in exp and log, if it is elementary. The zero test then knows all its identities."""
        return None

    def equals(self, small: Germ, candidate: Value) -> bool | None:
        """Whether φ(ε) is this germ, if the equation that defines φ can tell."""
        return None

    def conjugate(self) -> LocalFunction:
        """The function whose coefficients are the complex conjugates, if they differ."""
        raise UnsupportedError("cannot take the real part of this function")

    @cached_property
    def held(self) -> list[Constant]:
        """The constants that φ was made from or keeps, whatever its `flags` own up to."""
        return held_by(self.field, self)

    def checked(self, k: int) -> Scalar:
        """A coefficient, which may be no wilder than the constants of φ, and must be bounded."""
        c, field = self.coefficient(k), self.field.plain
        if flags_of(c) & (OSCILLATING | COMPLEX):
            unreal = not self.all_flags & COMPLEX and not field.is_real(c)
            if unreal or not waves_in(c) <= waves_in(*self.held):
                raise UnsupportedError(
                    f"{type(self).__name__} hides a constant on which {field.describe(c)} depends"
                )
            require_bounded(field, c)
        return c

    @cached_property
    def all_flags(self) -> int:
        return reduce(or_, map(flags_of, self.held), self.flags)

    def written(self, writer: Writer, small: Germ, order: int) -> Expr:
        return self.expression(writer.write(small), order)

    def __call__(self, small: Value, order: int = 0) -> Value:
        if not isinstance(small, Germ):
            require_small(self.field, small)
            return self.checked(order) * factorial(order)
        closed = self._closed_derivative(order) if order else None
        if closed is not None:
            # The closed form may divide by its argument.
            hidden_zero = self.field.is_zero_everywhere(small)
            return self(0, order) if hidden_zero else _AtReciprocal(small)(closed)
        for atom in self._atoms:
            if atom.order == order and self._same(atom.small, small):
                return atom.power()
        self._atoms.append(self.field.plain.atom(AnalyticAtom, self, small, order))
        return self._atoms[-1].power()

    def _same(self, a: Germ, b: Germ) -> bool:
        # Without a form in exp and log, the zero test could not identify the two atoms later.
        if a == b or self.name or a.level is not b.level:
            return a == b
        # Newton's iteration makes many arguments that agree for long, and are dear to tell apart.
        if defined_in(a) or defined_in(b):
            return False
        try:
            return self.field.is_zero_everywhere(a - b)
        except UndecidedError:
            return False

    def _closed_derivative(self, order: int) -> Value | None:
        """The derivative at 1/x, from which a substitution gives it anywhere."""
        x = self.field.basis.x
        if not self._derivatives:
            first = self.derivative(Germ(self.field, {self.field.monomials.get({x: -1}): 1}))
            if first is None:
                return None
            self._derivatives.append(first)
        while len(self._derivatives) < order:
            self._derivatives.append(
                -x.power(1) * Derivation(self.field.plain, x)(self._derivatives[-1])
            )
        return self._derivatives[order - 1]


class Drift(LocalFunction):
    """∂φ/∂θ at a fixed ε, for a variable θ that the constants of φ oscillate with."""

    def __init__(self, field: Field, function: LocalFunction, variable: Varying) -> None:
        super().__init__(field)
        self.function, self.variable = function, variable
        self.flags, self.held = function.all_flags, function.held

    def coefficient(self, k: int) -> Scalar:
        c = Partial(self.field, self.variable)(self.function.checked(k))
        assert not isinstance(c, Germ)
        return c

    def conjugate(self) -> LocalFunction:
        return self.field.local(Drift, self.function.conjugate(), self.variable)

    def written(self, writer: Writer, small: Germ, order: int) -> Expr:
        """The chain rule, solved for this term."""
        if len(waves_in(*self.held)) > 1:
            raise UnsupportedError("cannot write the derivative of a function of several waves")
        whole, inner = (writer.write(self.function(small, n)) for n in (order, order + 1))
        speed = call("diff", self.variable.meaning)
        return (call("diff", whole) - inner * call("diff", writer.write(small))) / speed


class _AtReciprocal(Substitution):
    holds_waves = True

    def __init__(self, small: Germ) -> None:
        super().__init__(small.field)
        self.small = small

    def element(self, element: Element, exponent: Scalar) -> Value:
        if element is not self.field.basis.x:
            raise UnsupportedError("a local function's derivative must be a series in its argument")
        return self.field.power(self.small, -exponent)


class AnalyticAtom(OfSmall):
    """The `order`-th derivative of a local function, at ε."""

    def __init__(self, field: Field, function: LocalFunction, small: Germ, order: int) -> None:
        super().__init__(field, small)
        self.function, self.order = function, order
        self.flags |= function.all_flags
        self.is_remainder = function.name is None
        self.depth += function.depth

    def _coefficient(self, k: int) -> Scalar:
        return self.function.checked(k + self.order) * perm(k + self.order, self.order)

    def series(self, grading: Grading) -> Series:
        slow, fast = grading.split(self.small)
        if not slow:
            return Taylor(fast, self._coefficient, None if self.order else self.function.name)
        return Taylor(fast, lambda k: self.function(slow, self.order + k) * fmpq(1, factorial(k)))

    def _closed_form(self, rule: Callable[[Germ], Value | None], order: int) -> Value | None:
        """A pack's form of this derivative of φ. It may divide by ε, which may be a hidden zero."""
        try:
            return rule(self.small)
        except UndefinedError:
            if not self.field.is_zero(self.small):
                raise
            return self.function(0, order)

    def derivative(self, derivation: Derivation) -> Value:
        outer = self._closed_form(self.function.derivative, self.order + 1)
        if outer is None:
            outer = self.function(self.small, self.order + 1)
        if derivation.along is not None or not self.function.all_flags & OSCILLATING:
            return outer * derivation(self.small)
        return outer * derivation(self.small) + self._drift(derivation, outer)

    def _drift(self, derivation: Derivation, outer: Value) -> Value:
        """The part of the derivative that comes from the constants of φ; `outer` is φ'(ε)."""
        field, function = self.field, self.function
        if function.centre is not None:
            speed = derivation(function.centre)
            if self.order:
                return outer * speed
            return (outer - function.checked(1)) * speed + derivation(function.checked(0))
        variables = [field.oscillation.variables[n] for n in sorted(waves_in(*function.held))]
        if not variables:
            raise UnsupportedError(f"cannot differentiate {field.describe(self.power())}")
        drifts = [
            derivation(v.power(1)) * field.local(Drift, function, v)(self.small, self.order)
            for v in variables
        ]
        return total(field, drifts)

    def expression(self, writer: Writer) -> Expr:
        return self.function.written(writer, self.small, self.order)

    def substituted(self, substitution: Substitution) -> Value:
        return substitution.function(self.function)(substitution(self.small), self.order)

    def dominant(self) -> tuple[Scalar, Monomial] | None:
        c = self._coefficient(0)
        if c:
            return (c, self.field.one) if self.field.known_nonzero(c) else None
        c, inner = self._coefficient(1), self.field.evident_leading(self.small)
        return (c * inner[0], inner[1]) if inner and self.field.known_nonzero(c) else None

    def annihilates(self, coefficients: Sequence[tuple[Scalar, Value]]) -> bool | None:
        if self.order or type(self.function).equals is LocalFunction.equals:
            return None
        try:
            candidate = self.solution(coefficients)
        except UndecidedError:
            # The divisor is a wave that may vanish.
            return None
        return None if candidate is None else self.function.equals(self.small, candidate)

    def rewritten(self) -> Value | None:
        return None if self.order else self._closed_form(self.function.rewritten, 0)
