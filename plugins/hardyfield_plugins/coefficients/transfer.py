"""From terms at a singularity to terms in n (Flajolet and Odlyzko).

With X = 1/(1 - z), the coefficient of z^n in X^s is Γ(n + s)/(Γ(s)·Γ(n + 1)), and this is
n^(s - 1)·Σ h_j(s)/n^j. A factor log(X) is a derivative by s. So X^s·g(log X) gives the sum of
n^(s - 1 - j)·g⁽ᵏ⁾(log n)·h_j⁽ᵏ⁾(s)/k! over j and k. An error term is carried over with its size, as
the expansion holds in a domain that reaches beyond the circle.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cache
from itertools import count, takewhile
from math import factorial

from flint import fmpq, fmpq_poly

from hardyfield import UnsupportedError
from hardyfield.plugin import (
    Derivation,
    Element,
    Expr,
    Field,
    FormalAtom,
    Germ,
    Grading,
    Monomial,
    Scalar,
    Stream,
    Substitution,
    Term,
    Value,
    Writer,
    infinite_sum,
    total,
    valuation,
)
from hardyfield_germs.calculus.composition import compose
from hardyfield_germs.constants.scalars import narrowed
from hardyfield_germs.germs.elementary import UnitAtom
from hardyfield_germs.germs.germ import terms_of

Summands = Iterator[tuple[Scalar, Stream | None, Scalar, Value]]


class Asymptotic(FormalAtom):
    """A sequence of which only the expansion is known, so no calculus applies to it."""

    def __init__(
        self,
        field: Field,
        level: Element,
        flags: int,
        terms: Callable[[Grading], Iterator[Term]],
        written: Callable[[Writer], Expr],
        scale: Monomial,
    ) -> None:
        super().__init__(field, (), level)
        self.flags, self._terms, self._written = flags, terms, written
        self.is_remainder, self._scale = True, scale

    def written_scale(self) -> Monomial:
        return self._scale

    def terms(self, grading: Grading) -> Iterator[Term]:
        return self._terms(grading)

    def derivative(self, derivation: Derivation) -> Value:
        raise UnsupportedError("a sequence of coefficients has no derivative")

    def substituted(self, substitution: Substitution) -> Value:
        raise UnsupportedError("cannot substitute in a sequence of coefficients")

    def expression(self, writer: Writer) -> Expr:
        return self._written(writer)


@cache
def _ratio_term(j: int) -> fmpq_poly:
    """The coefficient of 1/n^j in n^(1 - s)·Γ(n + s)/Γ(n + 1), from Stirling's series."""
    result = fmpq_poly([int(j == 0)])
    for k in range(1, j + 1):
        bernoulli = fmpq_poly.bernoulli_poly(k + 1)
        result += (
            (bernoulli - bernoulli(1)) * _ratio_term(j - k) * fmpq((-1) ** (k + 1), (k + 1) * j)
        )
    return result


def _at(polynomial: fmpq_poly, s: Scalar) -> Scalar:
    value: Scalar = 0
    for c in reversed(polynomial.coeffs()):
        value = value * s + c
    return narrowed(value)


