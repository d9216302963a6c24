"""Reads an integrand as a sum of terms C(x)·A(t)·h₁(s₁)···hₙ(sₙ)·exp(E), with each s = λ(x)·φ(t).

Here λ tends to +∞, φ is positive on the path, and E is a sum of products of a germ and a function
of t. Every function in this form has one variable, so the field can expand it. A sum that is no
such product is divided by its first term: t + x is t·(1 + 1/s), for s = t/x.
"""

from __future__ import annotations

from functools import reduce
from typing import NamedTuple

from hardyfield.base.rationals import HALF
from hardyfield.errors import UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr
from hardyfield_germs.constants.scalars import OSCILLATING, flags_of, reciprocal
from hardyfield_germs.germs.germ import Germ, Value

from . import products
from .formulas import exp, log
from .paths import Path
from .products import gathered, times, write
from .spans import Product

_MOST_TERMS = 64
_MOST_SCALES = 6


class Term(NamedTuple):
    product: Product
    """C(x)·A(t)."""
    factors: tuple[Expr, ...] = ()
    """Functions of the symbols s."""
    exponent: tuple[Product, ...] = ()

    @property
    def is_plain(self) -> bool:
        return not self.factors and not self.exponent


class Variable(NamedTuple):
    rate: Value
    """λ."""
    shape: Product
    """φ."""


def _by_symbols(factors: tuple[Expr, ...]) -> list[Expr]:
    """The products of the factors that hold the same symbols. A sign goes with the first."""
    groups: dict[frozenset[str], Expr] = {}
    for h in sorted(factors, key=lambda h: h.is_number):
        key = next(iter(groups)) if h.is_number and groups else frozenset(h.symbols())
        groups[key] = groups.get(key, ex.ONE) * h
    return list(groups.values())


