"""Enclosures of the form monomial · factor, which hold from some place on.

The monomial is exact, and positive. The factor is a recipe that gives a ball for any window
[low, high] or [low, ∞), so the exact work is done once for all the cells of a subdivision. Its
ingredients are constants and the ranges of infinitesimal monomials. A monomial whose logarithmic
derivative keeps its sign lies between its values at the ends, and that derivative is a germ in
slower elements: so the recursion ends.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import product
from typing import NamedTuple, TypeAlias

from flint import acb, arb

from hardyfield.errors import UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.balls import enclose
from hardyfield.syntax.expr import Expr

from ..constants.scalars import OSCILLATING, Constant, Scalar, flags_of
from ..germs.basis import Element
from ..germs.field import Field
from ..germs.germ import Monomial, Value, term
from .cells import Formula
from .intervals import ZERO, Interval, Irregular, beyond, binary_size, finite, hull
from .lowering import Lowering

Factor: TypeAlias = Callable[["Window"], arb]

FARTHEST = 2**40
"""No window starts beyond 2 to this power."""
# Into how many pieces each angle is cut, by the number of angles.
_PIECES = {1: 256, 2: 32, 3: 8}


class Window:
    """The range from `low` to `high`, or on to infinity. It remembers the factors' values."""

    def __init__(self, low: arb, high: arb | None) -> None:
        self.low, self.high = low, high
        self._known: dict[Factor, arb] = {}
        self._halves: tuple[Window, Window] | None = None
        self.logs: dict[tuple[Element, str], Interval] = {}

    def __call__(self, factor: Factor) -> arb:
        ball = self._known.get(factor)
        if ball is None:
            ball = self._known[factor] = finite(factor(self))
        return ball

    def halves(self) -> tuple[Window, Window]:
        """Those of an unbounded window."""
        if binary_size(self.low) > FARTHEST:
            raise Irregular
        cut = beyond(self.low)
        self._halves = self._halves or (Window(self.low, cut), Window(cut, None))
        return self._halves


class Size(NamedTuple):
    monomial: Monomial
    factor: Factor

    def times(self, other: Size) -> Size:
        a, b = self.factor, other.factor
        return Size(self.monomial * other.monomial, lambda w: w(a) * w(b))

    def shifted(self, monomial: Monomial) -> Size:
        return Size(self.monomial * monomial, self.factor)


class Sizes:
    """The arithmetic of sizes. None stands for zero."""

    def __init__(self, field: Field, size_of: Callable[[Value], Size | None]) -> None:
        self.field, self.size_of = field, size_of
        self.lower = Lowering(field, "x")
        self.written: list[Expr] = []
        """Expressions that stood in for germs, and so have to be analytic."""
        self.required: list[Factor] = []
        """Factors that have to be finite all the way to infinity."""
        self._ranges: dict[Monomial, Factor] = {}
        self._logs: dict[Element, Formula] = {}

    def constant(self, c: Scalar) -> Size:
        field = self.field
        if flags_of(c) & ~OSCILLATING:
            raise UnsupportedError(f"bounds need real numbers, unlike {field.describe(c)}")
        if not isinstance(c, Constant):
            return Size(field.one, lambda _: arb(c))
        ball = self._swing(field.expr(c)) if c.flags else self._accurate(c.expr)
        return Size(field.one, lambda _: ball)

    def _accurate(self, constant: Expr) -> arb:
        for bits in (256, 1024, 8192):
            ball = self.field.ball(constant, bits).real
            if ball.rel_accuracy_bits() > 96:
                break
        return ball

    def _swing(self, wave: Expr) -> arb:
        """The range of an expression in sines and cosines, as if its angles were independent."""
        self.written.append(wave)
        angles: dict[Expr, Expr] = {}

        def freed(node: Expr) -> Expr:
            if not node.symbols():
                return node
            if node.head in ("sin", "cos") and _is_angle(self.field, node):
                angle = angles.setdefault(node.args[0], ex.symbol(f"t{len(angles)}"))
                return ex.call(node.head, angle)
            return Expr(node.head, tuple(map(freed, node.args))) if node.args else node

        free = freed(wave)
        if "x" in free.symbols():
            raise UnsupportedError(f"there are no bounds for {ex.brief(wave)}, which jumps")
        count, names = _PIECES.get(len(angles), 1), [a.name for a in angles.values()]
        pieces = [acb(arb(2 * k + 1, 1) * arb.pi() / count) for k in range(count)]
        found: arb | None = None
        for box in product(pieces, repeat=len(names)):
            ball = enclose(free, self.field.functions, 53, dict(zip(names, box, strict=True))).real
            found = ball if found is None else found.union(ball)
        assert found is not None
        return found

    def total(self, sizes: Iterable[Size | None]) -> Size | None:
        parts = [size for size in sizes if size]
        if len(parts) < 2:
            return parts[0] if parts else None
        top = parts[0].monomial
        for size in parts[1:]:
            if self.field.basis.compare(size.monomial, top) > 0:
                top = size.monomial
        factors = [self.value(size.shifted(top**-1)) for size in parts]
        return Size(top, lambda w: sum(map(w, factors), ZERO))

    def value(self, size: Size) -> Factor:
        """The factor that encloses a bounded germ itself."""
        monomial, factor = size
        if not self.field.basis.compare(monomial, self.field.one):
            return factor
        if monomial not in self._ranges:
            self._ranges[monomial] = self._range(monomial)
        small = self._ranges[monomial]
        return lambda w: w(factor) * w(small)

    def _range(self, monomial: Monomial) -> Factor:
        field = self.field
        assert field.basis.compare(monomial, field.one) < 0
        if any(flags_of(n) for _, n in monomial.factors):
            raise UnsupportedError("there are no bounds where an exponent oscillates")
        rate = self.size_of(field.derivative(term(field, monomial)) * term(field, monomial**-1))
        assert rate is not None
        slope = rate.factor
        self.required.append(slope)
        powers = [(atom.level, self.constant(n).factor) for atom, n in monomial.factors]

        def over(w: Window, part: str) -> Interval:
            log = Interval(ZERO, ZERO)
            for element, n in powers:
                log = log.plus(self._log(element, w, part).times(hull(w(n))))
            return log.exp()

        def factor(w: Window) -> arb:
            if not w(slope).contains(0):
                far = ZERO if w.high is None else over(w, "high").ball
                return over(w, "low").ball.union(far)
            if w.high is not None:
                return over(w, "all").ball
            near, rest = w.halves()
            return near(factor).union(rest(factor))

        return factor

    def _log(self, element: Element, w: Window, part: str) -> Interval:
        """The logarithm of an element at one end of a window, or over all of it."""
        if (element, part) not in w.logs:
            if element not in self._logs:
                self._logs[element] = Formula(self.logarithm(element), self.field.functions)
            high = w.low if part == "low" or w.high is None else w.high
            cell = Interval(high if part == "high" else w.low, high)
            w.logs[element, part] = self._logs[element].interval(cell)
        return w.logs[element, part]

    def logarithm(self, element: Element) -> Expr:
        if element.logs is None:
            return self.lower(self.field.expr(element.logarithm()))
        log = ex.symbol("x")
        for _ in range(element.logs + 1):
            log = ex.call("log", log)
        return log


def _is_angle(field: Field, wave: Expr) -> bool:
    return bool(field.limit(field.evaluate(wave.args[0], "x"))[1].factors)