class Transfer:
    """For an index `n` that is a polynomial in x."""

    def __init__(self, field: Field, n: Germ) -> None:
        self.field, self.n, self.x = field, n, field.basis.x
        self.degree = -valuation(field, n, self.x)

    def _reciprocal_gamma(self, s: Scalar, k: int) -> Value:
        """The coefficient of ε^k in 1/Γ(s + ε)."""
        field = self.field
        if isinstance(s, int) and s <= 0 and not k:
            return 0
        germ = field.divide(1, field.apply("gamma", self.x.power(-1) + s))
        terms = takewhile(lambda own: own[0] <= k, field.grading(self.x).stream(germ))
        return total(field, [c for exponent, c in terms if exponent == k])

    # Exact coefficients

    def of_pole(self, germ: Value) -> Value:
        """The polynomial that the principal part gives."""
        if not isinstance(germ, Germ):
            return 0
        principal = self.field.expansion(germ, lenient=True).below(0)
        return total(self.field, [c * self._exactly(-e, 0, self.n) for e, c in principal])

    def closed_form(self, germ: Value) -> Value | None:
        """The coefficients, if the function is a finite sum of terms z^m·X^s·log(X)^k."""
        field, log = self.field, self.field.basis.iterated_log(1)
        z = field.atom(UnitAtom, -self.x.power(-1))
        shapes = []
        for monomial, c in terms_of(field, germ).items():
            m, k = narrowed(monomial.degree(z)), narrowed(monomial.degree(log))
            rest = monomial.without(z).without(log).without(self.x)
            if rest.factors or not isinstance(m, int) or not isinstance(k, int) or k < 0:
                return None
            shapes.append((c, narrowed(monomial.degree(self.x)), k, self.n - m))
        return total(field, [self._exactly(s, k, n) * c for c, s, k, n in shapes])

    def _exactly(self, s: Scalar, k: int, n: Value) -> Value:
        """The coefficient of z^n in X^s·log(X)^k, by Taylor's series of Γ(n + s + ε)."""
        field, s = self.field, narrowed(s)
        if not k and isinstance(s, int):
            return field.apply("binomial", n + s - 1, s - 1) if s > 0 else 0
        series: list[Value] = [1]
        logs = [field.apply("polygamma", i, n + s) * fmpq(1, factorial(i)) for i in range(k)]
        for i in range(1, k + 1):
            series.append(total(field, [logs[j] * series[-1 - j] for j in range(i)]) * fmpq(1, i))
        weighted = total(
            field, [c * self._reciprocal_gamma(s, k - i) for i, c in enumerate(series)]
        )
        ratio = field.divide(field.apply("gamma", n + s), field.apply("gamma", n + 1))
        return ratio * weighted * factorial(k)

    # Expansions

    def stream(self, germ: Value) -> Stream:
        """The terms in 1/x that a germ at a singularity gives."""
        field = self.field

        def summands() -> Summands:
            for exponent, g in field.grading(self.x).stream(germ):
                yield (exponent + 1) * self.degree, self._of_term(narrowed(-exponent), g), 0, 1

        return Stream(lambda: infinite_sum(summands(), field.tick))

    def _of_term(self, s: Scalar, g: Value) -> Stream:
        field, grading = self.field, self.field.grading(self.x)
        if not g or (isinstance(s, int) and s <= 0 and not isinstance(g, Germ)):
            return grading.stream(0)

        def summands() -> Summands:
            for j in count():
                piece = field.power(self.n, s - 1 - j) * self._logarithmic(s, j, g)
                yield (j + 1 - s) * self.degree, grading.stream(piece), 0, 1

        return Stream(lambda: infinite_sum(summands(), field.tick))

    def _logarithmic(self, s: Scalar, j: int, g: Value) -> Value:
        """The sum over k."""
        field = self.field
        if not isinstance(g, Germ):
            return g * self._h(s, j, 0)
        log = field.basis.iterated_log(1)
        if g.level.rank > log.rank:
            raise UnsupportedError(f"cannot transfer the factor {field.describe(g)}")
        if all(not m.without(log).factors and _is_natural(m.degree(log)) for m in g.terms):
            return compose(field, total(field, self.pieces(s, j, g)), self.n)
        return compose(field, field.atom(_InLogarithms, self, s, j, g).power(), self.n)

    def pieces(self, s: Scalar, j: int, g: Value) -> Iterator[Value]:
        k = 0
        while g:
            yield g * self._h(s, j, k)
            g, k = self.field.derivative(g) * self.field.x, k + 1

    def _h(self, s: Scalar, j: int, k: int) -> Value:
        """h_j⁽ᵏ⁾(s)/k!"""
        polynomial, pieces = _ratio_term(j), []
        for i in range(k + 1):
            pieces.append(self._reciprocal_gamma(s, k - i) * _at(polynomial, s))
            polynomial = polynomial.derivative() / (i + 1)
        return total(self.field, pieces)


class _InLogarithms(FormalAtom):
    """The sum over k where it has no end: a series in 1/log(x)."""

    is_remainder = True

    def __init__(self, field: Field, transfer: Transfer, s: Scalar, j: int, g: Germ) -> None:
        super().__init__(field, (g, s), field.basis.iterated_log(1))
        self.transfer, self.s, self.j, self.g = transfer, s, j, g

    def terms(self, grading: Grading) -> Iterator[Term]:
        start = valuation(self.field, self.g, self.level)
        pieces = enumerate(self.transfer.pieces(self.s, self.j, self.g))
        summands = ((start + k, grading.stream(piece), 0, 1) for k, piece in pieces)
        return infinite_sum(summands, self.field.tick)

    def derivative(self, derivation: Derivation) -> Value:
        field = self.field
        slope = field.derivative(self.g) * field.x
        if derivation.along is not None or not isinstance(slope, Germ):
            raise UnsupportedError("cannot differentiate a series in 1/log")
        inner = field.atom(_InLogarithms, self.transfer, self.s, self.j, slope)
        return inner.power() * field.basis.x.power(-1)

    def expression(self, writer: Writer) -> Expr:
        raise UnsupportedError("a series in 1/log has no closed form")


def _is_natural(n: Scalar) -> bool:
    n = narrowed(n)
    return isinstance(n, int) and n >= 0
