"""One attempt at numerical expansions: its thresholds, its basis and its memo tables."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from itertools import count

from flint import arb

from hardyfield import UnsupportedError
from hardyfield.plugin import Expr, Field, Germ, Scalar, Value

from . import elementary
from .atoms import Arctangent, Atom, Opaque, Sine
from .basis import Basis
from .dominance import Dominance
from .interference import InterferenceError
from .moderate import Moderate
from .series import Expansions
from .sizes import Sizes
from .sums import Monomial, Monomials, Sum


class Frame:
    """exp(v) is moderate while |v| < `reach`, and a power of exp(h) while |v/h| < `length`."""

    def __init__(self, field: Field, moderate: Moderate, reach: int, length: int) -> None:
        self.field = field
        self.moderate = moderate
        self.reach = reach
        self.length = length
        self.longest = max(field.config.max_precision // 8, 2 * reach)
        """The bits up to which a rational is moderate."""
        self.budget = 0
        """How many more products of terms the present question may take."""
        self.next_index = count().__next__
        self.monomials = Monomials()
        self.one = self.monomials.one
        self.basis = Basis(self)
        self.sizes = Sizes(self)
        self.series = Expansions(self)
        self.dominance = Dominance(self)
        self._atoms: dict[Hashable, Atom] = {}

    exp = elementary.exp
    log = elementary.log
    power = elementary.power

    def spend(self, work: int) -> None:
        self.field.tick()
        self.budget -= work
        if self.budget < 0:
            raise InterferenceError("its expansion needs more work than max_size allows")

    def term(self, c: Scalar, monomial: Monomial | None = None) -> Sum:
        return Sum(self, {monomial or self.one: c} if c else {})

    def atom(self, kind: Callable[..., Atom], *arguments: Hashable, exponent: Scalar = 1) -> Sum:
        """A power of `kind(frame, *arguments)`; equal arguments give the same atom."""
        key = (kind, *arguments)
        if key not in self._atoms:
            self._atoms[key] = kind(self, *arguments)
        return self.term(1, self.monomials.of({self._atoms[key]: exponent}))

    def opaque(self, expr: Expr, enclosure: arb) -> Sum:
        if expr not in self._atoms:
            self._atoms[expr] = Opaque(self, expr, enclosure)
        return self.term(1, self.monomials.of({self._atoms[expr]: 1}))

    def analytic(self, kind: type[Sine | Arctangent], bounded: Sum) -> Sum:
        """A function that is odd or even, of which f(v) and f(-v) share an atom."""
        if (c := bounded.scalar) is not None:
            return self.apply(kind.name, c)
        oldest = min(bounded.terms, key=lambda monomial: monomial.index)
        if self.field.constants.leads_with_minus(bounded.terms[oldest]):
            return self.atom(kind, -bounded) * kind.parity
        return self.atom(kind, bounded)

    def apply(self, name: str, *arguments: Scalar) -> Sum:
        """A function of moderate constants, by the field."""
        return self.constant(self.field.apply(name, *arguments))

    def apply_power(self, base: Scalar, exponent: Scalar) -> Sum:
        return self.constant(self.field.power(base, exponent))

    def constant(self, value: Value) -> Sum:
        if isinstance(value, Germ):
            raise UnsupportedError(f"{self.field.describe(value)} is not a constant")
        return self.term(value)
