"""Constants as an answer shows them: `a*(a - 1)/2`, `1/(2 - cos(a))^2`, `Abs(m)`, `log(2*pi)/2`.

Oracles and conditions get the plain spelling, which follows the normal form term by term.
"""

from __future__ import annotations

from itertools import combinations
from typing import TYPE_CHECKING

from hardyfield.base.rationals import HALF, Rational, height, magnitude, parts, ratio
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr

from . import quotients, shapes
from .angles import in_base_angles
from .generators import Applied, Exp, Generator, Log, Parameter, Pi, Radical
from .hyperbolas import Hyperbolas
from .packed import Packed
from .scalars import COMPLEX, OSCILLATING, PARAMETRIC, Constant, Polynomial, Scalar, Word, flags_of
from .spelling import Power, Spelling, exponential, label, ordered

if TYPE_CHECKING:
    from .ring import Constants


Sums = list[tuple[Polynomial, int]]


class Phrasing(Spelling):
    def __init__(self, ring: Constants) -> None:
        super().__init__()
        self.ring = ring
        self.slopes: dict[Generator, Generator] = {}
        self.hyperbolas = Hyperbolas(ring)
        self._positive = {ex.PI}

    def note_slope(self, divisor: Generator) -> None:
        """A tangent was taken with this sine or cosine below the line, so it is not zero."""
        name = "cot" if divisor is divisor.circle()[0] else "tan"
        self.slopes[divisor] = self.ring.interned(Applied, name, divisor.arguments, True)

    def write(self, c: Scalar) -> Expr:
        return self._phrased(c, False) if isinstance(c, Constant) else ex.number(c)

    def factor(self, c: Scalar) -> Expr:
        return self._phrased(c, True) if isinstance(c, Constant) else ex.number(c)

    def _phrased(self, c: Constant, in_product: bool) -> Expr:
        if not isinstance(plain := in_base_angles(c), Constant):
            return ex.number(plain)
        c = min(c, plain, key=_length) if plain is not c else c
        packed = self.ring.packer.pack(c) if _has_shape(c, in_product) else None
        if packed is None:
            return self.gathered(super().factor(c) if in_product else super().write(c))
        factoring = in_product or any(factor.word is None for factor in packed.below)
        waves = c.flags & OSCILLATING
        scale, powers, sums = shapes.shape(packed, self.slopes, factoring and not waves)
        if [n for _, n in sums if n > 0] == [1]:
            # A lone sum takes the exponentials that divide it, and if it stands alone, all else.
            alone = not factoring and len(sums) == 1
            top = next(p for p, n in sums if n > 0)
            grown = {g for word in top for g, _ in word.factors if isinstance(g, Exp)}
            taken = {g: n for g, n in powers.items() if alone or (g in grown and n < 0)}
            powers = {g: n for g, n in powers.items() if g not in taken}
            word = self.ring.words.get(taken)
            sums = [({w * word: q for w, q in p.items()} if n > 0 else p, n) for p, n in sums]
            if alone:
                return self.sum({w: q * scale for w, q in sums[0][0].items()})
        return self.gathered(self._product(scale, self.ring.words.get(powers), sums))

    def _product(self, scale: Rational, word: Word, sums: Sums) -> Expr:
        if self.hyperbolas.noted:
            scale, word, sums = self._hyperbolic(scale, word, sums)
        units = [quotients.content(p) * self._sign(p) for p, _ in sums]
        for unit, (_, n) in zip(units, sums, strict=True):
            scale *= self._rational_power(unit, n)
        # 1 - a, rather than a minus in front of a - 1.
        odd = [k for k, (p, n) in enumerate(sums) if n % 2 and _is_difference(p)]
        if scale < 0 and len(odd) == 1 and sum(n > 0 for _, n in sums) <= 1:
            scale, units[odd[0]] = -scale, -units[odd[0]]
        written = [
            (len(p), ex.power(self.sum({w: ratio(q, unit) for w, q in p.items()}), n))
            for (p, n), unit in zip(sums, units, strict=True)
        ]
        if len(written) > 1:
            written.sort(key=lambda pair: (pair[0], len(text := ex.brief(pair[1])), text))
        return ex.mul(scale, self.word(word), *[expr for _, expr in written])

    def _hyperbolic(self, scale: Rational, word: Word, sums: Sums) -> tuple[Rational, Word, Sums]:
        """Unchanged if an exponential would stay: exp(a) + 1 is plainer than its half angles."""
        unchanged, left = (scale, word, sums), []
        for p, n in sums:
            middle, p = self.hyperbolas.centred(p)
            word *= middle**n
            if len(p) > 1:
                left.append((p, n))
            else:
                ((own, q),) = p.items()
                scale, word = scale * self._rational_power(q, n), word * own**n
        stays = any(g in self.hyperbolas.noted for g, _ in word.factors)
        return unchanged if stays else (scale, word, left)

    @staticmethod
    def _rational_power(q: Rational, n: int) -> Rational:
        return q**n if n > 0 else ratio(1, q**-n)

    def _sign(self, p: Polynomial) -> int:
        """As it was divided by; or that of the first term; or of the number beside some waves."""
        if divisor := self.ring.divisors.get(frozenset(p)):
            signs = {(q > 0) == (divisor[word] > 0) for word, q in p.items()}
            if len(signs) == 1 and min(p.values()) < 0 < max(p.values()):
                return 1 if signs.pop() else -1
        if self.ring.words.one in p and all(g.circle() for w in p for g, _ in w.factors):
            first = p[self.ring.words.one]
        else:
            first = ordered(p)[0][1]
        return 1 if first > 0 else -1

    def sum(self, terms: Polynomial) -> Expr:
        """Logarithms of numbers with the same weight are one logarithm."""
        terms = self.hyperbolas.paired(terms)
        groups: dict[tuple[Word, tuple[int, int]], list[tuple[Word, Log]]] = {}
        for word, q in terms.items() if 1 < len(terms) < 50 else ():
            logs = [(g, n) for g, n in word.factors if isinstance(g, Log)]
            if len(logs) == 1 and logs[0][1] == 1 and _is_short_number(logs[0][0].argument):
                key = word.without(logs[0][0]), parts(magnitude(q))
                groups.setdefault(key, []).append((word, logs[0][0]))
        for (rest, _), group in groups.items():
            if len(group) > 1:
                terms = dict(terms)
                weights = [terms.pop(word) for word, _ in group]
                weight = max(weights)
                factors = [
                    ex.power(self.write(log.argument), 1 if q == weight else -1)
                    for (_, log), q in zip(group, weights, strict=True)
                ]
                joint = self.ring.interned(_Written, ex.call("log", ex.mul(*factors)))
                terms[rest * self.ring.words.get({joint: 1})] = weight
        return super().sum(terms)

    def word(self, word: Word) -> Expr:
        for divisor, slope in self.slopes.items():
            (other,) = set(divisor.circle()) - {divisor}
            if (n := min(word.degree(other), -word.degree(divisor))) > 0:
                word *= self.ring.words.get({slope: n, other: -n, divisor: n})
        return super().word(self._with_paired_roots(self.hyperbolas.sloped(word)))

    def _with_paired_roots(self, word: Word) -> Word:
        """sqrt(1 - a)·sqrt(1 + a) is sqrt(1 - a²)."""
        roots = [(g, n) for g, n in word.factors if isinstance(g, Radical) and g.positive]
        for (g, m), (h, n) in combinations(roots, 2):
            if m == n and all(isinstance(r.base, Constant) and r.base.size() == 2 for r in (g, h)):
                product = g.base * h.base
                if isinstance(product, Constant) and product.size() <= 2:
                    joint = self.ring.interned(Radical, product, True)
                    return word.without(g).without(h) * self.ring.words.get({joint: n})
        return word

    def arranged(
        self, roots: list[Expr], exponents: dict[Expr, Scalar], unit: list[Expr], rest: list[Power]
    ) -> Expr:
        """Numbers, then parameters by name, then their functions; a^b/a is a^(b - 1)."""
        numbers: list[Expr] = []
        names: list[Expr] = []
        functions: list[Expr] = []
        for generator, n, expr in rest if len(rest) < 2 else sorted(rest, key=_by_name):
            if not isinstance(generator, Parameter):
                (functions if generator.flags & ~COMPLEX else numbers).append(expr)
            elif exponents and generator.expr in exponents:
                exponents[generator.expr] += n
            else:
                names.append(expr)
        early: list[Expr] = []
        late: list[Expr] = []
        for base, c in exponents.items():
            moves = flags_of(c) & ~COMPLEX if base == ex.E else base.symbols()
            (late if moves else early).append(exponential(base, self.write(c)))
        return ex.mul(*roots, *early, *unit, *sorted(numbers, key=label), *names, *late, *functions)

    def term(self, q: Rational, word: Word) -> Expr:
        self.ring.field.tick()
        return self.gathered(super().term(q, word))

    def power(self, generator: Generator, n: Rational) -> Expr:
        if isinstance(generator, Radical) and isinstance(base := generator.base, Constant):
            if (root := self._square_root(base)) is not None:
                return ex.power(ex.call("Abs", root), 2 * n)
            written = self.write(base)
            if generator.positive:
                self._positive.add(written)
            return ex.power(written, n)
        if type(generator) is Log:
            return ex.power(ex.call("log", self.write(generator.argument)), n)
        if isinstance(generator, Applied) and type(generator).spell is Applied.spell:
            return ex.power(ex.call(generator.name, *map(self.write, generator.arguments)), n)
        return super().power(generator, n)

    def _square_root(self, c: Constant) -> Expr | None:
        """u, if c is the square of a real u by its form."""
        packed = self.ring.packer.pack(c) if c.flags == PARAMETRIC else None
        if packed is None:
            return None
        scale, powers, sums = shapes.shape(packed, {}, True)
        if any(n % 2 for _, n in sums) or any(parts(n * HALF)[1] > 1 for n in powers.values()):
            return None
        halves = [(p, n // 2) for p, n in sums]
        root = self._product(1, self.ring.words.get(powers) ** HALF, halves)
        unit, *rest = root.args if root.head == "Mul" and root.args[0].is_number else (ex.ONE, root)
        return ex.mul(*rest) if scale * unit.value**2 == 1 else None

    def gathered(self, product: Expr, positive: Expr | None = None) -> Expr:
        """sqrt(pi) takes in the roots beside it, of numbers and of what is `positive`."""
        if product.head != "Mul":
            return product
        roots = [f for f in product.args if f.head == "Pow" and parts(f.args[1].value) in _HALVES]
        roots = [
            f
            for f in roots
            if f.args[0].value > 0 or f.args[0] in self._positive or f.args[0] == positive
        ]
        with_pi = [f for f in roots if ex.holds(f.args[0], "pi")]
        if len(roots) < 2 or not with_pi:
            return product
        scale = product.args[0].value or 1
        inside: list[Expr] = []
        for root in sorted(roots, key=lambda f: f not in with_pi):
            base, up = root.args[0], root.args[1].value > 0
            below = parts(scale)[1]
            # sqrt(2)/2 is 1/sqrt(2); but sqrt(2*pi)/12 keeps the root that its series began with.
            m = base.value if up and isinstance(base.value, int) else 0
            if m and (below == m or (below % m == 0 and with_pi[0].args[1].value < 0)):
                scale, up = scale * m, False
            inside += [f if up else _inverted(f) for f in _factors(base)]
        inner = ex.mul(*inside)
        upside_down = all(_is_below(f) for f in _factors(inner))
        inner = ex.mul(*map(_inverted, _factors(inner))) if upside_down else inner
        self._positive.add(inner)
        rest = [f for f in product.args if not f.is_number and f not in roots]
        return ex.mul(scale, ex.power(inner, -HALF if upside_down else HALF), *rest)


_HALVES = (1, 2), (-1, 2)


class _Written(Generator):
    """Stands for an expression while a sum is put in order."""

    def __init__(self, ring: Constants, expr: Expr) -> None:
        super().__init__(ring)
        self._written = expr

    def spell(self) -> Expr:
        return self._written


def _length(c: Constant) -> int:
    return c.size() + (len(c.below) if type(c) is Packed else len(c.denominator or ()))


def _by_name(power: Power) -> tuple[str, str, Rational]:
    return label(power[0].expr)


def _has_shape(c: Constant, in_product: bool) -> bool:
    """Whether there is more to do than to list its terms."""
    if c.below if type(c) is Packed else c.denominator:
        return True
    if c.flags & OSCILLATING:
        # A sum of waves is left as it is, but for the steady factor that they share.
        shared = quotients.common_word(c.ring, c.numerator) if in_product and c.size() > 1 else None
        return shared is not None and any(not g.flags & OSCILLATING for g, _ in shared.factors)
    generators = c.generators()
    if any(isinstance(g, Radical) and not g.algebraic for g in generators):
        return True
    if c.size() == 1:
        return False
    factored = any(isinstance(g, Parameter) for g in generators) or not c.flags & COMPLEX
    return (in_product and factored) or any(g.circle() for g in generators)


def _is_difference(p: Polynomial) -> bool:
    return len(p) == 2 and min(p.values()) < 0 < max(p.values())


def _is_short_number(c: Scalar) -> bool:
    if isinstance(c, Constant):
        return c.size() == 1 and not c.denominator and all(type(g) is Pi for g in c.generators())
    return height(c) <= 16


def _factors(product: Expr) -> tuple[Expr, ...]:
    return product.args if product.head == "Mul" else (product,)


def _is_below(factor: Expr) -> bool:
    if factor.is_number:
        return parts(factor.value)[0] == 1
    return factor.head == "Pow" and factor.args[1] == -1


def _inverted(factor: Expr) -> Expr:
    return factor.args[0] if factor.head == "Pow" and factor.args[1] == -1 else ex.power(factor, -1)
