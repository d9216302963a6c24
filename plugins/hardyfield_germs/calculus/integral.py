"""Formal solutions of y' = a·y + b, integrals among them (*Common operations*, section 3).

Derivatives are taken with respect to an iterated logarithm ℓ that is slower than anything in the
equation. Then the logarithmic derivative of each basis element is slower than the element, so every
coefficient of y solves an equation of the same kind one level down.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from math import inf
from typing import TYPE_CHECKING

from hardyfield.errors import UndecidedError, UnsupportedError
from hardyfield.syntax import expr as ex

from ..constants.scalars import Constant, reciprocal
from ..germs.cartesian import is_finite
from ..germs.deviations import Parted, leaping
from ..germs.germ import Germ, Monomial, Value, level_of, term, terms_of, total, value_flags
from ..germs.recipes import Term
from ..germs.stream import Merger, Stream, after
from .composition import FormalAtom, log_depth, require_steady, stretch

if TYPE_CHECKING:
    from ..germs.basis import Element
    from ..germs.derivation import Derivation
    from ..germs.field import Field
    from ..germs.grading import Grading
    from ..germs.substitution import Substitution
    from ..germs.writer import Writer

# Past this, a polynomial solution is left lazy, since only its first terms may be wanted.
_MOST_DEGREE = 50


def linear_ode(field: Field, a: Value, b: Value) -> Value:
    """The solution of y' = a·y + b that holds no multiple of the homogeneous one."""
    require_steady(field, a, b)
    depth = log_depth(a, b) + 1
    return _solve(field, a * stretch(field, depth), b * stretch(field, depth), depth)


def _solve(field: Field, a: Value, b: Value, depth: int) -> Value:
    """The same for dy/dℓ, where ℓ has the given depth."""
    if not b:
        return 0
    variable = field.basis.iterated_log(depth)
    level = max(level_of(a) or variable, level_of(b) or variable, key=lambda e: e.rank)
    if level is variable:
        if isinstance(a, Germ) or not _is_polynomial(field, b, variable):
            raise UnsupportedError(f"cannot integrate {field.describe(b)}")
        return _polynomial_solution(field, a, b, variable)
    if level.logs is not None:
        # With constant coefficients in a faster logarithm, the solution is a polynomial in that.
        rate = field.divide(stretch(field, level.logs), stretch(field, depth))
        if not isinstance(a * rate, Germ) and _is_polynomial(field, b * rate, level, _MOST_DEGREE):
            return _polynomial_solution(field, a * rate, b * rate, level)
    if level_of(a) is not level and isinstance(b, Germ) and is_finite(b, level):
        terms = _terms(field.grading(level), a, b, depth)
        return total(field, [c * level.power(-exponent) for exponent, c in terms])
    scale = b.first_coefficient() if isinstance(b, Germ) else b
    scale = 1 if isinstance(scale, Constant) else scale
    return field.atom(Solution, a, b * reciprocal(scale), depth, level).power() * scale


def _is_polynomial(field: Field, b: Value, variable: Element, most: float = inf) -> bool:
    return all(
        isinstance(n := monomial.degree(variable), int)
        and 0 <= n <= most
        and not monomial.without(variable).factors
        for monomial in terms_of(field, b)
    )


def _polynomial_solution(field: Field, a: Value, b: Value, variable: Element) -> Value:
    powers = [(monomial.degree(variable), c) for monomial, c in terms_of(field, b).items()]
    if field.is_zero(a):
        return total(field, [variable.power(n + 1) * c * reciprocal(n + 1) for n, c in powers])
    inverse = field.power(a, -1)
    pieces = []
    for n, c in powers:
        factor = -c * inverse
        while n >= 0:
            field.tick()
            pieces.append(variable.power(n) * factor)
            factor, n = factor * inverse * n, n - 1
    return total(field, pieces)


def _terms(grading: Grading, a: Value, b: Value, depth: int) -> Iterator[Term]:
    """Each term cancels the first term of the residual, and adds later ones to it."""
    field, level = grading.field, grading.level
    scale = stretch(field, depth)
    rate = field.derivative(level.logarithm()) * scale
    large: Term | None = None
    middle, rest = a, None
    if isinstance(a, Germ) and a.level is level:
        large = field.expansion(a).get_below(0, 0)
        middle = 0 if large else field.expansion(a).coefficient(0)
        rest = Stream(lambda: after(iter(grading.stream(a)), large[0] if large else 0))
    residual = Merger(field.tick)
    residual.add(Stream(lambda: leaping(b, level)))
    for exponent, c in residual:
        if large:
            exponent, y = exponent - large[0], -field.divide(c, large[1])
            if y:
                residual.add(None, exponent, y * rate * exponent - field.derivative(y) * scale)
        else:
            y = _solve(field, middle + rate * exponent, c, depth)
        if y and rest is not None:
            residual.add(rest, exponent, y)
        yield exponent, y


class Solution(FormalAtom):
    """The distinguished solution of dy/dℓ = a·y + b."""

    def __init__(self, field: Field, a: Value, b: Value, depth: int, level: Element) -> None:
        super().__init__(field, (a, b, field.basis.iterated_log(depth).power()), level)
        self.a, self.b, self.log_depth = a, b, depth

    def terms(self, grading: Grading) -> Iterator[Term]:
        return _terms(grading, self.a, self.b, self.log_depth)

    def parted(self, near: Substitution) -> Parted | None:
        """The deviation solves the same equation, driven by what was left out."""
        field, a, b = self.field, near(self.a), near(self.b)
        y = _solve(field, a, b, self.log_depth)
        drive = (self.a - a) * y + self.b - b
        return y, lambda: _terms(field.grading(self.level), self.a, drive, self.log_depth)

    def _in_x(self, value: Value) -> Value:
        return self.field.divide(value, stretch(self.field, self.log_depth))

    def derivative(self, derivation: Derivation) -> Value:
        return self._in_x(self.a * self.power() + self.b)

    def homogeneous(self) -> Monomial | None:
        field = self.field
        growth = field.real_and_imaginary(self._in_x(self.a))[0]
        first = field.leading(field.exp(field.split(linear_ode(field, 0, growth)).large))
        return first[1] if first else None

    def substituted(self, substitution: Substitution) -> Value:
        if substitution is self.field.conjugate:
            return _solve(self.field, substitution(self.a), substitution(self.b), self.log_depth)
        return super().substituted(substitution)

    def written_scale(self) -> Monomial:
        """If the homogeneous solution is a monomial H, then this is H·integral(b/H)."""
        field = self.field
        if self.a and not value_flags(self.a):
            with suppress(UndecidedError, UnsupportedError):
                solution = self.homogeneous() or field.one
                scale = term(field, solution)
                if field.derivative(scale) == scale * self._in_x(self.a):
                    return solution
        return field.one

    def expression(self, writer: Writer) -> ex.Expr:
        plain, scale = writer.at_infinity(), self.written_scale()
        b = plain.write(self._in_x(self.b) * term(self.field, scale**-1))
        if self.a and not scale.factors:
            return writer.of_x(ex.call("linear_ode", plain.write(self._in_x(self.a)), b))
        return writer.of_x(ex.call("integral", b))
