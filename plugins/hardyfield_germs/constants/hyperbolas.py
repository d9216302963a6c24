"""Exponentials shown as the sinh, cosh and tanh that they came from.

The normal form has only exp(a). A sum in which each term has a twin with the opposite exponent is
one of hyperbolic functions, and a factor such as exp(2a) + 1 becomes one once exp(a) is taken out.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from hardyfield.base.rationals import HALF, Rational, narrow

from .generators import Applied, Exp, Generator
from .scalars import COMPLEX, OSCILLATING, Constant, Polynomial, Scalar, Word

if TYPE_CHECKING:
    from .ring import Constants


class Hyperbolas:
    def __init__(self, ring: Constants) -> None:
        self.ring = ring
        self.noted: dict[Generator, Scalar] = {}
        """The exponentials that a hyperbolic function brought, with their arguments."""
        self._angles: dict[Generator, Scalar] = {}

    def note(self, c: Scalar) -> None:
        for g in c.generators() if isinstance(c, Constant) else ():
            if isinstance(g, Exp) and not g.flags & (COMPLEX | OSCILLATING):
                self.noted[g] = g.argument

    def _function(self, name: str, angle: Scalar) -> Generator:
        return self.ring.interned(Applied, name, (angle,), True)

    def paired(self, terms: Polynomial) -> Polynomial:
        """With sinh and cosh for the exponentials, if each has its twin."""
        if not self.noted:
            return terms
        words, found = self.ring.words, {}
        for word, q in terms.items():
            own = {g: n for g, n in word.factors if g in self.noted}
            if not own:
                found[word] = q
                continue
            inverse = words.get(own) ** -1
            twin = terms.get(word * inverse * inverse)
            if twin not in (q, -q):
                return terms
            angle: Scalar = sum([self.noted[g] * n for g, n in own.items()])
            if not isinstance(angle, Constant) and not angle:
                return terms
            if not self.ring.leads_with_minus(angle):
                function = self._function("cosh" if twin == q else "sinh", angle)
                self._angles[function] = angle
                key = word * inverse * words.get({function: 1})
                if key in found:
                    return terms
                found[key] = q * 2
        return found

    def centred(self, terms: Polynomial) -> tuple[Word, Polynomial]:
        """A word and a sum with this product; the word is 1 unless the sum then pairs."""
        middles: dict[Generator, Rational] = {}
        for g in self.noted:
            degrees = [word.degree(g) for word in terms]
            middles[g] = narrow((min(degrees) + max(degrees)) * HALF)
        middle = self.ring.words.get(middles)
        shifted = {word * middle**-1: q for word, q in terms.items()}
        found = self.paired(shifted)
        return (middle, found) if len(found) < len(terms) else (self.ring.words.one, terms)

    def sloped(self, word: Word) -> Word:
        """With tanh or coth for a quotient of sinh and cosh."""
        for angle in dict.fromkeys(self._angles[g] for g, _ in word.factors if g in self._angles):
            sinh, cosh = self._function("sinh", angle), self._function("cosh", angle)
            for name, above, below in ("tanh", sinh, cosh), ("coth", cosh, sinh):
                if (n := min(word.degree(above), -word.degree(below))) > 0:
                    slope = self._function(name, angle)
                    word *= self.ring.words.get({slope: n, above: -n, below: n})
        return word