class Reader:
    def __init__(self, path: Path) -> None:
        self.path, self.scope, self.field = path, path.scope, path.field
        self.variables: dict[Expr, Variable] = {}

    def refusal(self) -> UnsupportedError:
        return UnsupportedError(
            f"the integrand is no product of functions of λ(x)*φ({self.scope.name}), "
            "nor analytic in the variable"
        )

    def terms(self, f: Expr) -> list[Term]:
        scope = self.scope
        self.field.tick()
        if not scope.varies(f) or not scope.moves(f):
            return [Term(self.path.product(f))]
        if f.head == "Add":
            return [own for arg in f.args for own in self.terms(arg)]
        if f.head == "Mul":
            return reduce(self._multiplied, map(self.terms, f.args))
        if f.head == "Pow":
            return self._power(*f.args)
        if f.head == "exp":
            return [self._exponential(self.terms(f.args[0]))]
        if f.head == "log":
            return self._logarithm(self._factored(f.args[0]))
        if f.head in ("sin", "cos"):
            return self._circular(f)
        if f.head == "Abs":
            own = self._factored(f.args[0])
            if not scope.is_real(f.args[0]) or not all(
                self.field.is_real(p.c) for p in own.exponent
            ):
                raise self.refusal()
            own = self._unsigned(own)
            return [own._replace(factors=tuple([ex.call("Abs", h) for h in own.factors]))]
        read = [self.grouped(self.terms(arg)) for arg in f.args]
        if all(own.is_plain for terms in read for own in terms):
            plain = ex.call(f.head, *[write(scope, *[own.product for own in t]) for t in read])
            if not scope.moves(plain):
                return [Term(self.path.product(self.path.analytic(plain)))]
        arguments = map(self.in_variables, read)
        return [Term(Product(1), (ex.call(f.head, *arguments),))]

    def _times(self, a: Term, b: Term) -> Term:
        exponent = tuple(products.combined(a.exponent + b.exponent))
        return Term(times(self.scope, a.product, b.product), a.factors + b.factors, exponent)

    def _multiplied(self, left: list[Term], right: list[Term]) -> list[Term]:
        found = self.grouped([self._times(a, b) for a in left for b in right])
        if len(found) > _MOST_TERMS:
            raise UnsupportedError("the integrand has too many terms when it is multiplied out")
        return found

    def grouped(self, terms: list[Term]) -> list[Term]:
        """Terms that differ in C·A only are graded."""
        groups: dict[tuple[tuple[Expr, ...], frozenset[Product]], list[Term]] = {}
        for own in terms:
            groups.setdefault((own.factors, frozenset(own.exponent)), []).append(own)
        return [
            group[0]._replace(product=p)
            for group in groups.values()
            for p in (
                self.graded([own.product for own in group]) if group[1:] else [group[0].product]
            )
            if p.c
        ]

    def graded(self, summands: list[Product]) -> list[Product]:
        """The same sum, in coefficients of which each is small beside the one before."""
        field = self.field
        found: list[Product] = []
        while sized := [(first, p) for p in summands if (first := field.leading(p.c))]:
            (lead, size), largest = sized[0]
            for (c, monomial), p in sized:
                if field.basis.compare(monomial, size) > 0:
                    lead, size, largest = c, monomial, p
            if len(found) > _MOST_SCALES or any(flags_of(c) & OSCILLATING for (c, _), _ in sized):
                return [*found, *summands]
            unit = largest.c * reciprocal(lead) if size.factors else 1
            shares = [0 if field.basis.compare(m, size) else c for (c, m), _ in sized]
            pairs = list(zip(shares, [p for _, p in sized], strict=True))
            own = [q for c, p in pairs for q in products.terms(self.path, Product(c, p.powers))]
            alone = [Product(c, p.powers) for c, p in pairs if c]
            whole = gathered(self.path, own) if alone[1:] else alone[0]
            found += [whole.scaled(unit)] if whole.c else []
            summands = [Product(p.c - unit * c, p.powers) for c, p in pairs]
        return found

    def _factored(self, f: Expr) -> Term:
        """A function as one term, without multiplying out its factors."""
        if f.head == "Mul":
            return reduce(self._times, map(self._factored, f.args))
        if f.head == "Pow" and f.args[1].is_number:
            return self._raised(self._factored(f.args[0]), f.args[1])
        return self._single(self.terms(f))

    def _single(self, terms: list[Term]) -> Term:
        """A sum as one term."""
        terms = self.grouped(terms)
        if len(terms) == 1:
            return terms[0]
        if not terms:
            return Term(Product(0))
        pivot = terms[0].product
        terms = [
            own._replace(product=products.positive(self.path, own.product, pivot)) for own in terms
        ]
        inverse = Term(products.power(self.path, pivot, -1))
        return Term(pivot, (self.in_variables([self._times(own, inverse) for own in terms]),))

    def in_variables(self, terms: list[Term]) -> Expr:
        """A sum as a function of the symbols s alone."""
        return ex.add(
            *[
                ex.mul(self._monomial(p), *own.factors, self.exponential(list(own.exponent)))
                for own in self.grouped(terms)
                for p in self.graded([own.product])
            ]
        )

    def exponential(self, exponent: list[Product]) -> Expr:
        return exp(self.in_variables(list(map(Term, exponent)))) if exponent else ex.ONE

    def _monomial(self, p: Product) -> Expr:
        """C·A as a constant times a power of one s."""
        field = self.field
        if not p.powers and not isinstance(p.c, Germ):
            return self.scope.write(p.c)
        first = field.leading(p.c)
        if first is None:
            return ex.ZERO
        if not p.powers or not first[1].factors or flags_of(first[0]) & OSCILLATING:
            raise self.refusal()
        p = products.positive(self.path, p)
        if (known := self.known(p)) is not None:
            return known
        first = field.leading(p.c) or first
        sign = field.basis.compare(first[1], field.one)
        rate = field.power(p.c * reciprocal(first[0]), sign)
        shape = products.power(self.path, Product(1, p.powers), sign)
        if not field.is_real(rate) or not self.scope.is_real(write(self.scope, shape)):
            raise self.refusal()
        s = ex.symbol(f"#s{len(self.variables)}")
        self.variables[s] = Variable(rate, shape)
        return self.scope.write(first[0]) * s**sign

    def known(self, p: Product) -> Expr | None:
        """The same, for a product of positive bases, if a variable that has a symbol serves."""
        field = self.field
        for s, (rate, shape) in self.variables.items():
            base, n = shape.powers[0]
            k = field.divide(p.degree(base), n)
            if k and not times(self.scope, p, products.power(self.path, shape, -k)).powers:
                ratio = p.c * field.power(rate, -k)
                c, unbounded = field.limit(ratio)
                if not unbounded.factors and field.is_zero(ratio - c):
                    return self.scope.write(c) * s ** self.scope.write(k)
        return None

    def _unsigned(self, own: Term) -> Term:
        """The same term, with a positive C·A."""
        p = products.positive(self.path, own.product)
        if not self.field.is_real(p.c) or not all(self.field.is_real(q.c) for q in own.exponent):
            raise self.refusal()
        sign = self.field.sign(p.c)
        factors = own.factors if sign > 0 else (ex.MINUS_ONE, *own.factors)
        return Term(p.scaled(sign), factors, own.exponent)

    def _power(self, base: Expr, exponent: Expr) -> list[Term]:
        scope = self.scope
        if scope.varies(exponent) or scope.moves(exponent):
            return self.terms(exp(exponent * log(base)))
        n = scope.value(exponent)
        if isinstance(n, int) and 0 <= n <= _MOST_SCALES:
            return reduce(self._multiplied, [self.terms(base)] * n, [Term(Product(1))])
        return [self._raised(self._factored(base), exponent)]

    def _raised(self, own: Term, exponent: Expr) -> Term:
        n = self.scope.value(exponent)
        own = own if isinstance(n, int) else self._unsigned(own)
        factors = tuple([h**exponent for h in _by_symbols(own.factors)])
        raised = tuple([p.scaled(n) for p in own.exponent])
        return Term(products.power(self.path, own.product, n), factors, raised)

    def _logarithm(self, own: Term) -> list[Term]:
        own = self._unsigned(own)
        found = list(map(Term, (*products.logarithms(self.path, own.product), *own.exponent)))
        return found + [Term(Product(1), (log(h),)) for h in _by_symbols(own.factors)]

    def _parted(self, terms: list[Term]) -> tuple[Expr, list[Product], list[Term]]:
        """A sum as what is free of x or of t, the other products, and the other terms."""
        plain = [own.product for own in terms if own.is_plain]
        apart, mixed = self.apart(plain)
        return apart, mixed, [own for own in terms if not own.is_plain]

    def apart(self, summands: list[Product]) -> tuple[Expr, list[Product]]:
        """The terms that are free of x or of t, and the others."""
        graded = self.graded(summands)
        mixed = [p for p in graded if p.powers and self.scope.moves(self.scope.write(p.c))]
        return write(self.scope, *[p for p in graded if p not in mixed]), mixed

    def _exponential(self, terms: list[Term]) -> Term:
        apart, mixed, others = self._parted(terms)
        factors = (exp(self.in_variables(others)),) if others else ()
        return Term(self.path.product(exp(apart)), factors, tuple(mixed))

    def _circular(self, f: Expr) -> list[Term]:
        """By the addition formula, and Euler's for the part that holds both x and t."""
        apart, mixed, others = self._parted(self.terms(f.args[0]))
        i, rest = self.field.constants.i, self.in_variables(others)
        summands = self.path.terms(apart)
        angle = write(self.scope, *[p for p in summands if p.powers])
        shift = write(self.scope, *[p for p in summands if not p.powers])
        found = []
        for sign in (1, -1):
            c: Value = HALF if f.head == "cos" else i * HALF * -sign
            c *= self.scope.value(ex.call("cos", shift) + ex.I * sign * ex.call("sin", shift))
            factors = (exp(ex.I * sign * rest),) if others else ()
            exponent = tuple([p.scaled(i * sign) for p in mixed])
            for head, k in (("cos", c), ("sin", c * i * sign)):
                own = self.path.product(ex.call(head, angle)).scaled(k)
                found += [Term(own, factors, exponent)] if own.c else []
        return found
