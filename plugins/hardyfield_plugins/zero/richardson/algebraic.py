"""The zero test modulo the equations of the bound generators.

A polynomial is split into coefficients of the free generators, and each is tested on its own.

- A sum of roots of unity is zero if its cyclotomic polynomial divides it.
- Any other algebraic integer of degree d, with conjugates below H, is zero or at least H^(1-d) in
  size, since its norm is whole (Liouville). A ball decides.
- If that needs too many bits, LLL cuts the sum into short relations, each of lower degree.
- Over transcendental numbers, take the gcd with the equation of the newest bound generator.
  A proper factor splits the equation, and a ball tells which part the generator satisfies.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from contextlib import suppress
from functools import partial, reduce
from math import prod

from flint import arb, fmpq, fmpq_poly, fmpz, fmpz_poly

from hardyfield.plugin import precision

from ..screening import excludes_zero
from . import euclid
from . import polynomials as poly
from .balls import ROUGH, Balls, Model
from .generators import Bound, Exponential, Generator, Radical
from .numbers import Inconclusive, Number, Ring, degrees
from .polynomials import Monomial, Polynomial
from .relations import MOST_VALUES, likely_relations

_MOST_CYCLOTOMIC_ORDER = 20_000
_MOST_EUCLID_DEGREE = 128
# Huge powers of one base are multiplied out against each other up to this multiple of the limit.
_SLACK = 4


class ZeroTest:
    def __init__(self, ring: Ring, balls: Balls, model: Model, bits: int) -> None:
        self.ring = ring
        self.balls = balls
        self.model = model
        self.bits = bits
        self._nonzero: set[Hashable] = set()
        self._pruned: dict[Hashable, Polynomial] = {}

    def is_zero(self, p: Polynomial) -> bool:
        """Either answer is proved."""
        if not p or excludes_zero(self.balls.polynomial(p, ROUGH)):
            return not p
        p = self.pruned(p)
        if not p:
            return True
        if self._is_nonzero(p):
            return False
        raise Inconclusive

    def _is_nonzero(self, p: Polynomial) -> bool:
        """True only with proof."""
        p = self._without_units(p)
        if poly.key_of(p) in self._nonzero:
            return True
        forms = [p]
        exponential = all(isinstance(g, Exponential) for m in p for g in m.powers)
        if exponential and len(p) == 2 and not sum(p.values()):
            # exp(a) - exp(b) vanishes only if a - b is a multiple of 2πi.
            ratio = reduce(Monomial.__truediv__, p)
            if abs(self.balls.angle(ratio, ROUGH)) < 2:
                forms.append(self._without_units(self.balls.exponent(ratio).top))
        return any(
            excludes_zero(self.balls.factored(Number(self.ring, form), bits)[1])
            for bits in self.balls.ladder()
            for form in forms
        )

    def _without_units(self, p: Polynomial) -> Polynomial:
        return poly.shifted(p, poly.common_monomial(p).part(lambda g: g.nonzero) ** -1)

    def pruned(self, p: Polynomial) -> Polynomial:
        """The same number, less the parts that are proved to vanish."""
        bound = [g for g in poly.generators_of(p) if isinstance(g, Bound)]
        if not bound:
            return p
        support = {h for g in bound for h in g.support}
        groups: dict[Monomial, Polynomial] = {}
        huge = self._huge_parts(p, [g for g in bound if g not in support])
        for m, c in p.items():
            free = m.part(lambda g: not isinstance(g, Bound) and g not in support)
            outer = free * huge.get(m, poly.ONE)
            groups.setdefault(outer, {})[m / outer] = c
        if huge:
            groups = {outer: self.ring.reduced(group, _SLACK) for outer, group in groups.items()}
        if list(groups) == [poly.ONE]:
            return self._pruned_once(groups[poly.ONE])
        return poly.added(*[poly.shifted(self.pruned(q), outer) for outer, q in groups.items()])

    def _huge_parts(self, p: Polynomial, bound: list[Bound]) -> dict[Monomial, Monomial]:
        """For each term, the huge powers whose removal leaves only moderate ones."""
        parts: dict[Monomial, Monomial] = {}
        for g in bound:
            wholes = sorted({int((m[g] / g.degree).floor()) for m in p})
            if wholes == [0]:
                continue
            starts, start = {}, wholes[0]
            for whole in wholes:
                if not self.ring.expands(g.base, whole - start, _SLACK):
                    start = whole
                starts[whole] = start
            for m in p:
                start = starts[int((m[g] / g.degree).floor())]
                parts[m] = parts.get(m, poly.ONE) * poly.monomial(g, start)
        return parts

    def _pruned_once(self, p: Polynomial) -> Polynomial:
        if len(p) < 2 and all(g.nonzero for m in p for g in m.powers):
            return p
        if excludes_zero(self.balls.polynomial(p, ROUGH)):
            return p
        key = poly.key_of(p)
        if key not in self._pruned:
            self._pruned[key] = self._settled(p)
        return self._pruned[key]

    def _settled(self, p: Polynomial) -> Polynomial:
        verdict = self._by_size(p)
        if verdict is None:
            shorter = self._less_short_relations(p)
            if len(shorter) < len(p):
                return self.pruned(shorter)
            verdict = self._by_splitting(p)
        if verdict is False:
            self._nonzero.add(poly.key_of(self._without_units(p)))
        return {} if verdict else p

    def _by_size(self, p: Polynomial) -> bool | None:
        """The verdict on an algebraic number, if its degree and height allow one."""
        p = self._without_units(p)
        if not all(g.algebraic for g in poly.generators_of(p)):
            return None
        p = poly.scaled(p, 1 / poly.content(p))
        orders = degrees(p)
        if not all(map(_is_integral, (p, *[g.base for g in orders]))):
            return None
        for g, n in orders.items():
            if isinstance(g, Radical) and g.integer == -1 and n <= _MOST_CYCLOTOMIC_ORDER:
                if len(orders) == 1 and all(m[g] < 1 for m in p):
                    return _is_cyclotomic_zero(p, g, n)
                orders[g] = int(fmpz(2 * n).euler_phi())
        most = self.ring.field.config.max_precision
        with precision(64):
            size = _house(p, {}).log() / arb(2).log()
            needed = size * prod(orders.values()) + 64
            if not needed < most:
                return None
            gap = arb(2) ** -(size * (prod(orders.values()) - 1)).upper().ceil()
        enough = 1 << int(float(needed.upper())).bit_length()
        for bits in self.balls.ladder(min(enough, 2_048), min(2 * enough, most)):
            ball = self.balls.polynomial(p, bits)
            if excludes_zero(ball) or ball.abs_upper() < gap:
                return not excludes_zero(ball)
        return None

    def _less_short_relations(self, p: Polynomial) -> Polynomial:
        if not 2 < len(p) <= MOST_VALUES:
            return p
        monomials = list(p)
        values = [partial(self.model.monomial, m) for m in monomials]
        proved: list[tuple[Monomial, Polynomial]] = []
        for vector in likely_relations(values, self.model, self.bits):
            relation = {m: fmpq(n) for m, n in zip(monomials, vector, strict=True) if n}
            if relation and (self._by_size(relation) or self._by_splitting(relation)):
                for pivot, earlier in proved:
                    relation = _eliminated(relation, pivot, earlier)
                if relation:
                    pivot = max(relation, key=lambda m: m.key[::-1])
                    proved.append((pivot, relation))
                    p = _eliminated(p, pivot, relation)
        return p

    def _by_splitting(self, p: Polynomial) -> bool | None:
        bound = [g for g in poly.generators_of(p) if isinstance(g, Bound)]
        if not bound:
            return None
        g = max(bound, key=lambda g: (not g.algebraic, not g.invertible, g.index))
        n = poly.ramification(g, p)
        if n * g.degree > _MOST_EUCLID_DEGREE or not all(0 <= m[g] < g.degree for m in p):
            return None
        equation = self.equation(g, n)
        with suppress(Inconclusive):
            common = euclid.gcd(equation, self._coefficients(p, g, n), self.trimmed)
            if len(common) == 1:
                return False
            cofactor = euclid.divide(equation, common)[0]
            powers = [self.ring.number(poly.monomial(g, fmpq(k, n))) for k in range(len(cofactor))]
            # The equation is square-free, so the generator is a root of exactly one factor.
            other = self.ring.total([c * t for c, t in zip(cofactor, powers, strict=True)])
            return True if self._is_nonzero(other.top) else None
        return None

    def equation(self, g: Bound, n: int) -> list[Number]:
        """The monic polynomial of which g^(1/n) is a root."""
        lead = {poly.monomial(g, g.degree): fmpq(1)}
        return self._coefficients(poly.added(lead, poly.scaled(g.base, -1)), g, n)

    def _coefficients(self, p: Polynomial, g: Generator, n: int) -> list[Number]:
        """`p` as a polynomial in g^(1/n)."""
        parts: list[Polynomial] = [{} for _ in range(1 + int(max(m[g] for m in p) * n))]
        for m, c in p.items():
            parts[int(m[g] * n)][m.part(lambda other: other is not g)] = c
        return [Number(self.ring, part) for part in parts]

    def trimmed(self, coefficients: Sequence[Number]) -> list[Number]:
        rest = list(coefficients)
        while rest and self.is_zero(rest[-1].top):
            rest.pop()
        return rest


def _is_integral(p: Polynomial) -> bool:
    return all(c.q == 1 and all(q > 0 for q in m.powers.values()) for m, c in p.items())


def _eliminated(p: Polynomial, pivot: Monomial, relation: Polynomial) -> Polynomial:
    return poly.added(p, poly.scaled(relation, -p[pivot] / relation[pivot])) if pivot in p else p


def _is_cyclotomic_zero(p: Polynomial, unity: Generator, n: int) -> bool:
    coefficients = [fmpq(0)] * n
    for m, c in p.items():
        coefficients[int(m[unity] * n)] = c
    return not fmpq_poly(coefficients).numer() % fmpz_poly.cyclotomic(2 * n)


def _house(p: Polynomial, known: dict[Generator, arb]) -> arb:
    """At least 1, and at least the size of every conjugate."""
    total = arb(0)
    for m, c in p.items():
        total += prod([_own_house(g, known) ** arb(q) for g, q in m.powers.items()]) * abs(arb(c))
    return total.upper().max(arb(1))


def _own_house(g: Generator, known: dict[Generator, arb]) -> arb:
    assert isinstance(g, Bound)
    if g not in known:
        # With 1 for g, the base gives Lagrange's bound on the roots of g's equation.
        known[g] = arb(1)
        known[g] = _house(g.base, known)
    return known[g]
