"""A germ so near to a solution that Newton's iteration converges from it.

The guesses here prove nothing. Each is checked by the signs of the equation on both sides of it.
The next term of the solution is guessed from Newton's polygon, by `isolation`, or else by Newton's
iteration on logarithms of the equation and the unknown, which is exact where two monomials balance.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain, product

from flint import fmpq

from hardyfield.base.rationals import HALF
from hardyfield.errors import UndefinedError, UnsupportedError
from hardyfield_germs.constants.scalars import Constant
from hardyfield_germs.germs.dominance import Leading
from hardyfield_germs.germs.field import Field
from hardyfield_germs.germs.germ import Monomial, Value, term
from hardyfield_germs.parameters.region import WouldSplit
from hardyfield_germs.polynomials import univariate
from hardyfield_germs.polynomials.real_roots import real_roots

from .equations import Equation, Formula, increments, rearranged
from .isolation import FAILURES, by_isolation
from .solutions import Bracket, settled

_MOST_TERMS = 12
_MOST_STEPS = 7


def solution(bracket: Bracket) -> Value:
    for near in bracket.anchors:
        if (found := _from(bracket, near)) is not None:
            return found
    for _ in range(_MOST_TERMS):
        step = _next_term(bracket, near)
        if step is None:
            break
        near += term(bracket.field, step[1], step[0])
        if (found := _from(bracket, near)) is not None:
            return found
    raise UnsupportedError(
        f"no closed form is found for the term after {bracket.field.describe(near)} in "
        + ("the only solution" if bracket.start else "a point that separates the solutions")
    )


def _next_term(bracket: Bracket, near: Value) -> Leading | None:
    """A wrong guess would split the region where it happens to be right, so such guesses wait."""
    waiting = []
    for guesses in _guesses(bracket, near):
        for guess in guesses:
            try:
                with bracket.field.region.unsplit():
                    if bracket.begins(near, guess):
                        return guess
            except WouldSplit:
                waiting.append(guess)
        while waiting:
            if bracket.begins(near, guess := waiting.pop()):
                return guess
    return None


def _from(bracket: Bracket, near: Value) -> Value | None:
    for equation in rearranged(bracket.equation, near):
        with suppress(UndefinedError, UnsupportedError):
            if (found := settled(bracket, equation, near)) is not None:
                return found
    with suppress(UndefinedError):
        return None if bracket.side(near) else near
    return None


def _guesses(bracket: Bracket, near: Value) -> Iterator[Iterable[Leading]]:
    """The closed forms as one group, and then each iterated guess alone."""
    field, given = bracket.field, bracket.equation
    by_polygon: list[Leading] = []
    with suppress(*FAILURES):
        jet = given.jet(near, max(bracket.degree, 2))
        by_polygon += chain(_by_polygon(field, jet), _by_polygon(field, jet[:2]))
    yield chain(by_polygon, by_isolation(given, near) if isinstance(given, Formula) else ())
    yield from zip(_iterated(bracket, near, by_polygon))


def _iterated(bracket: Bracket, near: Value, by_polygon: list[Leading]) -> Iterator[Leading]:
    field, given = bracket.field, bracket.equation
    side = -bracket.side(near)
    seeds = [
        *filter(None, [field.leading(end - near) for end in bracket.ends[::-side]]),
        *by_polygon,
    ]
    steps = [term(field, scale, c) * HALF for c, scale in seeds if field.sign(c) == side]
    for logs, step in product((1, 0, 2), steps):
        with suppress(*FAILURES):
            y = near + step
            for equation in chain(rearranged(given, y), increments(given, near, y)):
                with suppress(*FAILURES):
                    if logs:
                        yield from _by_logarithms(field, equation, near, step, logs)
                    else:
                        yield from _by_tangents(field, equation, near, step)


def _by_polygon(field: Field, jet: list[Value]) -> Iterator[Leading]:
    """The first terms of the real roots of Taylor's polynomial."""
    firsts = {k: first for k, first in enumerate(map(field.leading, jet)) if first}
    while len(firsts) > 1:
        low = min(firsts)
        scales = {
            k: (firsts[low][1] * first[1] ** -1) ** fmpq(1, k - low)
            for k, first in firsts.items()
            if k > low
        }
        least = next(iter(scales.values()))
        for scale in scales.values():
            least = scale if field.basis.compare(scale, least) < 0 else least
        on_edge = [low, *[k for k in scales if not field.basis.compare(scales[k], least)]]
        edge = [firsts[k][0] if k in on_edge else 0 for k in range(low, on_edge[-1] + 1)]
        for root, _ in real_roots(field, univariate.factors(field, edge)):
            yield field.limit(root)[0], least
        firsts = {k: first for k, first in firsts.items() if k >= on_edge[-1]}


def _by_tangents(field: Field, equation: Equation, near: Value, step: Value) -> Iterator[Leading]:
    """Newton's iteration for the step itself, of which only the first term is kept."""
    for _ in range(_MOST_STEPS):
        first = field.leading(step - field.divide(*equation.jet(near + step, 1)))
        if first is None:
            return
        step, last = term(field, first[1], first[0]), step
        # Irrational coefficients would nest ever deeper on their way to a number without a name.
        if step == last or isinstance(first[0], Constant):
            yield first
            return


def _by_logarithms(
    field: Field, equation: Equation, near: Value, step: Value, logs: int
) -> Iterator[Leading]:
    """Newton's iteration, one term at a time, for an iterated logarithm of the step."""
    signs, u = [], step
    for _ in range(logs):
        signs.append(field.sign(u))
        u = field.log(u * signs[-1])
    last: Monomial | None = None
    for _ in range(_MOST_STEPS):
        step = u
        speed: Value = 1
        for sign in reversed(signs):
            step = field.exp(step) * sign
            speed *= step
        value, slope = equation.jet(near + step, 1)
        change = field.leading(field.divide(-value, slope * speed))
        relative = field.leading(field.divide(value, slope * step))
        if change is None or relative is None or field.basis.compare(relative[1], field.one) < 0:
            yield from filter(None, [field.leading(step)])
            return
        if last is not None and field.basis.compare(change[1], last) >= 0:
            return
        u, last = u + term(field, change[1], change[0]), change[1]
