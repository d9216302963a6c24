"""Exact points among which are all zeros of an expression in a disc, on whatever sheet.

Each factor of the numerator is solved if it is a polynomial in one kernel, which is then inverted.
A square root is removed by taking the norm, and z beside one exponential calls for Lambert's W.
Inverting an exponential gives a solution for each turn, and a bound on its exponent over the disc
says how many turns can matter. So no zero is missed; whatever else is found does no harm.
Where all this fails, zeros are isolated numerically, in a disc that no cut meets.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import gcd, lcm

from flint import arb, fmpq

from hardyfield import UndecidedError, UndefinedError, UnsupportedError
from hardyfield.base.rationals import HALF, Rational, narrow, parts
from hardyfield.plugin import Expr, Scalar
from hardyfield.plugin import constant_roots as polynomial_roots
from hardyfield_germs.constants import quotients
from hardyfield_germs.constants.scalars import flags_of, reciprocal
from hardyfield_germs.germs.rates import real_form

from .anatomy import Anatomy, in_core_functions
from .discs import OutOfReach, largest_size
from .isolation import has_jets, zeros_in_disc
from .kernels import VARIES, Forms, Kernel, Terms, ball_of, dense, power, scalar

_MOST_TURNS = 40
_INVERSES = {"log": "exp", "asin": "sin", "atan": "tan"}
_INVERSES |= {"asinh": "sinh", "atanh": "tanh"}


class Equations:
    def __init__(self, forms: Forms) -> None:
        self.forms, self.field, self.ring, self.z = forms, forms.field, forms.ring, forms.z
        self.radius: Rational = 0
        self.endless = False
        """Whether there may be zeros beyond the radius that were left out."""
        self.vanishing: dict[Scalar, Expr] = {}
        """The zeros that have no closed form, each with what it is a zero of."""

    def zeros(self, node: Expr) -> Iterator[Scalar]:
        if self.forms.anatomy.z not in node.symbols():
            return
        if node.head == "Mul":
            for factor in node.args:
                yield from self.zeros(factor)
        elif node.head == "Pow":
            yield from self.zeros(node.args[0])
        else:
            try:
                found = list(self._zeros(self.forms.of(node)))
            except UnsupportedError:
                anatomy = self.forms.anatomy
                if not has_jets(node, anatomy.z):
                    raise
                found, self.endless = zeros_in_disc(anatomy, node, self.radius), True
                self.vanishing |= dict.fromkeys(found, node)
            yield from found

    def _zeros(self, c: Scalar) -> Iterator[Scalar]:
        if not flags_of(c) & VARIES:
            if self.field.is_zero(c):
                raise UndecidedError("a part of the generating function vanishes on another sheet")
            return
        _, word, sums = quotients.factor(self.ring, self.ring.numerator(c))
        for kernel, _ in word.factors:
            if isinstance(kernel, Kernel):
                yield from self._solutions(kernel, 1, 0)
        for factor, _ in sums:
            yield from self._of_sum(self.ring.collected(factor, VARIES))

    def _of_sum(self, terms: Terms) -> Iterator[Scalar]:
        found = {g for word in terms for g, _ in word.factors if isinstance(g, Kernel)}
        kernels = sorted(found, key=lambda kernel: -kernel.index)
        roots = [kernel for kernel in kernels if kernel.name == "root"]
        if len(kernels) == 1:
            low, step = _grid(terms, kernels[0])
            if low and kernels[0].name != "exp":
                yield from self._solutions(kernels[0], 1, 0)
            for value, _ in polynomial_roots(self.field, dense(terms, kernels[0], low, step)):
                yield from self._solutions(kernels[0], step, value)
        elif roots and (norm := self._norm(terms, roots[0])) is not None:
            yield from self._zeros(norm)
        elif kernels:
            yield from self._by_lambert(terms, kernels)

    def _norm(self, terms: Terms, root: Kernel) -> Scalar | None:
        """The product of the conjugates for one prime in the root's order, 2 or 3."""
        order = lcm(*[parts(word.degree(root))[1] for word in terms])
        prime = next((p for p in (2, 3) if order % p == 0), None)
        if prime is None:
            return None
        classes: list[Scalar] = [0, 0, 0]
        for word, c in terms.items():
            classes[int(word.degree(root) * order) % prime] += self.ring.word_value(word) * c
        a, b, c = classes
        return a * a - b * b if prime == 2 else a * a * a + b * b * b + c * c * c - a * b * c * 3

    def _solutions(self, kernel: Kernel, step: Rational, value: Scalar) -> Iterator[Scalar]:
        """Where kernel^step has the value."""
        field, ring, inner = self.field, self.ring, kernel.inner
        if kernel.name == "exp":
            if not field.is_zero(value):
                yield from self._logarithms(inner * step, value)
        elif kernel.name == "root":
            p, q = parts(step)
            yield from self._zeros(power(ring, inner, p) - power(ring, value, q))
        elif kernel.name == "z":
            yield value
        elif kernel.name == "LambertW":
            yield from self._zeros(inner - value * ring.exp(value))
        elif kernel.name in _INVERSES:
            # At a pole of tan or tanh the inner function is infinite, so a divisor in it vanishes.
            try:
                image = scalar(field.apply(_INVERSES[kernel.name], value))
            except UndefinedError:
                return
            yield from self._zeros(inner - image)
        else:
            raise UnsupportedError(f"cannot find where {kernel.expr} is {field.describe(value)}")

    def _logarithms(self, exponent: Scalar, value: Scalar) -> Iterator[Scalar]:
        field, ring = self.field, self.ring
        size, angle = (real_form(field, own) for own in field.real_and_imaginary(ring.log(value)))
        for k in self._turns(self._bound(exponent), HALF):
            yield from self._zeros(exponent - scalar(size + (angle + ring.pi * 2 * k) * ring.i))

    def _turns(self, bound: arb, slack: Rational) -> range:
        """The k for which 2π(|k| - slack) may be within the bound."""
        self.endless = True
        most = bound / (arb.pi() * 2) + slack
        if not most < _MOST_TURNS:
            raise OutOfReach("there are too many singularities to sort")
        count = int(float(most.upper()) + 2.0**-20)
        return range(-count, count + 1)

    def _bound(self, c: Scalar) -> arb:
        """On the disc. The bound for a polynomial is plain, and others come from balls."""
        outer = self.forms.anatomy
        if (both := self.forms.polynomials(c)) is not None and len(both[1]) == 1:
            sizes = [abs(ball_of(a)) * arb(self.radius) ** k for k, a in enumerate(both[0])]
            return sum(sizes, arb(0)) / abs(ball_of(both[1][0]))
        written = in_core_functions(self.ring.expr(c), outer.z)
        return largest_size(Anatomy(outer.outside, written, outer.z), self.radius)

    def _by_lambert(self, terms: Terms, kernels: list[Kernel]) -> Iterator[Scalar]:
        """(z + shift)·exp(rate·z) = c has one solution for each branch of W."""
        field, ring = self.field, self.ring
        shape = self._lambert_shape(terms, kernels)
        if shape is None:
            written = sum([ring.word_value(word) * c for word, c in terms.items()])
            raise UnsupportedError(f"cannot find the zeros of {field.describe(written)}")
        shift, rate, c = shape
        argument = c * rate * ring.exp(rate * shift)
        real = self._real_branches(argument)
        if not real:
            raise UnsupportedError(f"LambertW has no real value at {field.describe(argument)}")
        for k in self._turns(abs(ball_of(rate)) * (abs(ball_of(shift)) + self.radius), 1):
            if k in real:
                w = scalar(field.apply("LambertW", argument, k))
            else:
                w = ring.applied("LambertW", argument, k, real=False)
            yield w * reciprocal(rate) - shift

    def _real_branches(self, c: Scalar) -> tuple[int, ...]:
        field = self.field
        if not field.is_real(c) or field.sign(c + self.ring.exp(-1)) < 0:
            return ()
        return (0,) if field.sign(c) > 0 else (0, -1)

    def _lambert_shape(
        self, terms: Terms, kernels: list[Kernel]
    ) -> tuple[Scalar, Scalar, Scalar] | None:
        z, wave = self.z, kernels[0]
        if kernels[1:] != [z] or wave.name != "exp":
            return None
        rows: dict[Rational, dict[Rational, Scalar]] = {}
        for word, c in terms.items():
            rows.setdefault(word.degree(wave), {})[word.degree(z)] = c
        rate = wave.inner * z.power(-1)
        if len(rows) != 2 or flags_of(rate) & VARIES:
            return None
        (m, alone), (n, line) = sorted(rows.items(), key=lambda row: max(row[1]))
        if set(alone) != {0} or set(line) | {0} != {0, 1}:
            return None
        scale = scalar(self.field.divide(1, line[1]))
        return line.get(0, 0) * scale, rate * (n - m), -alone[0] * scale


def _grid(terms: Terms, kernel: Kernel) -> tuple[Rational, Rational]:
    """The lowest exponent of a kernel, and a step that leads to all."""
    degrees = [fmpq(word.degree(kernel)) for word in terms]
    if not kernel.divisible:
        return narrow(min(degrees)), 1
    d = lcm(*[int(n.q) for n in degrees])
    return min(degrees), narrow(fmpq(gcd(*[int((n - min(degrees)) * d) for n in degrees]), d))
