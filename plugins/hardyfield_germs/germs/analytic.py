"""Functions with a power series at 0, convergent or not, as atoms: how function packs plug in."""

from __future__ import annotations

from collections.abc import Sequence
from math import factorial, perm
from typing import TYPE_CHECKING

from flint import fmpq

from hardyfield.errors import UndecidedError, UnsupportedError

from ..constants.scalars import Scalar
from .atoms import Atom
from .derivation import Derivation
from .germ import Germ, Monomial, Value
from .recipes import Series, Taylor
from .substitution import Substitution

if TYPE_CHECKING:
    from hardyfield.syntax.expr import Expr

    from .basis import Element
    from .field import Field
    from .grading import Grading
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

    def __call__(self, small: Value, order: int = 0) -> Value:
        if not isinstance(small, Germ):
            return self.coefficient(order) * factorial(order)
        closed = self._closed_derivative(order) if order else None
        if closed is not None:
            # The closed form may divide by its argument.
            hidden_zero = self.field.is_zero_everywhere(small)
            return self(0, order) if hidden_zero else _AtReciprocal(small)(closed)
        for atom in self._atoms:
            if atom.order == order and self._same(atom.small, small):
                return atom.power()
        self._atoms.append(self.field.atom(AnalyticAtom, self, small, order))
        return self._atoms[-1].power()

    def _same(self, a: Germ, b: Germ) -> bool:
        # Without a form in exp and log, the zero test could not identify the two atoms later.
        if a == b or self.name or a.level is not b.level:
            return a == b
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
            self._derivatives.append(-x.power(1) * Derivation(self.field, x)(self._derivatives[-1]))
        return self._derivatives[order - 1]


class _AtReciprocal(Substitution):
    def __init__(self, small: Germ) -> None:
        super().__init__(small.field)
        self.small = small

    def element(self, element: Element, exponent: Scalar) -> Value:
        if element is not self.field.basis.x:
            raise UnsupportedError("a local function's derivative must be a series in its argument")
        return self.field.power(self.small, -exponent)


class AnalyticAtom(Atom):
    """The `order`-th derivative of a local function, at ε."""

    def __init__(self, field: Field, function: LocalFunction, small: Germ, order: int) -> None:
        super().__init__(field, (small,), small.level)
        self.function, self.small, self.order = function, small, order
        self.flags |= function.flags
        self.is_remainder = function.name is None

    def _coefficient(self, k: int) -> Scalar:
        return self.function.coefficient(k + self.order) * perm(k + self.order, self.order)

    def series(self, grading: Grading) -> Series:
        slow, fast = grading.split(self.small)
        if not slow:
            return Taylor(fast, self._coefficient, None if self.order else self.function.name)
        return Taylor(fast, lambda k: self.function(slow, self.order + k) * fmpq(1, factorial(k)))

    def derivative(self, derivation: Derivation) -> Value:
        outer = self.function.derivative(self.small)
        if outer is None:
            outer = self.function(self.small, self.order + 1)
        return outer * derivation(self.small)

    def expression(self, writer: Writer) -> Expr:
        return self.function.expression(writer.write(self.small), self.order)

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
        candidate = self.solution(coefficients)
        return None if candidate is None else self.function.equals(self.small, candidate)

    def rewritten(self) -> Value | None:
        return None if self.order else self.function.rewritten(self.small)
